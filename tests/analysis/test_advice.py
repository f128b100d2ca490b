"""The warnings about a solution: following their advice ends them, and does no harm."""

import re

import pytest
from combined_rules import NOISE, advised, least_factor
from helpers import QUICK, case, codes, fault, standard

import fempipe

STEEL = {"material__name": "16MnCr5", "load__speed": 1500, "load__life": 1000}


def messages(result, code):
    return [notice.message for notice in result.warnings if notice.code == code]


def follow(source, code, change=advised):
    """Solve, do what the warning says, and solve again. Returns both results and the change."""
    model = fempipe.Model(source)
    before = model.solve().result
    (message,) = messages(before, code)
    after = model.solve(overrides := change(message)).result
    assert overrides and code not in codes(after), messages(after, code)
    return before, after, overrides


def no_worse(before, after):
    return least_factor(after) > (1 - NOISE) * least_factor(before)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"pair__helix_angle": 20},
        {"misalignment__mesh": "25 um", "wheel__offset": 3},
        {"pair__type": "internal", "wheel__addendum": 0.85, "load__flank": "coast"},
    ],
    ids=["spur", "helical", "misaligned", "ring-coasting"],
)
@pytest.mark.slow
def test_loaded_edges(keys):
    source = standard(23, 71, 3.0, load__torque=150, **STEEL, **QUICK, **keys)
    before, after, _ = follow(source, "edge_contact")
    assert no_worse(before, after)


@pytest.mark.slow
def test_advice_for_the_coast_flanks_keeps_both_flanks_as_they_were_otherwise():
    source = case("helical-stage", load__flank="coast", misalignment__mesh="25 um", **QUICK)
    before, after, overrides = follow(source, "edge_contact")
    assert no_worse(before, after) and all(".coast_modifications." in key for key in overrides)
    drive, coast = after.case.pinion.modifications, after.case.pinion.coast_modifications
    assert drive == before.case.pinion.modifications and coast.lead_crowning > drive.lead_crowning
    assert coast.tip_relief >= drive.tip_relief


@pytest.mark.slow
def test_a_face_gears_tip_is_relieved_at_the_pinions_root():
    keys = {"pinion__face_width": 40, "load__torque": 300, **STEEL, **QUICK}
    source = {
        "pair": {"type": "face", "module": 3, "pressure_angle": 25},
        "pinion": {"teeth": 27, "face_width": 40},
        "wheel": {"teeth": 140},
    }
    model = fempipe.Model(case(source, **keys))
    before = model.solve().result
    overrides = advised(*messages(before, "edge_contact"))
    assert "pinion.modifications.root_relief" in overrides
    after = model.solve(overrides).result
    assert before.safety.tip_loaded and not after.safety.tip_loaded


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["linear", "parabolic"])
def test_a_short_relief_that_raises_the_pressure_is_named(shape):
    relief = {"tip_relief": "13 um", "tip_relief_length": 0.8, "tip_relief_shape": shape}
    source = case(fault("thickness-alarm"), pinion__modifications=relief, **QUICK)
    before, after, overrides = follow(source, "sharp_relief")
    assert "the pinion's tip relief" in messages(before, "sharp_relief")[0]
    assert overrides["pinion.modifications.tip_relief"] == "13 um"
    assert least_factor(after) > 1.5 * least_factor(before)


@pytest.mark.slow
def test_only_the_weakest_point_of_a_duty_advises():
    duty = [
        {"torque": 250, "speed": 1500, "hours": 5000},
        {"torque": 40, "speed": 1500, "hours": 1},
    ]
    result = fempipe.run(
        case("helical-stage", load__duty=duty, misalignment__mesh="25 um", **QUICK)
    )
    heavy, light = messages(result, "edge_contact")
    assert heavy.startswith("At point 1") and advised(heavy)
    assert light.startswith("At point 2") and "times the mean" in light and not advised(light)


@pytest.mark.slow
def test_low_accuracy():
    follow(case(fault("pom"), **QUICK), "low_accuracy")


@pytest.mark.slow
def test_loaded_end_tooth():
    source = case("helical-stage", analysis__teeth=3, **QUICK)
    follow(source, "loaded_end_tooth", lambda _: {"analysis.teeth": "all"})


@pytest.mark.slow
def test_bonded_rim():
    def free_rim(message):
        thickness, support = re.findall(r"wheel\.body\.\w+", message)
        return {thickness: 5.0, support: "bearing"}

    source = standard(23, 41, 3.0, wheel__rim_depth=5 / 3, load__torque=100, **QUICK)
    follow(source, "bonded_rim", free_rim)


@pytest.mark.slow
def test_large_deflection_goes_with_the_load():
    source = case(fault("pom"), load__torque=6, **QUICK)
    follow(source, "large_deflection", lambda _: {"load.torque": 1})


def test_resonance():
    resonant = fempipe.check("helical-stage").rating.load_factors.dynamics.resonance_speed
    before = fempipe.check(case("helical-stage", load__speed=resonant))
    (speeds,) = re.findall(r"below (\d+) rpm or above (\d+)", *messages(before, "resonance"))
    for speed in speeds:
        after = fempipe.check(case("helical-stage", load__speed=speed))
        assert "resonance" not in codes(after) and no_worse(before, after)


def test_a_hardness_without_its_scale():
    before = fempipe.check(case(fault("rig"), material__hardness=32))
    (value,) = re.findall(r'write "(.+)"', *messages(before, "suspect_unit"))
    after = fempipe.check(case(fault("rig"), material__hardness=value))
    assert "suspect_unit" not in codes(after) and after.verdict.factor > before.verdict.factor


def test_sizing_without_the_credit_for_a_short_overlap():
    duty = {"power": 15, "speed": 1450, "ratio": 3, "material": "st-60", "helix_angle": 8}
    before = fempipe.size(**duty)
    (credit,) = re.findall(r"overlap_credit (\d+) takes", *messages(before, "overlap_credit"))
    after = fempipe.size(**duty, overlap_credit=credit)
    assert "overlap_credit" not in codes(after) and no_worse(before, after)
