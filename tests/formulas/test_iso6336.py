"""The safety factors of ISO 6336, method B."""

import math
from itertools import pairwise

import numpy as np
import pytest
import ratings
from helpers import case, codes, standard

import fempipe
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.conditions import Conditions
from fempipe.case.building import build
from fempipe.formulas import iso1328
from fempipe.formulas.iso6336 import part1_load, part2_pitting, part3_bending
from fempipe.formulas.iso6336.part5_materials import Group
from fempipe.report.tables.misalignment import mesh_misalignment
from fempipe.report.terminal import check_text

SERVICE = {
    "material__name": "16MnCr5",
    "pinion__face_width": 30,
    "wheel__face_width": 30,
    "load__torque": 300,
    "load__speed": 1500,
    "load__life": 5000,
}


def pair(**keys):
    given = {key: value for key, value in (SERVICE | keys).items() if value is not None}
    return standard(23, 61, 3, **given)


def rated(**keys):
    return fempipe.check(pair(**keys)).rating


def safeties(rating):
    both = rating.flank_safety, rating.root_safety
    return np.array([[own.pinion, own.wheel] for own in both])


@pytest.mark.parametrize("check", ratings.PUBLISHED)
def test_every_published_factor_is_met(check):
    rows = list(ratings.PUBLISHED[check]())
    assert rows
    assert [row for row in rows if abs(row.difference) > 0.008] == []


def test_the_published_figures_tell_a_wrong_input():
    coarser = fempipe.load_case(ratings.STAGE_3, ratings.NREL_STAGE_3 | {"wheel.accuracy_grade": 7})
    rows = ratings.rows("", coarser, {"Kv": 1.092, "KHα": 1.069, "SH": 1.81})
    assert all(abs(row.difference) > 0.02 for row in rows)


def test_tolerances_of_both_editions():
    assert iso1328.tolerances_1995(6, 14, 341.2, 360) == iso1328.Tolerances(14, 18, 18)
    assert iso1328.tolerances_2013(5, 8, 141.3, 100) == iso1328.Tolerances(8.5, 9.5, 8)


def test_each_factor_names_its_source():
    assumed = rated()
    loads, flank = assumed.load_factors, assumed.strength.pinion.flank
    sources = [own.source for own in (loads.application, loads.flank_face, flank.lubricant)]
    assert sources == ["assumed"] * 3
    assert "KHβ is assumed" in " ".join(assumed.notes)
    keys = {"pinion__accuracy_grade": 5, "wheel__accuracy_grade": 5, "lubrication__viscosity": 220}
    given = rated(rating__face_load_factor=1.3, rating__application_factor=1.5, **keys)
    loads, flank = given.load_factors, given.strength.pinion.flank
    assert [own.source for own in (loads.application, loads.flank_face)] == ["given"] * 2
    assert [own.source for own in (loads.dynamic, loads.root_face, flank.lubricant)] == [
        "computed"
    ] * 3
    assert "KHβ is" not in " ".join(given.notes)


def test_a_solved_face_load_factor_is_used_unless_one_is_given():
    solved = rate(Conditions.of(build(pair())), 1.5).load_factors.flank_face
    assert 1.5 < solved.value < 1.5 + rated().load_factors.flank_face.value - 1
    assert solved.source == "computed"
    given = rate(
        Conditions.of(build(pair(rating__face_load_factor=1.3))), 1.5
    ).load_factors.flank_face
    assert (given.value, given.source) == (1.3, "given")


@pytest.mark.parametrize("life", [0.001, 1, 100, 1e6])
@pytest.mark.parametrize("name", ["16MnCr5", "42CrMo4", "31CrMoV9", "st-60"])
def test_the_listed_factors_multiply_to_the_limits(name, life):
    strength = rated(wheel__material__name=name, load__life=life).strength.wheel
    flank, root = strength.flank, strength.root
    parts = flank.limit, flank.life, flank.lubricant, flank.speed, flank.roughness
    assert math.prod(f.value for f in (*parts, flank.hardness_ratio)) == pytest.approx(flank.stress)
    parts = root.limit, root.life, root.notch, root.roughness, root.size, root.mean_stress
    assert 2 * math.prod(f.value for f in parts) == pytest.approx(root.stress)


@pytest.mark.parametrize(
    ("keys", "lower"),
    [
        ({"load__torque": 330}, "HF"),
        ({"load__life": 20000}, "HF"),
        ({"load__life": None}, "HF"),
        ({"load__speed": None}, "HF"),
        ({"rating__application_factor": 1.25}, "HF"),
        ({"rating__mesh_load_factor": 1.1}, "HF"),
        ({"pinion__accuracy_grade": 8}, "HF"),
        ({"material__quality": "ML"}, "HF"),
        ({"material__hardness": "48 HRC"}, "HF"),
        ({"material__name": "42CrMo4"}, "HF"),
        ({"misalignment__mesh": "-20 um"}, "HF"),
        ({"misalignment__crossing_angle": 0.05}, "HF"),
        ({"wheel__offset": 8}, "HF"),
        ({"lubrication__viscosity": 32}, "H"),
        ({"pinion__flank_roughness": "12 um"}, "H"),
        ({"pinion__root_roughness": "40 um"}, "F"),
        ({"pinion__fatigue__both_flanks": True}, "F"),
        ({"pinion__rim_depth": 1.5}, "F"),
    ],
)
def test_a_worse_or_less_known_design_gets_a_lower_verdict(keys, lower):
    ratios = safeties(rated(**keys))[:, 0] / safeties(rated())[:, 0]
    assert [ratio < 0.999 for ratio in ratios] == ["H" in lower, "F" in lower]


def test_the_rim_factor_needs_a_given_bore():
    assert rated().strength.pinion.root.rim.source == "assumed"
    thin = rated(pinion__rim_depth=1.5).strength.pinion.root.rim
    assert thin.value == pytest.approx(1.6 * math.log(2.242 * 2.25 / 1.5))
    assert part3_bending.rim_factor(2.0, 2.25, ring=True) == pytest.approx(1.15 * math.log(4.162))
    assert "where YB's range ends" in " ".join(rated(pinion__rim_depth=1).notes)


def test_the_dynamic_factor_rises_to_the_resonance_and_falls_beyond():
    critical = rated().load_factors.dynamics.resonance_speed
    results = [fempipe.check(pair(load__speed=n * critical)) for n in (0.2, 0.8, 1, 1.3, 2)]
    slow, fast, resonant, between, beyond = (r.rating.load_factors.dynamic.value for r in results)
    assert (fast - 1) / (slow - 1) == pytest.approx(4, rel=1e-6)
    assert resonant > max(fast, between) and between > beyond >= 1
    assert ["resonance" in codes(result) for result in results] == [0, 0, 1, 0, 0]


def test_the_formulas_branches_meet():
    def dynamic(n, ratio):
        return part1_load.dynamic_factor(n, 0.85, ratio, 0.4, 0.4, 1.0)

    for n in (0.5, 1.0, 2.0):
        assert dynamic(n, 2.0) == pytest.approx(dynamic(n, 2.0 + 1e-9), rel=0.04)
    assert part1_load.face_load_factor(10, 20, 100.001) == pytest.approx(2, rel=1e-4)
    assert part1_load.face_load_factor(10, 20, 99.999) == pytest.approx(2, rel=1e-4)
    # Each factor of the limits is 1 for the standard's test gears
    for group in Group:
        assert part3_bending.roughness_factor(group, 10) == pytest.approx(1, abs=0.006)
        assert part3_bending.static_notch_factor(group, 2.0, 500) == pytest.approx(1)
    for limit in (600, 1000, 1500):
        assert part2_pitting.speed_factor(limit, 10) == pytest.approx(1)
        assert part2_pitting.roughness_factor(limit, 3, 10) == pytest.approx(1)


def test_single_contact_gives_hertzs_pressure_at_its_inner_point():
    rating = fempipe.check(case("fzg-c", material__name="16MnCr5")).rating
    assert rating.single_contact.pinion.value == pytest.approx(1442.5 / 1347.3, rel=1e-3)
    assert rating.single_contact.wheel.value == 1


def test_the_modification_factor_is_for_helical_gears_of_2019():
    def lowered(**keys):
        best = rated(rating__flank_modification_factor=1, **keys)
        return best.flank_safety.pinion / rated(**keys).flank_safety.pinion

    assert lowered(pair__helix_angle=25) == pytest.approx(math.sqrt(1.2))
    assert lowered(pair__helix_angle=25, rating__edition=2006) == lowered() == 1


def test_only_a_softer_flank_gains_from_a_harder_mate():
    keys = {"wheel__material__name": "42CrMo4", "pinion__flank_roughness": "2 um"}
    strength = rated(**keys).strength
    assert strength.wheel.flank.hardness_ratio.value == pytest.approx(1.2 - 150 / 1700)
    assert strength.pinion.flank.hardness_ratio.value == 1
    soft = rated(material__name="42CrMo4", pinion__material__hardness=350).strength
    assert soft.wheel.flank.hardness_ratio.value == pytest.approx(
        1 + (0.00898 * 1.25 - 0.00829) * (61 / 23 - 1)
    )


def test_a_curve_gives_back_the_life_of_its_stresses():
    curve = rated().strength.pinion.root.curve
    cycles = np.geomspace(2e3, 9e9, 9)
    stresses = [curve.stress(n) for n in cycles]
    assert all(a > b for a, b in pairwise(stresses))
    assert [curve.life(stress) for stress in stresses] == pytest.approx(cycles)
    assert (curve.life(0.99 * curve.stress(1e12)), curve.life(1.01 * curve.stress(1))) == (
        math.inf,
        0,
    )


@pytest.mark.parametrize("example", ["crossed", "ring", "novikov-profile-crowned"])
def test_every_kind_of_pair_has_limits(example):
    rating = fempipe.check(case(example, material__name="16MnCr5", load__speed=500)).rating
    assert 1000 < rating.flank_limit_stress.wheel < 1500
    assert 1 < rating.load_factors.dynamic.value < 2
    assert (rating.flank_safety.wheel is None) == (example != "ring")


def test_a_factor_under_one_is_marked_and_warned_of():
    sound, overloaded = (fempipe.check(pair(load__torque=torque)) for torque in (300, 1500))
    assert ["low_safety" in codes(result) for result in (sound, overloaded)] == [False, True]
    assert [" < 1" in check_text(result) for result in (sound, overloaded)] == [False, True]


@pytest.mark.parametrize("key", ["flank_roughness", "root_roughness"])
def test_a_roughness_without_its_unit_is_refused(key):
    with pytest.raises(fempipe.CaseError, match=rf'^wheel\.{key} = 4\.8: .*"4\.8 um"'):
        fempipe.check(case("fzg-c", **{f"wheel__{key}": 4.8}))


def test_a_protuberance_and_a_grinding_notch_each_raise_the_root_stress():
    def root(protuberance):
        keys = {"pinion__tool__protuberance": protuberance, "pinion__tool__grinding_stock": 0.1}
        keys |= {"pinion__tool__protuberance_angle": 10} if protuberance else {}
        return rated(**keys).root_stress_nominal.pinion

    plain = rated().root_stress_nominal.pinion
    assert root(0.1) == pytest.approx(plain)
    assert min(root(0.2), root(0)) > 1.02 * plain


def test_a_body_sets_the_rim_the_stiffness_and_the_mean_stress():
    webbed = rated(
        wheel__body__rim_thickness=6, wheel__body__web_thickness=7.5, wheel__bore_diameter=50
    )
    assert webbed.strength.wheel.root.rim.value == pytest.approx(1.6 * math.log(2.242 * 2.25 / 2))
    stiffnesses = [own.load_factors.dynamics.single_stiffness for own in (webbed, rated())]
    assert stiffnesses[0] / stiffnesses[1] == pytest.approx(
        1 + math.log(0.25) / (5 * math.exp(0.4))
    )
    planet = rated(wheel__body__rim_thickness=12, wheel__body__support="bearing")
    assert planet.strength.wheel.root.mean_stress.value == 0.7


@pytest.mark.parametrize("error", ["crossing_angle", "intersecting_angle", "lead_angle"])
def test_the_assumed_face_load_takes_an_angle_as_the_gap_that_is_reported(error):
    tilted = fempipe.check(pair(pair__helix_angle=30, **{f"misalignment__{error}": 0.04}))
    alike = rated(pair__helix_angle=30, misalignment__mesh=1e-3 * mesh_misalignment(tilted))
    found = tilted.rating.load_factors.flank_face.value
    assert found == pytest.approx(alike.load_factors.flank_face.value, rel=1e-9)
