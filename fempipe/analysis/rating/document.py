"""The `rating` section of a result: what the handbooks' formulas give. MPa."""

from dataclasses import dataclass

from ...formulas.iso6336.part2_pitting import FlankFactors
from ...formulas.iso6336.part3_tooth_form import RootFactors
from ..per_gear import NEITHER, PerGear
from .factor import Factor
from .load_factors import LoadFactors
from .section import CheckSection
from .strength import GearStrength


@dataclass(frozen=True)
class IsoFactors:
    """Of the nominal stresses."""

    flank: FlankFactors
    pinion: RootFactors | None
    wheel: RootFactors | None


@dataclass(frozen=True)
class SingleContact:
    pinion: Factor  # Z_B
    wheel: Factor  # Z_D
    modification: Factor | None = None  # f_ZCa, which is in both


@dataclass(frozen=True)
class Rating(CheckSection):
    edition: str
    notes: tuple[str, ...]
    contact_stress_nominal: float | None = None  # σ_H0
    root_stress_nominal: PerGear[float | None] = NEITHER  # σ_F0, without Y_B
    factors: IsoFactors | None = None
    hertz_pressure: float | None = None
    lewis_stress: PerGear[float | None] = NEITHER
    # The rest needs a material with ISO limits
    flank_safety: PerGear[float | None] = NEITHER  # S_H
    root_safety: PerGear[float | None] = NEITHER  # S_F
    flank_stress: PerGear[float | None] = NEITHER  # σ_H
    root_stress: PerGear[float | None] = NEITHER  # σ_F
    flank_limit_stress: PerGear[float | None] = NEITHER  # σ_HG
    root_limit_stress: PerGear[float | None] = NEITHER  # σ_FG
    load_factors: LoadFactors | None = None
    single_contact: SingleContact | None = None
    strength: PerGear[GearStrength | None] = NEITHER  # None without ISO limits
    others: dict[str, PerGear[float | None]] | None = None  # the safety factors of further checks
