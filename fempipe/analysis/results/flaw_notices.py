"""Warnings about what errors and damage do to a solution."""

from collections.abc import Iterator, Sequence

from ...case.building import BuiltPair
from ...case.flaw_keys import CRACK, MISSING_TOOTH
from ...errors import Notice
from ...system import Position, SolvedCycle
from ..history.flanks import LOADED_TIP
from .document import StressSummary
from .real_teeth import ToothDamage

# A worst state matters if it exceeds the solved pitches by this ratio
_MISSED = 1.005


def flaw_notices(
    gear_pair: BuiltPair,
    solution: SolvedCycle,
    stress: StressSummary,
    damage: Sequence[ToothDamage],
) -> Iterator[Notice]:
    """`damage` has the entries that are present."""
    yield from _coast_notices(gear_pair, solution)
    yield from _pitches_notices(solution, damage)
    for each in damage:
        yield from _damage_notices(each)
    if damage:
        yield from _tip_notices(solution, stress)


def _coast_notices(gear_pair: BuiltPair, solution: SolvedCycle) -> Iterator[Notice]:
    force = max(position.coast_force for position in solution.positions)
    if force > 0:
        other = "drive" if gear_pair.is_mirrored else "coast"
        yield Notice(
            "coast_contact",
            f"Errors of the teeth or of the mounting take up the backlash, so the {other} flanks "
            f"touch too, with up to {force:.0f} N. The stresses include that force, but the "
            f"pressure on the {other} flanks is not reported. Give the teeth more backlash, as "
            "with pair.backlash, or reduce the errors.",
        )


def _pitches_notices(solution: SolvedCycle, damage: Sequence[ToothDamage]) -> Iterator[Notice]:
    if not (solution.real and solution.real.left_out):
        return
    solved, beyond = _peaks(solution.distinct.positions), _peaks(solution.real.left_out)
    missed = [name.format(peak) for name, peak in beyond.items() if peak > _MISSED * solved[name]]
    if any(each.kind == MISSING_TOOTH and each.pinion_angle_deg is None for each in damage):
        missed.append("a tooth is missing")
    if missed:
        yield Notice(
            "too_few_pitches",
            f"analysis.pitches = {solution.real.pitches} may miss the worst state: beyond those "
            f"pitches {', and '.join(missed)}. Any safety factors include that, but the stresses "
            "and the rows do not. Leave analysis.pitches out to solve it.",
        )


def _peaks(positions: Sequence[Position]) -> dict[str, float]:
    """By the words for them."""
    contacts = [contact for position in positions for contact in position.contacts]
    fronts = [front for each in positions for gear in each.intensities for front in gear.values()]
    values = {
        "the pinion's root stress reaches {:.1f} MPa": [each.root_stress(0) for each in positions],
        "the wheel's root stress reaches {:.1f} MPa": [each.root_stress(1) for each in positions],
        "the flank pressure reaches {:.1f} MPa": [each.flank_pressure for each in contacts],
        "a spall's edge carries {:.3g} N/mm": [each.spall_load for each in contacts],
        "a stress intensity reaches {:.3g} MPa·√m": [each.equivalent.max() for each in fronts],
    }
    return {words: max(each, default=0.0) for words, each in values.items()}


def _damage_notices(damage: ToothDamage) -> Iterator[Notice]:
    tooth = f"tooth {damage.tooth} of the {damage.gear}"
    if damage.kind == CRACK and damage.stress_intensity_max is not None:
        yield Notice(
            "cracked_root",
            f"The stress at the crack in {tooth} has no finite limit, so the root stresses leave "
            "out the fillet about it. Judge that tooth by its stress intensity, which reaches "
            f"{damage.stress_intensity_max:.3g} MPa·√m.",
        )
    if damage.edge_load_n_per_mm:
        yield Notice(
            "spall_edge",
            f"The edge of the spall on {tooth} carries up to {damage.edge_load_n_per_mm:.3g} N/mm. "
            "Pressure on a sharp edge has no finite limit, and the flank pressure leaves it out.",
        )


def _tip_notices(solution: SolvedCycle, stress: StressSummary) -> Iterator[Notice]:
    """If tips bear clearly more than those of perfect teeth. No relief is advised for damage."""
    contacts = [contact for position in solution.positions for contact in position.contacts]
    sound = max(each.tip_load for each in solution.real.perfect) if solution.real else 0.0
    load = stress.tip_load_n_per_mm or 0.0
    if load - sound > LOADED_TIP * max(contact.mean_line_load for contact in contacts):
        yield Notice(
            "edge_contact",
            f"With the damage, a tip carries up to {load:.3g} N/mm, which the flank pressure "
            "leaves out. A relief is no remedy for damage, so none is advised for this load.",
        )
