"""The misalignment that the case's shafts leave under an even load, without a solved contact.

Each shaft is a beam. Its gear stiffens it as a tube that reaches out to the root circle.
"""

import math

import numpy as np
from numpy.polynomial.polynomial import polyfit

from ...case.building import BuiltPair
from ...formulas.beam import Beam, element_stiffness
from ...numerics import Floats, cross, midpoints
from ..dimensions import face_width

_SLICES = 9


def shaft_tilt(gear_pair: BuiltPair, torque: float) -> float:
    """The gap at the +z end of the common face less that at -z, in µm, at this torque in N·mm."""
    across = midpoints(np.linspace(-0.5, 0.5, _SLICES + 1))
    z = across * face_width(gear_pair)
    gaps = np.zeros(_SLICES)
    for index, gear in enumerate(gear_pair.gears):
        if gear.shaft:
            gaps += _gaps(gear_pair, index, gear_pair.faces.middles[index] + z, torque)
    return 1e3 * float(polyfit(across, gaps, 1)[1])


def _gaps(gear_pair: BuiltPair, index: int, face_coords: Floats, torque: float) -> Floats:
    """By one shaft, in mm along the transverse line of action."""
    gear = gear_pair.gears[index]
    assert gear.shaft
    sign, angle = math.copysign(1, gear.nominal.teeth), gear_pair.operating.transverse_angle(index)
    base_radius, places = abs(gear.nominal.base_radius()), sign * face_coords
    inner, outer = sorted(np.abs([gear.root, gear.tooth.blank.rim]))
    nodes = np.sort(places)
    beam = Beam.of(gear.shaft, sign, nodes, 2 * inner if sign > 0 else math.inf)
    stiffness = beam.stiffness.copy()
    for first in np.flatnonzero((nodes[0] <= beam.z) & (beam.z < nodes[-1])):
        length, dofs = beam.z[first + 1] - beam.z[first], slice(6 * first, 6 * first + 12)
        stiffness[dofs, dofs] += element_stiffness(length, 2 * outer, 2 * inner, gear.material)
    # The forces and moments on the beam, for 1 N at the pitch point of each slice
    axial = sign * gear.tooth.blank.twist * base_radius
    force = np.array([math.cos(angle), -sign * math.sin(angle), axial])
    moment = cross(np.array([0.0, base_radius / math.cos(angle), 0.0]), force)
    unit_loads = np.zeros((_SLICES, len(stiffness)))
    for row, place in zip(unit_loads, places, strict=True):
        row[beam.dofs(place)] = np.append(force, moment)
    forces = unit_loads.mean(axis=0) * torque / gear_pair.mounting.base_radii[0]
    forces += beam.other_loads(torque, gear_pair.is_mirrored)
    return unit_loads @ beam.deflections(stiffness, forces[:, None])[:, 0]
