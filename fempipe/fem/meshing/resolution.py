"""How finely teeth and contacts are divided."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...geometry import GearPair
from ...geometry.tca.nearest import nearest, relative_curvatures

_TYPICAL_APPROACH = 0.0015  # modules

# Contact ellipses whose major semi-axis is under so many modules get layers this much shorter
_SHORT_CONTACTS = ((0.7, 0.23), (1.6, 0.55))
# A face gear's teeth under so many modules long cut a contact short, whatever its ellipse
_SHORT_TEETH = 8.0
_MOST_NORMAL_LAYERS = 26
_NOTCH_CELLS = 4  # more along a fillet that grinding leaves a step in; it gets one more in depth
_FOCUSED = 0.33  # layers within a focus are few, so they are at most this share of the usual ones
_FOCUS_MARGIN = 0.5  # modules


@dataclass(frozen=True)
class Resolution:
    fillet: int  # cells from the middle of the tooth space to the form line
    flank: int  # cells from the form line to the tip
    depth: int  # cells from the surface to the tooth's centre line
    layer: float  # length of a cell along the face, in modules
    end_layers: int  # at each end of the face, each about half as long as the one before
    rim: float  # depth of the first row of the rim, in modules
    strips: int = 0  # contact cells along a fully loaded contact
    cells: int = 0  # contact cells across it; odd, so that one is central
    pressure_tolerance: float = 0.0  # share of a peak that may fall between two strips
    least_error: float = 0.0  # of a stress: a smaller change to the coarser model proves nothing
    focus: float = math.inf  # how far from the middle of the mesh the contact can be, in modules
    middles: tuple[float, ...] = (0.0,)  # where that middle is on the two faces, in mm


RESOLUTIONS = {
    "coarse": Resolution(5, 4, 2, 3.0, 1, 2.0, 16, 7, 0.02, 0.02),
    "normal": Resolution(7, 6, 3, 2.0, 2, 1.2, 26, 11, 0.008, 0.012),
    "fine": Resolution(11, 9, 4, 1.25, 3, 0.8, 46, 17, 0.003, 0.008),
}
# What each is compared with, to estimate its error
_COARSER = {
    "coarse": Resolution(4, 3, 2, 4.5, 1, 3.0, 11, 5, 0.05),
    "normal": replace(RESOLUTIONS["coarse"], strips=20, cells=9, pressure_tolerance=0.012),
    "fine": RESOLUTIONS["normal"],
}


def resolution_for(gear_pair: GearPair, name: str) -> Resolution:
    return resolutions_for(gear_pair, name)[0]


def resolutions_for(gear_pair: GearPair, name: str) -> list[Resolution]:
    """This resolution and the next coarser, with shorter layers where the load is localised.

    Neither the load nor the modifications as drawn enter, so one mesh serves them all. Mounting
    errors enter only if they move the contact of crossed gears out of its usual place.
    """
    plain, module = gear_pair.plain().aligned(), gear_pair.module
    curvature = relative_curvatures(plain, nearest(plain, np.zeros(1)))[0][0, 0] * module
    major = math.sqrt(2 * _TYPICAL_APPROACH / max(curvature, 1e-12))
    share = next((share for limit, share in _SHORT_CONTACTS if major < limit), 1.0)
    length = 2 * gear_pair.wheel.tooth.blank.half_width / module
    notched = any(gear.tooth.drive_flank.corners for gear in gear_pair.gears)
    # In a notch, the stress under a face gear's contact peaks as sharply as under a short one
    if gear_pair.kind.has_short_teeth and (length < _SHORT_TEETH or notched):
        share = min(share, _SHORT_CONTACTS[-1][1])
    focus = math.inf
    if share < 1 and gear_pair.kind.has_local_contact:
        focus = _focus(plain, gear_pair)
    if math.isfinite(focus):
        share = min(share, _FOCUSED)
    widest = 2 * min(max(gear.tooth.blank.half_width for gear in gear_pair.gears) / module, focus)
    if math.isfinite(focus):
        # A worm's thread is far longer than its face
        widest /= min(math.cos(gear.nominal.helix) for gear in gear_pair.gears)
    share = max(share, min(widest / RESOLUTIONS["normal"].layer / _MOST_NORMAL_LAYERS, 1.0))
    # A line of contact that leaves a tip beside an acute corner needs three end layers there
    is_helical = gear_pair.kind.has_parallel_axes and bool(gear_pair.pinion.nominal.helix)
    acute = is_helical and share == 1

    def adapted(resolution: Resolution) -> Resolution:
        fillet, flank, depth = resolution.fillet, resolution.flank, resolution.depth
        end_layers = resolution.end_layers
        if notched:
            fillet, depth = fillet + _NOTCH_CELLS, depth + 1
        if share < 0.5:
            flank += 1
        if share < 0.7:
            end_layers -= 1
        if acute and resolution.end_layers == 2:
            end_layers += 1
        return replace(
            resolution,
            fillet=fillet,
            flank=flank,
            depth=depth,
            layer=resolution.layer * share,
            end_layers=end_layers,
            focus=focus,
            middles=gear_pair.faces.middles if math.isfinite(focus) else (0.0,),
        )

    return [adapted(RESOLUTIONS[name]), adapted(_COARSER[name])]


def _focus(plain: GearPair, mounted: GearPair) -> float:
    """Crossed gears touch only near their line of action, which a large mounting error moves."""

    def reach(gear_pair: GearPair) -> float:
        path = nearest(gear_pair, gear_pair.angular_pitch * np.linspace(-0.6, 0.6, 7))
        places = np.array([path.face_coord, path.wheel_face_coord]).T - gear_pair.faces.middles
        farthest = np.abs(places[np.isfinite(path.separation)]).max(initial=0.0)
        return float(farthest) / gear_pair.module

    usual = math.ceil(4 * (reach(plain) + _FOCUS_MARGIN)) / 4
    moved = reach(mounted.plain())
    return usual if moved < usual else math.ceil(moved + _FOCUS_MARGIN)
