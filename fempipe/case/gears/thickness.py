"""Tooth thickness as a drawing gives it: an allowance, a span or a dimension over pins.

Each sets the generating shift x_E of ISO 21771. The tool is fed in until the tooth has that
thickness, so the root moves too, while the tip keeps the nominal shift.
"""

import math
from collections.abc import Callable

import numpy as np

from ...errors import CaseError
from ...geometry.involute.gear import InvoluteGear
from ...numerics import bracketed_root
from ..model import Gear
from ..schema import check_micrometres, refusal
from .gear import BuiltGear

_LARGEST = 1.0  # allowance, in normal modules


def with_thickness(name: str, keys: Gear, nominal: InvoluteGear) -> InvoluteGear:
    """A span or a dimension over pins is the finished tooth's, whatever pair.backlash is."""
    largest = _LARGEST * nominal.module
    if amount := keys.thickness_allowance:
        check_micrometres(f"{name}.thickness_allowance", amount, largest)
        return nominal.thickened(amount)
    for key in ("span", "over_pins", "pin_diameter"):
        if getattr(keys, key) and nominal.drive_angle != nominal.coast_angle:
            remedy = "it needs symmetric teeth; give thickness_allowance instead"
            raise refusal(f"{name}.{key}", getattr(keys, key), remedy)
    if keys.span:
        count = keys.span_teeth or count_of_span(keys.span, nominal)
        return _thickened_to_measure(
            f"{name}.span", keys.span, nominal, lambda gear: gear.span(count)
        )
    if keys.over_pins:
        if not (pin := keys.pin_diameter):
            raise CaseError(f"{name}.over_pins needs the size of the pins: add {name}.pin_diameter")
        return _thickened_to_measure(
            f"{name}.over_pins", keys.over_pins, nominal, lambda g: g.over_pins(pin)
        )
    return nominal


def count_of_span(span: float, nominal: InvoluteGear) -> int:
    """Each tooth more adds one base pitch."""
    return max(1 + round((span - nominal.span(1)) / (nominal.span(2) - nominal.span(1))), 1)


def _thickened_to_measure(
    key: str, value: float, nominal: InvoluteGear, measure: Callable[[InvoluteGear], float]
) -> InvoluteGear:
    largest = _LARGEST * nominal.module
    amount = bracketed_root(
        lambda allowance: np.array(measure(nominal.thickened(float(allowance))) - value),
        -largest,
        largest,
        1e-12,
    )
    thickened = nominal.thickened(float(amount))
    if abs(measure(thickened) - value) > 1e-6:
        remedy = (
            f"the gear's shift gives {measure(nominal):.4f} mm; check the value, the shift, and "
            "the teeth spanned or the pins' diameter"
        )
        raise refusal(key, value, remedy)
    return thickened


def least_backlash(centre_distance: float, module: float) -> float:
    """In mm, as ISO/TR 10064-2 recommends it: j_bn,min = 2/3·(0.06 + 0.0005·a + 0.03·m_n)."""
    return 2 / 3 * (0.06 + 0.0005 * centre_distance + 0.03 * module)


def span_teeth(gear: BuiltGear) -> int | None:
    """By default the count whose anvils rest on the flanks nearest to the rack's pitch line."""
    nominal, flank, keys = gear.nominal, gear.tooth.drive_flank, gear.keys
    measurable = nominal.teeth > 0 and nominal.drive_angle == nominal.coast_angle
    form = float(flank.form(0.0))
    fitting = [
        count
        for count in range(1, nominal.teeth // 2 + 2 if measurable else 0)
        if form < nominal.span_radius(count) < flank.edge
        and nominal.span(count) * abs(math.sin(nominal.base_helix)) < 2 * flank.blank.half_width
    ]
    # A drawing's span fixes the thickness even where the face is too narrow to measure it
    if keys.span:
        return keys.span_teeth or count_of_span(keys.span, nominal.unthinned())
    if wanted := keys.span_teeth:
        if wanted not in fitting:
            remedy = f"give {fitting[0]} to {fitting[-1]}" if fitting else "leave it out"
            raise refusal(
                f"{gear.name}.span_teeth", wanted, f"the anvils miss the flanks; {remedy}"
            )
        return wanted
    pitch_line = gear.rack.pitch_line_radius
    return min(fitting, key=lambda n: abs(nominal.span_radius(n) - pitch_line), default=None)


def over_pins(gear: BuiltGear) -> float | None:
    """None without a pin diameter. Refuses pins that do not rest on the flanks."""
    nominal, flank = gear.nominal, gear.tooth.drive_flank
    if not (pin := gear.keys.pin_diameter):
        return None
    low, high = (nominal.roll_length(radius) for radius in (float(flank.form(0.0)), flank.edge))
    if not low < nominal.pin_roll_length(pin) < high:
        remedy = f"the pins miss the flanks; about {1.7 * nominal.module:.3g} mm is usual"
        raise refusal(f"{gear.name}.pin_diameter", pin, remedy)
    return nominal.over_pins(pin)
