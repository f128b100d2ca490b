"""A gear's shaft under the nominal force of the mesh and its other loads. Newtons and mm.

The force acts in the middle of the mesh, and the gear does not stiffen the shaft.
"""

import math

import numpy as np

from ...case.building import BuiltGear, BuiltPair
from ...case.schema import refusal, to_table
from ...formulas.beam import Beam
from ...formulas.forces import ToothForces
from ...numerics import Floats, cross

# In modules. The teeth work over a depth of two
_LARGEST_SHIFT = 1.0


def shaft_bearing_loads(
    gear_pair: BuiltPair, gear: BuiltGear, forces: ToothForces, z: float
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """The radial loads on all bearings and their places, by rising z. The mesh is at `z`.

    Refuses a shaft that gives way so far that the teeth leave the mesh.
    """
    assert gear.shaft
    shaft, sign = gear.shaft, math.copysign(1, gear.nominal.teeth)
    ends = (
        min(section.start for section in shaft.sections),
        max(section.end for section in shaft.sections),
    )
    seat = sign * float(np.clip(z, *ends))
    beam = Beam.of(shaft, sign, np.array([seat]), math.inf)
    loads = beam.other_loads(1e3 * gear_pair.case.load.required_torque(), gear_pair.is_mirrored)
    force = np.array([forces.tangential, -forces.radial, sign * forces.axial])
    arm = np.array([0.0, forces.radius, sign * z - seat])
    loads[beam.dofs(seat)] += np.append(force, cross(arm, force))
    moved = beam.deflections(beam.stiffness, loads[:, None])[:, 0]
    on_bearings = beam.bearing_loads(beam.stiffness @ moved - loads)
    _check_shift(gear, moved[beam.dofs(seat)], on_bearings)
    places = np.array([bearing.at for bearing in shaft.bearings])
    order = places.argsort(kind="stable")
    return tuple(on_bearings[order].tolist()), tuple(places[order].tolist())


def _check_shift(gear: BuiltGear, motion: Floats, on_bearings: Floats) -> None:
    keys, blank = gear.keys.shaft, gear.tooth.blank
    shift = math.hypot(*motion[:2]) + blank.half_width * math.hypot(*motion[3:5])
    if shift <= _LARGEST_SHIFT * blank.module:
        return
    springs = [bearing.radial_stiffness or math.inf for bearing in keys.bearings]
    key, remedy = "sections", "check them and the loads: bare lengths are in mm, and forces in N"
    if (on_bearings / springs).max() > 0.1 * shift:
        key, remedy = "bearings", "check them: a bare radial_stiffness is in N/mm, not in N/µm"
    message = f"the load moves the {gear.name} by {shift:.3g} mm, out of the mesh; {remedy}"
    raise refusal(f"{gear.name}.shaft.{key}", to_table(keys)[key], message)
