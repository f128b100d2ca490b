"""The section of a cracked tooth: the intact one, with new cells in a cavity round the crack.

The cavity spans the tooth from cut to cut. Its boundary keeps the intact section's nodes, except on
the cracked fillet. The cells are laid out in one section, and follow the tooth's shape in others.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ...geometry.gears import polygons
from ...geometry.involute.gear import DRIVE
from ...numerics import Flags, Floats, Ints, norm
from ..meshing import Resolution, ToothMesh
from ..meshing.section import with_midpoints
from .cavity import Cavity, Sizes, fill
from .crack import Crack
from .plane import ROOT_FRACTIONS, NormalSections

_USUAL_FILLET = 7  # cells on a fillet, where `fineness` is 1
_FAN_OF_DEPTH, _GROWTH = 0.4, 0.9  # the radius of the large cells round the tip; their growth
_FAN_OF_ROOM = 0.55
_ROOM = 0.25  # between the crack and the cavity's top and bottom, in modules
_TRIALS = (1.0, 1.1, 0.9, 0.8, 0.7, 0.6)  # scales of the cells
_GOOD = 0.2  # the sine of a corner's angle
_REVERSED = [0, 3, 2, 1, 7, 6, 5, 4]


@dataclass(frozen=True)
class CrackedSection:
    """The new cells. The crack's nodes are not doubled here."""

    removed: Flags  # of the intact section's cells
    points: Floats  # (nodes, sections, 2), in the normal sections
    quads: Ints  # (n, 8), as `Section.quads`
    intact: Ints  # (nodes,): each one's number in the intact section, or -1
    crack: Ints  # its nodes, from the mouth to the tip
    above: Flags  # the cells on the tooth's side of the crack's line
    fillet: Ints  # the nodes of the cracked fillet, from the middle of the space to the form line
    quality: float  # the least sine of a corner's angle


def fineness(resolution: Resolution) -> float:
    """The size of a crack's cells, over that at the normal resolution."""
    return _USUAL_FILLET / resolution.fillet


def cracked_sections(
    mesh: ToothMesh, crack: Crack, sections: NormalSections, intact: Floats
) -> Iterator[CrackedSection]:
    """Layouts to try: those with good cells as they are found, and then the others, best first.

    `intact` (nodes, sections, 2) has the intact section's points.
    """
    fractions, mouths, directions = sections.mouth(crack.angle)
    tips, root = mouths + crack.depth * directions, _Root.of(sections, fractions)
    poor = []
    for scale, rows in product(_TRIALS, _cavity_rows(mesh, intact, np.array([mouths, tips]))):
        section = _layout(mesh, crack, intact, root, tips, rows, scale * fineness(mesh.resolution))
        if section and section.quality > _GOOD:
            yield section
        elif section and section.quality > 0:
            poor.append(section)
    yield from sorted(poor, key=lambda section: -section.quality)


def _layout(
    mesh: ToothMesh,
    crack: Crack,
    intact: Floats,
    root: "_Root",
    tips: Floats,
    rows: range,
    size: float,
) -> CrackedSection | None:
    """In the section at the middle of the crack. None if the cells do not fit."""
    middle = int(np.abs(root.sections.face_coords - np.mean(crack.span(mesh.tooth.blank))).argmin())
    removed = np.isin(mesh.section.levels, rows)
    kept = _kept_boundary(mesh, removed, crack.side)
    boundary, tip = intact[kept, middle], tips[middle]
    outline = np.vstack([boundary, root.points(1 + np.linspace(1, -1, 41)[1:-1] ** 3)[:, middle]])
    room = polygons.distances(tip[None], polygons.edges(outline)).min()
    radius = min(_FAN_OF_DEPTH * size * crack.depth, _FAN_OF_ROOM * min(size, 1.0) * room)
    fillet = intact[mesh.section.outlines[crack.side][: 2 * mesh.resolution.fillet + 1], middle]
    sizes = _sizes(boundary, fillet, tip, radius, _GROWTH * min(size, 1.2))
    # After an odd number of edges, a corner of the cavity is the middle of a large cell's edge
    first = 2 * (rows.stop % 2)
    steps = _fillet_steps(root, middle, sizes, (len(kept) - 1 - first) % 4 != 0, first != 0)
    loop = np.roll(np.concatenate([intact[kept], root.points(steps[1:-1])]), -first, axis=0)
    mouth = len(kept) - 1 - first + int(np.abs(steps - 1).argmin())
    cavity = fill(loop[:, middle], mouth, tip, radius, sizes)
    if cavity is None:
        return None
    points, around = _carried(cavity, middle, loop, tips), np.roll(cavity.loop, first)
    numbers = np.full(len(points), -1)
    numbers[around[: len(kept)]] = kept
    return CrackedSection(
        removed=removed,
        points=points,
        quads=cavity.quads if crack.side == DRIVE else cavity.quads[:, _REVERSED],
        intact=numbers,
        crack=cavity.slit,
        above=_above(cavity),
        fillet=np.append(around[0], around[: len(kept) - 2 : -1]),
        quality=min(cavity.quality_at(points[:, index]) for index in (0, middle, -1)),
    )


@dataclass(frozen=True)
class _Root:
    """The cracked side's land and fillet, in steps that are even along each of two arcs: 0 is the
    middle of the space, 1 the crack's mouth and 2 the form line."""

    sections: NormalSections
    arcs: Floats  # (sections, ROOT_FRACTIONS)
    marks: Floats  # (sections, 3): the arcs at those three

    @classmethod
    def of(cls, sections: NormalSections, mouths: Floats) -> "_Root":
        arcs = sections.root_arcs().T
        marks = [
            np.interp([-1, mouth, 1], ROOT_FRACTIONS, arc)
            for mouth, arc in zip(mouths, arcs, strict=True)
        ]
        return cls(sections, arcs, np.array(marks))

    def points(self, steps: Floats) -> Floats:
        """(steps, sections, 2)."""
        fractions = [
            np.interp(np.interp(steps, [0, 1, 2], marks), arcs, ROOT_FRACTIONS)
            for marks, arcs in zip(self.marks, self.arcs, strict=True)
        ]
        return self.sections.on_root(self.sections.side, np.transpose(fractions))


def _cavity_rows(mesh: ToothMesh, intact: Floats, ends: Floats) -> list[range]:
    """Two choices of `Section.levels` that leave room round the crack, as far as the tooth has it.

    The crack's `ends` are (2, sections, 2). The large cells take the boundary's edges in pairs, so
    a cut and the outline above it have an even number together.
    """
    section, resolution = mesh.section, mesh.resolution
    room = _ROOM * mesh.tooth.blank.module
    heights = intact[section.quads, :, 1]

    def is_clear(cells: Flags, sign: int) -> bool:
        gaps = sign * (heights[cells][..., None, :] - ends[..., 1])
        return bool(gaps.min(initial=np.inf) > room)

    bottoms = range(0, section.levels.min() - 1, -1)
    choices = []
    for bottom in [row for row in bottoms if is_clear(section.levels < row, -1)][:2]:
        lowest = resolution.fillet + (resolution.fillet + resolution.depth + bottom) % 2
        tops = range(lowest, resolution.fillet + resolution.flank + 1, 2)
        top = next((row for row in tops if is_clear(section.levels >= row, 1)), tops[-1])
        choices.append(range(bottom, top))
    return choices


def _kept_boundary(mesh: ToothMesh, removed: Flags, side: int) -> Ints:
    """The cavity's nodes, from the middle of the space, down the cut and round to the form line."""
    quads = mesh.section.quads[removed]
    quads = quads if side == DRIVE else quads[:, _REVERSED]
    alone = np.bincount(quads[:, 4:].ravel())[quads[:, 4:]] == 1
    onward = np.stack([quads[:, 4:], np.roll(quads[:, :4], -1, axis=1)], axis=-1)
    following = dict(zip(quads[:, :4][alone].tolist(), onward[alone].tolist(), strict=True))
    outline = mesh.section.outlines[side]
    nodes = [int(outline[0])]
    while nodes[-1] != outline[2 * mesh.resolution.fillet]:
        nodes += following[nodes[-1]]
    return np.array(nodes)


def _sizes(boundary: Floats, fillet: Floats, tip: Floats, radius: float, growth: float) -> Sizes:
    """No coarser than the intact section is on the cavity's boundary and on the cracked fillet."""
    places = [boundary[2:-2:4], fillet[2:-2:4], tip[None]]
    sizes = [norm(np.diff(line[::4], axis=0)) for line in (boundary, fillet)]
    return Sizes(np.vstack(places), np.concatenate([*sizes, [0.4 * radius]]), growth)


def _fillet_steps(
    root: _Root, section: int, sizes: Sizes, half_above: bool, half_below: bool
) -> Floats:
    """Of the cracked fillet's nodes, from the form line down.

    The large edge at either end may have only one half on the fillet.
    """
    # The cells may be very small at the mouth, so the curves' points crowd there
    even = np.linspace(0, 1, 100)
    upper, lower = (
        np.interp(sizes.shares(root.points(steps)[:, section]), even, steps)
        for steps in (1 + even[::-1] ** 3, 1 - even**3)
    )
    corners = with_midpoints(np.append(upper, lower[1:]))
    unwanted = [index for index, half in ((1, half_above), (-2, half_below)) if half]
    return with_midpoints(np.delete(corners, unwanted))


def _above(cavity: Cavity) -> Flags:
    mouth, tip = cavity.points[cavity.slit[[0, -1]]]
    x, y = (cavity.points[cavity.quads[:, :4]].mean(axis=1) - mouth).T
    return (tip - mouth)[0] * y > (tip - mouth)[1] * x


def _carried(cavity: Cavity, middle: int, on_loop: Floats, tips: Floats) -> Floats:
    """The cavity's points in every section, where its boundary and the crack's tip are given.

    Free corners move as if each edge were a spring that is stiffer the shorter it is.
    """
    points = np.repeat(cavity.points[:, None], len(tips), axis=1)
    points[cavity.loop] = on_loop
    mouths, depths = points[cavity.slit[0]], norm(points[cavity.slit] - tips[middle])[:, middle]
    points[cavity.slit] = tips + (depths / depths[0])[:, None, None] * (mouths - tips)
    starts, middles = cavity.quads[:, :4], cavity.quads[:, 4:]
    ends = np.roll(starts, -1, axis=1)
    springs = np.zeros((len(points), len(points)))
    springs[starts, ends] = norm(cavity.points[starts] - cavity.points[ends]) ** -2
    given = np.union1d(cavity.loop, cavity.slit)
    free = np.setdiff1d(starts, given)
    matrix = np.diag(springs[free].sum(axis=1)) - springs[np.ix_(free, free)]
    weights = np.linalg.solve(matrix, springs[np.ix_(free, given)])
    points[free] += np.tensordot(weights, points[given] - cavity.points[given, None], 1)
    straight = ~np.isin(middles, given)
    points[middles[straight]] = (points[starts[straight]] + points[ends[straight]]) / 2
    return points
