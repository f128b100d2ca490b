"""A tooth's normal section as a plane, in which a crack is straight. Millimetres and radians.

It is the section of the virtual spur gear. Its origin is on the tooth's centre line at the root, y
points to the tip, and the cracked side has negative x. The last axis but one of every array of
places runs along the face.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry import Tooth
from ...geometry.involute.gear import SIDES
from ...numerics import Floats, midpoints, norm, unit, vectors

# Between the fillet and the centre line, where ISO 6336-3 takes the root stress
_TANGENT, _TANGENT_OF_RING = math.radians(30), math.radians(60)
# The fractions of a fillet between which a crack may start
_LOWEST, _HIGHEST = 0.05, 0.95
_FLAT = 1e-7  # a curvature, in 1/mm
# Of a land and its fillet, as `Flank.root` takes them
ROOT_FRACTIONS = np.concatenate([np.linspace(-1, 0, 8, endpoint=False), np.linspace(0, 1, 121)])


@dataclass(frozen=True)
class NormalSections:
    """One at each of the `face_coords`."""

    tooth: Tooth
    side: int
    face_coords: Floats
    root: Floats  # the profile coordinate and the polar angle of the origin
    centre: Floats
    scale: Floats  # mm along the root for one radian of the polar angle
    curvature: Floats  # of the root circle; negative on a ring

    @classmethod
    def of(cls, tooth: Tooth, side: int, face_coords: Floats) -> "NormalSections":
        blank, in_space = tooth.blank, np.full_like(face_coords, -1.0)
        root, centre = np.mean([tooth.flank(s).root(in_space, face_coords) for s in SIDES], axis=0)
        radius = blank.radius(root, face_coords)
        cosine = 1 / np.hypot(1.0, blank.twist * radius)
        curvature = math.cos(blank.cone) * cosine**2 / radius
        curvature = np.where(np.abs(curvature) < _FLAT, _FLAT, curvature)
        return cls(tooth, side, face_coords, root, centre, side * radius * cosine, curvature)

    def flat(self, places: Floats) -> Floats:
        """x and y, from profile coordinates and polar angles."""
        radius = 1 / self.curvature + (places[..., 0] - self.root)
        turn = self.curvature * self.scale * (places[..., 1] - self.centre)
        return vectors(-radius * np.sin(turn), radius * np.cos(turn) - 1 / self.curvature)

    def places(self, points: Floats) -> Floats:
        """The inverse of `flat`."""
        sine, cosine = -self.curvature * points[..., 0], 1 + self.curvature * points[..., 1]
        height = (np.hypot(sine, cosine) - 1) / self.curvature
        turn = np.arctan2(sine, cosine) / (self.curvature * self.scale)
        return vectors(self.root + height, self.centre + turn)

    def on_root(self, side: int, fractions: Floats) -> Floats:
        """Points of one side's land and fillet, for fractions (n, 1 or sections)."""
        return self.flat(vectors(*self.tooth.flank(side).root(fractions, self.face_coords)))

    def on_flank(self, side: int, shares: Floats) -> Floats:
        """Likewise, from the form line (0) to the tip (1)."""
        flank = self.tooth.flank(side)
        form = flank.form(self.face_coords)
        profile_coords = form + shares * (flank.edge - form)
        return self.flat(vectors(profile_coords, flank.angle(profile_coords, self.face_coords)))

    def mouth(self, angle: float) -> tuple[Floats, Floats, Floats]:
        """Where a crack starts, as a fraction of the fillet and as a point, and its direction.

        If the fillet is nowhere as steep as the tangent, the crack starts near its upper end.
        """
        fractions = np.linspace(0, 1, 201)
        run, rise = np.diff(self.on_root(self.side, fractions[:, None]), axis=0).T
        slopes = np.maximum.accumulate(np.arctan2(rise, run), axis=1)
        tangent = _TANGENT_OF_RING if self.tooth.blank.is_ring else _TANGENT
        found = [np.interp(math.pi / 2 - tangent, slope, midpoints(fractions)) for slope in slopes]
        fraction = np.clip(found, _LOWEST, _HIGHEST)
        below, point, above = self.on_root(self.side, fraction + np.array([[-1e-3], [0], [1e-3]]))
        x, y = unit(above - below).T
        heading = np.arctan2(-x, y) + angle
        return fraction, point, vectors(np.cos(heading), np.sin(heading))

    def root_arcs(self) -> Floats:
        """The lengths (ROOT_FRACTIONS, sections) from the middle of the cracked space."""
        steps = norm(np.diff(self.on_root(self.side, ROOT_FRACTIONS[:, None]), axis=0))
        return np.vstack([np.zeros(len(self.face_coords)), np.cumsum(steps, axis=0)])
