"""The gap between the drive flanks of one tooth pair.

The separation of a point of the pinion is the angle by which the wheel must fall behind its ideal
place to touch it. Turning the wheel changes neither the profile nor the face coordinate of its
points, so the separation is a difference of two polar angles, exact and found without iteration.
Its least value satisfies the tangency equations of González Pérez (2003), section 2.9, unless it
lies on an edge.

Pair k at pinion angle φ is pair 0 at φ + k angular pitches. Millimetres and radians. All arguments
broadcast.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Floats, Values, bracketed_root, clip
from .. import GearPair

_SCAN = np.linspace(0, 1, 7)
_OBLIQUE = 0.15

# A tooth that winds further than this from the line of centres faces nothing there, in radians
_WINDING = 1.3


@dataclass(frozen=True)
class Gaps:
    """Points of the pinion, and the places on the wheel that they face."""

    polar: Floats  # the points' angle on the pinion
    separation: Floats
    wheel_profile_coord: Floats
    wheel_face_coord: Floats


@dataclass(frozen=True)
class ContactLine:
    """The line of nearest approach: the least separation in each section of the pinion."""

    face_coord: Floats
    profile_coord: Floats
    low: Floats  # the pinion's profile coordinates that face the wheel's flank
    high: Floats
    separation: Floats  # infinite where the flanks do not face each other
    wheel_profile_coord: Floats
    wheel_face_coord: Floats


class _Sections:
    """Sections of the pinion at given angles, whose profiles are then read against the wheel."""

    def __init__(self, gear_pair: GearPair, angle: Values, face_coord: Values) -> None:
        self.pinion, self.wheel = (gear.tooth.drive_flank for gear in gear_pair.gears)
        self.mounting, self.face_coord = gear_pair.mounting, face_coord
        self.turns = self.mounting.turn(0, angle), self.mounting.turn(1, angle)
        self.polar = self.pinion.profiles(face_coord)

    def facing(self, profile_coord: Values) -> tuple[Floats, Floats, Floats, Floats]:
        """The points' polar angle on the pinion, and their three coordinates on the wheel."""
        polar = self.polar(profile_coord)
        fixed = self.pinion.blank.cartesian(profile_coord, self.face_coord, polar + self.turns[0])
        return polar, *self.wheel.blank.coordinates(self.mounting.to_bearings(fixed), self.turns[1])

    def gaps(self, profile_coord: Values) -> Gaps:
        polar, wheel_profile_coord, wheel_face_coord, on_wheel = self.facing(profile_coord)
        flank = self.wheel.profiles(self.wheel.blank.on_face(wheel_face_coord))
        separation = self.wheel.side * (on_wheel - flank(wheel_profile_coord))
        return Gaps(polar, separation, wheel_profile_coord, wheel_face_coord)


def gaps(gear_pair: GearPair, angle: Values, profile_coord: Values, face_coord: Values) -> Gaps:
    """The separation  θ - θ_flank(h, l)  at points of the pinion's flank, at this pinion angle.

    h, l and θ are the points' profile coordinate, face coordinate and polar angle on the wheel.
    Times `mounting.base_radii[1]`, it is the gap in mm along the transverse line of action.
    """
    return _Sections(gear_pair, angle, face_coord).gaps(profile_coord)


def contact_line(gear_pair: GearPair, angle: Values, face_coord: Values) -> ContactLine:
    """The least gap in each section of the pinion, tip and form edges included.

    The part of the profile that faces the wheel's flank is scanned, and the root of the
    separation's slope is then found beside the least value.
    """
    angle, face_coord = np.broadcast_arrays(angle, face_coord)
    sections = _Sections(gear_pair, angle, face_coord)
    pinion, wheel = sections.pinion, sections.wheel
    tolerance, step = 1e-7 * gear_pair.module, 1e-4 * gear_pair.module
    leading = (-1, *[1] * angle.ndim)

    # Where the wheel's face runs across the pinion's profile, its ends bound the line too
    oblique = abs(gear_pair.obliquity) > _OBLIQUE
    half_face = math.copysign(wheel.blank.half_width, gear_pair.obliquity)

    def past_edges(wheel_profile_coord: Floats, wheel_face_coord: Floats) -> Floats:
        """How far past the wheel's edges places (edges, ...) are; even edges bound from below."""
        form = wheel.form(wheel.blank.on_face(wheel_face_coord[1]))
        past = [wheel_profile_coord[0] - wheel.top, wheel_profile_coord[1] - form]
        if oblique:
            past += [wheel_face_coord[2] + half_face, wheel_face_coord[3] - half_face]
        return np.array(past)

    ends = np.array([pinion.form(face_coord), np.full(angle.shape, pinion.top)])
    at_ends = past_edges(*(np.array([coords] * 4) for coords in sections.facing(ends)[1:3]))
    bounds = bracketed_root(
        lambda profile_coord: past_edges(*sections.facing(profile_coord)[1:3]),
        ends[0],
        ends[1],
        tolerance,
        (at_ends[:, 0], at_ends[:, 1]),
    )
    low, high = bounds[::2].max(axis=0), bounds[1::2].min(axis=0)
    high = np.maximum(low, high)
    best = sections.gaps(low + (high - low) * _SCAN.reshape(leading)).separation.argmin(axis=0)
    inside = low + step, high - step

    def slope(profile_coord: Floats) -> Floats:
        # Inside the facing surfaces, since a chamfer starts with a crease
        profile_coord = clip(profile_coord, *inside)
        below, above = sections.gaps(
            np.array([profile_coord - step, profile_coord + step])
        ).separation
        return above - below

    around = np.clip(best + np.arange(-1, 2).reshape(leading), 0, len(_SCAN) - 1)
    places = low + (high - low) * _SCAN[around]
    slopes = slope(places)
    end, at_end = (np.where(slopes[1] < 0, triple[2], triple[0]) for triple in (places, slopes))
    profile_coord = bracketed_root(slope, places[1], end, 100 * tolerance, (slopes[1], at_end))
    least = sections.gaps(profile_coord)
    facing = (high > low + step) & (least.wheel_profile_coord < wheel.top + step)
    if oblique:
        facing &= np.abs(least.wheel_face_coord) < wheel.blank.half_width + step
    separation = np.where(facing, least.separation, np.inf)
    return ContactLine(
        face_coord,
        profile_coord,
        low,
        high,
        separation,
        least.wheel_profile_coord,
        least.wheel_face_coord,
    )


def contact_line_across_face(gear_pair: GearPair, angle: Floats, stations: int = 33) -> ContactLine:
    """The line of nearest approach (..., stations), over all the face that both gears share."""
    pinion, wheel = gear_pair.pinion.tooth, gear_pair.wheel.tooth
    angle = angle[..., None]
    edge = pinion.blank.half_width
    if abs(gear_pair.obliquity) > _OBLIQUE:
        ends = np.broadcast_to([-edge, edge], (*angle.shape[:-1], 2))
        if abs(pinion.blank.twist) * edge > 1e-3:
            wound = (np.array([-_WINDING, _WINDING]) - angle) / pinion.blank.twist
            wound += gear_pair.faces.middles[0]
            ends = np.clip(np.sort(wound), [-edge, -0.9 * edge], [0.9 * edge, edge])
        return contact_line(
            gear_pair, angle, ends[..., :1] + np.diff(ends) * np.linspace(0, 1, stations)
        )
    profile_coords = np.full(
        (*angle.shape[:-1], 2), (pinion.drive_flank.form(0.0) + pinion.drive_flank.top) / 2
    )

    def shared_face(profile_coords: Floats) -> Floats:
        def wheel_face_coord(face_coord: Values) -> Floats:
            return _Sections(gear_pair, angle, face_coord).facing(profile_coords)[2]

        ends = np.array([-1.0, 1.0]) * np.sign(wheel_face_coord(edge) - wheel_face_coord(-edge))
        ends *= wheel.blank.half_width
        return bracketed_root(lambda z: wheel_face_coord(z) - ends, -edge, edge, 1e-9 * edge)

    ends = shared_face(profile_coords)
    for _ in range(8):
        face_coords = ends[..., :1] + np.diff(ends) * np.linspace(0, 1, stations)
        line = contact_line(gear_pair, angle, face_coords)
        previous, ends = ends, shared_face(line.profile_coord[..., [0, -1]])
        if np.abs(ends - previous).max() < 5e-3 * gear_pair.module:
            break
    return line
