"""The gap that a mounting error opens between the flanks of gears on parallel axes."""

import math

from ..geometry.involute.gear import transverse_angle


def angular_gaps(
    tilts: tuple[float, float, float], width: float, working: float, normal: float, helix: float
) -> tuple[float, float, float]:
    """The gaps in mm of the crossing, the intersecting and the lead error, to first order.

    Each is along the transverse line of action of the drive flanks: the gap at the +z end of a
    face of this width, less that at the -z end. `tilts` are those three errors, `working` is
    the transverse working pressure angle, and `normal` and `helix` are the rack's, all in radians.
    """
    crossing, intersecting, lead = tilts
    # The axes tilt in the plane of action; a lead error changes tan β on the reference cylinder
    return (
        -width * crossing * math.cos(working),
        -width * intersecting * math.sin(working),
        -width * lead * math.cos(transverse_angle(normal, helix)) / math.cos(helix) ** 2,
    )
