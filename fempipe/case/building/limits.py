"""Whether two gears can run together: clearance, interference and contact ratio."""

from dataclasses import replace

from ...errors import CaseError, Notice
from ...geometry.involute.operating import Operating
from ...geometry.mounting import Faces, Mounting
from ...geometry.pair.clearances import contact_ratios, fillet_interference, tip_clearance
from ..gears.gear import BuiltGear
from ..gears.shaped_gear import ShaperError
from ..kinds.base import ADDENDA
from .pair import BuiltPair

# In normal modules
SMALL_CLEARANCE = 0.05
_GRAZE = 2e-5  # of a tip on a fillet, above which it draws a warning
_FOUL = 1e-3  # and above which it is refused
# Full-depth ring and face gears nearly always reach a little below a rack-cut pinion's form circle
_FOUL_OF_SHAPED = 2e-2


def check_loaded_flanks(gear_pair: BuiltPair) -> list[Notice]:
    """The limits that depend on which flanks are loaded."""
    gears, designed = gear_pair.gears, gear_pair.designed
    notices = gear_pair.kind.check_tips(*gears, designed)
    notices += _check_contact_ratio(*gears, gear_pair.operating, gear_pair.faces)
    as_designed = replace(gear_pair, operating=designed).aligned()
    return notices + _check_fillets(*gears, as_designed.mounting)


def _check_contact_ratio(
    pinion: BuiltGear, wheel: BuiltGear, mesh: Operating, faces: Faces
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
            ADDENDA,
        )
    if transverse >= 1:
        return []
    effect = "the helix alone keeps" if transverse + overlap >= 1 else "tip corners must keep"
    message = f"The transverse contact ratio is {transverse:.3f}, under 1: {effect} the contact up"
    return [Notice("low_contact_ratio", f"{message}.")]


def check_clearance(pinion: BuiltGear, wheel: BuiltGear, mesh: Operating) -> list[Notice]:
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


def _check_fillets(pinion: BuiltGear, wheel: BuiltGear, aligned: Mounting) -> list[Notice]:
    """Name a tip edge that runs into the mate's fillet on the drive side."""
    notices = []
    depths = fillet_interference(pinion, wheel, aligned)
    for gear, mate, deepest in zip((pinion, wheel), (wheel, pinion), depths, strict=True):
        blank = mate.tooth.blank
        fault = (
            f"with {gear.name}.addendum = {gear.keys.addendum:g} its tip runs {1e3 * deepest:.3g} "
            f"µm into the {mate.name}'s fillet"
        )
        remedy = "shorten the tip, or let that fillet start lower"
        if deepest > (_FOUL_OF_SHAPED if gear.tooth.blank.cone else _FOUL) * blank.module:
            # The fillet of a ring or face gear starts lower with another shaper
            kind = ShaperError if blank.cone else CaseError
            raise kind(f"interference: {fault}; {remedy}", [f"{gear.name}.addendum"])
        if deepest > _GRAZE * blank.module:
            message = f"Interference: {fault}. The analysis leaves that contact out."
            notices.append(Notice("fillet_interference", message))
    return notices
