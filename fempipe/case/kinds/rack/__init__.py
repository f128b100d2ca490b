"""A rack as the limit of a wheel: one with so many teeth that no result can tell them apart."""

import math
from dataclasses import replace

from ....geometry.flanks.tooth import Blank
from ....geometry.involute.gear import InvoluteGear
from ....geometry.involute.operating import Gears, Operating
from ....geometry.pair.clearances import tip_clearance
from ....geometry.pair.dimensions import RackGeometry, WheelGeometry
from ...gears.defaults import addendum_of, half_width_of, lowest_tip, rim_depth_of
from ...gears.external import cut_gear
from ...gears.gear import BuiltGear
from ...model import Case, Gear, Wheel
from ...schema import refusal
from ..axes import Layout
from ..base import CYLINDER_KEYS, RACK_CUT_KEYS, Kind
from ..parallel.layout import lay_out_parallel

# A rack is cut as a wheel of so many teeth. Its flanks are straight to 2e-6 modules, and its
# radius still leaves ten digits for them
RACK_TEETH = 1_000_000


class RackKind(Kind):
    name = "rack"
    keys = CYLINDER_KEYS | RACK_CUT_KEYS | {"misalignment.mesh", "load.force"}
    wheel_turns = False
    has_free_wheel_shift = False
    wheel_word = "rack"
    distance_label = "Pinion's axis to datum line"

    def check_given(self, case: Case) -> None:
        """It needs no number of teeth."""

    def nominal_wheel(self, case: Case, pinion: InvoluteGear, wheel: InvoluteGear) -> InvoluteGear:
        return replace(wheel, teeth=RACK_TEETH)

    def lay_out(self, case: Case, gears: Gears) -> Layout:
        return lay_out_parallel(case, gears, self.datum_radius(gears))

    def datum_radius(self, gears: Gears) -> float:
        return gears[1].radius

    def cut_wheel(
        self, case: Case, nominal: InvoluteGear, vertex: float, pinion: BuiltGear
    ) -> BuiltGear:
        # By default it is as long as the pinion's circumference
        keys = replace(case.wheel, teeth=case.wheel.teeth or case.pinion.teeth)
        lead_error = math.radians(case.misalignment.lead_angle)
        return cut_gear("wheel", keys, nominal, vertex, lead_error, case.material, _rack_blank)

    def wheel_geometry(self, wheel: BuiltGear, pinion: BuiltGear, mesh: Operating) -> WheelGeometry:
        blank = wheel.tooth.blank
        heights = blank.tip, wheel.root, float(wheel.tooth.drive_flank.form(0.0)), blank.rim
        tip, root, form, back = (round(height - blank.datum, 8) for height in heights)
        pitch = blank.datum * blank.angular_pitch
        return RackGeometry(
            tip_height=tip,
            root_height=root,
            form_height=form,
            back_height=back,
            pitch=pitch,
            travel_per_turn=pitch * pinion.nominal.teeth,
            tip_thickness=float(wheel.tooth.tip_thickness(0.0)),
            tip_clearance=round(tip_clearance(wheel, pinion, mesh), 8),
        )

    def stated_wheel(self, case: Case, filled: Wheel) -> Wheel:
        """It has no disk or hob, and so no default for that tool's radius."""
        return replace(filled, lead_crowning=case.wheel.lead_crowning)


def _rack_blank(name: str, keys: Gear, nominal: InvoluteGear, twist: float) -> tuple[Blank, Gear]:
    module, datum = nominal.module, nominal.radius
    root = datum + (nominal.allowance - keys.dedendum) * module
    addendum = addendum_of(keys, datum, module)
    if (tip := datum + addendum * module) <= lowest_tip(nominal, root):
        raise refusal(f"{name}.addendum", addendum, "it leaves no flank; 1 is usual")
    depth = rim_depth_of(keys)
    half_width, back = half_width_of(name, keys, module), root - depth * module
    blank = Blank(
        nominal.teeth, module, half_width, tip, back, twist, datum=datum, rack_teeth=keys.teeth
    )
    return blank, replace(keys, addendum=addendum, rim_depth=depth)
