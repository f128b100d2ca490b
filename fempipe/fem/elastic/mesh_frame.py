"""The mesh as one gear sees it: a frame that does not turn, with y towards the pitch point.

Its z is the gear's own. Polar angles run counter-clockwise from y. Millimetres and radians.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry import CutGear, GearPair
from ...geometry.involute.gear import DRIVE
from ...geometry.motion import inverse, move
from ...numerics import Floats, vectors
from .rigid import spun
from .tooth import ElasticTooth


@dataclass(frozen=True)
class MeshFrame:
    sign: float  # -1 on a ring, whose profile and face coordinates are minus its radius and its z
    base_radius: float
    pressure_angle: float  # transverse, as the gears run
    twist: float
    # A gear's other meshes are described in the frame of its first: on which flanks, and where
    side: int = DRIVE
    direction: float = 0.0

    @classmethod
    def of(cls, gear: CutGear, pressure_angle: float | None = None) -> "MeshFrame":
        nominal = gear.nominal
        angle = pressure_angle or nominal.transverse_angle()
        sign = math.copysign(1, nominal.teeth)
        return cls(sign, abs(nominal.base_radius()), angle, gear.tooth.blank.twist)

    @property
    def pitch_radius(self) -> float:
        return self.base_radius / math.cos(self.pressure_angle)

    @property
    def force(self) -> Floats:
        """On the drive flanks, for 1 N along the transverse line of action."""
        cos, sin = math.cos(self.pressure_angle), math.sin(self.pressure_angle)
        return np.array([cos, -self.sign * sin, self.sign * self.twist * self.base_radius])

    def points(self, profile_coord: Floats, face_coord: Floats) -> Floats:
        """Where in the plane of action these places of a flank touch their mates."""
        roll = np.sqrt(np.maximum(profile_coord**2 - self.base_radius**2, 0.0))
        past = self.sign * (self.base_radius * math.tan(self.pressure_angle) - roll)
        x, y, _ = self.force
        return vectors(past * x, self.pitch_radius + past * y, self.sign * face_coord)

    def placed(self, vectors: Floats) -> Floats:
        """`force` or `points`, which are those of a mesh on +y and on the drive flanks."""
        return spun(self.direction, vectors * [self.side, 1, 1])

    def pitch_line(self, tooth: ElasticTooth, face_coord: Floats) -> Floats:
        """The profile coordinates on a flank that are nearest to the pitch circle."""
        flank = tooth.bases[self.side].flank
        return np.clip(self.sign * self.pitch_radius, flank.form(face_coord), flank.edge)

    def angle_of(self, tooth: ElasticTooth, amplitudes: Floats, loaded: Sequence[int]) -> Floats:
        """The mesh's polar angle in the gear's frame, from the direction of the flanks' loads.

        `amplitudes` is (cases, loaded, functions).
        """
        turns = tooth.mesh.tooth.blank.angular_pitch * np.array(loaded)
        x, y, _ = spun(turns, amplitudes @ tooth.resultants[: tooth.functions, :3]).sum(axis=1).T
        return np.arctan2(y, x) + self.sign * self.pressure_angle


def mesh_angle(gear_pair: GearPair, gear: int, angle: float) -> float:
    """The pitch point's polar angle in a gear's own frame, at this pinion angle."""
    pitch_point = np.array([0.0, gear_pair.operating.radius(0), gear_pair.faces.middles[0]])
    x, y, _ = move(inverse(gear_pair.mounting.pose(gear, angle)), pitch_point)
    return math.atan2(-x, y)
