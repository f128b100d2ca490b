"""How a key is declared, and how tables become dataclasses and back."""

import difflib
import json
import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, field, fields, is_dataclass
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from ..arguments import plain
from ..errors import CaseError
from .units import NUMBER, Dimension

Section = TypeVar("Section")
Reader = Callable[[Any], Any]


def key(read: Reader, default: Any = MISSING) -> Any:
    """A key whose reader returns the value or raises ValueError with the remedy."""
    return field(default=default, metadata={"read": read})


def table(section: type, default: Any = MISSING) -> Any:
    return field(default=default, metadata={"section": section})


def quantity(
    dimension: Dimension, low: float, high: float, *, above: bool = False
) -> Callable[[Any], float]:
    """Reader of a number from low to high; `above` leaves low itself out."""

    def read(value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, Real | str):
            raise ValueError("give a number")
        number: Any = dimension.read(value) if isinstance(value, str) else value
        if not (low <= number <= high) or (above and number == low):
            bounds = f"above {low:g} and at most" if above else f"from {low:g} to"
            raise ValueError(f"give a value {bounds} {high:g} {dimension.unit}".rstrip())
        return float(number)

    read.unit = dimension.unit  # type: ignore[attr-defined]
    return read


def count(low: int, high: int, word: str | None = None) -> Reader:
    """Reader of a whole number from low to high, or of one special word."""

    def read(value: Any) -> int | str:
        if word and isinstance(value, str) and value.strip().lower() == word:
            return word
        try:
            number = quantity(NUMBER, low, high)(value)
        except ValueError:
            number = math.nan
        if not number.is_integer():
            alternative = f', or "{word}"' if word else ""
            raise ValueError(f"give a whole number from {low} to {high}{alternative}")
        return int(number)

    read.unit = ""  # type: ignore[attr-defined]
    return read


def plain_word(value: Any) -> str:
    """In lower case, and with hyphens between its parts."""
    return re.sub(r"[\s_]+", "-", str(value).strip().lower()).removesuffix(".0")


def choice(*options: str) -> Reader:
    def read(value: Any) -> str:
        if (word := plain_word(value)) not in options:
            raise ValueError("choose " + " or ".join(f'"{option}"' for option in options))
        return word

    return read


def flag(value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "yes", "no"):
        raise ValueError("give true or false")
    return word in ("true", "yes")


def text(value: Any) -> str:
    if isinstance(value, Mapping | list):
        raise ValueError("give text in quotes")
    return str(value)


def refusal(
    name: str, value: Any, remedy: str, *, also: Iterable[str] = (), most: float | None = None
) -> CaseError:
    """The one form of message for a bad value: the key, the value and the remedy.

    `also` holds other keys that may be at fault, and `most` the largest value that would do.
    """
    shown = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else str(value)
    shown = shown if len(shown) < 80 else shown[:77] + "..."
    return CaseError(f"{name} = {shown}: {remedy}", (name, *also), most)


def missing(dotted: str, unit: str = "") -> CaseError:
    """For a key that the case must give."""
    section, _, name = dotted.rpartition(".")
    details = f" ({unit})" if unit else ""
    if section:
        details += f" under [{section}]"
    return CaseError(f"{dotted} is missing: add `{name} = ...`{details}", [dotted])


def check_micrometres(name: str, length: float, most: float) -> None:
    """Refuse a length in mm that is so large that it must have been meant in µm."""
    if abs(length) > most:
        remedy = f'bare numbers are mm, and at most {most:g}; write "{length:g} um"'
        raise refusal(name, length, remedy)


def read_value(name: str, value: Any, read: Reader) -> Any:
    value = plain(value)
    try:
        return read(value)
    except ValueError as error:
        raise refusal(name, value, str(error)) from None


def from_table(section: type[Section], values: Any, path: str = "") -> Section:
    """Build a section from a table with lower-case keys, refusing anything unknown or wrong."""
    if not isinstance(values, Mapping):
        raise refusal(path[:-1], values, f"this is a table; write its keys under [{path[:-1]}]")
    declared = {declaration.name: declaration for declaration in fields(section)}  # type: ignore[arg-type]
    for name, value in values.items():
        if name not in declared:
            raise refusal(path + name, value, "unknown key; " + _hint(name, section, path))
    arguments = {}
    for name, declaration in declared.items():
        if "section" in declaration.metadata:
            if name in values or declaration.default is MISSING:
                inner = values.get(name, {})
                arguments[name] = from_table(
                    declaration.metadata["section"], inner, f"{path}{name}."
                )
        elif name in values:
            arguments[name] = read_value(path + name, values[name], declaration.metadata["read"])
        elif declaration.default is MISSING:
            raise missing(path + name)
    return section(**arguments)


def to_table(section: Any) -> dict[str, Any]:
    """The section as nested dictionaries, without the keys that are at their defaults."""
    values = {}
    for declaration in fields(section):
        value = getattr(section, declaration.name)
        value = plain(value) if isinstance(value, np.ndarray) else value
        if is_dataclass(value) and "section" in declaration.metadata:
            # As tables, because two sections cannot be compared if one holds an array
            inner = to_table(value)
            if inner or not is_dataclass(declaration.default):
                values[declaration.name] = inner
        elif declaration.compare and value != declaration.default:
            if isinstance(value, tuple) and value and is_dataclass(value[0]):
                value = [to_table(row) for row in value]
            values[declaration.name] = to_table(value) if is_dataclass(value) else value
    return values


def all_keys(section: type, path: str) -> Iterable[str]:
    for declaration in fields(section):
        yield path + declaration.name
        if "section" in declaration.metadata:
            yield from all_keys(declaration.metadata["section"], f"{path}{declaration.name}.")


def reader_of(section: type, dotted: str) -> Reader:
    """The reader of a dotted key. An unknown key is refused, and so is a whole table."""
    path = ""
    for name in (step for step in dotted.split(".") if not step.isdecimal()):
        declared = {declaration.name: declaration.metadata for declaration in fields(section)}
        if name not in declared:
            raise CaseError(f"{dotted} is not a key; {_hint(name, section, path)}")
        section, path = declared[name].get("section"), f"{path}{name}."  # type: ignore[assignment]
        if section is None and path == re.sub(r"\.\d+(?=\.\D)", "", dotted) + ".":
            read: Reader = declared[name]["read"]
            return read
        # The keys of a list's entries follow its name, with or without the entry's number
        if (section := section or getattr(declared[name]["read"], "entry", None)) is None:  # type: ignore[assignment]
            raise CaseError(f"{dotted} is not a key; did you mean {path[:-1]}?")
    raise CaseError(f"{dotted} is a table: name one of its keys; {_hint('', section, path)}")


def _hint(name: str, section: type, path: str) -> str:
    names = [declaration.name for declaration in fields(section)]
    nested = [known for known in all_keys(section, path) if known.endswith("." + name)]
    near = nested or [path + known for known in difflib.get_close_matches(name, names, n=1)]
    return f"did you mean {near[0]}?" if near else "the keys here are " + ", ".join(names)
