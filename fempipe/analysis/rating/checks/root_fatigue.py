"""Root fatigue: the fillets' stress against ISO 6336's σ_FG, or else by the textbook. MPa."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ....case import Case
from ....formulas.iso6336.part3_bending import Y_M_REVERSED, Y_ST
from ....geometry.gears.body import BEARING
from ...history import ToothHistory
from ..conditions import Conditions, GearConditions
from ..damage import FatigueLoading, MinerSum
from ..document import Rating
from ..safety_document import ISO, FatigueSafety
from ..strength import RootStrength
from . import textbook_fatigue
from .check import Check, RatedPoint, ResultKeys
from .life import kind_of_life, source_of_fatigue_limit, with_miner_sum

if TYPE_CHECKING:
    from ....system.fillet_history import FilletHistory


class RootFatigue(Check):
    mode = "root-fatigue"
    symbol = "SF"
    purpose = "fatigue"
    keys = ResultKeys(rating="root_safety", safety="fatigue", damage="root")
    limit_key = "root_limit"

    def required_factor(self, case: Case) -> float:
        return case.rating.minimum_root_safety

    def by_formula(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> float | None:
        """S_F = σ_FG/σ_F."""
        root, stress = _iso_strength(rating, gear), rating.root_stress.of(gear.name)
        return root.stress / stress if root and stress else None

    def missing_keys(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> list[str]:
        if conditions.keys.method == ISO and _iso_strength(rating, gear):
            return []
        return textbook_fatigue.missing_keys(conditions, gear)

    def from_history(
        self, conditions: Conditions, rating: Rating, gear: GearConditions, tooth: ToothHistory
    ) -> FatigueSafety:
        root, loads = _iso_strength(rating, gear), rating.load_factors
        if conditions.keys.method == ISO and root and loads:
            return _against_iso_limit(gear, tooth.fillets, loads.overload, root)
        return textbook_fatigue.fatigue(conditions, gear, tooth.fillets)

    def source_of_limit(self, part: FatigueSafety) -> str:
        return source_of_fatigue_limit(part.criterion)

    def formula_loading(self, point: RatedPoint, gear: GearConditions) -> FatigueLoading | None:
        root, stress = _iso_strength(point.rating, gear), point.rating.root_stress.of(gear.name)
        return FatigueLoading(root.curve, stress, bending=stress) if root and stress else None

    def computed_loading(
        self, point: RatedPoint, gear: GearConditions, part: FatigueSafety
    ) -> FatigueLoading | None:
        root = _iso_strength(point.rating, gear)
        if part.criterion == ISO and root and part.stress:
            loading = FatigueLoading(root.curve, part.stress)
        else:
            loading = textbook_fatigue.loading(gear, part)
        peak = part.mean + part.amplitude - gear.hoop_stress
        # A rim that bends pulls at both fillets
        return replace(loading, bending=peak, on_both_sides=part.fillet == "opposite")

    def of_duty(
        self,
        parts: Sequence[FatigueSafety],
        largest: FatigueSafety,
        total: MinerSum | None,
        cycles: float | None,
    ) -> FatigueSafety:
        assert total
        return with_miner_sum(parts, largest, total, cycles)


def _iso_strength(rating: Rating, gear: GearConditions) -> RootStrength | None:
    limits = rating.strength.of(gear.name)
    return limits.root if limits else None


def _against_iso_limit(
    gear: GearConditions, fillets: "FilletHistory", overload: float, root: RootStrength
) -> FatigueSafety:
    """σ_FG over the largest principal stress of either fillet, as method A allows.

    `overload` is K_A·K_γ·K_v. The model holds the causes of Y_S, Y_β, K_Fβ and K_Fα, so those are
    not applied again. A rim that the model holds at its bore lacks the bending that Y_B stands for;
    a free one has it. It also bends the fillets back, so their whole swing counts.
    """
    body, harmful = gear.cut.body, fillets.highest
    if body.has_free_rim:
        # The swing of a planet holds its reversal, which Y_M has already taken off the limit
        harmful = fillets.pulsating(Y_M_REVERSED)
        harmful = harmful * (Y_M_REVERSED if body.support == BEARING else 1.0)
    worst = int(harmful.argmax())
    raised = overload * (1.0 if body.has_free_rim else root.rim.value)
    stress, high, low = (
        raised * float(values.flat[worst]) + gear.hoop_stress
        for values in (harmful, fillets.highest, fillets.lowest)
    )
    life = root.curve.life(stress)
    cycles = life if kind_of_life(life) == "finite" else None
    fillet, z, diameter = fillets.place(worst)
    return FatigueSafety(
        criterion=ISO,
        factor=root.stress / stress,
        mean=(high + low) / 2,
        amplitude=(high - low) / 2,
        z=z,
        diameter=diameter,
        specimen_limit=Y_ST * root.limit.value,
        surface_factor=root.roughness.value,
        size_factor=root.size.value,
        reliability_factor=1.0,
        endurance_limit=root.curve.stresses[1],
        strength=root.stress,
        static_strength=root.curve.stresses[0],
        life=kind_of_life(life),
        life_cycles=cycles,
        life_hours=gear.hours(cycles),
        fillet=fillet,
        stress=stress,
    )
