"""What a cut tooth shows: pointing, thin tips and undercut."""

import math

import numpy as np

from ...errors import CaseError, Notice
from ...geometry.flanks.tooth import Blank, Tooth
from ...geometry.gears.undercut import root_grid, singular_shift
from ...geometry.involute.gear import DRIVE, SIDES, InvoluteGear
from ...geometry.tools.rack import Rack
from ..model import Gear
from ..schema import refusal
from .defaults import THINNEST_RIM

# In normal modules
_THIN_TIP = 0.2
_POINTED = 0.01


def inspect_tips(name: str, keys: Gear, tooth: Tooth, nominal: InvoluteGear) -> list[Notice]:
    blank, module = tooth.blank, tooth.blank.module
    plain_thickness = involute_tip_thickness(nominal, blank) if blank.is_cylindrical else 0.0
    thinnest = float(tooth.tip_thickness(np.linspace(-1, 1, 9) * tooth.blank.half_width).min())
    if thinnest <= _POINTED * module < _THIN_TIP * module <= plain_thickness:
        raise CaseError(
            f"the {name}'s tips are {plain_thickness:.3f} mm thick, but its crowning, its "
            "modifications or its tip edges take more than that, and leave them pointed",
            [f"{name}.addendum"],
        )
    refuse_pointed(name, keys, thinnest, module)
    message = f"The {name}'s tip is {thinnest:.3f} mm thick, under {_THIN_TIP} modules."
    return [Notice("thin_tip", message)] if thinnest < _THIN_TIP * module else []


def involute_tip_thickness(nominal: InvoluteGear, blank: Blank) -> float:
    return nominal.normal_arc(blank.tip, float(nominal.tooth_angle(blank.tip)))


def refuse_pointed(name: str, keys: Gear, thickness: float, module: float = 0.0) -> None:
    if thickness <= _POINTED * module:
        raise CaseError(
            f"the {name}'s teeth are pointed (tip thickness {thickness:.3f} mm) with "
            f"{name}.teeth = {keys.teeth}, {name}.shift = {keys.shift:g} and {name}.addendum = "
            f"{keys.addendum:g} modules: lessen the shift, the addendum or the pressure angle",
            [f"{name}.shift", f"{name}.addendum"],
        )


def inspect_external(name: str, keys: Gear, rack: Rack, tooth: Tooth) -> list[Notice]:
    """Pointing and undercut, on the tooth as it was cut and all along its face."""
    blank, module = tooth.blank, rack.gear.module
    thin = inspect_tips(name, keys, tooth, rack.gear)
    (profile_coords, drive_angles), (_, coast_angles) = (root_grid(tooth, side) for side in SIDES)
    if profile_coords.min() < blank.rim + THINNEST_RIM * module / 2:
        remedy = "the tool plunges through the rim; lessen it or deepen the rim"
        raise refusal(f"{name}.lead_crowning.coefficient", keys.lead_crowning.coefficient, remedy)
    notices = []
    if is_undercut(keys, rack, tooth):
        least = least_shift(keys, rack, tooth)
        remedy = f"a shift of {math.ceil(least * 1e3) / 1e3:g} or more avoids it"
        neck_angle = (drive_angles.min(axis=0) - coast_angles.max(axis=0)).min()
        if neck_angle < 0.15 / blank.teeth:
            raise refusal(f"{name}.shift", keys.shift, f"undercut cuts the tooth off; {remedy}")
        form = 2 * max(float(tooth.flank(side).form(0.0)) for side in SIDES)
        message = f"The {name} is undercut and its flank is trimmed at diameter {form:.3f} mm"
        notices.append(Notice("undercut", f"{message}; {remedy}."))
    return notices + thin


def is_undercut(keys: Gear, rack: Rack, tooth: Tooth) -> bool:
    """By the rolling of the tool. What a protuberance cuts on purpose does not count."""
    return tooth.undercut and (keys.tool.is_plain or keys.shift < least_shift(keys, rack, tooth))


def least_shift(keys: Gear, rack: Rack, tooth: Tooth) -> float:
    """Without undercut anywhere. A plunging hob cuts deeper at the ends of the face."""
    least = max(singular_shift(rack, side) for side in SIDES) - rack.gear.allowance
    if keys.lead_crowning.method == "hob-plunge":
        least += float(rack.root_radius - root_grid(tooth, DRIVE)[0].min()) / rack.gear.module
    return least
