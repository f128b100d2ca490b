"""The results of a duty's points, joined into one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from ..case.load_keys import Load, heaviest
from ..errors import Notice
from ..generation import GearPair
from ..rating.document import GearValues
from ..rating.duty import RatedPoint, duty_damage, rating_of_duty, safety_of_duty
from ..rating.notices import rating_notices
from ..results import CheckResult, RunResult
from ..results.duty import OperatingPoint

Result = TypeVar("Result", bound=CheckResult)


def joined(gear_pair: GearPair, pairs: Sequence[GearPair], results: Sequence[Result]) -> Result:
    """That of the largest torque, with the points, the warnings and the verdict of the whole duty.

    `pairs` and `results` are by point.
    """
    load, largest = gear_pair.case.load, results[heaviest([own.case.load for own in pairs])]
    if not load.duty:
        return largest
    rated = [
        RatedPoint(pair, result.rating, getattr(result, "safety", None))
        for pair, result in zip(pairs, results, strict=True)
        if result.rating
    ]
    damage, safety = duty_damage(load, rated), None
    assert largest.rating
    rating = rating_of_duty(largest.rating, damage)
    if isinstance(largest, RunResult):
        safety = safety_of_duty(rated, largest.safety, damage)
        stresses = tuple(own.stress for own in results if isinstance(own, RunResult))
        largest = replace(largest, safety=safety, duty=stresses)
    verdict = [n for n in rating_notices(largest.case, rating, safety) if n.code == "low_safety"]
    return replace(
        largest,
        case=gear_pair.case.with_defaults(analysis=largest.case.analysis),
        warnings=(
            *gear_pair.notices,
            *_unused_keys(load),
            *_of_points(gear_pair, results),
            *verdict,
        ),
        rating=rating,
        operating_points=tuple(map(_summary, results, _hours(load))),
        damage=damage,
    )


def point_name(number: int, point: Load) -> str:
    return f"point {number} ({point.signed_torque:.6g} N·m)"


def _hours(load: Load) -> list[float | None]:
    return [point.hours for point in load.duty or ()]


def _unused_keys(load: Load) -> Iterator[Notice]:
    if load.speed and all(point.speed for point in load.duty or ()):
        yield Notice("unused_key", "load.speed is not used: every point has a speed of its own.")
    if load.reversals and len({point.flank for point in load.points()}) == 1:
        yield Notice("unused_key", "load.reversals is not used: every point loads the same flanks.")
    if load.life and all(_hours(load)):
        yield Notice("unused_key", "load.life is not used: the points' hours take its place.")


def _of_points(gear_pair: GearPair, results: Sequence[CheckResult]) -> Iterator[Notice]:
    """Each warning once, with the points that draw it. The verdict is the whole duty's."""
    points: dict[Notice, list[str]] = {}
    for number, result in enumerate(results, 1):
        for notice in result.warnings:
            if notice not in gear_pair.notices and notice.code != "low_safety":
                points.setdefault(notice, []).append(point_name(number, result.case.load))
    for notice, names in points.items():
        where = "" if len(names) == len(results) else f"At {', '.join(names)}: "
        yield replace(notice, message=where + notice.message)


def _summary(result: CheckResult, hours: float | None) -> OperatingPoint:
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
    factors = {own[:2]: own[2] for own in result.safety.factors()} if result.safety else {}
    flank, root = (
        GearValues(factors.get(("pinion", kind)), factors.get(("wheel", kind)))
        for kind in ("pitting", "fatigue")
    )
    return replace(
        point,
        flank_safety=flank,
        root_safety=root,
        sliding=result.sliding and replace(result.sliding, notes=()),
        unloaded_transmission_error_arcsec=result.tca.transmission_error_arcsec,
        pinion_angle_deg=tuple(row.pinion_angle_deg for row in result.cycle),
        transmission_error_um=tuple(row.transmission_error_um for row in result.cycle),
    )
