"""The reader of a hardness on any scale. A case keeps Brinell's."""

import re
from typing import Any

from ..formulas.hardness import brinell_of, brinell_of_rockwell
from .schema import quantity
from .units import NUMBER

_WITH_SCALE = re.compile(
    r"(?P<before>hrc|hv|hbw?)?\s*(?P<number>[\d.,]+)\s*(?P<after>hrc|hv[\d.]*|hbw?)?", re.IGNORECASE
)
_REMEDY = 'give Brinell from 10 to 1000, or a value with its scale: "60 HRC", "700 HV"'


def read_hardness(value: Any) -> float:
    """Brinell, from a bare number or from text such as "60 HRC". Raises ValueError."""
    match = _WITH_SCALE.fullmatch(value.strip()) if isinstance(value, str) else None
    scale = (match["after"] or match["before"] or "").lower() if match else ""
    number = match["number"] if match else value
    if scale == "hrc":
        return brinell_of_rockwell(quantity(NUMBER, 20, 68)(number))
    if scale.startswith("hv"):
        return brinell_of(quantity(NUMBER, 11, 1300)(number))
    try:
        return quantity(NUMBER, 10, 1000)(number)
    except ValueError:
        raise ValueError(_REMEDY) from None


read_hardness.unit = ""  # type: ignore[attr-defined]
