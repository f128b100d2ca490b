"""The search for another shaper, where the usual one cannot cut a ring or a face gear."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, product
from typing import Protocol, TypeVar

from .. import Case
from .. import PairType
from ..model import ShaperKeys
from ...errors import CaseError
from ...errors import Notice
from ..gears.defaults import TOOL_TIP_RADIUS
from .internal.cutting import usual_shaper_teeth
from ..gears.shaped_gear import ShaperError
from ..gears.shaped_gear import is_moulded

_SHIFTS = (0.0, -0.2, 0.2, -0.4, 0.4, 0.6)
_MOST_COUNTS = 30  # of teeth that are tried for a ring's shaper
_FEWEST_TEETH = 6
_MORE_THAN_PINION = (3, 2, 4, 1, 5, 6)  # teeth of a face gear's shaper
_FAIR_TIP_RADIUS = 0.1  # modules
_ADDENDA = (0.9, 0.8, 0.7, 0.6, 0.5)


class _Built(Protocol):
    @property
    def case(self) -> Case: ...


Built = TypeVar("Built", bound=_Built)


def with_any_shaper(case: Case, build: Callable[[Case], Built]) -> tuple[Built, list[Notice]]:
    """What `build` makes of the case, with other values for the shaper's unset keys if need be.

    If no shaper serves, the refusal names what does.
    """
    try:
        return build(case), []
    except ShaperError as error:
        if is_moulded(case.wheel):
            raise
        cause = error
    if (built := _search_shapers(case, build)) is None:
        raise _refusal(case, build, cause)
    message = (
        f"The usual shaper cannot cut this wheel, so one with {_described(built.case)} is used. "
        f"The fillet depends on it. Give your own, or set {_shaper_keys(built.case)}."
    )
    return built, [Notice("shaper_chosen", message)]


def _search_shapers(case: Case, build: Callable[[Case], Built]) -> Built | None:
    """The shaper with the least shift whose tips can be rounded well, or else the roundest."""
    candidates: list[Built] = []
    for _, shapers in groupby(_shapers(case), key=lambda shaper: shaper.shift):
        for shaper in shapers:
            try:
                candidates.append(build(replace(case, wheel=replace(case.wheel, shaper=shaper))))
            except CaseError as error:
                if case.pair.type == PairType.INTERNAL and not isinstance(error, ShaperError):
                    raise  # This ring is cut, and the pair has a fault of its own
                continue
            if case.wheel.tool_tip_radius or _tip_radius(candidates[-1]) >= TOOL_TIP_RADIUS:
                return candidates[-1]
        if any(_tip_radius(built) >= _FAIR_TIP_RADIUS for built in candidates):
            break
    return max(candidates, key=_tip_radius, default=None)


def _tip_radius(built: _Built) -> float:
    return built.case.wheel.tool_tip_radius or 0.0


def _shapers(case: Case) -> Iterator[ShaperKeys]:
    """Those that the case allows, the most usual first."""
    given, teeth = case.wheel.shaper, case.wheel.teeth
    if case.pair.type == PairType.FACE:
        counts = [case.pinion.teeth + more for more in _MORE_THAN_PINION[1:]]
        yield from (ShaperKeys(teeth=count) for count in counts if not given.teeth)
        return
    step = max(min(teeth, 200) // _MOST_COUNTS, 1)
    counts = list(range(min(teeth - 3, 200), _FEWEST_TEETH - 1, -step))
    counts.sort(key=lambda count: abs(count - usual_shaper_teeth(teeth)))
    if given.teeth:
        yield ShaperKeys(teeth=given.teeth, shift=given.shift)
        return
    shifts = _SHIFTS if given.shift is None else (given.shift,)
    for shift, count in product(shifts, counts):
        yield ShaperKeys(teeth=count, shift=shift)


def _described(case: Case) -> str:
    shaper = case.wheel.shaper
    return f"{shaper.teeth} teeth" + (f" and a shift of {shaper.shift:g}" if shaper.shift else "")


def _shaper_keys(case: Case) -> str:
    shaper = case.wheel.shaper
    teeth = f"wheel.shaper.teeth = {shaper.teeth}"
    return f"{teeth} and wheel.shaper.shift = {shaper.shift:g}" if shaper.shift else teeth


def _refusal(case: Case, build: Callable[[Case], Built], cause: CaseError) -> CaseError:
    wheel = case.wheel
    if case.pair.type == PairType.FACE or wheel.shaper.teeth:
        return cause
    remedies = []
    with suppress(CaseError):
        build(replace(case, wheel=replace(wheel, process="moulded", shaper=ShaperKeys())))
        remedies.append('wheel.process = "moulded" or "wire-cut", which need no shaper')
    # A shaper without shift is the easiest to find in a catalogue
    for shift, addendum in product((wheel.shaper.shift or 0.0, wheel.shaper.shift), _ADDENDA):
        keys = replace(wheel, addendum=addendum, tip_diameter=None, shaper=ShaperKeys(shift=shift))
        shorter = replace(case, wheel=keys)
        with suppress(CaseError):
            if built := _search_shapers(shorter, build):
                described = _described(built.case)
                remedies.insert(0, f"wheel.addendum = {addendum:g} with a shaper of {described}")
                break
    if not remedies:
        return cause.prefixed("no shaper can cut this ring. With the usual one, ")
    return ShaperError(
        f"involute interference or trimming: no shaper can cut this ring of wheel.teeth = "
        f"{wheel.teeth} with wheel.shift = {wheel.shift:g} as it is given. What works: "
        + "; or ".join(remedies),
        ["wheel.addendum"],
    )
