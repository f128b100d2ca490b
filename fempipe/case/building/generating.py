"""A gear pair: two generated gears in their mounting."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from .. import Case
from .. import PairType
from .. import ResolvedCase
from ..model import AnyGear
from ..model import Misalignment
from ..model import Modifications
from ..model import Wheel
from ..resolved import resolved
from ...errors import CaseError
from ...errors import Notice
from ...numerics import Floats
from ...numerics import Values
from ..gears.external import cut_gear
from ..kinds.face.cutting import cut_face_gear
from ...geometry.gears.gear import CutGear
from ..kinds.internal.cutting import cut_ring
from ..gears.thickness import check_thickness
from ...geometry.involute.gear import DRIVE
from ...geometry.involute.operating import Gears
from ...geometry.involute.operating import Operating
from ...geometry.mounting import Faces
from ...geometry.mounting import Mounting
from ...geometry.mounting import mount
from . import limits
from .faces import place_faces
from ...geometry.pair.dimensions import Geometry
from ...geometry.pair.dimensions import active_tip_radius
from ...geometry.pair.dimensions import pair_geometry
from ...geometry.pair.kind import PairKind
from .layout import lay_out
from .layout import nominal_gears
from ..kinds.shaping import with_any_shaper
from .slips import suspect_module
from .slips import suspect_moduli


@dataclass(frozen=True)
class GearPair:
    """All that later stages know of a case: surfaces, mounting, dimensions and warnings."""

    case: ResolvedCase
    pinion: CutGear
    wheel: CutGear
    designed: Operating
    operating: Operating  # as mounted
    mounting: Mounting
    faces: Faces
    geometry: Geometry
    notices: tuple[Notice, ...]
    is_mirrored: bool = False  # then its drive flanks are the coast flanks of the case

    @property
    def gears(self) -> tuple[CutGear, CutGear]:
        return self.pinion, self.wheel

    @property
    def type(self) -> PairType:
        """The one way for later stages to ask what kind of pair this is."""
        return PairType(self.case.pair.type)

    @property
    def kind(self) -> PairKind:
        return PairKind(
            name=self.type.value,
            has_parallel_axes=self.type.has_parallel_axes,
            wheel_turns=self.type != PairType.RACK,
            takes_shafts=self.type in (PairType.PARALLEL, PairType.INTERNAL),
            has_local_contact=self.type == PairType.CROSSED,
            has_short_teeth=self.type == PairType.FACE,
        )

    @property
    def common_face(self) -> tuple[float, float]:
        """The pinion's z between which both gears have teeth; off parallel axes, its whole face."""
        middle = self.faces.middles[0] if self.type.has_parallel_axes else 0.0
        return middle - self.faces.width / 2, middle + self.faces.width / 2

    @property
    def module(self) -> float:
        return self.pinion.nominal.module

    @property
    def angular_pitch(self) -> float:
        """The pinion's turn through one meshing cycle."""
        return self.pinion.tooth.blank.angular_pitch

    @property
    def cycle_angles(self) -> Floats:
        """The case's positions over one pitch about angle 0, both ends included."""
        count = self.case.analysis.positions
        return self.angular_pitch * (np.linspace(-0.5, 0.5, count) if count > 1 else np.zeros(1))

    def into_cycle(self, angles: Values) -> Floats:
        """The same positions of the teeth, whole pitches nearer to angle 0."""
        pitches = np.asarray(angles) / self.angular_pitch
        return angles - self.angular_pitch * np.round(pitches) * (np.abs(pitches) > 0.5 + 1e-9)

    @cached_property
    def obliquity(self) -> float:
        """How far along the wheel's face a millimetre up the pinion's profile leads."""
        profile_coords = self.operating.radius(0) + self.module * np.array([0.0, 0.1])
        flank = self.pinion.tooth.drive_flank
        points = self.mounting.to_wheel(0.0, flank.points(profile_coords, self.faces.middles[0]))
        _, wheel_face_coords, _ = self.wheel.tooth.blank.coordinates(points)
        return float(np.diff(wheel_face_coords)[0] / np.diff(profile_coords)[0])

    def active_tip_diameter(self, gear: CutGear) -> float:
        """d_Na as designed, for formulas. Of a rack, it is that of the wheel that stands for it."""
        mate = self.wheel if gear.name == "pinion" else self.pinion
        return 2 * active_tip_radius(gear, mate, self.designed)

    def loaded_table(self, gear: CutGear) -> str:
        """The name of the gear's table of modifications that shapes its loaded flanks."""
        apart = gear.keys.coast_modifications or gear.keys.modifications.flanks == "drive"
        return "coast_modifications" if self.is_mirrored and apart else "modifications"

    def loaded_modifications(self, gear: CutGear) -> Modifications:
        return getattr(gear.keys, self.loaded_table(gear)) or Modifications()

    def aligned(self) -> "GearPair":
        """Without the errors that tilt or shift the wheel."""
        return replace(
            self, mounting=mount(self.operating, Misalignment(), self.wheel.tooth.blank, self.faces)
        )

    def plain(self) -> "GearPair":
        """Without the modifications as drawn."""
        pinion, wheel = (replace(gear, tooth=gear.plain_tooth) for gear in self.gears)
        return replace(self, pinion=pinion, wheel=wheel)

    def reversed(self) -> "GearPair":
        """The mirror image, whose drive flanks are this pair's coast flanks.

        The mirror is the plane x = 0, so z keeps its meaning. `case` stays that of the real pair,
        and `misalignment.mesh` holds for whichever flanks are loaded.
        """
        pinion, wheel = self.pinion.mirrored(), self.wheel.mirrored()
        designed, operating = (
            replace(mesh, gears=(pinion.nominal, wheel.nominal))
            for mesh in (self.designed, self.operating)
        )
        errors = self.case.misalignment
        if not self.is_mirrored:
            # `mount` reads the second only for a face gear, whose offset is along x
            errors = replace(
                errors,
                crossing_angle=-errors.crossing_angle,
                centre_distance=-errors.centre_distance,
            )
        mounting = mount(operating, errors, wheel.tooth.blank, self.faces)
        return replace(
            self,
            pinion=pinion,
            wheel=wheel,
            designed=designed,
            operating=operating,
            mounting=mounting,
            geometry=pair_geometry(pinion, wheel, designed, self.faces),
            is_mirrored=not self.is_mirrored,
        )


def generate(case: Case) -> GearPair:
    """Cut and mount both gears. Raises CaseError for gears that cannot be made or cannot run."""
    try:
        gear_pair, notices = with_any_shaper(case, generate_as_given)
    except CaseError as error:
        doubts = suspect_module(case)
        raise error.prefixed("".join(f"{doubt.message} " for doubt in doubts)) from None
    if notices:
        return replace(
            gear_pair, case=resolved(case, gear_pair.case), notices=(*notices, *gear_pair.notices)
        )
    return gear_pair


def generate_as_given(case: Case) -> GearPair:
    """`generate`, without its slow search for another shaper."""
    nominal = nominal_gears(case)
    layout = lay_out(case, nominal)
    pinion, wheel = _cut_gears(layout.case, nominal)
    faces = place_faces(case, pinion.tooth.blank, wheel.tooth.blank)
    geometry = pair_geometry(pinion, wheel, layout.designed, faces)
    pinion, wheel = (
        replace(
            gear, notices=(*gear.notices, *check_thickness(case, gear, geometry.centre_distance))
        )
        for gear in (pinion, wheel)
    )
    notices = [*pinion.notices, *wheel.notices, *layout.notices]
    notices += limits.check_clearance(pinion, wheel, layout.mounted)
    if wheel.tooth.blank.is_ring:
        notices += limits.check_ring_tips(pinion, wheel, layout.designed)
    notices += limits.check_contact_ratio(pinion, wheel, layout.mounted, faces)
    notices += limits.check_fillets(
        pinion, wheel, mount(layout.designed, Misalignment(), wheel.tooth.blank, faces)
    )
    filled = replace(
        case,
        pair=replace(
            layout.case.pair,
            module=nominal[0].module,
            transverse_module=None,
            diametral_pitch=None,
            coast_pressure_angle=case.pair.coast_pressure_angle or case.pair.pressure_angle,
        ),
        pinion=pinion.keys,
        wheel=_stated_wheel(case, wheel),
        material=case.material.filled(),
        load=case.load.filled(nominal[0].radius),
    )
    return GearPair(
        case=resolved(case, filled),
        pinion=pinion,
        wheel=wheel,
        designed=layout.designed,
        operating=layout.mounted,
        mounting=mount(layout.mounted, case.misalignment, wheel.tooth.blank, faces),
        faces=faces,
        geometry=geometry,
        notices=(*notices, *suspect_module(case), *suspect_moduli(case, pinion, wheel)),
    )


def _stated_wheel(case: Case, wheel: CutGear) -> Wheel:
    """A rack has no disk or hob, and so no default for its radius."""
    keys = cast(Wheel, wheel.keys)
    if case.pair.type != PairType.RACK:
        return keys
    return replace(keys, lead_crowning=case.wheel.lead_crowning)


def _cut_gears(case: Case, nominal: Gears) -> tuple[CutGear, CutGear]:
    # Both racks measure u_d0 towards the pinion's tip, from the point Q of Figure 4.3.2
    pitch_line = -nominal[0].share(DRIVE) * math.sin(nominal[0].drive_angle)

    def with_vertex(keys: AnyGear) -> tuple[AnyGear, float]:
        crowning = keys.profile_crowning
        vertex = pitch_line if crowning.vertex is None else crowning.vertex
        return replace(keys, profile_crowning=replace(crowning, vertex=vertex)), vertex - pitch_line

    pinion_keys, vertex = with_vertex(case.pinion)
    pinion = cut_gear("pinion", pinion_keys, nominal[0], vertex, 0.0, case.material)
    # By default a rack is as long as the pinion's circumference
    teeth = case.wheel.teeth or case.pinion.teeth
    keys, vertex = with_vertex(replace(case.wheel, teeth=teeth))
    if case.pair.type == "internal":
        return pinion, cut_ring(keys, nominal[1], -vertex, case.material)
    if case.pair.type == "face":
        angle = math.radians(case.pair.shaft_angle or 0.0)
        gap = -(nominal[0].radius + nominal[1].radius) * math.sin(nominal[0].transverse_angle())
        lowest = nominal[0].roll_length(float(pinion.tooth.drive_flank.form(0.0))) + gap
        return pinion, cut_face_gear(
            keys,
            nominal[1],
            -vertex,
            case.material,
            angle,
            lowest,
            2 * pinion.tooth.blank.half_width,
        )
    lead_error = math.radians(case.misalignment.lead_angle)
    return pinion, cut_gear("wheel", keys, nominal[1], -vertex, lead_error, case.material)
