"""The few states of teeth that differ which decide a rating, beside the cycle of perfect teeth.

A revolution has hundreds of states, and all but the worst say nothing new about a limit.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from ...system import PairContact, Position, SolvedCycle

_KEPT = 2  # of the highest states by each figure


def perfect_cycle(solution: "SolvedCycle") -> "SolvedCycle":
    """Of the same gears without flaws. Chosen angles have none, and stay as they are."""
    if not solution.real:
        return solution
    model = replace(solution.model, real_teeth=None)
    return replace(solution, model=model, positions=solution.real.perfect, real=None)


def with_worst_states(solution: "SolvedCycle", with_allowed: bool) -> "SolvedCycle":
    """The worst states, which have no weight in a mean, and then the cycle of perfect teeth.

    They are of the solved flaws, of those beyond the solved pitches, and `with_allowed` of the
    tooth that the accuracy grade allows.
    """
    states: list[Position] = []
    if solution.real:
        states += [*solution.distinct.positions, *solution.real.left_out]
    if with_allowed and solution.allowed_tooth:
        states += solution.allowed_tooth.positions
    if not states:
        return solution
    perfect, worst = perfect_cycle(solution), _highest(states)
    return replace(
        perfect,
        # A model knows its revolutions by their angles, at which these states differ from its own
        model=replace(solution.model),
        positions=[*worst, *perfect.positions],
        given_weights=np.append(np.zeros(len(worst)), perfect.weights),
    )


def _highest(states: Sequence["Position"]) -> list["Position"]:
    figures: list[Callable[[Position], float]] = [
        lambda state: state.flank_pressure,
        lambda state: max(contact.mean_line_load for contact in state.contacts),
        partial(_heating, sense=1),
        partial(_heating, sense=-1),
    ]
    for gear in (0, 1):
        figures += [partial(figure, gear=gear) for figure in (_tension, _von_mises, _tip_load)]
    chosen: set[int] = set()
    for figure in figures:
        chosen.update(np.argsort([figure(state) for state in states])[-_KEPT:].tolist())
    return [states[index] for index in sorted(chosen)]


def _tension(state: "Position", gear: int) -> float:
    return state.root_stress(gear)


def _von_mises(state: "Position", gear: int) -> float:
    return float(state.roots[gear].von_mises.max())


def _tip_load(state: "Position", gear: int) -> float:
    return max(contact.tips[gear].load for contact in state.contacts)


def _heating(state: "Position", sense: int) -> float:
    return max(sense * heating(contact) for contact in state.contacts)


def heating(contact: "PairContact") -> float:
    """About in proportion to Blok's temperature, and negative before the pitch point."""
    return float(contact.passage * contact.mean_line_load**0.75)
