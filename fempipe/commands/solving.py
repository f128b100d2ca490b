"""One case through the whole pipeline. The later stages load slowly, so they are imported late."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ..analysis.history import History
from ..analysis.history.worst import perfect_cycle
from ..analysis.per_gear import PerGear
from ..analysis.rating.assumptions import assumption_notices
from ..analysis.rating.by_formulas import rate
from ..analysis.rating.conditions import Conditions
from ..analysis.rating.forces import Forces, nominal_forces
from ..analysis.rating.notices import rating_notices
from ..analysis.rating.safety import assess
from ..analysis.rating.sliding import sliding
from ..analysis.rating.worst_tooth import allowed_tooth
from ..analysis.results import CheckResult, RunResult
from ..analysis.results.bores import assumed_bore_note
from ..analysis.results.unloaded import tca_summary
from ..analysis.results.verdict_words import point_name
from ..case.building import BuiltPair, operating_points
from ..case.building.tooth_errors import GearTolerances, tolerances_of
from ..case.load_keys import heaviest
from ..errors import FempipeError, Progress, Warn, silent
from .cycle import solve_cycle
from .duty import operating_conditions, whole_result

if TYPE_CHECKING:
    from ..system import GearCache, SolvedCycle


def check_pair(gear_pair: BuiltPair) -> CheckResult:
    points = operating_conditions(gear_pair)
    return whole_result(gear_pair, points, [_check_point(conditions) for conditions in points])


def _check_point(conditions: Conditions) -> CheckResult:
    gear_pair, rating = conditions.gear_pair, rate(conditions)
    return CheckResult(
        case=gear_pair.case,
        warnings=(
            *gear_pair.notices,
            *rating_notices(conditions, rating),
            *assumption_notices(conditions, rating),
        ),
        geometry=gear_pair.geometry,
        rating=rating,
        forces=nominal_forces(gear_pair),
        tolerances=_tolerances(gear_pair),
    )


def _tolerances(gear_pair: BuiltPair) -> PerGear[GearTolerances | None] | None:
    both = PerGear(tolerances_of(gear_pair, 0), tolerances_of(gear_pair, 1))
    return both if any(both.both) else None


def solve_pair(
    gear_pair: BuiltPair,
    degrees: list[float] | None = None,
    cache: "GearCache | None" = None,
    on_progress: Progress = silent,
    on_warning: Warn = silent,
) -> "tuple[RunResult, SolvedCycle]":
    """Every operating point. The solution is that of the largest torque.

    `on_warning` hears of the geometry's warnings, before the solve starts.
    """
    gear_pair.case.load.required_torque()
    points = operating_conditions(gear_pair)
    # They refuse a shaft or bearings that cannot be, before a solve rather than after
    forces = [nominal_forces(conditions.gear_pair) for conditions in points]
    from ..case.building.capacity import check_capacity
    from ..system import GearCache

    check_capacity(gear_pair)
    for notice in gear_pair.notices:
        on_warning(notice)
    cache, results, largest = cache or GearCache(), [], heaviest(gear_pair.case.load.points())
    for index, conditions in enumerate(points):
        name = point_name(gear_pair.case, index + 1) if gear_pair.case.load.duty else ""
        progress = partial(_point_progress, on_progress, name) if name else on_progress
        try:
            result, solution = _solve_point(conditions, forces[index], degrees, cache, progress)
        except FempipeError as error:
            if not name:
                raise
            raise error.prefixed(f"at {name} of load.duty: ") from None
        results.append(result)
        if index == largest:
            kept = solution
    return whole_result(gear_pair, points, results), kept


def pictured_solution(
    gear_pair: BuiltPair,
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
    conditions: Conditions,
    forces: Forces | None,
    degrees: list[float] | None,
    cache: "GearCache",
    on_progress: Progress,
) -> "tuple[RunResult, SolvedCycle]":
    gear_pair = conditions.gear_pair
    unloaded, solution = solve_cycle(gear_pair, degrees, cache, on_progress)
    from ..analysis.results import body_summary, flank_notices, notices, summary
    from ..analysis.results.damage_summary import damage_summary
    from ..analysis.results.flaw_notices import flaw_notices
    from ..analysis.results.teeth_summary import teeth_summary

    rows = summary.cycle_rows(solution, degrees)
    stress = body_summary.with_revolutions(solution, summary.stress_summary(solution, rows))
    note = assumed_bore_note(gear_pair, stress.mesh_stiffness_n_per_um.mean)
    stress = replace(stress, stiffness_note=note)
    bodies, shafts = body_summary.bodies_summary(solution), body_summary.shafts_summary(solution)
    history = History.of(solution)
    damage = damage_summary(gear_pair, solution)
    present = [each for each in damage or () if each.present]
    # The formulas have K_Hα for the errors, and no lead correction mends them or the damage
    of_perfect = stress
    if solution.real:
        perfect = perfect_cycle(solution)
        of_perfect = summary.stress_summary(perfect, summary.cycle_rows(perfect, None))
    rating = rate(conditions, of_perfect.face_load_factor if solution.is_cycle else None)
    safety = assess(conditions, rating, history, allowed_tooth(solution))
    accuracy = summary.accuracy_summary(solution)
    analysis = replace(gear_pair.case.analysis, teeth=gear_pair.case.analysis.teeth or "all")
    result = RunResult(
        case=gear_pair.case.with_defaults(analysis=analysis),
        warnings=(
            *gear_pair.notices,
            *flank_notices.flank_notices(gear_pair, solution, of_perfect if present else stress),
            *flaw_notices(gear_pair, solution, stress, present),
            *notices.solution_notices(gear_pair, solution, accuracy),
            *body_summary.body_notices(gear_pair, bodies),
            *body_summary.shaft_notices(gear_pair, shafts, of_perfect),
            *rating_notices(conditions, rating),
            *assumption_notices(conditions, rating, safety),
        ),
        geometry=gear_pair.geometry,
        rating=rating,
        sliding=sliding(conditions, history.mesh),
        forces=forces,
        tolerances=_tolerances(gear_pair),
        safety=safety,
        tca=tca_summary(gear_pair, unloaded),
        mesh=summary.mesh_summary(solution),
        stress=stress,
        accuracy=accuracy,
        bodies=bodies,
        shafts=shafts,
        teeth=teeth_summary(solution),
        damage=damage,
        cycle=rows,
    )
    return result, solution
