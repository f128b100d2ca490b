"""The shaft that carries a gear. N, mm and radians; places are along z, with 0 at mid-face."""

from dataclasses import dataclass

from ...elastic import Elastic

SAME_PLACE = 1e-3  # mm along a shaft


@dataclass(frozen=True)
class Section:
    start: float
    end: float
    diameter: float
    bore: float = 0.0


@dataclass(frozen=True)
class Bearing:
    """Without its stiffnesses it is a pin: rigid across the shaft, and free to tilt."""

    at: float
    radial_stiffness: float | None = None  # N/mm
    tilt_stiffness: float = 0.0  # N·mm/rad


@dataclass(frozen=True)
class OtherLoad:
    """The force of another gear or a pulley, at a point `radius` from the axis."""

    at: float
    angle: float = 0.0  # from this gear's mesh, about +z
    radius: float = 0.0
    tangential: float = 0.0  # counter-clockwise about +z
    radial: float = 0.0  # towards the axis
    axial: float = 0.0  # along +z
    # The pinion's torque in N·mm at which the forces hold; they follow it. Else they are constant
    at_torque: float | None = None


@dataclass(frozen=True)
class Shaft:
    sections: tuple[Section, ...]
    bearings: tuple[Bearing, ...]
    torque_at: float  # where the torque enters or leaves
    material: Elastic
    loads: tuple[OtherLoad, ...] = ()
