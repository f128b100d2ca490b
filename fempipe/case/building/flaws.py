"""How the teeth of a case differ, as the solver takes it."""

import math
from dataclasses import dataclass, replace

from ...contact.flaws import Flaws
from ...errors import Notice
from ...formulas import iso1328
from ...geometry.gears.gear import GEARS
from ...geometry.involute.gear import DRIVE
from ..flaw_keys import CRACK, MISSING_TOOTH, SPALL, Damage
from ..model import Case, Gear
from .damage import crack_of, filled_damage, side_of, spall_of
from .pair import BuiltPair
from .tooth_errors import check_errors, measured_single_pitch, pitch_errors, sizes

USUAL_GRADE = 6  # of a gear that states none


@dataclass(frozen=True)
class PlacedDamage:
    """One entry of a gear's `damage`, at one operating point."""

    gear: int  # 0 is the pinion
    number: int  # of the entry in that gear's list, from 0
    tooth: int
    keys: Damage  # with its defaults
    is_loaded: bool  # it is on the flank that this point loads
    crack: int | None  # its index in the gear's `Flaws.cracks`; None if its depth is 0

    @property
    def kind(self) -> str:
        return self.keys.kind


def with_checked_flaws(gear_pair: BuiltPair) -> BuiltPair:
    """With the defaults and the warnings of errors, damage and `analysis.pitches`."""
    notices, case = check_errors(gear_pair), gear_pair.case
    if not (case.pinion.damage or case.wheel.damage or case.analysis.pitches or notices):
        return gear_pair
    hunting = math.lcm(*(gear.tooth.blank.stated_teeth for gear in gear_pair.gears))
    pitches = hunting if isinstance(case.analysis.pitches, str) else case.analysis.pitches
    if pitches and pitches > hunting:
        message = (
            f"analysis.pitches is {pitches}, but the same teeth meet again after {hunting} "
            "pitches, so only those are solved."
        )
        notices.append(Notice("pitches_repeat", message))
        pitches = hunting
    of_pinion, of_wheel = (filled_damage(gear_pair, index) for index in (0, 1))
    pinion, wheel = gear_pair.gears
    return replace(
        gear_pair,
        case=case.with_defaults(
            pinion=replace(case.pinion, damage=of_pinion),
            wheel=replace(case.wheel, damage=of_wheel),
            analysis=replace(case.analysis, pitches=pitches),
        ),
        pinion=replace(pinion, keys=replace(pinion.keys, damage=of_pinion)),
        wheel=replace(wheel, keys=replace(wheel.keys, damage=of_wheel)),
        notices=(*gear_pair.notices, *notices),
    )


def damage_of(gear_pair: BuiltPair) -> list[PlacedDamage]:
    """In the order given: the pinion's, and then the wheel's."""
    placed = []
    for index, gear in enumerate(gear_pair.gears):
        cracks = 0
        for number, keys in enumerate(gear.keys.damage):
            crack = None
            if keys.kind == CRACK and keys.is_present:
                crack, cracks = cracks, cracks + 1
            is_loaded = keys.kind == MISSING_TOOTH or side_of(keys, gear_pair) == DRIVE
            placed.append(PlacedDamage(index, number, keys.tooth or 0, keys, is_loaded, crack))
    return placed


def flaws_of(gear_pair: BuiltPair) -> tuple[Flaws, Flaws]:
    """Of one operating point, whose loaded flanks have the pitch errors."""
    return _flaws(gear_pair, 0), _flaws(gear_pair, 1)


def _flaws(gear_pair: BuiltPair, index: int) -> Flaws:
    gear = gear_pair.gears[index]
    errors, arcs = gear.keys.errors, pitch_errors(gear)
    own = [each for each in damage_of(gear_pair) if each.gear == index and each.keys.is_present]
    return Flaws(
        pitch=tuple(arcs.tolist()) if arcs.any() else (),
        eccentricity=errors.eccentricity,
        eccentricity_angle=math.radians(errors.eccentricity_angle),
        cracks=tuple(
            (each.tooth, crack_of(each.keys, gear_pair)) for each in own if each.kind == CRACK
        ),
        spalls=tuple(
            (each.tooth, spall_of(each.keys, gear_pair, index))
            for each in own
            if each.kind == SPALL and each.is_loaded
        ),
        missing=tuple(each.tooth for each in own if each.kind == MISSING_TOOTH),
    )


def mesh_tooth_of(gear_pair: BuiltPair, index: int, later: int) -> int:
    """The mesh's tooth that arrives so many pitches after tooth 0, the short way round."""
    count = gear_pair.gears[index].tooth.blank.stated_teeth
    return (gear_pair.mounting.tooth(index, -later) + count // 2) % count - count // 2


def flawed_keys(gear: Gear) -> list[str]:
    """Those of a gear's keys that make its teeth differ."""
    errors = gear.errors
    in_use = {
        "errors.pitch": any(errors.pitch or ()),
        "errors.seed": errors.seed is not None,
        "errors.eccentricity": errors.eccentricity > 0,
        "damage": any(damage.is_present for damage in gear.damage),
    }
    return [name for name, is_used in in_use.items() if is_used]


def flawed_keys_of(case: Case) -> list[str]:
    """The same of both gears, as dotted keys."""
    return [f"{gear}.{name}" for gear in GEARS for name in flawed_keys(getattr(case, gear))]


def single_pitch_deviation(gear_pair: BuiltPair, index: int) -> float:
    """f_pt of one gear in µm, for the formulas: its grade's tolerance, or its errors' if larger.

    Small errors earn no credit, or a gear would look better with them than without. The tolerance
    is from the edition of ISO 1328-1 that goes with the case's of ISO 6336.
    """
    gear, is_2006 = gear_pair.gears[index], gear_pair.case.rating.edition == "2006"
    tolerances = iso1328.tolerances_1995 if is_2006 else iso1328.tolerances_2013
    grade = USUAL_GRADE if gear.keys.accuracy_grade is None else gear.keys.accuracy_grade
    measured = measured_single_pitch(gear_pair, index) or 0.0
    return max(tolerances(grade, *sizes(gear)).single_pitch, measured)


def allowed_pitch_error(gear_pair: BuiltPair) -> float:
    """The largest f_pt in mm of the gears without pitch errors; 0 unless one has a grade."""
    unmeasured = [index for index in (0, 1) if not gear_pair.gears[index].keys.errors.has_pitch]
    if all(gear_pair.gears[index].keys.accuracy_grade is None for index in unmeasured):
        return 0.0
    return 1e-3 * max(single_pitch_deviation(gear_pair, index) for index in unmeasured)
