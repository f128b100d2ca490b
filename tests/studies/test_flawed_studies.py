"""Sweeps and the other commands, on gears whose teeth differ."""

import pytest
from helpers import QUICK, case

import fempipe
from fempipe.report.tables.study_text import sweep_table
from fempipe.studies.plan import make_plan
from fempipe.studies.sharing import shared_gears

CRACK = [{"kind": "crack", "depth": 1.0}]
SHORT = QUICK | {"analysis__pitches": 1}


def test_samples_draw_seeds_for_the_gears_that_have_a_grade():
    def plan(vary=None, tolerances=None, samples=3, seed=0, **keys):
        source = case("fzg-c", pinion__accuracy_grade=6, **keys)
        return make_plan(vary or {}, tolerances or {}, samples, seed, "uniform", source)

    assert plan().sampled == ("pinion.errors.seed",) and plan().offsets == [[0], [1], [2]]
    assert plan(seed=1).offsets[0] not in plan().offsets
    assert plan(tolerances={"mesh": 0.01}).sampled == ("misalignment.mesh",)
    assert len(plan(tolerances={"mesh": 0.01}, pinion__errors__seed=5).sampled) == 2
    assert plan({"pinion.errors.seed": ["2:4"]}, samples=None).grid["pinion.errors.seed"] == [
        2,
        3,
        4,
    ]
    with pytest.raises(fempipe.CaseError, match="accuracy_grade"):
        plan(pinion__errors__pitch=[0])


@pytest.mark.slow
def test_a_sweep_deepens_a_crack():
    source = case("fzg-c", **SHORT, pinion__damage=CRACK)
    assert shared_gears(source) == shared_gears(case("fzg-c", **QUICK))
    result = fempipe.sweep(source, {"pinion.damage[0].depth": ["0:2:3"]}, workers=1)
    assert [design.values for design in result.designs] == [
        {"pinion.damage.0.depth": depth} for depth in (0, 1, 2)
    ]
    sound, shallow, deep = (design.figures for design in result.designs)
    assert not sound.stress_intensity_max
    assert 0 < shallow.stress_intensity_max < deep.stress_intensity_max
    assert sound.mesh_stiffness_mean_n_per_um > deep.mesh_stiffness_mean_n_per_um


@pytest.mark.slow
def test_a_sweep_of_seeds_gives_the_distribution_within_a_grade(tmp_path):
    source = case("fzg-c", **QUICK, pinion__accuracy_grade=8)
    result = fempipe.sweep(source, samples=3, workers=1, out=tmp_path)
    stresses = sorted(design.figures.aims[0] for design in result.designs)
    rows = {row[0]: row[2] for row in sweep_table(result).rows}
    assert [rows[name] for name in ("best", "median", "worst")] == [f"{s:.1f}" for s in stresses]
    assert stresses[0] < stresses[2] and "trends.png" in result.files


def test_other_errors_need_no_new_condensation():
    model = fempipe.Model(case("fzg-c", **SHORT))
    first, second = (model.solve({"pinion.errors.pitch": [arc]}, at=[5]) for arc in (0.01, -0.01))
    gears = [[body.tooth for body in each._solved.model.bodies] for each in (first, second)]
    assert all(before is after for before, after in zip(*gears, strict=True))
    errors = [each.result.cycle[0].transmission_error_um for each in (first, second)]
    assert errors[0] < errors[1] - 5


def test_what_takes_perfect_teeth_says_so():
    source = case("fzg-c", wheel__errors__eccentricity=0.01)
    assert "perfect_teeth" in [notice.code for notice in fempipe.analyse_contact(source).warnings]
    with pytest.raises(fempipe.CaseError, match=r"^wheel\.errors\.eccentricity: optimise"):
        fempipe.optimise(source)


def test_bend_gives_the_plane_strain_values_of_a_crack():
    source = case("cracked-tooth", analysis__resolution="coarse", pinion__damage__tooth=5)
    result = fempipe.bend(source, force=13135.5, radius=42)
    bending = result.bending
    assert (bending.tooth, result.warnings[-1].code) == (5, "perfect_teeth")
    assert bending.added_deflection_um == pytest.approx(1.195, rel=0.1)
    assert bending.stress_intensity_max == pytest.approx(4.65, rel=0.1)
