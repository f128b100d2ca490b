"""The loaded cycle against independent answers."""

import math

import numpy as np
import pytest
from helpers import case, codes, gear_pair, solved, standard, unloaded

import fempipe
from fempipe.elastic import Elastic, contact_modulus
from fempipe.formulas.hertz import line_contact

STEEL = Elastic(206800, 0.29)


def at_zero(result):
    (row,) = (row for row in result.cycle if abs(row.pinion_angle_deg) < 1e-9)
    return row


def hertz_pressure(pair, row, modulus):
    """For the row's own line load, on the involutes' curvatures at its angle."""
    rolling = math.tan(math.radians(pair.geometry.pinion.working_pressure_angle))
    first, second = pair.mounting.base_radii
    travel = first * math.radians(row.pinion_angle_deg)
    curvature = 1 / (first * rolling + travel) + 1 / (second * rolling - travel)
    return line_contact(row.mid_face_line_load_n_per_mm, curvature, modulus)


def test_involute_sector_against_converged_plane_strain():
    result = solved("spur-involute", analysis__teeth=5)
    row, stress = at_zero(result), result.stress
    assert row.root_stress_pinion_mpa == pytest.approx(123.2, rel=0.03)
    assert row.root_stress_wheel_mpa == pytest.approx(110.1, rel=0.03)
    assert row.transmission_error_um == pytest.approx(11.58, rel=0.03)
    assert stress.root_stress_max.pinion == pytest.approx(132.5, rel=0.03)
    assert stress.root_stress_max.wheel == pytest.approx(124.1, rel=0.03)
    assert stress.transmission_error_um.min == pytest.approx(7.44, rel=0.03)
    assert stress.transmission_error_um.max == pytest.approx(11.86, rel=0.03)


def test_involute_pressure_and_subsurface_stress_against_hertz():
    row = at_zero(solved("spur-involute"))
    pressure, half_width = hertz_pressure(
        gear_pair("spur-involute"), row, contact_modulus(STEEL, STEEL)
    )
    assert row.mid_face_pressure_mpa == pytest.approx(pressure, rel=0.005)
    assert row.contact_pressure_mpa == pytest.approx(793.3, rel=0.02)
    assert row.subsurface_von_mises_mpa == pytest.approx(0.561 * pressure, rel=0.02)
    assert row.subsurface_depth_mm == pytest.approx(0.70 * half_width, rel=0.1)


def test_fzg_type_c_pressure():
    result, steel = solved("fzg-c"), Elastic(206000, 0.3)
    pressure, _ = hertz_pressure(gear_pair("fzg-c"), at_zero(result), contact_modulus(steel, steel))
    assert at_zero(result).mid_face_pressure_mpa == pytest.approx(pressure, rel=0.005)
    assert at_zero(result).contact_pressure_mpa == pytest.approx(1347.3, rel=0.02)
    single = [row.contact_pressure_mpa for row in result.cycle if row.pairs_in_contact == 1]
    assert max(single) == pytest.approx(1442.5, rel=0.01)


def test_unlike_materials():
    keys = {"wheel__material__youngs_modulus": 70000, "wheel__material__poisson_ratio": 0.33}
    row = solved("fzg-c", at=(0,), load__torque=80, **keys).cycle[0]
    modulus = contact_modulus(Elastic(206000, 0.3), Elastic(70000, 0.33))
    pressure, _ = hertz_pressure(gear_pair("fzg-c"), row, modulus)
    assert row.mid_face_pressure_mpa == pytest.approx(pressure, rel=0.005)


@pytest.mark.slow
def test_as_torque_falls_the_error_tends_to_the_unloaded_one():
    keys = {"analysis__resolution": "coarse", "analysis__positions": 11}
    wanted = (
        math.radians(unloaded("spur").transmission_error_arcsec / 3600)
        * 100
        * math.cos(math.radians(25))
    )
    misses = []
    for torque in (10, 0.1, 0.001):
        error = solved("spur", load__torque=torque, **keys).stress.transmission_error_um
        misses.append(abs((error.max - error.min) / (1e3 * wanted) - 1))
    assert misses[0] > misses[1] > misses[2]
    assert misses[2] < 5e-3


@pytest.mark.slow
def test_long_tip_relief_is_quietest_near_the_torque_whose_deflection_matches_it():
    plain = solved("spur-involute", analysis__teeth=5).stress.transmission_error_um
    ratio = gear_pair("spur-involute").geometry.transverse_contact_ratio
    keys = {"analysis__resolution": "coarse", "analysis__positions": 13, "analysis__teeth": 5}
    for gear in ("pinion", "wheel"):
        keys[f"{gear}__modifications__tip_relief"] = f"{plain.max} um"
        keys[f"{gear}__modifications__tip_relief_length"] = (
            (ratio - 1) * 4 * math.pi * math.cos(math.radians(25))
        )
    model, amplitudes = fempipe.Model(case("spur-involute", **keys)), {}
    for torque in (250, 500, 620, 750, 1000):
        error = model.solve({"load.torque": torque}).result.stress.transmission_error_um
        amplitudes[torque] = error.max - error.min
    assert amplitudes[620] < 0.3 * min(amplitudes[250], amplitudes[1000], plain.max - plain.min)
    # At 500 N·m two pairs close half the relief and then deflect as before; one pair is unchanged
    assert amplitudes[500] == pytest.approx(plain.max / 2 + plain.min - plain.max, rel=0.15)
    # Midway through double contact each pair has half the relief. The rule of thumb takes two
    # pairs as twice as stiff as one; sharing a rim they are less, which raises the best torque.
    level = 500 * (plain.max / 2) / (plain.max - plain.min)
    assert 500 < min(amplitudes, key=amplitudes.get) < level


@pytest.mark.slow
def test_concave_on_convex_lowers_the_pressure():
    keys = {"at": (0,), "analysis__resolution": "coarse"}
    novikov, convex = (
        solved(name, **keys).cycle[0] for name in ("novikov", "novikov-involute-wheel")
    )
    assert novikov.contact_pressure_mpa < 0.75 * convex.contact_pressure_mpa


def test_a_rounded_tip_has_a_finite_pressure_and_a_chamfer_has_an_edge():
    def run(key):
        keys = {f"{gear}__modifications__{key}": 0.4 for gear in ("pinion", "wheel")}
        return solved("spur", at=(4.0,), analysis__resolution="coarse", **keys).cycle[0]

    assert run("tip_chamfer").edge_contact
    assert not run("tip_rounding").edge_contact


@pytest.mark.slow
def test_crowning_pays_under_a_crossing_error():
    keys = {"misalignment__crossing_angle": 0.08, "analysis__positions": 9}
    involute, crowned = solved("spur-involute", **keys), solved("spur", **keys)
    assert involute.tca.edge_contact
    assert all(row.edge_contact for row in involute.cycle)
    assert "edge_contact" in codes(involute)
    assert not crowned.tca.edge_contact
    assert not at_zero(crowned).edge_contact
    assert crowned.stress.root_stress_max.pinion < 0.8 * involute.stress.root_stress_max.pinion
    assert crowned.stress.root_stress_max.wheel < 0.8 * involute.stress.root_stress_max.wheel


def test_tips_carry_load_beyond_the_theoretical_path():
    result = solved("spur-involute")
    single = [row.pinion_angle_deg for row in result.cycle if row.pairs_in_contact == 1]
    theoretical = (2 - result.geometry.transverse_contact_ratio) * 360 / 21
    assert 0.6 * theoretical < np.ptp(single) < 0.85 * theoretical
    assert (
        result.stress.contact_pressure_max > 2 * result.stress.contact_pressure_max_away_from_edges
    )


@pytest.mark.slow
def test_few_positions_find_the_same_peaks():
    many, few = (solved("fzg-c", analysis__positions=count).stress for count in (60, 4))
    assert few.root_stress_max.pinion == pytest.approx(many.root_stress_max.pinion, rel=5e-3)
    assert few.root_stress_max.wheel == pytest.approx(many.root_stress_max.wheel, rel=5e-3)
    # Negative control: the regular positions alone miss it
    regular = [row for row in solved("fzg-c", analysis__positions=4).cycle if not row.added]
    assert max(row.root_stress_wheel_mpa for row in regular) < 0.99 * many.root_stress_max.wheel


def test_torques_stand_as_the_tooth_counts():
    for row in solved("spur-involute").cycle:
        on_tip = row.contact_pressure_mpa > 1.5 * row.contact_pressure_away_from_edges_mpa
        # A tip corner presses off the line of action, where the ratio is briefly different
        assert row.wheel_torque_nm == pytest.approx(500 * 50 / 21, rel=6e-3 if on_tip else 1e-6)


def test_any_angle_is_its_place_in_the_cycle():
    first, later = solved("fzg-c", at=(2.0, 2.0 - 7 * 22.5)).cycle
    assert later.pinion_angle_deg == 2.0 - 7 * 22.5
    assert later.root_stress_pinion_mpa == pytest.approx(first.root_stress_pinion_mpa, rel=1e-6)


def coarse(gears, **keys):
    overrides = {"analysis.resolution": "coarse"} | {
        k.replace("__", "."): v for k, v in keys.items()
    }
    return fempipe.run(fempipe.load_case(gears, overrides), at=[1.0])


def test_stress_is_the_same_at_any_scale_and_for_either_hand():
    keys = {"pair__helix_angle": 25}
    rows = [
        coarse(standard(22, module=module, pair__hand=hand, **keys)).cycle[0]
        for module, hand in ((0.1, "right"), (50, "left"))
    ]
    for name in (
        "root_stress_pinion_mpa",
        "root_stress_wheel_mpa",
        "contact_pressure_away_from_edges_mpa",
    ):
        assert getattr(rows[0], name) == pytest.approx(getattr(rows[1], name), rel=2e-3)


def test_the_number_of_teeth_modelled():
    results = {teeth: coarse("fzg-c", analysis__teeth=teeth) for teeth in (1, 5, 9, "all")}
    assert (results["all"].mesh.pinion_teeth, results["all"].mesh.wheel_teeth) == (16, 24)
    error = {teeth: result.stress.transmission_error_um.max for teeth, result in results.items()}
    assert error[1] < error[5] < error[9] == pytest.approx(error["all"], rel=5e-3)
    assert "loaded_end_tooth" in codes(results[1])
    assert "loaded_end_tooth" not in codes(results[5])
    with pytest.raises(fempipe.CaseError, match=r"analysis\.teeth = 1"):
        fempipe.run(case("fzg-c", analysis__teeth=1, analysis__resolution="coarse"))


def test_a_wider_mate_lifts_the_pressure_at_the_narrow_gears_ends():
    flush, wider = (coarse("fzg-c", wheel__face_width=width).cycle[0] for width in (14, 20))
    assert flush.contact_pressure_mpa < 1.02 * flush.mid_face_pressure_mpa
    assert wider.contact_pressure_mpa > 1.1 * wider.mid_face_pressure_mpa


def test_tip_contact_between_two_positions_is_found():
    assert solved("spur", analysis__resolution="coarse", analysis__positions=2).stress.edge_contact


def test_loads_out_of_all_proportion():
    with pytest.raises(fempipe.CaseError, match=r"load\.torque = 1e-09"):
        coarse("fzg-c", load__torque=1e-9)
    assert "large_deflection" in codes(coarse("fzg-c", load__torque=3000))
