"""The search: survey the bounds, descend to the front, and let the full solver choose the best."""

from dataclasses import dataclass, replace
from math import ceil, log2

import numpy as np
from scipy.stats import qmc

from ...case.building import build
from ...case.building.system import build_system
from ...errors import AnalysisError
from ...numerics import Floats
from ...system.fast import why_unsuitable
from ..pareto import pareto_optimal
from .goals import Goal, aim_indices, excesses, levels
from .judging import EVERY
from .problem import Problem, Values
from .steps import Answer, Descend, Runner, Survey
from .usual import changes_only_gaps
from .verifying import Candidate, Verified, meets_limits, verify

_SAMPLES = {True: 8, False: 2}  # for each free key: by the fast model, and by the full solver
_CHUNKS = 8  # steps that the samples are shared among
_APART = 0.15  # of the bounds, root mean square: starts that are nearer lead to the same design
_OTHERS = 3  # designs of the front beside the best, or one for each aim
_RIVALS = 6  # optima of a single aim that the full solver chooses among
_CORRECTIONS = 3
_WORTHWHILE = 0.05  # of the merit: a smaller gain is not worth solving in full


@dataclass(frozen=True)
class _Round:
    """Descents from so many designs, of at most so many iterations."""

    starts: int
    iterations: int
    reach: float  # of the first move, as a share of each key's range


# By the fast model and by the full solver. Many descents begin, and the best of them go on
_ROUNDS = {
    True: (_Round(10, 4, 0.25), _Round(4, 6, 0.15), _Round(1, 6, 0.1)),
    False: (_Round(2, 3, 0.2), _Round(1, 5, 0.1)),
}
_ALONG_FRONT = {True: _Round(1, 4, 0.15), False: _Round(1, 3, 0.2)}
_CORRECTION = _Round(1, 4, 0.04)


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
    others = [
        verified
        for verified in state.solved()
        if meets_limits(problem, verified) and verified is not best
    ]
    aims = np.array([verified.worst[aim_indices(problem)] for verified in [best, *others]])
    kept = [verified for verified, on in zip(others, pareto_optimal(aims)[1:], strict=True) if on]
    front = sorted(
        [best, *kept], key=lambda verified: verified.worst[aim_indices(problem)].tolist()
    )
    cycles = sum(len(verified.answers) for verified in state.verified.values())
    return Found(state.verified[None], best, front, reason, state.tried, cycles)


def _judge_the_given(problem: Problem, run: Runner) -> tuple[Verified, str | None]:
    """The case as given, and why the fast model cannot be trusted with it, if it cannot."""
    reason, estimate = why_unsuitable(build_system(build(problem.case), 1.0)), None
    if changed := [free.key for free in problem.free if not changes_only_gaps(free.key)]:
        reason = reason or f"{changed[0]} changes more than the gaps between the flanks"
    if not reason:
        # Twice, so that a second worker builds its model meanwhile
        steps = [Survey(problem, True, (values,), tuple(EVERY)) for values in (None, problem.start)]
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
        self.goal = Goal.balanced(problem, before.worst)
        self.tried = 0

    def survey(self) -> None:
        """Sobol's points, which fill the bounds evenly, and the design nearest to the given one."""
        problem, count = self.problem, len(self.problem.free)
        sampler = qmc.Sobol(count, seed=problem.seed)
        shares = sampler.random_base2(ceil(log2(_SAMPLES[self.fast] * max(count, 2))))
        samples = map(problem.rounded, qmc.scale(shares, *problem.bounds))
        designs = tuple(dict.fromkeys([problem.start, *samples]))
        chunks = (designs[first::_CHUNKS] for first in range(min(_CHUNKS, len(designs))))
        steps = [Survey(problem, self.fast, chunk, tuple(problem.judged)) for chunk in chunks]
        self.samples = self._candidates(self.run("Surveying the bounds", steps))
        if not self.samples:
            raise AnalysisError("no design within the bounds could be solved: narrow them")

    def explore(self) -> None:
        """Towards the best design; then towards each aim alone, and between these and the best."""
        problem, along = self.problem, _ALONG_FRONT[self.fast]
        for effort in _ROUNDS[self.fast]:
            self._descend("Searching", [self.goal], effort)
        if len(problem.aims) > 1:
            ends = [Goal.end(problem, aim) for aim in problem.aims]
            self._descend("Following the front", ends, along)
            if self.fast:
                self._descend("Following the front", self._halfway(), along)

    def choose(self) -> Verified:
        """By the full solver's figures alone. The fast model, corrected by them, may try again."""
        self._verify(self._promising())
        for _ in range(_CORRECTIONS if self.fast else 0):
            searched = [verified for verified in self.solved() if verified.values]
            if not searched or not self._corrected(self._best(searched)):
                break
        # A design's worst figures can only rise as more of its points are solved
        while len((best := self._best(self.solved())).answers) < len(self.problem.points):
            self._verify([Candidate(best.values, best.estimate)], everywhere=True)
        return best

    def solved(self) -> list[Verified]:
        """The case as given is one of the designs if it lies within the bounds."""
        within = self.problem.holds_given
        designs = [
            verified
            for verified in self.verified.values()
            if not verified.reason and (verified.values or within)
        ]
        if not designs:
            reasons = (verified.reason for verified in self.verified.values() if verified.reason)
            raise AnalysisError(f"the full solver solved no design that was found: {next(reasons)}")
        return designs

    def _candidates(self, answers: list[Answer]) -> list[Candidate]:
        self.tried += sum(answer.designs for answer in answers)
        trials = (trial for answer in answers for trial in answer.trials if trial.figures)
        return [Candidate(trial.values, np.array(trial.figures)) for trial in trials]

    def _worst(self, designs: list[Candidate]) -> Floats:
        return np.array(
            [
                np.max(candidate.estimate, axis=0)
                for candidate in designs
                if candidate.estimate is not None
            ]
        )

    def _descend(self, stage: str, goals: list[Goal], effort: _Round) -> None:
        steps = [
            Descend(self.problem, self.fast, goal, start, effort.iterations, effort.reach)
            for goal in goals
            for start in self._starts(goal, effort.starts)
        ]
        self.optima += self._candidates(self.run(stage, steps))

    def _halfway(self) -> list[Goal]:
        """For each aim that can be lower than in the best design, a ceiling halfway down."""
        problem, worst = self.problem, self._worst(self.optima)
        best = worst[self.goal.merit(problem, worst).argmin()]
        goals = []
        for aim, figure in zip(problem.aims, aim_indices(problem), strict=True):
            end = worst[Goal.end(problem, aim).merit(problem, worst).argmin()]
            gains = (levels(problem, best) - levels(problem, end)) * self.goal.weights
            if gains[problem.aims.index(aim)] > _WORTHWHILE:
                middle = float(f"{max(best[figure] + end[figure], 0.0) / 2:.4g}")
                ceilings = tuple(middle if name == aim else None for name in problem.aims)
                goals.append(replace(self.goal, ceilings=ceilings))
        return goals

    def _starts(self, goal: Goal, count: int) -> list[Values]:
        """The best designs so far for this goal, of which no two are near each other."""
        designs, (low, high) = self.optima + self.samples, self.problem.bounds
        starts: list[Values] = []
        for index in goal.merit(self.problem, self._worst(designs)).argsort(kind="stable"):
            values = designs[index].values or ()
            shifts = (np.subtract(values, start) / (high - low) for start in starts)
            if all(np.mean(shift**2) > _APART**2 for shift in shifts):
                starts.append(values)
        return starts[:count]

    def _promising(self) -> list[Candidate]:
        """The best for the goal, and others that spread over the front, or else the next best."""
        problem = self.problem
        designs = list(
            {candidate.values: candidate for candidate in self.optima or self.samples}.values()
        )
        worst = self._worst(designs)
        # The optima of one aim often differ by less than the fast model's error
        count = _RIVALS if len(problem.aims) == 1 and self.fast else 1
        chosen = self.goal.merit(problem, worst, False).argsort(kind="stable")[:count].tolist()
        aims = levels(problem, worst) * self.goal.weights
        allowed = np.flatnonzero(excesses(problem, worst).max(axis=1, initial=0.0) <= 0)
        front = allowed[pareto_optimal(aims[allowed])] if len(allowed) else allowed
        others = max(_OTHERS, len(problem.aims)) if len(front) > 1 else 0
        for _ in range(others):
            distances = np.linalg.norm(aims[front, None] - aims[chosen], axis=-1).min(axis=1)
            chosen.append(front[distances.argmax()])
        return list({designs[i].values: designs[i] for i in chosen}.values())

    def _verify(self, designs: list[Candidate], everywhere: bool = False) -> None:
        stage = "Solving the best at every point" if everywhere else "Solving the front in full"
        solved = verify(self.run, stage, self.problem, designs, everywhere or not self.fast)
        self.verified |= {verified.values: verified for verified in solved}

    def _corrected(self, best: Verified) -> bool:
        """Descend again, less the fast model's error at this design. True if that helps."""
        problem, goal, bias = self.problem, self.goal, best.bias()
        estimate = self._worst([Candidate(best.values, best.estimate)])[0]
        merit = goal.merit(problem, best.worst, False)
        underestimate = merit - goal.merit(problem, estimate, False)
        if underestimate < _WORTHWHILE and (
            meets_limits(problem, best) or (excesses(problem, estimate) > 0).any()
        ):
            return False
        table = tuple(map(tuple, bias.tolist()))
        effort = _CORRECTION.iterations, _CORRECTION.reach
        step = Descend(problem, True, goal, best.values or (), *effort, table)
        for candidate in self._candidates(self.run("Correcting the fast model", [step])):
            hoped = np.max(np.array(candidate.estimate) + bias, axis=0)
            mends = not meets_limits(problem, best) and (excesses(problem, hoped) <= 0).all()
            gains = merit - goal.merit(problem, hoped, False) > _WORTHWHILE
            if candidate.values not in self.verified and (mends or gains):
                self._verify([candidate])
                return True
        return False

    def _best(self, designs: list[Verified]) -> Verified:
        return designs[
            self.goal.choose(self.problem, np.array([verified.worst for verified in designs]))
        ]
