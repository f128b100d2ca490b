"""A pair that is built from tools and numbers, without a case."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import standard

from fempipe.case.building import build
from fempipe.elastic import Elastic
from fempipe.geometry import Blank, CutGear, GearPair, InvoluteGear, MountingErrors, Rack
from fempipe.geometry.flanks.modifications import FlankModifications, Ramp
from fempipe.geometry.flanks.relief import modified
from fempipe.geometry.tca import gaps

MODULE, ANGLE, HELIX = 2.0, math.radians(20), math.radians(15)


def gear(name, teeth, helix, shift):
    form = InvoluteGear(teeth, MODULE, helix, ANGLE, ANGLE, math.pi * MODULE / 2, 0.0, shift)
    rack = Rack(form, helix, 1.25 * MODULE, 0.25 * MODULE, 0.0, 0.0)
    tip, rim = form.radius + (1 + shift) * MODULE, rack.root_radius - 3 * MODULE
    blank = Blank(teeth, MODULE, 3 * MODULE, tip, rim, form.twist)
    return CutGear.cut(name, blank, rack, Elastic(206_800.0, 0.29))


def gaps_um(pair):
    angles, radii, z = np.meshgrid([-0.1, 0.0, 0.1], np.linspace(23, 26, 7), [-5.0, 0.0, 5.0])
    return 1e3 * pair.mounting.base_radii[1] * gaps(pair, angles, radii, z).separation


def test_it_has_the_gaps_of_the_pair_that_a_case_gives():
    case = standard(
        23,
        41,
        MODULE,
        pair__helix_angle=15,
        pinion__shift=0.2,
        pinion__modifications={"tip_relief": 0.02, "tip_relief_length": 3, "flanks": "drive"},
        misalignment__crossing_angle=0.05,
    )
    built = build(case)
    pinion, wheel = gear("pinion", 23, HELIX, 0.2), gear("wheel", 41, -HELIX, 0.0)
    relief = FlankModifications(tip_relief=Ramp(0.02, 3.0))
    flank = modified(pinion.tooth.drive_flank, pinion.nominal, relief)
    pinion = replace(pinion, tooth=replace(pinion.tooth, drive_flank=flank))
    errors = MountingErrors(crossing_angle=math.radians(0.05))
    pair = replace(GearPair.tight(pinion, wheel), errors=errors)
    assert not hasattr(pair, "case") and not hasattr(pinion, "keys")
    assert gaps_um(pair) == pytest.approx(gaps_um(built), abs=1e-3)
    assert gaps_um(pair.reversed()) == pytest.approx(gaps_um(built.reversed()), abs=1e-3)
    for lacking in (pair.plain(), pair.aligned()):
        assert np.abs(gaps_um(lacking) - gaps_um(built)).max() > 3


def test_helices_that_do_not_fit_parallel_axes_are_refused():
    with pytest.raises(ValueError, match="equal and opposite"):
        GearPair.tight(gear("pinion", 23, HELIX, 0.0), gear("wheel", 41, HELIX, 0.0))
