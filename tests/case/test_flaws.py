"""The keys of errors and damage."""

import json
import math
import re
from itertools import product

import numpy as np
import pytest
from helpers import case

import fempipe
from fempipe.analysis.results.encoding import to_json
from fempipe.case import given_table, load_case
from fempipe.case.building import build, operating_points
from fempipe.case.building.flaws import allowed_pitch_error, damage_of, flaws_of
from fempipe.case.building.tooth_errors import tolerances_of
from fempipe.formulas import iso1328
from fempipe.formulas.pitch_errors import draw, single_deviations
from fempipe.geometry.involute.gear import COAST, DRIVE

CRACK = {"kind": "crack", "depth": 1.0}
SPALL = {"kind": "spall"}


def pair(example="spur-involute", **keys):
    return build(case(example, **keys))


def test_the_tolerances_are_those_of_iso_1328():
    assert iso1328.pitch_tolerances(5, 2, 100) == iso1328.PitchTolerances(6.0, 19, 17)
    found = [iso1328.PitchTolerances(f_p, 19, 0) for f_p in (6.0, 6.1, 99)]
    assert [iso1328.grade_met(each, 2, 100) for each in found] == [5, 6, None]


def test_a_draw_is_at_both_limits_and_mostly_once_a_turn():
    for teeth, seed in product((17, 50, 200), "abc"):
        errors = draw(teeth, 6.0, 19.0, seed)
        assert (np.abs(single_deviations(errors)).max(), np.ptp(errors)) == pytest.approx((6, 19))
        assert errors[0] == 0 and np.abs(np.fft.rfft(errors))[1:].argmax() == 0
    few = draw(4, 6.0, 19.0, "a")
    assert np.abs(single_deviations(few)).max() == pytest.approx(6) and np.ptp(few) < 19


def test_a_seed_repeats_and_gives_each_gear_its_own_errors():
    keys = {"wheel__teeth": 21, "pinion__accuracy_grade": 6, "wheel__accuracy_grade": 6}
    keys |= {"pinion__errors__seed": 1, "wheel__errors__seed": 1}
    first, again = pair(**keys), pair(**keys)
    pinion, wheel = flaws_of(first)
    assert flaws_of(again) == (pinion, wheel) and pinion.pitch != wheel.pitch
    assert pinion.pitch[1] == pytest.approx(
        0.00503594, abs=1e-8
    )  # Users' seeds must keep their gears
    assert tolerances_of(first, 0).errors.grade == 6 and not first.notices


def test_an_eccentricity_counts_in_the_grade_that_is_met():
    eccentric = pair(pinion__accuracy_grade=5, pinion__errors__eccentricity="20 um")
    found = tolerances_of(eccentric, 0).errors
    assert found.runout_um == 40 and found.grade == 8
    assert found.total_pitch_um == pytest.approx(40 / math.cos(math.radians(25)), rel=0.01)
    assert [notice.code for notice in eccentric.notices] == ["grade_not_met"]


def test_only_known_pitch_errors_replace_those_that_a_grade_allows():
    graded = {"pinion__accuracy_grade": 7}
    assert allowed_pitch_error(pair()) == 0
    assert allowed_pitch_error(pair(**graded, pinion__errors__pitch=[0])) == 0
    # What is known of the wheel says nothing of the pinion
    assert allowed_pitch_error(pair(**graded, wheel__errors__pitch=[0])) == pytest.approx(0.013)
    worse = pair(**graded, pinion__errors__eccentricity=0.01, wheel__damage=[CRACK])
    assert allowed_pitch_error(worse) == allowed_pitch_error(pair(**graded)) == pytest.approx(0.013)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("tooth,cumulative_um\n0,0\n1,3.5\n2,-1\n", {}),
        ("Gear 7\r\nTooth No.;F_pi [µm]\r\n3;-1,0\r\n1;0,0\r\n2;3,5\r\n", {}),
        ("tooth\tfpi\n\tmm\n1\t0.001\n2\t0.0035\n3\t-0.0045\n", {}),
        ("pitch_um\n0\n3.5\n-1\n", {}),
        ("tooth,fpi (um),Fpi (um)\n1,1,0\n2,3,3.5\n3,-4,-1\n", {}),
        ("Fp left (um);Fp right (um)\n0;0\n7;3,5\n7;-1\n", {"flank": "right"}),
        ("Fpi_um\n0\n1\n-3.5\n", {"positive": "recessed", "order": "reversed"}),
    ],
)
def test_a_measuring_machines_file(text, options, tmp_path):
    (tmp_path / "pitch.csv").write_bytes(text.encode("cp1252"))
    value = ", ".join(f'{k} = "{v}"' for k, v in (options | {"file": "pitch.csv"}).items())
    value = f"{{ {value} }}" if options else '"pitch.csv"'
    path = fempipe.new_case("spur-involute", tmp_path / "case.toml")
    path.write_text(path.read_text("utf-8") + f"[pinion.errors]\npitch = {value}\n", "utf-8")
    built = build(load_case(path))
    assert built.case.pinion.errors.pitch == pytest.approx((0, 0.0035, -0.001))
    assert [notice.code for notice in built.notices] == ["teeth_not_measured"]
    (tmp_path / "pitch.csv").unlink()
    assert load_case(json.loads(to_json(built.case))) == built.case


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tooth,Fpi\n0,0\n1,3\n", "with the unit"),
        ("Fpi left (um),Fpi right (um)\n0,0\n1,3\n", 'flank = "right"'),
        ("TOOTH,FPI_UM\n1,1\n2,3.5\n3,-4.5\n", "single or cumulative"),
        ("tooth,fpi_um\n1,0\n2,3.5\n3,4.5\n", "add up to 8 µm"),
        ("tooth,Fpi_um\n1,0\n3,3.5\n", "tooth 2 is next"),
    ],
)
def test_an_ambiguous_file_is_refused(text, words, tmp_path):
    (tmp_path / "pitch.csv").write_text(text)
    with pytest.raises(fempipe.CaseError, match=words):
        case("spur", pinion__errors__pitch=str(tmp_path / "pitch.csv"))


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"damage": [CRACK | {"tooth": 21}]}, "damage.0.tooth = 21: * 0 to 20"),
        ({"damage": [CRACK | {"depth": 12}]}, "damage.0.depth = 12.0: * 0.008 to * mm deep"),
        ({"damage": [CRACK | {"angle": 80}]}, "damage.0.angle = 80.0: * within 60°"),
        ({"damage": [{"kind": "crack"}]}, "damage.0.depth is missing"),
        ({"damage": [CRACK | {"z": [0, 60]}]}, "damage.0.z = [0.0, 60.0]: * ±30"),
        ({"damage": [CRACK | {"length": 1}]}, 'damage = * length = 1.0 is not for a "crack"'),
        ({"damage": [CRACK, CRACK]}, "damage.1.tooth = 0: * only one"),
        ({"damage": [SPALL, {"kind": "missing-tooth"}]}, "damage.1.tooth = 0: * no other damage"),
        ({"damage": [SPALL | {"diameter": 42}]}, "damage.0.diameter = 42.0: * and 92 mm"),
        ({"damage": [SPALL | {"depth": 200}]}, 'damage.0.depth = 200.0: * "200 um"'),
        ({"damage": [SPALL | {"length": 20}]}, "damage.0.length = 20.0: * whole profile"),
        ({"errors.pitch": [5, 0]}, 'errors.pitch = [5.0, 0.0]: * "5 um"'),
        ({"errors.pitch": [0] * 22}, "errors.pitch = * 22 values"),
        ({"errors.pitch": [0, "5 kg"]}, "errors.pitch = * for tooth 1"),
        ({"errors.eccentricity": 20}, 'errors.eccentricity = 20.0: * "20 um"'),
        ({"errors.seed": 1}, "errors.seed = 1: * add pinion.accuracy_grade"),
        ({"errors": {"seed": 1, "pitch": [0]}}, "errors.seed = 1: * keep one"),
        ({"errors.pitch.0": 0}, "errors.pitch.0 = 0: give the whole list"),
        ({"damage.1.depth": 1}, "damage.1 does not exist"),
        ({"damage": [CRACK, SPALL], "damage.depth": 1}, "damage has 2 entries"),
    ],
)
def test_bad_input_is_named(keys, message):
    pattern = "^pinion\\." + ".*".join(map(re.escape, message.split("*")))
    with pytest.raises(fempipe.CaseError, match=pattern):
        build(load_case("spur-involute", {f"pinion.{key}": value for key, value in keys.items()}))


def test_errors_are_held_against_a_backlash_only_if_one_is_stated():
    for errors in ({"pitch": ["60 um"]}, {"eccentricity": "70 um"}):
        assert flaws_of(pair(wheel__errors=errors))[1]
        assert flaws_of(pair(wheel__errors=errors, pair__backlash=0.1))[1]
        with pytest.raises(fempipe.CaseError, match=r"wheel\.errors\.\w+ = .* more backlash"):
            pair(wheel__errors=errors, pair__backlash=0.05)


def test_what_a_kind_of_pair_cannot_have_is_refused():
    with pytest.raises(fempipe.CaseError, match="a rack has no axis"):
        pair("rack", wheel__errors__eccentricity=0.01)
    with pytest.raises(fempipe.CaseError, match="missing teeth 0, 1, 2"):
        missing = [{"kind": "missing-tooth", "tooth": tooth} for tooth in range(3)]
        fempipe.run(case("fzg-c", analysis__resolution="coarse", pinion__damage=missing), at=[22])


def test_pitches_end_with_the_hunting_cycle():
    assert pair("fzg-c", analysis__pitches="all").case.analysis.pitches == 48
    beyond = pair("fzg-c", analysis__pitches=100)
    assert beyond.case.analysis.pitches == 48 and beyond.notices[-1].code == "pitches_repeat"


def test_a_spall_is_by_default_about_the_pitch_circle_and_its_length_is_an_arc():
    built = pair(pinion__damage=[SPALL | {"tooth": 3, "length": 2}])
    keys, ((tooth, spall),) = built.case.pinion.damage[0], flaws_of(built)[0].spalls
    assert (tooth, keys.diameter, keys.z, keys.depth) == (3, 84, (-30, 30), 0.2)
    base = 42 * math.cos(math.radians(25))
    assert np.diff(np.square(spall.profile))[0] / (2 * base) == pytest.approx(2, rel=1e-4)


def test_damage_stays_on_the_flank_of_the_largest_torque():
    duty = [{"torque": 100}, {"torque": -500}]
    built = pair(load__duty=duty, pinion__damage=[CRACK | {"depth": 0}, CRACK, SPALL])
    (light, _), (heavy, _) = operating_points(built)
    assert [each.crack for each in damage_of(heavy)] == [None, 0, None]
    for point, side, spalls in ((light, COAST, 0), (heavy, DRIVE, 1)):
        flaws = flaws_of(point)[0]
        assert (flaws.cracks[0][1].side, len(flaws.spalls)) == (side, spalls)
    assert build(load_case(light.case, {"wheel.teeth": 51})).case.pinion.damage[1].flank == "coast"


@pytest.mark.parametrize("key", ["damage.0.depth", "damage[0].depth", "damage.depth"])
def test_an_override_reaches_into_a_list_and_the_defaults_follow(key):
    damage = [dict(CRACK)]
    saved = json.loads(to_json(pair(pinion__damage=damage).case))
    changed = load_case(saved, {f"pinion.{key}": 2, "pinion.face_width": 40})
    assert given_table(changed)["pinion"]["damage"] == [CRACK | {"depth": 2}]
    assert build(changed).case.pinion.damage[0].z == (-20, 20) and damage == [CRACK]


def test_overrides_can_add_an_entry():
    added = case("spur", wheel__damage__0__kind="spall", wheel__damage__1__kind="missing tooth")
    assert [damage.kind for damage in added.wheel.damage] == ["spall", "missing-tooth"]
