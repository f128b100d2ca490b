"""Root cracks: plane-strain values, convergence, the energy release rate, CalculiX, and the time.

python benchmarks/cracks.py [plane] [convergence] [energy] [calculix] [speed]
"""

import math
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

import calculix
import numpy as np

import fempipe
from fempipe.case.building import build
from fempipe.fem.cracks.crack import Crack, deepest
from fempipe.fem.cracks.faces import Intensity
from fempipe.fem.cracks.gear import CrackedGear, join_cracks
from fempipe.fem.cracks.mesh import mesh_cracked_gear
from fempipe.fem.elastic.body import Body
from fempipe.fem.elastic.cache import GearCache
from fempipe.fem.elastic.mesh_frame import MeshFrame
from fempipe.fem.meshing import GearMesh, Resolution, resolution_for
from fempipe.fem.meshing.element import gauss, grid, quad_shape
from fempipe.fem.supports import support_of
from fempipe.geometry import CutGear
from fempipe.geometry.involute.gear import DRIVE
from fempipe.io.export.assembly import Assembly, Part
from fempipe.io.export.inp import deck
from fempipe.io.export.tooth_load import ToothLoad
from fempipe.numerics import Floats, Ints, cross, norm

PLANE = fempipe.load_case(
    "spur-involute",
    {
        "pinion.bore_diameter": 35,
        "pinion.tool_tip_radius": 0.25,
        "material.youngs_modulus": 206800,
        "material.poisson_ratio": 0.29,
    },
)
FORCE, RADIUS = 5e5 / (42 * math.cos(math.radians(25))), 42.0
# An independent solution in plane strain, by depth: added deflection in µm, and K in MPa·√m
PLANE_STRAIN = {1.0: (0.437, 3.99), 2.0: (1.195, 4.65), 3.0: (2.202, 5.33)}
HELICAL = fempipe.load_case(PLANE, {"pair.helix_angle": 20, "pinion.face_width": 24})
PART_FACE = Crack(2.0, math.radians(15), (-7.0, 4.0))


@dataclass(frozen=True)
class Answer:
    deflection: float  # µm that the crack adds, as a mean under the load
    intensity: Intensity


def held(gear: CutGear, resolution: Resolution) -> Body:
    support = support_of(gear)
    whole = GearCache().condensed(gear, resolution, support.seat).whole()
    return support.hold(whole, MeshFrame.of(gear), 5e5)


def pinion(case: fempipe.Case, resolution: str) -> Body:
    pair = build(case)
    return held(pair.pinion, resolution_for(pair, resolution))


def line_load(body: Body, profile_coord: float, side: int = DRIVE) -> tuple[Floats, Floats]:
    """`FORCE`, even along the face: in the load basis and in the smoother one."""
    tooth, (places, weights) = body.tooth, gauss(3)
    layers = tooth.mesh.layers
    z = (layers[:-1, None] + np.diff(layers)[:, None] * places).ravel()
    forces = FORCE * np.outer(np.diff(layers), weights).ravel() / np.ptp(layers)
    line = side, np.full_like(z, profile_coord), z
    return forces @ tooth.values(*line), forces @ tooth.smooth_values(*line)


def answer(gear: CrackedGear, profile_coord: float = RADIUS) -> Answer:
    loads, smooth = line_load(gear.body, profile_coord)
    opening = gear.opening(loads[None], [0])
    work = smooth @ gear.added_compliance(0, 0, opening.closed) @ smooth
    return Answer(1e3 * work / FORCE, gear.intensities(opening)[0])


def from_energy(body: Body, crack: Crack, step: float = 0.1) -> tuple[float, float]:
    """The root mean square of K along a crack over the whole face: ours, and by G = ½·F·du/dA."""
    less, at, more = (
        answer(join_cracks(body, [(0, replace(crack, depth=crack.depth * (1 + change)))]))
        for change in (-step, 0.0, step)
    )
    blank, z = body.tooth.mesh.tooth.blank, at.intensity.face_coords
    length = (
        2 * blank.half_width * math.hypot(1, blank.twist * float(body.tooth.basis.flank.form(0)))
    )
    rate = FORCE * 1e-3 * (more.deflection - less.deflection) / (4 * step * crack.depth * length)
    mean_square = np.trapezoid(at.intensity.equivalent**2, z) / np.ptp(z)
    return math.sqrt(mean_square), math.sqrt(1e-3 * rate * body.tooth.material.plane_strain_modulus)


def against_calculix(resolution: str, exported: Resolution, folder: Path) -> Floats:
    """(fempipe and CalculiX, 2) in µm, for `PART_FACE` in three teeth of `HELICAL` under a pressure
    near the tip: the deflection that the crack adds, and the widest opening of its mouth."""
    pair, teeth = build(HELICAL), range(-1, 2)
    cut = pair.pinion
    mesh = mesh_cracked_gear(cut.tooth, exported, cut.body, teeth, {0: PART_FACE})
    faces = mesh.numbers[teeth.index(0), mesh.tooth.flanks[DRIVE][-2]]
    places, weights = gauss(6)
    values, gradients = quad_shape(grid(places, places))
    tangents = np.swapaxes(gradients, 1, 2) @ mesh.nodes[faces][:, None]
    areas = cross(tangents[..., 0, :], tangents[..., 1, :]) * np.outer(weights, weights).reshape(
        -1, 1
    )
    pushes = FORCE * areas / norm(areas).sum()
    forces = np.zeros_like(mesh.nodes)
    np.add.at(forces, faces, np.einsum("qa,fqi->fai", values, pushes))

    # The same mesh with the crack's faces joined is the intact gear
    lips = mesh.node_sets["crack_faces"]
    joined = np.arange(len(mesh.nodes))
    joined[lips] = lips[norm(mesh.nodes[lips, None] - mesh.nodes[lips]).argmin(axis=1)]
    cracked, intact = (
        _calculix(cut, mesh, cells, forces, folder) for cells in (mesh.cells, joined[mesh.cells])
    )
    theirs = np.vdot(forces, cracked - intact) / FORCE, norm(cracked - cracked[joined]).max()

    body = GearCache().condensed(cut, resolution_for(pair, resolution)).sector(teeth, range(1))
    gear, tooth = join_cracks(body, [(0, PART_FACE)]), body.tooth
    under = DRIVE, *cut.tooth.blank.coordinates(values @ mesh.nodes[faces])[:2]
    loads, smooth = (
        np.tensordot(norm(pushes), functions(*under), 2)
        for functions in (tooth.values, tooth.smooth_values)
    )
    opening = gear.opening(loads[None], [0])
    jumps = gear.joints[0].cracked.faces.jumps @ opening.values
    added = smooth @ gear.added_compliance(0, 0, opening.closed) @ smooth / FORCE
    return 1e3 * np.array([(added, norm(jumps.reshape(-1, 3)).max()), theirs])


def _calculix(cut: CutGear, mesh: GearMesh, cells: Ints, forces: Floats, folder: Path) -> Floats:
    """The displacements of the loaded nodes and of the crack's, and 0 elsewhere."""
    nodes = np.union1d(np.flatnonzero(forces.any(axis=1)), mesh.node_sets["crack_faces"])
    nodes = np.intersect1d(nodes, cells)
    part = Part("gear", cut.material, cut.tooth, mesh.teeth, np.eye(4), range(len(cells)), cut.body)
    sets, load = {"gear_rim": mesh.node_sets["rim"]}, ToothLoad(0, FORCE, nodes, forces[nodes])
    model = Assembly("crack", "hex20", mesh.nodes, cells, [part], sets, {}, {}, None, load)
    (folder / "job.inp").write_text("\n".join([*deck(model, abaqus=False), ""]))
    calculix.measure(["ccx", "job"], folder)
    rows, moved = np.loadtxt(folder / "job.dat", skiprows=3), np.zeros_like(mesh.nodes)
    moved[rows[:, 0].astype(int) - 1] = rows[:, 1:]
    return moved


def _plane() -> None:
    body = pinion(PLANE, "normal")
    print("depth   added deflection, µm   K at mid-face, MPa·√m   (plane strain)")
    for depth, (deflection, intensity) in PLANE_STRAIN.items():
        ours = answer(join_cracks(body, [(0, Crack(depth))]))
        middle = np.interp(0, ours.intensity.face_coords, ours.intensity.equivalent)
        print(
            f"{depth:5}   {ours.deflection:.3f} ({deflection})          {middle:.2f} ({intensity})"
        )


def _convergence() -> None:
    print("added deflection in µm / largest K in the depth / at the ends; coarse, normal, fine")
    bodies = [pinion(HELICAL, name) for name in ("coarse", "normal", "fine")]
    tooth = bodies[0].tooth.mesh.tooth
    cracks = [Crack(0.1), Crack(2.0), Crack(5.0), PART_FACE, Crack(3.0, z=(6.0, 12.0))]
    cracks.append(Crack(0.5, z=(-1.0, 1.0)))
    for angle in np.radians([-45, 0, 30]):
        cracks.append(Crack(deepest(tooth, Crack(1.0, angle)), angle))
    for crack in cracks:
        print(f"{crack.depth:5} mm {math.degrees(crack.angle):3.0f}° {crack.z or ''!s:12}", end="")
        for body in bodies:
            ours = answer(join_cracks(body, [(0, crack)]), 45.0)
            values, is_deep = ours.intensity.equivalent, ours.intensity.depths > 0.99 * crack.depth
            peaks = (values[part].max(initial=0.0) for part in (is_deep, ~is_deep))
            print(f"  {ours.deflection:7.4g}", *(f"{peak:5.2f}" for peak in peaks), end="")
        print(flush=True)


def _energy() -> None:
    print("K in MPa·√m, from the opening and from the energy release rate")
    for name, case in (("spur", PLANE), ("helical", HELICAL)):
        body = pinion(case, "normal")
        for angle in (0, 45):
            ours, theirs = from_energy(body, Crack(2.0, math.radians(angle)))
            print(f"{name:8} 2 mm at {angle:2}°   {ours:.3f}  {theirs:.3f}", flush=True)


def _against_calculix() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = against_calculix("normal", Resolution(7, 8, 3, 1.3, 0, 1.5), Path(folder))
    for name, our, their in zip(("added deflection", "opening"), ours, theirs, strict=True):
        print(f"{name}: {our:.4f} µm, CalculiX {their:.4f} µm")


def _speed() -> None:
    for name in ("spur", "helical"):
        pair, start = build(fempipe.load_case(name)), time.process_time()
        body, _ = (held(gear, resolution_for(pair, "normal")) for gear in pair.gears)
        intact, loads = time.process_time() - start, line_load(body, pair.operating.radius(0))[0]
        for crack in (Crack(2.0), Crack(2.0, z=(-10.0, 10.0))):
            start = time.process_time()
            gear = join_cracks(body, [(0, crack)])
            opening, ready = gear.opening(loads[None], [0]), time.process_time()
            for _ in range(20):
                gear.opening(loads[None], [0], guess=opening.closed)
            each = 1e3 * (time.process_time() - ready) / 20
            ratio = (ready - start) / intact
            print(f"{name}, {crack.z or 'whole face'}: {ratio:.1f} of both gears; {each:.1f} ms")


if __name__ == "__main__":
    PARTS = {
        "plane": _plane,
        "convergence": _convergence,
        "energy": _energy,
        "calculix": _against_calculix,
        "speed": _speed,
    }
    for chosen in sys.argv[1:] or PARTS:
        PARTS[chosen]()
