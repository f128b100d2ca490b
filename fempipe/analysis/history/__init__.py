"""What each point of the flanks and the fillets goes through at the nominal torque.

The ratings read this, and never the solver's model. It computes nothing costly until it is asked.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .flanks import FlankHistory, Passage
from .lines import LoadedLine

if TYPE_CHECKING:
    from ...system import SolvedCycle
    from ...system.fillet_history import FilletHistory

__all__ = ["FlankHistory", "History", "LoadedLine", "Passage", "ToothHistory"]


@dataclass(frozen=True)
class ToothHistory:
    """All that one tooth goes through while its gear turns once."""

    flanks: tuple[FlankHistory, ...]  # one for each mesh that the tooth passes
    fillets: "FilletHistory"  # of both sides, under all those meshes

    @property
    def peak_pressure(self) -> float:
        """The largest flank pressure, in MPa."""
        return max(flank.passage.peak_pressure for flank in self.flanks)


@dataclass(frozen=True)
class History:
    """Of one operating point of a gear pair."""

    passage: Passage
    # For the pinion and the wheel, each tooth whose history is its own. Equal teeth count as one
    teeth: tuple[tuple[ToothHistory, ...], ...]

    @classmethod
    def of(cls, solution: "SolvedCycle") -> "History":
        from ...system.fillet_history import FilletHistory

        passage = Passage.of(solution)
        teeth = [
            ToothHistory((FlankHistory(passage, gear),), FilletHistory(solution, gear))
            for gear in (0, 1)
        ]
        return cls(passage, tuple((tooth,) for tooth in teeth))
