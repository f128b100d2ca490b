import math

import numpy as np
import pytest
from helpers import case, gear_pair, standard, unloaded

import fempipe
from fempipe.case.building import build
from fempipe.geometry.tca import analyse, gaps, nearest


@pytest.mark.parametrize(
    ("example", "error", "semi_axes"),
    [
        ("spur", 7.925, (8.971, 0.385)),
        ("spur-hob-plunge", 7.925, (9.641, 0.385)),
        ("spur-hob-roll", 7.925, (9.627, 0.385)),
        ("spur-asymmetric-a", 8.000, (8.465, 0.419)),
        ("spur-asymmetric-b", 8.000, (9.609, 0.345)),
        ("helical", 9.941, (9.870, 0.430)),
        ("helical-hob-plunge", 7.765, (9.165, 0.430)),
        ("helical-hob-roll", 8.002, (9.074, 0.430)),
        ("novikov", 7.969, (10.164, 0.540)),
        ("novikov-involute-wheel", 8.082, (4.613, 0.405)),
    ],
)
def test_the_thesis_drives(example, error, semi_axes):
    found = unloaded(example)
    assert found.transmission_error_arcsec == pytest.approx(error, rel=5e-3)
    assert found.mid_cycle.ellipse_semi_axes == pytest.approx(semi_axes, rel=5e-3)
    assert (found.mid_cycle.contact, found.edge_contact) == ("point", False)


@pytest.mark.parametrize(
    ("example", "z"), [("spur", 9.17), ("spur-hob-plunge", 9.80), ("spur-hob-roll", 9.77)]
)
def test_a_crossing_error_moves_the_crowned_contact(example, z):
    found = unloaded(example, misalignment__crossing_angle="4.8 arcmin")
    assert abs(found.mid_cycle.z) == pytest.approx(z, rel=5e-3)
    if example == "spur":
        assert found.transmission_error_arcsec == pytest.approx(6.438, rel=5e-3)


@pytest.mark.parametrize(
    ("key", "value", "height"),
    [
        ("crossing_angle", "2 arcmin", 26.9),
        ("lead_angle", "2 arcmin", 30.5),
        ("centre_distance", "70 um", 0),
    ],
)
def test_the_saw_tooth_of_example_4_7_1(key, value, height):
    found = unloaded(
        "novikov-profile-crowned",
        **{"misalignment__crossing_angle": 0, f"misalignment__{key}": value},
    )
    assert found.saw_tooth_arcsec == pytest.approx(height, rel=5e-3)
    assert found.transmission_error_arcsec <= height
    assert found.edge_contact == (height > 0)
    assert unloaded("novikov").saw_tooth_arcsec is None


def test_the_coast_flanks_are_the_driving_flanks_of_the_opposite_teeth():
    keys = {"pinion__profile_crowning__coefficient": 0.000802, "misalignment__crossing_angle": 0.05}
    coast = fempipe.analyse_contact(case("spur-asymmetric-a", **keys)).tca.coast
    opposite = unloaded("spur-asymmetric-b", misalignment__crossing_angle=-0.05)
    assert coast.transmission_error_arcsec == pytest.approx(
        opposite.transmission_error_arcsec, rel=1e-4
    )
    assert coast.mid_cycle.z == pytest.approx(opposite.mid_cycle.z, rel=1e-4)


@pytest.mark.parametrize(
    ("example", "printed"), [("spur-asymmetric-a", 0.0003438), ("spur-asymmetric-b", 0.000802)]
)
def test_predesign_finds_the_printed_coefficients(example, printed):
    found = fempipe.check(case(example, pinion__profile_crowning__transmission_error="8 arcsec"))
    assert found.case.pinion.profile_crowning.coefficient == pytest.approx(printed, rel=1.5e-4)
    assert found.case.pinion.profile_crowning.transmission_error is None


def test_predesign_by_lead_crowning_and_by_depth():
    result = fempipe.analyse_contact(
        case("helical-hob-roll", pinion__lead_crowning__transmission_error="6 arcsec")
    )
    assert result.tca.transmission_error_arcsec == pytest.approx(6, rel=1e-4)
    found = fempipe.check(
        case("spur", pinion__lead_crowning__depth="67.8 um", wheel__profile_crowning__depth="10 um")
    )
    assert found.case.pinion.lead_crowning.coefficient == pytest.approx(0.00015, rel=2e-3)
    # The rack's parabola is met at the distance  (tip roll - pitch roll)·tan α  from its vertex
    reach = (math.sqrt(104**2 - 90.6308**2) - 42.2618) * math.tan(math.radians(25))
    assert found.case.wheel.profile_crowning.coefficient == pytest.approx(0.01 / reach**2, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"pinion__profile_crowning__transmission_error": 8}, "8 arcsec"),
        ({"pinion__lead_crowning__depth": 20}, '"20 um"'),
        ({"pinion__lead_crowning__transmission_error": "20 arcsec"}, "no coefficient gives it"),
        (
            {f"{g}__profile_crowning__transmission_error": "8 arcsec" for g in ("pinion", "wheel")},
            "keep one",
        ),
    ],
)
def test_impossible_predesigns_are_refused(keys, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(case("spur", **keys))


@pytest.mark.parametrize(
    "keys", [{}, {"pair__helix_angle": 20}, {"misalignment__centre_distance": 0.3}]
)
def test_involutes_touch_on_a_line_without_error(keys):
    found = unloaded("spur-involute", **keys)
    assert found.transmission_error_arcsec == 0
    assert (found.mid_cycle.contact, found.edge_contact) == ("line", False)
    assert np.abs(found.path.separation).max() < 1e-8


@pytest.mark.parametrize(
    ("key", "factor"),
    [("crossing_angle", math.cos), ("intersecting_angle", math.sin), ("lead_angle", math.cos)],
)
def test_a_tilt_sends_involute_contact_to_the_end_of_the_face(key, factor):
    found = unloaded("spur-involute", **{f"misalignment__{key}": 0.02})
    assert found.edge_contact
    assert abs(found.mid_cycle.z) == pytest.approx(30, abs=0.05)
    lead = 30 * math.radians(0.02) * factor(math.radians(25))
    base = 100 * math.cos(math.radians(25))
    assert found.path.separation[len(found.path.separation) // 2] * base == pytest.approx(
        -lead, rel=0.03
    )


def test_the_narrower_face_bounds_the_contact():
    found = unloaded("spur-involute", wheel__face_width=40, misalignment__crossing_angle=0.02)
    assert abs(found.mid_cycle.z) == pytest.approx(20, abs=0.01)


def test_a_lead_error_cancels_the_opposite_crossing_error():
    def z(lead):
        keys = {"misalignment__crossing_angle": 0.05, "misalignment__lead_angle": lead}
        return unloaded("helical", **keys).mid_cycle.z - unloaded("helical").mid_cycle.z

    assert abs(z(-0.05)) < 0.15 * abs(z(0.05))


def test_the_nearest_point_is_the_least_of_a_dense_search():
    pair = gear_pair("helical", misalignment__intersecting_angle=0.1)
    angles = np.array([-0.45, -0.2, 0.0, 0.3, 0.5])
    flank, mate = pair.pinion.tooth.drive_flank, pair.wheel.tooth.blank
    heights, lengths = np.linspace(41.5, flank.blank.tip, 400)[:, None], np.linspace(-40, 40, 201)
    for angle, separation in zip(angles, nearest(pair, angles).separation, strict=True):
        dense = gaps(pair, angle, heights, lengths)
        on = (dense.wheel_profile_coord <= mate.tip) & (
            np.abs(dense.wheel_face_coord) <= mate.half_width
        )
        assert -1e-9 < dense.separation[on].min() - separation < 3e-6


def test_a_contact_ratio_under_one_shows_as_tip_contact():
    found = analyse(build(standard(30, pair__centre_distance=46)))
    assert found.edge_contact
    assert found.transmission_error_arcsec > 1
