"""The contact across the line in each section, in plane strain, as tables by the line load.

Under a line load w on the half-width a, the bodies approach by  mean(g) - 2w/(π·E*)·ln a  and a
part that is linear in w, where g is the gap at the nodes of the `SlopeSeries`.
"""

import math
from dataclasses import dataclass

import numpy as np

from ...contact.plane_strain import SlopeSeries
from ...formulas.hertz import line_contact
from ...numerics import Floats, Ints, bracketed_root
from .sections import Sections

# The half-widths that are solved, over Hertz's for the unmodified flanks at the usual line load
_WIDTHS = 1.8 / 1.45 ** np.arange(11)[::-1]
_SERIES = SlopeSeries(14, 33)
# The line loads that the answers are kept for, over the usual one
LOADS = np.append(0.0, 4.0 / 2.0 ** np.arange(10)[::-1])


class Gap:
    """The gaps (sections, points) as parabolas through each point. Places are in steps."""

    def __init__(self, values: Floats) -> None:
        count = values.shape[1]
        self.last, self._starts = count - 1, count * np.arange(len(values))
        self._values = values.ravel()
        self._slopes, self._bends = np.gradient(self._values), np.zeros(values.size)
        self._bends[1:-1] = np.diff(self._values, 2)
        index, _ = self._near(1.0 * values.argmin(axis=1))
        bend = np.maximum(self._bends[index], 1e-12)
        # Beyond the points, if the least gap is on an edge
        self.vertex = index - self._starts - self._slopes[index] / bend
        self.lowest = np.clip(self.vertex, 0, self.last)

    def __call__(self, place: Floats) -> Floats:
        """`place` is (..., sections)."""
        index, offset = self._near(place)
        mean_slope = self._slopes[index] + offset / 2 * self._bends[index]
        return self._values[index] + offset * mean_slope

    def slope(self, place: Floats) -> Floats:
        index, offset = self._near(place)
        return self._slopes[index] + offset * self._bends[index]

    def _near(self, place: Floats) -> tuple[Ints, Floats]:
        nearest = np.rint(place).clip(1, self.last - 1)
        return nearest.astype(np.intp) + self._starts, place - nearest


@dataclass(frozen=True)
class PlaneContacts:
    """Tables are (loads, sections), for the line loads `LOADS` times the usual one. N, mm, MPa."""

    sections: Sections
    gap: Gap
    modulus: float
    loads: Floats
    # The gap at which Hertz's contact of the unmodified curvature would approach as far
    effective_gap: Floats
    shift: Floats  # of the contact's middle from the unmodified line, in steps
    intensity: Floats  # the peak pressure over the root of the line load
    room: Floats  # between the contact and the nearer sharp edge, in half-widths

    def at(self, table: Floats, line_load: Floats) -> Floats:
        """One of the tables at each section's own line load."""
        level = np.interp(np.sqrt(line_load), np.sqrt(self.loads), np.arange(len(self.loads)))
        below = np.minimum(level.astype(int), len(self.loads) - 2)
        each_section = np.arange(len(level))
        lower, upper = table[below, each_section], table[below + 1, each_section]
        return lower + (level - below) * (upper - lower)

    def hertz(self, line_load: Floats) -> tuple[Floats, Floats]:
        """Pressure and curvature by the full solver's rule for a contact beside a loaded edge."""
        gap, spacing = self.gap, self.sections.spacing
        step = np.full(len(spacing), 0.1)
        for _ in range(2):
            around = np.clip(gap.lowest, step, gap.last - step) + step * np.c_[[-1.0, 0.0, 1.0]]
            curvature = np.diff(gap(around), 2, axis=0)[0] / (step * spacing) ** 2
            curvature = np.maximum(curvature, 1e-2 * self.sections.curvature)
            pressure, half = line_contact(line_load, curvature, self.modulus)
            step = np.clip(half / spacing, 0.1, gap.last / 2)
        return pressure, curvature


def solve_sections(
    sections: Sections, gaps: Floats, modulus: float, usual_load: float
) -> PlaneContacts:
    """For a row of half-widths, whose answers are then read at a row of line loads."""
    gap, spacing, curvature = Gap(gaps), sections.spacing, sections.curvature
    widest = np.minimum(
        line_contact(usual_load, curvature, modulus)[1] / spacing, 0.49 * gap.last / _WIDTHS[-1]
    )
    half = _WIDTHS[:, None] * widest
    nodes = _SERIES.nodes[:, None, None] * half
    # The contact holds the least gap, and stays on the flanks
    low, high = (np.clip(gap.lowest + side * half, half, gap.last - half) for side in (-1, 1))
    centre = bracketed_root(lambda c: gap.slope(c + nodes).sum(axis=0), low, high, 0.02)
    slopes = gap.slope(centre + nodes) / spacing
    load = _SERIES.line_load(slopes, half * spacing, modulus)
    # A hollow of measured deviations may need less load for a wider contact
    load = np.maximum.accumulate(np.maximum(load, 1e-9 * usual_load * _WIDTHS[:, None]))
    peak = _SERIES.peak(slopes, modulus)
    hertz_half = line_contact(load, curvature, modulus)[1]
    sinking = 2 * load / (math.pi * modulus) * (np.log(hertz_half / (half * spacing)) - 0.5)
    rooms = np.where(sections.sharp[:, None], [centre, gap.last - centre], gap.last) / half - 1
    intensity, room = peak / np.sqrt(load), np.minimum(rooms.min(axis=0), 2.0)

    loads = usual_load * LOADS
    known = np.vstack([np.zeros(len(spacing)), load])
    below = np.minimum((known[1:, None] <= loads[:, None]).sum(axis=0), len(load) - 1)
    each_section = np.arange(len(spacing))

    def table(unloaded: Floats, loaded: Floats, power: float) -> Floats:
        values, scale = np.vstack([unloaded, loaded]), known**power
        low, high = scale[below, each_section], scale[below + 1, each_section]
        share = np.minimum((loads[:, None] ** power - low) / np.maximum(high - low, 1e-300), 1.5)
        lower, upper = values[below, each_section], values[below + 1, each_section]
        return lower + share * (upper - lower)

    return PlaneContacts(
        sections=sections,
        gap=gap,
        modulus=modulus,
        loads=loads,
        effective_gap=table(gap(gap.lowest), gap(centre + nodes).mean(axis=0) + sinking, 1.0),
        shift=table(gap.lowest, centre, 0.5) - sections.line,
        intensity=table(intensity[0], intensity, 0.5),
        room=table(room[0], room, 0.5),
    )
