"""Keys and loads in plain words, and a sweep's values in the units that were typed."""

from typing import Any

from ...analysis.results.designs import Design, SweepResult
from ...case.load_keys import Load
from ...case.model import unit_of

# Tables whose names add nothing to a label
_SILENT = ("pair", "load", "analysis", "rating", "modifications")
_SYMBOLS = {"um": "µm", "deg": "°"}


def key_name(key: str) -> str:
    """Such as "Pinion tip relief" for pinion.modifications.tip_relief."""
    parts = [part for part in key.split(".") if part not in _SILENT]
    if parts[0] == "misalignment":
        parts = [*parts[1:], "misalignment" if parts[1] == "mesh" else "error"]
    return " ".join(parts).replace("_modifications", "").replace("_", " ").capitalize()


def is_seed(key: str) -> bool:
    """Its values only name random draws of pitch errors."""
    return key.endswith(".errors.seed")


def key_unit(result: SweepResult, key: str) -> str:
    """The unit that was typed, or else the key's bare one."""
    unit = result.units[key].name if key in result.units else unit_of(key)
    return _SYMBOLS.get(unit.lower(), unit)


def key_label(result: SweepResult, key: str) -> str:
    unit = key_unit(result, key)
    return f"{key_name(key)} ({unit})" if unit else key_name(key)


def typed_value(result: SweepResult, design: Design, key: str) -> Any:
    """A design's value of a key, in the unit of `key_unit`."""
    value = design.values[key]
    if key in result.units and isinstance(value, int | float):
        return value / result.units[key].size
    return value


def shown_value(result: SweepResult, design: Design, key: str) -> str:
    """Samples are random, so three digits of them are enough."""
    value = typed_value(result, design, key)
    if isinstance(value, float):
        return f"{value:z.3g}" if key in result.sampled else f"{value:z.6g}"
    return str(value)[:24]


def load_name(load: Load, place: str = "") -> str:
    """The load that a result's figures and charts are of."""
    point = load.largest()
    flanks = ", coast flanks" if point.flank == "coast" else ""
    return f"{point.torque:g} N·m{place}{flanks}"
