"""Every public function and main class has an example, which runs as it is printed."""

import doctest
import inspect
import shutil
from pathlib import Path

import pytest

import fempipe
from fempipe.analysis.history import History
from fempipe.case.building import build
from fempipe.geometry import GearPair
from fempipe.system import solve

FUNCTIONS = [name for name in fempipe.__all__ if inspect.isfunction(getattr(fempipe, name))]
DOCUMENTED = {name: getattr(fempipe, name) for name in (*FUNCTIONS, "Case", "Model", "Solution")}
DOCUMENTED |= {"build": build, "GearPair": GearPair, "solve": solve, "History": History}
SLOW = ("compare", "optimise", "sweep")


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=pytest.mark.slow) if name in SLOW else name for name in DOCUMENTED],
)
def test_the_example_runs(name, elsewhere):
    shutil.copy(Path(__file__).parent / "rexs/base.rexs", "gearbox.rexs")
    names = {"fempipe": fempipe, "Path": Path, "History": History}
    test = doctest.DocTestParser().get_doctest(DOCUMENTED[name].__doc__, names, name, None, 0)
    assert test.examples
    assert doctest.DocTestRunner().run(test).failed == 0
