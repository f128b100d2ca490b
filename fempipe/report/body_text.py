"""The figures of bodies and shafts, as a table."""

from ..results import RunResult
from .table import GEARS, Row, Table


def bodies_table(result: RunResult) -> Table | None:
    """None if the case has neither a rim that bends nor a shaft."""
    rows: list[Row] = []
    if shafts := result.shafts:
        rows += [
            ("Mesh misalignment by the shafts, µm", f"{shafts.misalignment_um:z.1f}"),
            ("Their wind-up and shift, µm", f"{shafts.mean_gap_um:z.1f}"),
            ("Pinion's helix slope for an even load, µm", f"{shafts.helix_slope_um:z.1f}"),
            ("  with a lead crowning of, µm", f"{shafts.lead_crowning_um:.1f}"),
        ]
    if not (shafts or result.bodies):
        return None
    rows.append(GEARS)
    for label, section, name in (
        ("Largest deflection of the shaft, µm", shafts, "deflection_max_um"),
        ("Largest von Mises stress in the body, MPa", result.bodies, "von_mises_max"),
        ("Fillets in a revolution: highest, MPa", result.bodies, "root_stress_max"),
        ("  lowest, MPa", result.bodies, "root_stress_min"),
        ("Mesh misalignment by the body, µm", result.bodies, "misalignment_um"),
    ):
        if section:
            gears = section.pinion, section.wheel
            rows.append((label, *(f"{getattr(own, name):z.1f}" if own else "" for own in gears)))
    notes = [
        "The transmission error and the mesh stiffness leave out the shafts' wind-up and shift."
    ] * bool(shafts)
    if result.case.pinion.body.has_web or result.case.wheel.body.has_web:
        notes.append("The body's stress leaves out sharp inner corners, whose notch raises it.")
    return Table("Bodies and shafts", rows, tuple(notes))
