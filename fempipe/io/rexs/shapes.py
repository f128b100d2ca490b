"""Each kind of flank modification in REXS, as the material that it removes. Millimetres.

Places are roll lengths up the profile, and REXS's face coordinate: from mid-face, away from the
datum face.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ...geometry.flanks import relief
from ...geometry.flanks.modifications import Ramp
from ...numerics import Floats
from .model import Component
from .remarks import Remarks

Removal = Callable[[Floats, Floats], Floats]  # of roll length and face coordinate

_NEAR = 0.02  # of a flank's length: a range that ends this near to the flank's end, ends there
_BEYOND = 0.25  # of a flank's length, past which a stated place is not on the flank


@dataclass(frozen=True)
class Flank:
    """As it was generated. Roll lengths rise towards the tip, so a ring's are negative."""

    low: float  # at the form circle
    high: float  # at the tip, or at its chamfer
    base_radius: float  # negative for a ring
    half_width: float
    module: float
    usable_width: float | None = None

    @classmethod
    def between(
        cls, form: float, tip: float, base_radius: float, half_width: float, module: float
    ) -> "Flank":
        """From the diameters of its ends."""
        return cls(
            _roll(form, base_radius), _roll(tip, base_radius), base_radius, half_width, module
        )

    def roll(self, diameter: float) -> float:
        return _roll(diameter, self.base_radius)


def _roll(diameter: float, base_radius: float) -> float:
    return math.copysign(math.sqrt(max(diameter**2 / 4 - base_radius**2, 0.0)), base_radius)


@dataclass(frozen=True)
class Shape:
    """`keys` say the same as `removal` but for a constant, if a case's keys can."""

    direction: Literal["profile", "lead", "both"]
    removal: Removal
    keys: dict[str, Any] = field(default_factory=dict)
    # Where a table's straight pieces meet
    kink_rolls: tuple[float, ...] = ()
    kink_faces: tuple[float, ...] = ()


class ShapeReader:
    """Reads one modification of one flank."""

    def __init__(self, part: Component, flank: Flank, remarks: Remarks) -> None:
        self.part, self.flank, self.remarks = part, flank, remarks

    def read(self) -> Shape | None:
        """None if it removes nothing, or is dropped."""
        readers = {
            "tip_relief": self._relief,
            "root_relief": self._relief,
            "end_relief_datum_face": self._end_relief,
            "end_relief_non_datum_face": self._end_relief,
            "profile_crowning": self._profile_crowning,
            "helix_crowning": self._helix_crowning,
            "profile_slope": self._profile_slope,
            "helix_slope": self._helix_slope,
            "profile_twist": self._twist,
        }
        if self.part.type not in readers:
            return self._drop("this modification is not supported")
        return readers[self.part.type]()

    def _drop(self, reason: str) -> Shape | None:
        self.remarks.dropped.append(f"{self.part}: {reason}.")
        return None

    def _up(self, default: float, *diameters: str, length: str = "") -> float:
        """A place on the profile, from the first of these attributes that is given."""
        flank = self.flank
        self.part.account_for(length)
        if diameter := self.part.length(*diameters):
            roll = flank.roll(diameter)
        elif stated := self.part.length(length):
            roll = math.copysign(stated, flank.base_radius)
        else:
            return default
        whole = flank.high - flank.low
        if roll and flank.low - _BEYOND * whole < roll < flank.high + _BEYOND * whole:
            return default if abs(roll - default) < _NEAR * whole else roll
        self._drop("a place that it names is not on the flank, so its usual one is taken")
        return default

    def _across(self, default: float, name: str) -> float:
        place = self.part.length(name)
        if place is not None and abs(place) > (1 + 2 * _BEYOND) * self.flank.half_width:
            self._drop(f"its {name} is not on the face, so its usual one is taken")
            return default
        return default if place is None else place

    def _ramp(self, extent: float) -> tuple[Callable[[Floats], Floats], str]:
        """From 0 at its start to 1 at the extent, and the name of its shape in a case."""
        shape = self.part.word("shape_of_relief")
        blend = relief.BLEND * self.flank.module
        if self.part.flag("specify_tangential_transition"):
            self._drop(f"its tangential transition is taken as {relief.BLEND:g} modules long")
        name = "linear" if shape in ("", "linear", "false") else "parabolic"
        if name == "parabolic" and shape != name:
            # An arc of some micrometres' depth is a parabola; other curves are not
            sentences = self.remarks.assumed if shape == "circular" else self.remarks.dropped
            sentences.append(f"{self.part} is {shape[:20]}, and is taken as parabolic.")
        ramp = Ramp(1.0, extent, is_parabolic=name == "parabolic")
        return lambda past: ramp.removed(past, blend), name

    def _relief(self) -> Shape | None:
        name, flank = self.part.type, self.flank
        if not (depth := self.part.length(f"{name}_depth")):
            return None
        outward, end = (1, flank.high) if name == "tip_relief" else (-1, flank.low)
        reference = f"{name}_evaluation_reference"
        measured = self._up(end, reference, length=f"{reference}_length")
        diameter, length = (
            self.part.length(f"{name}_datum_{measure}") for measure in ("diameter", "length")
        )
        extent = outward * (measured - flank.roll(diameter)) if diameter else (length or 0.0)
        start = measured - outward * extent
        reach = outward * (end - start)
        if extent <= 0 or reach <= 0:
            return self._drop("it has no extent on the flank")
        ramp, shape = self._ramp(extent)
        keys: dict[str, Any] = {}
        if depth > 0 and reach < flank.high - flank.low:
            amount = depth * (reach / extent) ** (1 if shape == "linear" else 2)
            place = ("diameter", abs(diameter)) if diameter else ("length", round(reach, 9))
            keys = {name: round(amount, 9), f"{name}_{place[0]}": place[1], f"{name}_shape": shape}
        return Shape("profile", lambda roll, _: depth * ramp(outward * (roll - start)), keys)

    def _end_relief(self) -> Shape | None:
        """Its keys hold only if the other end has the same."""
        end = self.part.type.removeprefix("end_relief_")
        depth, length = (
            self.part.length(f"end_relief_{measure}_{end}") for measure in ("depth", "length")
        )
        if not depth or not length or length < 0:
            return self._drop("it has no extent") if depth else None
        outward = -1 if end == "datum_face" else 1
        half_width = self.flank.half_width
        measured = self.part.length(f"end_relief_evaluation_reference_{end}")
        if measured and abs(abs(measured) - half_width) > 2 * _NEAR * half_width:
            self._drop(f"its depth is taken at the end of the face, not at {measured:g} mm")
        ramp, shape = self._ramp(length)
        keys = {"end_relief": depth, "end_relief_length": length, "end_relief_shape": shape}
        return Shape(
            "lead",
            lambda _, face: depth * ramp(outward * face - half_width + length),
            keys if depth > 0 and length <= half_width else {},
        )

    def _profile_crowning(self) -> Shape | None:
        whole = self.flank.low, self.flank.high
        names = [f"where_profile_crowning_{end}_is_specified" for end in ("root", "tip")]
        places = [
            self._up(end, f"diameter_{name}", length=f"length_{name}")
            for end, name in zip(whole, names, strict=True)
        ]
        amounts = [self.part.length(f"profile_crowning_at_{end}") for end in ("root", "tip")]
        vertex = self._up(math.nan, "profile_highest_point")
        return self._crowning(("profile_crowning", "profile_slope"), whole, places, amounts, vertex)

    def _helix_crowning(self) -> Shape | None:
        whole, ends = (-self.flank.half_width, self.flank.half_width), ("datum", "non_datum")
        places = [
            self._across(default, f"coordinate_where_helix_crowning_is_specified_{end}_face")
            for default, end in zip(whole, ends, strict=True)
        ]
        amounts = [self.part.length(f"helix_crowning_amount_{end}_face") for end in ends]
        vertex = self._across(math.nan, "helix_highest_point")
        shape = self._crowning(("lead_crowning", "helix_slope"), whole, places, amounts, vertex)
        if shape is None:
            return None
        return replace(
            shape, direction="lead", removal=lambda roll, face: shape.removal(face, roll)
        )

    def _crowning(
        self,
        names: tuple[str, str],
        whole: tuple[float, float],
        places: list[float],
        stated: list[float | None],
        vertex: float,
    ) -> Shape | None:
        """A parabola on each side of the vertex. One parabola is a centred one and a slope."""
        if not any(stated):
            return None
        amounts = [
            (opposite or 0.0) if amount is None else amount
            for amount, opposite in (stated, stated[::-1])
        ]
        curve = self.part.word(f"shape_of_{self.part.type}")
        if curve not in ("", "false", "parabolic", "circular"):
            self._drop(f"it is {curve[:20]}, and is taken as parabolic")
        if (span := places[1] - places[0]) == 0:
            return self._drop("both its amounts are given at one place")
        if not min(places) < vertex < max(places):
            roots = [math.sqrt(abs(amount)) for amount in amounts]
            vertex = places[0] + span * roots[0] / sum(roots)
        first, second = (
            amount / (place - vertex) ** 2 if amount else 0.0
            for amount, place in zip(amounts, places, strict=True)
        )
        keys = {}
        if first > 0 and math.isclose(first, second, rel_tol=1e-3):
            half, middle = (whole[1] - whole[0]) / 2, sum(whole) / 2
            keys = {names[0]: first * half**2, names[1]: 4 * first * half * (middle - vertex)}

        def removal(place: Floats, _: Floats) -> Floats:
            return np.where((place - vertex) * span < 0, first, second) * (place - vertex) ** 2

        return Shape("profile", removal, keys)

    def _profile_range(self, prefix: str) -> float:
        """The roll length over which a slope or a twist has its amount."""
        where = f"where_{self.part.type}_amount_is_specified"
        end = self._up(self.flank.high, f"{prefix}_evaluation_end")
        end = self._up(end, f"diameter_{where}", length=f"rolling_length_{where}")
        return end - self._up(self.flank.low, f"{prefix}_evaluation_start")

    def _face_range(self, start: str, end: str) -> float:
        half_width = self.flank.half_width
        return abs(self._across(half_width, end) - self._across(-half_width, start))

    def _gradient(self, span: float, meaning: str) -> float:
        """The amount for each unit of its range."""
        if not (amount := self.part.length(self.part.type)):
            return 0.0
        if span <= 0:
            self._drop("its range is empty")
            return 0.0
        self.remarks.doubtful.append(
            f"{self.part}: a positive amount is taken to remove material {meaning}. Check its sign."
        )
        return amount / span

    def _profile_slope(self) -> Shape | None:
        slope = self._gradient(self._profile_range("profile"), "at the tip")
        low, high = self.flank.low, self.flank.high
        least = min(slope * low, slope * high)
        keys = {"profile_slope": slope * (high - low)}
        return Shape("profile", lambda roll, _: slope * roll - least, keys) if slope else None

    def _helix_slope(self) -> Shape | None:
        width = 2 * self.flank.half_width
        ends = "helix_evaluation_start", "helix_evaluation_end"
        spans = {"facewidth": width, "facewidth_usable": self.flank.usable_width or width}
        span = spans.get(self.part.word("helix_evaluation_reference")) or self._face_range(*ends)
        self.part.account_for(*ends)
        slope = self._gradient(span, "away from the datum face")
        least, keys = -abs(slope) * width / 2, {"helix_slope": slope * width}
        return Shape("lead", lambda _, face: slope * face - least, keys) if slope else None

    def _twist(self) -> Shape | None:
        """ISO 21771: the difference between the profile slopes at two places on the face."""
        ends = (f"position_of_profile_twist_{end}_face" for end in ("datum", "non_datum"))
        span = self._profile_range("profile_twist") * self._face_range(*ends)
        twist = self._gradient(span, "at the tip, away from the datum face")
        middle = (self.flank.low + self.flank.high) / 2
        keys = {"twist": twist * (self.flank.high - self.flank.low) * 2 * self.flank.half_width}
        shape = Shape("both", lambda roll, face: twist * (roll - middle) * face, keys)
        return shape if twist else None
