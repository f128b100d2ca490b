"""The warnings for what a case describes and its export leaves out."""

from collections.abc import Iterator

from ...case.building import BuiltGear, BuiltPair
from ...case.building.flaws import damage_of, flawed_keys
from ...case.flaw_keys import SPALL
from ...errors import Notice
from ...geometry.gears.body import BEARING
from .assembly import Assembly, Part
from .formats import Format

_CODE = "not_exported"


def omissions(gear_pair: BuiltPair, model: Assembly, chosen: Format) -> Iterator[Notice]:
    for part in model.parts:
        gear: BuiltGear = getattr(gear_pair, part.name)
        if gear.shaft:
            yield _shaft(gear, part, chosen.deck, is_pair=len(model.parts) == 2)
        if not chosen.solid:
            yield from _supports(gear, part, chosen.deck)
        yield from _flaws(gear_pair, gear, part, chosen)
    if model.cracks and chosen.deck and ".inp" not in chosen.suffixes:
        yield Notice(
            _CODE,
            "The deck has no contact between the faces of a crack, so a load that closes it makes "
            "them pass through each other. The decks for CalculiX and Abaqus have that contact.",
        )


def _flaws(gear_pair: BuiltPair, gear: BuiltGear, part: Part, chosen: Format) -> Iterator[Notice]:
    if not chosen.from_mesh:
        keys = [key for key in flawed_keys(gear.keys) if key != "errors.eccentricity"]
        if keys:
            listed = " and ".join(f"{gear.name}.{key}" for key in keys)
            yield Notice(_CODE, f"The solid has equal teeth, without {listed}. Export a mesh.")
        return
    for damage in damage_of(gear_pair):
        if gear_pair.gears[damage.gear] is not gear or not damage.keys.is_present:
            continue
        message = f"The file leaves out {gear.name}.damage.{damage.number}"
        if damage.kind == SPALL:
            yield Notice(_CODE, f"{message}, a spall: the mesh's cells cannot follow its edges.")
        elif damage.tooth not in part.numbers:
            degrees = 360 * damage.tooth / gear_pair.pinion.nominal.teeth
            yield Notice(
                _CODE,
                f"{message}, because tooth {damage.tooth} is not among its teeth. Export the pair "
                f'at a pinion angle of {degrees:.6g}°, or set analysis.teeth = "all".',
            )


def _shaft(gear: BuiltGear, part: Part, is_deck: bool, is_pair: bool) -> Notice:
    name, seat = gear.name, 2 * abs(part.body.seat)
    message = (
        f"The file leaves out {name}.shaft, and the {name} ends at a diameter of {seat:.6g} mm."
    )
    if is_deck:
        message += " It is supported rigidly there."
    if is_deck and is_pair:
        # The shaft gives an external gear its default bore
        bore = "" if gear.tooth.blank.is_ring else f", set {name}.bore_diameter = {seat:.8g}"
        message += (
            " So the load along the face lacks the shaft's bending and twist. To have their "
            "misalignment, add the shafts.misalignment_um of a run to misalignment.mesh (once for "
            f"both shafts){bore}, and remove {name}.shaft."
        )
    return Notice(_CODE, message)


def _supports(gear: BuiltGear, part: Part, is_deck: bool) -> Iterator[Notice]:
    name, keys = gear.name, gear.keys
    if gear.body.support == BEARING:
        held = (
            "is supported rigidly at its bore" if is_deck else f"has its whole bore in {name}_rim"
        )
        yield Notice(
            _CODE,
            f"The file leaves out the bearing and the second mesh of {name}.body.support = "
            f'"bearing". The {name} {held}, so its rim cannot bend as a planet\'s does.',
        )
    elif gear.body.has_free_rim and len(part.teeth) < gear.tooth.blank.teeth:
        yield Notice(
            _CODE,
            f"The file has {len(part.teeth)} teeth of the {name}, and their fixed cut faces keep "
            'its rim from bending as it does in a run. Set analysis.teeth = "all".',
        )
    if is_deck and keys.press_fit.interference:
        yield Notice(
            _CODE,
            f"The deck leaves out {name}.press_fit, so its root stresses lack the fit's hoop "
            f"stress. A run gives that as safety.{name}.hoop_stress.",
        )
