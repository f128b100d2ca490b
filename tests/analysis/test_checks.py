"""A new check is one class and one line in the list. The verdict and a duty then follow it."""

from dataclasses import replace

import pytest
from helpers import case, codes

import fempipe
from fempipe.analysis.history import History
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.checks import CHECKS
from fempipe.analysis.rating.checks.check import Check
from fempipe.analysis.rating.conditions import Conditions
from fempipe.analysis.rating.damage import FatigueLoading
from fempipe.analysis.rating.safety import assess
from fempipe.analysis.rating.safety_document import ModeSafety
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.formulas.iso6336.sn_curve import SnCurve
from fempipe.report.tables.verdict_text import safety_cards
from fempipe.report.terminal import check_text, run_text

LIMIT = 1e6  # MPa·mm·rpm per radian
KEYS = {"material__name": "16MnCr5", "analysis__resolution": "coarse", "analysis__positions": 2}
FAST, HEAVY = {"torque": 40, "speed": 4000, "hours": 1}, {"torque": 60, "speed": 500, "hours": 1}


class Galling(Check):
    """Pressure times sliding speed, against a limit that is made up for this test."""

    mode = "galling"

    def by_formula(self, conditions, rating, gear):
        return conditions.speed and LIMIT / (rating.hertz_pressure * conditions.speed)

    def missing_keys(self, conditions, rating, gear):
        return [] if conditions.speed else ["load.speed"]

    def from_history(self, conditions, rating, gear, tooth):
        stress = conditions.speed * max((f.pressure * f.sliding).max() for f in tooth.flanks)
        return ModeSafety(LIMIT / float(stress), float(stress))


class SummedGalling(Galling):
    def computed_loading(self, point, gear, part):
        """The life is 10⁶ cycles at the limit, and in inverse proportion to the stress."""
        return FatigueLoading(
            SnCurve((1e0, 1e6, 1e12), (1e6 * LIMIT, LIMIT, LIMIT / 1e6)), part.stress
        )


@pytest.fixture
def add():
    before = list(CHECKS)
    yield CHECKS.append
    CHECKS[:] = before


def test_a_new_check_governs_a_run_and_survives_its_folder(add, tmp_path):
    single = case("fzg-c", load={"torque": 40, "speed": 4000}, **KEYS)
    assert fempipe.check(single).verdict.passes
    add(Galling())
    checked, result = fempipe.check(single), fempipe.run(single, out=tmp_path, plots=False)
    assert (checked.verdict.mode, checked.verdict.basis) == ("galling", "formulas")
    assert "Galling factor, by formula" in check_text(checked)
    verdict = result.verdict
    assert (verdict.passes, verdict.mode, verdict.basis) == (False, "galling", "computed")
    assert verdict.factor == result.to_dict()["safety"]["pinion"]["others"]["galling"]["factor"]
    assert "low_safety" in codes(result)
    assert "Galling factor, computed" in run_text(result)
    assert safety_cards(result)[-1][0] == "Galling safety factor"
    assert fempipe.load_result(tmp_path).findings == result.findings


def test_a_new_check_governs_a_duty_by_its_worst_point(add):
    add(Galling())
    duty = case("fzg-c", load={"duty": [HEAVY, FAST]}, **KEYS)
    checked, result = fempipe.check(duty), fempipe.run(duty)
    assert (checked.verdict.mode, checked.verdict.duty_point) == ("galling", 2)
    assert (result.verdict.mode, result.verdict.duty_point) == ("galling", 2)
    assert result.verdict.factor == result.governing.safety.least("galling")


@pytest.mark.slow
def test_a_new_check_with_a_curve_is_summed_by_miners_rule(add):
    add(SummedGalling())
    result = fempipe.run(case("fzg-c", load={"duty": [HEAVY, FAST, FAST]}, **KEYS))
    total, alone = result.damage.computed.others["galling"].pinion, result.governing.safety.pinion
    assert total.by_point[1:] == pytest.approx([240e3 / 1e6 / alone.entry("galling").factor] * 2)
    assert (result.verdict.mode, result.verdict.gear) == ("galling", "pinion")
    assert result.verdict.factor == pytest.approx(1 / sum(total.by_point))


@pytest.mark.slow
def test_a_check_names_the_keys_it_lacks_and_rates_the_worst_tooth(add):
    add(Galling())
    histories = []
    for torque in (40, 80):
        pair = build(case("fzg-c", load={"torque": torque}, **KEYS))
        result, solution = solve_pair(pair)
        histories.append(History.of(solution))
    assert "The wheel's galling factor needs load.speed." in result.safety.notes
    assert result.safety.least("galling") is None
    light, heavy = histories
    mixed = replace(light, teeth=(light.teeth[0] + heavy.teeth[0], light.teeth[1]))
    conditions = Conditions.of(pair)
    safety = assess(conditions, rate(conditions), mixed)
    assert safety.pinion == result.safety.pinion
    assert safety.wheel.fatigue.factor > 1.5 * result.safety.wheel.fatigue.factor
