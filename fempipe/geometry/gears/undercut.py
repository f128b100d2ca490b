"""Where a rack undercuts the teeth that it cuts. Millimetres and radians."""

import math

import numpy as np

from ...numerics import Floats
from ..flanks.tooth import Tooth
from ..tools.rack import Rack


def root_grid(tooth: Tooth, side: int) -> tuple[Floats, Floats]:
    """Profile coordinates and angles (33, 9) below the form line, all along the face."""
    face_coords = np.linspace(-1, 1, 9) * tooth.blank.half_width
    return tooth.flank(side).root(np.linspace(0, 1, 33)[:, None], face_coords)


def singular_shift(rack: Rack, side: int) -> float:
    """The shift at which the end of the rack's flank cuts a singular point (section 4.8.1).

    In the transverse plane that is where  r·sin²α + y·(1 - y·κ / sin α) = 0,  y being the height
    over the rolling line, κ the rack's curvature and α its pressure angle there.
    """
    start = rack.flank_start[side]
    step = 1e-3 * rack.gear.module
    near = rack.flank(side, start + step * np.array([-1.0, 0.0, 1.0]))
    angles = np.arctan2(near.normals[:, 1], near.normals[:, 0] * math.cos(rack.helix))
    sine = math.sin(angles[1])
    rise = near.points[2, 1] - near.points[0, 1]
    curvature = (angles[2] - angles[0]) / rise * math.cos(angles[1])
    free = rack.gear.radius * sine**2
    height = -2 * free / (1 + math.sqrt(max(1 + 4 * free * curvature / sine, 0.0)))
    return float(height - near.points[1, 1]) / rack.gear.module
