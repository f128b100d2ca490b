"""Dotted keys, such as "pinion.shift", on the nested tables of a case."""

from collections.abc import Mapping
from typing import Any

from ..arguments import plain
from ..geometry.gears.gear import GEARS
from .model import ALTERNATIVES
from .schema import refusal

_MATERIAL_NAMES = {"material.name", "pinion.material.name", "wheel.material.name"}


def override(values: dict[str, Any], overrides: Mapping[str, Any]) -> None:
    """Set the keys in place. Each takes the place of any that says the same in another way."""
    given = {name.strip().lower(): value for name, value in overrides.items()}
    for first, second in ALTERNATIVES:
        if (first in given) != (second in given):
            remove(values, second if first in given else first)
    for gear in GEARS:
        body = given.get(f"{gear}.body")
        named = set(given)
        if isinstance(body, Mapping):
            named |= {f"{gear}.body.{key}" for key in body}
        if named & {f"{gear}.body.rim_thickness", f"{gear}.body.outline"}:
            remove(values, f"{gear}.rim_depth")
        if f"{gear}.tool.profile" in given:
            # The points say what these keys did
            for name in ("dedendum", "tool_tip_radius", "tool.addendum"):
                remove(values, f"{gear}.{name}")
    for dotted in _MATERIAL_NAMES & set(given):
        # Another material must not keep the modulus or the strengths of the file's
        holder_of(values, dotted)[0].clear()
    for dotted, value in given.items():
        holder, name = holder_of(values, dotted)
        holder[name] = lower_case(value) if isinstance(value, Mapping) else plain(value)


def lower_case(values: Mapping[str, Any], path: str = "") -> dict[str, Any]:
    """A copy of the tables with their keys in lower case."""
    lowered: dict[str, Any] = {}
    for given, value in values.items():
        name = str(given).strip().lower()
        if name in lowered:
            raise refusal(path + name, value, "the key is given twice; keep one")
        nested = isinstance(value, Mapping)
        lowered[name] = lower_case(value, f"{path}{name}.") if nested else plain(value)
    return lowered


def holder_of(values: dict[str, Any], dotted: str) -> tuple[dict[str, Any], str]:
    """The table that holds a dotted key, made if need be, and the key's last part."""
    *tables, name = dotted.split(".")
    for depth, step in enumerate(tables):
        values = values.setdefault(step, {})
        if not isinstance(values, dict):
            parent = ".".join(tables[: depth + 1])
            raise refusal(parent, values, f"this is not a table, so it cannot hold {dotted}")
    return values, name


def value_at(values: Any, dotted: str) -> Any:
    """None if the key is absent."""
    for step in dotted.split("."):
        values = values.get(step) if isinstance(values, Mapping) else None
    return values


def remove(values: dict[str, Any], dotted: str) -> None:
    if value_at(values, dotted) is not None:
        holder, name = holder_of(values, dotted)
        del holder[name]
