"""What a run's report says first: its headline figures, and how to read the rest."""

from collections.abc import Iterator

from ...analysis.results import RunResult
from ...analysis.results.document import Peak
from ...case import kind_of
from .duty_text import worse_elsewhere
from .misalignment import mesh_misalignment
from .table import Row
from .text import error_after, pressure_name
from .verdict_text import safety_cards


def cards(result: RunResult) -> list[Row]:
    """The headline figures. Each is a label, a figure, a remark and its estimated error.

    With a duty, the stresses are those of the point that governs.
    """
    stresses = [
        _with_worst(card, worse_elsewhere(result, name))
        for name, card in _stress_cards(result.pictured).items()
    ]
    return [*safety_cards(result), *_flaw_cards(result), *stresses]


def _flaw_cards(result: RunResult) -> Iterator[Row]:
    if cracks := [each for each in result.damaged_teeth if each.stress_intensity_max]:
        worst = max(cracks, key=lambda each: each.stress_intensity_max or 0.0)
        figure = f"{worst.stress_intensity_max:.3g} MPa·√m"
        yield (
            "Stress intensity",
            figure,
            f"of the crack in tooth {worst.tooth} of the {worst.gear}",
            "",
        )
    if (stress := result.pictured.stress).pitches:
        figure, remark = (
            f"{stress.transverse_load_factor:.2f}",
            "the root stress over that of perfect teeth",
        )
        yield "Transverse load factor", figure, remark, ""


def _with_worst(card: Row, worse: str) -> Row:
    label, figure, remark, error = card
    return label, figure, f"{remark}; it is higher elsewhere: {worse}" if worse else remark, error


def _stress_cards(result: RunResult) -> dict[str, Row]:
    """By the names of their columns in duty.csv."""
    stress, peaks = result.stress, result.stress.peaks
    wheel_slides = not kind_of(result.case).wheel_turns
    by_column: dict[str, Row] = {
        "flank_pressure_mpa": (
            pressure_name(result),
            f"{stress.finite_pressure:.0f} MPa",
            _place(peaks.flank_pressure or peaks.contact_pressure) + " of the pinion",
            error_after(result, "flank_pressure"),
        ),
        "tip_load_n_per_mm": _tip_card(result),
    }
    for gear in ("pinion", "wheel"):
        by_column[f"root_stress_{gear}_mpa"] = (
            f"{gear.capitalize()}'s root stress",
            f"{getattr(stress.root_stress_max, gear):.1f} MPa",
            _place(getattr(peaks, f"root_stress_{gear}"), wheel_slides and gear == "wheel"),
            error_after(result, f"root_stress_{gear}"),
        )
    if stress.face_load and stress.face_load_factor:
        load, z = max(zip(stress.face_load.line_load, stress.face_load.z, strict=True))
        remark = f"up to {load:.1f} N/mm, at z = {z:z.1f} mm"
        if gap := mesh_misalignment(result):
            remark += f"; the mesh misalignment is {gap:z.1f} µm"
        factor = f"{stress.face_load_factor:.2f}"
        by_column["face_load_factor"] = "Face load factor KHβ", factor, remark, ""
    return by_column | {"transmission_error_peak_to_peak_um": _error_card(result)}


def _place(peak: Peak, on_rack: bool = False) -> str:
    return (
        f"at pinion angle {peak.pinion_angle_deg:z.2f}°, z = {peak.z:z.1f} mm, "
        f"{'height' if on_rack else 'diameter'} {peak.diameter:z.1f} mm"
    )


def _tip_card(result: RunResult) -> Row:
    load, rounding = result.stress.tip_load_n_per_mm, result.stress.tip_pressure_max
    if load is None:
        edged = sum(row.edge_contact for row in result.cycle)
        remark = f"at {edged} of {len(result.cycle)} positions"
        return "Edge contact", "yes" if edged else "no", remark, ""
    worst = max(result.cycle, key=lambda row: row.tip_load_n_per_mm or 0.0)
    remark = f"at pinion angle {worst.pinion_angle_deg:z.2f}°" if load else "no tip carries load"
    if rounding:
        remark += f"; {rounding:.0f} MPa on the rounding"
    return "Tip load", f"{load:.1f} N/mm", remark, error_after(result, "tip_load")


def _error_card(result: RunResult) -> Row:
    error = result.stress.transmission_error_um
    mean = f"mean {error.mean:z.1f} µm{error_after(result, 'transmission_error')}"
    remarks = ["peak to peak" if result.stress.whole_cycle else "between the chosen angles", mean]
    if result.stress.stiffness_note:
        remarks[-1] += ", on an assumed bore"
    if error.harmonics:
        remarks.insert(1, f"first harmonic {error.harmonics[0]:.2f} µm")
    return "Transmission error", f"{error.max - error.min:.2f} µm", "; ".join(remarks), ""


def load_notes(result: RunResult) -> list[str]:
    """What a reader must know to read the charts and the pictures."""
    point, notes = result.pictured.case.load.largest(), []
    if result.case.load.duty:
        number = result.verdict.duty_point if result.verdict else None
        which = f"point {number} of the duty, which governs" if number else "the largest torque"
        notes.append(f"Stresses and charts are of {which}, unless they name another point.")
    if point.flank == "coast":
        notes.append(
            "The coast flanks are solved as the pair's mirror image. Pinion angles count "
            "clockwise, and the pictures of the teeth show the other hand of helix."
        )
    if point.driver == "wheel":
        notes.append(
            "The wheel drives, so the pinion angle falls with time: a tooth pair enters at the "
            "pinion's tip and leaves at its root."
        )
    return notes
