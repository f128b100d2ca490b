"""Warnings about loaded edges and sharp reliefs, with the modifications that mend them. mm."""

from collections.abc import Iterator

import numpy as np

from ...case.building import BuiltGear, BuiltPair
from ...errors import Notice
from ...formulas.hertz import line_contact
from ...system import SolvedCycle
from ..history import MeshHistory
from ..history.worst import perfect_cycle, with_worst_states
from .advice import Advice, Advised
from .document import StressSummary
from .reliefs import ROOT, TIP, Needs, profile_ends

# A tip touches if it carries this share of the largest line load
_TOUCHING = 0.01
# An end of the face matters if it carries this many times the mean load
_LOADED_END = 1.35
# A relief matters if it raises the pressure by this ratio
_SHARP_RELIEF = 1.25
_WITH_ERRORS = "The amounts allow for the pitch errors, so more accurate teeth need less."
_COST_OF_RELIEF = (
    "That moves load to the middle of the flanks. So the computed pitting factor, which does not "
    "cover a loaded tip, may fall by a tenth or more; solve both designs."
)


def flank_notices(
    gear_pair: BuiltPair, solution: SolvedCycle, stress: StressSummary
) -> Iterator[Notice]:
    """Each gives the keys to set. They allow for errors, which any gear has, but not for damage.

    `stress` is that of the `solution`, or with damage that of perfect teeth.
    """
    opening = ""
    if any(member.flaws.is_damaged for member in solution.system.members):
        if not solution.real:
            return
        solution, opening = perfect_cycle(solution), "On perfect teeth: "
    own = _needs(gear_pair, solution, with_allowed=False)
    rated = _needs(gear_pair, solution, with_allowed=True) if solution.allowed_tooth else own
    for notice in (*_edge_notices(own, rated, stress), *_relief_notices(own)):
        yield Advised(notice.code, opening + notice.message, opening + notice.finding)


def _needs(gear_pair: BuiltPair, solution: SolvedCycle, with_allowed: bool) -> Needs:
    states = with_worst_states(solution, with_allowed)
    has_errors = states is not solution or bool(solution.model.real_teeth)
    return Needs(gear_pair, states, MeshHistory.of(states), has_errors)


def _edge_notices(own: Needs, needs: Needs, stress: StressSummary) -> Iterator[Advised]:
    """`needs` hold the worst tooth that the accuracy grade allows, and `own` do not."""
    advice, loaded = Advice(needs.gear_pair), needs.mesh.loaded_tips()
    ends = list(_end_findings(own, stress, advice))
    if not (loaded or ends):
        return
    # Any remedy makes the teeth deflect more, and then a tip that only touches now would matter
    touching = needs.mesh.loaded_tips(_TOUCHING)
    tips = [_tip_finding(own, needs, gear, advice) for gear in touching]
    findings = [*tips, *ends]
    remarks = list(_tip_remarks(needs, stress)) if tips else []
    remedies = [f"{finding}; {remedy} would relieve it." for finding, remedy in findings]
    cost = [_COST_OF_RELIEF] if loaded else []
    if tips and needs.has_errors:
        remarks.append(_WITH_ERRORS)
    yield Advised(
        "edge_contact" if ends or own.mesh.loaded_tips() else "edge_contact_in_grade",
        " ".join([*remedies, *remarks, f"Set {advice}.", *cost]),
        finding=" ".join([*(f"{finding}." for finding, _ in findings), *remarks]),
    )


def _tip_finding(own: Needs, needs: Needs, index: int, advice: Advice) -> tuple[str, str]:
    """What one gear's tip carries, and what it lacks."""
    gear, mate = needs.gear_pair.gears[index], needs.gear_pair.gears[1 - index]
    if gear.tooth.blank.is_cylindrical:
        relieved, key, added = gear, TIP, needs.at_tip(index)
        length = needs.relief_length(gear, TIP, advice.drawn(gear).tip_relief + added)
    else:
        # A face gear takes no modifications, so its mate's root makes room for its tip
        relieved, key = mate, ROOT
        added, length = needs.root_relief(_TOUCHING * needs.mesh.peak_line_load)
    _advise_parabola(advice, relieved, key, getattr(advice.drawn(relieved), key) + added, length)
    edge = f" or the {mate.name}'s undercut edge" if mate.tooth.drive_flank.undercut else ""
    load, allowed = own.mesh.tip_load(index), needs.mesh.tip_load(index)
    percent = 100 * load / own.mesh.peak_line_load
    carried = f"up to {load:.3g} N/mm, {percent:.0f} % of the largest line load"
    if allowed > load:
        in_grade = f"{allowed:.3g} N/mm with the worst tooth that the accuracy grade allows"
        carried = (
            f"{carried}, and {in_grade}" if load else f"no load on perfect teeth, but {in_grade}"
        )
    return (
        f"The {gear.name}'s tip{edge} carries {carried}",
        f"about {1e3 * added:.0f} µm more of {advice.table(relieved)}.{key}",
    )


def _tip_remarks(needs: Needs, stress: StressSummary) -> Iterator[str]:
    if stress.tip_pressure_max:
        yield f"The pressure on the rounding reaches {stress.tip_pressure_max:.0f} MPa."
    if any(contact.tip_contact for contact in needs.contacts):
        yield "Pressure on a sharp edge has no finite limit, and the flank pressure leaves it out."


def _advise_parabola(
    advice: Advice, gear: BuiltGear, key: str, amount: float, length: float
) -> None:
    rounded = float(f"{length:.2g}")
    advice.set(gear, {key: amount, f"{key}_length": rounded, f"{key}_shape": "parabolic"})


def _end_findings(needs: Needs, stress: StressSummary, advice: Advice) -> Iterator[tuple[str, str]]:
    assert stress.face_load
    loads, pinion = stress.face_load.line_load, needs.gear_pair.pinion
    name, end = max((("-z", 0), ("+z", -1)), key=lambda face_end: loads[face_end[1]])
    ratio = loads[end] / float(np.mean(loads))
    if ratio <= _LOADED_END or not any(contact.end_contact for contact in needs.contacts):
        return
    added = needs.crowning(stress, end)
    advice.set(pinion, {"lead_crowning": advice.drawn(pinion).lead_crowning + added})
    yield (
        f"The {name} end of the face carries {loads[end]:.3g} N/mm, {ratio:.2f} times the mean",
        f"better alignment, or about {1e3 * added:.0f} µm more of "
        f"{advice.table(pinion)}.lead_crowning,",
    )


def _relief_notices(needs: Needs) -> Iterator[Advised]:
    """If the flank pressure peaks on a relief, and far above that of the flanks without it."""
    gears, advice = needs.gear_pair.gears, Advice(needs.gear_pair)
    contact = max(needs.contacts, key=lambda contact: contact.flank_pressure)
    strip = contact.flank_strip
    cell = strip, contact.pressure[strip].argmax()
    places = [(contact.profile_coords[i][cell], contact.face_coords[i][cell]) for i in (0, 1)]
    sharp = [(gear, key) for gear in gears for key in (TIP, ROOT) if _is_sharp(needs, gear, key)]
    if not sharp:
        return
    curvature = sum(
        float(np.trace(gear.plain_tooth.drive_flank.curvature(*place)))
        for gear, place in zip(gears, places, strict=True)
    )
    if curvature <= 0:
        return
    modulus = needs.solution.model.modulus
    plain, half_width = line_contact(contact.line_load[strip], curvature, modulus)
    ratio = contact.flank_pressure / float(plain)
    under_peak = [
        f"the {gear.name}'s {key.replace('_', ' ')}"
        for gear, key in sharp
        if _reaches(needs, gear, key, places[1 if gear is gears[1] else 0][0], float(half_width))
    ]
    if ratio < _SHARP_RELIEF or not under_peak:
        return
    # The peak would move to the next sharp relief, so all are mended at once
    for gear, key in sharp:
        amount = getattr(advice.drawn(gear), key)
        _advise_parabola(advice, gear, key, amount, needs.relief_length(gear, key, amount))
    finding = (
        f"The flank pressure peaks on {' and '.join(under_peak)}, at {ratio:.2f} times that of the "
        "unmodified flanks under the same line load."
    )
    remedy = f"A gentler, parabolic relief lowers it: set {advice}."
    yield Advised("sharp_relief", f"{finding} {remedy}", finding)


def _drawn_length(needs: Needs, gear: BuiltGear, key: str) -> float:
    drawn = needs.gear_pair.loaded_modifications(gear)
    if length := getattr(drawn, f"{key}_length"):
        return float(length)
    start = gear.nominal.roll_length(getattr(drawn, f"{key}_diameter") / 2)
    return abs(start - profile_ends(gear)[key])


def _is_sharp(needs: Needs, gear: BuiltGear, key: str) -> bool:
    """Whether the gear has this relief, and it is linear or clearly too short."""
    drawn = needs.gear_pair.loaded_modifications(gear)
    if not (amount := getattr(drawn, key)):
        return False
    is_short = _drawn_length(needs, gear, key) < 0.8 * needs.relief_length(gear, key, amount)
    return is_short or getattr(drawn, f"{key}_shape") == "linear"


def _reaches(needs: Needs, gear: BuiltGear, key: str, profile_coord: float, margin: float) -> bool:
    """Whether a relief comes to within `margin` of this place of the profile."""
    nearest = gear.nominal.roll_length(profile_coord + (margin if key == TIP else -margin))
    blend = needs.gear_pair.loaded_modifications(gear).blend or 0.0
    return abs(nearest - profile_ends(gear)[key]) < _drawn_length(needs, gear, key) + blend
