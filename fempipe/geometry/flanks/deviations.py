"""Measured deviations as a smooth surface over a flank. Millimetres."""

from collections.abc import Callable

import numpy as np

from ...numerics import Floats, spline_weights
from .modifications import Term

_FREE = 6  # knots that cost a filter nothing: with fewer, a spline cannot follow a crowning


def surface(rolls: Floats, face_coords: Floats, removed: Floats) -> Term:
    """Through the amounts (n, m) at rising roll lengths (n,) and face coordinates (m,)."""
    up, along = spline_weights(rolls), spline_weights(face_coords)

    def term(roll: Floats, face_coord: Floats) -> Floats:
        return np.vecdot(up(np.asarray(roll)) @ removed, along(face_coord))

    return term


def ripple(rolls: Floats, removed: Floats, base_radius: float) -> float:
    """The most hollow curvature of the deviations, as a share of the involute's curvature.

    Near 1 it splits the contact, which one band of cells for each pair cannot follow.
    """
    if len(rolls) < 3:
        return 0.0
    dense = np.linspace(rolls[0], rolls[-1], 8 * len(rolls))
    profiles = spline_weights(rolls)(dense) @ removed
    bend = -np.diff(profiles, 2, axis=0).min() / (dense[1] - dense[0]) ** 2
    arc_per_roll = dense.mean() / base_radius
    return float(bend / arc_per_roll**2 * abs(dense.mean()))


def filtered(
    places: Floats,
    values: Floats,
    most: int,
    resolved: Callable[[Floats, Floats], bool] = lambda *_: True,
) -> tuple[Floats, Floats, float]:
    """A least-squares spline through values (n, m): its knots, its values there, and what it drops.

    Of the splines with up to `most` knots that are `resolved`, it is the one with the least
    Bayesian information criterion, N·ln(mean square) + ln N for each unknown. So a knot is added
    for the shape of the flank, but not for the noise of the probe.
    """
    fits = []
    for count in range(2, min(most, len(places)) + 1):
        knots = np.quantile(places, np.linspace(0, 1, count))
        weights = spline_weights(knots)(places)
        fitted = np.asarray(np.linalg.lstsq(weights, values)[0], float)
        square = float(np.mean((weights @ fitted - values) ** 2))
        if resolved(knots, fitted):
            penalty = max(count, _FREE) * np.log(values.size)
            score = len(places) * np.log(max(square, 1e-14)) + penalty
            fits.append((score, knots, fitted, square**0.5))
    return min(fits, key=lambda fit: fit[0])[1:]
