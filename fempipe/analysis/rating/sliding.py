"""Sliding, the power that it loses and the heat that it makes, from the solved contact.

The contact is solved without friction, so friction does not act back on the pressures.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np

from ...case.units import angular_speed
from ...formulas import friction
from ...geometry import GearPair
from ...numerics import Floats, cross, dot, norm, unit
from ..per_gear import PerGear
from . import conditions
from .conditions import ASSUMED, GIVEN

if TYPE_CHECKING:
    from ...system import PairContact, Position, SolvedCycle

_OIL_TEMPERATURE = 70.0  # °C
_OF_OIL = "Niemann and Winter, for mineral oil"
_STEP = 1e-3  # of a pitch, for the derivative of the gears' motion


@dataclass(frozen=True)
class Sliding:
    """The `sliding` section of a result, at the nominal torque. None where an input is missing."""

    loss_factor: float  # H_V: the power lost, over μ times the pinion's power
    specific_sliding: PerGear[float | None]  # the lowest, at each gear's root
    sliding_speed_max: float | None  # m/s
    friction: float | None  # μ
    friction_source: str | None
    power_loss_kw: float | None
    efficiency: float | None
    flash_temperature_max: float | None  # K, over the teeth's own temperature
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Slip:
    """How one pair's flanks move at one position. Arrays are by strip.

    Speeds are in mm per radian of the pinion.
    """

    contact: "PairContact"
    angle: float  # of the pinion, at which pair 0 stands as this pair does
    work: float  # the sum of force times sliding speed over all cells, N·mm per radian
    drag: float  # the moment about the pinion's axis of a friction of μ = 1, N·mm
    sliding: Floats
    rolling: tuple[Floats, Floats]  # of the pinion's and the wheel's surface, across the band


def sliding(solution: "SolvedCycle") -> Sliding:
    """H_V is the mean over the cycle of Σ F·v_g/(T·ω), and on parallel axes the loss is μ·H_V·P."""
    from ...system.face_load import position_weights

    gear_pair, load = solution.model.gear_pair, solution.model.gear_pair.case.load
    by_position = [slips(gear_pair, position) for position in solution.positions]
    weights = position_weights(solution) / solution.model.torque
    h_v = float(weights @ [sum(slip.work for slip in at_position) for at_position in by_position])
    drag = float(weights @ [sum(slip.drag for slip in at_position) for at_position in by_position])
    all_slips = [slip for at_position in by_position for slip in at_position]
    mu, source = friction_of(gear_pair)
    loss = None if mu is None else _loss(gear_pair, mu * h_v, mu * drag)
    omega = None if load.speed is None else angular_speed(load.speed)
    loss_kw = None if omega is None or loss is None else loss * 1e-6 * solution.model.torque * omega
    fastest = max(float(slip.sliding[slip.contact.line_load > 0].max()) for slip in all_slips)
    flashes = [flash_temperatures(gear_pair, slip, mu) for slip in all_slips] if mu else []
    return Sliding(
        loss_factor=h_v,
        specific_sliding=PerGear(
            *(_specific_sliding(gear_pair, all_slips, gear) for gear in (0, 1))
        ),
        sliding_speed_max=None if omega is None else 1e-3 * omega * fastest,
        friction=mu,
        friction_source=source,
        power_loss_kw=loss_kw,
        efficiency=None if mu is None else _efficiency(gear_pair, loss),
        flash_temperature_max=max(
            (float(flash.max()) for flash in flashes if flash is not None), default=None
        ),
        notes=tuple(_notes(solution, mu, h_v)),
    )


def _loss(gear_pair: GearPair, work: float, drag: float) -> float | None:
    """The power lost over the pinion's power. None if the wheel drives and locks, as a worm's can.

    `work` and `drag` are friction's power and its moment on the pinion, each over that of the
    normal forces. The pinion's torque is given, so that moment changes the normal forces.
    """
    if gear_pair.type.has_parallel_axes:
        # Friction turns round at the pitch point, and by custom its moment is left out
        return work
    torque = 1 - drag if gear_pair.case.load.driver == "wheel" else 1 + drag
    return work / torque if torque > 0 else None


def _efficiency(gear_pair: GearPair, loss: float | None) -> float:
    """`loss` is a share of the pinion's power, which is the output if the wheel drives."""
    if loss is None:
        return 0.0
    return 1 / (1 + loss) if gear_pair.case.load.driver == "wheel" else max(1 - loss, 0.0)


def slips(gear_pair: GearPair, position: "Position") -> list[Slip]:
    """One for each loaded pair."""
    return [
        _slip(gear_pair, contact, position.model_angle + contact.pair * gear_pair.angular_pitch)
        for contact in position.contacts
    ]


def _slip(gear_pair: GearPair, contact: "PairContact", angle: float) -> Slip:
    """In the pinion's frame.

    The contact of involutes travels along its own normal. So it moves over each surface as fast as
    that surface moves across the band.
    """
    mounting, strips, step = gear_pair.mounting, contact.strips, _STEP * gear_pair.angular_pitch
    points = strips.points
    moved = mounting.to_wheel(angle + step, points) - mounting.to_wheel(angle - step, points)
    relative = mounting.directions_to_pinion(angle, moved / (2 * step))
    normal = unit(cross(strips.along, strips.across))[:, None]
    tangential = relative - dot(relative, normal)[..., None] * normal
    speed, turning = norm(tangential), cross(np.array([0.0, 0.0, 1.0]), points)
    lever = dot(turning, tangential) / np.maximum(speed, 1e-12)
    if gear_pair.type.has_parallel_axes:
        # Each is its radius of curvature times its turn; strips along a tip edge would tell wrong
        first, second = (gear.nominal for gear in gear_pair.gears)
        pinion = np.sqrt(np.maximum(contact.profile_coords[0] ** 2 - first.base_radius() ** 2, 0.0))
        wheel = (sum(conditions.pitch_point_radii(gear_pair)) - pinion) * first.teeth / second.teeth
    else:
        across = cross(normal, unit(strips.along)[:, None])
        pinion = dot(turning, across)
        wheel = pinion - dot(relative, across)
    weights = contact.pressure + 1e-12
    weights /= weights.sum(axis=1, keepdims=True)
    work, drag = (
        float(dot(contact.pressure, per_force) @ strips.areas) / strips.cells
        for per_force in (speed, lever)
    )
    rolling = dot(weights, pinion), dot(weights, wheel)
    return Slip(contact, angle, work, drag, dot(weights, speed), rolling)


def _specific_sliding(gear_pair: GearPair, all_slips: list[Slip], gear: int) -> float:
    """ζ = 1 − u_mate/u_own, at its lowest.

    On parallel axes that is where the mate's tip meets the flank, which solved positions may miss.
    """
    if gear_pair.type.has_parallel_axes:
        rated, mate = gear_pair.gears[gear], gear_pair.gears[1 - gear]
        tip = gear_pair.active_tip_diameter(mate) / 2
        rho_mate = mate.nominal.roll_length(tip)
        rho_rated = sum(conditions.pitch_point_radii(gear_pair)) - rho_mate
        speeds = np.abs([[rho_rated / rated.nominal.teeth], [rho_mate / mate.nominal.teeth]])
    else:
        loaded = [np.abs(slip.rolling)[:, slip.contact.line_load > 0] for slip in all_slips]
        speeds = np.concatenate(loaded, axis=1)[[gear, 1 - gear]]
    # On the base circle itself it has no finite value
    return float(np.min(1 - speeds[1] / np.maximum(speeds[0], 1e-3 * speeds.max())))


def flash_temperatures(gear_pair: GearPair, slip: Slip, mu: float) -> Floats | None:
    """Blok's rise on each strip, in K. None without a speed or the materials' thermal data.

    A strip counts as a Hertzian band with its solved line load w and flank pressure p, whose
    half-width is 2·w/(π·p).
    """
    effusivities = [conditions.effusivity(gear.keys.material) or 0.0 for gear in gear_pair.gears]
    if not (gear_pair.case.load.speed and all(effusivities)):
        return None
    to_metres = 1e-3 * angular_speed(gear_pair.case.load.speed)
    line_load, pressure = slip.contact.line_load, slip.contact.flank_pressures
    loaded = (line_load > 0) & (pressure > 0)
    flash = np.zeros_like(line_load)
    flash[loaded] = friction.flash_temperature(
        mu * line_load[loaded] * to_metres * slip.sliding[loaded],
        2 * line_load[loaded] / (math.pi * pressure[loaded]),
        (to_metres * slip.rolling[0][loaded], to_metres * slip.rolling[1][loaded]),
        effusivities,
    )
    return flash


def friction_of(gear_pair: GearPair) -> tuple[float | None, str | None]:
    """The mean coefficient of friction, and where it is from. Oil's needs a speed."""
    case = gear_pair.case
    if case.lubrication.friction:
        return case.lubrication.friction, GIVEN
    materials = [gear.keys.material for gear in gear_pair.gears]
    plastics = [material.name for material in materials if material.family == "plastic"]
    if plastics and case.lubrication.viscosity is None:
        return friction.dry_friction(plastics)
    if case.load.speed is None:
        return None, None
    pinion, roughness = gear_pair.pinion.nominal, map(conditions.roughness, gear_pair.gears)
    base_force = conditions.tangential_force(gear_pair) / math.cos(pinion.transverse_angle())
    base_force *= (case.rating.application_factor or 1.0) * (case.rating.mesh_load_factor or 1.0)
    rolling = 1e-3 * conditions.pitch_point_radii(gear_pair)[0] * angular_speed(case.load.speed)
    mu = friction.mean_friction(
        base_force / conditions.face_width(gear_pair),
        2 * rolling,
        conditions.relative_radius(gear_pair) / math.cos(pinion.base_helix),
        friction.dynamic_viscosity(conditions.viscosity(gear_pair).value, _temperature(gear_pair)),
        fmean(rz.value for rz in roughness) / friction.RZ_PER_RA,
        2 * pinion.radius,
    )
    return mu, _OF_OIL


def _temperature(gear_pair: GearPair) -> float:
    return conditions.given_or(gear_pair.case.lubrication.temperature, _OIL_TEMPERATURE).value


def _notes(solution: "SolvedCycle", mu: float | None, h_v: float) -> Iterator[str]:
    gear_pair, case = solution.model.gear_pair, solution.model.gear_pair.case
    yield "Friction does not act back on the pressures. The loss is that of the flanks alone."
    source = friction_of(gear_pair)[1] or GIVEN
    if source == _OF_OIL:
        viscosity = conditions.viscosity(gear_pair)
        guessed = " (assumed)" if viscosity.source == ASSUMED else ""
        yield (
            f"The friction is the mean value of {source} of {viscosity.value:g} mm²/s{guessed} at "
            f"{_temperature(gear_pair):g} °C. Give lubrication.friction if you know it."
        )
        if not gear_pair.type.has_parallel_axes:
            yield "That value was found on spur and helical gears, which slide less."
    elif source != GIVEN:
        yield f"The friction is that of {source}. Give lubrication.friction if you know it."
    if case.load.speed is None:
        yield "The speeds, the loss and the flash temperature need load.speed."
    for gear in gear_pair.gears:
        if not conditions.effusivity(gear.keys.material):
            yield (
                f"The flash temperature needs the {gear.name}'s material.kind, or its density, "
                "thermal_conductivity and specific_heat."
            )
    if mu and mu * h_v > 0.1:
        yield "At so high a loss friction changes the tooth forces, so the stresses are rough."
    if not solution.is_cycle:
        yield "Only chosen angles were solved, so these are not the figures of a whole cycle."
