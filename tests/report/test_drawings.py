"""What drawings give, and what `check` says of it."""

import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, overlap, standard

import fempipe
from fempipe.case.building import build

FORGOTTEN_SHIFT = {
    "pair": {"module": 4.5, "centre_distance": 91.5},
    "pinion": {"teeth": 16, "face_width": 14, "shift": 0.1818, "dedendum": 1.39},
    "wheel": {"teeth": 24, "face_width": 14, "dedendum": 1.39},
}


def both(**keys):
    return {f"{gear}__{key}": value for gear in ("pinion", "wheel") for key, value in keys.items()}


def test_a_forgotten_shift_shows_as_backlash():
    result = fempipe.check(FORGOTTEN_SHIFT)
    assert result.geometry.backlash == pytest.approx(0.528, abs=1e-3)
    (warning,) = [one for one in result.warnings if one.code == "large_backlash"]
    assert "0.528 mm" in warning.message and "wheel.shift = 0.1714" in warning.message
    closed = fempipe.check(fempipe.load_case(FORGOTTEN_SHIFT, {"wheel.shift": 0.1714}))
    assert closed.geometry.backlash < 2e-4 and "large_backlash" not in codes(closed)


@pytest.mark.parametrize("example", ["spur-asymmetric-a", "crossed-shifted", "ring", "face-1"])
def test_backlash_is_reported_for_every_type(example):
    assert gear_pair(example).geometry.backlash == 0
    loose = gear_pair(example, pair__backlash=0.5)
    assert loose.geometry.backlash == pytest.approx(0.5)
    assert "large_backlash" not in [notice.code for notice in loose.notices]


@pytest.mark.parametrize(("example", "distance"), [("spur-involute", 142.4), ("ring", 101.6)])
def test_backlash_is_the_free_turn_of_the_wheel(example, distance):
    pair = gear_pair(example, pair__centre_distance=distance)
    free = pair.geometry.backlash / pair.mounting.base_radii[1]
    assert not overlap(pair, 0.0, -0.99 * free)
    assert overlap(pair, 0.0, -1.02 * free)


def test_tips_are_to_be_shortened_only_where_the_clearance_is_short():
    deep = build(standard(40, 79, pair__pressure_angle=17.5, **both(addendum=1.3, dedendum=1.6)))
    assert deep.geometry.pinion.tip_clearance == pytest.approx(0.3)
    assert deep.geometry.pinion.tip_shortening == deep.geometry.wheel.tip_shortening == 0
    shifted = build(standard(20, 30, **both(shift=0.5))).geometry
    assert shifted.pinion.tip_shortening == pytest.approx(26 - shifted.centre_distance)


def test_the_transverse_module():
    result = fempipe.check(case("helical", pair__transverse_module=5))
    assert result.geometry.pinion.reference_diameter == pytest.approx(5 * result.case.pinion.teeth)
    assert result.case.pair.transverse_module is None and result.case.pair.module < 5


def test_a_negative_count_means_a_ring():
    signed = {
        "wheel__teeth": -78,
        "pair__centre_distance": -102,
        "wheel__tip_diameter": "-304.8 mm",
    }
    ring = fempipe.check(case("ring", pair__type="parallel", **signed))
    assert ring.case.pair.type == "internal"
    assert ring.geometry == gear_pair("ring", wheel__tip_diameter=304.8).geometry
    for example, key in (("crossed", "wheel.teeth"), ("ring", "pinion.teeth")):
        with pytest.raises(fempipe.CaseError, match=f"{key} = -40: .*ring"):
            fempipe.load_case(example, {key: -40})


def test_spans_give_the_shifts_as_cut_of_iso_tr_6336_30():
    keys = {"pinion__shift": 0.14522, "pinion__span": 38.196, "wheel__shift": 0}
    result = fempipe.check(case("iso-6336-30", wheel__span=307.943, **keys))
    pinion, wheel = result.geometry.pinion, result.geometry.wheel
    assert (pinion.span_teeth, wheel.span_teeth) == (2, 13)
    assert [pinion.generating_shift, wheel.generating_shift] == pytest.approx(
        [0.1178, -0.0275], abs=2e-4
    )
    as_cut = gear_pair("iso-6336-30").geometry
    assert pinion.root_diameter == pytest.approx(as_cut.pinion.root_diameter, abs=3e-3)
    assert result.geometry.backlash == pytest.approx(as_cut.backlash, abs=2e-3)
    assert codes(result) == []


@pytest.mark.parametrize(
    ("keys", "name", "size"),
    [
        ({}, "pinion", 92.9),
        ({"pair__helix_angle": 25}, "wheel", 229.7),
        ({"pair__helix_angle": 20, "pair__type": "internal", "wheel__teeth": 91}, "wheel", 378.3),
    ],
)
def test_a_ball_at_the_given_dimension_touches_the_generated_flanks(keys, name, size):
    given = {f"{name}__over_pins": size, f"{name}__pin_diameter": 6.8}
    pair = gear_pair("spur-involute", pair__backlash=0.05, **keys, **given)
    assert getattr(pair.geometry, name).over_pins == pytest.approx(size)
    tooth = getattr(pair, name).tooth
    blank, flank = tooth.blank, tooth.drive_flank
    odd = math.cos(math.pi / (2 * blank.teeth)) if blank.teeth % 2 else 1
    centre = ((-size if blank.is_ring else size) - 6.8) / (2 * odd)
    ball = blank.cartesian(centre, 0.0, blank.angular_pitch / 2)
    points = flank.points(
        np.linspace(flank.form(0.0), blank.tip, 400)[:, None], np.linspace(-2, 2, 201)
    )
    assert np.linalg.norm(points - ball, axis=-1).min() == pytest.approx(3.4, abs=1e-4)


def test_an_allowance_thins_the_teeth_and_keeps_the_tips_and_the_axes():
    plain = gear_pair("spur-involute").geometry
    thin = gear_pair("spur-involute", **both(thickness_allowance="-70 um")).geometry
    assert thin.backlash == pytest.approx(0.14 * math.cos(math.radians(25)))
    assert (thin.centre_distance, thin.wheel.tip_diameter) == (142, plain.wheel.tip_diameter)
    deeper = plain.wheel.root_diameter - thin.wheel.root_diameter
    assert deeper == pytest.approx(0.07 / math.tan(math.radians(25)))


def test_a_span_without_its_shift_runs_with_a_warning():
    shifted = gear_pair("spur-involute", pinion__shift=0.3).geometry
    result = fempipe.check(case("spur-involute", pinion__span=shifted.pinion.span))
    assert result.geometry.centre_distance == pytest.approx(shifted.centre_distance)
    assert codes(result) == ["suspect_thickness"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"span": 31, "span_teeth": 5}, "pinion.span = 31.0: the gear's shift gives 5"),
        ({"over_pins": 93}, "add pinion.pin_diameter"),
        ({"pin_diameter": 2}, "the pins miss the flanks"),
        ({"thickness_allowance": -70}, '"-70 um"'),
        ({"span": 31, "over_pins": 93}, "keep one"),
    ],
)
def test_bad_thicknesses_are_refused(keys, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(case("spur-involute", **{f"pinion__{k}": v for k, v in keys.items()}))
