"""The warnings of `optimise`. Their advice is written as the flags that follow it."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from math import ceil, floor, log10

from ...analysis.rating.checks import check_of
from ...analysis.rating.checks.pitting import Pitting
from ...analysis.results.optimum import FreeKey, OptimiseResult
from ...analysis.results.verdict import COMPUTED, Verdict
from ...analysis.results.verdict_words import shown
from ...arguments import argument
from ...case.building import build
from ...errors import CaseError, Notice
from ...report.tables.optimise_text import figure_phrase, key_phrase, shown_unit
from .problem import Problem
from .search import Found
from .usual import usual_keys

_ROOT_STRESS_RISE = 0.1  # of the given case's: a larger rise that nobody asked about is pointed out
_ROOM = 0.02  # of a figure, that an advised limit leaves for another search to end a little apart
_WIDENINGS = 4  # tries at a wider bound that still gives gears, each half as far


def search_notices(problem: Problem, found: Found, result: OptimiseResult) -> Iterator[Notice]:
    best, before = asdict(result.best.figures), asdict(result.before.figures)
    if missed := [name for name, limit in problem.limits.items() if best[name] > limit]:
        parts = (
            f"{figure_phrase(name, best[name])} against {problem.limits[name]:g}" for name in missed
        )
        eased = " ".join(_limit_flag(name, (1 + _ROOM) * best[name], ceil) for name in missed)
        yield Notice(
            "limits_not_met",
            f"No design was found that meets the limits. The nearest has {' and '.join(parts)}. "
            f"Widen the bounds, free more keys, or accept this design with {eased}.",
        )
    if found.best.values is None:
        yield Notice("no_improvement", "No design was found that is better than the case as given.")
    elif worse := [name for name in problem.aims if best[name] > before[name]]:
        yield _worse_than_given(problem, result, worse)
    rise = best["root_stress"] / before["root_stress"] - 1
    if rise > _ROOT_STRESS_RISE and "root_stress" not in (*problem.aims, *problem.limits):
        allowed = (1 + _ROOT_STRESS_RISE) * before["root_stress"]
        yield Notice(
            "root_stress_raised",
            f"The best design has {figure_phrase('root_stress', best['root_stress'])}, which is "
            f"{100 * rise:.0f} % more than the case as given. To prevent this, add "
            f"{_limit_flag('root_stress', allowed, floor)}.",
        )
    if found.best.values:
        yield from _at_bound(problem, found.best.values)
    if not found.reason and found.best.values and (doubt := found.best.distrust(problem)):
        yield Notice(
            "rough_search",
            f"At the best design {doubt}. The reported figures are the full solver's, but a better "
            "design may have been missed.",
        )


def no_longer_passes(result: OptimiseResult, verdict: Verdict) -> Notice:
    """For a best design with this failing verdict, where the case as given passes."""
    if verdict.basis == COMPUTED:
        name = "flank_pressure" if verdict.mode == Pitting.mode else "root_stress"
        allowed = (1 - _ROOM) * verdict.margin * getattr(result.best.figures, name)
        limit = _limit_flag(name, max(allowed, getattr(result.before.figures, name)), ceil)
    else:
        # The formulas see the computed contact only through this factor
        limit = _limit_flag("face_load_factor", result.before.figures.face_load_factor, ceil)
    mode = check_of(verdict.mode).name
    return Notice(
        "no_longer_passes",
        f"The case as given passes, but the best design fails: its {verdict.gear}'s "
        f"{mode} factor is {shown(verdict.factor or 0.0, verdict.required)}, "
        f"and {verdict.required:g} is required. Search again with {limit}.",
    )


def _limit_flag(name: str, value: float, rounding: Callable[[float], int]) -> str:
    """The flag, with four digits."""
    unit = 10.0 ** (floor(log10(value)) - 3) if value > 0 else 1.0
    return f"{argument('limits')} {name}={rounding(value / unit) * unit:.4g}"


def _worse_than_given(problem: Problem, result: OptimiseResult, worse: list[str]) -> Notice:
    best, before = asdict(result.best.figures), asdict(result.before.figures)
    parts = (f"{figure_phrase(name, best[name])} against {before[name]:.4g}" for name in worse)
    message = f"The best design has {' and '.join(parts)} in the case as given"
    if not result.before.meets_limits:
        return Notice("worse_than_given", f"{message}, which breaks the limits.")
    if not problem.holds_given:
        return Notice("worse_than_given", f"{message}, which is outside the bounds.")
    limits = " ".join(_limit_flag(name, before[name], ceil) for name in worse)
    message += f", for a much larger gain in another aim. To prevent this, add {limits}."
    return Notice("worse_than_given", message)


def _at_bound(problem: Problem, values: tuple[float, ...]) -> Iterator[Notice]:
    chosen = dict(zip((free.key for free in problem.free), values, strict=True))
    bounded = [
        free
        for free in problem.free
        if chosen[free.key] and chosen[free.key] in (free.low, free.high)
        # The length of a relief of 0 means nothing
        if chosen.get(free.key.removesuffix("_length")) != 0
    ]
    if not bounded:
        return
    places = ", ".join(key_phrase(free.key, chosen[free.key]) for free in bounded)
    message = f"The best design lies at a bound: {places}."
    wider = [_widened(problem, free, chosen) if free in bounded else free for free in problem.free]
    if wider == list(problem.free):
        yield Notice("at_bound", f"{message} That is as far as such a value can usefully go.")
    else:
        # Any free key replaces the usual ones, so all are named. best.toml has the reliefs' shapes
        flags = " ".join(f"{argument('free')} {_bounds_text(free)}" for free in wider)
        advice = f"Wider bounds may do better: optimise best.toml in the same way, with {flags}."
        yield Notice("at_bound", f"{message} {advice}")


def _widened(problem: Problem, free: FreeKey, chosen: dict[str, float]) -> FreeKey:
    """Twice as wide, and at least to the usual bound, as far as the gears can be made."""
    usual, _ = usual_keys(build(problem.case), problem.torques, problem.deflection, {})
    low, high = next(
        ((usual_key.low, usual_key.high) for usual_key in usual if usual_key.key == free.key),
        (free.low, free.high),
    )
    bound, width = chosen[free.key], free.high - free.low
    if bound == free.high:
        furthest = max(bound + width, high)
    elif free.key.endswith("_length") and any(usual_key.key == free.key for usual_key in usual):
        # A shorter relief than the usual ones is no more than a broken edge
        furthest = min(bound, low)
    elif bound > 0 and low >= 0:
        furthest = max(min(bound - width, low), 0)
    else:
        furthest = min(bound - width, low)
    for halvings in range(_WIDENINGS):
        value = bound + round((furthest - bound) / 2**halvings / free.step) * free.step
        try:
            build(problem.design_case(tuple((chosen | {free.key: value}).values())))
        except CaseError:
            continue
        return replace(free, low=min(free.low, value), high=max(free.high, value))
    return free


def _bounds_text(free: FreeKey) -> str:
    unit, size = shown_unit(free.key)
    suffix = "um" if unit == "µm" else ""
    return f"{free.key}={free.low * size:z.6g}:{free.high * size:z.6g}{suffix}"
