"""The contact pattern: its envelope as a plot, and each position as shapes to lay over that."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Normalize, to_hex
from matplotlib.image import AxesImage

from ...analysis.results import RunResult
from ...analysis.results.pattern import Pattern, Trace
from ...geometry.gears.gear import GEARS
from .figures import EDGE, Sheet, add_colour_bar, add_legend, outline_flank, title_of

_COLOURS = colormaps["viridis"].with_extremes(over=EDGE)
_THINNEST = 0.005  # of a chart's height, each side of a contact's middle: less would not show


@dataclass(frozen=True)
class Shape:
    """One strip of a contact, to lay over a chart."""

    points: str  # as SVG takes them, in thousandths of the chart
    colour: str


def _scale(result: RunResult) -> Normalize:
    """Up to the headline pressure. Only a result of an earlier release goes beyond it."""
    return Normalize(0, 1.001 * result.stress.finite_pressure)


def draw_envelope(axes: Axes, result: RunResult, pattern: Pattern, gear: int) -> AxesImage:
    lengths, heights, pressure = pattern.envelope(gear)
    image = axes.imshow(
        np.ma.masked_equal(pressure, 0.0),
        cmap=_COLOURS,
        norm=_scale(result),
        extent=(lengths[0], lengths[-1], heights[0], heights[-1]),
        origin="lower",
        aspect="auto",
        interpolation="nearest",
    )
    outline_flank(axes, pattern.outlines[gear], GEARS[gear])
    return image


def pattern_sheet(result: RunResult, pattern: Pattern) -> Sheet:
    """The largest flank pressure that each place of each flank meets, and the loaded tips."""

    def draw(axes: Axes, gear: int) -> None:
        image = draw_envelope(axes, result, pattern, gear)
        if result.stress.flank_pressure_max is None:
            label = "Pressure (MPa); pink is more, at an edge"
            add_colour_bar(axes, image, label, extend="max")
            return
        traces = [
            footprint.traces[gear] for frame in pattern.frames for footprint in frame.footprints
        ]
        for number, trace in enumerate(trace for trace in traces if any(trace.on_tip)):
            on_tip = np.where(trace.on_tip, trace.heights, np.nan)
            legend = None if number else "a tip carries load"
            axes.plot(trace.lengths, on_tip, ".-", color=EDGE, ms=2, lw=1.6, label=legend)
        add_legend(axes)
        add_colour_bar(axes, image, "Flank pressure (MPa)")

    charts = {name: partial(draw, gear=gear) for gear, name in enumerate(GEARS)}
    return Sheet(title_of(result, "the largest pressure met"), charts, 2)


def frame_shapes(sheet: Sheet, result: RunResult, pattern: Pattern, gear: int) -> list[list[Shape]]:
    """For each frame, its contacts on one gear's flank."""
    scale = _scale(result)

    def shapes(trace: Trace) -> list[Shape]:
        middle = sheet.to_cell(GEARS[gear], np.column_stack([trace.lengths, trace.heights]))
        top = np.column_stack([trace.lengths, np.add(trace.heights, trace.half_heights)])
        half = np.abs(sheet.to_cell(GEARS[gear], top) - middle)
        peak_pressures = np.array(trace.pressures)
        half[:, 1] = np.maximum(half[:, 1], _THINNEST) * (peak_pressures > 0)
        upper, lower = 1e3 * (middle - half), 1e3 * (middle + half)
        corners = np.stack([upper[:-1], upper[1:], lower[1:], lower[:-1]], axis=1)
        means = (peak_pressures[:-1] + peak_pressures[1:]) / 2
        colours = [to_hex(tuple(colour)) for colour in _COLOURS(scale(means))]
        for index in np.flatnonzero(trace.on_tip[1:]):
            colours[index] = EDGE
        return [
            Shape(" ".join(f"{value:.0f}" for value in strip.ravel().tolist()), colour)
            for strip, colour, mean in zip(corners, colours, means, strict=True)
            if mean > 0
        ]

    return [
        [shape for footprint in frame.footprints for shape in shapes(footprint.traces[gear])]
        for frame in pattern.frames
    ]


def axes_box(sheet: Sheet, gear: int) -> list[int]:
    """Left, top, width and height just inside the axes, in thousandths of the chart."""
    limits = sheet.cells[GEARS[gear]][0].viewLim.get_points()
    (left, bottom), (right, top) = 1e3 * sheet.to_cell(GEARS[gear], limits)
    return [round(value) for value in (left + 2, top + 2, right - left - 4, bottom - top - 4)]
