"""Every format, read back by a program that is not ours."""

import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np
import pytest
import pyvista
from helpers import case, required, standard

import fempipe
from fempipe.case.building import build
from fempipe.cli import main
from fempipe.fem.meshing.element import volumes
from fempipe.fem.meshing.gmsh_session import gmsh_session
from fempipe.geometry.motion import inverse, move
from fempipe.geometry.tca import nearest

ROOT = Path(__file__).parents[2]
PARTS = ("drive_flanks", "coast_flanks", "drive_fillets", "coast_fillets", "rim")
SETS = {f"{gear}_{part}" for gear in ("pinion", "wheel") for part in PARTS}


def need_gmsh():
    try:
        with gmsh_session():
            pass
    except fempipe.AnalysisError:
        required(False, "gmsh with its system libraries")


def small(module):
    keys = {"pair__helix_angle": 20, "analysis__teeth": 3, "analysis__resolution": "coarse"}
    widths = {"pinion__face_width": 2 * module, "wheel__face_width": 2 * module}
    return standard(19, 23, module, misalignment__crossing_angle=0.05, **keys, **widths)


@dataclass
class Read:
    """Cell volumes, and each set's points."""

    volumes: np.ndarray
    sets: dict


def vtk_volumes(grid):
    return grid.compute_cell_sizes(length=False, area=False)["Volume"]


def from_cells(points, cells):
    kind = (
        pyvista.CellType.HEXAHEDRON
        if cells.shape[1] == 8
        else pyvista.CellType.QUADRATIC_HEXAHEDRON
    )
    assert vtk_volumes(pyvista.UnstructuredGrid({kind: cells}, points)).min() > 0
    # VTK measures a curved cell by straight pieces, so the sum is taken by quadrature
    return volumes(points, cells)


def read_vtk(path):
    grid = pyvista.read(path)
    cells = np.array(next(iter(grid.cells_dict.values())))
    sets = {name: grid.points[grid[name] > 0] for name in grid.point_data}
    return Read(from_cells(np.array(grid.points), cells), sets)


def read_meshio(path):
    mesh = meshio.read(path)
    sets = {name: mesh.points[flags > 0] for name, flags in mesh.point_data.items()}
    return Read(from_cells(mesh.points, mesh.cells[0].data), sets)


def read_inp(path):
    """By the keyword format's rules: 16 entries a line, and a trailing comma continues."""
    blocks, lines = [], path.read_text().splitlines()
    assert max(len(line.rstrip(",").split(",")) for line in lines) <= 16
    for line in "\n".join(lines).replace(",\n", ", ").split("\n"):
        if line.startswith("*") and not line.startswith("**"):
            blocks.append((line, []))
        elif not line.startswith("**"):
            blocks[-1][1].append([entry.strip() for entry in line.split(",")])
    assert (
        max(
            len(entry)
            for word, rows in blocks
            if word.startswith("*NODE,")
            for row in rows
            for entry in row
        )
        <= 20
    )
    points = np.array(next(rows for word, rows in blocks if "ALL_NODES" in word), float)[:, 1:]
    cells = (
        np.array(
            [row[1:] for word, rows in blocks if word.startswith("*ELEMENT,") for row in rows], int
        )
        - 1
    )
    sets = {
        word.split("=")[1].lower(): points[[int(n) - 1 for row in rows for n in row]]
        for word, rows in blocks
        if word.startswith("*NSET")
    }
    # Each surface's faces, by Abaqus's numbering, lie on the set of that name
    corners = {
        "S1": [0, 1, 2, 3],
        "S2": [4, 7, 6, 5],
        "S3": [0, 4, 5, 1],
        "S4": [1, 5, 6, 2],
        "S5": [2, 6, 7, 3],
        "S6": [3, 7, 4, 0],
    }
    for word, rows in blocks:
        if name := re.match(r"\*SURFACE, NAME=(\w+)_FACES", word):
            on_faces = {
                tuple(p) for cell, face in rows for p in points[cells[int(cell) - 1, corners[face]]]
            }
            assert on_faces
            assert on_faces <= set(map(tuple, sets[name[1].lower()]))
    return Read(from_cells(points, cells), sets)


def read_gmsh(path):
    with gmsh_session() as gmsh:
        gmsh.merge(str(path))
        mesh = gmsh.model.mesh
        tags = mesh.getElements(3)[1][0]
        assert mesh.getElementQualities(tags, "minSJ").min() > 0
        groups = {gmsh.model.getPhysicalName(*g).strip(): g for g in gmsh.model.getPhysicalGroups()}
        assert {"pinion", "wheel"} < set(groups)
        sets = {
            name: mesh.getNodesForPhysicalGroup(*groups[name])[1].reshape(-1, 3) for name in SETS
        }
        kind = mesh.getElementTypes(3)[0]
        places, weights = mesh.getIntegrationPoints(kind, "Gauss6")
        return Read(mesh.getJacobians(kind, places)[1].reshape(-1, len(weights)) @ weights, sets)


def read_cdb(path):
    import mapdl_archive

    archive = mapdl_archive.Archive(str(path))
    assert archive.ekey[0, 1] in (185, 186)
    assert set(archive.element_components) >= {"PINION"}
    cells = np.array(next(iter(archive.grid.cells_dict.values())))
    sets = {name.lower(): archive.nodes[n - 1] for name, n in archive.node_components.items()}
    return Read(from_cells(np.array(archive.grid.points), cells), sets)


def read_bdf(path):
    """pyNastran pins NumPy 1, so it runs in an environment of its own."""
    python = required(os.environ.get("PYNASTRAN_PYTHON"), "PYNASTRAN_PYTHON")
    script = Path(__file__).parents[1] / "read_with_pynastran.py"
    subprocess.run(
        [python, script, path, path.with_suffix(".json")], check=True, capture_output=True
    )
    model = json.loads(path.with_suffix(".json").read_text())
    assert {"GRID", "CHEXA", "PSOLID", "MAT1", "RBE2", "SPC1", "SET1", "MOMENT"} <= set(
        model["cards"]
    )
    points = np.array(model["points"])
    sets = {name.lower(): points[np.array(ids) - 1] for name, ids in model["sets"].items()}
    return Read(from_cells(points, np.array(model["cells"]) - 1), sets)


READERS = {
    "inp": read_inp,
    "bdf": read_bdf,
    "cdb": read_cdb,
    "msh": read_gmsh,
    "med": read_gmsh,
    "unv": read_gmsh,
    "vtu": read_vtk,
    "xdmf": read_meshio,
}


@pytest.mark.parametrize(
    ("module", "element"),
    [(0.1, "hex20"), pytest.param(50, "hex8", marks=pytest.mark.slow)],
)
@pytest.mark.parametrize("suffix", READERS)
def test_a_reader_finds_our_cells_volume_and_sets(suffix, module, element, tmp_path):
    if READERS[suffix] is read_gmsh:
        need_gmsh()
    result = fempipe.write_mesh(
        small(module), tmp_path / f"model.{suffix}", at=[3], element=element
    )
    found = READERS[suffix](tmp_path / f"model.{suffix}")
    assert len(found.volumes) == result.mesh.elements
    assert found.volumes.min() > 0
    assert found.volumes.sum() == pytest.approx(result.mesh.volume, rel=1e-6)
    assert set(found.sets) >= SETS
    # The sets hold the right nodes, negative coordinates included
    pair = build(small(module))
    points = found.sets["pinion_drive_flanks"]
    assert points.min() < 0
    blank = pair.pinion.tooth.blank
    height, length, angle = blank.coordinates(
        move(inverse(pair.mounting.pose(0, np.radians(3))), points)
    )
    teeth = (angle - pair.pinion.tooth.drive_flank.angle(height, length)) / blank.angular_pitch
    assert np.abs(teeth - np.round(teeth)).max() < 1e-7


@pytest.mark.parametrize("module", [0.1, pytest.param(50, marks=pytest.mark.slow)])
def test_stl_is_closed_and_has_the_volume(module, tmp_path):
    result = fempipe.write_mesh(small(module), tmp_path / "gear.stl", gear="wheel")
    surface = pyvista.read(tmp_path / "gear.stl")
    assert (result.mesh.wheel_teeth, surface.n_open_edges, surface.is_manifold) == (23, 0, True)
    corners = np.array(surface.points, float)[surface.regular_faces]
    assert np.linalg.det(corners).sum() / 6 == pytest.approx(result.mesh.volume, rel=2e-3)


SMALL_FACE_GEAR = {
    "pair": {"type": "face", "module": 2, "pressure_angle": 25, "helix_angle": 10},
    "pinion": {"teeth": 19, "face_width": 14},
    "wheel": {"teeth": 50},
}
RELIEVED = {
    "pinion.modifications.tip_rounding": 0.3,
    "pinion.modifications.end_relief": "10 um",
    "pinion.modifications.end_relief_length": 4,
}


@pytest.mark.parametrize(
    ("gears", "gear"),
    [
        (small(0.1), "pinion"),
        pytest.param(small(50), None, marks=pytest.mark.slow),
        pytest.param(
            fempipe.load_case("helical-hob-roll", RELIEVED), "pinion", marks=pytest.mark.slow
        ),
        pytest.param(
            standard(12, pair__pressure_angle=20, pinion__tool_tip_radius=0.472),
            "pinion",
            marks=pytest.mark.slow,
        ),
        pytest.param(case("crossed"), None, marks=pytest.mark.slow),
        pytest.param(case("ring", pair__helix_angle=15), None, marks=pytest.mark.slow),
        pytest.param(SMALL_FACE_GEAR, None, marks=pytest.mark.slow),
    ],
)
def test_step_is_a_solid_within_a_micron_of_the_flanks(gears, gear, tmp_path, capfd):
    need_gmsh()
    result = fempipe.write_mesh(gears, tmp_path / "gear.step", gear=gear)
    assert capfd.readouterr().out == ""
    pair = build(result.case)
    index = int(gear is None)
    tooth, random = pair.gears[index].tooth, np.random.default_rng(0)
    with gmsh_session() as gmsh:
        gmsh.model.occ.importShapes(str(tmp_path / "gear.step"), highestDimOnly=False)
        gmsh.model.occ.synchronize()
        solids = gmsh.model.getEntities(3)
        assert len(solids) == (1 if gear else 2)
        faces = gmsh.model.getBoundary(solids, oriented=False)
        assert len(faces) == len(gmsh.model.getEntities(2))
        assert all(
            len(gmsh.model.getAdjacencies(*edge)[0]) >= 1 for edge in gmsh.model.getEntities(1)
        )
        volume = sum(gmsh.model.occ.getMass(*solid) for solid in solids)
        assert volume == pytest.approx(result.mesh.volume, rel=4e-3)
        # A misaligned wheel is turned until it just touches
        separation = nearest(pair, pair.angular_pitch * np.arange(-1, 2)).separation.min()
        pose = (
            np.eye(4) if gear else pair.mounting.pose(index, 0.0, separation)
        ) @ tooth.blank.index(5)
        for flank in (tooth.drive_flank, tooth.coast_flank):
            lengths = tooth.blank.half_width * random.uniform(-1, 1, 25)
            heights = random.uniform(flank.form(lengths), flank.top)
            points = move(pose, flank.points(heights, lengths))
            near = [f for _, f in faces if _in_box(gmsh.model.getBoundingBox(2, f), points)]
            closest = [gmsh.model.getClosestPoint(2, face, points.ravel())[0] for face in near]
            distances = np.linalg.norm(np.reshape(closest, (len(near), -1, 3)) - points, axis=-1)
            assert distances.min(axis=0).max() < min(1e-3, 2.5e-4 * pair.module)


def _in_box(box, points):
    return ((points >= box[:3]) & (points <= box[3:])).all(axis=1).any()


def test_a_deck_for_each_position_and_the_abaqus_dialect(tmp_path, capsys):
    keys = [
        "--set",
        "analysis.resolution=coarse",
        "--set",
        "analysis.positions=3",
        "--set",
        "name=a\n*STEP, $x!",
    ]
    assert main(["mesh", "fzg-c", "-o", str(tmp_path / "job.inp"), "--cycle", "--json", *keys]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["pinion_angles_deg"] == pytest.approx([-11.25, 0, 11.25])
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "job-1.inp",
        "job-2.inp",
        "job-3.inp",
    ]
    deck = (tmp_path / "job-2.inp").read_text()
    assert deck.count("*STEP") == deck.count("*END STEP") == 2
    assert "PIN NSET=PINION_RIM" in deck
    assert "PINION_AXIS, 6, 2.00000000000e+05" in deck
    assert "ROT NODE" not in deck


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", "model.dat"], r"\.inp, \.bdf"),
        (["-o", "model.vtu", "--format", "calculix"], r"end it in \.inp"),
        (["-o", "model.inp", "--format", "dyna"], "calculix"),
        (["-o", "model.inp", "--element", "tet"], "hex20"),
        (["-o", "model.inp", "--gear", "pinion", "--at", "2"], "own frame"),
    ],
)
def test_bad_requests(options, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["mesh", "fzg-c", *options]) == 2
    assert re.search(words, capsys.readouterr().err)
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_samples_are_what_their_commands_make(tmp_path, monkeypatch):
    need_gmsh()
    samples = ROOT / "meshes"
    (tmp_path / "meshes").mkdir()
    (tmp_path / "meshes/sample.toml").write_bytes((samples / "sample.toml").read_bytes())
    monkeypatch.chdir(tmp_path)
    for line in re.findall(r"^fempipe (.+)", (samples / "README.md").read_text(), re.MULTILINE):
        assert main(line.split()) == 0
    kept = [path for path in samples.iterdir() if path.suffix not in (".md", ".toml")]
    assert sum(path.stat().st_size for path in kept) < 2e6
    assert len(kept) == len(list((tmp_path / "meshes").iterdir())) - 1
    for path in kept:
        old, new = (READERS[path.suffix[1:]](p) for p in (path, tmp_path / "meshes" / path.name))
        assert new.volumes == pytest.approx(old.volumes, rel=1e-6)
        for name, points in old.sets.items():
            assert new.sets[name] == pytest.approx(points, abs=1e-6)


def test_gmsh_leaves_a_broken_pipe_an_exception():
    need_gmsh()
    code = (
        "import os; from fempipe.fem.meshing.gmsh_session import gmsh_session\n"
        "with gmsh_session(): reading, writing = os.pipe()\n"
        "os.close(reading); os.write(writing, b'x')"
    )
    assert (
        b"BrokenPipeError"
        in subprocess.run([sys.executable, "-c", code], capture_output=True).stderr
    )
