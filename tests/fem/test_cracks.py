"""What a crack does: against plane strain, a closed form, a direct solution and CalculiX."""

import math
import shutil
from dataclasses import replace
from functools import cache

import cracks as benchmark
import numpy as np
import pytest
from helpers import required, standard
from scipy.sparse import coo_array, diags_array
from scipy.sparse.linalg import splu

from fempipe.case.building import build
from fempipe.fem.cracks import closure
from fempipe.fem.cracks.crack import Crack, CrackError
from fempipe.fem.cracks.gear import join_cracks
from fempipe.fem.cracks.mesh import crack_layers
from fempipe.fem.elastic.elasticity import cell_dofs, stiffness
from fempipe.fem.elastic.planet import Planet
from fempipe.fem.elastic.rigid import rigid_modes
from fempipe.fem.elastic.sector import join_sector
from fempipe.fem.elastic.tooth import condense_tooth
from fempipe.fem.elastic.whole_gear import join_whole_gear
from fempipe.fem.meshing import RESOLUTIONS, Resolution, mesh_gear, mesh_tooth
from fempipe.fem.meshing.element import grid, quad_shape
from fempipe.fem.meshing.tooth_mesh import swept_faces
from fempipe.formulas.strength import invariants
from fempipe.geometry.involute.gear import COAST, DRIVE, SIDES
from fempipe.geometry.motion import spin

ROUGH = Resolution(4, 3, 2, 2, 0, 3)
NARROW = {"pinion__face_width": 3, "wheel__face_width": 3, "pair__helix_angle": 20}
SMALL = {"pinion__shift": 0.3, **NARROW}


@cache
def wide_pinion():
    """The normal section in four layers, with load bases on both flanks."""
    cut = build(benchmark.PLANE).pinion
    mesh = mesh_tooth(cut.tooth, replace(RESOLUTIONS["normal"], layer=5, end_layers=1))
    return join_whole_gear(condense_tooth(mesh, cut.material, sides=SIDES))


@cache
def cracked(depth):
    return join_cracks(wide_pinion(), [(0, Crack(depth))])


def at_mid_face(intensity, values):
    return np.interp(0, intensity.face_coords, values)


def stresses(tooth, displacements):
    """Largest principal: (..., sides, rows, layers, points)."""
    points = tooth.recovery_points
    return invariants(points.tensors(displacements))[0] * points.trusted


@pytest.mark.parametrize("depth", benchmark.PLANE_STRAIN)
def test_deflection_and_stress_intensity_are_those_of_plane_strain(depth):
    found = benchmark.answer(cracked(depth))
    intensity = at_mid_face(found.intensity, found.intensity.equivalent)
    assert (found.deflection, intensity) == pytest.approx(benchmark.PLANE_STRAIN[depth], rel=0.03)


def test_a_shallow_crack_is_an_edge_crack_in_a_half_plane():
    """K = 1.1215·σ·√(π·a). The stress falls by 1 % over this depth."""
    gear, body = cracked(0.01), wide_pinion()
    points, side = body.tooth.recovery_points, SIDES.index(DRIVE)
    loads = benchmark.line_load(body, 42.0)[0][None, None]
    stress = stresses(body.tooth, body.displacements(loads, [0], [0], points.nodes)[0, 0])
    radii, z = (points.rows(coords[side]) for coords in points.coords)
    middle, mesh = np.abs(z[0]).argmin(), gear.cracked_tooth(0).mesh
    mouth = np.hypot(*mesh.nodes[mesh.lips[0, 0, 0], :2])
    sigma = np.interp(mouth, radii[:, middle], points.rows(stress[side])[:, middle])
    found = benchmark.answer(gear)
    expected = 1.1215 * sigma * math.sqrt(math.pi * 0.01e-3)
    assert at_mid_face(found.intensity, found.intensity.opening) == pytest.approx(
        expected, rel=0.03
    )
    assert 0 < found.deflection < 2e-4


def gaps(gear, values):
    """Along the normal, all over the crack's faces, in mm."""
    own = gear.joints[0].cracked
    lower, upper = (swept_faces(np.arange(lips.shape[0]), lips) for lips in own.mesh.lips)
    field = np.zeros_like(own.mesh.nodes)
    field[own.faces.upper] = (own.faces.jumps @ values).reshape(-1, 3)
    x, y, _ = own.mesh.nodes[lower[-1, 0, 1]] - own.mesh.nodes[lower[0, 0, 0]]
    functions = quad_shape(grid(*[np.linspace(0, 1, 7)] * 2))[0]
    return functions @ field[upper] @ [-y, x, 0] / math.hypot(x, y)


def test_a_load_on_the_other_flank_closes_the_crack():
    gear = cracked(2.0)
    loads, smooth = benchmark.line_load(gear.body, 44.0, COAST)
    opening = gear.opening(loads[None], [0])
    assert opening.closed.all()
    assert gear.intensities(opening)[0].opening.max() < 1e-9
    closed, unchecked = (
        smooth @ gear.added_compliance(0, 0, state) @ smooth
        for state in (opening.closed, gear.all_open)
    )
    # The faces can still slide
    assert 0 < closed < 0.1 * unchecked
    assert gear.agrees(opening, opening.closed)
    assert not gear.agrees(opening, gear.all_open)


def test_a_crack_that_is_partly_closed_does_not_pass_through_itself(monkeypatch):
    gear, tooth = cracked(2.0), wide_pinion().tooth
    left, right = np.linspace(-30, -10, 20), np.linspace(10, 30, 20)
    lines = ((DRIVE, left), (COAST, right))
    loads = 300 * sum(tooth.values(side, 44 + 0 * z, z).sum(axis=0) for side, z in lines)[None]
    opening = gear.opening(loads, [0])
    assert 0.2 < opening.closed.mean() < 0.8
    apart = gaps(gear, opening.values)
    assert apart.min() > -1e-3 * apart.max()
    assert gaps(gear, gear.in_state(opening, gear.all_open).values).min() < -0.5 * apart.max()
    assert np.array_equal(gear.opening(loads, [0], guess=~opening.closed).closed, opening.closed)
    # Faces that touch can only push, so the loads do less work if more of them are held together
    works = [
        opening.forces @ gear.in_state(opening, state).values
        for state in (opening.closed | np.roll(opening.closed, 3), opening.closed)
    ]
    assert works[0] < works[1]
    intensity = gear.intensities(opening)[0]
    assert intensity.opening[0] > 1 > 1e-9 > intensity.opening[-1]
    monkeypatch.setattr(closure, "_PIVOTINGS", 0)
    assert gear.opening(loads, [0]).values == pytest.approx(opening.values, abs=1e-9)


def test_a_crack_in_the_coast_fillet_is_the_image_of_one_in_the_drive_fillet():
    gear = join_cracks(wide_pinion(), [(0, Crack(2.0, side=COAST))])
    opening = gear.opening(benchmark.line_load(gear.body, 42.0, COAST)[0][None], [0])
    expected = benchmark.answer(cracked(2.0)).intensity.opening
    assert gear.intensities(opening)[0].opening == pytest.approx(expected, rel=0.01)


def test_the_next_tooth_closes_the_crack_that_faces_it():
    gear, loads = cracked(1.0), benchmark.line_load(wide_pinion(), 44.0)[0][None]
    assert gear.opening(loads, [1]).closed.mean() > 0.7
    assert not gear.shifted(1).opening(loads, [1]).closed.any()
    assert not gear.shifted(22).opening(loads, [1]).closed.any()


def test_the_singular_stress_is_not_a_root_stress():
    body = wide_pinion()
    whole, part = cracked(1.0), join_cracks(body, [(0, Crack(1.0, z=(-30.0, -12.0)))])
    assert [whole.trusted(0)[SIDES.index(side)].mean() for side in (DRIVE, COAST)] == [0, 1]
    assert whole.trusted(1).all()
    loads, points = benchmark.line_load(body, 42.0)[0][None, None], body.tooth.recovery_points
    moved = part.displacements(loads, [0], [0], [part.opening(loads[0], [0])], points.nodes)
    ours, intact = (
        stresses(body.tooth, field[0, 0])
        for field in (moved, body.displacements(loads, [0], [0], points.nodes))
    )
    kept = part.trusted(0)
    assert points.coords[1, SIDES.index(DRIVE)][kept[SIDES.index(DRIVE)]].min() > -11
    assert np.abs(ours - intact)[kept].max() < 0.03 * intact.max()
    assert np.abs(ours - intact).max() > 0.5 * intact.max()


def test_a_tooth_takes_one_crack():
    with pytest.raises(CrackError, match="two cracks"):
        join_cracks(wide_pinion(), [(0, Crack(1.0)), (21, Crack(1.0, side=COAST))])


def small_gear(kind):
    if kind == "bolts":
        keys = {"pair__type": "internal", "wheel__process": "moulded", "wheel__addendum": 0.5}
        body = {"rim_thickness": 2, "support": 4}
        cut = build(standard(18, mate=32, wheel__body=body, **keys, **NARROW)).wheel
        # Each bolt moves on to the place of the next
        return benchmark.held(cut, ROUGH).placed(8)
    shaft = {
        "sections": [{"start": -14, "end": 2, "diameter": 5, "bore": 1}],
        "bearings": [{"at": -12}, {"at": -5}],
    }
    web = {"rim_thickness": 1.5, "web_thickness": 1, "web_offset": 0.5, "hub_diameter": 6}
    keys = {
        "planet": {"pinion__body": {"rim_thickness": 1.8, "support": "bearing"}},
        "shaft": {"pinion__shaft": shaft},
        "web": {"pinion__body": web, "pinion__bore_diameter": 5},
    }
    body = benchmark.held(build(standard(12, **SMALL, **keys.get(kind, {}))).pinion, ROUGH)
    if kind in ("sector", "web"):
        return join_sector(body.tooth, range(-1, 3 if kind == "sector" else 2), range(-1, 2))
    return body


def assembled(mesh, material):
    dofs = cell_dofs(mesh.cells)
    rows, columns = (a.ravel() for a in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
    values = stiffness(mesh.nodes, mesh.cells, material).ravel()
    return coo_array((values, (rows, columns)), shape=(mesh.nodes.size,) * 2).tocsc()


def in_gear_frame(mesh, fields):
    """(teeth, nodes of a tooth, 3), from each tooth's own frame."""
    return spin(mesh.tooth.tooth.blank.angular_pitch * np.array(mesh.teeth)[:, None], fields)


def direct(body, mesh, intact_field):
    """On this mesh, under the forces of the intact field and with its displacements where held."""
    whole, material = mesh_gear(mesh.tooth, mesh.teeth), body.tooth.material
    known = np.zeros_like(whole.nodes)
    known[whole.numbers] = in_gear_frame(whole, intact_field)
    forces, moved, kept = np.zeros_like(mesh.nodes), np.zeros_like(mesh.nodes), mesh.numbers >= 0
    reactions = (assembled(whole, material) @ known.ravel()).reshape(-1, 3)
    forces[mesh.numbers[kept]] = reactions[whole.numbers[kept]]
    matrix, held = assembled(mesh, material), mesh.node_sets["rim"]
    if isinstance(body, Planet):
        matrix, held = matrix + diags_array(np.full(forces.size, 1e-4)), held[:0]
    else:
        moved[held] = known[whole.node_sets["rim"]]
    free = cell_dofs(np.setdiff1d(mesh.cells, held))
    factors = splu(matrix[free][:, free], "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    moved.ravel()[free] = factors.solve((forces.ravel() - matrix @ moved.ravel())[free])
    return moved


SLOW = [
    pytest.param(kind, marks=pytest.mark.slow)
    for kind in ("whole", "planet", "bolts", "shaft", "web")
]


@pytest.mark.parametrize("kind", ["sector", *SLOW])
def test_two_cracks_add_what_they_do_in_a_direct_solution(kind):
    body, angle = small_gear(kind), 0.2 if kind == "planet" else 0.0
    tooth = body.tooth
    gear = join_cracks(body, [(-3, Crack(0.8, 0.2)), (-2, Crack(0.4))]).shifted(3).on(body)
    line = benchmark.line_load(body, tooth.mesh.tooth.blank.tip - 0.5)
    loads, smooth = (np.outer([0.01, 0.006], part) for part in line)
    opening = gear.in_state(gear.opening(loads, [0, 1], angle), gear.all_open)
    intact = body.displacements(loads[None], [0, 1], body.teeth, mesh_angles=np.array([angle]))[0]
    added = gear.displacements(loads[None], [0, 1], body.teeth, [opening])[0] - intact

    meshes = {k: gear.cracked_tooth(k).mesh for k in gear.teeth}
    mesh = mesh_gear(tooth.mesh, body.teeth, replaced=meshes)
    joined = np.arange(len(mesh.nodes))
    for k, own in meshes.items():
        joined[mesh.altered[k][own.lips[1]]] = mesh.altered[k][own.lips[0]]
    theirs = direct(body, mesh, intact)
    tied = direct(body, replace(mesh, cells=joined[mesh.cells]), intact)
    flanks = np.unique([tooth.mesh.flanks[side] for side in SIDES])
    ours = in_gear_frame(mesh, added[:, flanks]).ravel()
    misses = (theirs - tied)[mesh.numbers[:, flanks]].ravel() - ours
    if kind == "planet":
        modes = rigid_modes(mesh.nodes[mesh.numbers[:, flanks]]).reshape(-1, 6)
        misses -= modes @ np.linalg.lstsq(modes, misses)[0]
    assert np.abs(misses).max() < 0.02 * np.abs(ours).max()

    # The cracked mesh's own field, and the compliance that the contact uses
    own = gear.cracked_displacements(loads[None], [0, 1], 0, [opening])[0]
    slot = body.teeth.index(0)
    assert np.abs(own[flanks] - (intact + added)[slot, flanks]).max() < 0.02 * np.abs(own).max()
    functions, forces, _ = tooth.basis.nodal_forces(tooth.mesh)
    nodal = forces @ (loads[0] @ tooth.inverse_mass)[functions][..., None]
    work = np.vdot(nodal, added[slot, tooth.mesh.flanks[DRIVE].reshape(-1, 8)])
    approach = sum(gear.added_compliance(0, k, opening.closed, angle) @ smooth[k] for k in (0, 1))
    if kind == "planet":
        force = loads.sum() / np.linalg.norm(body.frame.force)
        approach += force * gear.added_preload(0, opening.closed, angle)
    assert smooth[0] @ approach == pytest.approx(work, rel=0.02)


@pytest.mark.slow
def test_hanging_nodes_give_what_a_conforming_mesh_does():
    cut, crack = build(standard(12, **SMALL)).pinion, Crack(0.5, z=(-0.6, 1.5))
    found = []
    for layers_at in ((), crack_layers(cut.tooth.blank, crack, ROUGH)):
        mesh = mesh_tooth(cut.tooth, replace(ROUGH, layer=1), layers_at=layers_at)
        gear = join_cracks(join_whole_gear(condense_tooth(mesh, cut.material)), [(0, crack)])
        assert bool(len(gear.cracked_tooth(0).mesh.hung)) != bool(layers_at)
        found.append(benchmark.answer(gear, cut.tooth.blank.tip - 0.5).deflection)
    assert found[0] == pytest.approx(found[1], rel=0.02)


@pytest.mark.slow
def test_a_crack_in_part_of_a_helical_tooth_agrees_with_calculix(tmp_path):
    required(shutil.which("ccx"), "CalculiX")
    ours, theirs = benchmark.against_calculix("normal", Resolution(5, 5, 2, 2, 0, 2), tmp_path)
    assert ours == pytest.approx(theirs, rel=0.03)
