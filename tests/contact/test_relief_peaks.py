"""The narrow peak of pressure where a relief starts."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import case, fault

import fempipe
from fempipe.contact.bands import Span
from fempipe.contact.creases import plane_peaks
from fempipe.contact.flank_pressure import highest
from fempipe.contact.model import SystemModel
from fempipe.contact.spans import _extended
from fempipe.system.position import PositionSolver


def pressure_on_other_cells(solution, angle, **resolution):
    """At a pinion angle in degrees, with the same mesh."""
    model = solution._solved.model
    other = replace(model, resolution=replace(model.resolution, **resolution))
    system = SystemModel((other,), solution._solved.system.drive)
    (position,) = PositionSolver(system, map).contacts(np.radians([angle]))
    return position.flank_pressure


@pytest.fixture(scope="module")
def relieved_rack():
    """Its peak lies where the starts of a linear tip relief and a linear end relief cross."""
    return fempipe.Model(case(fault("more-torque-safer")))


@pytest.mark.slow
def test_more_torque_raises_the_peak_and_the_stated_error_covers_it(relieved_rack):
    usual, more = (relieved_rack.solve({"load.torque": 631.6 * own}) for own in (1, 1.1))
    low, high = (own.result.stress.flank_pressure_max for own in (usual, more))
    assert 1.015 < high / low < np.sqrt(1.1)
    peak = more.result.stress.peaks.flank_pressure
    assert peak.z == pytest.approx(-18 + 4.32, abs=0.1)
    converged = pressure_on_other_cells(more, peak.pinion_angle_deg, strips=90, cells=13)
    assert 0 < high / converged - 1 < more.result.accuracy.flank_pressure <= 0.02


def test_the_peak_follows_small_changes_of_torque_smoothly(relieved_rack):
    results = [
        relieved_rack.solve({"load.torque": torque}, at=[-4.08]).result
        for torque in np.linspace(600, 720, 9)
    ]
    steps = np.diff([result.stress.flank_pressure_max for result in results])
    assert steps == pytest.approx(steps.mean(), rel=0.5)


def misaligned_spur(**modifications):
    return case(
        {
            "pair": {"module": 3},
            "pinion": {"teeth": 23, "face_width": 40, "modifications": modifications},
            "wheel": {"teeth": 47, "face_width": 44},
            "load": {"torque": 300},
            "misalignment": {"mesh": "20 um"},
            "analysis": {"resolution": "coarse"},
        }
    )


@pytest.mark.parametrize(("shape", "length"), [("linear", 4), ("linear", 0.9), ("parabolic", 2)])
def test_the_peak_where_an_end_relief_starts_needs_no_more_strips(shape, length):
    given = misaligned_spur(end_relief="15 um", end_relief_length=length, end_relief_shape=shape)
    solution = fempipe.Model(given).solve(at=[-3])
    converged = pressure_on_other_cells(solution, -3, strips=120, pressure_tolerance=0.001)
    assert solution.result.stress.flank_pressure_max == pytest.approx(converged, rel=0.015)


def test_the_peak_of_a_short_end_relief_counts_when_the_load_reaches_the_end():
    """It starts within a quarter of a module of that end, where Hertz's pressure is taken."""
    model = fempipe.Model(misaligned_spur(end_relief="6 um", end_relief_length=0.6))
    solutions = [model.solve({"load.torque": torque}, at=[-3]) for torque in (10, 300)]
    light, heavy = (solution._solved.positions[0].contacts[0] for solution in solutions)
    assert heavy.end_contact and not light.end_contact
    for contact in (light, heavy):
        assert contact.flank_pressure == pytest.approx(contact.peak_pressures.max(), rel=0.01)
        assert contact.face_coords[0][contact.flank_strip, 0] == pytest.approx(-19.4, abs=0.15)


def test_a_cliff_beside_a_peak_does_not_raise_it():
    places, smooth = np.arange(5.0), np.ones(5, bool)
    assert highest(places, 9 - (places - 2.3) ** 2, smooth) == (pytest.approx(9), 2)
    assert highest(places, np.array([0, 5, 10, 9.5, 9]), smooth) == (10, 2)


@pytest.mark.parametrize("end", [10.0, 10.000001, 13.0])
def test_a_longer_span_keeps_its_strips_on_the_peaks(end):
    span = Span(0, np.array([0, 1, 4, 4.1, 4.2, 7, 9, 10]))
    edges = _extended(span, -2.0, end).edges
    assert set(span.edges[1:-1]) < set(edges) and tuple(edges[[0, -1]]) == (-2, end)
    assert np.diff(edges).min() == pytest.approx(0.1)


def test_the_plane_solution_gives_hertzs_pressure_and_that_on_a_blended_crease():
    """The crease adds  s·clip(x/blend, ±1/2)  to the slope κ·x of the gap (Johnson 1985, 2.7)."""
    modulus, curvature, slope, blend, half = 113e3, 0.1, 0.02, 0.004, 0.08
    x = np.linspace(-0.2, 0.2, 1025)
    crease = slope / 2 * np.where(abs(x) > blend / 2, abs(x) - blend / 4, x**2 / blend)
    gaps = curvature * x**2 / 2 + np.array([0 * x, crease, crease])
    smooth_load = np.pi * modulus * curvature * half**2 / 4
    # For a blend far narrower than the contact
    load = smooth_load + modulus * slope * half / 2
    smooth = modulus * curvature * half / 2
    peak = smooth + modulus * slope / (2 * np.pi) * (1 + np.log(4 * half / blend))
    loads = np.array([smooth_load, load, 100 * load])
    found = plane_peaks(gaps, np.full(3, 0.4), loads, modulus)
    assert found == pytest.approx([smooth, peak, 0], rel=5e-3)


@pytest.mark.slow
def test_the_peak_on_a_sharply_blended_tip_relief_needs_no_more_cells():
    relief = {"tip_relief": "25 um", "tip_relief_length": 2, "tip_relief_shape": "linear"}
    model = fempipe.Model(misaligned_spur(**relief))
    usual = model.solve().result.stress
    sharp = model.solve({"pinion.modifications.blend": 0.01})
    stress = sharp.result.stress
    angle = stress.peaks.flank_pressure.pinion_angle_deg
    converged = pressure_on_other_cells(sharp, angle, cells=25)
    assert stress.flank_pressure_max == pytest.approx(converged, rel=0.015)
    assert stress.flank_pressure_max > 1.3 * usual.flank_pressure_max


def test_the_peak_on_a_sharply_blended_end_relief_needs_no_shorter_strips():
    given = misaligned_spur(end_relief="15 um", end_relief_length=4, blend=0.02)
    solution = fempipe.Model(given).solve(at=[-3])
    # These strips are shorter than the blend
    resolved = pressure_on_other_cells(solution, -3, pressure_tolerance=1e-4)
    assert solution.result.stress.flank_pressure_max == pytest.approx(resolved, rel=0.015)
