"""The gaps that the loaded flanks' modifications leave, on parallel axes.

They are read off the generated teeth, so it does not matter how the case describes them. Gaps are
in µm along the transverse line of action.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyfit

from ...case.building import BuiltPair
from ...geometry.gears.gear import removed
from ...numerics import Floats, Values, midpoints
from ..dimensions import face_width, pitch_point_radii

_END_ZONE = 0.1  # base pitches
_SAMPLES = 41


def end_relief(gear_pair: BuiltPair) -> float:
    """The lesser relief of the two ends of the path of contact, at mid-face.

    Each is the mean over a tenth of a pitch, so that a relief as short as a chamfer counts little.
    """
    pinion, (start, end) = gear_pair.pinion.nominal, _path(gear_pair)
    zone = _END_ZONE * gear_pair.angular_pitch * pinion.base_radius()
    inward = zone * midpoints(np.linspace(0, 1, _SAMPLES))
    ends = (_gaps(gear_pair, rolls, 0.0).mean() for rolls in (start + inward, end - inward))
    closest = _gaps(gear_pair, np.linspace(start, end, _SAMPLES), 0.0).min()
    return max(float(min(ends) - closest), 0.0)


def lead_shape(gear_pair: BuiltPair) -> tuple[float, float]:
    """The slope and the crowning of the parabola nearest to the gaps, half way along the path.

    The slope is the gap at the +z end of the common face, less that at the -z end.
    """
    across = midpoints(np.linspace(-1, 1, _SAMPLES))
    z = across * face_width(gear_pair) / 2
    _, half_slope, crowning = polyfit(across, _gaps(gear_pair, sum(_path(gear_pair)) / 2, z), 2)
    return 2 * float(half_slope), float(crowning)


def _path(gear_pair: BuiltPair) -> tuple[float, float]:
    """The pinion's roll lengths at which the contact starts and ends."""
    pinion, wheel = (
        gear.nominal.roll_length(gear_pair.active_tip_diameter(gear) / 2)
        for gear in gear_pair.gears
    )
    return sum(pitch_point_radii(gear_pair)) - wheel, pinion


def _gaps(gear_pair: BuiltPair, roll: Values, z: Values) -> Floats:
    """By the pinion's roll length, and by z from the middle of the common face."""
    rolls = roll, sum(pitch_point_radii(gear_pair)) - roll
    gaps = np.zeros(np.broadcast(roll, z).shape)
    for gear, length, middle in zip(gear_pair.gears, rolls, gear_pair.faces.middles, strict=True):
        nominal = gear.nominal
        profile_coord = math.copysign(1, nominal.teeth) * np.hypot(nominal.base_radius(), length)
        gaps += removed(gear, profile_coord, middle + z) / math.cos(nominal.base_helix)
    return 1e3 * gaps
