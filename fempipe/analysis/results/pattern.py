"""Where the flanks are pressed at each position: the content of pattern.json. mm and MPa."""

import math
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from ...geometry import Flank
from ...numerics import Floats
from ..history import LoadedLine, MeshHistory
from .document import FORMAT
from .passages import for_map

if TYPE_CHECKING:
    from ...system import SolvedCycle

_MOST_FRAMES = 100

Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Outline:
    """A working flank in the plane of length and height, which is minus the radius on a ring."""

    kind: str  # "external", "ring", "face" or "rack"
    mean_radius: float  # of a face gear
    lengths: Numbers
    heights: Numbers

    @classmethod
    def of(cls, flank: Flank) -> "Outline":
        blank = flank.blank
        lengths = np.linspace(-1, 1, 41) * blank.half_width
        if blank.is_rack:
            kind = "rack"
        elif blank.is_ring:
            kind = "ring"
        else:
            kind = "face" if blank.cone else "external"
        return cls(
            kind,
            blank.mean_radius,
            _rounded(np.append(lengths, lengths[[-1, 0]])),
            _rounded(np.append(flank.form(lengths), [blank.tip, blank.tip]) - blank.datum),
        )


@dataclass(frozen=True)
class Trace:
    """One contact on one flank, in order of length."""

    lengths: Numbers
    heights: Numbers  # of its middle
    half_heights: Numbers
    crests: Numbers  # the computed peak pressures, without limit beside a sharp edge
    flank_pressures: Numbers | None = None
    on_tip: tuple[bool, ...] = ()  # where a tip of either gear carries the load

    @property
    def pressures(self) -> Numbers:
        """The flank pressures, or what a pattern of an earlier release has for them."""
        return self.flank_pressures or self.crests


@dataclass(frozen=True)
class Footprint:
    """The contact of one tooth pair at one position."""

    passage_deg: float  # the pinion angle at which pair 0 stands as this pair does
    traces: tuple[Trace, Trace]  # on pinion and wheel


@dataclass(frozen=True)
class Frame:
    """All the contacts at one position."""

    pinion_angle_deg: float
    footprints: tuple[Footprint, ...]


@dataclass(frozen=True)
class Pattern:
    """The flanks of pinion and wheel, and their contacts through the cycle."""

    outlines: tuple[Outline, Outline]
    frames: tuple[Frame, ...]
    whole_cycle: bool
    format: int = FORMAT

    def envelope(self, gear: int) -> tuple[Floats, Floats, Floats]:
        """Lengths, heights, and the largest pressure (heights, lengths) that each place meets.

        In a cycle, the peak is carried from one position to the next; its square is nearly linear.
        """
        outline = self.outlines[gear]
        lengths = np.linspace(min(outline.lengths), max(outline.lengths), 241)
        heights = np.linspace(min(outline.heights), max(outline.heights), 161)[:, None]
        frames = self.frames[:-1] if self.whole_cycle else self.frames
        passage = sorted(
            (footprint for frame in frames for footprint in frame.footprints),
            key=lambda footprint: footprint.passage_deg,
        )
        squares, last = np.zeros((len(heights), len(lengths))), None
        for footprint in passage:
            trace = footprint.traces[gear]
            middle = np.interp(lengths, trace.lengths, trace.heights)
            half = np.interp(lengths, trace.lengths, trace.half_heights) + 1e-9
            peak = np.interp(lengths, trace.lengths, np.square(trace.pressures), 0, 0)
            squares = np.maximum(squares, peak * (1 - ((heights - middle) / half) ** 2))
            if last and self.whole_cycle:
                squares = np.maximum(squares, between_lines(heights, last, (middle, peak)))
            last = middle, peak
        return lengths, heights[:, 0], np.sqrt(squares)


def between_lines(
    heights: Floats, first: tuple[Floats, Floats], second: tuple[Floats, Floats]
) -> Floats:
    """A value (heights, lengths) that is linear from one contact line to the next, and 0 beyond.

    `heights` is a column. Each line is its heights and its values, by length.
    """
    share = (heights - first[0]) / np.where(second[0] == first[0], 1e-9, second[0] - first[0])
    return np.where((share >= 0) & (share <= 1), first[1] + share * (second[1] - first[1]), 0.0)


def contact_pattern(solution: "SolvedCycle") -> Pattern:
    """Of about 100 positions at most, which include those of the largest pressure and tip load."""
    solution = for_map(solution, lambda contact: contact.flank_pressure)
    positions, mesh = solution.positions, MeshHistory.of(solution)
    peaks = np.argmax(
        [(position.flank_pressure, position.tip_load) for position in positions], axis=0
    )
    kept = np.union1d(np.linspace(0, len(positions) - 1, _MOST_FRAMES).round().astype(int), peaks)

    def frame(index: int) -> Frame:
        footprints = (
            Footprint(math.degrees(line.angle), (_trace(line, 0), _trace(line, 1)))
            for line in mesh.positions[index]
        )
        return Frame(math.degrees(positions[index].angle), tuple(footprints))

    pinion, wheel = (Outline.of(gear.tooth.drive_flank) for gear in solution.model.gear_pair.gears)
    return Pattern((pinion, wheel), tuple(map(frame, kept)), solution.is_cycle)


def _trace(line: LoadedLine, gear: int) -> Trace:
    """The half-height is that of a half-ellipse with the strip's peak pressure and load."""
    contact, heights = line.contact, line.contact.profile_coords[gear]
    middle = line.profile_coord(gear) - line.gear_pair.gears[gear].tooth.blank.datum
    area = np.abs(heights[:, 1] - heights[:, 0]) * contact.pressure.sum(axis=1)
    half = 2 / math.pi * area / np.maximum(contact.peak_pressures, 1e-12)
    along = line.face_coord(gear)
    order = np.argsort(along)
    along, squares = along[order], contact.peak_pressures[order] ** 2
    lengths = np.concatenate(
        [[1.5 * along[0] - 0.5 * along[1]], along, [1.5 * along[-1] - 0.5 * along[-2]]]
    )
    # The contact ends where its falling peak would vanish, short of the first free strip
    for step, free in product((-1, 1), np.flatnonzero(squares == 0)):
        last, inner = free + step, free + 2 * step
        if 0 <= inner < len(along) and squares[inner] > squares[last] > 0:
            beyond = (
                abs(along[last] - along[inner]) * squares[last] / (squares[inner] - squares[last])
            )
            lengths[free + 1] = along[last] - step * min(beyond, abs(along[free] - along[last]))
    padded = order[[0, *range(len(order)), -1]]
    return Trace(
        lengths=_rounded(lengths),
        heights=_rounded(middle[padded]),
        half_heights=_rounded(half[padded]),
        crests=_rounded(contact.peak_pressures[padded]),
        flank_pressures=_rounded(line.pressure[padded]),
        on_tip=tuple(line.on_tip[padded].tolist()),
    )


def _rounded(values: Floats) -> Numbers:
    return tuple(float(f"{value:.7g}") for value in values)
