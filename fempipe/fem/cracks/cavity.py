"""Quadrilaterals for a plane region with a straight slit, graded towards the slit's tip.

The region is triangulated with cells of twice the size, which are then paired and subdivided. That
gives quadrilaterals alone, for any depth and angle. gmsh is not used, because a model is built in
two threads, and where gmsh's libraries may be missing.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...geometry.gears import polygons
from ...numerics import Floats, Ints, midpoints, norm, vectors
from ..meshing.quads import paired, subdivided, with_middles

_FAN = 6  # cells round the tip
_LEAST_TURN = math.radians(40)  # at each corner of two triangles that are joined
_SPACING = 0.72  # the least distance of a new node from the others, in local sizes
_WIDEST = math.radians(150)  # of a cell's corner on the boundary
_REPAIRS, _SMOOTHINGS = 2, 12


@dataclass(frozen=True)
class Sizes:
    """The wanted length of the large cells' edges, which grows away from a few places."""

    places: Floats  # (n, 2)
    sizes: Floats  # (n,), there
    growth: float

    def __call__(self, points: Floats) -> Floats:
        return (self.sizes + self.growth * norm(points[:, None] - self.places)).min(axis=1)

    def shares(self, curve: Floats) -> Floats:
        """The nodes of a curve (n, 2), from 0 to 1 by the index of its points."""
        steps = norm(np.diff(curve, axis=0)) / self(midpoints(curve.T).T)
        counts = np.append(0.0, np.cumsum(steps))
        even = np.linspace(0, counts[-1], max(math.ceil(counts[-1] - 0.3), 1) + 1)
        return np.interp(even, counts, np.linspace(0, 1, len(curve)))


@dataclass(frozen=True)
class Cavity:
    points: Floats  # (n, 2)
    quads: Ints  # (m, 8), counter-clockwise, corners first
    loop: Ints  # the nodes that were given
    slit: Ints  # its nodes from the mouth to the tip; they are not doubled here

    def quality_at(self, points: Floats) -> float:
        """The least sine of a corner's angle, with the nodes at these points."""
        return float(_sines(points, self.quads[:, :4]).min())


def fill(loop: Floats, mouth: int, tip: Floats, radius: float, sizes: Sizes) -> Cavity | None:
    """`loop` (4·n, 2) has every node of the boundary, counter-clockwise. Every fourth is a corner
    of the large cells, as `mouth` is. Those round the tip reach to `radius`.

    None if the large cells' boundary crosses itself or the slit.
    """
    corners, start = loop[::4], loop[mouth]
    heading = math.atan2(*(start - tip)[::-1]) + np.arange(_FAN) * math.tau / _FAN
    fan = tip + radius * vectors(np.cos(heading), np.sin(heading))
    shares = sizes.shares(np.linspace(start, fan[0], 200))[1:-1, None]
    places = np.vstack([corners, start + shares * (fan[0] - start), fan, tip])
    slit = [mouth // 4, *range(len(corners), len(places) - _FAN), len(places) - 1]
    boundary = list(pairwise([*range(len(corners)), 0]))
    ring = list(range(slit[-2], slit[-1]))
    walls = [*boundary, *pairwise(slit[:-1]), *pairwise(slit[-2::-1])]
    walls += pairwise([ring[0], *ring[::-1]])
    places = np.vstack([places, _inner_nodes(corners, places[np.array(walls)], tip, radius, sizes)])
    divided = _large_cells(places, walls, loop)
    if divided is None:
        return None
    places, cells = divided
    cells += [np.array([slit[-1], *edge]) for edge in pairwise([*ring, ring[0]])]
    given = {frozenset(edge): loop[4 * edge[0] + 2] for edge in boundary}

    def halfway(first: int, second: int) -> Floats:
        return given.get(frozenset((first, second)), (places[first] + places[second]) / 2)

    points, quads, halves = subdivided(places, cells, halfway)
    lines = [_refined(line, halves) for line in ([*range(len(corners)), 0], slit)]
    held = np.concatenate([*lines, quads[(quads == slit[-1]).any(axis=1)].ravel()])
    points, middles = with_middles(_smoothed(points, quads, held), quads)
    edges = np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2)
    halves = dict(zip(map(frozenset, edges.tolist()), middles.ravel().tolist(), strict=True))
    around, along = (np.array(_refined(line, halves)) for line in lines)
    points[around[:-1]] = loop
    return Cavity(points, np.hstack([quads, middles]), around[:-1], along)


def _large_cells(
    places: Floats, walls: list[tuple[int, int]], loop: Floats
) -> tuple[Floats, list[Ints]] | None:
    """With any nodes that they need after the `places`, whose first are every fourth of `loop`.

    Where the boundary is almost straight, a corner with one cell gets a node before it, so that
    it has two.
    """
    kept, corners = set(map(frozenset, walls)), loop[::4]
    onward, back = loop[2::4] - corners, np.roll(loop[2::4], 1, axis=0) - corners
    widths = np.arctan2(_cross(onward, back), np.vecdot(onward, back)) % math.tau
    inward = np.arctan2(onward[:, 1], onward[:, 0]) + widths / 2
    steps = np.minimum(norm(onward), norm(back))[:, None] * vectors(np.cos(inward), np.sin(inward))
    for repair in range(_REPAIRS + 1):
        triangles = _triangulate(places, walls)
        if triangles is None:
            return None
        cells = paired(places, triangles, _LEAST_TURN, kept)
        is_alone = np.bincount(np.concatenate(cells), minlength=len(corners))[: len(corners)] == 1
        flat = np.flatnonzero(is_alone & (widths > _WIDEST))
        if repair == _REPAIRS or not len(flat):
            break
        for corner in flat:
            step = steps[corner] / (repair + 1)
            if not _crosses(corners[corner] + np.outer([0.9, 1.5], step), places[np.array(walls)]):
                kept.add(frozenset((int(corner), len(places))))
                places = np.vstack([places, corners[corner] + step])
    return places, cells


def _refined(line: list[int], halves: dict[frozenset[int], int]) -> list[int]:
    nodes = line[:1]
    for edge in pairwise(line):
        nodes += [halves[frozenset(edge)], edge[1]]
    return nodes


def _inner_nodes(
    polygon: Floats, walls: Floats, tip: Floats, radius: float, sizes: Sizes
) -> Floats:
    """As many as fit, from the tip outwards."""
    farthest = norm(polygon - tip).max()
    radii = np.geomspace(1.5 * radius, farthest, math.ceil(8 * math.log(farthest / radius)))
    angles = np.linspace(0, math.tau, 48, endpoint=False)
    places = (tip + radii[:, None, None] * vectors(np.cos(angles), np.sin(angles))).reshape(-1, 2)
    places = places[polygons.contains(polygon, places)]
    room = _SPACING * sizes(places)
    # A long edge of the boundary cannot be divided, so its triangle needs the room to be high
    lengths = norm(walls[:, 1] - walls[:, 0])
    free = (polygons.distances(places, walls) > np.maximum(0.8 * room[:, None], 0.3 * lengths)).all(
        1
    )
    free &= norm(places[:, None] - walls[:, 0]).min(axis=1) > room
    chosen = []
    while free.any():
        chosen.append(int(free.argmax()))
        free &= norm(places - places[chosen[-1]]) > 1.15 * room
    return places[chosen]


def _triangulate(places: Floats, walls: list[tuple[int, int]]) -> list[Ints] | None:
    """Delaunay's triangles to the left of these directed edges, which they keep.

    Each open edge takes the visible node from which it looks the widest.
    """
    unfinished, drawn, triangles = list(walls), list(walls), []
    while unfinished:
        start, end = unfinished.pop()
        to_start, to_end = places[start] - places, places[end] - places
        angles = np.arctan2(_cross(to_start, to_end), np.vecdot(to_start, to_end))
        angles[[start, end]] = 0.0
        segments = places[np.array(drawn)]
        for apex in np.argsort(-angles)[: np.count_nonzero(angles > 1e-6)].tolist():
            if not any(_crosses(places[[node, apex]], segments) for node in (start, end)):
                break
        else:
            return None
        triangles.append(np.array([start, end, apex]))
        for edge in ((end, apex), (apex, start)):
            if edge in unfinished:
                unfinished.remove(edge)
            else:
                unfinished.append(edge[::-1])
                drawn.append(edge)
        if len(triangles) > 2 * len(places):
            return None
    return triangles


def _cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _crosses(line: Floats, segments: Floats) -> bool:
    """Whether a line (2, 2) passes through any of the segments (n, 2, 2), other than at an end."""
    straddled = _cross(line[1] - line[0], segments - line[0]).prod(axis=1) < 0
    starts, runs = segments[:, :1], np.diff(segments, axis=1)
    return bool((straddled & (_cross(runs, line - starts).prod(axis=1) < 0)).any())


def _sines(points: Floats, quads: Ints) -> Floats:
    """The least at the corners of each quadrilateral (m, 4)."""
    after = points[np.roll(quads, -1, axis=1)] - points[quads]
    after /= norm(after)[..., None]
    return _cross(np.roll(after, 1, axis=1), after).min(axis=1)


def _smoothed(points: Floats, quads: Ints, held: Ints) -> Floats:
    """Nodes move towards the mean of their neighbours, unless that spoils a poor cell."""
    neighbours = np.zeros((len(points), len(points)))
    neighbours[quads, np.roll(quads, 1, axis=1)] = 1.0
    for _ in range(_SMOOTHINGS):
        steps = neighbours @ points / neighbours.sum(axis=1)[:, None] - points
        steps[held] = 0.0
        wanted = np.minimum(_sines(points, quads), 0.5)
        while (worse := _sines(points + steps / 3, quads) < wanted).any():
            steps[quads[worse]] = 0.0
        points = points + steps / 3
    return points
