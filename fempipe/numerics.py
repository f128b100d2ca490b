"""Array types and the small vectorised routines that several stages share.

SciPy has root finders too, but importing them takes longer than a whole geometry check.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Values: TypeAlias = Floats | float
Chosen: TypeAlias = Ints | slice  # entries of an array
EVERY = slice(None)

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


def dot(a: Floats, b: Floats) -> Floats:
    """Dot product over the last axis."""
    return np.vecdot(a, b)


def norm(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit(vectors: Floats) -> Floats:
    return vectors / norm(vectors)[..., None]


def clip(values: Values, low: Values, high: Values) -> Floats:
    """As np.clip, at a third of its overhead. `high` prevails where the bounds cross."""
    return np.minimum(np.maximum(values, low), high)


def vectors(*components: Values) -> Floats:
    """Broadcast the components and stack them on a new last axis."""
    stacked = np.empty(
        (*np.broadcast(*components).shape, len(components)), np.result_type(*components)
    )
    for index, component in enumerate(components):
        stacked[..., index] = component
    return stacked


def cross(a: Floats, b: Floats) -> Floats:
    """As np.cross, at a fifth of its overhead."""
    return a[..., _NEXT] * b[..., _LAST] - a[..., _LAST] * b[..., _NEXT]


def midpoints(edges: Floats) -> Floats:
    return (edges[..., 1:] + edges[..., :-1]) / 2


def pick(values: Floats, index: Ints) -> Floats:
    """values[..., index], with one index for each leading position."""
    return np.take_along_axis(values, index[..., None], axis=-1)[..., 0]


def places_among(listed: Ints, sought: Ints) -> Ints:
    """Where each sought number stands in a list of different ones, which must hold them all."""
    order = np.argsort(listed)
    return order[listed.searchsorted(sought, sorter=order)]


def bracketed_root(
    function: Callable[[Floats], Floats],
    low: Values,
    high: Values,
    tolerance: float,
    at_ends: tuple[Floats, Floats] | None = None,
) -> Floats:
    """Elementwise root between low and high, by Chandrupatla's method (1997).

    It interpolates by inverse parabolas where they are safe, and halves the bracket where a kink or
    a steep end makes them not. Where the function keeps its sign, the end with the smaller
    magnitude is returned. `at_ends` are its values at low and high, if they are known.
    """
    a, b = np.broadcast_arrays(np.asarray(low, float), np.asarray(high, float))
    a, b, fa, fb = np.broadcast_arrays(a, b, *(at_ends or (function(a), function(b))))
    best, open_ = np.where(np.abs(fb) <= np.abs(fa), b, a), fa * fb < 0
    with np.errstate(all="ignore"):
        share = clip(fa / (fa - fb), 0.02, 0.98)
    for _ in range(200):
        if not open_.any():
            break
        # `a` is the newest point, `b` the other end of the bracket, and `c` the point dropped
        x = np.where(open_, a + share * (b - a), best)
        fx = function(x)
        same = fx * fa > 0
        c, fc = np.where(same, a, b), np.where(same, fa, fb)
        a, fa, b, fb = x, fx, np.where(same, b, a), np.where(same, fb, fa)
        with np.errstate(all="ignore"):
            place, level = (a - b) / (c - b), (fa - fb) / (fc - fb)
            smooth = (level**2 < place) & ((1 - level) ** 2 < 1 - place)
            parabola = fa / (fb - fa) * fc / (fb - fc)
            parabola += (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            share = np.where(fa == 0, 0.0, np.where(smooth, parabola, 0.5))
            best = np.where(open_, a + share * (b - a), best)
            open_ = open_ & (np.abs(share * (b - a)) > tolerance)
    return best


def parabola_vertex(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Place and value of the extremum of the parabola through three points (last axis).

    The place is kept between the outer two points; it is the middle one if two coincide.
    """
    x0, x1, x2, y0, y1, y2 = (values[..., i] for values in (x, y) for i in range(3))
    first, second = (np.where(step != 0, step, np.inf) for step in (x1 - x0, x2 - x1))
    left, right = (y1 - y0) / first, (y2 - y1) / second
    bend = (right - left) / (first + second)
    slope = left + bend * (x1 - x0)
    offset = np.where(bend != 0, -slope / (2 * np.where(bend != 0, bend, 1.0)), 0.0)
    offset = np.clip(offset, x0 - x1, x2 - x1)
    return x1 + offset, y1 + offset * (slope + bend * offset)


def spline_weights(knots: Floats, degree: int = 3) -> Callable[[Floats], Floats]:
    """Each knot's weight in the natural cubic spline, on a new last axis; straight beyond them.

    With `degree` 1 the knots are joined by straight lines.
    """
    count, steps = len(knots), np.diff(knots)
    if count == 1:
        return lambda x: np.ones((*np.shape(x), 1))
    values, bends = np.eye(count), np.zeros((count, count))
    system = (
        np.diag(2 * (steps[1:] + steps[:-1])) + np.diag(steps[1:-1], 1) + np.diag(steps[1:-1], -1)
    )
    if count > 2 and degree == 3:
        slopes = np.diff(values, axis=0) / steps[:, None]
        bends[1:-1] = np.linalg.solve(system, 6 * np.diff(slopes, axis=0))

    def weights(x: Floats) -> Floats:
        i = np.clip(np.searchsorted(knots, x) - 1, 0, count - 2)
        step, after = steps[i][..., None], ((x - knots[i]) / steps[i])[..., None]
        total = np.zeros(())
        for share, knot in ((1 - after, i), (after, i + 1)):
            inside = np.clip(share, 0, 1)
            cubic = inside**3 + 3 * inside**2 * (share - inside) - share
            total = total + share * values[knot] + cubic * step**2 / 6 * bends[knot]
        return total

    return weights
