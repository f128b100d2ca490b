"""Rims, webs, hubs and outlines: their keys, meshes, stresses and exports."""

import math
import shutil

import bodies
import given_load
import numpy as np
import pytest
from helpers import QUICK, case, codes, required, standard

import fempipe
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_gear, mesh_tooth
from fempipe.fem.meshing.element import FACES, volumes
from fempipe.fem.meshing.gmsh_session import gmsh_session
from fempipe.report.plots.body_plots import body_sheet, shaft_sheet
from fempipe.report.tables.body_text import bodies_table
from fempipe.system.fillet_history import FilletHistory

WEB = {"rim_thickness": 2, "web_thickness": 2, "seat_diameter": 10}
RING = {"pair__type": "internal", "wheel__process": "moulded", "wheel__addendum": 0.6}
# On a wheel of 40 teeth and module 1, whose roots are at r = 18.75, or at 21.25 in a ring
SHAPES = {
    "web": (WEB, {}),
    "hub wider than the face": (WEB | {"web_offset": 2, "hub_diameter": 16, "hub_width": 9}, {}),
    "cone": ({"outline": [[5, -4], [8, -4], [16.75, 0.5], [16.75, 2.5], [8, -1], [5, 3]]}, {}),
    "two webs": (
        {"outline": [[5, -3], [17, -3], [17, -2], [8, -2], [8, 2], [17, 2], [17, 3], [5, 3]]},
        {},
    ),
    "fillet into the rim": (
        {"outline": [[5, -1], [17, -1], [17, 3], [16.99, 2.4], [16.8, 1.6], [16, 1], [5, 1]]},
        {},
    ),
    "wider than the rim": ({"outline": [[5, -1], [17, -5], [17, 2], [5, 1]]}, {}),
    "flange": (WEB | {"seat_diameter": 60, "support": 5}, RING),
    "bell": ({"outline": [[23, -3], [25, -3], [25, 8], [6, 8], [6, 6], [23, 6]]}, RING),
}


def pair(body, **keys):
    return standard(18, mate=40, wheel__body=body, **keys)


def swept_volume(polygon):
    (r, z), (next_r, next_z) = polygon.T, np.roll(polygon, -1, axis=0).T
    return abs(math.pi / 3 * ((r + next_r) * (r * next_z - z * next_r)).sum())


@pytest.mark.parametrize("name", SHAPES)
def test_a_body_is_meshed_whole_and_joined_to_its_rim(name):
    body, keys = SHAPES[name]
    gear_pair = build(pair(body, pair__helix_angle=15, **keys))
    gear, coarse = gear_pair.wheel, RESOLUTIONS["coarse"]
    shape = gear.body
    mesh, plain = mesh_tooth(gear.tooth, coarse, shape), mesh_tooth(gear.tooth, coarse)
    added = volumes(mesh.nodes, mesh.cells).sum() - volumes(plain.nodes, plain.cells).sum()
    assert 40 * added == pytest.approx(swept_volume(shape.polygon), rel=1e-4)
    # No face is left open on the rim where the body joins it, nor on a cut between two teeth
    three = mesh_gear(mesh, range(3))
    faces, uses = np.unique(
        np.sort(three.cells[:, FACES].reshape(-1, 8)), axis=0, return_counts=True
    )
    on_cut = np.isin(faces, three.numbers[1, mesh.cuts[1]]).all(axis=1)
    assert uses.max() == 2 and set(uses[on_cut]) == {2}
    assert len(np.unique(mesh.nodes.round(7), axis=0)) == len(mesh.nodes)
    assert np.hypot(*mesh.nodes[mesh.bore].T[:2]) == pytest.approx(abs(shape.seat))
    # The case of a result gives the same body
    saved = fempipe.load_case(fempipe.check(gear_pair.case).to_dict()["case"])
    assert build(saved).wheel.body.polygon == pytest.approx(shape.polygon)


@pytest.mark.parametrize(
    ("body", "keys", "words"),
    [
        (WEB | {"web_offset": 2.5}, {}, "wheel.body.web_offset = 2.5: .*outside the face.* 2 "),
        (WEB | {"web_thickness": 7}, {}, "wheel.body.web_thickness = 7.0: .*face width, 6"),
        (WEB | {"rim_thickness": 15}, {}, "no room for the web"),
        (WEB | {"rim_thickness": 30}, {}, "wheel.body.rim_thickness = 30.0: give 0.1 to"),
        (WEB | {"hub_diameter": 40}, {}, "wheel.body.hub_diameter = 40.0: give 10.2 to"),
        (WEB | {"hub_diameter": 14, "hub_width": 1}, {}, "hub_width = 1.0: give at least"),
        (WEB | {"hub_diameter": 14, "hub_offset": 4}, {}, "hub_offset = 4.0: the hub misses"),
        ({"web_thickness": 2}, {}, "wheel.bore_diameter is missing"),
        ({"web_offset": 1}, {}, "add wheel.body.web_thickness"),
        ({"rim_thickness": 2}, {"wheel__bore_diameter": 10}, "give wheel.body.web_thickness"),
        ({"outline": [[5, -1], [17, 1], [17, -1], [5, 1]]}, {}, "outline = .*crosses itself"),
        ({"outline": [[5, -1], [19, -1], [19, 1], [5, 1]]}, {}, "outline = .*reaches the roots"),
        ({"outline": [[5, 4], [17, 4], [17, 6], [5, 6]]}, {}, "outline = .*does not join"),
        ({"outline": [[5, 0], [8, -1], [17, -1], [17, 1]]}, {}, "outline = .*edge along z"),
        ({"outline": [[5, 0], [6, 0], [7, 0], [8, 0]]}, {}, "outline = .*encloses nothing"),
        ({"outline": [[5, 0, 1]]}, {}, "point 1 is not a pair"),
        ({"outline": SHAPES["cone"][0]["outline"], "web_thickness": 1}, {}, "keep one"),
        ({"support": 6, "rim_thickness": 2}, {}, "support = 6: only a ring"),
        ({"support": "bearing"}, {}, "add wheel.body.rim_thickness"),
        ({"support": "glue"}, {}, 'support = "glue": give "bore"'),
    ],
)
def test_a_body_that_cannot_exist_is_refused(body, keys, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(pair(body, **keys))


def test_a_rim_thickness_takes_the_place_of_a_files_rim_depth():
    ring = fempipe.check(case("ring", wheel__body__rim_thickness=10)).geometry.wheel
    assert ring.bore_diameter - ring.root_diameter == pytest.approx(20)
    assert fempipe.check("webbed-wheel").geometry.wheel.bore_diameter == 80


def test_a_web_winds_up_as_a_disc():
    quick = {"analysis__resolution": "coarse"}
    thin, disc = bodies.wind_up(pair(WEB | {"web_thickness": 1}, **quick))
    assert thin == pytest.approx(disc, rel=0.015)
    assert bodies.wind_up(pair(WEB, **quick))[0] < 0.55 * disc


def test_a_web_off_the_middle_draws_the_load_and_is_sheared_at_its_bore():
    web = WEB | {"web_thickness": 1.5, "web_offset": 2}
    solution = fempipe.Model(pair(web, analysis__teeth=5, **QUICK)).solve(at=[0])
    result, load = solution.result, solution.result.stress.face_load.line_load
    assert load[-2] > 1.2 * load[1] and result.bodies.wheel.misalignment_um < 0
    assert result.mesh.wheel_teeth == 40 and "bonded_rim" not in codes(result)
    shear = 1e3 * result.cycle[0].wheel_torque_nm / (2 * math.pi * 5**2 * 1.5)
    assert math.sqrt(3) * shear < result.bodies.wheel.von_mises_max < 4 * math.sqrt(3) * shear
    assert result.bodies.wheel.diameter < 14
    assert "von Mises stress in the body" in str(bodies_table(result))
    assert list(body_sheet(result, solution._solved).cells) == ["wheel-fillets", "wheel"]
    assert shaft_sheet(result, solution._solved) is None
    radii = np.hypot(*(solution.field(0, "wheel").points[:, :2] - [0, 29]).T)
    assert radii.min() == pytest.approx(5)


def test_a_thinner_planet_is_never_safer():
    harm, angles = [], []
    for thickness in (20, 12, 6):
        planet = case("thin-planet", wheel__body__rim_thickness=thickness, **QUICK)
        solution = fempipe.Model(planet).solve(at=[-4, 0, 4])
        history = FilletHistory(solution._solved, 1)
        harm.append(history.pulsating(0.7).max())
        assert "rim_bending" in codes(solution.result) or thickness != 12
        angles.append(abs(solution.result.bodies.wheel.root_stress_angle_deg))
    assert harm == sorted(harm)
    # The thinnest is stretched most far from both meshes, where the cycle does not look
    result = solution.result
    assert 70 < angles[-1] < 110
    assert result.stress.root_stress_max.wheel > 1.5 * result.cycle[1].root_stress_wheel_mpa


def test_fewer_bolts_stress_a_ring_more_and_one_for_each_tooth_holds_it():
    def solved(support):
        ring = pair({"rim_thickness": 2, "support": support}, **RING, **QUICK)
        return fempipe.run(ring, at=[-10, 10])

    few, many, every, held = map(solved, (3, 13, 40, "bore"))
    stress = [own.stress.root_stress_max.wheel for own in (few, many, every, held)]
    assert stress[0] > 1.2 * stress[1] > 1.2 * stress[2]
    assert stress[2] == pytest.approx(stress[3])
    # The cycle repeats although the bolts do not
    first, last = (row.transmission_error_um for row in few.cycle)
    assert first == pytest.approx(last, rel=1e-3)


def test_exports_hold_the_body(tmp_path):
    body, keys = SHAPES["flange"]
    small = pair(body, analysis__resolution="coarse", **keys)
    written = fempipe.write_mesh(small, tmp_path / "ring.vtu", gear="wheel")
    bare = fempipe.write_mesh(
        fempipe.load_case(small, {"wheel.body": {"rim_thickness": 2}, "analysis.teeth": "all"}),
        tmp_path / "bare.vtu",
        gear="wheel",
    )
    web = math.pi * (30**2 - 23.25**2) * 2
    assert written.mesh.volume - bare.mesh.volume == pytest.approx(web, rel=1e-4)
    mesh = fempipe.Model(small).mesh("wheel")
    x, y, _ = mesh.points[mesh.node_sets["rim"]].T
    assert np.hypot(x, y) == pytest.approx(30)
    assert (np.diff(np.sort(np.arctan2(x, y))) > 0.5).sum() in (4, 5)


@pytest.mark.slow
def test_step_holds_the_body_as_one_solid(tmp_path):
    small = pair(SHAPES["cone"][0], analysis__resolution="coarse")
    volume = fempipe.write_mesh(small, tmp_path / "wheel.vtu", gear="wheel").mesh.volume
    fempipe.write_mesh(small, tmp_path / "wheel.step", gear="wheel")
    with gmsh_session() as gmsh:
        (solid,) = gmsh.model.occ.importShapes(str(tmp_path / "wheel.step"))
        assert gmsh.model.occ.getMass(*solid) == pytest.approx(volume, rel=1e-3)


@pytest.mark.slow
def test_a_thin_ring_agrees_with_calculix(tmp_path):
    """On a coarse export, which is a little too stiff."""
    required(shutil.which("ccx"), "CalculiX")
    ours, theirs, _ = given_load.compare(bodies.small_case(bodies.THIN_RING), tmp_path, "coarse")
    assert vars(ours) == pytest.approx(vars(theirs), rel=0.03)
