"""What the verdict, a duty and the report ask of each way in which a gear may fail."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ....case import Case
from ...history import ToothHistory
from ...per_gear import NEITHER, PerGear
from ..conditions import Conditions, GearConditions
from ..damage import FatigueLoading, MinerSum
from ..document import Rating
from ..safety_document import Safety


@dataclass(frozen=True)
class ResultKeys:
    """The names of a check's entries in the sections of a result."""

    rating: str  # its factors by formula
    safety: str  # its part of `safety.pinion` and `safety.wheel`
    damage: str  # its Miner's sums, in `damage.computed` and `damage.formulas`


@dataclass(frozen=True)
class RatedPoint:
    """One operating point of a duty, after all checks have rated it."""

    conditions: Conditions
    rating: Rating
    safety: Safety | None = None


class Check(ABC):
    """One mode of failure. A subclass gives `mode` and `from_history`; the rest has defaults.

    `rating` holds what all checks share: the nominal stresses, the load factors and the limits of
    ISO 6336. A *part* is what `from_history` returns: a `ModeSafety`, or the check's own dataclass
    with a `factor` if `GearSafety` has a field for that.
    """

    mode: str  # as the verdict names it
    needs_cycle = True  # Chosen angles do not rate it
    covers_loaded_tip = True
    # If it has one, no design passes before both gears are rated. It is a material's key, in MPa
    limit_key: str | None = None

    @property
    def name(self) -> str:
        """In sentences and tables."""
        return self.mode.replace("-", " ")

    @property
    def symbol(self) -> str:
        """Of its factor by formula."""
        return f"{self.name} factor"

    @property
    def purpose(self) -> str:
        """What the `missing_keys` are needed for."""
        return f"{self.name} factor"

    @property
    def keys(self) -> ResultKeys:
        key = self.mode.replace("-", "_")
        return ResultKeys(key, key, key)

    def required_factor(self, case: Case) -> float:
        return 1.0

    def by_formula(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> float | None:
        """The safety factor without a solved contact. None if no formula applies."""
        return None

    def missing_keys(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> list[str]:
        """Those that the case must give before `from_history` can rate this gear."""
        return []

    @abstractmethod
    def from_history(
        self, conditions: Conditions, rating: Rating, gear: GearConditions, tooth: ToothHistory
    ) -> Any:
        """The part of one tooth. It is asked only if no keys are missing."""

    def margin(self, part: Any) -> float:
        """By which the teeth of one gear are ranked. The lowest is the worst."""
        return float(part.factor)

    def source_of_limit(self, part: Any) -> str:
        """What the computed stress was set against, in a few words."""
        return "its limit"

    def formula_loading(self, point: RatedPoint, gear: GearConditions) -> FatigueLoading | None:
        """The stress and the S-N curve for a Miner's sum. None if the damage does not add up."""
        return None

    def computed_loading(
        self, point: RatedPoint, gear: GearConditions, part: Any
    ) -> FatigueLoading | None:
        """The same, of the part that `from_history` gave."""
        return None

    def of_duty(
        self, parts: Sequence[Any], largest: Any, total: MinerSum | None, cycles: float | None
    ) -> Any:
        """The part of a whole duty, from those of its points and that of its largest torque.

        Without a Miner's sum it is the worst point's. `cycles` are those of all points, if known.
        """
        if total:
            return replace(largest, factor=total.safety)
        numbered = [replace(part, point=number) for number, part in enumerate(parts, 1)]
        return min(numbered, key=self.margin)

    def formula_factors(self, rating: Rating | None) -> PerGear[float | None]:
        """What `by_formula` gave, read from a result."""
        return (rating and rating.entry(self.keys.rating)) or NEITHER

    def part(self, safety: Safety | None, gear: str) -> Any:
        """What `from_history` gave, read from a result. None if the gear was not rated."""
        return safety.of(gear).entry(self.keys.safety) if safety else None
