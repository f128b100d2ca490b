"""Plots of the unloaded contact."""

from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...analysis.results.pattern import Outline
from ...case.building import BuiltPair
from ...geometry.gears.gear import removed
from ...geometry.motion import inverse, move
from ...geometry.tca import ContactAnalysis
from ...geometry.tca.nearest import APPROACH
from ...geometry.tca.unloaded import ARCSEC
from .figures import (
    EDGE,
    LOADED,
    MUTED,
    PINION,
    add_legend,
    finish,
    outline_flank,
    place_labels,
    short,
    styled,
)

Sides = dict[str, tuple[BuiltPair, ContactAnalysis]]


def plot_tca(folder: Path, name: str, sides: Sides, suffixes: Sequence[str]) -> None:
    """Write the path of contact, the transmission error and the removed material to a draft."""
    name = short(name, 40)
    with styled():
        figures = {
            "path": _path_figure(name, sides),
            "error": _error_figure(name, sides),
            "removal": _removal_figure(name, sides["driving"][0]),
        }
        for (stem, figure), suffix in product(figures.items(), suffixes):
            options: Any = {"pil_kwargs": {"compress_level": 3}} if suffix == "png" else {}
            figure.savefig(folder / f"{stem}.{suffix}", dpi=150, **options)


def _figure(title: str, rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    """Two columns of a journal wide: 190 mm. Fixed margins take half the time of fitted ones."""
    left, right, bottom, top, row, gap = 0.78, 0.15, 0.45, 0.55, 1.7, 0.7  # inches
    width, height = 7.48, round(bottom + rows * row + (rows - 1) * gap + top, 2)
    figure = Figure(figsize=(width, height))
    figure.suptitle(title, y=1 - 0.08 / height, fontweight="bold", fontsize=9)
    margins = {
        "left": left / width,
        "right": 1 - right / width,
        "bottom": bottom / height,
        "top": 1 - top / height,
        "wspace": left / ((width - right) / columns - left),
        "hspace": gap / row,
    }
    panels = list(figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins).flat)
    for axes in panels:
        place_labels(axes, 0.56 if columns == 1 else 0.44)
    return figure, panels


def _path_figure(name: str, sides: Sides) -> Figure:
    title = f"{name}: path of contact over one cycle, and ellipses for a {1e3 * APPROACH:g} µm gap"
    figure, axes = _figure(title, len(sides), 2)
    for row, (side, (gear_pair, analysis)) in enumerate(sides.items()):
        for gear, cut in enumerate(gear_pair.gears):
            panel = axes[2 * row + gear]
            outline_flank(panel, Outline.of(cut.tooth.drive_flank), f"{cut.name}, {side} flank")
            # Ellipses that spill over an edge must not widen the view
            panel.set(xlim=panel.get_xlim(), ylim=panel.get_ylim())
            _draw_path(panel, gear_pair, analysis, gear)
    return figure


def _draw_path(axes: Axes, gear_pair: BuiltPair, analysis: ContactAnalysis, gear: int) -> None:
    contact_point, ellipses, mounting = analysis.path, analysis.ellipses, gear_pair.mounting
    turn = np.linspace(0, 2 * np.pi, 61)
    rims = np.column_stack([np.cos(turn), np.sin(turn)]) @ (
        ellipses.semi_axes[..., None] * ellipses.directions
    )
    centres = gear_pair.pinion.tooth.drive_flank.points(
        contact_point.profile_coord, contact_point.face_coord
    )[:, None]
    gear_pose = mounting.pose(gear, contact_point.angle, contact_point.separation)
    motion = inverse(gear_pose) @ mounting.pose(0, contact_point.angle)
    points = move(motion[:, None], centres + np.concatenate([0 * rims[:, :1], rims], axis=1))
    profile_coord, face_coord, _ = gear_pair.gears[gear].tooth.blank.coordinates(points)
    profile_coord = profile_coord - gear_pair.gears[gear].tooth.blank.datum
    outline, middle = axes.patches[0], len(profile_coord) // 2
    for index in range(0, len(profile_coord), 4):
        style: dict[str, Any] = {"alpha": 0.35} if index == middle else {"fill": False, "lw": 0.6}
        patches = axes.fill(face_coord[index, 1:], profile_coord[index, 1:], color=PINION, **style)
        patches[0].set_clip_path(outline)
    axes.plot(face_coord[:, 0], profile_coord[:, 0], ".-", color="black", lw=1, ms=3, label="path")
    if contact_point.on_edge.any():
        places = face_coord[contact_point.on_edge, 0], profile_coord[contact_point.on_edge, 0]
        axes.plot(*places, "o", color=EDGE, ms=5, label="on an edge")
        add_legend(axes)


def _error_figure(name: str, sides: Sides) -> Figure:
    title = f"{name}: unloaded transmission error over three cycles"
    figure, axes = _figure(title, len(sides), 1)
    for panel, (side, (gear_pair, analysis)) in zip(axes, sides.items(), strict=True):
        pitch, pair, cycle = gear_pair.angular_pitch, analysis.pair, analysis.path
        scale, unit, mover = ARCSEC, "arcsec", gear_pair.kind.wheel_word
        error = analysis.transmission_error_arcsec
        if not gear_pair.kind.wheel_turns:
            scale, unit = 1e3 * gear_pair.mounting.base_radii[1], "µm"
            error = analysis.transmission_error_um
        for number in range(-3, 4):
            label = None if number else "each pair alone"
            angles = np.degrees(pair.angle + number * pitch)
            panel.plot(angles, -pair.separation * scale, ":", color=MUTED, lw=1, label=label)
        angles = np.degrees(cycle.angle + pitch * np.arange(-1, 2)[:, None]).ravel()
        panel.plot(
            angles, -np.tile(cycle.separation, 3) * scale, color=LOADED, lw=2, label=f"the {mover}"
        )
        top = -cycle.separation.min() * scale
        span = max(error, 1.0)
        panel.set(xlim=angles[[0, -1]], ylim=(top - 1.7 * span, top + 0.3 * span))
        heading = f"{side.capitalize()} flanks: {error:.2f} {unit} peak to peak"
        finish(panel, heading, f"Lead of the {mover} ({unit})", from_zero=False)
    return figure


def _removal_figure(name: str, gear_pair: BuiltPair) -> Figure:
    title = f"{name}: material removed from the involute, driving flanks"
    # A face gear has no involute to depart from
    gears = [gear for gear in gear_pair.gears if gear.tooth.blank.is_cylindrical]
    figure, axes = _figure(title, len(gears), 1)
    for panel, gear in zip(axes, gears, strict=True):
        flank = gear.tooth.drive_flank
        face_coords = np.linspace(-1, 1, 121) * flank.blank.half_width
        lowest = flank.form(face_coords)
        profile_coords = lowest + np.linspace(0, 1, 81)[:, None] * (flank.edge - lowest)
        depth = np.round(1e3 * removed(gear, profile_coords, face_coords), 3)
        if np.abs(depth).max() < 0.02:
            panel.text(0.5, 0.5, "unmodified", ha="center", transform=panel.transAxes)
        else:
            places = np.broadcast_arrays(face_coords, profile_coords - flank.blank.datum)
            image = panel.contourf(*places, depth, 12, cmap="YlOrBr")
            panel.clabel(panel.contour(image, colors="black", linewidths=0.4), fontsize=7, fmt="%g")
            figure.colorbar(
                image, ax=panel, label="Normal to the flank (µm)", fraction=0.1, pad=0.02
            )
        outline_flank(panel, Outline.of(flank), gear.name)
    return figure
