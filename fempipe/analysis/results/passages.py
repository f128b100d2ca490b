"""Single tooth pairs in a cycle over many pitches.

Pair number n is that of the teeth which arrive at the pitch point n pitches after angle 0.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...contact.flaws import Flaws

if TYPE_CHECKING:
    from ...system import PairContact, Position, SolvedCycle


def flaws_of(solution: "SolvedCycle", gear: int) -> Flaws:
    return solution.system.members[gear].flaws


def tooth_count(solution: "SolvedCycle", gear: int) -> int:
    return solution.model.gear_pair.gears[gear].tooth.blank.stated_teeth


def contacts_on_tooth(
    solution: "SolvedCycle", gear: int, tooth: int
) -> list[tuple["Position", "PairContact"]]:
    count = tooth_count(solution, gear)
    return [
        (position, contact)
        for position in solution.positions
        for contact in position.contacts
        if (position.pitches - contact.pair) % count == tooth
    ]


def worst_pair(solution: "SolvedCycle", figure: Callable[["PairContact"], float]) -> int:
    """The number of the pair with the highest figure."""
    position, contact = max(
        ((position, contact) for position in solution.positions for contact in position.contacts),
        key=lambda found: figure(found[1]),
    )
    return position.pitches - contact.pair


def most_stressed_pair(solution: "SolvedCycle") -> int:
    """The number of the pair with the largest root stress."""
    position, root = max(
        ((position, root) for position in solution.positions for root in position.roots),
        key=lambda found: found[1].principal.max(),
    )
    return position.pitches - solution.model.pairs[int(root.principal.max(axis=1).argmax())]


def passage_of(solution: "SolvedCycle", number: int) -> list[tuple["Position", int]]:
    """The positions that hold one pair, from its entry to its exit, and the model's pair at each.

    The pair comes again after a period of the flaws, which fills in a passage that the rows cut.
    """
    model = solution.model
    assert model.real_teeth
    period, pitch = model.real_teeth.period, model.gear_pair.angular_pitch
    by_passage = {
        round(position.angle / pitch - position.pitches + pair, 7): (position, pair)
        for position in solution.positions
        for pair in model.pairs
        if (position.pitches - pair - number) % period == 0
    }
    return [by_passage[passage] for passage in sorted(by_passage)]


def pair_alone(solution: "SolvedCycle", number: int) -> "SolvedCycle":
    """With the contacts of one pair only. As in any cycle, the last position is a repeat."""
    positions = [
        replace(position, contacts=[contact])
        for position, pair in passage_of(solution, number)
        for contact in position.contacts
        if contact.pair == pair
    ]
    if solution.is_cycle:
        positions += positions[-1:]
    return replace(solution, positions=positions, real=None, given_weights=np.zeros(len(positions)))


def for_map(solution: "SolvedCycle", figure: Callable[["PairContact"], float]) -> "SolvedCycle":
    """What a map of the flanks shows: of teeth that differ, the pair with the highest figure."""
    return pair_alone(solution, worst_pair(solution, figure)) if solution.real else solution
