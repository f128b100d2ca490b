"""How a tooth's share of the gear's seat enters its superelement. N and mm.

The seat is the cylinder on which a gear is supported: its bore, or the outside of a ring. It is
held, or tied to a shaft in rigid rings of nodes, or free and loaded in smooth patterns.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander2d

from ...numerics import Floats, Ints, cross, norm, unit
from ..meshing import ToothMesh
from ..meshing.element import gauss, grid, quad_shape
from .rigid import rigid_modes


@dataclass(frozen=True)
class Seat:
    """What a support needs of a condensed tooth. By default, the seat is held."""

    # Of the tractions on one pitch of a free seat: their degrees round the gear and along it
    degrees: tuple[int, int] | None = None
    has_opposite_mesh: bool = False  # that the support stands for, on the coast flanks
    has_rings: bool = False


HELD = Seat()


@dataclass(frozen=True)
class SeatPatterns:
    """Polynomial tractions on one pitch of the seat: radial ones, then tangential, then axial."""

    faces: Ints  # (faces, 8)
    forces: Floats  # (faces, 24, patterns), in N for amplitudes of 1 N
    points: Floats  # (n, 3): Gauss points
    weights: Floats  # (n, polynomials): from a traction at those points to amplitudes, mm²

    @classmethod
    def of(cls, mesh: ToothMesh, degrees: tuple[int, int]) -> "SeatPatterns":
        """Of these degrees round the gear and along it."""
        faces, blank, (places, shares) = mesh.bore_faces, mesh.tooth.blank, gauss(3)
        values, gradients = quad_shape(grid(places, places))
        tangents = np.swapaxes(gradients, 1, 2) @ mesh.nodes[faces][:, None]
        areas = (
            norm(cross(tangents[..., 0, :], tangents[..., 1, :])) * np.outer(shares, shares).ravel()
        )
        points = values @ mesh.nodes[faces]
        _, face_coord, angle = blank.coordinates(points)
        around, along = (
            2 * (coords - coords.min()) / np.ptp(coords) - 1
            for coords in (angle - blank.twist * face_coord, face_coord)
        )
        # In a single layer, only the corners of the cells have nodes halfway along it
        single = len(np.unique(mesh.nodes[faces[:, :4], 2].round(6))) == 2
        most = len(faces) if single else degrees[0]
        polynomials = legvander2d(around, along, (min(degrees[0], most), degrees[1]))
        mass = np.einsum("fqa,fqb,fq->ab", polynomials, polynomials, areas / areas.sum())
        weights = polynomials @ np.linalg.inv(np.linalg.cholesky(mass)).T * areas[..., None]
        radial = unit(points * [1, 1, 0])
        axial = np.broadcast_to([0.0, 0.0, 1.0], radial.shape)
        directions = np.stack([radial, cross(axial, radial), axial], axis=-1)
        forces = np.einsum("qa,fqid,fqp->faidp", values, directions, weights / areas.sum())
        flat = weights.reshape(areas.size, -1)
        return cls(faces, forces.reshape(len(faces), 24, -1), points.reshape(-1, 3), flat)

    @property
    def size(self) -> int:
        return self.forces.shape[-1]


@dataclass(frozen=True)
class SeatRings:
    """Each ring of the seat's nodes moves rigidly, as a section of the shaft does."""

    z: Floats  # (rings,), rising, in the gear's frame
    ring: Ints  # of each node of the seat
    modes: Floats  # (nodes of the seat, 3, 6), about the centre of its ring

    @classmethod
    def of(cls, mesh: ToothMesh) -> "SeatRings":
        points = mesh.nodes[mesh.bore]
        z, ring = np.unique(points[:, 2].round(7), return_inverse=True)
        return cls(z, ring, rigid_modes(points * [1, 1, 0]))

    @property
    def size(self) -> int:
        return 6 * len(self.z)

    def tie(self, mesh: ToothMesh, dofs: Ints, matrices: Floats, first: int) -> None:
        """Put the rings' motions, numbered from `first`, in the place of the seat's nodes."""
        slot = np.full(len(mesh.nodes), -1)
        slot[mesh.bore] = np.arange(len(mesh.bore))
        for cell in np.flatnonzero((slot[mesh.cells] >= 0).any(axis=1)):
            slots = slot[mesh.cells[cell]]
            tied = np.flatnonzero(slots >= 0)
            rings, ring_slots = np.unique(self.ring[slots[tied]], return_inverse=True)
            free = np.flatnonzero(np.repeat(slots < 0, 3))
            change = np.zeros((60, 60))
            change[free, np.arange(len(free))] = 1.0
            for node, start in zip(tied, len(free) + 6 * ring_slots, strict=True):
                change[3 * node : 3 * node + 3, start : start + 6] = self.modes[slots[node]]
            numbers = np.append(dofs[cell, free], first + 6 * rings[:, None] + np.arange(6))
            dofs[cell] = np.pad(numbers, (0, 60 - len(numbers)), constant_values=-1)
            matrices[cell] = change.T @ matrices[cell] @ change

    def displacements(self, motions: Floats) -> Floats:
        """Of the seat's nodes (nodes, 3, n), for the rings' motions (6·rings, n)."""
        return self.modes @ motions.reshape(len(self.z), 6, -1)[self.ring]
