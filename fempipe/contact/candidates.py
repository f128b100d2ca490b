"""Contact candidates: the tooth pairs, and the parts of their faces, that a load can close.

Separations and transmission errors are angles of the wheel, in radians.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..elastic import contact_modulus
from ..geometry import GearPair
from ..geometry.tca import contact_line_across_face
from ..numerics import Floats, bracketed_root
from .placement import passage

# Stiffness per unit of face as a share of the contact modulus: half of what real teeth have,
# so that the estimate errs towards too many candidates
_SOFT_FOUNDATION = 1 / 18


@dataclass(frozen=True)
class Candidates:
    """The potential contact lines of several pairs at one pinion angle."""

    angle: float
    pairs: range
    face_coord: Floats  # (pairs, stations), on the pinion
    separation: Floats  # (pairs, stations): no more than the least about each station
    least_separation: float  # at a station
    soft_error: float  # the transmission error if the teeth were soft, independent springs
    foundation: float  # the line load of those springs for a unit of approach, N/mm per radian
    wheel_face_coord: Floats  # of the stations
    offsets: Floats  # (pairs,): the part of the separation that flaws of the teeth add
    pitches: int = 0  # by which the first mesh's pinion is really further on than in the model
    # The first mesh numbers the teeth. In another, pair k has the teeth of pair k - renumbered
    renumbered: int = 0

    def pairs_within(self, error: float) -> list[int]:
        """The pairs that touch somewhere at this transmission error."""
        least = self.separation.min(axis=1)
        return [
            pair for pair, separation in zip(self.pairs, least, strict=True) if separation < error
        ]

    def face(self, pair: int) -> tuple[float, float]:
        """The ends of the face that both teeth of a pair share."""
        start, end = self.face_coord[pair - self.pairs.start, [0, -1]]
        return float(start), float(end)

    def offset(self, pair: int) -> float:
        return float(self.offsets[pair - self.pairs.start])

    def extent(self, pair: int, error: float) -> tuple[float, float]:
        """The part of a pair's face outside which no gap closes at this transmission error."""
        stations = self.face_coord[pair - self.pairs.start]
        close = np.flatnonzero(self.separation[pair - self.pairs.start] < error)
        first, last = max(close[0] - 1, 0), min(close[-1] + 1, len(stations) - 1)
        return float(stations[first]), float(stations[last])

    def shifted(self, pitches: int, pitch: float) -> "Candidates":
        """The same contact, between other teeth, so many angular pitches later."""
        pairs = range(self.pairs.start - pitches, self.pairs.stop - pitches)
        return replace(
            self, angle=self.angle + pitches * pitch, pairs=pairs, pitches=self.pitches - pitches
        )


def contact_candidates(
    gear_pair: GearPair,
    torque: float,
    angles: Floats,
    pairs: range,
    added_separation: Callable[[Floats], Floats] = np.zeros_like,
    offsets: Floats | None = None,
) -> list[Candidates]:
    """For each pinion angle: how far the `pairs` would close on a Winkler foundation.

    The soft transmission error λ solves  k·r·∫ max(λ - separation, 0) dz = torque  (N·mm), over all
    pairs, with k the foundation and r the pinion's base radius. What the flanks do not hold is
    `added_separation`, by the pinion's face coordinate, and `offsets` (angles, pairs).
    """
    line = contact_line_across_face(gear_pair, passage(gear_pair, angles[:, None], np.array(pairs)))
    offsets = np.zeros((len(angles), len(pairs))) if offsets is None else offsets
    added = added_separation(line.face_coord) + offsets[..., None]
    line = replace(line, separation=line.separation + added)
    separation = np.nan_to_num(line.separation, posinf=1.0)
    pinion_radius, wheel_radius = gear_pair.mounting.base_radii
    modulus = contact_modulus(gear_pair.pinion.material, gear_pair.wheel.material)
    foundation = _SOFT_FOUNDATION * modulus * wheel_radius
    weights = np.gradient(line.face_coord, axis=-1)
    weights[..., [0, -1]] /= 2

    def excess(error: Floats) -> Floats:
        approach = np.maximum(error[:, None, None] - separation, 0.0)
        carried = foundation * pinion_radius * (approach * weights).sum(axis=(1, 2))
        return np.sqrt(carried / torque) - 1

    least = separation.min(axis=(1, 2))
    most = torque / (foundation * pinion_radius * weights[weights > 0].min())
    errors = bracketed_root(excess, least, least + 2 * most, 1e-9 * most)
    # Between stations a hollow may go deeper, by up to an eighth of the second difference
    bend = np.diff(np.where(np.isfinite(line.separation), line.separation, np.nan), 2)
    separation[..., 1:-1] -= np.maximum(np.nan_to_num(bend), 0.0) / 8
    return [
        Candidates(
            angle=float(angle),
            pairs=pairs,
            face_coord=line.face_coord[i],
            separation=separation[i],
            least_separation=least[i],
            soft_error=errors[i],
            foundation=foundation,
            wheel_face_coord=line.wheel_face_coord[i],
            offsets=offsets[i],
        )
        for i, angle in enumerate(angles)
    ]


def facing_pairs(gear_pair: GearPair, facing_angles: Floats) -> range:
    """The pairs that face each other at some time in the cycle, given the angles of pair 0."""
    first, last = facing_angles[[0, -1]] / gear_pair.angular_pitch
    return range(min(math.ceil(first - 0.5), 0), max(math.floor(last + 0.5), 0) + 1)
