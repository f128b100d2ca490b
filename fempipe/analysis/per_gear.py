"""One value for each gear of a pair."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from ..geometry.gears.gear import GEARS

Value = TypeVar("Value", covariant=True)


@dataclass(frozen=True)
class PerGear(Generic[Value]):
    """A stress, a factor or a section of each gear. It is None for a gear that has none."""

    pinion: Value
    wheel: Value

    @property
    def both(self) -> tuple[Value, Value]:
        return self.pinion, self.wheel

    def of(self, gear: str) -> Value:
        """By the gear's name."""
        return self.both[GEARS.index(gear)]


NEITHER = PerGear(None, None)
