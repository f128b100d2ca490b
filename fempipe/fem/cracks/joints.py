"""How the rest of a gear answers a crack's opening, through the two joints of its tooth.

The forces that an opening exerts on the joints are smooth, so a few *modes* hold them all, and the
gear is solved only for those. Free seats are left free here, and the rings of a shaft are held.
"""

from abc import ABC, abstractmethod
from functools import cache

import numpy as np

from ...numerics import Floats, Ints
from ..elastic.body import Body
from ..elastic.sector import Sector
from ..elastic.whole_gear import Harmonics, WholeGear
from .tooth import CrackedTooth

# Of a mode's squared force on the joints for a unit of energy, over the largest
_LEAST_MODE = 1e-5


class Joints(ABC):
    """Of one crack, on whichever tooth. Joints are as `ElasticTooth.joined_matrix` takes them."""

    def __init__(self, cracked: CrackedTooth) -> None:
        self.cracked, size = cracked, 2 * cracked.intact.joint_size
        lower = np.linalg.cholesky(cracked.stiffness)
        scaled = np.linalg.solve(lower, cracked.coupling[:, :size])
        values, vectors = np.linalg.eigh(scaled @ scaled.T)
        vectors = vectors[:, values > _LEAST_MODE * values[-1]]
        # The coupling to the joints is  modes (δ, modes) · forces (modes, 2·joint)
        self.modes, self.forces = lower @ vectors, vectors.T @ scaled
        self._direct = cracked.coupling[:, size : size + len(cracked.intact.resultants)]

    @abstractmethod
    def motions(self, moved: int, cracked: int) -> Floats:
        """(2·joint, modes): of one tooth's joints, for unit modes of the crack on another."""

    @abstractmethod
    def parting(self, cracked: int, loaded: int) -> Floats:
        """(δ, amplitudes): the forces that part the faces, for unit amplitudes on a tooth."""


class _OfWholeGear(Joints):
    def __init__(self, gear: WholeGear, cracked: CrackedTooth) -> None:
        super().__init__(cracked)
        self.gear, system = gear, Harmonics(gear.tooth)
        first, second = np.split(self.forces.T, 2)
        self._waves = np.array(
            [system.solve_for(h, first, second)[1] for h in gear.solved], complex
        )
        shape = 2, len(self.forces), 2, len(gear.solved), -1
        works = (np.array([first.T, second.T]) @ gear.motions).reshape(shape)
        self._works = works[:, :, 0] + 1j * works[:, :, 1]

    def motions(self, moved: int, cracked: int) -> Floats:
        both = np.tensordot(self._weights(moved - cracked), self._waves, 1).real
        return both.reshape(-1, len(self.forces))

    def parting(self, cracked: int, loaded: int) -> Floats:
        works = np.tensordot(self._weights(cracked - loaded), self._works, ([0, 1], [0, 2])).real
        forces = -self.modes @ works
        return forces if (cracked - loaded) % len(self.gear.teeth) else forces - self._direct

    def _weights(self, offset: int) -> Floats:
        """For the two joints of a tooth."""
        offsets: Ints = offset + np.arange(2)
        return self.gear.weights(offsets)


class _OfSector(Joints):
    """A crack beyond its ends has no effect."""

    def __init__(self, sector: Sector, cracked: CrackedTooth) -> None:
        super().__init__(cracked)
        self.gear, self._solved = sector, cache(self._solve)

    def motions(self, moved: int, cracked: int) -> Floats:
        return self._solved(cracked)[self._dofs(moved)[: self.forces.shape[1]]]

    def parting(self, cracked: int, loaded: int) -> Floats:
        works = self._solved(cracked)[self._dofs(loaded)[self.forces.shape[1] :]]
        forces = self.modes @ works.T
        return forces - self._direct if cracked == loaded else forces

    def _dofs(self, tooth: int) -> Ints:
        if tooth not in self.gear.teeth:
            return np.full(self.gear.dofs.shape[1], -1)
        return self.gear.dofs[self.gear.teeth.index(tooth)]

    def _solve(self, cracked: int) -> Floats:
        # The held unknowns are numbered -1, and have the last row
        forces = np.zeros((self.gear.joints.size + 1, len(self.forces)))
        forces[self._dofs(cracked)[: self.forces.shape[1]]] = -self.forces.T
        return np.vstack([self.gear.joints.solve(forces[:-1]), np.zeros(len(self.forces))])


def solve_joints(gear: Body, cracked: CrackedTooth) -> Joints:
    """`gear` is without its support: whole, or a sector."""
    if isinstance(gear, Sector):
        return _OfSector(gear, cracked)
    assert isinstance(gear, WholeGear)
    return _OfWholeGear(gear, cracked)
