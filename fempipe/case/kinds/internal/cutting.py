"""Cut a ring gear with a shaper, or form it in a mould."""

import math
from dataclasses import replace
from functools import lru_cache

from ....geometry.flanks.tooth import Blank
from ....geometry.involute import internal, operating
from ....geometry.involute.gear import SIDES, InvoluteGear
from ....geometry.involute.operating import NoMeshError, Operating
from ....geometry.tools.shaper import Shaper
from ...gears import defaults
from ...gears.bodies import with_body
from ...gears.defaults import rim_depth_of
from ...gears.shaped_gear import (
    FLANK_TOO_SHORT,
    ShapedGear,
    cut_with_shaper,
    fitted_shaper,
    is_moulded,
    shaper_gear,
    shaper_refusal,
)
from ...material_keys import Material
from ...model import Wheel
from ...schema import refusal, to_table


@lru_cache(4)
def cut_ring(keys: Wheel, nominal: InvoluteGear, vertex: float, common: Material) -> ShapedGear:
    """`nominal` has a negative number of teeth, and so negative radii, as profile coordinates."""
    module, count = nominal.module, keys.teeth
    pitch_line = nominal.radius + keys.shift * module
    addendum = defaults.addendum_of(keys, pitch_line, module)
    tip = pitch_line + addendum * module
    root = pitch_line + (nominal.allowance - keys.dedendum) * module
    base = min(nominal.base_radius(side) for side in SIDES)
    if not root + 0.2 * module < tip < base - 0.03 * module:
        key = "addendum" if keys.tip_diameter is None else "tip_diameter"
        raise refusal(
            f"wheel.{key}",
            keys.tip_diameter or addendum,
            f"involute interference: the ring's tip diameter, {-2 * tip:.6g} mm, must be between "
            f"its base and root diameters, {-2 * base:.6g} and {-2 * root:.6g} mm; lessen "
            "wheel.addendum",
        )
    keys = with_body("wheel", keys, root, module)
    keys = replace(keys, addendum=addendum, tip_diameter=None, rim_depth=rim_depth_of(keys))
    twist = math.tan(nominal.helix) / -nominal.radius
    half_width = defaults.half_width_of("wheel", keys, module)
    rim = root - rim_depth_of(keys) * module
    blank = Blank(count, module, half_width, tip, rim, twist, cone=math.pi)
    if is_moulded(keys):
        if given := to_table(keys.shaper):
            raise refusal("wheel.shaper", given, f"a {keys.process} ring has no shaper; remove it")
        space = Operating((shaper_gear(nominal, count, -nominal.shift), nominal), 1.0)
        tool, keys = fitted_shaper(keys, space, blank, -root, vertex)
    else:
        tool, keys = _shaper(keys, nominal, blank, root, vertex)
    return cut_with_shaper(keys, nominal, tool, root, common, None)


def usual_shaper_teeth(ring: int) -> int:
    return max(min(max(ring // 2, 25), ring - 17), 8)


def _shaper(
    keys: Wheel, nominal: InvoluteGear, blank: Blank, root: float, vertex: float
) -> tuple[Shaper, Wheel]:
    """It cuts at the centre distance of a tight mesh, and its tips reach the ring's root."""
    teeth = keys.shaper.teeth or usual_shaper_teeth(keys.teeth)
    if teeth >= keys.teeth - 2:
        remedy = f"give well under the ring's {keys.teeth}"
        raise shaper_refusal("wheel.shaper.teeth", teeth, remedy)
    cutter = shaper_gear(nominal, teeth, keys.shaper.shift or 0.0)
    try:
        cutting = operating.canonical((cutter, nominal))
    except NoMeshError:
        remedy = "the shaper cannot cut it; lessen it"
        raise shaper_refusal("wheel.shift", keys.shift, remedy) from None
    outer_radius = cutting.centre_distance - root
    tips = outer_radius, -blank.tip
    if outer_radius < max(cutter.base_radius(side) for side in SIDES) + 0.5 * blank.module:
        remedy = (
            "its flanks end before they reach the ring's root; give it more teeth or less shift"
        )
        raise shaper_refusal("wheel.shaper.teeth", teeth, remedy)
    if min(internal.tip_margin(cutting, tips), internal.radial_margin(cutting, tips)) < 0:
        remedy = "trimming interference: it would cut the ring's tips; give the shaper fewer teeth"
        raise shaper_refusal("wheel.shaper.teeth", teeth, remedy, "wheel.addendum")
    # The ring's tips must lie beyond the point where the line of action leaves the shaper's base
    for side in SIDES:
        working = math.acos(cutter.base_radius(side) / cutting.radius(0))
        if nominal.roll_length(blank.tip, side) > cutting.centre_distance * math.sin(working):
            raise shaper_refusal("wheel.shaper.teeth", teeth, FLANK_TOO_SHORT, "wheel.addendum")
    return fitted_shaper(keys, cutting, blank, outer_radius, vertex)
