"""The worm that grinds a face gear, for a toolmaker."""

from ....errors import Notice
from ....geometry.envelope import NoEnvelopeError
from ....geometry.tools.worm import Worm, describe, smaller_serving_radius
from ...gears.shaped_gear import ShapedGear
from ...model import WormKeys
from ...schema import refusal
from ..base import ToolTable


def worm_table(keys: WormKeys, wheel: ShapedGear) -> ToolTable:
    assert keys.radius is not None
    try:
        worm = Worm(wheel.shaper, keys.radius, keys.threads)
        setting, rows = describe(worm)
        return ToolTable(rows, setting, () if worm.serves() else (_singular_thread(worm),))
    except NoEnvelopeError:
        raise refusal("wheel.worm.radius", keys.radius, "no thread is found; lessen it") from None


def _singular_thread(worm: Worm) -> Notice:
    remedy = "No smaller worm avoids that: these teeth are too long or too oblique for a worm"
    if radius := smaller_serving_radius(worm):
        remedy = f"What works: wheel.worm.radius = {radius:g}"
    message = f"The worm's thread has singular points where it must grind. {remedy}."
    return Notice("worm_singular", message)
