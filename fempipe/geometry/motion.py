"""Rigid motions as stacks of 4×4 matrices. They accept complex parameters."""

import numpy as np

from ..numerics import Floats, Values, vectors

X, Y, Z = 0, 1, 2
_IDENTITY = np.eye(4)


def rotation(axis: int, angle: Values) -> Floats:
    """Counter-clockwise about a coordinate axis; shape (..., 4, 4)."""
    cos, sin = np.cos(angle), np.sin(angle)
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.zeros((*np.shape(cos), 4, 4), np.result_type(cos))
    matrix[..., axis, axis] = matrix[..., 3, 3] = 1
    matrix[..., first, first] = matrix[..., second, second] = cos
    matrix[..., first, second], matrix[..., second, first] = -sin, sin
    return matrix


def translation(x: Values = 0.0, y: Values = 0.0, z: Values = 0.0) -> Floats:
    matrix = np.empty((*np.broadcast(x, y, z).shape, 4, 4), np.result_type(x, y, z, float))
    matrix[...] = _IDENTITY
    matrix[..., X, 3], matrix[..., Y, 3], matrix[..., Z, 3] = x, y, z
    return matrix


def screw(twist: float, advance: Values) -> Floats:
    """Along z, turning by `twist` radians a millimetre."""
    matrix = rotation(Z, twist * advance)
    matrix[..., Z, 3] = advance
    return matrix


def inverse(motion: Floats) -> Floats:
    return np.asarray(np.linalg.inv(motion))


def turn(motion: Floats, directions: Floats) -> Floats:
    return np.matmul(motion[..., :3, :3], directions[..., None])[..., 0]


def move(motion: Floats, points: Floats) -> Floats:
    return turn(motion, points) + motion[..., :3, 3]


def spin(angle: Values, points: Floats) -> Floats:
    """Points or directions turned about z, without forming matrices."""
    cos, sin = np.cos(angle), np.sin(angle)
    x, y = points[..., 0], points[..., 1]
    return vectors(cos * x - sin * y, sin * x + cos * y, points[..., 2])
