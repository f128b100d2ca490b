"""What a run's report says first: its headline figures, and how to read the rest."""

from ..case import PairType
from ..case.load_keys import Load
from ..rating.verdict import ISO
from ..results import RunResult
from ..results.document import Peak
from .misalignment import mesh_misalignment
from .safety_text import marked
from .table import Row
from .text import error_of, pressure_name


def cards(result: RunResult) -> list[Row]:
    """The headline figures. Each is a label, a figure, a remark and its estimated error."""
    stress, peaks = result.stress, result.stress.peaks
    is_rack = result.case.pair.type == PairType.RACK
    found: list[Row] = [
        (
            pressure_name(result),
            f"{stress.finite_pressure:.0f} MPa",
            _place(peaks.flank_pressure or peaks.contact_pressure) + " of the pinion",
            error_of(result, "flank_pressure"),
        ),
        _tip_finding(result),
    ]
    found += [
        (
            f"{gear.capitalize()}'s root stress",
            f"{getattr(stress.root_stress_max, gear):.1f} MPa",
            _place(getattr(peaks, f"root_stress_{gear}"), is_rack and gear == "wheel"),
            error_of(result, f"root_stress_{gear}"),
        )
        for gear in ("pinion", "wheel")
    ]
    if stress.face_load and stress.face_load_factor:
        load, z = max(zip(stress.face_load.line_load, stress.face_load.z, strict=True))
        remark = f"up to {load:.1f} N/mm, at z = {z:z.1f} mm"
        if gap := mesh_misalignment(result):
            remark += f"; the mesh misalignment is {gap:z.1f} µm"
        found.append(("Face load factor KHβ", f"{stress.face_load_factor:.2f}", remark, ""))
    return [*found, _error_finding(result), *_verdicts(result)]


def _place(peak: Peak, on_rack: bool = False) -> str:
    return (
        f"at pinion angle {peak.pinion_angle_deg:z.2f}°, z = {peak.z:z.1f} mm, "
        f"{'height' if on_rack else 'diameter'} {peak.diameter:z.1f} mm"
    )


def _tip_finding(result: RunResult) -> Row:
    load, rounding = result.stress.tip_load_n_per_mm, result.stress.tip_pressure_max
    if load is None:
        edged = sum(row.edge_contact for row in result.cycle)
        remark = f"at {edged} of {len(result.cycle)} positions"
        return "Edge contact", "yes" if edged else "no", remark, ""
    worst = max(result.cycle, key=lambda row: row.tip_load_n_per_mm or 0.0)
    remark = f"at pinion angle {worst.pinion_angle_deg:z.2f}°" if load else "no tip carries load"
    if rounding:
        remark += f"; {rounding:.0f} MPa on the rounding"
    return "Tip load", f"{load:.1f} N/mm", remark, ""


def _error_finding(result: RunResult) -> Row:
    error = result.stress.transmission_error_um
    mean = f"mean {error.mean:z.1f} µm {error_of(result, 'transmission_error')}".strip()
    remarks = ["peak to peak" if result.stress.whole_cycle else "between the chosen angles", mean]
    if error.harmonics:
        remarks.insert(1, f"first harmonic {error.harmonics[0]:.2f} µm")
    return "Transmission error", f"{error.max - error.min:.2f} µm", "; ".join(remarks), ""


def _verdicts(result: RunResult) -> list[Row]:
    """The least safety factor of each kind, and what it rests on."""
    if not (safety := result.safety):
        return []
    rating = result.rating
    found: list[Row] = []
    formulas = {"fatigue": rating.root_safety, "pitting": rating.flank_safety} if rating else {}
    for kind, label in (("static", "Static"), ("fatigue", "Root fatigue"), ("pitting", "Pitting")):
        if not (own := [(f, gear) for gear, part, f in safety.factors() if part == kind]):
            continue
        factor, gear = min(own)
        part = getattr(getattr(safety, gear), kind)
        place = f"of the {gear}"
        if kind == "fatigue" and part.fillet:
            place += f"'s {part.fillet} fillet"
        remarks = [place, "by ISO 6336's limit" if part.criterion == ISO else "a textbook estimate"]
        if by_formula := getattr(formulas.get(kind), gear, None):
            remarks.append(f"the formulas give {marked(by_formula)}")
        if len(own) == 1:
            remarks.append("its mate is not rated")
        if kind == "pitting" and safety.tip_loaded:
            remarks.append("a loaded tip is not covered")
        found.append((f"{label} safety factor", marked(factor), "; ".join(remarks), ""))
    return found


def load_notes(load: Load) -> list[str]:
    """What a reader must know to read the charts and the pictures."""
    point = load.largest()
    notes = []
    if load.duty:
        notes.append(
            "Stresses and charts are of the duty's largest torque, unless they name a point."
        )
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
