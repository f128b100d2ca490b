"""Seeded property tests: a pair works, or is refused with its cause."""

import re

import numpy as np
import pytest
from helpers import QUICK, case, overlap, standard

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_tooth

TYPES = ("parallel", "crossed", "internal", "face")
CAUSE = re.compile(
    r"pointed|interference|contact ratio|lose contact|undercut|(pair|pinion|wheel)\.\w+ = "
)


def random_pair(seed, **keys):
    random = np.random.default_rng(seed)
    return standard(
        int(np.exp(random.uniform(np.log(5), np.log(60)))),
        int(np.exp(random.uniform(np.log(12), np.log(400)))),
        pair__pressure_angle=random.uniform(12, 33),
        pair__helix_angle=random.choice([0, random.uniform(0, 60)]),
        pinion__shift=random.uniform(-0.4, 0.9),
        wheel__shift=random.uniform(-0.6, 0.6),
        pinion__face_width=3,
        wheel__face_width=3,
        **keys,
    )


@pytest.mark.parametrize(
    "seed", [pytest.param(s, marks=[pytest.mark.slow] * (s >= 12)) for s in range(80)]
)
def test_a_valid_mesh_or_a_cause(seed):
    try:
        pair = build(random_pair(seed, pair__backlash=0.002))
    except fempipe.CaseError as error:
        assert CAUSE.search(str(error))
        return
    for gear in pair.gears:
        assert mesh_tooth(gear.tooth, RESOLUTIONS["normal"]).min_scaled_jacobian > 0
    # In the middle of the backlash the teeth are clear; nudged through it, they are not
    play = 0.001 / pair.mounting.base_radii[1]
    angles = np.linspace(0, pair.angular_pitch, 7)
    assert not any(overlap(pair, angle, -play) for angle in angles)
    assert any(overlap(pair, angle, 10 * play) for angle in angles)


def of_each_type(seed):
    random, kind = np.random.default_rng(seed), TYPES[seed % 4]
    keys = {"pair__type": kind, **QUICK}
    if seed % 3 == 2:
        keys |= {"misalignment__crossing_angle": random.uniform(-0.1, 0.1)}
    if kind == "parallel":
        return random_pair(seed, wheel__modifications__tip_rounding=0.1 * (seed % 3), **keys)
    if kind == "crossed":
        return random_pair(seed, wheel__helix_angle=random.uniform(10, 45), **keys)
    teeth, shift = int(random.integers(17, 40)), random.uniform(-0.1, 0.4)
    helix = random.choice([0, random.uniform(0, 25)])
    keys |= {
        "pair__helix_angle": helix,
        "pair__pressure_angle": random.uniform(18, 27),
        "pinion__shift": shift,
    }
    wheel = {"teeth": int(teeth * random.uniform(2.5, 6)), "addendum": random.uniform(0.75, 1)}
    wheel |= {"face_width": 6, "shift": random.uniform(-0.4, 0.1)} if kind == "internal" else {}
    table = {"pair": {"module": 1}, "pinion": {"teeth": teeth, "face_width": 10}, "wheel": wheel}
    return case(table, load__torque=0.02 * teeth, **keys)


@pytest.mark.parametrize(
    "seed", [pytest.param(s, marks=[pytest.mark.slow] * (s >= 104)) for s in range(100, 132)]
)
def test_a_balanced_cycle_or_a_cause(seed):
    try:
        model = fempipe.Model(of_each_type(seed))
    except fempipe.CaseError as error:
        assert CAUSE.search(str(error))
        return
    result = model.solve().result
    ratio = result.case.wheel.teeth / result.case.pinion.teeth
    for row in result.cycle:
        # Where a tip corner alone keeps up the contact, the motion itself leaves the ratio
        if result.geometry.transverse_contact_ratio >= 1:
            assert row.wheel_torque_nm == pytest.approx(ratio * result.case.load.torque, rel=0.02)
        assert row.root_stress_pinion_mpa > 0 and row.flank_pressure_mpa > 0


def runs(given):
    try:
        return bool(build(given))
    except fempipe.CaseError:
        return False


@pytest.mark.slow
def test_most_of_the_random_pairs_are_not_refused():
    """Or else the two tests above would pass by refusing everything."""
    assert sum(runs(random_pair(seed, pair__backlash=0.002)) for seed in range(80)) >= 60
    for first in range(100, 104):
        assert sum(runs(of_each_type(seed)) for seed in range(first, 132, 4)) >= 5, TYPES[first % 4]
