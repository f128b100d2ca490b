"""A pinion on a face gear (González Pérez 2003, chapter 6)."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ....geometry.flanks.tooth import Blank
from ....geometry.involute.gear import InvoluteGear
from ....geometry.involute.operating import Gears, Operating
from ....geometry.pair.dimensions import FaceGearGeometry, WheelGeometry
from ...gears.gear import BuiltGear
from ...gears.shaped_gear import ShapedGear
from ...model import Case, ShaperKeys
from ...schema import refusal
from ..axes import ROUNDING, Layout
from ..base import Adjustment, ToolTable
from ..shaping import ShapedKind
from .cutting import cut_face_gear
from .worm import worm_table

_MORE_THAN_PINION = (2, 4, 1, 5, 6)  # teeth of the shapers that are tried after the usual one


class FaceKind(ShapedKind):
    name = "face"
    keys = frozenset(
        {
            "pair.shaft_angle",
            "wheel.shift",
            "wheel.bearings",
            "wheel.shaper",
            "wheel.worm",
            "wheel.inner_radius",
            "wheel.outer_radius",
            "misalignment.shaft_angle",
            "misalignment.axial",
        }
    )
    has_parallel_axes = False
    has_short_teeth = True
    has_free_wheel_shift = False

    def shapers(self, case: Case) -> Iterator[ShaperKeys]:
        if not case.wheel.shaper.teeth:
            yield from (ShaperKeys(teeth=case.pinion.teeth + more) for more in _MORE_THAN_PINION)

    def nominal_wheel(self, case: Case, pinion: InvoluteGear, wheel: InvoluteGear) -> InvoluteGear:
        """The ring that fits its shaper."""
        teeth = case.wheel.shaper.teeth or max(min(pinion.teeth + 3, wheel.teeth - 1), pinion.teeth)
        if wheel.teeth <= pinion.teeth:
            raise refusal(
                "wheel.teeth", wheel.teeth, "a face gear needs more teeth than its pinion"
            )
        if not pinion.teeth <= teeth < wheel.teeth:
            raise refusal("wheel.shaper.teeth", teeth, "give 2 or 3 more than the pinion has")
        if case.wheel.shaper.shift is not None:
            raise refusal(
                "wheel.shaper.shift", case.wheel.shaper.shift, "it is the pinion's; leave it out"
            )
        if wheel.shift not in (0.0, -pinion.shift):
            raise refusal("wheel.shift", wheel.shift, "the shaper takes the pinion's; leave it out")
        return replace(wheel, teeth=-teeth, shift=0.0 - pinion.shift)

    def lay_out(self, case: Case, gears: Gears) -> Layout:
        angle = 90.0 if case.pair.shaft_angle is None else case.pair.shaft_angle
        if angle < 10:
            raise refusal("pair.shaft_angle", angle, "give 10 to 170 for a face gear")
        pair, wheel = (
            replace(case.pair, shaft_angle=angle),
            replace(case.wheel, shift=gears[1].shift),
        )
        mesh = Operating(gears, 1.0)
        if mesh.backlash < -ROUNDING * gears[0].module:
            remedy = (
                f"the pinion is thicker than its shift makes it, by {-mesh.backlash:.3f} mm; "
                "raise it"
            )
            raise refusal("pinion.shift", case.pinion.shift, remedy)
        return Layout(replace(case, pair=pair, wheel=wheel), mesh, mesh)

    def backlash(self, layout: Layout) -> float:
        pinion = layout.mounted.gears[0]
        per_depth = math.sin(pinion.drive_angle) + math.sin(pinion.coast_angle)
        retreat = _retreat(layout.case, layout.mounted.gears)
        return max(layout.mounted.backlash, 0.0) + per_depth * retreat

    def cut_wheel(
        self, case: Case, nominal: InvoluteGear, vertex: float, pinion: BuiltGear
    ) -> BuiltGear:
        angle, mate = math.radians(case.pair.shaft_angle or 0.0), pinion.nominal
        gap = -(mate.radius + nominal.radius) * math.sin(mate.transverse_angle())
        lowest = mate.roll_length(float(pinion.tooth.drive_flank.form(0.0))) + gap
        width = 2 * pinion.tooth.blank.half_width
        return cut_face_gear(case.wheel, nominal, vertex, case.material, angle, lowest, width)

    def stated_axes(self, mesh: Operating, wheel: Blank) -> tuple[float, float]:
        return 0.0, wheel.cone

    def wheel_geometry(self, wheel: BuiltGear, pinion: BuiltGear, mesh: Operating) -> WheelGeometry:
        assert isinstance(wheel, ShapedGear) and wheel.limits
        blank, limits = wheel.tooth.blank, wheel.limits
        length = (limits.pointing_radius - limits.undercut_radius) / math.sin(blank.cone)
        return FaceGearGeometry(
            reference_diameter=blank.teeth * blank.module / math.cos(wheel.nominal.helix),
            inner_radius=float(blank.radius(0.0, -blank.half_width)),
            outer_radius=float(blank.radius(0.0, blank.half_width)),
            undercut_radius=limits.undercut_radius,
            pointing_radius=limits.pointing_radius,
            length_coefficient=length / blank.module,
            tip_thickness=float(wheel.tooth.tip_thickness(blank.half_width)),
        )

    def tied_shifts(self, case: Case, shift: float) -> dict[str, float]:
        return {"wheel.shift": -shift} if case.wheel.shift else {}

    def adjustment(self, case: Case, code: str, gears: list[str]) -> Adjustment | None:
        if code == "thin_tip" and gears == ["wheel"] and case.wheel.outer_radius:
            return Adjustment("wheel.outer_radius", case.wheel.outer_radius, -8)
        if code == "fillet_interference" and case.wheel.inner_radius:
            return Adjustment("wheel.inner_radius", case.wheel.inner_radius, 4)
        return None

    def wheel_tool(self, case: Case, wheel: BuiltGear) -> ToolTable:
        assert isinstance(wheel, ShapedGear)
        return worm_table(case.wheel.worm, wheel)


def _retreat(case: Case, gears: Gears) -> float:
    """How far the errors move a face gear's pitch point away from the pinion, in mm."""
    errors, angle = case.misalignment, math.radians(case.pair.shaft_angle or 90.0)
    reference = gears[0].radius * case.wheel.teeth / gears[0].teeth
    from_apex = (reference - gears[1].radius * math.cos(angle)) / math.sin(angle)
    opened = math.radians(errors.shaft_angle - errors.intersecting_angle)
    return errors.axial * math.sin(angle) + opened * from_apex
