"""Systems beyond one loaded flank: tight pairs, and an idler between two meshes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import case, standard

from fempipe.case.building import build
from fempipe.case.building.system import build_system
from fempipe.contact.complementarity import Equations, balance, try_touching
from fempipe.contact.solve import refine_line_load, solve_load_sharing
from fempipe.fem.meshing import Resolution
from fempipe.fem.supports import OnBearing, support_of
from fempipe.formulas.strength import invariants
from fempipe.geometry.involute.gear import COAST, SIDES
from fempipe.geometry.tca import analyse
from fempipe.system import GearCache, Member, Mesh, Settings, System, solve
from fempipe.system.building import ModelBuilder
from fempipe.system.deformation import displacements

ROUGH, COARSE = Resolution(4, 3, 2, 4.5, 1, 3.0, 11, 5, 0.05), Settings("coarse")
ODD_TEETH = {"pair__helix_angle": 12, "pair__coast_pressure_angle": 24}
SHAFT = {
    "sections": [{"start": -30, "end": 30, "diameter": 12}],
    "bearings": [{"at": -20}, {"at": 20}],
}


def test_a_chain_of_springs_passes_the_torque_on_and_leaves_the_backlash_open():
    """Cells: two side by side from the input to an idler, one on to the output, and a coast one."""
    levers = np.array([[10.0, 20, 0], [10, 20, 0], [0, -20, -30], [-10, -20, 0]])
    equations = Equations(
        np.diag([1e-5, 1e-5, 2e-5, 1e-5]), np.array([0, 2e-3, 0, 0.1]), levers, 1e4
    )
    found = balance(equations, np.ones(4, bool))
    assert found.forces == pytest.approx([600, 400, 1000, 0])
    assert found.turns == pytest.approx([0, 6e-3 / 20, -(6e-3 + 2e-2) / 30])
    assert found.clearances[3] == pytest.approx(0.106)
    stacked = Equations(*(np.array([part] * 2) for part in list(vars(equations).values())[:3]), 1e4)
    trial = try_touching(stacked, np.array([[True, True, True, False], [True, False, True, False]]))
    assert trial.forces[0] == pytest.approx(found.forces)
    assert trial.wrong.tolist() == [[False] * 4, [False, True, False, False]]


@pytest.mark.parametrize(
    "given",
    [
        standard(20, pair__backlash=0.05, **ODD_TEETH),
        standard(21, pair__backlash=0.05, pair__type="internal", wheel__addendum=0.8),
        case("crossed", pair__backlash=0.05),
        case("rack", pair__backlash=0.05),
    ],
)
def test_the_coast_flanks_are_a_backlash_away(given):
    gear_pair = build(given)
    system = build_system(gear_pair)
    coast = system.meshes[0].other_flanks()
    placement = replace(system, meshes=(*system.meshes, coast)).placements()[1]
    nominal = coast.gear_pair.wheel.nominal
    normal = placement.play * abs(nominal.base_radius()) * math.cos(nominal.base_helix)
    assert (normal, placement.rate) == pytest.approx((0.05, -1), rel=1e-3)


def test_coast_flanks_bend_as_the_drive_flanks_of_the_mirror_image():
    gear = build(standard(20, **ODD_TEETH)).pinion
    both = GearCache().condensed(gear, ROUGH, sides=SIDES).whole()
    image = GearCache().condensed(gear.mirrored(), ROUGH).whole()
    size = len(image.tooth.smoothing)
    for tooth in (0, 1):
        expected, found = (
            image.structural_compliance(tooth, 0),
            both.structural_compliance(-tooth, 0),
        )
        assert np.abs(found[size:, size:] - expected).max() < 5e-3 * np.abs(expected).max()
        assert np.abs(found[:size, :size] - expected).max() > 0.05 * np.abs(expected).max()


def test_a_tilt_beyond_the_backlash_loads_both_flanks():
    def position(backlash):
        keys = {"pair__backlash": backlash, "misalignment__crossing_angle": 0.2}
        given = standard(20, analysis__resolution="coarse", **keys)
        (solved,) = solve(build_system(build(given)), [0.0]).positions
        assert solved.torques[0] == pytest.approx(1e3 * given.load.torque)
        return solved

    # The tilt takes up 0.020 mm, and the teeth deflect by less than 0.005 mm
    loose, tight = position(0.022), position(0.005)
    assert loose.coast_force == 0
    drive = [sum(contact.force for contact in each.contacts) for each in (loose, tight)]
    assert tight.coast_force > drive[0]
    assert drive[1] - tight.coast_force == pytest.approx(drive[0], rel=0.02)
    assert tight.root_stress(0) > 1.5 * loose.root_stress(0)
    # Each side of the teeth bears at its own end of the face
    ends = {load.side: load.places[1].mean() for load in tight.gears[0].loads}
    assert ends[1] * ends[-1] < -2


def idler_train(direction=math.pi, **idler_keys):
    """20 teeth drive 31, which drive 25 with their coast flanks."""
    wheel_keys = {f"wheel__{key}": value for key, value in idler_keys.items()}
    pinion_keys = {f"pinion__{key}": value for key, value in idler_keys.items()}
    first = build(standard(20, 31, pair__hand="right", **ODD_TEETH, **wheel_keys))
    second = build(standard(31, 25, pair__hand="left", **ODD_TEETH, **pinion_keys))
    gears = first.pinion, first.wheel, second.wheel
    meshes = Mesh(first, (0, 1)), Mesh(second.reversed(), (1, 2), COAST, (direction, 0.0))
    return System(tuple(Member(gear, support_of(gear)) for gear in gears), meshes, 2e3, COARSE)


def test_an_idler_carries_the_load_on_both_flanks():
    system = idler_train(direction=2.0)
    solution = solve(system, [0.02])
    (position,), placement = solution.positions, system.placements()[1]
    assert placement.rate == pytest.approx(20 / 31)
    # A solid idler's second mesh is as it would be alone
    angle = placement.phase + placement.rate * 0.02
    second = System.of_pair(system.meshes[1].gear_pair, 2e3 * 31 / 20, COARSE)
    (alone,) = solve(second, [angle]).positions
    on_coast = [load for load in position.gears[1].loads if load.side == COAST]
    busiest = max(on_coast, key=lambda load: load.forces.sum())
    away = busiest.tooth * math.tau / 31 - position.gears[1].mesh_angle
    assert away == pytest.approx(2.0, abs=math.tau / 31)
    assert sum(load.forces.sum() for load in on_coast) == pytest.approx(
        sum(contact.force for contact in alone.contacts), rel=5e-3
    )
    points = solution.model.bodies[1].tooth.recovery_points
    teeth = [load.tooth for load in on_coast]
    moved = displacements(solution.model, 1, [position], teeth, points.nodes)[0]
    principal = invariants(points.tensors(moved))[0] * points.trusted
    assert principal[:, SIDES.index(COAST)].max() == pytest.approx(alone.root_stress(0), rel=0.03)


@pytest.mark.parametrize("direction", [math.pi, math.pi / 2])
def test_an_idlers_shaft_bears_both_meshes(direction):
    system = idler_train(direction, shaft=SHAFT)
    model = ModelBuilder(system, analyse(system.gear_pair), GearCache(), map).at(ROUGH)
    force = model.first.shafts.on_rings(1).reshape(-1, 6)[:, :2].sum(axis=0)
    drive, coast = (math.tan(math.radians(a)) / math.cos(math.radians(12)) for a in (20, 24))
    tangential = 2e3 / system.gear_pair.pinion.nominal.radius
    # The second mesh's force is (-1, -tan α) where that mesh is on +y
    cos, sin = math.cos(direction), math.sin(direction)
    expected = np.array([1 - cos + coast * sin, -drive - sin - coast * cos])
    assert force == pytest.approx(tangential * expected, abs=0.01 * tangential)
    (contact,) = refine_line_load(model, solve_load_sharing(model, np.zeros(1)))
    assert contact.others[0].torque(1) == pytest.approx(2e3 * 25 / 20, rel=5e-3)


def test_a_bearing_that_stands_for_a_second_mesh_takes_no_real_one():
    system = idler_train()
    members = system.members[0], replace(system.members[1], support=OnBearing()), system.members[2]
    with pytest.raises(ValueError, match="OnBearing has only one mate"):
        replace(system, members=members)


def test_a_pair_that_is_too_close_is_solved_at_every_position():
    """Its flanks press together without any approach of the wheel."""
    keys = {"pair__backlash": 0.005, "misalignment__centre_distance": -0.012}
    given = standard(20, analysis__resolution="coarse", **keys)
    angles = np.radians([0.0, 3.0, 6.0])
    for position in solve(build_system(build(given)), angles).positions:
        assert position.coast_force > 0
        assert position.torques[0] == pytest.approx(1e3 * given.load.torque)
