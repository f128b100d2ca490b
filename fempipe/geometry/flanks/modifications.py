"""The modifications of one flank, as ISO 21771 defines them. Millimetres.

Amounts are measured along the transverse line of action, and positive ones remove material. Places
on the profile are roll lengths, as a gear measuring machine plots them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...numerics import Floats

Term = Callable[[Floats, Floats], Floats]  # mm removed, by roll length and face coordinate


@dataclass(frozen=True)
class Ramp:
    """A relief that grows from nothing to `amount` over the last `length` of the flank."""

    amount: float
    length: float
    is_parabolic: bool = False

    def removed(self, past: Floats, blend: float) -> Floats:
        """So far past its start. A crease has no finite pressure, so it is blended."""
        if self.is_parabolic:
            return self.amount * (np.maximum(past, 0.0) / self.length) ** 2
        half = min(blend / 2, self.length)
        blended = np.where(past > half, past, np.maximum(past + half, 0.0) ** 2 / (4 * half))
        return self.amount * (blended / self.length)


@dataclass(frozen=True, kw_only=True)
class FlankModifications:
    tip_relief: Ramp | None = None
    root_relief: Ramp | None = None
    end_relief: Ramp | None = None  # at both ends of the face
    blend: float | None = None  # over which a linear relief starts; None for the usual length
    profile_crowning: float = 0.0
    lead_crowning: float = 0.0
    profile_slope: float = 0.0
    helix_slope: float = 0.0
    twist: float = 0.0
    deviations: Term | None = None
