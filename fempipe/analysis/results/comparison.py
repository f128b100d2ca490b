"""Several runs against the first: their changes, and why a comparison may be unfair."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ...errors import Notice
from .designs import Figures
from .document import RunResult, Saved
from .means import cycle_mean

# Columns of cycle.csv, compared by peak and mean, and the key of `accuracy` for each one's peak
_COLUMNS = {
    "contact_pressure_away_from_edges_mpa": "",
    "contact_pressure_mpa": "",
    "root_stress_pinion_mpa": "root_stress_pinion",
    "root_stress_wheel_mpa": "root_stress_wheel",
    "transmission_error_um": "",
    "mesh_stiffness_n_per_um": "transmission_error",
    "flank_pressure_mpa": "flank_pressure",
    "tip_load_n_per_mm": "tip_load",
}
# Figures of the whole cycle, which have no mean
_FIGURES = (
    *("face_load_factor", "transmission_error_harmonic_1_um"),
    *("root_safety", "flank_safety", "iso_root_safety", "iso_flank_safety"),
    *("loss_factor", "power_loss_kw", "flash_temperature_k"),
    *("transverse_load_factor", "stress_intensity_max"),
)


@dataclass(frozen=True)
class Change:
    """A row of compare.csv. A transmission error's peak is its peak to peak."""

    number: int  # of the case, from 1
    name: str
    quantity: str
    peak: float | None  # None where this case has no such figure
    peak_change_percent: float | None  # None where the first case's value is not positive
    mean: float | None
    mean_change_percent: float | None
    accuracy: float | None = None  # the estimated error, as a fraction

    @property
    def estimate(self) -> str:
        """The key of that error in a result's `accuracy`; empty if there is none."""
        return _COLUMNS.get(self.quantity, "")


@dataclass(frozen=True, kw_only=True)
class CompareResult(Saved):
    """Several runs, and their changes against the first."""

    changes: tuple[Change, ...]
    results: tuple[RunResult, ...]


def compare_results(results: Sequence[RunResult]) -> CompareResult:
    """A quantity that none of the results has is left out, as is that of errors without any."""
    changes = []
    for quantity in (*_COLUMNS, *_FIGURES):
        figures = [_peak_and_mean(result, quantity) for result in results]
        is_trivial = quantity == "transverse_load_factor" and all(
            peak in (1, None) for peak, _ in figures
        )
        if is_trivial or all(peak is None for peak, _ in figures):
            continue
        first_peak, first_mean = figures[0]
        changes += [
            Change(
                number,
                result.case.name,
                quantity,
                *(peak, _percent(peak, first_peak)),
                *(mean, _percent(mean, first_mean)),
                accuracy=getattr(result.accuracy, _COLUMNS.get(quantity, ""), None),
            )
            for number, (result, (peak, mean)) in enumerate(zip(results, figures, strict=True), 1)
        ]
    warnings = (*_unfairness(results), *_unlike_methods(results))
    return CompareResult(warnings=warnings, changes=tuple(changes), results=tuple(results))


def _percent(value: float | None, first: float | None) -> float | None:
    return 100 * (value / first - 1) if value is not None and first and first > 0 else None


def _peak_and_mean(result: RunResult, quantity: str) -> tuple[float | None, float | None]:
    if quantity in _FIGURES:
        return getattr(Figures.of(result), quantity), None
    values = [getattr(row, quantity) for row in result.cycle]
    if None in values:
        return None, None
    if result.duty and quantity != "mesh_stiffness_n_per_um":
        # The cycle is that of one point, and the worst may be another
        is_error = quantity == "transmission_error_um"
        name = "transmission_error_peak_to_peak_um" if is_error else quantity
        return getattr(Figures.of(result), name), None
    peak = max(values) - (min(values) if quantity == "transmission_error_um" else 0.0)
    if quantity.startswith("root_stress"):
        # A rim that bends may be stressed most far from the mesh, which no row of the cycle shows
        peak = getattr(Figures.of(result), quantity)
    rows = result.unbroken_cycle
    return peak, cycle_mean(rows, values[: len(rows)], result.stress.whole_cycle)


def _cases(chosen: Iterable[bool]) -> str:
    """Such as "case 2" or "cases 1, 3"; empty if none is chosen."""
    numbers = [str(number) for number, is_chosen in enumerate(chosen, 1) if is_chosen]
    noun = "cases" if len(numbers) > 1 else "case"
    return f"{noun} {', '.join(numbers)}" if numbers else ""


def _same_torques(first: list[float], second: list[float]) -> bool:
    pairs = zip(first, second, strict=False)
    return len(first) == len(second) and all(
        math.isclose(*torques, rel_tol=1e-4) for torques in pairs
    )


def _unfairness(results: Sequence[RunResult]) -> Iterator[Notice]:
    duties = [
        sorted(point.signed_torque for point in result.case.load.points()) for result in results
    ]
    if not all(_same_torques(duty, duties[0]) for duty in duties):
        listed = ", ".join("/".join(f"{torque:g}" for torque in duty) for duty in duties)
        yield Notice(
            "unfair_torque",
            f"The torques differ ({listed} N·m), so the changes are not the designs' alone.",
        )
    resolutions = [result.case.analysis.resolution for result in results]
    if len(set(resolutions)) > 1:
        yield Notice(
            "unfair_resolution",
            f"The resolutions differ ({', '.join(resolutions)}), so a change of a few per cent may "
            "be the mesh's.",
        )
    positions = {
        result.stress.whole_cycle or tuple(row.pinion_angle_deg for row in result.cycle)
        for result in results
    }
    if len(positions) > 1:
        yield Notice(
            "unfair_positions",
            "Some cases were solved at chosen angles alone, so their peaks and means are not over "
            "the same cycle.",
        )
    if edged := _cases(Figures.of(result).edge_matters for result in results):
        yield Notice(
            "unfair_edge_pressure",
            f"An edge carries load in {edged}. The pressure on a tip or a sharp end is not part of "
            "the flank pressure, so compare the tip load and KHβ as well.",
        )
    if len(versions := dict.fromkeys(result.version for result in results)) > 1:
        yield Notice("unfair_version", f"The results are from fempipe {', '.join(versions)}.")


def is_sector(result: RunResult) -> bool:
    """Whether a gear was solved as a few teeth between held cut faces, and not whole."""
    case, mesh = result.case, result.mesh
    # A gear with a free rim or a shaft is whole, whatever analysis.teeth asks for
    fewer = mesh.pinion_teeth < case.pinion.teeth or mesh.wheel_teeth < case.wheel.teeth
    return isinstance(case.analysis.teeth, int) and fewer


def _unlike_methods(results: Sequence[RunResult]) -> Iterator[Notice]:
    if earlier := _cases(result.stress.flank_pressure_max is None for result in results):
        yield Notice(
            "unfair_pressure",
            f"An earlier fempipe solved {earlier}, without a flank pressure or a tip load. Its "
            "pressure away from edges can miss the peak, and so flatter a design; run it again.",
        )
    sectors = [is_sector(result) for result in results]
    if len(set(sectors)) > 1:
        yield Notice(
            "unfair_teeth",
            f"Only a sector of teeth was solved in {_cases(sectors)}. A sector is stiffer than the "
            "whole gears of the other cases, so part of each change is the model's.",
        )
    criteria = {
        ((gear, kind), getattr(getattr(result.safety, gear), kind).criterion)
        for result in results
        if result.safety
        for gear, kind, _ in result.safety.factors()
        if kind != "static"
    }
    if len(criteria) > len({rated for rated, _ in criteria}):
        listed = ", ".join(sorted({criterion for _, criterion in criteria}))
        yield Notice("unfair_safety", f"The safety factors rest on different limits ({listed}).")
