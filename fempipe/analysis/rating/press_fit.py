"""The stress that a press fit leaves at a gear's root circle, in MPa."""

from ...case.building import BuiltGear
from ...case.material_keys import STEEL
from ...case.schema import check_micrometres, refusal
from ...formulas.press_fit import pressed_hub

_TIGHTEST_FIT = 0.01  # of the diameter


def hoop_stress(gear: BuiltGear) -> float:
    """Of a hub as large as the root circle, pressed on a steel shaft.

    A web passes less of it to the rim, so for a webbed gear it errs on the safe side.
    """
    fit, path = gear.keys.press_fit, f"{gear.name}.press_fit"
    if not fit.interference:
        return 0.0
    diameter = fit.diameter or 2 * abs(gear.body.seat)
    if diameter >= 2 * gear.root:
        raise refusal(f"{path}.diameter", diameter, f"give under the root's {2 * gear.root:.6g} mm")
    if fit.shaft_bore >= diameter:
        raise refusal(f"{path}.shaft_bore", fit.shaft_bore, f"give under the fit's {diameter:g} mm")
    check_micrometres(f"{path}.interference", fit.interference, _TIGHTEST_FIT * diameter)
    radii = fit.shaft_bore / 2, diameter / 2, gear.root
    hub = pressed_hub(fit.interference, radii, gear.material, STEEL.elastic)
    return hub.stresses(gear.root)[1]
