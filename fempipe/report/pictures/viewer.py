"""The data of the report's viewer, which templates/viewer.js turns and zooms.

A gear is sent as the surface of one tooth and a pose for each copy, so its size in the report
hardly grows with its teeth.
"""

import base64
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from ...fem.elastic.elasticity import von_mises
from ...geometry.motion import move, translation
from ...io.export.grids import outer_faces
from ...numerics import Floats, Ints
from ...system import SolvedCycle
from .scene import EDGE_COLOUR, PRESSURE_COLOURS, STRESS_COLOURS, Scene

_MOST_TEETH = 160  # a larger gear, or a rack, is drawn as an arc
_ARC = 15  # teeth on each side of the mesh
_STOPS = 9  # of a colour scale; viewer.js has as many


def viewer_data(solution: SolvedCycle, scene: Scene) -> dict[str, Any]:
    """For JSON. Lengths are in mm, in the fixed frame; arrays are little-endian, in base 64."""
    return {
        "title": scene.title,
        "gears": [_gear_data(solution, scene, gear) for gear in (0, 1)],
        "contact": {
            "corners": _packed(scene.contact.corners, "<f4"),
            "shares": _packed(scene.contact.pressure / scene.largest_pressure, "<f4"),
        },
        "stress": {"top": scene.largest_stress, "colours": _stops(STRESS_COLOURS)},
        "pressure": {"top": scene.largest_pressure, "colours": _stops(PRESSURE_COLOURS)},
        "above": EDGE_COLOUR,
    }


def _gear_data(solution: SolvedCycle, scene: Scene, gear: int) -> dict[str, Any]:
    gear_scene, position = scene.gears[gear], scene.position
    mesh, blank = gear_scene.field.mesh, gear_scene.field.mesh.tooth.tooth.blank
    used, faces = np.unique(outer_faces(mesh.tooth.cells), return_inverse=True)
    slots = [slot for slot, number in enumerate(mesh.teeth) if number not in mesh.altered]
    teeth = [*(mesh.teeth[slot] for slot in slots), *_other_teeth(solution, gear, list(mesh.teeth))]
    # About the tooth's own middle, since a rack's axis is too far away for single precision
    middle = mesh.tooth.nodes[used].mean(axis=0)
    pose = solution.model.gear_pair.mounting.pose(
        gear, position.model_angle, position.unloaded_transmission_error
    )
    poses = pose @ blank.index(np.array(teeth)) @ translation(*middle)
    stress = von_mises(gear_scene.field.stress[mesh.numbers[slots][:, used]])
    shown = gear_scene.field.points[mesh.cells[gear_scene.shown_cells, :8]]
    placed = move(poses[:, None], mesh.tooth.nodes[used][::8] - middle)
    return {
        "name": gear_scene.name,
        **_surface(mesh.tooth.nodes[used] - middle, faces, poses, stress / scene.largest_stress),
        "damaged": [_damaged_tooth(scene, gear, number) for number in mesh.altered],
        "radius": float(np.linalg.norm(shown - gear_scene.view.focus, axis=-1).max()),
        "depth": float(np.linalg.norm(placed - gear_scene.view.focus, axis=-1).max()),
        **{name: vector.tolist() for name, vector in vars(gear_scene.view).items()},
    }


def _damaged_tooth(scene: Scene, gear: int, number: int) -> dict[str, Any]:
    """It has a mesh of its own."""
    field = scene.gears[gear].field
    cells = field.mesh.cells[field.mesh.slots == field.mesh.teeth.index(number)]
    used, faces = np.unique(outer_faces(cells), return_inverse=True)
    middle, shares = (
        field.points[used].mean(axis=0),
        von_mises(field.stress[used]) / scene.largest_stress,
    )
    return _surface(field.points[used] - middle, faces, translation(*middle)[None], shares)


def _surface(nodes: Floats, faces: Ints, poses: Floats, shares: Floats) -> dict[str, str]:
    """Copies at `poses`. The first have stresses, as `shares` of the top of the colours."""
    return {
        "nodes": _packed(nodes, "<f4"),
        "faces": _packed(faces, "<u4" if len(nodes) > 2**16 else "<u2"),
        "poses": _packed(poses.transpose(0, 2, 1), "<f4"),
        "stress": _packed(np.round(255 * np.minimum(shares, 1)), "u1"),
    }


def _other_teeth(solution: SolvedCycle, gear: int, stressed: list[int]) -> list[int]:
    """The rest of the model, which is drawn without its stress."""
    body, first, last = solution.model.bodies[gear], stressed[0], stressed[-1]
    if len(stressed) == len(body.teeth):
        return []
    if len(body.teeth) <= _MOST_TEETH:
        return list(range(last + 1, first + len(body.teeth)))
    return [*range(first - _ARC, first), *range(last + 1, last + 1 + _ARC)]


def _packed(values: Any, kind: str) -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()


def _stops(name: str) -> list[str]:
    return [to_hex(tuple(colour)) for colour in colormaps[name](np.linspace(0, 1, _STOPS))]
