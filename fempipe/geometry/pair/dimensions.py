"""The dimensions that a drawing would give. Millimetres and degrees."""

from dataclasses import dataclass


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
class RackGeometry:
    """Heights are measured from the datum line, towards the pinion."""

    tip_height: float
    root_height: float
    form_height: float
    back_height: float
    pitch: float  # along its travel
    travel_per_turn: float  # of the pinion
    tip_thickness: float  # normal to the teeth
    tip_clearance: float  # to the pinion's root


WheelGeometry = GearGeometry | FaceGearGeometry | RackGeometry


@dataclass(frozen=True)
class Geometry:
    centre_distance: float
    shaft_angle: float
    working_normal_module: float
    working_normal_pressure_angle: float
    transverse_contact_ratio: float  # of crossed gears, the whole contact ratio
    overlap_ratio: float
    pinion: GearGeometry
    wheel: WheelGeometry
    backlash: float | None = None  # normal, of the unmodified teeth
