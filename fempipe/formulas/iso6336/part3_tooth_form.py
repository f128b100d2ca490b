"""ISO 6336-3, clauses 6 to 8: the factors of the nominal root stress, by method B.

σ_F0 = F_t/(b·m_n)·Y_F·Y_S·Y_β. Lengths are in normal modules, and angles in radians.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...geometry.involute.gear import InvoluteGear, involute
from ...numerics import bracketed_root


@dataclass(frozen=True)
class CutterProfile:
    dedendum: float  # h_fP, that it cuts
    tip_radius: float  # ρ_fP
    undercut: float = 0.0  # s_pr: the protuberance less the grinding stock
    teeth: int = 0  # z_0 of a shaper
    shift: float = 0.0  # its x_0
    addendum: float = 0.0  # and its h_aP0
    moulded: bool = False  # then a ring's fillet is an arc of the tip radius


@dataclass(frozen=True)
class RootFactors:
    form: float  # Y_F, with f_ε in the 2019 edition
    stress_correction: float  # Y_S
    helix: float  # Y_β
    chord: float  # s_Fn
    arm: float  # h_Fe
    fillet_radius: float  # ρ_F

    @property
    def notch_parameter(self) -> float:
        """q_s."""
        return self.chord / (2 * self.fillet_radius)


@dataclass(frozen=True)
class _Section:
    """Where a tangent at 30° to the tooth touches the fillet, or at 60° on a ring."""

    s_fn: float
    radius: float  # from the axis to the chord, negative on a ring
    rho_f: float


def root_factors(
    gear: InvoluteGear,
    tool: CutterProfile,
    d_na: float,
    epsilon_alpha: float,
    epsilon_beta: float,
    edition: str,
) -> RootFactors:
    """With the load at the outer point of single contact of the virtual spur gear.

    Y_F = 6·h_Fe·cos α_Fen/(s_Fn²·cos α_n), and Y_S = (1.2 + 0.13·L)·q_s^(1/(1.21 + 2.3/L)) with
    L = s_Fn/h_Fe. d_Na is the active tip diameter. Raises ValueError if there is no such section.
    """
    alpha_n, sense = gear.drive_angle, math.copysign(1, gear.teeth)
    z_n = virtual_teeth(gear, gear.teeth)
    epsilon_alpha_n = epsilon_alpha / math.cos(gear.base_helix) ** 2
    if tool.moulded:
        section = _moulded(gear, tool, z_n)
    elif gear.teeth > 0 or edition == "2006":
        section = _cut_by_rack(gear, tool, z_n)
    else:
        section = _cut_by_shaper(gear, tool, z_n)
    r_bn = z_n * math.cos(alpha_n) / 2
    r_an = (z_n + d_na - 2 * gear.radius / gear.module) / 2
    roll = math.sqrt(r_an**2 - r_bn**2)
    roll -= sense * math.pi * math.cos(alpha_n) * (epsilon_alpha_n - 1)
    r_en, alpha_en = sense * math.hypot(roll, r_bn), math.atan(roll / abs(r_bn))
    gamma_e = (_thickness(gear) + 2 * gear.shift * math.tan(alpha_n)) / z_n
    gamma_e += float(involute(alpha_n) - involute(alpha_en))
    alpha_fen = alpha_en - gamma_e
    h_fe = (math.cos(gamma_e) - math.sin(gamma_e) * math.tan(alpha_fen)) * r_en - section.radius
    if not min(h_fe, roll, section.s_fn, section.rho_f) > 0:
        raise ValueError
    y_f = 6 * h_fe * math.cos(alpha_fen) / (section.s_fn**2 * math.cos(alpha_n))
    slenderness, q_s = section.s_fn / h_fe, section.s_fn / (2 * section.rho_f)
    y_s = (1.2 + 0.13 * slenderness) * q_s ** (1 / (1.21 + 2.3 / slenderness))
    overlap, beta = min(epsilon_beta, 1.0), min(abs(gear.helix), math.radians(30))
    y_beta = 1 - overlap * beta / math.radians(120)
    if edition == "2019":
        y_f *= _load_distribution(epsilon_alpha_n, overlap)
        y_beta /= math.cos(beta) ** 3
    return RootFactors(y_f, y_s, y_beta, section.s_fn, h_fe, section.rho_f)


def grinding_notch_factor(t_g: float, rho_g: float) -> float:
    """Y_Sg/Y_S = 1.3/(1.3 − 0.6·√(t_g/ρ_g)), of a notch of depth t_g and radius ρ_g (clause 7).

    Raises ValueError from √(t_g/ρ_g) = 2 on, where the formula ends.
    """
    if (sharpness := math.sqrt(t_g / rho_g)) >= 2:
        raise ValueError
    return 1.3 / (1.3 - 0.6 * sharpness)


def notch_nearness(gear: InvoluteGear, hob: CutterProfile, grinding_wheel: CutterProfile) -> float:
    """1 for a grinding notch at the critical section, and 0 for one that is clear above it.

    The standard gives no measure, so this one is fempipe's own. The notch is where the wheel's tip
    would leave its own critical section. It counts fully up to a quarter of the fillet's radius
    above the hob's, and not at all from 0.45 of it.
    """
    z_n = virtual_teeth(gear, gear.teeth)
    fillet, notch = (_cut_by_rack(gear, tool, z_n) for tool in (hob, grinding_wheel))
    return float(np.interp((notch.radius - fillet.radius) / fillet.rho_f, (0.25, 0.45), (1.0, 0.0)))


def virtual_teeth(gear: InvoluteGear, teeth: int) -> float:
    """z_n, of this many teeth with the gear's helix."""
    return teeth / (math.cos(gear.base_helix) ** 2 * math.cos(gear.helix))


def _thickness(gear: InvoluteGear) -> float:
    """On the rack's pitch line: π/2 in the standard, which knows no thinning but a shift."""
    return (gear.thickness - gear.thinning) / gear.module


def _load_distribution(epsilon_alpha_n: float, epsilon_beta: float) -> float:
    """f_ε."""
    if epsilon_alpha_n < 2:
        return math.sqrt(1 - epsilon_beta + epsilon_beta / epsilon_alpha_n)
    if not epsilon_beta:
        return 0.7
    return math.sqrt((1 - epsilon_beta) / 2 + epsilon_beta / epsilon_alpha_n)


def _solve(excess: Callable[[float], float], low: float, high: float) -> float:
    root = float(bracketed_root(lambda x: np.array(excess(float(x))), low, high, 1e-13))
    if not abs(excess(root)) < 1e-9:
        raise ValueError
    return root


def _cut_by_rack(gear: InvoluteGear, tool: CutterProfile, z_n: float) -> _Section:
    """By the standard's auxiliary values E, G, H and θ.

    In 2006 a ring is taken as cut by a rack too, whose tip is rounder than the shaper's.
    """
    alpha_n, rho_fp = gear.drive_angle, tool.tip_radius
    tangent = math.pi / 3 if z_n > 0 else math.pi / 6
    if z_n < 0:
        rho_fp += max(tool.shift + tool.dedendum - rho_fp, 0) ** 1.95 / (3.156 * 1.036**tool.teeth)
    e = (math.pi - _thickness(gear)) / 2 - tool.dedendum * math.tan(alpha_n)
    e += (tool.undercut - (1 - math.sin(alpha_n)) * rho_fp) / math.cos(alpha_n)
    g = rho_fp - tool.dedendum + gear.shift
    h = 2 / z_n * (math.pi / 2 - e) - tangent
    theta = _solve(lambda t: t - 2 * g / z_n * math.tan(t) + h, 0.0, 1.25)
    cosine = math.cos(theta)
    offset = g / cosine - rho_fp
    return _Section(
        s_fn=z_n * math.sin(tangent - theta) + 2 * math.sin(tangent) * offset,
        radius=z_n / 2 * math.cos(tangent - theta) + math.cos(tangent) * offset,
        rho_f=rho_fp + 2 * g**2 / (cosine * (abs(z_n) * cosine**2 - 2 * g)),
    )


def _moulded(gear: InvoluteGear, tool: CutterProfile, z_n: float) -> _Section:
    """Of a ring whose fillet is an arc between the involute and the root circle.

    The standard has no formula for it, so this is its definition of the section, by geometry.
    """
    alpha_n, rho_f, teeth = gear.drive_angle, tool.tip_radius, -z_n
    r_b, r_m = teeth * math.cos(alpha_n) / 2, teeth / 2 + tool.dedendum - gear.shift - rho_f
    # The arc's centre M lies on a parallel involute, at this angle from the middle of the tooth
    angle = (_thickness(gear) + 2 * gear.shift * math.tan(alpha_n)) / teeth + rho_f / r_b
    angle += float(involute(math.acos(r_b / r_m)) - involute(alpha_n))
    tangent = math.pi / 3
    return _Section(
        s_fn=2 * (r_m * math.sin(angle) - rho_f * math.cos(tangent)),
        radius=-r_m * math.cos(angle) - rho_f * math.sin(tangent),
        rho_f=rho_f,
    )


def _cut_by_shaper(gear: InvoluteGear, tool: CutterProfile, z_n: float) -> _Section:
    """The fillet that the rounding of a shaper's tip cuts, as both roll on r_w0 and r_w."""
    alpha_n, tangent, z_0 = gear.drive_angle, math.pi / 3, virtual_teeth(gear, tool.teeth)
    u_0, r_b0 = z_0 / z_n, z_0 * math.cos(alpha_n) / 2
    opening = 2 * (tool.shift + gear.shift) * math.tan(alpha_n) / (z_0 + z_n)
    alpha_w0 = _solve(lambda a: float(involute(a) - involute(alpha_n)) - opening, 0.0, 1.4)
    r_w = z_n * math.cos(alpha_n) / (2 * math.cos(alpha_w0))
    r_w0 = u_0 * r_w
    # The centre M of the shaper's rounding: its radius, and its angle from the tooth's middle
    r_m = z_0 / 2 + tool.addendum + tool.shift - tool.tip_radius
    delta_alpha = (math.pi - _thickness(gear) + 2 * tool.shift * math.tan(alpha_n)) / z_0
    delta_alpha += float(involute(alpha_n) - involute(math.acos(r_b0 / r_m)))
    delta_alpha -= tool.tip_radius / r_b0

    def turn(psi: float) -> float:
        return math.acos(min(r_w0 * math.cos(psi) / r_m, 1.0)) - psi - delta_alpha

    start = math.pi / z_n + tangent
    psi = _solve(lambda trial: (trial - start) / u_0 - turn(trial), 0.3, 1.5)
    delta = turn(psi)
    # From the pitch point to M
    k = (r_m * math.cos(delta_alpha) - r_w0 * math.cos(delta)) / math.sin(psi + delta)
    depth = k + tool.tip_radius
    rolled = r_w0 * r_w * math.sin(psi) / (r_w0 + r_w)
    return _Section(
        s_fn=2 * (r_w * math.sin(psi - tangent) - depth * math.cos(tangent)),
        radius=r_w * math.cos(psi - tangent) - depth * math.sin(tangent),
        rho_f=tool.tip_radius + k**2 / (k + rolled),
    )
