"""Dense Cholesky factors, with nearly all the work in matrix products."""

from typing import Any

import numpy as np
from scipy.linalg.lapack import dtrtri, ztrtri

from ...errors import AnalysisError
from ...numerics import Floats

_BLOCK = 64


def inverse_factor(lower: Floats) -> Floats:
    """L⁻¹, where L·Lᵀ has this lower triangle. Products with it, unlike solves, free the GIL."""
    if not len(lower):
        return lower
    try:
        return _inverse(np.linalg.cholesky(lower).astype(lower.dtype, copy=False))
    except np.linalg.LinAlgError:
        raise AnalysisError("the stiffness matrix is singular: a body is not held") from None


def _inverse(factor: Floats) -> Floats:
    invert: Any = ztrtri if np.iscomplexobj(factor) else dtrtri
    return invert(factor.T, overwrite_c=True)[0].T


def lower_product(lower: Floats, sides: Floats) -> Floats:
    """lower·sides for a lower triangular matrix, without most of the products with its zeros."""
    product = np.empty(sides.shape)
    for start in range(0, len(lower), 2 * _BLOCK):
        rows, known = slice(start, start + 2 * _BLOCK), slice(start + 2 * _BLOCK)
        np.matmul(lower[rows, known], sides[known], out=product[rows])
    return product


def solve_positive(matrix: Floats, sides: Floats) -> Floats:
    """matrix⁻¹·sides, for a Hermitian, positive definite matrix, by Cholesky's method in blocks.

    Nearly all the work is then in products, which free the GIL and run at the processor's best.
    """
    blocks = [slice(start, start + _BLOCK) for start in range(0, len(matrix), _BLOCK)]
    factor, values, inverses = np.empty_like(matrix), sides.astype(matrix.dtype), []
    for block in blocks:
        done, rest = slice(block.start), slice(block.start, None)
        column = matrix[rest, block] - factor[rest, done] @ factor[block, done].conj().T
        inverses.append(inverse_factor(column[:_BLOCK]))
        factor[block.stop :, block] = column[_BLOCK:] @ inverses[-1].conj().T
        values[block] = inverses[-1] @ (values[block] - factor[block, done] @ values[done])
    for block, inverse in zip(reversed(blocks), reversed(inverses), strict=True):
        done = slice(block.stop, None)
        remaining = values[block] - factor[done, block].conj().T @ values[done]
        values[block] = inverse.conj().T @ remaining
    return values
