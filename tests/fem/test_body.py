"""The condensed gear against a plain sparse solution of the same mesh."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import standard
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

from fempipe.case.building import build
from fempipe.fem.elastic import whole_gear
from fempipe.fem.elastic.elasticity import cell_dofs, stiffness
from fempipe.fem.elastic.sector import join_sector
from fempipe.fem.elastic.tooth import condense_tooth
from fempipe.fem.meshing import Resolution, mesh_gear, mesh_tooth
from fempipe.geometry.involute.gear import DRIVE
from fempipe.geometry.motion import turn


@pytest.fixture(scope="module")
def tooth():
    gear = build(standard(9, pinion__shift=0.4, pair__helix_angle=20)).pinion
    return condense_tooth(mesh_tooth(gear.tooth, Resolution(4, 3, 2, 4, 0, 3, 9, 5)), gear.material)


@pytest.mark.parametrize("teeth", [range(-2, 3), range(-4, 5)])
def test_joined_teeth_move_as_the_whole_mesh_does(tooth, teeth):
    whole = len(teeth) == 9
    body = whole_gear.join_whole_gear(tooth) if whole else join_sector(tooth, teeth, range(2))
    smooth = np.random.default_rng(2).uniform(size=(2, len(tooth.smoothing)))
    loads = (smooth @ tooth.smoothing @ np.linalg.inv(tooth.inverse_mass))[None]
    mesh, blank = mesh_gear(tooth.mesh, teeth), tooth.mesh.tooth.blank

    patterns, unit_forces, _ = tooth.basis.nodal_forces(tooth.mesh)
    forces = np.zeros_like(mesh.nodes)
    for number, amplitudes in enumerate(loads[0] @ tooth.inverse_mass):
        own = (unit_forces @ amplitudes[patterns][..., None]).reshape(-1, 8, 3)
        faces = mesh.numbers[number - teeth.start][tooth.mesh.flanks[DRIVE].reshape(-1, 8)]
        np.add.at(forces, faces, turn(blank.index(number), own))
    dofs = cell_dofs(mesh.cells)
    rows, columns = (a.ravel() for a in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
    matrix = coo_array((stiffness(mesh.nodes, mesh.cells, tooth.material).ravel(), (rows, columns)))
    free = np.setdiff1d(np.arange(forces.size), cell_dofs(mesh.node_sets["rim"]))
    direct = np.zeros(forces.size)
    direct[free] = spsolve(matrix.tocsr()[free][:, free], forces.ravel()[free], "MMD_AT_PLUS_A")

    found = turn(
        blank.index(np.array(teeth))[:, None], body.displacements(loads, range(2), teeth)[0]
    )
    assert np.abs(found - direct.reshape(-1, 3)[mesh.numbers]).max() < 1e-8 * np.abs(direct).max()
    some = tooth.recovery_points.nodes
    every, few = (body.displacements(loads, range(2), teeth, own) for own in (slice(None), some))
    assert few == pytest.approx(every[:, :, some], rel=1e-12, abs=0)
    work = sum(
        smooth[a] @ body.structural_compliance(a, b) @ smooth[b] for a, b in np.ndindex(2, 2)
    )
    work += np.einsum("ap,pq,aq", smooth, tooth.half_space, smooth)
    assert work == pytest.approx(forces.ravel() @ direct, rel=1e-8)


@pytest.mark.parametrize("bore", [{}, {"pinion__bore_diameter": 40}])
def test_interpolated_harmonics_give_the_gear_that_all_of_them_give(bore, monkeypatch):
    gear = build(standard(300, mate=300, **bore)).pinion
    tooth = condense_tooth(mesh_tooth(gear.tooth, Resolution(4, 3, 2, 9, 0, 3)), gear.material)
    few = whole_gear.join_whole_gear(tooth)
    monkeypatch.setattr(whole_gear, "_FIRST_SMOOTH", 151)
    every = whole_gear.join_whole_gear(tooth)
    assert len(few.compliances) < 20 < len(every.compliances) == 151
    size = np.abs(every.structural_compliance(0, 0)).mean()
    for other in (0, 1, 2, 150):
        assert (
            np.abs(
                few.structural_compliance(other, 0) - every.structural_compliance(other, 0)
            ).max()
            < 1e-3 * size
        )


def test_a_force_reaches_the_mesh_with_its_size_and_moment(tooth):
    flank, height, length = tooth.mesh.tooth.drive_flank, 5.3, 0.7
    amplitudes = tooth.inverse_mass @ tooth.basis.at(np.array(height), np.array(length))
    patterns, unit_forces, _ = tooth.basis.nodal_forces(tooth.mesh)
    forces = (unit_forces @ amplitudes[patterns][..., None]).reshape(-1, 3)
    points = tooth.mesh.nodes[tooth.mesh.flanks[DRIVE]].reshape(-1, 3)
    pressing = -flank.normals(height, length)
    assert forces.sum(axis=0) == pytest.approx(pressing, abs=0.01)
    moment = np.cross(flank.points(height, length), pressing)[2]
    assert np.cross(points, forces).sum(axis=0)[2] == pytest.approx(moment, rel=5e-3)


@pytest.mark.parametrize(
    "keys",
    [
        {"pair__helix_angle": 25},
        {"pair__helix_angle": 15, "pinion__lead_crowning__coefficient": 2e-3},
        {"pinion__bore_diameter": 10, "pinion__body__support": "bearing"},
    ],
)
@pytest.mark.parametrize("layer", [2.5, 4])
def test_half_a_symmetric_tooth_gives_the_whole_tooth(keys, layer):
    gear = build(standard(19, **keys)).pinion
    mesh = mesh_tooth(gear.tooth, Resolution(4, 3, 2, layer, 0, 3, 9, 5), gear.body)
    assert mesh.image is not None
    halved, plain = (
        whole_gear.join_whole_gear(condense_tooth(own, gear.material))
        for own in (mesh, replace(mesh, image=None))
    )
    loads = np.random.default_rng(1).normal(size=(2, 1, len(plain.tooth.resultants)))
    for found, wanted in (
        (halved.compliances, plain.compliances),
        (own.tooth.displacements(own.unknowns(loads, [0], [0, 1])) for own in (halved, plain)),
    ):
        assert np.abs(found - wanted).max() < 1e-7 * np.abs(wanted).max()


def test_a_tooth_with_unlike_flanks_is_not_taken_as_symmetric():
    gear = build(standard(19, pair__coast_pressure_angle=20.01)).pinion
    assert mesh_tooth(gear.tooth, Resolution(4, 3, 2, 4, 0, 3)).image is None
