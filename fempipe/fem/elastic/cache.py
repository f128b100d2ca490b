"""Condensed gears, kept for the next case that has the same teeth.

Modifications as drawn take off micrometres. They enter the gaps but not the mesh, so that designs
which differ only in them, in load, in mounting or in their shafts share their condensed gears.
"""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ...geometry import CutGear
from ...geometry.involute.gear import DRIVE
from ..meshing import Resolution, mesh_tooth
from .seat import HELD, Seat
from .sector import Sector, join_sector
from .tooth import ElasticTooth, condense_tooth
from .whole_gear import WholeGear, join_whole_gear

_SECTORS_KEPT = 3  # of one tooth: load and mounting change which teeth a sector needs


@dataclass
class CondensedGear:
    """One tooth, and the gears that were joined from it."""

    tooth: ElasticTooth
    cracks: dict[Hashable, Any] = field(default_factory=dict)  # the last that were cut into it
    _whole: WholeGear | None = None
    _sectors: dict[tuple[range, range], Sector] = field(default_factory=dict)

    def whole(self) -> WholeGear:
        self._whole = self._whole or join_whole_gear(self.tooth)
        return self._whole

    def sector(self, teeth: range, loadable: range) -> Sector:
        if (teeth, loadable) not in self._sectors:
            _keep_last(self._sectors, _SECTORS_KEPT - 1)
            self._sectors[teeth, loadable] = join_sector(self.tooth, teeth, loadable)
        return self._sectors[teeth, loadable]


class GearCache:
    """The last gear in each place of a system, and its mirror image for the coast flanks.

    `threads` is how many cores their user may take.
    """

    def __init__(self, threads: int = 2) -> None:
        self.threads = threads
        self._entries: dict[Hashable, tuple[Hashable, dict[Resolution, CondensedGear]]] = {}

    def condensed(
        self,
        gear: CutGear,
        resolution: Resolution,
        seat: Seat = HELD,
        sides: tuple[int, ...] = (DRIVE,),
        place: int = 0,
    ) -> CondensedGear:
        """`sides` are the flanks that can carry load, and `place` the gear's in its system."""
        shape = gear.shape_key, gear.material, gear.body, seat, sides
        slot = place, gear.is_other_shape
        if self._entries.get(slot, (None,))[0] != shape:
            self._entries[slot] = shape, {}
        entries = self._entries[slot][1]
        if resolution not in entries:
            # Two are in use at a time: the case's, and the one that its error is judged by
            _keep_last(entries, 1)
            mesh = mesh_tooth(gear.plain_tooth, resolution, gear.body)
            entries[resolution] = CondensedGear(condense_tooth(mesh, gear.material, seat, sides))
        return entries[resolution]


def _keep_last(entries: dict, count: int) -> None:
    for key in list(entries)[:-count]:
        del entries[key]
