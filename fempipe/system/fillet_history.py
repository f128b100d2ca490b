"""What each point of a fillet goes through as its tooth passes the mesh, in MPa.

Tooth k at one position stands as tooth 0 does k pitches later, so all the teeth at all the
positions of one cycle make up one tooth's whole history. Where a rim bends, the teeth far
from the mesh add theirs.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

import numpy as np

from ..formulas.strength import invariants, normal_stress, principal_angle
from ..geometry.involute.gear import DRIVE, SIDES
from ..numerics import Floats
from .position import BATCH
from .revolution import revolution
from .root_stress import fillet_stresses
from .solved import SolvedCycle

# Of a gear's stresses, in bytes. More are computed anew for each figure, to bound the memory
_MOST_KEPT = 2**27
# A batch costs nearly the same whatever its size, so one holds a usual cycle and its worst states
_BATCH = 2 * BATCH


class FilletHistory:
    """Arrays are (sides, rows, layers, points). Out of mesh, a held rim has no stress."""

    def __init__(self, solution: SolvedCycle, gear: int) -> None:
        self._solution, self._gear = solution, gear
        self._points = solution.model.bodies[gear].tooth.recovery_points
        self._shape = self._points.points.shape[:-1]

    @property
    def highest(self) -> Floats:
        """The largest principal stress."""
        return self._peaks[0]

    @cached_property
    def lowest(self) -> Floats:
        """The least normal stress in the direction of the highest."""
        direction = self._peaks[1]
        return -self.largest(lambda tensors: -normal_stress(tensors, direction))

    def largest(self, measure: Callable[[Floats], Floats]) -> Floats:
        """Of a measure of plane stress (3, ...), such as von Mises's; at least 0."""
        largest = np.zeros(self._shape)
        for tensors in self._batches():
            largest = np.maximum(largest, measure(tensors).max(axis=0))
        return largest

    def pulsating(self, reversed_share: float) -> Floats:
        """The stress from zero that does the same harm as each point's swing.

        `reversed_share` is the strength under fully reversed stress over that under stress from
        zero, as ISO 6336's Y_M. Between the two the line is straight. A mean in compression gets
        no credit, or a rim that bends more would read as safer.
        """
        straight = self.highest - (1 / reversed_share - 1) * self.lowest
        return np.maximum(straight, (self.highest - self.lowest) / (2 * reversed_share))

    def place(self, point: int) -> tuple[str, float, float]:
        """Of a flat index: the fillet, "loaded" or "opposite", and the z and diameter in mm."""
        side = SIDES[np.unravel_index(point, self._shape)[0]]
        profile_coord, face_coord = self._points.place(point)
        blank = self._solution.model.gear_pair.gears[self._gear].tooth.blank
        diameter = blank.stated_diameter(profile_coord, face_coord)
        return "loaded" if side == DRIVE else "opposite", face_coord, diameter

    @cached_property
    def _peaks(self) -> tuple[Floats, Floats]:
        """The largest principal stress, and its direction."""
        highest, direction = np.zeros((2, *self._shape))
        for tensors in self._batches():
            principal = invariants(tensors)[0]
            peak = np.take_along_axis(tensors, principal.argmax(axis=0)[None, None], axis=1)[:, 0]
            direction = np.where(principal.max(axis=0) > highest, principal_angle(peak), direction)
            highest = np.maximum(highest, principal.max(axis=0))
        return highest, direction

    def _batches(self) -> Iterable[Floats]:
        """Plane stress (3, samples, ...), where a sample is one tooth at one position."""
        samples = len(self._solution.positions) * len(self._solution.model.pairs)
        size = samples * self._points.points.nbytes
        return self._kept if size <= _MOST_KEPT else self._computed()

    @cached_property
    def _kept(self) -> list[Floats]:
        return list(self._computed())

    def _computed(self) -> Iterator[Floats]:
        solution, gear = self._solution, self._gear
        for start in range(0, len(solution.positions), _BATCH):
            batch = solution.positions[start : start + _BATCH]
            yield fillet_stresses(solution.model, gear, batch).reshape(3, -1, *self._shape)
        if far := revolution(solution, gear):
            yield far.tensors
