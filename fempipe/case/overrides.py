"""Dotted keys, such as "pinion.shift", on the nested tables of a case."""

import re
from collections.abc import Mapping
from typing import Any

from ..arguments import plain
from ..errors import CaseError
from ..geometry.gears.gear import GEARS
from .model import ALTERNATIVES
from .schema import refusal

_MATERIAL_NAMES = {"material.name", "pinion.material.name", "wheel.material.name"}


def plain_key(given: str) -> str:
    """In lower case, and with "damage.0" for "damage[0]"."""
    return re.sub(r"\[\s*(\d+)\s*\]", r".\1", given.strip().lower())


def override(values: dict[str, Any], overrides: Mapping[str, Any]) -> None:
    """Set the keys in place. Each takes the place of any that says the same in another way."""
    given = {plain_key(name): value for name, value in overrides.items()}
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
        if f"{gear}.errors.pitch.file" in given:
            remove(values, f"{gear}.errors.seed")
            if not isinstance(value_at(values, f"{gear}.errors.pitch"), Mapping):
                remove(values, f"{gear}.errors.pitch")
    for dotted in _MATERIAL_NAMES & set(given):
        # Another material must not keep the modulus or the strengths of the file's
        holder_of(values, dotted)[0].clear()
    for dotted, value in given.items():
        listed, _, last = dotted.rpartition(".")
        if listed and last.isdecimal():
            remedy = f"give the whole list as {listed}, or name a key of this entry"
            raise refusal(dotted, value, remedy)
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
    steps, path = dotted.split("."), ""
    while len(steps) > 1:
        step = steps.pop(0)
        path += f".{step}" if path else step
        number = int(steps.pop(0)) if len(steps) > 1 and _is_number(steps[0]) else None
        inner = values.setdefault(step, {})
        if number is not None or _holds_tables(inner):
            inner = _entry(values, step, number, path)
        if not isinstance(inner, dict):
            raise refusal(path, inner, f"this is not a table, so it cannot hold {dotted}")
        values = inner
    return values, steps[0]


def _is_number(step: str) -> bool:
    return step.isdecimal() and len(step) < 9


def _holds_tables(value: Any) -> bool:
    return isinstance(value, list | tuple) and all(isinstance(each, Mapping) for each in value)


def _entry(holder: dict[str, Any], name: str, number: int | None, path: str) -> Any:
    """One of a list of tables, counted from 0. The number after the last adds an entry."""
    listed = holder[name]
    if isinstance(listed, Mapping):
        listed = [listed] if listed else []
    if not _holds_tables(listed):
        return listed
    if number is None and len(listed) > 1:
        raise CaseError(
            f"{path} has {len(listed)} entries: put the number of one before its key, from "
            f"{path}.0 to {path}.{len(listed) - 1}",
            [path],
        )
    if (number := number or 0) > len(listed):
        raise CaseError(
            f"{path}.{number} does not exist: entries count from 0, and {path} has {len(listed)}",
            [path],
        )
    # Copies, because the list may belong to the caller or to another case
    holder[name] = copies = [lower_case(entry, f"{path}.") for entry in listed]
    if number == len(copies):
        copies.append({})
    return copies[number]


def value_at(values: Any, dotted: str) -> Any:
    """None if the key is absent."""
    for step in dotted.split("."):
        values = values.get(step) if isinstance(values, Mapping) else None
    return values


def remove(values: dict[str, Any], dotted: str) -> None:
    if value_at(values, dotted) is not None:
        holder, name = holder_of(values, dotted)
        del holder[name]
