"""The 20-node hexahedron, in VTK's node order, on the unit cube."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from skfem import ElementHexS2, ElementQuadS2, MeshHex1

from ...numerics import Floats, Ints

_CORNERS = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
EDGES = np.array([[0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3], [1, 2, 3, 0, 5, 6, 7, 4, 4, 5, 6, 7]])
NODES = np.concatenate([_CORNERS, _CORNERS[EDGES].mean(axis=0)])

# The nodes of the face z = 0: an 8-node quadrilateral, corners first
QUAD = np.array([0, 1, 2, 3, 8, 9, 10, 11])
# For each node, the one of that quadrilateral which it lies above
IN_QUAD = np.abs(NODES[:, None, :2] - NODES[QUAD, :2]).sum(axis=-1).argmin(axis=-1)

# The six faces in Abaqus's order, each counter-clockwise seen from outside, corners first
_FACE_CORNERS = np.array(
    [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
)
_MIDDLES = (NODES[_FACE_CORNERS] + NODES[np.roll(_FACE_CORNERS, -1, axis=1)]) / 2
FACES = np.hstack([_FACE_CORNERS, np.abs(_MIDDLES[..., None, :] - NODES).sum(-1).argmin(-1)])

# cells[:, TO_SKFEM] is in scikit-fem's order
TO_SKFEM = np.abs(ElementHexS2.doflocs[:, None] - NODES).sum(axis=-1).argmin(axis=-1)
FROM_SKFEM = np.argsort(TO_SKFEM)


class ElementHex20(ElementHexS2):
    """scikit-fem's element. An assembly asks ten times for each function at the same places."""

    def lbasis(self, X: Floats, i: int) -> tuple[Floats, Floats]:
        return _shape_function(np.asarray(X, float).tobytes(), np.shape(X), int(i))


@lru_cache(maxsize=200)
def _shape_function(places: bytes, shape: tuple[int, ...], index: int) -> tuple[Floats, Floats]:
    return ElementHexS2().lbasis(np.frombuffer(places).reshape(shape), index)


@dataclass(repr=False)
class MeshHex20(MeshHex1):
    """Geometry in the same 20 shape functions as the displacement, as the patch test needs."""

    elem: type = ElementHex20

    @property
    def bndelem(self) -> ElementQuadS2:
        return ElementQuadS2()


def skfem_mesh(nodes: Floats, cells: Ints) -> MeshHex1:
    """Of 20-node or 8-node cells, in their order. scikit-fem numbers the nodes anew."""
    kind = MeshHex20 if cells.shape[1] == 20 else MeshHex1
    ordered = cells[:, TO_SKFEM[: cells.shape[1]]]
    return kind(np.ascontiguousarray(nodes.T), np.ascontiguousarray(ordered.T))


def shape(places: Floats) -> tuple[Floats, Floats]:
    """Values (n, 20) and gradients (n, 20, 3) of the shape functions at places (n, 3)."""
    values, gradients = zip(*(ElementHex20().lbasis(places.T, i) for i in FROM_SKFEM), strict=True)
    return np.array(values).T, np.array(gradients).transpose(2, 0, 1)


def quad_shape(places: Floats) -> tuple[Floats, Floats]:
    """Values (n, 8) and gradients (n, 8, 2) on a face, at places (n, 2)."""
    values, gradients = shape(np.column_stack([places, np.zeros(len(places))]))
    return values[:, QUAD], gradients[:, QUAD, :2]


def gauss(order: int) -> tuple[Floats, Floats]:
    """Gauss points and weights on [0, 1]."""
    places, weights = np.polynomial.legendre.leggauss(order)
    return (places + 1) / 2, weights / 2


def grid(*axes: Floats) -> Floats:
    """Every combination (n, len(axes)), the last axis running fastest."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def jacobians(nodes: Floats, cells: Ints, places: Floats) -> Floats:
    """(cells, places, 3, 3): row j holds the derivative of the point by reference axis j.

    An 8-node cell is a 20-node one with straight edges.
    """
    points = nodes[cells]
    if cells.shape[1] == 8:
        points = np.concatenate([points, points[:, EDGES].mean(axis=1)], axis=1)
    return np.tensordot(points, shape(places)[1], (1, 1)).transpose(0, 2, 3, 1)


def volumes(nodes: Floats, cells: Ints) -> Floats:
    places, weights = (grid(axis, axis, axis) for axis in gauss(3))
    return _determinants(jacobians(nodes, cells, places)) @ weights.prod(axis=1)


def scaled_jacobians(nodes: Floats, cells: Ints) -> Floats:
    """For each cell, the least over its nodes and Gauss points: 1 for a brick, ≤ 0 if invalid."""
    matrices = jacobians(nodes, cells, np.concatenate([NODES, grid(*[gauss(3)[0]] * 3)]))
    lengths = np.sqrt(np.einsum("...i,...i->...", matrices, matrices)).prod(axis=-1)
    return (_determinants(matrices) / lengths).min(axis=-1)


def _determinants(matrices: Floats) -> Floats:
    """Of 3×3 matrices, several times as fast as by LAPACK."""
    (a, b, c), (d, e, f), (g, h, i) = np.moveaxis(matrices, (-2, -1), (0, 1))
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
