"""A ring gear that is held at its bolts or splines, and bends between them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...numerics import Floats, Ints
from ..meshing.gear_mesh import bolted_teeth
from .body import Body
from .free_gear import SPREAD, FreeGear, either_side
from .rigid import spun

# Bolts beyond so many, counted from the mesh, carry nothing
_NEAREST_BOLTS = 24
_MOST_PLACES = 8  # of the bolts against the mesh, besides those beside a loaded tooth


@dataclass(frozen=True)
class BoltedRing(FreeGear):
    """Each bolt holds one pitch of the seat.

    The bolts travel with the mesh, which stays midway between two of them, so that the cycle
    repeats. `placed` puts them on given teeth instead.
    """

    shift: int | None = None  # of the bolts from `bolts`, in teeth

    @cached_property
    def bolts(self) -> Ints:
        """Their teeth, with the widest span about tooth 0."""
        every = bolted_teeth(self.tooth.mesh)
        return np.sort(every[np.argsort(np.abs(every), kind="stable")[:_NEAREST_BOLTS]])

    @property
    def span(self) -> tuple[int, int]:
        """The bolts on each side of tooth 0."""
        return int(self.bolts[self.bolts <= 0].max()), int(self.bolts[self.bolts > 0].min())

    def placed(self, shift: int) -> "BoltedRing":
        return replace(self, shift=shift)

    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        corrections = [
            weight * self._correction(moved - shift, loaded - shift)
            for shift, weight in self.shifts(mesh_angle)
        ]
        return self.gear.structural_compliance(moved, loaded) + sum(corrections)

    def arrangements(self) -> list[Body]:
        # The mesh is at tooth 0, and a shift of -bolt puts that bolt behind it
        first, last = self.span
        even = np.linspace(first, last, _MOST_PLACES + 1).round().astype(int)
        beside = np.clip([first + 1, first + 2, last - 2, last - 1], first, last)
        return [self.placed(-int(place)) for place in np.union1d(even[:-1], beside)]

    @property
    def bolted_teeth(self) -> Ints:
        return self.bolts + (self.shift or 0)

    def stressed_teeth(self, beside: Ints, mesh_angle: float) -> Ints:
        # Beyond the next bolt but one, little is left
        bolts = self.bolted_teeth[np.argsort(np.abs(self.bolted_teeth))[:3]]
        between = np.linspace(bolts.min(), bolts.max(), SPREAD // 2).round().astype(int)
        return np.concatenate([beside, (bolts[:, None] + np.arange(-2, 3)).ravel(), between])

    def shifts(self, mesh_angle: float) -> list[tuple[int, float]]:
        if self.shift is not None:
            return [(self.shift, 1.0)]
        return either_side(mesh_angle / self._pitch - sum(self.span) / 2)

    @property
    def held_teeth(self) -> Ints:
        return self.bolts

    def reactions(self, works: Floats) -> tuple[Floats, Floats]:
        reactions = -self._inverse()[:, :-6] @ works.reshape(-1, works.shape[-1])
        return reactions[:-6].reshape(works.shape), reactions[-6:]

    def _hold(self, amplitudes: Floats, mesh_angle: float) -> Floats:
        loads = {int(k): amplitudes[k].copy() for k in np.flatnonzero(amplitudes.any(axis=1))}
        motion = np.zeros(6)
        for shift, weight in self.shifts(mesh_angle):
            sides = sum(load @ self._coupling(k - shift) for k, load in loads.items())
            reactions = -weight * (self._inverse() @ sides)
            held = (self.bolts + shift) % len(amplitudes)
            amplitudes[held, self.seat] += reactions[:-6].reshape(len(held), -1)
            motion += spun(shift * self._pitch, reactions[-6:])
        return motion

    def _coupling(self, tooth: int) -> Floats:
        works = self.gear.works[(self.bolts - tooth) % len(self.teeth)]
        resultants = spun(tooth * self._pitch, self.tooth.resultants)
        return np.hstack([works.reshape(-1, works.shape[-1]).T, resultants])

    def _holding(self) -> Floats:
        return np.vstack([self._coupling(bolt)[self.seat] for bolt in self.bolts]).T
