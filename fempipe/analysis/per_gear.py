"""One value for each gear of a pair."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from ..geometry.gears.gear import GEARS

OfGear = TypeVar("OfGear", covariant=True)


@dataclass(frozen=True)
class PerGear(Generic[OfGear]):
    """A stress, a factor or a section of each gear. It is None for a gear that has none."""

    pinion: OfGear
    wheel: OfGear

    @property
    def both(self) -> tuple[OfGear, OfGear]:
        return self.pinion, self.wheel

    def of(self, gear: str) -> OfGear:
        """By the gear's name."""
        return self.both[GEARS.index(gear)]


NEITHER = PerGear(None, None)
