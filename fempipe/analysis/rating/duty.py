"""The ratings of a duty's points, joined into one verdict by Miner's rule. MPa."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from ...case.load_keys import Load
from ...formulas import strength
from ...formulas.iso6336.sn_curve import SnCurve
from ...geometry import CutGear, GearPair
from ...geometry.involute.gear import SIDE_NAMES
from ..per_gear import NEITHER, PerGear
from . import conditions
from .damage import Block, Goodman, Loading, MinerSum, miner_sum
from .document import Rating
from .safety import overload_notes
from .safety_document import ISO, FatigueSafety, GearSafety, PittingSafety, Safety
from .strength import LONGEST_LIFE

Part = TypeVar("Part", FatigueSafety, PittingSafety)

_SIDES = SIDE_NAMES.values()
_WHOLE_DUTY = (
    "The safety factors and lives are those of the whole duty, by Miner's rule. The stresses, "
    "limits and other factors beside them are those of the largest torque."
)


@dataclass(frozen=True)
class Sums:
    flank: PerGear[MinerSum | None]
    root: PerGear[MinerSum | None]


@dataclass(frozen=True)
class Damage:
    """The `damage` section of a result."""

    hours: float | None  # of all points
    computed: Sums | None  # from the computed stresses
    formulas: Sums | None  # from those of ISO 6336's method B
    notes: tuple[str, ...]


@dataclass(frozen=True)
class RatedPoint:
    gear_pair: GearPair  # under this point's load
    rating: Rating
    safety: Safety | None = None


# Of one gear at one point: its stress on its curve, or None if it is not rated
_Reader = Callable[[RatedPoint, CutGear], Loading | None]


def duty_damage(load: Load, points: Sequence[RatedPoint]) -> Damage | None:
    """None if no gear has a fatigue limit."""
    hours = sum(point.hours or 0.0 for point in load.duty or ()) or None

    def of_gear(read: _Reader, index: int) -> MinerSum | None:
        blocks: list[Block] = []
        for number, point in enumerate(points):
            if not (of_point := _blocks(read, number, point, point.gear_pair.gears[index])):
                return None
            blocks += of_point
        reversals = math.inf if load.reversals is None else load.reversals
        return miner_sum(blocks, len(points), hours, reversals)

    def sums(*readers: _Reader) -> Sums | None:
        miner_sums = Sums(*(PerGear(of_gear(read, 0), of_gear(read, 1)) for read in readers))
        return None if miner_sums == Sums(NEITHER, NEITHER) else miner_sums

    computed, formulas = sums(_computed_flank, _computed_root), sums(_iso_flank, _iso_root)
    if not (computed or formulas):
        return None
    return Damage(hours, computed, formulas, tuple(_notes(load, hours)))


def _blocks(read: _Reader, number: int, point: RatedPoint, gear: CutGear) -> list[Block]:
    cycles = conditions.wanted_cycles(point.gear_pair, gear) or LONGEST_LIFE
    if not (loading := read(point, gear)):
        return []
    side, steady = point.gear_pair.case.load.flank, replace(loading, bending=0.0)
    if conditions.is_reversed(gear):
        # Every point loads both sides, and the rating of each holds the reversal already
        return [Block(number, either_side, cycles, steady) for either_side in _SIDES]
    blocks = [Block(number, side, cycles, loading)]
    fatigue = getattr(point.safety, gear.name).fatigue if point.safety else None
    if read is _computed_root and fatigue and fatigue.fillet == "opposite":
        # A rim that bends pulls at both fillets
        blocks += [
            Block(number, other_side, cycles, steady) for other_side in _SIDES if other_side != side
        ]
    return blocks


def _iso_flank(point: RatedPoint, gear: CutGear) -> Loading | None:
    limits = getattr(point.rating.strength, gear.name)
    if not (limits and limits.flank and (stress := getattr(point.rating.flank_stress, gear.name))):
        return None
    return Loading(curve=limits.flank.curve, stress=stress)


def _iso_root(point: RatedPoint, gear: CutGear) -> Loading | None:
    limits = getattr(point.rating.strength, gear.name)
    if not (limits and limits.root and (stress := getattr(point.rating.root_stress, gear.name))):
        return None
    return Loading(curve=limits.root.curve, stress=stress, bending=stress)


def _computed_flank(point: RatedPoint, gear: CutGear) -> Loading | None:
    pitting = getattr(point.safety, gear.name).pitting if point.safety else None
    if not (pitting and pitting.factor):
        return None
    if pitting.criterion == ISO:
        return Loading(getattr(point.rating.strength, gear.name).flank.curve, pitting.pressure)
    # The sizing law is one straight line, but allows no more than it does for 10⁶ cycles
    borne = strength.pitting_strength(gear.keys.material) or 0.0
    pressures = (100 * borne, borne, borne / 1e4)
    first, knee, last = (strength.pitting_life(borne, pressure) for pressure in pressures)
    return Loading(SnCurve((first, knee, last), pressures), pitting.pressure, highest=borne)


def _computed_root(point: RatedPoint, gear: CutGear) -> Loading | None:
    if not point.safety:
        return None
    safety = getattr(point.safety, gear.name)
    if not (fatigue := safety.fatigue):
        return None
    peak = fatigue.mean + fatigue.amplitude - safety.hoop_stress
    if fatigue.criterion == ISO:
        curve = getattr(point.rating.strength, gear.name).root.curve
        return Loading(curve=curve, stress=fatigue.stress, bending=peak)
    line = strength.SnLine(gear.keys.material.tensile_strength or 0.0, fatigue.endurance_limit)
    curve = SnCurve((1e3, 1e6, LONGEST_LIFE), (line.top, line.limit, line.limit))
    goodman = Goodman(fatigue.mean, fatigue.static_strength)
    return Loading(curve=curve, stress=fatigue.amplitude, goodman=goodman, bending=peak)


def _notes(load: Load, hours: float | None) -> Iterator[str]:
    if not hours:
        lasts = f"all of load.life, {load.life:g} hours" if load.life else "10¹⁰ cycles"
        yield f"Give the points' hours for a damage sum. Without them, each point lasts {lasts}."
    if len({point.flank for point in load.points()}) > 1 and load.reversals is None:
        yield (
            "The roots are taken as bent both ways as often as the cycles allow. If the torque "
            "changes its sign less often, give load.reversals."
        )


def rating_of_duty(rating: Rating, damage: Damage | None) -> Rating:
    """The rating of the largest torque, with the S_H and S_F of the whole duty."""
    if not (damage and (sums := damage.formulas)):
        # The formulas miss some point, and the rest says nothing of the whole
        return replace(rating, flank_safety=NEITHER, root_safety=NEITHER)
    flank, root = (
        PerGear(*(total.safety if total else None for total in vars(by_gear).values()))
        for by_gear in (sums.flank, sums.root)
    )
    return replace(rating, flank_safety=flank, root_safety=root, notes=(_WHOLE_DUTY, *rating.notes))


def safety_of_duty(
    points: Sequence[RatedPoint], largest: Safety | None, damage: Damage | None
) -> Safety | None:
    """That of the largest torque, with the factors and the lives of the whole duty."""
    if not largest:
        return None
    safeties = [point.safety for point in points if point.safety]
    sums = damage.computed if damage else None

    def of_gear(name: str) -> GearSafety:
        whole: GearSafety = getattr(largest, name)
        gears: list[GearSafety] = [getattr(safety, name) for safety in safeties]
        statics = [
            replace(gear.static, point=number)
            for number, gear in enumerate(gears, 1)
            if gear.static
        ]
        whole = replace(whole, static=min(statics, key=lambda static: static.factor, default=None))
        if not all(gear.pitting.factor for gear in gears if gear.pitting):
            # Without cycles the sizing law gives a life alone
            lives = [gear.pitting for gear in gears if gear.pitting]
            shortest = min(lives, key=lambda pitting: pitting.life_cycles)
            whole = replace(whole, pitting=replace(shortest, factor=None))
        if not (sums and damage):
            return whole
        cycles = sum(gear.cycles or 0.0 for gear in gears) if damage.hours else None
        fatigue = [gear.fatigue for gear in gears if gear.fatigue]
        pitting = [gear.pitting for gear in gears if gear.pitting]
        return replace(
            whole,
            cycles=cycles or whole.cycles,
            fatigue=_with_miner_sum(whole.fatigue, fatigue, getattr(sums.root, name), cycles),
            pitting=_with_miner_sum(whole.pitting, pitting, getattr(sums.flank, name), cycles),
        )

    notes = [_WHOLE_DUTY] if sums else []
    notes += largest.notes
    for point in points:
        if point.safety:
            of_one_load = overload_notes(point.gear_pair, point.rating, point.safety)
            notes += [note for note in point.safety.notes if note not in of_one_load]
    return Safety(
        of_gear("pinion"),
        of_gear("wheel"),
        notes=tuple(dict.fromkeys(notes)),
        tip_loaded=any(safety.tip_loaded for safety in safeties),
    )


def _with_miner_sum(
    part: Part | None, by_point: list[Part], total: MinerSum | None, cycles: float | None
) -> Part | None:
    """Without hours there is no life of the duty, and that of its worst point stands."""
    if not (part and total):
        return part
    worst = min(by_point, key=lambda point: point.factor or 0.0)
    if any(point.life == "low-cycle" for point in by_point):
        worst = next(point for point in by_point if point.life == "low-cycle")
    elif cycles and total.damage:
        life = cycles / total.damage
        worst = replace(worst, life="finite", life_cycles=life, life_hours=total.life_hours)
    elif total.safety < 1 and worst.life == "unlimited":
        worst = replace(worst, life="finite")
    return replace(
        part,
        factor=total.safety,
        life=worst.life,
        life_cycles=worst.life_cycles,
        life_hours=worst.life_hours,
    )
