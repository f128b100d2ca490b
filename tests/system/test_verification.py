"""The outside comparisons of docs/verification.md keep their agreement."""

import shutil

import convergence
import numpy as np
import pytest
import stiffness
import verification
from helpers import required
from random_pairs import service_pair

import fempipe


@pytest.mark.parametrize(
    ("check", "tolerance"),
    [
        pytest.param("munro", 0.07, marks=pytest.mark.slow),
        pytest.param("hertz-ellipse", 0.005, marks=pytest.mark.slow),
        ("nafems", 0.005),
        ("strain-gauge", 0.02),
        ("thick-tube", 0.005),
        ("ratings", 0.005),
    ],
)
def test_agreement(check, tolerance):
    differences = [row.difference for row in verification.CHECKS[check]()]
    assert differences
    assert np.abs(differences).max() < tolerance


def test_the_iso_stiffness_formula_gives_the_standards_example():
    shifts = {"pinion.shift": 0.14522, "wheel.shift": 0}
    case = fempipe.load_case("iso-6336-30", shifts)
    assert verification.iso_single_stiffness(case) == pytest.approx(12.37, abs=0.005)


def test_bending_by_the_contact_force_gives_the_contacts_root_stress():
    keys = {"analysis.resolution": "coarse"}
    row = fempipe.run(fempipe.load_case("fzg-c", keys), at=[0]).cycle[0]
    bent = fempipe.bend(
        fempipe.load_case("fzg-c", keys), force=2e5 / 33.8289, radius=54.9, gear="wheel"
    )
    assert bent.bending.root_stress_max == pytest.approx(row.root_stress_wheel_mpa, rel=0.02)
    with pytest.raises(fempipe.CaseError, match="radius = 110"):
        fempipe.bend("fzg-c", force=100, radius=110, gear="wheel")


@pytest.mark.slow
def test_calculix_agrees_on_a_ring_pair():
    required(shutil.which("ccx"), "CalculiX")
    rows = verification.against_calculix("ring-past-the-tip", ("coarse",))
    assert np.abs([row.difference for row in rows]).max() < 0.04


@pytest.mark.slow
def test_korta_and_mundos_transmission_errors_and_their_order():
    found = np.array(list(stiffness.korta_errors(stiffness.KORTA_BORE).values()))
    printed = np.array(list(stiffness.KORTA_ERRORS.values()))
    assert np.abs(found - printed).max() < 0.55
    assert (found.argsort(axis=0) == printed.argsort(axis=0)).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "given",
    [
        pytest.param(
            fempipe.load_case("spur-involute", {"pair.helix_angle": 20}), id="loaded tips"
        ),
        pytest.param(service_pair(26), id="crossed"),
    ],
)
def test_normal_is_within_two_per_cent_of_fine_and_says_so(given):
    difference, estimate = convergence.difference_and_estimate(*convergence.normal_and_fine(given))
    assert np.abs(difference).max() < 0.02
    assert (np.abs(difference) < estimate).all()
    assert estimate.max() < 0.03
