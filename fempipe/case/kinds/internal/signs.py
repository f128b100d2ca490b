"""A ring that is given by a negative number of teeth."""

from numbers import Real
from typing import Any

from ...overrides import override, value_at
from ...schema import refusal


def read_signs_of_a_ring(values: dict[str, Any]) -> None:
    """ISO 21771 gives a ring's teeth, its diameters and the centre distance a minus sign."""
    teeth = value_at(values, "pinion.teeth")
    if _unsigned(teeth):
        raise refusal("pinion.teeth", teeth, "give a count from 3; only the wheel can be a ring")
    teeth = value_at(values, "wheel.teeth")
    if not _unsigned(teeth):
        return
    kind = str(value_at(values, "pair.type") or "internal").strip().lower()
    if kind not in ("parallel", "internal"):
        remedy = f'give a positive count; a negative one means a ring, but pair.type is "{kind}"'
        raise refusal("wheel.teeth", teeth, remedy)
    signed = ("wheel.teeth", "wheel.tip_diameter", "wheel.over_pins", "pair.centre_distance")
    sizes = {dotted: size for dotted in signed if (size := _unsigned(value_at(values, dotted)))}
    override(values, sizes | {"pair.type": "internal"})


def _unsigned(value: Any) -> Any:
    """A negative number or quantity without its sign, and None for anything else."""
    if isinstance(value, str):
        return value.strip()[1:] if value.strip().startswith(("-", "−")) else None
    return -value if isinstance(value, Real) and value < 0 else None
