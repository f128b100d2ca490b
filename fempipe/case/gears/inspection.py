"""What a cut tooth shows: pointing, thin tips and undercut."""

import math

import numpy as np

from .. import Gear
from ..schema import refusal
from ...errors import CaseError
from ...errors import Notice
from ...numerics import Floats
from ...geometry.flanks.tooth import Blank
from ...geometry.flanks.tooth import Tooth
from ...geometry.involute.gear import DRIVE
from ...geometry.involute.gear import SIDES
from ...geometry.involute.gear import InvoluteGear
from ...geometry.tools.rack import Rack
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
    (profile_coords, drive_angles), (_, coast_angles) = (_root_grid(tooth, side) for side in SIDES)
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


def _root_grid(tooth: Tooth, side: int) -> tuple[Floats, Floats]:
    """Profile coordinates and angles (33, 9) below the form line, all along the face."""
    face_coords = np.linspace(-1, 1, 9) * tooth.blank.half_width
    return tooth.flank(side).root(np.linspace(0, 1, 33)[:, None], face_coords)


def least_shift(keys: Gear, rack: Rack, tooth: Tooth) -> float:
    """Without undercut anywhere. A plunging hob cuts deeper at the ends of the face."""
    least = max(_singular_shift(rack, side) for side in SIDES) - rack.gear.allowance
    if keys.lead_crowning.method == "hob-plunge":
        least += float(rack.root_radius - _root_grid(tooth, DRIVE)[0].min()) / rack.gear.module
    return least


def _singular_shift(rack: Rack, side: int) -> float:
    """The shift at which the end of the rack's flank cuts a singular point (section 4.8.1).

    In the transverse plane that is where  r·sin²α + y·(1 - y·κ / sin α) = 0,  y being the height
    over the rolling line, κ the rack's curvature and α its pressure angle there.
    """
    start = rack.flank_start[side]
    step = 1e-3 * rack.gear.module
    near = rack.flank(side, start + step * np.array([-1.0, 0.0, 1.0]))
    angles = np.arctan2(near.normals[:, 1], near.normals[:, 0] * math.cos(rack.helix))
    sine = math.sin(angles[1])
    rise = near.points[2, 1] - near.points[0, 1]
    curvature = (angles[2] - angles[0]) / rise * math.cos(angles[1])
    free = rack.gear.radius * sine**2
    height = -2 * free / (1 + math.sqrt(max(1 + 4 * free * curvature / sine, 0.0)))
    return float(height - near.points[1, 1]) / rack.gear.module
