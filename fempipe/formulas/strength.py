"""Failure under static and fluctuating stress (Roger Ull 2010, chapters 1-3), and pitting. MPa."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import Protocol

import numpy as np

from ..numerics import Floats, Values

# The surface factor is a·Sutᵇ
_FINISHES = {
    "ground": (1.58, -0.085),
    "machined": (4.51, -0.265),
    "hot-rolled": (57.7, -0.718),
    "forged": (272.0, -0.995),
    "cast": (1.0, 0.0),
}
# A specimen's endurance limit: its share of the tensile strength, and its ceiling
_ENDURANCE = {"steel": (0.5, 700.0)} | dict.fromkeys(
    ("cast-steel", "grey-iron", "nodular-iron"), (0.45, 275.0)
)
_PITTING_PER_BRINELL = 48.7 * 0.0980665  # from kgf/cm²
_PITTING_EXPONENT = 6


class Strengths(Protocol):
    """What is known of a material's strength."""

    @property
    def family(self) -> str: ...

    @property
    def tensile_strength(self) -> float | None: ...

    @property
    def endurance_limit(self) -> float | None: ...

    @property
    def pitting_strength(self) -> float | None: ...

    @property
    def hardness(self) -> float | None: ...


def mohr_circle(tensors: Floats) -> tuple[Floats, Floats]:
    """Centre and radius, of plane stress (σx, σy, τ)."""
    first, second, shear = tensors
    return (first + second) / 2, np.sqrt((first - second) ** 2 / 4 + shear**2)


def principal_angle(tensors: Floats) -> Floats:
    """From x to the larger principal stress, in radians."""
    return np.asarray(np.arctan2(2 * tensors[2], tensors[0] - tensors[1]) / 2)


def normal_stress(tensors: Floats, angle: Floats) -> Floats:
    """Of plane stress (3, ...), in the direction at this angle from x."""
    first, second, shear = tensors
    return (first + second + (first - second) * np.cos(2 * angle)) / 2 + shear * np.sin(2 * angle)


def invariants(tensors: Floats) -> tuple[Floats, Floats]:
    """The largest principal stress and von Mises's, of plane stress (3, ...)."""
    centre, radius = mohr_circle(tensors)
    return centre + radius, np.sqrt(centre**2 + 3 * radius**2)


def equivalent_stress(tensors: Floats, criterion: str, tension_share: float = 1.0) -> Floats:
    """To set against the yield strength; or, by Mohr-Coulomb, against the tensile strength.

    `tension_share` is then the tensile strength over the compressive. Tresca's is that rule at 1.
    """
    if criterion == "von-mises":
        return invariants(tensors)[1]
    centre, radius = mohr_circle(tensors)
    share = tension_share if criterion == "mohr-coulomb" else 1.0
    return np.maximum(centre + radius, 0) - share * np.minimum(centre - radius, 0)


def specimen_limit(material: Strengths) -> float | None:
    """S′_e, the amplitude that a polished specimen bears for ever. None if it cannot be told."""
    if material.endurance_limit or material.family not in _ENDURANCE:
        return material.endurance_limit
    share, most = _ENDURANCE[material.family]
    if material.tensile_strength is None:
        return None
    return min(share * material.tensile_strength, most)


def surface_factor(finish: str, tensile: float) -> float:
    """k_a = a·S_ut^b, and at most 1."""
    factor, exponent = _FINISHES[finish]
    return min(factor * math.pow(tensile, exponent), 1.0)


def size_factor(width: float, thickness: float) -> float:
    """k_b of a bent rectangle (mm), by the round bar with as much area near its peak stress."""
    diameter = math.sqrt(0.05 * width * thickness / 0.0766)
    if diameter <= 51:
        return min(1.243 * math.pow(diameter, -0.107), 1.12)
    return 1.51 * math.pow(diameter, -0.157) if diameter <= 254 else 0.6


def reliability_factor(reliability: float) -> float:
    """k_e = 1 − 0.08·z, for an endurance limit with a normal scatter of 8 %."""
    return 1 - 0.08 * NormalDist().inv_cdf(reliability)


@dataclass(frozen=True)
class SnLine:
    """Straight in logarithms, from 0.81·Sut at 10³ cycles to the endurance limit at 10⁶."""

    tensile: float
    limit: float

    @property
    def top(self) -> float:
        return max(0.81 * self.tensile, self.limit * (1 + 1e-9))

    @property
    def slope(self) -> float:
        return -math.log10(self.top / self.limit) / 3

    def strength(self, cycles: float) -> float:
        """The reversed stress that is borne for this many cycles."""
        return self.top * math.pow(min(max(cycles, 1e3), 1e6) / 1e3, self.slope)

    def life(self, amplitude: float) -> float:
        """Cycles, for a reversed stress between the line's ends."""
        return 1e3 * math.pow(amplitude / self.top, 1 / self.slope)


def fatigue_usage(amplitude: Values, mean: Values, strength: float, static: float) -> Floats:
    """1/n = σ_a/`strength` + σ_m/`static`, with no credit for a compressive mean.

    `static` is the tensile strength for Goodman's line, and the yield strength for Soderberg's.
    """
    return np.asarray(amplitude / strength + np.maximum(mean, 0) / static)


def pitting_strength(material: Strengths) -> float | None:
    """The Hertz pressure borne for a million cycles. Only a steel's follows from its hardness."""
    if material.pitting_strength or material.family not in ("steel", "cast-steel"):
        return material.pitting_strength
    return None if material.hardness is None else _PITTING_PER_BRINELL * material.hardness


def allowable_pressure(strength: float, cycles: float) -> float:
    """The sizing law: p = `strength`/(N/10⁶)^(1/6). It is level under 10⁶, as its tables are."""
    return strength / math.pow(max(cycles / 1e6, 1.0), 1 / _PITTING_EXPONENT)


def pitting_life(strength: float, pressure: float) -> float:
    """Cycles, by the same law."""
    return 1e6 * (strength / pressure) ** _PITTING_EXPONENT
