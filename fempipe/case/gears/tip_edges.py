"""The keys that chamfer or round a tooth's tip edges."""

from collections.abc import Hashable
from dataclasses import replace

from ...geometry.flanks.tip_break import chamfer, rounding
from ...geometry.flanks.tooth import Flank, Relief, Tooth
from ...geometry.involute.gear import InvoluteGear
from ..model import Gear, Modifications
from ..schema import refusal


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
    blank = flank.blank
    key = _kind(keys)
    size = getattr(keys, key)
    if not 0.005 <= size / blank.module <= 0.4:
        remedy = f"give {0.005 * blank.module:g} to {0.4 * blank.module:g} mm, or leave it out"
        raise refusal(path + key, size, remedy)
    shape = chamfer if key == "tip_chamfer" else rounding
    return shape(flank, nominal, size)
