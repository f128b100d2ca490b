"""`optimise`: the best flanks for a duty and its tolerances."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..case import CaseSource, load_case
from ..errors import Notice, Progress, Warn, silent
from ..pipeline.output import Output
from ..results.optimum import FIGURES, OptimiseResult, Search
from ..storage.folder import check_folder
from ..study.workers import read_workers, start_workers
from .problem import Problem

if TYPE_CHECKING:
    from .search import Found

# Of the best design, these say nothing about its flanks or about how far its figures can be trusted
_RATING_WARNINGS = ("low_safety", "resonance")
_ROOT_STRESS_RISE = 0.1  # of the given case's: a larger rise that nobody asked about is pointed out


def optimise(
    case: CaseSource,
    free: Mapping[str, str | Iterable[float | str]] | None = None,
    *,
    minimise: Iterable[str] | str | None = None,
    limits: Mapping[str, float | str] | None = None,
    tolerances: Mapping[str, float | str] | None = None,
    seed: int | str = 0,
    out: str | os.PathLike[str] | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    plots: bool = True,
    figures: str | None = None,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> OptimiseResult:
    """Find the values of the free keys that give the lowest figures, and the front among them.

    `free` maps dotted keys to their bounds, as a pair or as "LOW:HIGH"; the default is the usual
    modifications. `minimise` names figures, and `limits` gives figures their highest values. The
    figures are transmission_error (the first harmonic, µm), flank_pressure and root_stress (MPa),
    tip_load (N/mm), face_load_factor and loss (H_V). The default is the first two, with the tips
    unloaded. Each is the worst over the duty and over the `tolerances`, which give keys of the
    misalignment an amount either way.

    With `out`, finished steps are kept there, and the same call resumes. `scheduler` is the address
    of a Dask cluster. If no design meets the limits, `best` is the nearest, with a warning.
    """
    from . import writing
    from .reading import read_problem
    from .search import search
    from .steps import Runner

    base, most = load_case(case), read_workers(workers)
    problem = read_problem(base, free or {}, minimise or (), limits or {}, tolerances or {}, seed)
    if output := Output.checked(out, writing.FILES, plots, figures):
        output.check_writable()
        check_folder(output.folder, [writing.BEST])
    pool = start_workers(scheduler, most, base, on_warning)
    with closing(pool):
        run = Runner(pool, output.folder / "steps" if output else None, on_progress)
        found = search(problem, run)
        pictures = writing.gather(problem, found, run) if output and plots else None
    result = _result(problem, found, run.resumed)
    if output:
        result = writing.write(output, result, pictures)
    for notice in result.warnings:
        on_warning(notice)
    return result


def _result(problem: Problem, found: "Found", resumed: int) -> OptimiseResult:
    model = "full" if found.reason else "fast"
    result = OptimiseResult(
        warnings=(),
        case=problem.case,
        best_case=problem.design_case(found.best.values),
        free=problem.free,
        minimise=problem.aims,
        limits=problem.limits,
        tolerances=problem.tolerances,
        seed=problem.seed,
        search=Search(model, found.reason, found.designs, found.full_cycles, resumed),
        before=found.before.document(problem),
        best=found.best.document(problem),
        front=tuple(own.document(problem) for own in found.front),
    )
    own = [n for n in found.best.warnings if n.code not in _RATING_WARNINGS]
    drawn = (Notice(n.code, f"With the best design: {n.message}") for n in own)
    return replace(result, warnings=(*_notices(problem, found, result), *drawn))


def _notices(problem: Problem, found: "Found", result: OptimiseResult) -> Iterator[Notice]:
    from ..report.optimise_text import figure_phrase, key_phrase

    best, before = (
        dict(zip(FIGURES, own.worst, strict=True)) for own in (found.best, found.before)
    )
    if missed := [name for name, limit in problem.limits.items() if best[name] > limit]:
        parts = (f"{figure_phrase(n, best[n])} against {problem.limits[n]:g}" for n in missed)
        yield Notice(
            "limits_not_met",
            f"No design was found that meets the limits. The nearest has {' and '.join(parts)}. "
            "Widen the bounds, free more keys or ease the limits.",
        )
    if found.best.values is None:
        yield Notice("no_improvement", "No design was found that is better than the case as given.")
    elif worse := [name for name in problem.aims if best[name] > before[name]]:
        parts = (f"{figure_phrase(n, best[n])} against {before[n]:.4g}" for n in worse)
        cause = "breaks the limits" if not result.before.meets_limits else "is outside the bounds"
        yield Notice(
            "worse_than_given",
            f"The best design has {' and '.join(parts)} in the case as given, which {cause}.",
        )
    rise = best["root_stress"] / before["root_stress"] - 1
    if rise > _ROOT_STRESS_RISE and "root_stress" not in (*problem.aims, *problem.limits):
        yield Notice(
            "root_stress_raised",
            f"The best design has {figure_phrase('root_stress', best['root_stress'])}, which is "
            f"{100 * rise:.0f} % more than the case as given. To prevent this, give root_stress a "
            "limit.",
        )
    values: Mapping[str, Any] = result.best.values
    at_bounds = [
        key_phrase(own.key, values[own.key])
        for own in problem.free
        if found.best.values and values[own.key] and values[own.key] in (own.low, own.high)
        # The length of a relief of 0 means nothing
        if values.get(own.key.removesuffix("_length")) != 0
    ]
    if at_bounds:
        message = (
            f"The best design lies at a bound: {', '.join(at_bounds)}. Wider ones may do better."
        )
        yield Notice("at_bound", message)
    if not found.reason and found.best.values and (doubt := found.best.distrust(problem)):
        yield Notice(
            "rough_search",
            f"At the best design {doubt}. The reported figures are the full solver's, but a better "
            "design may have been missed.",
        )
