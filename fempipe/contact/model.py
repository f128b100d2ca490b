"""The elastic model of a system: for each mesh, its two condensed gears and its tooth pairs."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..elastic import contact_modulus
from ..fem.elastic.body import Body
from ..fem.elastic.mesh_frame import MeshFrame
from ..fem.meshing import Resolution
from ..fem.shafts.deflection import Shafts
from ..geometry import GearPair
from ..numerics import Floats
from .placement import Drive, Placement


@dataclass(frozen=True)
class ElasticModel:
    """One mesh. `gear` is 0 for its pinion and 1 for its wheel."""

    gear_pair: GearPair
    bodies: tuple[Body, Body]
    facing: range  # the tooth pairs whose flanks face each other at some time in the cycle
    pairs: range  # those that can take load
    torque: float  # on the pinion if this mesh alone carried the power, N·mm
    resolution: Resolution
    placement: Placement = field(default_factory=Placement)
    shafts: Shafts | None = None
    # Each `Revolution` that was followed, since both the summary and the fatigue history need it
    revolutions: dict[tuple[float, ...], Any] = field(default_factory=dict, init=False)

    @property
    def modulus(self) -> float:
        """E* of the two materials, MPa."""
        return contact_modulus(self.gear_pair.pinion.material, self.gear_pair.wheel.material)

    @cached_property
    def frames(self) -> tuple[MeshFrame, MeshFrame]:
        side, directions = self.placement.side, self.placement.directions
        pinion, wheel = (
            replace(mesh_frame(self.gear_pair, gear), side=side, direction=directions[gear])
            for gear in (0, 1)
        )
        return pinion, wheel

    def force(self, gear: int) -> float:
        """On one gear, along its transverse line of action, in N."""
        torque = self.torque / abs(self.gear_pair.mounting.ratio) ** gear
        return torque / abs(self.gear_pair.gears[gear].nominal.base_radius())

    def teeth(self, gear: int) -> range:
        """The pinion's (0) or the wheel's (1) tooth in each of the `pairs`, in their order."""
        first, second = (self.gear_pair.mounting.tooth(gear, self.pairs.start + k) for k in (0, 1))
        return range(first, first + (second - first) * len(self.pairs), second - first)

    def expected_separation(self, face_coord: Floats) -> Floats:
        """What the shafts add along the pinion's face under the mean load; radians of the wheel."""
        if not self.shafts:
            return np.zeros_like(face_coord)
        return self.shafts.uneven_gap(face_coord) / self.gear_pair.mounting.base_radii[1]

    @property
    def wind_up(self) -> float:
        """The pinion's turn that takes up the shafts' mean gap, in radians."""
        return self.shafts.mean_gap / self.gear_pair.mounting.base_radii[0] if self.shafts else 0.0


@dataclass(frozen=True)
class SystemModel:
    """All meshes share the load. The pressure is resolved in the first, which sets the position."""

    meshes: tuple[ElasticModel, ...]
    drive: Drive

    @property
    def first(self) -> ElasticModel:
        return self.meshes[0]


def mesh_frame(gear_pair: GearPair, gear: int) -> MeshFrame:
    return MeshFrame.of(gear_pair.gears[gear], gear_pair.operating.transverse_angle(gear))


def even_load(model: ElasticModel, gear: int) -> Floats:
    """The generalised forces of 1 N along a tooth's pitch line, in the smoother basis."""
    tooth, frame = model.bodies[gear].tooth, model.frames[gear]
    pitch_line = frame.pitch_line(tooth, tooth.mesh.layers)
    return tooth.smooth_values(frame.side, pitch_line, tooth.mesh.layers).mean(axis=0)
