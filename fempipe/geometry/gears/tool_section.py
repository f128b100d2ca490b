"""The axial section of the disk or the hob, for a toolmaker."""

from dataclasses import dataclass

import numpy as np

from ..involute.gear import SIDE_NAMES
from ..motion import move
from ..tools.cutting import flank_end
from ..tools.disk import Disk
from ..tools.hob import Hob
from .gear import CutGear

_POINTS = {"land": 3, "arc": 21, "flank": 61}


@dataclass(frozen=True)
class ToolPoint:
    """A row of a tool's profile. The axial place is measured from the middle of the tool's tip."""

    flank: str  # the gear's that it cuts: "drive" or "coast"
    part: str  # "land", "arc" or "flank"
    axial_mm: float
    radius_mm: float


def axial_section(gear: CutGear, tool: Disk | Hob) -> list[ToolPoint]:
    """One tooth of the tool, from one flank over the tip to the other."""
    rack, rows = gear.rack, []
    for side, label in SIDE_NAMES.items():
        start, end = rack.flank_start[side], flank_end(gear.tooth.blank, rack, tool, side)
        even = {part: np.linspace(0, 1, count) for part, count in _POINTS.items()}
        profiles = [rack.land(side, even["land"]), rack.arc(side, even["arc"])]
        profiles.append(rack.flank(side, start + even["flank"] * (end - start)))
        points = np.concatenate([tool.profile(side, profile).points for profile in profiles])
        # Along the thread, or round the disk, into the axial plane that faces the gear
        axial = move(tool.sweep(-tool.radius * np.arctan2(-points[:, 2], -points[:, 1])), points)
        parts = [part for part, count in _POINTS.items() for _ in range(count)]
        side_rows = [
            ToolPoint(label, part, float(x - axial[0, 0]), float(-y))
            for part, (x, y, _) in zip(parts, axial, strict=True)
        ]
        rows += side_rows[::-side]
    return rows
