"""The forces and the nominal stresses, as tables."""

from ...analysis.rating.forces import GearForces
from ...analysis.results import CheckResult, RunResult
from ...case import kind_of
from .table import GEARS, Table, gear_row


def forces_table(result: CheckResult) -> Table | None:
    if not (forces := result.forces):
        return None
    rows = [GEARS]
    for name in ("tangential", "radial", "axial"):
        rows += gear_row(f"{name.capitalize()}, N", forces, name, "z.1f")
    # A rack has no bearings
    gears = [forces.pinion, forces.wheel] if kind_of(result.case).wheel_turns else [forces.pinion]
    for index in range(max(len(gear.bearings) for gear in gears)):
        loads, places = zip(*(_bearing(gear, index) for gear in gears), strict=True)
        rows += [(f"Radial load of bearing {index + 1}, N", *loads), ("  at z, mm", *places)]
    title = "Forces at the largest torque" if result.case.load.duty else "Forces"
    return Table(title, [*rows, ("Normal, N", f"{forces.normal:.1f}")])


def _bearing(forces: GearForces, index: int) -> tuple[str, str]:
    """Its load and its place. Both are empty if the gear has fewer bearings."""
    if index >= len(forces.bearings):
        return "", ""
    return f"{forces.bearings[index]:.1f}", f"{forces.bearing_places[index]:.4g}"


def rating_table(result: CheckResult) -> Table | None:
    if not (rating := result.rating):
        return None
    rows = gear_row("Lewis, MPa", rating.lewis_stress, "")
    rows += gear_row(f"ISO 6336:{rating.edition} σF0, MPa", rating.root_stress_nominal, "")
    for symbol, name in (("YF", "form"), ("YS", "stress_correction"), ("Yβ", "helix")):
        rows += gear_row(f"  {symbol}", rating.factors, name, ".3f")
    if isinstance(result, RunResult) and rows:
        rows += gear_row("Computed root stress, MPa", result.stress.root_stress_max, "")
    rows = [GEARS, *rows] if rows else []
    if rating.hertz_pressure:
        rows.append(("Hertz at the pitch point, MPa", f"{rating.hertz_pressure:.1f}"))
    if rating.contact_stress_nominal:
        rows.append(("ISO 6336 σH0, MPa", f"{rating.contact_stress_nominal:.1f}"))
    if isinstance(result, RunResult) and rows:
        rows.append(("Computed pressure, MPa", f"{result.stress.finite_pressure:.1f}"))
    # The table of ISO 6336's factors follows this one, and then holds the notes of both
    return Table("Nominal stresses", rows, () if rating.load_factors else rating.notes)
