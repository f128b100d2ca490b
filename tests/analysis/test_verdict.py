"""One verdict: what governs, what is required, and what is not rated."""

import json
import re
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import QUICK, QUICK_FLAGS, case, codes, fault, read_csv, solved

import fempipe
from fempipe.analysis.results.verdict_words import shown
from fempipe.cli import main
from fempipe.report import terminal
from fempipe.report.tables import findings


def message(result, code):
    return result.warnings[codes(result).index(code)].message


def pitting_factors(result):
    formulas = result.rating.flank_safety
    return {
        "formulas": min(formulas.pinion, formulas.wheel),
        "computed": result.safety.least("pitting"),
    }


def test_the_lowest_of_the_pitting_factors_governs():
    result = solved(fault("wind"), analysis__positions=5)
    factors, verdict = pitting_factors(result), result.verdict
    assert abs(factors["formulas"] / factors["computed"] - 1) > 0.02
    assert (verdict.mode, verdict.gear, verdict.duty_point) == ("pitting", "pinion", None)
    assert verdict.factor == factors[verdict.basis] == min(factors.values())
    assert verdict.passes is True and verdict.required == 1
    first, second = terminal.run_text(result).splitlines()[:2]
    assert first == "Verdict: passes" and f"governs: {verdict.factor:.2f}" in second
    checked = fempipe.check(fault("wind"))
    assert checked.verdict.basis == "formulas"
    assert checked.verdict.factor == checked.rating.flank_safety.pinion


def test_the_required_factors_decide_and_choose_the_mode():
    plain = fempipe.check("helical-stage")
    flank, root = plain.rating.flank_safety.pinion, min(vars(plain.rating.root_safety).values())

    def requiring(flank, root):
        keys = {"rating.minimum_flank_safety": flank, "rating.minimum_root_safety": root}
        return fempipe.check(fempipe.load_case("helical-stage", keys))

    just = requiring(flank, 0.999 * root)
    assert just.verdict.passes is True and "low_safety" not in codes(just)
    pitted, broken = requiring(1.001 * flank, 1), requiring(1, 1.001 * root)
    assert (pitted.verdict.passes, pitted.verdict.mode) == (False, "pitting")
    assert (broken.verdict.passes, broken.verdict.mode) == (False, "root-fatigue")
    # The root's factor is the larger number, and still governs
    assert broken.verdict.factor == root > flank
    assert "SF" in message(broken, "low_safety") and "SH" not in message(broken, "low_safety")
    assert f" < {1.001 * root:g}" in terminal.check_text(broken)


def test_a_factor_that_is_too_low_is_never_rounded_up_to_the_required_one():
    assert [shown(1.397, 1.4), shown(1.4, 1.4), shown(0.999), shown(1.397)] == [
        *("1.39", "1.40", "0.99", "1.40")
    ]


@pytest.mark.parametrize("name", ["pom", pytest.param("worm3", marks=pytest.mark.slow)])
@pytest.mark.slow
def test_a_gear_that_is_not_rated_does_not_hide_behind_its_mate(name):
    result = solved(fault(name), analysis__positions=5)
    assert result.safety.pinion.pitting.factor > 1
    verdict = result.to_dict()["verdict"]
    assert (verdict["passes"], verdict["gear"], verdict["factor"]) == (None, "wheel", None)
    assert terminal.run_text(result).startswith("Verdict: not rated\n  The wheel is not rated")
    cards = {label: figure for label, figure, *_ in findings.cards(result)}
    assert cards["Pitting safety factor"] == "not rated"
    # The advice works
    keys = re.findall(r"wheel\.material\.\w+", message(result, "not_rated"))
    mended = solved(fault(name), analysis__positions=5, **dict.fromkeys(keys, 400))
    assert mended.verdict.passes is not None and "not_rated" not in codes(mended)


def test_a_known_failure_outranks_a_gear_that_is_not_rated():
    result = fempipe.check(case(fault("pom"), rating__minimum_flank_safety=50))
    assert (result.verdict.passes, result.verdict.gear) == (False, "pinion")
    assert {"low_safety", "not_rated"} <= set(codes(result))
    assert "wheel is not rated" in " ".join(terminal.check_text(result).split()[:50])


def test_without_a_material_there_is_a_verdict_but_no_warning():
    result = fempipe.check("spur")
    assert result.verdict.passes is None and result.warnings == ()


def test_where_the_formulas_do_not_apply_check_sends_the_user_to_run():
    keys = {"material__name": "16MnCr5", **QUICK}
    assert "fempipe run" in message(fempipe.check(case("crossed", **keys)), "not_rated")
    result = solved("crossed", **keys)
    assert result.verdict.basis == "computed" and "not_rated" not in codes(result)


@pytest.fixture(scope="module")
def braking(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ev1")
    return fempipe.run(case(fault("ev1"), **QUICK), out=folder), folder


@pytest.mark.slow
def test_the_point_that_governs_is_named_and_shown(braking):
    result, folder = braking
    assert (result.verdict.mode, result.verdict.duty_point) == ("pitting", 3)
    assert result.stress == result.duty[0] and result.governing.stress == result.duty[2]
    worst = max(stress.face_load_factor for stress in result.duty)
    text, page = terminal.run_text(result), (folder / "report.html").read_text(encoding="utf-8")
    assert re.search(rf"Face load factor KHβ +{worst:.3f}", text)
    assert f"Face load factor KHβ<strong>{worst:.2f}" in page
    assert page.index("Verdict: passes") < page.index("point 3 (-150 N·m)") < page.index("<h2>")
    assert "150 N·m, coast flanks, pinion angle" in page.replace("\\u00b7", "·")
    # The pattern is that point's, and the tables stay those of the largest torque
    pattern = json.loads((folder / "pattern.json").read_text(encoding="utf-8"))
    footprints = [print_ for frame in pattern["frames"] for print_ in frame["footprints"]]
    peak = max(max(print_["traces"][0]["flank_pressures"]) for print_ in footprints)
    assert peak == pytest.approx(result.duty[2].flank_pressure_max, rel=0.03)
    for table in ("cycle.csv", "tooth.csv"):
        pressures = [float(row["flank_pressure_mpa"]) for row in read_csv(folder / table)]
        assert max(pressures) == pytest.approx(result.duty[0].flank_pressure_max)
    assert fempipe.load_result(folder) == result


def test_the_point_that_governs_is_the_one_whose_removal_helps_most():
    points = [
        {"torque": 400, "speed": 100, "hours": 0.01},
        {"torque": 250, "speed": 1500, "hours": 5000},
        {"torque": 100, "speed": 3000, "hours": 5000},
    ]

    def verdict(duty):
        return fempipe.check(case("helical-stage", load__duty=duty)).verdict

    without = [verdict(points[:index] + points[index + 1 :]).factor for index in range(3)]
    assert verdict(points).duty_point == without.index(max(without)) + 1 == 2


@pytest.mark.slow
def test_a_duty_of_one_point_rates_a_bending_rim_as_the_single_load_does():
    model = fempipe.Model(case(fault("bolted-ring"), analysis__positions=3))
    single = model.solve().result
    assert single.safety.wheel.fatigue.fillet == "opposite"
    point = {"torque": 400, "speed": 1000, "hours": 1000}
    for duty in ([point], [point | {"hours": 500}] * 2):
        result = model.solve({"load.duty": duty}).result
        assert [f for *_, f in result.safety.factors()] == pytest.approx(
            [f for *_, f in single.safety.factors()], rel=1e-6
        )
    reversing = model.solve({"load.duty": [point, point | {"torque": -400}]}).result
    assert reversing.safety.wheel.fatigue.factor < single.safety.wheel.fatigue.factor


def test_a_stiffness_on_assumed_bores_says_how_much_they_matter():
    assumed = solved(fault("rig"), analysis__positions=5)
    note = assumed.stress.stiffness_note
    assert "assumed" in note and note in terminal.run_text(assumed)
    bores = {
        f"{g}__bore_diameter": float(d) for d, g in re.findall(r"([\d.]+) mm in the (\w+)", note)
    }
    given = solved(fault("rig"), analysis__positions=5, **bores)
    stated = float(re.search(r"about (\d+) N/µm", note)[1])
    assert given.stress.mesh_stiffness_n_per_um.mean == pytest.approx(stated, rel=0.1)
    assert stated < 0.55 * assumed.stress.mesh_stiffness_n_per_um.mean
    assert given.stress.stiffness_note is None


def test_the_first_example_is_sound_and_ends_with_its_verdict(elsewhere, capsys):
    assert main(["run", "helical-stage", "--no-plots"]) == 0
    printed = capsys.readouterr()
    assert printed.out.startswith("Verdict: passes")
    assert printed.err.splitlines()[-1].startswith("Verdict: passes")
    result = fempipe.load_result("helical-stage-results")
    factors = pitting_factors(result)
    assert result.warnings == ()
    # On perfect teeth the two ratings agree
    of_perfect = factors["computed"] * result.safety.allowed_tooth.pressure_factor
    assert of_perfect > 0.9 * factors["formulas"]
    # The S-N curves still fall where they end
    assert "unlimited" not in printed.out and "over 1e+10" in printed.out


@pytest.mark.slow
def test_a_comparison_leads_with_the_verdicts_even_of_an_earlier_release(elsewhere, capsys):
    earlier = Path(__file__).parents[1] / "format-1/result"
    assert fempipe.load_result(earlier).verdict is None
    arguments = ["compare", fault("rig"), fault("pom"), str(earlier), "--no-plots", *QUICK_FLAGS]
    assert main(arguments) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "Verdicts" and "fails" in lines[2] and "not rated" in lines[3]
    assert re.search("passes|fails|not rated", lines[4])


def test_a_result_without_an_error_estimate_is_still_shown():
    result = replace(solved(fault("rig"), analysis__positions=5), accuracy=None)
    assert "±" not in terminal.run_text(result)
