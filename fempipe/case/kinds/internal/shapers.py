"""The shapers that are tried for a ring gear, and what works if none does."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

from ....errors import CaseError
from ...gears.shaped_gear import ShaperError
from ...model import Case, ShaperKeys
from ..base import Built
from ..shaping import ShapedKind, describe_shaper
from .cutting import usual_shaper_teeth

_SHIFTS = (0.0, -0.2, 0.2, -0.4, 0.4, 0.6)
_MOST_COUNTS = 30  # of teeth that are tried for a ring's shaper
_FEWEST_TEETH = 6
_ADDENDA = (0.9, 0.8, 0.7, 0.6, 0.5)


def ring_shapers(case: Case) -> Iterator[ShaperKeys]:
    given, teeth = case.wheel.shaper, case.wheel.teeth
    step = max(min(teeth, 200) // _MOST_COUNTS, 1)
    counts = list(range(min(teeth - 3, 200), _FEWEST_TEETH - 1, -step))
    counts.sort(key=lambda count: abs(count - usual_shaper_teeth(teeth)))
    if given.teeth:
        yield ShaperKeys(teeth=given.teeth, shift=given.shift)
        return
    shifts = _SHIFTS if given.shift is None else (given.shift,)
    for shift, count in product(shifts, counts):
        yield ShaperKeys(teeth=count, shift=shift)


def refusal_of_ring(
    kind: ShapedKind, case: Case, build: Callable[[Case], Built], cause: CaseError
) -> CaseError:
    wheel = case.wheel
    if wheel.shaper.teeth:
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
            if built := kind.search_shapers(shorter, build):
                described = describe_shaper(built.case)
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
