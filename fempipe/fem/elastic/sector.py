"""A sector of a gear: a row of teeth, held at the bore and at the two outer cut faces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics import Floats, Ints
from .body import Body, State
from .condensation import Condensed, condense
from .tooth import ElasticTooth


@dataclass(frozen=True)
class Sector(Body):
    _tooth: ElasticTooth
    _teeth: range
    loadable: range  # the teeth that can take load
    joints: Condensed
    dofs: Ints  # (teeth, unknowns of a tooth), among the joints' unknowns
    compliances: Floats  # (loadable, loadable, ...), in the smoother basis

    @property
    def tooth(self) -> ElasticTooth:
        return self._tooth

    @property
    def teeth(self) -> range:
        return self._teeth

    @property
    def whole(self) -> bool:
        return False

    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        return self.compliances[self.loadable.index(moved), self.loadable.index(loaded)]

    def state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        mesh_angles: Floats | None = None,
    ) -> State:
        amplitudes = np.zeros((len(loads), len(self.loadable), loads.shape[-1]))
        amplitudes[:, [self.loadable.index(k) for k in loaded]] = loads @ self.tooth.inverse_mass
        values = self.joints.expand(np.sort(self.joints.kept), amplitudes.reshape(len(loads), -1).T)
        # The held unknowns are numbered -1
        values = np.concatenate([values, np.zeros((1, len(loads)))])
        dofs = self.dofs[[self.teeth.index(k) for k in teeth]]
        return State(values[dofs.T])


def join_sector(tooth: ElasticTooth, teeth: range, loadable: range) -> Sector:
    """Join copies of the tooth, and condense them to the loads on the `loadable` ones."""
    size, functions, count = tooth.joint_size, tooth.functions, len(teeth)
    joints = np.arange(count * size).reshape(count, size)
    joints[0] = -1
    loads = np.full((count, functions), -1)
    numbers = count * size + np.arange(len(loadable) * functions)
    loads[np.array(loadable) - teeth.start] = numbers.reshape(-1, functions)
    dofs = np.concatenate([joints, np.roll(joints, -1, axis=0), loads], axis=1)
    keep = np.arange(numbers[-1] + 1) >= numbers[0]
    matrix = tooth.joined_matrix()
    copies = np.broadcast_to(matrix, (count, *matrix.shape))
    condensed = condense(dofs, copies, np.arange(count)[:, None], keep)
    blocks = -condensed.matrix(numbers).reshape(len(loadable), functions, len(loadable), functions)
    blocks = tooth.smoothed(blocks.transpose(0, 2, 1, 3))
    blocks[np.diag_indices(len(loadable))] -= tooth.half_space
    return Sector(tooth, teeth, loadable, condensed, dofs, blocks)
