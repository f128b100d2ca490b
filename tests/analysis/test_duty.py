"""Coast flanks, the driver, duty cycles and Miner's sum."""

import csv
import math
import random
from dataclasses import replace

import numpy as np
import pytest

import fempipe
from fempipe.analysis.rating.damage import Block, FatigueLoading, miner_sum
from fempipe.analysis.results.comparison import compare_results
from fempipe.analysis.results.designs import Figures
from fempipe.case import load_case
from fempipe.case.building import build, loaded_pair, operating_points
from fempipe.case.building.capacity import needed_memory
from fempipe.fem.elastic import cache
from fempipe.formulas.iso6336.sn_curve import SnCurve
from fempipe.geometry.tca import analyse
from fempipe.report.tables.misalignment import mesh_misalignment
from fempipe.report.terminal import check_text

PAIR = {
    "pair": {"module": 3},
    "pinion": {"teeth": 21, "face_width": 8},
    "wheel": {"teeth": 34, "face_width": 8},
    "material": {"name": "carburized-60"},
    "analysis": {"resolution": "coarse", "positions": 5},
}
COAST = {"load.flank": "coast"}
# N = 10⁶·(500/σ)⁵ down to 500 MPa
CURVE = SnCurve((1e1, 1e6, 1e10), (5000.0, 500.0, 500.0))


def duty(*points, **keys):
    entries = [dict(zip(("torque", "speed", "hours"), own, strict=False)) for own in points]
    return load_case(PAIR, {"load.duty": entries} | keys)


def block(point, side, cycles, stress):
    return Block(point, side, cycles, FatigueLoading(CURVE, stress, bending=stress))


def test_miners_sum_has_its_closed_form():
    found = miner_sum([block(0, "drive", 1e4, 1000), block(1, "drive", 1e5, 700)], 2, 50)
    parts = 1e4 * 2**5 / 1e6, 1e5 * 1.4**5 / 1e6
    assert found.by_point == pytest.approx(parts)
    assert found.life_hours == pytest.approx(50 / sum(parts))
    assert found.safety == pytest.approx(sum(parts) ** (-1 / 5))


def test_equal_loads_on_both_flanks_leave_the_idlers_strength():
    drive, coast = block(0, "drive", 1e5, 600), block(1, "coast", 1e5, 600)
    alone = miner_sum([drive], 1, 1).safety
    assert miner_sum([drive, coast], 2, 1).safety == pytest.approx(0.7 * alone)
    assert miner_sum([drive, coast], 2, 1, reversals=0).safety == pytest.approx(alone)
    few = miner_sum([drive, coast], 2, 1, reversals=100).damage
    assert few == pytest.approx((99900 * 1.2**5 + 100 * (1.2 / 0.7) ** 5) / 1e6)


def test_no_further_block_improves_the_sum():
    draw = random.Random(1)
    for _ in range(30):
        blocks, last, reversals = [], None, draw.choice([1e3, math.inf])
        for n in range(5):
            side = draw.choice(["drive", "coast"])
            blocks.append(block(n, side, 10 ** draw.uniform(2, 8), draw.uniform(100, 1200)))
            found = miner_sum(blocks, 5, 1, reversals)
            assert not last or found.safety <= last.safety * (1 + 1e-9)
            assert not last or found.damage >= last.damage * (1 - 1e-9)
            last = found


def test_check_rates_the_whole_duty():
    def factors(case):
        rating = fempipe.check(case).rating
        return np.array([rating.flank_safety.pinion, rating.root_safety.pinion])

    single = factors(load_case(PAIR, {"load": {"torque": 60, "speed": 900, "life": 20}}))
    assert factors(duty((60, 900, 20))) == pytest.approx(single)
    assert factors(duty((60, 900, 5), (60, 900, 15))) == pytest.approx(single)
    assert all(factors(duty((60, 900, 20), (55, 900, 2000))) < single)
    both = factors(duty((60, 900, 20), (-60, 900, 20)))
    assert both == pytest.approx(single * (1, 0.7))
    assert factors(duty((60, 900), (-60, 900)))[1] == pytest.approx(
        0.7 * factors(duty((60, 900)))[1]
    )
    text = check_text(fempipe.check(duty((60, 900, 20), (-30, 900, 20))))
    assert "Miner" in text and "-30" in text


def test_points_take_powers_forces_and_signs():
    entries = [{"power": "-3 kW"}, {"torque": -5, "speed": -100}, {"torque": 5, "speed": -100}]
    case = load_case(PAIR, {"load.duty": entries, "load.speed": 600})
    found = [(p.signed_torque, p.speed, p.driver) for _, p in operating_points(build(case))]
    assert found == [
        (pytest.approx(-150 / math.pi), 600, "wheel"),
        (-5, 100, "pinion"),
        (5, 100, "wheel"),
    ]
    rack = fempipe.check(load_case("rack", {"load.duty": "[{force = 500}, {force = -2000}]"}))
    assert rack.forces.pinion.tangential == pytest.approx(2000)


def test_an_override_of_the_torque_replaces_the_duty_and_the_reverse():
    resolved = fempipe.check(duty((60,), (-30,))).case
    single = load_case(resolved, {"load.torque": 10})
    assert (single.load.duty, single.load.torque) == (None, 10)
    assert load_case(single, {"load.duty": "[{torque = 4}]"}).load.torque is None


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({"duty": []}, "at least one point"),
        ({"duty": [{"torque": 0}]}, "other than 0"),
        ({"duty": [{"speed": 5}]}, "one of torque"),
        ({"duty": [{"torque": 5, "hours": 1}]}, "add `speed`"),
        ({"duty": [{"torque": 5, "speed": 1, "hours": 1}, {"torque": 1}]}, "entry 2 has no hours"),
        ({"duty": [{"force": 5}]}, "rack"),
        ({"duty": [{"torque": 5}], "torque": 5}, "keep one"),
        ({"duty": [{"torque": 5}], "flank": "coast"}, "negative torque"),
        ({"torque": -5}, 'load.flank = "coast"'),
    ],
)
def test_bad_loads_are_refused(load, message):
    with pytest.raises(fempipe.CaseError, match=message):
        fempipe.check(PAIR | {"load": load})


def by_hand(case):
    """The keys whose drive flanks are the mirror image of the case's coast flanks."""
    errors, pair, other = case.misalignment, case.pair, {"right": "left", "left": "right"}
    keys = {
        "pair.hand": other[pair.hand],
        "pair.pressure_angle": pair.coast_pressure_angle or pair.pressure_angle,
        "pair.coast_pressure_angle": pair.pressure_angle,
        "misalignment.crossing_angle": -errors.crossing_angle,
        "misalignment.lead_angle": -errors.lead_angle,
    }
    keys |= {"wheel.hand": other[case.wheel.hand]} if case.wheel.hand else {}
    return (
        keys | {"misalignment.centre_distance": -errors.centre_distance}
        if pair.type == "face"
        else keys
    )


TILTS = {"centre_distance": 0.03, "crossing_angle": 0.02, "intersecting_angle": 0.03}
HELICAL = {"pair.helix_angle": 14, "pair.coast_pressure_angle": 24, "load.torque": 60}
HELICAL |= {"pinion.tool_tip_radius": 0.2, "wheel.tool_tip_radius": 0.2}


@pytest.mark.parametrize(
    ("source", "keys", "errors"),
    [
        (PAIR, HELICAL, {"lead_angle": 0.01, "mesh": 0.004}),
        ("ring", {"pair.helix_angle": 10}, {"mesh": 0.004}),
        ("rack", {"pair.helix_angle": 10}, {"lead_angle": 0.01, "mesh": 0.004}),
        ("crossed", {}, {"lead_angle": 0.01, "shaft_angle": 0.02}),
        pytest.param("face-1", {}, {"axial": 0.02, "shaft_angle": 0.02}, marks=pytest.mark.slow),
    ],
    ids=["helical", "ring", "rack", "crossed", "face"],
)
def test_the_coast_flanks_meet_as_those_of_the_case_mirrored_by_hand(source, keys, errors):
    case = load_case(source, keys | {"misalignment": TILTS | errors})
    coast, mirrored = build(load_case(case, COAST)), build(load_case(case, by_hand(case)))
    image = loaded_pair(coast)
    assert image.mounting.pose(1, 0.1) == pytest.approx(mirrored.mounting.pose(1, 0.1), abs=1e-6)
    found, wanted = analyse(image), analyse(mirrored)
    assert found.transmission_error_arcsec == pytest.approx(
        wanted.transmission_error_arcsec, rel=1e-3, abs=1e-3
    )
    found, wanted = fempipe.check(coast.case), fempipe.check(mirrored.case)
    assert numbers(found, "geometry", "forces", "rating") == pytest.approx(
        numbers(wanted, "geometry", "forces", "rating"), rel=1e-4, abs=1e-5
    )
    assert mesh_misalignment(found) == pytest.approx(mesh_misalignment(wanted))
    back = image.reversed().mounting
    assert back.pose(1, 0.1) == pytest.approx(coast.mounting.pose(1, 0.1), abs=1e-9)


def numbers(result, *sections):
    def leaves(value, path):
        if isinstance(value, dict | list):
            for name, own in value.items() if isinstance(value, dict) else enumerate(value):
                yield from leaves(own, f"{path}.{name}")
        elif isinstance(value, float):
            yield path, value

    document = result.to_dict()
    return {k: v for name in sections for k, v in leaves(document.get(name), name)}


def test_a_coast_solve_is_the_drive_solve_of_the_case_mirrored_by_hand():
    relief = {"tip_relief": 0.01, "tip_relief_length": 2, "helix_slope": 0.004, "twist": 0.003}
    other_gear = {"at": 20, "angle": 60, "radius": 30, "radial": 300, "at_torque": 60}
    shaft = {
        "sections": [{"start": -30, "end": 70, "diameter": 22}],
        "bearings": [{"at": -25}, {"at": 65}],
        "loads": [other_gear | {"tangential": 900, "axial": 200}],
    }
    case = load_case(PAIR, HELICAL | {"misalignment": TILTS, "pinion.shaft": shaft})
    model = fempipe.Model(load_case(case, COAST | {"pinion.coast_modifications": relief}))
    solution = model.solve()
    # Reversed with the torque and then mirrored, the other gear's tangential force is as it was
    loads = [other_gear | {"angle": -60, "tangential": 900, "axial": -200}]
    keys = by_hand(case) | {"pinion.modifications": relief, "pinion.shaft.loads": loads}
    wanted = fempipe.run(load_case(case, keys))
    sections = "stress", "shafts", "sliding", "safety", "rating"
    assert numbers(solution.result, *sections) == pytest.approx(
        numbers(wanted, *sections), rel=2e-3, abs=2e-3
    )
    thrust = fempipe.check(case).forces.pinion.axial
    assert solution.result.forces.pinion.axial * thrust < 0

    # The arrays are those of the real gears
    contact, fillets = solution.contact(2), solution.fillet_stress()
    forces = (contact.pressure * contact.area)[:, None] * contact.normal
    assert np.cross(contact.points, forces)[:, 2].sum() == pytest.approx(-60e3, rel=0.01)
    assert not fillets.drive_side[fillets.stress.max(axis=0).argmax()]
    field = solution.field(2, teeth=1)
    edges = field.points[field.cells[:, [1, 3, 4]]] - field.points[field.cells[:, :1]]
    assert (np.linalg.det(edges) > 0).all()
    drive, coast = (field.points[field.node_sets[f"{s}_flanks"], 0] for s in ("drive", "coast"))
    assert drive.mean() < coast.mean()


@pytest.fixture(scope="module")
def solved():
    """A symmetric spur pair with relief on its drive flanks alone, and its condensations."""
    relief = {"tip_relief": 0.02, "tip_relief_length": 3, "flanks": "drive"}
    keys = {"pinion.modifications": relief, "wheel.modifications": relief}
    model, calls = fempipe.Model(duty((20, 900, 50), (80, 500, 20), (-75, 900, 30), **keys)), []
    with pytest.MonkeyPatch.context() as patch:
        condense = cache.condense_tooth
        patch.setattr(cache, "condense_tooth", lambda *own: calls.append(1) or condense(*own))
        return model, model.solve().result, len(calls)


def test_every_point_is_solved_on_one_model(solved):
    model, result, condensed = solved
    assert condensed == 4  # Two gears, at the resolution and at the coarser one
    assert result.stress == result.duty[1]
    load = {"torque": 75, "speed": 900, "life": 30, "flank": "coast"}
    coast, driven = (
        model.solve({"load": load | {"driver": g}}).result for g in ("pinion", "wheel")
    )
    assert coast.stress == driven.stress == result.duty[2]
    assert driven.sliding.efficiency == pytest.approx(1 / (2 - coast.sliding.efficiency))
    assert result.operating_points[2].sliding.efficiency == driven.sliding.efficiency
    assert result.safety.least("pitting") <= coast.safety.least("pitting") * (1 + 1e-9)
    assert result.safety.least("fatigue") < 0.85 * coast.safety.least("fatigue")
    [edge] = [
        own.message for own in result.warnings if "point 3" in own.message and "tip" in own.message
    ]
    assert "coast_modifications.tip_relief" in edge
    assert "unfair_torque" in [own.code for own in compare_results([result, coast]).warnings]


@pytest.mark.parametrize("material", ["carburized-60", {"tensile_strength": 900, "hardness": 270}])
def test_a_duty_of_one_point_has_the_verdict_of_that_load(solved, material):
    keys = {"material": {"name": material} if isinstance(material, str) else material}
    load = {"torque": 150, "speed": 100, "life": 20}
    single = solved[0].solve(keys | {"load": load}).result
    point = {"torque": 150, "speed": 100, "hours": 20}
    one = solved[0].solve(keys | {"load.duty": [point]}).result
    assert one.damage.computed.root.pinion and one.damage.computed.flank.pinion
    assert numbers(one, "safety") == pytest.approx(numbers(single, "safety"), rel=1e-6)


def test_a_design_is_judged_by_its_worst_point(solved):
    result = solved[1]
    figures, largest = Figures.of(result), Figures.of(replace(result, duty=None))
    assert figures.tip_load_n_per_mm == result.duty[2].tip_load_n_per_mm > largest.tip_load_n_per_mm
    peaks = {own.quantity: own.peak for own in compare_results([result]).changes}
    assert peaks["tip_load_n_per_mm"] == figures.tip_load_n_per_mm


@pytest.mark.slow
def test_the_folder_holds_the_duty(tmp_path):
    result = fempipe.run(duty((30, 900, 50), (-60, 900, 5)), out=tmp_path / "out")
    assert fempipe.load_result(tmp_path / "out") == result
    rows = list(csv.DictReader((tmp_path / "out/duty.csv").read_text().splitlines()))
    assert [float(row["torque_nm"]) for row in rows] == [30, -60]
    assert "harris.png" in result.files
    report = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "Miner" in report and "mirror image" in report


def test_only_a_meshed_pair_is_exported_as_the_mirror_image(tmp_path):
    case = duty((30,), (-60,))
    pair = fempipe.write_mesh(case, tmp_path / "pair.vtu", element="hex8")
    assert {"one_point", "mirror_image"} <= {own.code for own in pair.warnings}
    gear = fempipe.write_mesh(case, tmp_path / "gear.vtu", element="hex8", gear="pinion")
    assert "mirror_image" not in {own.code for own in gear.warnings}


@pytest.mark.slow
def test_a_thinner_planet_is_not_safer():
    keys = {"load.torque": 60, "wheel.body.support": "bearing", "analysis.positions": 3}
    thick, thin = (
        fempipe.run(load_case(PAIR, keys | {"wheel.body.rim_thickness": rim})).safety.wheel.fatigue
        for rim in (14, 7)
    )
    assert thin.factor < thick.factor
    assert thin.stress > 0.7 * (thin.mean + thin.amplitude)


@pytest.mark.parametrize(("helix", "more"), [(0, False), (20, True)])
def test_memory_is_reserved_for_the_coast_flanks_if_they_are_condensed_apart(helix, more):
    one, both = (
        needed_memory(build(duty((20, 900, 50), (torque, 900, 30), **{"pair.helix_angle": helix})))
        for torque in (75, -75)
    )
    assert both >= one and (both > 1.2 * one) == more
