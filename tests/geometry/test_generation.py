import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, standard

import fempipe
from fempipe import CaseError
from fempipe.case.building import build
from fempipe.geometry.gears.gear import removed
from fempipe.geometry.involute.gear import SIDES, InvoluteGear
from fempipe.geometry.motion import inverse, move
from fempipe.geometry.tools.cutting import cut_tooth
from fempipe.geometry.tools.disk import Disk
from fempipe.geometry.tools.hob import Hob


def grid(flank):
    heights = np.linspace(flank.form(0.0) + 0.2, flank.blank.tip, 23)[:, None]
    return heights, np.linspace(-1, 1, 7) * flank.blank.half_width


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"pair__helix_angle": 35, "pair__hand": "left", "pinion__shift": 0.4},
        {"pair__coast_pressure_angle": 17, "pair__thickness_ratio": 0.8, "pair__backlash": 0.2},
    ],
)
def test_a_straight_rack_cuts_the_involute(keys):
    for gear in gear_pair("spur-involute", **keys).gears:
        for side in SIDES:
            height, length = grid(flank := gear.tooth.flank(side))
            exact = side * gear.nominal.flank_angle(height, side) + gear.nominal.twist * length
            assert np.abs(height * (flank.angle(height, length) - exact)).max() < 1e-5


def test_the_involutes_curvature():
    gear = gear_pair("spur-involute").pinion
    curvatures = np.linalg.eigvalsh(gear.tooth.drive_flank.curvature(43.0, 5.0))
    assert curvatures == pytest.approx([0, 0, 1 / gear.nominal.roll_length(43.0)], abs=1e-6)


def test_the_fillet_keeps_the_tool_radius_from_the_path_of_the_arcs_centre():
    gear = gear_pair("spur-involute").pinion
    radius, depth, rho, angle = 42.0, 4.0, 1.0, math.radians(25)
    offset = math.pi + depth * math.tan(angle) + rho / math.cos(angle)
    roll = np.linspace(-0.6, 0.6, 200001)
    centre = (1j * (radius - depth) - offset - radius * roll) * np.exp(-1j * roll)
    heights, angles = gear.tooth.drive_flank.root(np.linspace(0, 1, 9), 0.0)
    distances = np.abs(1j * (heights * np.exp(1j * angles))[:, None] - centre).min(axis=1)
    assert distances == pytest.approx(rho, abs=1e-5)


@pytest.mark.parametrize("helix", [0, 20])
@pytest.mark.parametrize(
    "tool",
    [
        lambda rack, amount: Disk(rack, 80.0, amount),
        lambda rack, amount: Hob(rack, 70.0, amount, 0.0, 0.0),
        lambda rack, amount: Hob(rack, 70.0, 0.0, amount / 100, 0.0),
    ],
)
def test_without_crowning_every_tool_cuts_the_racks_tooth(tool, helix):
    gear = gear_pair(
        "spur-profile-crowned", pair__helix_angle=helix, pair__coast_pressure_angle=22
    ).pinion
    for amount, differs in ((0.0, False), (1e-7, True)):
        cut = cut_tooth(gear.tooth.blank, gear.rack, tool(gear.rack, amount))
        for side in SIDES:
            height, length = grid(plain := gear.tooth.flank(side))
            distance = height * (
                cut.flank(side).angle(height, length) - plain.angle(height, length)
            )
            assert (np.abs(distance).max() > 1e-5) == differs
            roots = [flank.root(np.linspace(-1, 1, 9), 20.0) for flank in (cut.flank(side), plain)]
            assert differs or np.abs(np.subtract(*roots) * [[1], [40]]).max() < 1e-5


@pytest.mark.parametrize(
    ("example", "microns"),
    [
        ("spur", [67.8, 67.8]),
        ("spur-hob-plunge", [58.1, 58.2]),
        ("spur-hob-roll", [58.3, 58.3]),
        ("helical", [40.3, 51.3]),
        ("helical-hob-plunge", [41.0, 41.0]),
        ("helical-hob-roll", [43.1, 43.1]),
    ],
)
def test_material_removed_at_the_ends_of_the_face(example, microns):
    pair = gear_pair(example)
    for gear in (pair.pinion, pair.reversed().pinion):
        ends = np.array([-1, 1]) * gear.tooth.blank.half_width
        assert sorted(1e3 * removed(gear, gear.nominal.radius, ends)) == pytest.approx(
            microns, rel=5e-3
        )


@pytest.mark.parametrize("example", ["spur", "spur-hob-plunge", "spur-hob-roll"])
def test_the_vertex_moves_the_crown(example):
    gear = gear_pair(example, pinion__lead_crowning__vertex=8).pinion
    lengths = np.linspace(-30, 30, 241)
    assert lengths[removed(gear, 42.0, lengths).argmin()] == pytest.approx(8, abs=0.3)


def test_a_plunging_hob_undercuts_the_ends_first():
    keys = {
        "pair__pressure_angle": 20,
        "pinion__teeth": 19,
        "pinion__profile_crowning__coefficient": 0,
    }
    assert not gear_pair("spur-profile-crowned", **keys).geometry.pinion.undercut
    assert gear_pair("spur-hob-plunge", **keys).geometry.pinion.undercut


def test_a_plunging_hob_points_the_ends_first():
    keys = {"pinion__shift": 0.72, "pinion__lead_crowning__method": "hob-plunge"}
    assert fempipe.check(standard(12, **keys)).geometry.pinion.tip_thickness > 0.05
    with pytest.raises(CaseError, match="pointed"):
        fempipe.check(
            standard(12, pinion__lead_crowning__coefficient=0.0015, pinion__face_width=24, **keys)
        )


def test_tool_profiles(tmp_path):
    def profile(name, **keys):
        fempipe.write_tool_profile(case("spur-involute", **keys), tmp_path / name)
        return np.genfromtxt(tmp_path / name, delimiter=",", names=True, dtype=None, encoding=None)

    # A spur gear's disk is its tooth space
    disk, nominal = profile("disk.csv"), gear_pair("spur-involute").pinion.nominal
    flank = disk[disk["part"] == "flank"]
    x, y = flank["axial_mm"], 37 + 60 - flank["radius_mm"]
    space = math.pi / 21 - nominal.flank_angle(np.hypot(x, y))
    assert np.abs(np.arctan2(x, y)) == pytest.approx(space, abs=1e-9)
    # A hob is an involute worm, whose axial thickness follows from its transverse involute
    hob = profile("hob.csv", pinion__lead_crowning__method="hob-plunge")
    flank, lead = hob[hob["part"] == "flank"], math.asin(4 / 120)
    worm = InvoluteGear(1, 4.0, math.pi / 2 - lead, *[math.radians(25)] * 2, 2 * math.pi, 0.0, 0.0)
    half = worm.flank_angle(flank["radius_mm"]) / worm.twist
    assert np.abs(flank["axial_mm"]) == pytest.approx(half, abs=1e-7)
    assert hob["radius_mm"].max() == pytest.approx(65)


def test_hands():
    for hand, sign in (("right", 1), ("left", -1)):
        pinion, wheel = gear_pair("spur-involute", pair__helix_angle=20, pair__hand=hand).gears
        assert (
            np.sign(
                pinion.tooth.drive_flank.angle(44.0, 5.0)
                - pinion.tooth.drive_flank.angle(44.0, 0.0)
            )
            == sign
        )
        assert np.sign(wheel.tooth.blank.twist) == -sign


def test_at_angle_zero_the_driving_flanks_meet_at_the_pitch_point():
    pair = gear_pair("fzg-c")
    for index, radius in enumerate((36.6, 54.9)):
        point = move(
            pair.mounting.pose(index, 0.0), pair.gears[index].tooth.drive_flank.points(radius, 0.0)
        )
        assert point == pytest.approx([0, 36.6, 0], abs=1e-6)


def least_coast_gap(pair, separation=0.0):
    """Between the coast flanks, along their normal, with the driving flanks in contact."""
    coast, mate = pair.pinion.tooth.coast_flank, pair.wheel.tooth.coast_flank
    heights = np.linspace(coast.form(0.0), coast.blank.tip, 401)
    motion = inverse(pair.mounting.pose(1, 0.0, separation)) @ pair.mounting.pose(0, 0.0)
    points = move(
        mate.blank.index(-1) @ motion, coast.points(heights[:, None], np.linspace(-8, 8, 401))
    )
    height, length, angle = mate.blank.coordinates(points)
    on = (height > mate.form(0.0)) & (height < mate.blank.tip)
    gaps = np.vecdot(points - mate.points(height, length), mate.normals(height, length))
    return gaps[on & (np.abs(angle - mate.angle(height, length)) < 0.05)].min()


@pytest.mark.parametrize("backlash", [0.0, 0.15])
@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"pair__helix_angle": 30, "pinion__shift": 0.5},
        {"pair__type": "crossed", "pair__helix_angle": 40, "wheel__helix_angle": 30},
        {"pair__coast_pressure_angle": 18, "wheel__shift": 0.3},
    ],
)
def test_the_default_mesh_is_tight_and_backlash_opens_it(keys, backlash):
    pair = gear_pair("spur-involute", pair__backlash=backlash, **keys)
    assert least_coast_gap(pair) == pytest.approx(backlash, abs=2e-4)
    assert least_coast_gap(pair, separation=-3e-3) < 0


def test_contact_ratio_of_fzg_type_c():
    assert gear_pair("fzg-c").geometry.transverse_contact_ratio == pytest.approx(1.4624, abs=1e-4)


def test_contact_ratios_of_iso_tr_6336_30_example_1():
    rack = {"face_width": 100, "dedendum": 1.4, "tool_tip_radius": 0.39}
    geometry = fempipe.check(
        {
            "pair": {"module": 8, "helix_angle": 15.8, "centre_distance": 500},
            "pinion": rack | {"teeth": 17, "shift": 0.1178, "tip_diameter": 159.66},
            "wheel": rack | {"teeth": 103, "shift": -0.0275, "tip_diameter": 872.35},
        }
    ).geometry
    assert geometry.transverse_contact_ratio == pytest.approx(1.55, abs=5e-3)
    assert geometry.overlap_ratio == pytest.approx(1.08, abs=5e-3)


def test_undercut_is_reported_and_trimmed():
    result = fempipe.check(standard(15))
    assert codes(result) == ["undercut"]
    assert result.geometry.pinion.root_diameter == pytest.approx(12.5)
    assert result.geometry.pinion.form_diameter > result.geometry.pinion.base_diameter
    flank = build(standard(15)).pinion.tooth.drive_flank
    height, angle = flank.root(1.0, 0.0)
    assert angle == pytest.approx(flank.angle(height, 0.0), abs=1e-7)


@pytest.mark.parametrize(
    "keys", [{}, {"pair__helix_angle": 20, "pinion__profile_crowning__coefficient": 0.01}]
)
def test_the_advised_shift_is_the_least_that_avoids_undercut(keys):
    (warning,) = fempipe.check(standard(12, **keys)).warnings
    least = float(warning.message.split("a shift of ")[1].split()[0])
    assert not fempipe.check(standard(12, pinion__shift=least, **keys)).geometry.pinion.undercut
    assert fempipe.check(standard(12, pinion__shift=least - 2e-3, **keys)).geometry.pinion.undercut


def test_shift_scales_with_the_normal_module():
    keys = {"pair__helix_angle": 30, "pinion__shift": 0.09809}
    assert fempipe.check(standard(12, 60, 3, **keys)).geometry.centre_distance == pytest.approx(
        125, abs=5e-4
    )
    geometry = fempipe.check(standard(30, pair__helix_angle=30)).geometry
    assert geometry.pinion.reference_diameter == pytest.approx(34.641, abs=5e-4)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (standard(15, pair__pressure_angle=45), r"pointed \(tip thickness -0.615"),
        (standard(10, pinion__shift=0.8), r"pointed \(tip thickness -0.109"),
        (standard(30, pair__pressure_angle=25, pinion__tool_tip_radius=0.38), "at most 0.318"),
        (standard(30, pair__pressure_angle=34), "pinion.dedendum = 1.25.*comes to a point"),
        (standard(30, pair__centre_distance=44.9), "interference.*at least 45.0"),
        (standard(30, pair__centre_distance=47), "contact ratio"),
        (standard(30, wheel__addendum=1.3), "interference.*root"),
        (standard(30, wheel__addendum=1.24, pinion__tool_tip_radius=0.45), "interference.*fillet"),
        (standard(30, pinion__bore_diameter=28), "pinion.bore_diameter = 28"),
        (standard(30, pinion__tip_diameter=1), "pinion.tip_diameter = 1"),
        (standard(4, pinion__shift=-0.5), "pinion.shift = -0.5"),
        (standard(30, pinion__profile_crowning__coefficient=0.5), "crowning"),
        (standard(30, pinion__lead_crowning__coefficient=2), "lead_crowning.coefficient = 2"),
    ],
)
def test_gears_that_cannot_be_made_or_run_are_refused(bad, words):
    with pytest.raises(CaseError, match=words):
        fempipe.check(bad)


def test_warnings():
    apart = fempipe.check(standard(30, pair__centre_distance=45.9))
    assert codes(apart) == ["large_backlash", "low_contact_ratio"]
    assert codes(fempipe.check(standard(12, pinion__shift=0.7))) == ["thin_tip"]
    assert codes(fempipe.check(standard(30, misalignment__centre_distance=-0.05))) == [
        "no_backlash"
    ]


def test_defaults_shrink_to_fit():
    assert (
        0 < fempipe.check(standard(30, pair__pressure_angle=30)).case.wheel.tool_tip_radius < 0.25
    )
    small = fempipe.check(standard(6, module=0.5))
    assert small.geometry.pinion.root_diameter == pytest.approx(1.75)
    assert 0 < small.geometry.pinion.bore_diameter < 1.75
