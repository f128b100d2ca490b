"""A shaper: a rack-cut pinion with rounded tips, which rolls with the gear that it cuts.

González Pérez (2003), sections 6.2 and 6.3. Profiles are in the shaper's frame; mm and radians.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...numerics import Floats, Values, bracketed_root, cross, dot, norm, unit, vectors
from ..envelope import Curve, envelope
from ..flanks.tooth import Blank
from ..involute.gear import DRIVE, SIDES
from ..involute.operating import Operating
from ..motion import Z, inverse, rotation, screw
from ..mounting import Mounting, MountingErrors, mount
from .rack import Rack


def _radius(points: Floats) -> Floats:
    return np.hypot(points[..., 0], points[..., 1])


def _polar(points: Floats) -> Floats:
    return np.arctan2(-points[..., 0], points[..., 1])


@dataclass(frozen=True)
class Shaper:
    """Its `side` flank cuts the gear's flank of the same side. The land is its tip cylinder."""

    rack: Rack  # that cut the shaper
    outer_radius: float
    tip_radius: float
    cutting: Operating  # the shaper as the pinion, and the ring that it fits
    blank: Blank  # of the gear

    flank_depth: ClassVar[float] = 2.6  # in modules, to which the rack is followed

    @cached_property
    def mounting(self) -> Mounting:
        return mount(self.cutting, MountingErrors(), self.blank)

    def flank(self, side: int, along: Values) -> Curve:
        """The points of its middle section that these places on its own rack's flank cut."""
        return self.rack.cut(side, self.rack.flank(side, along), 0.0)

    @cached_property
    def _regular(self) -> dict[int, Floats]:
        """Places on the rack, from beyond the tip down to where the shaper's flank ends."""
        reach = abs(self.outer_radius - self.rack.pitch_line_radius) + 0.4 * self.blank.module
        places = {}
        for side in SIDES:
            heights = np.linspace(reach, -self.flank_depth * self.blank.module, 100)
            steps = heights / math.cos(self.rack.gear.normal_angle(side))
            steps = steps[self.rack.flank(side, steps).normals[:, 1] > 0.02]
            falling = np.diff(_radius(self.flank(side, steps).points)) < 0
            places[side] = steps[:-1][np.logical_and.accumulate(falling)]
        return places

    def along_at(self, side: int, radius: float, inset: float = 0.0) -> float:
        """Where the flank, moved `inset` into the tooth, is at this radius."""

        def excess(along: Floats) -> Floats:
            flank = self.flank(side, along)
            return _radius(flank.points - inset * flank.normals) - radius

        steps = self._regular[side]
        inside = int(np.clip(np.argmax(np.append(excess(steps) < 0, True)), 1, len(steps) - 1))
        return float(bracketed_root(excess, steps[inside], steps[inside - 1], 1e-12 * radius))

    @cached_property
    def flank_start(self) -> dict[int, float]:
        """Where each flank meets the tip's rounding."""
        radius = self.outer_radius - self.tip_radius
        return {side: self.along_at(side, radius, self.tip_radius) for side in SIDES}

    def flank_steps(self, side: int, blank: Blank) -> Floats:
        steps = self._regular[side]
        return steps[steps < self.flank_start[side]]

    @cached_property
    def _arc_ends(self) -> dict[int, Curve]:
        """The centre of each rounding, with the flank's normal there."""
        ends = {side: self.flank(side, self.flank_start[side]) for side in SIDES}
        return {
            side: Curve(end.points - self.tip_radius * end.normals, end.normals)
            for side, end in ends.items()
        }

    def _land_end(self, side: int) -> float:
        centre = self._arc_ends[side].points
        return float(_polar(centre) - self.rack.twist * centre[2])

    @property
    def land_width(self) -> float:
        """Negative where the two roundings do not fit."""
        return self.outer_radius * sum(side * self._land_end(side) for side in SIDES)

    def largest_tip_radius(self) -> float:
        def spare(radius: Floats) -> Floats:
            return np.array(replace(self, tip_radius=float(radius)).land_width)

        # The land narrows almost linearly, so that few steps are needed
        return float(bracketed_root(spare, 0.0, self.tip_radius, 1e-4 * self.blank.module))

    def arc(self, side: int, fraction: Floats) -> Curve:
        """The rounding, a tube along the helix, from the land (0) to the flank (1)."""
        end = self._arc_ends[side]
        outward = unit(end.points * [1, 1, 0])
        cosine = float(dot(outward, end.normals))
        turned = (fraction * math.acos(cosine))[..., None]
        normals = np.cos(turned) * outward + np.sin(turned) * unit(end.normals - cosine * outward)
        return Curve(end.points + self.tip_radius * normals, normals)

    def land(self, side: int, fraction: Floats) -> Curve:
        """From the middle of the tip (0) to the rounding (1)."""
        from_end = side * (1 - fraction) * self.land_width / (2 * self.outer_radius)
        angle = self._land_end(side) - from_end
        normals = vectors(-np.sin(angle), np.cos(angle), 0.0)
        return Curve(self.outer_radius * normals, normals)

    def to_gear(self, side: int, turn: Values) -> Floats:
        """From the shaper's frame to the gear's, with its tooth `turn` past the line of centres.

        The tooth is the one in the space on that side of the gear's tooth 0.
        """
        mounting = self.mounting
        to_space = 0.0 if side == DRIVE else 2 * math.pi / self.rack.gear.teeth
        angle = turn - mounting.phases[0] - to_space
        gear = rotation(Z, -mounting.phases[1] - mounting.ratio * angle)
        return gear @ inverse(mounting.wheel_frame) @ rotation(Z, turn)

    def pitch_radius(self, z: Values) -> Floats:
        """How far from the shaper's axis both gears move alike, along the line of centres."""
        frame = self.mounting.wheel_frame
        # The gear's speed along x at (0, y, z) is linear in y; the shaper's is -y
        speeds = [
            self.mounting.ratio * cross(frame[:3, 2], vectors(0.0, y, z) - frame[:3, 3])[..., 0]
            for y in (0.0, 1.0)
        ]
        return -speeds[0] / (1 + speeds[1] - speeds[0])

    def meshing_turn(self, profile: Curve, z: Values) -> Floats:
        """About where the profile's normals, carried to z, pass through the pitch point."""
        flat = profile.normals * [1, 1, 0]
        arm = cross(profile.points, flat)[..., 2] / norm(flat)
        slant = np.arcsin(np.clip(arm / self.pitch_radius(z), -0.999, 0.999))
        return slant - _polar(flat) - self.rack.twist * (z - profile.points[..., 2])

    def cut(self, side: int, profile: Curve, face_coord: Values) -> Curve:
        """The points (..., 3) that the profile cuts at these face coordinates of the gear."""
        radius = self.rack.gear.radius

        def pose(sweep: Floats, travel: Floats) -> Floats:
            return self.to_gear(side, travel / radius) @ screw(self.rack.twist, sweep)

        def section(points: Floats, _: Floats) -> Floats:
            return self.blank.coordinates(points)[1] - face_coord

        guess = face_coord - profile.points[..., 2], radius * self.meshing_turn(profile, face_coord)
        return envelope(profile, pose, section, guess)
