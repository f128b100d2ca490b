"""How a gear is cut: its tip and root, and the tool that leaves its fillet."""

import math
from dataclasses import dataclass
from typing import Any

from ...case import Gear
from ...case.gears.defaults import TOOL_TIP_RADIUS
from ...case.units import ANGLE, LENGTH
from .gears import shift_from_span
from .model import Component, Model, first_number
from .remarks import OfGear, Remarks
from .stages import is_ring, teeth_of

_HEIGHTS = (0.2, 2.5)  # modules from the datum line, beyond which a diameter is absurd
_THINNING = (1e-3, 0.5)  # of the shift, between which a span tells a thickness allowance
_TOPPING = 0.01  # modules that a tool may reach into the tips without a remark
_CUTTERS = ("rack_shaped_tool", "cutter_wheel_tool")
_RADIUS_FACTORS = ("tip_corner_radius_factor_reference_profile",)
_RADII = ("tip_corner_radius_reference_profile", "tip_corner_radius_cutter")
_SPAN_ALLOWANCES = tuple(
    f"{end}_backlash_allowance_referenced_to_span" for end in ("upper", "lower")
)
_SERIES = "tooth_thickness_deviation_tolerance_series_din_3967_1978"


@dataclass(frozen=True)
class GearInMesh:
    """A gear as one case sees it. Millimetres and radians."""

    name: str  # "pinion" or "wheel"
    component: Component
    flanks: list[Component]  # the loaded one first
    along: int  # +1 if the case's z runs from its datum face to the other, or -1
    module: float
    helix: float
    angles: tuple[float, float]  # normal pressure angles, the loaded flank's first
    shift: float

    @property
    def datum_radius(self) -> float:
        """Of its rack's datum line; negative for a ring."""
        reference = teeth_of(self.component) * self.module / math.cos(self.helix) / 2
        return reference * (-1 if is_ring(self.component) else 1) + self.shift * self.module

    @property
    def thickening(self) -> float:
        """The normal tooth thickness that a shift of 1 adds."""
        return self.module * sum(map(math.tan, self.angles))

    def height(self, diameter: float) -> float:
        """Over the datum line, towards the tip, in modules."""
        return (math.copysign(diameter / 2, self.datum_radius) - self.datum_radius) / self.module


@dataclass(frozen=True)
class _Cut:
    """One step of manufacture."""

    gear: GearInMesh
    tool: Component
    stock: float | None  # mm that it leaves on each flank
    generated: float | None  # the shift at which it cuts

    @property
    def tip_radius(self) -> float | None:
        return self.in_modules(_RADIUS_FACTORS, _RADII)

    @property
    def protuberance(self) -> float:
        """In mm."""
        amount = self.in_modules(("protuberance_amount_factor",), ("protuberance_amount",))
        return (amount or 0.0) * self.gear.module

    @property
    def withdrawal(self) -> float:
        """How far the tool stands back to leave the stock q, in modules: q/(m·sin α)."""
        # A roughing tool whose own teeth are thin leaves that much stock at the full depth
        name = "machining_allowance_din_3972_1952"
        left = (self.in_modules((f"relative_{name}",), (name,)) or 0.0) * self.gear.module
        surplus = max((self.stock or 0.0) - left, 0.0)
        return sum(surplus / math.cos(angle) for angle in self.gear.angles) / self.gear.thickening

    def depth(self, finished: float) -> float | None:
        """Of its tip, in modules, below the datum line of a tooth with this generating shift."""
        names = ("addendum_coefficient_reference_profile",), ("addendum_reference_profile",)
        if not (addendum := self.in_modules(*names)):
            return None
        back = self.withdrawal if self.generated is None else self.generated - finished
        return round(addendum - back, 5)

    def in_modules(self, factors: tuple[str, ...], lengths: tuple[str, ...]) -> float | None:
        factor, length = self.tool.number(*factors), self.tool.length(*lengths)
        if factor or length is None:
            return factor
        return length / self.gear.module


def tip_keys(gear: GearInMesh, remarks: Remarks) -> dict[str, Any]:
    """An addendum, unlike a diameter, may still be shortened."""
    addendum = first_number(gear.flanks, "addendum_coefficient_basic_profile")
    if diameter := _plausible_diameter(gear, "tip_diameter", remarks):
        return {"tip_diameter": diameter}
    if not addendum:
        remarks.assumed.append(OfGear(gear.name, "addendum is the standard one."))
    return {"addendum": addendum} if addendum and addendum != 1 else {}


def tip_chamfer(gear: GearInMesh) -> float | None:
    """Its radial height in mm: as stated, or from the tip form diameter."""
    stated = first_number(gear.flanks, "tooth_tip_chamfer", dimension=LENGTH)
    if stated:
        gear.component.account_for("tip_form_diameter")
    elif tip := gear.component.length("tip_diameter"):
        form = gear.component.length("tip_form_diameter") or tip
        height = (gear.height(tip) - gear.height(form)) * gear.module
        return round(height, 6) if 1e-3 < height < gear.module else None
    return stated or None


def root_keys(model: Model, gear: GearInMesh, remarks: Remarks) -> dict[str, Any]:
    """The cutter that reaches deepest leaves the root. A later one finishes the flank alone.

    A case's dedendum counts from the datum line of the finished tooth, with its allowance.
    """
    cuts = _read_cuts(model, gear, remarks)
    finished = _finished_shift(gear, cuts)
    if finished is None:
        _name_tolerance_series(gear, remarks)
        finished = gear.shift
    allowance = (finished - gear.shift) * gear.thickening
    keys: dict[str, Any] = {"thickness_allowance": round(allowance, 6)} if allowance < -5e-4 else {}
    deepest = max(cuts[::-1], key=lambda cut: cut.depth(finished) or 0, default=None)
    root = deepest if deepest and deepest.depth(finished) else next(iter(cuts), None)
    if diameter := _plausible_diameter(gear, "root_diameter", remarks):
        keys["dedendum"] = round(finished - gear.shift - gear.height(diameter), 5)
    elif root and (depth := root.depth(finished)):
        keys["dedendum"] = depth
    else:
        remarks.assumed.append(OfGear(gear.name, f"dedendum is {Gear.dedendum:g} modules."))
    if root and root.tip_radius is not None:
        keys["tool_tip_radius"] = root.tip_radius
    else:
        remarks.doubtful.append(
            OfGear(
                gear.name,
                f"tool has no tip radius; it is taken as {TOOL_TIP_RADIUS:g} "
                "modules. The root stress depends on it.",
            )
        )
    finishing = cuts[-1] if cuts and cuts[-1] is not root else None
    tool = _roughing_keys(gear, root, finishing, finished, remarks)
    if tool:
        keys["tool"] = tool
    return keys | _shaper_keys(gear, root, remarks)


def _read_cuts(model: Model, gear: GearInMesh, remarks: Remarks) -> list[_Cut]:
    """In their order. Up to version 1.2 the tools are the gear's, and the settings the flank's."""
    tools = model.related(gear.component, "ordered_reference", "origin", "referenced")
    steps = [{"tool": tool} for tool in tools]
    for flank in sorted(gear.flanks, key=lambda flank: flank.id):  # whichever is loaded
        steps = steps or model.links(flank, "manufacturing_step", "workpiece")
    cuts: list[_Cut] = []
    for step in steps:
        tool = step.get("tool")
        if tool and tool.type in _CUTTERS:
            settings = [step["manufacturing_settings"]] if "manufacturing_settings" in step else []
            holders = settings if cuts else [*settings, *gear.flanks]
            stock = first_number(holders, "machining_allowance", dimension=LENGTH)
            generated = first_number(holders, "generated_addendum_modification_coefficient")
            cuts.append(_Cut(gear, tool, stock, generated or None))
            _compare_profiles(gear, tool, remarks)
        elif tool and tool.type.endswith("_tool"):
            remarks.dropped.append(f"{tool}: its shape is not used for the {gear.name}.")
            for part in step.values():
                if part is tool or part.type.endswith("_settings"):
                    part.account_for(*part.attributes)
    return cuts


def _compare_profiles(gear: GearInMesh, tool: Component, remarks: Remarks) -> None:
    """A case's tool has the gear's module and pressure angle, and does not cut the tips."""
    module = tool.length("normal_module") or gear.module
    angle = math.radians(tool.number("normal_pressure_angle", dimension=ANGLE) or 0.0)
    has_angle = not angle or any(abs(angle - flank) < 1e-4 for flank in gear.angles)
    if not (has_angle and math.isclose(module, gear.module, rel_tol=1e-3)):
        remarks.dropped.append(
            f"{tool}: its module or pressure angle is not the {gear.name}'s, which is taken. The "
            "fillet depends on them."
        )
    cut = _Cut(gear, tool, None, None)
    heights = [
        cut.in_modules((f"{stem}_coefficient_reference_profile",), (f"{stem}_reference_profile",))
        for stem in ("dedendum", "utilized_dedendum")
    ]
    tool.account_for("chamfer_angle", "tooth_tip_chamfer")
    tip = gear.component.length("tip_diameter")
    addendum = min(gear.height(tip), _HEIGHTS[1]) if tip else 1.0
    if min(filter(None, heights), default=math.inf) < addendum - _TOPPING:
        remarks.dropped.append(f"{tool} shortens or chamfers the {gear.name}'s tips.")


def _roughing_keys(
    gear: GearInMesh, root: _Cut | None, finishing: _Cut | None, finished: float, remarks: Remarks
) -> dict[str, Any]:
    """The protuberance and the stock, and the wheel that grinds the stock off."""
    stock = (
        root.stock if root else first_number(gear.flanks, "machining_allowance", dimension=LENGTH)
    )
    protuberance = root.protuberance if root else None
    remaining = first_number(gear.flanks, "remaining_protuberance", dimension=LENGTH)
    if remaining and not protuberance:
        protuberance = remaining + (stock or 0.0)
    angle = root.tool.number("protuberance_angle", dimension=ANGLE) if root else None
    if not (stock or protuberance):
        return {}
    if is_ring(gear.component) or not (root or protuberance):
        reason = "a ring takes none" if is_ring(gear.component) else "the model has no tool for it"
        remarks.dropped.append(
            OfGear(
                gear.name,
                f"grinding stock and any protuberance, because {reason}. An undercut "
                "or a grinding notch would raise the root stress.",
            )
        )
        return {}
    if protuberance and not angle:
        remarks.assumed.append(OfGear(gear.name, "protuberance has half the pressure angle."))
    keys = {
        "protuberance": protuberance,
        "protuberance_angle": angle if protuberance else None,
        "grinding_stock": stock,
    }
    if stock and finishing:
        keys["grinding_depth"] = finishing.depth(finished)
        keys["grinding_tip_radius"] = finishing.tip_radius
    return {key: round(value, 9) for key, value in keys.items() if value}


def _plausible_diameter(gear: GearInMesh, attribute: str, remarks: Remarks) -> float | None:
    if not (diameter := gear.component.length(attribute)):
        return None
    height = gear.height(diameter) * (1 if attribute == "tip_diameter" else -1)
    if _HEIGHTS[0] <= height <= _HEIGHTS[1]:
        return abs(diameter)
    remarks.dropped.append(f"{gear.component}: its {attribute} of {diameter:g} mm cannot be right.")
    return None


def _finished_shift(gear: GearInMesh, cuts: list[_Cut]) -> float | None:
    """ISO 21771's generating shift x_E, at the middle of the tolerance on the thickness."""
    finished = first_number(gear.flanks, "addendum_modification_coefficient_after_finishing")
    spans = [span for name in _SPAN_ALLOWANCES if (span := gear.component.length(name)) is not None]
    if finished and finished < gear.shift:
        return finished
    if any(spans):
        thinning = abs(sum(spans)) / len(spans) / math.cos(gear.angles[0])
        return gear.shift - thinning / gear.thickening
    spanned = shift_from_span(gear.component, gear.module, gear.angles[0], gear.helix)
    if spanned is not None and _THINNING[0] < gear.shift - spanned < _THINNING[1]:
        return spanned
    for cut in cuts[::-1]:
        if cut.generated is not None and cut.stock is not None:
            return min(cut.generated - cut.withdrawal, gear.shift)
    return None


def _name_tolerance_series(gear: GearInMesh, remarks: Remarks) -> None:
    series = gear.component.word(_SERIES)
    if series[-1:].isdigit():
        remarks.dropped.append(
            OfGear(
                gear.name,
                f"thickness allowance is given only as DIN 3967 {series[:10]}, "
                "so the root stress is a little low. Add that series' thickness_allowance.",
            )
        )


def _shaper_keys(gear: GearInMesh, root: _Cut | None, remarks: Remarks) -> dict[str, Any]:
    shaper = root.tool if root and root.tool.type == "cutter_wheel_tool" else None
    if not is_ring(gear.component):
        if shaper:
            shaper.account_for("number_of_teeth", "addendum_modification_coefficient")
            remarks.dropped.append(f"{shaper}: the {gear.name}'s fillet is cut by a rack instead.")
        return {}
    if not (shaper and (teeth := shaper.number("number_of_teeth"))):
        remarks.assumed.append("The ring is cut by the default shaper.")
        return {}
    keys: dict[str, float] = {"teeth": round(abs(teeth))}
    if shift := shaper.number("addendum_modification_coefficient"):
        keys["shift"] = shift
    return {"shaper": keys}
