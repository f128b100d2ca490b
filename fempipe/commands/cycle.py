"""One operating point through the solver."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..case.building import BuiltPair
from ..errors import AnalysisError, Progress, TooLargeError
from ..geometry.tca import ContactAnalysis, analyse

if TYPE_CHECKING:
    from ..system import GearCache, SolvedCycle


def solve_cycle(
    gear_pair: BuiltPair, degrees: list[float] | None, cache: "GearCache", on_progress: Progress
) -> "tuple[ContactAnalysis, SolvedCycle]":
    """Without load, and then under it."""
    on_progress("Analysing the unloaded contact", 0, 1)
    unloaded = analyse(gear_pair)
    from ..case.building.system import build_system, naming_keys
    from ..system import solve

    angles = None if degrees is None else [math.radians(angle) for angle in degrees]
    try:
        with naming_keys(gear_pair):
            return unloaded, solve(build_system(gear_pair), angles, unloaded, cache, on_progress)
    except MemoryError:
        raise TooLargeError("out of memory: lower analysis.resolution or analysis.teeth") from None
    except np.linalg.LinAlgError:
        raise AnalysisError("the contact equations are singular: check the load's size") from None
