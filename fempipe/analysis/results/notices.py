"""Warnings about a solution: where its numbers need care, and what the design should mend."""

from collections.abc import Iterator

from ...case.body_keys import RIM_DEPTH
from ...case.building import BuiltGear, BuiltPair
from ...errors import Notice
from ...formulas.iso6336.part3_bending import THIN_RIM
from ...system import PairContact, SolvedCycle
from .document import Accuracy

# In modules. Past these, small displacements and half-spaces describe the teeth poorly
_LARGE_DEFLECTION = 0.05
_WIDE_CONTACT = 0.6
_LARGEST_ERROR = 0.02
_SMALL_BORE = 0.35  # of the root diameter

_ERRORS = {
    "root_stress_pinion": "the pinion's root stress",
    "root_stress_wheel": "the wheel's root stress",
    "flank_pressure": "the flank pressure",
    "transmission_error": "the deflection",
}


def solution_notices(
    gear_pair: BuiltPair, solution: SolvedCycle, accuracy: Accuracy | None
) -> Iterator[Notice]:
    contacts = [
        contact for position in solution.distinct.positions for contact in position.contacts
    ]
    if any(_on_last_tooth(solution, contact) for contact in contacts):
        yield Notice(
            "loaded_end_tooth",
            "A loaded tooth is the last of the sector, next to a held cut face, so it is too stiff "
            "and its root stress is off; raise analysis.teeth, or leave it out for whole gears.",
        )
    yield from _accuracy_notices(accuracy, gear_pair.case.analysis.resolution)
    for gear in gear_pair.gears:
        yield from _rim_notices(gear)
    deflection = (
        max(position.deflection for position in solution.positions)
        * gear_pair.mounting.base_radii[1]
    )
    width = max(contact.width for contact in contacts)
    if max(deflection / _LARGE_DEFLECTION, width / _WIDE_CONTACT) > gear_pair.module:
        yield Notice(
            "large_deflection",
            f"The teeth deflect by up to {deflection:.3g} mm and the contact is up to {width:.3g} "
            "mm wide: too much for this linear model to be accurate. Check the load and material.",
        )


def _accuracy_notices(accuracy: Accuracy | None, resolution: str) -> Iterator[Notice]:
    if accuracy is None:
        alternative = "normal" if resolution == "fine" else "fine"
        yield Notice(
            "no_error_estimate",
            "The coarser model that estimates the error could not be solved, so the figures have "
            f'no estimate. To check them, solve again with analysis.resolution = "{alternative}".',
        )
        return
    errors = {label: getattr(accuracy, name) for name, label in _ERRORS.items()}
    doubts = [
        f"{100 * error:.1f} % in {label}"
        for label, error in errors.items()
        if error > _LARGEST_ERROR
    ]
    if not doubts:
        return
    # Each step of resolution about halves the error
    enough = resolution == "coarse" and max(errors.values()) < 2 * _LARGEST_ERROR
    remedy = f'use analysis.resolution = "{"normal" if enough else "fine"}"'
    if resolution == "fine":
        remedy = 'analysis.resolution = "fine" is the finest, so allow for this error'
    yield Notice("low_accuracy", f"The estimated error is {', '.join(doubts)}; {remedy}.")


def _rim_notices(gear: BuiltGear) -> Iterator[Notice]:
    if gear.keys.body.support or gear.body.has_web:
        return
    blank, depth = gear.tooth.blank, gear.keys.rim_depth or 0.0
    # The default rim never counts as thin
    thin = min(THIN_RIM * (blank.tip - gear.root) / blank.module, RIM_DEPTH)
    # A small pinion has no room for more, and is in truth part of its shaft
    if depth < thin - 1e-9 and (blank.cone or blank.rim > _SMALL_BORE * gear.root):
        yield Notice(
            "bonded_rim",
            f"The {gear.name}'s rim is only {depth:.3g} modules deep, and is solved as bonded to a "
            "rigid body, which makes it stiffer and may lower its root stress. If it is free to "
            f"bend, give {gear.name}.body.rim_thickness and {gear.name}.body.support.",
        )


def _on_last_tooth(solution: SolvedCycle, contact: PairContact) -> bool:
    mounting = solution.model.gear_pair.mounting
    return any(
        not body.whole and mounting.tooth(gear, contact.pair) in (body.teeth[0], body.teeth[-1])
        for gear, body in enumerate(solution.model.bodies)
    )
