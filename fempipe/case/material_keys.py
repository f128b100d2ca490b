"""The keys of a material, and what one material takes over from another. Stresses in MPa."""

from dataclasses import dataclass
from typing import Any

from ..elastic import Elastic
from .hardness import read_hardness
from .materials import MATERIALS
from .schema import choice, key, quantity, to_table
from .units import NUMBER, STRESS

# The groups of steels in ISO 6336-5
TREATMENTS = (
    "normalised",
    "through-hardened",
    "through-hardened-carbon",
    "case-hardened",
    "induction-hardened",
    "flank-hardened",
    "nitrided",
    "through-hardened-nitrided",
    "nitrocarburised",
)
_OTHER_WORDS = {
    "normalized": "normalised",
    "through-hardened-alloy": "through-hardened",
    "quenched-and-tempered": "through-hardened",
    "carburised": "case-hardened",
    "carburized": "case-hardened",
    "nitrocarburized": "nitrocarburised",
    "flame-hardened": "induction-hardened",
}

_TREATABLE = ("steel", "cast-steel", "other")
_STEEL_MODULI = (185e3, 220e3)
_STIFFEST_PLASTIC = 20e3
# Two grades of one kind of material differ by less than these ratios
_SAME_MODULUS = 1.35
_SAME_HARDNESS = 1.1

_ELASTIC = ("youngs_modulus", "poisson_ratio")
_PHYSICAL = (*_ELASTIC, "kind", "density", "thermal_conductivity", "specific_heat")

_strength = quantity(STRESS, 5, 1e4)


def _treatment(value: Any) -> str:
    try:
        word: str = choice(*TREATMENTS, *_OTHER_WORDS)(value)
    except ValueError:
        word = choice(*TREATMENTS)(value)  # It refuses with the shorter list
    return _OTHER_WORDS.get(word, word)


def _quality(value: Any) -> str:
    if (word := str(value).strip().upper()) not in ("ML", "MQ", "ME"):
        raise ValueError('choose "ML" or "MQ" or "ME"')
    return word


@dataclass(frozen=True, kw_only=True)
class Material:
    name: str | None = key(choice(*MATERIALS), None)
    kind: str | None = key(
        choice("steel", "cast-steel", "grey-iron", "nodular-iron", "bronze", "plastic", "other"),
        None,
    )
    youngs_modulus: float | None = key(quantity(STRESS, 0, 1e13, above=True), None)
    poisson_ratio: float | None = key(quantity(NUMBER, 0, 0.49), None)
    tensile_strength: float | None = key(_strength, None)
    yield_strength: float | None = key(_strength, None)
    compressive_strength: float | None = key(_strength, None)
    endurance_limit: float | None = key(_strength, None)
    hardness: float | None = key(read_hardness, None)  # Brinell
    bending_allowable: float | None = key(_strength, None)
    pitting_strength: float | None = key(_strength, None)
    treatment: str | None = key(_treatment, None)
    quality: str | None = key(_quality, None)
    flank_limit: float | None = key(_strength, None)  # σHlim
    root_limit: float | None = key(_strength, None)  # σFlim
    density: float | None = key(quantity(NUMBER, 500, 25e3), None)  # kg/m³
    thermal_conductivity: float | None = key(quantity(NUMBER, 0.05, 500), None)  # W/(m·K)
    specific_heat: float | None = key(quantity(NUMBER, 100, 5000), None)  # J/(kg·K)

    def filled(self, common: "Material | None" = None) -> "Material":
        """Each key from the first that gives it: this, its name or else `common`, and steel.

        Keys that describe another material than that name or `common` inherit no strengths.
        """
        named = MATERIALS.get(self.name or "", {}).items()
        below = Material(**{k: v if isinstance(v, str) else float(v) for k, v in named})  # type: ignore[arg-type]
        if common and not self.name:
            below = common.filled()
        return Material(**to_table(STEEL) | self._inherited(below) | to_table(self))

    @property
    def elastic(self) -> Elastic:
        """Of a material that is `filled`."""
        assert self.youngs_modulus is not None and self.poisson_ratio is not None
        return Elastic(self.youngs_modulus, self.poisson_ratio)

    @property
    def family(self) -> str:
        """Its kind, which if not given is told from the modulus."""
        if self.kind or not self.youngs_modulus:
            return self.kind or "other"
        if _is_steel(self.youngs_modulus):
            return "steel"
        return "plastic" if self.youngs_modulus < _STIFFEST_PLASTIC else "other"

    @property
    def is_ferrous(self) -> bool:
        return self.family in ("steel", "cast-steel", "grey-iron", "nodular-iron")

    @property
    def takes_treatment(self) -> bool:
        """Whether it may be a steel."""
        return self.family in _TREATABLE

    def _inherited(self, below: "Material") -> dict[str, Any]:
        keys = to_table(below)
        if self.treatment and not below.takes_treatment:
            return {}
        if self._is_another_kind(below):
            return {name: keys[name] for name in _ELASTIC if name in keys}
        if self.treatment and below.treatment and self.treatment != below.treatment:
            return {name: keys[name] for name in (*_PHYSICAL, "quality") if name in keys}
        if _differ(self.hardness, below.hardness, _SAME_HARDNESS):
            return {k: v for k, v in keys.items() if k not in ("flank_limit", "root_limit")}
        return keys

    def _is_another_kind(self, other: "Material") -> bool:
        if self.kind and other.family != "other" and self.kind != other.family:
            return True
        modulus, other_modulus = self.youngs_modulus, other.youngs_modulus
        if not (modulus and other_modulus):
            return False
        return _is_steel(modulus) != _is_steel(other_modulus) or _differ(
            modulus, other_modulus, _SAME_MODULUS
        )


def _is_steel(modulus: float) -> bool:
    return _STEEL_MODULI[0] <= modulus <= _STEEL_MODULI[1]


def _differ(first: float | None, second: float | None, ratio: float) -> bool:
    return bool(first and second and max(first / second, second / first) > ratio)


STEEL = Material(youngs_modulus=206800.0, poisson_ratio=0.29)
