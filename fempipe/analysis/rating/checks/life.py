"""The life of a flank or a root that fails by fatigue."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from ..damage import MinerSum
from ..safety_document import ISO, FatigueSafety, PittingSafety

FatiguePart = TypeVar("FatiguePart", FatigueSafety, PittingSafety)


def kind_of_life(cycles: float) -> str:
    """Of a life that was read off an S-N curve."""
    if math.isinf(cycles):
        return "unlimited"
    return "finite" if cycles else "low-cycle"


def source_of_fatigue_limit(criterion: str) -> str:
    return "ISO 6336's limit" if criterion == ISO else "a textbook limit"


def with_miner_sum(
    parts: Sequence[FatiguePart], largest: FatiguePart, total: MinerSum, cycles: float | None
) -> FatiguePart:
    """The part of the largest torque, with the factor and the life of the whole duty.

    Without hours there is no life of the duty, and that of its worst point stands.
    """
    worst = min(parts, key=lambda point: point.factor or 0.0)
    if any(point.life == "low-cycle" for point in parts):
        worst = next(point for point in parts if point.life == "low-cycle")
    elif cycles and total.damage:
        life = cycles / total.damage
        worst = replace(worst, life="finite", life_cycles=life, life_hours=total.life_hours)
    elif total.safety < 1 and worst.life == "unlimited":
        worst = replace(worst, life="finite")
    return replace(
        largest,
        factor=total.safety,
        life=worst.life,
        life_cycles=worst.life_cycles,
        life_hours=worst.life_hours,
    )
