"""The geometry of a pair, as a table."""

from ...analysis.results import CheckResult
from ...analysis.results.encoding import to_plain
from ...case import kind_of
from .table import GEARS, Row, Table


def geometry_table(result: CheckResult) -> Table:
    geometry, case = result.geometry, result.case
    rows: list[Row] = [GEARS]
    rows.append(("Teeth", str(case.pinion.teeth), str(case.wheel.teeth)))
    gears = to_plain(geometry.pinion), to_plain(geometry.wheel)
    for name, value in (gears[0] | gears[1]).items():
        units = {"angle": ", deg", "coefficient": "", "shift": "", "teeth": "", "undercut": ""}
        label = name.replace("_", " ").capitalize() + units.get(name.split("_")[-1], ", mm")
        form = "z.4f" if isinstance(value, float) else "d"
        cells = (format(gear[name], form) if name in gear else "" for gear in gears)
        words = {"0": "no", "1": "yes"} if isinstance(value, bool) else {}
        rows.append((label, *(words.get(cell, cell) for cell in cells)))
    for table in ("profile_crowning", "lead_crowning"):
        crownings = [getattr(gear, table).coefficient for gear in (case.pinion, case.wheel)]
        if any(crownings):
            label = table.replace("_", " ").capitalize() + " coefficient"
            rows.append((label, *(f"{coefficient:.5g}" for coefficient in crownings)))
    rows += [
        (f"{kind_of(case).distance_label}, mm", f"{geometry.centre_distance:.4f}"),
        ("Shaft angle, deg", f"{geometry.shaft_angle:.4f}"),
        ("Working normal module, mm", f"{geometry.working_normal_module:.4f}"),
        ("Working normal pressure angle, deg", f"{geometry.working_normal_pressure_angle:.4f}"),
        ("Transverse contact ratio", f"{geometry.transverse_contact_ratio:.4f}"),
        ("Overlap ratio", f"{geometry.overlap_ratio:.4f}"),
    ]
    if geometry.backlash is not None:
        rows.append(("Normal backlash, mm", f"{geometry.backlash:.4f}"))
    return Table(case.name, rows)
