"""The charts of `optimise`: the front, before and after, and the flanks for the drawing."""

from collections.abc import Callable
from functools import partial
from itertools import combinations, product

import numpy as np
from matplotlib.axes import Axes

from ...analysis.results.optimum import FIGURES, Curve, OptimiseResult, Pictures, PointFigures
from ...case.building import BuiltGear, BuiltPair
from ...numerics import Floats
from ..tables.labels import key_name
from ..tables.optimise_text import LABELS, shown_unit
from .figures import GEAR_COLOURS, LOADED, MUTED, PINION, WHEEL, Sheet, finish, short
from .pattern_plots import pattern_sheet

_DESIGNS = (("as given", MUTED, "--"), ("best", LOADED, "-"))
_TRACE = 201  # points
_MOST_CHARTS = 6  # of the front


def sheets(result: OptimiseResult, pictures: Pictures, best: BuiltPair) -> dict[str, Sheet]:
    name = short(result.case.name, 40)
    by_name = {
        "front": _front_sheet(name, result),
        "duty": _duty_sheet(name, result, pictures),
        "flanks": _flank_sheet(name, best),
    }
    # One scale for both patterns, so that equal colours are equal pressures
    solved = [run for run, _ in pictures.patterns.values()]
    for stem, (_, pattern) in pictures.patterns.items():
        highest = max(solved, key=lambda run: run.stress.finite_pressure)
        by_name[stem] = pattern_sheet(highest, pattern)
        by_name[stem].heading.set_text(f"{name}: {stem}, at {pictures.torque:g} N·m")
    return by_name


def _axis_label(figure: str) -> str:
    label, unit, _ = LABELS[figure]
    label = label[0].upper() + label[1:]
    return f"{label} ({unit})" if unit else label


def _front_sheet(name: str, result: OptimiseResult) -> Sheet:
    def draw(axes: Axes, across: str, up: str) -> None:
        front, best, before = (
            np.array(
                [[getattr(design.figures, figure) for design in designs] for figure in (across, up)]
            )
            for designs in (result.front, [result.best], [result.before])
        )
        axes.plot(*front, "o:" if len(result.minimise) == 2 else "o", color=PINION, label="front")
        label = "best" if result.best.meets_limits else "nearest"
        axes.plot(*best, "o", color=LOADED, mfc="none", ms=9, mew=1.4, label=label)
        label = "as given" if result.before.meets_limits else "as given, past a limit"
        axes.plot(*before, "s", color=MUTED, label=label)
        for number, place in enumerate(front.T, 1):
            axes.annotate(str(number), place, (5, 5), textcoords="offset points", size=7)
        for line, figure in ((axes.axvline, across), (axes.axhline, up)):
            if figure in result.limits:
                line(result.limits[figure], color=WHEEL, lw=0.8, ls="--")
        axes.margins(0.12)
        finish(axes, "The worst over all points", _axis_label(up), False, _axis_label(across))

    figures = result.minimise if len(result.minimise) > 1 else _shown_figures(result)[:2]
    pairs = list(combinations(figures, 2))[:_MOST_CHARTS]
    charts = {f"{a}-{b}".replace("_", "-"): partial(draw, across=a, up=b) for a, b in pairs}
    return Sheet(f"{name}: the front", charts, min(len(charts), 2))


def _shown_figures(result: OptimiseResult) -> list[str]:
    """The aims and the limited figures, and at least two."""
    named = list(dict.fromkeys([*result.minimise, *result.limits]))
    return named if len(named) > 1 else list(dict.fromkeys([*named, *FIGURES]))[:2]


def _duty_sheet(name: str, result: OptimiseResult, pictures: Pictures) -> Sheet:
    unit, size = shown_unit(pictures.key)

    def by_torque(point: PointFigures) -> float | None:
        return None if point.offsets else point.torque

    def by_mounting(point: PointFigures) -> float | None:
        along = point.torque == pictures.torque and set(point.offsets) <= {pictures.key}
        return point.offsets.get(pictures.key, 0.0) if along else None

    def draw(axes: Axes, figure: str, over_torque: bool) -> None:
        curves = pictures.over_torque if over_torque else pictures.over_mounting
        place: Callable[[PointFigures], float | None] = by_torque if over_torque else by_mounting
        scale = 1.0 if over_torque else size
        for curve, design, (label, colour, dashes) in zip(
            curves, (result.before, result.best), _DESIGNS, strict=True
        ):
            axes.plot(*_line(curve, figure, scale, over_torque), dashes, color=colour, label=label)
            solved = [(x, point) for point in design.points if (x := place(point)) is not None]
            values = [getattr(point.figures, figure) for _, point in solved]
            axes.plot([scale * x for x, _ in solved], values, "o", color=colour)
        title, across = "Mounted as the case says", "Torque (N·m)"
        if not over_torque:
            title = f"At {pictures.torque:g} N·m"
            across = f"Added {key_name(pictures.key).lower()} ({unit})"
        finish(axes, title, _axis_label(figure), across=across)

    charts = {
        f"{figure}-{over}".replace("_", "-"): partial(
            draw, figure=figure, over_torque=over == "torque"
        )
        for figure, over in product(_shown_figures(result), ("torque", "misalignment"))
    }
    return Sheet(f"{name}: before and after", charts, 2)


def _line(curve: Curve, figure: str, scale: float, over_torque: bool) -> tuple[list[float], ...]:
    """With a break between the coast and the drive flanks."""
    places = [scale * place for place in curve.places]
    values = [
        max(figures[FIGURES.index(figure)], 0.0) if figures else np.nan for figures in curve.figures
    ]
    if over_torque and places[0] < 0 < places[-1]:
        first = int(np.searchsorted(places, 0.0))
        places.insert(first, 0.0)
        values.insert(first, np.nan)
    return places, values


def _flank_sheet(name: str, gear_pair: BuiltPair) -> Sheet:
    def draw(axes: Axes, gear: BuiltGear, profile: bool) -> None:
        alike = gear.keys.coast_modifications is None and gear.keys.modifications.flanks == "both"
        flanks = {"both flanks": gear} if alike else {"drive": gear, "coast": gear.mirrored()}
        colour = GEAR_COLOURS[gear.name]
        for (label, side), dashes in zip(flanks.items(), ("-", "--"), strict=False):
            across, removed = flank_trace(side, profile)
            axes.plot(across, removed, dashes, color=colour, label=label)
        title, label = "lead at mid-height", "Along the face, z (mm)"
        if profile:
            title, label = "profile at mid-face", "Roll length (mm)"
            tip = across[-1], removed[-1]
            axes.annotate("tip", tip, (0, -9), textcoords="offset points", size=7, ha="center")
        finish(axes, f"{gear.name.capitalize()}: {title}", "Material removed (µm)", False, label)
        axes.set_ylim(max(1.15 * axes.dataLim.y1, 1.0), -max(0.05 * axes.dataLim.y1, 0.1))

    gears = [gear for gear in gear_pair.gears if gear.tooth.blank.is_cylindrical]
    charts = {
        f"{gear.name}-{trace}": partial(draw, gear=gear, profile=trace == "profile")
        for gear, trace in product(gears, ("profile", "lead"))
    }
    return Sheet(f"{name}: the best flanks", charts, 2)


def flank_trace(gear: BuiltGear, profile: bool) -> tuple[Floats, Floats]:
    """Roll lengths or face coordinates in mm, and the µm that the drive flank has lost there.

    As a measuring machine shows it, the trace starts from its highest point.
    """
    flank = gear.tooth.drive_flank
    heights = np.linspace(float(flank.form(0.0)), flank.edge, _TRACE)
    rolls = np.array([gear.nominal.roll_length(height) for height in heights])
    if profile:
        places = heights, np.zeros(_TRACE)
        across = rolls - rolls[0] if flank.blank.is_rack else np.abs(rolls)
    else:
        across = np.linspace(-1, 1, _TRACE) * flank.blank.half_width
        places = np.full(_TRACE, np.interp(rolls[[0, -1]].mean(), rolls, heights)), across
    turn = gear.plain_tooth.drive_flank.angle(*places) - flank.angle(*places)
    return across, 1e3 * abs(gear.nominal.base_radius()) * (turn - turn.min())
