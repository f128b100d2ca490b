"""The keys of damage: their defaults and refusals, and the cracks and spalls that they describe."""

import math
from dataclasses import replace

import numpy as np

from ...contact.flaws import Spall
from ...errors import CaseError
from ...fem.cracks.crack import Crack, CrackError, check_crack
from ...geometry.flanks.tooth import Flank
from ...geometry.involute.gear import COAST, DRIVE
from ...numerics import Floats, norm
from ..flaw_keys import CRACK, MISSING_TOOTH, SPALL, Damage
from ..schema import refusal
from .pair import BuiltPair

# Of a spall, in normal modules
_USUAL_LENGTH, _USUAL_DEPTH = 0.25, 0.05
_SMALLEST = 0.02  # each way
_DEEPEST = 0.3  # A spall takes no stiffness from its tooth, and a deeper one would


def filled_damage(gear_pair: BuiltPair, index: int) -> tuple[Damage, ...]:
    """That of the pinion (0) or the wheel (1) of the real pair, checked and with its defaults."""
    gear = gear_pair.gears[index]
    blank, loaded = gear.tooth.blank, gear_pair.case.load.largest().flank
    filled: list[Damage] = []
    for number, given in enumerate(gear.keys.damage):
        path, damage = f"{gear.name}.damage.{number}.", replace(given, tooth=given.tooth or 0)
        if (damage.tooth or 0) >= (teeth := blank.stated_teeth):
            remedy = f"the {gear.name} has {teeth} teeth; give a number from 0 to {teeth - 1}"
            raise refusal(path + "tooth", damage.tooth, remedy, most=teeth - 1)
        if damage.kind != MISSING_TOOTH:
            end = round(blank.half_width, 9)
            damage = replace(damage, flank=damage.flank or loaded, z=damage.z or (-end, end))
            _check_ends(path, damage, end, blank.module)
        if damage.kind == CRACK:
            damage = _filled_crack(path, damage, gear_pair, index)
        if damage.kind == SPALL:
            damage = _filled_spall(path, damage, gear_pair, index)
        _check_against_others(path, damage, filled)
        filled.append(damage)
    return tuple(filled)


def side_of(damage: Damage, gear_pair: BuiltPair) -> int:
    """On this pair, which may be a mirror image."""
    return DRIVE if (damage.flank == "coast") == gear_pair.is_mirrored else COAST


def crack_of(damage: Damage, gear_pair: BuiltPair) -> Crack:
    angle = math.radians(damage.angle or 0.0)
    return Crack(damage.depth or 0.0, angle, damage.z, side_of(damage, gear_pair))


def spall_of(damage: Damage, gear_pair: BuiltPair, index: int) -> Spall:
    """Of filled keys. A spall that reaches the tip or the fillet ends there."""
    assert damage.z and damage.length and damage.depth
    flank = gear_pair.gears[index].tooth.flank(side_of(damage, gear_pair))
    profile_coords, arcs = _profile(flank, damage.z)
    middle = np.interp(_middle(damage, flank), profile_coords, arcs)
    low, high = np.interp(middle + damage.length * np.array([-0.5, 0.5]), arcs, profile_coords)
    return Spall((float(low), float(high)), damage.z, damage.depth)


def _profile(flank: Flank, ends: tuple[float, float]) -> tuple[Floats, Floats]:
    """Profile coordinates from the form line to the tip, and the arc length up to each."""
    face_coord = sum(ends) / 2
    profile_coords = np.linspace(float(flank.form(face_coord)), flank.blank.tip, 201)
    steps = norm(np.diff(flank.points(profile_coords, face_coord), axis=0))
    return profile_coords, np.append(0.0, np.cumsum(steps))


def _middle(spall: Damage, flank: Flank) -> float:
    """Its profile coordinate. A face gear's spall has no diameter, and is on the pitch surface."""
    if spall.diameter is None:
        return 0.0
    if flank.blank.is_rack:
        return flank.blank.datum + spall.diameter
    return math.copysign(spall.diameter / 2, flank.blank.tip)


def _check_ends(path: str, damage: Damage, end: float, module: float) -> None:
    assert damage.z
    start, stop = damage.z
    if start < -end or stop > end:
        remedy = f"this is off the face; give both ends in mm from mid-face, within ±{end:g}"
        raise refusal(path + "z", [start, stop], remedy)
    if stop - start < (least := _SMALLEST * module):
        raise refusal(path + "z", [start, stop], f"give ends that are {least:g} mm or more apart")


def _filled_crack(path: str, given: Damage, gear_pair: BuiltPair, index: int) -> Damage:
    if given.depth is None:
        message = f"{path}depth is missing: add `depth = ...` (mm) to this crack"
        raise CaseError(message, [path + "depth"])
    damage = replace(given, angle=given.angle or 0.0)
    try:
        if damage.is_present:
            check_crack(gear_pair.gears[index].plain_tooth, crack_of(damage, gear_pair))
    except CrackError as error:
        value, most = getattr(damage, error.field), error.most if error.field == "depth" else None
        value = list(value) if error.field == "z" else value
        raise refusal(path + error.field, value, str(error), most=most) from None
    return damage


def _filled_spall(path: str, given: Damage, gear_pair: BuiltPair, index: int) -> Damage:
    assert given.z
    flank = gear_pair.gears[index].tooth.flank(side_of(given, gear_pair))
    blank, (profile_coords, arcs) = flank.blank, _profile(flank, given.z)
    length = round(_USUAL_LENGTH * blank.module, 9) if given.length is None else given.length
    depth = round(_USUAL_DEPTH * blank.module, 9) if given.depth is None else given.depth
    if depth > (most := _DEEPEST * blank.module):
        remedy = (
            f"a spall is at most {most:g} mm deep, since the tooth keeps its stiffness; bare "
            f'numbers are mm, so for micrometres write "{depth:g} um"'
        )
        raise refusal(path + "depth", depth, remedy, most=most)
    if length and not (least := _SMALLEST * blank.module) <= length <= arcs[-1]:
        most = math.floor(100 * arcs[-1]) / 100
        remedy = f"give from {least:g} mm to {most:g} mm, the length of the whole profile"
        raise refusal(path + "length", length, remedy, most=most)
    damage = replace(given, length=length, depth=depth)
    if not blank.is_cylindrical:
        if given.diameter is not None:
            remedy = "a diameter does not fix a height on a face gear; leave it out"
            raise refusal(path + "diameter", given.diameter, remedy)
        return damage
    low, high = sorted(blank.stated_diameter(end, 0.0) for end in profile_coords[[0, -1]])
    if given.diameter is None:
        working = blank.stated_diameter(gear_pair.designed.radius(index), 0.0)
        diameter = working if low < working < high else (low + high) / 2
        return replace(damage, diameter=round(diameter, 6) + 0.0)
    if not low <= given.diameter <= high:
        what = "its height above the rack's datum line," if blank.is_rack else "a diameter"
        remedy = f"this is off the flank; give {what} between {low:.6g} and {high:.6g} mm"
        raise refusal(path + "diameter", given.diameter, remedy)
    return damage


def _check_against_others(path: str, damage: Damage, earlier: list[Damage]) -> None:
    for number, other in enumerate(earlier):
        if other.tooth != damage.tooth or not (other.is_present and damage.is_present):
            continue
        if MISSING_TOOTH in (damage.kind, other.kind):
            remedy = f"entry {number} is on this tooth too, and a missing tooth has no other damage"
        elif damage.kind == other.kind == CRACK:
            remedy = f"entry {number} is a crack in this tooth too, and a tooth can have only one"
        else:
            continue
        raise refusal(path + "tooth", damage.tooth, f"{remedy}; choose another tooth")
