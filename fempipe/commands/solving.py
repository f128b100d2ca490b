"""One case through the whole pipeline. The later stages load slowly, so they are imported late."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ..analysis.rating.assumptions import assumption_notices
from ..analysis.rating.forces import nominal_forces
from ..analysis.rating.nominal import rate
from ..analysis.rating.notices import rating_notices
from ..analysis.rating.press_fit import hoop_stress
from ..analysis.rating.safety import assess
from ..analysis.rating.sliding import sliding
from ..analysis.results import CheckResult, RunResult
from ..analysis.results.bores import assumed_bore_note
from ..analysis.results.unloaded import tca_summary
from ..analysis.results.verdict_words import point_name
from ..case.load_keys import heaviest
from ..errors import FempipeError, Progress, Warn, silent
from ..geometry import GearPair, operating_points
from .cycle import solve_cycle
from .duty import join_points

if TYPE_CHECKING:
    from ..system import GearCache, SolvedCycle


def check_pair(gear_pair: GearPair) -> CheckResult:
    pairs = [pair for pair, _ in operating_points(gear_pair)]
    return join_points(gear_pair, pairs, [_check_point(pair) for pair in pairs])


def _check_point(gear_pair: GearPair) -> CheckResult:
    for gear in gear_pair.gears:
        hoop_stress(gear)  # It refuses a fit that cannot be, before a solve rather than after
    rating = rate(gear_pair)
    return CheckResult(
        case=gear_pair.case,
        warnings=(
            *gear_pair.notices,
            *rating_notices(gear_pair, rating),
            *assumption_notices(gear_pair, rating),
        ),
        geometry=gear_pair.geometry,
        rating=rating,
        forces=nominal_forces(gear_pair),
    )


def solve_pair(
    gear_pair: GearPair,
    degrees: list[float] | None = None,
    cache: "GearCache | None" = None,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> "tuple[RunResult, SolvedCycle]":
    """Every operating point. The solution is that of the largest torque.

    `on_warning` hears of the geometry's warnings, before the solve starts.
    """
    gear_pair.case.load.required_torque()
    pairs, points = [pair for pair, _ in operating_points(gear_pair)], gear_pair.case.load.points()
    checked = [_check_point(pair) for pair in pairs]
    from ..case.building.capacity import check_capacity
    from ..system import GearCache

    check_capacity(gear_pair)
    for notice in gear_pair.notices:
        on_warning(notice)
    cache, results, largest = cache or GearCache(), [], heaviest(points)
    for index, pair in enumerate(pairs):
        name = point_name(gear_pair.case, index + 1) if gear_pair.case.load.duty else ""
        progress = partial(_point_progress, on_progress, name) if name else on_progress
        try:
            result, solution = _solve_point(pair, checked[index], degrees, cache, progress)
        except FempipeError as error:
            if not name:
                raise
            raise error.prefixed(f"at {name} of load.duty: ") from None
        results.append(result)
        if index == largest:
            kept = solution
    return join_points(gear_pair, pairs, results), kept


def pictured_solution(
    gear_pair: GearPair,
    result: RunResult,
    largest: "SolvedCycle",
    cache: "GearCache",
    on_progress: Progress = silent,
) -> "SolvedCycle":
    """That of `result.pictured`. `largest` is the solution that `solve_pair` returned.

    The point that governs is known only after all are solved. It is solved again, because the
    solutions of a long duty would not fit in memory together.
    """
    if not (result.governing and result.verdict and (number := result.verdict.duty_point)):
        return largest
    pair, _ = operating_points(gear_pair)[number - 1]
    degrees = None if largest.is_cycle else [row.pinion_angle_deg for row in result.governing.cycle]
    progress = partial(_point_progress, on_progress, point_name(gear_pair.case, number))
    return solve_cycle(pair, degrees, cache, progress)[1]


def _point_progress(on_progress: Progress, name: str, task: str, done: int, total: int) -> None:
    on_progress(f"{task}, {name}", done, total)


def _solve_point(
    gear_pair: GearPair,
    checked: CheckResult,
    degrees: list[float] | None,
    cache: "GearCache",
    on_progress: Progress,
) -> "tuple[RunResult, SolvedCycle]":
    unloaded, solution = solve_cycle(gear_pair, degrees, cache, on_progress)
    from ..analysis.results import body_summary, flank_notices, notices, summary

    rows = summary.cycle_rows(solution, degrees)
    stress = body_summary.with_revolutions(solution, summary.stress_summary(solution, rows))
    note = assumed_bore_note(gear_pair, stress.mesh_stiffness_n_per_um.mean)
    stress = replace(stress, stiffness_note=note)
    bodies, shafts = body_summary.bodies_summary(solution), body_summary.shafts_summary(solution)
    rating = rate(gear_pair, stress.face_load_factor if solution.is_cycle else None)
    tip_loaded = bool(flank_notices.loaded_tips(solution))
    safety = assess(solution, stress.finite_pressure, tip_loaded, rating)
    accuracy = summary.accuracy_summary(solution)
    analysis = replace(gear_pair.case.analysis, teeth=gear_pair.case.analysis.teeth or "all")
    result = RunResult(
        case=gear_pair.case.with_defaults(analysis=analysis),
        warnings=(
            *gear_pair.notices,
            *notices.solution_notices(solution, stress, accuracy),
            *body_summary.body_notices(gear_pair, bodies),
            *body_summary.shaft_notices(gear_pair, shafts, stress),
            *rating_notices(gear_pair, rating),
            *assumption_notices(gear_pair, rating, safety),
        ),
        geometry=gear_pair.geometry,
        rating=rating,
        sliding=sliding(solution),
        forces=checked.forces,
        safety=safety,
        tca=tca_summary(gear_pair, unloaded),
        mesh=summary.mesh_summary(solution),
        stress=stress,
        accuracy=accuracy,
        bodies=bodies,
        shafts=shafts,
        cycle=rows,
    )
    return result, solution
