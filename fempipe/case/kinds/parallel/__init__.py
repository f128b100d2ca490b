"""Two external gears on parallel axes."""

from ....geometry.involute.operating import Gears
from ...model import Case
from ..axes import Layout
from ..base import EXTERNAL_KEYS, SHAFT_KEYS, Kind
from .layout import lay_out_parallel


class ParallelKind(Kind):
    keys = EXTERNAL_KEYS | SHAFT_KEYS | {"misalignment.mesh"}

    def lay_out(self, case: Case, gears: Gears) -> Layout:
        return lay_out_parallel(case, gears)
