"""The fast model: its plane contact against closed forms, and its cycles against full ones."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from fast_model import compare, fast_figures, full_figures, random_designs

from fempipe import load_case
from fempipe.case.building import build
from fempipe.case.building.system import build_system
from fempipe.system import GearCache
from fempipe.system.fast import fast_model, why_unsuitable
from fempipe.system.fast.plane_contact import solve_sections

MODULUS, CURVATURE, LOAD = 115_000.0, 0.15, 400.0
X = np.linspace(-1, 1, 97)
COARSE = {"analysis.resolution": "coarse", "analysis.positions": 13}
NARROW = {
    "pair": {"module": 2.5},
    "pinion": {"teeth": 27, "face_width": 16, "modifications": {"tip_chamfer": 0.1}},
    "wheel": {"teeth": 34, "face_width": 15},
    "load": {"torque": 110},
}


def plane(gap, sharp=False):
    sections = SimpleNamespace(
        spacing=np.diff(X[:2]),
        curvature=np.array([CURVATURE]),
        line=np.array([48.0]),
        sharp=np.array([[sharp], [False]]),
    )
    return solve_sections(sections, gap[None], MODULUS, LOAD)


def test_a_sloping_parabola_gives_hertz_contact_at_its_vertex():
    found = plane(2 * CURVATURE * X**2 / 2 + 0.03 * X)
    load = np.array([300.0])
    hertz = math.sqrt(300 * 2 * CURVATURE * MODULUS / math.pi)
    assert found.at(found.intensity, load) * math.sqrt(300) == pytest.approx(hertz, rel=1e-4)
    assert found.hertz(load)[0] == pytest.approx(hertz, rel=1e-6)
    assert found.at(found.shift, load) * np.diff(X[:2]) == pytest.approx(-0.1, abs=1e-4)
    # Twice the curvature narrows the contact by √2, which sinks it further
    sinking = found.loads * math.log(2) / (math.pi * MODULUS)
    assert found.effective_gap[:, 0] == pytest.approx(-0.0015 + sinking, abs=1e-7)


def test_the_start_of_a_linear_relief_has_a_peak_above_hertz():
    blend, slope = 0.1, 0.02
    past = np.clip(X + blend / 2, 0, None)
    ramp = slope * np.where(past > blend, past - blend / 2, past**2 / (2 * blend))
    found = plane(CURVATURE * X**2 / 2 + ramp - slope * X / 2)
    # A symmetric gap, whose slope is κ·x + s·clip(x/blend, ±1/2), in the integrals of the theory
    half, theta = 0.15, (np.arange(20_000) + 0.5) * math.pi / 20_000
    slopes = CURVATURE * half * np.cos(theta) + slope * np.clip(
        half * np.cos(theta) / blend, -0.5, 0.5
    )
    load = math.pi * MODULUS * half / 2 * np.mean(slopes * np.cos(theta))
    peak = MODULUS / 2 * np.mean(slopes / np.cos(theta))
    assert found.at(found.intensity, np.array([load])) * math.sqrt(load) == pytest.approx(
        peak, rel=0.015
    )
    assert peak > 1.3 * math.sqrt(load * CURVATURE * MODULUS / math.pi)


def test_a_contact_that_reaches_an_edge_has_no_room():
    loads = np.array([LOAD])
    against, clear = (plane(CURVATURE * (X - at) ** 2 / 2, sharp=True) for at in (-1.1, 0.0))
    assert against.at(against.room, loads) == pytest.approx(0, abs=1e-9)
    assert clear.at(clear.room, loads) > 1


@pytest.mark.parametrize(
    ("name", "keys", "words"),
    [
        ("rack", {}, "racks"),
        ("crossed", {}, "parallel axes"),
        ("spur-involute", {"analysis.teeth": 5}, "analysis.teeth"),
    ],
)
def test_gears_that_the_fast_model_does_not_cover_are_told_why(name, keys, words):
    assert words in why_unsuitable(build_system(build(load_case(name, keys)), 1.0))


def assert_alike(fast, full):
    fast, full = np.atleast_2d(fast), np.atleast_2d(full)
    assert fast[:, 0] == pytest.approx(full[:, 0], rel=0.05, abs=0.03)
    assert fast[:, 1:4] == pytest.approx(full[:, 1:4], rel=0.03)
    assert fast[:, 4] == pytest.approx(full[:, 4], rel=0.1, abs=10)
    assert fast[:, 5:7] == pytest.approx(full[:, 5:7], rel=0.02)


def test_a_modified_and_misaligned_pair_is_solved_as_the_full_solver_does():
    case, cache = load_case(NARROW, COARSE | {"pair.helix_angle": 12}), GearCache(threads=1)
    model = fast_model(build_system(build(case)), cache)
    changes = {
        "misalignment.mesh": "9 um",
        "load.torque": 80,
        "pinion.modifications.tip_relief": "14 um",
        "pinion.modifications.tip_relief_length": 2.0,
        "pinion.modifications.lead_crowning": "4 um",
        "wheel.modifications.profile_crowning": "6 um",
        "wheel.modifications.twist": "5 um",
    }
    gear_pair = build(load_case(case, changes))
    full = full_figures(gear_pair, cache)
    assert_alike(fast_figures(model.remounted(gear_pair), gear_pair, 80e3), full)
    with pytest.raises(AssertionError):
        assert_alike(fast_figures(model, gear_pair, 80e3), full)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fzg-c", "ring", "overhung-pinion", "thin-planet"])
def test_other_gears_with_random_modifications(name):
    fast, full, _ = compare(load_case(name, COARSE), 1)
    assert_alike(fast, full)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "seed", "indices"),
    [
        # Short linear tip reliefs that start at mid-face, and within the edge zone of one end
        ("ev-stage", 0, (8, 48)),
        # A linear end relief that starts between two columns
        ("helical-stage", 1, (3,)),
    ],
)
def test_the_narrow_pressure_peak_where_a_linear_relief_starts(name, seed, indices):
    case = load_case(name, {"load.torque": load_case(name).load.pinion_torque})
    model, torque, cache, pairs = random_designs(case, max(indices) + 1, seed)
    for index in indices:
        fast, full = fast_figures(model, pairs[index], torque), full_figures(pairs[index], cache)
        assert fast[1] == pytest.approx(full[1], rel=0.03)
