"""The search: survey the bounds, descend to the front, and let the full solver choose the best."""

from dataclasses import dataclass, replace
from math import ceil, log2

import numpy as np
from scipy.stats import qmc

from ..errors import AnalysisError
from ..numerics import Floats
from ..solver.fast import why_unsuitable
from ..study.pareto import pareto_optimal
from ..tca import design
from .goals import Goal, aim_indices, excesses
from .judging import EVERY
from .problem import Problem
from .steps import Answer, Descend, Runner, Survey
from .usual import changes_only_gaps
from .verifying import Candidate, Verified, meets_limits, verify

# By the fast model and by the full solver: samples for each free key, and iterations of a descent
_SAMPLES, _ITERATIONS = {True: 16, False: 2}, {True: 14, False: 5}
_CHUNKS = 8  # steps that the samples are shared among
_APART = 0.15  # of the bounds, root mean square: starts that are nearer lead to the same design
_OTHERS = 3  # designs of the front beside the best, or one for each aim
_RIVALS = 6  # optima of a single aim that the full solver chooses among
_CORRECTIONS = 3
_WORTHWHILE = 0.02  # of the merit: a smaller gain is not worth solving in full


@dataclass(frozen=True)
class Found:
    before: Verified
    best: Verified
    front: list[Verified]
    reason: str | None  # why the full solver searched
    designs: int
    full_cycles: int


def search(problem: Problem, run: Runner) -> Found:
    before, reason = _judge_the_given(problem, run)
    state = _Search(problem, run, reason is None, before)
    state.survey()
    state.explore()
    best = state.choose()
    others = [own for own in state.solved() if meets_limits(problem, own) and own is not best]
    aims = np.array([own.worst[aim_indices(problem)] for own in [best, *others]])
    kept = [own for own, on in zip(others, pareto_optimal(aims)[1:], strict=True) if on]
    front = sorted([best, *kept], key=lambda own: own.worst[aim_indices(problem)].tolist())
    cycles = sum(len(own.answers) for own in state.verified.values())
    return Found(state.verified[None], best, front, reason, state.tried, cycles)


def _judge_the_given(problem: Problem, run: Runner) -> tuple[Verified, str | None]:
    """The case as given, and why the fast model cannot be trusted with it, if it cannot."""
    reason, estimate = why_unsuitable(design(problem.case)), None
    if changed := [own.key for own in problem.free if not changes_only_gaps(own.key)]:
        reason = reason or f"{changed[0]} changes more than the gaps between the flanks"
    if not reason:
        # Twice, so that a second worker builds its model meanwhile
        steps = [Survey(problem, True, (own,), tuple(EVERY)) for own in (None, problem.start)]
        trial = run("Building the fast model", steps)[0].trials[0]
        estimate = np.array(trial.figures) if trial.figures else None
    stage = "Solving the case as given"
    [before] = verify(run, stage, problem, [Candidate(None, estimate)])
    if not before.reason and not reason and (reason := before.distrust(problem)):
        [before] = verify(run, stage, problem, [Candidate(None, None)])
    if before.reason:
        raise AnalysisError(f"the case as given cannot be solved: {before.reason}")
    return before, reason


class _Search:
    def __init__(self, problem: Problem, run: Runner, fast: bool, before: Verified) -> None:
        self.problem, self.run, self.fast, self.before = problem, run, fast, before
        self.samples: list[Candidate] = []
        self.optima: list[Candidate] = []  # where the descents ended
        self.verified = {before.values: before}
        self.tried = 0

    def survey(self) -> None:
        """Sobol's points, which fill the bounds evenly, and the design nearest to the given one."""
        problem, count = self.problem, len(self.problem.free)
        sampler = qmc.Sobol(count, seed=problem.seed)
        shares = sampler.random_base2(ceil(log2(_SAMPLES[self.fast] * max(count, 2))))
        samples = map(problem.rounded, qmc.scale(shares, *problem.bounds))
        designs = tuple(dict.fromkeys([problem.start, *samples]))
        chunks = (designs[first::_CHUNKS] for first in range(min(_CHUNKS, len(designs))))
        steps = [Survey(problem, self.fast, own, tuple(problem.judged)) for own in chunks]
        self.samples = self._candidates(self.run("Surveying the bounds", steps))
        if not self.samples:
            raise AnalysisError("no design within the bounds could be solved: narrow them")

    def explore(self) -> None:
        """First towards each aim alone and towards all, then between the ends of the front."""
        count = len(self.problem.aims)
        ends, middle = list(np.eye(count)), np.ones(count)
        between = [(1 + 2 * own) / 3 for own in ends]
        if count == 1:
            rounds = [[middle] * (6 if self.fast else 2), [middle]]
        else:
            rounds = [[*ends, middle, middle], between] if self.fast else [ends, []]
        for number, directions in enumerate(rounds):
            goals = [self._goal(own) for own in directions]
            if number and count > 1:
                goals += [self._preferred()] * (1 + self.fast)
            steps: list[Descend] = []
            for goal in goals:
                start = self._start(goal, [own for own in steps if own.goal == goal])
                steps.append(Descend(self.problem, self.fast, goal, start, _ITERATIONS[self.fast]))
            stage = ("Searching", "Refining the front")[number]
            self.optima += self._candidates(self.run(stage, steps))

    def choose(self) -> Verified:
        """By the full solver's figures alone. The fast model, corrected by them, may try again."""
        problem, goal = self.problem, self._preferred()
        self._verify(self._promising(goal))
        for _ in range(_CORRECTIONS * self.fast):
            searched = [own for own in self.solved() if own.values]
            if not searched or not self._corrected(goal, self._best(goal, searched)):
                break
        # A design's worst figures can only rise as more of its points are solved
        while len((best := self._best(goal, self.solved())).answers) < len(problem.points):
            self._verify([Candidate(best.values, best.estimate)], everywhere=True)
        return best

    def solved(self) -> list[Verified]:
        """The case as given is one of the designs if it lies within the bounds."""
        given = zip(self.problem.given, self.problem.free, strict=True)
        within = all(value is None or own.low <= value <= own.high for value, own in given)
        found = [o for o in self.verified.values() if not o.reason and (o.values or within)]
        if not found:
            reasons = (own.reason for own in self.verified.values() if own.reason)
            raise AnalysisError(f"the full solver solved no design that was found: {next(reasons)}")
        return found

    def _candidates(self, answers: list[Answer]) -> list[Candidate]:
        self.tried += sum(own.designs for own in answers)
        trials = (trial for own in answers for trial in own.trials if trial.figures)
        return [Candidate(trial.values, np.array(trial.figures)) for trial in trials]

    def _worst(self, designs: list[Candidate]) -> Floats:
        return np.array(
            [np.max(own.estimate, axis=0) for own in designs if own.estimate is not None]
        )

    def _goal(self, weights: Floats) -> Goal:
        """Scaled to the front so far, or before there is one, to the spread of the samples."""
        problem, worst = self.problem, self._worst(self.optima or self.samples)
        aims = worst[:, aim_indices(problem)]
        if self.optima:
            missed = excesses(problem, worst).max(axis=1, initial=0.0)
            aims = aims[missed <= missed.min() + 0.05]
        ideal = aims.min(axis=0)
        far = aims[pareto_optimal(aims)].max(axis=0) if self.optima else np.median(aims, axis=0)
        usual = np.median(np.abs(self._worst(self.samples)), axis=0)[aim_indices(problem)]
        return Goal.spanning(ideal, far, usual, weights)

    def _preferred(self) -> Goal:
        """The middle of the front, or of the part of it that is better than the given case."""
        goal = self._goal(np.ones(len(self.problem.aims)))
        room = goal.aims(self.problem, self.before.worst)
        if (room <= 0).any():
            return goal
        room = np.clip(room, 0.05, 1.0)
        return replace(goal, weights=tuple((room.min() / room).tolist()))

    def _start(self, goal: Goal, taken: list[Descend]) -> tuple[float, ...]:
        """The best design so far for this goal, that is not near the start of another descent."""
        designs, (low, high) = self.optima + self.samples, self.problem.bounds
        ranked = [
            designs[i].values or ()
            for i in goal.merit(self.problem, self._worst(designs)).argsort()
        ]
        for values in ranked:
            shifts = (np.subtract(values, own.start) / (high - low) for own in taken)
            if all(np.mean(own**2) > _APART**2 for own in shifts):
                return values
        return ranked[0]

    def _promising(self, goal: Goal) -> list[Candidate]:
        """The best for the goal, and others that spread over the front, or else the next best."""
        problem = self.problem
        designs = list({own.values: own for own in self.optima or self.samples}.values())
        worst = self._worst(designs)
        # The optima of one aim often differ by less than the fast model's error
        count = _RIVALS if len(problem.aims) == 1 and self.fast else 1
        chosen = goal.merit(problem, worst, False).argsort()[:count].tolist()
        aims = goal.aims(problem, worst)
        aims[excesses(problem, worst).max(axis=1, initial=0.0) > 0] = np.inf
        front = np.flatnonzero(pareto_optimal(aims) & np.isfinite(aims[:, 0]))
        for _ in range(max(_OTHERS, len(problem.aims)) * (len(front) > 1)):
            distances = np.linalg.norm(aims[front, None] - aims[chosen], axis=-1).min(axis=1)
            chosen.append(front[distances.argmax()])
        return list({designs[i].values: designs[i] for i in chosen}.values())

    def _verify(self, designs: list[Candidate], everywhere: bool = False) -> None:
        stage = "Solving the best at every point" if everywhere else "Solving the front in full"
        found = verify(self.run, stage, self.problem, designs, everywhere or not self.fast)
        self.verified |= {own.values: own for own in found}

    def _corrected(self, goal: Goal, best: Verified) -> bool:
        """Descend again, less the fast model's error at this design. True if that helps."""
        problem, bias = self.problem, best.bias()
        estimate = self._worst([Candidate(best.values, best.estimate)])[0]
        merit = goal.merit(problem, best.worst, False)
        if merit - goal.merit(problem, estimate, False) < _WORTHWHILE and (
            meets_limits(problem, best) or (excesses(problem, estimate) > 0).any()
        ):
            return False
        table = tuple(map(tuple, bias.tolist()))
        step = Descend(problem, True, goal, best.values or (), _ITERATIONS[True] // 2, table)
        for found in self._candidates(self.run("Correcting the fast model", [step])):
            hoped = np.max(found.estimate + bias, axis=0)
            mends = not meets_limits(problem, best) and (excesses(problem, hoped) <= 0).all()
            gains = merit - goal.merit(problem, hoped, False) > _WORTHWHILE
            if found.values not in self.verified and (mends or gains):
                self._verify([found])
                return True
        return False

    def _best(self, goal: Goal, designs: list[Verified]) -> Verified:
        """Nearest to the limits first; then no worse than the given case; then by merit."""
        problem, aims = self.problem, aim_indices(self.problem)

        def rank(own: Verified) -> tuple[float, bool, float]:
            missed = float(excesses(problem, own.worst).max(initial=0.0))
            worse = bool((own.worst[aims] > self.before.worst[aims]).any())
            return missed, worse, float(goal.merit(problem, own.worst, False))

        return min(designs, key=rank)
