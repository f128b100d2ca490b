"""The keys of the load. Torque in N·m, power in kW, speed in rpm and life in hours."""

from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

from ..geometry.gears.gear import GEARS
from .lists import tables
from .schema import Reader, choice, key, missing, quantity, refusal
from .units import FORCE, NUMBER, POWER, SPEED, TIME, TORQUE, Dimension, torque_of

# Pairs of keys that say the same thing in two ways
ALTERNATIVES: tuple[tuple[str, str], ...] = tuple(
    combinations(("load.torque", "load.power", "load.force", "load.duty"), 2)
)

USUAL_LIFE = 20_000.0  # hours, for a case that fempipe writes without being told one

_hours = quantity(TIME, 0, 1e7, above=True)


def _torque(value: Any) -> float:
    try:
        return quantity(TORQUE, 0, 1e10, above=True)(value)
    except ValueError as error:
        is_negative = str(value).startswith("-")
        hint = ', and load.flank = "coast" for the other flanks' if is_negative else ""
        raise ValueError(f"{error}{hint}") from None


_torque.unit = TORQUE.unit  # type: ignore[attr-defined]


def _signed(dimension: Dimension, most: float) -> Reader:
    def read(value: Any) -> float:
        if not (number := quantity(dimension, -most, most)(value)):
            raise ValueError("give a value other than 0")
        return number

    return read


@dataclass(frozen=True, kw_only=True)
class DutyPoint:
    """One operating point of the pinion. A negative load is on the coast flanks."""

    torque: float | None = key(_signed(TORQUE, 1e10), None)
    power: float | None = key(_signed(POWER, 1e7), None)
    force: float | None = key(_signed(FORCE, 1e10), None)
    speed: float | None = key(_signed(SPEED, 1e7), None)  # negative in reverse
    hours: float | None = key(_hours, None)


def _duty(value: Any) -> tuple[DutyPoint, ...]:
    example = "[{ torque = 350, speed = 6000, hours = 300 }]"
    if not (points := tables(DutyPoint, example)(value)):
        raise ValueError(f"give at least one point, such as {example}")
    for number, point in enumerate(points, 1):
        if sum(amount is not None for amount in (point.torque, point.power, point.force)) != 1:
            raise ValueError(f"in entry {number}, give one of torque, power and force")
        if point.hours is None and any(any_point.hours for any_point in points):
            raise ValueError(f"entry {number} has no hours; give them for every point or for none")
    return points


@dataclass(frozen=True, kw_only=True)
class Load:
    torque: float | None = key(_torque, None)
    power: float | None = key(quantity(POWER, 0, 1e7, above=True), None)
    force: float | None = key(quantity(FORCE, 0, 1e10, above=True), None)  # N, along a rack
    speed: float | None = key(quantity(SPEED, 0, 1e7, above=True), None)
    life: float | None = key(_hours, None)
    flank: str = key(choice("drive", "coast"), "drive")
    driver: str = key(choice(*GEARS), "pinion")
    duty: tuple[DutyPoint, ...] | None = key(_duty, None)
    reversals: float | None = key(quantity(NUMBER, 0, 1e15), None)  # of a duty's torque

    def required_torque(self) -> float:
        if (torque := self.pinion_torque) is None:
            raise missing("load.torque", "N·m")
        return torque

    @property
    def pinion_torque(self) -> float | None:
        """Without its sign; of a duty, the largest. A force counts once the case is `filled`."""
        if self.duty:
            return max(point.pinion_torque or 0.0 for point in self.points()) or None
        if self.power is None:
            return self.torque
        if self.speed is None:
            raise refusal("load.power", self.power, "add load.speed, the pinion's, in rpm")
        return torque_of(self.power, self.speed)

    @property
    def signed_torque(self) -> float:
        """Of a single load: negative on the coast flanks."""
        return self.required_torque() * (-1 if self.flank == "coast" else 1)

    def points(self) -> list["Load"]:
        """Each operating point as a single load. Without a duty it is this one."""
        if self.duty and self.flank == "coast":
            remedy = "in load.duty a negative torque loads the coast flanks; remove this key"
            raise refusal("load.flank", self.flank, remedy)
        return [self._single(n, point) for n, point in enumerate(self.duty or (), 1)] or [self]

    def largest(self) -> "Load":
        """The first point with the largest torque, of a load that is `filled`."""
        points = self.points()
        return points[heaviest(points)]

    def filled(self, radius: float) -> "Load":
        """With torques in place of powers and forces. `radius` is the pinion's, in mm."""
        if not self.duty:
            torque = self.pinion_torque if self.force is None else self.force * radius / 1e3
            return replace(self, torque=torque, power=None, force=None)
        duty = (
            replace(point, torque=single.filled(radius).signed_torque, power=None, force=None)
            for point, single in zip(self.duty, self.points(), strict=True)
        )
        return replace(self, duty=tuple(duty))

    def _single(self, number: int, point: DutyPoint) -> "Load":
        speed = point.speed or self.speed
        if speed is None and (point.power or point.hours):
            name = "power" if point.power else "hours"
            remedy = f"in entry {number} of load.duty, add `speed`, the pinion's, in rpm"
            raise refusal(name, getattr(point, name), remedy)
        backwards = (speed or 0.0) < 0
        coast = (point.torque or point.force or (point.power or 0.0) * (speed or 0.0)) < 0
        # Where the torque opposes the speed, the power flows the other way
        other_driver = "wheel" if self.driver == "pinion" else "pinion"
        return Load(
            torque=_magnitude(point.torque),
            power=_magnitude(point.power),
            force=_magnitude(point.force),
            speed=_magnitude(speed),
            life=point.hours or self.life,
            flank="coast" if coast else "drive",
            driver=self.driver if coast == backwards else other_driver,
        )


def _magnitude(value: float | None) -> float | None:
    return None if value is None else abs(value)


def heaviest(points: list[Load]) -> int:
    """The index of the first point with the largest torque."""
    return max(range(len(points)), key=lambda index: points[index].torque or 0.0)
