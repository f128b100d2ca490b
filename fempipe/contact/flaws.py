"""How the teeth of one gear differ from the ideal and from each other. Millimetres and radians.

Tooth 0 is at the pitch point at pinion angle 0, and tooth k arrives there k pitches later.
"""

from dataclasses import dataclass

from ..fem.cracks.crack import Crack


@dataclass(frozen=True)
class Spall:
    """A pit with sharp edges and a level floor, in a drive flank."""

    profile: tuple[float, float]  # the profile coordinates between which it lies, rising
    face: tuple[float, float]  # and the face coordinates
    depth: float


@dataclass(frozen=True)
class Flaws:
    """By default there are none. Cracks and spalls come with the numbers of their teeth."""

    # Arcs of the reference circle by which each tooth's drive flank stands out; the rest are 0
    pitch: tuple[float, ...] = ()
    eccentricity: float = 0.0  # of the teeth's centre from the axis
    eccentricity_angle: float = 0.0  # 0 is towards tooth 0, and it rises with the teeth's numbers
    cracks: tuple[tuple[int, Crack], ...] = ()
    spalls: tuple[tuple[int, Spall], ...] = ()
    missing: tuple[int, ...] = ()

    @property
    def is_damaged(self) -> bool:
        return bool(self.cracks or self.spalls or self.missing)

    def __bool__(self) -> bool:
        return bool(any(self.pitch) or self.eccentricity or self.is_damaged)
