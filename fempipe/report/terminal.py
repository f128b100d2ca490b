"""The tables that `check`, `run` and `size` print."""

from ..results import CheckResult, RunResult
from ..results.document import SizeResult
from .body_text import bodies_table
from .duty_text import damage_table, points_table
from .geometry_text import geometry_table
from .rating_text import forces_table, rating_table
from .safety_text import iso_table, safety_table, sliding_table
from .table import GEARS, Row, Table, gear_row
from .text import stress_table


def check_text(result: CheckResult) -> str:
    return _joined(
        geometry_table(result),
        forces_table(result),
        rating_table(result),
        iso_table(result),
        points_table(result),
        damage_table(result),
    )


def run_text(result: RunResult) -> str:
    return _joined(
        stress_table(result),
        bodies_table(result),
        safety_table(result),
        sliding_table(result.sliding),
        points_table(result),
        damage_table(result),
    )


def size_text(result: SizeResult) -> str:
    sizing, case = result.sizing, result.case
    rows: list[Row] = [("Least module by Lewis, mm", f"{sizing.lewis_module:.3f}")]
    rows += [("  with an overlap credit of", f"{sizing.overlap_credit:g}")] * (
        sizing.overlap_credit > 1
    )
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
    return str(Table(f"{case.name}, for {case.load.life:g} hours", rows, notes))


def _joined(*tables: Table | None) -> str:
    return "\n".join(str(table) for table in tables if table)
