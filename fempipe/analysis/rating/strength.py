"""The limit stresses σ_HG and σ_FG of a gear in its service, by ISO 6336-2 and -3. MPa."""

import math
from dataclasses import dataclass
from statistics import fmean

from ...formulas.iso6336 import part2_pitting as pitting
from ...formulas.iso6336 import part3_bending as bending
from ...formulas.iso6336.limited_pitting import BentCurve
from ...formulas.iso6336.part3_tooth_form import RootFactors
from ...formulas.iso6336.part5_materials import Group
from ...formulas.iso6336.sn_curve import SnCurve
from ..dimensions import relative_radius, tooth_depth
from .conditions import Conditions, GearConditions
from .factor import ASSUMED, COMPUTED, GIVEN, Factor, computed

LONGEST_LIFE = 1e10  # cycles, where the standard's curves end
_YIELD_STRENGTH = 600.0  # of a soft steel that gives none; the notch factors hardly depend on it
_ONE = Factor(1.0, ASSUMED)
_LEVEL = SnCurve((1e3, 3e6, LONGEST_LIFE), (1.0, 1.0, 1.0))
_SOFT = (Group.ST, Group.V)


@dataclass(frozen=True)
class FlankStrength:
    """σ_HG = σ_Hlim·Z_NT·Z_L·Z_v·Z_R·Z_W, each at the wanted cycles. Z_X is 1."""

    stress: float  # σ_HG
    limit: Factor
    life: Factor
    lubricant: Factor
    speed: Factor
    roughness: Factor
    hardness_ratio: Factor
    curve: BentCurve | SnCurve  # σ_HG by cycles


@dataclass(frozen=True)
class RootStrength:
    """σ_FG = σ_Flim·Y_ST·Y_NT·Y_δrelT·Y_RrelT·Y_X·Y_M, each at the wanted cycles."""

    stress: float  # σ_FG
    limit: Factor
    life: Factor
    notch: Factor
    roughness: Factor
    size: Factor
    mean_stress: Factor
    rim: Factor  # Y_B, which raises the stress
    curve: SnCurve  # σ_FG by cycles


@dataclass(frozen=True)
class GearStrength:
    """A part is None where the material has no limit for it."""

    cycles: Factor
    flank: FlankStrength | None
    root: RootStrength | None


def gear_strength(
    conditions: Conditions, index: int, form: RootFactors | None
) -> GearStrength | None:
    """Of the pinion (0) or the wheel (1). `form` describes its notch, if the formulas find it.

    Without a speed or a life the cycles are the most that the curves know, so none is flattered.
    """
    gear, mate = conditions.gears[index], conditions.gears[1 - index]
    if not (limits := gear.limits):
        return None
    cycles = Factor(gear.cycles, COMPUTED) if gear.cycles else Factor(LONGEST_LIFE, ASSUMED)
    return GearStrength(
        cycles,
        _flank_strength(conditions, gear, mate, limits.flank, cycles) if limits.flank else None,
        _root_strength(gear, limits.root, limits.root_group, form, cycles) if limits.root else None,
    )


def _at_cycles(life: SnCurve, cycles: Factor, long_life: Factor, static: float = 1.0) -> Factor:
    return Factor(life.factor(static, long_life.value, cycles.value), long_life.source)


def _flank_group(gear: GearConditions) -> Group | None:
    return gear.limits.flank_group if gear.limits else None


def _flank_strength(
    conditions: Conditions,
    gear: GearConditions,
    mate: GearConditions,
    limit: Factor,
    cycles: Factor,
) -> FlankStrength:
    if (group := _flank_group(gear)) is None:
        curve = _LEVEL.scaled(limit.value, limit.value)
        return FlankStrength(limit.value, limit, _ONE, _ONE, _ONE, _ONE, _ONE, curve)
    softer = min(
        of_gear.flank.value
        for of_gear in (gear.limits, mate.limits)
        if of_gear and of_gear.flank and of_gear.flank_group
    )
    nu_40, v = conditions.viscosity, conditions.pitch_line_speed
    rz = gear.flank_roughness, mate.flank_roughness
    rho_red = relative_radius(conditions.gear_pair)
    factors = (
        computed(pitting.lubricant_factor(softer, nu_40.value), nu_40),
        computed(pitting.speed_factor(softer, v.value), v),
        computed(
            pitting.roughness_factor(softer, fmean(factor.value for factor in rz), rho_red), *rz
        ),
    )
    hardening, static = _hardness_ratio_factor(conditions, gear, mate)
    life = pitting.life_factor(group, conditions.keys.limited_pitting)
    long_life = math.prod(factor.value for factor in (*factors, hardening))
    curve = _curve(life, limit.value * static, limit.value * long_life)
    z_l, z_v, z_r = (_at_cycles(life, cycles, factor) for factor in factors)
    z_w = _at_cycles(life, cycles, hardening, static)
    z_nt = computed(life.stress(cycles.value), cycles)
    return FlankStrength(curve.stress(cycles.value), limit, z_nt, z_l, z_v, z_r, z_w, curve)


def _curve(life: SnCurve, static: float, long_life: float) -> SnCurve:
    """The static strength is at least that at the knee, so that the curve never rises."""
    return life.scaled(max(static, long_life / life.stresses[0]), long_life)


def _hardness_ratio_factor(
    conditions: Conditions, gear: GearConditions, mate: GearConditions
) -> tuple[Factor, float]:
    """Z_W for a long life and for a static load: what soft steel gains from a harder mate."""
    brinell, mates = gear.material.hardness, mate.material.hardness
    has_iron = any("iron" in member.material.family for member in (gear, mate))
    if _flank_group(gear) not in _SOFT or _flank_group(mate) is None or has_iron:
        return Factor(1.0, COMPUTED), 1.0
    if not brinell:
        return _ONE, 1.0
    if _flank_group(mate) in _SOFT:
        u = abs(gear.cut.nominal.teeth / mate.cut.nominal.teeth)
        z_w = computed(pitting.hardness_ratio_factor(mates / brinell, u)) if mates else _ONE
        return z_w, 1.0
    hard, soft = mate.flank_roughness, gear.flank_roughness
    nu_40, v = conditions.viscosity, conditions.pitch_line_speed
    hardening = pitting.work_hardening_factor(
        brinell, hard.value, soft.value, relative_radius(conditions.gear_pair), nu_40.value, v.value
    )
    return computed(hardening, hard, soft, nu_40, v), pitting.static_work_hardening_factor(brinell)


def _root_strength(
    gear: GearConditions,
    limit: Factor,
    group: Group | None,
    form: RootFactors | None,
    cycles: Factor,
) -> RootStrength:
    y_m = Factor(bending.Y_M_REVERSED, GIVEN) if gear.is_reversed else _ONE
    y_b, basic = gear_rim_factor(gear), limit.value * bending.Y_ST * y_m.value
    if group is None:
        curve = _LEVEL.scaled(basic, basic)
        return RootStrength(basic, limit, _ONE, _ONE, _ONE, _ONE, y_m, y_b, curve)
    notch, static_notch = _ONE, 1.0
    if form:
        yielding = gear.material.yield_strength or _YIELD_STRENGTH
        # A notch sharper than the formulas' range earns no more credit than its end
        notch = computed(bending.notch_factor(group, min(form.notch_parameter, 8.0), yielding))
        static_notch = bending.static_notch_factor(group, form.stress_correction, yielding)
    rz = gear.root_roughness
    rough = computed(bending.roughness_factor(group, rz.value), rz)
    size = computed(bending.size_factor(group, gear.cut.nominal.module))
    life = bending.life_factor(group)
    curve = _curve(life, basic * static_notch, basic * notch.value * rough.value * size.value)
    return RootStrength(
        stress=curve.stress(cycles.value),
        limit=limit,
        life=computed(life.stress(cycles.value), cycles),
        notch=_at_cycles(life, cycles, notch, static_notch),
        roughness=_at_cycles(life, cycles, rough),
        size=_at_cycles(life, cycles, size),
        mean_stress=y_m,
        rim=y_b,
        curve=curve,
    )


def gear_rim_factor(gear: GearConditions) -> Factor:
    """Y_B. A gear whose bore is not given is taken as solid, and a face gear has no rim."""
    rim, blank = gear.rim, gear.cut.tooth.blank
    if rim is None or not blank.is_cylindrical:
        return _ONE
    depth = tooth_depth(gear.cut) / gear.cut.nominal.module
    return computed(bending.rim_factor(rim, depth, blank.is_ring))
