"""One number for a design: its aims along one direction of the front, and its limits."""

from dataclasses import dataclass

import numpy as np

from ..numerics import Floats
from ..results.optimum import FIGURES
from .problem import Problem

# Of the sum of all aims, so that no aim is given up for nothing (the augmented Chebyshev norm)
TIE = 0.02
PENALTY = 50.0  # for missing a limit by its own size
# The search keeps this share of a limit's size clear, for the rounding and for its model's error
_MARGINS = {"tip_load": 0.05, "transmission_error": 0.02}
_MARGIN = 0.003
# Of an aim's usual size. A narrower front is not stretched to the full scale, or a change within
# the solver's error would outweigh a large one in another aim
_SLIGHT = 0.1


@dataclass(frozen=True)
class Goal:
    """Minimise the largest of  weights·(aims - ideal)/scales,  within the limits."""

    ideal: tuple[float, ...]
    scales: tuple[float, ...]
    weights: tuple[float, ...]

    @classmethod
    def spanning(cls, ideal: Floats, far: Floats, usual: Floats, weights: Floats) -> "Goal":
        """For a front on which each aim runs from `ideal` to `far`."""
        scales = np.maximum(far - ideal, np.maximum(_SLIGHT * usual, 1e-9))
        return cls(*(tuple(own.tolist()) for own in (ideal, scales, weights)))

    def aims(self, problem: Problem, figures: Floats) -> Floats:
        """(..., FIGURES) to (..., aims), from 0 at the ideal."""
        return (figures[..., aim_indices(problem)] - self.ideal) / self.scales

    def merit(self, problem: Problem, worst: Floats, with_margin: bool = True) -> Floats:
        """Of the worst figures (..., FIGURES). Lower is better."""
        aims = self.aims(problem, worst)
        missed = excesses(problem, worst, with_margin).max(axis=-1, initial=0.0)
        return (aims * self.weights).max(axis=-1) + TIE * aims.sum(axis=-1) + PENALTY * missed


def aim_indices(problem: Problem) -> list[int]:
    return [FIGURES.index(name) for name in problem.aims]


def excesses(problem: Problem, figures: Floats, with_margin: bool = False) -> Floats:
    """(..., limits): by how much each is missed, over its size; negative where it is met."""
    names, limits = list(problem.limits), np.array(list(problem.limits.values()))
    # A tip load's limit may be 0
    sizes = np.maximum(limits, [0.1 * problem.line_load * (name == "tip_load") for name in names])
    margins = np.array([_MARGINS.get(name, _MARGIN) for name in names]) * with_margin
    return (figures[..., [FIGURES.index(name) for name in names]] - limits) / sizes + margins
