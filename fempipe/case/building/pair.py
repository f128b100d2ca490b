"""A gear pair that remembers its case, for the layers that speak to the user."""

import math
from dataclasses import dataclass, replace
from typing import Self

from ...errors import Notice
from ...geometry.involute.operating import Operating
from ...geometry.mounting import Faces
from ...geometry.pair.clearances import contact_ratios
from ...geometry.pair.dimensions import Geometry
from ...geometry.pair.gear_pair import GearPair
from ..gears.dimensions import gear_geometry
from ..gears.gear import BuiltGear
from ..kinds.base import Kind
from ..model import (
    Modifications,
)
from ..resolved import ResolvedCase


@dataclass(frozen=True, kw_only=True)
class BuiltPair(GearPair):
    """The `case` of a mirror image stays that of the real pair."""

    case: ResolvedCase
    pinion: BuiltGear
    wheel: BuiltGear
    kind: Kind
    geometry: Geometry
    notices: tuple[Notice, ...] = ()
    # Those of them that `check_loaded_flanks` gave, as they were before any advice was added
    flank_notices: tuple[Notice, ...] = ()

    @property
    def gears(self) -> tuple[BuiltGear, BuiltGear]:
        return self.pinion, self.wheel

    def loaded_table(self, gear: BuiltGear) -> str:
        """The name of the gear's table of modifications that shapes its loaded flanks."""
        apart = gear.keys.coast_modifications or gear.keys.modifications.flanks == "drive"
        return "coast_modifications" if self.is_mirrored and apart else "modifications"

    def loaded_modifications(self, gear: BuiltGear) -> Modifications:
        return getattr(gear.keys, self.loaded_table(gear)) or Modifications()

    def reversed(self) -> Self:
        image = super().reversed()
        geometry = pair_geometry(self.kind, image.pinion, image.wheel, image.designed, self.faces)
        return replace(image, geometry=geometry)


def pair_geometry(
    kind: Kind, pinion: BuiltGear, wheel: BuiltGear, mesh: Operating, faces: Faces
) -> Geometry:
    """Refuses pins and anvils that miss the flanks."""
    centre_distance, shaft_angle = kind.stated_axes(mesh, wheel.tooth.blank)
    ratio, overlap = contact_ratios(pinion, wheel, mesh, faces)
    return Geometry(
        centre_distance=round(centre_distance, 10),
        shaft_angle=round(math.degrees(shaft_angle), 10),
        working_normal_module=mesh.module,
        working_normal_pressure_angle=math.degrees(mesh.pressure_angle()),
        transverse_contact_ratio=ratio,
        overlap_ratio=overlap,
        pinion=gear_geometry(pinion, wheel, mesh, 0),
        wheel=kind.wheel_geometry(wheel, pinion, mesh),
        backlash=max(0.0, round(mesh.backlash, 9)),
    )
