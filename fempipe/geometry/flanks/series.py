"""Chebyshev series of two variables, fitted to a function and checked against it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ...numerics import Floats, Values
from ..envelope import NoEnvelopeError

_TERMS = (9, 14, 20, 30, 44, 64, 96)


@dataclass(frozen=True)
class Series:
    """A function of a profile fraction in [0, 1] and a face coordinate within ±half_width."""

    coefficients: Floats
    half_width: float

    def __call__(self, fraction: Values, face_coord: Values) -> Floats:
        values = along_profile(self.sections(face_coord), fraction)
        return values + np.zeros(np.broadcast(fraction, face_coord).shape)

    def sections(self, face_coord: Values) -> Floats:
        """The terms (rows, ...) along the profile at each face coordinate; (rows,) if all alike."""
        rows, columns = self.coefficients.shape
        if columns == 1:
            return self.coefficients[:, 0]
        y = np.asarray(face_coord) / self.half_width
        return (self.coefficients @ _polynomials(y, columns)).reshape(rows, *y.shape)

    def __neg__(self) -> "Series":
        return Series(-self.coefficients, self.half_width)

    def slope(self) -> "Series":
        """The derivative along the profile."""
        terms = np.asarray(chebyshev.chebder(self.coefficients, axis=0), float)
        return Series(2 * terms, self.half_width)


@dataclass(frozen=True)
class Table:
    """A function of a profile fraction with corners, which no series can follow, on a helicoid.

    It is linear between its samples, which lie close enough to keep the tolerance of the series.
    """

    fractions: Floats
    values: Floats  # at mid-face
    slope: float = 0.0  # along the face

    def __call__(self, fraction: Values, face_coord: Values) -> Floats:
        at_mid_face = np.interp(fraction, self.fractions, self.values)
        return at_mid_face + self.slope * np.asarray(face_coord)

    def __neg__(self) -> "Table":
        return Table(self.fractions, -self.values, -self.slope)


def fit(
    function: Callable[[Floats, Floats], tuple[Floats, ...]],
    half_width: float,
    tolerances: tuple[float, ...],
) -> list[Series]:
    """One series for each output of `function(fraction (n, 1), face_coord (m,))`.

    Each is Σ c_ij·T_i(2·fraction - 1)·T_j(face_coord / half_width), interpolated at Chebyshev's
    points. `tolerances` are in the outputs' own units. Raises NoEnvelopeError if they are not met.

    Terms are added until the last ones are far below the tolerances. The result is then checked
    against the function at points that took no part in the fit.
    """
    fraction, face_coord = np.linspace(0, 1, 6), np.array([-1, 0.45, 1]) * half_width
    level = [2, 0]
    while True:
        x, y = (chebyshev.chebpts1(_TERMS[index]) for index in level)
        left, right = (np.linalg.inv(_polynomials(t, len(t)).T) for t in (x, y))
        places = np.append((x + 1) / 2, fraction)[:, None], np.append(y * half_width, face_coord)
        samples = np.broadcast_arrays(*function(*places), *places)[:-2]
        terms = [left @ s[: len(x), : len(y)] @ right.T for s in samples]
        size = np.max([np.abs(c) / t for c, t in zip(terms, tolerances, strict=True)], axis=0)
        unsettled = [size[-2:].max() > 0.01, size[:, -2:].max() > 0.01]
        wanted = [
            min(index + 1, len(_TERMS) - 1) if needs_more else index
            for index, needs_more in zip(level, unsettled, strict=True)
        ]
        if wanted == level:
            break
        level = wanted
    rows, columns = (max(index, default=0) + 1 for index in np.nonzero(size > 1e-4))
    series = [Series(c[:rows, :columns], half_width) for c in terms]
    for fitted, exact, tolerance in zip(series, samples, tolerances, strict=True):
        error = np.abs(fitted(fraction[:, None], face_coord) - exact[len(x) :, len(y) :]).max()
        if not error <= tolerance:
            raise NoEnvelopeError
    return series


def smooth_along(function: Callable[[Floats], Floats], half_width: float) -> Series:
    """A function along the face, through nine of its points: for one that may have a corner."""
    places = chebyshev.chebpts1(_TERMS[0])
    terms = np.linalg.solve(_polynomials(places, len(places)).T, function(places * half_width))
    needed = np.flatnonzero(np.abs(terms) > 1e-12).max(initial=0) + 1
    return Series(np.asarray(terms[None, :needed], float), half_width)


def along_profile(terms: Floats, fraction: Values) -> Floats:
    """The values of a series's `sections`. A constant one is not broadcast with `fraction`."""
    if len(terms) == 1:
        return terms[0]
    x = 2 * np.asarray(fraction) - 1
    polynomials = _polynomials(x, len(terms))
    if terms.ndim == 1:
        return (terms @ polynomials).reshape(x.shape)
    return np.einsum("k...,k...->...", terms, polynomials.reshape(len(terms), *x.shape))


def _polynomials(x: Floats, count: int) -> Floats:
    """T_0 ... T_(count-1) of the flattened x, doubling by  T_(m+k) = 2·T_m·T_k - T_(m-k)."""
    values = np.empty((count, x.size))
    values[0], values[1] = 1.0, x.ravel()
    known = 1
    while known < count - 1:
        more = min(known, count - 1 - known)
        new = values[known + 1 : known + 1 + more]
        np.multiply(values[1 : more + 1], 2 * values[known], out=new)
        new -= values[known - more : known][::-1]
        known += more
    return values
