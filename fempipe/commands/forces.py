"""Forces on teeth and bearings, in newtons.

Arguments are in mm, degrees and N·m, or carry their unit as in a case file: "3.6 in".
"""

import math
from typing import TypeAlias

from ..case.schema import quantity, read_value, refusal
from ..case.units import ANGLE, LENGTH, NUMBER, TORQUE
from ..formulas import forces as formulas
from ..formulas.forces import ToothForces, WormForces

Quantity: TypeAlias = float | str


def _radius(name: str, diameter: Quantity) -> float:
    return float(read_value(name, diameter, quantity(LENGTH, 0, 1e6, above=True))) / 2


def _tangential(torque: Quantity, diameter: Quantity) -> tuple[float, float]:
    radius = _radius("diameter", diameter)
    return 1e3 * read_value("torque", torque, quantity(TORQUE, 0, 1e10)) / radius, radius


def _angle(name: str, value: Quantity, least: float, most: float) -> float:
    return math.radians(read_value(name, value, quantity(ANGLE, least, most)))


def cylindrical_forces(
    torque: Quantity,
    diameter: Quantity,
    pressure_angle: Quantity = 20.0,
    helix_angle: Quantity = 0.0,
) -> ToothForces:
    """On a spur or helical gear with this pitch diameter. The pressure angle is normal.

    >>> forces = fempipe.cylindrical_forces(100, diameter=50)
    >>> round(forces.tangential), round(forces.radial)
    (4000, 1456)
    """
    force, radius = _tangential(torque, diameter)
    angle = _angle("pressure_angle", pressure_angle, 0, 60)
    helix = _angle("helix_angle", helix_angle, 0, 85)
    return formulas.on_cylinder(force, radius, angle, helix)


def bevel_forces(
    torque: Quantity, diameter: Quantity, cone_angle: Quantity, pressure_angle: Quantity = 20.0
) -> ToothForces:
    """On a straight bevel gear, with this pitch diameter at mid-face and this pitch cone angle.

    >>> forces = fempipe.bevel_forces(100, diameter=50, cone_angle=30)
    >>> round(forces.radial), round(forces.axial)
    (1261, 728)
    """
    spur = cylindrical_forces(torque, diameter, pressure_angle)
    return formulas.on_cone(spur, _angle("cone_angle", cone_angle, 0, 90))


def worm_forces(
    torque: Quantity,
    diameter: Quantity,
    wheel_diameter: Quantity,
    lead_angle: Quantity,
    friction: Quantity,
    pressure_angle: Quantity = 20.0,
) -> WormForces:
    """For a worm driving with this torque, at 90° to its wheel. `friction` is a coefficient.

    >>> drive = fempipe.worm_forces(10, 40, 160, lead_angle=12, friction=0.05)
    >>> round(drive.efficiency, 2), drive.self_locking
    (0.79, False)
    """
    force, radius = _tangential(torque, diameter)
    wheel_radius = _radius("wheel_diameter", wheel_diameter)
    lead = _angle("lead_angle", lead_angle, 0.1, 60)
    angle = _angle("pressure_angle", pressure_angle, 0, 45)
    rubbing = read_value("friction", friction, quantity(NUMBER, 0, 0.4))
    return formulas.on_worm(force, radius, wheel_radius, lead, angle, rubbing)


def bearing_forces(forces: ToothForces, first: Quantity, second: Quantity) -> tuple[float, float]:
    """The radial loads on two bearings at these places along the axis, counted from the gear.

    The axial force points towards higher places. If it points the other way, negate both.

    >>> forces = fempipe.cylindrical_forces(100, diameter=50)
    >>> [round(load) for load in fempipe.bearing_forces(forces, -20, 60)]
    [3193, 1064]
    """
    near, far = (
        read_value(name, place, quantity(LENGTH, -1e7, 1e7))
        for name, place in (("first", first), ("second", second))
    )
    if abs(far - near) < 1e-6:
        raise refusal("second", second, "both bearings stand at one place; part them")
    return formulas.bearing_forces(forces, near, far)
