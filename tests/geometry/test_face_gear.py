"""Face gears: González Pérez (2003), chapter 6."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import case, codes, gear_pair, solved, unloaded

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_tooth
from fempipe.geometry.envelope import envelope
from fempipe.geometry.involute.gear import SIDES
from fempipe.geometry.motion import Z, inverse, rotation, translation
from fempipe.geometry.tca import analyse
from fempipe.geometry.tools.worm import Worm


def fitted(**pair):
    """With the radii left out."""
    keys = {"type": "face", "module": 3, "pressure_angle": 25} | pair
    return fempipe.load_case(
        {"pair": keys, "pinion": {"teeth": 24, "face_width": 45}, "wheel": {"teeth": 110}}
    )


def test_undercut_and_pointing_radii():
    wheel = gear_pair("face-1").geometry.wheel
    assert (wheel.undercut_radius, wheel.pointing_radius) == pytest.approx((493.6, 599.3), abs=0.5)
    assert wheel.length_coefficient == pytest.approx((599.3 - 493.6) / 6.35, abs=0.1)


@pytest.mark.parametrize(("key", "radius"), [("inner_radius", 490), ("outer_radius", 600)])
def test_radii_beyond_them_are_refused(key, radius):
    with pytest.raises(fempipe.CaseError, match=rf"{key} = {radius}.*493\.6.*599\.3"):
        fempipe.check(case("face-1", **{f"wheel__{key}": radius}))


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"shaft_angle": 60, "helix_angle": 20},
        pytest.param(
            {"shaft_angle": 125, "hand": "left", "helix_angle": 10}, marks=pytest.mark.slow
        ),
    ],
)
def test_default_radii_fit_and_mesh_without_error(keys):
    pair = build(fitted(**keys))
    wheel = pair.geometry.wheel
    assert wheel.undercut_radius < wheel.inner_radius < wheel.outer_radius < wheel.pointing_radius
    assert "fillet_interference" not in [notice.code for notice in pair.notices]
    assert mesh_tooth(pair.wheel.tooth, RESOLUTIONS["normal"]).min_scaled_jacobian > 0.1
    assert np.abs(analyse(pair).path.separation).max() < 1e-7


def test_backlash_opens_the_coast_flanks():
    tight, loose = (build(fitted(backlash=backlash)) for backlash in (0, 0.2))

    def play(pair):
        """Between both sides' contacts at one pinion angle, along the line of action."""
        tooth, mate = pair.pinion.tooth, pair.wheel.tooth
        heights, lengths = np.linspace(35, 38, 301)[:, None], np.linspace(-14, 0, 281)
        height, length, angle = mate.blank.coordinates(
            pair.mounting.to_wheel(0.0, tooth.coast_flank.points(heights, lengths))
        )
        gaps = mate.coast_flank.angle(height, length) + mate.blank.angular_pitch - angle
        return gaps[np.abs(length) < mate.blank.half_width].min() * pair.mounting.base_radii[1]

    assert (play(tight), play(loose)) == pytest.approx((0, 0.2), abs=5e-4)


@pytest.mark.slow
def test_involutes_have_no_error_on_either_flank_however_mounted():
    errors = {
        "misalignment__shaft_angle": "3 arcmin",
        "misalignment__axial": -0.5,
        "misalignment__centre_distance": 0.1,
    }
    for keys in ({}, errors):
        found = fempipe.analyse_contact(case("face-1", **keys)).tca
        assert (found.transmission_error_arcsec, found.coast.transmission_error_arcsec) == (0, 0)


@pytest.mark.slow
def test_the_paths_of_the_three_examples():
    def run_over_rise(name):
        path = unloaded(name).path
        return np.ptp(path.wheel_face_coord) / np.ptp(path.wheel_profile_coord)

    assert run_over_rise("face-1") < 1 < 3 < min(run_over_rise("face-2"), run_over_rise("face-3"))
    pair = unloaded("face-1").pair
    assert pair.wheel_profile_coord[np.abs(pair.separation) < 1e-7].max() > 5.5
    second, third = (unloaded(name).mid_cycle.ellipse_semi_axes[0] for name in ("face-2", "face-3"))
    assert third > 1.3 * second


def test_an_axial_shift_undoes_a_shaft_angle_error():
    def z(**errors):
        keys = {f"misalignment__{key}": value for key, value in errors.items()}
        return unloaded("face-3", **keys).mid_cycle.z - unloaded("face-3").mid_cycle.z

    assert abs(z(shaft_angle="3 arcmin", axial=-0.65)) < 0.35 * abs(z(shaft_angle="3 arcmin"))


def grind(worm, side, thread, guess):
    """What points of the thread leave on the face gear: a two-parameter envelope (6.7.4-6).

    The worm turns with the gear, and is fed along the shaper's helix. `guess` is the shaper's
    turn and the feed.
    """
    shaper, radius = worm.shaper, worm.shaper.rack.gear.radius

    def pose(_, travel, feed):
        turn = travel / radius
        bearings = shaper.to_gear(side, turn - shaper.rack.twist * feed)
        bearings = bearings @ rotation(Z, shaper.rack.twist * feed - turn) @ translation(z=feed)
        return bearings @ inverse(worm.from_shaper(turn))

    return envelope(thread, pose, lambda _, p: p[..., 0], (0.0, radius * guess[0], guess[1]))


@pytest.mark.parametrize("example", ["face-1", "face-3"])
def test_the_worm_grinds_the_shapers_flank(example):
    gear = gear_pair(example).wheel
    shaper, blank = gear.shaper, gear.tooth.blank
    worm = Worm(shaper, 80.0, 1)
    for side in SIDES:
        flank = gear.tooth.flank(side)
        thread, turns = worm.thread(
            shaper.flank(side, worm.profile(side)[:, None]), worm.working_phases(side, 7)[:, 1:-1]
        )
        guess = turns + 0.002, np.linspace(-1, 1, 7)[1:-1] * blank.half_width
        # Negative control: a thread a micron out of place along its axis
        for shift, agrees in ((0.0, True), (1e-3, False)):
            ground = grind(
                worm, side, replace(thread, points=thread.points + np.array([shift, 0, 0])), guess
            )
            height, length, angle = blank.coordinates(ground.points)
            on = (height < blank.tip) & (height > flank.form(length))
            assert on.sum() > 20
            assert (590 * np.abs(angle - flank.angle(height, length))[on].max() < 1e-4) == agrees


@pytest.mark.slow
def test_the_worms_setting_and_limits(tmp_path):
    def worm(radius):
        return fempipe.write_tool_profile(
            case("face-1", wheel__worm__radius=radius), tmp_path / f"{radius}.csv", "wheel"
        )

    small, large = worm(70), worm(900)
    lead = math.degrees(math.asin(6.35 / 140))
    assert small.worm.centre_distance == pytest.approx(70 - 92.036, abs=1e-3)
    assert (small.worm.lead_angle, small.worm.crossing_angle) == pytest.approx(
        (lead, 90 - 15 + lead)
    )
    assert small.worm.usable_turn > small.worm.needed_turn
    assert small.worm.largest_helix_angle > large.worm.largest_helix_angle
    assert ("worm_singular" in codes(small), "worm_singular" in codes(large)) == (False, True)


@pytest.mark.slow
def test_stresses_of_the_three_examples():
    first, second, third = (solved(f"face-{number}").stress for number in (1, 2, 3))
    assert first.edge_contact
    assert third.contact_pressure_max_away_from_edges < second.contact_pressure_max_away_from_edges
    assert third.root_stress_max.pinion < second.root_stress_max.pinion
    assert third.root_stress_max.wheel < second.root_stress_max.wheel


def test_a_shaft_angle_of_zero_is_not_taken_for_the_default():
    with pytest.raises(fempipe.CaseError, match="give 10 to 170"):
        fempipe.check(case("face-1", pair__shaft_angle=0))
