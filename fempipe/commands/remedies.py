"""The changes of a case that may mend a fault of its geometry, in the keys that the case uses.

A remedy is one kind of change in rising sizes. `advice` tries them; nothing here is verified.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ..case import Case, Gear, kind_of, load_case
from ..case.building import BuiltPair
from ..case.building.layout import lay_out, nominal_gears
from ..case.building.limits import SMALL_CLEARANCE
from ..case.gears.defaults import TOOL_TIP_RADIUS
from ..case.gears.thickness import count_of_span, least_backlash
from ..case.gears.tooling import usual_depth
from ..errors import CaseError
from ..geometry.gears.gear import GEARS
from ..geometry.involute.gear import InvoluteGear
from ..geometry.pair.clearances import tip_clearance
from ..geometry.pair.dimensions import GearGeometry

Changes = dict[str, float]  # by dotted key, in its bare unit
Remedy = list[Changes]

_MATES = {"pinion": "wheel", "wheel": "pinion"}
_STEPS = (0.01, 0.02, 0.03, 0.04, 0.05, 0.07, 0.1, 0.13, 0.16, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7)
_USUAL = {"addendum": 1.0, "dedendum": Gear.dedendum}
_SPARE_SHIFTS = (0.0, 0.02, 0.1)  # beyond the least that avoids undercut
_PROTUBERANCES = (1.1, 1.2, 1.3, 1.5, 1.75, 2.0, 2.5)  # times the grinding stock


class Editor:
    """Turns a step in modules into new values of the keys of a case as it was given."""

    def __init__(self, case: Case) -> None:
        self.case, self.module = case, case.pair.normal_module
        self.kind = kind_of(case)

    @cached_property
    def nominal(self) -> dict[str, InvoluteGear]:
        return dict(zip(GEARS, nominal_gears(self.case), strict=True))

    def keys(self, name: str) -> Gear:
        keys: Gear = getattr(self.case, name)
        return keys

    def length(self, millimetres: float) -> float:
        """Rounded to about a thousandth of a module."""
        return round(millimetres, 3 - math.floor(math.log10(self.module)))

    def longer_tips(self, name: str, step: float) -> Changes:
        keys = self.keys(name)
        if keys.tip_diameter is None:
            addendum = 1.0 if keys.addendum is None else keys.addendum
            return {f"{name}.addendum": round(addendum + step, 4)}
        outward = self.kind.wheel_sense if name == "wheel" else 1
        diameter = keys.tip_diameter + 2 * outward * step * self.module
        return {f"{name}.tip_diameter": self.length(diameter)}

    def deeper_root(self, name: str, step: float) -> Changes:
        keys = self.keys(name)
        if keys.tool.profile:
            return {}
        if keys.tool.addendum:
            return {f"{name}.tool.addendum": round(keys.tool.addendum + step, 4)}
        return {f"{name}.dedendum": round(keys.dedendum + step, 4)}

    def rounder_tool(self, name: str, step: float) -> Changes:
        keys = self.keys(name)
        radius = TOOL_TIP_RADIUS if keys.tool_tip_radius is None else keys.tool_tip_radius
        return {} if keys.tool.profile else {f"{name}.tool_tip_radius": round(radius + step, 4)}

    def shifted(self, steps: dict[str, float]) -> Changes:
        """The teeth keep their height and their backlash, so given dimensions move too."""
        if "wheel" in steps and not self.kind.has_free_wheel_shift:
            return {}
        changes: Changes = {}
        for name, step in steps.items():
            changes |= self.stated_shift(name, self.keys(name).shift + step)
            if self.keys(name).tip_diameter:
                changes |= self.longer_tips(name, step)
            changes |= self._measured(name, step * self.nominal[name].thickness_per_shift)
        if (given := self.case.pair.centre_distance) and abs(sum(steps.values())) > 1e-9:
            moved = _tight_distance(load_case(self.case, changes)) - _tight_distance(self.case)
            changes["pair.centre_distance"] = self.length(given + moved)
        return changes

    def stated_shift(self, name: str, shift: float) -> Changes:
        shift = round(shift, 4)
        return {f"{name}.shift": shift} | self.kind.tied_shifts(self.case, shift)

    def thicker(self, name: str, amount: float) -> Changes:
        """By so many mm, in the key that gives the thickness. Empty if none does."""
        if allowance := self.keys(name).thickness_allowance:
            return {f"{name}.thickness_allowance": self.length(allowance + amount)}
        return self._measured(name, amount)

    def _measured(self, name: str, amount: float) -> Changes:
        keys, nominal = self.keys(name), self.nominal[name]
        thicker = nominal.thickened(amount)
        if keys.span:
            count = keys.span_teeth or count_of_span(keys.span, nominal)
            return {f"{name}.span": self.length(thicker.span(count))}
        if keys.over_pins and keys.pin_diameter:
            return {f"{name}.over_pins": self.length(thicker.over_pins(keys.pin_diameter))}
        return {}

    def distance(self, play: float) -> Changes:
        """The centre distance that is looser than its default by so many modules."""
        if not self.kind.has_centre_distance:
            return {}
        looser = self.kind.wheel_sense * play
        distance = _tight_distance(self.case) + looser * self.module
        return {"pair.centre_distance": self.length(distance)}


def _tight_distance(case: Case) -> float:
    free = replace(case, pair=replace(case.pair, centre_distance=None))
    return lay_out(free, nominal_gears(free)).case.pair.centre_distance or 0.0


def _sizes(change: Callable[[float], Changes], steps: Iterable[float] = _STEPS) -> Remedy:
    """As far as such a case exists."""
    remedy = []
    with suppress(CaseError):
        for step in steps:
            remedy.append(change(step))
    return [changes for changes in remedy if changes]


def _of_gears(change: Callable[[str, float], Changes], names: Iterable[str], sign: int) -> Remedy:
    return _sizes(lambda step: _joined(change(name, sign * step) for name in names))


def _joined(parts: Iterable[Changes]) -> Changes:
    return {key: value for changes in parts for key, value in changes.items()}


def _gears_with_warning(gear_pair: BuiltPair, code: str) -> list[str]:
    return [
        gear.name for gear in gear_pair.gears if code in {notice.code for notice in gear.notices}
    ]


def _own_remedy(edit: Editor, gear_pair: BuiltPair, code: str) -> Iterator[Remedy]:
    """The one that only this kind of pair has."""
    names = _gears_with_warning(gear_pair, code)
    if change := edit.kind.adjustment(gear_pair.case, code, names):
        yield _sizes(
            lambda step: {change.key: edit.length(change.value + change.rate * step * edit.module)}
        )


def _undercut(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    needed = {}
    for name in _gears_with_warning(gear_pair, "undercut"):
        geometry: GearGeometry = getattr(gear_pair.geometry, name)
        needed[name] = math.ceil(1e3 * (geometry.least_shift or 0.0)) / 1e3 - edit.keys(name).shift

    def raised(spare: float) -> dict[str, float]:
        return {name: step + spare for name, step in needed.items()}

    def balanced(spare: float) -> Changes:
        steps = raised(spare)
        return edit.shifted({_MATES[name]: -step for name, step in steps.items()} | steps)

    alone = _sizes(lambda spare: edit.shifted(raised(spare)), _SPARE_SHIFTS)
    both = _sizes(balanced, _SPARE_SHIFTS) if len(needed) == 1 else []
    # A centre distance that is given is usually fixed by the housing
    yield from (both, alone) if edit.case.pair.centre_distance else (alone, both)


def _thin_tip(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    names = _gears_with_warning(gear_pair, "thin_tip")
    yield from _own_remedy(edit, gear_pair, "thin_tip")
    yield _of_gears(edit.longer_tips, names, -1)


def _small_clearance(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    names = [
        gear.name
        for gear, mate in (gear_pair.gears, gear_pair.gears[::-1])
        if tip_clearance(gear, mate, gear_pair.operating) < SMALL_CLEARANCE * edit.module
    ]
    yield _of_gears(edit.longer_tips, names, -1)
    yield _of_gears(edit.deeper_root, [_MATES[name] for name in names], 1)


def _shorter_tips(edit: Editor, _: BuiltPair) -> Iterator[Remedy]:
    for names in (["wheel"], ["pinion"], GEARS):
        yield _of_gears(edit.longer_tips, names, -1)


def _fillet_interference(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    yield from _own_remedy(edit, gear_pair, "fillet_interference")
    yield from _shorter_tips(edit, gear_pair)
    for name in GEARS:
        yield _of_gears(edit.deeper_root, [name], 1)


def _low_contact_ratio(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    if edit.case.pair.centre_distance:
        yield _sizes(edit.distance, [0.01])
    yield from _undercut(edit, gear_pair)
    yield from _longer_teeth(edit)


def _longer_teeth(edit: Editor) -> Iterator[Remedy]:
    for names in (GEARS, ["pinion"], ["wheel"]):
        yield _of_gears(edit.longer_tips, names, 1)


def _no_backlash(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    if not all(edit.keys(name).span or edit.keys(name).over_pins for name in GEARS):
        # The mesh as mounted knows neither a face gear's errors nor that a span keeps its teeth
        least = edit.case.pair.backlash - min(gear_pair.operating.backlash, 0.0)
        sizes = (least + (0.002 * count + 0.0005) * edit.module for count in range(250))
        yield [{"pair.backlash": edit.length(size)} for size in sizes]
    yield _of_gears(lambda name, step: edit.thicker(name, step * edit.module / 2), GEARS, -1)
    yield _sizes(edit.distance)


def _large_backlash(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    yield from _shifts_of_thickness(edit, gear_pair)
    mesh = gear_pair.designed
    unthinned = replace(mesh, gears=(mesh.gears[0].unthinned(), mesh.gears[1].unthinned()))
    per_shift = math.cos(mesh.gears[0].coast_angle) * mesh.gears[0].thickness_per_shift
    step = min(unthinned.backlash, mesh.backlash) / per_shift
    for name in ["wheel", "pinion"] if "wheel.shift" in edit.kind.keys else ["pinion"]:
        if not (edit.keys(name).span or edit.keys(name).over_pins):
            yield [edit.stated_shift(name, edit.keys(name).shift + step)]
    yield _sizes(edit.distance, [0.0])


def _shifts_of_thickness(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    """The shifts that the measured thicknesses stand for."""
    measured = [gear for gear in gear_pair.gears if gear.keys.span or gear.keys.over_pins]
    odd = [
        gear for gear in measured if "suspect_thickness" in {notice.code for notice in gear.notices}
    ]
    yield _sizes(
        lambda _: _joined(edit.stated_shift(gear.name, gear.nominal.shift) for gear in odd), [0.0]
    )


def _suspect_thickness(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    yield from _shifts_of_thickness(edit, gear_pair)
    usual = -least_backlash(gear_pair.geometry.centre_distance, edit.module) / 2

    def mended(name: str) -> Changes:
        nominal = edit.nominal[name]
        return edit.thicker(name, usual - nominal.allowance * nominal.thickness_per_shift)

    yield [_joined(map(mended, _gears_with_warning(gear_pair, "suspect_thickness")))]


def _grinding_notch(edit: Editor, gear_pair: BuiltPair) -> Iterator[Remedy]:
    gears = [getattr(gear_pair, name) for name in _gears_with_warning(gear_pair, "grinding_notch")]
    depths: Changes = {}
    for gear in gears:
        tool = gear.keys.tool
        usual = math.floor(100 * usual_depth(gear.rack, tool.grinding_tip_radius)) / 100
        if abs(usual - tool.grinding_depth) > 0.011:
            depths[f"{gear.name}.tool.grinding_depth"] = usual
    yield [depths] if depths else []

    def protuberances(times: float) -> Changes:
        return {
            f"{gear.name}.tool.protuberance": edit.length(size)
            for gear in gears
            if not gear.keys.tool.profile
            and (size := times * gear.keys.tool.grinding_stock) > gear.keys.tool.protuberance
        }

    yield _sizes(lambda times: protuberances(times) | depths, _PROTUBERANCES)


FOR_WARNINGS: dict[str, Callable[[Editor, BuiltPair], Iterator[Remedy]]] = {
    "undercut": _undercut,
    "thin_tip": _thin_tip,
    "small_clearance": _small_clearance,
    "fillet_interference": _fillet_interference,
    "trimming_interference": _shorter_tips,
    "low_contact_ratio": _low_contact_ratio,
    "no_backlash": _no_backlash,
    "large_backlash": _large_backlash,
    "suspect_thickness": _suspect_thickness,
    "grinding_notch": _grinding_notch,
}


def for_refusal(edit: Editor, error: CaseError) -> Iterator[Remedy]:
    """By the keys at fault. Other refusals than these say themselves which values are allowed."""
    parted = (path.partition(".") for path in error.keys)
    blamed = [(name, key) for name, _, key in parted]
    tips = [name for name, key in blamed if key == "addendum"]
    if len(tips) > 1:
        yield _sizes(edit.distance, [0.01] if edit.case.pair.centre_distance else [])
        yield from _longer_teeth(edit)
    if tips:
        yield _of_gears(edit.longer_tips, tips, -1)
    for name, key in blamed:
        # One that was typed in mm is too far out for the steps
        if key in _USUAL and (getattr(edit.keys(name), key) or 0.0) > 1.5:
            yield [{f"{name}.{key}": _USUAL[key]}]
        if key == "shift":
            for sign in (1, -1):
                yield _of_gears(lambda gear, step: edit.shifted({gear: 2 * step}), [name], sign)
        elif key == "dedendum":
            yield _of_gears(edit.deeper_root, [name], -1)
        elif key == "tool_tip_radius" and error.most is None:
            yield _of_gears(edit.rounder_tool, [name], 1)
