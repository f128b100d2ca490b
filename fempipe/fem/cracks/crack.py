"""A crack in the root of a tooth, and how far it can go. This module needs only NumPy."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CaseError
from ...geometry import Blank, Tooth
from ...geometry.gears import polygons
from ...geometry.involute.gear import DRIVE
from ...numerics import Floats, vectors
from .plane import ROOT_FRACTIONS, NormalSections

LARGEST_ANGLE = math.radians(60)
# In modules: the least depth and the least length
SHALLOWEST, SHORTEST = 0.002, 0.05
# In modules: what must remain beyond the front, to the tooth's surface and to the end of its mesh
_LIGAMENT, _MARGIN = 0.2, 0.35
_FLOOR = 1.6  # modules under the root: the rim's cells are too long for a crack beyond
_CEILING = 0.45  # the share of the flanks' height that a crack stays below


@dataclass(frozen=True)
class Crack:
    """It is straight in the tooth's normal section, and equally deep along its length.

    It starts where the fillet's tangent is at 30° to the tooth's centre line, or 60° on a ring.
    """

    depth: float  # mm
    angle: float = 0.0  # radians from the surface's normal; positive towards the tooth's tip
    z: tuple[float, float] | None = None  # the face coordinates of its ends; None for the whole
    side: int = DRIVE

    def span(self, blank: Blank) -> tuple[float, float]:
        """The face coordinates of its ends. One that is almost at an end of the face is there."""
        end, near = blank.half_width, SHORTEST * blank.module
        start, stop = self.z or (-end, end)
        return -end if start < near - end else start, end if stop > end - near else stop

    def inner_ends(self, blank: Blank) -> list[float]:
        """Those of its ends that are within the face, and so are a part of its front."""
        return [end for end in self.span(blank) if abs(end) < blank.half_width]


class CrackError(CaseError):
    """A crack that cannot be modelled. Its `field` must be from `least` to `most`, if known."""

    def __init__(
        self, message: str, field: str = "", least: float | None = None, most: float | None = None
    ) -> None:
        super().__init__(message, most=most)
        self.field, self.least = field, least


def check_crack(tooth: Tooth, crack: Crack) -> None:
    """Raises CrackError unless the crack fits in the tooth."""
    end, module = tooth.blank.half_width, tooth.blank.module
    if not abs(crack.angle) <= LARGEST_ANGLE + 1e-12:
        raise CrackError(
            f"a crack's angle is {math.degrees(crack.angle):g}°, but it must be within "
            f"{math.degrees(LARGEST_ANGLE):g}° of the surface's normal",
            "angle",
            -LARGEST_ANGLE,
            LARGEST_ANGLE,
        )
    start, stop = crack.z or (-end, end)
    if not (start >= -end - 1e-9 and stop <= end + 1e-9 and stop - start >= SHORTEST * module):
        raise CrackError(
            f"a crack runs from {start:g} to {stop:g} mm along the face, but it must lie between "
            f"{-end:g} and {end:g} mm, and be at least {SHORTEST * module:g} mm long",
            "z",
            -end,
            end,
        )
    least, most = SHALLOWEST * module, deepest(tooth, crack)
    if most < least:
        raise CrackError(
            f"at {math.degrees(crack.angle):g}° the tooth and its rim have no room for a crack",
            "angle",
        )
    if not least <= crack.depth <= most:
        raise CrackError(
            f"a crack is {crack.depth:g} mm deep, but at {math.degrees(crack.angle):g}° it must "
            f"be from {least:g} to {most:g} mm deep, to stay within the tooth and its rim",
            "depth",
            least,
            most,
        )


def deepest(tooth: Tooth, crack: Crack) -> float:
    """The largest depth in mm, for this crack's angle and side, rounded down to three digits.

    The front stays clear of the other side of the tooth, of the middles of both tooth spaces, of
    the underside of the rim, and of the upper half of the tooth. It goes no more than 1.25 modules
    below the root.
    """
    blank = tooth.blank
    sections = NormalSections.of(tooth, crack.side, np.linspace(-1, 1, 5) * blank.half_width)
    _, mouths, directions = sections.mouth(crack.angle)
    walls = _walls(sections)
    depths = np.full(len(mouths), np.inf)
    for index, (mouth, direction) in enumerate(zip(mouths, directions, strict=True)):
        for wall, clearance in walls:
            reach = _reach(mouth, direction, wall[:, index], clearance * blank.module)
            depths[index] = min(depths[index], reach)
    digit = 10.0 ** (math.floor(math.log10(max(depths.min(), 1e-9))) - 2)
    return float(f"{math.floor(depths.min() / digit) * digit:.3g}")


def _walls(sections: NormalSections) -> list[tuple[Floats, float]]:
    """Lines (points, sections, 2), each with the distance to keep from it in modules."""
    side, shares = sections.side, np.linspace(0, _CEILING, 5)[:, None]
    root = sections.on_root(-side, ROOT_FRACTIONS[::4, None])
    flank = sections.on_flank(-side, shares[1:])
    surface = np.concatenate([root, flank, sections.on_flank(side, shares[-1:])])
    spaces = np.array([sections.on_root(side, ROOT_FRACTIONS[:1, None])[0], root[0]])
    first, last = sections.places(spaces)[..., 1]
    angles = np.linspace(first, last, 9)
    blank = sections.tooth.blank
    floor = np.maximum(blank.rim, sections.root - _FLOOR * blank.module)
    bottom = sections.flat(vectors(floor, angles))
    cuts = [np.array([spaces[end], bottom[end]]) for end in (0, -1)]
    return [(surface, _LIGAMENT), *((line, _MARGIN) for line in (*cuts, bottom))]


def _reach(start: Floats, direction: Floats, wall: Floats, clearance: float) -> float:
    """How far a ray goes until it is that near to a wall, or has halved its distance from it."""
    segments = polygons.edges(wall)[:-1]

    def distances(depths: Floats) -> Floats:
        return polygons.distances(start + depths[:, None] * direction, segments).min(axis=1)

    clearance = min(clearance, distances(np.zeros(1))[0] / 2)
    farthest = np.linalg.norm(wall - start, axis=1).max()
    depths = np.linspace(0, farthest, min(math.ceil(2 * farthest / clearance), 400) + 1)
    spare = distances(depths) - clearance
    if spare.min() >= 0:
        return math.inf
    first = int((spare < 0).argmax())
    return float(np.interp(0.0, spare[[first, first - 1]], depths[[first, first - 1]]))
