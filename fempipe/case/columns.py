"""Columns of numbers from a CSV file, as spreadsheets and measuring machines save them."""

import csv
import math
import re
from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from ..errors import CaseError
from .decoding import read_text
from .units import spelling

Columns = dict[str, tuple[int, float, str]]  # by role: the place, the factor and the unit

_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # but not a spreadsheet's #N/A or #DIV/0!
_NUMBER = re.compile(r"[-+−]?[\d.,]+(e[-+]?\d+)?", re.IGNORECASE)
_MOST_TITLE_ROWS = 50
_OTHER_UNITS = {"mm", "um", "nm", "cm", "m", "in", "inch", "uin", "mil", "deg"}


def read_columns(
    path: Path,
    names: Mapping[str, tuple[str, float]],
    complete: Callable[[set[str]], bool],
    wanted: str,
    unnamed: Sequence[str] = (),
    rename: Callable[[str], str] = str,
) -> dict[int, dict[str, float]]:
    """The rows by their line numbers, each with its values by role.

    `names` maps each allowed heading, such as "radius_mm", to a role and the factor to that role's
    unit. The header is the first row whose roles are `complete`; `wanted` describes it to the user.
    A row of units may follow it. A file that starts with numbers has the `unnamed` columns.
    Headings that have many spellings are looked up as `rename` gives them.
    """
    lines = read_text(path).split("\n")
    known = {_word(name): (*meaning, _unit(name, meaning[0])) for name, meaning in names.items()}
    for start, line in enumerate(lines[:_MOST_TITLE_ROWS]):
        for delimiter in ",;\t|":
            header = _cells(line, delimiter)
            below = _cells("".join(lines[start + 1 : start + 2]), delimiter)
            units = [] if any(re.search(r"[\d#]", cell) for cell in below) else below
            meanings = [
                known.get(_word(rename(name)))
                or known.get(_word(rename(f"{name} {unit}" if name else "")))
                for name, unit in zip_longest(header, units, fillvalue="")
            ]
            columns = {
                meaning[0]: (index, *meaning[1:])
                for index, meaning in enumerate(meanings)
                if meaning
            }
            if len(columns) == sum(map(bool, meanings)) and complete(set(columns)):
                _check_units(path, header, units, columns)
                first = start + 2 if units else start + 1
                return _rows(path, lines, first, delimiter, columns, len(header))
    delimiters = ";\t|," if unnamed else ""
    for delimiter in delimiters:
        cells = _cells(next(filter(str.strip, lines), ""), delimiter)
        if len(cells) == len(unnamed) and all(map(_NUMBER.fullmatch, cells)):
            columns = {role: (index, 1.0, "") for index, role in enumerate(unnamed)}
            return _rows(path, lines, 0, delimiter, columns, len(unnamed))
    raise CaseError(f"{path} has no header row: name the columns {wanted}")


def _word(cell: str) -> str:
    """`Diameter (mm)`, `z [mm]` and `Deviation, µm` are columns' names too."""
    return re.sub(r"[^a-z]", "", spelling(cell))


def _unit(name: str, role: str) -> str:
    """Of a column's numbers: that of its heading, or else that of its role."""
    return (name if name.split("_")[-1] in _OTHER_UNITS else role).split("_")[-1]


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:4000]], delimiter=delimiter), [])]


def _check_units(path: Path, header: list[str], units: list[str], columns: Columns) -> None:
    for index, _, unit in columns.values():
        if index < len(units) and _word(units[index]) in _OTHER_UNITS - {unit}:
            raise CaseError(
                f"{path}: the column {header[index]} has the unit {units[index]} under it; give "
                f"its numbers in {unit}"
            )


def _rows(
    path: Path, lines: list[str], first: int, delimiter: str, columns: Columns, width: int
) -> dict[int, dict[str, float]]:
    rows = {}
    for number, line in enumerate(lines[first:], first + 1):
        cells = _cells(line, delimiter)
        if not any(cells) or _COMMENT.match(cells[0]):
            continue
        try:
            rows[number] = {
                role: factor * float(cells[index].replace(",", ".").replace("−", "-"))
                for role, (index, factor, _) in columns.items()
            }
            if any(cells[width:]) or not math.isfinite(sum(rows[number].values())):
                raise ValueError
        except (ValueError, IndexError):
            raise CaseError(
                f"{path}, line {number}: `{line[:80]}`: give a finite number in each column"
            ) from None
    if not rows:
        raise CaseError(f"{path} has no numbers: give them in the rows under its header")
    return rows
