"""Further positions, wherever a peak could hide between those that are solved."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import compress

import numpy as np

from ..contact.pressure import PairContact
from .loaded import LoadedPosition
from .peaks import (
    CONTACT_FIGURES,
    ROOT_FIGURES,
    TIP_FIGURES,
    TRANSFER_TOLERANCE,
    Bracket,
    Solved,
    before_falls,
    foreseen_peaks,
    likely_peaks,
    transfer_brackets,
    transfer_points,
)
from .position import Position, PositionSolver

_PEAK_ROUNDS = 6
# Fewer steps to a pitch than this would spoil the means and the fifth harmonic
_FEWEST_STEPS = 12
# Where teeth differ, so many transfer points are found for each figure: those beside its highest
_TRANSFERS = 2

Figures = Sequence[tuple[Callable[[LoadedPosition], float], float]]


def filled_steps(steps: int) -> int:
    """The even steps of a pitch that are solved when so many are asked for."""
    return steps * math.ceil(_FEWEST_STEPS / steps)


def with_cycle_peaks(solver: PositionSolver, regular: list[LoadedPosition]) -> list[Position]:
    """Of teeth that are all alike, from positions that span one pitch.

    The peaks of the contact are sought first, while another thread finds the root stresses.
    """
    gear_pair, roots = solver.model.gear_pair, solver.root_stresses(regular, threads=1)
    even = np.linspace(regular[0].angle, regular[-1].angle, filled_steps(len(regular) - 1) + 1)
    search = _Search(solver, regular, longest_step=gear_pair.angular_pitch)
    search.add(even.tolist())
    search.add_transfer_points(transfer_brackets(search.positions))
    passages = foreseen_peaks(solver.model, [c for each in search.positions for c in each.contacts])
    search.add_contact_peaks(gear_pair.into_cycle(np.array(passages)).tolist(), CONTACT_FIGURES)
    return search.with_root_peaks(solver.completed(regular, roots))


def with_highest_peaks(
    solver: PositionSolver, positions: list[Position], longest_step: float, perfect: list[Position]
) -> list[Position]:
    """Of teeth that differ, from stretches of positions no more than `longest_step` apart.

    Each pitch has its own peaks, but only the highest are followed. Where the positions are those
    of the `perfect` cycle, its search holds.
    """
    search, brackets = _Search(solver, positions, longest_step), transfer_brackets(positions)
    brackets = [each for each in brackets if abs(each.free.angle - each.busy.angle) <= longest_step]
    searched = {id(position.contacts) for position in perfect}
    is_known = [{id(each.free.contacts), id(each.busy.contacts)} <= searched for each in brackets]
    search.corners = [each.free.angle for each in compress(brackets, is_known)]
    brackets = [each for each, known in zip(brackets, is_known, strict=True) if not known]
    # The tooth pairs with the highest pressure and load are followed from end to end
    contacts: dict[int, list[PairContact]] = defaultdict(list)
    for position in positions:
        for contact in position.contacts:
            contacts[position.pitches - contact.pair].append(contact)
    pressed = max(contacts, key=lambda pair: max(each.flank_pressure for each in contacts[pair]))
    loaded = max(contacts, key=lambda pair: max(each.force for each in contacts[pair]))
    chosen = {i: each for i, each in enumerate(brackets) if each.number in (pressed, loaded)}
    for figure, _ in (*ROOT_FIGURES, CONTACT_FIGURES[0], *TIP_FIGURES):
        heights = [max(figure(each.free), figure(each.busy)) for each in brackets]
        chosen |= {int(index): brackets[index] for index in np.argsort(heights)[-_TRANSFERS:]}
    search.add_transfer_points(list(chosen.values()))
    foreseen = [
        passage + pair * search.pitch
        for pair in sorted({pressed, loaded})
        for passage in foreseen_peaks(solver.model, contacts[pair])
    ]
    search.add_contact_peaks(foreseen, (*CONTACT_FIGURES, *TIP_FIGURES))
    for _ in range(_PEAK_ROUNDS):
        if not search.add(before_falls(search.positions, TIP_FIGURES, search.pitch)):
            break
    return search.with_root_peaks(positions)


class _Search:
    """Positions in order. None is added outside them, or where they are over a step apart."""

    def __init__(
        self, solver: PositionSolver, positions: Sequence[LoadedPosition], longest_step: float
    ) -> None:
        self.solver, self.positions, self.longest_step = solver, list(positions), longest_step
        self.pitch = solver.model.gear_pair.angular_pitch
        self.added: list[LoadedPosition] = []
        self.corners: list[float] = []

    def add(self, angles: list[float]) -> list[LoadedPosition]:
        """The contact at those of the angles that are not too near to a solved one."""
        solved = np.array([position.angle for position in self.positions])
        taken, least = solved.tolist(), TRANSFER_TOLERANCE / 2 * self.pitch
        for angle in angles:
            after = solved.searchsorted(angle)
            is_between = 0 < after < len(solved) and np.diff(solved)[after - 1] <= self.longest_step
            if is_between and np.abs(np.array(taken) - angle).min() > least:
                taken.append(angle)
        added = self.solver.contacts(np.array(taken[len(solved) :]), added=True)
        self.positions, self.added = _in_order(self.positions + added), self.added + added
        return added

    def add_transfer_points(self, brackets: Sequence[Bracket]) -> None:
        corners, entries = transfer_points(self.solver, brackets)
        self.corners += corners
        # A tip carries load where its pair has only just met, and a light load moves in a step
        self.add(corners + entries)

    def add_contact_peaks(self, foreseen: list[float], figures: Figures) -> None:
        for _ in range(_PEAK_ROUNDS):
            likely = likely_peaks(self.positions, figures, self.corners, self.pitch)
            if not self.add(foreseen + likely):
                break
            foreseen = []

    def with_root_peaks(self, given: list[Position]) -> list[Position]:
        """`given` are the positions that the search started from, with their root stresses."""
        positions, added = given, self.added
        for rounds_left in range(_PEAK_ROUNDS, -1, -1):
            if added:
                completed = self.solver.completed(added, self.solver.root_stresses(added))
                positions = _in_order(positions + completed)
            likely = likely_peaks(positions, ROOT_FIGURES, self.corners, self.pitch)
            if not (rounds_left and (added := self.add(likely))):
                break
        return positions


def _in_order(positions: list[Solved]) -> list[Solved]:
    return sorted(positions, key=lambda position: position.angle)
