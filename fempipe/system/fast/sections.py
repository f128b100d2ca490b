"""The gap in the mid-face section of one tooth pair, all through its passage.

On parallel axes every section of the face passes through the same shapes, earlier or later. So the
contact across the line is solved once, in this section, and serves every strip.
"""

from dataclasses import dataclass

import numpy as np

from ...contact.bands import lay_points
from ...geometry import CutGear, GearPair
from ...geometry.tca import contact_line, gaps
from ...numerics import Floats, Values

Gears = tuple[CutGear, CutGear]

_STEPS = 64  # sections to a pitch: closer than the blend of a relief
_POINTS = 193  # up the profile: several within the blend of a relief, where the pressure peaks
_WINDOW = 0.75  # modules each way from the unmodified line of contact
_INSET = 3e-4  # modules from an edge, so that no difference straddles the crease of a chamfer
_TURN = 1e-7  # radians, of the differences that give what a relief of the pinion does


@dataclass(frozen=True)
class Sections:
    """Arrays are (sections,) or (sections, points), of flanks without modifications as drawn."""

    angle: Floats  # of the pinion, evenly spaced
    face_coords: tuple[float, Floats]  # on pinion and wheel
    profile_coords: tuple[Floats, Floats]
    separation: Floats  # radians of the wheel
    # How the separation and the wheel's profile coordinate change for a radian off the pinion
    leverage: Floats
    drift: Floats
    line: Floats  # where the unmodified flanks touch, in steps from the first point
    spacing: Floats  # of the points across the band, mm
    arm: Floats  # from radians of the wheel to a normal gap, mm
    curvature: Floats  # of that gap, 1/mm
    sharp: Floats  # (2, sections): whether the first and the last point are on an edge

    def gaps(self, gears: Gears) -> Floats:
        """The normal gaps (sections, points) with these gears' modifications, in mm."""
        pinion = removed_angle(gears[0], self.profile_coords[0], self.face_coords[0])
        on_wheel = self.profile_coords[1] + self.drift * pinion
        wheel = removed_angle(gears[1], on_wheel, self.face_coords[1])
        return (self.separation + self.leverage * pinion + wheel) * self.arm[:, None]


def removed_angle(gear: CutGear, profile_coord: Floats, face_coord: Values) -> Floats:
    """By how much the modifications as drawn turn the drive flank back, in radians."""
    modified, plain = gear.tooth.drive_flank.relief, gear.plain_tooth.drive_flank.relief
    if modified is None or modified is plain:
        return np.zeros(np.broadcast(profile_coord, face_coord).shape)
    angle = modified.angle(profile_coord, face_coord)
    return angle - plain.angle(profile_coord, face_coord) if plain else angle


def lay_sections(plain: GearPair, pairs: range, reach: float) -> Sections:
    """Those in which the flanks come within `reach` (radians of the wheel) of their nearest."""
    middle, module = sum(plain.common_face) / 2, plain.module
    steps = np.arange((pairs.start - 1) * _STEPS, pairs.stop * _STEPS + 1)
    angle = plain.angular_pitch * steps / _STEPS
    least = contact_line(plain, angle, middle).separation
    first, last = np.flatnonzero(least < least.min() + reach)[[0, -1]]
    angle = angle[first : last + 1]
    bands = lay_points(plain, angle, middle)
    line, edges = bands.line.profile_coord[::2], np.array(bands.working)[:, ::2]
    edges += _INSET * module * np.c_[[1.0, -1.0]]
    low = np.max([edges[0], bands.line.low[::2], line - _WINDOW * module], axis=0)
    high = np.min([edges[1], bands.line.high[::2], line + _WINDOW * module], axis=0)
    high = np.maximum(high, low + 1e-3 * module)
    places = np.linspace(low, high, _POINTS, axis=-1)
    sampled, turned = (gaps(plain, angle[:, None] - turn, places, middle) for turn in (0.0, _TURN))
    step, arm = (high - low) / (_POINTS - 1), bands.arms[1][::2]
    spacing = step * bands.scale[::2]
    line = np.clip((line - low) / step, 0, _POINTS - 1)
    beside = np.clip(np.round(line).astype(int), 2, _POINTS - 3) - 1
    bends = np.diff(sampled.separation, 2)[np.arange(len(angle)), beside]
    return Sections(
        angle=angle,
        face_coords=(middle, sampled.wheel_face_coord[:, [_POINTS // 2]]),
        profile_coords=(places, sampled.wheel_profile_coord),
        separation=sampled.separation,
        leverage=(turned.separation - sampled.separation) / _TURN + abs(plain.mounting.ratio),
        drift=(turned.wheel_profile_coord - sampled.wheel_profile_coord) / _TURN,
        line=line,
        spacing=spacing,
        arm=arm,
        curvature=np.maximum(bends * arm / spacing**2, 1e-3 / module),
        sharp=np.abs([low, high] - edges) < 1e-6 * module,
    )
