"""The headline figures: no blind zone, worse for a worse pair, and the same at any positions."""

import math
import re

import numpy as np
import pytest
from helpers import QUICK, case, codes, solved

import fempipe
from fempipe.elastic import Elastic, contact_modulus
from fempipe.formulas.hertz import line_contact
from fempipe.system.signal import harmonics

GEARS = ("pinion", "wheel")
COARSE = {"analysis__resolution": "coarse"}


def pair(pinion, wheel, torque, **keys):
    gears = {
        "pinion": {"teeth": pinion, "face_width": 40},
        "wheel": {"teeth": wheel, "face_width": 40},
    }
    return case({"pair": {"module": 3}, "load": {"torque": torque}} | gears, **keys)


def both(**keys):
    return {f"{gear}.modifications.{key}": keys[key] for gear in GEARS for key in keys}


def short_relief(**keys):
    """Its start lies within a quarter of a module of the tips, and passes in 4 % of a pitch."""
    relief = both(tip_relief="35 um", tip_relief_length=1.5)
    return pair(20, 50, 300, pinion__modifications__lead_crowning="20 um", **relief, **keys)


@pytest.mark.slow
def test_the_peak_where_a_short_relief_starts_is_found_at_any_positions():
    model = fempipe.Model(short_relief())
    few, many = (model.solve({"analysis.positions": count}).result for count in (11, 61))
    stress = few.stress
    peak = stress.flank_pressure_max
    assert peak > 2050 > 1.2 * stress.contact_pressure_max_away_from_edges
    assert stress.flank_pressure_max == pytest.approx(many.stress.flank_pressure_max, rel=5e-3)
    # Negative control: the regular positions alone miss it
    assert max(row.flank_pressure_mpa for row in few.cycle if not row.added) < 0.98 * peak
    assert (stress.tip_load_n_per_mm, stress.edge_contact, codes(few)) == (
        0,
        False,
        ["sharp_relief"],
    )
    assert 0.5 < stress.subsurface_von_mises_max / stress.flank_pressure_max < 0.62


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [
        {},
        both(tip_chamfer=0.2),
        both(tip_relief="15 um", tip_relief_length=2) | {"pair.helix_angle": 6},
    ],
)
def test_eleven_positions_give_the_pressure_of_sixty_one(keys):
    model = fempipe.Model(pair(23, 41, 250, **COARSE, **keys))
    few, many = (model.solve({"analysis.positions": n}).result.stress for n in (11, 61))
    assert few.flank_pressure_max == pytest.approx(many.flank_pressure_max, rel=0.02)
    assert few.tip_load_n_per_mm == pytest.approx(many.tip_load_n_per_mm, rel=0.05)
    first = many.transmission_error_um.harmonics[0]
    assert few.transmission_error_um.harmonics == pytest.approx(
        many.transmission_error_um.harmonics, abs=0.02 * first
    )


@pytest.mark.slow
def test_a_loaded_rounding_is_warned_of_and_has_one_peak():
    model = fempipe.Model(case("spur", **COARSE, **both(tip_rounding=0.4)))
    few, many = (model.solve({"analysis.positions": n}).result for n in (7, 41))
    assert few.stress.tip_pressure_max == pytest.approx(many.stress.tip_pressure_max, rel=0.02)
    assert few.stress.tip_pressure_max > 2.5 * few.stress.flank_pressure_max
    assert "rounding reaches" in few.warnings[codes(few).index("edge_contact")].message
    # The rounding is no worse for the flank than the sharp tip that it replaces
    sharp = solved("spur", **QUICK).stress
    assert few.stress.flank_pressure_max == pytest.approx(sharp.flank_pressure_max, rel=0.01)
    assert sharp.tip_pressure_max is None


def test_on_a_sharp_tip_the_pressure_is_hertzs_for_the_line_load():
    solution = fempipe.Model(case("spur-involute", **COARSE)).solve(at=[3.6])
    row, contact = solution.result.cycle[0], solution.contact(0)
    entering = contact.pair == contact.pair.min()
    line_load = (contact.pressure * contact.area)[entering].sum() / 60
    roll = math.sqrt(104**2 - (100 * math.cos(math.radians(25))) ** 2)
    curvature = 1 / roll + 1 / (142 * math.sin(math.radians(25)) - roll)
    steel = Elastic(206800, 0.29)
    hertz, _ = line_contact(line_load, curvature, contact_modulus(steel, steel))
    on_tip = min(solution._solved.positions[0].contacts, key=lambda own: own.pair)
    assert on_tip.flank_pressure == pytest.approx(hertz, rel=0.04)
    assert row.tip_load_n_per_mm == pytest.approx(line_load, rel=0.06)
    assert row.contact_pressure_mpa > 2 * on_tip.flank_pressure


FACE = {
    "pair": {"type": "face", "module": 3, "pressure_angle": 25},
    "pinion": {"teeth": 25, "face_width": 36},
    "wheel": {"teeth": 120},
    "load": {"torque": 30},
}


@pytest.mark.parametrize(
    ("given", "key", "errors"),
    [
        (pair(25, 50, 5), "crossing_angle", (0, 0.1, 0.3, 0.5)),
        (pair(25, 50, 200, pair__helix_angle=15), "mesh", (0, 0.02, 0.06)),
        (FACE, "shaft_angle", (0, 0.1, 0.3)),
    ],
)
@pytest.mark.slow
def test_pressure_rises_with_misalignment(given, key, errors):
    model = fempipe.Model(case(given, **QUICK))
    results = [model.solve({f"misalignment.{key}": error}).result for error in errors]
    assert (np.diff([own.stress.flank_pressure_max for own in results]) > 0).all()
    assert (np.diff([own.stress.face_load_factor for own in results]) > 0).all()
    assert min(row.flank_pressure_mpa for own in results for row in own.cycle) > 0


@pytest.mark.parametrize("helix", [0, 20])
@pytest.mark.slow
def test_the_advised_relief_unloads_the_tips(helix):
    model = fempipe.Model(pair(25, 50, 200, pair__helix_angle=helix, **QUICK))
    plain = model.solve().result
    advice = plain.warnings[codes(plain).index("edge_contact")].message
    amounts = re.findall(r"(\d+) µm more of (\w+\.modifications\.tip_relief)", advice)
    assert len(amounts) == 2 and "end of the face" not in advice
    keys = {key: f"{amount} um" for amount, key in amounts} | both(tip_relief_length=2.5)
    relieved = model.solve(keys).result
    assert relieved.stress.tip_load_n_per_mm < 0.3 * plain.stress.tip_load_n_per_mm
    assert helix or "edge_contact" not in codes(relieved)


@pytest.mark.parametrize("helix", [0, 20])
def test_an_aligned_pair_with_clear_tips_draws_no_warning(helix):
    relief = both(tip_relief="24 um", tip_relief_length=2.5, tip_relief_shape="parabolic")
    result = fempipe.run(pair(25, 50, 200, pair__helix_angle=helix, **relief))
    assert result.stress.edge_contact and codes(result) == []


@pytest.mark.slow
def test_the_face_load_of_a_misaligned_pair_is_that_of_its_slices():
    """K = 1 + c·f/(2w), for the mesh stiffness c, the misalignment f and the line load w."""
    model = fempipe.Model(pair(25, 50, 300, **QUICK))
    aligned, tilted = (model.solve({"misalignment.mesh": own}).result for own in (0, "12 um"))
    load = np.array(tilted.stress.face_load.line_load)
    normal_force = 3e5 / (37.5 * math.cos(math.radians(20)))
    assert 40 * load.mean() == pytest.approx(normal_force, rel=3e-3)
    assert tilted.stress.face_load_factor == pytest.approx(load.max() / load.mean())
    assert aligned.stress.face_load_factor < 1.03
    slope = np.polyfit(tilted.stress.face_load.z, load, 1)[0]
    slices = aligned.stress.mesh_stiffness_n_per_um.mean / 40 * 12 / 40
    # The gap opens towards +z. Slices that hold each other up make a tooth stiffer against tilt
    assert 1 < -slope / slices < 1.2
    assert "-z end of the face" in tilted.warnings[codes(tilted).index("edge_contact")].message


def test_harmonics_of_unevenly_spaced_samples():
    angles = np.sort(np.append(np.linspace(-3, 3, 41), np.random.default_rng(0).uniform(-3, 3, 9)))
    waves = [0.7 * np.cos(math.pi * angles / 3 + 1), 0.2 * np.sin(math.pi * angles)]
    assert abs(harmonics(angles, 5 + sum(waves))) == pytest.approx([0.7, 0, 0.2, 0, 0], abs=1e-3)


def test_a_doubtful_answer_names_the_resolution_to_use():
    given = pair(25, 50, 5, misalignment__crossing_angle=0.3, **COARSE)
    result = fempipe.run(given, at=[0])
    assert max(result.accuracy.root_stress_pinion, result.accuracy.flank_pressure) > 0.02
    assert "analysis.resolution" in result.warnings[codes(result).index("low_accuracy")].message


def test_a_thin_rim_is_said_to_be_bonded():
    thin, usual = (solved("ring", at=(0,), wheel__rim_depth=own, **COARSE) for own in (1, 3))
    assert "wheel.body.rim_thickness" in thin.warnings[codes(thin).index("bonded_rim")].message
    assert "bonded_rim" not in codes(usual)
