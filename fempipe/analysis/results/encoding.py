"""Dataclasses to JSON and CSV, and back from JSON."""

import csv
import io
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from ...case import Case, load_case
from ...errors import AnalysisError
from ...geometry.gears.gear import GEARS
from ..per_gear import PerGear

# A spreadsheet takes a cell that starts with one of these for a formula
_FORMULA = ("=", "+", "-", "@")

_hints = cache(get_type_hints)


def to_plain(value: Any) -> dict[str, Any]:
    """Nested dictionaries, without the fields that are None unless the class `keeps_none`."""
    keeps_none = getattr(value, "keeps_none", False)
    members = ((field.name, getattr(value, field.name)) for field in fields(value))
    return {name: _plain(member) for name, member in members if keeps_none or member is not None}


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return to_plain(value)
    if isinstance(value, dict):
        return {name: _plain(member) for name, member in value.items()}
    return type(value)(map(_plain, value)) if type(value) in (list, tuple) else value


def to_json(value: Any, indent: int | None = None) -> str:
    """A dataclass as JSON. A number that is not finite is an AnalysisError."""
    try:
        return json.dumps(to_plain(value), indent=indent, allow_nan=False)
    except ValueError:
        raise AnalysisError("the analysis gave a number that is not finite") from None


def from_plain(kind: Any, value: Any) -> Any:
    """Parsed JSON as the annotated type. Raises TypeError if it has another shape."""
    options = get_args(kind)
    if get_origin(kind) in (Union, UnionType):
        for option in options:
            try:
                return from_plain(option, value)
            except TypeError:
                continue
    elif get_origin(kind) is tuple and isinstance(value, list):
        kinds = options[:1] * len(value) if options[-1] is ... else options
        if len(kinds) == len(value):
            return tuple(map(from_plain, kinds, value))
    elif get_origin(kind) is dict and isinstance(value, dict):
        return {name: from_plain(options[1], member) for name, member in value.items()}
    elif get_origin(kind) is PerGear and isinstance(value, dict):
        return PerGear(*(from_plain(options[0], value.get(gear)) for gear in GEARS))
    elif is_dataclass(kind) and isinstance(value, dict):
        return load_case(value) if kind is Case else _instance(kind, value)
    elif kind is float:
        if type(value) in (int, float) and abs(value) < 1e300:
            return value
    elif type(value) is kind:
        return value
    raise TypeError(f"{str(value)[:40]} is not what belongs there")


def _instance(kind: Any, values: Mapping[str, Any]) -> Any:
    return kind(
        **{
            name: from_plain(hint, values.get(name))
            for name, hint in _hints(kind).items()
            if name in values or NoneType in get_args(hint)
        }
    )


def to_csv(rows: Sequence[Any]) -> str:
    """Dataclasses, under their field names."""
    names = [field.name for field in fields(rows[0])]
    return cells_to_csv([names, *([getattr(row, name) for name in names] for row in rows)])


def cells_to_csv(rows: Iterable[Iterable[Any]]) -> str:
    """Flags are 0 or 1, None is empty, and text stays text."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        value = printable(value)
        return "'" + value if value.lstrip().startswith(_FORMULA) else value
    return int(value) if isinstance(value, bool) else value


def tidy(value: Any) -> Any:
    """A number, or nested tables of them, without the round-off of a change of units."""
    if isinstance(value, Mapping):
        return {key: tidy(member) for key, member in value.items()}
    if isinstance(value, list | tuple):
        return [tidy(member) for member in value]
    return float(f"{value:.12g}") if isinstance(value, float) else value


def printable(text: str) -> str:
    """On one line, with spaces for control characters."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
