"""The error that a result states: measured where it can be, and never at the solution's cost."""

import numpy as np
import pytest
from helpers import case, codes, solved

import fempipe
from fempipe.errors import AnalysisError
from fempipe.fem.elastic import cache
from fempipe.fem.meshing import RESOLUTIONS
from fempipe.system.accuracy import size_ratios
from fempipe.system.building import ModelBuilder
from fempipe.system.position import PositionSolver

COARSE = {"analysis__resolution": "coarse"}


def test_the_estimate_takes_the_real_ratio_of_the_two_meshes():
    """The coarser model of `normal` has the mesh of `coarse`."""
    model = fempipe.Model(case("spur"))
    normal, coarse = (model.solve({"analysis.resolution": r}, at=[0]) for r in ("normal", "coarse"))
    fine, rough = (solution._solved for solution in (normal, coarse))
    meshes, contact = size_ratios(fine.model, rough.model)
    assert contact == pytest.approx(np.sqrt(26 / 16 * 11 / 7))
    for gear in (0, 1):
        many, few = (len(each.model.bodies[gear].tooth.mesh.cells) for each in (fine, rough))
        assert meshes[gear] ** 3 == pytest.approx(many / few)
        change = rough.positions[0].root_stress(gear) / fine.positions[0].root_stress(gear) - 1
        measured = fine.errors.root_stress[gear].measured
        assert measured == pytest.approx(abs(change) / (many / few - 1), abs=3e-4)


def test_an_error_too_small_to_measure_is_stated_as_a_bound():
    accuracy = solved("spur", at=(0,)).accuracy
    assert "flank_pressure" in accuracy.under
    assert accuracy.flank_pressure == RESOLUTIONS["normal"].least_error
    assert accuracy.tip_load is None and "tip_load" not in accuracy.under
    # A lightly loaded corner, which the coarse mesh does not resolve
    keys = {"load__torque": 5, "misalignment__crossing_angle": 0.3}
    corner = solved("spur-involute", at=(0,), **keys, **COARSE).accuracy
    assert "root_stress_pinion" not in corner.under
    assert corner.root_stress_pinion > 2 * RESOLUTIONS["coarse"].least_error


def test_the_stated_error_of_a_tip_load_covers_its_change():
    coarse = solved("spur-involute", at=(3.6,), **COARSE)
    normal = solved("spur-involute", at=(3.6,))
    change = coarse.stress.tip_load_n_per_mm / normal.stress.tip_load_n_per_mm - 1
    assert 0 < abs(change) < coarse.accuracy.tip_load < 0.15


def fail_if_coarser(function, resolution_of, error):
    def failing(*arguments, **keys):
        if resolution_of(*arguments).strips < RESOLUTIONS["coarse"].strips:
            raise error
        return function(*arguments, **keys)

    return failing


@pytest.mark.parametrize(
    ("owner", "name", "resolution_of", "error"),
    [
        (cache, "mesh_tooth", lambda *given: given[1], AnalysisError("an inverted cell")),
        (ModelBuilder, "at", lambda *given: given[1], MemoryError()),
        (PositionSolver, "contacts", lambda s, *_: s.model.resolution, np.linalg.LinAlgError()),
    ],
)
def test_a_solution_is_kept_if_its_coarser_model_fails(
    monkeypatch, owner, name, resolution_of, error
):
    usual = solved("spur", at=(0,), **COARSE)
    monkeypatch.setattr(owner, name, fail_if_coarser(getattr(owner, name), resolution_of, error))
    result = fempipe.run(case("spur", **COARSE), at=[0])
    assert result.accuracy is None and "no_error_estimate" in codes(result)
    assert result.stress == usual.stress
    assert usual.accuracy and "no_error_estimate" not in codes(usual)


@pytest.mark.slow
def test_the_error_of_a_planet_is_that_of_its_largest_stress_round_the_rim():
    """That stress is far from the mesh, and the small one in the mesh converges slowly."""
    body = {"rim_thickness": 5.6, "support": "bearing"}
    given = {
        "pair": {"module": 2, "pressure_angle": 25},
        "pinion": {"teeth": 27, "face_width": 16},
        "wheel": {"teeth": 39, "face_width": 16, "body": body},
        "load": {"torque": 78},
    }
    model = fempipe.Model(case(given))
    normal, coarse = (model.solve({"analysis.resolution": r}, at=[0]) for r in ("normal", "coarse"))
    fine, rough = (each.result.stress.root_stress_max.wheel for each in (normal, coarse))
    assert fine > 2 * normal.result.cycle[0].root_stress_wheel_mpa
    ratio = size_ratios(normal._solved.model, coarse._solved.model)[0][1]
    measured = normal._solved.errors.root_stress[1].measured
    assert measured == pytest.approx(abs(rough / fine - 1) / (ratio**3 - 1), abs=5e-4)
