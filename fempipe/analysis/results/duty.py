"""The section `operating_points` of a result with a duty."""

from dataclasses import dataclass

from ..per_gear import PerGear
from ..rating.forces import Forces
from ..rating.sliding import Sliding


@dataclass(frozen=True)
class OperatingPoint:
    """One point of the duty. Its safety factors are as if there were no other."""

    torque: float  # N·m on the pinion; negative on the coast flanks
    speed: float | None  # rpm, without its sign
    hours: float | None
    driver: str
    forces: Forces | None
    iso_flank_safety: PerGear[float | None]  # S_H and S_F by the formulas
    iso_root_safety: PerGear[float | None]
    # The rest is from `run`
    flank_safety: PerGear[float | None] | None = None
    root_safety: PerGear[float | None] | None = None
    sliding: Sliding | None = None
    unloaded_transmission_error_arcsec: float | None = None
    pinion_angle_deg: tuple[float, ...] | None = None
    transmission_error_um: tuple[float, ...] | None = None  # at those angles
