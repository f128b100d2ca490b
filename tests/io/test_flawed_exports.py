"""Exports of gears whose teeth differ."""

import math
import shutil
import subprocess

import numpy as np
import pytest
from helpers import case

import fempipe
from fempipe.case.building import build, loaded_pair
from fempipe.geometry.motion import inverse, move
from fempipe.io.export.assembler import Assembler

COARSE = {"analysis__resolution": "coarse", "analysis__teeth": 3}
PITCH = 360 / 16  # of the pinion of fzg-c, whose wheel has 24 teeth


def cracked(gear="pinion", tooth=0, **keys):
    return {f"{gear}__damage": [{"kind": "crack", "tooth": tooth, "depth": 1.0, **keys}]}


def pair_at(degrees, example="fzg-c", **keys):
    gear_pair = loaded_pair(build(case(example, **(COARSE | keys))))
    return Assembler(gear_pair, "hex8", None, False).at(degrees)


def wheel_turn(model, perfect):
    """By which the wheel is ahead of its place among perfect teeth."""
    relative = inverse(perfect.parts[1].pose) @ model.parts[1].pose
    return -math.asin(relative[1, 0])


@pytest.mark.parametrize("gear", ["pinion", "wheel"])
def test_a_crack_is_on_the_tooth_that_is_in_mesh_at_its_angle(gear):
    first, later = pair_at(0, **cracked(gear)), pair_at(5 * PITCH, **cracked(gear, 5))
    assert np.allclose(first.nodes, later.nodes, atol=1e-9)
    (crack,) = later.cracks
    lower, upper = (later.face_nodes(faces) for faces in crack.faces)
    assert set(lower.ravel()) & set(upper.ravel()) == set(later.node_sets[f"{gear}_crack_fronts"])
    centres = [np.sort(later.nodes[nodes].mean(axis=1), axis=0) for nodes in (lower, upper)]
    assert np.allclose(*centres)
    # One pitch earlier it has yet to arrive, and the teeth move towards -x
    earlier = pair_at(4 * PITCH, **cracked(gear, 5))
    x = [m.nodes[m.node_sets[f"{gear}_crack_faces"], 0].mean() for m in (later, earlier)]
    assert abs(x[0]) < 9 < x[1] - x[0]


def test_what_a_file_leaves_out_is_named(tmp_path):
    damage = [
        {"kind": "crack", "depth": 1},
        {"kind": "spall"},
        {"kind": "missing-tooth", "tooth": 8},
    ]
    source = case("fzg-c", **COARSE, pinion__damage=damage)
    result = fempipe.write_mesh(source, tmp_path / "pair.bdf", element="hex8")
    spall, far, contact = (w.message for w in result.warnings if w.code == "not_exported")
    assert "pinion.damage.1, a spall" in spall and "no contact between" in contact
    assert "pinion.damage.2" in far and "180°" in far


def test_a_tooth_that_stands_out_is_turned_and_pushes_the_wheel_ahead():
    perfect, model = pair_at(0), pair_at(0, pinion__errors__pitch=["20 um"])
    assert wheel_turn(model, perfect) == pytest.approx(0.02 / 36 * 16 / 24, rel=1e-3)
    pinion = np.unique(model.cells[model.parts[0].cells])
    moved = (model.nodes - perfect.nodes)[pinion]
    assert -moved[:, 0].min() == pytest.approx(0.02 * model.parts[0].tooth.blank.tip / 36, rel=0.01)
    rim = model.node_sets["pinion_rim"]
    assert np.array_equal(model.nodes[rim], perfect.nodes[rim])


@pytest.mark.parametrize(
    ("example", "gear"), [("fzg-c", "pinion"), ("fzg-c", "wheel"), ("ring", "wheel")]
)
def test_eccentric_gears_still_just_touch(example, gear):
    """The wheel is placed by the solver's gaps, and the nodes are moved without them."""

    def gap(model):
        wheel = model.parts[1]
        points = move(inverse(wheel.pose), model.nodes[model.node_sets["pinion_drive_flanks"]])
        flank, blank = wheel.tooth.drive_flank, wheel.tooth.blank
        height, z, angle = blank.coordinates(points)
        near = (height < blank.tip) & (height > flank.form(0.0))
        apart = (angle - flank.angle(height, z) + blank.angular_pitch / 2) % blank.angular_pitch
        return ((apart - blank.angular_pitch / 2) * np.abs(height))[near].min()

    degrees = 3 * 360 / case(example).pinion.teeth
    errors = {f"{gear}__errors": {"eccentricity": "40 um", "eccentricity_angle": 100}}
    perfect, model = pair_at(degrees, example), pair_at(degrees, example, **errors)
    assert abs(wheel_turn(model, perfect) * model.parts[1].tooth.blank.tip) > 0.01
    assert gap(model) == pytest.approx(gap(perfect), abs=0.002)


def test_a_model_has_the_damage_on_the_teeth_as_they_arrive():
    damage = [{"kind": "missing-tooth", "tooth": 4}, {"kind": "crack", "tooth": 8, "depth": 1}]
    source = case("fzg-c", analysis__resolution="coarse", pinion__damage=damage)
    mesh = fempipe.Model(source).mesh()
    x, y, _ = mesh.points.T
    assert x[np.abs(y) < 3].max() < 37 and x.min() < -41
    assert y[mesh.node_sets["crack_faces"]].max() < -28
    assert np.array_equal(np.unique(mesh.cells), np.arange(len(x)))


def test_the_gear_of_a_coast_load_is_the_mirror_image_of_the_one_that_is_solved():
    keys = {"pinion__errors": {"pitch": [0, 0.03], "eccentricity": 0.02, "eccentricity_angle": 70}}
    drive, coast = (
        fempipe.Model(case("fzg-c", **COARSE, **keys, load__flank=flank)).mesh().points
        for flank in ("drive", "coast")
    )
    assert np.allclose(np.sort(drive * [-1, 1, 1], axis=0), np.sort(coast, axis=0), atol=1e-5)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("ccx"), reason="needs CalculiX")
def test_in_calculix_a_crack_softens_its_tooth_only_if_the_load_opens_it(tmp_path):
    def deflection(**keys):
        source = case("fzg-c", **COARSE, **keys)
        fempipe.write_mesh(source, tmp_path / "job.inp", format="calculix", gear="pinion")
        subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True)
        last = (tmp_path / "job.dat").read_text().rpartition("time")[2].splitlines()[1:]
        return np.linalg.norm(np.loadtxt(last)[:, 1:], axis=1).mean()

    sound = deflection()
    opened, closed = (deflection(**cracked(tooth=7, flank=f)) / sound for f in ("drive", "coast"))
    assert opened > 1.05 and abs(closed - 1) < (opened - 1) / 3, (opened, closed)
