"""The gears' stresses under their S-N curves or Goodman lines, and the flash temperature."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from ...analysis.history import LoadedLine, MeshHistory
from ...analysis.history.worst import heating
from ...analysis.rating.safety_document import ISO, FatigueSafety
from ...analysis.rating.sliding import flash_temperatures
from ...analysis.rating.strength import LONGEST_LIFE
from ...analysis.results import RunResult
from ...analysis.results.passages import for_map
from ...analysis.results.pattern import Outline, between_lines
from ...formulas.iso6336.sn_curve import SnCurve
from ...numerics import Floats
from .figures import (
    GEAR_COLOURS,
    LOADED,
    MUTED,
    Sheet,
    add_colour_bar,
    finish,
    outline_flank,
    title_of,
)

if TYPE_CHECKING:
    from ...system import SolvedCycle

_MAP_SIZE = (161, 121)  # up the flank and along the face


def life_sheet(result: RunResult) -> Sheet | None:
    """Each gear's stress at its wanted cycles, under its limit. None without ISO limits."""
    rating, safety = result.rating, result.safety
    if not (rating and safety):
        return None

    def draw(axes: Axes, place: str, kind: str, stress: str) -> None:
        for gear, colour in GEAR_COLOURS.items():
            rated, strength = getattr(getattr(safety, gear), kind), getattr(rating.strength, gear)
            if not (rated and rated.criterion == ISO):
                continue
            cycles, curve = strength.cycles.value, getattr(strength, place).curve
            dashes = "-" if gear == "pinion" else "--"
            axes.semilogx(*_traced(curve, cycles), dashes, color=colour, label=f"{gear}'s limit")
            axes.plot(cycles, getattr(rated, stress), "o", color=colour, ms=5, label="computed")
            if by_formula := getattr(getattr(rating, f"{place}_stress"), gear):
                axes.plot(cycles, by_formula, "s", color=colour, ms=5, mfc="none", label="formula")
        finish(axes, place.capitalize(), "Stress with load factors (MPa)", across="Cycles")
        axes.xaxis.set_major_formatter(lambda value, _: _power_of_ten(value))
        axes.minorticks_off()

    charts = {
        place: partial(draw, place=place, kind=kind, stress=stress)
        for place, kind, stress in (("root", "fatigue", "stress"), ("flank", "pitting", "pressure"))
        if any(
            getattr(getattr(getattr(safety, gear), kind), "criterion", "") == ISO
            for gear in GEAR_COLOURS
        )
    }
    return Sheet(title_of(result, "stress and life by ISO 6336"), charts, 2) if charts else None


def _power_of_ten(value: float) -> str:
    """In plain text, since the sheets do not parse mathematics."""
    return "10" + str(round(math.log10(value))).translate(
        str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
    )


def _traced(curve: SnCurve, wanted: float) -> tuple[Floats, list[float]]:
    cycles = np.union1d(np.geomspace(min(wanted, 1e3), max(wanted, LONGEST_LIFE), 60), curve.cycles)
    return cycles, [curve.stress(count) for count in cycles]


def goodman_sheet(result: RunResult) -> Sheet | None:
    """The worst point of each gear's fillets, under its limit. Of textbook estimates alone."""

    def draw(axes: Axes, gear: str, fatigue: FatigueSafety, colour: str) -> None:
        left = min(fatigue.mean, 0) - 0.08 * fatigue.static_strength
        limit = [left, 0, fatigue.static_strength], [fatigue.strength, fatigue.strength, 0]
        axes.fill_between(*limit, color=LOADED, alpha=0.1)
        axes.plot(*limit, color=LOADED, label=f"{fatigue.criterion.capitalize()} line")
        if yielding := getattr(result.case, gear).material.yield_strength:
            height = min(1.5 * max(fatigue.strength, fatigue.amplitude), yielding)
            axes.plot(
                [yielding - height, yielding], [height, 0], "--", color=MUTED, label="first yield"
            )
        point = np.array([fatigue.mean, fatigue.amplitude])
        axes.plot(*np.outer(point, [0, max(fatigue.factor, 1)]), ":", color=colour)
        axes.plot(
            *point, "o", color=colour, ms=5, label=f"worst point: factor {fatigue.factor:.2f}"
        )
        finish(axes, f"{gear.capitalize()}'s root", "Amplitude (MPa)", across="Mean stress (MPa)")

    charts = {
        gear: partial(draw, gear=gear, fatigue=fatigue, colour=colour)
        for gear, colour in GEAR_COLOURS.items()
        if result.safety and (fatigue := getattr(result.safety, gear).fatigue)
        if fatigue.criterion != ISO
    }
    return Sheet(title_of(result, "root fatigue"), charts, 2) if charts else None


def flash_sheet(result: RunResult, solution: "SolvedCycle") -> Sheet | None:
    """Blok's flash temperature on both flanks. None without it, or without a whole cycle."""
    if not (solution.is_cycle and result.sliding):
        return None
    gear_pair, case, lines = (
        solution.model.gear_pair,
        result.case,
        MeshHistory.of(for_map(solution, lambda contact: abs(heating(contact)))).in_order(),
    )
    materials = case.pinion.material, case.wheel.material
    flashes = flash_temperatures(
        lines, result.sliding.friction, case.load.largest().speed, materials
    )
    if not flashes:
        return None

    def draw(axes: Axes, gear: int, name: str) -> None:
        flank = gear_pair.gears[gear].tooth.drive_flank
        outline = Outline.of(flank)
        across = np.linspace(min(outline.lengths), max(outline.lengths), _MAP_SIZE[1])
        upward = np.linspace(min(outline.heights), max(outline.heights), _MAP_SIZE[0])
        swept = _swept(lines, flashes, gear, upward + flank.blank.datum, across)
        image = axes.imshow(
            np.ma.masked_equal(swept, 0.0),
            cmap="inferno",
            vmin=0,
            vmax=max(float(flash.max()) for flash in flashes),
            extent=(across[0], across[-1], upward[0], upward[-1]),
            origin="lower",
            aspect="auto",
            interpolation="nearest",
        )
        outline_flank(axes, outline, name)
        add_colour_bar(axes, image, "Flash temperature (K)")

    charts = {name: partial(draw, gear=gear, name=name) for gear, name in enumerate(GEAR_COLOURS)}
    return Sheet(title_of(result, "Blok's flash temperature"), charts, 2)


def _swept(
    lines: list[LoadedLine], flashes: list[Floats], gear: int, upward: Floats, across: Floats
) -> Floats:
    """The largest value (up, along) that each place of a flank meets; 0 where it is not loaded.

    Values are carried in straight lines from each contact line to the next of the passage.
    """
    values, rows, last = np.zeros((len(upward), len(across))), upward[:, None], None
    for loaded, flash in zip(lines, flashes, strict=True):
        middle, along = loaded.profile_coord(gear), loaded.face_coord(gear)
        order = np.argsort(along)
        along = along[order]
        # The line ends about a strip beyond the middles of its end strips
        inside = (across >= 2 * along[0] - along[1]) & (across <= 2 * along[-1] - along[-2])
        line = np.where(inside, np.interp(across, along, middle[order]), np.nan)
        value = np.interp(across, along, flash[order])
        on_line = np.abs(rows - line) <= upward[1] - upward[0]
        values = np.maximum(values, np.where(on_line, value, 0.0))
        if last:
            values = np.maximum(values, between_lines(rows, last, (line, value)))
        last = line, value
    return values
