"""The dimensions of a cylindrical gear, as its drawing would give them."""

import math

from ...geometry.involute.operating import Operating
from ...geometry.pair.clearances import active_tip_radius, tip_clearance
from ...geometry.pair.dimensions import GearGeometry
from .gear import BuiltGear
from .inspection import is_undercut, least_shift
from .thickness import over_pins, span_teeth

# That of ISO 53's usual racks, in normal modules. Longer teeth and deeper roots need no more
_SOUND_CLEARANCE = 0.25


def gear_geometry(
    gear: BuiltGear, mate: BuiltGear, operating: Operating, index: int
) -> GearGeometry:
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
        bore_diameter=2 * abs(gear.body.seat),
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
