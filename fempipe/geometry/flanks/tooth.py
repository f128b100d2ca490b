"""One tooth, whatever cut it.

A place on a gear has a profile coordinate (rising from root to tip), a face coordinate (0 at
mid-face) and a polar angle, counter-clockwise about the gear's z axis from its y axis. A flank is
its polar angle as a function of the other two. Millimetres and radians. Arguments broadcast, and
points and directions gain a last axis of 3.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ...numerics import Floats, Values, clip, cross, dot, unit, vectors
from ..involute.gear import DRIVE
from ..motion import Z, rotation
from .modifications import FlankModifications
from .series import Series, Table, along_profile

# The fits crowd towards the form line, where the base circle may be near
_CROWDING = 0.25


def height_fraction(fraction: Floats) -> Floats:
    """The share of the flank's height that lies below this value of the fits' parameter."""
    return fraction * (fraction + 2 * _CROWDING) / (1 + 2 * _CROWDING)


@dataclass(frozen=True)
class Blank:
    """The body of revolution that the teeth are cut from.

    On an external gear, the profile coordinate is the radius and the face coordinate is z. `cone`
    turns both in the axial plane: by half a turn on a ring gear, where they are minus the radius
    and minus z, and by the shaft angle on a face gear. Seen from the pinion, every wheel's tooth
    then stands the same way.
    """

    teeth: int
    module: float
    half_width: float
    tip: float  # profile coordinates
    rim: float
    twist: float  # nominal turn of the teeth per mm of face
    cone: float = 0.0
    mean_radius: float = 0.0  # where both coordinates are 0
    datum: float = 0.0  # of a rack, which is a wheel of huge radius: that of its datum line
    rack_teeth: int = 0  # and how many of the wheel's teeth it has

    @property
    def is_rack(self) -> bool:
        return self.rack_teeth > 0

    @property
    def stated_teeth(self) -> int:
        return self.rack_teeth or self.teeth

    def stated_radius(self, profile_coord: Values, face_coord: Values) -> Floats:
        """As results give it. A rack has none, and gives the height above its datum line."""
        return self.radius(profile_coord, face_coord) - self.datum

    def stated_diameter(self, profile_coord: float, face_coord: float) -> float:
        """For a rack, this too is the height above its datum line."""
        return (1 if self.is_rack else 2) * float(self.stated_radius(profile_coord, face_coord))

    @property
    def is_ring(self) -> bool:
        return self.cone == math.pi

    @property
    def is_cylindrical(self) -> bool:
        return self.cone in (0.0, math.pi)

    @property
    def tip_radius(self) -> float:
        return float(self.radius(self.tip, 0.0))

    def radius(self, profile_coord: Values, face_coord: Values) -> Floats:
        return np.add(
            self.mean_radius + profile_coord * math.cos(self.cone), face_coord * math.sin(self.cone)
        )

    @property
    def angular_pitch(self) -> float:
        return 2 * math.pi / self.teeth

    def on_face(self, face_coord: Floats) -> Floats:
        """Keeps a fitted surface from being read far beyond its ends."""
        return clip(face_coord, -1.02 * self.half_width, 1.02 * self.half_width)

    def cartesian(self, profile_coord: Values, face_coord: Values, angle: Values) -> Floats:
        """Points (..., 3) in the gear's frame."""
        radius, z = profile_coord, face_coord
        if self.cone:
            radius = self.radius(profile_coord, face_coord)
            z = face_coord * math.cos(self.cone) - profile_coord * math.sin(self.cone)
        return vectors(-radius * np.sin(angle), radius * np.cos(angle), z)

    def direction(
        self, profile_coord: Values, face_coord: Values, angle: Values, axis: int
    ) -> Floats:
        """Unit vectors along which the profile (axis 0) or the face (axis 1) coordinate grows."""
        moved = self.cartesian(profile_coord + 1 - axis, face_coord + axis, angle)
        return moved - self.cartesian(profile_coord, face_coord, angle)

    def index(self, tooth: Values) -> Floats:
        """The motion from tooth 0 to this tooth."""
        return rotation(Z, tooth * self.angular_pitch)

    def coordinates(self, points: Floats, turned: Values = 0.0) -> tuple[Floats, Floats, Floats]:
        """The inverse of `cartesian`. The angle is the one within half a turn of tooth 0.

        The gear is `turned` by this angle in the frame of the points.
        """
        x, y, face_coord = points[..., 0], points[..., 1], points[..., 2]
        profile_coord = np.sqrt(x * x + y * y)
        if self.cone:
            out = profile_coord - self.mean_radius
            cos, sin = math.cos(self.cone), math.sin(self.cone)
            profile_coord, face_coord = out * cos - face_coord * sin, out * sin + face_coord * cos
        angle = np.arctan2(-x, y) - turned
        turns = np.rint((angle - self.twist * face_coord) / math.tau)
        return profile_coord, face_coord, angle - math.tau * turns


@dataclass(frozen=True)
class Patch:
    """A part of the root, as functions of (fraction along it, face coordinate)."""

    profile_coord: Series | Table
    angle: Series | Table


@dataclass(frozen=True)
class Relief:
    """What is taken off a flank after it is generated."""

    angle: Callable[[Values, Values], Floats]  # by profile and face coordinate
    edge: float  # the profile coordinate at which a tip chamfer or rounding starts
    top: float  # the highest that can touch the mate
    tip_cells: int  # that the mesh needs above the edge


@dataclass(frozen=True)
class Flank:
    """The working surface of one side, from the form line to the tip, and the root below it."""

    blank: Blank
    side: int
    series: Series  # the angle
    land: Patch  # from the middle of the tooth space
    fillet: Patch  # from the land to the form line
    form_line: Series
    undercut: bool  # so that the form line is a sharp edge
    relief: Relief | None = None
    corners: tuple[float, ...] = ()  # fractions of the fillet, such as the rim of a grinding notch
    modifications: FlankModifications = field(default_factory=FlankModifications)  # in its relief

    @property
    def edge(self) -> float:
        """The profile coordinate of the tip, or of the start of its chamfer or rounding."""
        return self.relief.edge if self.relief else self.blank.tip

    @property
    def top(self) -> float:
        return self.relief.top if self.relief else self.blank.tip

    @property
    def removed(self) -> Relief:
        """Its relief, or one that takes nothing off."""
        return self.relief or Relief(lambda *_: np.zeros(()), self.edge, self.top, 0)

    def form(self, face_coord: Values) -> Floats:
        """The profile coordinate of the form line, where the flank starts."""
        return self.form_line(0.0, face_coord)

    def margin(self, profile_coord: Floats, face_coord: Floats) -> Floats:
        """Distance up or down to the nearer sharp edge: the tip, or an undercut form line."""
        to_tip = self.edge - profile_coord
        nearer = (
            np.minimum(to_tip, profile_coord - self.form(face_coord)) if self.undercut else to_tip
        )
        return np.maximum(nearer, 0.0)

    def angle(self, profile_coord: Values, face_coord: Values) -> Floats:
        """The polar angle of the modified flank."""
        angle = self.profiles(face_coord)(profile_coord)
        shape = np.broadcast(profile_coord, face_coord).shape
        return angle if angle.shape == shape else angle + np.zeros(shape)

    def profiles(self, face_coord: Values) -> Callable[[Values], Floats]:
        """`angle` in these sections, for a search that reads them many times."""
        form = along_profile(self.form_line.sections(face_coord), 0.0)
        height, terms = self.blank.tip - form, self.series.sections(face_coord)

        def angle(profile_coord: Values) -> Floats:
            share = clip((profile_coord - form) / height, -0.02, 1.02)
            fraction = np.sqrt(_CROWDING**2 + share * (1 + 2 * _CROWDING)) - _CROWDING
            generated = along_profile(terms, fraction)
            if not self.relief:
                return generated
            return generated - self.side * self.relief.angle(profile_coord, face_coord)

        return angle

    def points(self, profile_coord: Values, face_coord: Values) -> Floats:
        return self.blank.cartesian(
            profile_coord, face_coord, self.angle(profile_coord, face_coord)
        )

    def tangents(self, profile_coord: Values, face_coord: Values) -> tuple[Floats, Floats]:
        """Derivatives of the point by the profile and by the face coordinate."""
        step = 1e-5 * self.blank.module
        near = self._around(
            profile_coord, face_coord, step * np.array([[1, -1, 0, 0], [0, 0, 1, -1]])
        )
        return (near[0] - near[1]) / (2 * step), (near[2] - near[3]) / (2 * step)

    def normals(self, profile_coord: Values, face_coord: Values) -> Floats:
        """Unit normals, out of the tooth."""
        return self.normal_to(*self.tangents(profile_coord, face_coord))

    def normal_to(self, upward: Floats, lengthwise: Floats) -> Floats:
        return -self.side * unit(cross(upward, lengthwise))

    def curvature(self, profile_coord: Values, face_coord: Values) -> Floats:
        """Tensor K (..., 3, 3): t·K·t is the curvature along a unit tangent t, convex positive.

        In 1/mm. With the tangents as the columns of J and the second fundamental form II from
        central differences, K = J⁺ᵀ·II·J⁺.
        """
        step = 2e-3 * self.blank.module
        grid = step * np.mgrid[-1:2, -1:2].reshape(2, 9)
        tangents = self.tangents(profile_coord, face_coord)
        near = self._around(profile_coord, face_coord, grid)
        drop = dot(near[4] - near, self.normal_to(*tangents)) / step**2
        mixed = (drop[0] + drop[8] - drop[2] - drop[6]) / 4
        second = np.stack(
            [vectors(drop[1] + drop[7], mixed), vectors(mixed, drop[3] + drop[5])], -1
        )
        dual = np.linalg.pinv(np.stack(tangents, axis=-1))
        return np.swapaxes(dual, -1, -2) @ second @ dual

    def root(self, fraction: Values, face_coord: Values) -> tuple[Floats, Floats]:
        """Profile coordinate and angle on the land (fractions -1 to 0) and the fillet (0 to 1)."""
        on_land, low, high = fraction < 0, np.minimum(fraction + 1, 1), np.maximum(fraction, 0)
        profile_coord = np.where(
            on_land,
            self.land.profile_coord(low, face_coord),
            self.fillet.profile_coord(high, face_coord),
        )
        angle = np.where(
            on_land, self.land.angle(low, face_coord), self.fillet.angle(high, face_coord)
        )
        if self.relief:
            # What is taken off at the form line runs out in the fillet
            at_form_line = self.relief.angle(self.form(face_coord), face_coord)
            angle = angle - self.side * high**3 * at_form_line
        return profile_coord, angle

    def _around(self, profile_coord: Values, face_coord: Values, offsets: Floats) -> Floats:
        """Points at offsets (2, n) of both coordinates, on a new first axis."""
        rank = np.broadcast(profile_coord, face_coord).ndim
        up, along = offsets.reshape(2, -1, *[1] * rank)
        return self.points(profile_coord + up, face_coord + along)


@dataclass(frozen=True)
class Tooth:
    """Tooth 0 of a gear; tooth k is k angular pitches further counter-clockwise."""

    blank: Blank
    drive_flank: Flank
    coast_flank: Flank

    def flank(self, side: int) -> Flank:
        return self.drive_flank if side == DRIVE else self.coast_flank

    @property
    def undercut(self) -> bool:
        return self.drive_flank.undercut or self.coast_flank.undercut

    def tip_thickness(self, face_coord: Values) -> Floats:
        """Of the tip land, normal to the nominal helix."""
        blank = self.blank
        drive = self.drive_flank.angle(blank.tip, face_coord)
        coast = self.coast_flank.angle(blank.tip, face_coord)
        angle = drive - coast
        radius = blank.radius(blank.tip, face_coord)
        return radius * angle / np.hypot(1.0, blank.twist * radius)

    def mirrored(self) -> "Tooth":
        """Its image in the plane of angle 0, with the flanks' parts exchanged."""
        blank = replace(self.blank, twist=-self.blank.twist)

        def image(flank: Flank) -> Flank:
            land, fillet = (replace(p, angle=-p.angle) for p in (flank.land, flank.fillet))
            turned = replace(flank, blank=blank, side=-flank.side, series=-flank.series)
            return replace(turned, land=land, fillet=fillet)

        return Tooth(blank, image(self.coast_flank), image(self.drive_flank))
