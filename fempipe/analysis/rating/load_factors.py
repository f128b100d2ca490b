"""The load factors of ISO 6336-1 for a gear pair. N, mm, and deviations in µm."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

from ...case.building.flaws import single_pitch_deviation
from ...formulas import iso1328
from ...formulas.iso6336 import part1_load as load
from ...formulas.iso6336 import part1_stiffness as stiffness
from ...formulas.iso6336.part2_pitting import FlankFactors
from ...formulas.iso6336.part3_tooth_form import virtual_teeth
from ...formulas.iso6336.part5_materials import Group
from ...formulas.mounting import angular_gaps
from ..dimensions import face_width, tooth_depth
from . import flank_gaps
from .conditions import Conditions, GearConditions, density
from .factor import ASSUMED, COMPUTED, GIVEN, Factor, computed, given_or
from .shaft_tilt import shaft_tilt

_FINEST_WITHOUT_RELIEF = 6  # from this accuracy grade on, K_v gives tip relief no credit
_HARDENED_LIMIT = 1500.0  # the σ_Hlim by which a material without one runs in: hardly at all


@dataclass(frozen=True)
class Dynamics:
    """What K_v comes from."""

    single_stiffness: float  # c′, N/(mm·µm)
    mesh_stiffness: float  # c_γα
    reduced_mass: float  # kg/mm
    resonance_speed: float  # the pinion's, rpm
    resonance_ratio: float | None  # N
    in_resonance: bool
    base_pitch_deviation: float  # f_pb, µm, of the worse gear
    profile_form_deviation: float  # f_fα


@dataclass(frozen=True)
class LoadFactors:
    """The last five are None where the formulas for the stresses do not apply."""

    application: Factor  # K_A
    mesh_load: Factor  # K_γ
    dynamic: Factor  # K_v
    dynamics: Dynamics
    flank_face: Factor | None = None  # K_Hβ
    root_face: Factor | None = None  # K_Fβ
    flank_transverse: Factor | None = None  # K_Hα
    root_transverse: Factor | None = None  # K_Fα
    relief_credit: float | None = None  # how well the profile relief suits the load, from 0 to 1

    @property
    def overload(self) -> float:
        """K_A·K_γ·K_v: what a static model of the pair at its nominal torque does not hold."""
        return self.application.value * self.mesh_load.value * self.dynamic.value


def load_factors(
    conditions: Conditions, flank: FlankFactors | None, solved_face_factor: float | None
) -> LoadFactors:
    """`flank` holds the factors of σ_H0, if there is one."""
    keys, pair = conditions.keys, _Pair(conditions)
    k_a, k_gamma = given_or(keys.application_factor, 1.0), given_or(keys.mesh_load_factor, 1.0)
    line_load = conditions.external_overload * conditions.line_load
    dynamics = pair.dynamics(line_load)
    k_v = _given(keys.dynamic_factor) or pair.dynamic_factor(dynamics, line_load)
    if flank is None:
        return LoadFactors(k_a, k_gamma, k_v, dynamics)
    credit = pair.relief_credit(dynamics, line_load)
    line_load *= k_v.value
    k_h_beta = _given(keys.face_load_factor) or pair.face_load_factor(
        dynamics, line_load, solved_face_factor
    )
    depth = max(map(tooth_depth, pair.gears))
    k_f_beta = computed(load.root_face_load_factor(k_h_beta.value, pair.width / depth), k_h_beta)
    line_load *= k_h_beta.value
    transverse = pair.transverse_factors(dynamics, line_load, flank.contact_ratio, credit)
    k_h_alpha, k_f_alpha = (_given(keys.transverse_load_factor) or factor for factor in transverse)
    return LoadFactors(
        k_a, k_gamma, k_v, dynamics, k_h_beta, k_f_beta, k_h_alpha, k_f_alpha, credit
    )


def _given(value: float | None) -> Factor | None:
    return Factor(value, GIVEN) if value else None


class _Pair:
    """A gear pair as part 1 sees it. A ring or a face gear is as stiff as a rack."""

    def __init__(self, conditions: Conditions) -> None:
        gear_pair, self.conditions = conditions.gear_pair, conditions
        self.gear_pair, self.gears = gear_pair, gear_pair.gears
        self.width = face_width(gear_pair)
        self.speed = conditions.pitch_line_speed
        self.grades = [gear.accuracy_grade for gear in conditions.gears]
        self.epsilon_alpha = gear_pair.geometry.transverse_contact_ratio
        self.epsilon_gamma = self.epsilon_alpha + gear_pair.geometry.overlap_ratio
        self.materials = [
            (limit.flank_group, limit.flank.value)
            if limit and limit.flank and limit.flank_group
            else (Group.EH, _HARDENED_LIMIT)
            for limit in (gear.limits for gear in conditions.gears)
        ]
        is_2006 = conditions.keys.edition == "2006"
        tolerances_of = iso1328.tolerances_1995 if is_2006 else iso1328.tolerances_2013
        self.tolerances = [
            tolerances_of(
                int(grade.value),
                gear_pair.module,
                gear.keys.teeth * gear_pair.module / math.cos(gear.nominal.helix),
                2 * gear.tooth.blank.half_width,
            )
            for gear, grade in zip(self.gears, self.grades, strict=True)
        ]

    def dynamics(self, line_load: float) -> Dynamics:
        """Under K_A·K_γ·F_t/b."""
        pinion, speed = self.gear_pair.pinion.nominal, self.conditions.speed
        c_single = self._single_stiffness(line_load)
        c_gamma_alpha = stiffness.mesh_stiffness(c_single, self.epsilon_alpha)
        m_red = 1 / sum(1 / _mass(gear) for gear in self.conditions.gears)
        n_e1 = stiffness.resonance_speed(c_gamma_alpha, m_red, pinion.teeth)
        ratio = None if speed is None else speed / n_e1
        f_pt = max(single_pitch_deviation(self.gear_pair, index) for index in (0, 1))
        return Dynamics(
            single_stiffness=c_single,
            mesh_stiffness=c_gamma_alpha,
            reduced_mass=m_red,
            resonance_speed=n_e1,
            resonance_ratio=ratio,
            in_resonance=load.resonance_start(line_load) < (ratio or 0.0) <= load.RESONANCE_END,
            base_pitch_deviation=f_pt * math.cos(pinion.transverse_angle()),
            profile_form_deviation=max(tolerance.profile_form for tolerance in self.tolerances),
        )

    def dynamic_factor(self, dynamics: Dynamics, line_load: float) -> Factor:
        """K_v. Without a speed it is the largest below resonance, so that none is flattered."""
        deflection = line_load / dynamics.single_stiffness
        b_p, b_f = (
            (f - self._run_in(load.running_in_profile, f)) / deflection
            for f in (dynamics.base_pitch_deviation, dynamics.profile_form_deviation)
        )
        coarse = max(grade.value for grade in self.grades) >= _FINEST_WITHOUT_RELIEF
        b_k = abs(1 - self._tip_relief() / deflection)
        if coarse:
            # The standard sets 1. With too much relief, a stated grade would then beat a finer one
            is_stated = any(grade.source == GIVEN for grade in self.grades)
            b_k = max(b_k, 1.0) if is_stated else 1.0
        n_s = load.resonance_start(line_load)
        k_v = load.dynamic_factor(
            dynamics.resonance_ratio or n_s, n_s, self.epsilon_gamma, b_p, b_f, b_k
        )
        return computed(k_v, self.speed, *self.grades)

    def face_load_factor(
        self, dynamics: Dynamics, line_load: float, solved: float | None
    ) -> Factor:
        """K_Hβ by method C under F_m/b, or a `solved` one with f_ma added, if that is higher.

        The solved gears are perfect, and real ones have helix errors within their tolerances.
        """
        c_gamma_beta = 0.85 * dynamics.mesh_stiffness
        f_ma = math.hypot(*(tolerance.helix_slope for tolerance in self.tolerances))
        slope, crowning = flank_gaps.lead_shape(self.gear_pair)
        known = self._known_misalignment(line_load, slope)

        def run_in(f_beta_x: float) -> float:
            return f_beta_x - self._run_in(load.running_in_helix, f_beta_x)

        estimate = load.face_load_factor(run_in(known + f_ma), c_gamma_beta, line_load)
        if not solved:
            return Factor(estimate, ASSUMED)
        # On a crowned lead the peak lies short of the end, where a tilt adds less to it
        tilt = known + f_ma / 2
        reach = tilt / max(tilt, 4 * crowning)
        f_beta_y = load.equivalent_misalignment(solved, c_gamma_beta, line_load)
        raised = load.face_load_factor(f_beta_y + reach * run_in(f_ma), c_gamma_beta, line_load)
        return Factor(raised, COMPUTED) if raised > estimate else Factor(estimate, ASSUMED)

    def relief_credit(self, dynamics: Dynamics, line_load: float) -> float:
        """Under K_A·K_γ·F_t/b.

        As in ISO/TS 6336-21, a spur pair deflects by c′ and a helical one by c_γα.
        """
        overlap = min(self.gear_pair.geometry.overlap_ratio, 1.0)
        c = (1 - overlap) * dynamics.single_stiffness + overlap * dynamics.mesh_stiffness
        deviation = max(dynamics.base_pitch_deviation, dynamics.profile_form_deviation)
        return load.relief_credit(flank_gaps.end_relief(self.gear_pair), line_load / c, deviation)

    def transverse_factors(
        self, dynamics: Dynamics, line_load: float, z_epsilon: float, relief_credit: float
    ) -> list[Factor]:
        """K_Hα and K_Fα under F_tH/b. A larger profile form deviation stands for the pitch's.

        Half of the tolerance counts where a relief makes up for the deflection (clause 8.3).
        """
        share = 1 - relief_credit / 2
        f_pb = share * dynamics.base_pitch_deviation
        left = max(f_pb, share * dynamics.profile_form_deviation)
        left -= self._run_in(load.running_in_profile, f_pb)
        factors = load.transverse_load_factors(
            dynamics.mesh_stiffness * left / line_load,
            self.epsilon_alpha,
            self.epsilon_gamma,
            z_epsilon,
        )
        return [computed(factor, *self.grades) for factor in factors]

    def _run_in(self, allowance: Callable[[float, Group, float, float], float], f: float) -> float:
        """The mean of both gears. Without a speed, as little as at the highest."""
        v = self.speed.value or math.inf
        return fmean(allowance(f, group, limit, v) for group, limit in self.materials)

    def _single_stiffness(self, line_load: float) -> float:
        # The shifts are kept near the range that the formula was fitted to
        (z_n1, x_1), (z_n2, x_2) = sorted(
            (
                virtual_teeth(gear.nominal, gear.nominal.teeth),
                min(max(gear.nominal.shift, -1.0), 2.0),
            )
            if gear.nominal.teeth > 0
            else (math.inf, 0.0)
            for gear in self.gears
        )
        pinion, wheel = self.gears
        dedendum = min(fmean(gear.keys.dedendum for gear in self.gears), 2.0)
        return stiffness.single_stiffness(
            stiffness.theoretical_stiffness(z_n1, z_n2, x_1, x_2),
            self.conditions.keys.gear_blank_factor or self._gear_blank_factor(),
            stiffness.basic_rack_factor(dedendum, pinion.nominal.drive_angle),
            pinion.nominal.helix,
            (pinion.material.youngs_modulus, wheel.material.youngs_modulus),
            line_load,
        )

    def _gear_blank_factor(self) -> float:
        """C_R: the product of those of the webbed gears."""
        return math.prod(
            stiffness.gear_blank_factor(web / (2 * gear.tooth.blank.half_width), rim)
            for gear in self.gears
            if (web := gear.keys.body.web_thickness) and (rim := gear.keys.rim_depth)
        )

    def _tip_relief(self) -> float:
        """C_a: the lesser relief of the two ends of the path, and at least that of running-in."""
        first, second = map(self.gear_pair.loaded_modifications, self.gears)
        made = min(first.tip_relief + second.root_relief, second.tip_relief + first.root_relief)
        made += first.profile_crowning + second.profile_crowning
        return max(1e3 * made, fmean(load.running_in_relief(limit) for _, limit in self.materials))

    def _known_misalignment(self, line_load: float, flank_slope: float) -> float:
        """F_βx without f_ma, under F_m/b: from the deflection, the helix slopes and the mounting.

        A helix slope may cancel the tilt of the case's shafts, but nothing lessens method C's own
        f_sh. A mounting error may or may not be there, so it never counts in the gears' favour.
        """
        gear_pair, errors = self.gear_pair, self.gear_pair.case.misalignment
        pinion, working = gear_pair.pinion.nominal, gear_pair.designed.transverse_angle(0)
        gaps = angular_gaps(errors.tilts, self.width, working, pinion.drive_angle, pinion.helix)
        # Two of the errors turn round in the mirror image
        sense = -1 if gear_pair.is_mirrored else 1
        mounting = [1e3 * gap for gap in (errors.mesh, sense * gaps[0], gaps[1], sense * gaps[2])]
        designed = flank_slope - mounting[-1]  # The lead error is cut into the pinion's flank
        if any(gear.shaft for gear in self.gears):
            designed += shaft_tilt(gear_pair, line_load * self.width * pinion.radius)
        d_1 = 2 * min(abs(gear.nominal.radius) for gear in self.gears)
        usual = load.elastic_misalignment(line_load, self.width, d_1) + sum(map(abs, mounting))
        return max(usual, abs(designed), abs(designed + sum(mounting)))


def _mass(gear: GearConditions) -> float:
    """In one mesh: a sun's is shared among its planets. A ring or a face gear stands still."""
    cut, blank = gear.cut, gear.cut.tooth.blank
    if cut.nominal.teeth < 0:
        return math.inf
    bore = 2 * blank.rim if gear.rim else 0.0
    mass = stiffness.gear_mass(
        blank.tip + cut.root, bore, 2 * cut.nominal.base_radius(), density(gear.material)
    )
    return mass / cut.keys.fatigue.meshes
