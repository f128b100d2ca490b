"""What a kind of pair must answer. The answers given here are those of two external gears."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from ...errors import CaseError, Notice
from ...geometry.flanks.tooth import Blank
from ...geometry.involute.gear import InvoluteGear
from ...geometry.involute.operating import Gears, Operating
from ...geometry.pair.dimensions import WheelGeometry
from ...geometry.pair.kind import PairKind
from ...geometry.tools.worm import WormSetting
from ..gears.dimensions import gear_geometry
from ..gears.external import cut_gear, tool_profile
from ..gears.gear import BuiltGear
from ..model import Case, Wheel
from ..schema import missing
from .axes import Layout

ADDENDA = ("pinion.addendum", "wheel.addendum")

# Groups of keys that several kinds take
CYLINDER_KEYS = frozenset(
    {
        "pair.centre_distance",
        "wheel.face_width",
        "wheel.offset",
        "wheel.thickness_allowance",
        "wheel.modifications",
        "wheel.coast_modifications",
    }
)
ROUND_KEYS = frozenset(
    {
        "wheel.shift",
        "wheel.tip_diameter",
        "wheel.over_pins",
        "wheel.pin_diameter",
        "wheel.bearings",
        "wheel.body",
        "wheel.modifications.tip_relief_diameter",
        "wheel.modifications.root_relief_diameter",
        "wheel.coast_modifications.tip_relief_diameter",
        "wheel.coast_modifications.root_relief_diameter",
    }
)
RACK_CUT_KEYS = frozenset({"wheel.tool", "misalignment.lead_angle"})
EXTERNAL_KEYS = (
    CYLINDER_KEYS
    | ROUND_KEYS
    | RACK_CUT_KEYS
    | {
        "wheel.bore_diameter",
        "wheel.lead_crowning",
        "wheel.span",
        "wheel.span_teeth",
        "wheel.press_fit",
    }
)
SHAFT_KEYS = frozenset({"pinion.shaft", "wheel.shaft"})


class _HasCase(Protocol):
    @property
    def case(self) -> Case: ...


Built = TypeVar("Built", bound=_HasCase)


@dataclass(frozen=True)
class Adjustment:
    """A change of one length that may mend a warning."""

    key: str
    value: float  # mm, as it is now
    rate: float  # its change for each mm of a remedy's step


@dataclass(frozen=True)
class ToolTable:
    """The shape of a gear's tool, for a toolmaker."""

    rows: Sequence[Any]  # dataclasses, whose fields are the columns
    worm: WormSetting | None = None
    notices: tuple[Notice, ...] = ()


class Kind(PairKind, ABC):
    """One value of `pair.type`. Its methods follow a case from its file to its remedies."""

    # Those keys that it takes and some other kind does not. A key that no kind lists is for all
    keys: frozenset[str]
    wheel_sense = 1  # -1 if the wheel's teeth point towards its axis
    has_free_wheel_shift = True  # so that a remedy may move it

    # Its words in tables and plots
    wheel_word = "wheel"
    distance_label = "Centre distance"

    def __init__(self) -> None:
        self.takes_shafts = self.keys >= SHAFT_KEYS
        self.has_centre_distance = "pair.centre_distance" in self.keys

    def recognise(self, values: dict[str, Any]) -> None:
        """Rewrite the table of a case that asks for this kind in another way than by its name."""

    def check_given(self, case: Case) -> None:
        """Refuse a case that lacks a key which this kind needs."""
        if not case.wheel.teeth:
            raise missing("wheel.teeth")

    def with_any_tool(
        self, case: Case, build: Callable[[Case], Built]
    ) -> tuple[Built, list[Notice]]:
        """What `build` makes of the case, with another tool if the usual one fails."""
        return build(case), []

    def nominal_wheel(self, case: Case, pinion: InvoluteGear, wheel: InvoluteGear) -> InvoluteGear:
        """The ideal wheel, from the external one that would fit the pinion on parallel axes."""
        return wheel

    @abstractmethod
    def lay_out(self, case: Case, gears: Gears) -> Layout:
        """Place the axes. Refuses a centre distance or a shaft angle at which the gears jam."""

    def backlash(self, layout: Layout) -> float:
        """Normal to the flanks, with the mounting errors. Negative if the teeth jam."""
        return layout.mounted.backlash

    def datum_radius(self, gears: Gears) -> float:
        """What the distance between the axes exceeds `pair.centre_distance` by."""
        return 0.0

    def cut_wheel(
        self, case: Case, nominal: InvoluteGear, vertex: float, pinion: BuiltGear
    ) -> BuiltGear:
        """`vertex` is that of the profile crowning, as Rack takes it."""
        lead_error = math.radians(case.misalignment.lead_angle)
        return cut_gear("wheel", case.wheel, nominal, vertex, lead_error, case.material)

    def stated_axes(self, mesh: Operating, wheel: Blank) -> tuple[float, float]:
        """The centre distance and the shaft angle that results give, in mm and radians."""
        return abs(mesh.centre_distance) - self.datum_radius(mesh.gears), abs(mesh.crossing)

    def wheel_geometry(self, wheel: BuiltGear, pinion: BuiltGear, mesh: Operating) -> WheelGeometry:
        return gear_geometry(wheel, pinion, mesh, 1)

    def stated_wheel(self, case: Case, filled: Wheel) -> Wheel:
        """The wheel's keys as results give them, from those that it was cut with."""
        return filled

    def check_tips(self, pinion: BuiltGear, wheel: BuiltGear, mesh: Operating) -> list[Notice]:
        """Refuse, or warn of, tips that foul each other."""
        return []

    def names_remedy(self, error: CaseError) -> bool:
        """Whether this refusal already says what works, so that no search is needed."""
        return False

    def tied_shifts(self, case: Case, shift: float) -> dict[str, float]:
        """Other keys that must change when a remedy gives a gear this shift."""
        return {}

    def adjustment(self, case: Case, code: str, gears: list[str]) -> Adjustment | None:
        """What to try first against the warning with this code, which these gears have."""
        return None

    def wheel_tool(self, case: Case, wheel: BuiltGear) -> ToolTable:
        return ToolTable(tool_profile(wheel))
