"""The key of pitch deviations: a list, or the CSV file of a measuring machine."""

import math
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import CaseError
from ..numerics import Floats
from .columns import read_columns
from .lists import entries
from .schema import choice, from_table, key, quantity, text
from .units import LENGTH

_MOST_TEETH = 10_000
_EXAMPLE = '["5 um", 0, "-3 um"]'
_HEADER = "tooth, and cumulative_um (F_pi) or single_um (f_pi), with the unit in the name"

_TOOTH = re.compile(r"(tooth|teeth|zahn)?(no|nr|number|nummer|index)?|[ikn]")
_UNITS = {"um": 1.0, "mm": 1e3, "in": 25.4e3, "uin": 0.0254}  # in µm
# The words of a heading, by what they say. "unnamed" is a deviation of either kind
_KINDS = {
    "cumulative": {"cumulative", "accumulated", "cum", "total", "index"},
    "single": {"single", "adjacent", "fpt"},
    "unnamed": {"fp", "fpi", "pitch", "deviation", "deviations", "dev", "error", "errors"},
}
_FLANKS = {
    "left": {"left", "links", "l", "lf", "lh"},
    "right": {"right", "rechts", "r", "rf", "rh"},
}
_FILLERS = {"flank", "flanks", "individual", "measured", "value"}
_WORDS = _FILLERS.union(_UNITS, *_KINDS.values(), *_FLANKS.values())
_SPELLINGS = {"micron": "um", "microns": "um", "inch": "in"}
_SYMBOLS = {"Fp": "cumulative", "Fpi": "cumulative", "fp": "single", "fpi": "single"}
_SPACED_SYMBOL = re.compile(r"(?<![a-z])(f)[_ ]?(p)(?:_?([it]))?(?![a-z])", re.IGNORECASE)
_COLUMNS = {"tooth": ("tooth", 1.0)} | {
    f"{kind}_{flank}_{unit}": (f"{kind}_{flank}_um", size)
    for kind, flank, (unit, size) in product(_KINDS, (*_FLANKS, "any"), _UNITS.items())
}

_arc = quantity(LENGTH, -1e6, 1e6)


class Measured(tuple[float, ...]):
    """Deviations from a file, which should have one for every tooth."""


@dataclass(frozen=True, kw_only=True)
class _Reading:
    """How a file is to be read."""

    file: str = key(text)
    flank: str | None = key(choice(*_FLANKS), None)
    positive: str = key(choice("stands-out", "recessed"), "stands-out")
    order: str = key(choice("arrival", "reversed"), "arrival")


def names_file(value: str) -> bool:
    """Other text is a list as `--set` gives it, or a single deviation."""
    return not re.fullmatch(r"\s*(\[.*\]|[-+−]?[\d.,]+(e[-+]?\d+)?\s*[^\W\d]{0,3})\s*", value)


def pitch_deviations(value: Any) -> tuple[float, ...]:
    """The reader of the key: F_pi in mm, from tooth 0 on. A single value is that of tooth 0."""
    if isinstance(value, Measured):
        return value
    if isinstance(value, Path) or (isinstance(value, str) and names_file(value)):
        return _read_file(_Reading(file=str(value)))
    if isinstance(value, Mapping):
        try:
            reading = from_table(_Reading, value)
        except CaseError as error:
            raise ValueError(str(error)) from None
        return _read_file(reading)
    is_list = isinstance(value, list | tuple) or str(value).lstrip().startswith("[")
    arcs = []
    for tooth, given in enumerate(entries(value, _EXAMPLE, _MOST_TEETH) if is_list else [value]):
        try:
            arcs.append(_arc(given))
        except ValueError as error:
            raise ValueError(f"for tooth {tooth}, {error}") from None
    if not arcs:
        raise ValueError(f"give at least one value, such as {_EXAMPLE}")
    return tuple(arcs)


def _column_name(heading: str) -> str:
    """Its name among `_COLUMNS`, if it has one."""
    heading = unicodedata.normalize("NFKC", heading).replace("\u03bc", "u").replace("\u039c", "U")
    typed = re.findall(r"[^\W\d_]+", _SPACED_SYMBOL.sub(r"\1\2\3", heading))
    words = [_SPELLINGS.get(word.lower(), word.lower()) for word in typed]
    if words and _TOOTH.fullmatch("".join(words)):
        return "tooth"
    units = [index for index, word in enumerate(words) if word in _UNITS]
    if not units or not _WORDS.issuperset(words):
        return ""
    # Only capitals tell F_pi from f_pi. A unit with capitals shows that a program has changed them
    said = {*words, *(map(_SYMBOLS.get, typed) if typed[units[-1]].islower() else ())}
    kinds = [kind for kind, known in _KINDS.items() if known & said]
    flanks = [flank for flank, known in _FLANKS.items() if known & said] or ["any"]
    if not kinds or len(flanks) > 1 or kinds[:2] == ["cumulative", "single"]:
        return ""
    return f"{kinds[0]}_{flanks[0]}_{words[units[-1]]}"


def _read_file(reading: _Reading) -> Measured:
    path = Path(reading.file)
    rows = read_columns(
        path, _COLUMNS, lambda roles: bool(roles - {"tooth"}), _HEADER, rename=_column_name
    )
    if len(rows) > _MOST_TEETH:
        raise CaseError(f"{path} has {len(rows)} rows: give one for each tooth")
    ordered = _by_tooth(path, rows)
    kind, role = _chosen_column(reading, set(ordered[0]) - {"tooth"})
    arcs = _cumulative(path, kind, np.array([row[role] for row in ordered]))
    if reading.order == "reversed":
        arcs = np.roll(arcs[::-1], 1)
    if reading.positive == "recessed":
        arcs = -arcs
    return Measured((np.round(1e-3 * arcs, 12) + 0.0).tolist())


def _by_tooth(path: Path, rows: dict[int, dict[str, float]]) -> list[dict[str, float]]:
    """The lowest number, 0 or 1, is tooth 0."""
    if "tooth" not in next(iter(rows.values())):
        return list(rows.values())
    lines = sorted(rows, key=lambda line: rows[line]["tooth"])
    for wanted, line in enumerate(lines, 0 if rows[lines[0]]["tooth"] == 0 else 1):
        if (found := rows[line]["tooth"]) != wanted:
            raise CaseError(
                f"{path}, line {line}: this is tooth {found:g}, but tooth {wanted} is next; give "
                "every tooth once, counted from 0 or from 1"
            )
    return [rows[line] for line in lines]


def _chosen_column(reading: _Reading, roles: set[str]) -> tuple[str, str]:
    """Its kind and its role. F_pi is preferred, since a sum of rounded f_pi drifts."""
    flanks = sorted({role.split("_")[1] for role in roles})
    if reading.flank and reading.flank not in flanks:
        raise CaseError(
            f"{reading.file} has no column that names the {reading.flank} flanks: leave `flank` out"
        )
    if not reading.flank and len(flanks) > 1:
        raise CaseError(
            f"{reading.file} has columns for several flanks: name the loaded ones, as in "
            f'pitch = {{ file = "{Path(reading.file).name}", flank = "{flanks[-1]}" }}'
        )
    candidates = ((kind, f"{kind}_{reading.flank or flanks[0]}_um") for kind in _KINDS)
    return next((kind, role) for kind, role in candidates if role in roles)


def _cumulative(path: Path, kind: str, values: Floats) -> Floats:
    """In µm. Single deviations add up to 0, and cumulative ones mostly start or end at 0."""
    closes = abs(values.sum()) <= _rounding_of_sum(values)
    if kind == "single" and not closes:
        raise CaseError(
            f"{path}: its single deviations f_pi add up to {values.sum():.3g} µm, but round a gear "
            "they add up to 0; give every tooth, or if they are F_pi, name the column cumulative_um"
        )
    if kind == "unnamed" and closes and values[0] and values[-1]:
        raise CaseError(
            f"{path} may hold single or cumulative deviations: name the column single_um (f_pi) or "
            "cumulative_um (F_pi)"
        )
    if kind != "single":
        return values
    sums = np.cumsum(values - values.mean())
    return sums - sums[0]


def _rounding_of_sum(values: Floats) -> float:
    """How far from 0 their sum may be, for the digits that they have."""
    digits = next((n for n in range(3) if np.allclose(values, values.round(n))), 3)
    return max(10.0**-digits * math.sqrt(len(values)), 0.1 * float(np.abs(values).max()))
