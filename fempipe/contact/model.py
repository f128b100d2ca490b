"""The elastic model of a system: for each mesh, its two condensed gears and its tooth pairs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..elastic import contact_modulus
from ..fem.elastic.body import Body
from ..fem.elastic.mesh_frame import MeshFrame, mesh_angle
from ..fem.meshing import Resolution
from ..fem.shafts.deflection import Shafts
from ..geometry import GearPair
from ..numerics import Floats, Ints, Values
from .flaws import Flaws
from .placement import Drive, Placement, passage
from .real_teeth import RealTeeth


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
    real_teeth: RealTeeth | None = None  # if they have flaws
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

    def pitch_point(self, gear: int, angle: float) -> float:
        """Its polar angle on a gear, in the mesh's own frame, at this angle of the pinion."""
        turn = self.gear_pair.mounting.ratio * angle if gear else angle
        return self._first_pitch_points[gear] - turn

    @cached_property
    def _first_pitch_points(self) -> list[float]:
        return [mesh_angle(self.gear_pair, gear, 0.0) for gear in (0, 1)]

    def force(self, gear: int) -> float:
        """On one gear, along its transverse line of action, in N."""
        torque = self.torque / abs(self.gear_pair.mounting.ratio) ** gear
        return torque / abs(self.gear_pair.gears[gear].nominal.base_radius())

    def teeth(self, gear: int) -> range:
        """The pinion's (0) or the wheel's (1) tooth in each of the `pairs`, in their order."""
        first, second = (self.gear_pair.mounting.tooth(gear, self.pairs.start + k) for k in (0, 1))
        return range(first, first + (second - first) * len(self.pairs), second - first)

    def body_tooth(self, gear: int, pair: Any, renumbered: Any = 0) -> Any:
        """The tooth of a gear's body that is in a tooth pair. Whole numbers, or arrays of them."""
        number = self.gear_pair.mounting.tooth(gear, pair - renumbered)
        return self.placement.side * (number + self.placement.wheel_shift if gear else number)

    def numbers(self, pair: Any, pitches: Any, renumbered: Any = 0) -> tuple[Any, Any]:
        """Of a pair's real teeth, as `Flaws` counts them, `pitches` after the model's position."""
        mounting = self.gear_pair.mounting
        pinion, wheel = (
            pitches - mounting.tooth(gear, self.body_tooth(gear, pair, renumbered))
            for gear in (0, 1)
        )
        return pinion, wheel

    def offsets(self, angles: Values, pitches: Ints, renumbered: Ints | int = 0) -> Floats:
        """(positions, facing pairs): the separations that the flaws add."""
        if not self.real_teeth:
            return np.zeros((len(pitches), len(self.facing)))
        pairs = np.array(self.facing)
        numbers = self.numbers(pairs, pitches[:, None], np.reshape(renumbered, (-1, 1)))
        passages = passage(self.gear_pair, np.reshape(angles, (-1, 1)), pairs)
        return self.real_teeth.offsets(numbers, passages)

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

    def with_teeth(self, real_teeth: Sequence[RealTeeth | None]) -> "SystemModel":
        """Those of each mesh; None for perfect teeth."""
        meshes = zip(self.meshes, real_teeth, strict=True)
        return replace(self, meshes=tuple(replace(mesh, real_teeth=its) for mesh, its in meshes))

    def with_flaws(self, flaws: tuple[Flaws, Flaws] | None) -> "SystemModel":
        """Other small flaws on the gears of a pair, or none."""
        return self.with_teeth(
            [
                RealTeeth(mesh.gear_pair, mesh.facing, mesh.placement.side, flaws)
                if flaws
                else None
                for mesh in self.meshes
            ]
        )


def mesh_frame(gear_pair: GearPair, gear: int) -> MeshFrame:
    return MeshFrame.of(gear_pair.gears[gear], gear_pair.operating.transverse_angle(gear))


def even_load(model: ElasticModel, gear: int) -> Floats:
    """The generalised forces of 1 N along a tooth's pitch line, in the smoother basis."""
    tooth, frame = model.bodies[gear].tooth, model.frames[gear]
    pitch_line = frame.pitch_line(tooth, tooth.mesh.layers)
    return tooth.smooth_values(frame.side, pitch_line, tooth.mesh.layers).mean(axis=0)
