"""The keys of a case file. Lengths in mm, angles in degrees, torque in N·m, stress in MPa.

None marks a key that is unset: its default depends on other keys, and generation fills it in.
"""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import TypeVar

from ..geometry.gears.gear import GEARS
from ..geometry.mounting import MountingErrors
from ..geometry.pair.kind import PairKind
from .body_keys import Body, Shaft
from .flaw_keys import Damage, Errors, damage_list
from .grid import DeviationGrid, deviation_grid
from .load_keys import ALTERNATIVES as LOAD_ALTERNATIVES
from .load_keys import Load
from .material_keys import Material
from .rating_keys import Fatigue, Lubrication, PressFit, RatingKeys
from .schema import choice, count, key, missing, plain_word, quantity, reader_of, table, text
from .tool_keys import ToolKeys
from .units import ANGLE, CROWNING, LENGTH, NUMBER, PER_INCH, PER_LENGTH

FORMAT = 1
MOST_POSITIONS = 2000
MOST_PITCHES = 100_000

# Pairs of keys that say the same thing in two ways
ALTERNATIVES = (
    *combinations(("pair.module", "pair.transverse_module", "pair.diametral_pitch"), 2),
    *LOAD_ALTERNATIVES,
    *(
        (f"{gear}.{first}", f"{gear}.{second}")
        for gear in GEARS
        for first, second in (
            ("addendum", "tip_diameter"),
            ("dedendum", "tool.addendum"),
            ("rim_depth", "bore_diameter"),
            ("errors.pitch", "errors.seed"),
            *combinations(("thickness_allowance", "span", "over_pins"), 2),
            *(
                (f"{flanks}.{first}", f"{flanks}.{second}")
                for flanks in ("modifications", "coast_modifications")
                for first, second in (
                    ("tip_relief_length", "tip_relief_diameter"),
                    ("root_relief_length", "root_relief_diameter"),
                    ("tip_chamfer", "tip_rounding"),
                )
            ),
            *(
                (f"{crowning}.{first}", f"{crowning}.{second}")
                for crowning in ("profile_crowning", "lead_crowning")
                for first, second in combinations(("coefficient", "depth", "transmission_error"), 2)
            ),
        )
    ),
)

_size = quantity(LENGTH, 0, 1e6, above=True)
_pressure_angle = quantity(ANGLE, 5, 60)
_mounting_angle = quantity(ANGLE, -2, 2)
_helix_angle = quantity(ANGLE, 0, 85)
_hand = choice("right", "left")
_amount = quantity(LENGTH, 0, 1e3)
_signed_amount = quantity(LENGTH, -1e3, 1e3)
_shape = choice("linear", "parabolic")


def _transmission_error(value: object) -> float:
    try:
        return quantity(ANGLE, 1e-6, 0.5)(value)
    except ValueError:
        raise ValueError('give a small angle with its unit, such as "8 arcsec"') from None


def _format(value: object) -> int:
    if str(value).strip() not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ValueError(f"this fempipe reads format {FORMAT}; upgrade it to read a later one")
    return FORMAT


@dataclass(frozen=True, kw_only=True)
class Pair:
    type: str = key(plain_word, PairKind.name)  # `load_case` looks it up in the table of kinds
    module: float | None = key(quantity(LENGTH, 1e-3, 500), None)
    transverse_module: float | None = key(quantity(LENGTH, 1e-3, 500), None)
    diametral_pitch: float | None = key(quantity(PER_INCH, 0.06, 2e4), None)
    pressure_angle: float = key(_pressure_angle, 20.0)
    coast_pressure_angle: float | None = key(_pressure_angle, None)
    helix_angle: float = key(_helix_angle, 0.0)
    hand: str = key(_hand, "right")
    thickness_ratio: float = key(quantity(NUMBER, 0.1, 10), 1.0)
    backlash: float = key(quantity(LENGTH, 0, 1e3), 0.0)
    centre_distance: float | None = key(_size, None)
    shaft_angle: float | None = key(quantity(ANGLE, 0, 170), None)

    @property
    def normal_module(self) -> float:
        if self.module is not None:
            return self.module
        if self.transverse_module is not None:
            return self.transverse_module * math.cos(math.radians(self.helix_angle))
        if self.diametral_pitch is not None:
            return 25.4 / self.diametral_pitch
        raise missing("pair.module", "mm")


@dataclass(frozen=True, kw_only=True)
class Bearings:
    first: float | None = key(quantity(LENGTH, -1e6, 1e6), None)
    second: float | None = key(quantity(LENGTH, -1e6, 1e6), None)


@dataclass(frozen=True, kw_only=True)
class ProfileCrowning:
    coefficient: float = key(quantity(PER_LENGTH, -1e3, 1e3), 0.0)
    depth: float | None = key(_size, None)
    transmission_error: float | None = key(_transmission_error, None)
    vertex: float | None = key(quantity(LENGTH, -1e4, 1e4), None)


@dataclass(frozen=True, kw_only=True)
class LeadCrowning:
    method: str = key(choice("disk", "hob-plunge", "hob-roll"), "disk")
    coefficient: float = key(quantity(CROWNING, 0, 1e3), 0.0)
    depth: float | None = key(_size, None)
    transmission_error: float | None = key(_transmission_error, None)
    tool_radius: float | None = key(_size, None)
    vertex: float = key(quantity(LENGTH, -1e4, 1e4), 0.0)


@dataclass(frozen=True, kw_only=True)
class Modifications:
    """As a drawing gives them. Positive amounts remove material."""

    flanks: str = key(choice("both", "drive"), "both")
    tip_relief: float = key(_amount, 0.0)
    tip_relief_length: float | None = key(_size, None)
    tip_relief_diameter: float | None = key(_size, None)
    tip_relief_shape: str = key(_shape, "linear")
    root_relief: float = key(_amount, 0.0)
    root_relief_length: float | None = key(_size, None)
    root_relief_diameter: float | None = key(_size, None)
    root_relief_shape: str = key(_shape, "linear")
    end_relief: float = key(_amount, 0.0)
    end_relief_length: float | None = key(_size, None)
    end_relief_shape: str = key(_shape, "linear")
    blend: float | None = key(_size, None)
    profile_crowning: float = key(_amount, 0.0)
    lead_crowning: float = key(_amount, 0.0)
    profile_slope: float = key(_signed_amount, 0.0)
    helix_slope: float = key(_signed_amount, 0.0)
    twist: float = key(_signed_amount, 0.0)
    tip_chamfer: float | None = key(_amount, None)
    tip_rounding: float | None = key(_amount, None)
    deviations: DeviationGrid | None = key(deviation_grid, None)


@dataclass(frozen=True, kw_only=True)
class Gear:
    teeth: int = key(count(3, 10_000))
    face_width: float | None = key(_size, None)
    offset: float = key(quantity(LENGTH, -1e6, 1e6), 0.0)
    shift: float = key(quantity(NUMBER, -5, 5), 0.0)
    addendum: float | None = key(quantity(NUMBER, -2, 5), None)
    tip_diameter: float | None = key(_size, None)
    dedendum: float = key(quantity(NUMBER, 0, 5, above=True), 1.25)
    tool_tip_radius: float | None = key(quantity(NUMBER, 0, 2), None)
    rim_depth: float | None = key(quantity(NUMBER, 0, 1e4, above=True), None)
    bore_diameter: float | None = key(_size, None)
    thickness_allowance: float | None = key(_signed_amount, None)
    span: float | None = key(_size, None)
    span_teeth: int | None = key(count(1, 5000), None)
    over_pins: float | None = key(_size, None)
    pin_diameter: float | None = key(_size, None)
    accuracy_grade: int | None = key(count(0, 12), None)
    flank_roughness: float | None = key(quantity(LENGTH, 0, 1e3, above=True), None)
    root_roughness: float | None = key(quantity(LENGTH, 0, 1e3, above=True), None)
    tool: ToolKeys = table(ToolKeys, ToolKeys())
    profile_crowning: ProfileCrowning = table(ProfileCrowning, ProfileCrowning())
    lead_crowning: LeadCrowning = table(LeadCrowning, LeadCrowning())
    modifications: Modifications = table(Modifications, Modifications())
    coast_modifications: Modifications | None = table(Modifications, None)
    material: Material = table(Material, Material())
    fatigue: Fatigue = table(Fatigue, Fatigue())
    press_fit: PressFit = table(PressFit, PressFit())
    bearings: Bearings = table(Bearings, Bearings())
    body: Body = table(Body, Body())
    shaft: Shaft = table(Shaft, Shaft())
    errors: Errors = table(Errors, Errors())
    damage: tuple[Damage, ...] = key(damage_list, ())


AnyGear = TypeVar("AnyGear", bound=Gear)  # the keys of a pinion or of a wheel


@dataclass(frozen=True, kw_only=True)
class ShaperKeys:
    teeth: int | None = key(count(6, 1000), None)
    shift: float | None = key(quantity(NUMBER, -2, 2), None)


@dataclass(frozen=True, kw_only=True)
class WormKeys:
    radius: float | None = key(_size, None)
    threads: int = key(count(1, 10), 1)


@dataclass(frozen=True, kw_only=True)
class Wheel(Gear):
    teeth: int = key(count(3, 10_000), 0)  # only a rack may leave it out
    helix_angle: float | None = key(_helix_angle, None)
    hand: str | None = key(_hand, None)
    inner_radius: float | None = key(_size, None)
    outer_radius: float | None = key(_size, None)
    process: str | None = key(choice("shaped", "moulded", "molded", "wire-cut"), None)
    shaper: ShaperKeys = table(ShaperKeys, ShaperKeys())
    worm: WormKeys = table(WormKeys, WormKeys())


@dataclass(frozen=True, kw_only=True)
class Misalignment:
    centre_distance: float = key(quantity(LENGTH, -1e3, 1e3), 0.0)
    crossing_angle: float = key(_mounting_angle, 0.0)
    intersecting_angle: float = key(_mounting_angle, 0.0)
    lead_angle: float = key(_mounting_angle, 0.0)
    shaft_angle: float = key(_mounting_angle, 0.0)
    axial: float = key(_signed_amount, 0.0)
    mesh: float = key(_signed_amount, 0.0)

    @property
    def mounting_errors(self) -> MountingErrors:
        """Without the lead error, which is cut into the wheel."""
        return MountingErrors(
            crossing_angle=math.radians(self.crossing_angle),
            intersecting_angle=math.radians(self.intersecting_angle),
            mesh=self.mesh,
            offset=self.centre_distance,
            shaft_angle=math.radians(self.shaft_angle),
            axial=self.axial,
        )

    @property
    def tilts(self) -> tuple[float, float, float]:
        """The crossing, the intersecting and the lead error, in radians."""
        errors = self.mounting_errors
        return errors.crossing_angle, errors.intersecting_angle, math.radians(self.lead_angle)


@dataclass(frozen=True, kw_only=True)
class Analysis:
    positions: int = key(count(1, MOST_POSITIONS), 21)
    resolution: str = key(choice("coarse", "normal", "fine"), "normal")
    teeth: int | str | None = key(count(1, 10_000, "all"), None)
    pitches: int | str | None = key(count(1, MOST_PITCHES, "all"), None)


@dataclass(frozen=True, kw_only=True)
class Case:
    """A gear pair, its mounting, its load and how to analyse it.

    >>> case = fempipe.load_case("helical-stage")
    >>> case.pair.module, case.wheel.teeth
    (3.0, 61)
    """

    format: int = key(_format, FORMAT)
    name: str = key(text, "Gear pair")
    pair: Pair = table(Pair)
    pinion: Gear = table(Gear)
    wheel: Wheel = table(Wheel)
    material: Material = table(Material, Material())
    misalignment: Misalignment = table(Misalignment, Misalignment())
    load: Load = table(Load, Load())
    lubrication: Lubrication = table(Lubrication, Lubrication())
    rating: RatingKeys = table(RatingKeys, RatingKeys())
    analysis: Analysis = table(Analysis, Analysis())


def unit_of(dotted: str) -> str:
    """The unit of a key's bare numbers, if it has one."""
    unit: str = getattr(reader_of(Case, dotted), "unit", "")
    return "°" if unit == ANGLE.unit else unit
