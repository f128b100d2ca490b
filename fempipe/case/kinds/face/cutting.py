"""Cut a face gear (González Pérez 2003, chapter 6)."""

import math
from dataclasses import replace
from functools import lru_cache

from ....geometry.envelope import NoEnvelopeError
from ....geometry.flanks.tooth import Blank
from ....geometry.involute.gear import InvoluteGear
from ....geometry.involute.operating import Operating
from ....geometry.tools.cutting import SMALLEST_TOOL
from ....geometry.tools.face_limits import face_limits, radius_within_flank
from ....geometry.tools.shaper import Shaper
from ...gears import defaults
from ...gears.defaults import rim_depth_of
from ...gears.shaped_gear import (
    ShapedGear,
    cut_with_shaper,
    fitted_shaper,
    shaper_gear,
    shaper_refusal,
)
from ...material_keys import Material
from ...model import Wheel
from ...schema import refusal

# Default radii of a face gear leave these shares of its possible length free, inside and outside
_FACE_MARGINS = (0.04, 0.22)


@lru_cache(4)
def cut_face_gear(
    keys: Wheel,
    nominal: InvoluteGear,
    vertex: float,
    common: Material,
    shaft_angle: float,
    lowest_roll: float,
    pinion_width: float,
) -> ShapedGear:
    """`nominal` is the ring that fits the shaper exactly.

    Profile coordinates count from the pitch line.
    `lowest_roll` is the shaper's roll length that stands for the start of the pinion's flank.
    """
    module = nominal.module
    cutter = shaper_gear(nominal, -nominal.teeth, -nominal.shift)
    addendum = defaults.addendum_of(keys, 0.0, module)
    tip, root = (keys.shift + addendum) * module, (keys.shift - keys.dedendum) * module
    reference = keys.teeth * module / (2 * math.cos(nominal.helix))
    rim = root - rim_depth_of(keys) * module

    def shaper_for(wheel_keys: Wheel, inner: float, outer: float) -> tuple[Shaper, Wheel]:
        half_width, mean = (outer - inner) / (2 * math.sin(shaft_angle)), (inner + outer) / 2
        twist = math.tan(nominal.helix) / reference
        blank = Blank(keys.teeth, module, half_width, tip, rim, twist, shaft_angle, mean)
        return fitted_shaper(
            wheel_keys, Operating((cutter, nominal), 1.0), blank, cutter.radius - root, vertex
        )

    probe, keys = shaper_for(keys, reference, reference)
    try:
        limits = face_limits(probe)
    except NoEnvelopeError:
        remedy = (
            "no face gear is found for it; give more teeth, or change the shaper's or the angle"
        )
        raise shaper_refusal("wheel.teeth", keys.teeth, remedy) from None
    least, most = limits.undercut_radius, limits.pointing_radius
    clear = least + _FACE_MARGINS[0] * (most - least)
    inner = keys.inner_radius or max(clear, radius_within_flank(probe, lowest_roll))
    outer = keys.outer_radius or most - _FACE_MARGINS[1] * (most - least)
    # The pinion is centred on the teeth, and must reach the contact at the reference radius
    reach = pinion_width * math.sin(shaft_angle)
    if not keys.outer_radius:
        outer = min(outer, max(inner + reach, reference + (reference - inner)))
    remedy = f"the teeth are undercut inside {least:.2f} mm and pointed outside {most:.2f} mm"
    if not least <= inner < most:
        raise shaper_refusal("wheel.inner_radius", inner, f"{remedy}; give a radius between them")
    if not inner + 0.2 * module <= outer <= most:
        raise shaper_refusal(
            "wheel.outer_radius", outer, f"{remedy}; give one from {inner:g} up to that"
        )
    keys = replace(
        keys,
        inner_radius=inner,
        outer_radius=outer,
        addendum=addendum,
        rim_depth=rim_depth_of(keys),
    )
    worm = keys.worm.radius or defaults.TOOL_RADIUS * module
    if worm < (SMALLEST_TOOL + keys.worm.threads) * module:
        raise refusal("wheel.worm.radius", worm, "this leaves no room for the threads; raise it")
    shaper, keys = shaper_for(replace(keys, worm=replace(keys.worm, radius=worm)), inner, outer)
    if shaper.blank.radius(rim, -shaper.blank.half_width) < module:
        raise refusal("wheel.rim_depth", keys.rim_depth, "the rim reaches the axis; lessen it")
    return cut_with_shaper(keys, nominal, shaper, root, common, limits)
