"""The chamfer or the rounding of a tooth's tip edges. Millimetres and radians."""

import math
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from ..model import Gear
from ..model import Modifications
from ..schema import refusal
from ...numerics import Floats
from ...numerics import Values
from ...numerics import dot
from ...geometry.involute.gear import InvoluteGear
from ...geometry.flanks.tooth import Flank
from ...geometry.flanks.tooth import Relief
from ...geometry.flanks.tooth import Tooth

# A rounding follows its arc through this share of the corner, and then the arc's tangent
_ROUNDED = 0.55


def break_tips(name: str, keys: Gear, nominal: InvoluteGear, tooth: Tooth) -> Tooth:
    """The tooth with its chamfers or roundings."""
    drive, coast = (getattr(keys, table) for table in _tables(keys))
    if _kind(drive) != _kind(coast):
        key = _kind(coast)
        remedy = f"both tip edges must be of one kind; give {name}.modifications.{key} too"
        raise refusal(f"{name}.coast_modifications.{key}", getattr(coast, key), remedy)
    if not _kind(drive):
        return tooth
    flanks = (
        replace(flank, relief=_tip_break(f"{name}.{table}.", getattr(keys, table), nominal, flank))
        for table, flank in zip(_tables(keys), (tooth.drive_flank, tooth.coast_flank), strict=True)
    )
    return Tooth(tooth.blank, *flanks)


def tip_break_key(keys: Gear) -> Hashable:
    """Equal for gears whose tip edges are alike."""
    flanks = (getattr(keys, table) for table in _tables(keys))
    return tuple(
        (modifications.tip_chamfer or 0.0, modifications.tip_rounding or 0.0)
        for modifications in flanks
    )


def _kind(keys: Modifications | None) -> str:
    return next((key for key in ("tip_rounding", "tip_chamfer") if getattr(keys, key, None)), "")


def _tables(keys: Gear) -> tuple[str, str]:
    """Those that give the drive and the coast flank their tip edges."""
    coast = "coast_modifications" if _kind(keys.coast_modifications) else "modifications"
    return "modifications", coast


def _tip_break(path: str, keys: Modifications, nominal: InvoluteGear, flank: Flank) -> Relief:
    """The chamfer or the rounding, laid out in the section normal to the helix."""
    blank = flank.blank
    key = _kind(keys)
    size = getattr(keys, key)
    if not 0.005 <= size / blank.module <= 0.4:
        remedy = f"give {0.005 * blank.module:g} to {0.4 * blank.module:g} mm, or leave it out"
        raise refusal(path + key, size, remedy)
    outward = blank.direction(blank.tip, 0.0, flank.angle(blank.tip, 0.0), 0)
    slant = math.asin(float(dot(flank.normals(blank.tip, 0.0), outward)))
    per_angle = nominal.normal_arc(blank.tip, 1.0)
    if key == "tip_chamfer":
        # Its face halves the corner
        steeper = math.tan(math.pi / 4 + slant / 2) - math.tan(slant)
        edge = blank.tip - size
        return Relief(lambda h, _: np.maximum(h - edge, 0.0) * steeper / per_angle, edge, edge, 1)
    last = slant + _ROUNDED * (math.pi / 2 - slant)
    edge, top = (blank.tip - size * (1 - math.sin(turned)) for turned in (slant, last))

    def rounding(profile_coord: Values, _: Values) -> Floats:
        sine = 1 - (blank.tip - np.clip(profile_coord, edge, top)) / size
        arc = size * (math.cos(slant) - np.sqrt(1 - sine**2))
        tangent = np.maximum(profile_coord - top, 0.0) * math.tan(last)
        return (arc + tangent - np.maximum(profile_coord - edge, 0.0) * math.tan(slant)) / per_angle

    return Relief(rounding, edge, top, 2)
