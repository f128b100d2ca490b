"""Which teeth the computed safety factors are of, and the words that say so."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...case.building.flaws import flaws_of
from ..per_gear import PerGear
from .conditions import Conditions
from .safety_document import AllowedTooth, Safety

if TYPE_CHECKING:
    from ...system import Position, SolvedCycle


def allowed_tooth(solution: "SolvedCycle") -> AllowedTooth | None:
    """None unless the worst tooth of an accuracy grade was solved."""
    if not solution.allowed_tooth:
        return None
    perfect = solution.real.perfect if solution.real else solution.positions
    both = [*perfect, *solution.allowed_tooth.positions]

    def root_stress(positions: "list[Position]", gear: int) -> float:
        return max(position.root_stress(gear) for position in positions)

    pressure = max(position.flank_pressure for position in both)
    return AllowedTooth(
        pitch_error_um=round(1e3 * solution.system.allowed_pitch_error, 9),
        root_stress=PerGear(root_stress(both, 0), root_stress(both, 1)),
        flank_pressure=pressure,
        tip_load_n_per_mm=max(position.tip_load for position in both),
        root_factor=max(root_stress(both, gear) / root_stress(perfect, gear) for gear in (0, 1)),
        pressure_factor=pressure / max(position.flank_pressure for position in perfect),
    )


def allowed_tooth_text(tooth: AllowedTooth) -> str:
    return (
        "The computed factors cover the worst tooth that the accuracy grade allows: it stands out "
        f"by {tooth.pitch_error_um:.3g} µm, which adds {100 * (tooth.root_factor - 1):.0f} % to "
        f"the root stress and {100 * (tooth.pressure_factor - 1):.0f} % to the flank pressure."
    )


def teeth_notes(conditions: Conditions, safety: Safety, is_cycle: bool) -> Iterator[str]:
    """They hold for every point of a duty."""
    gears = conditions.gears
    for gear in gears:
        if gear.is_damaged:
            yield (
                f"The {gear.name} is damaged, so it has no computed factors. Those of the formulas "
                "are of a sound gear."
            )
    if not is_cycle:
        return
    if any(flaws_of(conditions.gear_pair)):
        yield "The computed factors are of the worst tooth, with the case's errors and damage."
    if safety.allowed_tooth:
        yield (
            "The grade's worst tooth meets a perfect mate, as in ISO 6336-1. Two gears at their "
            "limits can meet worse; errors.seed on both draws such gears."
        )
        return
    unmeasured = [gear.name for gear in gears if not gear.cut.keys.errors.has_pitch]
    if len(unmeasured) == 2:
        yield (
            "The computed teeth have no pitch errors. Give accuracy_grade to rate the worst tooth "
            "that the grade allows."
        )
    elif unmeasured:
        yield (
            f"The {unmeasured[0]}'s computed teeth have no pitch errors, but the formulas take its "
            f"tolerance. To solve some, give {unmeasured[0]}.errors.pitch or .seed."
        )
