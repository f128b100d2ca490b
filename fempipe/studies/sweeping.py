"""`sweep`: many variants of one case, in parallel, with what is finished kept."""

import os
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..analysis.results.designs import Design, Figures, SweepResult, sweep_csv
from ..analysis.results.encoding import tidy
from ..case import Case, CaseSource, load_case
from ..case.building import build
from ..commands.output import Contents, Output
from ..commands.solving import solve_pair
from ..errors import AnalysisError, CaseError, Notice, Progress, TooLargeError, Warn, silent
from .pareto import mark_pareto
from .plan import Plan, make_plan, value_of
from .sharing import shared_gears
from .store import Outcome, Store, code_fingerprint, design_name
from .workers import read_workers, run_jobs, start_workers, worker_cache

_FILES = Contents.of_report("sweep.csv", ("trends", "pareto"))
_LOST = Outcome("failed", "its worker was lost twice, perhaps for want of memory", lasting=False)


@dataclass(frozen=True)
class _Variant:
    values: dict[str, Any]
    sample: int | None
    case: Case | None
    name: str = ""  # in the store
    reason: str = ""  # why there is no case


def sweep(
    case: CaseSource,
    vary: Mapping[str, Iterable[Any]] | None = None,
    *,
    tolerances: Mapping[str, float | str] | None = None,
    samples: int | str | None = None,
    seed: int | str = 0,
    distribution: str = "uniform",
    out: str | os.PathLike[str] | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    plots: bool = True,
    figures: str | None = None,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> SweepResult:
    """Solve every combination of the values that `vary` gives for dotted keys.

    `tolerances` give keys of the misalignment an amount either way; each combination is then
    solved for the same `samples`, which also draw new pitch errors within the accuracy grades.
    With `out`, finished designs are kept there and not solved again.
    `scheduler` is the address of a Dask cluster. A design that cannot be solved has its reason.

    >>> quick = {"analysis.resolution": "coarse", "analysis.positions": 1}
    >>> case = fempipe.load_case("fzg-c", quick)
    >>> result = fempipe.sweep(case, {"load.torque": [100, 400]}, workers=1)
    >>> light, heavy = (design.figures.flank_pressure_mpa for design in result.designs)
    >>> round(heavy / light, 1)
    2.0
    """
    base = load_case(case)
    plan = make_plan(vary or {}, tolerances or {}, samples, seed, distribution, base)
    most = read_workers(workers)
    output = Output.checked(out, _FILES, plots, figures)
    if output:
        output.check_writable()
    variants = [variant for point in plan.points() for variant in _variants(base, point, plan)]
    if not any(variant.case for variant in variants):
        raise CaseError(variants[0].reason)
    store = Store(output.folder / "designs", Outcome) if output else None
    cases = {variant.name: variant.case for variant in variants if variant.case}
    rows = {name: _row(kept) for name in cases if store and (kept := store.find(name))}
    groups: dict[Hashable, dict[str, Any]] = defaultdict(dict)
    for name, design_case in cases.items():
        if name not in rows:
            groups[shared_gears(design_case)][name] = design_case, code_fingerprint()
    computed = len(cases) - len(rows)
    cluster_notices: list[Notice] = []

    def heard(notice: Notice) -> None:
        cluster_notices.append(notice)
        on_warning(notice)

    if computed:
        on_progress("Solving the designs", len(rows), len(cases))
        pool = start_workers(scheduler, most, next(iter(cases.values())), heard)
        with closing(run_jobs(_solve, list(groups.values()), pool)) as answers:
            for name, answer in answers:
                outcome = answer or _LOST
                if store and outcome.lasting:
                    store.keep(name, outcome)
                rows[name] = _row(outcome)
                on_progress("Solving the designs", len(rows), len(cases))
    designs = [
        replace(
            rows.get(variant.name) or _row(Outcome("refused", variant.reason)),
            values=variant.values,
            sample=variant.sample,
        )
        for variant in variants
    ]
    together = len(plan.offsets) if plan.grid else 1
    result = SweepResult(
        warnings=(*cluster_notices, *_notices(designs)),
        case=base,
        varied=tuple(plan.grid),
        sampled=plan.sampled,
        seed=plan.seed,
        computed=computed,
        units=plan.units,
        designs=mark_pareto(designs, together, all(map(_has_one_material, cases.values()))),
    )
    if output:
        result = output.write(result, sweep_csv(result), lambda d: _illustrate(output, d, result))
    for notice in result.warnings[len(cluster_notices) :]:
        on_warning(notice)
    return result


def _variants(base: Case, point: dict[str, Any], plan: Plan) -> Iterable[_Variant]:
    for number, offsets in enumerate(plan.offsets, 1):
        drawn = {
            key: (value_of(base, key) or 0) + offset
            for key, offset in zip(plan.sampled, offsets, strict=True)
        }
        values, sample = point | drawn, number if drawn else None
        try:
            case = load_case(base, values)
            if case.load.force is None and not case.load.duty:
                case.load.required_torque()
        except CaseError as error:
            shown = {key: _shown(given, given) for key, given in values.items()}
            yield _Variant(shown, sample, None, reason=str(error))
        else:
            shown = {key: _shown(value_of(case, key), given) for key, given in values.items()}
            yield _Variant(shown, sample, case, design_name(case))


def _has_one_material(case: Case) -> bool:
    return case.pinion.material == case.wheel.material


def _shown(read: Any, given: Any) -> Any:
    """In the key's bare unit where it is a number. A measured grid goes by its file's name."""
    if isinstance(read, tuple) and len(read) == 1 and not isinstance(given, list | tuple):
        (read,) = read  # the pitch error of a single tooth
    finite = isinstance(read, int | float) and abs(read) < float("inf")
    return tidy(read) if finite or isinstance(read, str) else str(given)[:200]


def _solve(job: tuple[Case, str]) -> Outcome:
    """Runs in a worker."""
    case, fingerprint = job
    if fingerprint != code_fingerprint():
        reason = "its worker has another fempipe; install the same one on every machine"
        return Outcome("failed", reason, lasting=False)
    try:
        cache = worker_cache()
        return Outcome("ok", result=solve_pair(build(case), cache=cache)[0])
    except CaseError as error:
        return Outcome("refused", str(error), lasting=not isinstance(error, TooLargeError))
    except AnalysisError as error:
        return Outcome("failed", str(error))
    except Exception as error:  # A fault of ours in one design must not end all the others
        return Outcome("failed", f"internal error: {error!r}", lasting=False)


def _row(outcome: Outcome) -> Design:
    figures = Figures.of(outcome.result) if outcome.result else None
    return Design({}, None, outcome.status, outcome.reason, figures)


def _notices(designs: list[Design]) -> Iterable[Notice]:
    if unsolved := sum(design.status != "ok" for design in designs):
        message = f"{unsolved} of {len(designs)} designs have a reason in place of their numbers."
        yield Notice("unsolved_designs", message)
    if edged := sum(design.figures.edge_matters for design in designs if design.figures):
        yield Notice(
            "edge_contact",
            f"A tip or an end of the face carries a load that matters in {edged} of {len(designs)} "
            "designs. Read the tip load and KHβ beside their flank pressure.",
        )
    codes = Counter(
        code for design in designs if design.figures for code in design.figures.warnings.split()
    )
    listed = ", ".join(
        f"{code} in {count}" for code, count in codes.items() if code != "edge_contact"
    )
    if listed:
        message = f"Some designs draw warnings: {listed}. Run one of them to read its own."
        yield Notice("design_warnings", message)


def _illustrate(output: Output, draft: Path, result: SweepResult) -> list[Notice]:
    from ..report import html
    from ..report.plots import sweep_plots
    from ..report.tables import study_text

    trends, pareto = sweep_plots.trend_sheet(result), sweep_plots.pareto_sheet(result)
    output.save(draft, {"trends": trends, "pareto": pareto})
    html.write_report(
        draft,
        "sweep.html",
        result,
        title=f"Sweep of {result.case.name}",
        trends=trends,
        pareto=pareto,
        optimal=study_text.pareto_table(result),
        table=study_text.sweep_table(result, 500),
    )
    return []
