"""The stress in a gear whose rim bends, all the way round. MPa.

The cycle follows only the teeth near the mesh. Away from it the stress changes slowly, so there a
few positions do: at each, the teeth sample a revolution in steps of one pitch. A ring's bolts are
put in every place against the mesh, under the loads that were solved midway between two.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..contact.model import ElasticModel
from ..fem.elastic.body import Body
from ..fem.elastic.elasticity import nodal_stress, von_mises
from ..fem.meshing import ToothMesh
from ..fem.meshing.body_section import sharp_corners
from ..geometry.gears import polygons
from ..geometry.involute.gear import COAST, DRIVE, SIDES
from ..numerics import Flags, Floats, Ints
from .deformation import displacements, stacked_loads
from .position import Position
from .root_stress import fillet_stresses
from .solved import SolvedCycle


@dataclass(frozen=True)
class Revolution:
    """A sample is one tooth at one position."""

    tensors: Floats  # (3, samples, sides, rows, layers, points): plane stress on the fillets
    positions: list[Position]  # of each sample
    angles: Floats  # (samples,): of the tooth, counter-clockwise from the mesh about the gear's z
    body_stress: float  # the largest von Mises stress under the rim, away from sharp corners
    body_place: tuple[float, float]  # its profile and face coordinate
    body_field: Floats  # (nodes of a tooth,): the largest at each node under the rim, corners too


def revolution(solution: SolvedCycle, gear: int) -> Revolution | None:
    """None for a gear whose rim is held."""
    if not solution.model.gear_pair.gears[gear].body.has_free_rim:
        return None
    return follow_rim(solution.model, gear, solution.positions)


def follow_rim(model: ElasticModel, gear: int, positions: list[Position]) -> Revolution:
    """Under the worst of these positions' loads."""
    cases = list(_positions_to_follow(model, gear, positions))
    key = gear, *(position.angle for position, _ in cases)
    if key not in model.revolutions:
        followed = [_follow(model, gear, *case) for case in cases]
        worst = max(followed, key=lambda turn: turn.body_stress)
        model.revolutions[key] = replace(
            worst,
            body_field=np.max([turn.body_field for turn in followed], axis=0),
            tensors=np.concatenate([turn.tensors for turn in followed], axis=1),
            positions=[position for turn in followed for position in turn.positions],
            angles=np.concatenate([turn.angles for turn in followed]),
        )
    return model.revolutions[key]


def _positions_to_follow(
    model: ElasticModel, gear: int, positions: list[Position]
) -> Iterator[tuple[Position, Body]]:
    """The positions of the largest root stress and of the largest swing, and one between."""
    body = model.bodies[gear]
    highest = max(positions, key=lambda position: position.root_stress(gear))
    largest = max(positions, key=lambda position: position.roots[gear].von_mises.max())
    pitch = model.gear_pair.angular_pitch
    between = min(
        positions, key=lambda position: abs((position.angle - highest.angle) % pitch - pitch / 2)
    )
    peaks = {position.angle: position for position in (highest, largest)}
    if body.opposite(0.0) is not None:
        # The other mesh loads other teeth half a pitch later
        peaks = peaks | {between.angle: between}
    return product(peaks.values(), body.arrangements())


def _follow(model: ElasticModel, gear: int, position: Position, body: Body) -> Revolution:
    model = replace(model, bodies=(body, model.bodies[1]) if gear == 0 else (model.bodies[0], body))
    near, tooth = model.teeth(gear), body.tooth
    close = fillet_stresses(model, gear, [position])[:, 0]
    angle, count = position.gears[gear].mesh_angle, len(body.teeth)
    stressed = body.stressed_teeth(np.arange(min(near) - 2, max(near) + 3), angle)
    teeth = np.concatenate([near, np.setdiff1d(stressed % count, np.array(near) % count)])
    moved = displacements(model, gear, [position], teeth.tolist())[0]
    points = tooth.recovery_points
    tensors = points.tensors(moved[:, points.nodes]) * points.trusted
    if cracks := position.gears[gear].cracks:
        tensors *= [cracks.trusted(tooth) for tooth in teeth.tolist()]
    tensors[:, : len(near)] = close
    if (opposite := body.opposite(angle)) is not None:
        # The opposite mesh disturbs its fillets as this one does, with the face reversed
        trusted = close[:, :, SIDES.index(DRIVE)].any(axis=0)
        mirrored = trusted.reshape(*trusted.shape[:-1], 2, -1)[:, :, ::-1, :, ::-1]
        for near_tooth, mask in zip(near, mirrored.reshape(trusted.shape), strict=True):
            image = (teeth + near_tooth - opposite) % count == 0
            tensors[:, image, SIDES.index(COAST)] *= mask
    angles = (tooth.mesh.tooth.blank.angular_pitch * teeth - angle + math.pi) % math.tau - math.pi
    return Revolution(tensors, [position] * len(teeth), angles, *_body_stress(body, teeth, moved))


def _body_stress(
    body: Body, teeth: Ints, moved: Floats
) -> tuple[float, tuple[float, float], Floats]:
    mesh = body.tooth.mesh
    under, judged = _under_rim(mesh)
    nodes, cells = np.unique(mesh.cells[under[mesh.cells].any(axis=1)], return_inverse=True)
    tensors = nodal_stress(
        mesh.nodes[nodes], cells.reshape(-1, 20), moved[:, nodes], body.tooth.material
    )
    # A crack that reaches into the rim leaves no stress at the nodes about it
    stress, field = np.nan_to_num(von_mises(tensors)), np.zeros(len(mesh.nodes))
    field[nodes] = stress.max(axis=0) * under[nodes]
    stress *= judged[nodes]
    # The edges of a held patch are sharp corners too
    count, bolts = len(body.teeth), body.bolted_teeth
    for step, side in ((0, None), (-1, DRIVE), (1, COAST)):
        edge = np.isin(nodes, mesh.bore if side is None else mesh.cuts[side])
        stress[np.ix_(np.isin(teeth % count, (bolts + step) % count), edge)] = 0.0
    place = mesh.tooth.blank.coordinates(mesh.nodes[nodes[stress.max(axis=0).argmax()]])
    return float(stress.max()), (float(place[0]), float(place[1])), field


def _under_rim(mesh: ToothMesh) -> tuple[Flags, Flags]:
    """The nodes of the body and of the rim's back, and those of them clear of sharp corners."""
    blank = mesh.tooth.blank
    places = np.stack(blank.coordinates(mesh.nodes)[:2], axis=-1)
    under = places[:, 0] < blank.rim + 1e-6
    if mesh.body.outline:
        under |= polygons.contains(mesh.body.polygon, places)
        under |= polygons.distances(places, polygons.edges(mesh.body.polygon)).min(axis=1) < 1e-6
    corners, zones = sharp_corners(blank, mesh.body)
    clear = (np.linalg.norm(places[:, None] - corners, axis=-1) > zones).all(axis=1)
    return under, under & clear


def remote_intensities(solution: SolvedCycle, gear: int) -> dict[int, float]:
    """The largest stress intensity of each crack away from the mesh, in MPa·√m.

    A rim that bends can open a crack more there than in the mesh. Empty for a held rim.
    """
    model, largest = solution.model, dict[int, float]()
    cracks = model.real_teeth.cracks.get(gear) if model.real_teeth else None
    if not (cracks and model.gear_pair.gears[gear].body.has_free_rim):
        return largest
    near = model.teeth(gear)
    for position, body in _positions_to_follow(model, gear, solution.positions):
        (forces,), loaded, (angle,) = stacked_loads([position.gears[gear]])
        stressed = body.stressed_teeth(np.arange(min(near) - 2, max(near) + 3), angle)
        far, held = (
            np.setdiff1d(stressed % len(body.teeth), np.mod(near, len(body.teeth))),
            cracks.on(body),
        )
        for (index, first), tooth in product(enumerate(cracks.teeth), far.tolist()):
            moved = held.shifted(tooth - first)
            intensity = moved.intensities(moved.opening(forces, loaded, angle))[index]
            largest[index] = max(largest.get(index, 0.0), float(intensity.equivalent.max()))
    return largest
