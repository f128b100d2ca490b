"""Quantities that carry their unit, such as "4.8 arcmin"."""

import math
import re
import unicodedata
from dataclasses import dataclass

_NUMBER = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(.*)", re.IGNORECASE)
_MILLI_OR_MEGA = re.compile("m(m|rad|w|pa|n|nm)")
_POUND = 4.4482216152605


def spelling(unit: str) -> str:
    """One spelling for the ways people type a unit: N·m, N*m, N m, Nm; µm, um; mm², mm^2."""
    return _letters(unit).lower().replace("μ", "u")


def _letters(unit: str) -> str:
    return re.sub(r"[\s·⋅*.^-]", "", unicodedata.normalize("NFKC", unit))


def _may_mean(typed: str, unit: str) -> bool:
    """Capitals do not matter, except for milli and mega in a unit that is typed with both cases."""
    if spelling(typed) != spelling(unit):
        return False
    careful = not (typed.islower() or typed.isupper())
    return typed[0] == unit[0] or not (careful and _MILLI_OR_MEGA.fullmatch(spelling(unit)))


@dataclass(frozen=True)
class Dimension:
    """The units of one kind of quantity, as multiples of the first, which bare numbers are in."""

    factors: dict[str, float]

    @property
    def unit(self) -> str:
        return next(iter(self.factors))

    def read(self, text: str) -> float:
        """The value in the bare unit. Raises ValueError with the remedy."""
        match = _NUMBER.fullmatch(text.strip().replace("−", "-"))
        if match and not match[2]:
            return float(match[1])
        if match and match[2].startswith(","):
            raise ValueError("write the number with a decimal point and no comma")
        if match and (units := self._meanings(match[2])):
            if len(units) > 1:
                raise ValueError(f"write {' or '.join(units)}, with the capitals as they are here")
            # To 15 digits, or "18 um" would be 0.018000000000000002
            return float(f"{float(match[1]) * self.factors[units[0]]:.15g}")
        if not self.unit:
            raise ValueError("give a number without a unit")
        raise ValueError(f"give a number, bare ({self.unit}) or in {', '.join(self.factors)}")

    def _meanings(self, typed: str) -> list[str]:
        exact = [unit for unit in self.factors if _letters(unit) == _letters(typed)]
        return exact or [unit for unit in self.factors if _may_mean(typed, unit)]


NUMBER = Dimension({"": 1.0})
LENGTH = Dimension({"mm": 1.0, "um": 1e-3, "cm": 10.0, "m": 1e3, "in": 25.4, "mil": 0.0254})
PER_LENGTH = Dimension({"1/mm": 1.0, "1/m": 1e-3, "1/in": 1 / 25.4})
CROWNING = Dimension(PER_LENGTH.factors | {"rad/mm²": 1.0})
PER_INCH = Dimension({"1/in": 1.0})
ANGLE = Dimension(
    {
        "deg": 1.0,
        "°": 1.0,
        "arcmin": 1 / 60,
        "′": 1 / 60,
        "arcsec": 1 / 3600,
        "″": 1 / 3600,
        "rad": 180 / math.pi,
        "mrad": 0.18 / math.pi,
    }
)
TORQUE = Dimension(
    {
        "N·m": 1.0,
        "N·mm": 1e-3,
        "mN·m": 1e-3,
        "kN·m": 1e3,
        "MN·m": 1e6,
        "lbf·in": _POUND * 0.0254,
        "lbf·ft": _POUND * 0.3048,
    }
)
FORCE = Dimension({"N": 1.0, "mN": 1e-3, "kN": 1e3, "MN": 1e6, "lbf": _POUND})
STRESS = Dimension(
    {
        "MPa": 1.0,
        "N/mm²": 1.0,
        "GPa": 1e3,
        "kPa": 1e-3,
        "Pa": 1e-6,
        "psi": _POUND / 25.4**2,
        "ksi": 1e3 * _POUND / 25.4**2,
    }
)
POWER = Dimension(
    {"kW": 1.0, "mW": 1e-6, "W": 1e-3, "MW": 1e3, "hp": 0.55 * _POUND * 0.3048, "CV": 0.73549875}
)
SPEED = Dimension({"rpm": 1.0, "1/min": 1.0, "rad/s": 30 / math.pi})
TIME = Dimension({"h": 1.0, "d": 24.0})
STIFFNESS = Dimension(
    {"N/mm": 1.0, "N/um": 1e3, "N/m": 1e-3, "kN/mm": 1e3, "kN/um": 1e6, "lbf/in": 0.17512683525}
)
TILT_STIFFNESS = Dimension(
    {
        "N·m/rad": 1.0,
        "N·mm/rad": 1e-3,
        "kN·m/rad": 1e3,
        "N·m/mrad": 1e3,
        "N·m/deg": 180 / math.pi,
    }
)


def angular_speed(rpm: float) -> float:
    """In rad/s."""
    return rpm * math.pi / 30


def torque_of(power: float, rpm: float) -> float:
    """In N·m, of a power in kW."""
    return 1e3 * power / angular_speed(rpm)
