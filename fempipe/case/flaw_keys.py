"""The keys of teeth that differ: a gear's errors and its damage. Millimetres and degrees."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from .lists import entries, tables
from .pitch_deviations import pitch_deviations
from .schema import choice, count, key, quantity
from .units import ANGLE, LENGTH

CRACK, SPALL, MISSING_TOOTH = "crack", "spall", "missing-tooth"
# What each kind takes beside `kind` and `tooth`
_KEYS_OF_KIND = {
    CRACK: ("depth", "angle", "z", "flank"),
    SPALL: ("diameter", "length", "z", "depth", "flank"),
    MISSING_TOOTH: (),
}
_EXAMPLE = '[{ kind = "crack", tooth = 0, depth = 1.0 }]'

_amount = quantity(LENGTH, 0, 1e6)
_place = quantity(LENGTH, -1e6, 1e6)


@dataclass(frozen=True, kw_only=True)
class Errors:
    """`pitch` holds arcs of the reference circle by which the loaded flanks stand out."""

    pitch: tuple[float, ...] | None = key(pitch_deviations, None)
    eccentricity: float = key(_amount, 0.0)
    eccentricity_angle: float = key(quantity(ANGLE, -360, 360), 0.0)
    seed: int | None = key(count(0, 2**32 - 1), None)

    @property
    def has_pitch(self) -> bool:
        """Every tooth's deviation is known, even if it is 0."""
        return self.pitch is not None or self.seed is not None


def _ends(value: Any) -> tuple[float, float]:
    places = sorted(map(_place, entries(value, "[-10, 10]")))
    if len(places) != 2:
        raise ValueError("give its two ends from mid-face, such as [-10, 10]")
    return places[0], places[1]


@dataclass(frozen=True, kw_only=True)
class Damage:
    """A crack, a spall or a missing tooth. With a depth or a length of 0 the tooth is sound."""

    kind: str = key(choice(*_KEYS_OF_KIND))
    tooth: int | None = key(count(0, 10_000), None)
    depth: float | None = key(_amount, None)
    angle: float | None = key(quantity(ANGLE, -360, 360), None)
    diameter: float | None = key(_place, None)  # of a spall's middle
    length: float | None = key(_amount, None)  # of a spall, along the profile's arc
    z: tuple[float, float] | None = key(_ends, None)
    flank: str | None = key(choice("drive", "coast"), None)

    @property
    def is_present(self) -> bool:
        return self.depth != 0 and self.length != 0


def damage_list(value: Any) -> tuple[Damage, ...]:
    """The reader of the key. A single table, as in [pinion.damage], is a list of one."""
    listed = tables(Damage, _EXAMPLE, first=0)([value] if isinstance(value, Mapping) else value)
    for number, damage in enumerate(listed):
        taken = ("kind", "tooth", *_KEYS_OF_KIND[damage.kind])
        for name in (declared.name for declared in fields(Damage)):
            if name not in taken and (given := getattr(damage, name)) is not None:
                raise ValueError(
                    f'in entry {number}, {name} = {given} is not for a "{damage.kind}"; its keys '
                    f"are {', '.join(taken)}"
                )
    return tuple(listed)


damage_list.entry = Damage  # type: ignore[attr-defined]
