"""Lines of contact on a flank with spalls.

In each section, a spall cuts the flank in three: below it, its floor, and above it. The contact is
on the part that comes nearest, and that part's ends are sharp edges, as a tip is.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..geometry import GearPair
from ..geometry.tca import ContactLine, gaps
from ..numerics import Flags, Floats, Ints, bracketed_root
from .flaws import Spall

# Where a section's contact is. BESIDE: on the sound flank, whose end is a spall's edge
SOUND, BESIDE, ON_LOWER_EDGE, ON_FLOOR, ON_UPPER_EDGE = range(5)
_NARROWEST = 0.02  # modules of the profile that can still bear


@dataclass(frozen=True)
class SpalledLine:
    line: ContactLine
    place: Ints  # one of the five above
    sunk: Floats  # the part of the line's separation that is a floor's depth

    @classmethod
    def sound(cls, line: ContactLine) -> "SpalledLine":
        return cls(line, np.full(line.separation.shape, SOUND), np.zeros(line.separation.shape))


def around_spall(
    gear_pair: GearPair, angle: Floats, spalled: SpalledLine, gear: int, spall: Spall, on: Flags
) -> SpalledLine:
    """With a further spall on one gear, in the sections that `on` marks as its tooth's."""
    line, narrowest = spalled.line, _NARROWEST * gear_pair.module
    start, end = _on_pinion(gear_pair, angle, line, gear, spall)
    face_coord = line.wheel_face_coord if gear else line.face_coord
    crosses = (face_coord >= spall.face[0]) & (face_coord <= spall.face[1])
    crosses &= on & (end > start) & np.isfinite(line.separation)
    low, high = np.array([line.low, start, end]), np.array([start, end, line.high])
    profile_coords = np.clip(line.profile_coord, low, high)
    parts = gaps(gear_pair, angle, profile_coords, line.face_coord)
    sunk = np.multiply.outer(
        [0, spall.depth / gear_pair.mounting.base_radii[1], 0], np.ones_like(start)
    )
    sunk = np.maximum(sunk, spalled.sunk)
    separation = np.where(high - low > narrowest, parts.separation + sunk, np.inf)
    best = separation.argmin(axis=0)[None]

    def chosen(by_part: Floats, sound: Floats) -> Floats:
        return np.where(crosses, np.take_along_axis(by_part, best, axis=0)[0], sound)

    profile_coord = chosen(profile_coords, line.profile_coord)
    is_beside = (profile_coord == line.profile_coord) & (best[0] != 1)
    place = np.where(is_beside, np.maximum(spalled.place, BESIDE), ON_LOWER_EDGE + best[0])
    return SpalledLine(
        replace(
            line,
            profile_coord=profile_coord,
            low=chosen(low, line.low),
            high=chosen(high, line.high),
            separation=chosen(separation, line.separation),
            wheel_profile_coord=chosen(parts.wheel_profile_coord, line.wheel_profile_coord),
            wheel_face_coord=chosen(parts.wheel_face_coord, line.wheel_face_coord),
        ),
        np.where(crosses, place, spalled.place),
        chosen(sunk, spalled.sunk),
    )


def _on_pinion(
    gear_pair: GearPair, angle: Floats, line: ContactLine, gear: int, spall: Spall
) -> Floats:
    """(2, sections): the pinion's profile coordinates that face the spall, within the line's."""
    ends = np.reshape(spall.profile, (2, *[1] * line.low.ndim))
    if gear == 0:
        return np.clip(ends, line.low, line.high)

    def past_end(profile_coord: Floats) -> Floats:
        faced = gaps(gear_pair, angle, profile_coord, line.face_coord).wheel_profile_coord
        return faced - ends[::-1]

    low, high = (np.array([bound, bound]) for bound in (line.low, line.high))
    return bracketed_root(past_end, low, high, 1e-6 * gear_pair.module)
