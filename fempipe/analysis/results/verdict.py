"""One verdict from all the safety factors of a result: whether it passes, and what governs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import ClassVar

from ...case import Case
from ..per_gear import GEARS
from ..rating.document import Rating
from ..rating.duty import Damage, Sums
from ..rating.safety_document import Safety

PITTING, ROOT_FATIGUE, ROOT_STATIC = "pitting", "root-fatigue", "root-static"
COMPUTED, FORMULAS = "computed", "formulas"

# No design passes before both gears are rated in these. The static factor counts where it is known
NEEDED_MODES = (PITTING, ROOT_FATIGUE)
# The key of each mode in a gear's `safety`
PART_OF_MODE = {PITTING: "pitting", ROOT_FATIGUE: "fatigue", ROOT_STATIC: "static"}
_MODE_OF_PART = {part: mode for mode, part in PART_OF_MODE.items()}


@dataclass(frozen=True)
class Verdict:
    """Whether the design has the safety factors that its case requires, and what governs.

    Attributes:
        passes: False if any factor is too low. Otherwise None if a gear is not rated; `mode` and
            `gear` then name what is missing, and there is no `factor`.
        mode: "pitting", "root-fatigue" or "root-static".
        gear: "pinion" or "wheel".
        factor: The safety factor that is lowest in proportion to its required value.
        required: That required value.
        basis: "computed" for the solved stresses, or "formulas" for method B of ISO 6336.
        duty_point: The point of a duty that does the most harm, counted from 1.
    """

    keeps_none: ClassVar[bool] = True  # A program must be able to tell "not rated" by `passes`

    passes: bool | None
    mode: str
    gear: str
    factor: float | None
    required: float
    basis: str | None
    duty_point: int | None

    @property
    def margin(self) -> float:
        """The factor over its required value; 0 if there is no factor."""
        return (self.factor or 0.0) / self.required


@dataclass(frozen=True)
class Findings:
    """Every safety factor of a result, each as the verdict that it would give alone."""

    rated: tuple[Verdict, ...]
    unrated: tuple[Verdict, ...]

    @property
    def verdict(self) -> Verdict:
        """A known failure comes first, then a gap in the rating, then the least margin."""
        weakest = min(self.rated, key=lambda finding: finding.margin, default=None)
        if weakest and not (weakest.passes and self.unrated):
            return weakest
        return self.unrated[0]


def findings_of(
    case: Case, rating: Rating | None, safety: Safety | None, damage: Damage | None
) -> Findings:
    """From these sections of a result. With a duty, their factors are those of the whole duty."""
    rated = [*_computed(case, safety, damage), *_by_formulas(case, rating, damage)]
    covered = {(finding.gear, finding.mode) for finding in rated}
    unrated = [
        _finding(case, gear, mode)
        for gear, mode in product(GEARS, NEEDED_MODES)
        if (gear, mode) not in covered
    ]
    return Findings(tuple(rated), tuple(unrated))


def required_factor(case: Case, mode: str) -> float:
    keys = case.rating
    return keys.minimum_flank_safety if mode == PITTING else keys.minimum_root_safety


def _finding(
    case: Case, gear: str, mode: str, factor: float | None = None, basis: str | None = None
) -> Verdict:
    required = required_factor(case, mode)
    passes = None if factor is None else bool(factor >= required)
    return Verdict(passes, mode, gear, factor, required, basis, duty_point=None)


def _computed(case: Case, safety: Safety | None, damage: Damage | None) -> Iterator[Verdict]:
    for gear, part, factor in safety.factors() if safety else ():
        mode = _MODE_OF_PART[part]
        if mode == ROOT_STATIC:
            point = getattr(safety, gear).static.point
        else:
            point = _most_harmful(damage.computed if damage else None, gear, mode)
        yield replace(_finding(case, gear, mode, factor, COMPUTED), duty_point=point)


def _by_formulas(case: Case, rating: Rating | None, damage: Damage | None) -> Iterator[Verdict]:
    if not rating:
        return
    factors = {PITTING: rating.flank_safety, ROOT_FATIGUE: rating.root_safety}
    for gear, mode in product(GEARS, factors):
        if factor := getattr(factors[mode], gear):
            point = _most_harmful(damage.formulas if damage else None, gear, mode)
            yield replace(_finding(case, gear, mode, factor, FORMULAS), duty_point=point)


def _most_harmful(sums: Sums | None, gear: str, mode: str) -> int | None:
    if not sums:
        return None
    total = getattr(sums.flank if mode == PITTING else sums.root, gear)
    return total.point if total else None
