import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, overlap, solved, standard, unloaded

import fempipe
from fempipe.case.building import build
from fempipe.elastic import Elastic, contact_modulus
from fempipe.formulas.hertz import line_contact
from fempipe.geometry.gears.gear import removed
from fempipe.geometry.involute.gear import SIDES
from fempipe.geometry.motion import inverse, move

SHIFTED = {"pair__helix_angle": 20, "pinion__shift": 0.2, "wheel__shift": -0.4}


def ring(pinion, teeth, **keys):
    return standard(pinion, teeth, pair__type="internal", **keys)


@pytest.mark.parametrize("keys", [{}, SHIFTED, {"pair__coast_pressure_angle": 24}])
def test_a_shaper_cuts_the_internal_involute(keys):
    gear = gear_pair("ring", **keys).wheel
    for side in SIDES:
        flank = gear.tooth.flank(side)
        heights, lengths = (
            np.linspace(flank.form(0.0), flank.top, 21)[:, None],
            np.array([-20, 3, 20]),
        )
        exact = side * gear.nominal.flank_angle(heights, side) + gear.nominal.twist * lengths
        assert np.abs(heights * (flank.angle(heights, lengths) - exact)).max() < 1e-5
        assert flank.root(-0.5, 7.0)[0] == pytest.approx(gear.root)
    found = unloaded("ring", **keys)
    assert (found.transmission_error_arcsec, found.mid_cycle.contact) == (0, "line")


def test_ring_150_with_pinion_60():
    pair = build(ring(60, 150, pair__backlash=0.002))
    assert (pair.geometry.wheel.tip_diameter, pair.geometry.centre_distance) == (148, 45)
    assert pair.notices == ()
    play, angles = 0.001 / pair.mounting.base_radii[1], np.linspace(0, pair.angular_pitch, 7)
    assert not any(overlap(pair, angle, -play) for angle in angles)
    assert all(overlap(pair, angle, 10 * play) for angle in angles)


@pytest.mark.parametrize(
    ("gears", "words"),
    [
        (ring(20, 30), "involute interference"),
        (ring(19, 60, wheel__addendum=1.2, wheel__shaper__teeth=35), "interference.*fillet"),
        (ring(56, 60), "tip interference"),
        (ring(30, 60, wheel__shaper__teeth=52), "shaper.teeth = 52: trimming interference"),
        (ring(30, 60, wheel__shaper__teeth=14), "shaper.teeth = 14: involute interference"),
        (ring(30, 80, pair__centre_distance=25.2), "at most 25.0"),
        (ring(30, 30), "more teeth"),
        (ring(30, 80, wheel__lead_crowning__coefficient=1e-4), "wheel.lead_crowning"),
    ],
)
def test_interference_is_named(gears, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(gears)


def test_a_full_depth_ring_grazes_a_rack_cut_pinions_fillet():
    assert codes(fempipe.check(ring(25, 70))) == ["fillet_interference"]
    assert codes(fempipe.check(ring(25, 70, wheel__addendum=0.8))) == []


def tips_foul(pair, inward):
    """Whether the pinion's tip corners pass through the ring's teeth, moved in by so much."""
    tooth, mate = pair.pinion.tooth, pair.wheel.tooth
    angles = np.linspace(-math.pi, math.pi, 20001)
    corners = move(pair.mounting.pose(0, angles), tooth.drive_flank.points(tooth.blank.tip, 0.0))
    points = move(inverse(pair.mounting.pose(1, angles)), corners - [0, inward, 0])
    height, _, angle = mate.blank.coordinates(points)
    on = (height < mate.blank.tip) & (height > mate.drive_flank.form(0.0))
    return (mate.drive_flank.angle(height[on], 0.0) - angle[on]).max() > 1e-6


@pytest.mark.parametrize("pinion", [40, 48])
def test_trimming_against_a_sweep_of_the_tips(pinion):
    pair = build(ring(pinion, 60))
    assert not tips_foul(pair, 0.0)
    fouls = any(tips_foul(pair, inward) for inward in np.linspace(0, 1.9, 39))
    assert fouls == (pinion == 48) == ("trimming_interference" in [n.code for n in pair.notices])


def test_backlash_opens_the_coast_flanks():
    pair = gear_pair("ring", pair__backlash=0.2)
    free = 0.2 / pair.mounting.base_radii[1]
    assert not overlap(pair, 0.0, -0.99 * free)
    assert overlap(pair, 0.0, -1.02 * free)


def test_relief_and_crowning_remove_material_from_a_ring():
    keys = {
        "wheel__modifications__tip_relief": "20 um",
        "wheel__modifications__tip_relief_diameter": 308,
    }
    gear = gear_pair("ring", **keys).wheel
    assert 1e3 * removed(gear, np.array([-156, -152.4]), 0.0) == pytest.approx([0, 20], abs=0.01)
    crowned = fempipe.check(case("ring", wheel__profile_crowning__depth="10 um"))
    assert crowned.case.wheel.profile_crowning.coefficient > 0


def test_pressure_against_hertz():
    pitch = 360 / 27
    result = solved("ring", at=(0, 0.1 * pitch))
    steel = Elastic(206800, 0.29)
    for row in result.cycle:
        travel = 54 * math.cos(math.radians(20)) * math.radians(row.pinion_angle_deg)
        first, second = (r * math.sin(math.radians(20)) + travel for r in (54, 156))
        hertz, _ = line_contact(
            row.mid_face_line_load_n_per_mm, 1 / first - 1 / second, contact_modulus(steel, steel)
        )
        assert row.mid_face_pressure_mpa == pytest.approx(hertz, rel=0.03)
    assert result.cycle[0].wheel_torque_nm == pytest.approx(400 * 78 / 27, rel=3e-3)
    assert codes(result) == ["edge_contact"]


def test_bending_a_ring_tooth():
    bent = fempipe.bend(
        case("ring", analysis__resolution="coarse"), force=1000, radius=154, gear="wheel"
    ).bending
    assert all(159 < point.radius < 161.1 for point in bent.fillet)
    assert bent.root_stress_max > 1000 / (40 * 4)
