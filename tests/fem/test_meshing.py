import numpy as np
import pytest
from helpers import case, gear_pair, standard

from fempipe import AnalysisError
from fempipe.case.building import build
from fempipe.fem.meshing import RESOLUTIONS, mesh_gear, mesh_tooth, resolution_for
from fempipe.fem.meshing.element import scaled_jacobians, volumes
from fempipe.geometry.involute.gear import DRIVE, SIDES

COARSE = RESOLUTIONS["coarse"]


def volume(mesh):
    return volumes(mesh.nodes, mesh.cells).sum()


def exact_volume(tooth):
    """Of one tooth and its rim, for teeth that are the same all along the face."""
    area = -(tooth.blank.rim**2) * tooth.blank.angular_pitch / 2
    ends = []
    for side in SIDES:
        flank = tooth.flank(side)
        heights = np.linspace(flank.form(0.0), flank.blank.tip, 4001)
        root = flank.root(np.linspace(-1, 1, 8001), 0.0)
        radius, angle = np.concatenate([root, [heights, flank.angle(heights, 0.0)]], axis=1)
        area -= side * np.trapezoid(radius**2 / 2, angle)
        ends.append(angle[-1])
    return (area + tooth.blank.tip**2 * (ends[0] - ends[1]) / 2) * 2 * tooth.blank.half_width


def test_surface_nodes_are_on_the_envelope():
    gear = gear_pair("spur-involute", pair__helix_angle=20).pinion
    mesh = mesh_tooth(gear.tooth, COARSE)
    for side in SIDES:
        height, length, angle = gear.tooth.blank.coordinates(mesh.nodes[mesh.flanks[side]])
        exact = side * gear.nominal.flank_angle(height, side) + gear.nominal.twist * length
        assert np.abs(height * (angle - exact)).max() < 1e-5


@pytest.mark.parametrize(
    "gears",
    [
        standard(6, module=0.5),
        standard(15),
        *(standard(teeth) for teeth in range(38, 46)),
        standard(150, module=2),
        standard(1000),
        *(standard(30, pair__helix_angle=helix) for helix in (30, 45, 60)),
        standard(25, pair__pressure_angle=30, pair__coast_pressure_angle=15, pinion__rim_depth=0.5),
    ],
)
def test_awkward_gears_mesh_to_their_volume(gears):
    tooth = build(gears).pinion.tooth
    errors = []
    for name in ("coarse", "normal"):
        mesh = mesh_tooth(tooth, RESOLUTIONS[name])
        assert mesh.min_scaled_jacobian > 0.04
        errors.append(abs(volume(mesh) / exact_volume(tooth) - 1))
    assert errors[0] < 2e-3
    assert errors[1] < 3e-4


@pytest.mark.parametrize("teeth", [range(1), range(-1, 2), range(21)])
def test_teeth_join_without_gaps_or_doubled_nodes(teeth):
    tooth = mesh_tooth(gear_pair("helical").pinion.tooth, COARSE)
    mesh = mesh_gear(tooth, teeth)
    assert len(np.unique(np.round(mesh.nodes, 5) + 0.0, axis=0)) == len(mesh.nodes)
    assert scaled_jacobians(mesh.nodes, mesh.cells).min() == pytest.approx(
        tooth.min_scaled_jacobian
    )
    assert volume(mesh) == pytest.approx(len(teeth) * volume(tooth))
    radii = np.hypot(*mesh.nodes[mesh.node_sets["rim"], :2].T)
    assert np.allclose(radii, tooth.tooth.blank.rim) == (len(teeth) == 21)
    assert len(mesh.node_sets["drive_flanks"]) == len(teeth) * len(np.unique(tooth.flanks[DRIVE]))


def test_fillet_cells_are_smaller_than_flank_cells():
    mesh = mesh_tooth(gear_pair("spur").pinion.tooth, RESOLUTIONS["normal"])

    def sizes(faces):
        return np.linalg.norm(mesh.nodes[faces[:, 0, 1]] - mesh.nodes[faces[:, 0, 0]], axis=-1)

    assert sizes(mesh.fillets[DRIVE]).mean() < 0.3 * sizes(mesh.flanks[DRIVE]).mean()


def test_an_inverted_cell_is_an_error():
    tooth = gear_pair("spur").pinion.tooth
    inside_out = type(tooth)(tooth.blank, tooth.coast_flank, tooth.drive_flank)
    with pytest.raises(AnalysisError, match="inverted cell at radius"):
        mesh_tooth(inside_out, COARSE)


@pytest.mark.parametrize(("starts", "helix"), [(3, 75), (4, 70), (8, 60)])
def test_a_worm_has_sound_cells(starts, helix):
    keys = {"pair__type": "crossed", "pair__helix_angle": helix, "wheel__helix_angle": 90 - helix}
    tooth = build(standard(starts, 30, **keys)).pinion.tooth
    assert mesh_tooth(tooth, RESOLUTIONS["coarse"]).min_scaled_jacobian > 0.1


def test_a_face_gear_pair_with_a_grinding_notch_gets_thinner_layers():
    keys = {"pinion__dedendum": 1.35, "pair__pressure_angle": 20}
    source = {
        "pair": {"type": "face", "module": 2.5, "helix_angle": 15},
        "pinion": {"teeth": 21, "face_width": 42, "shift": 0.2},
        "wheel": {"teeth": 116, "addendum": 0.88},
    }
    smooth, notched = (
        resolution_for(build(case(source, **keys, pinion__tool__grinding_stock=stock)), "normal")
        for stock in (0, 0.07)
    )
    assert notched.layer < 0.6 * smooth.layer
