"""The mounting errors of a case in micrometres, which is how they compare with a crowning."""

import math

from ...analysis.results import CheckResult
from ...case import kind_of
from ...formulas.mounting import angular_gaps
from .table import Row


def mesh_misalignment(result: CheckResult) -> float | None:
    """f_βx of ISO 6336-1 from all mounting errors, in µm. None unless the axes are parallel.

    It is the gap along the transverse line of action at the +z end of the common face, less that
    at the -z end, to first order in the angles. The sign is that of `misalignment.mesh`.
    """
    case, errors, pinion = result.case, result.case.misalignment, result.geometry.pinion
    if not kind_of(case).has_parallel_axes:
        return None
    halves = [(gear.offset, (gear.face_width or 0.0) / 2) for gear in (case.pinion, case.wheel)]
    width = min(z + half for z, half in halves) - max(z - half for z, half in halves)
    coast = case.load.largest().flank == "coast"
    normal = case.pair.pressure_angle
    if coast and case.pair.coast_pressure_angle:
        normal = case.pair.coast_pressure_angle
    angles = map(math.radians, (pinion.working_pressure_angle, normal, pinion.helix_angle))
    crossing, intersecting, lead = angular_gaps(errors.tilts, width, *angles)
    # The coast flanks are solved as the mirror image, in which two of the errors turn round
    return 1e3 * (errors.mesh + intersecting + (-1 if coast else 1) * (crossing + lead))


def misalignment_rows(result: CheckResult) -> list[Row]:
    """Empty for an aligned pair. Off parallel axes, an angle is given as its rise over the face."""
    errors, rows = result.case.misalignment, []
    gap = mesh_misalignment(result)
    angles = {name: value for name, value in vars(errors).items() if "angle" in name and value}
    if gap is None:
        for name, angle in angles.items():
            rise = 1e3 * (result.case.pinion.face_width or 0.0) * math.tan(math.radians(angle))
            rows.append((f"{name.replace('_', ' ').capitalize()} error over the face, µm", rise))
    elif angles or errors.mesh:
        rows.append(("Mesh misalignment fβx, µm", gap))
    for label, length in (("Centre distance", errors.centre_distance), ("Axial", errors.axial)):
        if length:
            rows.append((f"{label} error, µm", 1e3 * length))
    return [(label, f"{value:z.1f}") for label, value in rows]
