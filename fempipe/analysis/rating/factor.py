"""A figure of a rating, with where it is from."""

from dataclasses import dataclass

GIVEN, COMPUTED, ASSUMED = "given", "computed", "assumed"


@dataclass(frozen=True)
class Factor:
    """A figure of the rating. One that is computed from an assumed input counts as assumed."""

    value: float
    source: str  # "given", "computed" or "assumed"


def given_or(value: float | None, otherwise: float) -> Factor:
    return Factor(otherwise, ASSUMED) if value is None else Factor(value, GIVEN)


def computed(value: float, *inputs: Factor) -> Factor:
    return Factor(
        value, ASSUMED if any(factor.source == ASSUMED for factor in inputs) else COMPUTED
    )
