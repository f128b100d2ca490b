"""The ratings of a duty's points, joined by Miner's rule or by the worst point."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...case.load_keys import Load
from ...geometry.gears.gear import GEARS
from ...geometry.involute.gear import SIDE_NAMES
from ..per_gear import NEITHER, PerGear
from .checks import CHECKS
from .checks.check import Check, RatedPoint
from .damage import Block, FatigueLoading, MinerSum, miner_sum
from .document import Rating
from .safety import safety_notes
from .safety_document import GearSafety, Safety
from .section import CheckSection
from .strength import LONGEST_LIFE

_WHOLE_DUTY = (
    "The safety factors and lives are those of the whole duty, by Miner's rule. The stresses, "
    "limits and other factors beside them are those of the largest torque."
)


@dataclass(frozen=True)
class Sums(CheckSection):
    """Of each check. None for a gear that is not rated."""

    flank: PerGear[MinerSum | None] = NEITHER
    root: PerGear[MinerSum | None] = NEITHER
    others: dict[str, PerGear[MinerSum | None]] | None = None


@dataclass(frozen=True)
class Damage:
    """The `damage` section of a result."""

    hours: float | None  # of all points
    computed: Sums | None  # from the computed stresses
    formulas: Sums | None  # from those of ISO 6336's method B
    notes: tuple[str, ...]


def sum_of(sums: Sums | None, check: Check, gear: str) -> MinerSum | None:
    by_gear = sums.entry(check.keys.damage) if sums else None
    return by_gear.of(gear) if by_gear else None


def duty_damage(load: Load, points: Sequence[RatedPoint]) -> Damage | None:
    """None if no gear has a fatigue limit."""
    duty = _Duty(load, points)
    computed, formulas = _sums(duty.computed_sum), _sums(duty.formula_sum)
    if not (computed or formulas):
        return None
    return Damage(duty.hours, computed, formulas, tuple(duty.notes()))


def _sums(of_gear: Callable[[Check, int], MinerSum | None]) -> Sums | None:
    sums = Sums()
    for check in CHECKS:
        by_gear = PerGear(of_gear(check, 0), of_gear(check, 1))
        if by_gear != NEITHER:
            sums = sums.with_entry(check.keys.damage, by_gear)
    return None if sums == Sums() else sums


@dataclass(frozen=True)
class _Duty:
    """A sum is None unless every point is rated: the rest says nothing of the whole."""

    load: Load
    points: Sequence[RatedPoint]

    @property
    def hours(self) -> float | None:
        return sum(point.hours or 0.0 for point in self.load.duty or ()) or None

    def computed_sum(self, check: Check, gear: int) -> MinerSum | None:
        parts = _parts(self.points, check, GEARS[gear])
        if not all(parts):
            return None
        loadings = [
            check.computed_loading(point, point.conditions.gears[gear], part)
            for point, part in zip(self.points, parts, strict=True)
        ]
        return self._miner_sum(loadings, gear)

    def formula_sum(self, check: Check, gear: int) -> MinerSum | None:
        """If the damage does not add up, it holds the factor of the worst point."""
        points = self.points
        factors = [check.formula_factors(point.rating).both[gear] or 0.0 for point in points]
        if not all(factors):
            return None
        loadings = [check.formula_loading(point, point.conditions.gears[gear]) for point in points]
        worst = factors.index(min(factors))
        of_worst = MinerSum(factors[worst], points[worst].conditions.flank, point=worst + 1)
        return self._miner_sum(loadings, gear) or of_worst

    def _miner_sum(self, loadings: Sequence[FatigueLoading | None], gear: int) -> MinerSum | None:
        blocks: list[Block] = []
        for number, loading in enumerate(loadings):
            if not loading:
                return None
            blocks += self._blocks(number, gear, loading)
        reversals = math.inf if self.load.reversals is None else self.load.reversals
        return miner_sum(blocks, len(self.points), self.hours, reversals)

    def _blocks(self, number: int, index: int, loading: FatigueLoading) -> list[Block]:
        conditions = self.points[number].conditions
        gear, side = conditions.gears[index], conditions.flank
        cycles, steady = gear.cycles or LONGEST_LIFE, replace(loading, bending=0.0)
        if gear.is_reversed:
            # Every point loads both sides, and the rating of each holds the reversal already
            return [Block(number, either, cycles, steady) for either in SIDE_NAMES.values()]
        blocks = [Block(number, side, cycles, loading)]
        if loading.on_both_sides:
            (other_side,) = set(SIDE_NAMES.values()) - {side}
            blocks.append(Block(number, other_side, cycles, steady))
        return blocks

    def notes(self) -> Iterator[str]:
        load = self.load
        if not self.hours:
            lasts = f"all of load.life, {load.life:g} hours" if load.life else "10¹⁰ cycles"
            yield (
                f"Give the points' hours for a damage sum. Without them, each point lasts {lasts}."
            )
        if len({point.flank for point in load.points()}) > 1 and load.reversals is None:
            yield (
                "The roots are taken as bent both ways as often as the cycles allow. If the torque "
                "changes its sign less often, give load.reversals."
            )


def _parts(points: Sequence[RatedPoint], check: Check, gear: str) -> list[object]:
    return [check.part(point.safety, gear) for point in points]


def rating_of_duty(largest: Rating, damage: Damage | None) -> Rating:
    """The rating of the largest torque, with the safety factors of the whole duty."""
    sums = damage.formulas if damage else None
    rating = replace(largest, notes=(_WHOLE_DUTY, *largest.notes)) if sums else largest
    for check in CHECKS:
        if check.formula_factors(largest) != NEITHER:
            totals = [sum_of(sums, check, gear) for gear in GEARS]
            factors = PerGear(*(total.safety if total else None for total in totals))
            rating = rating.with_entry(check.keys.rating, factors)
    return rating


def safety_of_duty(
    points: Sequence[RatedPoint], largest: Safety | None, damage: Damage | None, is_cycle: bool
) -> Safety | None:
    """That of the largest torque, with the factors and the lives of the whole duty."""
    if not largest:
        return None
    safeties = [point.safety for point in points if point.safety]
    sums = damage.computed if damage else None

    def of_gear(name: str) -> GearSafety:
        whole, cycles = largest.of(name), None
        if damage and sums and damage.hours:
            cycles = sum(safety.of(name).cycles or 0.0 for safety in safeties)
        for check in CHECKS:
            parts, part = _parts(points, check, name), None
            if all(parts):
                total = sum_of(sums, check, name)
                part = check.of_duty(parts, check.part(largest, name), total, cycles)
            whole = whole.with_entry(check.keys.safety, part)
        return replace(whole, cycles=cycles or whole.cycles)

    notes = [_WHOLE_DUTY] if sums else []
    notes += largest.notes
    for point in points:
        if point.safety:
            notes += safety_notes(point, is_cycle, with_overload=False)
    return Safety(
        of_gear("pinion"),
        of_gear("wheel"),
        notes=tuple(dict.fromkeys(notes)),
        tip_loaded=any(safety.tip_loaded for safety in safeties),
        allowed_tooth=largest.allowed_tooth,
    )
