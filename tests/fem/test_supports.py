"""Gears on bolts, bearings and shafts against a plain sparse solution of the same mesh."""

import numpy as np
import pytest
from helpers import standard
from scipy.linalg import solveh_banded
from scipy.sparse import coo_array, csr_array, eye_array, tril
from scipy.sparse.csgraph import reverse_cuthill_mckee

from fempipe.case.building import build
from fempipe.fem.elastic import whole_gear
from fempipe.fem.elastic.elasticity import cell_dofs, stiffness
from fempipe.fem.elastic.mesh_frame import MeshFrame
from fempipe.fem.elastic.rigid import rigid_modes
from fempipe.fem.elastic.tooth import condense_tooth
from fempipe.fem.meshing import Resolution, mesh_gear, mesh_tooth
from fempipe.fem.supports import held_gear, support_of
from fempipe.geometry.involute.gear import DRIVE
from fempipe.geometry.motion import spin
from fempipe.system import GearCache

ROUGH = Resolution(4, 3, 2, 6, 0, 3)
NARROW = {"pinion__face_width": 3, "wheel__face_width": 3, "pair__helix_angle": 20}


def built(gear, resolution=ROUGH):
    body = held_gear(gear, resolution)
    return body, mesh_gear(body.tooth.mesh, body.teeth)


def on_pitch_line(body, gear, slope=0.5):
    """Generalised forces (1, 1, functions) of 100 N on one tooth, rising along the face."""
    z = np.linspace(-1, 1, 30) * gear.tooth.blank.half_width
    values = body.tooth.basis.at(MeshFrame.of(gear).pitch_line(body.tooth, z), z)
    return (100 * (1 + slope * z / z[-1]) @ values / len(z))[None, None]


def assembled(body, mesh, loads):
    """The stiffness matrix, and the nodal forces of loads on tooth 0."""
    tooth, dofs = body.tooth, cell_dofs(mesh.cells)
    rows, columns = (a.ravel() for a in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
    matrix = coo_array((stiffness(mesh.nodes, mesh.cells, tooth.material).ravel(), (rows, columns)))
    functions, unit_forces, _ = tooth.basis.nodal_forces(tooth.mesh)
    own = unit_forces @ (loads[0, 0] @ tooth.inverse_mass)[functions][..., None]
    forces = np.zeros_like(mesh.nodes)
    faces = mesh.numbers[body.teeth.index(0)][tooth.mesh.flanks[DRIVE].reshape(-1, 8)]
    np.add.at(forces, faces, own.reshape(-1, 8, 3))
    return matrix.tocsr(), forces.ravel()


def solved(matrix, sides):
    order = reverse_cuthill_mckee(matrix, True)
    lower = tril(matrix[order][:, order]).tocoo()
    bands = np.zeros(((lower.row - lower.col).max() + 1, len(order)))
    bands[lower.row - lower.col, lower.col] = lower.data
    return solveh_banded(bands, sides[order], True, lower=True)[np.argsort(order)]


def field_of(body, mesh, loads):
    """(nodes, 3), in the gear's frame."""
    pitch, field = body.tooth.mesh.tooth.blank.angular_pitch, np.zeros_like(mesh.nodes)
    own = body.displacements(loads, range(1), body.teeth)[0]
    field[mesh.numbers] = spin(pitch * np.array(body.teeth)[:, None], own)
    return field


@pytest.mark.slow
def test_a_bolted_ring_moves_as_its_mesh_does_with_the_patches_held():
    keys = {"pair__type": "internal", "wheel__process": "moulded", "wheel__addendum": 0.5}
    body = {"rim_thickness": 2, "support": 3}
    gear = build(standard(18, mate=32, wheel__body=body, **keys, **NARROW)).wheel
    ring, mesh = built(gear)
    loads = on_pitch_line(ring, gear)
    matrix, forces = assembled(ring, mesh, loads)
    free = np.setdiff1d(np.arange(len(forces)), cell_dofs(mesh.node_sets["rim"]))
    direct = np.zeros_like(forces)
    direct[free] = solved(matrix[free][:, free], forces[free])
    # A bolt holds the smooth part of its patch's motion, so it is a little softer
    error = np.abs(field_of(ring.placed(0), mesh, loads).ravel() - direct).max()
    assert error < 0.02 * np.abs(direct).max()
    assert np.abs(field_of(ring.placed(3), mesh, loads).ravel() - direct).max() > 10 * error


def test_a_planet_is_in_balance_and_its_bearing_only_pushes():
    body = {"rim_thickness": 2.5, "support": "bearing"}
    gear = build(standard(20, pinion__body=body, **NARROW)).pinion
    planet, mesh = built(gear)
    loads = on_pitch_line(planet, gear)
    matrix, forces = assembled(planet, mesh, loads)
    found = (matrix @ field_of(planet, mesh, loads).ravel() - forces).reshape(-1, 3)
    mesh_force = forces.reshape(-1, 3).sum(axis=0)
    bore, coast = mesh.node_sets["rim"], mesh.node_sets["coast_flanks"]
    assert np.abs(np.delete(found, np.append(bore, coast), axis=0)).max() < 0.02
    opposite = found[coast].sum(axis=0)
    assert np.hypot(*opposite[:2]) == pytest.approx(np.hypot(*mesh_force[:2]), rel=0.02)
    assert opposite[2] == pytest.approx(-mesh_force[2], rel=0.02)
    assert opposite[0] > 0 > opposite[1] * mesh_force[1]
    # Summed over a pitch, since a quadratic cell's corner forces are negative under a pressure
    turns = gear.tooth.blank.angular_pitch * np.array(planet.teeth)
    inner = np.setdiff1d(planet.tooth.mesh.bore, planet.tooth.mesh.cuts[DRIVE])
    on_bore, points = found[mesh.numbers[:, inner]], mesh.nodes[mesh.numbers[:, inner]]
    radial = (on_bore * points)[..., :2].sum(axis=(1, 2)) / gear.tooth.blank.rim
    sliding = np.cross(points, on_bore)[..., 2].sum(axis=1) / gear.tooth.blank.rim
    assert radial.min() > -0.01 * radial.max()
    assert np.abs(sliding).max() < 0.01 * radial.max()
    assert radial @ np.sin(turns) > mesh_force[0]


def test_a_planets_rim_bends_as_a_thin_ring_does():
    """A radial load q·cos nθ moves a thin ring by  q·R⁴ / (E·I·(n² - 1)²)."""
    body = {"rim_thickness": 3, "support": "bearing"}
    gear = build(standard(120, mate=120, pinion__body=body)).pinion
    planet, _ = built(gear)
    moved = planet.displacements(on_pitch_line(planet, gear, 0), range(1), [30, -30])[0]
    across = moved[:, planet.tooth.mesh.bore, 1].mean(axis=1).sum()
    radial, tangential = 100 * np.sin(np.radians(20)), 100 * np.cos(np.radians(20))
    n = np.arange(2, 40, 2)
    # q·R, from the direction of the bearing's force: of the two meshes and of the half cosine
    waves = -2 / np.pi * np.cos(n * np.pi / 2) * (radial + 4 * tangential / np.pi / (n**2 - 1))
    rigidity = gear.material.youngs_modulus * 6 * 3**3 / 12
    plain = 2 * (waves / (n**2 - 1) ** 2).sum() * (gear.root - 1.5) ** 3 / rigidity
    # The teeth stiffen the rim
    assert 0.6 * plain < across < plain


@pytest.mark.slow
def test_a_gear_and_its_shaft_move_as_one_mesh_does():
    shaft = {
        "sections": [{"start": -14, "end": 2, "diameter": 5, "bore": 1}],
        "bearings": [{"at": -12}, {"at": -5, "radial_stiffness": 1e5}],
    }
    web = {"rim_thickness": 1.5, "web_thickness": 1, "web_offset": 0.5, "hub_diameter": 6}
    gear = build(
        standard(12, pinion__shift=0.3, pinion__shaft=shaft, pinion__body=web, **NARROW)
    ).pinion
    support = support_of(gear)
    held = GearCache().condensed(gear, ROUGH, support.seat).whole()
    body, mesh = support.hold(held, MeshFrame.of(gear), 1e3), mesh_gear(held.tooth.mesh, held.teeth)
    loads = on_pitch_line(body, gear)
    matrix, forces = assembled(body, mesh, loads)
    # The unknowns are the free nodes' and the beam's
    bore, beam = mesh.node_sets["rim"], body.shaft.beam
    free = np.setdiff1d(np.arange(len(forces)), cell_dofs(bore))
    ties = np.zeros((len(forces), len(beam.stiffness)))
    for node in bore:
        point = mesh.nodes[node]
        ties[np.ix_(3 * node + np.arange(3), beam.dofs(point[2]))] = rigid_modes(point * [1, 1, 0])
    change = csr_array(ties)
    inner = eye_array(len(forces), format="csr")[:, free]
    used = beam.dofs(body.shaft.rings)
    sides = np.column_stack([(matrix @ change[:, used]).toarray(), forces])
    responses = inner @ solved(matrix[free][:, free], sides[free])
    whole, on_beam = beam.stiffness.copy(), np.zeros((len(beam.stiffness), 1))
    reduced = change[:, used].T @ (sides - matrix @ responses)
    whole[np.ix_(used, used)] += reduced[:, :-1]
    on_beam[used] = reduced[:, -1:]
    motions = beam.deflections(whole, on_beam)[used, 0]
    direct = change[:, used] @ motions + responses @ np.append(-motions, 1)
    middle = len(body.shaft.rings) // 2
    rigid = rigid_modes(mesh.nodes - [0, 0, body.shaft.rings[middle]]) @ motions[6 * middle :][:6]
    relative = direct.reshape(-1, 3) - rigid
    assert np.abs(field_of(body, mesh, loads) - relative).max() < 2e-3 * np.abs(relative).max()
    # The contact's compliance does the same work
    z = np.linspace(-1.5, 1.5, 30)
    line = 100 * (1 + 0.5 * z / 1.5) / 30 / np.linalg.norm(body.frame.force)
    on_rings = line @ body.shaft.transfer(
        body.frame, body.frame.pitch_line(body.tooth, z), z, 0 * z
    )
    assert on_rings @ body.shaft.compliance @ on_rings == pytest.approx(
        reduced[:, -1] @ motions, rel=0.02
    )


@pytest.mark.parametrize(
    "body", [{"rim_thickness": 2, "support": "bearing"}, {"rim_thickness": 2, "web_thickness": 1}]
)
def test_interpolated_harmonics_hold_for_a_free_rim(body, monkeypatch):
    bore = {} if "support" in body else {"pinion__bore_diameter": 40}
    gear = build(standard(120, mate=120, pinion__body=body, **bore)).pinion
    tooth = condense_tooth(
        mesh_tooth(gear.tooth, ROUGH, gear.body), gear.material, support_of(gear).seat
    )
    few = whole_gear.join_whole_gear(tooth)
    for name in ("_FIRST_SMOOTH", "_FIRST_SMOOTH_IF_FREE"):
        monkeypatch.setattr(whole_gear, name, 61)
    every = whole_gear.join_whole_gear(tooth)
    assert len(few.compliances) < 25 < len(every.compliances)
    loads = on_pitch_line(few, gear) @ tooth.inverse_mass
    loads = np.pad(loads, ((0, 0), (0, 0), (0, len(tooth.resultants) - loads.shape[-1])))
    stress = [
        tooth.recovery_points.tensors(
            tooth.displacements(
                own.unknowns(loads, [0], range(0, 61, 3)), tooth.recovery_points.nodes
            )
        )
        for own in (few, every)
    ]
    assert np.abs(stress[0] - stress[1]).max() < 5e-3 * np.abs(stress[1]).max()
