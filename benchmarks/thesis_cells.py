"""The thesis's four spur cases in CalculiX, on 8-node cells of the size that it used.

python benchmarks/thesis_cells.py [--positions 6] [--out thesis-cells-results]

The positions are evenly spaced over one pitch. Each takes about four minutes on one core for the
four cases. Finished ones are kept in the folder, and a later run goes on from them.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

import calculix
import numpy as np

from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.fem.elastic.elasticity import von_mises
from fempipe.fem.meshing.element import NODES
from fempipe.geometry.involute.gear import DRIVE, SIDES
from fempipe.geometry.motion import spin
from fempipe.io.export import inp
from fempipe.io.export.assembler import Assembler
from fempipe.io.export.assembly import Assembly
from fempipe.studies.thesis.loaded import SPUR_REDUCTIONS, SPUR_STRESSES
from fempipe.studies.thesis.runs import THESIS_SIZE, thesis_case

GEARS, STRESSES = ("pinion", "wheel"), ("contact", "bending")
READINGS = ("CalculiX, tensors averaged", "CalculiX, von Mises averaged", "fempipe")

# The pinion starts turned by this share of its expected elastic turn, so that it is never free
OVERLAP = 0.8
# CalculiX's defaults, but that the count of contact points may still change by 2 % at the end
CONTACT_CONTROLS = "0.02, 0.1, 100, 60"
LARGEST_CORRECTION = 1.0  # per cent of the displacement, in the last iteration


def upper_half(model: Assembly) -> Assembly:
    """The cells above mid-face, with half the torque and a node set `middle` on the cut."""
    kept = model.nodes[model.cells, 2].mean(axis=1) > 0
    used = np.unique(model.cells[kept])
    if model.nodes[used, 2].min() < -1e-9:
        raise ValueError("no layer of nodes lies at mid-face")
    before = np.append(0, np.cumsum(kept))
    nodes = {
        name: used.searchsorted(np.intersect1d(members, used))
        for name, members in model.node_sets.items()
    }
    on_cut = np.flatnonzero(model.nodes[used, 2] < 1e-9)
    contact_faces = {
        name: np.column_stack([before[faces[:, 0]], faces[:, 1]])[kept[faces[:, 0]]]
        for name, faces in model.contact_faces.items()
    }
    return replace(
        model,
        nodes=model.nodes[used],
        cells=used.searchsorted(model.cells[kept]),
        parts=[
            replace(part, cells=range(before[part.cells.start], before[part.cells.stop]))
            for part in model.parts
        ],
        node_sets=nodes | {"middle": np.setdiff1d(on_cut, nodes["pinion_rim"])},
        face_sets={},
        contact_faces=contact_faces,
        loading=replace(model.loading, torque=model.loading.torque / 2),
    )


def one_step_deck(model: Assembly) -> Iterator[str]:
    """The exported deck, but the teeth overlap at the start and the torque is put on at once."""
    nodes, pinion = model.nodes.copy(), np.unique(model.cells[model.parts[0].cells])
    nodes[pinion] = spin(OVERLAP * model.loading.closing_angle, nodes[pinion])
    exported = inp.deck(replace(model, nodes=nodes), abaqus=False)
    yield from takewhile(lambda line: line != "*STEP", exported)
    yield from ("*STEP", "*CONTROLS, PARAMETERS=CONTACT", CONTACT_CONTROLS)
    yield from ("*STATIC", "1., 1., 1e-4, 1.")
    yield from ("*BOUNDARY", "WHEEL_RIM, 1, 3", "PINION_AXIS, 1, 3", "PINION_ROTATION, 1, 2")
    if "middle" in model.node_sets:
        yield "MIDDLE, 3, 3"
    yield from ("*CLOAD", f"PINION_ROTATION, 3, {model.loading.torque:.1f}")
    yield from ("*EL PRINT, ELSET=PINION", "S", "*EL PRINT, ELSET=WHEEL", "S", "*END STEP")


def solve(model: Assembly, folder: Path) -> np.ndarray:
    """Stresses (cells, 8, 3, 3) at each cell's corners, extrapolated from its Gauss points."""
    finished = folder / "finished.dat"
    if not finished.exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "job.inp").write_text("\n".join(one_step_deck(model)) + "\n")
        calculix.measure(["ccx", "job"], folder, threads=1)
        # CalculiX stops when the count of contact points is steady, which may happen by chance
        correction = float((folder / "job.cvg").read_text().splitlines()[-1].split()[6])
        if correction > LARGEST_CORRECTION:
            raise RuntimeError(f"{folder} ends on a correction of {correction:g} %: not converged")
        (folder / "job.dat").rename(finished)
    lines = finished.read_text().split("stresses", 1)[1].splitlines()
    rows = [line.split()[2:8] for line in lines if line[:10].strip().isdigit()]
    # CalculiX may append an increment to settle the contact
    at_points = np.array(rows, float).reshape(-1, len(model.cells), 8, 6)[-1]
    points = np.array([[x, y, z] for z in (-1, 1) for y in (-1, 1) for x in (-1, 1)])
    shapes = np.prod(1 + np.sqrt(3) * (2 * NODES[:8, None] - 1) * points, axis=-1) / 8
    return (shapes @ at_points)[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]]


def peaks(model: Assembly, stress: np.ndarray) -> np.ndarray:
    """The largest von Mises stresses (2 readings, gear, stress) on the drive flanks and fillets.

    A plot may average the tensors at a node and then take von Mises's stress, or do the two in
    the other order. The thesis does not say which.
    """

    def averaged(values: np.ndarray) -> np.ndarray:
        total = np.zeros((len(model.nodes), *values.shape[2:]))
        np.add.at(total, model.cells, values)
        return (total.T / np.bincount(model.cells.ravel())).T

    nodal = np.array([von_mises(averaged(stress)), averaged(von_mises(stress))])
    sets = model.node_sets
    found = [
        nodal[:, np.setdiff1d(sets[f"{gear}_drive_{part}"], sets[f"{gear}_rim"])].max(axis=1)
        for gear in GEARS
        for part in ("flanks", "fillets")
    ]
    return np.transpose(found).reshape(2, 2, 2)


def stresses(name: str, shares: list[float], out: Path) -> np.ndarray:
    """(position, reading, gear, stress) in MPa, at these shares of a pitch."""
    gear_pair = build(thesis_case(name, THESIS_SIZE))
    angles = [share * 360 / gear_pair.case.pinion.teeth for share in shares]
    assembler = Assembler(gear_pair, "hex8", gear=None, whole=False)
    result, solution = solve_pair(gear_pair, angles)
    found = []
    for angle, row, position in zip(angles, result.cycle, solution.positions, strict=True):
        model = assembler.at(angle)
        if not gear_pair.case.misalignment.crossing_angle:
            model = upper_half(model)
        theirs = peaks(model, solve(model, out / f"{name.lower().replace(', ', '-')}{angle:+.3f}"))
        ours = [
            [row.subsurface_von_mises_mpa, root.von_mises[:, SIDES.index(DRIVE)].max()]
            for root in position.roots
        ]
        found.append([*theirs, ours])
        print(f"{name} at {angle:+.2f}°:", *np.round(found[-1]).astype(int).tolist(), flush=True)
    return np.array(found)


def table(found: dict[str, np.ndarray]) -> Iterator[list[str]]:
    yield ["Quantity", "Printed", *READINGS]
    for index, stress in enumerate(STRESSES):
        for name, printed in SPUR_STRESSES.items():
            spans = (f"{own.min():.0f} to {own.max():.0f}" for own in found[name][..., 0, index].T)
            yield [f"{name}: pinion's {stress} stress, MPa", str(printed[index]), *spans]
    crowned, involute = (found[f"{name}, misaligned"] for name in ("Crowned", "Involute"))
    reductions = 100 * (1 - crowned.mean(axis=0) / involute.mean(axis=0))
    for (stress, gear), printed in SPUR_REDUCTIONS.items():
        cells = (f"{own:.1f} %" for own in reductions[:, gear, STRESSES.index(stress)])
        yield [f"Reduction of the {GEARS[gear]}'s mean {stress} stress", f"{printed} %", *cells]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--positions", type=int, default=6)
    parser.add_argument("--out", type=Path, default=Path("thesis-cells-results"))
    options = parser.parse_args()
    count = options.positions
    shares = [(step - count // 2) / count for step in range(count)]
    print("Each position: [contact, bending] of pinion and wheel, by", "; ".join(READINGS))
    for cells in table({name: stresses(name, shares, options.out) for name in SPUR_STRESSES}):
        print("| " + " | ".join(cells) + " |")
