"""The pair's nominal gears and their axes, from the case's keys."""

import math
from dataclasses import replace

from ...errors import Notice
from ...geometry.involute.gear import InvoluteGear
from ...geometry.involute.operating import Gears, Operating
from ..gears.shafts import unused_bearings
from ..gears.sizes import doubtful_sizes
from ..gears.thickness import with_thickness
from ..gears.tooling import with_tool_thickness
from ..kinds import kind_of
from ..kinds.axes import HANDS, ROUNDING, Layout, without_thinning
from ..model import Case
from ..schema import refusal
from .foreign_keys import refuse_foreign_keys
from .room import check_room

# Backlash that is more than gears are usually given: in normal modules, and for fine teeth in mm
_LOOSE, _LEAST_LOOSE = 0.06, 0.05


def nominal_gears(case: Case) -> Gears:
    """The ideal involute gears."""
    pinion, wheel = _with_nominal_shifts(case)
    pinion, wheel = (
        with_thickness(name, keys, with_tool_thickness(name, keys, gear))
        for name, keys, gear in (("pinion", case.pinion, pinion), ("wheel", case.wheel, wheel))
    )
    return pinion, wheel


def _with_nominal_shifts(case: Case) -> Gears:
    pair, module = case.pair, case.pair.normal_module
    if pair.backlash > module:
        raise refusal("pair.backlash", pair.backlash, f"give at most one module, {module:g} mm")
    coast_angle = math.radians(pair.coast_pressure_angle or pair.pressure_angle)
    pinion = InvoluteGear(
        teeth=case.pinion.teeth,
        module=module,
        helix=math.radians(pair.helix_angle) * HANDS[pair.hand],
        drive_angle=math.radians(pair.pressure_angle),
        coast_angle=coast_angle,
        thickness=math.pi * module / (1 + pair.thickness_ratio),
        thinning=pair.backlash / (2 * math.cos(coast_angle)),
        shift=case.pinion.shift,
    )
    wheel = replace(
        pinion,
        teeth=case.wheel.teeth,
        helix=-pinion.helix,
        thickness=math.pi * module - pinion.thickness,
        shift=case.wheel.shift,
    )
    refuse_foreign_keys(case)
    return pinion, kind_of(case).nominal_wheel(case, pinion, wheel)


def lay_out(case: Case, gears: Gears) -> Layout:
    """Place the axes. Refuses a centre distance or a shaft angle at which the gears jam,
    and shafts that have no room."""
    layout = kind_of(case).lay_out(case, gears)
    check_room(case, layout.designed)
    notices = [*_check_jam(layout), *_check_backlash(case, layout.designed)]
    for name, keys in (("pinion", case.pinion), ("wheel", case.wheel)):
        notices += [*doubtful_sizes(name, keys), *unused_bearings(name, keys)]
    return replace(layout, notices=tuple(notices))


def _check_jam(layout: Layout) -> list[Notice]:
    pinion, play = layout.mounted.gears[0], kind_of(layout.case).backlash(layout)
    per_depth = math.sin(pinion.drive_angle) + math.sin(pinion.coast_angle)
    if play >= -per_depth * ROUNDING * pinion.module:
        return []
    message = (
        f"The mounting errors take {-play:.3f} mm more backlash than there is, so the coast flanks "
        "would jam."
    )
    if not any(gear.thinning or gear.allowance for gear in layout.mounted.gears):
        message += " Only one side's flanks are in contact in the analysis."
    return [Notice("no_backlash", message)]


def _check_backlash(case: Case, mesh: Operating) -> list[Notice]:
    """Play that no thinning asked for is the usual sign of a forgotten shift."""
    wheel = mesh.gears[1]
    unasked = replace(mesh, gears=without_thinning(mesh.gears)).backlash
    if min(unasked, mesh.backlash) <= max(_LOOSE * wheel.module, _LEAST_LOOSE):
        return []
    distance = abs(mesh.centre_distance) - kind_of(case).datum_radius(mesh.gears)
    lacking = unasked / (math.cos(wheel.coast_angle) * wheel.thickness_per_shift)
    message = (
        f"The backlash is {mesh.backlash:.3f} mm at a centre distance of "
        f"{distance:g} mm. Is a shift of "
        f"{lacking:.4f} missing?"
    )
    return [Notice("large_backlash", message)]
