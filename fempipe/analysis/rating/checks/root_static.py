"""Yielding or breaking of the root under a single load. MPa."""

import numpy as np

from ....case import Case
from ....formulas.strength import equivalent_stress
from ....numerics import Floats
from ...history import ToothHistory
from ..conditions import Conditions, GearConditions
from ..document import Rating
from ..safety_document import StaticSafety
from .check import Check, ResultKeys


class RootStatic(Check):
    mode = "root-static"
    name = "static root"
    purpose = "static factor"
    keys = ResultKeys(rating="static_safety", safety="static", damage="static")
    needs_cycle = False

    def required_factor(self, case: Case) -> float:
        return case.rating.minimum_root_safety

    def missing_keys(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> list[str]:
        key = _strength_key(_criterion(conditions, gear))
        return [] if getattr(gear.material, key) else [f"material.{key}"]

    def from_history(
        self, conditions: Conditions, rating: Rating, gear: GearConditions, tooth: ToothHistory
    ) -> StaticSafety:
        """The strength over the largest equivalent stress of the fillets, with a press fit's."""
        criterion, material = _criterion(conditions, gear), gear.material
        tensile = material.tensile_strength or 1.0
        tension_share = tensile / (material.compressive_strength or tensile)

        def equivalent(tensors: Floats) -> Floats:
            upward, lengthwise, shear = conditions.given_overload * tensors
            loaded = np.stack([upward + gear.hoop_stress, lengthwise, shear])
            return equivalent_stress(loaded, criterion, tension_share)

        stress = float(tooth.fillets.largest(equivalent).max())
        limit = getattr(material, _strength_key(criterion))
        return StaticSafety(criterion, stress, limit, limit / stress)

    def source_of_limit(self, part: StaticSafety) -> str:
        return "the material's strength"


def _criterion(conditions: Conditions, gear: GearConditions) -> str:
    usual = "mohr-coulomb" if gear.material.family == "grey-iron" else "von-mises"
    return conditions.keys.static_criterion or usual


def _strength_key(criterion: str) -> str:
    return "tensile_strength" if criterion == "mohr-coulomb" else "yield_strength"
