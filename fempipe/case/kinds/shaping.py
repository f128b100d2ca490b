"""The search for another shaper, where the usual one cannot cut a wheel."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from ...errors import CaseError, Notice
from ..gears.defaults import TOOL_TIP_RADIUS
from ..gears.shaped_gear import ShaperError, is_moulded
from ..model import Case, ShaperKeys
from .base import Built, Kind

_FAIR_TIP_RADIUS = 0.1  # modules


class ShapedKind(Kind):
    """A kind whose wheel is cut by a shaper."""

    @abstractmethod
    def shapers(self, case: Case) -> Iterator[ShaperKeys]:
        """Those that the case allows, the most usual first."""

    def depends_on_shaper(self, error: CaseError) -> bool:
        """Whether the next shaper of a search might avoid this refusal."""
        return True

    def refusal_of_all(
        self, case: Case, build: Callable[[Case], Built], cause: CaseError
    ) -> CaseError:
        """When no shaper serves. `cause` is the usual one's refusal."""
        return cause

    def with_any_tool(
        self, case: Case, build: Callable[[Case], Built]
    ) -> tuple[Built, list[Notice]]:
        try:
            return build(case), []
        except ShaperError as error:
            if is_moulded(case.wheel):
                raise
            cause = error
        if (built := self.search_shapers(case, build)) is None:
            raise self.refusal_of_all(case, build, cause)
        message = (
            f"The usual shaper cannot cut this wheel, so one with {describe_shaper(built.case)} "
            "is used. The fillet depends on it. Give your own, or set "
            f"{_shaper_keys(built.case)}."
        )
        return built, [Notice("shaper_chosen", message)]

    def search_shapers(self, case: Case, build: Callable[[Case], Built]) -> Built | None:
        """The shaper with the least shift whose tips can be rounded well, or else the roundest."""
        candidates: list[Built] = []
        for _, shapers in groupby(self.shapers(case), key=lambda shaper: shaper.shift):
            for shaper in shapers:
                try:
                    candidates.append(
                        build(replace(case, wheel=replace(case.wheel, shaper=shaper)))
                    )
                except CaseError as error:
                    if not self.depends_on_shaper(error):
                        raise  # This wheel is cut, and the pair has a fault of its own
                    continue
                if (
                    case.wheel.tool_tip_radius
                    or _tip_radius(candidates[-1].case) >= TOOL_TIP_RADIUS
                ):
                    return candidates[-1]
            if any(_tip_radius(built.case) >= _FAIR_TIP_RADIUS for built in candidates):
                break
        return max(candidates, key=lambda built: _tip_radius(built.case), default=None)


def _tip_radius(case: Case) -> float:
    return case.wheel.tool_tip_radius or 0.0


def describe_shaper(case: Case) -> str:
    shaper = case.wheel.shaper
    return f"{shaper.teeth} teeth" + (f" and a shift of {shaper.shift:g}" if shaper.shift else "")


def _shaper_keys(case: Case) -> str:
    shaper = case.wheel.shaper
    teeth = f"wheel.shaper.teeth = {shaper.teeth}"
    return f"{teeth} and wheel.shaper.shift = {shaper.shift:g}" if shaper.shift else teeth
