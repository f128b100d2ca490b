"""A sample of the combined cases; `benchmarks/combined.py` solves 500 of them."""

from dataclasses import replace

import combined_rules
import pytest
from combined import examine
from combined_cases import random_case
from combined_rules import RULES, Trial

from fempipe.case import KINDS
from fempipe.case.model import Misalignment


def test_the_cases_are_seeded_and_combine_every_feature():
    cases = [random_case(seed) for seed in range(500)]
    assert cases[7] == random_case(7) != cases[8]
    assert {case["pair"]["type"] for case in cases} == set(KINDS)
    assert {key for case in cases for key in case["misalignment"]} == set(vars(Misalignment()))

    def features(case):
        gears = case["pinion"], case["wheel"]
        return {key for gear in gears for key in gear} | set(case["load"])

    wanted = ["body", "shaft", "offset", "tool", "modifications", "coast_modifications", "duty"]
    for first in wanted:
        for second in wanted:
            assert sum({first, second} <= features(case) for case in cases) >= 3, (first, second)


@pytest.mark.parametrize(
    "seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 12))]
)
def test_a_combined_case_solves_and_keeps_a_rule(seed):
    faults = examine(seed, most_rules=1).faults
    assert len(faults) == 2 and not any(faults.values()), faults


@pytest.mark.slow
def test_every_rule_notices_a_wrong_result(monkeypatch):
    """The negative control: each changed case comes out much safer, and stiffer or softer."""
    case = random_case(2)
    case["pinion"].pop("shaft", None), case["pinion"].pop("body", None)
    trial = Trial(case)
    honest = trial.result
    lighter = trial.solve({"load.torque": case["load"]["torque"] / 2})
    monkeypatch.setattr(trial, "solve", lambda *_: lighter)
    missed = {rule for rule in RULES if not rule(trial)}
    # The others are fooled the other way
    stiffness = replace(honest.stress.mesh_stiffness_n_per_um, mean=1e4)
    trial.result = replace(lighter, warnings=honest.warnings)
    stiffer = replace(honest, stress=replace(honest.stress, mesh_stiffness_n_per_um=stiffness))
    monkeypatch.setattr(trial, "solve", lambda *_: stiffer)
    assert {rule for rule in missed if not rule(trial)} == set()
    assert combined_rules.differences(honest, honest) == []


@pytest.mark.slow
def test_a_falling_dynamic_factor_does_not_make_more_torque_safer_on_a_point_contact():
    trial = Trial(random_case(537))
    assert trial.result.rating.load_factors.dynamic.value > 2
    assert combined_rules.more_torque(trial) == []
