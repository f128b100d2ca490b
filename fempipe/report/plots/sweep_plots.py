"""The trends of a sweep, and the trade between its aims."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...analysis.results.designs import Design, SweepResult
from ...numerics import Floats
from ..tables.labels import is_seed, key_label, key_name, key_unit, shown_value, typed_value
from ..tables.study_text import MOST_NAMED
from .figures import EDGE, LOADED, MUTED, SERIES, Sheet, finish, short

# The chart's name, its title and its unit, in the order of Figures.aims
_AIMS = (
    ("root-stress", "Root stress of either gear", "MPa"),
    ("contact-pressure", "Flank pressure", "MPa"),
    ("transmission-error", "Transmission error, peak to peak", "µm"),
    ("tip-load", "Tip load", "N/mm"),
)
_MARKS: tuple[tuple[str, Callable[[Any], bool], dict[str, Any]], ...] = (
    ("edges free", lambda design: not design.figures.edge_matters, {"marker": "o", "color": MUTED}),
    ("edge loaded", lambda design: design.figures.edge_matters, {"marker": "v", "color": EDGE}),
    (
        "Pareto",
        lambda design: design.pareto,
        {"marker": "o", "color": LOADED, "mfc": "none", "ms": 8},
    ),
)
_MOST_LABELS = 8
_MOST_KEYS = 8
_CROWDED = 0.07  # of a chart's sides: points this near share one label


def _aims(designs: list[Design]) -> Floats:
    return np.array([design.figures.aims for design in designs if design.figures])


def _charted_aims(result: SweepResult) -> range:
    """The tip load is left out if no design has any."""
    has_tip_load = any(design.figures.aims[3] for design in result.designs if design.figures)
    return range(4 if has_tip_load else 3)


def trend_sheet(result: SweepResult) -> Sheet:
    """Each aim against each key. Lines join the designs that differ in that key alone.

    Seeds have no trend, so in their place come the distributions of the aims.
    """
    solved = [design for design in result.designs if design.figures]
    keys = (*result.varied, *result.sampled)
    varied = [key for key in result.varied if not is_seed(key)]
    is_random = bool(result.sampled) or any(map(is_seed, keys))

    def setting(design: Design, key: str) -> str:
        return f"{short(shown_value(result, design, key), 16)} {key_unit(result, key)}".strip()

    def alike(names: list[str]) -> dict[tuple[Any, ...], list[Design]]:
        groups = defaultdict(list)
        for design in solved:
            groups[tuple(design.values[name] for name in names)].append(design)
        return groups

    def distribute(axes: Axes, aim: int) -> None:
        groups = alike(varied)
        for designs, style in zip(groups.values(), cycle(SERIES)):
            label = short(", ".join(setting(designs[0], name) for name in varied), 44)
            values = np.sort(_aims(designs)[:, aim])
            axes.step(
                np.append(values[0], values),
                np.linspace(0, 100, len(values) + 1),
                where="post",
                color=style["color"],
                ls=style["ls"],
                label=label if len(groups) <= _MOST_LABELS else None,
            )
        legend = short(", ".join(map(key_name, varied)), 50)
        finish(axes, _AIMS[aim][1], "% of the samples below", True, _AIMS[aim][2], legend)
        axes.xaxis.set_major_formatter("{x:zg}")
        axes.locator_params("x", nbins=4)

    def draw(axes: Axes, key: str, aim: int) -> None:
        others = [name for name in varied if name != key]
        lines = alike(others)
        numeric = all(isinstance(design.values[key], int | float) for design in solved)
        for designs, style in zip(lines.values(), cycle(SERIES)):
            if numeric:
                designs = sorted(designs, key=lambda design: design.values[key])
            label = ", ".join(setting(designs[0], name) for name in others)
            axes.plot(
                [
                    typed_value(result, design, key) if numeric else setting(design, key)
                    for design in designs
                ],
                _aims(designs)[:, aim],
                "o",
                color=style["color"],
                ls="none" if is_random else style["ls"],
                label=short(label, 44) if len(lines) <= _MOST_LABELS else None,
            )
        legend = short(", ".join(map(key_name, others)), 50)
        finish(axes, *_AIMS[aim][1:], False, short(key_label(result, key), 48), legend)
        if numeric:
            axes.xaxis.set_major_formatter("{x:zg}")
            axes.locator_params("x", nbins=4)
            axes.margins(x=0.09)

    aims = _charted_aims(result)
    charts = {
        f"{number}-{_AIMS[aim][0]}": partial(draw, key=key, aim=aim)
        for number, key in enumerate([key for key in keys if not is_seed(key)][:_MOST_KEYS], 1)
        for aim in aims
    }
    if any(map(is_seed, keys)):
        charts |= {f"spread-{_AIMS[aim][0]}": partial(distribute, aim=aim) for aim in aims}
    return Sheet(f"{short(result.case.name)}: trends", charts, len(aims))


def pareto_sheet(result: SweepResult) -> Sheet:
    """Each aim against each other. The Pareto-optimal designs carry their numbers."""
    numbers = [number for number, design in enumerate(result.designs, 1) if design.pareto]
    optimal = _aims([design for design in result.designs if design.pareto])

    def draw(axes: Axes, first: int, second: int) -> None:
        for label, chosen, style in _MARKS:
            if len(
                values := _aims(
                    [design for design in result.designs if design.figures and chosen(design)]
                )
            ):
                axes.plot(*values[:, [first, second]].T, ls="none", label=label, **style)
        axes.margins(0.14)
        across, up = (f"{_AIMS[aim][1]} ({_AIMS[aim][2]})" for aim in (first, second))
        finish(axes, "", up, from_zero=False, across=across)
        if numbers:
            _name_points(axes, optimal[:MOST_NAMED, [first, second]], numbers[:MOST_NAMED])

    pairs = sorted(combinations(_charted_aims(result), 2), key=lambda pair: pair[1])
    charts = {
        str(number): partial(draw, first=first, second=second)
        for number, (first, second) in enumerate(pairs, 1)
    }
    return Sheet(f"{short(result.case.name)}: the Pareto-optimal designs, by number", charts, 3)


def _name_points(axes: Axes, points: Floats, numbers: list[int]) -> None:
    low, high = np.transpose([axes.get_xlim(), axes.get_ylim()])
    places = (points - low) / (high - low)
    crowds: dict[int, list[str]] = defaultdict(list)
    for index, number in enumerate(numbers):
        near = (crowd for crowd in crowds if np.abs(places[crowd] - places[index]).max() < _CROWDED)
        crowds[next(near, index)].append(str(number))
    for index, names in crowds.items():
        label = ", ".join(names[:3]) + ("…" if len(names) > 3 else "")
        axes.annotate(
            label, tuple(points[index]), (0, 6), textcoords="offset points", ha="center", size=7
        )
