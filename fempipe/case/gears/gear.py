"""A gear that remembers its keys."""

from dataclasses import dataclass

from ...errors import Notice
from ...geometry.gears.gear import CutGear
from ..model import Gear


@dataclass(frozen=True, kw_only=True)
class BuiltGear(CutGear):
    keys: Gear  # with every default filled in
    notices: tuple[Notice, ...]
