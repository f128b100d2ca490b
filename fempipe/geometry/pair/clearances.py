"""How far two flanks work together, and how clear their tips run. Millimetres."""

import math

import numpy as np

from ...numerics import Floats, bracketed_root
from ..flanks.tooth import Flank
from ..gears.gear import CutGear
from ..involute.operating import Operating
from ..motion import inverse, move
from ..mounting import Faces, Mounting


def contact_ratios(
    pinion: CutGear, wheel: CutGear, operating: Operating, faces: Faces
) -> tuple[float, float]:
    """Transverse and overlap: ε_α and ε_β.

    ε_α is the length of the path of contact over the base pitch, and ε_β = b·sin β / (π·m_n).
    """
    blanks, nominal = (pinion.tooth.blank, wheel.tooth.blank), pinion.nominal
    cylindrical = blanks[1].is_cylindrical
    path = _contact_path(pinion, wheel, operating) if cylindrical else _path_on_rack(pinion, wheel)
    ratio = path / (math.pi * nominal.module * math.cos(nominal.drive_angle))
    if operating.crossing:
        return ratio, 0.0
    width = min(faces.width, 2 * blanks[1].half_width)
    overlap = width * abs(nominal.twist) / blanks[0].angular_pitch
    return ratio * math.cos(nominal.base_helix) ** 2, overlap


def tip_clearance(gear: CutGear, mate: CutGear, mesh: Operating) -> float:
    cylindrical = gear.tooth.blank.is_cylindrical and mate.tooth.blank.is_cylindrical
    # What the two gears' profile coordinates of one place add up to
    distance = mesh.centre_distance if cylindrical else mesh.radius(0)
    return distance - gear.tooth.blank.tip - mate.root


def active_length(gear: CutGear, mate: CutGear, mesh: Operating) -> float:
    """How far along the line of action, from its base cylinder, a gear's flank meets its mate's."""

    def along(member: CutGear, profile_coord: float) -> float:
        return member.nominal.roll_length(profile_coord) / math.cos(member.nominal.base_helix)

    tip = along(gear, gear.tooth.drive_flank.edge)
    if not mate.tooth.blank.is_cylindrical:
        return tip
    return min(tip, mesh.line_of_action - along(mate, float(mate.tooth.drive_flank.form(0.0))))


def active_tip_radius(gear: CutGear, mate: CutGear, mesh: Operating) -> float:
    """The furthest that meets the mate's flank; positive on a ring too."""
    roll = active_length(gear, mate, mesh) * math.cos(gear.nominal.base_helix)
    return math.hypot(gear.nominal.base_radius(), roll)


def _contact_path(pinion: CutGear, wheel: CutGear, mesh: Operating) -> float:
    """The length of the line of action on which both flanks exist."""
    return (
        active_length(pinion, wheel, mesh)
        + active_length(wheel, pinion, mesh)
        - mesh.line_of_action
    )


def _path_on_rack(pinion: CutGear, wheel: CutGear) -> float:
    """Taking a face gear for the rack that it resembles at its reference radius."""
    nominal, flank = pinion.nominal, pinion.tooth.drive_flank
    pitch, low, high = map(
        nominal.roll_length, (nominal.radius, float(flank.form(0.0)), flank.edge)
    )
    low = max(low, pitch - wheel.tooth.blank.tip / math.sin(nominal.transverse_angle()))
    return (high - low) / math.cos(nominal.base_helix)


def fillet_interference(pinion: CutGear, wheel: CutGear, aligned: Mounting) -> tuple[float, float]:
    """How deep the pinion's and the wheel's tip edge run into the mate's drive fillet."""
    pitch = pinion.tooth.blank.angular_pitch
    angles = np.linspace(-1, 1, 801)[:, None] * min(math.pi / 2, 8 * pitch)
    to_wheel = inverse(aligned.pose(1, angles)) @ aligned.pose(0, angles)
    flanks = pinion.tooth.drive_flank, wheel.tooth.drive_flank
    return _depth_in_fillet(*flanks, to_wheel), _depth_in_fillet(*flanks[::-1], inverse(to_wheel))


def _depth_in_fillet(tip_flank: Flank, flank: Flank, motion: Floats) -> float:
    """`motion` takes the first flank into the frame of the second, at many positions."""
    blank = flank.blank
    face_coords = np.linspace(-1, 1, 15) * tip_flank.blank.half_width
    profile_coord, face_coord, angle = blank.coordinates(
        move(motion, tip_flank.points(tip_flank.top, face_coords))
    )
    near = (np.abs(face_coord) <= blank.half_width) & (profile_coord < flank.top)
    profile_coord, face_coord, angle = profile_coord[near], face_coord[near], angle[near]
    low = profile_coord < flank.form(face_coord)
    outline = flank.angle(profile_coord, face_coord)
    outline[low] = _fillet_angle(flank, profile_coord[low], face_coord[low])
    depth = flank.side * (outline - angle) * blank.radius(profile_coord, face_coord)
    # Profile crowning may add material; only what the fillet adds to that is interference
    allowed = depth[~low].max(initial=0.0)
    return float(depth[low].max(initial=0.0) - allowed)


def _fillet_angle(flank: Flank, profile_coord: Floats, face_coord: Floats) -> Floats:
    fraction = bracketed_root(
        lambda f: flank.fillet.profile_coord(f, face_coord) - profile_coord, 0.0, 1.0, 1e-9
    )
    return flank.root(fraction, face_coord)[1]
