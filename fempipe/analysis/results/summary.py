"""From a solution to the rows of the cycle, and the summaries of its stresses and its mesh."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ...errors import AnalysisError
from ...fem.meshing.element import volumes
from ...geometry.involute.gear import DRIVE
from ...system import PairContact, Position, SolvedCycle
from ...system.face_load import face_load
from ...system.signal import mesh_harmonics
from .document import (
    Accuracy,
    CycleRow,
    ErrorSpread,
    FaceLoad,
    MeshSummary,
    Peak,
    Peaks,
    PerGear,
    Spread,
    StressSummary,
    WaveSpread,
)
from .spectra import spectra
from .teeth_summary import transverse_load_factor

_LARGEST_RESIDUAL = 1e-6


def cycle_rows(solution: SolvedCycle, degrees: Sequence[float] | None) -> tuple[CycleRow, ...]:
    """`degrees` are the angles as they were asked for, if they were."""
    angles = degrees or [math.degrees(position.angle) for position in solution.positions]
    return tuple(
        _row(solution, position, angle)
        for position, angle in zip(solution.positions, angles, strict=True)
    )


def _row(solution: SolvedCycle, position: Position, degrees: float) -> CycleRow:
    pinion_radius, wheel_radius = solution.model.gear_pair.mounting.base_radii
    microns = 1e3 * wheel_radius
    contacts = position.contacts
    deepest = max(contacts, key=lambda contact: contact.subsurface)
    busiest = max(contacts, key=lambda contact: contact.share)
    mid_face_pressure, mid_face_load = _at_mid_face(solution, busiest)
    deflection = (position.transmission_error - position.unloaded_transmission_error) * microns
    if not deflection > 0:
        raise AnalysisError(f"the teeth deflect by {deflection:.3g} µm at {degrees:.3f}°")
    pinion, wheel = position.roots
    wheel_turns = solution.model.gear_pair.kind.wheel_turns
    return CycleRow(
        pinion_angle_deg=float(degrees),
        contact_pressure_mpa=max(contact.peak for contact in contacts),
        contact_pressure_away_from_edges_mpa=max(contact.interior_peak for contact in contacts),
        subsurface_von_mises_mpa=float(deepest.subsurface),
        subsurface_depth_mm=deepest.subsurface_depth,
        root_stress_pinion_mpa=float(pinion.principal.max()),
        root_stress_wheel_mpa=float(wheel.principal.max()),
        root_von_mises_pinion_mpa=float(pinion.von_mises.max()),
        root_von_mises_wheel_mpa=float(wheel.von_mises.max()),
        transmission_error_um=position.transmission_error * microns,
        unloaded_transmission_error_um=position.unloaded_transmission_error * microns,
        mesh_stiffness_n_per_um=solution.model.torque / pinion_radius / deflection,
        tangent_stiffness_n_per_um=position.stiffness / pinion_radius / microns,
        pairs_in_contact=len(contacts),
        load_share_max=busiest.share,
        mid_face_pressure_mpa=mid_face_pressure,
        mid_face_line_load_n_per_mm=mid_face_load,
        wheel_torque_nm=float(position.torques[1] / 1e3) if wheel_turns else 0.0,
        edge_contact=any(contact.edge_contact for contact in contacts),
        added=position.added,
        flank_pressure_mpa=position.flank_pressure,
        tip_load_n_per_mm=position.tip_load,
    )


def _at_mid_face(solution: SolvedCycle, contact: PairContact) -> tuple[float, float]:
    """In the middle of the common face; off parallel axes, where the axes place the mesh."""
    middle, face_coord = solution.model.gear_pair.faces.middles[0], contact.face_coords[0][:, 0]
    pressure, load = (
        np.interp(middle, face_coord, values, 0, 0)
        for values in (contact.peak_pressures, contact.line_load)
    )
    return float(pressure), float(load)


def stress_summary(solution: SolvedCycle, rows: Sequence[CycleRow]) -> StressSummary:
    def most(column: str) -> float:
        return max(getattr(row, column) for row in rows)

    def spread(column: str) -> Spread:
        values = [getattr(row, column) for row in rows]
        mean = float(solution.weights @ values)
        return Spread(float(min(values)), float(max(values)), mean)

    residual = max(
        abs(position.torques[0] / solution.model.torque - 1) for position in solution.positions
    )
    if not residual < _LARGEST_RESIDUAL:
        raise AnalysisError(f"the contact forces miss the torque by {residual:.1e} of it")
    rounding = max(
        contact.rounding_pressure
        for position in solution.positions
        for contact in position.contacts
    )
    z, line_load = face_load(solution)
    of_error, of_stiffness = spectra(solution) if solution.is_cycle else (None, None)
    return StressSummary(
        root_stress_max=PerGear(most("root_stress_pinion_mpa"), most("root_stress_wheel_mpa")),
        root_von_mises_max=PerGear(
            most("root_von_mises_pinion_mpa"), most("root_von_mises_wheel_mpa")
        ),
        contact_pressure_max=most("contact_pressure_mpa"),
        contact_pressure_max_away_from_edges=most("contact_pressure_away_from_edges_mpa"),
        subsurface_von_mises_max=most("subsurface_von_mises_mpa"),
        edge_contact=any(row.edge_contact for row in rows),
        transmission_error_um=ErrorSpread(
            **vars(spread("transmission_error_um")),
            spectrum=of_error,
            harmonics=_harmonics(solution),
        ),
        mesh_stiffness_n_per_um=WaveSpread(
            **vars(spread("mesh_stiffness_n_per_um")), spectrum=of_stiffness
        ),
        torque_residual=float(residual),
        peaks=_peaks(solution, rows),
        whole_cycle=solution.is_cycle,
        flank_pressure_max=most("flank_pressure_mpa"),
        tip_load_n_per_mm=most("tip_load_n_per_mm"),
        tip_pressure_max=rounding or None,
        face_load_factor=float(line_load.max() / line_load.mean()),
        face_load=FaceLoad(tuple(z.tolist()), tuple(line_load.tolist())),
        transverse_load_factor=transverse_load_factor(solution),
        pitches=solution.real.pitches if solution.real else None,
        coast_force_max=max(position.coast_force for position in solution.positions) or None,
    )


def _harmonics(solution: SolvedCycle) -> tuple[float, ...] | None:
    if not solution.is_cycle:
        return None
    real, microns = solution.real, 1e3 * solution.model.gear_pair.mounting.base_radii[1]
    amplitudes = real.signal.harmonics if real else np.abs(mesh_harmonics(solution.positions))
    return tuple((microns * amplitudes).tolist())


def accuracy_summary(solution: SolvedCycle) -> Accuracy | None:
    """None if the errors could not be estimated."""
    if not (errors := solution.errors):
        return None
    estimates = {
        "root_stress_pinion": errors.root_stress[0],
        "root_stress_wheel": errors.root_stress[1],
        "flank_pressure": errors.flank_pressure,
        "transmission_error": errors.deflection,
    }
    if errors.tip_load:
        estimates["tip_load"] = errors.tip_load
    return Accuracy(
        **{name: estimate.error for name, estimate in estimates.items()},
        under=tuple(name for name, estimate in estimates.items() if estimate.is_bound),
    )


def _peaks(solution: SolvedCycle, rows: Sequence[CycleRow]) -> Peaks:
    solved = list(zip(rows, solution.positions, strict=True))

    def peak(gear: int, row: CycleRow, profile_coord: float, face_coord: float) -> Peak:
        blank = solution.model.gear_pair.gears[gear].tooth.blank
        return Peak(
            row.pinion_angle_deg,
            float(face_coord),
            blank.stated_diameter(profile_coord, face_coord),
        )

    def root(gear: int) -> Peak:
        row, position = max(solved, key=lambda at_row: at_row[1].roots[gear].principal.max())
        return peak(gear, row, *position.roots[gear].place)

    def pressed(figure: Callable[[PairContact], tuple[float, ...]], strip: str) -> Peak:
        contacts = ((row, contact) for row, position in solved for contact in position.contacts)
        row, contact = max(contacts, key=lambda at_row: figure(at_row[1]))
        cell = getattr(contact, strip), contact.pressure[getattr(contact, strip)].argmax()
        return peak(0, row, contact.profile_coords[0][cell], contact.face_coords[0][cell])

    return Peaks(
        root_stress_pinion=root(0),
        root_stress_wheel=root(1),
        contact_pressure=pressed(
            lambda contact: (contact.interior_peak, contact.peak), "peak_strip"
        ),
        flank_pressure=pressed(lambda contact: (contact.flank_pressure,), "flank_strip"),
    )


def mesh_summary(solution: SolvedCycle) -> MeshSummary:
    """Of all the teeth that the model stands for, although it holds only one of each gear."""
    bodies = solution.model.bodies
    meshes = [(len(body.teeth), body.tooth.mesh) for body in bodies]
    # Neighbours share a joint, and a sector has one joint more than teeth
    shared = 0
    for body in bodies:
        joints = len(body.teeth) if body.whole else len(body.teeth) - 1
        shared += joints * len(body.tooth.mesh.cuts[DRIVE])
    return MeshSummary(
        nodes=sum(teeth * len(mesh.nodes) for teeth, mesh in meshes) - shared,
        elements=sum(teeth * len(mesh.cells) for teeth, mesh in meshes),
        min_scaled_jacobian=min(mesh.min_scaled_jacobian for _, mesh in meshes),
        volume=float(sum(teeth * volumes(mesh.nodes, mesh.cells).sum() for teeth, mesh in meshes)),
        pinion_teeth=meshes[0][0],
        wheel_teeth=meshes[1][0],
    )
