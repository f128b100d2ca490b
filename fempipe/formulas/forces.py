"""Forces on teeth and bearings. N, mm and radians; pressure angles are normal."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class ToothForces:
    """Sizes of the force on one gear. The radial part pushes it away from its mate."""

    tangential: float
    radial: float
    axial: float
    normal: float
    radius: float  # mm, at which they act


@dataclass(frozen=True)
class WormForces:
    worm: ToothForces
    wheel: ToothForces
    friction: float
    efficiency: float  # with the worm driving
    self_locking: bool  # the wheel cannot drive the worm


def on_cylinder(tangential: float, radius: float, angle: float, helix: float) -> ToothForces:
    """F_n = F_t / (cos α·cos β), on a spur or helical gear."""
    normal = tangential / (math.cos(angle) * math.cos(helix))
    radial, axial = normal * math.sin(angle), tangential * math.tan(helix)
    return ToothForces(tangential, radial, axial, normal, radius)


def on_cone(spur: ToothForces, cone: float) -> ToothForces:
    """On a straight bevel gear, from the forces on a spur gear of its mean radius."""
    radial, axial = spur.radial * math.cos(cone), spur.radial * math.sin(cone)
    return ToothForces(spur.tangential, radial, axial, spur.normal, spur.radius)


def on_worm(
    force: float, radius: float, wheel_radius: float, lead: float, angle: float, rubbing: float
) -> WormForces:
    """For a worm that drives with this tangential force. `rubbing` is the friction coefficient."""
    # Shares of the normal force, round the worm and along it
    around = math.cos(angle) * math.sin(lead) + rubbing * math.cos(lead)
    along = math.cos(angle) * math.cos(lead) - rubbing * math.sin(lead)
    normal = force / around
    axial, radial = normal * along, normal * math.sin(angle)
    return WormForces(
        worm=ToothForces(force, radial, axial, normal, radius),
        wheel=ToothForces(axial, radial, force, normal, wheel_radius),
        friction=rubbing * normal,
        efficiency=math.tan(lead) * along / around,
        self_locking=rubbing >= math.cos(angle) * math.tan(lead),
    )


def bearing_forces(forces: ToothForces, near: float, far: float) -> tuple[float, float]:
    """The radial loads on two bearings at different places along the axis, counted from the gear.

    The axial force points towards higher places.
    """
    tilt = forces.axial * forces.radius

    def load(place: float, other_place: float) -> float:
        moment = math.hypot(forces.tangential * other_place, forces.radial * other_place - tilt)
        return moment / abs(other_place - place)

    return load(near, far), load(far, near)
