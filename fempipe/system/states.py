"""The positions of teeth that differ, as states of one phase of the meshing cycle.

A phase comes again in every pitch, with other teeth. Only their offsets and their damage change. If
those leave the gaps of a solved state, up to a common shift, that solution holds again.
"""

from dataclasses import replace

import numpy as np

from ..contact.candidates import Candidates
from ..contact.model import ElasticModel
from ..contact.real_teeth import MISSING
from ..contact.solve import LEAST_REACH
from ..numerics import Floats, Ints, bracketed_root
from .position import Position

# Gaps are equal if they differ by under this share of the teeth's deflection
EQUAL = 2e-3


class Phase:
    """One phase in each pitch of a period. Arrays are by pitch, and separations are in radians."""

    def __init__(self, model: ElasticModel, perfect: Position, candidates: Candidates) -> None:
        """`perfect` and `candidates` are those of teeth without flaws."""
        assert model.real_teeth
        self.angle, self.pitch = perfect.angle, model.gear_pair.angular_pitch
        self.perfect, self.pairs = perfect, np.array(model.facing)
        # A sector may hold the perfect position a pitch later, with its pairs numbered for that
        self._first_pair = model.facing.start
        self._candidates, self._least = candidates, candidates.separation.min(axis=1)
        pitches = np.arange(model.real_teeth.period)
        self.offsets = model.offsets(self.angle, pitches)
        self.damage = model.real_teeth.damage(pitches[:, None] - self.pairs)
        self._states: list[Position] = []
        self._solved_offsets: list[Floats] = []
        self._nearest, self._shift = np.zeros(len(pitches), np.intp), np.zeros(len(pitches))
        # From the nearest solved state, as a share of the deflection
        self.mismatch = np.full(len(pitches), np.inf)
        self._compare(perfect, 0, np.zeros(len(self.pairs)), np.zeros(len(self.pairs), np.intp))

    def learn(self, pitch: int, position: Position) -> None:
        """Take in the solution of this phase in one pitch."""
        index = pitch % len(self.mismatch)
        self._compare(position, pitch, self.offsets[index], self.damage[index])

    def unsolved(self, pitches: Ints) -> list[int]:
        """One of these pitches for each of their states that is not yet known."""
        indices = pitches % len(self.mismatch)
        unknown = self.mismatch[indices] > EQUAL
        offsets, damage = self.offsets[indices[unknown]], self.damage[indices[unknown]]
        relative = offsets - offsets.min(axis=1, keepdims=True)
        # Each is then within EQUAL of the one that stands for it
        steps = np.rint(relative / (0.45 * EQUAL * self.perfect.deflection))
        _, first = np.unique(np.hstack([steps, damage]), axis=0, return_index=True)
        return pitches[unknown][first].tolist()

    def is_known(self, pitch: int) -> bool:
        return bool(self.mismatch[pitch % len(self.mismatch)] <= EQUAL)

    def position(self, pitch: int) -> Position:
        """The nearest solved state, moved to this pitch."""
        index = pitch % len(self.mismatch)
        state, shift = self._states[self._nearest[index]], float(self._shift[index])
        return replace(
            state,
            angle=self.angle + pitch * self.pitch,
            pitches=state.pitches + pitch,
            transmission_error=state.transmission_error + shift,
            unloaded_transmission_error=state.unloaded_transmission_error + shift,
            added=self.perfect.added,
        )

    def transmission_errors(self) -> Floats:
        """(2, pitches): under load and without it.

        Each is that of the nearest state, and what independent springs make of the difference.
        """
        solved = [
            (each.transmission_error, each.unloaded_transmission_error) for each in self._states
        ]
        offsets = np.vstack([self.offsets, self._solved_offsets])
        springs = np.array([self._on_springs(offsets), (self._least + offsets).min(axis=1)])
        of_pitches, of_states = np.split(springs, [len(self.offsets)], axis=1)
        return of_pitches + (np.transpose(solved) - of_states)[:, self._nearest]

    def _on_springs(self, offsets: Floats) -> Floats:
        """The transmission errors for offsets (n, pairs), on springs that give the perfect one."""
        candidates, curves = self._candidates, []
        for places, separation in zip(candidates.face_coord, candidates.separation, strict=True):
            # A pair's force is straight between the errors at which its stations touch
            errors = np.append(np.sort(separation), 2 * MISSING)
            curves.append(
                (errors, np.maximum(errors[:, None] - separation, 0) @ np.gradient(places))
            )

        def force(errors: Floats, offsets: Floats) -> Floats:
            by_pair = zip(offsets.T, curves, strict=True)
            return np.sum([np.interp(errors - offset, *curve) for offset, curve in by_pair], axis=0)

        perfect = np.array([self.perfect.transmission_error])
        load = force(perfect, np.zeros((1, len(curves))))
        first = (self._least + offsets).min(axis=1)
        last = np.maximum(
            perfect + offsets.max(axis=1, where=offsets < MISSING / 2, initial=0), first
        )
        last += 10 * self.perfect.deflection
        tolerance = 1e-5 * self.perfect.deflection
        return bracketed_root(lambda errors: force(errors, offsets) - load, first, last, tolerance)

    def _compare(self, position: Position, pitch: int, offsets: Floats, damage: Ints) -> None:
        """Make the position the nearest state of those pitches to which none is nearer."""
        position = replace(position, pitches=position.pitches - pitch)
        shares = np.zeros(len(self.pairs))
        for contact in position.contacts:
            shares[contact.pair - position.pitches - self._first_pair] = contact.share
        change = self.offsets - offsets
        shift = change @ shares
        change -= shift[:, None]
        # A free pair may move away, or come as near as the solver itself would look
        separations = self._least + offsets
        reach = separations.min() + LEAST_REACH * (position.transmission_error - separations.min())
        nearer = np.minimum(-change, reach - separations - change)
        mismatch = (
            np.where(shares > 0, np.abs(change), nearer).max(axis=1) / self.perfect.deflection
        )
        # A crack changes how the next tooth gives way, too
        feels_damage = np.convolve(shares > 0, np.ones(3))[1:-1] > 0
        mismatch[(self.damage != damage)[:, feels_damage].any(axis=1)] = np.inf
        is_nearer = mismatch < self.mismatch
        self.mismatch[is_nearer], self._shift[is_nearer] = mismatch[is_nearer], shift[is_nearer]
        self._nearest[is_nearer] = len(self._states)
        self._states.append(position)
        self._solved_offsets.append(offsets)
