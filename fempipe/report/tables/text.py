"""The results of one case, as short tables."""

import math

from ...analysis.results import BendResult, MeshResult, RunResult, TcaResult, ToolResult
from ...analysis.results.comparison import is_sector
from ...analysis.results.document import CycleRow
from ...case import kind_of
from .labels import load_name
from .misalignment import misalignment_rows
from .table import Row, Table


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}s" if count > 1 else f"{count} {noun}"


def _unloaded_error(result: TcaResult) -> Row:
    if not kind_of(result.case).wheel_turns:
        return "Unloaded error, peak to peak, µm", f"{result.tca.transmission_error_um:.2f}"
    return "Unloaded error, peak to peak, arcsec", f"{result.tca.transmission_error_arcsec:.2f}"


def tca_table(result: TcaResult) -> Table:
    """The unloaded contact, with a column for each side of the teeth."""
    sides = [result.tca, *filter(None, [result.tca.coast])]
    rows: list[Row] = [("", *("driving", "coast")[: len(sides)])]
    rows.append(
        (
            "Error, peak to peak, arcsec",
            *(f"{side.transmission_error_arcsec:.3f}" for side in sides),
        )
    )
    if result.tca.transmission_error_um is not None:
        lengths = (f"{side.transmission_error_um:.3f}" for side in sides)
        rows.append(("  along the line of action, µm", *lengths))
    if any(side.saw_tooth_arcsec for side in sides):
        heights = (f"{side.saw_tooth_arcsec or 0:.3f}" for side in sides)
        rows.append(("  saw-tooth by tangency alone, arcsec", *heights))
    rows += [
        ("Edge contact", *("yes" if side.edge_contact else "no" for side in sides)),
        ("Contact at mid-cycle", *(side.mid_cycle.contact for side in sides)),
        ("  z, mm", *(f"{side.mid_cycle.z:z.3f}" for side in sides)),
        ("  pinion diameter, mm", *(f"{side.mid_cycle.diameter:.3f}" for side in sides)),
    ]
    for axis, name in enumerate(("major", "minor")):
        lengths = (f"{side.mid_cycle.ellipse_semi_axes[axis]:.3f}" for side in sides)
        rows.append((f"  {name} semi-axis, mm", *lengths))
    shifts = [vars(side.line_of_action_shift) for side in sides if side.line_of_action_shift]
    for gear in ("pinion", "wheel") if shifts else ():
        rows.append(
            (
                f"Line of action's shift on the {gear}, mm",
                *(f"{shift[gear]:z.4f}" for shift in shifts),
            )
        )
    return Table(result.case.name, rows)


def percent_error(fraction: float | None) -> str:
    """An estimated error as it stands beside a figure. Empty for None."""
    return "" if fraction is None else f"±{100 * fraction:.1f} %"


def error_of(result: RunResult, figure: str) -> str:
    """The estimated error of a figure of `accuracy`. Empty for a result without estimates."""
    error = getattr(result.accuracy, figure, None)
    if result.accuracy and error is not None and figure in result.accuracy.under:
        return f"under {math.ceil(round(1e3 * error, 6)) / 10:.1f} %"
    return percent_error(error)


def error_after(result: RunResult, figure: str) -> str:
    """The same, to follow its value in a line of text: " ±1.4 %" or ", error under 1.2 %"."""
    error = error_of(result, figure)
    if result.accuracy and figure in result.accuracy.under:
        return f", error {error}"
    return f" {error}".rstrip()


def pressure_name(result: RunResult) -> str:
    """What `finite_pressure` is: a result of an earlier release has no flank pressure."""
    if result.stress.flank_pressure_max is not None:
        return "Flank pressure"
    away = result.stress.contact_pressure_max_away_from_edges
    return f"Contact pressure {'away from edges' if away else 'near an edge'}"


def model_size(result: RunResult) -> str:
    sectors = f"sectors of {result.mesh.pinion_teeth} and {result.mesh.wheel_teeth} teeth"
    return sectors if is_sector(result) else "whole gears"


def stress_table(result: RunResult) -> Table:
    """The headline figures of a run, each with its estimated error if it has one."""
    stress, error = result.stress, result.stress.transmission_error_um
    roots, equivalents = stress.root_stress_max, stress.root_von_mises_max
    figures = (
        (f"{pressure_name(result)}, MPa", stress.finite_pressure, ".1f", "flank_pressure"),
        ("Tip load, N/mm", stress.tip_load_n_per_mm, ".1f", "tip_load"),
        ("  pressure on the rounding, MPa", stress.tip_pressure_max, ".0f", ""),
        ("Root stress of the pinion, MPa", roots.pinion, ".1f", "root_stress_pinion"),
        ("  von Mises, MPa", equivalents.pinion, ".1f", ""),
        ("Root stress of the wheel, MPa", roots.wheel, ".1f", "root_stress_wheel"),
        ("  von Mises, MPa", equivalents.wheel, ".1f", ""),
        ("Subsurface von Mises stress, MPa", stress.subsurface_von_mises_max, ".1f", ""),
        ("Face load factor KHβ", stress.face_load_factor, ".3f", ""),
    )
    rows: list[Row] = [("", "largest", "error")]
    rows += [
        (label, format(value, form), error_of(result, estimate))
        for label, value, form, estimate in figures
        if value is not None
    ]
    rows += [*misalignment_rows(result), ("", "mean", "error", "min", "max")]
    for label, spread in (
        ("Mesh stiffness, N/µm", stress.mesh_stiffness_n_per_um),
        ("Loaded transmission error, µm", error),
    ):
        mean, *limits = (f"{value:z.2f}" for value in (spread.mean, spread.min, spread.max))
        rows.append((label, mean, error_of(result, "transmission_error"), *limits))
    if stress.whole_cycle:
        rows.append(("  peak to peak, µm", f"{error.max - error.min:.3f}"))
    if error.harmonics:
        rows.append(("  first harmonic, µm", f"{error.harmonics[0]:.3f}"))
    label, figure = _unloaded_error(result)
    if stress.pitches:
        unloaded = [row.unloaded_transmission_error_um for row in result.cycle]
        label, figure = "Unloaded error, peak to peak, µm", f"{max(unloaded) - min(unloaded):.2f}"
    rows.append((label, figure))
    title = f"{load_name(result.case.load)}, {_counted(len(result.cycle), 'position')}"
    notes = (stress.stiffness_note,) if stress.stiffness_note else ()
    return Table(f"{result.case.name}: {title}, {model_size(result)}", rows, notes)


def mesh_table(result: MeshResult) -> Table:
    mesh, files = result.mesh, result.files
    rows: list[Row] = [
        ("Teeth of pinion and wheel", str(mesh.pinion_teeth), str(mesh.wheel_teeth)),
        ("Nodes", str(mesh.nodes)),
        ("Elements", str(mesh.elements)),
        ("Least scaled Jacobian", f"{mesh.min_scaled_jacobian:.3f}"),
    ]
    written = f"{files[0]} to {files[-1]}" if len(files) > 1 else files[0]
    return Table(f"Wrote {written}", rows)


def bending_table(result: BendResult) -> Table:
    bending = result.bending
    peak = max(bending.fillet, key=lambda point: point.stress)
    rows: list[Row] = [
        ("Root stress, principal, MPa", f"{bending.root_stress_max:.1f}"),
        ("Root stress, von Mises, MPa", f"{bending.root_von_mises_max:.1f}"),
        ("Peak at mid-face: radius, mm", f"{peak.radius:.2f}"),
        ("  along the profile from the tip, mm", f"{peak.from_tip:.2f}"),
    ]
    if bending.tooth is not None:
        rows += [
            (f"With the crack in tooth {bending.tooth}",),
            ("  added deflection, µm", f"{bending.added_deflection_um:.3f}"),
            ("  stress intensity, MPa·√m", f"{bending.stress_intensity_max:.2f}"),
        ]
    load = f"{bending.force:g} N on the {bending.gear} at radius {bending.radius:g} mm"
    return Table(f"{result.case.name}: {load}", rows)


def tool_table(result: ToolResult, path: str) -> Table:
    rows: list[Row] = [
        (
            f"Worm's {name.replace('_', ' ')}, {'mm' if 'distance' in name else 'deg'}",
            f"{value:.4f}",
        )
        for name, value in (vars(result.worm) if result.worm else {}).items()
    ]
    return Table(f"Wrote {path}", rows)


def position_caption(row: CycleRow) -> str:
    """What the contact pattern's slider says of one position."""
    parts = [f"{_counted(row.pairs_in_contact, 'pair')} in contact"]
    if row.flank_pressure_mpa is None:
        pressure = row.contact_pressure_away_from_edges_mpa
        if pressure > 0:
            parts.append(f"{pressure:.0f} MPa away from edges")
        if row.edge_contact:
            parts.append("an edge carries load")
    else:
        parts.append(f"flank pressure {row.flank_pressure_mpa:.0f} MPa")
    if row.tip_load_n_per_mm:
        parts.append(f"tip load {row.tip_load_n_per_mm:.1f} N/mm")
    return f"Pinion angle {row.pinion_angle_deg:z.2f}°: {', '.join(parts)}"
