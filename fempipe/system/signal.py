"""The transmission error as a periodic signal, and its spectrum. Angles are in radians."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..numerics import Floats
from .position import Position

Waves = NDArray[np.complex128]

HARMONICS = 5
_SAMPLES = 1024


@dataclass(frozen=True)
class Signal:
    """At even steps from -½ pitch on. Arrays are (pitches of the period, steps)."""

    transmission_error: Floats  # of the wheel
    unloaded_transmission_error: Floats
    # Zero to peak, for 1, 2, 3... waves in the period, up to the last mesh harmonic's sidebands
    amplitudes: Floats

    @classmethod
    def of(
        cls, perfect: list[Position], even: list[Position], loaded: Floats, unloaded: Floats
    ) -> "Signal":
        """`perfect` is the cycle without flaws, and `even` its positions at the steps.

        That cycle has more positions, so it gives the steep parts. The steps give what flaws add.
        """
        added = loaded - [position.transmission_error for position in even]
        pitches = len(loaded)
        waves = 2 * np.fft.rfft(added.ravel()) / added.size
        waves[pitches * np.arange(1, HARMONICS + 1)] += mesh_harmonics(perfect)
        return cls(loaded, unloaded, np.abs(waves[1 : int((HARMONICS + 0.5) * pitches) + 1]))

    @property
    def mesh_orders(self) -> Floats:
        """Of the `amplitudes`: the waves in one pitch."""
        return np.arange(1, len(self.amplitudes) + 1) / len(self.transmission_error)

    @property
    def harmonics(self) -> Floats:
        """The amplitudes of the mesh orders 1 to 5."""
        pitches = len(self.transmission_error)
        return self.amplitudes[pitches - 1 :: pitches]


def mesh_harmonics(positions: list[Position]) -> Waves:
    """Of the transmission error over one pitch: complex amplitudes, zero to peak."""
    angles, errors = np.array([(each.angle, each.transmission_error) for each in positions]).T
    return harmonics(angles, errors)


def harmonics(angles: Floats, values: Floats) -> Waves:
    """Complex amplitudes of orders 1 to 5, of samples that span one period, ends included.

    The samples are uneven, so cubics join them first (Hermite's, with the slopes of parabolas).
    """
    period = angles[-1] - angles[0]
    x = np.concatenate([[angles[-2] - period], angles, [angles[1] + period]])
    slopes = np.gradient(np.concatenate([[values[-2]], values, [values[1]]]), x)[1:-1]
    even = angles[0] + period * np.arange(_SAMPLES) / _SAMPLES
    i = np.searchsorted(angles, even, side="right") - 1
    step, rise = np.diff(angles)[i], np.diff(values)[i]
    t = (even - angles[i]) / step
    bulge = (1 - t) * (step * slopes[i] - rise) - t * (step * slopes[i + 1] - rise)
    curve = values[i] + t * rise + t * (1 - t) * bulge
    return 2 * np.fft.rfft(curve)[1 : HARMONICS + 1] / _SAMPLES
