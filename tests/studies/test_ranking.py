"""What `sweep` and `compare` judge designs by, and how they show it."""

from pathlib import Path

import numpy as np
import pytest
from helpers import QUICK, case, codes, read_csv, solved

import fempipe
from fempipe.analysis.results.designs import Design, Figures
from fempipe.case.building import build
from fempipe.report.tables.labels import key_name
from fempipe.report.tables.misalignment import mesh_misalignment, misalignment_rows
from fempipe.report.tables.study_text import comparison_table, sweep_table
from fempipe.report.tables.text import model_size
from fempipe.studies.pareto import mark_pareto
from fempipe.studies.plan import make_plan
from fempipe.studies.sharing import shared_gears

# Its short tip relief puts a peak of pressure where the relief starts
HIDDEN_PEAK = {
    "pair": {"module": 3},
    **{
        gear: {"teeth": teeth, "face_width": 40, "modifications": {"tip_relief_length": 1.5} | more}
        for gear, teeth, more in (("pinion", 20, {"lead_crowning": "20 um"}), ("wheel", 50, {}))
    },
    "material": {"name": "carburized-60"},
    "load": {"torque": 300, "speed": 1500, "life": 1000},
    "analysis": {"resolution": "coarse", "positions": 11},
}
RELIEFS = [f"{gear}.modifications.tip_relief" for gear in ("pinion", "wheel")]


@pytest.mark.slow
def test_the_only_design_with_free_tips_is_pareto_optimal(tmp_path):
    vary = {key: [0, "35 um"] for key in RELIEFS}
    result = fempipe.sweep(HIDDEN_PEAK, vary, out=tmp_path, workers=1, plots=False)
    bare, _, _, relieved = result.designs
    assert all(map(float.__lt__, bare.figures.objectives, relieved.figures.objectives))
    assert (bare.figures.tip_load_n_per_mm > 150, relieved.figures.tip_load_n_per_mm) == (True, 0)
    assert [design.pareto for design in result.designs] == [True, False, False, True]
    assert "in 3 of 4 designs" in result.warnings[0].message

    row = read_csv(tmp_path / "sweep.csv")[3]
    assert float(row["flank_pressure_mpa"]) == relieved.figures.objectives[1] > 2000
    assert (row[RELIEFS[0]], list(row)[14:16]) == ("0.035", ["pareto", "reason"])
    assert [name for name, value in row.items() if not value] == ["reason", "stress_intensity_max"]
    table = sweep_table(result).rows
    assert [row[1] for row in table] == ["Pinion tip relief", "µm", "0", "0", "35", "35"]


@pytest.mark.parametrize(
    ("first", "second", "marks"),
    [
        ((100, 3), (101, 0), [True, False]),  # A tip that only just touches loses nothing
        ((100, 3), (100 + 1e-9, 2), [True, True]),  # Nor does noise tell equals apart
        ((100, 60), (101, 0), [True, True]),
        ((100, 60), (100 + 1e-9, 0), [False, True]),
    ],
)
def test_a_slight_tip_load_decides_no_mark(first, second, marks):
    def design(root, tip):
        figures = Figures(root, 1, 9, 9, 1, 1, 0, 1, False, "", 9, tip, face_load_n_per_mm=400)
        return Design({}, None, "ok", None, figures)

    assert [d.pareto for d in mark_pareto([design(*first), design(*second)], 1)] == marks


@pytest.mark.parametrize(
    ("keys", "shared"),
    [
        ({"pinion__modifications__tip_relief": 0.02, "wheel__modifications__twist": 0.01}, True),
        ({"material__hardness": 300, "rating__application_factor": 1.2}, True),
        ({"load__torque": 50, "misalignment__mesh": 0.01}, True),
        ({"pinion__modifications__tip_rounding": 0.3}, False),
        ({"wheel__material__name": "gg-26"}, False),
        ({"pinion__shift": 0.1}, False),
    ],
)
def test_designs_that_share_their_gears_are_grouped(keys, shared):
    assert (len({shared_gears(case("fzg-c", **keys)), shared_gears(case("fzg-c"))}) == 1) == shared


def test_keys_are_shown_in_plain_words_and_in_the_unit_typed():
    vary = {"load.torque": [100], RELIEFS[0]: ["0:18um:3"], "name": ["2 in"]}
    units = make_plan(vary, {"crossing_angle": "±3 arcmin"}, 1, 0, "uniform").units
    assert {key_name(key): (unit.name, unit.size) for key, unit in units.items()} == {
        "Pinion tip relief": ("um", 0.001),
        "Crossing angle error": ("arcmin", pytest.approx(1 / 60)),
    }


def test_a_result_of_the_first_format_compares_with_a_warning(tmp_path):
    earlier, new = Path(__file__).parents[1] / "format-1/result", solved("fzg-c", **QUICK)
    result = fempipe.compare([earlier, new], out=tmp_path)
    assert {"unfair_pressure", "unfair_teeth"} < set(codes(result))
    old, own = (change for change in result.changes if change.quantity == "flank_pressure_mpa")
    assert (old.peak, own.peak_change_percent) == (None, None)
    assert (own.peak, own.accuracy) == (new.stress.flank_pressure_max, new.accuracy.flank_pressure)
    assert "away from edges" in str(comparison_table(result))
    same = fempipe.compare([new, new])
    assert "away from edges" not in str(comparison_table(same))
    assert codes(same) == ["unfair_edge_pressure"]


@pytest.mark.parametrize(
    ("example", "errors"),
    [
        ("fzg-c", {"crossing_angle": 0.03, "intersecting_angle": 0.05, "lead_angle": 0.04}),
        ("ring", {"crossing_angle": -0.02, "intersecting_angle": -0.03}),
    ],
)
def test_the_misalignment_in_micrometres_is_what_a_mesh_error_undoes(example, errors):
    keys = QUICK | {f"misalignment__{name}": value for name, value in errors.items()}
    gap = mesh_misalignment(fempipe.check(case(example, **keys)))

    def tilt(**more):
        loads = solved(example, (0,), **more).stress.face_load.line_load
        return (sum(loads[:4]) - sum(loads[-4:])) / sum(loads)

    aligned = tilt(**QUICK)
    left = tilt(**keys, misalignment__mesh=-1e-3 * gap) - aligned
    assert abs(left) < 0.02 * (tilt(**keys) - aligned) * (1 if gap > 0 else -1)


def test_the_gap_of_a_lead_error_is_the_slope_that_it_cuts_on_a_helical_wheel():
    cases = [
        case("spur-involute", pair__helix_angle=30, misalignment__lead_angle=e) for e in (0.01, 0)
    ]
    turned, exact = (build(own).wheel for own in cases)
    ends = np.array([-1, 1]) * exact.tooth.blank.half_width
    angles = [gear.tooth.drive_flank.angle(exact.nominal.radius, ends) for gear in (turned, exact)]
    lost = 1e3 * exact.nominal.base_radius() * (angles[1] - angles[0])
    assert mesh_misalignment(fempipe.check(cases[0])) == pytest.approx(lost[1] - lost[0], rel=1e-3)


def test_off_parallel_axes_an_angle_is_shown_as_its_rise_over_the_face():
    checked = fempipe.check(case("crossed", misalignment__shaft_angle="1 mrad"))
    rise = f"{checked.case.pinion.face_width:.1f}"
    assert misalignment_rows(checked) == [("Shaft angle error over the face, µm", rise)]
    assert misalignment_rows(fempipe.check("crossed")) == []


def test_a_gear_that_is_solved_whole_despite_analysis_teeth_is_not_called_a_sector():
    teeth = case("webbed-wheel").pinion.teeth
    result = solved("webbed-wheel", (0,), analysis__teeth=teeth, **QUICK)
    assert teeth < result.mesh.wheel_teeth == result.case.wheel.teeth
    assert model_size(result) == "whole gears"
