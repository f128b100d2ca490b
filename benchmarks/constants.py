"""How much the results depend on the solver's constants that are chosen, and not derived.

python benchmarks/constants.py [EXAMPLE...]

Each is made a fifth smaller and a fifth larger. The table gives the largest change of each figure.
"""

import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import numpy as np

import fempipe
from fempipe.contact import flank_pressure, pressure
from fempipe.fem import half_space
from fempipe.system import accuracy, face_load, root_stress

EXAMPLES = ("spur-involute", "helical-stage", "overhung-pinion", "crossed", "face-3", "ring")
FIGURES = ("Root stress", "Flank pressure", "Tip load", "Stiffness", "Stated error")
CHANGE = 0.2
# The modules that hold each constant
CONSTANTS = {
    "EDGE_ZONE": (flank_pressure, pressure, face_load),
    "_CONTACT_ZONE": (root_stress,),
    "_SOFTER_TIP": (half_space,),
    "_SWING": (accuracy,),
}


@contextmanager
def scaled(names: Iterable[str], factor: float) -> Iterator[None]:
    with ExitStack() as stack:
        for name, module in [(each, module) for each in names for module in CONSTANTS[each]]:
            stack.enter_context(
                patch.object(module, name, np.multiply(getattr(module, name), factor))
            )
        yield


def figures(case: fempipe.Case, at: list[float] | None = None) -> np.ndarray:
    result = fempipe.run(case, at=at)
    stress = result.stress
    return np.array(
        [
            max(stress.root_stress_max.pinion, stress.root_stress_max.wheel),
            stress.flank_pressure_max,
            stress.tip_load_n_per_mm,
            stress.mesh_stiffness_n_per_um.mean,
            result.accuracy.root_stress_pinion,
        ]
    )


def changes(
    case: fempipe.Case,
    usual: np.ndarray,
    names: Iterable[str],
    factor: float,
    at: list[float] | None = None,
) -> np.ndarray:
    """Of the `FIGURES`, as fractions of the `usual` ones."""
    with scaled(names, factor):
        return np.abs(figures(case, at) - usual) / np.where(usual, usual, 1.0)


if __name__ == "__main__":
    cases = [fempipe.load_case(name) for name in sys.argv[1:] or EXAMPLES]
    usual = [figures(case) for case in cases]
    print(f"| Constant | {' | '.join(FIGURES)} |")
    for name in CONSTANTS:
        found = [
            changes(case, before, [name], factor)
            for case, before in zip(cases, usual, strict=True)
            for factor in (1 - CHANGE, 1 + CHANGE)
        ]
        shares = " | ".join(f"{100 * share:.1f} %" for share in np.max(found, axis=0))
        print(f"| `{name}` | {shares} |", flush=True)
