"""The tables that `check`, `run`, `compare` and `size` print. Each starts with the verdict."""

from ..analysis.results import CheckResult, RunResult
from ..analysis.results.comparison import CompareResult
from ..analysis.results.document import SizeResult
from .tables.body_text import bodies_table
from .tables.duty_text import damage_table, points_table, worst_points_table
from .tables.geometry_text import geometry_table
from .tables.rating_text import forces_table, rating_table
from .tables.safety_text import iso_table, safety_table, sliding_table
from .tables.study_text import comparison_table
from .tables.table import GEARS, Row, Table, gear_row
from .tables.teeth_text import damaged_teeth_table, teeth_table, tolerances_table
from .tables.text import stress_table
from .tables.verdict_text import verdict_text, verdicts_table


def check_text(result: CheckResult) -> str:
    return _joined(
        verdict_text(result),
        geometry_table(result),
        tolerances_table(result),
        forces_table(result),
        rating_table(result),
        iso_table(result),
        points_table(result),
        damage_table(result),
    )


def run_text(result: RunResult) -> str:
    return _joined(
        verdict_text(result),
        stress_table(result.pictured),
        teeth_table(result.pictured),
        damaged_teeth_table(result),
        worst_points_table(result),
        bodies_table(result.pictured),
        safety_table(result),
        sliding_table(result.pictured.sliding),
        points_table(result),
        damage_table(result),
    )


def compare_text(result: CompareResult) -> str:
    return _joined(verdicts_table(result.results), comparison_table(result))


def size_text(result: SizeResult) -> str:
    sizing, case = result.sizing, result.case
    rows: list[Row] = [("Least module by Lewis, mm", f"{sizing.lewis_module:.3f}")]
    if sizing.overlap_credit > 1:
        rows.append(("  with an overlap credit of", f"{sizing.overlap_credit:g}"))
    if sizing.hertz_module:
        rows.append(("Least module by Hertz, mm", f"{sizing.hertz_module:.3f}"))
    rows.append(("Standard module, mm", f"{sizing.module:.5g}"))
    if sizing.diametral_pitch:
        rows.append(("  diametral pitch, 1/in", f"{sizing.diametral_pitch:g}"))
    rows += [
        ("Ratio", f"{sizing.ratio:.4f}"),
        ("Centre distance, mm", f"{result.geometry.centre_distance:.3f}"),
        ("Face width, mm", f"{case.pinion.face_width:g}"),
        GEARS,
        *gear_row("Teeth", case, "teeth", "d"),
        *gear_row("Shift", case, "shift", ".4f"),
        *gear_row("Allowable Lewis stress, MPa", sizing.bending_allowable, ""),
        *gear_row("Allowable pressure, MPa", sizing.pressure_allowable, ""),
    ]
    notes = tuple(f"Wrote {path}. Then: fempipe run {path}" for path in result.files)
    sizes = Table(f"{case.name}, for {case.load.life:g} hours", rows, notes)
    return _joined(verdict_text(result), sizes)


def _joined(*tables: Table | str | None) -> str:
    return "\n".join(str(table) for table in tables if table)
