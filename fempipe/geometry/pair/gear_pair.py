"""A gear pair: two generated gears in their mounting."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from ...numerics import Floats, Values
from ..gears.gear import CutGear
from ..involute.operating import Operating, canonical
from ..mounting import Faces, Mounting, MountingErrors
from .clearances import active_tip_radius
from .kind import PairKind


@dataclass(frozen=True, kw_only=True)
class GearPair:
    """Two gears, and where they stand. Millimetres and radians.

    >>> import math
    >>> from fempipe.elastic import Elastic
    >>> from fempipe.geometry import Blank, CutGear, GearPair, InvoluteGear, Rack
    >>> def spur_gear(name, teeth, module=2.0, angle=math.radians(20)):
    ...     form = InvoluteGear(teeth, module, 0.0, angle, angle, math.pi * module / 2, 0.0, 0.0)
    ...     rack = Rack(form, helix=0.0, dedendum=2.5, tip_radius=0.5, crowning=0.0, vertex=0.0)
    ...     tip, rim = form.radius + module, rack.root_radius - 3 * module
    ...     blank = Blank(teeth, module, half_width=10.0, tip=tip, rim=rim, twist=0.0)
    ...     return CutGear.cut(name, blank, rack, Elastic(206_800.0, 0.29))
    >>> pair = GearPair.tight(spur_gear("pinion", 21), spur_gear("wheel", 40))
    >>> round(pair.operating.centre_distance, 6), pair.common_face
    (61.0, (-10.0, 10.0))
    """

    pinion: CutGear
    wheel: CutGear
    designed: Operating
    operating: Operating  # as mounted
    faces: Faces
    errors: MountingErrors = field(default_factory=MountingErrors)
    kind: PairKind = field(default_factory=PairKind)
    is_mirrored: bool = False  # then its drive flanks are the coast flanks of the real pair

    @staticmethod
    def tight(pinion: CutGear, wheel: CutGear) -> "GearPair":
        """On parallel axes and without backlash. Raises ValueError if the helices do not fit."""
        mesh = canonical((pinion.nominal, wheel.nominal))
        if abs(mesh.crossing) > 1e-9:
            raise ValueError("on parallel axes the helix angles must be equal and opposite")
        faces = Faces.side_by_side(pinion.tooth.blank, wheel.tooth.blank)
        return GearPair(pinion=pinion, wheel=wheel, designed=mesh, operating=mesh, faces=faces)

    @cached_property
    def mounting(self) -> Mounting:
        return self.kind.mount(self.operating, self.errors, self.wheel.tooth.blank, self.faces)

    @property
    def gears(self) -> tuple[CutGear, CutGear]:
        return self.pinion, self.wheel

    @property
    def common_face(self) -> tuple[float, float]:
        """The pinion's z between which both gears have teeth; off parallel axes, its whole face."""
        middle = self.faces.middles[0] if self.kind.has_parallel_axes else 0.0
        return middle - self.faces.width / 2, middle + self.faces.width / 2

    @property
    def module(self) -> float:
        return self.pinion.nominal.module

    @property
    def angular_pitch(self) -> float:
        """The pinion's turn through one meshing cycle."""
        return self.pinion.tooth.blank.angular_pitch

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

    def aligned(self) -> Self:
        """Without the errors that tilt or shift the wheel."""
        return replace(self, errors=MountingErrors())

    def plain(self) -> Self:
        """Without the modifications as drawn."""
        pinion, wheel = (replace(gear, tooth=gear.plain_tooth) for gear in self.gears)
        return replace(self, pinion=pinion, wheel=wheel)

    def reversed(self) -> Self:
        """The mirror image, whose drive flanks are this pair's coast flanks.

        The mirror is the plane x = 0, so z keeps its meaning.
        """
        pinion, wheel = self.pinion.mirrored(), self.wheel.mirrored()
        designed, operating = (
            replace(mesh, gears=(pinion.nominal, wheel.nominal))
            for mesh in (self.designed, self.operating)
        )
        return replace(
            self,
            pinion=pinion,
            wheel=wheel,
            designed=designed,
            operating=operating,
            errors=self.errors.mirrored(),
            is_mirrored=not self.is_mirrored,
        )
