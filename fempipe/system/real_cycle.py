"""The meshing of teeth that differ, over many pitches, from the cycle of perfect ones."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain, count

import numpy as np

from ..contact.real_teeth import MISSING
from ..contact.solve import mesh_candidates
from ..errors import Progress, silent
from ..numerics import Floats, Ints
from .loaded import LoadedPosition
from .peak_search import with_highest_peaks
from .position import Position, PositionSolver
from .signal import Signal
from .states import Phase

# A pitch that is no row takes its transmission error from the nearest state. Up to so many more are
# solved for each phase, until no gaps differ from the nearest by over this share of the deflection
_FURTHER_STATES, _NEAR = 4, 0.3
# A tooth that stands out touches so many pitches earlier, and later, than a perfect one at most
_EARLIER = 0.25


@dataclass(frozen=True)
class _State:
    phase: Phase
    pitch: int
    position: LoadedPosition


class RealCycle:
    """Solves each state once. Steps count the even positions on from -½ pitch."""

    def __init__(
        self,
        solver: PositionSolver,
        perfect: list[Position],
        steps: int,
        progress: Progress = silent,
    ) -> None:
        """`perfect` is the cycle of the same model without flaws, with these even `steps` in it."""
        model = solver.model
        assert model.real_teeth
        self.solver, self.perfect, self.progress = solver, perfect, progress
        self.teeth, self.pitch = model.real_teeth, model.gear_pair.angular_pitch
        angles = np.array([position.angle for position in perfect[:-1]])
        batch = mesh_candidates(replace(model, real_teeth=None), angles)
        self.phases = [Phase(model, *each) for each in zip(perfect[:-1], batch, strict=True)]
        even = self.pitch * (np.arange(steps) / steps - 0.5)
        self.even = [self.phases[np.abs(angles - angle).argmin()] for angle in even]

    def through(self, pitches: int) -> Ints:
        """The steps from -½ pitch on through so many pitches, with both ends."""
        return np.arange(pitches * len(self.even) + 1)

    def around(self, numbers: Iterable[int]) -> Ints:
        """The steps at which these tooth pairs may carry load."""
        passages = [contact.passage for each in self.perfect for contact in each.contacts]
        first, last = (np.array([min(passages), max(passages)]) / self.pitch + 0.5) * len(self.even)
        spare = _EARLIER * len(self.even)
        steps = np.arange(math.floor(first - spare), math.ceil(last + spare) + 1)
        return np.unique(np.add.outer(len(self.even) * np.array(list(numbers), np.intp), steps))

    def worst_pairs(self) -> set[int]:
        """The tooth pairs of the period that bear the most, and that stand out most and least.

        Pair j is that of the teeth which arrive j pitches after angle 0.
        """
        numbers = np.arange(self.teeth.period)
        offsets = self.teeth.offsets((numbers, numbers), np.zeros(()))
        # A missing tooth counts as a very low one
        is_missing = offsets > MISSING / 2
        offsets[is_missing] = offsets[~is_missing].max() + 10 * self.perfect[0].deflection
        before, after, *further = (np.roll(offsets, step) - offsets for step in (1, -1, 2, -2))
        prominences = [before, after, before + after, before + after + np.sum(further, axis=0)]
        worst = {int(values.argmax()) for values in (*prominences, offsets, -offsets)}
        damage = self.teeth.damage(numbers)
        for mark in np.unique(damage[damage > 0]):
            worst.add(int(np.where(damage == mark, before + after, -np.inf).argmax()))
        return worst

    def positions(self, steps: Ints, spacing: int = 1) -> list[Position]:
        """At these rising steps, about `spacing` apart, and at the highest peaks between them."""
        pitches, phases = np.divmod(steps, len(self.even))
        self._solve(
            (phase, pitch)
            for index, phase in enumerate(self.even)
            for pitch in phase.unsolved(pitches[phases == index])
        )
        positions = [
            self.even[i].position(n) for i, n in zip(phases, pitches.tolist(), strict=True)
        ]
        longest_step = 1.01 * spacing * self.pitch / len(self.even)
        positions += self._known_peaks(positions, longest_step)
        positions.sort(key=lambda position: position.angle)
        if not any(self.teeth.flaws):
            return positions
        return with_highest_peaks(self.solver, positions, longest_step, self.perfect)

    def signal(self) -> Signal:
        """Over the whole period. Every meeting of damaged teeth is solved."""
        for further in count():
            nearest = _NEAR if further < _FURTHER_STATES else np.finfo(float).max
            far = [phase for phase in self.even if phase.mismatch.max() > nearest]
            if not far:
                break
            self._solve((phase, int(phase.mismatch.argmax())) for phase in far)
        loaded, unloaded = np.stack([phase.transmission_errors() for phase in self.even], axis=-1)
        return Signal.of(self.perfect, [phase.perfect for phase in self.even], loaded, unloaded)

    def _known_peaks(self, positions: list[Position], longest_step: float) -> list[Position]:
        """The peaks of the perfect cycle, wherever they hold again between these positions."""
        angles: Floats = np.array([position.angle for position in positions])
        pitches = np.unique(np.rint(angles / self.pitch)).astype(int).tolist()
        peaks = []
        for phase in (phase for phase in self.phases if phase not in self.even):
            for pitch in filter(phase.is_known, pitches):
                after = angles.searchsorted(phase.angle + pitch * self.pitch)
                if 0 < after < len(angles) and angles[after] - angles[after - 1] <= longest_step:
                    peaks.append(phase.position(pitch))
        return peaks

    def _solve(self, places: Iterable[tuple[Phase, int]]) -> None:
        """Each phase tries the cells of its perfect position, and then those of one state after
        another. The root stresses of one round are found while the next is solved."""
        waiting: dict[Phase, list[int]] = defaultdict(list)
        for phase, pitch in places:
            waiting[phase].append(pitch)
        total, solved, roots = sum(map(len, waiting.values())), list[_State](), []
        leaders = [_State(phase, 0, phase.perfect) for phase in waiting]
        while leaders:
            self.progress("Solving the teeth that differ", len(solved), total)
            followers = self._on_cells_of(leaders, waiting)
            for state in followers:
                waiting[state.phase].remove(state.pitch)
            leaders = self._on_new_cells(
                [(phase, pitches.pop(0)) for phase, pitches in waiting.items() if pitches]
            )
            solved += followers + leaders
            positions = [state.position for state in followers + leaders]
            roots.append(self.solver.root_stresses(positions, threads=1))
        if solved:
            completed = self.solver.completed([state.position for state in solved], chain(*roots))
            for state, position in zip(solved, completed, strict=True):
                state.phase.learn(state.pitch, position)

    def _on_cells_of(self, leaders: list[_State], waiting: dict[Phase, list[int]]) -> list[_State]:
        """Those of the waiting states that the cells of their phase's leader suit."""

        def followers(leader: _State) -> list[_State]:
            pitches = waiting[leader.phase]
            later = [pitch - leader.pitch for pitch in pitches]
            found = zip(pitches, self.solver.on_same_cells(leader.position, later), strict=True)
            return [_State(leader.phase, pitch, position) for pitch, position in found if position]

        followed = [leader for leader in leaders if waiting[leader.phase]]
        return list(chain.from_iterable(self.solver.mapper(followers, followed)))

    def _on_new_cells(self, places: list[tuple[Phase, int]]) -> list[_State]:
        angles = np.array([phase.angle + pitch * self.pitch for phase, pitch in places])
        solved = zip(places, self.solver.contacts(angles), strict=True)
        return [_State(phase, pitch, position) for (phase, pitch), position in solved]
