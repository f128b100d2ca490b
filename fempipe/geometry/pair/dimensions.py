"""The dimensions that a drawing would give. Millimetres and degrees."""

import math
from dataclasses import dataclass

from ...case.gears.bodies import body_shape
from ..gears.gear import CutGear
from ...case.gears.inspection import is_undercut
from ...case.gears.inspection import least_shift
from ...case.gears.shaped_gear import ShapedGear
from ...case.gears.thickness import over_pins
from ...case.gears.thickness import span_teeth
from ..involute.operating import Operating
from ..mounting import Faces
from .rack_gear import RackGeometry
from .rack_gear import rack_geometry

# That of ISO 53's usual racks, in normal modules. Longer teeth and deeper roots need no more
_SOUND_CLEARANCE = 0.25


@dataclass(frozen=True)
class GearGeometry:
    """At mid-face, on the drive side of the generated tooth."""

    reference_diameter: float
    base_diameter: float
    working_diameter: float
    tip_diameter: float
    root_diameter: float
    form_diameter: float
    bore_diameter: float  # of a ring gear, its outer diameter
    tip_thickness: float  # normal to the helix
    helix_angle: float
    base_helix_angle: float
    working_helix_angle: float
    working_pressure_angle: float  # transverse
    undercut: bool
    active_tip_diameter: float  # the furthest that meets the mate's flank
    tip_clearance: float  # to the mate's root
    tip_shortening: float  # of the radius, that restores the basic racks' clearance, up to 0.25 m
    # These are for gears cut by a rack; a span needs symmetric teeth and a face wide enough
    least_shift: float | None  # without undercut
    pointing_radius: float | None  # of the unmodified involutes
    span_teeth: int | None
    span: float | None
    over_pins: float | None = None  # for a given pin diameter; in a ring, between the pins
    generating_shift: float | None = None  # x_E, where a given thickness sets it


@dataclass(frozen=True)
class FaceGearGeometry:
    """Radii are on the pitch line."""

    reference_diameter: float  # where the pressure angle is the shaper's
    inner_radius: float
    outer_radius: float
    undercut_radius: float
    pointing_radius: float
    length_coefficient: float  # c: from undercut to pointing, along the tooth, in modules
    tip_thickness: float  # at the outer radius


@dataclass(frozen=True)
class Geometry:
    centre_distance: float
    shaft_angle: float
    working_normal_module: float
    working_normal_pressure_angle: float
    transverse_contact_ratio: float  # of crossed gears, the whole contact ratio
    overlap_ratio: float
    pinion: GearGeometry
    wheel: GearGeometry | FaceGearGeometry | RackGeometry
    backlash: float | None = None  # normal, of the unmodified teeth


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


def pair_geometry(pinion: CutGear, wheel: CutGear, operating: Operating, faces: Faces) -> Geometry:
    face, cone = _face_geometry(wheel), wheel.tooth.blank.cone
    ratio, overlap = contact_ratios(pinion, wheel, operating, faces)
    blank = wheel.tooth.blank
    rack = None
    if blank.is_rack:
        rack = rack_geometry(wheel, pinion, tip_clearance(wheel, pinion, operating))
    return Geometry(
        centre_distance=0.0 if face else round(abs(operating.centre_distance) - blank.datum, 10),
        shaft_angle=round(math.degrees(cone if face else abs(operating.crossing)), 10),
        working_normal_module=operating.module,
        working_normal_pressure_angle=math.degrees(operating.pressure_angle()),
        transverse_contact_ratio=ratio,
        overlap_ratio=overlap,
        pinion=_gear_geometry(pinion, wheel, operating, 0),
        wheel=face or rack or _gear_geometry(wheel, pinion, operating, 1),
        backlash=max(0.0, round(operating.backlash, 9)),
    )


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


def _face_geometry(gear: CutGear) -> FaceGearGeometry | None:
    if not isinstance(gear, ShapedGear) or gear.limits is None:
        return None
    blank, limits = gear.tooth.blank, gear.limits
    length = (limits.pointing_radius - limits.undercut_radius) / math.sin(blank.cone)
    return FaceGearGeometry(
        reference_diameter=blank.teeth * blank.module / math.cos(gear.nominal.helix),
        inner_radius=float(blank.radius(0.0, -blank.half_width)),
        outer_radius=float(blank.radius(0.0, blank.half_width)),
        undercut_radius=limits.undercut_radius,
        pointing_radius=limits.pointing_radius,
        length_coefficient=length / blank.module,
        tip_thickness=float(gear.tooth.tip_thickness(blank.half_width)),
    )


def _gear_geometry(gear: CutGear, mate: CutGear, operating: Operating, index: int) -> GearGeometry:
    nominal, tooth, external = gear.nominal, gear.tooth, gear.nominal.teeth > 0
    clearance = tip_clearance(gear, mate, operating)
    wanted = min(max(mate.keys.dedendum - 1, 0.0), _SOUND_CLEARANCE) * nominal.module
    count = span_teeth(gear)
    least = least_shift(gear.keys, gear.rack, tooth) if external else None
    return GearGeometry(
        reference_diameter=2 * abs(nominal.radius),
        base_diameter=2 * abs(nominal.base_radius()),
        working_diameter=2 * abs(operating.radius(index)),
        tip_diameter=2 * abs(tooth.blank.tip),
        root_diameter=2 * abs(gear.root),
        form_diameter=2 * abs(float(tooth.drive_flank.form(0.0))),
        bore_diameter=2 * abs(body_shape(gear).seat),
        tip_thickness=float(tooth.tip_thickness(0.0)),
        helix_angle=math.degrees(abs(nominal.helix)),
        base_helix_angle=math.degrees(abs(nominal.base_helix)),
        working_helix_angle=math.degrees(abs(operating.helix(index))),
        working_pressure_angle=math.degrees(operating.transverse_angle(index)),
        undercut=is_undercut(gear.keys, gear.rack, tooth),
        active_tip_diameter=2 * active_tip_radius(gear, mate, operating),
        tip_clearance=clearance,
        tip_shortening=max(0.0, round(wanted - clearance, 9)),
        least_shift=least,
        pointing_radius=nominal.pointing_radius if external else None,
        span_teeth=count,
        span=nominal.span(count) if count else None,
        over_pins=over_pins(gear),
        generating_shift=nominal.shift if nominal.allowance else None,
    )
