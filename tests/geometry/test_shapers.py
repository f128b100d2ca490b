"""The choice of a shaper, and rings that need none."""

import re

import face_gears
import numpy as np
import pytest
from helpers import codes, gear_pair, standard

import fempipe
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.fem.meshing import RESOLUTIONS, mesh_tooth
from fempipe.geometry.involute.gear import SIDES
from fempipe.geometry.tca import analyse


def ring(pinion, teeth, **keys):
    return standard(pinion, teeth, pair__type="internal", **keys)


def face(pinion, teeth, **pair):
    keys = {"pair": {"type": "face", "module": 1} | pair, "wheel": {"teeth": teeth}}
    return fempipe.load_case(keys | {"pinion": {"teeth": pinion, "face_width": 15}})


def test_another_shaper_is_chosen_where_the_usual_one_fails():
    with pytest.raises(fempipe.CaseError, match=r"shaper\.teeth = 19"):
        fempipe.check(ring(18, 36, wheel__addendum=0.8, wheel__shaper__teeth=19))
    result = fempipe.check(ring(18, 36, wheel__addendum=0.8))
    assert codes(result)[0] == "shaper_chosen" and "20 teeth" in result.warnings[0].message
    assert result.case.wheel.shaper.teeth == 20
    assert fempipe.load_case(result.case, {"wheel.teeth": 90}).wheel.shaper.teeth is None


def test_a_ring_that_no_shaper_cuts_is_told_what_works():
    with pytest.raises(fempipe.CaseError, match=r"no shaper can cut.*moulded") as refusal:
        fempipe.check(ring(16, 24, wheel__shift=-0.516))
    addendum, teeth = re.search(r"= ([\d.]+) with a shaper of (\d+)", str(refusal.value)).groups()
    for keys in (
        {"wheel__addendum": addendum, "wheel__shaper__teeth": teeth},
        {"wheel__addendum": 0.8, "wheel__shaper__teeth": 14},
        {"wheel__process": "wire-cut"},
    ):
        pair = build(ring(16, 24, wheel__shift=-0.516, **keys))
        assert mesh_tooth(pair.wheel.tooth, RESOLUTIONS["coarse"]).min_scaled_jacobian > 0.1


@pytest.mark.parametrize(
    "keys",
    [{}, {"pair__helix_angle": 20, "wheel__shift": -0.4, "pair__coast_pressure_angle": 23}],
)
def test_a_moulded_ring_has_involutes_and_round_fillets(keys):
    moulded = {"wheel__process": "moulded", "wheel__tool_tip_radius": 0.2, "wheel__addendum": 0.8}
    pair = build(ring(27, 78, module=4.0, pair__backlash=0.1, **moulded, **keys))
    gear = pair.wheel
    for side in SIDES:
        flank = gear.tooth.flank(side)
        up, along = np.linspace(flank.form(0.0), flank.top, 21)[:, None], np.array([-12, 3, 12])
        exact = side * gear.nominal.flank_angle(up, side) + gear.nominal.twist * along
        assert np.abs(up * (flank.angle(up, along) - exact)).max() < 1e-5
        assert flank.root(-0.5, 7.0)[0] == pytest.approx(gear.root)
    assert analyse(pair).transmission_error_arcsec == 0
    if not keys:
        profile_coord, angle = gear.tooth.drive_flank.root(np.array([0.1, 0.5, 0.9]), 0.0)
        a, b, c = gear.tooth.blank.cartesian(profile_coord, 0.0, angle)
        sides = np.linalg.norm([a - b, b - c, c - a], axis=1)
        radius = sides.prod() / (2 * np.linalg.norm(np.cross(b - a, c - a)))
        assert radius == pytest.approx(0.8, rel=1e-4)


def test_only_a_ring_without_a_shaper_is_moulded():
    with pytest.raises(fempipe.CaseError, match="a moulded ring has no shaper"):
        gear_pair("ring", wheel__process="moulded")
    with pytest.raises(fempipe.CaseError, match=r"wheel\.process.*internal"):
        gear_pair("spur", wheel__process="moulded")


def test_a_face_gear_of_120_teeth_for_a_pinion_of_20():
    assert build(face(20, 120)).geometry.wheel.pointing_radius == pytest.approx(68.8, abs=0.05)


@pytest.mark.parametrize(("pinion", "ratio", "angle"), [(17, 3, 20), (19, 11, 20), (40, 15, 25)])
def test_face_gears_of_every_ratio_touch_within_the_pinions_face(pinion, ratio, angle):
    pair = build(face(pinion, pinion * ratio, pressure_angle=angle))
    found = analyse(pair)
    assert (found.transmission_error_arcsec, found.mid_cycle.contact) == (0, "point")
    assert mesh_tooth(pair.wheel.tooth, RESOLUTIONS["coarse"]).min_scaled_jacobian > 0.1


def test_a_face_gear_with_short_teeth_agrees_with_hertz_and_with_a_fine_mesh():
    case = face_gears.face_pair(25, 100, 25)
    result, solution = solve_pair(build(case), [-1.5, 0.0])
    assert abs(face_gears.hertz_error(solution)) < 0.01
    assert result.cycle[1].wheel_torque_nm == pytest.approx(4 * case.load.torque, rel=0.002)
    # At fine resolution. Layers of the usual length give 98.7
    assert result.cycle[0].root_stress_pinion_mpa == pytest.approx(101.3, rel=0.01)
