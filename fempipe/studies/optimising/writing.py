"""The folder of `optimise`: the best case, the front, and the report with what it draws."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ...analysis.results.encoding import tidy
from ...analysis.results.optimum import Curve, OptimiseResult, Pictures, front_csv
from ...case import given_table
from ...case.building import build
from ...case.overrides import holder_of, value_at
from ...commands.drafts.writing import case_text
from ...commands.output import Contents, Output
from ...errors import Notice
from ...geometry.gears.gear import GEARS
from ...io.storage.draft import write_text
from ...io.storage.folder import write_folder
from .judging import Load
from .points import mounted_case
from .problem import Problem
from .search import Found
from .steps import Runner, Solve, Trace
from .usual import AMOUNTS

BEST = "best.toml"
FILES = Contents.of_report("front.csv", ("front", "duty", "before", "after", "flanks"))
# Points of a curve, by the fast model and by the full solver
_TORQUES, _MOUNTINGS = {True: 20, False: 4}, {True: 13, False: 5}


def gather(problem: Problem, found: Found, run: Runner) -> Pictures:
    """The curves over torque and misalignment, and the contact patterns at the largest torque."""
    fast, heaviest = not found.reason, problem.points[problem.heaviest]
    shares = np.linspace(0, 1, _TORQUES[fast and problem.follows_torque] + 1)[1:]
    ends = {end for end in (min(*problem.torques, 0), max(*problem.torques, 0)) if end}
    torques = sorted({*problem.torques, *(float(end * share) for end in ends for share in shares)})
    over_torque: list[Load] = [(torque, ()) for torque in torques]
    # Without a tolerance, the curve is over a mesh misalignment as large as the deflection
    tolerances = sorted(problem.tolerances.items(), key=lambda tolerance: "centre" in tolerance[0])
    if not tolerances and build(problem.case).kind.has_parallel_axes:
        tolerances = [("misalignment.mesh", float(f"{problem.deflection:.1g}"))]
    key, width = (
        tolerances[0] if tolerances else ("misalignment.centre_distance", problem.deflection)
    )
    offsets = (width * np.linspace(-1, 1, _MOUNTINGS[fast and "centre" not in key])).tolist()
    torque = problem.torques[heaviest.duty]
    over_mounting: list[Load] = [(torque, ((key, offset),) if offset else ()) for offset in offsets]

    designs = found.before.values, found.best.values
    steps: list[Any] = [
        Solve(mounted_case(problem.design_case(values), heaviest), True) for values in designs
    ]
    steps += [
        Trace(problem, fast, values, tuple(loads))
        for loads in (over_torque, over_mounting)
        for values in designs
    ]
    answers = run("Solving the report's curves", steps)
    curves = [
        Curve(
            tuple(places),
            tuple(trial.figures[0] if trial.figures else None for trial in answer.trials),
        )
        for places, answer in zip([torques] * 2 + [offsets] * 2, answers[2:], strict=True)
    ]
    return Pictures(
        torque=torque,
        key=key,
        over_torque=(curves[0], curves[1]),
        over_mounting=(curves[2], curves[3]),
        patterns={
            name: (answer.result, answer.pattern)
            for name, answer in zip(("before", "after"), answers, strict=False)
            if answer.result and answer.pattern
        },
    )


def write(output: Output, result: OptimiseResult, pictures: Pictures | None) -> OptimiseResult:
    def fill(draft: Path) -> Iterable[Notice]:
        write_text(draft / BEST, best_text(result))
        write_text(draft / FILES.table, front_csv(result))
        if not pictures:
            return []
        from ...report import html
        from ...report.plots import optimise_plots
        from ...report.tables import optimise_text

        sheets = optimise_plots.sheets(result, pictures, build(result.best_case))
        output.save(draft, sheets)
        html.write_report(
            draft,
            "optimise.html",
            result,
            title=f"Flanks for {result.case.name}",
            sheets=sheets,
            pictures=pictures,
            tables=optimise_text,
            best=best_text(result),
        )
        return []

    return write_folder(output.folder, result, fill)


def best_text(result: OptimiseResult) -> str:
    """The case as it was given, with the best values. Amounts are in micrometres, as drawn."""
    table = tidy(given_table(result.best_case))
    for gear in GEARS:
        for key in (
            f"{gear}.{prefix}modifications.{name}" for prefix in ("", "coast_") for name in AMOUNTS
        ):
            if amount := value_at(table, key):
                holder, name = holder_of(table, key)
                holder[name] = f"{1e3 * amount:.10g} um"
    comments = [f"Found by fempipe optimise, for the lowest {' and '.join(result.minimise)}."]
    if not result.best.meets_limits:
        comments.append("It does not meet the limits: it is the nearest design that was found.")
    if result.verdict and result.verdict.passes is False:
        comments.append("Its verdict is that it fails: a safety factor is lower than required.")
    return case_text({"format": result.best_case.format} | table, comments)
