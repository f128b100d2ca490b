"""Mesh misalignment and axial offsets, measured by the real gaps between the flanks."""

import math

import numpy as np
import pytest
from helpers import case, gear_pair, standard

import fempipe
from fempipe.case.building import build
from fempipe.geometry.tca import analyse, contact_line_across_face, gaps

PAIRS = [
    (example, {"pair__helix_angle": helix, "pair__hand": hand})
    for example in ("spur-involute", "ring")
    for helix, hand in ((0, "right"), (25, "right"), (25, "left"))
]


def gap_on_pitch_cylinder(pair, z):
    """In µm along the transverse line of action, as that place passes the line of centres."""
    angle = -pair.pinion.nominal.twist * (z - pair.faces.middles[0])
    separation = gaps(pair, angle, pair.operating.radius(0), z).separation
    return 1e3 * separation * pair.mounting.base_radii[1]


@pytest.mark.parametrize(("example", "keys"), PAIRS)
@pytest.mark.parametrize("offset", [0, 12])
def test_mesh_misalignment_is_the_gap_across_the_common_face(example, keys, offset):
    pair = gear_pair(example, misalignment__mesh="15 um", wheel__offset=offset, **keys)
    ends = np.array(pair.common_face)
    for side in (pair, pair.reversed()):
        assert gap_on_pitch_cylinder(side, ends) == pytest.approx([-7.5, 7.5], abs=0.03)
    assert gap_on_pitch_cylinder(pair.aligned(), ends) == pytest.approx([0, 0], abs=0.01)


@pytest.mark.parametrize(
    ("example", "keys", "words"),
    [
        ("crossed", {"misalignment__mesh": "5 um"}, 'mesh = 0.005: .*"parallel" or "internal"'),
        ("face-1", {"misalignment__mesh": "5 um"}, 'mesh = 0.005: .*"parallel" or "internal"'),
        ("spur", {"misalignment__mesh": 15}, '"15 um"'),
        ("spur", {"wheel__offset": 60}, "wheel.offset = 60.0: the faces miss"),
        ("crossed", {"pinion__offset": 60}, "pinion.offset = 60.0: the mesh is off the face"),
        ("face-1", {"wheel__offset": 1}, "wheel.offset"),
    ],
)
def test_refusals(example, keys, words):
    with pytest.raises(fempipe.CaseError, match=words):
        fempipe.check(case(example, **keys))


@pytest.mark.parametrize("kind", ["parallel", "internal"])
def test_offset_faces_touch_where_both_have_teeth(kind):
    keys = {"pair__type": kind, "pinion__offset": -0.5, "wheel__offset": 1.5}
    spur = build(standard(30, 90, **keys))
    line = contact_line_across_face(spur, np.zeros(1))
    assert spur.common_face == (-1, 3)
    assert line.face_coord[0, [0, -1]] == pytest.approx([-1, 3])
    assert line.wheel_face_coord[0, [0, -1]] == pytest.approx([-3, 1])
    helical = build(standard(30, 90, pair__helix_angle=20, **keys))
    assert helical.geometry.overlap_ratio == pytest.approx(4 * math.sin(math.radians(20)) / math.pi)
    assert np.abs(analyse(helical).path.separation).max() < 1e-7


def test_an_offset_slides_a_gear_along_a_point_contact():
    plain, slid = (
        analyse(gear_pair("crossed", **keys)).path
        for keys in ({}, {"pinion__offset": 2, "wheel__offset": -1})
    )
    assert np.abs(slid.separation).max() < 1e-7
    assert slid.face_coord.mean() - plain.face_coord.mean() == pytest.approx(-2, abs=0.2)
    assert slid.wheel_face_coord.mean() - plain.wheel_face_coord.mean() == pytest.approx(1, abs=0.2)
