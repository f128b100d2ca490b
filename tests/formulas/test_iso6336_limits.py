"""The ends of ISO 6336's ranges, its other life curves, and the grinding notch."""

import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import case, fault, gear_pair, solved

import fempipe
from fempipe.analysis.rating.by_formulas import rate
from fempipe.analysis.rating.conditions import Conditions
from fempipe.analysis.rating.document import Rating
from fempipe.analysis.results.encoding import from_plain, to_json
from fempipe.formulas.iso6336.limited_pitting import LIMITED_PITTING

HELICAL, NOTCH = fault("unmodified-helical"), fault("notch-rating")


def rated(example=HELICAL, **keys):
    return fempipe.check(case(example, **keys)).rating


def test_limited_pitting_has_a_curve_of_its_own():
    rating = rated(fault("thickness-alarm"), rating__limited_pitting=True)
    assert rating.flank_limit_stress.wheel == pytest.approx(499.0, rel=0.003)
    assert from_plain(Rating, json.loads(to_json(rating))) == rating
    cycles = 1e4, 6e5, 1e7, 1e9, 1e10
    assert list(map(LIMITED_PITTING.stress, cycles)) == pytest.approx([1.6, 1.6, 1.3, 1, 0.85])
    curve, cycles = rating.strength.wheel.flank.curve, np.geomspace(1e6, 9e9, 9)
    assert [curve.life(curve.stress(n)) for n in cycles] == pytest.approx(cycles)
    # The standard's own form for the range from 10⁷ to 10⁹ cycles
    static, knee, _ = curve.stresses
    assert curve.stress(1e8) == pytest.approx(knee * 10 ** (0.2791 * np.log10(static / knee)), 1e-4)


def test_nitrided_flanks_may_not_pit():
    nitrided = fault("relieved-transverse")
    assert rated(nitrided, rating__limited_pitting=True) == rated(nitrided)


def test_nitrocarburised_steel_bears_little_more_for_a_short_life():
    strength = rated(material={"treatment": "nitrocarburised", "hardness": "520 HV"}).strength.wheel
    assert (strength.flank.limit.value, strength.root.limit.value) == pytest.approx(
        (950, 388), 1e-3
    )
    assert strength.flank.curve.stresses[0] == pytest.approx(1.1 * strength.flank.limit.value)


def test_the_lubricant_factor_stops_at_500():
    thin, most, thicker = (
        rated(lubrication__viscosity=nu).strength.pinion.flank.lubricant for nu in (460, 500, 1000)
    )
    assert thin.value < most.value == thicker.value


def test_the_static_hardness_ratio_factor():
    flank = rated(wheel__material__name="42CrMo4", load__life=0.01).strength.wheel.flank
    assert flank.hardness_ratio.value == pytest.approx(1.05 - (280 - 130) / 6800)


@pytest.mark.parametrize(
    ("name", "knee", "static"), [("nodular-100-70-03", 5e7, 1.6), ("nodular-60-40-18", 2e6, 1.3)]
)
def test_only_pearlitic_nodular_iron_has_the_life_curve_of_steel(name, knee, static):
    iron = {"name": name, "flank_limit": 550, "root_limit": 200, "hardness": 240}
    curve = rated(wheel__material=iron).strength.wheel.flank.curve
    assert (curve.cycles[1], curve.stresses[0]) == pytest.approx((knee, 550 * static))


def test_a_notch_above_the_critical_section_is_rated_as_in_kisssoft():
    rating = rated(NOTCH)
    assert rating.root_stress_nominal.pinion == pytest.approx(130.65, rel=1e-3)
    assert rating.root_safety.pinion == pytest.approx(3.86, rel=0.01)


def test_the_notch_factor_grows_as_the_notch_nears_the_critical_section():
    pair = gear_pair(NOTCH)

    def stress(depth):
        keys = replace(pair.pinion.keys, tool=replace(pair.pinion.keys.tool, grinding_depth=depth))
        return rate(
            Conditions.of(replace(pair, pinion=replace(pair.pinion, keys=keys)))
        ).root_stress_nominal.pinion

    stresses = np.array([stress(depth) for depth in np.linspace(1.05, 1.2, 31)])
    assert stresses[-1] / stresses[0] == pytest.approx(1.3 / (1.3 - 0.6 * np.sqrt(0.124 / 0.25)))
    assert 0 <= np.diff(stresses).min() <= np.diff(stresses).max() < 6


@pytest.mark.slow
@pytest.mark.parametrize(("depth", "plane_strain"), [(1.071, 113.1), (1.2, 131.9)])
def test_a_coarse_mesh_resolves_the_notch(depth, plane_strain):
    """Against a separate model of the same outline, with 100 quadratic triangles on the fillet.

    The stress peaks under the first notch, and within the second.
    """
    keys = {"analysis__resolution": "coarse", "analysis__positions": 3}
    result = solved(NOTCH, pinion__tool__grinding_depth=depth, **keys)
    assert result.stress.root_stress_max.pinion == pytest.approx(plane_strain, rel=0.03)
    assert result.rating.root_stress_nominal.pinion > plane_strain
