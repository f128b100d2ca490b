"""A crowning's target is its own, whatever else is done to the flanks."""

import pytest
from helpers import case, fault

from fempipe import CaseError
from fempipe.case.building import build
from fempipe.geometry.tca import analyse
from fempipe.studies.optimising.judging import Judge
from fempipe.studies.optimising.reading import read_problem

TARGET = fault("relief-and-target")
NO_RELIEF = {"pinion__modifications__tip_relief": 0}
OTHERS = {
    "the mate's relief": {
        "wheel__modifications__tip_relief": "30 um",
        "wheel__modifications__tip_relief_length": 9,
    },
    "crowning and slopes as drawn": {
        "pinion__modifications__profile_crowning": "8 um",
        "wheel__modifications__profile_slope": "10 um",
        "wheel__modifications__lead_crowning": "10 um",
    },
    "a chamfer": {"wheel__modifications__tip_chamfer": 0.4},
    "misalignment": {"misalignment__mesh": "30 um", "misalignment__centre_distance": 0.3},
    "coast flanks": {
        "load__flank": "coast",
        "pinion__coast_modifications__profile_crowning": "15 um",
    },
}


def coefficient(given, gear="pinion", table="profile_crowning"):
    return getattr(getattr(build(given).case, gear), table).coefficient


@pytest.fixture(scope="module")
def unrelieved():
    return build(case(TARGET, **NO_RELIEF))


def test_a_tip_relief_adds_to_the_crowning_of_the_tool(unrelieved):
    relieved = build(case(TARGET))
    assert relieved.case.pinion.profile_crowning == unrelieved.case.pinion.profile_crowning
    assert relieved.case.pinion.profile_crowning.coefficient == pytest.approx(5.05e-4, rel=2e-3)
    assert analyse(unrelieved).transmission_error_arcsec == pytest.approx(8, rel=1e-4)
    assert analyse(relieved).transmission_error_arcsec > 9


@pytest.mark.parametrize("keys", OTHERS.values(), ids=OTHERS)
def test_nothing_else_on_the_flanks_moves_the_coefficient(keys, unrelieved):
    assert coefficient(case(TARGET, **keys)) == unrelieved.case.pinion.profile_crowning.coefficient


def test_nor_does_a_measured_trace_or_a_relief_move_a_lead_crowning(tmp_path):
    trace = tmp_path / "trace.csv"
    trace.write_text("z_mm,removed_um\n-40,6\n0,0\n40,9\n", encoding="utf-8")
    target = {"pinion__lead_crowning__transmission_error": "6 arcsec"}
    drawn = {
        "wheel__modifications__deviations": str(trace),
        "pinion__modifications__lead_crowning": "10 um",
    }
    plain, modified = (case("helical-hob-roll", **target, **keys) for keys in ({}, drawn))
    assert coefficient(modified, table="lead_crowning") == coefficient(plain, table="lead_crowning")


def test_a_chamfer_that_the_gears_cannot_run_without_does_not_get_a_target_refused():
    long_tips = {"pair__pressure_angle": 20, "wheel__teeth": 200, "wheel__addendum": 1.15}
    long_tips |= {"pinion__tool_tip_radius": 0.45}
    with pytest.raises(CaseError, match="interference"):
        build(case(TARGET, **long_tips))
    assert coefficient(case(TARGET, **long_tips, wheel__modifications__tip_chamfer=0.6)) > 0


@pytest.mark.slow
def test_optimise_searches_the_gear_that_it_reports():
    given = case(TARGET, analysis__resolution="coarse", analysis__positions=11)
    problem = read_problem(given, {"pinion.modifications.tip_relief": "0:40um"}, (), {}, {}, 0)
    fast, full = (Judge(problem, own)((0.002,))[0] for own in (True, False))
    assert fast[0] == pytest.approx(full[0], rel=0.05)
    assert fast[1] == pytest.approx(full[1], rel=0.03)
