"""The table `[gear.tool]`: its defaults and refusals, and the tooth that its tools leave."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ...errors import CaseError, Notice
from ...geometry.envelope import NoEnvelopeError
from ...geometry.flanks.tooth import Blank, Tooth
from ...geometry.involute.gear import SIDE_NAMES, SIDES, InvoluteGear
from ...geometry.tools.cutting import NoFlankError
from ...geometry.tools.edges import GrindingWheel, ProtuberanceHob
from ...geometry.tools.point_rack import PointRack, ProfileError
from ...geometry.tools.rack import Rack
from ...geometry.tools.trimming import EdgedTool, trim_tooth
from ..model import Gear
from ..schema import check_micrometres, refusal

# In normal modules
_LARGEST = 0.3  # protuberance or stock
_WHEEL_CLEARANCE = 0.03  # of the grinding wheel's tip over the root
_SMALLEST_WHEEL_TIP = 0.02
_AGREEMENT = 0.01  # of a given dedendum or tip radius with a rack's points
_NEARLY_STRAIGHT = 0.02

_ANGLE_AGREEMENT = 0.5  # degrees


@contextmanager
def _naming_profile(name: str) -> Iterator[None]:
    try:
        yield
    except ProfileError as error:
        raise CaseError(f"{name}.tool.profile: {error}", [f"{name}.tool.profile"]) from None


def with_tool_thickness(name: str, keys: Gear, nominal: InvoluteGear) -> InvoluteGear:
    """A rack given as points thins the teeth by as much as its own are thick, unless ground."""
    if keys.tool.profile is None or keys.tool.grinding_stock:
        return nominal
    with _naming_profile(name):
        surplus = PointRack(keys.tool.profile, nominal, 0.0).surplus_thickness
    return replace(nominal, thinning=nominal.thinning + surplus)


def with_tool_depth(name: str, keys: Gear, nominal: InvoluteGear) -> Gear:
    """The keys with the dedendum that the tool cuts, and the tip radius of a rack's points."""
    tool, module = keys.tool, nominal.module
    _refuse_misfits(name, keys, nominal)
    if tool.profile is not None:
        with _naming_profile(name):
            points = PointRack(tool.profile, nominal, tool.grinding_stock)
            _check_angles(points)
            sizes = {"dedendum": points.dedendum, "tool_tip_radius": points.tip_radius}
        for key, size in sizes.items():
            given = getattr(keys, key)
            if given != getattr(Gear, key) and abs(given - size / module) > _AGREEMENT:
                remedy = f"{name}.tool.profile makes it {size / module:.3f}; leave it out"
                raise refusal(f"{name}.{key}", given, remedy)
        dedendum, radius = (size / module for size in sizes.values())
        return replace(keys, dedendum=dedendum, tool_tip_radius=round(radius, 4))
    if tool.addendum is None:
        return keys
    dedendum = tool.addendum - withdrawal(keys, nominal)
    if dedendum <= 0:
        raise refusal(f"{name}.tool.addendum", tool.addendum, "it cuts no root; lengthen it")
    return replace(keys, dedendum=dedendum, tool=replace(tool, addendum=None))


def withdrawal(keys: Gear, nominal: InvoluteGear) -> float:
    """How far a hob of nominal thickness is drawn back to leave the stock: q / (m·sin α)."""
    stock = sum(keys.tool.grinding_stock / math.cos(nominal.normal_angle(side)) for side in SIDES)
    return stock / nominal.thickness_per_shift


def _refuse_misfits(name: str, keys: Gear, nominal: InvoluteGear) -> None:
    tool, largest = keys.tool, _LARGEST * nominal.module
    for key in ("protuberance", "grinding_stock"):
        check_micrometres(f"{name}.tool.{key}", getattr(tool, key), largest)
    steepest = math.degrees(min(nominal.drive_angle, nominal.coast_angle)) - 1
    if tool.protuberance and (tool.protuberance_angle or 0) > steepest + 1e-9:
        remedy = f"this is the pressure angle of that edge; give at most {steepest:g}"
        raise refusal(f"{name}.tool.protuberance_angle", tool.protuberance_angle, remedy)
    shaped_by_points = {
        "tool.addendum": tool.addendum,
        "tool.protuberance": tool.protuberance,
    }
    if not tool.grinding_stock:
        shaped_by_points["profile_crowning.coefficient"] = keys.profile_crowning.coefficient
    for key, value in shaped_by_points.items():
        if tool.profile and value:
            raise refusal(f"{name}.{key}", value, f"{name}.tool.profile gives the shape; remove it")
    if keys.lead_crowning.coefficient and not tool.is_plain:
        remedy = f"it cannot be combined with [{name}.tool]; give modifications.lead_crowning"
        raise refusal(f"{name}.lead_crowning.coefficient", keys.lead_crowning.coefficient, remedy)


def _check_angles(points: PointRack) -> None:
    for side, label in SIDE_NAMES.items():
        measured = math.degrees(points.pressure_angle(side))
        wanted = math.degrees(points.gear.normal_angle(side))
        if abs(measured - wanted) > _ANGLE_AGREEMENT:
            raise ProfileError(
                f"its {label} side has a pressure angle of {measured:.2f}° on the datum line, but "
                f"the pair's is {wanted:g}°; make them agree"
            )


def tools_of(name: str, keys: Gear, rack: Rack) -> tuple[tuple[EdgedTool, ...], Gear]:
    """The cutter and any grinding wheel, and the keys with their defaults."""
    tool, nominal, module = keys.tool, rack.gear, rack.gear.module
    least_angle = min(nominal.drive_angle, nominal.coast_angle)
    if tool.protuberance and tool.protuberance_angle is None:
        tool = replace(tool, protuberance_angle=round(math.degrees(least_angle) / 2, 9))
    cutter: EdgedTool = (
        PointRack(tool.profile, nominal, tool.grinding_stock)
        if tool.profile
        else ProtuberanceHob(rack, tool.protuberance, math.radians(tool.protuberance_angle or 0))
    )
    if not tool.grinding_stock:
        return (cutter,), replace(keys, tool=tool)
    hob_radius, deepest = rack.tip_radius / module, keys.dedendum - _WHEEL_CLEARANCE
    radius = tool.grinding_tip_radius or max(hob_radius / 2, _SMALLEST_WHEEL_TIP)
    depth = usual_depth(rack, radius) if tool.grinding_depth is None else tool.grinding_depth
    if depth > deepest + 1e-9:
        most = math.floor(1e3 * deepest + 1e-6) / 1e3
        remedy = f"give at most {most:.3f}; for a ground root, leave out the grinding stock"
        raise refusal(f"{name}.tool.grinding_depth", depth, remedy)
    wheel = GrindingWheel.finishing(rack, depth * module, radius * module)
    if not wheel.rack.land_width >= 0:
        remedy = "it does not fit the wheel's tip; lessen it"
        raise refusal(f"{name}.tool.grinding_tip_radius", radius, remedy)
    tool = replace(tool, grinding_depth=depth, grinding_tip_radius=radius)
    return (cutter, wheel), replace(keys, tool=tool)


def usual_depth(rack: Rack, tip_radius: float) -> float:
    """At which the grinding wheel's flank ends where a finishing hob's would. All in modules."""
    nominal, dedendum = rack.gear, rack.dedendum / rack.gear.module
    sine = math.sin(min(nominal.drive_angle, nominal.coast_angle))
    return dedendum - max(
        (rack.tip_radius / nominal.module - tip_radius) * (1 - sine), _WHEEL_CLEARANCE
    )


def cut_with_tools(
    name: str, keys: Gear, blank: Blank, rack: Rack, tools: tuple[EdgedTool, ...]
) -> tuple[Tooth, list[Notice]]:
    try:
        tooth = trim_tooth(blank, rack, tools)
    except (NoFlankError, NoEnvelopeError):
        raise CaseError(
            f"the tools of [{name}.tool] leave no smooth flank with {name}.shift = {keys.shift:g}: "
            "raise the shift, or check the keys of that table",
            [f"{name}.shift"],
        ) from None
    notices = []
    if isinstance(points := tools[-1], PointRack):
        notices += _inspect_points(name, points, rack, blank)
    if keys.tool.grinding_stock and (tooth.drive_flank.corners or tooth.coast_flank.corners):
        message = (
            f"Grinding leaves a notch in the {name}'s fillet, from a grinding wheel with a tip "
            f"radius of {keys.tool.grinding_tip_radius:.3g} modules. The root stress depends on "
            f"it. {_notch_cause(name, keys, tooth)}."
        )
        notices.append(Notice("grinding_notch", message))
    return tooth, notices


def _notch_cause(name: str, keys: Gear, tooth: Tooth) -> str:
    """There is no notch if the grinding wheel ends in the hollow that the protuberance cuts."""
    tool = keys.tool
    depth = f"{name}.tool.grinding_depth is {tool.grinding_depth:.3g}"
    if tool.profile:
        return f"{depth}, and {name}.tool.profile cuts no hollow where the grinding wheel ends"
    if tool.protuberance <= tool.grinding_stock:
        return f"{name}.tool.protuberance is not larger than the stock, {tool.grinding_stock:g} mm"
    # A flank that ends on an edge has reached the hollow
    if tooth.drive_flank.undercut and tooth.coast_flank.undercut:
        return f"{depth}, so the grinding wheel goes past the hollow of the protuberance"
    return f"{depth}, so the grinding wheel stops short of the hollow of the protuberance"


def _inspect_points(name: str, points: PointRack, rack: Rack, blank: Blank) -> list[Notice]:
    nominal = rack.gear
    for side in SIDES:
        # The height on the rack that cuts the gear's tip
        path = nominal.roll_length(blank.tip, side) - nominal.roll_length(nominal.radius, side)
        needed = path * math.sin(nominal.transverse_angle(side)) - nominal.shift * nominal.module
        if points.smooth_height(side) < needed - 0.02 * nominal.module:
            raise CaseError(
                f"{name}.tool.profile: its flank has a corner {points.smooth_height(side):.3g} mm "
                "above the datum line, which would cut the gear's tips; carry the flank on, and "
                "give that ramp or chamfer as a modification",
                [f"{name}.tool.profile"],
            )
    bow = max(points.bow(side) for side in SIDES)
    message = (
        f"The flank of the {name}'s rack is up to {bow:.3f} mm from straight. Contact and stresses "
        "follow it, but the contact ratio, the backlash and the hand ratings are an involute's."
    )
    return [Notice("tool_profile", message)] if bow > _NEARLY_STRAIGHT * nominal.module else []
