"""Plots of teeth that differ: a revolution, its spectra, and each tooth."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from ...analysis.results import RunResult
from ...analysis.results.real_teeth import Spectrum
from ...analysis.results.spectra import TurnRow
from ..tables.teeth_text import cracked_numbers
from .figures import EDGE, GEAR_COLOURS, LOADED, MUTED, Charts, Sheet, column, finish, title_of

_DECADES = 4  # of a spectrum's axis: sidebands are far weaker than the mesh harmonics
_MOST_BARS = 120


def revolution_sheet(result: RunResult, rows: Sequence[TurnRow]) -> Sheet:
    """Each curve, and beside it its spectrum."""
    angles, stress = column(rows, "pinion_angle_deg"), result.stress

    def error(axes: Axes) -> None:
        axes.plot(
            angles, column(rows, "transmission_error_um"), color=LOADED, lw=0.7, label="under load"
        )
        unloaded = column(rows, "unloaded_transmission_error_um")
        axes.plot(angles, unloaded, color=MUTED, lw=0.7, label="without load")
        finish(axes, "Transmission error", "Along the line of action (µm)", from_zero=False)

    def stiffness(axes: Axes) -> None:
        axes.plot(angles, column(rows, "mesh_stiffness_n_per_um"), color=LOADED, lw=0.7)
        finish(axes, "Mesh stiffness", "N/µm")

    def spectrum(axes: Axes, lines: Spectrum | None, name: str, unit: str) -> None:
        assert lines
        _draw_spectrum(axes, lines, result.case.pinion.teeth)
        across = "Order of the pinion's rotation"
        finish(axes, f"Spectrum of the {name}", f"Zero to peak ({unit})", False, across)
        top = max(lines.amplitude)
        axes.set_ylim(top / 10**_DECADES, 2 * top)

    of_error, of_stiffness = stress.transmission_error_um, stress.mesh_stiffness_n_per_um
    charts: Charts = {
        "transmission-error": error,
        "error-spectrum": partial(
            spectrum, lines=of_error.spectrum, name="transmission error", unit="µm"
        ),
        "mesh-stiffness": stiffness,
        "stiffness-spectrum": partial(
            spectrum, lines=of_stiffness.spectrum, name="mesh stiffness", unit="N/µm"
        ),
    }
    return Sheet(title_of(result, "a revolution"), charts, 2)


def _draw_spectrum(axes: Axes, spectrum: Spectrum, teeth: int) -> None:
    orders, amplitudes = np.array(spectrum.order), np.array(spectrum.amplitude)
    is_harmonic = np.isclose(orders / teeth, np.rint(orders / teeth), rtol=0, atol=1e-9)
    floor = amplitudes.max() / 10 ** (_DECADES + 1)
    for chosen, colour, width, label in (
        (~is_harmonic, LOADED, 0.8, "sidebands and low orders"),
        (is_harmonic, "black", 1.4, "mesh harmonics"),
    ):
        tops = np.maximum(amplitudes[chosen], floor)
        axes.vlines(orders[chosen], floor, tops, color=colour, lw=width, label=label)
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}")
    axes.minorticks_off()
    axes.set_xticks(teeth * np.arange(round(orders[is_harmonic].max() / teeth) + 1))


def teeth_sheet(result: RunResult) -> Sheet | None:
    """The largest load and root stress of each tooth. None if no tooth was solved whole."""
    if not (both := result.teeth) or not any(any(teeth.force) for teeth in both.both):
        return None

    def draw(axes: Axes, gear: str, name: str, title: str, unit: str) -> None:
        values = np.array(getattr(both.of(gear), name), float)
        edges, heights = np.arange(len(values) + 1) - 0.5, np.nan_to_num(values)
        if len(values) > _MOST_BARS:
            axes.stairs(heights, edges, fill=True, color=GEAR_COLOURS[gear])
        else:
            axes.bar(range(len(values)), heights, 0.75, color=GEAR_COLOURS[gear])
        marked = [each.tooth for each in result.damaged_teeth if each.gear == gear and each.present]
        label = "damaged"
        if name == "root_stress" and cracked_numbers(result, gear):
            label = "damaged; the fillet about a crack is left out"
        if marked:
            axes.plot(marked, heights[marked], "v", color=EDGE, ms=5, clip_on=False, label=label)
        finish(axes, f"{gear.capitalize()}: {title}", unit, across="Tooth")
        axes.locator_params(axis="x", integer=True)
        axes.grid(False, axis="x")

    charts = {
        f"{name.replace('_', '-')}-{gear}": partial(
            draw, gear=gear, name=name, title=title, unit=unit
        )
        for name, title, unit in (
            ("force", "largest normal force", "N"),
            ("root_stress", "largest root stress", "MPa"),
        )
        for gear in GEAR_COLOURS
    }
    return Sheet(title_of(result, "each tooth"), charts, 2)
