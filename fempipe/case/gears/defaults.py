"""The defaults of one gear's keys, and the refusals that need no cutting."""

import math
from dataclasses import replace

from ...errors import CaseError
from ...geometry.flanks.tooth import Blank
from ...geometry.involute.gear import SIDES, InvoluteGear
from ...geometry.tools.rack import Rack
from ..body_keys import RIM_DEPTH
from ..material_keys import Material
from ..model import Gear
from ..schema import missing, refusal
from .bodies import with_body

# In normal modules
_ADDENDUM = 1.0
TOOL_TIP_RADIUS = 0.25
TOOL_RADIUS = 15.0
THINNEST_RIM = 0.1
SMALLEST_FILLET = 0.01

# A default rim leaves a bore of at least this share of the root diameter
_SMALLEST_BORE = 0.3


def material_of(name: str, keys: Gear, common: Material) -> Material:
    material = keys.material.filled(common)
    for key in ("yield_strength", "endurance_limit"):
        if (value := getattr(material, key) or 0) > (material.tensile_strength or math.inf):
            remedy = f"give at most the tensile_strength, {material.tensile_strength:g} MPa"
            raise refusal(f"{name}.material.{key}", value, remedy)
    return material


def addendum_of(keys: Gear, pitch_line: float, module: float) -> float:
    if keys.tip_diameter is None:
        return _ADDENDUM if keys.addendum is None else keys.addendum
    return (math.copysign(keys.tip_diameter / 2, pitch_line) - pitch_line) / module


def half_width_of(name: str, keys: Gear, module: float) -> float:
    if keys.face_width is None:
        raise missing(f"{name}.face_width")
    if not 0.2 <= keys.face_width / module <= 200:
        remedy = f"give 0.2 to 200 modules of {module:g} mm, or check the module's unit"
        raise refusal(f"{name}.face_width", keys.face_width, remedy)
    return keys.face_width / 2


def fitted_tip_radius(name: str, keys: Gear, largest: float) -> float:
    """For one that is too large. A full-round tip may be given to three decimals."""
    if keys.tool_tip_radius is not None and keys.tool_tip_radius > largest + 1e-3:
        remedy = f"it does not fit the tool's tooth; give at most {largest:.3f}"
        if keys.tool.grinding_stock and keys.dedendum > Gear.dedendum:
            remedy += (
                f", or if the dedendum is the hob's own addendum, give it as {name}.tool.addendum"
            )
        raise refusal(
            f"{name}.tool_tip_radius", keys.tool_tip_radius, remedy, most=round(largest, 3)
        )
    return math.floor(largest * 1e4) / 1e4


def rim_depth_of(keys: Gear) -> float:
    depth = keys.rim_depth or RIM_DEPTH
    if depth < THINNEST_RIM:
        raise refusal("wheel.rim_depth", depth, f"give at least {THINNEST_RIM} modules")
    return depth


def lowest_tip(nominal: InvoluteGear, root: float) -> float:
    """The radius of a tip that just leaves an external tooth a flank."""
    return max(root, *(nominal.base_radius(side) for side in SIDES)) + 0.2 * nominal.module


def external_blank(
    name: str, keys: Gear, nominal: InvoluteGear, twist: float
) -> tuple[Blank, Gear]:
    module = nominal.module
    pitch_line = nominal.radius + keys.shift * module
    root = pitch_line + (nominal.allowance - keys.dedendum) * module
    if root < 0.25 * module:
        raise refusal(f"{name}.dedendum", keys.dedendum, "the root reaches the axis; lessen it")
    addendum = addendum_of(keys, pitch_line, module)
    tip = pitch_line + addendum * module
    lowest = lowest_tip(nominal, root)
    if not lowest < tip <= pitch_line + 5 * module:
        given = "addendum" if keys.tip_diameter is None else "tip_diameter"
        raise refusal(
            f"{name}.{given}",
            keys.tip_diameter or addendum,
            f"the tip diameter must be above {2 * lowest:.6g} mm to leave a flank, and is usually "
            f"{2 * (pitch_line + module):.6g} mm",
        )
    keys = with_body(name, keys, root, module)
    if keys.bore_diameter is not None:
        depth = (root - keys.bore_diameter / 2) / module
    else:
        depth = keys.rim_depth or min(RIM_DEPTH, (1 - _SMALLEST_BORE) * root / module)
    if not THINNEST_RIM <= depth <= 0.95 * root / module:
        given = "rim_depth" if keys.bore_diameter is None else "bore_diameter"
        raise refusal(
            f"{name}.{given}",
            getattr(keys, given),
            f"the rim must be {THINNEST_RIM} to {0.95 * root / module:.4g} modules deep, a bore "
            f"of {0.1 * root:.6g} to {2 * (root - THINNEST_RIM * module):.6g} mm",
        )
    blank = Blank(
        nominal.teeth, module, half_width_of(name, keys, module), tip, root - depth * module, twist
    )
    filled = replace(
        keys, addendum=addendum, rim_depth=depth, tip_diameter=None, bore_diameter=None
    )
    return blank, filled


def _pointed_rack(name: str, keys: Gear, rack: Rack) -> CaseError:
    if replace(rack, tip_radius=0.0, crowning=0.0).land_width > 0:
        remedy = "the rack's tooth comes to a point; bring it nearer to 0, or check the vertex"
        return refusal(f"{name}.profile_crowning.coefficient", rack.crowning, remedy)
    remedy = (
        "the rack's tooth comes to a point before so many modules; lessen it or the pressure angle"
    )
    return refusal(f"{name}.dedendum", keys.dedendum, remedy)


def fitted_rack(
    name: str, keys: Gear, nominal: InvoluteGear, vertex: float, lead_error: float
) -> tuple[Rack, Gear]:
    module, crowning = nominal.module, keys.profile_crowning.coefficient
    radius = TOOL_TIP_RADIUS if keys.tool_tip_radius is None else keys.tool_tip_radius
    helix = nominal.helix + lead_error
    rack = Rack(nominal, helix, keys.dedendum * module, radius * module, crowning, vertex)
    if keys.tool.profile is None:
        rack = replace(rack, undercut=keys.tool.protuberance - keys.tool.grinding_stock)
    # A rack given as points has shown that it fits, and its tip need not be an arc
    if keys.tool.profile is None and not rack.land_width >= -1e-9 * module:
        if not replace(rack, tip_radius=0.0).land_width > 0:
            raise _pointed_rack(name, keys, rack)
        radius = fitted_tip_radius(name, keys, rack.largest_tip_radius() / module)
        rack = replace(rack, tip_radius=radius * module)
    # The trochoid's least radius of curvature: the tool's, plus what rolling adds
    depth = keys.dedendum - nominal.shift - radius
    if radius + depth**2 / (nominal.radius / module + abs(depth)) < SMALLEST_FILLET:
        remedy = "this leaves a sharp root, whose stress has no finite value; round the tool"
        raise refusal(f"{name}.tool_tip_radius", radius, remedy)
    return rack, replace(keys, tool_tip_radius=radius)
