"""The steps of a search, each a job for one worker, and each kept so that it is done only once."""

import json
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, cast

import numpy as np

from ...analysis.results import RunResult
from ...analysis.results.document import FORMAT
from ...analysis.results.encoding import to_plain
from ...analysis.results.optimum import FlankFigures
from ...analysis.results.pattern import Pattern, contact_pattern
from ...case import Case
from ...errors import AnalysisError, CaseError, Notice, Progress, TooLargeError
from ..store import Store, code_fingerprint, digest
from ..workers import Workers, run_jobs
from .descent import Descent
from .goals import Goal
from .judging import Judge, Load, solve_fully
from .problem import Problem, Values

Table = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Trial:
    values: Values
    figures: Table  # (points, FIGURES); empty if the design cannot be made or solved


@dataclass(frozen=True)
class Answer:
    """Of any step. Each fills its own fields."""

    trials: tuple[Trial, ...] = ()
    designs: int = 0  # that were tried for it
    figures: FlankFigures | None = None
    warnings: tuple[Notice, ...] = ()
    result: RunResult | None = None
    pattern: Pattern | None = None
    reason: str | None = None  # why the full solver gave no figures
    format: int = FORMAT


def _trial(values: Values | None, figures: Any) -> Trial:
    return Trial(values or (), () if figures is None else tuple(map(tuple, figures.tolist())))


@dataclass(frozen=True)
class Survey:
    """The figures of some designs, by the model that searches. None is the case as given."""

    problem: Problem
    fast: bool
    designs: tuple[Values | None, ...]
    wanted: tuple[int, ...]

    def __call__(self) -> Answer:
        judge = Judge(self.problem, self.fast)
        trials = tuple(_trial(values, judge(values, self.wanted)) for values in self.designs)
        return Answer(trials, len(trials))


@dataclass(frozen=True)
class Descend:
    """The best design near a start, with the figures that the model itself gives it."""

    problem: Problem
    fast: bool
    goal: Goal
    start: Values
    iterations: int
    reach: float  # of the first move, as a share of each key's range
    bias: Table = ()

    def __call__(self) -> Answer:
        judge = Judge(self.problem, self.fast)
        descent = Descent(judge, self.goal, np.array(self.bias) if self.bias else None)
        best = descent.run(self.start, self.iterations, self.reach)
        return Answer((_trial(best, judge(best)),), len(descent.tried))


@dataclass(frozen=True)
class Trace:
    """One design at further loads, for the report's curves. A load that fails has no figures."""

    problem: Problem
    fast: bool
    values: Values | None
    loads: tuple[Load, ...]

    def __call__(self) -> Answer:
        rows = Judge(self.problem, self.fast).at_loads(self.values, list(self.loads))
        tables = (row[None] if np.isfinite(row).all() else None for row in rows)
        return Answer(tuple(_trial(self.values, figures) for figures in tables))


@dataclass(frozen=True)
class Solve:
    """One cycle by the full solver."""

    case: Case
    with_pattern: bool

    def __call__(self) -> Answer:
        try:
            result, solution = solve_fully(self.case)
        except TooLargeError:
            raise
        except (CaseError, AnalysisError) as error:
            return Answer(reason=str(error))
        pattern = contact_pattern(solution) if self.with_pattern else None
        figures = FlankFigures.of(result)
        return Answer(figures=figures, warnings=result.warnings, result=result, pattern=pattern)


def _take(step: Callable[[], Answer]) -> Answer:
    return step()


class _KeptOpen:
    """A pool that outlasts one round of jobs, since its workers keep their models."""

    def __init__(self, pool: Workers) -> None:
        self._pool = pool

    def __getattr__(self, name: str) -> Any:
        return getattr(self._pool, name)

    def close(self) -> None:
        """Its owner closes it."""


class Runner:
    """Takes steps on a pool. With a folder, it keeps their answers there and looks there first."""

    def __init__(self, pool: Workers, folder: Path | None, on_progress: Progress) -> None:
        self._pool, self._on_progress = pool, on_progress
        self._store = Store(folder, Answer) if folder else None
        self._known: dict[str, Answer] = {}
        self.resumed = 0

    def __call__(self, stage: str, steps: Sequence[Callable[[], Answer]]) -> list[Answer]:
        names = [_step_name(step) for step in steps]
        waiting = {
            name: step for name, step in zip(names, steps, strict=True) if not self._recall(name)
        }
        total = len(set(names))
        if waiting:
            self._on_progress(stage, total - len(waiting), total)
        pool = cast(Workers, _KeptOpen(self._pool))
        with closing(run_jobs(_take, [waiting], pool)) as answers:
            for done, (name, answer) in enumerate(answers, total - len(waiting) + 1):
                if answer is None:
                    raise AnalysisError(
                        "a worker was lost twice, perhaps for want of memory: use fewer workers, "
                        "and the same command resumes"
                    )
                self._known[name] = answer
                if self._store:
                    self._store.keep(name, answer)
                self._on_progress(stage, done, total)
        return [self._known[name] for name in names]

    def _recall(self, name: str) -> bool:
        if name not in self._known and self._store and (answer := self._store.find(name)):
            self._known[name] = answer
            self.resumed += 1
        return name in self._known


def _step_name(step: Any) -> str:
    """For all that its answer depends on."""
    return digest([code_fingerprint(), type(step).__name__, json.dumps(to_plain(step))])
