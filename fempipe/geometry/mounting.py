"""Where the two gears stand (González Pérez 2003, section 4.7). Millimetres and radians.

The fixed frame has the pinion's axis as z and the teeth in mesh on +y. The pinion turns
counter-clockwise.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..numerics import Floats, Values, cross
from .flanks.tooth import Blank
from .involute.operating import Operating
from .motion import X, Y, Z, inverse, move, rotation, spin, translation, turn


@dataclass(frozen=True)
class Faces:
    """Where along their faces two gears meet."""

    width: float = math.inf  # that they share; on axes that are not parallel, the pinion's
    # The middle of the mesh, as each one's face coordinate
    middles: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def side_by_side(cls, pinion: Blank, wheel: Blank, apart: float = 0.0) -> Self:
        """On parallel axes, with the wheel's mid-face so far along z from the pinion's."""
        start = max(-pinion.half_width, apart - wheel.half_width)
        end = min(pinion.half_width, apart + wheel.half_width)
        middle = (start + end) / 2
        return cls(end - start, (middle, middle - apart))


@dataclass(frozen=True, kw_only=True)
class MountingErrors:
    """How the wheel is moved from its place in an `Operating` mesh."""

    crossing_angle: float = 0.0  # Δγh, about the line of centres
    intersecting_angle: float = 0.0  # Δγv, in the plane of the axes
    mesh: float = 0.0  # f_βx of ISO 6336-1, for whichever flanks are loaded
    # These move only a wheel that is not cylindrical. For others, change the `Operating` mesh
    offset: float = 0.0  # along x
    shaft_angle: float = 0.0
    axial: float = 0.0

    def mirrored(self) -> Self:
        """In the plane x = 0."""
        return replace(self, crossing_angle=-self.crossing_angle, offset=-self.offset)


@dataclass(frozen=True)
class Mounting:
    """The two axes, and how the gears turn about them."""

    wheel_frame: Floats  # (4, 4), from the wheel's bearings to the fixed frame
    phases: tuple[float, float]  # of pinion and wheel at pinion angle 0
    ratio: float  # the wheel's turn about its own z for a unit turn of the pinion
    base_radii: tuple[float, float]  # turn angles into lengths along the line of action

    def turn(self, gear: int, angle: Values) -> Values:
        """Of the pinion (0) or the ideally conjugate wheel (1) in its bearings."""
        return self.phases[gear] + (self.ratio * angle if gear else angle)

    def pose(self, gear: int, angle: Values, transmission_error: Values = 0.0) -> Floats:
        """From the pinion's (0) or the wheel's (1) frame to the fixed one, at a pinion angle.

        The wheel is behind its ideal conjugate place by `transmission_error`, an angle of its own.
        The shape is (..., 4, 4).
        """
        if gear == 0:
            return rotation(Z, self.turn(0, angle))
        turned = self.turn(1, angle) - math.copysign(1, self.ratio) * transmission_error
        return self.wheel_frame @ rotation(Z, turned)

    @cached_property
    def _to_bearings(self) -> Floats:
        return inverse(self.wheel_frame)

    def to_wheel(self, angle: Values, points: Floats) -> Floats:
        """Points (..., 3) of the pinion, in the frame of the ideally conjugate wheel."""
        return spin(-self.turn(1, angle), self.to_bearings(spin(self.turn(0, angle), points)))

    def to_bearings(self, points: Floats) -> Floats:
        """Points (..., 3) of the fixed frame, in that of the wheel's bearings."""
        frame = self._to_bearings
        return (points.reshape(-1, 3) @ frame[:3, :3].T + frame[:3, 3]).reshape(points.shape)

    def directions_to_pinion(self, angle: Values, directions: Floats) -> Floats:
        """Directions (..., 3) of the ideally conjugate wheel, in the pinion's frame."""
        fixed = spin(self.turn(1, angle), directions) @ self.wheel_frame[:3, :3].T
        return spin(-self.turn(0, angle), fixed)

    def lever_arms(self, angle: Values, points: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """Of forces along the pinion's outward normals, about each gear's axis; both positive."""
        start, end = self.to_wheel(angle, points), self.to_wheel(angle, points + normals)
        return cross(points, normals)[..., 2], np.abs(cross(start, end)[..., 2])

    def tooth(self, gear: int, pair: int) -> int:
        """The number of the pinion's (0) or the wheel's (1) tooth in a tooth pair."""
        return -pair if gear and self.ratio < 0 else pair


def mount(
    operating: Operating, errors: MountingErrors, wheel: Blank, faces: Faces | None = None
) -> Mounting:
    """Phased so that the unmodified drive flanks touch at angle 0.

    `operating` already holds the errors that involutes take up with no transmission error: that of
    the centre distance and, on crossed axes, that of the shaft angle. For a face gear it pairs the
    pinion with the ring that fits the shaper, and the errors act where the shaper's axis meets the
    gear's. Any other wheel is turned by  R_x(Δγv)·R_y(Δγh - γ)  about the pitch point in the middle
    of the mesh. About its own centre, the teeth of a large wheel would slide out of the mesh.
    """
    pinion, mate = operating.gears
    faces = faces or Faces()
    on_pinion, on_wheel = faces.middles
    tilt = rotation(X, errors.intersecting_angle)
    tilt = tilt @ rotation(Y, errors.crossing_angle - operating.crossing)
    first, second = operating.phases
    second *= abs(mate.teeth) / wheel.teeth
    ratio = pinion.teeth / wheel.teeth
    if wheel.is_cylindrical:
        to_axis = translation(y=operating.centre_distance - operating.radius(0), z=-on_wheel)
        frame = translation(y=operating.radius(0)) @ tilt @ to_axis @ rotation(X, -wheel.cone)
    else:
        frame, opening = _face_gear_frame(tilt, operating, errors, wheel)
        second -= opening * ratio / (pinion.base_radius() * math.cos(pinion.base_helix))
    if errors.mesh:
        frame = _tilt_in_plane_of_action(operating, errors.mesh / faces.width) @ frame
    return Mounting(
        wheel_frame=translation(z=on_pinion) @ frame,
        phases=(-first - pinion.twist * on_pinion, math.pi - second - wheel.twist * on_wheel),
        ratio=-ratio,
        base_radii=(pinion.base_radius(), pinion.base_radius() / ratio),
    )


def _tilt_in_plane_of_action(operating: Operating, slope: float) -> Floats:
    """The turn about the pitch point that parts the drive flanks by slope·z along the line of
    action. With slope = f_βx / b it is the mesh misalignment of ISO 6336-1."""
    place = translation(y=operating.radius(0)) @ rotation(Z, -operating.transverse_angle(0))
    return place @ rotation(Y, -slope) @ inverse(place)


def _face_gear_frame(
    tilt: Floats, operating: Operating, errors: MountingErrors, wheel: Blank
) -> tuple[Floats, float]:
    """Also how far the errors part the flanks at the pitch point, to first order."""
    pinion, mate = operating.gears
    cos, sin = math.cos(wheel.cone), math.sin(wheel.cone)
    to_gear = (wheel.mean_radius * cos - mate.radius) / sin
    apex = translation(y=operating.centre_distance, z=-wheel.mean_radius * sin - to_gear * cos)
    nominal = apex @ rotation(X, -wheel.cone) @ translation(z=to_gear)
    frame = translation(x=errors.offset) @ apex @ tilt
    frame = frame @ rotation(X, -wheel.cone - errors.shaft_angle)
    frame = frame @ translation(z=to_gear + errors.axial)
    reference = pinion.radius * wheel.teeth / pinion.teeth
    pitch_point = np.array([0.0, pinion.radius, (reference - wheel.mean_radius) / sin])
    pressure = np.array([-math.cos(pinion.drive_angle), math.sin(pinion.drive_angle), 0.0])
    normal = turn(rotation(Y, -pinion.helix), pressure)
    return frame, float(normal @ (move(frame @ inverse(nominal), pitch_point) - pitch_point))
