"""Windows: the part of each strip's profile that is divided into contact cells.

A window is about as wide as its load needs, and ends at the tips and form lines of both gears. It
is the lowest and the highest profile coordinate on the pinion, each (strips,).
"""

import math
from dataclasses import dataclass

import numpy as np

from ..fem.half_space import Strips
from ..geometry import GearPair
from ..geometry.tca import gaps
from ..numerics import Floats
from .bands import Bands

Window = tuple[Floats, Floats]

# A window over the Hertzian width that it is to hold
SPARE = 1.22
# A uniform pressure on this share of Hertz's width sinks as far as Hertz's pressure does
UNIFORM = math.sqrt(math.e) / 2

# Strips with less than this share of the largest line load are not worth another solve
SLIGHT_LOAD = 0.05
# A window cuts its contact short if its last cell has this share of the strip's peak pressure
_CUT_PRESSURE = 0.3
# It is too wide if less than this share of its cells is loaded
_LEAST_FILLED = 0.45
# A window that cuts grows by at least this share of its width, and by all of it at full pressure
_LEAST_GROWTH = 0.2
# One that is too wide keeps so many free cells on each side
_FREE_CELLS = 0.8


@dataclass(frozen=True)
class Cells:
    """Arrays are (strips, cells), at the cells' centres."""

    strips: Strips
    window: Window
    separation: Floats  # radians of the wheel
    profile_coords: tuple[Floats, Floats]  # on pinion and wheel
    face_coords: tuple[Floats, Floats]


def hertz_window(bands: Bands, line_load: Floats, modulus: float, spare: float) -> Window:
    """What a line load w (N/mm) would press in plane strain, times `spare`.

    A smooth contact has the half-width  √(4w / (π·E*·κ))  (Johnson 1985, section 4.2). Against an
    edge with the gap  s·t + κ·t²/2,  a contact of width c carries  w = π·E*·c·(s + 3κc/4)/4.
    """
    line = bands.line
    facing_width = np.maximum(line.high - line.low, 1e-9) * bands.scale
    load = 4 * line_load / (math.pi * modulus)
    curvature = np.maximum(bands.curvature, load / facing_width**2)
    half = np.sqrt(load / curvature)
    room = np.minimum(line.high - line.profile_coord, line.profile_coord - line.low) * bands.scale
    slope = np.abs(bands.slope) - curvature * room
    width = 2 * load / (slope + np.sqrt(slope**2 + 3 * curvature * load))
    half = np.where(room < half, width - room, half) * spare / bands.scale
    return _clipped(bands, line.profile_coord - half, line.profile_coord + half)


def better_window(
    bands: Bands, window: Window, pressure: Floats, line_load: Floats
) -> Window | None:
    """None, unless a window cuts its contact short or is far too wide for it."""
    low, high = window
    count, peak, loaded = pressure.shape[1], pressure.max(axis=1), pressure > 0
    matters = line_load > SLIGHT_LOAD * line_load.max()
    cut_low = (pressure[:, 0] > _CUT_PRESSURE * peak) & (low > bands.line.low)
    cut_high = (pressure[:, -1] > _CUT_PRESSURE * peak) & (high < bands.line.high)
    first, last = loaded.argmax(axis=1), count - loaded[:, ::-1].argmax(axis=1)
    loose = matters & (last - first < _LEAST_FILLED * count)
    if not (loose | matters & (cut_low | cut_high)).any():
        return None
    # The higher the pressure at the window's end, the more of the contact lies beyond it
    at_ends = pressure[:, [0, -1]].T / np.maximum(peak, 1e-300)
    growth = count * (_LEAST_GROWTH + (1 - _LEAST_GROWTH) * at_ends**4)
    below = np.where(cut_low, -growth[0], np.where(loose, first - _FREE_CELLS, 0))
    above = np.where(cut_high, count + growth[1], np.where(loose, last + _FREE_CELLS, count))
    cell = (high - low) / count
    return _clipped(bands, low + below * cell, low + above * cell)


def _clipped(bands: Bands, low: Floats, high: Floats) -> Window:
    line = bands.line
    low = np.maximum(low, line.low)
    # Strips whose flanks do not face each other keep a width, and never touch
    facing = np.isfinite(line.separation)
    return low, np.where(facing, np.minimum(high, line.high), low + 1e-3 * bands.scale)


def divide(gear_pair: GearPair, bands: Bands, window: Window, count: int) -> Cells:
    """`count` equal cells in each window, with their separations from the generated surfaces."""
    low, high = window
    shares = np.concatenate([[0.0], (np.arange(count) + 0.5) / count, [1.0]])
    profile_coords = low[:, None] + (high - low)[:, None] * shares
    face_coord, least = bands.line.face_coord[:, None], bands.line.separation[:, None]
    sampled = gaps(gear_pair, bands.angle[:, None], profile_coords, face_coord)
    points = gear_pair.pinion.tooth.blank.cartesian(profile_coords, face_coord, sampled.polar)
    across = points[:, -1] - points[:, 0]
    separation = sampled.separation[:, 1:-1] + bands.sunk[:, None] if count > 1 else least
    return Cells(
        strips=Strips(points[:, 1 + count // 2], bands.along, across, count),
        window=window,
        separation=np.where(np.isfinite(least), separation, 1.0),
        profile_coords=(profile_coords[:, 1:-1], sampled.wheel_profile_coord[:, 1:-1]),
        face_coords=(
            np.broadcast_to(face_coord, separation.shape),
            sampled.wheel_face_coord[:, 1:-1],
        ),
    )
