"""Shop geometry, forces, nominal stresses and sizing."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import QUICK, case, codes, gear_pair, solved, standard

import fempipe
from fempipe.case.building import build
from fempipe.case.materials import SIZING_MATERIALS, TEXTBOOK_STEELS

KILOPOND = 0.0980665  # MPa in a kgf/cm²
DUTY = {"power": "20 CV", "speed": 1000, "ratio": 3, "life": 5000, "material": "st-60"}


def test_shop_geometry_by_the_closed_forms():
    keys = {"pinion__shift": 0.5, "wheel__shift": 0.5, "pinion__tool_tip_radius": 0.38}
    pinion = fempipe.check(standard(14, 30, 2, **keys)).geometry.pinion
    angle = math.radians(20)
    involute = math.tan(angle) - angle
    assert pinion.span == pytest.approx(
        2 * math.cos(angle) * (2.5 * math.pi + math.tan(angle) + 14 * involute)
    )
    assert pinion.span_teeth == 3
    assert pinion.least_shift == pytest.approx(1 - 14 / 17.097, abs=1e-3)
    pointed = math.acos(pinion.base_diameter / 2 / pinion.pointing_radius)
    assert math.tan(pointed) - pointed == pytest.approx(
        math.pi / 28 + math.tan(angle) / 14 + involute
    )
    assert pinion.tip_shortening > 0.2
    shorter = standard(14, 30, 2, pinion__addendum=1 - pinion.tip_shortening / 2, **keys)
    restored = fempipe.check(shorter).geometry.pinion
    assert (restored.tip_clearance, restored.tip_shortening) == pytest.approx((0.5, 0))


def test_backlash_shortens_the_span_and_a_span_must_fit():
    tight, loose = (fempipe.check(standard(30, pair__backlash=b)).geometry for b in (0, 0.1))
    assert tight.pinion.span - loose.pinion.span == pytest.approx(0.05)
    with pytest.raises(fempipe.CaseError, match=r"span_teeth = 9.*give 2 to 5"):
        fempipe.check(standard(30, pinion__span_teeth=9))
    assert gear_pair("spur-asymmetric-a").geometry.pinion.span is None


@pytest.mark.parametrize(
    ("example", "keys"),
    [
        ("helical", {}),
        ("crossed", {}),
        ("ring", {"pair__helix_angle": 15}),
        pytest.param("face-3", {}, marks=pytest.mark.slow),
    ],
)
def test_the_forces_are_the_flanks_own(example, keys):
    result, pair = fempipe.check(case(example, **keys)), gear_pair(example, **keys)
    normal = pair.pinion.tooth.drive_flank.normals(pair.operating.radius(0), 0.0)
    assert result.forces.pinion.axial == pytest.approx(
        -result.forces.normal * normal[2], rel=0.1 if "face" in example else 0.01
    )
    for own in (result.forces.pinion, result.forces.wheel):
        assert math.hypot(own.tangential, own.radial, own.axial) == pytest.approx(
            result.forces.normal
        )
    if not result.geometry.shaft_angle:
        assert result.forces.wheel.axial == pytest.approx(-result.forces.pinion.axial)
        assert result.forces.wheel.tangential == pytest.approx(result.forces.pinion.tangential)


def test_the_hand_decides_which_bearing_takes_the_thrusts_moment():
    right, left = (
        fempipe.check(standard(20, pair__helix_angle=20, pair__hand=h)).forces
        for h in ("right", "left")
    )
    assert right.pinion.bearings == pytest.approx(left.pinion.bearings[::-1])
    # Moments about the first bearing, 6 mm before the gear
    force = np.array([right.pinion.tangential, -right.pinion.radial, right.pinion.axial])
    moment = np.cross([0, 10 / math.cos(math.radians(20)), 6], force)
    assert right.pinion.bearings[1] == pytest.approx(math.hypot(*moment[:2]) / 12)


def test_lewis_and_hertz():
    assert fempipe.check("fzg-c").rating.hertz_pressure == pytest.approx(1347.3, abs=0.05)
    lewis = fempipe.check(standard(20, 50, 2, load__torque=20)).rating.lewis_stress
    assert (lewis.pinion, lewis.wheel) == pytest.approx((1000 / (24 * 0.322), 1000 / (24 * 0.409)))


def test_the_editions_differ_on_helical_roots_alone():
    def roots(example):
        found = (fempipe.check(case(example, rating__edition=e)).rating for e in (2006, "2019"))
        return [rating.root_stress_nominal.pinion for rating in found]

    assert len(set(roots("fzg-c"))) == 1
    old, new = roots("iso-6336-30")
    assert new / old == pytest.approx(0.77671 / math.cos(math.radians(15.8)) ** 3, rel=1e-4)


@pytest.mark.parametrize(
    ("example", "gear", "tangent", "keys"),
    [
        ("fzg-c", "pinion", 30, {}),
        ("fzg-c", "wheel", 30, {"pair__backlash": 0.3, "pair__thickness_ratio": 0.9}),
        ("ring", "wheel", 60, {}),
        (
            "ring",
            "wheel",
            60,
            {"wheel__process": "moulded", "wheel__shift": -0.2, "wheel__shaper": {}},
        ),
        (
            "ring",
            "wheel",
            60,
            {"wheel__shift": -0.2, "wheel__shaper__shift": 0.1, "pair__backlash": 0.2},
        ),
    ],
)
def test_the_critical_section_is_on_the_generated_fillet(example, gear, tangent, keys):
    factors = getattr(fempipe.check(case(example, **keys)).rating.factors, gear)
    tooth = getattr(build(case(example, **keys)), gear).tooth
    heights, angles = tooth.drive_flank.root(np.linspace(0, 1, 4001), 0.0)
    middle = (
        tooth.drive_flank.root(np.array(0.5), 0.0)[1]
        + tooth.coast_flank.root(np.array(0.5), 0.0)[1]
    ) / 2
    x, y = np.abs(heights) * np.sin(angles - middle), heights * np.cos(angles - middle)
    slants = np.arctan2(-np.gradient(x), np.gradient(y))
    at = np.abs(slants - math.radians(tangent)).argmin()
    radius = np.hypot(np.gradient(x), np.gradient(y))[at] / abs(np.gradient(slants)[at])
    assert (factors.chord, factors.fillet_radius) == pytest.approx((2 * x[at], radius), rel=1e-3)


def test_the_computed_root_stress_is_near_the_standards():
    result = solved("fzg-c", **QUICK)
    assert result.stress.root_stress_max.pinion == pytest.approx(
        result.rating.root_stress_nominal.pinion, rel=0.1
    )


@pytest.mark.parametrize(
    ("example", "words", "missing"),
    [
        ("crossed", "parallel axes", "hertz_pressure"),
        ("novikov-profile-crowned", "contact ratios of 1 to 2.5", "contact_stress_nominal"),
        ("spur-asymmetric-a", "symmetric teeth", "root_stress_nominal"),
        ("spur", "20° teeth", "lewis_stress"),
    ],
)
def test_a_formula_that_does_not_apply_says_so_and_gives_no_number(example, words, missing):
    rating = fempipe.check(example).to_dict()["rating"]
    assert words in " ".join(rating["notes"])
    assert not rating.get(missing)


@pytest.mark.parametrize(("helix", "sign"), [(0, 1), (20, 1), (0, -1)])
def test_sizing_by_the_chapters_own_equations_and_units(helix, sign):
    sizing = fempipe.size(teeth=24, helix_angle=helix, internal=sign < 0, **DUTY).sizing
    cosine, torque = math.cos(math.radians(helix)), 71620 * 20 / 1000
    form = np.interp(24 / cosine**3, (24, 28, 30), (0.337, 0.353, 0.359))
    credit = 1.5 if helix else 1
    lewis = 523.2 * math.cbrt(20 * cosine / (credit * 1000 * 24 * 10 * 172 / KILOPOND * form))
    rolling = 6800 * 180**2 / (math.cbrt(300) * 2.1e6)
    assert round(rolling) == 16
    hertz = 10 * math.cbrt(
        2 * torque * cosine**4 * (3 + sign) / (rolling * 10 * 24**2 * 3 * 0.32139)
    )
    assert (sizing.lewis_module, sizing.hertz_module) == pytest.approx((lewis, hertz), rel=2e-3)
    assert sizing.module == {(0, 1): 6, (20, 1): 5, (0, -1): 5}[helix, sign]


@pytest.mark.parametrize(("name", "speed", "tabled"), [("gg-18", 100, 15), ("gg-26", 1000, 13)])
def test_grey_iron_takes_its_tabled_rolling_pressure(name, speed, tabled):
    keys = DUTY | {"material": name, "wheel_material": "st-70", "speed": speed}
    pressure = fempipe.size(**keys).sizing.pressure_allowable.pinion / KILOPOND
    assert 2.86 * pressure**2 * (1 / 2.1e6 + 1 / 1.1e6) / 2 == pytest.approx(tabled, rel=0.03)


@pytest.mark.parametrize(
    "seed", [pytest.param(s, marks=[pytest.mark.slow] * (s >= 6)) for s in range(40)]
)
def test_a_sized_case_runs_and_meets_its_duty(seed, tmp_path):
    random = np.random.default_rng(seed)
    duty = {
        "power": 10 ** random.uniform(-0.5, 2),
        "speed": random.uniform(300, 3000),
        "ratio": random.uniform(2.5, 6),
        "material": random.choice(SIZING_MATERIALS),
        "helix_angle": random.choice([0, 12, 25]),
        "internal": seed % 3 == 2,
        "series": random.choice(["1", "2", "diametral"]),
    }
    size = {"teeth": random.integers(12, 40)}
    if seed % 2:
        size = {
            "centre_distance": round(1.2 * fempipe.size(teeth=25, **duty).geometry.centre_distance)
        }
    sized = fempipe.size(path=tmp_path / "case.toml", **duty, **size)
    checked = fempipe.check(tmp_path / "case.toml")
    assert checked.case == sized.case
    assert not {"undercut", "small_clearance", "fillet_interference"} & set(codes(checked))
    assert "low_safety" not in codes(checked) or duty["material"] in TEXTBOOK_STEELS
    assert sized.verdict == checked.verdict
    assert sized.sizing.ratio == pytest.approx(duty["ratio"], rel=0.05)
    assert checked.geometry.centre_distance == size.get(
        "centre_distance", checked.geometry.centre_distance
    )
    assert checked.rating.lewis_stress.pinion <= sized.sizing.bending_allowable.pinion
    assert checked.rating.hertz_pressure <= 1.03 * (
        sized.sizing.pressure_allowable.pinion or math.inf
    )
    if seed < 2 or seed >= 30:
        coarse = fempipe.load_case(tmp_path / "case.toml", {"analysis.resolution": "coarse"})
        assert fempipe.run(coarse, at=[0]).stress.torque_residual < 1e-6


def test_a_centre_distance_too_small_is_refused_with_one_that_serves():
    with pytest.raises(fempipe.CaseError, match="too small") as refused:
        fempipe.size(centre_distance=150, **DUTY)
    suggested = float(str(refused.value).split("try ")[1].split()[0])
    assert fempipe.size(centre_distance=suggested, **DUTY).geometry.centre_distance == suggested


def test_the_least_shift_allows_for_a_plunging_hob():
    def pinion(shift):
        hob = {"method": "hob-plunge", "coefficient": 0.002}
        keys = {f"pinion__lead_crowning__{key}": value for key, value in hob.items()}
        return fempipe.check(standard(14, 30, 2, pinion__shift=shift, **keys)).geometry.pinion

    least = pinion(0.0).least_shift
    assert pinion(least - 0.04).undercut
    assert not pinion(least + 0.01).undercut


def test_mounting_errors_leave_the_nominal_stresses_alone():
    apart = fempipe.check(standard(20, 40, 2, misalignment__centre_distance=0.5)).rating
    designed = fempipe.check(standard(20, 40, 2)).rating
    assert designed.contact_stress_nominal
    assert replace(apart, notes=()) == replace(designed, notes=())
