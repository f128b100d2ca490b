"""The conditions under which a gear pair runs at one operating point, with what was assumed."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from ...case import Material
from ...case.building import BuiltGear, BuiltPair
from ...case.building.flaws import USUAL_GRADE
from ...case.model import Misalignment, Modifications
from ...case.rating_keys import RatingKeys
from ...case.resolved import given_table
from ...case.schema import check_micrometres
from ...case.units import angular_speed
from ...geometry.gears.body import BEARING
from ..dimensions import face_width
from .factor import ASSUMED, GIVEN, Factor, given_or
from .limits import Limits, limits_of
from .press_fit import hoop_stress

_VISCOSITY = 100.0  # mm²/s, that of ISO 6336's test gears
_OIL_TEMPERATURE = 70.0  # °C
# Rz in µm: that assumed, which is of ground flanks and hobbed roots, and the most that is believed
_ROUGHNESS = {"flank_roughness": (4.8, 100.0), "root_roughness": (20.0, 200.0)}
# Density in kg/m³, conductivity in W/(m·K) and specific heat in J/(kg·K), typical of each kind
_STEEL = (7830.0, 50.0, 485.0)
_PHYSICAL = {
    "steel": _STEEL,
    "cast-steel": _STEEL,
    "grey-iron": (7200.0, 50.0, 500.0),
    "nodular-iron": (7100.0, 35.0, 500.0),
    "bronze": (8700.0, 50.0, 380.0),
    "plastic": (1300.0, 0.3, 1500.0),
}


@dataclass(frozen=True)
class GearConditions:
    """What one gear is made of, and what it must last for."""

    cut: BuiltGear
    limits: Limits | None  # by ISO 6336
    cycles_per_hour: float | None  # of each flank; None without a speed
    cycles: float | None  # N_L, that are wanted; None without a speed and a life
    is_reversed: bool  # its teeth are bent both ways in each revolution, as an idler's are
    hoop_stress: float  # of a press fit, in MPa at the root circle
    accuracy_grade: Factor
    flank_roughness: Factor  # Rz in µm
    root_roughness: Factor
    rim: float | None  # s_R in modules. None if no bore is given: the default only ends the mesh

    @property
    def name(self) -> str:
        return self.cut.name

    @property
    def material(self) -> Material:
        return self.cut.keys.material

    @property
    def is_damaged(self) -> bool:
        return any(damage.is_present for damage in self.cut.keys.damage)

    def hours(self, cycles: float | None) -> float | None:
        """In which the gear runs so many cycles."""
        return None if cycles is None or not self.cycles_per_hour else cycles / self.cycles_per_hour


@dataclass(frozen=True)
class Conditions:
    """One operating point. The loaded flanks are the drive flanks of its `gear_pair`.

    >>> from fempipe.case.building import build
    >>> case = fempipe.load_case("fzg-c", {"load.speed": 1000, "load.life": 100})
    >>> conditions = Conditions.of(build(case))
    >>> [round(gear.cycles) for gear in conditions.gears], conditions.viscosity.source
    ([6000000, 4000000], 'assumed')
    """

    gear_pair: BuiltPair
    gears: tuple[GearConditions, GearConditions]
    torque: float | None  # on the pinion, N·m; without it nothing is rated
    speed: float | None  # of the pinion, rpm
    flank: str  # which flanks of the real gears are loaded: "drive" or "coast"
    driver: str  # "pinion" or "wheel"
    viscosity: Factor  # of the oil, in mm²/s at 40 °C
    oil_temperature: Factor  # °C
    friction: float | None  # μ, if it is given
    keys: RatingKeys  # how to rate, and the load factors that are given

    @classmethod
    def of(cls, gear_pair: BuiltPair) -> "Conditions":
        """Of a pair with a single load. Refuses a fit, a roughness or a material that cannot be."""
        case = gear_pair.case
        pinion, wheel = (_gear_conditions(gear_pair, gear) for gear in gear_pair.gears)
        return cls(
            gear_pair=gear_pair,
            gears=(pinion, wheel),
            torque=case.load.torque,
            speed=case.load.speed,
            flank=case.load.flank,
            driver=case.load.driver,
            viscosity=given_or(case.lubrication.viscosity, _VISCOSITY),
            oil_temperature=given_or(case.lubrication.temperature, _OIL_TEMPERATURE),
            friction=case.lubrication.friction,
            keys=case.rating,
        )

    @property
    def tangential_force(self) -> float:
        """F_t at the pinion's reference circle, in N."""
        return 1e3 * (self.torque or 0.0) / self.gear_pair.pinion.nominal.radius

    @property
    def line_load(self) -> float:
        """F_t/b, in N/mm."""
        return self.tangential_force / face_width(self.gear_pair)

    @property
    def external_overload(self) -> float:
        """K_A·K_γ, which come from outside the mesh. One that is not given is 1."""
        return (self.keys.application_factor or 1.0) * (self.keys.mesh_load_factor or 1.0)

    @property
    def given_overload(self) -> float:
        """K_A·K_γ·K_v as far as the case gives them, for the methods that compute none."""
        return self.external_overload * (self.keys.dynamic_factor or 1.0)

    @property
    def pitch_line_speed(self) -> Factor:
        """v at the pinion's reference circle, in m/s; 0 without a speed."""
        if self.speed is None:
            return Factor(0.0, ASSUMED)
        radius = self.gear_pair.pinion.nominal.radius
        return Factor(1e-3 * angular_speed(self.speed) * radius, GIVEN)

    @cached_property
    def is_modified(self) -> bool:
        """Whether the pair is other than plain involutes in an exact mounting."""
        gear_pair = self.gear_pair
        return gear_pair.case.misalignment != Misalignment() or any(
            gear.keys.profile_crowning.coefficient
            or gear.keys.lead_crowning.coefficient
            or replace(gear_pair.loaded_modifications(gear), blend=None) != Modifications()
            for gear in gear_pair.gears
        )


def _gear_conditions(gear_pair: BuiltPair, gear: BuiltGear) -> GearConditions:
    load, keys = gear_pair.case.load, gear.keys
    ratio = gear_pair.pinion.keys.teeth / keys.teeth
    hourly = None if load.speed is None else 60 * load.speed * ratio * keys.fatigue.meshes
    return GearConditions(
        cut=gear,
        cycles_per_hour=hourly,
        cycles=None if hourly is None or load.life is None else hourly * load.life,
        is_reversed=keys.fatigue.both_flanks or gear.body.support == BEARING,
        hoop_stress=hoop_stress(gear),
        accuracy_grade=given_or(keys.accuracy_grade, USUAL_GRADE),
        flank_roughness=_roughness(gear, "flank_roughness"),
        root_roughness=_roughness(gear, "root_roughness"),
        rim=keys.rim_depth if has_given_rim(gear_pair, gear) else None,
        limits=None if load.torque is None else limits_of(gear),
    )


def _roughness(gear: BuiltGear, key: str) -> Factor:
    """Rz in µm. Refuses a value that was meant in µm but has no unit."""
    given, (usual, most) = getattr(gear.keys, key), _ROUGHNESS[key]
    check_micrometres(f"{gear.name}.{key}", given or 0.0, most / 1e3)
    return given_or(None if given is None else 1e3 * given, usual)


def has_given_rim(gear_pair: BuiltPair, gear: BuiltGear) -> bool:
    """Whether the case says where the gear's rim ends."""
    named = {"rim_depth", "bore_diameter"} & set(given_table(gear_pair.case)[gear.name])
    return bool(named or gear.keys.body.rim_thickness or gear.body.has_web)


def density(material: Material) -> float:
    """In kg/m³; steel's for a material of unknown kind."""
    return material.density or _PHYSICAL.get(material.family, _STEEL)[0]


def effusivity(material: Material) -> float | None:
    """√(λ·ρ·c) in W·√s/(m²·K). None for a material of unknown kind that does not give all three."""
    given = material.density, material.thermal_conductivity, material.specific_heat
    typical = _PHYSICAL.get(material.family, (0.0, 0.0, 0.0))
    properties = [stated or usual for stated, usual in zip(given, typical, strict=True)]
    return math.sqrt(math.prod(properties)) or None
