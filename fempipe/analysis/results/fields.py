"""Displacement, stress and pressure at one position, in the fixed frame. mm and MPa."""

from dataclasses import dataclass

import numpy as np

from ...case.building.capacity import MOST_TEETH
from ...fem.elastic.elasticity import nodal_stress, von_mises
from ...fem.meshing import GearMesh, mesh_gear
from ...geometry.involute.gear import DRIVE
from ...geometry.motion import move, turn
from ...numerics import Floats, Ints
from ...system import Position, SolvedCycle
from ...system.deformation import displacements


@dataclass(frozen=True)
class GearField:
    mesh: GearMesh
    points: Floats  # (n, 3)
    displacement: Floats  # (n, 3), elastic, relative to the gear's seat
    stress: Floats  # (n, 3, 3)


@dataclass(frozen=True)
class ContactField:
    corners: Floats  # (cells, 4, 3), on the pinion's flanks
    pressure: Floats
    pairs: Ints


def shown_teeth(solution: SolvedCycle, gear: int) -> range:
    """Those near the mesh. All of a sector, of a gear that the case asks for whole, and of a planet
    or a bolted ring, which is stressed all round.
    """
    body, near = solution.model.bodies[gear], solution.model.teeth(gear)
    wanted = solution.system.settings.teeth or body.tooth.patterns
    asked = wanted and len(body.teeth) <= MOST_TEETH
    if asked or not body.whole:
        return body.teeth
    return range(min(near), max(near) + 1) if len(near) < len(body.teeth) - 1 else body.teeth


def gear_field(solution: SolvedCycle, position: Position, gear: int, teeth: range) -> GearField:
    body, mounting = solution.model.bodies[gear], solution.model.gear_pair.mounting
    tooth = body.tooth.mesh
    mesh = mesh_gear(tooth, teeth, held_cuts=not body.whole)
    tooth_displacement = displacements(solution.model, gear, [position], teeth)[0]
    tooth_stress = nodal_stress(tooth.nodes, tooth.cells, tooth_displacement, body.tooth.material)
    pose = mounting.pose(gear, position.model_angle, position.unloaded_transmission_error)
    poses = pose @ tooth.tooth.blank.index(np.array(teeth))[:, None]
    axes = poses[..., :3, :3]
    displacement, stress = np.zeros((len(mesh.nodes), 3)), np.zeros((len(mesh.nodes), 3, 3))
    displacement[mesh.numbers] = turn(poses, tooth_displacement)
    np.add.at(stress, mesh.numbers, axes @ tooth_stress @ np.swapaxes(axes, -1, -2))
    stress /= np.bincount(mesh.numbers.ravel())[:, None, None]
    return GearField(mesh, move(pose, mesh.nodes), displacement, stress)


def flank_von_mises(solution: SolvedCycle, position: Position, gear: int) -> float:
    """The largest at the driving flanks' nodes: what a plain mesh would show as contact stress."""
    body = solution.model.bodies[gear]
    tooth, faces = body.tooth.mesh, body.tooth.mesh.flanks[DRIVE].reshape(-1, 8)
    nodes, cells = np.unique(tooth.cells[tooth.cells_behind(faces)], return_inverse=True)
    teeth = solution.model.teeth(gear)
    moved = displacements(solution.model, gear, [position], teeth, nodes)[0]
    stress = nodal_stress(tooth.nodes[nodes], cells.reshape(-1, 20), moved, body.tooth.material)
    return float(von_mises(stress)[:, np.isin(nodes, faces)].max())


def contact_field(solution: SolvedCycle, position: Position) -> ContactField:
    """The loaded cells."""
    gear_pair = solution.model.gear_pair
    steps = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])
    corners, pressure, pairs = [], [], []
    for contact in position.contacts:
        strips, loaded = contact.strips, contact.pressure > 0
        sides = steps @ np.stack([strips.along, strips.across / strips.cells], axis=1)
        pose = gear_pair.mounting.pose(0, contact.passage)
        corners.append(move(pose, (strips.points[:, :, None] + sides[:, None])[loaded]))
        pressure.append(contact.pressure[loaded])
        pairs.append(np.full(loaded.sum(), contact.pair))
    return ContactField(np.concatenate(corners), np.concatenate(pressure), np.concatenate(pairs))
