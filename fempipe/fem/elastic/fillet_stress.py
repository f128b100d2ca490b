"""Stress on the fillets, from the strain of the surface itself.

A fillet carries no traction, so its own stretching fixes its whole state of stress. That needs no
derivative into the depth, where the stress falls steeply.
"""

from dataclasses import dataclass

import numpy as np

from ...elastic import Elastic
from ...geometry.involute.gear import DRIVE, SIDES
from ...numerics import Flags, Floats, Ints, dot, unit
from ..meshing import ToothMesh
from ..meshing.element import gauss, grid, quad_shape

_ALONG = 5  # points along a cell, from one end to the other


@dataclass(frozen=True)
class RecoveryPoints:
    """Places on both fillets of a tooth: Gauss points up the profile, where strain is best."""

    nodes: Ints  # of the fillets, among the tooth's
    faces: Ints  # (sides, rows, layers, 8), among `nodes`
    points: Floats  # (sides, rows, layers, points, 3)
    coords: Floats  # (2, sides, rows, layers, points): their profile and face coordinates
    operator: Floats  # (sides, rows, layers, 3·points, 24): displacements to plane stress
    loaded_sides: tuple[int, ...]

    @classmethod
    def of(
        cls, mesh: ToothMesh, material: Elastic, loaded_sides: tuple[int, ...] = (DRIVE,)
    ) -> "RecoveryPoints":
        faces = np.array([mesh.fillets[side] for side in SIDES])
        values, gradients = quad_shape(grid(gauss(2)[0], np.linspace(0, 1, _ALONG)))
        nodes = mesh.nodes[faces]
        tangents = np.swapaxes(gradients, 1, 2) @ nodes[..., None, :, :]
        upward, lengthwise = unit(tangents[..., 0, :]), tangents[..., 1, :]
        square_to_upward = unit(lengthwise - dot(lengthwise, upward)[..., None] * upward)
        axes = np.stack([upward, square_to_upward], axis=-2)
        slopes = np.linalg.inv(tangents @ np.swapaxes(axes, -1, -2)) @ np.swapaxes(gradients, 1, 2)
        # stretch[i, j]: the derivative along axis i of the displacement along axis j
        stretch = np.einsum("...ia,...jk->ij...ak", slopes, axes)
        ratio = material.poisson_ratio
        rows = [stretch[0, 0] + ratio * stretch[1, 1], stretch[1, 1] + ratio * stretch[0, 0]]
        rows.append((1 - ratio) / 2 * (stretch[0, 1] + stretch[1, 0]))
        operator = material.plane_strain_modulus * np.stack(rows, axis=3)
        points = values @ nodes
        coords = np.array(mesh.tooth.blank.coordinates(points)[:2])
        numbers, local_numbers = np.unique(faces, return_inverse=True)
        return cls(
            numbers,
            local_numbers.reshape(faces.shape),
            points,
            coords,
            operator.reshape(*faces.shape[:3], -1, 24),
            loaded_sides,
        )

    def place(self, index: int) -> tuple[float, float]:
        """The profile and face coordinate of a point, by its flat index."""
        profile_coord, face_coord = self.coords.reshape(2, -1)[:, index]
        return float(profile_coord), float(face_coord)

    @property
    def trusted(self) -> Flags:
        """The load basis ends in a step at the form line, which disturbs the cell below it."""
        trusted = np.ones(self.points.shape[:-1], bool)
        trusted[[SIDES.index(side) for side in self.loaded_sides], -1] = False
        return trusted

    @staticmethod
    def rows(values: Floats) -> Floats:
        """One side's values (rows, layers, points, ...) as a grid (up, along, ...)."""
        split = values.reshape(*values.shape[:2], 2, _ALONG, *values.shape[3:]).swapaxes(1, 2)
        return split.reshape(2 * len(values), -1, *values.shape[3:])

    def tensors(self, displacements: Floats) -> Floats:
        """Plane stress (3, ..., sides, rows, layers, points): upward, lengthwise and shear.

        `displacements` (..., nodes, 3) are those of its own `nodes`.
        """
        cases = displacements.reshape(-1, *displacements.shape[-2:]).transpose(1, 2, 0)
        stress = self.operator @ cases[self.faces].reshape(*self.faces.shape[:3], 24, -1)
        # Lengthwise strain jumps between layers; the mean of the two sides is the better value
        below, above = stress[:, :, :-1, _ALONG - 1 :: _ALONG], stress[:, :, 1:, ::_ALONG]
        below[:] = above[:] = (below + above) / 2
        components = np.stack(np.split(np.moveaxis(stress, -1, 0), 3, axis=-1))
        return components.reshape(3, *displacements.shape[:-2], *self.points.shape[:-1])
