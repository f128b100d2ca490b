"""Every mounting error stays local to the mesh, and two ways to give one error agree."""

import math

import numpy as np
import pytest
from helpers import QUICK, case, fault, gear_pair, solved

import fempipe
from fempipe.case.building import build
from fempipe.geometry.motion import inverse, move
from fempipe.geometry.tca import analyse, gaps
from fempipe.io.export.assembler import Assembler
from fempipe.report.tables.misalignment import mesh_misalignment

ANGLES = ("intersecting_angle", "crossing_angle", "lead_angle")
WHEELS = {
    "wheel": {"wheel.teeth": 50},
    "huge wheel": {"wheel.teeth": 10_000},
    "rack": {"pair.type": "rack"},
    "ring": {"pair.type": "internal", "wheel.teeth": 80, "wheel.addendum": 0.8},
    "huge ring": {"pair.type": "internal", "wheel.teeth": 10_000, "wheel.addendum": 0.8},
}


def pair_case(keys):
    sizes = {"pair.module": 3, "pinion.teeth": 25, "pinion.face_width": 30, "wheel.face_width": 30}
    return fempipe.load_case({}, sizes | {"pair.backlash": 0.1, "load.torque": 100} | keys)


def gap_at_the_ends(pair):
    """In µm along the transverse line of action, as each end passes the line of centres."""
    z = pair.faces.middles[0] + np.array([-0.5, 0.5]) * pair.faces.width
    angle = -pair.pinion.nominal.twist * (z - pair.faces.middles[0])
    found = gaps(pair, angle, pair.operating.radius(0), z)
    return 1e3 * found.separation * pair.mounting.base_radii[1], found.wheel_face_coord


@pytest.mark.parametrize("helix", [0, 25])
@pytest.mark.parametrize(
    ("wheel", "angle"),
    [(w, a) for w in WHEELS for a in ANGLES if not ("ring" in w and a == "lead_angle")],
)
def test_an_angle_opens_the_gap_of_the_equal_mesh_misalignment(wheel, angle, helix):
    keys = WHEELS[wheel] | {"pair.helix_angle": helix, "wheel.offset": 4}
    tilted = pair_case(keys | {f"misalignment.{angle}": 0.05})
    pair = build(tilted)
    for flank, side in (("drive", pair), ("coast", pair.reversed())):
        expected = mesh_misalignment(
            fempipe.check(fempipe.load_case(tilted, {"load.flank": flank}))
        )
        gap, on_wheel = gap_at_the_ends(side)
        assert abs(expected) > 7
        assert gap[1] - gap[0] == pytest.approx(expected, rel=0.01)
        assert abs(gap.mean()) < 1
        assert on_wheel == pytest.approx(gap_at_the_ends(side.aligned())[1], abs=0.02)


def test_a_tilted_rack_has_the_load_of_the_equal_mesh_misalignment():
    def stress(**errors):
        return fempipe.run(case(fault("rack-tilted"), misalignment=errors, **QUICK), at=[0]).stress

    tilted = stress(intersecting_angle=0.1)
    equal = stress(mesh=-30 * math.radians(0.1) * math.sin(math.radians(20)))
    assert tilted.flank_pressure_max == pytest.approx(equal.flank_pressure_max, rel=2e-3)
    assert tilted.face_load.line_load == pytest.approx(equal.face_load.line_load, abs=1)
    assert tilted.face_load.line_load[-3] > 2 * tilted.face_load.line_load[2]


@pytest.mark.slow
def test_the_slightly_tilted_rack_has_the_pressure_of_an_aligned_one():
    assert solved(fault("rack-tilted")).stress.flank_pressure_max == pytest.approx(1013, rel=0.015)


def test_an_exported_rack_is_tilted_where_it_stands():
    def nodes(angle):
        keys = {"misalignment__intersecting_angle": angle, "analysis__teeth": 3, **QUICK}
        return Assembler(gear_pair(fault("rack-tilted"), **keys), "hex8", None, False).at(0).nodes

    # Its corners are about 20 mm from the pitch point
    assert 10 < np.abs(nodes(0.1) - nodes(0)).max() / math.radians(0.1) < 25


@pytest.mark.parametrize("teeth", [50, 10_000])
@pytest.mark.parametrize("angle", ANGLES[:2])
def test_a_tilt_leaves_the_pitch_point_of_crossed_gears_in_place(teeth, angle):
    keys = {"pair.type": "crossed", "pair.helix_angle": 20, "wheel.helix_angle": 25}
    pair = build(pair_case(keys | {"wheel.teeth": teeth, f"misalignment.{angle}": 0.1}))
    point = np.array([0.0, pair.operating.radius(0), 0.0])
    tilted, aligned = (move(inverse(p.mounting.wheel_frame), point) for p in (pair, pair.aligned()))
    assert tilted == pytest.approx(aligned, abs=1e-6)


@pytest.mark.parametrize(
    ("example", "first", "second"),
    [
        ("crossed", "shaft_angle", "crossing_angle"),
        ("face-1", "shaft_angle", "intersecting_angle"),
    ],
)
def test_two_keys_for_the_shaft_angle_give_one_contact(example, first, second):
    one, other, aligned = (
        gear_pair(example, **keys)
        for keys in ({f"misalignment__{first}": 0.03}, {f"misalignment__{second}": -0.03}, {})
    )
    for side in (lambda pair: pair, lambda pair: pair.reversed()):
        paths = [analyse(side(pair)).path for pair in (one, other, aligned)]
        moved = abs(paths[0].wheel_face_coord.mean() - paths[2].wheel_face_coord.mean())
        apart = abs(paths[0].wheel_face_coord.mean() - paths[1].wheel_face_coord.mean())
        assert apart < 0.2 * moved
        assert paths[0].separation.mean() == pytest.approx(paths[1].separation.mean(), abs=2e-6)
