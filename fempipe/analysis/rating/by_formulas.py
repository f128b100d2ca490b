"""The `rating` section of a result: the stresses of the formulas, and each check's factors."""

from ..per_gear import PerGear
from .checks import CHECKS
from .conditions import Conditions
from .document import Rating
from .method_b import with_limits
from .nominal_stress import nominal_stresses


def rate(conditions: Conditions, face_load_factor: float | None = None) -> Rating:
    """The stresses by Lewis, Hertz and ISO 6336, and the safety factors by the formulas.

    `face_load_factor` is K_Hβ of a solved contact, which may raise the standard's estimate.
    """
    if conditions.torque is None:
        return Rating(conditions.keys.edition, ("Give load.torque for the nominal stresses.",))
    rating = with_limits(conditions, nominal_stresses(conditions), face_load_factor)
    for check in CHECKS:
        factors = PerGear(
            *(check.by_formula(conditions, rating, gear) for gear in conditions.gears)
        )
        if any(factors.both):
            rating = rating.with_entry(check.keys.rating, factors)
    return rating
