"""The points of a duty and their damage, as tables."""

from functools import partial
from typing import Any

from ...analysis.rating.checks import CHECKS
from ...analysis.results import CheckResult, RunResult
from ...analysis.results.designs import stress_figures, weaker
from ...analysis.results.encoding import cells_to_csv
from .safety_text import marked
from .table import GEARS, Row, Table, gear_row

# The columns of duty.csv. Those with a heading and a format are in the table too
_COLUMNS: dict[str, tuple[str, str, str] | None] = {
    "torque_nm": ("torque", "N·m", ".5g"),
    "speed_rpm": ("speed", "rpm", ".5g"),
    "hours": ("time", "hours", ".5g"),
    "driver": ("driver", "", "s"),
    "flank_pressure_mpa": ("flank", "MPa", ".0f"),
    "root_stress_pinion_mpa": ("pinion", "root, MPa", ".1f"),
    "root_stress_wheel_mpa": ("wheel", "root, MPa", ".1f"),
    "tip_load_n_per_mm": ("tip load", "N/mm", ".1f"),
    "face_load_factor": ("KHβ", "", ".2f"),
    "transmission_error_peak_to_peak_um": ("error", "p-p, µm", ".3f"),
    "transmission_error_harmonic_1_um": None,
    "transmission_error_mean_um": None,
    "power_loss_kw": None,
    "flash_temperature_k": None,
    "flank_safety": None,
    "root_safety": None,
    "iso_flank_safety": ("SH", "alone", ".2f"),
    "iso_root_safety": ("SF", "alone", ".2f"),
}
_HEADLINES = {
    "flank_pressure_mpa": "Flank pressure, MPa",
    "tip_load_n_per_mm": "Tip load, N/mm",
    "root_stress_pinion_mpa": "Root stress of the pinion, MPa",
    "root_stress_wheel_mpa": "Root stress of the wheel, MPa",
    "face_load_factor": "Face load factor KHβ",
    "transmission_error_peak_to_peak_um": "Transmission error, peak to peak, µm",
}


def _figures(result: CheckResult) -> list[dict[str, Any]]:
    """Of each point, by the names of the columns."""
    rows = []
    for index, point in enumerate(result.operating_points or ()):
        sliding = point.sliding
        row = {
            "torque_nm": point.torque,
            "speed_rpm": point.speed,
            "hours": point.hours,
            "driver": point.driver,
            "power_loss_kw": sliding.power_loss_kw if sliding else None,
            "flash_temperature_k": sliding.flash_temperature_max if sliding else None,
            **{name: weaker(getattr(point, name)) for name in _COLUMNS if "safety" in name},
        }
        if isinstance(result, RunResult) and result.duty:
            row = stress_figures(result.duty[index]) | row
            if not result.stress.whole_cycle:
                row["transmission_error_peak_to_peak_um"] = None
        rows.append(row)
    return rows


def duty_csv(result: RunResult) -> str:
    rows = ([number, *map(row.get, _COLUMNS)] for number, row in enumerate(_figures(result), 1))
    return cells_to_csv([["point", *_COLUMNS], *rows])


def points_table(result: CheckResult) -> Table | None:
    if not (figures := _figures(result)):
        return None
    shown = {
        name: column
        for name, column in _COLUMNS.items()
        if column and any(row.get(name) is not None for row in figures)
        if not (isinstance(result, RunResult) and "safety" in name)
    }
    rows: list[Row] = [("", *(column[line] for column in shown.values())) for line in (0, 1)]
    rows += [
        (
            str(number),
            *(
                "" if row[name] is None else format(row[name], column[2])
                for name, column in shown.items()
            ),
        )
        for number, row in enumerate(figures, 1)
    ]
    return Table("The points of the duty", rows, least_width=4)


def worse_elsewhere(result: RunResult, name: str) -> str:
    """Such as "1.84 at point 2", if another point than the pictured one has more of this column."""
    column, shown = _COLUMNS[name], stress_figures(result.pictured.stress)[name]
    values = [row[name] or 0.0 for row in _figures(result)]
    if not (column and values) or max(values) <= (shown or 0.0):
        return ""
    return f"{max(values):{column[2]}} at point {values.index(max(values)) + 1}"


def worst_points_table(result: RunResult) -> Table | None:
    """The headline figures that are worse at another point than the pictured one."""
    rows: list[Row] = [
        (label, text)
        for name, label in _HEADLINES.items()
        if (text := worse_elsewhere(result, name))
    ]
    return Table("Higher at other points of the duty", rows) if rows else None


def damage_table(result: CheckResult) -> Table | None:
    if not (damage := result.miner_sums):
        return None
    rows = [GEARS]
    for source, sums in (("computed", damage.computed), ("by the formulas", damage.formulas)):
        if not sums:
            continue
        for check in reversed(CHECKS):
            name = check.keys.damage
            by_gear = sums.entry(name)
            form = partial(marked, required=check.required_factor(result.case))
            rows += gear_row(f"{name.capitalize()}'s safety, {source}", by_gear, "safety", form)
            rows += gear_row("  on the side", by_gear, "side", "s")
            rows += gear_row("  damage sum", by_gear, "damage", ".3g")
            rows += gear_row("  most of it from point", by_gear, "by_point", _most_harmful)
            rows += gear_row("  life, hours", by_gear, "life_hours", ".3g")
    over = f", over {damage.hours:g} hours" if damage.hours else ""
    return Table(f"The whole duty by Miner's rule{over}", rows, damage.notes)


def _most_harmful(damages: tuple[float, ...]) -> str:
    return str(damages.index(max(damages)) + 1) if any(damages) else ""
