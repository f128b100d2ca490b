"""What each point of the flanks and the fillets goes through at the nominal torque.

The ratings read this, and never the solver's model. It computes nothing costly until it is asked.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .flanks import FlankHistory, MeshHistory
from .lines import LoadedLine
from .worst import with_worst_states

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

    mesh: MeshHistory  # of the case's own teeth, without the worst that its accuracy grade allows
    # For the pinion and the wheel, each tooth whose history is its own. Equal teeth count as one
    teeth: tuple[tuple[ToothHistory, ...], ...]

    @classmethod
    def of(cls, solution: "SolvedCycle") -> "History":
        """Teeth that differ count as one tooth, which bears the worst that any of them does."""
        from ...system.fillet_history import FilletHistory

        rated = with_worst_states(solution, with_allowed=True)
        mesh = rated_mesh = MeshHistory.of(rated)
        if solution.allowed_tooth:
            mesh = MeshHistory.of(with_worst_states(solution, with_allowed=False))
        teeth = [
            ToothHistory((FlankHistory(rated_mesh, gear),), FilletHistory(rated, gear))
            for gear in (0, 1)
        ]
        return cls(mesh, tuple((tooth,) for tooth in teeth))

    @property
    def has_loaded_tip(self) -> bool:
        """On any tooth that is rated."""
        flanks = (flank for teeth in self.teeth for tooth in teeth for flank in tooth.flanks)
        return any(flank.mesh.loaded_tips() for flank in flanks)
