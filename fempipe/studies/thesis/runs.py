"""The thesis's loaded cases, each on a mesh of the size that it used and on a converged one."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...analysis.results import RunResult
from ...analysis.results.means import cycle_mean
from ...arguments import argument
from ...case import Case, load_case
from ...case.building import build
from ...commands.solving import solve_pair
from ...errors import AnalysisError, CaseError, Progress
from ...geometry.involute.gear import DRIVE, SIDES
from ..workers import LocalWorkers, run_jobs, worker_cache

THESIS_SIZE, CONVERGED = "thesis size", "converged"

_MISALIGNED = {"misalignment.crossing_angle": 0.08}
# Its example, its overrides, and the resolution at which three teeth have about the thesis's nodes
CASES = {
    "Modified involute": ("novikov-involute-wheel", {}, "fine"),
    "Novikov-Wildhaber": ("novikov", {}, "fine"),
    "Face 1": ("face-1", {}, "fine"),
    "Face 2": ("face-2", {}, "fine"),
    "Face 3": ("face-3", {}, "fine"),
    "Crowned": ("spur", {}, "normal"),
    "Crowned, misaligned": ("spur", _MISALIGNED, "normal"),
    "Involute": ("spur-involute", {}, "normal"),
    "Involute, misaligned": ("spur-involute", _MISALIGNED, "normal"),
    "30°/20°": ("spur-asymmetric-a", {}, "normal"),
    "20°/30°": ("spur-asymmetric-b", {}, "normal"),
}


@dataclass(frozen=True)
class Run:
    """Von Mises stresses in MPa, as the thesis's appear to be, by gear and position."""

    result: RunResult
    contact: tuple[list[float], ...]  # the largest below the flank pressure
    bending: tuple[list[float], ...]  # on the fillets under the loaded flanks
    plain: tuple[list[float], ...]  # the finite elements' own on the flanks; for spur gears

    def mean(self, stress: str, gear: int = 0) -> float:
        return cycle_mean(self.result.cycle, getattr(self, stress)[gear], whole_cycle=True)

    def span(self, stress: str, gear: int = 0) -> tuple[float, float]:
        values = np.array(getattr(self, stress)[gear])
        return float(values[values > 0].min()), float(values.max())


Runs: TypeAlias = Mapping[str, Run]  # on one kind of mesh, by the names of CASES


def thesis_case(name: str, mesh: str) -> Case:
    example, keys, resolution = CASES[name]
    sized = {"analysis.resolution": resolution, "analysis.teeth": 3}
    model = sized if mesh == THESIS_SIZE else {"analysis.resolution": "fine"}
    return load_case(example, {"name": name, **keys, **model})


def solve_runs(workers: int, on_progress: Progress) -> dict[str, Runs]:
    groups: dict[tuple[str, str], dict[tuple[str, str], tuple[Case, str]]] = defaultdict(dict)
    for mesh in (CONVERGED, THESIS_SIZE):
        for name, (example, *_) in CASES.items():
            case = thesis_case(name, mesh)
            groups[example, case.analysis.resolution][mesh, name] = case, mesh
    runs: dict[str, dict[str, Run]] = {THESIS_SIZE: {}, CONVERGED: {}}
    on_progress("Solving the loaded cases", 0, 2 * len(CASES))
    answers = run_jobs(measure, list(groups.values()), LocalWorkers(workers))
    for done, ((mesh, name), run) in enumerate(answers, 1):
        if run is None:
            raise AnalysisError(
                f'the worker on "{name}" was lost twice: try {argument("workers")} 1'
            )
        runs[mesh][name] = run
        on_progress("Solving the loaded cases", done, 2 * len(CASES))
    return dict(runs)


def measure(job: tuple[Case, str]) -> Run:
    from ...analysis.results.fields import flank_von_mises

    case, mesh = job
    cache = worker_cache()
    try:
        result, solution = solve_pair(build(case), cache=cache)
    except CaseError:
        if mesh == CONVERGED:
            raise
        # More than three pairs come into reach, which the solver does not pass over
        result, solution = solve_pair(build(load_case(case, {"analysis.teeth": 4})), cache=cache)
    positions, side = solution.positions, SIDES.index(DRIVE)
    contact = [row.subsurface_von_mises_mpa for row in result.cycle]
    bending = [
        [float(position.roots[gear].von_mises[:, side].max()) for position in positions]
        for gear in (0, 1)
    ]
    gears = () if case.pair.helix_angle or case.pair.coast_pressure_angle else (0, 1)
    plain = [
        [flank_von_mises(solution, position, gear) for position in positions] for gear in gears
    ]
    return Run(result, (contact, contact), tuple(bending), tuple(plain))
