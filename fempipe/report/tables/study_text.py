"""The results of studies of several cases, as tables."""

from collections import Counter

import numpy as np

from ...analysis.results.comparison import CompareResult
from ...analysis.results.designs import Design, Figures, SweepResult
from .labels import is_seed, key_label, key_name, key_unit, shown_value
from .table import Row, Table
from .text import error_of, percent_error

MOST_NAMED = 40  # Pareto-optimal designs that the charts number and their table lists

# The label and the format of each quantity of a comparison, in the table's order
_COMPARED = {
    "flank_pressure_mpa": ("Flank pressure, MPa", ".0f"),
    "contact_pressure_away_from_edges_mpa": ("Contact pressure away from edges, MPa", ".0f"),
    "tip_load_n_per_mm": ("Tip load, N/mm", ".1f"),
    "root_stress_pinion_mpa": ("Pinion's root stress, MPa", ".1f"),
    "root_stress_wheel_mpa": ("Wheel's root stress, MPa", ".1f"),
    "face_load_factor": ("Face load factor KHβ", ".3f"),
    "transverse_load_factor": ("Transverse load factor KHα", ".3f"),
    "stress_intensity_max": ("Stress intensity of a crack, MPa·√m", ".2f"),
    "transmission_error_um": ("Transmission error (peak to peak, mean), µm", ".2f"),
    "transmission_error_harmonic_1_um": ("Its first harmonic, µm", ".3f"),
    "mesh_stiffness_n_per_um": ("Mesh stiffness, N/µm", ".1f"),
    "root_safety": ("Root fatigue factor, computed", ".2f"),
    "flank_safety": ("Pitting factor, computed", ".2f"),
    "iso_root_safety": ("SF by the formulas of ISO 6336", ".2f"),
    "iso_flank_safety": ("SH by the formulas of ISO 6336", ".2f"),
    "loss_factor": ("Loss factor HV", ".4f"),
    "power_loss_kw": ("Power loss, kW", ".4g"),
    "flash_temperature_k": ("Flash temperature, K", ".1f"),
}
# Two lines of heading and a format: first the aims in their order, then the other figures
_AIMS = (
    ("root", "MPa", ".1f"),
    ("flank", "MPa", ".0f"),
    ("TE range", "µm", ".3f"),
    ("tip", "N/mm", ".1f"),
)
_OTHERS = {
    "face_load_factor": ("KHβ", "", ".3f"),
    "transverse_load_factor": ("KHα", "", ".3f"),
    "stress_intensity_max": ("crack K", "MPa·√m", ".2f"),
    "transmission_error_harmonic_1_um": ("TE 1st", "µm", ".3f"),
    "governing_factor": ("governing", "factor", ".2f"),
    "root_safety": ("root", "safety", ".2f"),
    "flank_safety": ("pitting", "safety", ".2f"),
    "power_loss_kw": ("loss", "kW", ".3g"),
}


_SWEEP_NOTES = (
    "Root, flank and tip are the larger root stress, the flank pressure and the tip load.",
    "TE is the transmission error: its range from peak to peak, and its first harmonic.",
    'The error is the largest estimate or bound. "edge" marks a tip or an end with a notable load.',
)


def _cell(value: float | None, form: str, unit: str = "") -> str:
    return "" if value is None else format(value, form) + unit


def _change_cell(percent: float | None, number: int) -> str:
    """Empty for case 1, which the others are compared with."""
    return _cell(percent, "+z.1f", " %") if number > 1 else ""


def comparison_table(result: CompareResult) -> Table:
    """The pressure away from edges is listed only for a result that has no flank pressure."""
    earlier = any(run.stress.flank_pressure_max is None for run in result.results)
    rows: list[Row] = [("", "peak", "error", "change", "mean", "change")]
    for quantity, (label, form) in _COMPARED.items():
        changes = [change for change in result.changes if change.quantity == quantity]
        if not changes or ("away" in quantity and not earlier):
            continue
        rows.append((label,))
        rows += [
            (
                f"  {change.number}: {change.name[:40]}",
                _cell(change.peak, form) or "none",
                error_of(result.results[change.number - 1], change.estimate),
                _change_cell(change.peak_change_percent, change.number),
                _cell(change.mean, form),
                _change_cell(change.mean_change_percent, change.number),
            )
            for change in changes
        ]
    notes = tuple(
        f"Case {number}: {run.stress.stiffness_note}"
        for number, run in enumerate(result.results, 1)
        if run.stress.stiffness_note
    )
    return Table("Changes against case 1", rows, notes)


def _largest_error(figures: Figures) -> float | None:
    errors = [
        error for name, error in vars(figures).items() if name.startswith("accuracy_") and error
    ]
    return max(errors, default=None)


def _remark(design: Design) -> str:
    if not design.figures:
        return design.status
    figures = design.figures
    marks = {
        "fails": figures.passes is False,
        "Pareto": design.pareto,
        "edge": figures.edge_matters,
    }
    return " ".join(mark for mark, applies in marks.items() if applies)


def sweep_table(result: SweepResult, most: int = 40) -> Table:
    """If there are too many designs to list, the Pareto-optimal ones come first."""
    designs = list(enumerate(result.designs, 1))
    if len(designs) > most:
        designs = sorted(designs, key=lambda numbered: not numbered[1].pareto)[:most]
    keys = (*result.varied, *result.sampled)
    solved = [design.figures for design in result.designs if design.figures]
    extras = [
        name for name in _OTHERS if any(getattr(figures, name) is not None for figures in solved)
    ]
    columns = [*_AIMS, *(_OTHERS[name] for name in extras)]
    rows: list[Row] = [
        ("", *map(key_name, keys), *(column[0] for column in columns), "error", ""),
        ("", *(key_unit(result, key) for key in keys), *(column[1] for column in columns), "", ""),
    ]
    for number, design in designs:
        cells = [""] * (len(columns) + 1)
        if figures := design.figures:
            values = (*figures.aims, *(getattr(figures, name) for name in extras))
            cells = [_cell(value, column[2]) for value, column in zip(values, columns, strict=True)]
            cells.append(percent_error(_largest_error(figures)))
        settings = (shown_value(result, design, key) for key in keys)
        rows.append((str(number), *settings, *cells, _remark(design)))
    if solved and all(map(is_seed, result.varied)):
        for label, share in (("best", 0), ("median", 50), ("95 %", 95), ("worst", 100)):
            aims = np.percentile([figures.aims for figures in solved], share, axis=0)
            cells = [format(value, aim[2]) for value, aim in zip(aims, _AIMS, strict=True)]
            rows.append((label, *[""] * len(keys), *cells))
    notes = list(_SWEEP_NOTES)
    notes += [f"{number}: {design.reason}" for number, design in designs if design.reason]
    if len(designs) < len(result.designs):
        notes.append(f"sweep.csv holds all {len(result.designs)}.")
    counts = Counter(design.status for design in result.designs)
    tally = ", ".join(f"{count} {status}" for status, count in counts.items())
    title = f"{result.case.name}: {len(result.designs)} designs, {tally}"
    return Table(title, rows, tuple(notes), least_width=0)


def pareto_table(result: SweepResult) -> Table:
    """What the numbers on the Pareto charts stand for."""
    keys = (*result.varied, *result.sampled)
    marked = [(number, design) for number, design in enumerate(result.designs, 1) if design.pareto]
    rows: list[Row] = [("", *(key_label(result, key) for key in keys))]
    rows += [
        (str(number), *(shown_value(result, design, key) for key in keys))
        for number, design in marked[:MOST_NAMED]
    ]
    notes = (f"sweep.csv marks all {len(marked)}.",) if len(marked) > MOST_NAMED else ()
    return Table("Pareto-optimal designs", rows, notes)
