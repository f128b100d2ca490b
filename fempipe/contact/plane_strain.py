"""Contact in plane strain, for any shape of the gap (Johnson 1985, sections 2.7 and 4.2).

On a contact x = c + a·cos θ, let the slope of the gap be  g′ = Σ bₙ·cos nθ.  The pressure is then
p = E*/2·Σ bₙ·sin nθ,  with c such that b₀ = 0 unless an edge stops the contact. The line load is
w = π·E*·a·(b₁ + 2|b₀|)/4.  For a parabola these are Hertz's formulas.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..numerics import Floats


@dataclass(frozen=True)
class SlopeSeries:
    """The series on so many nodes. `slopes` (nodes, ...) are the gap's at  c + a·`nodes`."""

    count: int
    readings: int  # of the pressure across the contact

    @cached_property
    def _angles(self) -> Floats:
        return (np.arange(self.count) + 0.5) * math.pi / self.count

    @cached_property
    def nodes(self) -> Floats:
        return np.cos(self._angles)

    def line_load(self, slopes: Floats, half_width: Floats, modulus: float) -> Floats:
        """In N/mm, for a half-width in mm."""
        terms = np.tensordot(self.nodes, slopes, 1) + np.abs(slopes.sum(axis=0))
        return math.pi * modulus * half_width * terms / (2 * self.count)

    def peak(self, slopes: Floats, modulus: float) -> Floats:
        """The largest pressure, in MPa, of a contact that no edge stops."""
        return modulus * np.tensordot(self._pressures, slopes, 1).max(axis=0)

    @cached_property
    def _pressures(self) -> Floats:
        """From the slopes to the pressure at each reading, over E*."""
        orders, places = np.arange(1, self.count), np.linspace(0, math.pi, self.readings)
        return (
            np.sin(np.outer(places, orders)) @ np.cos(np.outer(orders, self._angles)) / self.count
        )
