"""One verdict from all the safety factors of a result: whether it passes, and what governs."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import ClassVar

from ...case import Case
from ...case.flaw_keys import CRACK, MISSING_TOOTH, SPALL
from ...geometry.gears.gear import GEARS
from ..rating.checks import CHECKS, check_of
from ..rating.checks.check import Check
from ..rating.document import Rating
from ..rating.duty import Damage, sum_of
from ..rating.safety_document import Safety

COMPUTED, FORMULAS, DAMAGED = "computed", "formulas", "damage"
# The mode in which a gear with each kind of damage has failed already
FAILURES = {CRACK: "root-fatigue", MISSING_TOOTH: "root-fatigue", SPALL: "pitting"}


@dataclass(frozen=True)
class Verdict:
    """Whether the design has the safety factors that its case requires, and what governs.

    Attributes:
        passes: False if any factor is too low, or a gear is damaged. Otherwise None if a gear is
            not rated; `mode` and `gear` then name what is missing, and there is no `factor`.
        mode: That of a check, such as "pitting", "root-fatigue" or "root-static".
        gear: "pinion" or "wheel".
        factor: The safety factor that is lowest in proportion to its required value.
        required: That required value.
        basis: "computed" for the solved stresses, or "formulas" for method B of ISO 6336. It is
            "damage" for a damaged gear, which has no `factor`.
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
    rated = [*_damaged(case), *_computed(case, safety, damage), *_by_formulas(case, rating, damage)]
    covered = {(finding.gear, finding.mode) for finding in rated}
    unrated = [
        _finding(case, gear, check)
        for gear, check in product(GEARS, CHECKS)
        if check.limit_key and (gear, check.mode) not in covered
        if not kinds_of_damage(case, gear)
    ]
    return Findings(tuple(rated), tuple(unrated))


def _finding(
    case: Case, gear: str, check: Check, factor: float | None = None, basis: str | None = None
) -> Verdict:
    required = check.required_factor(case)
    passes = None if factor is None else bool(factor >= required)
    return Verdict(passes, check.mode, gear, factor, required, basis, duty_point=None)


def kinds_of_damage(case: Case, gear: str) -> list[str]:
    """Of each entry that has a size."""
    return [each.kind for each in getattr(case, gear).damage if each.is_present]


def _damaged(case: Case) -> Iterator[Verdict]:
    for gear in GEARS:
        for mode in dict.fromkeys(FAILURES[kind] for kind in kinds_of_damage(case, gear)):
            yield replace(_finding(case, gear, check_of(mode), basis=DAMAGED), passes=False)


def _computed(case: Case, safety: Safety | None, damage: Damage | None) -> Iterator[Verdict]:
    """In the order of a gear's `safety`, which goes from the root up."""
    for gear, check in product(GEARS, reversed(CHECKS)):
        if (part := check.part(safety, gear)) and part.factor:
            total = sum_of(damage.computed if damage else None, check, gear)
            point = total.point if total else getattr(part, "point", None)
            yield replace(_finding(case, gear, check, part.factor, COMPUTED), duty_point=point)


def _by_formulas(case: Case, rating: Rating | None, damage: Damage | None) -> Iterator[Verdict]:
    for gear, check in product(GEARS, CHECKS):
        if factor := check.formula_factors(rating).of(gear):
            total = sum_of(damage.formulas if damage else None, check, gear)
            point = total.point if total else None
            yield replace(_finding(case, gear, check, factor, FORMULAS), duty_point=point)
