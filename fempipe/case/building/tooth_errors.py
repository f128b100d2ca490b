"""The keys of a gear's errors: their refusals, and the accuracy grade that they meet."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import Notice
from ...formulas import iso1328
from ...formulas.pitch_errors import draw, single_deviations
from ...numerics import Floats
from ..gears.deviations import least_amount
from ..gears.gear import BuiltGear
from ..kinds.axes import Layout
from ..pitch_deviations import Measured
from ..schema import refusal
from .pair import BuiltPair

# The most that counts as small against a tooth: in normal modules, and for large teeth in mm
_LARGEST_STEP = 0.1, 0.9
_LARGEST_SUM = 0.3, 3.0


@dataclass(frozen=True, kw_only=True)
class Deviations:
    """Of a gear's errors, as a measuring machine would find them about its axis. In µm."""

    single_pitch_um: float  # f_p, the largest without its sign
    total_pitch_um: float  # F_p
    runout_um: float  # F_r: twice the eccentricity
    grade: int | None  # the finest of ISO 1328-1:2013 that they meet, if any


@dataclass(frozen=True, kw_only=True)
class GearTolerances:
    """What a gear's stated grade allows by ISO 1328-1:2013, and what its errors are. In µm."""

    grade: int | None = None
    single_pitch_um: float | None = None  # f_pT
    total_pitch_um: float | None = None  # F_pT
    runout_um: float | None = None  # F_rT
    profile_form_um: float | None = None  # f_fαT
    helix_slope_um: float | None = None  # f_HβT
    errors: Deviations | None = None


def sizes(gear: BuiltGear) -> tuple[float, float, float]:
    """The normal module, the reference diameter and the face width, as ISO 1328 takes them."""
    blank = gear.tooth.blank
    diameter = blank.stated_teeth * blank.module / math.cos(gear.nominal.helix)
    return blank.module, diameter, 2 * blank.half_width


def pitch_errors(gear: BuiltGear) -> Floats:
    """F_pi of every tooth in mm, as given or as drawn, without what an eccentricity adds."""
    errors, teeth = gear.keys.errors, gear.tooth.blank.stated_teeth
    if errors.seed is None:
        given = errors.pitch or ()
        return np.pad(np.array(given, float), (0, teeth - len(given)))
    assert gear.keys.accuracy_grade is not None
    limits = iso1328.pitch_tolerances(gear.keys.accuracy_grade, *sizes(gear)[:2])
    return 1e-3 * draw(teeth, limits.single, limits.total, f"{gear.name} {errors.seed}")


def measured_single_pitch(gear_pair: BuiltPair, index: int) -> float | None:
    """f_p in µm, for the formulas. None unless the gear's pitch deviations are given or drawn."""
    if not gear_pair.gears[index].keys.errors.has_pitch:
        return None
    return _deviations(gear_pair, index).single_pitch_um


def tolerances_of(gear_pair: BuiltPair, index: int) -> GearTolerances | None:
    """Of the pinion (0) or the wheel (1). None if it has neither a grade nor errors."""
    gear = gear_pair.gears[index]
    has_errors = gear.keys.errors.has_pitch or gear.keys.errors.eccentricity
    found = _deviations(gear_pair, index) if has_errors else None
    if (grade := gear.keys.accuracy_grade) is None:
        return GearTolerances(errors=found) if found else None
    pitch = iso1328.pitch_tolerances(grade, *sizes(gear)[:2])
    form = iso1328.tolerances_2013(grade, *sizes(gear))
    return GearTolerances(
        grade=grade,
        single_pitch_um=pitch.single,
        total_pitch_um=pitch.total,
        runout_um=pitch.runout if _turns(gear) else None,
        profile_form_um=form.profile_form,
        helix_slope_um=form.helix_slope,
        errors=found,
    )


def _turns(gear: BuiltGear) -> bool:
    return not gear.tooth.blank.is_rack


def _deviations(gear_pair: BuiltPair, index: int) -> Deviations:
    gear = gear_pair.gears[index]
    cumulative = 1e3 * (pitch_errors(gear) + _by_eccentricity(gear_pair, index))
    single = round(float(np.abs(single_deviations(cumulative)).max()), 6)
    total, runout = round(float(np.ptp(cumulative)), 6), 2e3 * gear.keys.errors.eccentricity
    found = iso1328.PitchTolerances(single, total, round(runout, 6))
    return Deviations(
        single_pitch_um=single,
        total_pitch_um=total,
        runout_um=found.runout,
        grade=iso1328.grade_met(found, *sizes(gear)[:2]),
    )


def _by_eccentricity(gear_pair: BuiltPair, index: int) -> Floats:
    """The arc by which it makes each loaded flank stand out: e·sin(φ + α_t) / cos α_t."""
    gear = gear_pair.gears[index]
    blank, errors = gear.tooth.blank, gear.keys.errors
    places = (
        math.radians(errors.eccentricity_angle)
        - np.arange(blank.stated_teeth) * blank.angular_pitch
    )
    polar = gear_pair.mounting.tooth(index, -1) * places
    # The share of a flank's normal that points away from the axis
    slope = math.tan(gear.nominal.transverse_angle()) * math.cos(blank.cone)
    return errors.eccentricity * (np.sin(polar) + slope * np.cos(polar))


def check_errors(gear_pair: BuiltPair) -> list[Notice]:
    """Refuses errors that the gears cannot have or cannot run with."""
    for gear in gear_pair.gears:
        _check_keys(gear)
        _check_sizes(gear)
    _check_backlash(gear_pair)
    return [notice for index in (0, 1) for notice in _notices(gear_pair, index)]


def states_thickness(gear_pair: BuiltPair) -> bool:
    """Without a backlash or a thickness, the case does not say where the coast flanks are."""
    return any(gear.nominal.thinning or gear.nominal.allowance for gear in gear_pair.gears)


def _check_keys(gear: BuiltGear) -> None:
    path, errors, teeth = f"{gear.name}.errors.", gear.keys.errors, gear.tooth.blank.stated_teeth
    if errors.seed is not None and gear.keys.accuracy_grade is None:
        remedy = f"a seed draws errors that just meet a grade; add {gear.name}.accuracy_grade"
        raise refusal(path + "seed", errors.seed, remedy)
    if errors.pitch and len(errors.pitch) > teeth:
        remedy = (
            f"these are {len(errors.pitch)} values, but the {gear.name} has {teeth} teeth; give "
            "at most one for each tooth, and none that repeats the first"
        )
        raise refusal(path + "pitch", list(errors.pitch), remedy)
    if errors.eccentricity and not _turns(gear):
        remedy = f"a rack has no axis; leave it out, or give its deviations in {path}pitch"
        raise refusal(path + "eccentricity", errors.eccentricity, remedy)


def _check_sizes(gear: BuiltGear) -> None:
    errors, module = gear.keys.errors, gear.tooth.blank.module
    step, total = (min(share * module, cap) for share, cap in (_LARGEST_STEP, _LARGEST_SUM))
    if errors.eccentricity > step:
        remedy = f'bare numbers are mm, and at most {step:g}; write "{errors.eccentricity:g} um"'
        raise refusal(f"{gear.name}.errors.eccentricity", errors.eccentricity, remedy, most=step)
    arcs = pitch_errors(gear)
    if _largest_step(gear) <= step and np.ptp(arcs) <= total:
        return
    fault = (
        f"neighbours differ by up to {_largest_step(gear):.3g} mm and all teeth by "
        f"{np.ptp(arcs):.3g} mm, but at most {step:g} and {total:g} mm can be solved"
    )
    if errors.seed is not None:
        remedy = f"in this grade {fault}; give a finer grade"
        raise refusal(f"{gear.name}.accuracy_grade", gear.keys.accuracy_grade, remedy)
    remedy = f'{fault}; bare numbers are mm, so write "{arcs[np.abs(arcs).argmax()]:g} um"'
    raise refusal(*_pitch_key(gear), remedy)


def _largest_step(gear: BuiltGear) -> float:
    return float(np.abs(single_deviations(pitch_errors(gear))).max())


def _pitch_key(gear: BuiltGear) -> tuple[str, object]:
    errors = gear.keys.errors
    if errors.seed is None:
        return f"{gear.name}.errors.pitch", list(errors.pitch or ())
    return f"{gear.name}.errors.seed", errors.seed


def _check_backlash(gear_pair: BuiltPair) -> None:
    """A step between neighbours takes up its own size, and an eccentricity 2·e·sin α."""
    if not states_thickness(gear_pair):
        return
    taken = []
    for gear in gear_pair.gears:
        nominal, eccentricity = gear.nominal, gear.keys.errors.eccentricity
        to_normal = math.cos(nominal.drive_angle) * math.cos(nominal.helix)
        taken.append((to_normal * _largest_step(gear), *_pitch_key(gear)))
        wedge = math.sin(nominal.drive_angle) + math.sin(nominal.coast_angle)
        closing = eccentricity * wedge * abs(math.cos(gear.tooth.blank.cone))
        taken.append((closing, f"{gear.name}.errors.eccentricity", eccentricity))
    layout = Layout(gear_pair.case, gear_pair.designed, gear_pair.operating)
    backlash = max(gear_pair.kind.backlash(layout), 0.0)
    if (needed := sum(amount for amount, _, _ in taken)) > backlash + 1e-9:
        _, name, value = max(taken, key=lambda each: each[0])
        remedy = (
            f"the errors take up {1e3 * needed:.3g} µm of backlash, normal to the flanks, but the "
            f"pair has {1e3 * backlash:.3g} µm, so the teeth would jam; give smaller errors, or "
            "more backlash"
        )
        raise refusal(name, value, remedy)


def _notices(gear_pair: BuiltPair, index: int) -> list[Notice]:
    gear, stated = gear_pair.gears[index], tolerances_of(gear_pair, index)
    if not (stated and (found := stated.errors)):
        return []
    notices, given, teeth = [], gear.keys.errors.pitch, gear.tooth.blank.stated_teeth
    if isinstance(given, Measured) and len(given) < teeth:
        message = (
            f"The file of {gear.name}.errors.pitch has {len(given)} teeth, but the {gear.name} has "
            f"{teeth}. The others count as 0: is it the file of this gear?"
        )
        notices.append(Notice("teeth_not_measured", message))
    if 0 < 1e-3 * found.total_pitch_um < least_amount(gear_pair.module):
        message = (
            f"{gear.name}.errors are {found.total_pitch_um:.2g} µm at most. Bare numbers are mm: "
            "were they typed in a larger unit?"
        )
        notices.append(Notice("suspect_unit", message))
    exceeded = [
        f"{name} is {value:.3g} µm against {limit:g}"
        for name, value, limit in (
            ("f_p", found.single_pitch_um, stated.single_pitch_um),
            ("F_p", found.total_pitch_um, stated.total_pitch_um),
            ("the runout", found.runout_um, stated.runout_um),
        )
        if limit is not None and value > limit
    ]
    if exceeded:
        met = "no grade" if found.grade is None else f"grade {found.grade}"
        message = (
            f"{gear.name}.errors meet {met} of ISO 1328-1, but {gear.name}.accuracy_grade is "
            f"{stated.grade}: {', and '.join(exceeded)}. The errors are solved as given."
        )
        notices.append(Notice("grade_not_met", message))
    return notices
