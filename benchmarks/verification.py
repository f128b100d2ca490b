"""Comparisons with outside answers: the rows of docs/verification.md.

python benchmarks/verification.py [NAME ...]
"""

import math
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import calculix
import numpy as np
import stiffness as published
from hertz import point_contact
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

import fempipe
from fempipe.case.building import build
from fempipe.contact.complementarity import Equations, balance
from fempipe.elastic import Elastic, contact_modulus
from fempipe.fem.elastic.elasticity import cell_dofs, nodal_stress, stiffness
from fempipe.fem.half_space import Strips, mean_inverse_distance
from fempipe.fem.meshing.element import FACES, NODES, gauss, grid, quad_shape
from fempipe.formulas.hertz import line_contact
from fempipe.geometry.tca.nearest import nearest, relative_curvatures

STEEL = Elastic(206800, 0.29)


@dataclass(frozen=True)
class Row:
    quantity: str
    reference: float
    ours: float

    @property
    def difference(self) -> float:
        return self.ours / self.reference - 1


def _at_zero(name: str, overrides: dict[str, object] | None = None) -> fempipe.CycleRow:
    return fempipe.run(fempipe.load_case(name, overrides), at=[0]).cycle[0]


def hertz_line() -> Iterator[Row]:
    row = _at_zero("spur-involute")
    curvature = (1 / 42 + 1 / 100) / math.sin(math.radians(25))
    pressure, _ = line_contact(
        row.mid_face_line_load_n_per_mm, curvature, contact_modulus(STEEL, STEEL)
    )
    yield Row(
        "21/50 spur, mid-face pressure for its line load, MPa",
        float(pressure),
        row.mid_face_pressure_mpa,
    )


def hertz_ellipse() -> Iterator[Row]:
    for name, torque in (("spur", 5.0), ("helical", 2.0), ("novikov", 2.0), ("crossed", 1.0)):
        pair = build(fempipe.load_case(name))
        contact_point, flank = nearest(pair, np.zeros(1)), pair.pinion.tooth.drive_flank
        place = contact_point.profile_coord, contact_point.face_coord
        force = 1e3 * torque / np.cross(flank.points(*place), flank.normals(*place))[0, 2]
        hertz = point_contact(
            force, relative_curvatures(pair, contact_point)[0][0], contact_modulus(STEEL, STEEL)
        )
        found = _at_zero(name, {"load.torque": torque}).contact_pressure_mpa
        yield Row(f"`{name}` at {torque:g} N·m, peak pressure, MPa", hertz[0], found)


def plane_strain() -> Iterator[Row]:
    result = fempipe.run(fempipe.load_case("spur-involute", {"analysis.teeth": 5}))
    row, stress = min(result.cycle, key=lambda row: abs(row.pinion_angle_deg)), result.stress
    for quantity, reference, found in (
        ("pinion's root stress at angle 0, MPa", 123.2, row.root_stress_pinion_mpa),
        ("wheel's root stress at angle 0, MPa", 110.1, row.root_stress_wheel_mpa),
        ("pinion's largest root stress, MPa", 132.5, stress.root_stress_max.pinion),
        ("wheel's largest root stress, MPa", 124.1, stress.root_stress_max.wheel),
        ("least transmission error, µm", 7.44, stress.transmission_error_um.min),
        ("largest transmission error, µm", 11.86, stress.transmission_error_um.max),
    ):
        yield Row(f"21/50 spur, {quantity}", reference, found)


def nafems() -> Iterator[Row]:
    """A steel cylinder on an aluminium block, as one very long strip of contact cells."""
    length, width, count = 1e5, 16.0, 161
    strip = Strips(np.zeros((1, 3)), np.array([[length, 0, 0]]), np.array([[0, width, 0]]), count)
    modulus = contact_modulus(Elastic(210000, 0.3), Elastic(70000, 0.3))
    matrix = mean_inverse_distance(strip.points, strip)[0] / (math.pi * modulus)
    gaps, ones = 50 - np.sqrt(50**2 - strip.points[0, :, 1] ** 2), np.ones(count)
    forces = balance(Equations(matrix, gaps, np.ones((count, 2)), 35000 * length), ones > 0).forces
    yield Row(
        "Cylinder on block, peak pressure, MPa", 3585.4, forces.max() * count / (length * width)
    )
    yield Row(
        "Cylinder on block, half-width, mm", 6.21, np.count_nonzero(forces) * width / count / 2
    )


def fzg() -> Iterator[Row]:
    result = fempipe.run("fzg-c")
    yield Row("FZG type C, contact ratio", 1.4624, result.geometry.transverse_contact_ratio)
    pitch_point = min(result.cycle, key=lambda row: abs(row.pinion_angle_deg))
    yield Row(
        "FZG type C, pressure at the pitch point, MPa", 1347.3, pitch_point.contact_pressure_mpa
    )
    single = max(row.contact_pressure_mpa for row in result.cycle if row.pairs_in_contact == 1)
    yield Row("FZG type C, largest pressure in single contact, MPa", 1442.5, single)


def strain_gauge() -> Iterator[Row]:
    fillet = fempipe.bend("strain-gauged-tooth", force=15000, radius=635).bending.fillet
    stress = np.interp(
        130.7, [point.from_tip for point in fillet], [point.stress for point in fillet]
    )
    yield Row("Module 50 tooth, stress 130.7 mm from the tip, MPa", 115.7, float(stress))


def iso_single_stiffness(case: fempipe.Case) -> float:
    """c′ of ISO 6336-1, method B, for solid steel gears, in N/(mm·µm)."""
    helix, angle = math.radians(case.pair.helix_angle), math.radians(case.pair.pressure_angle)
    virtual = (1 - (math.sin(helix) * math.cos(angle)) ** 2) * math.cos(helix)
    z1, z2, x1, x2 = (
        case.pinion.teeth / virtual,
        case.wheel.teeth / virtual,
        case.pinion.shift,
        case.wheel.shift,
    )
    flexibility = 0.04723 + 0.15551 / z1 + 0.25791 / z2 - 0.00635 * x1 - 0.11654 * x1 / z1
    flexibility += -0.00193 * x2 - 0.24188 * x2 / z2 + 0.00529 * x1**2 + 0.00182 * x2**2
    rack = (1 + 0.5 * (1.2 - case.pinion.dedendum)) * (1 - 0.02 * (20 - case.pair.pressure_angle))
    return 0.8 * rack * math.cos(helix) / flexibility


NREL_RING = {
    "pair": {"type": "internal", "module": 45, "centre_distance": 863},
    "pinion": {"teeth": 17, "shift": 0.8021, "tip_diameter": 905.47, "tool_tip_radius": 0.38},
    "wheel": {"teeth": 56, "shift": -0.5013, "tip_diameter": 2475.118, "tool_tip_radius": 0.3},
    "material": {"youngs_modulus": 206000, "poisson_ratio": 0.3},
    "load": {"torque": 779455 * 17 * 45 / 2e3},
    "rating": {"edition": "2006"},
}
NREL_RING_CUT = {"pinion.face_width": 491, "wheel.face_width": 491, "wheel.shaper.teeth": 36}


def ratings() -> Iterator[Row]:
    ring = fempipe.load_case(NREL_RING, NREL_RING_CUT)
    for name, case, figures in (
        ("ISO/TR 6336-30", "iso-6336-30", (1206.58, 350, 339)),
        ("NREL 5 MW, sun and planet", "nrel-5mw", (759.92, 113.46, 108.94)),
        ("NREL 5 MW, planet and ring", ring, (588.62, 95.70, 95.32)),
    ):
        rating = fempipe.check(case).rating
        roots = rating.root_stress_nominal
        labels = ("σH0", "pinion's σF0", "wheel's σF0")
        found = (rating.contact_stress_nominal, roots.pinion, roots.wheel)
        for label, figure, own in zip(labels, figures, found, strict=True):
            yield Row(f"{name}, {label}, MPa", figure, own)
    geometry = fempipe.check("iso-6336-30").geometry
    yield Row("ISO/TR 6336-30, span over 2 teeth, mm", 38.196, geometry.pinion.span)
    yield Row("ISO/TR 6336-30, span over 13 teeth, mm", 307.943, geometry.wheel.span)


def iso_stiffness() -> Iterator[Row]:
    spur = fempipe.run("spur-involute")
    single, found = iso_single_stiffness(spur.case), spur.stress.mesh_stiffness_n_per_um
    yield Row("21/50 spur, single stiffness c′, N/(mm·µm)", single, found.min / 60)
    mesh = single * (0.75 * spur.geometry.transverse_contact_ratio + 0.25)
    yield Row("21/50 spur, mesh stiffness cγα, N/(mm·µm)", mesh, found.mean / 60)
    helical = fempipe.run("iso-6336-30").stress.mesh_stiffness_n_per_um
    yield Row("17/103 helical, mesh stiffness cγα, N/(mm·µm)", 17.46, helical.mean / 100)


def _tube(outer: float) -> tuple[float, float, float, float]:
    """A quarter of an open tube of radius 20 under 60 MPa: swelling (µm), then hoop stress."""
    corners = grid(np.arange(10), np.arange(8), np.arange(1))
    places, cells = np.unique(
        (corners[:, None] + NODES).reshape(-1, 3), axis=0, return_inverse=True
    )
    cells = cells.reshape(-1, 20)
    radius, angle = 20 * (outer / 20) ** (places[:, 0] / 10), places[:, 1] * math.pi / 16
    nodes = np.column_stack([radius * np.cos(angle), radius * np.sin(angle), 4 * places[:, 2]])
    material, dofs = Elastic(215000, 0.3), cell_dofs(cells)
    rows, columns = (a.ravel() for a in np.broadcast_arrays(dofs[:, :, None], dofs[:, None]))
    matrix = coo_array((stiffness(nodes, cells, material).ravel(), (rows, columns))).tocsr()
    points, weights = (grid(axis, axis) for axis in gauss(3))
    values, gradients = quad_shape(points)
    faces, forces = cells[corners[:, 0] == 0][:, FACES[5]], np.zeros_like(nodes)
    tangents = np.swapaxes(gradients, 1, 2) @ nodes[faces][:, None]
    areas = np.cross(tangents[..., 0, :], tangents[..., 1, :]) * weights.prod(axis=1)[:, None]
    np.add.at(forces, faces, -60 * values.T @ areas)
    free = np.flatnonzero(np.abs(nodes).ravel() > 1e-9)
    moved = np.zeros(nodes.size)
    moved[free] = spsolve(matrix[free][:, free], forces.ravel()[free])
    hoop = nodal_stress(nodes, cells, moved.reshape(-1, 3), material)[:, 1, 1]
    inside, outside = (np.abs(nodes - [r, 0, 0]).sum(axis=1).argmin() for r in (20, outer))
    return 1e3 * moved[3 * inside], 1e3 * moved[3 * outside], hoop[inside], hoop[outside]


def thick_tube() -> Iterator[Row]:
    names = (
        "swelling of the bore, µm",
        "swelling outside, µm",
        "hoop stress in the bore, MPa",
        "hoop stress outside, MPa",
    )
    for name, exact, found in zip(names, (10.9767, 7.44186, 100, 40), _tube(40), strict=True):
        yield Row(f"Tube 40/80, {name}", exact, found)
    yield Row("Tube 40/100, swelling outside, µm", 5.316, _tube(50)[1])


NARROW_RING = {"analysis.teeth": 4, "pinion.face_width": 16, "wheel.face_width": 16}
# The pair, its overrides, and the pinion angle
CALCULIX_CASES = {
    "spur": ("spur", {"analysis.teeth": 3}, 0.0),
    "helical": ("helical", {"analysis.teeth": 3, "misalignment.crossing_angle": 0.05}, 4.0),
    "ring": ("ring", NARROW_RING, 0.0),
    "ring-past-the-tip": ("ring", NARROW_RING, 3.0),
    "face": ("face-3", {"analysis.teeth": 3}, 0.0),
}


def against_calculix(name: str, resolutions: tuple[str, ...]) -> Iterator[Row]:
    example, keys, angle = CALCULIX_CASES[name]
    case = fempipe.load_case(example, keys)
    ours = calculix.ours(fempipe.run(case, at=[angle]).cycle[0])
    for resolution in resolutions:
        with tempfile.TemporaryDirectory() as folder:
            exported = fempipe.load_case(case, {"analysis.resolution": resolution})
            theirs, _, elements = calculix.solve(exported, angle, Path(folder), "hex20")
        for field, label in (
            ("pinion", "pinion's root stress, MPa"),
            ("wheel", "wheel's root stress, MPa"),
            ("rotation", "pinion's rotation, µm"),
        ):
            yield Row(
                f"`{name}`, {elements} C3D20, {label}", getattr(theirs, field), getattr(ours, field)
            )


def calculix_pairs() -> Iterator[Row]:
    for name in CALCULIX_CASES:
        yield from against_calculix(name, ("coarse", "normal"))


def whole_gears() -> Iterator[Row]:
    bores = {"pinion.bore_diameter": 35, "wheel.bore_diameter": 50}
    error = fempipe.run(fempipe.load_case("spur-involute", bores)).stress.transmission_error_um
    yield Row("21/50 spur on bores of 35 and 50, least transmission error, µm", 12.76, error.min)
    yield Row("21/50 spur on bores of 35 and 50, largest transmission error, µm", 17.19, error.max)


def munro() -> Iterator[Row]:
    places = ("half a base pitch from the pitch point", "at the pitch point")
    found = published.munro_stiffnesses()
    for place, measured, own in zip(places, published.MUNRO_MEASURED, found, strict=True):
        yield Row(f"One pair's stiffness {place}, N/(mm·µm)", measured, own)


def korta() -> Iterator[Row]:
    for bore in (published.KORTA_BORE, None):
        for (amount, _), found in published.korta_errors(bore).items():
            printed = published.KORTA_ERRORS[amount, _]
            for torque, theirs, own in zip(published.KORTA_TORQUES, printed, found, strict=True):
                yield Row(f"Bore {bore or 'by default'}, {amount} µm, {torque} N·m", theirs, own)


CHECKS = {
    "hertz-line": hertz_line,
    "hertz-ellipse": hertz_ellipse,
    "plane-strain": plane_strain,
    "whole-gears": whole_gears,
    "munro": munro,
    "korta": korta,
    "nafems": nafems,
    "fzg": fzg,
    "strain-gauge": strain_gauge,
    "iso-stiffness": iso_stiffness,
    "ratings": ratings,
    "thick-tube": thick_tube,
    "calculix": calculix_pairs,
}

if __name__ == "__main__":
    for check in sys.argv[1:] or CHECKS:
        for row in CHECKS[check]():
            numbers = f"{row.reference:.5g} | {row.ours:.5g} | {100 * row.difference:+z.1f} %"
            print(f"| {row.quantity} | {numbers} | `{check}` |", flush=True)
