"""The figures of a design, by the fast model or by the full solver. This runs in the workers."""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...analysis.results import RunResult
from ...analysis.results.encoding import to_json
from ...analysis.results.optimum import FIGURES, FlankFigures
from ...case import Case, Gear
from ...case.building import build, loaded_pair
from ...case.building.capacity import check_capacity
from ...case.building.system import build_system, naming_keys
from ...case.gears.modifications import modify
from ...commands.solving import solve_pair
from ...errors import AnalysisError, CaseError, TooLargeError
from ...geometry import CutGear, GearPair
from ...numerics import Floats
from ...system import SolvedCycle
from ...system.fast import FastCycle, FastModel, fast_model
from ..workers import worker_cache
from .points import at_torque, mounted_case, moved
from .problem import Offsets, Point, Problem, Values

Load = tuple[float, Offsets]  # a torque in N·m, negative on the coast flanks, and a mounting

# In the order of FIGURES
_FAST: tuple[Callable[[FastCycle], float], ...] = (
    lambda cycle: cycle.harmonics[0],
    lambda cycle: cycle.passage.flank_pressure,
    lambda cycle: max(cycle.root_stress),
    lambda cycle: cycle.passage.tip_load,
    lambda cycle: cycle.face_load_factor,
    lambda cycle: cycle.loss_factor,
)
_PHASES = np.exp(2j * np.pi * np.arange(24) / 24)
_ZONES = 6  # along the path of contact


def _projections(cycle: FastCycle) -> Floats:
    """Of the first harmonic on many directions. The largest is stretched to its amplitude."""
    harmonic = cycle.first_harmonic
    projections = (harmonic * _PHASES).real
    return projections * abs(harmonic) / (projections.max() or 1.0)


def _zone_pressures(cycle: FastCycle) -> Floats:
    zones = np.array_split(cycle.passage.band_pressures, _ZONES, axis=1)
    return np.concatenate([zone.max(axis=1) for zone in zones])


# A figure with corners is the largest of these smooth parts. An amplitude has its corner at 0
_PARTS: dict[str, Callable[[FastCycle], ArrayLike]] = {
    "transmission_error": _projections,
    "flank_pressure": _zone_pressures,
    "root_stress": lambda cycle: cycle.root_stress,
    "tip_load": lambda cycle: np.resize(cycle.passage.tip_loads, 2),
    "face_load_factor": lambda cycle: [cycle.face_load_factor],
    "loss": lambda cycle: [cycle.loss_factor],
}
_FAILURES = (CaseError, AnalysisError, np.linalg.LinAlgError)
EVERY = range(len(FIGURES))


@dataclass
class _Kept:
    """What a worker keeps from one job to the next."""

    case: str = ""  # that the models are of, as JSON
    models: dict[Load, FastModel] = field(default_factory=dict)


_per_thread = threading.local()


def _kept() -> _Kept:
    if not hasattr(_per_thread, "kept"):
        _per_thread.kept = _Kept()
    kept: _Kept = _per_thread.kept
    return kept


def solve_fully(case: Case) -> tuple[RunResult, SolvedCycle]:
    """A case of one torque, just as `run` solves it."""
    return solve_pair(build(case), cache=worker_cache())


class Judge:
    """The figures (points, FIGURES) of designs. Those that are not wanted may be 0."""

    def __init__(self, problem: Problem, fast: bool) -> None:
        self.problem, self.fast = problem, fast
        self._solved: dict[Values | None, Floats] = {}  # by the full solver
        if fast and _kept().case != (case := to_json(problem.case)):
            _kept().case, _kept().models = case, {}

    def __call__(self, values: Values | None, wanted: Sequence[int] = EVERY) -> Floats | None:
        """None if the design cannot be made or solved."""
        problem = self.problem
        try:
            case = problem.design_case(values)
            if self.fast:
                return self._fast(case, [self._load(point) for point in problem.points], wanted)
            if values not in self._solved:
                self._solved[values] = _full_figures(
                    [mounted_case(case, point) for point in problem.points]
                )
            return self._solved[values]
        except TooLargeError:
            raise
        except _FAILURES:
            return None

    def parts(self, values: Values) -> dict[int, Floats] | None:
        """For the index of each judged figure, its smooth parts (points, parts)."""
        problem = self.problem
        if not self.fast:
            figures = self(values)
            return None if figures is None else {i: figures[:, [i]] for i in problem.judged}
        try:
            loads = [self._load(point) for point in problem.points]
            cycles = list(self._cycles(problem.design_case(values), loads))
            parts = {
                i: np.array([_PARTS[FIGURES[i]](cycle) for cycle in cycles]) for i in problem.judged
            }
        except TooLargeError:
            raise
        except _FAILURES:
            return None
        return parts if all(np.isfinite(part).all() for part in parts.values()) else None

    def at_loads(self, values: Values | None, loads: list[Load]) -> Floats:
        """All the figures at other loads than the problem's own. Those that fail are not finite."""
        case, rows = self.problem.design_case(values), []
        for torque, offsets in loads:
            try:
                rows.append(
                    self._fast(case, [(torque, offsets)], EVERY)
                    if self.fast
                    else _full_figures([moved(at_torque(case, torque), offsets)])
                )
            except _FAILURES:
                rows.append(np.full((1, len(FIGURES)), math.nan))
        return np.vstack(rows)

    @cached_property
    def _given(self) -> GearPair:
        return build(self.problem.case)

    def _load(self, point: Point) -> Load:
        return self.problem.torques[point.duty], point.offsets

    def _fast(self, case: Case, loads: list[Load], wanted: Sequence[int]) -> Floats:
        figures = np.zeros((len(loads), len(FIGURES)))
        for row, cycle in zip(figures, self._cycles(case, loads), strict=True):
            row[list(wanted)] = [_FAST[index](cycle) for index in wanted]
        if not np.isfinite(figures).all():
            raise AnalysisError("the fast model gave a number that is not finite")
        return figures

    def _cycles(self, case: Case, loads: list[Load]) -> Iterator[FastCycle]:
        drive = _modified(self._given.pinion, case.pinion), _modified(self._given.wheel, case.wheel)
        coast, planes = drive, {}
        if any(torque < 0 for torque, _ in loads):
            coast = drive[0].mirrored(), drive[1].mirrored()
        for torque, offsets in loads:
            model, gears = self._model(torque, offsets), coast if torque < 0 else drive
            if (key := id(model.sections)) not in planes:
                planes[key] = model.profiles(gears)
            yield model.solve(gears, 1e3 * abs(torque), planes[key])

    def _model(self, torque: float, offsets: Offsets) -> FastModel:
        """That of the largest torque on the same flanks, unless a shaft has a constant load."""
        problem, models = self.problem, _kept().models
        if problem.follows_torque:
            torque = max((peer for peer in problem.torques if peer * torque > 0), key=abs)
        if (torque, offsets) not in models:
            gear_pair = loaded_pair(build(moved(at_torque(problem.case, torque), offsets)))
            check_capacity(gear_pair)
            # Another centre distance moves the tips along the path, and so needs other sections
            apart = tuple(
                offset for offset in offsets if offset[0] == "misalignment.centre_distance"
            )
            with naming_keys(gear_pair):
                models[torque, offsets] = (
                    fast_model(build_system(gear_pair, 1e3 * abs(torque)), worker_cache())
                    if apart == offsets
                    else self._model(torque, apart).remounted(gear_pair)
                )
        return models[torque, offsets]


def _modified(gear: CutGear, keys: Gear) -> CutGear:
    """With other modifications as drawn. Generating the whole pair takes too long."""
    return replace(gear, tooth=modify(gear.name, keys, gear.nominal, gear.plain_tooth)[0])


def _full_figures(cases: list[Case]) -> Floats:
    return np.array([astuple(FlankFigures.of(solve_fully(case)[0])) for case in cases])
