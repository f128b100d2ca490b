"""Plots of the loaded cycle."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...analysis.results import CycleRow, RunResult
from ...analysis.results.history import HistoryRow
from ..tables.misalignment import mesh_misalignment
from ..tables.text import error_after
from .figures import EDGE, GEAR_COLOURS, LOADED, MUTED, Charts, Sheet, column, finish, title_of

_SHOWN_PITCHES = 3


class _Curves:
    """Draws columns of rows against their angle, joined if they are one motion."""

    def __init__(self, rows: Sequence[Any], result: RunResult) -> None:
        self.rows, self.joined, self.rating = rows, result.stress.whole_cycle, result.rating
        self.result, self.angles = result, column(rows, "pinion_angle_deg")

    def draw(
        self, axes: Axes, name: str, colour: str, label: str | None = None, second: bool = False
    ) -> None:
        style = ("--" if second else ".-") if self.joined else ("x" if second else "o")
        axes.plot(self.angles, column(self.rows, name), style, color=colour, label=label)

    def single(self, axes: Axes, name: str, title: str, unit: str) -> None:
        self.draw(axes, name, LOADED)
        finish(axes, title, unit)

    def _remark(self, figure: str) -> str:
        """After a peak. That of a few pitches need not be the headline's, whose error is known."""
        return " here" if self.result.stress.pitches else error_after(self.result, figure)

    def pressure(self, axes: Axes) -> None:
        self.draw(axes, "flank_pressure_mpa", LOADED, "computed")
        tips = column(self.rows, "tip_load_n_per_mm") > 0
        if tips.any():
            pressures = column(self.rows, "flank_pressure_mpa")
            axes.plot(self.angles[tips], pressures[tips], "v", color=EDGE, label="a tip is loaded")
        if self.rating:
            _draw_level(axes, self.rating.hertz_pressure, "Hertz, pitch point", MUTED, ":")
            _draw_level(axes, self.rating.contact_stress_nominal, "ISO 6336 σH0", MUTED, "-.")
        peak = column(self.rows, "flank_pressure_mpa").max()
        error = self._remark("flank_pressure")
        finish(axes, f"Flank pressure: {peak:.0f} MPa{error}", "MPa")

    def tip_load(self, axes: Axes) -> None:
        self.draw(axes, "tip_load_n_per_mm", EDGE)
        peak = column(self.rows, "tip_load_n_per_mm").max()
        figure = f"{peak:.1f} N/mm{self._remark('tip_load')}" if peak else "none"
        if not peak and self.result.stress.pitches:
            figure += " here"
        finish(axes, f"Tip load: {figure}", "N/mm")

    def roots(self, axes: Axes, name: str, title: str) -> None:
        for gear, colour in GEAR_COLOURS.items():
            self.draw(axes, f"{name}_{gear}_mpa", colour, gear, second=gear == "wheel")
            if self.rating and name == "root_stress":
                nominal, lewis = self.rating.root_stress_nominal, self.rating.lewis_stress
                _draw_level(axes, getattr(nominal, gear), f"ISO σF0, {gear}", colour, "-.")
                _draw_level(axes, getattr(lewis, gear), f"Lewis, {gear}", colour, ":")
        finish(axes, title, "MPa")

    def error(self, axes: Axes, name: str, title: str, colour: str) -> None:
        """Each on its own scale: the mean deflection would flatten the ripple."""
        self.draw(axes, name, colour)
        finish(axes, title, "Along the line of action (µm)", from_zero=False)

    def stiffness(self, axes: Axes) -> None:
        self.draw(axes, "mesh_stiffness_n_per_um", LOADED, "secant")
        self.draw(axes, "tangent_stiffness_n_per_um", MUTED, "tangent", second=True)
        assumed = self.result.stress.stiffness_note
        finish(axes, "Mesh stiffness, on an assumed bore" if assumed else "Mesh stiffness", "N/µm")

    def shares(self, axes: Axes, history: Sequence[HistoryRow]) -> None:
        if self.joined and not self.result.stress.pitches:
            pitch = self.angles[-1] - self.angles[0]
            angles, shares = column(history, "pinion_angle_deg"), column(history, "load_share")
            for pair in range(round(angles[0] / pitch), round(angles[-1] / pitch) + 1):
                share = np.interp(self.angles + pair * pitch, angles, shares, 0, 0)
                if share.max() > 1e-9:
                    axes.plot(self.angles, share, ".-", label=f"pair {pair}")
        else:
            self.draw(axes, "load_share_max", LOADED, "most loaded pair")
        finish(axes, "Load share", "Share of the torque")

    def pairs(self, axes: Axes) -> None:
        axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        self.single(axes, "pairs_in_contact", "Tooth pairs in contact", "Pairs")


def _draw_level(axes: Axes, value: float | None, label: str, colour: str, dashes: str) -> None:
    if value:
        axes.axhline(value, color=colour, ls=dashes, lw=0.8, label=label)


def _draw_face_load(axes: Axes, result: RunResult) -> None:
    assert result.stress.face_load
    z, loads = np.array(result.stress.face_load.z), result.stress.face_load.line_load
    half = (z[1] - z[0]) / 2
    edges = np.append(z - half, z[-1] + half)
    label = "mean of the cycle" if result.stress.whole_cycle else "mean of the positions"
    axes.stairs(loads, edges, fill=True, color=LOADED, alpha=0.15)
    axes.stairs(loads, edges, baseline=None, color=LOADED, lw=1.1, label=label)
    _draw_level(axes, float(np.mean(loads)), "even load", MUTED, ":")
    gap = mesh_misalignment(result)
    finish(
        axes,
        f"Load along the face: KHβ = {result.stress.face_load_factor:.2f}",
        "N/mm",
        across="Along the pinion's face, z (mm)",
        legend=f"Mesh misalignment fβx = {gap:z.1f} µm" if gap else "",
    )


def _draw_harmonics(axes: Axes, amplitudes: Sequence[float]) -> None:
    orders = range(1, len(amplitudes) + 1)
    axes.bar_label(axes.bar(orders, amplitudes, 0.55, color=LOADED), fmt="%.3f", size=7, padding=1)
    axes.set_xticks(orders)
    finish(axes, "Harmonics of the transmission error", "Zero to peak (µm)", across="Mesh order")
    axes.grid(False, axis="x")


def _larger_root_error(result: RunResult) -> str:
    names = "root_stress_pinion", "root_stress_wheel"
    return error_after(result, max(names, key=lambda name: getattr(result.accuracy, name, 0.0)))


def _rows_about(result: RunResult, angle: float) -> Sequence[CycleRow]:
    """Of teeth that differ, the few pitches about this angle: more would not be readable."""
    if not result.stress.pitches:
        return result.cycle
    reach = _SHOWN_PITCHES / 2 * 360 / result.case.pinion.teeth
    return [row for row in result.cycle if abs(row.pinion_angle_deg - angle) <= reach]


def cycle_sheet(result: RunResult, history: Sequence[HistoryRow], angle: float = 0.0) -> Sheet:
    """The headline figures come first. Chosen angles have no harmonics."""
    rows = _rows_about(result, angle)
    curves = _Curves(rows, result)
    subject = "the meshing cycle"
    if len(rows) < len(result.cycle):
        subject = f"the pitches about pinion angle {angle:z.1f}°"
    harmonics = result.stress.transmission_error_um.harmonics
    charts: Charts = {
        "contact-pressure": curves.pressure,
        "tip-load": curves.tip_load,
        "root-stress": lambda axes: curves.roots(
            axes, "root_stress", f"Principal root stress{_larger_root_error(result)}"
        ),
        "face-load": lambda axes: _draw_face_load(axes, result),
        "transmission-error": lambda axes: curves.error(
            axes, "transmission_error_um", "Transmission error under load", LOADED
        ),
        **({"harmonics": lambda axes: _draw_harmonics(axes, harmonics)} if harmonics else {}),
        "unloaded-error": lambda axes: curves.error(
            axes, "unloaded_transmission_error_um", "Transmission error without load", MUTED
        ),
        "mesh-stiffness": curves.stiffness,
        "subsurface-stress": lambda axes: curves.single(
            axes, "subsurface_von_mises_mpa", "Subsurface von Mises stress", "MPa"
        ),
        "root-von-mises": lambda axes: curves.roots(
            axes, "root_von_mises", "Root stress, von Mises"
        ),
        "load-share": lambda axes: curves.shares(axes, history),
        "pairs-in-contact": curves.pairs,
    }
    return Sheet(title_of(result, subject), charts, 4)


def tooth_sheet(result: RunResult, history: Sequence[HistoryRow]) -> Sheet:
    """What one tooth pair bears from its entry to its exit."""
    curves = _Curves(history, result)
    charts: Charts = {
        "force": lambda axes: curves.single(axes, "force_n", "Normal force", "N"),
        "pressure": curves.pressure,
        "root-stress": lambda axes: curves.roots(axes, "root_stress", "Root stress, loaded side"),
    }
    which = "the most stressed" if result.stress.pitches else "one"
    return Sheet(title_of(result, f"{which} tooth pair from entry to exit"), charts, 3)
