"""Gears whose seat is free but for a few patterns of load, such as a ring at its bolts.

With G the free gear's compliance, B its rigid motions and P the patterns of load by which it is
held, the loads f give the reactions r and the rigid motion a by

    [[Pᵀ·G·P, Pᵀ·B], [Bᵀ·P, 0]]·[r, a] = -U·f,    U = [Pᵀ·G, Bᵀ]

So the held gear's compliance is  G - Uᵀ·M⁻¹·U,  with M that matrix: a correction of low rank.
"""

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics import Floats, Ints
from .body import State
from .mesh_frame import MeshFrame
from .rigid import spun
from .seat import SeatPatterns
from .whole_gear import SupportedGear

# Teeth that are followed round the rim, besides those near a mesh or a bolt
SPREAD = 48


@dataclass(frozen=True)
class FreeGear(SupportedGear):
    """With its supports as they stand when the mesh is at tooth 0."""

    frame: MeshFrame

    def state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        mesh_angles: Floats | None = None,
    ) -> State:
        tooth, count = self.tooth, len(self.teeth)
        on_flanks = loads @ tooth.inverse_mass
        if mesh_angles is None:
            mesh_angles = self.frame.angle_of(tooth, on_flanks, loaded)
        amplitudes = np.zeros((len(loads), count, len(tooth.resultants)))
        for index, number in enumerate(loaded):
            amplitudes[:, number % count, self._flank] += on_flanks[:, index]
        motions = np.array(
            [self._hold(*case) for case in zip(amplitudes, mesh_angles, strict=True)]
        )
        return self.state_under(amplitudes, motions, teeth)

    def state_under(self, amplitudes: Floats, motions: Floats, teeth: Sequence[int]) -> State:
        """For balanced `amplitudes` (cases, all teeth, ...), and the gear's rigid `motions`."""
        # Tooth 0 stands in if none is loaded
        busy = np.union1d(np.flatnonzero(amplitudes.any(axis=(0, 2))), [0])
        unknowns = self.gear.unknowns(amplitudes[:, busy], busy.tolist(), teeth)
        return State(unknowns, spun(-self._pitch * np.array(teeth), motions[:, None]))

    def shifts(self, mesh_angle: float) -> list[tuple[int, float]]:
        """The teeth by which the support has moved on, with weights; none if it is round."""
        return []

    def other_loads(self, mesh_angle: float) -> Floats | None:
        """The amplitudes (teeth, ...) that cause its `preload`, if it has one."""
        return None

    @property
    @abstractmethod
    def held_teeth(self) -> Ints:
        """Those on whose seat the support can react, before it is shifted."""

    @abstractmethod
    def reactions(self, works: Floats) -> tuple[Floats, Floats]:
        """To strains within the gear, in which the patterns do `works` (held teeth, patterns, n).

        Returns the patterns' amplitudes in that shape, and the gear's rigid motions (6, n).
        """

    @abstractmethod
    def _hold(self, amplitudes: Floats, mesh_angle: float) -> Floats:
        """Add the supports' loads to `amplitudes` (teeth, ...), and return the rigid motion."""

    @abstractmethod
    def _coupling(self, tooth: int) -> Floats:
        """The columns of U for one tooth, transposed: (amplitudes, reactions + 6)."""

    @abstractmethod
    def _holding(self) -> Floats:
        """The columns of M for the reactions."""

    @property
    def _patterns(self) -> SeatPatterns:
        assert self.tooth.patterns
        return self.tooth.patterns

    @property
    def _pitch(self) -> float:
        return self.tooth.mesh.tooth.blank.angular_pitch

    @property
    def _flank(self) -> slice:
        return slice(self.tooth.functions)

    @property
    def seat(self) -> slice:
        """The amplitudes of its patterns."""
        return slice(self._flank.stop, self._flank.stop + self._patterns.size)

    def _inverse(self) -> Floats:
        if "inverse" not in self.gear.kept:
            columns = self._holding()
            rigid = np.vstack([columns[-6:].T, np.zeros((6, 6))])
            self.gear.kept["inverse"] = np.linalg.inv(np.hstack([columns, rigid]))
        return self.gear.kept["inverse"]

    def _smooth(self, tooth: int) -> Floats:
        """Uᵀ and Uᵀ·M⁻¹ for one flank, in the smoother basis."""
        if ("smooth", tooth) not in self.gear.kept:
            coupling = self.tooth.smoothing @ self._coupling(tooth)[self._flank]
            self.gear.kept["smooth", tooth] = np.array([coupling, coupling @ self._inverse()])
        return self.gear.kept["smooth", tooth]

    def _correction(self, moved: int, loaded: int) -> Floats:
        if (moved, loaded) not in self.gear.kept:
            self.gear.kept[moved, loaded] = -self._smooth(moved)[1] @ self._smooth(loaded)[0].T
        return self.gear.kept[moved, loaded]


def either_side(place: float) -> list[tuple[int, float]]:
    """The whole numbers beside a place, with their weights in a linear interpolation."""
    below = math.floor(place)
    return [(below, below + 1 - place), (below + 1, place - below)]
