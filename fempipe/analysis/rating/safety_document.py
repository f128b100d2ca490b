"""The `safety` section of a result: the computed stresses against their limits. MPa and mm."""

from dataclasses import dataclass, is_dataclass
from typing import Any

from ...geometry.gears.gear import GEARS
from ..per_gear import PerGear
from .section import CheckSection

ISO, SIZING_LAW = "iso-6336", "sizing-law"


@dataclass(frozen=True)
class ModeSafety:
    """The part of a check that has no dataclass of its own."""

    factor: float
    stress: float | None = None  # or whatever else is set against a limit
    point: int | None = None  # of a duty, from 1


@dataclass(frozen=True)
class StaticSafety:
    criterion: str
    stress: float  # equivalent, on the fillets
    strength: float
    factor: float
    point: int | None = None  # of a duty, from 1


@dataclass(frozen=True)
class FatigueSafety:
    """Of the point of the fillets with the least factor.

    By ISO 6336 the strengths are peaks of a pulsating stress, and by the textbook amplitudes.
    """

    criterion: str  # "iso-6336", "goodman" or "soderberg"
    factor: float
    mean: float
    amplitude: float
    z: float
    diameter: float
    specimen_limit: float
    surface_factor: float
    size_factor: float
    reliability_factor: float
    endurance_limit: float  # at the knee of the S-N curve
    strength: float  # at the cycles wanted; for an unlimited life if none are given
    static_strength: float  # the static σ_FG, or where the line meets the axis of mean stress
    life: str  # "unlimited", "finite", or "low-cycle": over the top of the S-N curve
    life_cycles: float | None
    life_hours: float | None
    fillet: str | None = None  # "loaded", under the loaded flank, or "opposite"
    stress: float | None = None  # that ISO 6336's σ_FG is set against


@dataclass(frozen=True)
class PittingSafety:
    pressure: float  # with the load factors
    life_cycles: float  # by ISO 6336, 10¹⁰ if unlimited and 0 if low-cycle
    life_hours: float | None
    allowable: float | None  # at the cycles wanted
    factor: float | None
    criterion: str = SIZING_LAW  # or "iso-6336"
    life: str = "finite"  # as of the root


@dataclass(frozen=True)
class GearSafety(CheckSection):
    """A part is None where the material lacks its data."""

    cycles: float | None  # wanted
    hoop_stress: float  # of the press fit, at the root circle
    static: StaticSafety | None = None
    fatigue: FatigueSafety | None = None
    pitting: PittingSafety | None = None
    others: dict[str, ModeSafety] | None = None

    def parts(self) -> dict[str, Any]:
        """Those that there are, by their keys."""
        declared = {key: part for key, part in vars(self).items() if is_dataclass(part)}
        return declared | (self.others or {})


@dataclass(frozen=True)
class AllowedTooth:
    """The worst tooth that the accuracy grade allows, at the nominal torque."""

    pitch_error_um: float  # by which it stands out, as an arc of the reference circle
    root_stress: PerGear[float]
    flank_pressure: float
    tip_load_n_per_mm: float
    root_factor: float  # and pressure_factor: over the stresses of perfect teeth
    pressure_factor: float


@dataclass(frozen=True)
class Safety:
    pinion: GearSafety
    wheel: GearSafety
    notes: tuple[str, ...]
    tip_loaded: bool = False  # then a tip may fail before the flanks that are rated
    allowed_tooth: AllowedTooth | None = None  # if the factors cover it

    def of(self, gear: str) -> GearSafety:
        """By the gear's name."""
        return PerGear(self.pinion, self.wheel).of(gear)

    def factors(self) -> list[tuple[str, str, float]]:
        """The gear, the kind and the value of each factor that there is."""
        return [
            (gear, kind, part.factor)
            for gear in GEARS
            for kind, part in self.of(gear).parts().items()
            if part.factor
        ]

    def criteria(self) -> list[str]:
        """For each root and flank that is rated against fatigue, where its limit is from."""
        gears = self.pinion, self.wheel
        return [part.criterion for gear in gears for part in (gear.fatigue, gear.pitting) if part]

    def least(self, kind: str) -> float | None:
        """The "static", "fatigue" or "pitting" factor of the weaker gear.

        None unless both gears have one: a steel pinion says nothing of an unrated plastic wheel.
        """
        factors = [factor for _, rated_kind, factor in self.factors() if rated_kind == kind]
        return min(factors) if len(factors) == 2 else None
