"""The solver decks: their loads, supports and contact, and two solvers on one tooth."""

import json
import os
import re
import shutil
import subprocess
from collections import defaultdict

import numpy as np
import pytest
from helpers import case, required, standard

import fempipe
from fempipe.case.building import build
from fempipe.io.export.assembler import Assembler

TORQUE = 50e3  # N·mm


def gears(**keys):
    narrow = {"pinion__face_width": 8, "wheel__face_width": 8, "pair__helix_angle": 15}
    small = {"analysis__teeth": 1, "analysis__resolution": "coarse", "load__torque": TORQUE / 1e3}
    return standard(21, 30, 4, **(narrow | small | keys))


def written(path, source=None, **options):
    fempipe.write_mesh(source or gears(), path, **options)
    return path.read_text()


def alone(source, gear, element="hex20"):
    return Assembler(build(source), element, gear, False).at(0.0)


def bulk_cards(text):
    """Each name's cards, as lists of long fields."""
    cards = defaultdict(list)
    for line in text.split("BEGIN BULK\n")[1].splitlines():
        assert len(line) <= 80
        if line[0] not in "*$":
            cards[line[:8].strip("* ")].append(fields := [])
        if line[0] != "$":
            fields += [line[start : start + 16].strip() for start in range(8, 72, 16)]
    return cards


def commands(text, name):
    return [line.split(",")[1:] for line in text.splitlines() if line.startswith(name + ",")]


def ansys_elements(text):
    """The nodes of the EN elements, by real set, element name and target shape."""
    names, state, found = dict(commands(text, "ET")), {}, defaultdict(list)
    for word, *fields in (line.split(",") for line in text.splitlines()):
        if word in ("REAL", "TYPE", "TSHAP") and fields:
            state[word] = fields[0]
        elif word == "EN":
            name = names[state["TYPE"]]
            shape = state["TSHAP"] if name == "170" else None
            found[int(state["REAL"]), name, shape].append(list(map(int, fields[1:])))
    return found


@pytest.mark.parametrize("element", ["hex20", "hex8"])
@pytest.mark.parametrize(("gear", "ratio"), [("pinion", 1), ("wheel", 30 / 21)])
@pytest.mark.parametrize(("flank", "sign"), [("drive", 1), ("coast", -1)])
def test_a_tooth_load_has_the_gears_torque_on_the_loaded_flank(gear, ratio, element, flank, sign):
    model = alone(gears(load__flank=flank, analysis__teeth=3), gear, element)
    load = model.tooth_load
    moment = np.cross(model.nodes[load.nodes], load.forces).sum(axis=0)[2]
    assert moment == pytest.approx(-sign * ratio * TORQUE, rel=2e-3)
    assert set(load.nodes) < set(model.node_sets[f"{gear}_{flank}_flanks"])
    assert not set(load.nodes) & set(model.held)


@pytest.mark.parametrize(("flank", "sign"), [("drive", 1), ("coast", -1)])
def test_a_tooth_load_has_that_torque_on_either_flank_of_an_asymmetric_tooth(flank, sign):
    angles = {"pair__pressure_angle": 20, "pair__coast_pressure_angle": 30}
    model = alone(gears(load__flank=flank, **angles), "pinion")
    moment = np.cross(model.nodes[model.tooth_load.nodes], model.tooth_load.forces).sum(axis=0)[2]
    assert moment == pytest.approx(-sign * TORQUE, rel=2e-3)


@pytest.mark.parametrize("name", ["ring", "rack", "crossed", "face-1"])
def test_a_tooth_load_presses_on_any_kind_of_wheel(name):
    model = alone(case(name, analysis__teeth=3, analysis__resolution="coarse"), "wheel")
    load = model.tooth_load
    assert np.linalg.norm(load.forces.sum(axis=0)) == pytest.approx(load.force, rel=0.03)
    faces = model.face_nodes(model.face_sets["wheel_drive_flanks"])
    corners = model.nodes[faces[np.isin(faces, load.nodes).any(axis=1), :4]]
    outwards = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    assert (outwards @ load.forces.sum(axis=0) < 0).all()


def test_every_deck_of_one_gear_has_the_same_load_and_a_held_rim(tmp_path):
    load = alone(gears(), "wheel").tooth_load
    expected = pytest.approx(load.forces.ravel(), rel=1e-8)
    inp, cdb, bdf = (written(tmp_path / f"a.{end}", gear="wheel") for end in ("inp", "cdb", "bdf"))
    rows = inp.split("*CLOAD\n")[1].split("*")[0].splitlines()
    assert [float(row.split(",")[2]) for row in rows] == expected
    assert "WHEEL_RIM, 1, 3" in inp
    assert [float(fields[2]) for fields in commands(cdb, "F")] == expected
    assert [int(fields[0]) - 1 for fields in commands(cdb, "F")[::3]] == list(load.nodes)
    assert cdb.index("D,WHEEL_RIM,UX,0,,,,UY,UZ") < cdb.index("\nSOLVE")
    assert [float(part) for card in bulk_cards(bdf)["FORCE"] for part in card[4:7]] == expected


def test_only_a_deck_warns_of_its_tip_load(tmp_path):
    for name, warned in (("a.bdf", True), ("a.vtu", False)):
        result = fempipe.write_mesh(gears(), tmp_path / name, gear="pinion")
        assert ("tip_load" in [notice.code for notice in result.warnings]) == warned


@pytest.mark.parametrize(("element", "shape"), [("hex20", "QUA8"), ("hex8", "QUAD")])
def test_ansys_has_facing_contact_pairs_a_pilot_and_two_steps(element, shape, tmp_path):
    source = gears(analysis__teeth=3)
    text, model = written(tmp_path / "a.cdb", source, element=element), alone(source, None, element)
    elements, pairs = ansys_elements(text), len(model.loading.contacts)
    assert len(elements) == 2 * pairs + 2 > 2
    for real in range(2, pairs + 2):
        normals = []
        for gear, key in (("pinion", (real, "174", None)), ("wheel", (real, "170", shape))):
            faces = np.array(elements[key]) - 1
            assert np.isin(faces, model.node_sets[f"{gear}_drive_flanks"]).all()
            corners = model.nodes[faces]
            areas = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
            normals.append(areas.sum(axis=0))
        assert normals[0] @ normals[1] < 0
        # A positive torque turns the pinion's flank towards its mate
        assert np.cross(corners.mean(axis=(0, 1)), normals[0])[2] > 0
        assert float(commands(text, "R")[real - 2][3]) == pytest.approx(-model.loading.penalty)
    assert np.ravel(elements[pairs + 2, "175", None]).tolist() == list(
        model.node_sets["pinion_rim"] + 1
    )
    ((pilot,),) = elements[pairs + 2, "170", "PILO"]
    assert pilot == len(model.nodes) + 1
    numbers = [int(fields[0]) for fields in commands(text, "EN")]
    assert numbers == list(range(len(model.cells) + 1, len(model.cells) + len(numbers) + 1))
    closing, loaded, _ = text.split("\nSOLVE")
    assert float(commands(closing, "D")[-1][2]) > 0
    assert not commands(closing, "F")
    assert commands(loaded, "DDELE") == [[str(pilot), "ROTZ"]]
    assert commands(loaded, "F") == [[str(pilot), "MZ", f"{TORQUE:.11e}"]]


def test_a_pair_without_a_torque_is_held_and_has_no_load(tmp_path):
    source = {
        "pair": {"module": 4},
        "pinion": {"teeth": 21, "face_width": 8},
        "wheel": {"teeth": 30, "face_width": 8},
        "analysis": {"teeth": 1, "resolution": "coarse"},
    }
    cards = bulk_cards(written(tmp_path / "a.bdf", source))
    assert "MOMENT" not in cards
    assert cards["SPC1"][-1][1] == "123456"
    ansys = written(tmp_path / "a.cdb", source)
    assert not commands(ansys, "F")
    assert commands(ansys, "D")[-1][-1] == "ROTZ"
    assert "FORCE" in bulk_cards(written(tmp_path / "a.bdf", source, gear="pinion"))


READ_CONTACT = """
import json, sys
from pyNastran.bdf.bdf import read_bdf
model = read_bdf(sys.argv[1], debug=None)
contact = model.bctsets[model.case_control_deck.subcases[0]["BCSET"][0]]
regions = [model.bsurfs[n] for pair in zip(contact.sids, contact.tids) for n in pair]
spring, = (one for one in model.elements.values() if one.type == "CELAS2")
print(json.dumps({
    "regions": [list(zip(one.eids, one.g1s, one.g2s, one.g3s)) for one in regions],
    "search": [contact.frictions, contact.min_distances, contact.max_distances],
    "spring": [spring.k, spring.nodes[0], spring.c1],
    "unread": list(model.reject_count),
}))
"""


@pytest.mark.slow
def test_pynastran_finds_the_contact_and_the_spring(tmp_path):
    python = required(os.environ.get("PYNASTRAN_PYTHON"), "PYNASTRAN_PYTHON")
    source = gears(analysis__teeth=3)
    written(tmp_path / "a.bdf", source)
    printed = subprocess.check_output([python, "-c", READ_CONTACT, tmp_path / "a.bdf"], text=True)
    found, model = json.loads(printed.splitlines()[-1]), alone(source, None)
    assert not found["unread"]
    assert len(found["regions"]) == 2 * len(model.loading.contacts) > 2
    for region, gear in zip(found["regions"], ["pinion", "wheel"] * 9, strict=False):
        for cell, *corners in np.array(region) - 1:
            assert set(corners) < set(model.cells[cell, :8])
            assert set(corners) < set(model.node_sets[f"{gear}_drive_flanks"])
    assert (np.sign(found["search"]).T == [0, -1, 1]).all()
    stiffness, *place = found["spring"]
    assert place == [len(model.nodes) + 1, 6]
    assert 0 < stiffness * model.loading.closing_angle < 2e-4 * TORQUE


def calculix(folder, source=None, **options):
    written(folder / "job.inp", source, format="calculix", **options)
    return solve_in_calculix(folder)


def solve_in_calculix(folder):
    """The last printed displacements, by node, and the last stresses at all nodes."""
    program = required(shutil.which("ccx"), "CalculiX")
    subprocess.run([program, "job"], cwd=folder, check=True, capture_output=True)
    rows = np.loadtxt((folder / "job.dat").read_text().split("time")[-1].splitlines()[1:], ndmin=2)
    block = (folder / "job.frd").read_text().rsplit(" -4  STRESS", 1)[1].split("\n -3")[0]
    lines = [line for line in block.splitlines() if line.startswith(" -1")]
    stresses = [[float(line[i : i + 12]) for i in range(13, 85, 12)] for line in lines]
    return {int(row[0]): row[1:] for row in rows}, np.array(stresses)


def mystran(deck):
    """The displacements by node; none if it stops."""
    program = required(os.environ.get("MYSTRAN") or shutil.which("mystran"), "MYSTRAN")
    subprocess.run(
        [program, deck.name], cwd=deck.parent, stdin=subprocess.DEVNULL, capture_output=True
    )
    printed = deck.with_suffix(".F06").read_text().partition("D I S P L A C E M E N T S")[2]
    rows = re.findall(r"^ +(\d+) +0((?: +\S+){3})", printed.split("S P C")[0], re.MULTILINE)
    return {int(node): np.array(values.split(), float) for node, values in rows}


def difference(moved, reference):
    found, expected = (np.array([one[node] for node in reference]) for one in (moved, reference))
    return np.abs(found - expected).max() / np.abs(expected).max()


@pytest.mark.slow
def test_calculix_and_mystran_agree_on_one_tooth(tmp_path):
    references = {}
    for element in ("hex20", "hex20r"):
        references[element], _ = calculix(tmp_path, gear="pinion", element=element)
        written(tmp_path / f"{element}.bdf", gear="pinion", element=element)
        moved = mystran(tmp_path / f"{element}.bdf")
        assert difference(moved, references[element]) < 2e-6
    # The other integration is told apart
    assert difference(moved, references["hex20"]) > 1e-3


@pytest.mark.slow
def test_they_agree_on_8_nodes_once_both_have_the_plain_cell(tmp_path):
    """As written, each program uses its own cure for locking, and the two cures differ."""
    inp, bdf = tmp_path / "job.inp", tmp_path / "tooth.bdf"
    options = {"gear": "pinion", "element": "hex8"}
    inp.write_text(written(inp, format="calculix", **options).replace("C3D8I", "C3D8"))
    bdf.write_text(written(bdf, **options).replace("REDUCED", "   FULL"))
    assert difference(mystran(bdf), solve_in_calculix(tmp_path)[0]) < 2e-6


@pytest.mark.slow
def test_mystran_which_has_no_contact_gives_no_answer_for_a_pair(tmp_path):
    written(tmp_path / "pair.bdf")
    assert not mystran(tmp_path / "pair.bdf")
    assert "*ERROR" in (tmp_path / "pair.F06").read_text()


@pytest.mark.slow
def test_one_gear_in_calculix_has_our_own_root_stress(tmp_path):
    source = gears(pair__helix_angle=0, analysis__teeth=3, analysis__resolution="normal")
    _, stresses = calculix(tmp_path, source, gear="pinion")
    model = alone(source, "pinion")
    fillets = np.setdiff1d(model.node_sets["pinion_drive_fillets"], model.held)
    theirs = np.linalg.eigvalsh(stresses[fillets][:, [[0, 3, 5], [3, 1, 4], [5, 4, 2]]]).max()
    load = model.tooth_load
    radius = np.hypot(*model.nodes[load.nodes[0], :2])
    ours = fempipe.bend(source, force=load.force, radius=radius).bending.root_stress_max
    assert theirs == pytest.approx(ours, rel=0.03)
