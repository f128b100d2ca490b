"""One exported gear under a given pressure, in CalculiX and in fempipe. N, mm and MPa."""

from dataclasses import dataclass
from pathlib import Path

import calculix
import numpy as np

import fempipe
from fempipe.case.building import build
from fempipe.fem.elastic.bolted_ring import BoltedRing
from fempipe.fem.meshing import ToothMesh, resolution_for
from fempipe.fem.meshing.element import gauss, grid, quad_shape
from fempipe.fem.supports import held_gear
from fempipe.formulas.strength import invariants
from fempipe.geometry.involute.gear import COAST, DRIVE
from fempipe.io.export.assembler import Assembler
from fempipe.numerics import Floats, Ints, cross, norm

PRESSURE = 100.0  # on the second row of faces under the tip of tooth 0


@dataclass(frozen=True)
class Answer:
    root_stress: float  # on the fillets of tooth 0
    deflection: float  # µm: round the gear, as a mean along the tip of its coast flank


def compare(case: fempipe.Case, folder: Path, resolution: str) -> tuple[Answer, Answer, int]:
    """fempipe's answer for the wheel, CalculiX's on an export of this resolution, and its cells."""
    exported = fempipe.load_case(case, {"analysis.resolution": resolution})
    deck = folder / "job.inp"
    fempipe.write_mesh(exported, deck, gear="wheel", format="calculix")
    mesh = Assembler(build(exported), "hex20", "wheel", False).meshes[1]
    numbers, faces = mesh.numbers[mesh.teeth.index(0)], mesh.tooth.flanks[DRIVE][-2]
    pressed = mesh.faces_among(np.unique(numbers[faces])) + 1
    tip = _tip(mesh.tooth)
    lines = ["*NSET, NSET=TIP", *(f"{node + 1}" for node in numbers[tip]), "*STEP", "*STATIC"]
    lines += ["*DLOAD", *(f"{cell}, P{face}, {PRESSURE}" for cell, face in pressed)]
    lines += ["*EL FILE", "S", "*NODE PRINT, NSET=TIP", "U", "*END STEP", ""]
    deck.write_text(deck.read_text().split("*STEP")[0] + "\n".join(lines))
    calculix.measure(["ccx", "job"], folder)
    rows = np.loadtxt(folder / "job.dat", skiprows=3)
    moved = rows[(rows[:, 0] == numbers[tip, None] + 1).argmax(axis=1), 1:]
    stress = calculix.last_stress(folder / "job.frd")
    fillets = np.unique(numbers[np.array([own[:-1] for own in mesh.tooth.fillets.values()])])
    tensors = np.array([stress[node + 1] for node in fillets])[:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]
    theirs = Answer(float(np.linalg.eigvalsh(tensors).max()), _turn(mesh.tooth, moved))
    return _ours(case, mesh.tooth.nodes[faces]), theirs, len(mesh.cells)


def _ours(case: fempipe.Case, faces: Floats) -> Answer:
    gear_pair = build(case)
    body = held_gear(gear_pair.wheel, resolution_for(gear_pair, case.analysis.resolution))
    body = body.placed(0) if isinstance(body, BoltedRing) else body
    tooth, (places, weights) = body.tooth, gauss(8)
    values, gradients = quad_shape(grid(places, places))
    tangents = np.swapaxes(gradients, 1, 2) @ faces[:, None]
    areas = norm(cross(tangents[..., 0, :], tangents[..., 1, :])) * np.outer(weights, weights).flat
    functions = tooth.basis.at(*tooth.mesh.tooth.blank.coordinates(values @ faces)[:2])
    loads = PRESSURE * np.tensordot(areas, functions, 2)
    moved = body.displacements(loads[None, None], range(1), range(1))[0, 0]
    points = tooth.recovery_points
    principal = invariants(points.tensors(moved[points.nodes]))[0] * points.trusted
    return Answer(float(principal.max()), _turn(tooth.mesh, moved[_tip(tooth.mesh)]))


def _tip(mesh: ToothMesh) -> Ints:
    """The nodes along the tip of the coast flank, in the order of z."""
    nodes = np.unique(mesh.flanks[COAST][-1][:, [1, 2, 5]])
    return nodes[np.argsort(mesh.nodes[nodes, 2])]


def _turn(mesh: ToothMesh, moved: Floats) -> float:
    points = mesh.nodes[_tip(mesh)]
    along = -cross(points, moved)[:, 2] / np.hypot(*points.T[:2])
    return float(1e3 * np.trapezoid(along, points[:, 2]) / np.ptp(points[:, 2]))
