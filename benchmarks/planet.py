"""A helical planet between two meshes, in CalculiX and in fempipe. N, mm and MPa.

The loads of the deck are built here from statics, and share no code with the planet's model.
"""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import calculix
import numpy as np

import fempipe
from fempipe.case.building import build
from fempipe.contact.model import mesh_frame
from fempipe.fem.elastic.planet import Planet
from fempipe.fem.meshing import GearMesh, resolution_for
from fempipe.fem.meshing.element import gauss, grid, quad_shape
from fempipe.fem.supports import held_gear
from fempipe.formulas.strength import invariants
from fempipe.geometry.involute.gear import COAST, DRIVE
from fempipe.io.export.assembler import Assembler
from fempipe.numerics import Floats, Ints, cross, norm, unit

PRESSURE = 100.0  # on the row of faces at the pitch circle of tooth 0
SMALL = {
    "pair": {"module": 2, "helix_angle": 25},
    "pinion": {"teeth": 18, "face_width": 10},
    "wheel": {"teeth": 20, "face_width": 10, "body": {"rim_thickness": 4, "support": "bearing"}},
    "load": {"torque": 20},
}
_THREE_WAYS = np.array([[0, 1, 0], [1, 0, 0], [-1, 0, 0]])


@dataclass(frozen=True)
class Answer:
    root_stress: float  # the largest tension on the fillets of tooth 0
    highest: float  # and lowest: the principal stresses on the fillets of all teeth
    lowest: float
    approach: float  # µm: of the pressed faces along their normals, relative to the bearing


@dataclass(frozen=True)
class Surface:
    """Faces with their Gauss points (faces, n, ...)."""

    faces: Ints
    shapes: Floats
    points: Floats
    areas: Floats
    normals: Floats

    @classmethod
    def of(cls, nodes: Floats, faces: Ints) -> "Surface":
        places, weights = gauss(5)
        shapes, gradients = quad_shape(grid(places, places))
        tangents = np.swapaxes(gradients, 1, 2) @ nodes[faces][:, None]
        normals = cross(tangents[..., 0, :], tangents[..., 1, :])
        areas = norm(normals) * np.outer(weights, weights).ravel()
        return cls(faces, shapes, shapes @ nodes[faces], areas, unit(normals))

    def forces(self, tractions: Floats, count: int) -> Floats:
        """On all `count` nodes of the mesh."""
        forces = np.zeros((count, 3))
        np.add.at(forces, self.faces, self.shapes.T @ (tractions * self.areas[..., None]))
        return forces


def compare(case: fempipe.Case, folder: Path, close_fit: bool = False) -> tuple[Answer, Answer]:
    """fempipe's answer for the wheel, and CalculiX's on a coarse export.

    With `close_fit`, CalculiX has no given pressure in the bore, which slides on a rigid pin.
    """
    exported = fempipe.load_case(case, {"analysis.resolution": "coarse"})
    fempipe.write_mesh(exported, folder / "job.inp", gear="wheel", format="calculix")
    mesh = Assembler(build(exported), "hex20", "wheel", False).meshes[1]
    gear_pair = build(case)
    planet = held_gear(gear_pair.wheel, resolution_for(gear_pair, case.analysis.resolution))
    planet = replace(planet, frame=mesh_frame(gear_pair, 1))
    radii = norm(mesh.tooth.nodes[mesh.tooth.flanks[DRIVE]][..., :2]).mean(axis=(1, 2))
    row = int(np.abs(radii - planet.frame.pitch_radius).argmin())
    ours, opposite = _ours(planet, Surface.of(mesh.tooth.nodes, mesh.tooth.flanks[DRIVE][row]))
    pressed = _pressed(mesh, 0, DRIVE, row)
    meshes = pressed + _pressed(mesh, opposite, COAST, row)
    moved = _solved(mesh, meshes, folder, close_fit)
    stress = calculix.last_stress(folder / "job.frd")
    fillets = np.array([own[:-1] for own in mesh.tooth.fillets.values()])
    nodes = mesh.numbers[:, np.unique(fillets)]
    tensors = np.array([[stress[node + 1] for node in tooth] for tooth in nodes])
    principal = np.linalg.eigvalsh(tensors[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])
    approach = 1e3 * np.sum(pressed * moved) / norm(pressed.sum(axis=0))
    figures = principal[mesh.teeth.index(0)].max(), principal.max(), principal.min(), approach
    return ours, Answer(*map(float, figures))


def _ours(planet: Planet, pressed: Surface) -> tuple[Answer, int]:
    """The approach is from the compliance that the contact uses. Also the opposite tooth."""
    tooth = planet.tooth
    places = tooth.mesh.tooth.blank.coordinates(pressed.points)[:2]
    loads, smooth = (
        PRESSURE * np.tensordot(pressed.areas, basis(*places), 2)
        for basis in (tooth.basis.at, tooth.basis.smooth_at)
    )
    points = tooth.recovery_points
    moved = planet.displacements(loads[None, None], range(1), range(len(planet.teeth)))[0]
    tensors = points.tensors(moved[:, points.nodes]) * points.trusted
    tension, compression = invariants(tensors)[0], invariants(-tensors)[0]
    angle = float(planet.frame.angle_of(tooth, loads[None, None] @ tooth.inverse_mass, range(1))[0])
    force = PRESSURE * np.tensordot(pressed.areas, pressed.normals, 2)
    yielding = (planet.structural_compliance(0, 0, angle) + tooth.half_space) @ smooth
    yielding += math.hypot(*force[:2]) * planet.preload(angle, 0)
    approach = 1e3 * smooth @ yielding / norm(force)
    figures = tension[0].max(), tension.max(), -compression.max(), approach
    return Answer(*map(float, figures)), planet.opposite(angle)


def _pressed(mesh: GearMesh, tooth: int, side: int, row: int) -> Floats:
    """The nodal forces of the pressure on one row of a flank."""
    numbers = mesh.numbers[(tooth - mesh.teeth.start) % len(mesh.teeth)]
    faces = mesh.tooth.flanks[side][row]
    surface = Surface.of(mesh.nodes, numbers[faces])
    behind = mesh.nodes[numbers[mesh.tooth.cells[mesh.tooth.cells_behind(faces)]]].mean(axis=1)
    inwards = np.sign(np.sum((behind - surface.points.mean(axis=1)) * surface.normals.mean(axis=1)))
    return surface.forces(PRESSURE * inwards * surface.normals, len(mesh.nodes))


def _solved(mesh: GearMesh, meshes: Floats, folder: Path, close_fit: bool) -> Floats:
    """The displacements, less the rigid motion of the bearing."""
    nodes, bore = mesh.nodes, mesh.node_sets["rim"]
    seat = Surface.of(nodes, mesh.numbers[:, mesh.tooth.bore_faces].reshape(-1, 8))
    radial, z = unit(seat.points * [1, 1, 0]), seat.points[..., 2:]
    x, y, axial = radial[..., :1], radial[..., 1:2], np.array([0.0, 0.0, 1.0]) + 0 * radial
    tractions = x * radial, y * radial, axial, z * x * radial, z * y * radial, cross(axial, radial)
    shapes = np.array([seat.forces(own, len(nodes)) for own in tractions])

    def resultant(forces: Floats) -> Floats:
        return np.concatenate([forces.sum(axis=-2), cross(nodes, forces).sum(axis=-2)], axis=-1)

    pushing = np.maximum(-(radial @ meshes.sum(axis=0)), 0.0)[..., None]
    forces = meshes + seat.forces(4 * pushing * radial / seat.areas.sum(), len(nodes))
    forces -= np.tensordot(np.linalg.solve(resultant(shapes).T, resultant(forces)), shapes, 1)
    # Three nodes of the bore stop the rigid motions, and take no force
    top, right, left = (bore[(nodes[bore] @ way).argmax()] + 1 for way in _THREE_WAYS)
    model, held = [], [f"{right}, 1, 3", f"{left}, 2, 3", f"{top}, 3, 3"]
    if close_fit:
        model = ["*TRANSFORM, NSET=WHEEL_RIM, TYPE=C", "0, 0, 0, 0, 0, 1"]
        forces, held = meshes, ["WHEEL_RIM, 1, 1", f"{top}, 2, 3"]
    lines = [*model, "*NSET, NSET=EVERY, GENERATE", f"1, {len(nodes)}", "*BOUNDARY", *held]
    lines += ["*STEP", "*STATIC", "*CLOAD"]
    lines += [f"{n + 1}, {i + 1}, {forces[n, i]:.9e}" for n, i in np.argwhere(forces)]
    lines += ["*EL FILE", "S", "*NODE PRINT, NSET=EVERY, GLOBAL=YES", "U", "*END STEP", ""]
    deck = folder / "job.inp"
    deck.write_text(deck.read_text().split("*STEP")[0].split("*BOUNDARY")[0] + "\n".join(lines))
    calculix.measure(["ccx", "job"], folder)
    moved = np.loadtxt(folder / "job.dat", skiprows=3, usecols=(1, 2, 3))
    motion = np.linalg.solve(resultant(shapes), np.tensordot(shapes, moved, 2))
    return moved - motion[:3] - cross(motion[3:], nodes)
