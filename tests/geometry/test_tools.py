"""Protuberance, grinding stock, and racks that are given as points."""

import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, standard

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_tooth
from fempipe.geometry import removed
from fempipe.geometry.involute.gear import SIDES
from fempipe.geometry.tca import analyse

ALPHA = math.radians(20)
MODULE = 4.0


def half_tooth(count=40, depth=1.25, radii=(0.38, 0.38), thinner=0.0, flank=2):
    """Of a 20° rack with an elliptical tip, in mm, with y towards that tip."""
    wide, high = radii
    turn = np.linspace(0, math.atan(wide / high / math.tan(ALPHA)), count)
    x, y = wide * np.sin(turn), depth - high + high * np.cos(turn)
    x += math.pi / 4 - thinner - y[-1] * math.tan(ALPHA) - x[-1]
    up = np.linspace(y[-1], -1.1, flank)[1:]
    straight = zip(math.pi / 4 - thinner - up * math.tan(ALPHA), up, strict=True)
    return MODULE * np.array([(0, depth), *zip(x, y, strict=True), *straight])


def whole(half):
    return np.concatenate([half[:0:-1] * [-1, 1], half])


def evenly(points, count):
    arcs = np.append(0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
    return np.transpose([np.interp(np.linspace(0, arcs[-1], count), arcs, c) for c in points.T])


def pinion(teeth=21, pair=(), **keys):
    own = {f"pinion__{key}": value for key, value in keys.items()}
    return standard(teeth, module=MODULE, **own, **dict(pair))


def outline(tooth, side, count=3000):
    flank = tooth.flank(side)
    up = np.linspace(flank.form(0.0), flank.top, count)
    root = flank.root(np.linspace(-1, 1, count), 0.0)
    radii, angles = np.append(root[0], up), np.append(root[1], flank.angle(up, 0.0))
    return tooth.blank.cartesian(radii, 0.0, angles)[:, :2]


def distances(points, line):
    """From each point to a polyline, positive on its left."""
    line = line[np.append(True, np.linalg.norm(np.diff(line, axis=0), axis=1) > 1e-9)]
    chords, offsets = np.diff(line, axis=0), points[:, None] - line[:-1]
    shares = np.clip(np.vecdot(offsets, chords) / np.vecdot(chords, chords), 0, 1)
    lengths = np.linalg.norm(offsets - shares[..., None] * chords, axis=-1)
    rows, nearest = np.arange(len(points)), lengths.argmin(axis=1)
    (a, b), (c, d) = chords[nearest].T, offsets[rows, nearest].T
    return np.copysign(lengths[rows, nearest], a * d - b * c)


def depth_of_cut(gear, tool, places):
    """How deep a rolling polygon reaches past each point of a spur gear, by brute force.

    `tool` is the half that faces the drive flank, as `half_tooth` gives it. A point of the true
    outline is touched, and no more.
    """
    radius = gear.nominal.radius
    edge = np.transpose([tool[:, 0] - math.pi * MODULE / 2, radius - tool[:, 1]])
    edge = np.concatenate([[edge[0] - [5, 0]], edge])

    def reach(point, turns):
        cos, sin = np.cos(turns), np.sin(turns)
        x, y = cos * point[0] - sin * point[1], sin * point[0] + cos * point[1]
        depths = distances(np.transpose([x + radius * turns, y]), edge)
        return np.where(y < edge[-1, 1], depths, -1.0)

    found = []
    for point in places:
        turns = np.linspace(-0.9, 0.9, 361)
        best = turns[reach(point, turns).argmax()]
        found.append(reach(point, best + np.linspace(-0.005, 0.005, 101)).max())
    return np.array(found)


@pytest.mark.parametrize(
    ("points", "teeth", "pair"),
    [
        (half_tooth(), 21, {}),
        (half_tooth(12)[::-1] * [-1, -1], 11, {}),
        (whole(half_tooth(flank=30)) * [1, -1] + [7, 0], 40, {"pair__helix_angle": 25}),
        (evenly(whole(half_tooth(2000)), 800), 21, {"pair__backlash": 0.2}),
        (evenly(half_tooth(2000), 500).round(4), 17, {"pinion__shift": 0.4}),
        ((half_tooth(12, flank=12) / 25.4).round(6) * 25.4, 30, {}),
    ],
    ids=[
        "half",
        "sparse, undercut",
        "whole, helical",
        "evenly spaced",
        "four decimals",
        "from inches",
    ],
)
def test_the_standard_rack_as_points_cuts_the_built_in_tooth(points, teeth, pair):
    given = build(pinion(teeth, pair, tool__profile=points))
    built_in = build(pinion(teeth, pair, tool_tip_radius=0.38))
    for side in SIDES:
        own, exact = (outline(p.pinion.tooth, side) for p in (given, built_in))
        assert np.abs(distances(own[10::23], exact)).max() < 1e-4
    keys = given.case.pinion
    assert (keys.dedendum, keys.tool_tip_radius) == pytest.approx((1.25, 0.38), abs=2e-3)
    assert given.geometry.pinion.undercut == built_in.geometry.pinion.undercut
    assert analyse(given).transmission_error_arcsec < 0.05


def test_its_root_stress_is_the_built_in_one_and_an_elliptical_fillet_lowers_it():
    def stress(**keys):
        gears = pinion(pair={"analysis__resolution": "coarse"}, face_width=4, **keys)
        return fempipe.bend(gears, force=1000, radius=44).bending.root_stress_max

    built_in = stress(tool_tip_radius=0.38)
    assert stress(tool__profile=half_tooth()) == pytest.approx(built_in, rel=2e-3)
    assert stress(tool__profile=half_tooth(radii=(0.42, 0.6))) < 0.99 * built_in


def protuberance_hob(stock, protuberance, depth=1.3, radius=0.3, angle=10):
    """From the definitions of DIN 3960, with the datum line of the finished gear."""
    steep, stock, protuberance = math.radians(angle), stock / MODULE, protuberance / MODULE
    y = depth - radius
    x = math.pi / 4 - y * math.tan(ALPHA) + (protuberance - stock - radius) / math.cos(ALPHA)
    turn = np.linspace(0, math.pi / 2 - (steep if protuberance else ALPHA), 120)
    points = [(0, depth), *zip(x + radius * np.sin(turn), y + radius * np.cos(turn), strict=True)]
    datum = math.pi / 4 - stock / math.cos(ALPHA)
    if protuberance:
        x, y = points[-1]
        knee = (datum - x - y * math.tan(steep)) / (math.tan(ALPHA) - math.tan(steep))
        points.append((datum - knee * math.tan(ALPHA), knee))
    return MODULE * np.array([*points, (datum + 1.5 * math.tan(ALPHA), -1.5)])


@pytest.mark.parametrize(
    ("stock", "protuberance", "teeth", "notched"),
    [(0.15, 0.2, 30, False), (0.15, 0.05, 30, True), (0.15, 0, 12, True), (0, 0.1, 60, False)],
)
def test_the_tooth_is_what_hob_and_grinding_wheel_leave(stock, protuberance, teeth, notched):
    tool = {"tool__grinding_stock": stock, "tool__protuberance": protuberance}
    pair = build(pinion(teeth, dedendum=1.3, tool_tip_radius=0.3, **tool))
    gear, keys = pair.pinion, pair.case.pinion.tool
    tools = [protuberance_hob(stock, protuberance)]
    if stock:
        tools.append(protuberance_hob(0, 0, keys.grinding_depth, keys.grinding_tip_radius))
    places = outline(gear.tooth, 1, 60)[30:-1:2]
    cuts = np.array([depth_of_cut(gear, one, places) for one in tools])
    assert np.abs(cuts.max(axis=0)).max() < 2e-4
    assert cuts[0, -5:] == pytest.approx(-stock, abs=2e-4)
    up = np.linspace(gear.tooth.drive_flank.form(0.0), gear.tooth.blank.tip, 9)
    assert np.abs(removed(gear, up, 3.0)).max() < 1e-5
    assert ("grinding_notch" in [notice.code for notice in pair.notices]) == notched
    assert pair.geometry.pinion.undercut == (teeth == 12)
    for resolution in RESOLUTIONS.values():
        assert mesh_tooth(gear.tooth, resolution).min_scaled_jacobian > 0.2


def test_a_protuberance_hob_as_points_cuts_what_its_keys_do():
    stock = {"tool__grinding_stock": 0.15}
    by_keys = pinion(30, dedendum=1.3, tool_tip_radius=0.3, tool__protuberance=0.2, **stock)
    # On the hob's own datum line its tooth is half a pitch thick
    points = protuberance_hob(0.15, 0.2) + np.array([0, 0.15 / math.sin(ALPHA)])
    first, second = (
        outline(build(own).pinion.tooth, 1)
        for own in (pinion(30, tool__profile=points, **stock), by_keys)
    )
    assert np.abs(distances(first[10::23], second)).max() < 1e-4


def test_curved_flanks_are_generated_too():
    turn = np.linspace(0, math.pi, 300)
    # A cosine rack with a pressure angle of 21.8°
    cosine = MODULE * np.transpose([turn / 2, 1.25 * np.cos(turn)])
    angle = {"pair__pressure_angle": math.degrees(math.atan(0.4))}
    result = fempipe.check(
        pinion(30, angle | {"wheel__tool__profile": cosine}, tool__profile=cosine)
    )
    pair = build(result.case)
    assert codes(result).count("tool_profile") == 2
    places = outline(pair.pinion.tooth, 1, 60)[31:-1:3]
    assert np.abs(depth_of_cut(pair.pinion, cosine, places)).max() < 2e-4
    assert analyse(pair).transmission_error_arcsec < 0.05


def test_a_thick_tool_gives_backlash():
    pair = build(pinion(tool__profile=half_tooth(thinner=-0.01)))
    assert pair.geometry.backlash == pytest.approx(0.08 * math.cos(ALPHA))


@pytest.mark.parametrize("header", ["Hob 17\nx;y\nmm;mm\n", ""])
def test_a_profile_from_a_file_stays_in_the_result(tmp_path, header):
    rows = "".join(f"{x:.6f};{y:.6f}\n" for x, y in half_tooth())
    (tmp_path / "hob.csv").write_text(header + rows)
    path = fempipe.new_case("fzg-c", tmp_path / "pair.toml")
    path.write_text(
        path.read_text().replace("module = 4.5", "module = 4").replace("91.5", "81.4")
        + '[pinion.tool]\nprofile = "hob.csv"\n'
    )
    first = fempipe.check(path).to_dict()
    (tmp_path / "hob.csv").unlink()
    assert fempipe.check(first["case"]).to_dict() == first


def ramped():
    half = half_tooth(flank=200)
    return half + np.maximum(-0.8 * MODULE - half[:, 1:], 0) * [0.5, 0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tool__profile": half_tooth() / MODULE}, "thick on the datum line.*give mm"),
        ({"tool__profile": half_tooth() + np.array([0, 9])}, "from the datum line"),
        ({"tool__profile": half_tooth()[[0, 20, 5, -1]]}, "in their order"),
        ({"tool__profile": half_tooth(), "pair": {"pair__pressure_angle": 25}}, "20.00°"),
        ({"tool__profile": half_tooth(), "dedendum": 1.4}, "makes it 1.250"),
        ({"tool__profile": half_tooth(), "tool__protuberance": 0.1}, "gives the shape"),
        ({"tool__profile": ramped(), "teeth": 90}, "has a corner"),
        ({"tool__profile": [1, 2, 3]}, "rows of x and y"),
        ({"tool__grinding_stock": 200}, '"200 um"'),
        ({"tool__protuberance": 0.1, "tool__protuberance_angle": 20}, "at most 19"),
        ({"tool__grinding_stock": 0.1, "tool__grinding_depth": 1.25}, "at most 1.220"),
        ({"tool__grinding_stock": 0.1, "tool__grinding_depth": 0.4}, "interference"),
        ({"tool__grinding_stock": 0.1, "lead_crowning__coefficient": 1e-4}, "cannot be combined"),
    ],
)
def test_bad_tools_are_refused(keys, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(pinion(**keys))


def test_the_hobs_addendum_gives_the_dedendum():
    pair = gear_pair("iso-6336-30-8")
    assert pair.case.pinion.dedendum == pytest.approx(1.516 - 0.22 / 4.5 / math.sin(ALPHA))
    assert pair.notices == ()
    with pytest.raises(fempipe.CaseError, match=r"give it as pinion\.tool\.addendum"):
        build(case("iso-6336-30-8", pinion__dedendum=1.516))


@pytest.mark.parametrize("seed", range(6))
def test_random_ground_gears_have_sound_meshes(seed):
    draw = np.random.default_rng(seed)
    keys = {
        "shift": draw.uniform(0, 0.5),
        "face_width": 2,
        "tool_tip_radius": draw.uniform(0.1, 0.3),
        "tool__grinding_stock": draw.uniform(0.05, 0.35),
        "tool__protuberance": draw.uniform(0, 0.2) * (seed % 2),
        "tool__grinding_depth": draw.uniform(1.0, 1.22),
        "tool__grinding_tip_radius": draw.uniform(0.02, 0.15),
    }
    teeth = int(draw.choice([17, 40, 150]))
    tooth = build(pinion(teeth, {"wheel__addendum": 0.8}, **keys)).pinion.tooth
    for resolution in RESOLUTIONS.values():
        assert mesh_tooth(tooth, resolution).min_scaled_jacobian > 0.2
