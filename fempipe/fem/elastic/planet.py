"""A planet or an idler on its bearing, between two meshes."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...numerics import Floats, Ints, midpoints
from .body import spread
from .free_gear import SPREAD, FreeGear, either_side
from .rigid import spun

# Which of three forces and three moments come from radial, tangential and axial tractions
_EXERTED = np.array([[1, 1, 0, 1, 1, 0], [0, 0, 0, 0, 0, 1], [0, 0, 1, 0, 0, 0]], bool)


@dataclass(frozen=True)
class Planet(FreeGear):
    """The opposite mesh is the image of this one, turned half round the line across the centres.

    The bearing balances both, and does not tilt. For their force it presses radially on half of
    the bore, as a cosine. It takes their tilting moment as a preloaded bearing does: by a pressure
    that is linear along the bore, and a cosine all round it. Half cosines at the two ends would
    both stretch the rim towards the meshes, and push its teeth against their load.

    Displacements are relative to the bearing: the cylinder that fits the deformed bore best.
    """

    _preloads: dict[float, tuple[Floats, Floats]] = field(default_factory=dict, init=False)

    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        return self.gear.structural_compliance(moved, loaded) + self._correction(moved - loaded, 0)

    def opposite(self, mesh_angle: float) -> int:
        return round((math.pi + 2 * mesh_angle) / self._pitch)

    def stressed_teeth(self, beside: Ints, mesh_angle: float) -> Ints:
        opposite = self.opposite(mesh_angle) - beside
        return np.concatenate([beside, opposite, spread(0, len(self.teeth), SPREAD)])

    @property
    def held_teeth(self) -> Ints:
        return np.arange(len(self.teeth))

    def reactions(self, works: Floats) -> tuple[Floats, Floats]:
        reactions = -self._inverse()[:, :6] @ np.tensordot(self._gauge, works, ([0, 1], [0, 1]))
        return self._gauge @ reactions[:6], reactions[6:]

    def other_loads(self, mesh_angle: float) -> Floats:
        if mesh_angle not in self._preloads:
            amplitudes = np.zeros((len(self.teeth), len(self.tooth.resultants)))
            # Shared between neighbouring teeth, the loads do not jump as the gear turns
            for image, weight in either_side((math.pi + 2 * mesh_angle) / self._pitch):
                amplitudes += weight * self._balanced(self._on_pitch_line(mesh_angle), image)
            amplitudes[:, self._flank] = 0.0
            self._preloads[mesh_angle] = amplitudes, self._sides(amplitudes)
        return self._preloads[mesh_angle][0]

    def preload(self, mesh_angle: float, moved: int) -> Floats:
        others = self.other_loads(mesh_angle)[:, self._flank.stop :]
        sides = self._preloads[mesh_angle][1]
        works = np.tensordot(np.roll(others, -moved, axis=0), self.gear.works, 2)[self._flank]
        return self.tooth.smoothing @ works - self._smooth(moved)[1] @ sides

    def _on_pitch_line(self, mesh_angle: float) -> Floats:
        """Amplitudes (teeth, ...) of a unit force that is even along the face."""
        tooth, frame, count = self.tooth, self.frame, len(self.teeth)
        face_coord = (
            midpoints(np.linspace(-1, 1, 8 * len(tooth.mesh.layers))) * tooth.mesh.layers[-1]
        )
        values = tooth.basis.at(frame.pitch_line(tooth, face_coord), face_coord)
        places = (mesh_angle - frame.twist * face_coord) / self._pitch
        apart = (np.arange(count)[:, None] - places + count / 2) % count - count / 2
        loads = np.maximum(1 - np.abs(apart), 0.0) @ values / len(values)
        amplitudes = np.zeros((count, len(tooth.resultants)))
        amplitudes[:, self._flank] = np.linalg.norm(frame.force) * loads @ tooth.inverse_mass
        return amplitudes

    def _balanced(self, amplitudes: Floats, image: int) -> Floats:
        """In place: with the opposite mesh and the bearing's force added to the flanks' loads."""
        count, patterns, coast = len(amplitudes), self._patterns, slice(self.seat.stop, None)
        mirrored = amplitudes[(image - np.arange(count)) % count, self._flank]
        opposite = np.zeros_like(amplitudes)
        opposite[:, coast] = (mirrored @ self._flip).reshape(count, -1)
        amplitudes -= opposite * self._resultant(amplitudes)[5] / self._resultant(opposite)[5]
        radial = spun(self._turns, patterns.points[:, None] * [1, 1, 0])
        pressing = -(radial @ self._resultant(amplitudes)[:3]).T / self.tooth.mesh.body.seat
        pressure = 4 * np.maximum(pressing, 0.0) / (count * patterns.weights[:, 0].sum())
        amplitudes[:, self.seat][:, : patterns.weights.shape[1]] += pressure @ patterns.weights
        return amplitudes

    @property
    def _turns(self) -> Floats:
        """From tooth 0 to each tooth."""
        return self._pitch * np.arange(len(self.teeth), dtype=float)

    @cached_property
    def _flip(self) -> Floats:
        """From the amplitudes of a load to those of its image, with the face reversed."""
        basis = self.tooth.basis
        z = np.linspace(basis.layers[0], basis.layers[-1], 40 * len(basis.layers))
        there, back = (
            basis.at_shares(0 * z, places)[:, : len(basis.layers) + 1] for places in (z, -z)
        )
        return np.kron(np.eye(len(basis.shares) + 1), np.linalg.lstsq(there, back)[0].T)

    def _resultant(self, amplitudes: Floats) -> Floats:
        return spun(self._turns, amplitudes @ self.tooth.resultants).sum(axis=0)

    def _sides(self, amplitudes: Floats) -> Floats:
        return spun(self._turns, amplitudes @ self._coupling(0)).sum(axis=0)

    def _hold(self, amplitudes: Floats, mesh_angle: float) -> Floats:
        balanced = self._balanced(amplitudes, self.opposite(mesh_angle))
        reactions = -self._inverse() @ self._sides(balanced)
        amplitudes[:, self.seat] += self._gauge @ reactions[:6]
        return reactions[6:]

    @cached_property
    def _gauge(self) -> Floats:
        """P (teeth, patterns, 6): tractions in the shapes of the rigid motions, as far as a bearing
        can exert them. They take the tilting moment, and what rounding leaves of the other loads.

        The same shapes measure the bore's rigid motion, so they do no work on the gear.
        """
        shapes = self.tooth.resultants[self.seat]
        exerted = np.repeat(_EXERTED, len(shapes) // len(_EXERTED), axis=0)
        return spun(self._turns[:, None], np.where(exerted, shapes, 0.0))

    def _coupling(self, tooth: int) -> Floats:
        if "coupling" not in self.gear.kept:
            works = self.gear.works[:, : self._patterns.size]
            gauged = np.tensordot(works, self._gauge, ([0, 1], [0, 1]))
            self.gear.kept["coupling"] = np.hstack([gauged, self.tooth.resultants])
        return spun(tooth * self._pitch, self.gear.kept["coupling"])

    def _holding(self) -> Floats:
        by_tooth = [
            self._coupling(tooth)[self.seat].T @ tractions
            for tooth, tractions in enumerate(self._gauge)
        ]
        return np.sum(by_tooth, axis=0)
