"""The files and the fields of damaged teeth."""

import meshio
import numpy as np
import pytest
from helpers import QUICK, case, read_csv

import fempipe
from fempipe.report.terminal import check_text, run_text

DAMAGE = [
    {"kind": "crack", "tooth": 1, "depth": 2},
    {"kind": "missing-tooth", "tooth": 3},
    {"kind": "spall", "tooth": 9, "diameter": 84, "length": 1.5, "z": [-10, 10]},
]


def test_check_prints_the_tolerances_of_a_grade():
    assert "single pitch fpT" in check_text(fempipe.check("helical-stage"))
    assert "fpT" not in check_text(fempipe.check("spur-involute"))


@pytest.mark.parametrize("gear", ["pinion", "wheel"])
def test_a_field_lacks_the_missing_tooth_where_it_would_mesh(gear):
    keys = {f"{gear}__damage": [{"kind": "missing-tooth", "tooth": 3}]}
    model = fempipe.Model(case("spur-involute", **QUICK, **keys))
    solution = model.solve(at=[3 * 360 / 21, 10 * 360 / 21])
    nearest = []
    for row in (0, 1):
        points, contact = solution.field(row, gear, teeth=5).points, solution.contact(1).points
        nearest.append(np.linalg.norm(points - contact.mean(axis=0), axis=1).min())
    assert nearest[0] > 3 > nearest[1]


@pytest.mark.slow
def test_a_folder_has_the_revolution_the_teeth_and_the_crack(tmp_path):
    result = fempipe.run(case("spur-involute", **QUICK, pinion__damage=DAMAGE), out=tmp_path)
    assert [each.kind for each in result.damage] == [each["kind"] for each in DAMAGE]
    assert {"revolution.png", "teeth.png", "damage.png"} <= set(result.files)
    turn, teeth = read_csv(tmp_path / "revolution.csv"), read_csv(tmp_path / "teeth.csv")
    angles = [float(row["pinion_angle_deg"]) for row in turn]
    assert np.diff(angles) == pytest.approx(360 / len(turn))
    stiffness = [float(row["mesh_stiffness_n_per_um"]) for row in turn]
    assert np.mean(stiffness) == pytest.approx(result.stress.mesh_stiffness_n_per_um.mean, 0.01)
    assert angles[np.argmin(stiffness)] == pytest.approx(3 * 360 / 21, abs=5)
    assert len(teeth) == 71 and (teeth[3]["force_n"], teeth[3]["damage"]) == ("", "missing-tooth")
    assert float(read_csv(tmp_path / "spectrum.csv")[20]["mesh_order"]) == 1
    field = meshio.read(tmp_path / "pinion.vtu").point_data
    assert field["crack_faces"].any() and np.isfinite(field["von_mises_mpa"]).all()
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in (run_text(result), report):
        assert "Crack, pinion tooth 1" in text and "A damaged gear has failed" in text
