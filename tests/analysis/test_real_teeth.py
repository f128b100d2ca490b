"""Results and verdicts of teeth that differ, through `fempipe.run`."""

import math
from functools import cache

import numpy as np
import pytest
from helpers import QUICK, case, codes, gear_pair

import fempipe
from fempipe.analysis.history import History
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.conditions import Conditions
from fempipe.analysis.results.comparison import compare_results

STEEL = {"material__name": "18CrNiMo7-6", "load__speed": 1000, "load__life": 10000}
BORES = {"pinion__bore_diameter": 35, "wheel__bore_diameter": 50}
CRACK = {"kind": "crack", "tooth": 0, "depth": 2}
SPALL = {"kind": "spall", "tooth": 0, "diameter": 84, "length": 1.5, "z": [-10, 10]}


@cache
def model():
    return fempipe.Model(case("spur-involute", **QUICK, **BORES, **STEEL))


def solve(overrides=None, **options):
    return model().solve(overrides, **options).result


@cache
def perfect():
    return solve()


def arcs(*microns):
    """Pitch errors that stand out by so much along the line of action."""
    return [f"{each / math.cos(math.radians(25))} um" for each in microns]


@cache
def proud(microns):
    return model().solve({"pinion.errors.pitch": arcs(0, 0, microns)})


def line(spectrum, order):
    (amplitude,) = np.array(spectrum.amplitude)[np.isclose(spectrum.order, order)]
    return amplitude


@pytest.mark.parametrize(
    ("microns", "least", "largest", "roots"),
    [
        (12, 4.87, 17.19, (171.8, 160.2)),
        pytest.param(5, 9.94, 17.19, (141.9, 133.6), marks=pytest.mark.slow),
        pytest.param(-5, 12.76, 22.13, (141.9, 133.6), marks=pytest.mark.slow),
    ],
)
def test_a_pitch_error_agrees_with_plane_strain(microns, least, largest, roots):
    stress = proud(microns).result.stress
    error = stress.transmission_error_um
    assert (error.min, error.max) == pytest.approx((least, largest), abs=0.6)
    rises = np.divide(stress.root_stress_max.both, perfect().stress.root_stress_max.both)
    assert rises == pytest.approx(np.divide(roots, (139.7, 130.8)), rel=0.04)
    assert stress.transverse_load_factor == pytest.approx(max(rises))


def test_the_proud_tooth_bears_most_and_is_the_one_that_is_rated():
    solution = proud(12)
    result, pinion = solution.result, solution.result.teeth.pinion
    assert np.argmax(pinion.root_stress) == 2
    assert max(pinion.root_stress) == result.stress.root_stress_max.pinion
    assert pinion.root_stress[10] == pytest.approx(perfect().stress.root_stress_max.pinion, 0.005)
    assert pinion.force[10] == pytest.approx(500e3 / 42 / math.cos(math.radians(25)), 1e-3)
    # 21 and 50 have no common factor, so every tooth of the wheel meets it
    assert set(result.teeth.wheel.root_stress) == {result.stress.root_stress_max.wheel}
    overload = result.rating.load_factors.overload
    assert result.safety.pinion.fatigue.stress == pytest.approx(overload * max(pinion.root_stress))
    pressure = math.sqrt(overload) * result.stress.flank_pressure_max
    assert result.safety.wheel.pitting.pressure == pytest.approx(pressure)
    # The few states that are rated hold the extremes of all
    by_row = solution.fillet_stress().stress.max(axis=1)
    assert by_row == pytest.approx([row.root_stress_pinion_mpa for row in result.cycle])
    assert len(History.of(solution._solved).mesh.positions) < len(result.cycle) / 4


def test_one_tooth_gives_sidebands_at_every_order():
    plain, flawed = (
        result.stress.transmission_error_um.spectrum for result in (perfect(), proud(12).result)
    )
    assert plain.order == (21, 42, 63, 84, 105)
    assert plain.amplitude == pytest.approx(perfect().stress.transmission_error_um.harmonics)
    assert flawed.order == tuple(range(1, 116))
    assert min(line(flawed, order) for order in (19, 20, 22, 23)) > 0.01
    # The lowest order of a short pulse is twice its mean
    means = [each.stress.transmission_error_um.mean for each in (perfect(), proud(12).result)]
    assert line(flawed, 1) == pytest.approx(2 * (means[0] - means[1]), rel=0.05)


def test_the_spectra_are_those_of_the_rows():
    result = proud(12).result
    angles = np.radians([row.pinion_angle_deg for row in result.cycle])
    even = np.linspace(angles[0], angles[-1], 8192, endpoint=False)
    for name in ("transmission_error_um", "mesh_stiffness_n_per_um"):
        curve = np.interp(even, angles, [getattr(row, name) for row in result.cycle])
        waves, spread = 2 * np.abs(np.fft.rfft(curve)) / len(even), getattr(result.stress, name)
        assert spread.spectrum.amplitude[:25] == pytest.approx(waves[1:26], abs=0.03 * waves[21])
        assert spread.mean == pytest.approx(curve.mean(), 1e-4)


@pytest.mark.slow
def test_eccentricities_show_at_each_gears_order_and_survive_a_folder(tmp_path):
    keys = {"pinion__errors__eccentricity": "20 um", "wheel__errors__eccentricity": "10 um"}
    result = fempipe.run(case("spur-involute", **QUICK, **keys), out=tmp_path, plots=False)
    spectrum = result.stress.transmission_error_um.spectrum
    assert (line(spectrum, 1), line(spectrum, 21 / 50)) == pytest.approx((20, 10), rel=0.01)
    assert set(range(1, 116)) <= set(spectrum.order) and len(spectrum.order) < 1000
    assert None not in result.teeth.wheel.force
    # The rows have gaps, where worst states lie beyond the turn of the wheel
    assert len(result.unbroken_cycle) < len(result.cycle)
    loaded = fempipe.load_result(tmp_path)
    assert loaded == result
    means = {change.quantity: change.mean for change in compare_results([loaded]).changes}
    assert means["transmission_error_um"] == pytest.approx(result.stress.transmission_error_um.mean)


@pytest.mark.slow
def test_an_eccentricity_gives_twice_its_size_without_load():
    result = solve({"pinion.errors.eccentricity": "20 um"})
    unloaded = [row.unloaded_transmission_error_um for row in result.cycle]
    assert np.ptp(unloaded) == pytest.approx(40, rel=0.005)
    assert line(result.stress.transmission_error_um.spectrum, 1) == pytest.approx(20, rel=0.005)


def test_errors_and_damage_of_zero_change_nothing():
    errors = {"pinion.errors.pitch": [0, 0], "pinion.errors.eccentricity": 0}
    result = solve(errors | {"pinion.damage": [CRACK | {"depth": 0}]})
    assert (result.stress, result.cycle) == (perfect().stress, perfect().cycle)
    assert result.verdict == perfect().verdict and result.verdict.passes
    assert result.stress.transverse_load_factor == 1 and result.teeth is None
    assert result.damage[0].stress_intensity_max == 0


@pytest.mark.slow
def test_pitches_that_miss_the_worst_tooth_warn_and_still_rate_it():
    result = solve({"pinion.errors.pitch": arcs(0, 0, 0, 0, 0, 0, 12), "analysis.pitches": 3})
    assert "too_few_pitches" in codes(result)
    assert result.stress.transverse_load_factor == pytest.approx(1, abs=0.005)
    assert [tooth for tooth, force in enumerate(result.teeth.pinion.force) if force] == [1]
    whole = proud(12).result
    assert result.safety.least("fatigue") == pytest.approx(whole.safety.least("fatigue"), 0.005)
    assert "too_few_pitches" not in codes(whole)


def test_flanks_that_jam_are_reported_with_their_force():
    keys = {"misalignment.centre_distance": -0.05}
    jammed, free = (solve(keys | {"pair.backlash": play}, at=[6]) for play in (0.02, 0.1))
    (notice,) = (each for each in jammed.warnings if each.code == "coast_contact")
    assert f"{jammed.stress.coast_force_max:.0f} N" in notice.message
    assert "coast_contact" not in codes(free) and free.stress.coast_force_max is None


def test_a_grade_rates_its_worst_tooth_and_leaves_the_stresses():
    result = solve({"pinion.accuracy_grade": 7, "wheel.accuracy_grade": 7})
    assert result.stress == perfect().stress
    tooth, loads = result.safety.allowed_tooth, result.rating.load_factors
    # f_pT of the wheel: (0.001·200 + 0.4·4 + 5)·2, rounded. The formulas take the same
    assert tooth.pitch_error_um == 14 == result.tolerances.wheel.single_pitch_um
    assert loads.dynamics.base_pitch_deviation == pytest.approx(14 * math.cos(math.radians(25)))
    # 14 µm are 12.7 along the line of action
    assert tooth.root_factor == pytest.approx(proud(12).result.stress.transverse_load_factor, 0.03)
    # The computed stress holds the error, so only the loads from outside raise it
    rated = result.safety.pinion.fatigue.stress
    assert rated == pytest.approx(loads.overload * tooth.root_stress.pinion)


def test_small_errors_do_not_improve_the_formulas():
    def dynamic_factor(*pitch):
        keys = {f"{gear}__errors__pitch": pitch for gear in ("pinion", "wheel") if pitch}
        return fempipe.check(case("helical-stage", **keys)).rating.load_factors.dynamic.value

    assert dynamic_factor() == dynamic_factor(0) == dynamic_factor(0.002) < dynamic_factor(0.012)


@pytest.mark.parametrize("relief", [0, 0.05])
def test_a_worse_grade_never_has_better_formulas(relief):
    def factors(grade):
        keys = {"pinion__accuracy_grade": grade, "wheel__accuracy_grade": grade}
        for gear in ("pinion", "wheel") if relief else ():
            keys[f"{gear}__modifications__tip_relief"] = relief
            keys[f"{gear}__modifications__tip_relief_length"] = 2
        rating = rate(Conditions.of(gear_pair("spur-involute", load__torque=30, **STEEL, **keys)))
        dynamic = rating.load_factors.dynamic.value
        return rating.flank_safety.pinion, rating.root_safety.pinion, 1 / dynamic

    assert (np.diff([factors(grade) for grade in (5, 6, 7)], axis=0) <= 0).all()


@pytest.mark.slow
def test_the_relief_that_is_advised_for_a_grade_unloads_its_worst_tooth():
    stage = fempipe.Model(case("helical-stage", **QUICK, pinion__accuracy_grade=8))
    result = stage.solve().result
    (notice,) = (each for each in result.warnings if each.code == "edge_contact_in_grade")
    assert "edge_contact" not in codes(result) and result.safety.tip_loaded
    keys = {}
    for table in notice.message.partition("Set ")[2].partition(". That")[0].split("; and "):
        gear, _, settings = table.partition(".modifications.")
        for key, value in (setting.split(" = ") for setting in settings.split(", ")):
            keys[f"{gear}.modifications.{key}"] = value.strip('"') if '"' in value else float(value)
    mended = stage.solve(keys).result
    assert not mended.safety.tip_loaded and "edge_contact_in_grade" not in codes(mended)


@pytest.mark.parametrize(
    ("damage", "mode", "code"),
    [
        pytest.param(CRACK, "root-fatigue", "cracked_root", marks=pytest.mark.slow),
        pytest.param(SPALL, "pitting", "spall_edge", marks=pytest.mark.slow),
        ({"kind": "missing-tooth", "tooth": 0}, "root-fatigue", "edge_contact"),
    ],
)
def test_a_damaged_gear_fails_and_gets_no_relief_for_it(damage, mode, code):
    result = solve({"pinion.damage": [damage]})
    verdict, (found,) = result.verdict, result.damage
    assert (verdict.passes, verdict.mode, verdict.gear) == (False, mode, "pinion")
    assert verdict.factor is None and verdict.basis == "damage"
    assert fempipe.check(result.case).verdict == verdict
    assert not result.safety.pinion.parts() and code in codes(result)
    for kind in ("fatigue", "pitting"):
        factors = [getattr(each.safety.wheel, kind).factor for each in (result, perfect())]
        assert factors[0] <= factors[1] * (1 + 1e-9)
    assert result.warnings[0].message == f"On perfect teeth: {perfect().warnings[0].message}"
    assert (result.teeth.pinion.force[0] is None) == (found.kind == "missing-tooth")
    if found.kind == "crack":
        assert found.stress_intensity_max == max(found.stress_intensity.equivalent)
        assert result.stress.root_stress_max.pinion < 1.03 * perfect().stress.root_stress_max.pinion


@pytest.mark.slow
def test_a_duty_keeps_its_miner_sums_beside_the_damage(tmp_path):
    duty = [{"torque": -500, "hours": 10}, {"torque": 250, "hours": 100}]
    keys = {"load": {"duty": duty, "speed": 1000}, "pinion__damage": [CRACK | {"flank": "drive"}]}
    loaded = case("spur-involute", **QUICK, **BORES, material__name="18CrNiMo7-6", **keys)
    result = fempipe.run(loaded, out=tmp_path, plots=False)
    # The larger torque is on the other flanks, and closes the crack. Plane strain gives 4.65
    # for 500 N·m at the pitch point, and single contact ends a little higher
    assert result.damage[0].point == 2
    assert result.damage[0].stress_intensity_max == pytest.approx(4.65 / 2, rel=0.2)
    assert result.miner_sums is result.duty_damage and result.miner_sums.hours == 110
    assert result.miner_sums.computed.root.wheel and not result.miner_sums.computed.root.pinion
    assert fempipe.load_result(tmp_path) == result
