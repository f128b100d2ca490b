"""Where a mesh lies among the gears of a system, and how it turns with the first mesh.

Each mesh is described in its own frame, in which its drive flanks touch. For a mesh on the coast
flanks that is the mirror image, in which tooth k is the gear's tooth -k. Angles are in radians.
"""

from dataclasses import dataclass

import numpy as np

from ..geometry import GearPair
from ..geometry.involute.gear import DRIVE
from ..numerics import Floats, Ints, Values


@dataclass(frozen=True)
class Placement:
    """By default, that of the first mesh. Pairs of values are for its pinion and its wheel."""

    members: tuple[int, int] = (0, 1)  # the gears' places in the system
    side: int = DRIVE  # of both gears' teeth
    directions: tuple[float, float] = (0.0, 0.0)  # about each gear's z, from its first mesh
    # Its pinion angle is  phase + rate·φ,  when that of the first mesh is φ
    phase: float = 0.0
    rate: float = 1.0
    # If other meshes already place both gears: how far the wheel can turn before it touches, and
    # by how many teeth it stands from where this mesh alone would put it
    play: float = 0.0
    wheel_shift: int = 0


@dataclass(frozen=True)
class Drive:
    """The gears that turn, from the input to the output, and the input's torque in N·mm."""

    members: tuple[int, ...]
    torque: float


def passage(gear_pair: GearPair, angle: Values, pair: int | Ints) -> Floats:
    """The pinion angle at which tooth pair 0 stands as this pair does at `angle`."""
    return np.add(angle, gear_pair.angular_pitch * pair)
