"""Whether two gears can run together: clearance, interference and contact ratio."""

import math

import numpy as np

from ...errors import CaseError
from ...errors import Notice
from ...numerics import Floats
from ...numerics import bracketed_root
from ...geometry.flanks.tooth import Flank
from ...geometry.gears.gear import CutGear
from ..gears.shaped_gear import ShaperError
from ...geometry.involute import internal
from ...geometry.involute.operating import Operating
from ...geometry.motion import inverse
from ...geometry.motion import move
from ...geometry.mounting import Faces
from ...geometry.mounting import Mounting
from ...geometry.pair.dimensions import contact_ratios
from ...geometry.pair.dimensions import tip_clearance

# In normal modules
SMALL_CLEARANCE = 0.05
_GRAZE = 2e-5  # of a tip on a fillet, above which it draws a warning
_FOUL = 1e-3  # and above which it is refused
# Full-depth ring and face gears nearly always reach a little below a rack-cut pinion's form circle
_FOUL_OF_SHAPED = 2e-2
_ADDENDA = ("pinion.addendum", "wheel.addendum")


def check_contact_ratio(
    pinion: CutGear, wheel: CutGear, mesh: Operating, faces: Faces
) -> list[Notice]:
    """Refuses a total under 0.6, and warns of a transverse ratio under 1."""
    transverse, overlap = contact_ratios(pinion, wheel, mesh, faces)
    blank = wheel.tooth.blank
    distance = abs(mesh.centre_distance) - blank.datum if blank.is_cylindrical else 0.0
    remedy = "lengthen the addenda, close the centre distance or avoid undercut"
    if transverse < 0.1 or transverse + overlap < 0.6:
        raise CaseError(
            f"the contact ratio is {max(transverse, 0):.3f} at a centre distance of "
            f"{distance:g} mm, so the teeth cannot pass the load from pair to pair: {remedy}",
            _ADDENDA,
        )
    if transverse >= 1:
        return []
    effect = "the helix alone keeps" if transverse + overlap >= 1 else "tip corners must keep"
    message = f"The transverse contact ratio is {transverse:.3f}, under 1: {effect} the contact up"
    return [Notice("low_contact_ratio", f"{message}.")]


def check_ring_tips(pinion: CutGear, ring: CutGear, mesh: Operating) -> list[Notice]:
    tips = pinion.tooth.drive_flank.top, -ring.tooth.drive_flank.top
    if internal.tip_margin(mesh, tips) < 0:
        raise CaseError(
            f"tip interference: with pinion.teeth = {pinion.keys.teeth} and wheel.teeth = "
            f"{ring.keys.teeth} the tips foul as they leave the mesh; give the ring more teeth, or "
            "shorten the addenda",
            _ADDENDA,
        )
    message = (
        "Trimming interference: the pinion cannot enter the ring radially, only along its axis."
    )
    if internal.radial_margin(mesh, tips) < 0:
        return [Notice("trimming_interference", message)]
    return []


def check_clearance(pinion: CutGear, wheel: CutGear, mesh: Operating) -> list[Notice]:
    notices = []
    for gear, mate in ((pinion, wheel), (wheel, pinion)):
        clearance = tip_clearance(gear, mate, mesh)
        if clearance < -1e-9 * gear.nominal.module:
            raise CaseError(
                f"interference: with {gear.name}.addendum = {gear.keys.addendum:g} its tip runs "
                f"{-clearance:.3f} mm into the {mate.name}'s root; shorten the tip or deepen "
                "that root",
                [f"{gear.name}.addendum"],
            )
        if clearance < SMALL_CLEARANCE * gear.nominal.module:
            message = f"The {gear.name}'s tip clears the {mate.name}'s root by {clearance:.3f} mm."
            notices.append(Notice("small_clearance", message))
    return notices


def check_fillets(pinion: CutGear, wheel: CutGear, aligned: Mounting) -> list[Notice]:
    """Name a tip edge that runs into the mate's fillet on the drive side."""
    notices = []
    pitch = pinion.tooth.blank.angular_pitch
    angles = np.linspace(-1, 1, 801)[:, None] * min(math.pi / 2, 8 * pitch)
    to_wheel = inverse(aligned.pose(1, angles)) @ aligned.pose(0, angles)
    for gear, mate, motion in ((pinion, wheel, to_wheel), (wheel, pinion, inverse(to_wheel))):
        blank, flank, tip_flank = mate.tooth.blank, mate.tooth.drive_flank, gear.tooth.drive_flank
        face_coords = np.linspace(-1, 1, 15) * gear.tooth.blank.half_width
        profile_coord, face_coord, angle = blank.coordinates(
            move(motion, tip_flank.points(tip_flank.top, face_coords))
        )
        near = (np.abs(face_coord) <= blank.half_width) & (profile_coord < flank.top)
        profile_coord, face_coord, angle = profile_coord[near], face_coord[near], angle[near]
        low = profile_coord < flank.form(face_coord)
        outline = flank.angle(profile_coord, face_coord)
        outline[low] = _fillet_angle(flank, profile_coord[low], face_coord[low])
        depth = flank.side * (outline - angle) * blank.radius(profile_coord, face_coord)
        # Profile crowning may add material; only what the fillet adds to that is interference
        allowed = depth[~low].max(initial=0.0)
        deepest = depth[low].max(initial=0.0) - allowed
        fault = (
            f"with {gear.name}.addendum = {gear.keys.addendum:g} its tip runs {1e3 * deepest:.3g} "
            f"µm into the {mate.name}'s fillet"
        )
        remedy = "shorten the tip, or let that fillet start lower"
        if deepest > (_FOUL_OF_SHAPED if tip_flank.blank.cone else _FOUL) * blank.module:
            # The fillet of a ring or face gear starts lower with another shaper
            kind = ShaperError if blank.cone else CaseError
            raise kind(f"interference: {fault}; {remedy}", [f"{gear.name}.addendum"])
        if deepest > _GRAZE * blank.module:
            message = f"Interference: {fault}. The analysis leaves that contact out."
            notices.append(Notice("fillet_interference", message))
    return notices


def _fillet_angle(flank: Flank, profile_coord: Floats, face_coord: Floats) -> Floats:
    fraction = bracketed_root(
        lambda f: flank.fillet.profile_coord(f, face_coord) - profile_coord, 0.0, 1.0, 1e-9
    )
    return flank.root(fraction, face_coord)[1]
