"""The K_Hβ of the ISO 6336 rating, in `check` and in `run`."""

from itertools import pairwise

import numpy as np
import pytest
from helpers import QUICK, case, fault, gear_pair, solved

import fempipe
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.conditions import Conditions
from fempipe.analysis.rating.shaft_tilt import shaft_tilt
from fempipe.case.building import build, loaded_pair

CROWNING = "pinion__modifications__lead_crowning"
STEEL = {"material__name": "16MnCr5", "load__speed": 1000}


def k_h_beta(example="overhung-pinion", **keys):
    return fempipe.check(case(example, **STEEL | keys)).rating.load_factors.flank_face.value


@pytest.mark.slow
def test_run_keeps_the_manufacturing_allowance():
    checked, result = fempipe.check(fault("wind")), solved(fault("wind"), analysis__positions=9)
    assert result.rating.load_factors.flank_face.value > result.stress.face_load_factor + 0.1
    assert result.rating.flank_safety == checked.rating.flank_safety


def test_the_solved_factor_takes_over_without_a_jump_and_keeps_its_allowance():
    conditions, given = Conditions.of(gear_pair(fault("wind"))), np.linspace(1, 2.4, 29)
    factors = np.array([rate(conditions, k).load_factors.flank_face.value for k in given])
    assert 0 <= np.diff(factors).min() <= np.diff(factors).max() < 0.051
    assert (factors > given + 0.1).all()


def test_a_tilt_adds_less_to_the_solved_factor_of_a_crowned_lead():
    plain, crowned = (
        rate(Conditions.of(gear_pair(fault("wind"), **{CROWNING: depth})), 1.6)
        for depth in (0, "30 um")
    )
    assert 1.6 < crowned.load_factors.flank_face.value < plain.load_factors.flank_face.value - 0.05


def test_the_tilt_of_a_shaft_by_beam_theory():
    """A slender shaft without the gear's own stiffness in play: the slope at its overhung end."""
    sections = [{"start": -220, "end": 22.5, "diameter": 20}]
    pair = loaded_pair(case_pair(pinion__shaft__sections=sections))
    force, span, overhang, free = 350e3 / pair.mounting.base_radii[0], 130, 60, 40
    moment_area = overhang * span / 3 + (overhang**2 - (overhang - free) ** 2) / 2
    slope = force * moment_area / (206800 * np.pi * 20**4 / 64)
    assert shaft_tilt(pair, 350e3) == pytest.approx(1e3 * 45 * slope, rel=0.02)


def case_pair(**keys):
    return build(case("overhung-pinion", **keys))


@pytest.mark.slow
@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_the_tilt_of_a_shaft_is_that_which_the_solution_corrects(flank):
    keys = {"pair__helix_angle": 20, "load__flank": flank}
    found = solved("overhung-pinion", **QUICK, **keys).shafts.helix_slope_um
    assert shaft_tilt(loaded_pair(case_pair(**keys)), 350e3) == pytest.approx(-found, rel=0.1)


def test_check_counts_a_shaft_and_its_correction():
    bare = k_h_beta(pinion__shaft={})
    tilt = 1e-3 * shaft_tilt(case_pair(), 350e3)
    assert k_h_beta() > 1.2 * bare
    assert k_h_beta(pinion__modifications__helix_slope=-tilt) == pytest.approx(bare)
    assert k_h_beta(pinion__modifications__helix_slope=tilt) > 1.2 * k_h_beta()
    assert k_h_beta(pinion__shaft__material__youngs_modulus=2e9) == pytest.approx(bare)


@pytest.mark.parametrize("sense", [-1, 1])
def test_more_misalignment_never_lowers_it(sense):
    factors = [k_h_beta(misalignment__mesh=sense * gap) for gap in (0, 0.01, 0.03, 0.1)]
    assert all(low <= high for low, high in pairwise(factors))
    assert factors[-1] > 1.2 * factors[0]


@pytest.mark.parametrize("flank", ["drive", "coast"])
def test_a_lead_error_counts_once(flank):
    keys = {"load__flank": flank, "pinion__shaft": {}}
    gap = 45 * np.radians(0.05) * np.cos(np.radians(20))
    assert k_h_beta(misalignment__lead_angle=0.05, **keys) == pytest.approx(
        k_h_beta(misalignment__mesh=gap, **keys), rel=1e-3
    )
