"""Take the modifications of a drawing off a generated flank. Millimetres and radians."""

from dataclasses import replace

import numpy as np

from ...numerics import Floats, Values
from ..involute.gear import InvoluteGear
from .modifications import FlankModifications, Term
from .tooth import Flank, Relief

# In normal modules
LARGEST_AMOUNT = 0.1
BLEND = 0.1  # the usual one

AMOUNTS = (
    "tip_relief",
    "root_relief",
    "end_relief",
    "profile_crowning",
    "lead_crowning",
    "profile_slope",
    "helix_slope",
    "twist",
)


def modified(flank: Flank, nominal: InvoluteGear, modifications: FlankModifications) -> Flank:
    """The flank without the material that they remove. It already has its chamfer or rounding."""
    if not (terms := _terms(modifications, nominal, flank)):
        return flank
    relief = _with_terms(flank.removed, terms, nominal.base_radius(flank.side))
    return replace(flank, relief=relief, modifications=modifications)


def roll_range(nominal: InvoluteGear, flank: Flank) -> tuple[float, float]:
    """The roll lengths of the form line at mid-face, and of the tip's edge."""
    form = float(flank.form(0.0))
    return nominal.roll_length(form, flank.side), nominal.roll_length(flank.edge, flank.side)


def _with_terms(relief: Relief, terms: list[Term], base: float) -> Relief:
    """Removing δ along the transverse line of action turns the flank by δ / r_b."""

    def angle(profile_coord: Values, face_coord: Values) -> Floats:
        roll = np.copysign(np.sqrt(np.maximum(np.square(profile_coord) - base**2, 0.0)), base)
        removed = sum(term(roll, np.asarray(face_coord)) for term in terms)
        return relief.angle(profile_coord, face_coord) + removed / abs(base)

    return replace(relief, angle=angle)


def _terms(drawn: FlankModifications, nominal: InvoluteGear, flank: Flank) -> list[Term]:
    """One for each kind of modification that the flank has."""
    half_width, blend = flank.blank.half_width, drawn.blend or BLEND * nominal.module
    low, high = roll_range(nominal, flank)

    def up(roll: Floats) -> Floats:
        return (2 * roll - low - high) / (high - low)

    def slope(amount: float, place: Floats) -> Floats:
        return (abs(amount) + amount * place) / 2

    def profile(roll: Floats, _: Floats) -> Floats:
        return drawn.profile_crowning * up(roll) ** 2 + slope(drawn.profile_slope, up(roll))

    def lead(_: Floats, z: Floats) -> Floats:
        along = z / half_width
        return drawn.lead_crowning * along**2 + slope(drawn.helix_slope, along)

    terms: list[Term] = []
    if tip := drawn.tip_relief:
        terms.append(lambda roll, _: tip.removed(roll - high + tip.length, blend))
    if root := drawn.root_relief:
        terms.append(lambda roll, _: root.removed(low + root.length - roll, blend))
    if end := drawn.end_relief:
        terms.append(lambda _, z: end.removed(np.abs(z) - half_width + end.length, blend))
    if drawn.profile_crowning or drawn.profile_slope:
        terms.append(profile)
    if drawn.lead_crowning or drawn.helix_slope:
        terms.append(lead)
    if drawn.twist:
        terms.append(lambda roll, z: slope(drawn.twist / 2, up(roll) * z / half_width))
    if drawn.deviations:
        terms.append(drawn.deviations)
    return terms
