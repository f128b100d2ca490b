"""The mesh of a cracked tooth, and the limits of a crack."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import gear_pair, standard

from fempipe.case.building import build
from fempipe.fem.cracks.crack import Crack, CrackError, check_crack, deepest
from fempipe.fem.cracks.mesh import crack_tooth, mesh_cracked_gear
from fempipe.fem.meshing import RESOLUTIONS, mesh_gear, mesh_tooth
from fempipe.fem.meshing.element import FACES, scaled_jacobians, volumes
from fempipe.geometry.involute.gear import COAST, DRIVE
from fempipe.numerics import norm, unit

COARSE = RESOLUTIONS["coarse"]


def surface(cells):
    """The corners of the faces that only one cell has."""
    faces, counts = np.unique(
        np.sort(cells[:, FACES[:, :4]].reshape(-1, 4)), axis=0, return_counts=True
    )
    return faces[counts == 1]


@pytest.mark.parametrize(
    ("example", "gear"),
    [("spur", 0), ("helical", 1), ("ring", 1), ("rack", 1), ("webbed-wheel", 1), ("face-1", 0)],
)
def test_any_crack_within_the_limit_fills_the_tooth_with_valid_cells(example, gear):
    cut, random = gear_pair(example).gears[gear], np.random.default_rng(gear)
    mesh = mesh_tooth(cut.tooth, COARSE, cut.body)
    for share, side, z in ((0.03, COAST, None), (0.5, DRIVE, (-0.3, 0.6)), (1.0, DRIVE, None)):
        span = z and tuple(cut.tooth.blank.half_width * np.array(z))
        crack = Crack(1.0, random.uniform(-0.7, 1.0), span, side)
        cracked = crack_tooth(mesh, replace(crack, depth=share * deepest(cut.tooth, crack)))
        assert scaled_jacobians(cracked.nodes, cracked.cells).min() > 0.02
        assert volumes(cracked.nodes, cracked.cells).sum() == pytest.approx(
            volumes(mesh.nodes, mesh.cells).sum(), rel=3e-4
        )


@pytest.mark.parametrize("side", [DRIVE, COAST])
@pytest.mark.parametrize(
    ("example", "gear", "tangent"), [("spur-involute", 0, 30), ("ring", 1, 60)]
)
def test_a_crack_starts_at_the_tangent_and_has_its_depth_and_angle(example, gear, tangent, side):
    tooth = gear_pair(example, pair__helix_angle=0).gears[gear].tooth
    cracked = crack_tooth(mesh_tooth(tooth, COARSE), Crack(1.5, math.radians(20), side=side))
    mouth, tip = cracked.nodes[cracked.lips[0, [0, -1], 0]]
    profile_coords, angles = tooth.flank(side).root(np.linspace(0, 1, 4001), 0.0)
    fillet = tooth.blank.cartesian(profile_coords, 0.0, angles)[:, :2]
    nearest = norm(fillet - mouth[:2]).argmin()
    upward = unit(fillet[nearest + 1] - fillet[nearest - 1])
    assert norm(fillet[nearest] - mouth[:2]) < 1e-3
    assert -side * mouth[0] > 0
    assert math.degrees(math.acos(abs(upward[1]))) == pytest.approx(tangent, abs=0.2)
    assert norm(tip - mouth) == pytest.approx(1.5)
    assert math.degrees(math.asin(upward @ (tip - mouth)[:2] / 1.5)) == pytest.approx(20, abs=0.2)


def test_a_crack_that_needs_the_whole_of_a_thin_rim_has_a_mesh():
    tooth, crack = gear_pair("thin-planet").wheel.tooth, Crack(1.0, math.radians(-30))
    mesh = mesh_tooth(tooth, RESOLUTIONS["normal"])
    assert crack_tooth(mesh, replace(crack, depth=deepest(tooth, crack))).min_scaled_jacobian > 0.15


def test_on_a_helical_rack_the_depth_is_that_of_the_normal_section():
    tooth = gear_pair("rack", pair__helix_angle=30).wheel.tooth
    cracked = crack_tooth(mesh_tooth(tooth, COARSE), Crack(2.0))
    mouths, tips = cracked.nodes[cracked.lips[0, [0, -1], :3]]
    along = unit(mouths[2] - mouths[0])
    assert norm(np.cross(tips[0] - mouths[0], along)) == pytest.approx(2.0, rel=1e-3)


@pytest.mark.parametrize("corners_only", [False, True])
def test_a_cracked_gear_is_open_only_at_its_cracks(corners_only):
    cut = build(standard(14, pair__helix_angle=15, pinion__shift=0.3)).pinion
    cracks = {0: Crack(0.5, z=(-1.0, 3.0)), 1: Crack(0.8, side=COAST), -1: Crack(0.2, z=(-2, 0.5))}
    mesh = mesh_cracked_gear(cut.tooth, COARSE, cut.body, range(14), cracks, corners_only)
    outer, sets = surface(mesh.cells), mesh.node_sets
    on_crack = np.isin(outer, sets["crack_faces"]).all(axis=1)
    at_ends = np.isclose(np.abs(mesh.nodes[outer, 2].mean(axis=1)), 3.0)
    on_tips = np.isclose(norm(mesh.nodes[outer, :2]), cut.tooth.blank.tip).all(axis=1)
    named = np.concatenate([nodes for name, nodes in sets.items() if "crack" not in name])
    assert (on_crack | at_ends | on_tips | np.isin(outer, named).all(axis=1)).all()
    corners = mesh.nodes[mesh.cells[:, FACES[:, :4]][*mesh.faces_among(sets["crack_faces"]).T]]
    diagonals = corners[:, 2:] - corners[:, :2]
    area = norm(np.cross(diagonals[:, 0], diagonals[:, 1])).sum() / 2
    slant = math.hypot(1, cut.tooth.blank.twist * cut.root)
    assert area == pytest.approx(2 * slant * (0.5 * 4 + 0.8 * 6 + 0.2 * 2.5), rel=0.01)
    # Only the front's nodes are not doubled
    lips = mesh.nodes[sets["crack_faces"]]
    single = (norm(lips[:, None] - lips) < 1e-9).sum(axis=1) == 1
    assert np.array_equal(sets["crack_faces"][single], sets["crack_fronts"])
    assert np.array_equal(np.unique(mesh.cells), np.arange(len(mesh.nodes)))
    counts = np.bincount(mesh.slots)
    assert np.flatnonzero(counts != len(mesh.tooth.cells)).tolist() == [0, 1, 13]


def test_a_crack_over_the_whole_face_needs_no_other_layers():
    mesh = mesh_tooth(gear_pair("helical").pinion.tooth, COARSE)
    whole, part = (crack_tooth(mesh, Crack(1.0, z=z)) for z in (None, (-3.0, 5.0)))
    assert len(whole.hung) == 0 < len(part.hung)
    gear = mesh_gear(mesh, range(-1, 2), replaced={0: whole})
    on_joints = gear.numbers[1, np.append(mesh.cuts[DRIVE], mesh.cuts[COAST])]
    assert not np.isin(surface(gear.cells), on_joints).all(axis=1).any()


def test_the_limit_is_where_the_tooth_or_its_rim_ends():
    """Straight across, a rack's tooth is as thick as its flanks are apart at the tangent."""
    tooth = gear_pair("rack", pair__helix_angle=0).wheel.tooth
    module, mesh = tooth.blank.module, mesh_tooth(tooth, COARSE)
    across = crack_tooth(mesh, Crack(1.0, math.radians(30)))
    thickness = 2 * abs(across.nodes[across.lips[0, 0, 0], 0])
    left = thickness - deepest(tooth, across.crack)
    assert 0.2 * module < left < 0.25 * module
    thin = replace(tooth, blank=replace(tooth.blank, rim=tooth.blank.tip - 3 * module))
    assert deepest(thin, Crack(1.0)) < 0.6 * deepest(tooth, Crack(1.0))


@pytest.mark.parametrize(
    ("crack", "field", "most"),
    [
        (Crack(20.0), "depth", 8.99),
        (Crack(0.0), "depth", 8.99),
        (Crack(math.nan), "depth", 8.99),
        (Crack(1.0, 1.2), "angle", math.pi / 3),
        (Crack(1.0, z=(10.0, 31.0)), "z", 30),
        (Crack(1.0, z=(5.0, -5.0)), "z", 30),
    ],
)
def test_a_crack_that_does_not_fit_is_refused_with_its_limit(crack, field, most):
    tooth = gear_pair("spur").pinion.tooth
    with pytest.raises(CrackError) as caught:
        crack_tooth(mesh_tooth(tooth, COARSE), crack)
    assert (caught.value.field, caught.value.most) == (field, pytest.approx(most, rel=0.01))
    check_crack(tooth, Crack(deepest(tooth, Crack(1.0))))


def test_checking_a_crack_loads_only_numpy():
    code = "import sys, fempipe.fem.cracks.crack; assert not {'scipy', 'skfem'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
