"""A gear as it was cut."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...elastic import Elastic
from ...numerics import Floats, Values
from ..flanks.tooth import Blank, Tooth
from ..involute.gear import InvoluteGear
from ..tools.cutting import Tool, cut_tooth
from ..tools.rack import Rack
from .body import BodyShape
from .shaft import Shaft

GEARS = ("pinion", "wheel")  # their names, by their index in a pair


@dataclass(frozen=True, kw_only=True)
class CutGear:
    """One gear: its ideal involute form, its tool, its tooth, and what carries the teeth."""

    name: str  # one of GEARS
    nominal: InvoluteGear
    rack: Rack
    root: float  # profile coordinate
    tooth: Tooth
    plain_tooth: Tooth  # with its tip chamfer or rounding, but no other modification as drawn
    shape_key: Hashable  # equal for gears that have the same plain tooth
    material: Elastic
    body: BodyShape
    shaft: Shaft | None = None
    # The plain tooth is the mirror image of the one that `shape_key` names, and differs from it
    is_other_shape: bool = False

    @staticmethod
    def cut(
        name: str, blank: Blank, rack: Rack, material: Elastic, tool: Tool | None = None
    ) -> "CutGear":
        """A gear that is held all round its rim. A disk or a hob may carry the rack's profile."""
        tooth = cut_tooth(blank, rack, tool or rack)
        return CutGear(
            name=name,
            nominal=rack.gear,
            rack=rack,
            root=rack.root_radius,
            tooth=tooth,
            plain_tooth=tooth,
            shape_key=(blank, tool or rack),
            material=material,
            body=BodyShape(seat=blank.rim),
        )

    def mirrored(self) -> Self:
        """Its image in a plane through the axis, whose drive flanks are this one's coast flanks."""
        return replace(
            self,
            nominal=self.nominal.mirrored(),
            tooth=self.tooth.mirrored(),
            plain_tooth=self.plain_tooth.mirrored(),
            is_other_shape=not (self.is_other_shape or _is_symmetric(self.plain_tooth)),
        )


def _is_symmetric(tooth: Tooth) -> bool:
    """Whether the flank and the fillet of each side are the mirror image of the other's."""
    blank, drive, coast = tooth.blank, tooth.drive_flank, tooth.coast_flank
    if blank.twist or drive.corners != coast.corners:
        return False
    share, along = np.meshgrid(np.linspace(0, 1, 9), np.linspace(-1, 1, 3) * blank.half_width)
    sides = []
    for flank in (drive, coast):
        form = flank.form(along)
        on_flank = flank.points(form + share * (flank.edge - form), along)
        on_tip = flank.points(flank.edge + share * (blank.tip - flank.edge), along)
        height, angle = flank.root(share, along)
        sides.append(np.stack([on_flank, on_tip, blank.cartesian(height, along, angle)]))
    return bool(np.abs(sides[0] - sides[1] * (-1, 1, 1)).max() < 1e-7 * blank.module)


def removed(gear: CutGear, profile_coord: Values, face_coord: Values) -> Floats:
    """Material that the drive flank lacks from the involute, normal to it, in mm."""
    nominal = gear.nominal
    involute = nominal.flank_angle(profile_coord) + nominal.twist * face_coord
    lever = abs(nominal.base_radius()) * math.cos(nominal.base_helix)
    return lever * (involute - gear.tooth.drive_flank.angle(profile_coord, face_coord))
