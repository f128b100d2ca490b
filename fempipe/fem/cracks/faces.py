"""The two faces of a crack: the unknowns of its opening, and its stress intensity.

The opening is the jump of the displacement from the face on the rim's side to that on the tooth's.
Its unknowns are coefficients in mm: two of sliding for each doubled node, and after all those one
along the normal for each. Along an edge they are Bernstein's coefficients of the parabola, and not
its values. So the faces are apart wherever the normal coefficients are positive, and an even
pressure closes them all, which it would not do with the nodes of 20-node cells.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csr_array, eye_array, kron

from ...elastic import Elastic
from ...numerics import Floats, Ints, cross, norm, places_among, unit
from .mesh import CrackedMesh, end_layer

_PER_ROOT_METRE = math.sqrt(1e-3)  # from MPa·√mm
# Where the front meets a free surface the singularity is of another kind. So it is read no nearer
# than so many modules to the ends of the face, and the crack's ends at these shares of its depth
_FROM_FACE_END, _END_DEPTHS = 0.25, np.array([0.1, 0.3, 0.5, 0.7])


@dataclass(frozen=True)
class Intensity:
    """At places along the front of one crack: first its deep part, and then any ends."""

    face_coords: Floats
    depths: Floats  # mm
    modes: Floats  # (3, places): K_I, K_II and K_III, in MPa·√m
    poisson_ratio: float

    @property
    def opening(self) -> Floats:
        """K_I."""
        return self.modes[0]

    @property
    def equivalent(self) -> Floats:
        """√(G·E / (1 - ν²)), with G the energy release rate (Irwin 1957)."""
        opening, sliding, tearing = self.modes
        return np.sqrt(opening**2 + sliding**2 + tearing**2 / (1 - self.poisson_ratio))


@dataclass(frozen=True)
class Faces:
    lower: Ints  # the doubled nodes, on the rim's side and on the tooth's
    upper: Ints
    jumps: csr_array  # (3·nodes, unknowns): x, y and z of each one's opening
    face_coords: Floats  # of the places on the front
    depths: Floats
    to_modes: Floats  # (3, places, unknowns), MPa·√m per mm
    poisson_ratio: float

    @classmethod
    def of(cls, mesh: CrackedMesh, material: Elastic) -> "Faces":
        lower, upper = mesh.lips
        doubled = lower != upper
        normals, lengthwise = _directions(mesh)
        frames = np.stack([lengthwise, cross(normals, lengthwise), normals], axis=-1)[doubled]
        nodes = np.arange(len(frames))
        columns = np.column_stack([2 * nodes, 2 * nodes + 1, 2 * len(nodes) + nodes])
        rows, columns = np.broadcast_arrays(
            np.arange(columns.size).reshape(-1, 3, 1), columns[:, None]
        )
        turned = csr_array((frames.ravel(), (rows.ravel(), columns.ravel())))
        values = _from_bernstein(mesh.lips)
        jumps = csr_array(turned @ _side_by_side(values))

        stations, reading, face_coords, depths = _stations(mesh)
        points = mesh.nodes[lower[stations[..., 0], stations[..., 1]]]
        behind = places_among(lower[doubled], lower[stations[:, 1:, 0], stations[:, 1:, 1]])
        row, level = stations[:, 0].T
        is_deep = row == len(lower) - 1
        inward = mesh.nodes[lower[-1, level]] - mesh.nodes[lower[0, level]]
        along = np.where(is_deep[:, None], lengthwise[row, level], unit(inward))
        weights = _extrapolation(points, along, normals[row, level], material)
        openings = jumps.toarray().reshape(len(nodes), 3, -1)[behind]
        return cls(
            lower=lower[doubled],
            upper=upper[doubled],
            jumps=jumps,
            face_coords=face_coords,
            depths=depths,
            to_modes=reading @ np.einsum("mpbi,pbiu->mpu", weights, openings),
            poisson_ratio=material.poisson_ratio,
        )

    @property
    def size(self) -> int:
        return 3 * len(self.lower)

    def intensity(self, opening: Floats) -> Intensity:
        modes = self.to_modes @ opening
        # Where the faces are closed at the front but open behind it, the line runs below zero
        modes[0] = np.maximum(modes[0], 0.0)
        return Intensity(self.face_coords, self.depths, modes, self.poisson_ratio)


def _directions(mesh: CrackedMesh) -> tuple[Floats, Floats]:
    """At the `lips`: the unit normal towards the tooth's side, and the direction along the face."""
    lower = mesh.lips[0]
    mouths, tips = mesh.nodes[lower[[0, -1]]]
    face_coords = mesh.intact.tooth.blank.coordinates(np.array([mouths, tips]))[1]
    shares = norm(mesh.nodes[lower[:, 0]] - mouths[0]) / norm(tips[0] - mouths[0])
    at_mouth, at_tip = (
        np.gradient(line, coords, axis=0, edge_order=2)
        for line, coords in zip((mouths, tips), face_coords, strict=True)
    )
    lengthwise = unit(at_mouth + shares[:, None, None] * (at_tip - at_mouth))
    return mesh.crack.side * unit(cross(lengthwise, tips - mouths)), lengthwise


def _from_bernstein(lips: Ints) -> csr_array:
    """To the doubled nodes' values. An edge's middle has a quarter of each end's coefficient."""
    doubled = lips[0] != lips[1]
    numbers = np.where(doubled, np.cumsum(doubled).reshape(doubled.shape) - 1, -1)
    matrix = np.eye(numbers.max() + 1)
    for grid in (numbers, numbers.T):
        middles = grid[1::2]
        matrix[middles[middles >= 0], middles[middles >= 0]] = 0.5
        for ends in (grid[:-1:2], grid[2::2]):
            both = (middles >= 0) & (ends >= 0)
            matrix[middles[both], ends[both]] = 0.25
    return csr_array(matrix)


def _side_by_side(values: csr_array) -> csr_array:
    """The same for the two sliding unknowns of each node, and for the normal ones."""
    return csr_array(block_diag([kron(values, eye_array(2)), values]))


def _stations(mesh: CrackedMesh) -> tuple[Ints, Floats, Floats, Floats]:
    """Nodes on the front, each with two behind it, by their rows and levels in `lips` (n, 3, 2).

    Also the weights (places, n) that interpolate between them, and the places' face coordinates
    and depths. The places hardly depend on the mesh, so that the largest intensity converges.
    """
    (lower, upper), crack, blank = mesh.lips, mesh.crack, mesh.intact.tooth.blank
    tip, levels = len(lower) - 1, 2 * np.flatnonzero(lower[0, ::2] != upper[0, ::2])
    known = mesh.layers[levels // 2]
    farthest = max(blank.half_width - _FROM_FACE_END * blank.module, 0.0)
    face_coords = np.unique(np.clip(np.clip(known, -farthest, farthest), known[0], known[-1]))
    stations = [[(row, level) for row in (tip, tip - 2, tip - 4)] for level in levels.tolist()]
    readings, depths = [_linear(face_coords, known)], np.full_like(face_coords, crack.depth)
    step = end_layer(blank, crack, mesh.intact.resolution)
    for end in crack.inner_ends(blank):
        nearest = np.argsort(np.abs(known - end))
        first = min(int((np.abs(known[nearest] - end) > 0.6 * step).argmax()), len(known) - 2)
        line = 2 * int(np.abs(mesh.layers - end).argmin()), *levels[nearest[first : first + 2]]
        stations += [[(row, level) for level in line] for row in range(tip - 1)]
        from_mouth = norm(mesh.nodes[lower[:, line[0]]] - mesh.nodes[lower[0, line[0]]])
        readings.append(_linear(_END_DEPTHS, from_mouth[: tip - 1] / from_mouth[tip]))
        face_coords = np.append(face_coords, np.full_like(_END_DEPTHS, end))
        depths = np.append(depths, crack.depth * _END_DEPTHS)
    return np.array(stations), block_diag(readings).toarray(), face_coords, depths


def _linear(places: Floats, known: Floats) -> Floats:
    """The weights (places, known) of a linear interpolation."""
    return np.column_stack([np.interp(places, known, values) for values in np.eye(len(known))])


def _extrapolation(points: Floats, along: Floats, normals: Floats, material: Elastic) -> Floats:
    """(modes, places, 2, 3): the intensities from the openings at the two points behind the front.

    At the distance r the opening is  8·K·√(r / 2π) / E',  where E' is the modulus of plane strain,
    or E / (1 + ν) for tearing (Irwin 1957). Each point gives a K, and their line is read at r = 0.
    """
    distances = norm(cross(points[:, 1:] - points[:, :1], along[:, None]))
    near, far = distances.T
    shares = np.column_stack([far, -near]) / (far - near)[:, None]
    factors = _PER_ROOT_METRE * shares * np.sqrt(math.tau / distances) / 8
    modulus = material.plane_strain_modulus
    axes = modulus * np.array(
        [normals, cross(along, normals), (1 - material.poisson_ratio) * along]
    )
    return factors[..., None] * axes[:, :, None]
