"""Crowning coefficients from what they should achieve (González Pérez 2003, section 2.10)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...errors import CaseError
from ...geometry.gears.gear import GEARS, CutGear, removed
from ...geometry.tca.unloaded import analyse, arcsec_per_radian
from ..model import AnyGear, Case, Misalignment, Modifications
from ..resolved import resolved
from ..schema import check_micrometres, refusal
from .flaws import with_checked_flaws
from .generating import generate
from .pair import BuiltPair

_TOLERANCE = 3e-5
_STEPS = 25


@dataclass(frozen=True)
class _Target:
    gear: str
    table: str
    key: str
    value: float

    @property
    def name(self) -> str:
        return f"{self.gear}.{self.table}.{self.key}"

    def set(self, case: Case, coefficient: float) -> Case:
        gear = getattr(case, self.gear)
        table = replace(getattr(gear, self.table), coefficient=coefficient, **{self.key: None})
        return replace(case, **{self.gear: replace(gear, **{self.table: table})})


def build(case: Case) -> BuiltPair:
    """Cut and mount both gears. Raises CaseError for gears that cannot be made or cannot run.

    It first finds each crowning coefficient that is given as a depth or a transmission error.

    >>> from fempipe.case.building import build
    >>> pair = build(fempipe.load_case("helical-stage"))
    >>> pair.kind.has_parallel_axes, pair.wheel.nominal.teeth
    (True, 61)
    """
    targets = [
        _Target(gear, table, key, value)
        for key in ("depth", "transmission_error")
        for gear in GEARS
        for table in ("profile_crowning", "lead_crowning")
        if (value := getattr(getattr(getattr(case, gear), table), key)) is not None
    ]
    errors = [target for target in targets if target.key == "transmission_error"]
    if len(errors) > 1:
        remedy = f"{errors[0].name} is given too, and a pair has one error; keep one of the two"
        raise refusal(errors[1].name, errors[1].value, remedy)
    designed = case
    for target in targets:
        designed = target.set(designed, 0.0)
    for target in targets:
        designed = target.set(designed, _coefficient(designed, target))
    gear_pair = generate(designed)
    if targets:
        gear_pair = replace(gear_pair, case=resolved(case, gear_pair.case))
    return with_checked_flaws(gear_pair)


def _as_cut(case: Case, kept: tuple[str, ...] = ()) -> Case:
    """Aligned, and with no modifications as drawn but the keys that are `kept`."""

    def bare(gear: AnyGear) -> AnyGear:
        keys = {name: getattr(gear.modifications, name) for name in kept}
        return replace(gear, modifications=Modifications(**keys), coast_modifications=None)

    pinion, wheel = bare(case.pinion), bare(case.wheel)
    return replace(case, pinion=pinion, wheel=wheel, misalignment=Misalignment())


def _coefficient(case: Case, target: _Target) -> float:
    """The coefficient that meets the target, to 3e-5 of its value.

    A target is for the flanks as the tools leave them, whatever else is done to either gear.
    """
    try:
        aligned = _as_cut(case)
        plain = generate(aligned)
    except CaseError:  # The tips may clear the fillets only with their chamfers
        aligned = _as_cut(case, ("tip_chamfer", "tip_rounding"))
        plain = generate(aligned)
    module, gear = plain.module, getattr(plain, target.gear)
    if target.key == "depth" and not gear.tooth.blank.is_cylindrical:
        remedy = "a face gear has no involute to measure it from; give the coefficient"
        raise refusal(target.name, target.value, remedy)
    if target.key == "depth":
        check_micrometres(target.name, target.value, 0.1 * module)

    def achieved(coefficient: float) -> float:
        gear_pair = generate(target.set(aligned, coefficient))
        if target.key == "depth":
            return _depth(getattr(gear_pair, target.gear), target) - _depth(gear, target)
        return analyse(gear_pair).transmission_error_arcsec / 3600

    # A parabola of about the right depth at about the right distance is the first guess
    if target.key == "depth":
        depth = target.value
    else:
        depth = 3600 * target.value / arcsec_per_radian(plain) * plain.mounting.base_radii[1]
    guess = depth / module**2
    if target.table == "lead_crowning":
        rolled = gear.keys.lead_crowning.method == "hob-roll"
        lever = gear.nominal.base_radius() if rolled else math.sin(gear.nominal.drive_angle)
        guess = depth / (lever * gear.tooth.blank.half_width**2)
    coefficient = _secant_search(achieved, target.value, guess)
    if coefficient is None:
        wanted = (
            f"{3600 * target.value:g} arcsec" if target.key != "depth" else f"{target.value:g} mm"
        )
        remedy = "no coefficient gives it; ask for another value, or ask it of the other crowning"
        raise refusal(target.name, wanted, remedy)
    return coefficient


def _depth(gear: CutGear, target: _Target) -> float:
    """Normal to the drive flank: at the tip, or the mean of both ends of the reference helix."""
    blank = gear.tooth.blank
    if target.table == "profile_crowning":
        return float(removed(gear, blank.tip, 0.0))
    profile_coord = np.clip(gear.nominal.radius, gear.tooth.drive_flank.form(0.0), blank.tip)
    return float(removed(gear, profile_coord, np.array([-1, 1]) * blank.half_width).mean())


def _secant_search(achieved: Callable[[float], float], wanted: float, guess: float) -> float | None:
    """Secant steps on logarithms, kept within what is known to be too little and too much."""
    low, high, place, last = -math.inf, math.inf, math.log(guess), None
    failures = 0
    for _ in range(_STEPS):
        try:
            miss = math.log(max(achieved(math.exp(place)) / wanted, 1e-2))
        except CaseError:
            miss, failures = 1.0, failures + 1
        if abs(miss) < _TOLERANCE:
            return math.exp(place)
        low, high = (place, high) if miss < 0 else (low, place)
        slope = (miss - last[1]) / (place - last[0]) if last else 1.0
        last, place = (place, miss), place - float(np.clip(miss / max(slope, 0.05), -3, 3))
        if not low < place < high:
            place = (low + high) / 2
        if failures > 3 or high - low < _TOLERANCE / 4 or abs(place - math.log(guess)) > 6:
            break
    return None
