"""The verdict of a design: that of its whole duty, in the mounting that harms it most."""

from dataclasses import dataclass

from ...analysis.results import RunResult
from ...analysis.results.verdict import Verdict
from ...case.building import build
from ...commands.duty import operating_conditions, whole_result
from .points import moved
from .problem import Offsets, Problem, Values
from .steps import Runner
from .verifying import Candidate, verify


@dataclass(frozen=True)
class Rated:
    result: RunResult  # what `run` gives for the design in this mounting
    offsets: Offsets

    @property
    def verdict(self) -> Verdict:
        return self.result.findings.verdict


def worst_mounting(problem: Problem, run: Runner, values: Values | None) -> Rated | None:
    """None if a point cannot be solved. Points that the search has solved are not solved again."""
    [solved] = verify(
        run, "Solving every point for the verdict", problem, [Candidate(values, None)]
    )
    results: dict[Offsets, list[RunResult]] = {}
    for index, point in enumerate(problem.points):
        if not (result := solved.answers[index].result):
            return None
        results.setdefault(point.offsets, []).append(result)
    mountings = []
    for offsets, of_duty in results.items():
        gear_pair = build(moved(problem.design_case(values), offsets))
        result = whole_result(gear_pair, operating_conditions(gear_pair), of_duty)
        mountings.append(Rated(result, offsets))
    # A known failure comes before a gap in the rating, as within one result
    return min(
        mountings, key=lambda rated: (rated.verdict.passes is not False, rated.verdict.margin)
    )
