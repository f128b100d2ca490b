"""The root stress of one gear, as a kept matrix on the generalised forces of its teeth."""

import math
from dataclasses import dataclass

import numpy as np

from ...contact.model import ElasticModel
from ...formulas.strength import mohr_circle
from ...numerics import Floats
from ..revolution import revolution
from ..solved import SolvedCycle
from .sharing import Sharing
from .strips import SLIDE, StripGrid

_NEIGHBOURS = 2  # teeth each way whose load a fillet feels, unless its rim bends
# A row of a fillet is kept if some load stresses it to this share of the highest
_RIVAL = 0.9


@dataclass(frozen=True)
class Fillets:
    values: Floats  # (positions, 2·strips, functions): the load basis, and its change for a step
    members: Floats  # (positions, pairs, 2·strips): 1 where a strip is on a pair
    matrix: Floats  # (teeth·functions, 3·points): plane stress for the loads on the teeth about

    def largest(self, sharing: Sharing) -> float:
        """The largest principal stress of the cycle, MPa."""
        forces = np.hstack([sharing.forces, sharing.forces * sharing.shift]).astype(np.float32)
        loads = (self.members * forces[:, None]) @ self.values
        carried = (self.members @ np.abs(forces)[..., None])[..., 0]
        position, pair = np.nonzero(carried)
        teeth = len(self.matrix) // loads.shape[-1]
        padded = np.pad(loads, ((0, 0), (teeth // 2,) * 2, (0, 0)))
        about = padded[position[:, None], pair[:, None] + np.arange(teeth)]
        stress = about.reshape(len(pair), -1) @ self.matrix
        centre, radius = mohr_circle(stress.reshape(len(pair), 3, -1).swapaxes(0, 1))
        return float((centre + radius).max())


def keep_fillets(model: ElasticModel, grid: StripGrid, gear: int) -> Fillets:
    body, direction = model.bodies[gear], model.teeth(gear).step
    basis, points = body.tooth.basis, body.tooth.recovery_points
    slide, face_coord = SLIDE * model.gear_pair.module, grid.face_coords[gear]
    place = np.minimum(grid.profile_coords[gear], basis.flank.edge)
    here, lower = (basis.at(place - drop, face_coord) for drop in (0.0, slide))
    change = (here - lower) * (grid.steps[gear] / slide)[..., None]
    members = grid.pair[:, None] == np.arange(len(model.pairs))[:, None]
    force = model.force(gear) / math.cos(model.gear_pair.pinion.nominal.base_helix)

    def stresses(offset: int) -> Floats:
        """(3, functions, sides, rows, layers, points), on the tooth `offset` pairs before."""
        tooth = range(-offset * direction, -offset * direction + 1)
        # Each case bears the whole force, since a shaft's other loads come with every case
        loads = force * np.eye(basis.size)[:, None]
        moved = body.displacements(loads, range(1), tooth, points.nodes)
        return points.tensors(moved[:, 0] / force) * points.trusted

    free_rim = model.gear_pair.gears[gear].body.has_free_rim
    reach = len(model.pairs) - 1 if free_rim else _NEIGHBOURS
    tensors = np.array([stresses(offset) for offset in range(-reach, reach + 1)])
    # As (teeth, 3, functions, lines along the face, places on them), without the repeated places
    tensors = tensors.reshape(*tensors.shape[:-1], 2, -1)[..., ::2].swapaxes(-2, -3)
    tensors = tensors.reshape(*tensors.shape[:3], -1, np.prod(tensors.shape[-2:]))
    # Even loads along the face, at each height in the upper half of the flank
    even = tensors.reshape(len(tensors), 3, len(basis.shares) + 1, -1, *tensors.shape[3:]).sum(3)
    principal = np.add(*mohr_circle(even.swapaxes(0, 1)))
    highest = principal.max(axis=(0, -1))[len(basis.shares) // 2 :]
    lines = (highest > _RIVAL * highest.max(axis=1, keepdims=True)).any(axis=0)
    matrix = tensors[:, :, :, lines].swapaxes(1, 2).reshape(len(tensors) * basis.size, -1)
    return Fillets(
        np.concatenate([here, change], axis=1).astype(np.float32),
        np.tile(members, 2).astype(np.float32),
        matrix.astype(np.float32),
    )


def remote_stress(solution: SolvedCycle, gear: int) -> float:
    """The largest on the fillets of a free rim away from its meshes, in MPa; 0 for a held rim.

    It comes from the bending of the whole rim, which modifications hardly change.
    """
    if (followed := revolution(solution, gear)) is None:
        return 0.0
    model = solution.model
    near = (len(model.pairs) - 2) / 2 * model.gear_pair.gears[gear].tooth.blank.angular_pitch
    away = np.abs(followed.angles)
    if model.bodies[gear].opposite(0.0) is not None:
        away = np.minimum(away, math.pi - away)
    return float(np.add(*mohr_circle(followed.tensors[:, away > near])).max(initial=0.0))
