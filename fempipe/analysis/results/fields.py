"""Displacement, stress and pressure at one position, in the fixed frame. mm and MPa."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...case.building.capacity import MOST_TEETH
from ...elastic import Elastic
from ...fem.elastic.elasticity import nodal_stress, von_mises
from ...fem.meshing import GearMesh, ToothMesh, mesh_gear
from ...fem.meshing.gear_mesh import AlteredTooth
from ...geometry.involute.gear import DRIVE
from ...geometry.motion import move
from ...numerics import Floats, Ints
from ...system import Position, SolvedCycle
from ...system.deformation import cracked_teeth, displacements
from .passages import flaws_of, tooth_count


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


def mesh_teeth(
    solution: SolvedCycle, position: Position, gear: int, numbers: Iterable[int]
) -> list[int]:
    """The model's teeth that have these numbers of the case, as near to its tooth 0 as can be."""
    count, mounting = tooth_count(solution, gear), solution.model.gear_pair.mounting
    pairs = ((position.pitches - number + count // 2) % count - count // 2 for number in numbers)
    return [mounting.tooth(gear, pair) for pair in pairs]


def gear_field(solution: SolvedCycle, position: Position, gear: int, teeth: range) -> GearField:
    """With the cracks, and without the missing teeth."""
    body, mounting = solution.model.bodies[gear], solution.model.gear_pair.mounting
    tooth, material = body.tooth.mesh, body.tooth.material
    moved = displacements(solution.model, gear, [position], teeth)[0]
    stresses = nodal_stress(tooth.nodes, tooth.cells, moved, material)
    # By tooth: the displacements and the stresses of its nodes, in its own frame
    own = dict(zip(teeth, zip(moved, stresses, strict=True), strict=True))
    replaced: dict[int, AlteredTooth] = {}
    for number, (cracked, opened) in cracked_teeth(solution.model, gear, position, teeth).items():
        replaced[number] = cracked.mesh
        own[number] = opened, _altered_stress(cracked.mesh, opened, material)
    for missing in mesh_teeth(solution, position, gear, flaws_of(solution, gear).missing):
        for number in teeth:
            if number == missing or (body.whole and (number - missing) % len(body.teeth) == 0):
                replaced[number] = _stump(tooth)
    mesh = mesh_gear(tooth, teeth, held_cuts=not body.whole, replaced=replaced)
    pose = mounting.pose(gear, position.model_angle, position.unloaded_transmission_error)
    displacement, stress = np.zeros((len(mesh.nodes), 3)), np.zeros((len(mesh.nodes), 3, 3))
    copies = np.zeros(len(mesh.nodes))
    for number, usual in zip(teeth, mesh.numbers, strict=True):
        nodes, axes = (
            mesh.altered.get(number, usual),
            (pose @ tooth.tooth.blank.index(np.array(number)))[:3, :3],
        )
        kept = nodes >= 0
        displacement[nodes[kept]] = own[number][0][kept] @ axes.T
        np.add.at(stress, nodes[kept], axes @ own[number][1][kept] @ axes.T)
        np.add.at(copies, nodes[kept], 1)
    return GearField(mesh, move(pose, mesh.nodes), displacement, stress / copies[:, None, None])


def _altered_stress(tooth: AlteredTooth, moved: Floats, material: Elastic) -> Floats:
    """0 at the nodes that its cells do not use."""
    used, cells = np.unique(tooth.cells, return_inverse=True)
    stress = np.zeros((len(tooth.nodes), 3, 3))
    stress[used] = nodal_stress(tooth.nodes[used], cells.reshape(-1, 20), moved[used], material)
    return stress


def _stump(tooth: ToothMesh) -> AlteredTooth:
    """Without the cells between the flanks. The solver keeps them, but they bear no load."""
    return AlteredTooth(tooth.nodes, tooth.cells[tooth.is_stump], {})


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
