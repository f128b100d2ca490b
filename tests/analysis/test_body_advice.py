"""The warnings of bodies, shafts, mountings and exports, followed as a user would follow them."""

import re

import pytest
from helpers import case, codes, fault, standard

import fempipe

BEARINGS = [{"at": -75}, {"at": -35}]
OVERHUNG = {"sections": [{"start": -80, "end": 10, "diameter": 18}], "bearings": BEARINGS}
RELIEF = {"tip_relief": "14 um", "tip_relief_length": 1.6, "tip_relief_shape": "parabolic"}
SMALL = {
    "pair": {"module": 2},
    "pinion": {"teeth": 19, "face_width": 16, "modifications": RELIEF},
    "wheel": {"teeth": 23, "face_width": 16, "modifications": RELIEF},
    "material": {"name": "20MnCr5"},
    "load": {"torque": 45, "speed": 1000},
    "analysis": {"resolution": "coarse", "positions": 3},
}


def message(result, code):
    (found,) = [own.message for own in result.warnings if own.code == code]
    return found


def settings(*messages):
    """Their `key = value`, as overrides. A short key is in the table that was named before it."""
    found, table = {}, ""
    for name, value in re.findall(r'([\w.]+) = "?(-?[\d.]*\d(?: um)?|\w+)', " ".join(messages)):
        table = name.rpartition(".")[0] or table
        found[f"{table}.{name.rpartition('.')[2]}"] = value
    return found


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    "keys",
    [
        {"wheel.shaft": OVERHUNG, "load.flank": "coast"},
        slow({"pinion.shaft": OVERHUNG, "pair.helix_angle": 20, "wheel.offset": 3}),
        slow(
            {
                "pinion.shaft": OVERHUNG,
                "pinion.modifications.lead_crowning": "3 um",
                "pinion.modifications.helix_slope": "4 um",
                "wheel.modifications.helix_slope": "15 um",
            }
        ),
        slow(
            {
                "pinion.shaft": OVERHUNG,
                "pinion.coast_modifications": RELIEF | {"helix_slope": "9 um"},
                "misalignment.mesh": "3 um",
                "load.flank": "coast",
            }
        ),
    ],
)
def test_the_advised_helix_slope_evens_the_load(keys):
    model = fempipe.Model(fempipe.load_case(SMALL, keys))
    before = model.solve().result
    after = model.solve(settings(message(before, "shaft_misalignment"))).result
    assert "shaft_misalignment" not in codes(after)
    assert after.stress.face_load_factor < 1.2 < 1.4 < before.stress.face_load_factor
    assert after.safety.least("pitting") > 1.1 * before.safety.least("pitting")
    if "load.flank" in keys:
        assert after.case.pinion.modifications == before.case.pinion.modifications
        assert after.case.pinion.coast_modifications.tip_relief == pytest.approx(0.014)


@pytest.mark.slow
def test_no_slope_is_advised_that_a_mounting_error_would_turn_into_harm():
    model = fempipe.Model(fempipe.load_case(SMALL, {"pinion.shaft": OVERHUNG}))
    tilt = model.solve(at=[0]).result.shafts.misalignment_um / 1e3
    opposed = model.solve({"misalignment.mesh": -2 * tilt}, at=[0]).result
    assert opposed.stress.face_load_factor > 1.4 and "shaft_misalignment" not in codes(opposed)


@pytest.mark.slow
def test_a_slope_for_helical_teeth_without_relief_comes_with_a_caution():
    model = fempipe.Model(
        fempipe.load_case(SMALL, {"pinion.shaft": OVERHUNG, "pair.helix_angle": 12})
    )
    for relief, is_cautioned in ((0, True), ("45 um", False)):
        keys = {f"{gear}.modifications.tip_relief": relief for gear in ("pinion", "wheel")}
        advice = message(model.solve(keys).result, "shaft_misalignment")
        assert ("Relieve the loaded tips" in advice) == is_cautioned


@pytest.mark.slow
def test_bearings_in_the_right_unit_end_the_large_deflection():
    def on(stiffness):
        bearings = [own | {"radial_stiffness": stiffness} for own in BEARINGS]
        return model.solve({"pinion.shaft.bearings": bearings}, at=[0]).result

    model = fempipe.Model(fempipe.load_case(SMALL, {"pinion.shaft": OVERHUNG}))
    soft, stiff = on(9000), on("9000 N/um")
    assert any("radial_stiffness is in N/mm" in own.message for own in soft.warnings)
    assert "stiffen the shafts" in message(soft, "shaft_misalignment")
    assert "large_deflection" in codes(soft) and "large_deflection" not in codes(stiff)
    assert stiff.stress.finite_pressure < soft.stress.finite_pressure


@pytest.mark.parametrize(
    ("example", "errors"),
    [
        ("spur-involute", {"centre_distance": -0.2}),
        ("rack", {"centre_distance": -0.3}),
        ("ring", {"centre_distance": 0.4}),
        ("crossed", {"centre_distance": -0.2}),
        slow("face-1", {"axial": -0.2}),
        slow("face-1", {"intersecting_angle": 0.05}),
    ],
)
def test_the_advised_backlash_makes_room(example, errors):
    advice = message(fempipe.check(case(example, misalignment=errors)), "no_backlash")
    needed = float(re.search(r"pair.backlash = ([\d.]*\d)", advice)[1])
    for backlash, jams in ((needed, False), (needed - 0.02, True)):
        result = fempipe.check(case(example, misalignment=errors, pair__backlash=backlash))
        assert ("no_backlash" in codes(result)) == jams


@pytest.mark.parametrize(
    ("keys", "distance"),
    [
        ({"pair__helix_angle": 20, "pair__backlash": 0.05}, 48.2),
        ({"pair__type": "internal", "wheel__addendum": 0.8}, 14.8),
    ],
)
def test_the_advised_shift_closes_a_large_backlash(keys, distance):
    loose = standard(30, pair__centre_distance=distance, **keys)
    advice = message(fempipe.check(loose), "large_backlash")
    closed = fempipe.check(
        fempipe.load_case(loose, dict(re.findall(r"(\w+\.shift) = (-?[\d.]*\d)", advice)))
    )
    assert "large_backlash" not in codes(closed)
    assert closed.geometry.backlash == pytest.approx(keys.get("pair__backlash", 0), abs=3e-3)


def exported(folder, keys, name="job.inp", **options):
    return fempipe.write_mesh(fempipe.load_case(SMALL, keys), folder / name, **options)


def test_a_deck_without_its_shaft_says_how_to_keep_the_misalignment(tmp_path):
    keys = {"pinion.shaft": OVERHUNG}
    deck = exported(tmp_path, keys)
    advice = message(deck, "not_exported")
    assert "shafts.misalignment_um of a run to misalignment.mesh" in advice
    on_shaft = fempipe.run(fempipe.load_case(SMALL, keys), at=[0])
    keys = dict(re.findall(r"set (\S+) = ([\d.]+)", advice))
    keys["misalignment.mesh"] = on_shaft.shafts.misalignment_um / 1e3
    tilted = exported(tmp_path, keys)
    assert "not_exported" not in codes(tilted)
    assert tilted.mesh.volume == pytest.approx(deck.mesh.volume)
    rigid = fempipe.run(fempipe.load_case(SMALL, keys), at=[0]).stress
    assert rigid.face_load_factor == pytest.approx(on_shaft.stress.face_load_factor, rel=0.1)


@pytest.mark.parametrize(
    ("keys", "name", "gear", "words"),
    [
        ({"wheel.shaft": OVERHUNG}, "gear.stl", "wheel", "wheel.shaft"),
        ({"wheel.shaft": OVERHUNG}, "job.bdf", "pinion", None),
        ({"wheel.body": {"rim_thickness": 5, "support": "bearing"}}, "job.cdb", "wheel", "bearing"),
        ({"pinion.press_fit.interference": "20 um"}, "job.inp", "pinion", "pinion.press_fit"),
        ({"pinion.press_fit.interference": "20 um"}, "gear.vtu", "pinion", None),
    ],
)
def test_an_export_names_what_it_leaves_out(tmp_path, keys, name, gear, words):
    result = exported(tmp_path, keys, name, gear=gear, element="hex8")
    assert (
        words in message(result, "not_exported") if words else "not_exported" not in codes(result)
    )


def test_the_advice_for_a_sector_for_flat_faces_and_for_one_gear(tmp_path):
    keys = {"wheel.body": {"web_thickness": 6, "seat_diameter": 14}, "analysis.teeth": 4}
    sector = exported(tmp_path, keys, element="hex8")
    element = re.search(r'element "(\w+)"', message(sector, "faceted_flanks"))[1]
    assert "faceted_flanks" not in codes(exported(tmp_path, keys, element=element))
    keys |= dict(re.findall(r'Set (\S+) = "(\w+)"', message(sector, "not_exported")))
    whole = exported(tmp_path, keys, element="hex8", gear="wheel")
    assert "not_exported" not in codes(whole) and whole.mesh.wheel_teeth == 23
    assert "export the pair" in message(whole, "tip_load") and "tip_load" not in codes(sector)


@pytest.mark.slow
def test_the_export_of_a_real_pinion_shaft_warns(tmp_path):
    given = case(fault("export-with-shaft"), analysis__resolution="coarse")
    assert "pinion.shaft" in message(fempipe.write_mesh(given, tmp_path / "a.inp"), "not_exported")


@pytest.mark.slow
@pytest.mark.parametrize(("coast", "count"), [(-8, 1), (-40, 2)])
def test_a_duty_gets_one_advice_for_each_flank_and_no_point_is_spoilt(coast, count):
    """The light point has most of the hours, and its own slope would not suit the heavy one."""
    duty = [
        {"torque": 45, "hours": 50},
        {"torque": 15, "hours": 900},
        {"torque": coast, "hours": 50},
    ]
    keys = {"pinion.shaft": OVERHUNG, "load": {"speed": 1000, "duty": duty}}
    if count == 1:
        keys["pinion.modifications.helix_slope"] = "-7.7 um"
    model = fempipe.Model(fempipe.load_case(SMALL, keys))
    before = model.solve().result
    advice = [own.message for own in before.warnings if own.code == "shaft_misalignment"]
    assert len(advice) == count and advice[0].startswith("At point 1")
    after = model.solve(settings(*advice)).result
    assert "shaft_misalignment" not in codes(after)
    assert after.safety.least("pitting") > 1.1 * before.safety.least("pitting")
    coasting = [own.operating_points[2].flank_safety.pinion for own in (before, after)]
    assert coasting[1] > 0.999 * coasting[0]


@pytest.mark.slow
def test_the_coast_advice_of_a_vehicles_stage_leaves_its_drive_flanks_alone():
    model = fempipe.Model(case(fault("ev1"), analysis__resolution="coarse", analysis__positions=3))
    before = model.solve().result
    keys = settings(message(before, "shaft_misalignment"))
    assert all(key.startswith("pinion.coast_modifications.") for key in keys)
    after = model.solve(keys).result
    assert "shaft_misalignment" not in codes(after)
    assert before.safety.least("pitting") < after.safety.least("pitting")
    # With the worst tooth of grade 5. Perfect teeth have 1.33
    assert after.safety.least("pitting") == pytest.approx(1.15, abs=0.03)
