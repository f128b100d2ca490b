"""Whole gears as closed solids in STEP, built from B-splines in gmsh's OpenCASCADE kernel."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from scipy.interpolate import NdBSpline, make_interp_spline

from ...errors import AnalysisError
from ...fem.meshing.gmsh_session import gmsh_session
from ...geometry import Blank, Flank, Tooth
from ...geometry.flanks.tooth import height_fraction
from ...geometry.motion import move
from ...numerics import Flags, Floats, Ints, midpoints, norm
from .assembly import Assembly, Part

Surface = Callable[[Floats, Floats], Floats]  # (fraction (n, 1), z (m,)) to points (n, m, 3)

# Of the splines from the generated surfaces: mm, and modules on small gears
_TOLERANCE, _TOLERANCE_IN_MODULES = 3e-4, 1e-4
_MOST_POINTS = 1100


def write_step(path: Path, model: Assembly) -> None:
    with gmsh_session() as gmsh:
        solids = [(3, _solid(gmsh.model.occ, part)) for part in model.parts]
        gmsh.model.occ.synchronize()
        # Only the solids are wanted, not what they were built from
        gmsh.model.setVisibility(gmsh.model.getEntities(), 0)
        gmsh.model.setVisibility(solids, 1)
        gmsh.option.setNumber("Geometry.OCCExportOnlyVisible", 1)
        with _silence():
            gmsh.write(str(path))


@contextmanager
def _silence() -> Iterator[None]:
    """OpenCASCADE prints its statistics to the process's standard output."""
    sys.stdout.flush()
    saved, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    try:
        yield
    finally:
        os.dup2(saved, 1)
        os.close(saved)
        os.close(nowhere)


def _outline(tooth: Tooth) -> list[Surface]:
    """The smooth patches of one pitch, counter-clockwise from the coast side's fillet."""
    blank, drive, coast = tooth.blank, tooth.drive_flank, tooth.coast_flank
    land = coast.root(0.0, 0.0)[1] + blank.angular_pitch - drive.root(0.0, 0.0)[1]
    # A land too narrow to be a face of its own goes with the fillets
    start = 0.0 if abs(land) * blank.tip_radius > 1e-3 * blank.module else -1.0

    def side(flank: Flank) -> list[Surface]:
        def fillet(low: float, high: float) -> Surface:
            def surface(f: Floats, z: Floats) -> Floats:
                fraction = low + f * (high - low)
                profile_coord, angle = flank.root(np.where(fraction > 0, fraction, start), z)
                return blank.cartesian(profile_coord, z, angle)

            return surface

        def working(f: Floats, z: Floats) -> Floats:
            return flank.points(
                flank.form(z) + height_fraction(f) * (flank.edge - flank.form(z)), z
            )

        def between(low: float, high: float) -> Surface:
            return lambda f, z: flank.points(low + f * (high - low), z)

        profile_coords = sorted({flank.edge, flank.top, blank.tip})
        fillets = [fillet(*ends) for ends in pairwise((0.0, *flank.corners, 1.0))]
        return [*fillets, working, *(between(*ends) for ends in pairwise(profile_coords))]

    def tip(f: Floats, z: Floats) -> Floats:
        ends = coast.angle(blank.tip, z), drive.angle(blank.tip, z)
        return blank.cartesian(blank.tip, z, ends[0] + f * (ends[1] - ends[0]))

    def root(f: Floats, z: Floats) -> Floats:
        first, second = drive.root(-2 * f, z), coast.root(2 * f - 2, z)
        angle = np.where(f < 0.5, first[1], second[1] + blank.angular_pitch)
        return blank.cartesian(np.where(f < 0.5, first[0], second[0]), z, angle)

    def backwards(surface: Surface) -> Surface:
        return lambda f, z: surface(1 - f, z)

    patches = [*side(coast), tip, *map(backwards, side(drive)[::-1])]
    if start == 0:
        patches.append(root)
    return patches


def _spline(points: Floats, fractions: Floats, face_coords: Floats) -> NdBSpline:
    up = make_interp_spline(fractions, points, 3)
    along = make_interp_spline(face_coords, up.c, 3, axis=1)
    return NdBSpline((up.t, along.t), np.swapaxes(along.c, 0, 1), 3)


def _splines(tooth: Tooth) -> list[NdBSpline]:
    """Cubic patches that share their edges exactly. Spans are halved wherever they miss."""
    blank, surfaces = tooth.blank, _outline(tooth)
    tolerance = min(_TOLERANCE, _TOLERANCE_IN_MODULES * blank.module)
    # Patches that bring their own walls need an inner knot
    count = 4 if blank.is_cylindrical and not blank.is_rack else 5
    face_coords = np.linspace(-1, 1, count) * blank.half_width
    fractions = [np.linspace(0, 1, 7) for _ in surfaces]
    while max(len(face_coords), *map(len, fractions)) < _MOST_POINTS:
        grids = [
            surface(f[:, None], face_coords) for surface, f in zip(surfaces, fractions, strict=True)
        ]
        for before, after in pairwise(grids):
            after[0] = before[-1]
        grids[-1][-1] = grids[0][0] @ blank.index(1)[:3, :3].T
        splines = [_spline(g, f, face_coords) for g, f in zip(grids, fractions, strict=True)]

        def misses(index: int, f: Floats, z: Floats, splines: list[NdBSpline] = splines) -> Flags:
            places = np.stack(np.meshgrid(f, z, indexing="ij"), axis=-1)
            return norm(splines[index](places) - surfaces[index](f[:, None], z)) > tolerance

        up = [misses(i, midpoints(f), face_coords).any(axis=1) for i, f in enumerate(fractions)]
        along = np.any(
            [misses(i, f, midpoints(face_coords)).any(axis=0) for i, f in enumerate(fractions)],
            axis=0,
        )
        if not along.any() and not any(missed.any() for missed in up):
            return splines
        face_coords = np.union1d(face_coords, midpoints(face_coords)[along])
        fractions = [
            np.union1d(f, midpoints(f)[missed]) for f, missed in zip(fractions, up, strict=True)
        ]
    raise AnalysisError("no spline follows the flank closely enough: export a mesh format instead")


def _solid(occ: Any, part: Part) -> int:
    blank, axis, centre = part.tooth.blank, part.pose[:3, 2], part.pose[:3, 3]
    splines = _splines(part.tooth)

    def add(points: Floats) -> Ints:
        tags = [occ.addPoint(*point) for point in move(part.pose, points).reshape(-1, 3)]
        return np.reshape(tags, points.shape[:-1])

    def knots(given: Floats) -> tuple[Floats, Ints]:
        return np.unique(given - given[0], return_counts=True)

    def surface(spline: NdBSpline) -> int:
        (up, ups), (along, alongs) = map(knots, spline.t)
        points = add(spline.c).T.ravel()
        return int(
            occ.addBSplineSurface(points, len(spline.c), -1, *spline.k, [], up, along, ups, alongs)
        )

    def around(dimension: int, tags: list[int]) -> list[int]:
        all_tags = list(tags)
        for tooth in range(1, blank.teeth):
            copies = [occ.copy([(dimension, tag)])[0] for tag in tags]
            occ.rotate(copies, *centre, *axis, tooth * blank.angular_pitch)
            all_tags += [tag for _, tag in copies]
        return all_tags

    def bore(end: int) -> int:
        _, radius, z = blank.cartesian(blank.rim, end * blank.half_width, 0.0)
        return int(occ.addCircle(*centre + z * axis, radius, zAxis=axis, xAxis=part.pose[:3, 0]))

    if blank.is_rack:
        faces = [surface(patch) for patch in _rack_faces(splines, blank, part.teeth)]
        return int(occ.addVolume([occ.addSurfaceLoop(faces, sewing=True)]))
    if not blank.is_cylindrical:
        faces = around(2, [surface(s) for spline in splines for s in _walls(spline, blank)])
        return int(occ.addVolume([occ.addSurfaceLoop(faces, sewing=True)]))
    faces = around(2, [surface(spline) for spline in splines])
    for end, column in ((-1, 0), (1, -1)):
        edges = [occ.addBSpline(add(s.c[:, column]), -1, 3, [], *knots(s.t[0])) for s in splines]
        wires = [occ.addWire(around(1, edges), checkClosed=True), occ.addCurveLoop([bore(end)])]
        faces.append(occ.addPlaneSurface(wires[::-1] if blank.is_ring else wires))
    width = 2 * blank.half_width * np.cos(blank.cone)
    swept = occ.extrude([(1, bore(-1))], *width * axis)
    faces += [tag for dimension, tag in swept if dimension == 2]
    solid = int(occ.addVolume([occ.addSurfaceLoop(faces, sewing=True)]))
    return _with_body(occ, solid, part) if part.body.outline else solid


def _with_body(occ: Any, rim: int, part: Part) -> int:
    """The toothed rim, fused with the body's section turned once about the axis."""
    profile_coord, face_coord = part.body.polygon.T
    corners = move(part.pose, part.tooth.blank.cartesian(profile_coord, face_coord, 0.0))
    points = [occ.addPoint(*corner) for corner in corners]
    lines = [occ.addLine(*ends) for ends in pairwise([*points, points[0]])]
    section = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    turned = occ.revolve([(2, section)], *part.pose[:3, 3], *part.pose[:3, 2], 2 * np.pi)
    fused, _ = occ.fuse([(3, rim)], [entity for entity in turned if entity[0] == 3])
    if len(fused) != 1:
        raise AnalysisError(f"the {part.name}'s body did not join its rim: export a mesh instead")
    return int(fused[0][1])


def _rack_faces(patches: list[NdBSpline], blank: Blank, teeth: range) -> list[NdBSpline]:
    """Those of each tooth with its share of the sides and the back, and the rack's two ends."""

    def placed(patch: NdBSpline, tooth: int) -> NdBSpline:
        return NdBSpline(patch.t, move(blank.index(tooth), patch.c), patch.k)

    walls = [_walls(patch, blank) for patch in patches]
    faces = [placed(face, tooth) for tooth in teeth for of_patch in walls for face in of_patch]
    for end in (0, -1):
        front, back = walls[end][:2]
        knots = np.array([0.0, 0.0, 1.0, 1.0]), front.t[1]
        faces.append(
            placed(NdBSpline(knots, np.stack([front.c[end], back.c[end]]), (1, 3)), teeth[end])
        )
    return faces


def _walls(patch: NdBSpline, blank: Blank) -> list[NdBSpline]:
    """A face gear's ends are not plane, so each patch brings its share of them and of the back."""
    # Sites that give the back the patch's own knots
    fractions, face_coords = (np.union1d(t, [t[3:5].mean(), t[-5:-3].mean()]) for t in patch.t)
    places = np.stack(np.meshgrid(fractions, face_coords, indexing="ij"), axis=-1)
    angles = blank.coordinates(patch(places))[2]
    back = _spline(blank.cartesian(blank.rim, face_coords, angles), fractions, face_coords)
    straight = (patch.t[0], np.array([0.0, 0.0, 1.0, 1.0]))
    ends = [np.stack([patch.c[:, end], back.c[:, end]], axis=1) for end in (0, -1)]
    return [patch, back, *(NdBSpline(straight, end, (3, 1)) for end in ends)]
