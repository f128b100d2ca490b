"""The transmission error and the mesh stiffness over a revolution, and their spectra."""

import math
from dataclasses import dataclass

import numpy as np

from ...numerics import Floats
from ...system import Position, SolvedCycle
from ...system.signal import HARMONICS, harmonics, mesh_harmonics
from .document import RunResult
from .passages import flaws_of, tooth_count
from .real_teeth import Spectrum

# A hunting cycle has thousands of lines. One that is no order of either gear is left out if it is
# under this share of the largest
_FAINT = 1e-3


@dataclass(frozen=True)
class TurnRow:
    """A row of revolution.csv."""

    pinion_angle_deg: float
    transmission_error_um: float
    unloaded_transmission_error_um: float
    mesh_stiffness_n_per_um: float


@dataclass(frozen=True)
class SpectrumRow:
    """A row of spectrum.csv."""

    order: float
    mesh_order: float
    transmission_error_um: float
    mesh_stiffness_n_per_um: float


def spectra(solution: SolvedCycle) -> tuple[Spectrum, Spectrum]:
    """Of the transmission error in µm and of the stiffness in N/µm, at the same orders."""
    if solution.real:
        errors, stiffnesses = solution.real.signal.amplitudes, _stiffness_amplitudes(solution)
        period = len(solution.real.signal.transmission_error)
    else:
        errors, period = np.abs(mesh_harmonics(solution.positions)), 1
        stiffnesses = np.abs(harmonics(*_stiffness_curve(solution, solution.positions)))
    waves = np.arange(1, len(errors) + 1)
    kept = (errors > _FAINT * errors.max()) | (stiffnesses > _FAINT * stiffnesses.max())
    for gear in (0, 1):
        kept |= waves * tooth_count(solution, gear) % period == 0
    orders = tuple((waves[kept] * tooth_count(solution, 0) / period).tolist())
    return (
        Spectrum(orders, tuple((_microns(solution) * errors[kept]).tolist())),
        Spectrum(orders, tuple(stiffnesses[kept].tolist())),
    )


def turn_rows(solution: SolvedCycle) -> list[TurnRow]:
    """At even steps, through a turn of the pinion, or of a slower wheel that has flaws."""
    assert solution.real
    signal, microns = solution.real.signal, _microns(solution)
    pitches = max(
        tooth_count(solution, gear) for gear in (0, 1) if gear == 0 or flaws_of(solution, gear)
    )
    steps = signal.transmission_error.shape[1]
    angles = (np.arange(pitches * steps) / steps - 0.5) * solution.model.gear_pair.angular_pitch
    loaded, unloaded = (
        np.resize(errors, len(angles))
        for errors in (signal.transmission_error, signal.unloaded_transmission_error)
    )
    stiffness = _stiffness(solution, loaded - unloaded)
    columns = np.array([np.degrees(angles), microns * loaded, microns * unloaded, stiffness])
    return [TurnRow(*row) for row in columns.T.tolist()]


def spectrum_rows(result: RunResult) -> list[SpectrumRow]:
    error, stiffness = (
        result.stress.transmission_error_um.spectrum,
        result.stress.mesh_stiffness_n_per_um.spectrum,
    )
    assert error and stiffness
    pinion_teeth = result.case.pinion.teeth
    lines = zip(error.order, error.amplitude, stiffness.amplitude, strict=True)
    return [SpectrumRow(order, order / pinion_teeth, *amplitudes) for order, *amplitudes in lines]


def _stiffness_amplitudes(solution: SolvedCycle) -> Floats:
    """As those of the `Signal`: the perfect cycle gives the steep parts, and the steps the rest."""
    assert solution.real
    signal, pitch = solution.real.signal, solution.model.gear_pair.angular_pitch
    period, steps = signal.transmission_error.shape
    angles, perfect = _stiffness_curve(solution, solution.real.perfect)
    added = _stiffness(solution, signal.transmission_error - signal.unloaded_transmission_error)
    added -= np.interp(pitch * (np.arange(steps) / steps - 0.5), angles, perfect)
    waves = 2 * np.fft.rfft(added.ravel()) / added.size
    waves[period * np.arange(1, HARMONICS + 1)] += harmonics(angles, perfect)
    return np.abs(waves[1 : math.floor((HARMONICS + 0.5) * period) + 1])


def _stiffness_curve(solution: SolvedCycle, positions: list[Position]) -> tuple[Floats, Floats]:
    angles, deflections = np.array([(each.angle, each.deflection) for each in positions]).T
    return angles, _stiffness(solution, deflections)


def _stiffness(solution: SolvedCycle, deflections: Floats) -> Floats:
    """In N/µm, from radians of the wheel."""
    force = solution.model.torque / solution.model.gear_pair.mounting.base_radii[0]
    return force / (_microns(solution) * deflections)


def _microns(solution: SolvedCycle) -> float:
    return 1e3 * solution.model.gear_pair.mounting.base_radii[1]
