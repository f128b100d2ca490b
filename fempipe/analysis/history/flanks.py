"""The flanks' history: the lines of contact of a mesh, and the points of one gear's flank."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...numerics import Flags, Floats
from .lines import LoadedLine

if TYPE_CHECKING:
    from ...system import SolvedCycle

# A tip matters if it carries this share of the largest line load
LOADED_TIP = 0.1


@dataclass(frozen=True, eq=False)
class MeshHistory:
    """The tooth pairs of one mesh as they pass through it. N, mm and MPa.

    Pair k at pinion angle φ stands as pair 0 does at φ + k pitches. So the lines of one cycle
    together follow a pair from its entry to its exit.
    """

    positions: tuple[tuple[LoadedLine, ...], ...]  # for each, a line for each loaded pair
    is_cycle: bool  # otherwise only chosen angles were solved

    @classmethod
    def of(cls, solution: "SolvedCycle") -> "MeshHistory":
        gear_pair = solution.model.gear_pair
        positions = (
            tuple(LoadedLine(gear_pair, contact, weight) for contact in position.contacts)
            for position, weight in zip(solution.positions, solution.weights, strict=True)
        )
        return cls(tuple(positions), solution.is_cycle)

    @cached_property
    def lines(self) -> list[LoadedLine]:
        return [line for position in self.positions for line in position]

    def in_order(self) -> list[LoadedLine]:
        """The lines from entry to exit, without those of a cycle's last position: its first."""
        positions = self.positions[:-1] if self.is_cycle else self.positions
        lines = [line for position in positions for line in position]
        return sorted(lines, key=lambda line: line.angle)

    @cached_property
    def peak_pressure(self) -> float:
        """The largest flank pressure, which may lie between two strips."""
        return max(line.contact.flank_pressure for line in self.lines)

    @cached_property
    def peak_line_load(self) -> float:
        """As a mean over an edge zone."""
        return max(line.contact.mean_line_load for line in self.lines)

    def tip_load(self, gear: int) -> float:
        """The largest line load on the pinion's (0) or the wheel's (1) tip."""
        return max(line.contact.tips[gear].load for line in self.lines)

    def loaded_tips(self, share: float = LOADED_TIP) -> list[int]:
        """The gears whose tips carry more than this share of the largest line load."""
        return [gear for gear in (0, 1) if self.tip_load(gear) > share * self.peak_line_load]


@dataclass(frozen=True, eq=False)
class FlankHistory:
    """One gear's flank in one mesh. Arrays are by point: one for each loaded strip of each line.

    Speeds are in mm for each radian of the mesh's pinion.
    """

    mesh: MeshHistory
    gear: int  # 0 if this flank is that of the mesh's pinion, and 1 if it is the wheel's

    @cached_property
    def pressure(self) -> Floats:
        """The flank pressure, in MPa."""
        return self._at_points(lambda line: line.pressure)

    @cached_property
    def line_load(self) -> Floats:
        """In N/mm."""
        return self._at_points(lambda line: line.line_load)

    @cached_property
    def curvature(self) -> Floats:
        """The sum of both flanks' curvatures across the line, in 1/mm."""
        return self._at_points(lambda line: line.curvature)

    @cached_property
    def rolling(self) -> Floats:
        """The speed of the contact over this flank."""
        return self._at_points(lambda line: line.slip.rolling[self.gear])

    @cached_property
    def mate_rolling(self) -> Floats:
        return self._at_points(lambda line: line.slip.rolling[1 - self.gear])

    @cached_property
    def sliding(self) -> Floats:
        """Across the line and along it, without a sign."""
        return self._at_points(lambda line: line.slip.sliding)

    @cached_property
    def profile_coord(self) -> Floats:
        return self._at_points(lambda line: line.profile_coord(self.gear))

    @cached_property
    def face_coord(self) -> Floats:
        return self._at_points(lambda line: line.face_coord(self.gear))

    @cached_property
    def on_tip(self) -> Flags:
        """Where a tip of either gear carries the load, and the real pressure is higher."""
        return self._at_points(lambda line: line.on_tip)

    @cached_property
    def weight(self) -> Floats:
        """The share of the cycle that the point's position stands for."""
        return self._at_points(lambda line: np.full(len(line.line_load), line.weight))

    def _at_points(self, by_strip: Callable[[LoadedLine], NDArray[Any]]) -> NDArray[Any]:
        return np.concatenate([by_strip(line)[line.line_load > 0] for line in self.mesh.lines])
