"""Teeth that differ, in the solver: against rigid geometry, and against solving each position."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from helpers import case, standard

from fempipe.case.building import build
from fempipe.case.building.system import build_system
from fempipe.contact.flaws import Flaws, Spall
from fempipe.contact.real_teeth import RealTeeth
from fempipe.fem.cracks.crack import Crack
from fempipe.fem.refusals import LostContact
from fempipe.geometry.involute.gear import COAST
from fempipe.geometry.motion import translation, turn
from fempipe.geometry.tca import nearest
from fempipe.system import GearCache, Settings, solve

NONE, CACHE = Flaws(), GearCache()
RING = {"pair__type": "internal", "wheel__addendum": 0.8}


@cache
def system_of(teeth=18, mate=23, **keys):
    system = build_system(build(standard(teeth, mate, **keys)))
    return replace(system, settings=Settings("coarse", positions=13))


def at(system, *pitches):
    angles = system.gear_pair.angular_pitch * np.array(pitches, float)
    return solve(system, angles, cache=CACHE).positions


def figures(position):
    return position.root_stress(0), position.root_stress(1), position.flank_pressure


@pytest.mark.parametrize("gear", [0, 1])
@pytest.mark.parametrize(
    "given",
    [standard(20, pair__helix_angle=15), standard(20, **RING), case("crossed"), case("face-3")],
)
def test_an_eccentricity_closes_the_gap_as_shifting_the_gear_does(given, gear):
    gear_pair, size, towards, pitches = build(given), 0.005, 1.0, 5
    flaws = [Flaws(eccentricity=size, eccentricity_angle=towards), NONE][:: 1 - 2 * gear]
    mounting, passage = gear_pair.mounting, 0.2 * gear_pair.angular_pitch
    teeth = RealTeeth(gear_pair, range(-1, 2), 1, flaws)
    found = teeth.offsets((np.array(pitches), np.array(pitches)), np.array(passage))
    # Tooth k is mounting.tooth(gear, -k) pitches counter-clockwise of tooth 0
    polar = mounting.tooth(gear, -1) * towards
    pose = mounting.pose(gear, passage + pitches * gear_pair.angular_pitch)
    shift = turn(pose, size * np.array([-math.sin(polar), math.cos(polar), 0.0]))
    moved = replace(gear_pair)
    frame = translation(*(shift if gear else -shift)) @ mounting.wheel_frame
    vars(moved)["mounting"] = replace(mounting, wheel_frame=frame)
    before, after = (
        nearest(each, np.array([passage])).separation[0] for each in (gear_pair, moved)
    )
    assert found * mounting.base_radii[1] == pytest.approx(
        (after - before) * mounting.base_radii[1], abs=0.02 * size
    )
    assert abs(found) * mounting.base_radii[1] > 0.05 * size


@pytest.mark.parametrize(("gear", "keys"), [(0, {}), (1, {}), (1, RING)])
def test_a_tooth_that_stands_out_arrives_in_its_turn(gear, keys):
    system, arc = system_of(18, 47, **keys), 1e-3
    flawed = system.with_flaws(*[Flaws(pitch=(0, 0, 0, arc)), NONE][:: 1 - 2 * gear])
    count = system.gear_pair.gears[gear].tooth.blank.teeth
    positions = at(flawed, 0, 3, 3 + count, -3)
    unloaded = [each.unloaded_transmission_error for each in positions]
    along_line = np.array(unloaded) * system.gear_pair.mounting.base_radii[1]
    assert along_line == pytest.approx(
        -arc * math.cos(math.radians(20)) * np.r_[0, 1, 1, 0], abs=2e-6
    )


@pytest.mark.slow
def test_repeated_states_are_those_that_solving_each_position_gives():
    errors = np.random.default_rng(1).normal(0, 2e-4, (2, 5))
    system = system_of(pair__helix_angle=12, misalignment__mesh="1 um").with_flaws(
        Flaws(pitch=tuple(errors[0]), eccentricity=0.004), Flaws(pitch=tuple(errors[1]))
    )
    system = replace(system, settings=replace(system.settings, pitches=9))
    solution = solve(system, cache=CACHE)
    assert len(solution.distinct.positions) < 0.8 * len(solution.positions)
    assert solution.distinct.weights.sum() == pytest.approx(1)
    sample = solution.positions[::11]
    alone = solve(system, [position.angle for position in sample], cache=CACHE).positions
    for position, direct in zip(sample, alone, strict=True):
        # Halfway between two pitches, the same teeth have two sets of pair numbers
        repeated, solved = (
            {each.pitches - c.pair for c in each.contacts} for each in (position, direct)
        )
        assert repeated == solved
        assert figures(position) == pytest.approx(figures(direct), rel=0.01)
        assert position.transmission_error == pytest.approx(
            direct.transmission_error, abs=0.01 * direct.deflection
        )
    assert np.ptp([position.root_stress(0) for position in sample]) > 0.1 * sample[0].root_stress(0)


def test_a_turn_finds_the_worst_state_of_the_hunting_cycle_beyond_it():
    """Tooth 4 of 18 meets tooth 9 of 23 only after 400 pitches."""
    high = 5e-4
    system = system_of().with_flaws(
        Flaws(pitch=(0,) * 4 + (high,)), Flaws(pitch=(0,) * 9 + (high,))
    )
    solution = solve(system, cache=CACHE)
    worst = max(solution.positions, key=lambda position: position.root_stress(0))
    assert solution.real.pitches == 23 and abs(worst.pitches - 400) <= 1
    assert solution.weights[solution.positions.index(worst)] == 0
    # Their errors add, since both stand out along the same line
    allowed = solve(replace(system_of(), allowed_pitch_error=2 * high), cache=CACHE).allowed_tooth
    highest = max(position.root_stress(0) for position in allowed.positions)
    assert worst.root_stress(0) == pytest.approx(highest, rel=5e-3)
    assert highest > 1.05 * max(position.root_stress(0) for position in solution.real.perfect)


def test_perfect_teeth_repeat_their_cycle():
    system = system_of()
    solution = solve(replace(system, settings=replace(system.settings, pitches=3)), cache=CACHE)
    perfect = solution.real.perfect
    counts = len(solution.positions), len(perfect)
    assert counts[0] == 3 * counts[1] - 2
    assert np.max([figures(each) for each in solution.positions], axis=0) == pytest.approx(
        np.max([figures(each) for each in perfect], axis=0), rel=1e-4
    )


@pytest.mark.parametrize("gear", [0, 1])
def test_a_spall_across_the_face_lets_the_wheel_fall_to_its_edge_or_its_floor(gear):
    """At the pitch point the gap at a distance d is  d²/(2ρ),  and d is the radii's over cos α."""
    system, half = system_of(), 0.1
    gear_pair, angle = system.gear_pair, math.radians(20)
    radius = gear_pair.operating.radius(gear)

    def fall(depth):
        spall = Spall((radius - half, radius + half), (-4, 4), depth)
        flaws = [Flaws(spalls=((2, spall),)), NONE][:: 1 - 2 * gear]
        spalled, sound = at(system.with_flaws(*flaws), 2, 1)
        assert sound.contacts[0].spall_load == 0
        return spalled, 1e3 * gear_pair.mounting.base_radii[1] * spalled.unloaded_transmission_error

    curvature = (1 / 9 + 1 / 11.5) / math.sin(angle)
    deep, by_edge = fall(0.1)
    assert by_edge == pytest.approx(1e3 * (half / math.cos(angle)) ** 2 * curvature / 2, rel=0.05)
    assert max(contact.spall_load for contact in deep.contacts) > 0
    assert fall(5e-4)[1] == pytest.approx(0.5, rel=0.01)


def test_a_spall_on_part_of_the_face_moves_the_load_to_the_rest():
    system = system_of()
    spalled = system.with_flaws(Flaws(spalls=((0, Spall((8.6, 9.4), (-1.0, 1.4), 0.1)),)), NONE)
    (sound,), (position,) = at(system, 0), at(spalled, 0)
    (contact,) = position.contacts
    z = contact.face_coords[0][:, 0]
    assert not contact.line_load[(z > -1.0) & (z < 1.4)].any()
    assert contact.spall_load > contact.force / 3.6
    # Hertz's pressure goes with the root of the line load, and that is highest beside the spall
    assert 1 < position.flank_pressure / sound.flank_pressure / math.sqrt(6 / 3.6) < 1.3


def test_a_missing_tooth_leaves_its_neighbours_to_touch_with_their_tips():
    system = system_of().with_flaws(NONE, Flaws(missing=(2,)))
    sound, gap = at(system, 0, 2)
    assert all((gap.pitches - contact.pair) != 2 for contact in gap.contacts)
    assert gap.tip_load > 0 == sound.tip_load
    assert gap.unloaded_transmission_error > 5 * sound.transmission_error
    with pytest.raises(LostContact, match="no teeth touch"):
        at(system_of().with_flaws(NONE, Flaws(missing=(1, 2, 3, 4, 5))), 3)


@pytest.mark.parametrize("gear", [0, 1])
def test_a_crack_opens_under_its_own_tooths_load_and_hides_its_singular_stress(gear):
    def cracked(side):
        return system_of().with_flaws(
            *[Flaws(cracks=((3, Crack(0.5, side=side)),)), NONE][:: 1 - 2 * gear]
        )

    far, before, own, after = at(cracked(1), 9, 2, 3, 4)
    assert not far.intensities[gear]
    opening = [each.intensities[gear][0].opening.max() for each in (before, own, after)]
    assert opening[1] > 3 * max(opening[0], opening[2], 0)
    assert own.transmission_error > 1.03 * far.transmission_error
    assert own.root_stress(gear) < far.root_stress(gear)
    assert own.root_stress(1 - gear) == pytest.approx(far.root_stress(1 - gear), rel=0.01)
    # On the other fillet the load closes it, and its faces only slide
    (closed,) = at(cracked(COAST), 3)
    added = [each.transmission_error - far.transmission_error for each in (closed, own)]
    assert 0 <= added[0] < 0.25 * added[1]
