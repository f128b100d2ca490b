"""The usual modifications, within bounds that follow from the deflection, and their rounding."""

import math
from typing import Any

import numpy as np

from ...analysis.results.optimum import FreeKey
from ...case import Gear, load_case
from ...case.building import BuiltGear, BuiltPair, build
from ...case.model import Misalignment
from ...contact.candidates import contact_candidates
from ...elastic import contact_modulus
from ...geometry.flanks.relief import AMOUNTS as DRAWN_AMOUNTS
from ...geometry.flanks.relief import LARGEST_AMOUNT
from ...geometry.tca import contact_line
from ...system.fast import FOUNDATION
from .problem import number_at

AMOUNTS = (*DRAWN_AMOUNTS, "depth")
_GRINDER = 5e-4  # mm: the step of an amount
_LENGTH_STEP = 0.0125  # modules, at most
_FEWEST_AMOUNTS, _FEWEST_STEPS = 4, 20  # between the bounds of a key, however close they are


def changes_only_gaps(key: str) -> bool:
    """Modifications as drawn do, apart from the chamfer and the rounding, which enter the mesh."""
    table, _, name = key.rpartition(".")
    return table.endswith("modifications") and name not in ("tip_chamfer", "tip_rounding")


def step_of(key: str, low: float, high: float, module: float) -> float:
    """Half a micrometre for an amount, and a round number for any other key."""
    name = key.rpartition(".")[2]
    if name in AMOUNTS:
        return _round_down(min(_GRINDER, (high - low) / _FEWEST_AMOUNTS))
    if name.endswith(("relief_length", "relief_diameter")):
        return _round_down(min(_LENGTH_STEP * module, (high - low) / _FEWEST_STEPS))
    return _round_down((high - low) / 100)


def _round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(value) + 1e-9)
    numbers = (float(f"{digit}e{power}") for digit in "125")
    return max(number for number in numbers if number <= 1.000001 * value)


def expected_deflection(gear_pair: BuiltPair, torque: float) -> float:
    """Of the teeth alone, in mm, as independent springs. `torque` is in N·mm.

    It is that of one pair across the whole face, or more where the tool leaves a point contact.
    """
    plain = gear_pair.aligned().plain()
    stiffness = FOUNDATION * contact_modulus(plain.pinion.material, plain.wheel.material)
    pinion_radius, wheel_radius = plain.mounting.base_radii
    even = torque / pinion_radius / float(np.ptp(plain.common_face)) / stiffness
    angles = plain.angular_pitch * np.array([0.0, 0.5])
    candidates = contact_candidates(plain, torque, angles, range(-2, 2))
    # On a crowned flank the approach goes with the springs' stiffness to the power -2/3
    softer = (candidates[0].foundation / wheel_radius / stiffness) ** (2 / 3)
    local = (
        softer
        * wheel_radius
        * max(candidate.soft_error - candidate.least_separation for candidate in candidates)
    )
    crowned = any(gear.keys.lead_crowning.coefficient for gear in plain.gears)
    return max(even, float(local)) if crowned or not plain.kind.has_parallel_axes else even


def usual_keys(
    gear_pair: BuiltPair,
    torques: tuple[float, ...],
    deflection: float,
    tolerances: dict[str, float],
) -> tuple[tuple[FreeKey, ...], dict[str, Any]]:
    """The free keys, and the keys that are fixed beside them.

    Both tips are relieved, and the pinion is crowned both ways. Its helix gets a slope unless the
    load is the same at both ends of the face.
    """
    case, module = gear_pair.case, gear_pair.module
    tilt = _tilt(gear_pair, tolerances)
    held = any(
        gear.shaft != Gear.shaft or gear.body != Gear.body for gear in (case.pinion, case.wheel)
    )
    uneven = held or gear_pair.pinion.tooth.blank.twist or case.misalignment != Misalignment()
    ranges: dict[str, tuple[float, float]] = {}
    fixed: dict[str, Any] = {}
    sides = [gear_pair if torque > 0 else gear_pair.reversed() for torque in torques]
    for gear in gear_pair.gears:
        # A face gear takes no modifications, so the pinion's root makes room for its tip
        cut = gear if gear.tooth.blank.is_cylindrical else gear_pair.pinion
        relief = "tip_relief" if cut is gear else "root_relief"
        for table in sorted({side.loaded_table(cut) for side in sides}, reverse=True):
            path, longest = f"{cut.name}.{table}.", _longest_relief(gear_pair, cut)
            ranges[path + relief] = 0.0, 1.6 * deflection + tilt / 2
            ranges[f"{path}{relief}_length"] = 0.08 * longest, longest
            if not number_at(case, path + relief):
                # It starts without the pressure peak of a linear relief
                fixed[f"{path}{relief}_shape"] = "parabolic"
            if gear.name == "pinion":
                slope = (3.0 if held else 0.3) * deflection + _tilt(gear_pair, {})
                ranges[path + "profile_crowning"] = 0.0, 0.5 * deflection
                ranges[path + "lead_crowning"] = 0.0, (1.0 if held else 0.5) * deflection + tilt / 2
                if uneven:
                    ranges[path + "helix_slope"] = -slope, slope
    free, largest = [], LARGEST_AMOUNT * module
    for key, (low, high) in ranges.items():
        if key.endswith(AMOUNTS):
            least = min(_FEWEST_AMOUNTS * _GRINDER, largest / 2)
            low = min(low, -least) if low else 0.0
            high = max(high, least)
        step = step_of(key, low, high, module)
        low, high = math.floor(low / step) * step, math.ceil(high / step) * step
        if key.endswith(AMOUNTS):
            low, high = np.clip([low, high], -0.999 * largest, 0.999 * largest)
        given = number_at(case, key)
        ends = [low, high] if given is None else [low, high, given]
        free.append(FreeKey(key, float(f"{min(ends):.6g}"), float(f"{max(ends):.6g}"), step))
    return tuple(free), fixed


def _longest_relief(gear_pair: BuiltPair, gear: BuiltGear) -> float:
    """Of roll: most of the flank that is in use."""
    nominal, flank = gear.nominal, gear.tooth.drive_flank
    length = nominal.roll_length(flank.edge) - nominal.roll_length(float(flank.form(0.0)))
    pitch = gear_pair.angular_pitch * gear_pair.mounting.base_radii[0]
    path = (gear_pair.geometry.transverse_contact_ratio or math.inf) * pitch
    return 0.7 * min(abs(length), path)


def _tilt(gear_pair: BuiltPair, tolerances: dict[str, float]) -> float:
    """The most by which the mounting can open the gap from one end of the face to the other, mm."""
    if not gear_pair.kind.has_parallel_axes:
        return 0.0
    ends = np.mean(gear_pair.common_face) + np.ptp(gear_pair.common_face) * np.array([-0.25, 0.25])

    def opening(mounted: BuiltPair) -> float:
        angles = -mounted.pinion.tooth.blank.twist * (ends - ends.mean())
        gaps = contact_line(mounted.plain(), angles, ends).separation
        return 2 * float(np.diff(gaps.clip(max=1.0))[0]) * mounted.mounting.base_radii[1]

    as_mounted, case = opening(gear_pair), gear_pair.case
    moved = ({key: (number_at(case, key) or 0.0) + amount} for key, amount in tolerances.items())
    return abs(as_mounted) + sum(
        abs(opening(build(load_case(case, keys))) - as_mounted) for keys in moved
    )
