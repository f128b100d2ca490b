"""Cut an external gear with its rack, disk or hob."""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import lru_cache

from ...errors import CaseError, Notice
from ...geometry.envelope import NoEnvelopeError
from ...geometry.flanks.tooth import Blank, Tooth
from ...geometry.gears.tool_section import ToolPoint, axial_section
from ...geometry.involute.gear import InvoluteGear
from ...geometry.tools.cutting import SMALLEST_TOOL, NoFlankError, Tool, cut_tooth
from ...geometry.tools.disk import Disk
from ...geometry.tools.hob import Hob
from ...geometry.tools.rack import Rack
from ..material_keys import Material
from ..model import Gear
from ..schema import refusal
from .bodies import body_of
from .defaults import TOOL_RADIUS, external_blank, fitted_rack, material_of
from .gear import BuiltGear
from .inspection import inspect_external, involute_tip_thickness, refuse_pointed
from .modifications import modify
from .shafts import shaft_of
from .tip_edges import break_tips, tip_break_key
from .tooling import cut_with_tools, tools_of, with_tool_depth


# A search for one gear's crowning cuts its mate again and again
@lru_cache(8)
def cut_gear(
    name: str,
    keys: Gear,
    nominal: InvoluteGear,
    vertex: float,
    lead_error: float,
    common: Material,
    blank_of: Callable[[str, Gear, InvoluteGear, float], tuple[Blank, Gear]] = external_blank,
) -> BuiltGear:
    """`vertex` is the parabola's, as Rack takes it; `lead_error` turns the rack, in radians."""
    keys = with_tool_depth(name, keys, nominal)
    twist = math.tan(nominal.helix + lead_error) / nominal.radius
    blank, keys = blank_of(name, keys, nominal, twist)
    refuse_pointed(name, keys, involute_tip_thickness(nominal, blank))
    rack, keys = fitted_rack(name, keys, nominal, vertex, lead_error)
    tool = lead_tool(name, keys, rack)
    cutter: Hashable
    if keys.tool.is_plain:
        cutter = tool if keys.lead_crowning.coefficient else rack
        cut, doubts = _cut(name, keys, blank, rack, cutter), list[Notice]()
    else:
        cutter, keys = tools_of(name, keys, rack)
        cut, doubts = cut_with_tools(name, keys, blank, rack, cutter)
    plain = break_tips(name, keys, nominal, cut)
    tooth, keys, notices = modify(name, keys, nominal, plain)
    notices += doubts + inspect_external(name, keys, rack, tooth)
    keys = replace(
        keys,
        lead_crowning=replace(keys.lead_crowning, tool_radius=tool.radius),
        material=material_of(name, keys, common),
    )
    return BuiltGear(
        name=name,
        keys=keys,
        nominal=nominal,
        rack=rack,
        root=rack.root_radius,
        tooth=tooth,
        plain_tooth=plain,
        shape_key=(blank, cutter, tip_break_key(keys)),
        notices=tuple(notices),
        material=keys.material.elastic,
        body=body_of(name, keys.body, rack.root_radius, blank),
        shaft=shaft_of(keys.shaft),
    )


def lead_tool(name: str, keys: Gear, rack: Rack) -> Disk | Hob:
    crowning, module = keys.lead_crowning, rack.gear.module
    radius = crowning.tool_radius or TOOL_RADIUS * module
    if radius < SMALLEST_TOOL * module:
        remedy = f"give at least {SMALLEST_TOOL} modules, {SMALLEST_TOOL * module:g} mm"
        raise refusal(f"{name}.lead_crowning.tool_radius", radius, remedy)
    if crowning.method == "disk":
        return Disk(rack, radius, crowning.coefficient, crowning.vertex)
    plunge = crowning.coefficient if crowning.method == "hob-plunge" else 0.0
    roll = crowning.coefficient if crowning.method == "hob-roll" else 0.0
    return Hob(rack, radius, plunge, roll, crowning.vertex)


def tool_profile(gear: BuiltGear) -> list[ToolPoint]:
    """Of the gear's lead-crowning tool."""
    if not gear.keys.tool.is_plain:
        raise CaseError(
            f"the disk or hob of a gear with [{gear.name}.tool] cannot be drawn: remove that table"
        )
    try:
        return axial_section(gear, lead_tool(gear.name, gear.keys, gear.rack))
    except NoEnvelopeError:
        remedy = "no such tool has this gear's profile; use a hob, or avoid undercut"
        raise refusal(
            f"{gear.name}.lead_crowning.method", gear.keys.lead_crowning.method, remedy
        ) from None


def _cut(name: str, keys: Gear, blank: Blank, rack: Rack, tool: Tool) -> Tooth:
    try:
        return cut_tooth(blank, rack, tool)
    except (NoFlankError, NoEnvelopeError) as error:
        if tool is not rack:
            plain = _cut(name, keys, blank, rack, rack)
            remedy = "the tool leaves no smooth flank; lessen the coefficient or the tool's radius"
            if plain.undercut and isinstance(tool, Disk):
                remedy = "a disk cannot cut this undercut tooth; use a hob, or raise the shift"
            key = f"{name}.lead_crowning.coefficient"
            raise refusal(key, keys.lead_crowning.coefficient, remedy) from None
        if isinstance(error, NoFlankError):
            remedy = "the fillet reaches the tip and leaves no flank; raise the shift or addendum"
            raise refusal(f"{name}.shift", keys.shift, remedy, also=[f"{name}.addendum"]) from None
        if rack.crowning:
            remedy = "the parabola leaves no smooth flank; give a coefficient nearer to 0"
            raise refusal(f"{name}.profile_crowning.coefficient", rack.crowning, remedy) from None
        remedy = "the rack leaves no smooth flank; raise the shift or the pressure angle"
        raise refusal(f"{name}.shift", keys.shift, remedy) from None
