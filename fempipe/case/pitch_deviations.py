"""The key of pitch deviations."""

from typing import Any

from .lists import entries
from .schema import quantity
from .units import LENGTH


def pitch_deviations(value: Any) -> tuple[float, ...]:
    return tuple(map(quantity(LENGTH, -1e6, 1e6), entries(value, '["5 um", 0, "-3 um"]', 10_000)))
