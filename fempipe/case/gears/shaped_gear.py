"""What ring gears and face gears share: the shaper that cuts them."""

import math
from dataclasses import dataclass, replace

from ...errors import CaseError, Notice
from ...geometry.envelope import NoEnvelopeError
from ...geometry.flanks.tooth import Blank, Tooth
from ...geometry.involute.gear import InvoluteGear
from ...geometry.involute.operating import Operating
from ...geometry.tools.cutting import NoFlankError, cut_tooth
from ...geometry.tools.face_limits import FaceLimits
from ...geometry.tools.mould import Mould
from ...geometry.tools.rack import Rack
from ...geometry.tools.shaper import Shaper
from ..material_keys import Material
from ..model import ShaperKeys, Wheel
from ..schema import refusal
from . import defaults
from .bodies import body_of
from .gear import BuiltGear
from .inspection import inspect_tips
from .modifications import modify
from .shafts import shaft_of
from .tip_edges import break_tips, tip_break_key

FLANK_TOO_SHORT = (
    "involute interference: the shaper's flank ends before it has cut the gear's tips; "
    "give it more teeth, or shorten wheel.addendum"
)


class ShaperError(CaseError):
    """A refusal that another shaper might avoid."""

    @classmethod
    def of(cls, error: CaseError) -> "ShaperError":
        return cls(str(error), error.keys, error.most)


def shaper_refusal(key: str, value: object, remedy: str, *also: str) -> ShaperError:
    return ShaperError.of(refusal(key, value, remedy, also=also))


@dataclass(frozen=True, kw_only=True)
class ShapedGear(BuiltGear):
    """Its `rack` is the one that cut the shaper."""

    shaper: Shaper  # of a moulded or wire-cut ring, a Mould
    limits: FaceLimits | None


def is_moulded(keys: Wheel) -> bool:
    """Or wire-cut, which leaves the same tooth."""
    return keys.process not in (None, "shaped")


def shaper_gear(ring: InvoluteGear, teeth: int, shift: float) -> InvoluteGear:
    """The shaper, whose tooth is the gear's space."""
    thickness = math.pi * ring.module - ring.thickness
    return replace(
        ring,
        teeth=teeth,
        helix=-ring.helix,
        thickness=thickness,
        thinning=-ring.thinning,
        shift=shift,
        allowance=0.0,
    )


def fitted_shaper(
    keys: Wheel, cutting: Operating, blank: Blank, outer_radius: float, vertex: float
) -> tuple[Shaper, Wheel]:
    """The tool with a tip radius that fits its teeth, and the keys with its defaults."""
    cutter, module, moulded = cutting.gears[0], blank.module, is_moulded(keys)
    # What the parabola takes from the gear, it adds to the shaper
    rack = Rack(cutter, cutter.helix, 0.0, 0.0, -keys.profile_crowning.coefficient, -vertex)
    radius = defaults.TOOL_TIP_RADIUS if keys.tool_tip_radius is None else keys.tool_tip_radius
    shaper = (Mould if moulded else Shaper)(rack, outer_radius, radius * module, cutting, blank)
    if shaper.land_width < -1e-9 * module:
        if replace(shaper, tip_radius=0.0).land_width <= 0:
            remedy = (
                "the tooth spaces come to a point before this depth; lessen it"
                if moulded
                else f"the teeth of a shaper with {cutter.teeth} are pointed at this depth; "
                "lessen it, or change wheel.shaper"
            )
            raise shaper_refusal("wheel.dedendum", keys.dedendum, remedy, "wheel.shaper")
        try:
            radius = defaults.fitted_tip_radius("wheel", keys, shaper.largest_tip_radius() / module)
        except CaseError as error:
            raise ShaperError.of(error) from None
        shaper = replace(shaper, tip_radius=radius * module)
    if radius < defaults.SMALLEST_FILLET:
        remedy = "this leaves a sharp root; round the tool's tip, or lessen the dedendum"
        raise shaper_refusal("wheel.tool_tip_radius", radius, remedy)
    filled = ShaperKeys(teeth=cutter.teeth, shift=cutter.shift if blank.is_ring else None)
    return shaper, replace(keys, tool_tip_radius=radius, shaper=keys.shaper if moulded else filled)


def _cut(keys: Wheel, shaper: Shaper) -> Tooth:
    try:
        return cut_tooth(shaper.blank, shaper, shaper)
    except (NoEnvelopeError, NoFlankError):
        if is_moulded(keys):
            remedy = "the involute ends at the base circle, too near to these tips; lessen it"
            raise refusal("wheel.addendum", keys.addendum, remedy) from None
        raise shaper_refusal(
            "wheel.shaper.teeth", keys.shaper.teeth, FLANK_TOO_SHORT, "wheel.addendum"
        ) from None


def cut_with_shaper(
    keys: Wheel,
    nominal: InvoluteGear,
    shaper: Shaper,
    root: float,
    common: Material,
    limits: FaceLimits | None,
) -> ShapedGear:
    tooth = plain = break_tips("wheel", keys, nominal, _cut(keys, shaper))
    notices: list[Notice] = []
    if limits is None:
        tooth, keys, notices = modify("wheel", keys, nominal, plain)
    keys = replace(keys, material=defaults.material_of("wheel", keys, common))
    notices = [*notices, *inspect_tips("wheel", keys, tooth, nominal)]
    return ShapedGear(
        name="wheel",
        keys=keys,
        nominal=nominal,
        rack=shaper.rack,
        root=root,
        tooth=tooth,
        plain_tooth=plain,
        shape_key=(shaper, tip_break_key(keys)),
        notices=tuple(notices),
        shaper=shaper,
        limits=limits,
        material=keys.material.elastic,
        body=body_of("wheel", keys.body, root, shaper.blank),
        shaft=shaft_of(keys.shaft),
    )
