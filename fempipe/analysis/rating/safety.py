"""The `safety` section of a result: each check's part from the history, and the notes on them."""

from collections.abc import Iterator
from dataclasses import replace

from ...case.rating_keys import Fatigue, RatingKeys
from ..history import History, ToothHistory
from .checks import CHECKS
from .checks.check import Check, RatedPoint
from .conditions import Conditions, GearConditions
from .document import Rating
from .method_b import missing_duty
from .safety_document import ISO, AllowedTooth, GearSafety, Safety
from .worst_tooth import teeth_notes

_STRENGTHS = (
    *("tensile_strength", "yield_strength", "hardness", "pitting_strength"),
    *("treatment", "flank_limit", "root_limit"),
)
_TEXTBOOK_KEYS = ("mean_stress", "reliability", "temperature_factor")


def assess(
    conditions: Conditions, rating: Rating, history: History, allowed: AllowedTooth | None = None
) -> Safety | None:
    """None if nothing is rated, and no material has a strength that asks for it."""
    is_cycle = history.mesh.is_cycle
    pinion, wheel = (
        _gear_safety(conditions, rating, gear, teeth, is_cycle)
        for gear, teeth in zip(conditions.gears, history.teeth, strict=True)
    )
    has_strength = any(
        getattr(gear.material, key) for gear in conditions.gears for key in _STRENGTHS
    )
    safety = Safety(pinion, wheel, (), history.has_loaded_tip, allowed)
    if not (has_strength or safety.factors()):
        return None
    return replace(
        safety, notes=tuple(safety_notes(RatedPoint(conditions, rating, safety), is_cycle))
    )


def _applicable(is_cycle: bool) -> list[Check]:
    """In the order of a gear's `safety`, which goes from the root up."""
    return [check for check in reversed(CHECKS) if is_cycle or not check.needs_cycle]


def _gear_safety(
    conditions: Conditions,
    rating: Rating,
    gear: GearConditions,
    teeth: tuple[ToothHistory, ...],
    is_cycle: bool,
) -> GearSafety:
    """Each check rates the tooth that is worst for it. No limit holds for a damaged gear."""
    safety = GearSafety(gear.cycles, gear.hoop_stress)
    if gear.is_damaged:
        return safety
    for check in _applicable(is_cycle):
        if not check.missing_keys(conditions, rating, gear):
            parts = [check.from_history(conditions, rating, gear, tooth) for tooth in teeth]
            safety = safety.with_entry(check.keys.safety, min(parts, key=check.margin))
    return safety


def safety_notes(point: RatedPoint, is_cycle: bool, with_overload: bool = True) -> Iterator[str]:
    """What a solved point's factors rest on. Those on its overload hold for no other point."""
    conditions, safety = point.conditions, point.safety
    assert safety
    by_iso = [criterion == ISO for criterion in safety.criteria()]
    if (loads := point.rating.load_factors) and any(by_iso):
        if with_overload:
            yield (
                f"The computed stresses, at KA·Kγ·Kv = {loads.overload:.3f} times the nominal "
                "torque, are set against the limits of ISO 6336. This is an estimate, not a "
                "certified rating."
            )
        yield from _iso_notes(conditions, point.rating)
    if not (by_iso and all(by_iso)) and not all(gear.is_damaged for gear in conditions.gears):
        if with_overload:
            yield _textbook_note(conditions.given_overload, beside_iso=any(by_iso))
        if conditions.keys.method == ISO and any(
            "steel" in gear.material.family and not gear.material.treatment
            for gear in conditions.gears
        ):
            yield "They know no hardened case. Give material.treatment for ISO 6336's limits."
    yield from teeth_notes(conditions, safety, is_cycle)
    for gear in conditions.gears:
        for check in _applicable(is_cycle):
            if keys := check.missing_keys(conditions, point.rating, gear):
                yield f"The {gear.name}'s {check.purpose} needs {' and '.join(keys)}."
    is_sound = not any(gear.is_damaged for gear in conditions.gears)
    remedy = " Tip relief takes that load off." if is_sound else ""
    for check in CHECKS:
        is_rated = any(gear.entry(check.keys.safety) for gear in (safety.pinion, safety.wheel))
        if safety.tip_loaded and is_rated and not check.covers_loaded_tip:
            yield (
                f"A tip carries load, which the {check.name} factor does not cover: the tip and "
                f"the flank that it meets may fail sooner.{remedy}"
            )
    if not is_cycle:
        yield "Only chosen angles were solved; fatigue and pitting need the whole cycle."


def _textbook_note(overload: float, beside_iso: bool) -> str:
    torque = f"{overload:.3f} times the nominal torque" if overload > 1 else "the nominal torque"
    subject = "The other factors" if beside_iso else "These"
    return f"{subject} are textbook estimates for {torque}, not a certified rating."


def _iso_notes(conditions: Conditions, rating: Rating) -> Iterator[str]:
    keys = conditions.keys
    yield "The report and `fempipe check` list each factor, and what was assumed."
    yield from missing_duty(conditions)
    if rating.contact_stress_nominal is None or conditions.is_modified:
        yield (
            "The limits and Kv are borrowed here: they were found for plain, aligned spur and "
            "helical gears."
        )
    if not conditions.gear_pair.kind.has_parallel_axes:
        yield "Sliding along the teeth may wear or scuff them before they pit."
    if keys.face_load_factor or keys.transverse_load_factor:
        yield (
            "The given KHβ and KHα act on the formulas alone. To load the computed teeth "
            "unevenly, give misalignment.mesh."
        )
    has_keys = any(getattr(keys, key) != getattr(RatingKeys, key) for key in _TEXTBOOK_KEYS)
    has_finish = any(gear.cut.keys.fatigue.finish != Fatigue.finish for gear in conditions.gears)
    if has_keys or has_finish:
        yield (
            "The keys mean_stress, reliability, temperature_factor and finish do not change "
            "the ISO limits, which are for 99 % reliability. They need "
            'rating.method = "textbook".'
        )
