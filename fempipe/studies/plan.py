"""The designs of a sweep: a grid of values, times seeded samples from tolerances and grades."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ..analysis.results.designs import TypedUnit
from ..analysis.results.encoding import tidy
from ..arguments import argument, listed
from ..case import Case
from ..case.overrides import plain_key
from ..case.schema import choice, count, read_value, reader_of, refusal
from ..errors import CaseError
from ..geometry.gears.gear import GEARS

MOST_DESIGNS = 10_000
_DEVIATIONS = 3.0  # of a normal distribution, in a tolerance
_WITH_UNIT = re.compile(r"[\s±+−-]*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*?)\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Plan:
    """Each point of the grid is solved once for each row of `offsets`."""

    grid: dict[str, list[Any]]
    sampled: tuple[str, ...]
    offsets: list[list[float]]  # for each sample, from the case's value of each sampled key
    seed: int | None
    units: dict[str, TypedUnit]

    def points(self) -> list[dict[str, Any]]:
        """Every combination of the grid's values; the last key changes fastest."""
        return [
            dict(zip(self.grid, values, strict=True)) for values in product(*self.grid.values())
        ]


def make_plan(
    vary: Mapping[str, Iterable[Any]],
    tolerances: Mapping[str, Any],
    samples: int | str | None,
    seed: int | str,
    distribution: str,
    case: Case | None = None,
) -> Plan:
    """Check the arguments of `sweep`, and draw its samples. Without any there is one."""
    given = {plain_key(key): listed(values, MOST_DESIGNS) for key, values in vary.items()}
    amounts = {tolerance_key(key): value for key, value in tolerances.items()}
    grid = {key: _values(key, values) for key, values in given.items()}
    widths = {key: read_tolerance(key, value) for key, value in amounts.items()}
    is_sampled = bool(widths) or samples is not None
    seeds = _sampled_seeds(case, bool(widths)) if case and is_sampled else []
    seeds = [key for key in seeds if not {key, key.replace("seed", "pitch")} & grid.keys()]
    sampled = (*widths, *seeds)
    if not grid and not is_sampled:
        raise CaseError(f"nothing is varied: give {argument('vary')} or {argument('tolerances')}")
    if samples is not None and not sampled:
        remedy = (
            f"give {argument('tolerances')} to draw the samples from, or an accuracy_grade to a "
            "gear whose errors are neither given nor varied"
        )
        raise refusal(argument("samples"), samples, remedy)
    if both := widths.keys() & grid.keys():
        key = min(both)
        raise refusal(
            f"{argument('tolerances')} {key}", widths[key], "this key is varied too; keep one"
        )
    wanted = 20 if samples is None else samples
    number = read_value(argument("samples"), wanted, count(1, MOST_DESIGNS)) if sampled else 1
    if (total := number * math.prod(map(len, grid.values()))) > MOST_DESIGNS:
        raise CaseError(f"the sweep has {total} designs: give at most {MOST_DESIGNS}")
    seed = read_value(argument("seed"), seed, count(0, 2**32))
    shares = np.random.Generator(np.random.PCG64(int(seed))).uniform(-1, 1, (number, len(widths)))
    if read_value(argument("distribution"), distribution, choice("uniform", "normal")) == "normal":
        from scipy.special import erf, erfinv

        cut = _DEVIATIONS / math.sqrt(2)
        shares = erfinv(shares * erf(cut)) / cut
    offsets = (shares * list(widths.values())).tolist()
    for sample, row in enumerate(offsets):
        row += [(MOST_DESIGNS * int(seed) + sample) % 2**31] * len(seeds)
    typed = given | {key: [value] for key, value in amounts.items()}
    units = {key: unit for key, values in typed.items() if (unit := _typed_unit(key, values))}
    return Plan(grid, sampled, offsets, int(seed) if sampled else None, units)


def _sampled_seeds(case: Case, has_tolerances: bool) -> list[str]:
    """Those of the gears that have a seed. With nothing else to sample, a grade is enough."""
    gears = {f"{name}.errors.seed": getattr(case, name) for name in GEARS}
    seeded = [key for key, gear in gears.items() if gear.errors.seed is not None]
    if seeded or has_tolerances:
        return seeded
    return [
        key
        for key, gear in gears.items()
        if gear.accuracy_grade is not None and gear.errors.pitch is None
    ]


def value_of(case: Case, dotted: str) -> Any:
    """A list of one table needs no number."""
    value: Any = case
    for step in dotted.split("."):
        if step.isdecimal():
            value = value[int(step)]
        else:
            value = getattr(value[0] if isinstance(value, tuple) else value, step)
    return value


def _typed_unit(key: str, given: list[Any]) -> TypedUnit | None:
    """That of the first value with a unit, such as "35 um"."""
    read = reader_of(Case, key)
    texts = (part for value in given if isinstance(value, str) for part in value.split(":"))
    for text in texts:
        if (match := _WITH_UNIT.fullmatch(text)) and match[2] and float(match[1]):
            with suppress(ValueError):
                if isinstance(value := read(f"{match[1]} {match[2]}"), float):
                    return TypedUnit(match[2], tidy(value / float(match[1])))
    return None


def _values(key: str, given: list[Any]) -> list[Any]:
    """Text "FIRST:LAST:COUNT" among the values of a numeric key stands for evenly spaced ones.

    Of a seed, "FIRST:LAST" stands for every whole number between them.
    """
    read = reader_of(Case, key)
    values: list[Any] = []
    for value in given:
        if isinstance(value, str) and value.count(":") == 2 and hasattr(read, "unit"):
            first, last, steps = value.split(":")
            ends = (read_value(f"{argument('vary')} {key}", end, read) for end in (first, last))
            number = read_value(
                f"{argument('vary')} {key}, its count", steps, count(2, MOST_DESIGNS)
            )
            values += [tidy(number) for number in np.linspace(next(ends), next(ends), number)]
        elif isinstance(value, str) and value.count(":") == 1 and key.endswith(".errors.seed"):
            low, high = (read_value(f"{argument('vary')} {key}", e, read) for e in value.split(":"))
            values += range(low, high + 1)[: MOST_DESIGNS + 1]
        else:
            values.append(value)
    if not values:
        raise CaseError(f"{argument('vary')} {key} has no values: give at least one")
    return values


def tolerance_key(given: str) -> str:
    """A bare name is a key of the misalignment."""
    key = given.strip().lower()
    return key if "." in key else f"misalignment.{key}"


def read_tolerance(key: str, value: Any) -> float:
    """The amount either way, in the key's bare unit."""
    read = reader_of(Case, key)
    if not key.startswith("misalignment."):
        raise refusal(
            f"{argument('tolerances')} {key}",
            value,
            "tolerances are for the keys of [misalignment]",
        )
    given = value.strip().removeprefix("±") if isinstance(value, str) else value
    if (width := read_value(f"{argument('tolerances')} {key}", given, read)) <= 0:
        raise refusal(
            f"{argument('tolerances')} {key}", value, "give the amount either way, above 0"
        )
    return float(width)
