"""Two external helical gears on crossed axes."""

from dataclasses import replace

from ....geometry.involute.gear import InvoluteGear
from ....geometry.involute.operating import Gears
from ...model import Case
from ..axes import Layout
from ..base import EXTERNAL_KEYS, Kind
from .layout import crossed_helix, lay_out_crossed


class CrossedKind(Kind):
    name = "crossed"
    keys = EXTERNAL_KEYS | {
        "pair.shaft_angle",
        "wheel.helix_angle",
        "wheel.hand",
        "misalignment.shaft_angle",
    }
    has_parallel_axes = False
    has_local_contact = True

    def nominal_wheel(self, case: Case, pinion: InvoluteGear, wheel: InvoluteGear) -> InvoluteGear:
        return replace(wheel, helix=crossed_helix(case, (pinion, wheel)))

    def lay_out(self, case: Case, gears: Gears) -> Layout:
        return lay_out_crossed(case, gears)
