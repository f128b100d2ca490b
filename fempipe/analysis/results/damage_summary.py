"""From a solution to the figures of each crack, spall and missing tooth."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...case.building import BuiltPair
from ...case.building.flaws import PlacedDamage, damage_of
from ...case.flaw_keys import CRACK, MISSING_TOOTH, SPALL
from ...geometry.gears.gear import GEARS
from ...system import SolvedCycle
from ...system.revolution import remote_intensities
from .passages import contacts_on_tooth, tooth_count
from .real_teeth import IntensityHistory, ToothDamage


def damage_summary(gear_pair: BuiltPair, solution: SolvedCycle) -> tuple[ToothDamage, ...] | None:
    """The pinion's and then the wheel's, each in the order of the case. None without any."""
    entries = (
        _FIGURES[placed.kind](
            ToothDamage(GEARS[placed.gear], placed.tooth, placed.kind, placed.keys.is_present),
            placed,
            solution,
        )
        for placed in damage_of(gear_pair)
    )
    return tuple(entries) or None


def _with_intensity(
    damage: ToothDamage, placed: PlacedDamage, solution: SolvedCycle
) -> ToothDamage:
    if placed.crack is None:
        return replace(damage, stress_intensity_max=0.0, opening_intensity_max=0.0)
    gear, count = placed.gear, tooth_count(solution, placed.gear)
    fronts = [
        (math.degrees(position.angle), position.intensities[gear][placed.crack])
        for position in solution.positions
        if any((position.pitches - pair) % count == placed.tooth for pair in solution.model.pairs)
        if placed.crack in position.intensities[gear]
    ]
    # A crack that never bears load here has no largest value to speak of
    if not (fronts and contacts_on_tooth(solution, gear, placed.tooth)):
        return damage
    history = IntensityHistory(
        pinion_angle_deg=tuple(angle for angle, _ in fronts),
        equivalent=tuple(float(front.equivalent.max()) for _, front in fronts),
        opening=tuple(float(front.opening.max()) for _, front in fronts),
    )
    near, remote = max(history.equivalent), remote_intensities(solution, gear).get(placed.crack)
    angle, front = fronts[history.equivalent.index(near)]
    place = front.equivalent.argmax()
    return replace(
        damage,
        stress_intensity_max=max(near, remote or 0.0),
        opening_intensity_max=max(history.opening),
        remote_intensity_max=remote,
        pinion_angle_deg=angle,
        z=float(front.face_coords[place]),
        depth=float(front.depths[place]),
        stress_intensity=history,
    )


def _with_edge_load(
    damage: ToothDamage, placed: PlacedDamage, solution: SolvedCycle
) -> ToothDamage:
    """The largest on any spall of its tooth pair."""
    if not (damage.present and placed.is_loaded):
        return replace(damage, edge_load_n_per_mm=0.0)
    if not (contacts := contacts_on_tooth(solution, placed.gear, placed.tooth)):
        return damage
    position, contact = max(contacts, key=lambda found: (found[1].spall_load, found[1].force))
    angle = math.degrees(position.angle)
    return replace(damage, edge_load_n_per_mm=contact.spall_load, pinion_angle_deg=angle)


def _with_gap(damage: ToothDamage, placed: PlacedDamage, solution: SolvedCycle) -> ToothDamage:
    count, pitch = tooth_count(solution, placed.gear), solution.model.gear_pair.angular_pitch

    def pitches_off(angle: float) -> float:
        return round(abs(math.remainder(angle / pitch - placed.tooth, count)), 6)

    angle = min((position.angle for position in solution.positions), key=pitches_off)
    is_near = pitches_off(angle) <= 1
    return replace(damage, pinion_angle_deg=math.degrees(angle)) if is_near else damage


_FIGURES: dict[str, Callable[[ToothDamage, PlacedDamage, SolvedCycle], ToothDamage]] = {
    CRACK: _with_intensity,
    SPALL: _with_edge_load,
    MISSING_TOOTH: _with_gap,
}
