"""Sliding, losses and flash temperature."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import ratings
from helpers import QUICK, case, fault

import fempipe
from fempipe.analysis.history import MeshHistory
from fempipe.analysis.rating.conditions import Conditions
from fempipe.analysis.rating.sliding import friction_of, sliding
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.formulas.friction import dynamic_viscosity


@cache
def slid(example, at=None, **keys):
    return fempipe.run(case(example, **QUICK | keys), at=at).sliding


def friction(example, **keys):
    return friction_of(Conditions.of(build(case(example, **keys))))[0]


def test_the_loss_factor_tends_to_the_rigid_one_as_the_load_falls():
    heavy, light = (slid("fzg-c", load__torque=torque).loss_factor for torque in (200, 2))
    assert light == pytest.approx(0.1946, rel=0.005)
    assert 1.03 * light < heavy < 0.21


def test_the_loss_is_friction_times_loss_factor_times_power():
    found = slid("fzg-c", load__speed=2170, lubrication__friction=0.05)
    assert found.power_loss_kw == pytest.approx(0.05 * found.loss_factor * 200 * 2170 / 9549.3)
    assert found.efficiency == pytest.approx(1 - 0.05 * found.loss_factor)
    assert found.friction_source == "given"
    assert "does not act back" in found.notes[0]
    # The path starts 9.676 mm before the pitch point, and deflection lengthens it
    assert 1 <= found.sliding_speed_max / (9.676e-3 * 227.24 * (1 + 16 / 24)) < 1.1
    assert found.specific_sliding.pinion == pytest.approx(1 - 30.631 / 4.294 * 16 / 24, rel=2e-3)


def test_without_a_speed_there_is_only_the_loss_factor():
    found = slid("fzg-c", load__torque=200)
    assert (found.friction, found.power_loss_kw, found.flash_temperature_max) == (None,) * 3


def test_flash_temperature_of_a_line_contact():
    row = ratings.flash_row("coarse")
    assert abs(row.difference) < 0.02


def test_crossed_gears_slide_along_their_teeth():
    keys = {"load__speed": 1000, "lubrication__friction": 0.05}
    found, result = slid("crossed", (0.0,), **keys), fempipe.check("crossed")
    gears = result.geometry.pinion, result.geometry.wheel
    first, second = (math.radians(gear.working_helix_angle) for gear in gears)
    # At the pitch point v_g = v·sin Σ/cos β2, under the normal force F_t/(cos α_n·cos β1)
    cosines = math.cos(first) * math.cos(second)
    cosines *= math.cos(math.radians(result.geometry.working_normal_pressure_angle))
    rigid = math.sin(math.radians(result.geometry.shaft_angle)) / cosines
    assert found.loss_factor == pytest.approx(rigid, rel=0.02)


def test_the_default_friction_is_a_published_one():
    stage = build(fempipe.load_case(ratings.STAGE_3, ratings.NREL_STAGE_3))
    assert friction_of(Conditions.of(stage)) == (
        pytest.approx(0.030, rel=0.08),
        "Niemann and Winter, for mineral oil",
    )
    assert friction("fzg-c", wheel__material__name="pom") == 0.2
    viscosities = [dynamic_viscosity(220, temperature) / 0.86 for temperature in (40, 100)]
    assert viscosities == pytest.approx([220, 19], rel=0.01)


def test_a_ring_loses_less_than_an_external_wheel():
    ring = slid("ring")
    assert 0 < ring.loss_factor < 0.5 * slid("fzg-c", load__torque=200).loss_factor
    assert np.all(np.array([ring.specific_sliding.pinion, ring.specific_sliding.wheel]) < 0)


@pytest.mark.parametrize(
    ("wheel", "mu"),
    [
        ({"name": "pom"}, 0.28),
        ({"name": "pa66"}, 0.18),
        ({"name": "c45"}, 0.2),
        ({"youngs_modulus": 9000}, 0.4),
    ],
)
def test_dry_friction_depends_on_both_materials(wheel, mu):
    assert friction(fault("pom-friction"), wheel__material=wheel) == mu


@pytest.mark.slow
def test_a_worms_efficiency_is_that_of_the_screw_in_both_directions():
    pair = build(case(fault("worm3"), analysis__positions=3))
    mesh = MeshHistory.of(solve_pair(pair)[1])

    def under(mu, driver):
        return sliding(replace(Conditions.of(pair), friction=mu, driver=driver), mesh)

    driving, screw = under(0.1, "pinion"), fempipe.worm_forces(8, 34.8, 139.8, 15, 0.1)
    assert driving.efficiency == pytest.approx(screw.efficiency, abs=0.007)
    assert driving.power_loss_kw == pytest.approx((1 - driving.efficiency) * 8 * 1450 / 9549.3)
    cosine, lead = math.cos(math.radians(20)), math.tan(math.radians(15))
    backwards = (cosine - 0.1 / lead) / (cosine + 0.1 * lead)
    assert under(0.1, "wheel").efficiency == pytest.approx(backwards, abs=0.015)
    locked = under(0.3, "wheel")
    assert (locked.efficiency, locked.power_loss_kw) == (0, None)
    assert under(0.3, "pinion").efficiency > 0.4
