"""One gear under a given force, with no mate and no contact."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..fem.cracks.crack import Crack
from ..fem.cracks.gear import join_cracks
from ..fem.elastic.body import Body
from ..fem.elastic.cache import GearCache
from ..fem.meshing import RESOLUTIONS
from ..fem.meshing.element import gauss
from ..fem.supports import held_gear
from ..formulas.strength import invariants
from ..geometry import CutGear
from ..geometry.involute.gear import DRIVE, SIDES
from ..numerics import Floats, norm
from ..threads import thread_pool
from .layout import Settings
from .tooth_pairs import is_whole, solved_pairs


@dataclass(frozen=True)
class Bending:
    """Of the loaded tooth, in mm and MPa. Profiles run up the loaded fillet at mid-face."""

    body: Body
    principal: float
    von_mises: float
    radii: Floats
    from_tip: Floats  # along the profile
    stresses: Floats  # largest principal
    # If the tooth has a crack. The stresses above stay those of the sound tooth
    added_deflection: float | None = None  # along the force
    stress_intensity: float | None = None  # MPa·√m, the largest along the front


def bend(
    cut: CutGear,
    force: float,
    profile_coord: float,
    settings: Settings,
    cracks: Sequence[tuple[int, Crack]] = (),
) -> Bending:
    """`force` (N) is normal to the driving flank of tooth 0, and even along the face.

    `cracks` come after their teeth of the mesh, and the first is in tooth 0.
    """
    flank, side = cut.tooth.drive_flank, SIDES.index(DRIVE)
    resolution = RESOLUTIONS[settings.resolution]
    with thread_pool(1):
        if is_whole(cut, settings.teeth):
            body = held_gear(cut, resolution)
        else:
            teeth = solved_pairs(cut, range(-1, 2), settings.teeth)
            body = GearCache().condensed(cut, resolution).sector(teeth, range(1))
    tooth, mesh = body.tooth, body.tooth.mesh
    places, weights = gauss(3)
    face_coords = (mesh.layers[:-1, None] + np.diff(mesh.layers)[:, None] * places).ravel()
    forces = force * np.outer(np.diff(mesh.layers), weights).ravel() / np.ptp(mesh.layers)
    line = np.full_like(face_coords, profile_coord), face_coords
    loads = forces @ tooth.basis.at(*line)
    added = intensity = None
    if cracks:
        cracked, smooth = join_cracks(body, cracks), forces @ tooth.smooth_values(DRIVE, *line)
        opening = cracked.opening(loads[None], [0])
        added = float(smooth @ cracked.added_compliance(0, 0, opening.closed) @ smooth) / force
        intensity = float(cracked.intensities(opening)[0].equivalent.max())
    recovery = tooth.recovery_points
    displacements = body.displacements(loads[None, None], range(1), range(1), recovery.nodes)
    fields = invariants(recovery.tensors(displacements[0, 0]))
    principal, mises = (field * recovery.trusted for field in fields)

    points = recovery.rows(recovery.points[side])[:-2]
    radii, z, _ = flank.blank.coordinates(points)
    middle = np.abs(z[0]).argmin()
    profile_coords, angles = flank.root(np.linspace(-1, 1, 801), 0.0)
    above = np.linspace(profile_coords[-1], flank.blank.tip, 401)[1:]
    outline = np.concatenate(
        [flank.blank.cartesian(profile_coords, 0.0, angles), flank.points(above, 0.0)]
    )
    arcs = np.cumsum(np.append(0.0, norm(np.diff(outline, axis=0))))
    nearest = norm(points[:, middle, None] - outline).argmin(axis=-1)
    return Bending(
        body=body,
        principal=float(principal.max()),
        von_mises=float(mises.max()),
        radii=np.abs(radii[:, middle]),
        from_tip=arcs[-1] - arcs[nearest],
        stresses=recovery.rows(principal[side])[:-2, middle],
        added_deflection=added,
        stress_intensity=intensity,
    )
