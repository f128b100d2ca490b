"""The results of a case's operating points, joined into one with its verdict."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from ..analysis.per_gear import PerGear
from ..analysis.rating.checks.check import RatedPoint
from ..analysis.rating.conditions import Conditions
from ..analysis.rating.duty import duty_damage, rating_of_duty, safety_of_duty
from ..analysis.results import CheckResult, RunResult
from ..analysis.results.advice import Advised
from ..analysis.results.duty import OperatingPoint
from ..analysis.results.real_teeth import ToothDamage
from ..analysis.results.shaft_advice import with_duty_advice
from ..analysis.results.verdict_words import point_name, verdict_notices
from ..case.building import BuiltPair, operating_points
from ..case.load_keys import Load, heaviest
from ..errors import Notice

Checked = TypeVar("Checked", bound=CheckResult)

_NO_REMEDY = "Another point is weaker, and a remedy could harm it; `fempipe optimise` weighs both."


def operating_conditions(gear_pair: BuiltPair) -> list[Conditions]:
    """Of each point of the duty, or of the one load."""
    return [Conditions.of(pair) for pair, _ in operating_points(gear_pair)]


def whole_result(
    gear_pair: BuiltPair, points: Sequence[Conditions], results: Sequence[Checked]
) -> Checked:
    """The result of the case, with its verdict. `results` are those of the `points`."""
    load = gear_pair.case.load
    result = _whole_duty(gear_pair, points, results) if load.duty else results[0]
    findings = result.findings
    is_solved = isinstance(result, RunResult) and result.stress.whole_cycle
    notices = (*result.warnings, *verdict_notices(result.case, findings, is_solved))
    warnings = tuple(Notice(notice.code, notice.message) for notice in notices)
    result = replace(result, verdict=findings.verdict, warnings=warnings)
    number = findings.verdict.duty_point
    if isinstance(result, RunResult) and number and number - 1 != heaviest(load.points()):
        governing = results[number - 1]
        assert isinstance(governing, RunResult)
        return replace(result, governing=replace(governing, warnings=()))
    return result


def _whole_duty(
    gear_pair: BuiltPair, points: Sequence[Conditions], results: Sequence[Checked]
) -> Checked:
    """That of the largest torque, with the points, the warnings and the factors of all."""
    load = gear_pair.case.load
    largest = results[heaviest(load.points())]
    rated = [
        RatedPoint(conditions, result.rating, getattr(result, "safety", None))
        for conditions, result in zip(points, results, strict=True)
        if result.rating
    ]
    damage = duty_damage(load, rated)
    assert largest.rating
    rating = rating_of_duty(largest.rating, damage)
    advised: Sequence[CheckResult] = results
    if isinstance(largest, RunResult):
        solved = [result for result in results if isinstance(result, RunResult)]
        advised = with_duty_advice([conditions.gear_pair for conditions in points], solved)
        safety = safety_of_duty(rated, largest.safety, damage, largest.stress.whole_cycle)
        largest = replace(largest, safety=safety, duty=tuple(result.stress for result in solved))
    return replace(
        largest,
        case=gear_pair.case.with_defaults(analysis=largest.case.analysis),
        warnings=(*gear_pair.notices, *_unused_keys(load), *_point_notices(gear_pair, advised)),
        rating=rating,
        operating_points=tuple(map(_point_summary, results, _hours(load))),
        damage=_worst_of_points(results) or damage,
        duty_damage=damage if largest.damaged_teeth else None,
    )


def _worst_of_points(results: Sequence[CheckResult]) -> tuple[ToothDamage, ...]:
    """Each damage at the point that loads it most. The largest torque may only close a crack."""

    def load(damage: ToothDamage) -> float:
        return damage.stress_intensity_max or damage.edge_load_n_per_mm or 0.0

    by_point = (
        [replace(damage, point=number) for damage in result.damaged_teeth]
        for number, result in enumerate(results, 1)
    )
    return tuple(max(at_points, key=load) for at_points in zip(*by_point, strict=True))


def _hours(load: Load) -> list[float | None]:
    return [point.hours for point in load.duty or ()]


def _unused_keys(load: Load) -> Iterator[Notice]:
    if load.speed and all(point.speed for point in load.duty or ()):
        yield Notice("unused_key", "load.speed is not used: every point has a speed of its own.")
    if load.reversals and len({point.flank for point in load.points()}) == 1:
        yield Notice("unused_key", "load.reversals is not used: every point loads the same flanks.")
    if load.life and all(_hours(load)):
        yield Notice("unused_key", "load.life is not used: the points' hours take its place.")


def _point_notices(gear_pair: BuiltPair, results: Sequence[CheckResult]) -> Iterator[Notice]:
    """Each warning once, with the points that draw it.

    A remedy that suits one torque may harm another. So it is given for the weakest point alone,
    and for the weakest on the coast flanks, which have modifications of their own.
    """
    ranked = sorted(range(len(results)), key=lambda index: _strength(results[index]))
    coasting = [index for index in ranked if results[index].case.load.flank == "coast"]
    points: dict[Notice, list[str]] = {}
    for index, result in enumerate(results):
        for notice in result.warnings:
            if isinstance(notice, Advised) and index not in (*ranked[:1], *coasting[:1]):
                notice = Notice(notice.code, f"{notice.finding} {_NO_REMEDY}")
            if notice not in gear_pair.notices:
                points.setdefault(notice, []).append(point_name(gear_pair.case, index + 1))
    for notice, names in points.items():
        where = "" if len(names) == len(results) else f"At {', '.join(names)}: "
        yield Notice(notice.code, where + notice.message)


def _strength(result: CheckResult) -> tuple[float, float]:
    """Of one point: its least margin, or where nothing is rated, how light it is."""
    margins = (finding.margin for finding in result.findings.rated if finding.factor)
    return min(margins, default=0.0), -result.case.load.required_torque()


def _point_summary(result: CheckResult, hours: float | None) -> OperatingPoint:
    load, rating = result.case.load, result.rating
    assert rating
    point = OperatingPoint(
        torque=load.signed_torque,
        speed=load.speed,
        hours=hours,
        driver=load.driver,
        forces=result.forces,
        iso_flank_safety=rating.flank_safety,
        iso_root_safety=rating.root_safety,
    )
    if not isinstance(result, RunResult):
        return point
    rated = result.safety.factors() if result.safety else []
    factors = {(gear, kind): factor for gear, kind, factor in rated}
    flank, root = (
        PerGear(factors.get(("pinion", kind)), factors.get(("wheel", kind)))
        for kind in ("pitting", "fatigue")
    )
    return replace(
        point,
        flank_safety=flank,
        root_safety=root,
        sliding=result.sliding and replace(result.sliding, notes=()),
        unloaded_transmission_error_arcsec=result.tca.transmission_error_arcsec,
        pinion_angle_deg=tuple(row.pinion_angle_deg for row in result.unbroken_cycle),
        transmission_error_um=tuple(row.transmission_error_um for row in result.unbroken_cycle),
    )
