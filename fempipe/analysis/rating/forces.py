"""The nominal forces on the teeth, and on each gear's bearings. Newtons and mm."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...case.building import BuiltPair
from ...case.schema import refusal
from ...formulas.forces import ToothForces, bearing_forces
from ...geometry.gears.body import BEARING
from ...geometry.motion import inverse, move, turn
from ...geometry.tca import nearest
from ...numerics import Floats, cross
from .shaft_statics import shaft_bearing_loads


@dataclass(frozen=True)
class GearForces:
    tangential: float
    radial: float
    axial: float  # along the gear's z
    bearings: tuple[float, ...]  # radial loads: on two, or on all those of the gear's shaft
    bearing_places: tuple[float, ...]  # along the gear's z


@dataclass(frozen=True)
class Forces:
    normal: float
    pinion: GearForces
    wheel: GearForces


def nominal_forces(gear_pair: BuiltPair) -> Forces | None:
    """The normal force that balances the torque at the pitch point, and its parts on each gear.

    There is no friction and no misalignment in it. None without a torque.
    """
    if (torque := gear_pair.case.load.torque) is None:
        return None
    gear_pair = gear_pair.aligned()
    point, normal = _line_of_force(gear_pair)
    size = 1e3 * torque / float(cross(point, normal)[2])
    to_wheel = inverse(gear_pair.mounting.wheel_frame)
    on_wheel = move(to_wheel, point), turn(to_wheel, size * normal)
    return Forces(
        size,
        _forces_on_gear(gear_pair, 0, point, -size * normal),
        _forces_on_gear(gear_pair, 1, *on_wheel),
    )


def _line_of_force(gear_pair: BuiltPair) -> tuple[Floats, Floats]:
    """A point, and the pinion's outward normal there, in the fixed frame."""
    if gear_pair.wheel.tooth.blank.is_cylindrical:
        angle, helix = gear_pair.operating.pressure_angle(), gear_pair.operating.helix(0)
        normal = (
            -math.cos(angle) * math.cos(helix),
            math.sin(angle),
            -math.cos(angle) * math.sin(helix),
        )
        pitch_point = 0.0, gear_pair.operating.radius(0), gear_pair.faces.middles[0]
        return np.array(pitch_point), np.array(normal)
    # A face gear's pressure angle changes along its teeth, so it matters where they touch
    contact, flank = nearest(gear_pair, np.zeros(1)), gear_pair.pinion.tooth.drive_flank
    place = contact.profile_coord[0], contact.face_coord[0]
    pose = gear_pair.mounting.pose(0, 0.0)
    return move(pose, flank.points(*place)), turn(pose, flank.normals(*place))


def _forces_on_gear(gear_pair: BuiltPair, index: int, point: Floats, force: Floats) -> GearForces:
    """The point and the force are in the gear's frame."""
    gear = gear_pair.gears[index]
    radius = math.hypot(*point[:2])
    tangential = abs(float(cross(point, force)[2])) / radius
    inward, axial = -float(force[:2] @ point[:2]) / radius, float(force[2])
    # A ring's own z is the pinion's, reversed; users count along the pinion's
    axial, z = (-axial, -point[2]) if gear.tooth.blank.is_ring else (axial, point[2])
    components = tangential, abs(inward), round(axial, 9) + 0.0
    if gear is gear_pair.wheel and not gear_pair.kind.wheel_turns:
        # It has no bearings
        return GearForces(*components, (0.0, 0.0), (0.0, 0.0))
    forces = ToothForces(tangential, inward, axial, float(np.linalg.norm(force)), radius)
    if gear.shaft:
        return GearForces(*components, *shaft_bearing_loads(gear_pair, gear, forces, float(z)))
    keys, width = gear.keys.bearings, 2 * gear.tooth.blank.half_width
    places = (
        -width if keys.first is None else keys.first,
        width if keys.second is None else keys.second,
    )
    if abs(places[1] - places[0]) < (least := min(gear_pair.module, width)):
        remedy = f"the first is there too; part them by over {least:g} mm"
        raise refusal(f"{gear.name}.bearings.second", places[1], remedy)
    if gear.body.support == BEARING:
        # The opposite mesh, at -z, doubles the tangential force and the tilting moment
        tilt = 2 * (axial + inward * z / radius)
        forces, z = replace(forces, tangential=2 * tangential, radial=0.0, axial=tilt), 0.0
    return GearForces(*components, bearing_forces(forces, places[0] - z, places[1] - z), places)
