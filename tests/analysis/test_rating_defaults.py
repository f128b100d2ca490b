"""A default of the rating errs on the safe side, or draws a warning."""

import math
from dataclasses import replace

import combined_rules
import numpy as np
import pytest
from helpers import case, codes, fault, gear_pair

import fempipe
from fempipe.analysis.rating.assumptions import assumption_notices
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.conditions import Conditions
from fempipe.case.building import loaded_pair

HELICAL = fault("unmodified-helical")


def rated(example, **keys):
    return fempipe.check(case(example, **keys)).rating


def relief(amount, table="modifications", length=3.0, gears=("pinion", "wheel")):
    keys = {"tip_relief": 1e-3 * amount, "tip_relief_length": length}
    return {f"{gear}__{table}__{key}": value for gear in gears for key, value in keys.items()}


def f_zca(**keys):
    return rated(HELICAL, **keys).single_contact.modification.value


def test_unmodified_helical_flanks_take_the_factor_of_unmodified_flanks():
    result = fempipe.check(HELICAL)
    assert result.rating.single_contact.pinion.value == pytest.approx(math.sqrt(1.2))
    assert result.rating.flank_safety.pinion == pytest.approx(0.97, abs=0.005)
    assert "low_safety" in codes(result)


@pytest.mark.parametrize(
    "keys",
    [
        relief(0.1),
        relief(20, length=0.05),
        relief(20, gears=["pinion"]),
        relief(20, "coast_modifications"),
        relief(20) | {"load__flank": "coast", "pinion__modifications__flanks": "drive"},
        {"pinion__modifications__profile_slope": 0.02},
    ],
)
def test_a_relief_that_does_not_unload_both_ends_of_the_path_earns_nothing(keys):
    assert f_zca(**keys) == pytest.approx(1.2)


@pytest.mark.parametrize(
    "keys",
    [
        relief(20),
        relief(20, "coast_modifications") | {"load__flank": "coast"},
        {"pinion__modifications__profile_crowning": 0.03},
        {"pinion__profile_crowning__depth": 0.035},
    ],
)
def test_a_relief_that_suits_the_load_earns_the_usual_factor(keys):
    assert f_zca(**keys) == pytest.approx(1.07)


def test_the_credit_of_a_relief_has_no_jump_and_fades_when_it_is_far_too_large():
    factors = [f_zca(**relief(amount)) for amount in range(4, 18)]
    assert (factors[0], factors[-1]) == pytest.approx((1.2, 1.07))
    assert -0.02 < min(np.diff(factors)) <= max(np.diff(factors)) <= 0
    assert f_zca(**relief(250)) > 1.15


def test_a_suitable_relief_halves_the_pitch_tolerance_as_in_kisssoft():
    rating = rated(fault("relieved-transverse"))
    assert rating.load_factors.flank_transverse.value == pytest.approx(1.090, abs=0.005)
    assert rating.strength.wheel.root.roughness.value == pytest.approx(0.990, abs=5e-4)
    safety = rating.root_safety
    assert (safety.pinion, safety.wheel) == pytest.approx((3.22, 2.47), rel=0.005)
    token = rated(fault("relieved-transverse"), pinion__modifications__tip_relief="0.1 um")
    assert token.load_factors.flank_transverse.value == pytest.approx(1.272, abs=0.001)


@pytest.mark.parametrize(("amount", "speed"), [(0, 5517), (8, 300), (20, 5517), (120, 5517)])
def test_more_torque_never_improves_a_factor(amount, speed):
    pair = gear_pair(
        HELICAL,
        load__speed=speed,
        pinion__accuracy_grade=4,
        wheel__accuracy_grade=4,
        **relief(amount),
    )
    factors = []
    for torque in np.geomspace(20, 2000, 25):
        load = replace(pair.case.load, torque=float(torque))
        rating = rate(Conditions.of(replace(pair, case=replace(pair.case, load=load))))
        factors.append((rating.flank_safety.pinion, rating.root_safety.pinion))
    assert (np.diff(factors, axis=0) < 0).all()


def test_size_steps_over_a_module_that_fails_iso_6336():
    duty = {"torque": 870, "speed": 5517, "ratio": 71 / 23, "life": 500, "material": "20MnCr5"}
    sized = fempipe.size(teeth=23, helix_angle=20, width_factor=16, series=2, **duty)
    assert sized.sizing.hertz_module < 3 and sized.sizing.module == 3.5
    assert sized.rating.flank_safety.pinion > 1
    assert "low_safety" not in codes(sized)


def notices(example, safety=None, **keys):
    conditions = Conditions.of(loaded_pair(gear_pair(example, **keys)))
    found = assumption_notices(conditions, rate(conditions), safety)
    return {notice.code: notice.message for notice in found}


def advised(message):
    """The keys and values that a warning names, as keywords."""
    return {key.replace(".", "__"): value for key, value in combined_rules.advised(message).items()}


@pytest.mark.parametrize(
    ("example", "keys", "named"),
    [
        (HELICAL, {}, "rating__application_factor"),
        (fault("relieved-transverse"), {}, "wheel__material__quality"),
        (
            HELICAL,
            {"pair__type": "internal", "wheel__addendum": 0.8, "wheel__tool_tip_radius": 0.1},
            "wheel__rim_depth",
        ),
        ("fzg-c", {"material__flank_limit": 1500}, "material__treatment"),
    ],
)
def test_giving_the_assumed_values_ends_the_warning_and_changes_no_factor(example, keys, named):
    advice = advised(notices(example, **keys)["assumed_values"])
    assert named in advice
    # A treatment brings the limit that was not given, and with it a quality
    advice |= {"material__quality": "MQ"} if "material__treatment" in advice else {}
    assert notices(example, **keys, **advice) == {}
    before, after = (rated(example, **keys, **own).flank_safety.pinion for own in ({}, advice))
    assert after == pytest.approx(before, rel=0.002)


def test_only_values_that_rate_a_gear_are_warned_of():
    assert notices("fzg-c") == notices(fault("pom-friction")) == {}
    factors = ("dynamic", "face_load", "transverse_load")
    given = {f"rating__{name}_factor": 1.1 for name in factors}
    assert "accuracy_grade" in notices(HELICAL)["assumed_values"]
    assert "accuracy_grade" not in notices(HELICAL, **given)["assumed_values"]


@pytest.mark.slow
def test_the_textbook_assumes_no_dynamic_load_and_says_so():
    keys = {"material__name": "gg-26", "load__torque": 20, "analysis__positions": 3}
    safety = fempipe.run(case("fzg-c", analysis__resolution="coarse", **keys)).safety
    advice = advised(notices("fzg-c", safety, **keys)["assumed_values"])
    assert advice == {"rating__application_factor": 1, "rating__dynamic_factor": 1}
    assert notices("fzg-c", safety, **keys, **advice) == {}


def test_several_meshes_without_a_mesh_load_factor_are_warned_of():
    advice = advised(notices(fault("sun-planet"))["load_sharing"])
    assert advice == {"rating__mesh_load_factor": 1.25}
    assert "load_sharing" in codes(fempipe.check(fault("sun-planet")))
    assert "load_sharing" not in notices(fault("sun-planet"), **advice)
    planet = notices(fault("sun-planet"), pinion__fatigue__meshes=1)
    assert "mesh_load_factor" in planet["load_sharing"]
    assert "load_sharing" not in notices(HELICAL, wheel__fatigue__both_flanks=True)
