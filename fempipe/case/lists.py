"""Readers of the keys whose values are lists."""

import tomllib
from collections.abc import Mapping
from typing import Any

from ..errors import CaseError
from .schema import Reader, from_table, to_table

MOST_ENTRIES = 200


def entries(value: Any, example: str, most: int = MOST_ENTRIES) -> list[Any]:
    """A list, which `--set` gives as its text."""
    if isinstance(value, str):
        try:
            value = tomllib.loads(f"value = {value}")["value"]
        except (ValueError, RecursionError):
            raise ValueError(f"give a list, such as {example}") from None
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, list | tuple):
        raise ValueError(f"give a list, such as {example}")
    if len(value) > most:
        raise ValueError(f"give at most {most} entries")
    return list(value)


def tables(kind: type, example: str, first: int = 1) -> Reader:
    """Reader of a list of small tables. `example` shows one, and messages count from `first`."""

    def read(value: Any) -> tuple[Any, ...]:
        sections: list[Any] = []
        for number, entry in enumerate(entries(value, example), first):
            entry = to_table(entry) if isinstance(entry, kind) else entry
            if not isinstance(entry, Mapping):
                raise ValueError(f"entry {number} is not a table; write {example}")
            try:
                sections.append(from_table(kind, {str(k).strip().lower(): entry[k] for k in entry}))
            except CaseError as error:
                raise ValueError(f"in entry {number}, {error}") from None
        return tuple(sections)

    read.entry = kind  # type: ignore[attr-defined]
    return read
