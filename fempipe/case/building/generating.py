"""Cut and mount the gears of a case whose crownings are given as coefficients."""

import math
from dataclasses import replace
from typing import cast

from ...errors import CaseError
from ...geometry.involute.gear import DRIVE
from ...geometry.involute.operating import Gears
from ..gears.external import cut_gear
from ..gears.gear import BuiltGear
from ..kinds import kind_of
from ..model import AnyGear, Case, Wheel
from ..resolved import resolved
from .faces import place_faces
from .layout import lay_out, nominal_gears
from .limits import check_clearance, check_loaded_flanks
from .pair import BuiltPair, pair_geometry
from .slips import suspect_module, suspect_moduli, suspect_thickness


def generate(case: Case) -> BuiltPair:
    """Raises CaseError for gears that cannot be made or cannot run."""
    try:
        gear_pair, notices = kind_of(case).with_any_tool(case, generate_as_given)
    except CaseError as error:
        doubts = suspect_module(case)
        raise error.prefixed("".join(f"{doubt.message} " for doubt in doubts)) from None
    if notices:
        return replace(
            gear_pair, case=resolved(case, gear_pair.case), notices=(*notices, *gear_pair.notices)
        )
    return gear_pair


def generate_as_given(case: Case) -> BuiltPair:
    """`generate`, without its slow search for another tool."""
    kind, nominal = kind_of(case), nominal_gears(case)
    layout = lay_out(case, nominal)
    pinion, wheel = _cut_gears(layout.case, nominal)
    faces = place_faces(case, pinion.tooth.blank, wheel.tooth.blank)
    geometry = pair_geometry(kind, pinion, wheel, layout.designed, faces)
    pinion, wheel = (
        replace(
            gear, notices=(*gear.notices, *suspect_thickness(case, gear, geometry.centre_distance))
        )
        for gear in (pinion, wheel)
    )
    notices = [*pinion.notices, *wheel.notices, *layout.notices]
    notices += check_clearance(pinion, wheel, layout.mounted)
    filled = replace(
        case,
        pair=replace(
            layout.case.pair,
            module=nominal[0].module,
            transverse_module=None,
            diametral_pitch=None,
            coast_pressure_angle=case.pair.coast_pressure_angle or case.pair.pressure_angle,
        ),
        pinion=pinion.keys,
        wheel=kind.stated_wheel(case, cast(Wheel, wheel.keys)),
        material=case.material.filled(),
        load=case.load.filled(nominal[0].radius),
    )
    gear_pair = BuiltPair(
        case=resolved(case, filled),
        pinion=pinion,
        wheel=wheel,
        designed=layout.designed,
        operating=layout.mounted,
        faces=faces,
        errors=case.misalignment.mounting_errors,
        kind=kind,
        geometry=geometry,
    )
    flank_notices = check_loaded_flanks(gear_pair)
    notices += [*flank_notices, *suspect_module(case), *suspect_moduli(case, pinion, wheel)]
    return replace(gear_pair, notices=tuple(notices), flank_notices=tuple(flank_notices))


def _cut_gears(case: Case, nominal: Gears) -> tuple[BuiltGear, BuiltGear]:
    # Both racks measure u_d0 towards the pinion's tip, from the point Q of Figure 4.3.2
    pitch_line = -nominal[0].share(DRIVE) * math.sin(nominal[0].drive_angle)

    def with_vertex(keys: AnyGear) -> tuple[AnyGear, float]:
        crowning = keys.profile_crowning
        vertex = pitch_line if crowning.vertex is None else crowning.vertex
        return replace(keys, profile_crowning=replace(crowning, vertex=vertex)), vertex - pitch_line

    pinion_keys, vertex = with_vertex(case.pinion)
    pinion = cut_gear("pinion", pinion_keys, nominal[0], vertex, 0.0, case.material)
    keys, vertex = with_vertex(case.wheel)
    return pinion, kind_of(case).cut_wheel(replace(case, wheel=keys), nominal[1], -vertex, pinion)
