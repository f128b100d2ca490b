"""The keys of a gear's body and of its shaft. Lengths in mm, forces in N and torques in N·m."""

from dataclasses import dataclass
from typing import Any

from ..geometry.gears.body import BEARING, BORE, Points
from .lists import entries, tables
from .schema import count, key, quantity, table
from .units import ANGLE, FORCE, LENGTH, NUMBER, STIFFNESS, STRESS, TILT_STIFFNESS, TORQUE

RIM_DEPTH = 3.0  # normal modules under the root, unless the case gives a bore or a body
MOST_BOLTS = 1000

_size = quantity(LENGTH, 0, 1e6, above=True)
_place = quantity(LENGTH, -1e6, 1e6)
_force = quantity(FORCE, -1e10, 1e10)


def _outline(value: Any) -> Points:
    example = "[[20, -5], [90, -5], [90, 5], [20, 5]]"
    points = []
    for number, point in enumerate(entries(value, example), 1):
        if not isinstance(point, list | tuple) or len(point) != 2:
            raise ValueError(f"point {number} is not a pair [r, z]; write {example}")
        try:
            points.append((_size(point[0]), _place(point[1])))
        except ValueError as error:
            raise ValueError(f"in point {number}, {error}") from None
    if len(set(points)) < 4:
        raise ValueError(f"give at least four corners [r, z], such as {example}")
    return tuple(points)


def _support(value: Any) -> int | str:
    if (word := str(value).strip().lower()) in (BORE, BEARING):
        return word
    try:
        bolts: int = count(2, MOST_BOLTS)(value)
    except ValueError:
        raise ValueError(
            f'give "{BORE}", "{BEARING}", or a ring\'s number of bolts from 2 to {MOST_BOLTS}'
        ) from None
    return bolts


@dataclass(frozen=True, kw_only=True)
class Body:
    """What lies under the teeth. Places are along z, with 0 at mid-face."""

    rim_thickness: float | None = key(_size, None)
    web_thickness: float | None = key(_size, None)
    web_offset: float = key(_place, 0.0)
    hub_diameter: float | None = key(_size, None)
    hub_width: float | None = key(_size, None)
    hub_offset: float | None = key(_place, None)
    seat_diameter: float | None = key(_size, None)  # at which the web or the hub ends
    outline: Points | None = key(_outline, None)
    support: int | str | None = key(_support, None)

    @property
    def has_web(self) -> bool:
        """Something is meshed under the rim."""
        return bool(self.web_thickness or self.hub_diameter or self.outline)

    @property
    def bolts(self) -> int:
        return self.support if isinstance(self.support, int) else 0

    @property
    def is_held(self) -> bool:
        """All round its bore."""
        return self.support in (None, BORE)


@dataclass(frozen=True, kw_only=True)
class ShaftSection:
    start: float = key(_place)
    end: float = key(_place)
    diameter: float = key(_size)
    bore: float = key(quantity(LENGTH, 0, 1e6), 0.0)


@dataclass(frozen=True, kw_only=True)
class ShaftBearing:
    """Without its stiffnesses it is a pin: rigid across the shaft, and free to tilt."""

    at: float = key(_place)
    radial_stiffness: float | None = key(quantity(STIFFNESS, 0, 1e18, above=True), None)
    tilt_stiffness: float = key(quantity(TILT_STIFFNESS, 0, 1e18), 0.0)


@dataclass(frozen=True, kw_only=True)
class ShaftLoad:
    """The force of another gear or a pulley, at a point `radius` from the axis."""

    at: float = key(_place)
    angle: float = key(quantity(ANGLE, -360, 360), 0.0)  # from this gear's mesh, about +z
    radius: float = key(quantity(LENGTH, 0, 1e6), 0.0)
    tangential: float = key(_force, 0.0)  # counter-clockwise about +z
    radial: float = key(_force, 0.0)  # towards the axis
    axial: float = key(_force, 0.0)  # along +z
    # The pinion's torque at which the forces hold; they follow it. Without it they are constant
    at_torque: float | None = key(quantity(TORQUE, 0, 1e10, above=True), None)


@dataclass(frozen=True, kw_only=True)
class ShaftMaterial:
    """Steel, unless these say otherwise."""

    youngs_modulus: float | None = key(quantity(STRESS, 1e3, 2e9), None)
    poisson_ratio: float | None = key(quantity(NUMBER, 0, 0.499), None)


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """Places are along z, with 0 at the gear's mid-face."""

    sections: tuple[ShaftSection, ...] = key(
        tables(ShaftSection, "[{ start = -80, end = 80, diameter = 40 }]"), ()
    )
    bearings: tuple[ShaftBearing, ...] = key(
        tables(ShaftBearing, "[{ at = -70 }, { at = 70 }]"), ()
    )
    torque_at: float | None = key(_place, None)
    loads: tuple[ShaftLoad, ...] = key(tables(ShaftLoad, "[{ at = 50, radial = 2000 }]"), ())
    material: ShaftMaterial = table(ShaftMaterial, ShaftMaterial())
