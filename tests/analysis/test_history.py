"""What the points of the flanks go through, against the closed forms of involutes."""

import doctest
import math
from functools import cache

import numpy as np
import pytest
from helpers import QUICK, case

import fempipe
from fempipe.analysis.dimensions import pitch_point_radii
from fempipe.analysis.history import History
from fempipe.analysis.rating.conditions import Conditions
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair

PLAIN = {"pinion__modifications": {}, "wheel__modifications": {}}


@cache
def flanks(example):
    """The pair, both flanks' histories at one angle, and the points that are clear of the tips."""
    pair = build(case(example, **QUICK | PLAIN))
    history = History.of(solve_pair(pair, [0.0])[1])
    both = [teeth[0].flanks[0] for teeth in history.teeth]
    # A tip that touches off the line of action slides faster than involutes do
    clear = ~both[0].on_tip
    for gear, flank in zip(pair.gears, both, strict=True):
        clear &= flank.profile_coord < gear.tooth.blank.tip - 0.1 * pair.module
    assert clear.sum() > 5
    return pair, both, clear


@pytest.mark.parametrize("example", ["iso-6336-30", "ring"])
def test_the_rolling_speeds_differ_by_the_solved_sliding(example):
    pair, (pinion, wheel), clear = flanks(example)
    rolled = np.abs(pinion.rolling - pinion.mate_rolling)
    assert rolled[clear] == pytest.approx(pinion.sliding[clear], abs=0.05 * pair.module)
    assert (wheel.rolling == pinion.mate_rolling).all()


@pytest.mark.parametrize("example", ["iso-6336-30", "ring"])
def test_the_curvature_is_that_of_the_involutes(example):
    pair, (pinion, _), clear = flanks(example)
    nominal = pair.pinion.nominal
    rho_1 = np.sqrt(pinion.profile_coord**2 - nominal.base_radius() ** 2)
    rho_2 = sum(pitch_point_radii(pair)) - rho_1
    exact = (1 / rho_1 + 1 / rho_2) * math.cos(nominal.base_helix)
    assert pinion.curvature[clear] == pytest.approx(exact[clear], rel=0.005)


def test_a_cycle_is_followed_from_entry_to_exit_and_its_tips_are_marked():
    result, solution = solve_pair(build(case("fzg-c", **QUICK)))
    history = History.of(solution)
    mesh, (tooth,) = history.mesh, history.teeth[0]
    (flank,) = tooth.flanks
    assert sum(position[0].weight for position in mesh.positions) == pytest.approx(1)
    assert tooth.peak_pressure == result.stress.flank_pressure_max
    assert tooth.fillets.highest.max() == pytest.approx(result.stress.root_stress_max.pinion)
    lines = mesh.in_order()
    assert lines[0].on_tip.any() and lines[-1].on_tip.any()
    assert not min(lines, key=lambda line: abs(line.angle)).on_tip.any()
    assert mesh.loaded_tips() == [0, 1]
    assert len(flank.weight) == len(flank.face_coord) == np.count_nonzero(flank.line_load)


@pytest.mark.parametrize("documented", [History, Conditions])
def test_the_example_runs(documented):
    names = {"fempipe": fempipe, documented.__name__: documented}
    test = doctest.DocTestParser().get_doctest(documented.__doc__, names, "example", None, 0)
    assert test.examples
    assert doctest.DocTestRunner().run(test).failed == 0
