import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, unloaded

import fempipe
from fempipe import CaseError
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_gear, mesh_tooth
from fempipe.geometry.gears.gear import removed
from fempipe.geometry.involute.gear import DRIVE

BASE = 42 * math.cos(math.radians(25))
SINE = math.sin(math.radians(25))
FORM, TIP = 42 * SINE - (4 + SINE) / SINE, math.sqrt(46**2 - BASE**2)


def modified(**keys):
    return {f"pinion__modifications__{key}": value for key, value in keys.items()}


def microns(gear, roll, z):
    return 1e3 * removed(gear, np.hypot(BASE, roll), np.array(z, float))


@pytest.mark.parametrize(
    ("keys", "rolls", "zs", "expected"),
    [
        ({"tip_relief": "20 um", "tip_relief_length": 4}, [TIP - 5, TIP - 1, TIP], 0, [0, 15, 20]),
        (
            {
                "tip_relief": "20 um",
                "tip_relief_diameter": 2 * math.hypot(BASE, TIP - 4),
                "tip_relief_shape": "parabolic",
            },
            [TIP - 4, TIP - 2, TIP],
            0,
            [0, 5, 20],
        ),
        ({"root_relief": "10 um", "root_relief_length": 5}, [FORM, FORM + 1, 15], 0, [10, 8, 0]),
        ({"end_relief": "12 um", "end_relief_length": 6}, 18, [-30, 0, 27], [12, 0, 6]),
        ({"lead_crowning": "16 um"}, 18, [-30, 0, 15], [16, 0, 4]),
        ({"profile_crowning": "6 um"}, [FORM, (FORM + TIP) / 2, TIP], 0, [6, 0, 6]),
        ({"profile_slope": "6 um"}, [FORM, TIP], 0, [0, 6]),
        ({"helix_slope": "-10 um"}, 18, [-30, 0, 30], [10, 5, 0]),
        ({"twist": "8 um"}, [FORM, TIP, FORM, TIP], [-30, -30, 30, 30], [4, 0, 0, 4]),
    ],
)
def test_amounts_are_as_drawn(keys, rolls, zs, expected):
    pair = gear_pair("spur-involute", **modified(**keys))
    for gear in (pair.pinion, pair.reversed().pinion):
        assert microns(gear, rolls, zs) == pytest.approx(expected, abs=0.05)


def test_one_flank_alone():
    pair = gear_pair("spur-involute", **modified(lead_crowning="16 um", flanks="drive"))
    assert microns(pair.reversed().pinion, 18, 30) == pytest.approx(0, abs=0.01)


def test_the_coast_flank_takes_its_own_table():
    coast = {"helix_slope": "6 um", "tip_chamfer": 0.4}
    keys = {f"pinion__coast_modifications__{key}": value for key, value in coast.items()}
    pair = gear_pair("spur-involute", **modified(lead_crowning="16 um", tip_chamfer=0.2), **keys)
    assert microns(pair.pinion, 18, [-30, 30]) == pytest.approx([16, 16], abs=0.01)
    assert microns(pair.reversed().pinion, 18, [-30, 30]) == pytest.approx([0, 6], abs=0.01)
    tooth = pair.pinion.tooth
    assert (tooth.drive_flank.edge, tooth.coast_flank.edge) == pytest.approx((45.8, 45.6))
    assert mesh_tooth(tooth, RESOLUTIONS["coarse"]).min_scaled_jacobian > 0.1
    with pytest.raises(CaseError, match=r"give pinion\.modifications\.tip_chamfer too"):
        gear_pair("spur-involute", **keys)


def test_they_reach_the_contact_analysis():
    crowned = unloaded("spur-involute", **modified(lead_crowning="24 um"))
    assert crowned.mid_cycle.ellipse_semi_axes[0] == pytest.approx(30 * math.sqrt(6 / 24), rel=1e-3)
    # A helix slope takes up the crossing error that it equals
    slope = 60 * math.radians(0.02) * math.cos(math.radians(25))
    keys = modified(lead_crowning="24 um", helix_slope=slope)
    assert unloaded(
        "spur-involute", misalignment__crossing_angle=0.02, **keys
    ).mid_cycle.z == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("tip", ["tip_chamfer", "tip_rounding"])
def test_they_reach_the_mesh(tip):
    gear = gear_pair(
        "spur-involute",
        **modified(lead_crowning="16 um", root_relief="10 um", root_relief_length=3, **{tip: 0.4}),
    ).pinion
    tooth = mesh_tooth(gear.tooth, RESOLUTIONS["coarse"])
    mesh = mesh_gear(tooth, range(1))
    height, length, angle = gear.tooth.blank.coordinates(mesh.nodes[mesh.node_sets["drive_flanks"]])
    assert angle == pytest.approx(gear.tooth.drive_flank.angle(height, length), abs=1e-9)
    assert height.max() == pytest.approx(46)
    assert np.isclose(height, gear.tooth.drive_flank.edge).any()
    assert len(tooth.tips[DRIVE]) > 0


def test_a_rounding_has_its_radius_and_a_chamfer_shortens_the_path():
    flank = gear_pair("spur-involute", **modified(tip_rounding=0.5)).pinion.tooth.drive_flank
    curvature = np.linalg.eigvalsh(flank.curvature((flank.edge + flank.top) / 2, 0.0)).max()
    assert 1 / curvature == pytest.approx(0.5, rel=0.04)
    chamfered, shortened = (
        gear_pair("spur-involute", **keys).geometry
        for keys in (modified(tip_chamfer=0.4), {"pinion__addendum": 0.9})
    )
    assert chamfered.transverse_contact_ratio == pytest.approx(shortened.transverse_contact_ratio)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"tip_relief": 20, "tip_relief_length": 4}, '"20 um"'),
        ({"tip_relief": "20 um"}, "add tip_relief_length or tip_relief_diameter"),
        ({"tip_relief": "20 um", "tip_relief_diameter": 44}, "between 77.5"),
        ({"end_relief": "5 um", "end_relief_length": 40}, "at most 30"),
        ({"tip_chamfer": 0.3, "tip_rounding": 0.3}, "keep one"),
        ({"tip_chamfer": 1.5}, "pointed"),
    ],
)
def test_bad_modifications_are_refused(keys, words):
    with pytest.raises(CaseError, match=words):
        fempipe.check(case("spur-involute", **modified(**keys)))


POINTS = [
    (z, d, 2 + z / 10 + (z / 15) ** 2 + (d - 78) / 4)
    for d in (78, 81.5, 85, 88.5, 92)
    for z in range(-30, 31, 10)
]
GRID = "z_mm,diameter_mm,removed_um\n" + "".join(f"{z},{d},{r:.4f}\n" for z, d, r in POINTS)


@pytest.fixture
def measured(tmp_path):
    def measured(data):
        (tmp_path / "grid.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        path = fempipe.new_case("spur-involute", tmp_path / f"{len(list(tmp_path.iterdir()))}.toml")
        path.write_text(path.read_text() + '[pinion.modifications]\ndeviations = "grid.csv"\n')
        return fempipe.load_case(path)

    return measured


def test_a_measured_grid_shapes_the_flank_and_stays_in_the_result(measured, tmp_path):
    loaded = measured(GRID)
    z, diameter, amount = np.array(POINTS).T
    assert 1e3 * removed(build(loaded).pinion, diameter / 2, z) == pytest.approx(amount, abs=0.01)
    result = fempipe.analyse_contact(loaded)
    assert result.tca.mid_cycle.z == pytest.approx(-11.25, abs=0.3)
    assert "deviation_grid" not in codes(result)
    (tmp_path / "grid.csv").unlink()
    assert fempipe.analyse_contact(result.to_dict()["case"]).tca == result.tca


@pytest.mark.parametrize(
    "data",
    [
        GRID.encode("utf-16"),
        GRID.replace("\n", "\nmm,mm,-\n", 1),
        GRID.replace("z_mm,diameter_mm,removed_um", "z,diameter,removed\n[mm],[mm],[µm]"),
        "Flank 3, measured\n\n" + GRID.replace("\n", "\r\n") + ",,\r\n",
        GRID.replace(",", ";").replace(".", ","),
        GRID.replace("z_mm,diameter_mm,removed_um", "Z [mm],Diameter (mm),Removed µm").replace(
            ",", "\t"
        ),
        "deviation_um,radius_mm,z_mm\n"
        + "".join(f"{-r:.4f},{d / 2},{z}\n" for z, d, r in POINTS[::-1]),
    ],
)
def test_grids_as_spreadsheets_save_them(measured, data):
    assert measured(data) == measured(GRID)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (GRID.replace("removed_um", "error"), "no header row"),
        (GRID.replace("0,85,3.7500\n", ""), "no point at diameter_mm = 85, z_mm = 0"),
        (GRID.replace("3.7500", "3,7500"), "line 19"),
        (GRID.replace("3.7500", "nan"), "finite"),
        (GRID.replace("\n", "\nmm,mm,mm\n", 1), "removed_um has the unit mm"),
        ("z_mm,removed_um\n", "no numbers"),
        (GRID + "0,85,9\n", "twice"),
        (GRID.replace("diameter_mm", "radius_mm"), "not on the flank"),
    ],
)
def test_bad_grids_are_refused(measured, data, words):
    with pytest.raises(CaseError, match=words):
        fempipe.check(measured(data))


def test_a_rippled_grid_draws_a_warning(measured):
    rows = (
        f"{z},{d},{3 * (i % 2)}\n"
        for i, d in enumerate(np.arange(78, 92.1, 0.5))
        for z in (-30, 30)
    )
    assert codes(fempipe.check(measured("z_mm,diameter_mm,removed_um\n" + "".join(rows)))) == [
        "deviation_grid"
    ]


@pytest.mark.parametrize(("example", "name"), [("helical", "pinion"), ("ring", "wheel")])
def test_the_plain_tooth_and_its_key_depend_on_the_shape_alone(example, name):
    def cut(**keys):
        keys = {"modifications__tip_chamfer": 0.2} | keys
        return getattr(gear_pair(example, **{f"{name}__{k}": v for k, v in keys.items()}), name)

    first = cut()
    same = cut(modifications__lead_crowning="9 um", material__name="gg-26", accuracy_grade=5)
    assert {first.shape_key} == {same.shape_key}
    place = first.tooth.blank.tip - np.array([1.0, 0.1]), 15.0
    angles = [t.drive_flank.angle(*place) for t in (first.tooth, same.plain_tooth, same.tooth)]
    assert (angles[0] == angles[1]).all() and (angles[2] < angles[1]).all()
    others = [cut(modifications__tip_chamfer=0.3), cut(tool_tip_radius=0.1), cut(rim_depth=2)]
    assert first.shape_key not in [gear.shape_key for gear in others]
    # A symmetric spur tooth is its own mirror image, and a helical one is not
    assert first.mirrored().is_other_shape == (example == "helical")


def test_deviations_from_arrays(measured):
    z, diameter, amount = np.array(POINTS).T.reshape(3, 5, 7)
    arrays = {"z_mm": z[0], "radius_mm": diameter[::-1, 0] / 2, "removed_um": amount[::-1].round(4)}
    loaded = case("spur-involute", **modified(deviations=arrays))
    assert loaded.pinion.modifications == measured(GRID).pinion.modifications
    with pytest.raises(CaseError, match="5 by 7"):
        case("spur-involute", **modified(deviations=arrays | {"removed_um": amount.T}))


@pytest.mark.parametrize("count", [480, 3000])
def test_a_noisy_profile_trace_is_filtered_and_applies_across_the_face(measured, count):
    rolls = np.linspace(FORM - 0.5, TIP + 0.3, count)
    relief = 15 * np.maximum(rolls - (TIP - 6), 0) ** 2 / 36
    trace = relief + np.random.default_rng(1).normal(0, 0.4, count) + 300 * (rolls > TIP + 0.01)
    rows = "".join(f"0,{2 * math.hypot(BASE, s)},{r}\n" for s, r in zip(rolls, trace, strict=True))
    result = fempipe.check(measured("z_mm,diameter_mm,removed_um\n" + rows))
    assert codes(result) == []
    gear, on = build(fempipe.load_case(result.to_dict()["case"])).pinion, abs(rolls - 17) < 8.5
    assert np.abs(microns(gear, rolls[on], [[-30], [20]]) - relief[on]).max() < 0.3
    # The noise must not reach the curvature, which sets the pressure
    curvature = gear.tooth.drive_flank.curvature(np.hypot(BASE, [14, 16, 18]), 0.0)
    assert np.trace(curvature, axis1=1, axis2=2) * [14, 16, 18] == pytest.approx(1, abs=0.07)


def test_a_lead_trace_applies_up_the_profile_and_says_what_its_filter_drops(measured):
    z = np.linspace(-30, 30, 900)
    for ripple, warnings in ((0.3, []), (3, ["deviation_grid"])):
        trace = 10 * (z / 30) ** 2 + ripple * np.sin(5 * z)
        rows = "".join(f"{at};{-amount}\n" for at, amount in zip(z, trace, strict=True))
        pair = build(measured("z_mm;deviation_um\n" + rows))
        assert [notice.code for notice in pair.notices] == warnings
        found = microns(pair.pinion, np.array([[12], [22]]), [-15, 0, 27])
        assert np.abs(found - [2.5, 0, 8.1]).max() < 0.15
