"""Sliding, the power that it loses and the heat that it makes, from the solved contact.

The contact is solved without friction, so friction does not act back on the pressures.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from ...case import Material
from ...case.building import BuiltPair
from ...case.building.flaws import flaws_of
from ...case.units import angular_speed
from ...formulas import friction
from ...numerics import Floats
from ..dimensions import pitch_point_radii, relative_radius
from ..history import FlankHistory, LoadedLine, MeshHistory
from ..per_gear import PerGear
from .conditions import Conditions, effusivity
from .factor import ASSUMED, GIVEN

_OF_OIL = "Niemann and Winter, for mineral oil"


@dataclass(frozen=True)
class Sliding:
    """The `sliding` section of a result, at the nominal torque. None where an input is missing."""

    loss_factor: float  # H_V: the power lost, over μ times the pinion's power
    specific_sliding: PerGear[float]  # the lowest, at each gear's root
    sliding_speed_max: float | None  # m/s
    friction: float | None  # μ
    friction_source: str | None
    power_loss_kw: float | None
    efficiency: float | None
    flash_temperature_max: float | None  # K, over the teeth's own temperature
    notes: tuple[str, ...]


def sliding(conditions: Conditions, mesh: MeshHistory) -> Sliding:
    """H_V is the mean over the cycle of Σ F·v_g/(T·ω), and on parallel axes the loss is μ·H_V·P."""
    assert conditions.torque
    torque, lines = 1e3 * conditions.torque, mesh.lines
    h_v = float(sum(line.weight * line.slip.work for line in lines)) / torque
    drag = float(sum(line.weight * line.slip.drag for line in lines)) / torque
    mu, source = friction_of(conditions)
    loss = None if mu is None else _loss(conditions, mu * h_v, mu * drag)
    omega = None if conditions.speed is None else angular_speed(conditions.speed)
    flanks = FlankHistory(mesh, 0), FlankHistory(mesh, 1)
    materials = [gear.material for gear in conditions.gears]
    flashes = flash_temperatures(lines, mu, conditions.speed, materials)
    return Sliding(
        loss_factor=h_v,
        specific_sliding=PerGear(
            *(_specific_sliding(conditions.gear_pair, flank) for flank in flanks)
        ),
        sliding_speed_max=None if omega is None else 1e-3 * omega * float(flanks[0].sliding.max()),
        friction=mu,
        friction_source=source,
        power_loss_kw=None if omega is None or loss is None else loss * 1e-6 * torque * omega,
        efficiency=None if mu is None else _efficiency(conditions, loss),
        flash_temperature_max=max((float(flash.max()) for flash in flashes), default=None),
        notes=tuple(_notes(conditions, mesh.is_cycle, h_v)),
    )


def _loss(conditions: Conditions, work: float, drag: float) -> float | None:
    """The power lost over the pinion's power. None if the wheel drives and locks, as a worm's can.

    `work` and `drag` are friction's power and its moment on the pinion, each over that of the
    normal forces. The pinion's torque is given, so that moment changes the normal forces.
    """
    if conditions.gear_pair.kind.has_parallel_axes:
        # Friction turns round at the pitch point, and by custom its moment is left out
        return work
    torque = 1 - drag if conditions.driver == "wheel" else 1 + drag
    return work / torque if torque > 0 else None


def _efficiency(conditions: Conditions, loss: float | None) -> float:
    """`loss` is a share of the pinion's power, which is the output if the wheel drives."""
    if loss is None:
        return 0.0
    return 1 / (1 + loss) if conditions.driver == "wheel" else max(1 - loss, 0.0)


def _specific_sliding(gear_pair: BuiltPair, flank: FlankHistory) -> float:
    """ζ = 1 − u_mate/u_own, at its lowest.

    On parallel axes that is where the mate's tip meets the flank, which solved positions may miss.
    """
    if gear_pair.kind.has_parallel_axes:
        rated, mate = gear_pair.gears[flank.gear], gear_pair.gears[1 - flank.gear]
        tip = gear_pair.active_tip_diameter(mate) / 2
        rho_mate = mate.nominal.roll_length(tip)
        rho_rated = sum(pitch_point_radii(gear_pair)) - rho_mate
        speeds = np.abs([[rho_rated / rated.nominal.teeth], [rho_mate / mate.nominal.teeth]])
    else:
        speeds = np.abs([flank.rolling, flank.mate_rolling])
    # On the base circle itself it has no finite value
    return float(np.min(1 - speeds[1] / np.maximum(speeds[0], 1e-3 * speeds.max())))


def flash_temperatures(
    lines: Sequence[LoadedLine],
    mu: float | None,
    speed: float | None,
    materials: Sequence[Material],
) -> list[Floats]:
    """Blok's rise in K on each strip of each line. Empty if an input or thermal data are missing.

    `speed` is the pinion's, in rpm. A strip counts as a Hertzian band with its solved line load w
    and flank pressure p, whose half-width is 2·w/(π·p).
    """
    effusivities = [effusivity(material) or 0.0 for material in materials]
    if not (mu and speed and all(effusivities)):
        return []
    to_metres, flashes = 1e-3 * angular_speed(speed), []
    for line in lines:
        slip, loaded = line.slip, (line.line_load > 0) & (line.pressure > 0)
        line_load, flash = line.line_load[loaded], np.zeros(len(loaded))
        flash[loaded] = friction.flash_temperature(
            mu * line_load * to_metres * slip.sliding[loaded],
            2 * line_load / (math.pi * line.pressure[loaded]),
            (to_metres * slip.rolling[0][loaded], to_metres * slip.rolling[1][loaded]),
            effusivities,
        )
        flashes.append(flash)
    return flashes


def friction_of(conditions: Conditions) -> tuple[float | None, str | None]:
    """The mean coefficient of friction, and where it is from. Oil's needs a speed."""
    gear_pair = conditions.gear_pair
    if conditions.friction:
        return conditions.friction, GIVEN
    materials = [gear.material for gear in conditions.gears]
    plastics = [material.name for material in materials if material.family == "plastic"]
    if plastics and conditions.viscosity.source == ASSUMED:
        return friction.dry_friction(plastics)
    if conditions.speed is None:
        return None, None
    pinion = gear_pair.pinion.nominal
    line_load = conditions.line_load * conditions.external_overload
    rolling = 1e-3 * pitch_point_radii(gear_pair)[0] * angular_speed(conditions.speed)
    mu = friction.mean_friction(
        line_load / math.cos(pinion.transverse_angle()),
        2 * rolling,
        relative_radius(gear_pair) / math.cos(pinion.base_helix),
        friction.dynamic_viscosity(conditions.viscosity.value, conditions.oil_temperature.value),
        fmean(gear.flank_roughness.value for gear in conditions.gears) / friction.RZ_PER_RA,
        2 * pinion.radius,
    )
    return mu, _OF_OIL


def _notes(conditions: Conditions, is_cycle: bool, h_v: float) -> Iterator[str]:
    yield "Friction does not act back on the pressures. The loss is that of the flanks alone."
    mu, source = friction_of(conditions)
    if source == _OF_OIL:
        viscosity = conditions.viscosity
        guessed = " (assumed)" if viscosity.source == ASSUMED else ""
        yield (
            f"The friction is the mean value of {source} of {viscosity.value:g} mm²/s{guessed} at "
            f"{conditions.oil_temperature.value:g} °C. Give lubrication.friction if you know it."
        )
        if not conditions.gear_pair.kind.has_parallel_axes:
            yield "That value was found on spur and helical gears, which slide less."
    elif source not in (GIVEN, None):
        yield f"The friction is that of {source}. Give lubrication.friction if you know it."
    if conditions.speed is None:
        yield "The speeds, the loss and the flash temperature need load.speed."
    for gear in conditions.gears:
        if not effusivity(gear.material):
            yield (
                f"The flash temperature needs the {gear.name}'s material.kind, or its density, "
                "thermal_conductivity and specific_heat."
            )
    if mu and mu * h_v > 0.1:
        yield "At so high a loss friction changes the tooth forces, so the stresses are rough."
    if is_cycle and any(flaws_of(conditions.gear_pair)):
        yield "The loss is that of perfect teeth, and the flash temperature that of the worst."
    if not is_cycle:
        yield "Only chosen angles were solved, so these are not the figures of a whole cycle."
