"""Several runs on one set of axes (as González Pérez 2003, Figures 5.5.5-6)."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...analysis.results import RunResult
from .figures import SERIES, Charts, Sheet, column, finish, short


class _Overlay:
    """Draws the runs that have the figures: a result of an earlier release lacks some."""

    def __init__(self, runs: Sequence[tuple[str, RunResult]]) -> None:
        self.runs = runs
        self.same_pitch = len({result.case.pinion.teeth for _, result in runs}) == 1
        self.pitches = max(result.stress.pitches or 1 for _, result in runs)

    def styled(self) -> Iterator[tuple[RunResult, dict[str, Any]]]:
        length = 44 if len(self.runs) <= 4 else 21  # for a legend of one column, or of two
        for (label, result), style in zip(self.runs, cycle(SERIES)):
            yield result, style | {"label": short(label, length)}

    def curves(self, axes: Axes, name: str, title: str, unit: str) -> None:
        for result, style in self.styled():
            rows = result.unbroken_cycle
            values, places = column(rows, name), column(rows, "pinion_angle_deg")
            if self.pitches > 1 and result.stress.whole_cycle:
                style |= {"lw": 0.7}
                if not result.stress.pitches:
                    # Perfect teeth repeat, beside those that differ
                    starts = np.ptp(places) * np.arange(self.pitches)
                    values, places = (
                        np.tile(values, self.pitches),
                        np.add.outer(starts, places).ravel(),
                    )
            if np.isnan(values).any():
                continue
            if "away" in name or "subsurface" in name:
                values[values == 0] = np.nan  # All the load was near an edge
            if not self.same_pitch:
                places *= result.case.pinion.teeth / 360
            if not result.stress.whole_cycle:
                style |= {"ls": "none", "marker": "o"}
            axes.plot(places, values, **style)
        across = "Pinion angle (°)" if self.same_pitch else "Pinion angle (angular pitches)"
        finish(axes, title, unit, "error" not in name, across)

    def face_loads(self, axes: Axes) -> None:
        for result, style in self.styled():
            if load := result.stress.face_load:
                axes.plot(load.z, load.line_load, **style)
        finish(axes, "Load along the face", "N/mm", across="Along the pinion's face, z (mm)")

    def harmonics(self, axes: Axes) -> None:
        width = 0.8 / len(self.runs)
        for index, (result, style) in enumerate(self.styled()):
            if amplitudes := result.stress.transmission_error_um.harmonics:
                orders = np.arange(len(amplitudes)) + 1
                places = orders - 0.4 + (index + 0.5) * width
                axes.bar(places, amplitudes, width, color=style["color"], label=style["label"])
                axes.set_xticks(orders)
        title = "Harmonics of the transmission error"
        finish(axes, title, "Zero to peak (µm)", across="Mesh order")


def overlay_sheet(title: str, runs: Sequence[tuple[str, RunResult]], count: int = 9) -> Sheet:
    """The first `count` charts of the runs with these labels."""
    overlay, stresses = _Overlay(runs), [result.stress for _, result in runs]
    pressure = "flank_pressure_mpa", "Flank pressure"
    if any(stress.flank_pressure_max is None for stress in stresses):
        pressure = "contact_pressure_away_from_edges_mpa", "Pressure away from edges"

    def curves(name: str, heading: str, unit: str) -> partial[None]:
        return partial(overlay.curves, name=name, title=heading, unit=unit)

    charts: Charts = {
        "contact-pressure": curves(*pressure, "MPa"),
        "root-stress-pinion": curves("root_stress_pinion_mpa", "Pinion's root stress", "MPa"),
        "root-stress-wheel": curves("root_stress_wheel_mpa", "Wheel's root stress", "MPa"),
        "tip-load": curves("tip_load_n_per_mm", "Tip load", "N/mm"),
        "face-load": overlay.face_loads,
        "subsurface-stress": curves(
            "subsurface_von_mises_mpa", "Subsurface von Mises stress", "MPa"
        ),
        "transmission-error": curves(
            "transmission_error_um", "Transmission error", "Along the line of action (µm)"
        ),
        "harmonics": overlay.harmonics,
        "mesh-stiffness": curves("mesh_stiffness_n_per_um", "Mesh stiffness", "N/µm"),
    }
    empty = []
    if not any(stress.face_load for stress in stresses):
        empty += ["tip-load", "face-load"]
    if not any(stress.transmission_error_um.harmonics for stress in stresses):
        empty.append("harmonics")
    kept = [name for name in charts if name not in empty][:count]
    return Sheet(title, {name: charts[name] for name in kept}, 3)
