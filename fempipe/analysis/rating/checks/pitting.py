"""Pitting: the flank pressure against ISO 6336's σ_HG, or else against the sizing law. MPa."""

import math
from collections.abc import Sequence
from dataclasses import replace

from ....case import Case
from ....formulas import strength
from ....formulas.iso6336.sn_curve import SnCurve
from ...history import ToothHistory
from ..conditions import Conditions, GearConditions
from ..damage import FatigueLoading, MinerSum
from ..document import Rating
from ..factor import GIVEN
from ..load_factors import LoadFactors
from ..safety_document import ISO, PittingSafety
from ..strength import LONGEST_LIFE, FlankStrength
from .check import Check, RatedPoint, ResultKeys
from .life import kind_of_life, source_of_fatigue_limit, with_miner_sum


class Pitting(Check):
    mode = "pitting"
    symbol = "SH"
    purpose = "pitting life"
    keys = ResultKeys(rating="flank_safety", safety="pitting", damage="flank")
    limit_key = "flank_limit"
    covers_loaded_tip = False

    def required_factor(self, case: Case) -> float:
        return case.rating.minimum_flank_safety

    def by_formula(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> float | None:
        """S_H = σ_HG/σ_H."""
        flank, stress = _iso_strength(rating, gear), rating.flank_stress.of(gear.name)
        return flank.stress / stress if flank and stress else None

    def missing_keys(
        self, conditions: Conditions, rating: Rating, gear: GearConditions
    ) -> list[str]:
        by_iso = conditions.keys.method == ISO and _iso_strength(rating, gear)
        if by_iso or strength.pitting_strength(gear.material):
            return []
        is_steel = "steel" in gear.material.family
        return ["material.hardness" if is_steel else "material.pitting_strength"]

    def from_history(
        self, conditions: Conditions, rating: Rating, gear: GearConditions, tooth: ToothHistory
    ) -> PittingSafety:
        flank, loads = _iso_strength(rating, gear), rating.load_factors
        if conditions.keys.method == ISO and flank and loads:
            raised = _pressure_factor(loads, conditions.gear_pair.kind.has_parallel_axes)
            return _against_iso_limit(gear, tooth.peak_pressure * raised, flank)
        return _by_sizing_law(gear, tooth.peak_pressure * math.sqrt(conditions.given_overload))

    def margin(self, part: PittingSafety) -> float:
        """Without cycles the sizing law gives no factor."""
        return 1 / part.pressure

    def source_of_limit(self, part: PittingSafety) -> str:
        return source_of_fatigue_limit(part.criterion)

    def formula_loading(self, point: RatedPoint, gear: GearConditions) -> FatigueLoading | None:
        flank, stress = _iso_strength(point.rating, gear), point.rating.flank_stress.of(gear.name)
        return FatigueLoading(flank.curve, stress) if flank and stress else None

    def computed_loading(
        self, point: RatedPoint, gear: GearConditions, part: PittingSafety
    ) -> FatigueLoading | None:
        if not part.factor:
            return None
        if part.criterion == ISO and (flank := _iso_strength(point.rating, gear)):
            return FatigueLoading(flank.curve, part.pressure)
        # The sizing law is one straight line, but allows no more than it does for 10⁶ cycles
        borne = strength.pitting_strength(gear.material) or 0.0
        pressures = (100 * borne, borne, borne / 1e4)
        first, knee, last = (strength.pitting_life(borne, pressure) for pressure in pressures)
        return FatigueLoading(SnCurve((first, knee, last), pressures), part.pressure, highest=borne)

    def of_duty(
        self,
        parts: Sequence[PittingSafety],
        largest: PittingSafety,
        total: MinerSum | None,
        cycles: float | None,
    ) -> PittingSafety:
        if total:
            return with_miner_sum(parts, largest, total, cycles)
        # Without cycles the sizing law gives a life alone
        return replace(min(parts, key=lambda part: part.life_cycles), factor=None)


def _iso_strength(rating: Rating, gear: GearConditions) -> FlankStrength | None:
    limits = rating.strength.of(gear.name)
    return limits.flank if limits else None


def _pressure_factor(loads: LoadFactors, is_line_contact: bool) -> float:
    """What K_A·K_γ·K_v does to the pressure, which on a line rises with the root of the load.

    The standard's K_v spreads the load over the whole face, so for a short contact it is high and
    falls fast as the torque rises. It enters with the cube root of Hertz's point contact, or else
    more torque would come out as safer.
    """
    dynamic = loads.dynamic
    power = 1 / 2 if is_line_contact or dynamic.source == GIVEN else 1 / 3
    return float(math.sqrt(loads.overload / dynamic.value) * dynamic.value**power)


def _against_iso_limit(
    gear: GearConditions, pressure: float, flank: FlankStrength
) -> PittingSafety:
    """As method A allows. The model spreads the load itself, so K_Hβ and K_Hα are not applied."""
    life = flank.curve.life(pressure)
    cycles, factor = min(life, LONGEST_LIFE), flank.stress / pressure
    return PittingSafety(
        pressure, cycles, gear.hours(cycles), flank.stress, factor, ISO, kind_of_life(life)
    )


def _by_sizing_law(gear: GearConditions, pressure: float) -> PittingSafety:
    """The life goes with the sixth power of the pressure, and has no limit."""
    borne = strength.pitting_strength(gear.material) or 0.0
    life = strength.pitting_life(borne, pressure)
    allowable = factor = None
    if gear.cycles:
        allowable = strength.allowable_pressure(borne, gear.cycles)
        factor = allowable / pressure
    return PittingSafety(pressure, life, gear.hours(life), allowable, factor)
