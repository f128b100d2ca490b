"""`size`: from a duty to a standard module, and a case that runs."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...analysis.per_gear import PerGear
from ...analysis.rating.by_formulas import rate
from ...analysis.rating.conditions import Conditions
from ...analysis.results.document import SizeResult, SizingSummary
from ...analysis.results.verdict import findings_of
from ...arguments import argument
from ...case import Material
from ...case.building import BuiltPair
from ...case.load_keys import USUAL_LIFE, Load
from ...case.materials import SIZING_MATERIALS, TEXTBOOK_STEELS
from ...case.model import FORMAT
from ...case.rating_keys import RatingKeys
from ...case.schema import choice, count, quantity, read_value, reader_of, refusal
from ...case.units import ANGLE, LENGTH, NUMBER
from ...elastic import contact_modulus
from ...errors import CaseError, Notice
from ...formulas import lewis, strength
from ...formulas.sizing import SERIES, Duty
from ...geometry.gears.gear import GEARS
from ...geometry.involute.gear import closing_shifts, transverse_angle
from ...io.storage.files import create
from ..forces import Quantity
from ..solving import check_pair
from .tips import generate_draft
from .writing import case_text

_ANGLE = math.radians(lewis.PRESSURE_ANGLE)
_TOOL_TIP_RADIUS = 0.38  # the standard rack's, whose straight flank is one module deep
_TEETH = 20
_MOST_TEETH = 150  # of a pinion: a finer tooth gains nothing
_FURTHEST = 1e5  # centre distance, mm

Choice = tuple[float, tuple[int, int]]  # a module and the teeth, negative for a ring


@dataclass(frozen=True)
class _Draft:
    """The case of one choice."""

    choice: Choice
    table: dict[str, Any]
    gear_pair: BuiltPair
    changes: list[str]  # to its tips
    margin: float  # the least of ISO 6336's safety factors, each over the one that is required


def size(
    *,
    speed: Quantity,
    ratio: Quantity,
    material: str,
    power: Quantity | None = None,
    torque: Quantity | None = None,
    life: Quantity = USUAL_LIFE,
    teeth: int | str | None = None,
    centre_distance: Quantity | None = None,
    wheel_material: str | None = None,
    helix_angle: Quantity = 0.0,
    internal: bool = False,
    width_factor: Quantity = 10.0,
    overlap_credit: Quantity = RatingKeys.overlap_credit,
    series: int | str = 1,
    path: str | os.PathLike[str] | None = None,
) -> SizeResult:
    """The least standard module that meets Lewis's and Hertz's allowables for `life` hours.

    The pair also passes ISO 6336 as `check` rates it, unless both are textbook steels.
    `speed` (rpm), `power` (kW) or `torque`, and `teeth` (default 20) are the pinion's; or give the
    `centre_distance`. `series` is 1, 2, 3 or "diametral". With `path`, also write the case there.

    >>> result = fempipe.size(power=15, speed=1450, ratio=3.5, material="42CrMo4")
    >>> result.sizing.module, result.verdict.passes
    (5, True)
    """
    if (power is None) == (torque is None):
        raise CaseError(
            f"the duty needs its load: give {argument('power')} or {argument('torque')}, but not "
            "both"
        )
    if teeth is not None and centre_distance is not None:
        raise CaseError(
            f"{argument('teeth')} and {argument('centre_distance')} both fix the size: keep one "
            "of the two"
        )
    given = {"power": power, "torque": torque, "speed": speed, "life": life}
    load = Load(
        **{
            key: read_value(argument(key), value, reader_of(Load, key))
            for key, value in given.items()
            if value is not None
        }
    )
    reduction = read_value(argument("ratio"), ratio, quantity(NUMBER, 1.5 if internal else 1, 20))
    names = [
        read_value(flag, name, choice(*SIZING_MATERIALS))
        for flag, name in (
            (argument("material"), material),
            (argument("wheel_material"), wheel_material or material),
        )
    ]
    degrees = read_value(argument("helix_angle"), helix_angle, quantity(ANGLE, 0, 45))
    duty = _read_duty(load, reduction, names, degrees, width_factor, overlap_credit)
    chosen = read_value(argument("series"), series, choice(*SERIES))
    signed = -reduction if internal else reduction
    by_textbook = all(name in TEXTBOOK_STEELS for name in names)

    def draft(option: Choice, distance: float | None) -> _Draft:
        table = _case_table(duty, *option, distance, names, chosen == "diametral")
        if degrees:
            table["pair"]["helix_angle"] = degrees
        table["load"] = {key: value for key, value in vars(load).items() if value}
        rated = _rated_draft(option, table)
        return replace(rated, margin=math.inf) if by_textbook else rated

    if centre_distance is None:
        pinion = read_value(
            argument("teeth"),
            _TEETH if teeth is None else teeth,
            count(lewis.FEWEST_TEETH, _MOST_TEETH),
        )
        counts = pinion, round(signed * pinion)
        options = _allowable(duty, ((module, counts) for module in SERIES[chosen]))
        best = _best(draft(option, None) for option in options)
        if not best or best.margin < 1:
            raise CaseError(
                f"the duty needs a module beyond the series: give more {argument('teeth')}, "
                f"{_other_remedies()}"
            )
    else:
        distance = read_value(
            argument("centre_distance"), centre_distance, quantity(LENGTH, 1, _FURTHEST)
        )
        best = _at_distance(duty, distance, signed, SERIES[chosen], draft)
    (module, counts), table, gear_pair = best.choice, best.table, best.gear_pair
    by_lewis, by_hertz = duty.modules(counts)
    summary = SizingSummary(
        module=module,
        diametral_pitch=table["pair"].get("diametral_pitch"),
        lewis_module=by_lewis,
        hertz_module=by_hertz,
        ratio=abs(counts[1]) / counts[0],
        bending_allowable=PerGear(*duty.bending_allowables),
        pressure_allowable=PerGear(*duty.pressure_allowables),
        overlap_credit=duty.overlap_credit if degrees else 1.0,
    )
    checked = check_pair(gear_pair)
    notices = [*checked.warnings, *_doubts(duty, names, gear_pair.geometry.overlap_ratio)]
    result = SizeResult(**vars(replace(checked, warnings=tuple(notices))), sizing=summary)
    if path is None:
        return result
    needs = f"{by_lewis:.3f} mm by Lewis" + (f" and {by_hertz:.3f} mm by Hertz" if by_hertz else "")
    comments = [f"This duty needs a module of {needs}."]
    if result.rating and result.rating.load_factors and not by_textbook:
        comments.append(f"{module:.5g} mm is the least standard one that also passes ISO 6336.")
    comments += best.changes
    return replace(result, files=(str(create(Path(path), case_text(table, comments))),))


def _other_remedies() -> str:
    return f"or choose a harder {argument('material')} or a larger {argument('width_factor')}"


def _allowable_pressure(material: Material, cycles: float) -> float | None:
    pitting = strength.pitting_strength(material)
    return strength.allowable_pressure(pitting, cycles) if pitting else None


def _read_duty(
    load: Load, ratio: float, names: list[str], helix: float, width: Quantity, credit: Quantity
) -> Duty:
    materials = [Material(name=name).filled() for name in names]
    cycles = 60 * (load.speed or 0) * (load.life or 0)
    pinion = _allowable_pressure(materials[0], cycles)
    wheel = _allowable_pressure(materials[1], cycles / ratio)
    return Duty(
        torque=1e3 * load.required_torque(),
        helix=math.radians(helix),
        width_factor=read_value(argument("width_factor"), width, quantity(NUMBER, 3, 40)),
        overlap_credit=read_value(
            argument("overlap_credit"), credit, reader_of(RatingKeys, "overlap_credit")
        ),
        contact_modulus=contact_modulus(*(material.elastic for material in materials)),
        bending_allowables=(
            materials[0].bending_allowable or 0,
            materials[1].bending_allowable or 0,
        ),
        pressure_allowables=(pinion, wheel),
    )


def _allowable(duty: Duty, options: Iterable[Choice]) -> Iterator[Choice]:
    """Those that meet Lewis's and Hertz's allowables."""
    for module, counts in options:
        needed = max(filter(None, duty.modules(counts)))
        if needed <= module:
            yield module, counts


def _rated_draft(option: Choice, table: dict[str, Any]) -> _Draft:
    module, (pinion, wheel) = option
    try:
        gear_pair, changes = generate_draft(table)
    except CaseError as error:
        raise CaseError(
            f"module {module:g} would do, but {pinion}/{abs(wheel)} teeth cannot run, so "
            f"give more {argument('teeth')} or another {argument('ratio')}. The cause: {error}"
        ) from None
    findings = findings_of(gear_pair.case, rate(Conditions.of(gear_pair)), None, None)
    margin = min((finding.margin for finding in findings.rated), default=math.inf)
    return _Draft(option, table, gear_pair, changes, margin)


def _best(drafts: Iterator[_Draft]) -> _Draft | None:
    """The first that passes, or else the nearest to passing.

    They have ever fewer teeth or the same, so one that cannot run ends the search.
    """
    best = next(drafts, None)
    with suppress(CaseError):
        while best and best.margin < 1 and (following := next(drafts, None)):
            best = max(best, following, key=lambda draft: draft.margin)
    return best


def _at_distance(
    duty: Duty,
    distance: float,
    ratio: float,
    modules: list[float],
    draft: Callable[[Choice, float], _Draft],
) -> _Draft:
    """`ratio` is negative for a ring."""

    def filling(apart: float) -> Iterator[Choice]:
        for module in modules:
            room = 2 * apart * math.cos(duty.helix) / module
            total = math.floor(room + 1e-9) if ratio > 0 else -round(room)
            pinion = round(total / (1 + ratio))
            if lewis.FEWEST_TEETH <= pinion <= _MOST_TEETH:
                yield module, (pinion, total - pinion)

    def best_at(apart: float) -> _Draft | None:
        return _best(draft(option, apart) for option in _allowable(duty, filling(apart)))

    trial, best = distance, best_at(distance)
    if best and best.margin >= 1:
        return best
    while trial < _FURTHEST:
        # No safety factor rises faster than with the cube of the size
        trial = math.ceil(trial * max(1.01, 1 / math.cbrt(best.margin) if best else 1))
        if (best := best_at(trial)) and best.margin >= 1:
            remedy = f"it is too small for the duty; try {trial} mm, {_other_remedies()}"
            raise refusal(argument("centre_distance"), distance, remedy)
    remedy = f"no standard module serves from there up; lessen it, {_other_remedies()}"
    raise refusal(argument("centre_distance"), distance, remedy)


def _case_table(
    duty: Duty,
    module: float,
    counts: tuple[int, int],
    distance: float | None,
    names: list[str],
    inches: bool,
) -> dict[str, Any]:
    """The shifts keep the pinion from undercut, and close the mesh at a given centre distance."""
    transverse = transverse_angle(_ANGLE, duty.helix)
    total, internal = 0.0, counts[1] < 0
    pair: dict[str, Any] = (
        {"diametral_pitch": round(25.4 / module, 9)} if inches else {"module": module}
    )
    if distance:
        total = closing_shifts(sum(counts), distance / module, _ANGLE, duty.helix)
        pair["centre_distance"] = distance
    least = [
        1.01 - count * math.sin(transverse) ** 2 / (2 * math.cos(duty.helix)) for count in counts
    ]
    first = round(max(least[0], total / 2, 0.0), 4)
    second = total - first if distance or internal else max(least[1], -first)
    gears: dict[str, dict[str, Any]] = {}
    for gear, teeth, shift, name in zip(GEARS, counts, (first, second), names, strict=True):
        gears[gear] = {"teeth": abs(teeth), "face_width": round(duty.width_factor * module, 3)}
        if abs(shift) > 1e-9:
            gears[gear]["shift"] = math.floor(shift * 1e4 + 1e-6) / 1e4
        if teeth > 0:
            gears[gear]["tool_tip_radius"] = _TOOL_TIP_RADIUS
        if name != names[0]:
            gears[gear]["material"] = {"name": name}
    kind = "Helical" if duty.helix else "Spur"
    if internal:
        kind += " ring"
    return {
        "format": FORMAT,
        "name": f"{kind} pair {counts[0]}/{abs(counts[1])}",
        "pair": ({"type": "internal"} if internal else {}) | pair,
        **gears,
        "material": {"name": names[0]},
        **({"rating": {"overlap_credit": duty.overlap_credit}} if duty.helix else {}),
    }


def _doubts(duty: Duty, names: list[str], overlap: float) -> list[Notice]:
    unchecked = [
        name for name, most in zip(names, duty.pressure_allowables, strict=True) if not most
    ]
    notices = [
        Notice(
            "no_pitting_data",
            f"The tables give no rolling pressure for {name}, so its pitting is not checked.",
        )
        for name in dict.fromkeys(unchecked)
    ]
    if duty.helix and duty.overlap_credit > 1 and overlap < 1:
        message = (
            f"Lewis's stress is divided by {duty.overlap_credit:g} for the helix, but the overlap "
            f"ratio is only {overlap:.2f}. {argument('overlap_credit')} 1 takes no credit."
        )
        notices.append(Notice("overlap_credit", message))
    return notices
