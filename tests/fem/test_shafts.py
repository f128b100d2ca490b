"""Shafts and bearings, solved with the contact."""

import math
from dataclasses import replace
from functools import cache

import bodies
import numpy as np
import pytest
import slices
from helpers import QUICK, case, codes, standard

import fempipe
from fempipe.case.building import build
from fempipe.case.building.system import build_system
from fempipe.elastic import Elastic
from fempipe.fem.elastic import cache as gear_cache
from fempipe.fem.meshing import Resolution
from fempipe.formulas.beam import Beam
from fempipe.geometry.gears.shaft import Bearing, OtherLoad, Section, Shaft
from fempipe.geometry.tca import analyse
from fempipe.report.plots.body_plots import shaft_sheet
from fempipe.system import GearCache
from fempipe.system.building import ModelBuilder

SHAFT = {
    "sections": [{"start": -30, "end": 30, "diameter": 8}],
    "bearings": [{"at": -20}, {"at": 25}],
}


@cache
def overhung():
    model = fempipe.Model(case("overhung-pinion", **QUICK))
    return model, model.solve()


def test_a_hollow_beam_on_springs_bends_and_twists_as_timoshenkos():
    keys = Shaft(
        sections=(
            Section(start=0, end=70, diameter=40, bore=20),
            Section(start=70, end=200, diameter=40, bore=20),
        ),
        bearings=tuple(Bearing(at=at, radial_stiffness=1e6) for at in (0, 200)),
        torque_at=0.0,
        material=Elastic(206_800.0, 0.29),
        loads=(OtherLoad(at=100, radius=50, tangential=1000, at_torque=1e4),),
    )
    beam, material = Beam.of(keys, 1.0, np.array([150.0]), math.inf), keys.material
    moved = beam.deflections(beam.stiffness, beam.other_loads(2e4, False)[:, None])[
        beam.dofs(100), 0
    ]
    modulus, shear = material.youngs_modulus, material.youngs_modulus / 2.58
    area, inertia = math.pi * 300, math.pi * (40**4 - 20**4) / 64
    sag = 200**3 / (48 * modulus * inertia) + 200 / (4 * 0.62 * shear * area) + 1 / 2e6
    assert moved[:2] == pytest.approx([-2000 * sag, 0], rel=1e-3, abs=1e-12)
    assert moved[5] == pytest.approx(2000 * 50 * 100 / (2 * shear * inertia))
    clamped = replace(keys, bearings=tuple(replace(b, tilt_stiffness=1e15) for b in keys.bearings))
    stiffer = replace(beam, shaft=clamped).deflections(
        beam.stiffness, beam.other_loads(2e4, False)[:, None]
    )
    assert stiffer[beam.dofs(100)[0], 0] == pytest.approx(
        -2000 * (sag - 200**3 / (64 * modulus * inertia)), rel=1e-3
    )


def test_an_overhung_pinion_bends_as_the_beam_does_and_loads_its_near_end():
    solution = overhung()[1]
    result = solution.result
    ours, beam = bodies.overhang(result)
    assert ours == pytest.approx(beam, rel=0.01)
    load = result.stress.face_load.line_load
    assert load[0] > 2 * np.mean(load) and result.shafts.misalignment_um > 0
    # Independent slices resist a tilt less than teeth do
    assert 1 < result.stress.face_load_factor / slices.face_load_factor(result, 19) < 1.3
    far, near = result.shafts.pinion.bearing_loads
    assert near - far == pytest.approx(result.forces.normal, rel=1e-6)
    assert "shaft_misalignment" in codes(result) and "large_deflection" not in codes(result)
    # The wind-up is several times the teeth's deflection, and is no part of the error
    assert result.shafts.mean_gap_um > 3 * result.stress.transmission_error_um.mean
    assert list(shaft_sheet(result, solution._solved).cells) == [
        "pinion",
        "pinion-deflection",
        "gap",
    ]


def test_the_advised_correction_evens_the_load_on_the_same_condensed_gears(monkeypatch):
    model, solution = overhung()
    monkeypatch.setattr(gear_cache, "condense_tooth", None)
    shafts = solution.result.shafts
    advice = {
        "pinion.modifications.helix_slope": shafts.helix_slope_um / 1e3,
        "pinion.modifications.lead_crowning": shafts.lead_crowning_um / 1e3,
        "pinion.shaft.sections": "[{ start = -220, end = 25, diameter = 50 }]",
    }
    corrected = model.solve(advice, at=[-3, 3]).result
    assert corrected.stress.face_load_factor < 1.06
    assert "shaft_misalignment" not in codes(corrected)


def test_a_shafts_tilt_loads_the_face_as_the_same_mounting_error_does():
    model, solution = overhung()
    tilt = solution.result.shafts.misalignment_um / 1e3
    mounted = model.solve(
        {"pinion.shaft": {}, "pinion.bore_diameter": 50, "misalignment.mesh": tilt}
    )
    ours, theirs = (own.result.stress for own in (solution, mounted))
    assert ours.face_load_factor == pytest.approx(theirs.face_load_factor, rel=0.1)
    assert ours.mesh_stiffness_n_per_um.mean == pytest.approx(
        theirs.mesh_stiffness_n_per_um.mean, rel=0.1
    )


def shafts_of(gear_pair):
    builder = ModelBuilder(build_system(gear_pair), analyse(gear_pair), GearCache(), map)
    return builder.at(Resolution(4, 3, 2, 4.5, 1, 3.0, 11, 5)).first.shafts


@pytest.mark.parametrize("kind", ["parallel", "internal"])
@pytest.mark.parametrize("gear", ["pinion", "wheel"])
@pytest.mark.parametrize("coast", [False, True])
@pytest.mark.slow
def test_another_gear_that_balances_the_mesh_leaves_the_bearings_idle(kind, gear, coast):
    """It has the opposite force at the same point, so every sign of force and thrust is tested."""
    keys = {"pair__type": kind, "pair__helix_angle": 20, "wheel__addendum": 0.8}
    plain = build(standard(20, **keys))
    torque, ring = plain.case.load.torque, kind == "internal" and gear == "wheel"
    tangential, helix = 1e3 * torque / plain.pinion.nominal.radius, math.radians(20)
    pinion, radial = gear == "pinion", tangential * math.tan(math.radians(20)) / math.cos(helix)
    # The mesh brakes the pinion and pushes a right-hand one towards +z
    load = {
        "at": 0,
        "radius": abs(getattr(plain, gear).nominal.radius),
        "tangential": -tangential if ring else tangential,
        "radial": radial if ring else -radial,
        "axial": tangential * math.tan(helix) * (-1 if pinion else 1),
        "at_torque": torque,
    }
    gaps = []
    for loads in ([], [load]):
        gear_pair = build(standard(20, **keys, **{f"{gear}__shaft": SHAFT | {"loads": loads}}))
        gaps.append(shafts_of(gear_pair.reversed() if coast else gear_pair).mean_gap)
    assert abs(gaps[1]) < 0.03 * gaps[0]


def test_a_long_pinion_without_its_shaft_is_warned_of():
    long = standard(14, pinion__shift=0.3, pinion__face_width=20, wheel__face_width=20, **QUICK)
    model = fempipe.Model(long)
    assert "long_pinion" in codes(model.solve(at=[0]).result)
    result = model.solve({"pinion.shaft": SHAFT}, at=[0]).result
    assert "long_pinion" not in codes(result) and result.shafts.lead_crowning_um > 0
    assert "long_pinion" not in codes(overhung()[1].result)


def section(start, end, **keys):
    return {"start": start, "end": end, "diameter": 8} | keys


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"sections": [section(-30, 5), section(0, 30)]}, "sections = .*overlap.*start the next"),
        ({"sections": [section(-30, 0), section(5, 30)]}, "sections = .*leave a gap"),
        ({"sections": [section(30, -30)]}, "sections = .*must end beyond"),
        ({"sections": [section(-30, 30, bore=8)]}, "sections = .*leaves no wall"),
        ({"sections": [section(-30, 30, diameter=22, bore=20)]}, "sections = .*reaches into it"),
        ({"sections": [section(-30, 30, diameter=-1)]}, "in entry 1, diameter = -1: give"),
        ({"sections": [section(-30, 30, size=1)]}, "in entry 1, size = 1: unknown key"),
        ({"sections": [{"start": 0, "end": 1}]}, "diameter is missing"),
        ({"sections": [section(10, 30)]}, "sections = .*miss the gear"),
        ({"sections": []}, "sections = .*give at least one"),
        ({"sections": 5}, "sections = 5: give a list"),
        ({"bearings": [{"at": 0}]}, "bearings = .*needs two"),
        ({"bearings": [{"at": 9}, {"at": 9}]}, "bearings = .*needs two"),
        ({"bearings": [{"at": 0}, {"at": 90}]}, "bearings = .*90 is off the shaft"),
        ({"torque_at": -31}, "torque_at = -31.0: .*give -30 to 30"),
    ],
)
def test_a_shaft_that_cannot_exist_is_refused(keys, words):
    with pytest.raises(fempipe.CaseError, match=f"^pinion.shaft.*{words}"):
        fempipe.check(standard(20, pinion__shaft=SHAFT | keys))
