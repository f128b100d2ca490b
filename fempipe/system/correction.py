"""The misalignment that shafts and bodies leave, and the modifications that would cancel it.

Gaps are in mm along the transverse line of action, on the slices of the common face.
"""

from dataclasses import replace

import numpy as np
from numpy.polynomial.polynomial import polyfit

from ..contact.model import ElasticModel
from ..numerics import Floats


def misalignment(z: Floats, gaps: Floats) -> float:
    """Of the line through the gaps: that at the +z end of the face, less that at -z."""
    return float(polyfit(z, gaps, 1)[1] * len(z) * (z[1] - z[0]))


def body_gaps(model: ElasticModel, gear: int, face_coord: Floats) -> Floats:
    """By one gear's body under an even load: how the neighbours of a loaded tooth give way."""
    body, frame = model.bodies[gear], model.frames[gear]
    values = body.tooth.smooth_values(
        frame.side, frame.pitch_line(body.tooth, face_coord), face_coord
    )
    yielding = (body.structural_compliance(1, 0) + body.structural_compliance(-1, 0)) / 2
    normal_force = model.force(gear) * (frame.force @ frame.force)
    return values @ yielding @ values.mean(axis=0) * normal_force


def correction(model: ElasticModel) -> tuple[float, float]:
    """The pinion's helix slope and lead crowning, as `modifications` takes them, in mm.

    They cancel the gaps under an even load, since that is the load which they bring about.
    """
    assert model.shafts
    gear_pair, loads = model.gear_pair, model.shafts.loads
    even = replace(model.shafts, loads=np.full_like(loads, loads.mean()))
    gaps = even.gap(even.z)
    for gear, cut in enumerate(gear_pair.gears):
        if cut.body.has_web:
            gaps = gaps + body_gaps(model, gear, even.face_coords(gear))
    across = even.z / gear_pair.pinion.tooth.blank.half_width
    _, slope, crowning = polyfit(across, -gaps, 2)
    # A hollow lead cannot be given as a crowning
    if crowning < 0:
        slope, crowning = polyfit(across, -gaps, 1)[1], 0.0
    return 2 * float(slope), float(crowning)
