"""What each point of the flanks and the fillets goes through at the nominal torque.

The ratings read this, and never the solver's model. It computes nothing costly until it is asked.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .flanks import FlankHistory, MeshHistory
from .lines import LoadedLine

if TYPE_CHECKING:
    from ...system import SolvedCycle
    from ...system.fillet_history import FilletHistory

__all__ = ["FlankHistory", "History", "LoadedLine", "MeshHistory", "ToothHistory"]


@dataclass(frozen=True)
class ToothHistory:
    """All that one tooth goes through while its gear turns once."""

    flanks: tuple[FlankHistory, ...]  # one for each mesh that the tooth passes
    fillets: "FilletHistory"  # of both sides, under all those meshes

    @property
    def peak_pressure(self) -> float:
        """The largest flank pressure, in MPa."""
        return max(flank.mesh.peak_pressure for flank in self.flanks)


@dataclass(frozen=True)
class History:
    """Of one operating point of a gear pair.

    >>> from fempipe.case.building import build
    >>> from fempipe.commands.solving import solve_pair
    >>> pair = build(fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"}))
    >>> tooth = History.of(solve_pair(pair, degrees=[0.0])[1]).teeth[0][0]
    >>> round(tooth.peak_pressure, -2), round(1 / float(tooth.flanks[0].curvature.mean()), 1)
    (1400.0, 8.4)
    """

    mesh: MeshHistory
    # For the pinion and the wheel, each tooth whose history is its own. Equal teeth count as one
    teeth: tuple[tuple[ToothHistory, ...], ...]

    @classmethod
    def of(cls, solution: "SolvedCycle") -> "History":
        from ...system.fillet_history import FilletHistory

        mesh = MeshHistory.of(solution)
        teeth = [
            ToothHistory((FlankHistory(mesh, gear),), FilletHistory(solution, gear))
            for gear in (0, 1)
        ]
        return cls(mesh, tuple((tooth,) for tooth in teeth))
