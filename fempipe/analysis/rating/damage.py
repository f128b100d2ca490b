"""Miner's sum over the points of a duty, and the safety factor at which it reaches 1. MPa.

Each side of the teeth has a sum of its own. A point's peak stress counts as if it fell on the same
spot as every other point's.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...formulas.iso6336.limited_pitting import BentCurve
from ...formulas.iso6336.part3_bending import Y_M_REVERSED
from ...formulas.iso6336.sn_curve import SnCurve

_SCALES = (1e-9, 1e9)  # between which the safety factor is sought
_HALVINGS = 50
_JUST_OVER = 1 + 1e-9  # the sum may jump at the safety factor


@dataclass(frozen=True)
class MinerSum:
    """Of one gear's flanks or roots, on the side of the teeth with the lesser safety."""

    safety: float  # the factor on every stress at which the sum reaches 1
    side: str  # "drive" or "coast"
    # These need the points' hours
    damage: float | None = None
    by_point: tuple[float, ...] | None = None  # its parts
    life_hours: float | None = None  # None too if there is no damage
    point: int | None = None  # from 1: that with the most damage when the sum reaches 1


@dataclass(frozen=True)
class Goodman:
    """For a curve of fully reversed stress."""

    mean: float
    intercept: float  # of the line with the axis of mean stress


@dataclass(frozen=True)
class FatigueLoading:
    """What one point does to a flank or a root in each cycle, and the curve to judge it by."""

    curve: BentCurve | SnCurve
    stress: float  # a peak; with `goodman`, an amplitude
    goodman: Goodman | None = None
    bending: float = 0.0  # how far it bends the other side's fillet back
    highest: float = math.inf  # stress that is allowed, however few its cycles
    on_both_sides: bool = False  # the side of the teeth that is not loaded bears it too

    def life(self, scale: float, bent_back: float) -> float:
        """In cycles, with every stress times `scale`."""
        if not self.goodman:
            # A straight line to equal loads on both flanks, which leave Y_M of the strength
            return self.curve.life(scale * (self.stress + (1 / Y_M_REVERSED - 1) * bent_back))
        worst = 0.0
        for swing in (0.0, bent_back / 2):
            left = 1 - scale * max(self.goodman.mean - swing, 0.0) / self.goodman.intercept
            worst = max(worst, scale * (self.stress + swing) / left if left > 0 else math.inf)
        return self.curve.life(worst)


@dataclass(frozen=True)
class Block:
    """The cycles that one point puts on one side of the teeth."""

    point: int
    side: str
    cycles: float
    loading: FatigueLoading
    bent_back: float = 0.0  # the `bending` of the other side's cycles that these alternate with

    def damage(self, scale: float) -> float:
        """n/N. Over the top of the curve, each cycle counts as a failure."""
        life = self.loading.life(scale, self.bent_back)
        return self.cycles / life if life else max(self.cycles, 1.0)


def miner_sum(
    blocks: Sequence[Block], points: int, hours: float | None, reversals: float = math.inf
) -> MinerSum:
    """D = Σ n_i/N_i (Palmgren and Miner). At most `reversals` cycles are bent both ways.

    No block lowers another's stress or cycles, so a further point can never raise the safety.
    """
    sides = {
        side: list(_paired_blocks(blocks, side, reversals))
        for side in dict.fromkeys(block.side for block in blocks)
    }
    safety, side = min((_safety_factor(of_side), side) for side, of_side in sides.items())
    at_failure = _damage_by_point(sides[side], points, safety * _JUST_OVER)
    total = MinerSum(safety, side, point=at_failure.index(max(at_failure)) + 1)
    if not hours:
        return total
    by_point = max((_damage_by_point(of_side, points, 1.0) for of_side in sides.values()), key=sum)
    damage = sum(by_point)
    life = hours / damage if damage else None
    return replace(total, damage=damage, by_point=tuple(by_point), life_hours=life)


def _damage_by_point(blocks: Sequence[Block], points: int, scale: float) -> list[float]:
    return [
        sum(block.damage(scale) for block in blocks if block.point == point)
        for point in range(points)
    ]


def _paired_blocks(blocks: Sequence[Block], side: str, reversals: float) -> Iterator[Block]:
    """One side's blocks, split by what bends them back.

    The order of the points in time is unknown. The worst joins the highest tension to the deepest
    compression, the next to the next, and so on, as a rainflow count would.
    """
    opposite = [block for block in blocks if block.side != side and block.loading.bending]
    opposite.sort(key=lambda block: block.loading.bending)
    on_side = [block for block in blocks if block.side == side]
    for block in sorted(on_side, key=lambda block: -block.loading.stress):
        left = block.cycles
        # A block that bends nothing back comes from a load on the other side, and so alternates
        # with no load on that side
        alternates = block.loading.bending > 0
        while alternates and opposite and (joined := min(left, opposite[-1].cycles, reversals)) > 0:
            deepest = opposite.pop()
            yield replace(block, cycles=joined, bent_back=deepest.loading.bending)
            left, reversals = left - joined, reversals - joined
            if deepest.cycles > joined:
                opposite.append(replace(deepest, cycles=deepest.cycles - joined))
        if left > 0:
            yield replace(block, cycles=left)


def _safety_factor(blocks: Sequence[Block]) -> float:
    """By halving: the sum never falls as the stresses rise, but it jumps at the curves' ends."""
    low, high = _SCALES
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * high)
        if sum(block.damage(middle) for block in blocks) < 1:
            low = middle
        else:
            high = middle
    return min(low, *(block.loading.highest / block.loading.stress for block in blocks))
