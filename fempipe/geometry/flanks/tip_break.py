"""The chamfer or the rounding of a tip edge. Millimetres and radians.

Both are laid out in the section normal to the helix.
"""

import math

import numpy as np

from ...numerics import Floats, Values, dot
from ..involute.gear import InvoluteGear
from .tooth import Flank, Relief

# A rounding follows its arc through this share of the corner, and then the arc's tangent
_ROUNDED = 0.55


def chamfer(flank: Flank, nominal: InvoluteGear, size: float) -> Relief:
    """It starts so far below the tip, and its face halves the corner."""
    slant, per_angle = _slant(flank), nominal.normal_arc(flank.blank.tip, 1.0)
    steeper = math.tan(math.pi / 4 + slant / 2) - math.tan(slant)
    edge = flank.blank.tip - size
    return Relief(lambda h, _: np.maximum(h - edge, 0.0) * steeper / per_angle, edge, edge, 1)


def rounding(flank: Flank, nominal: InvoluteGear, size: float) -> Relief:
    """`size` is its radius."""
    blank = flank.blank
    slant, per_angle = _slant(flank), nominal.normal_arc(blank.tip, 1.0)
    last = slant + _ROUNDED * (math.pi / 2 - slant)
    edge, top = (blank.tip - size * (1 - math.sin(turned)) for turned in (slant, last))

    def angle(profile_coord: Values, _: Values) -> Floats:
        sine = 1 - (blank.tip - np.clip(profile_coord, edge, top)) / size
        arc = size * (math.cos(slant) - np.sqrt(1 - sine**2))
        tangent = np.maximum(profile_coord - top, 0.0) * math.tan(last)
        return (arc + tangent - np.maximum(profile_coord - edge, 0.0) * math.tan(slant)) / per_angle

    return Relief(angle, edge, top, 2)


def _slant(flank: Flank) -> float:
    """The angle by which the flank leans inwards at the tip."""
    blank = flank.blank
    outward = blank.direction(blank.tip, 0.0, flank.angle(blank.tip, 0.0), 0)
    return math.asin(float(dot(flank.normals(blank.tip, 0.0), outward)))
