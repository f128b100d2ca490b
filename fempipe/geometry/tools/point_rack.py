"""A rack that the user gives as points, made into smooth edges.

An envelope needs normals, and contact pressure needs curvatures, which rounded points do not hold.
So the flank is a least-squares polynomial of the lowest degree that keeps within the points' own
scatter, and the tip is a smoothing spline. Coordinates are those of `Rack`, in mm.
"""

import math
from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, cast

import numpy as np
from numpy.polynomial import Chebyshev

from ...numerics import Floats, norm, unit, vectors
from ..envelope import Curve
from ..involute.gear import COAST, DRIVE, SIDES, InvoluteGear
from .edges import Edge, arc, line, normal_angle

# In modules
_CORE = (-0.4, 0.75)  # heights between which the profile must be one smooth flank
_LEAST_SCATTER = 5e-7
_HIDDEN_SCATTER = 2.5e-4
_LARGEST_MISFIT = 0.3  # of the tool's thickness
_SLIGHT_MISFIT = 3e-4

_CORE_DEGREE, _HIGHEST_DEGREE = 11, 19
_CORNER = math.radians(30)  # between two chords
_LONG_CHORD = 5.0  # times a neighbour's length: a straight edge, given by its two ends


@dataclass(frozen=True)
class RackProfile:
    """One tooth of the tool, or half of one, in order along its normal section."""

    x_mm: tuple[float, ...]  # along the datum line
    y_mm: tuple[float, ...]  # from the datum line


class ProfileError(ValueError):
    """Its text is the remedy."""


@dataclass(frozen=True)
class _Side:
    points: Floats  # (n, 3), from the land up
    flank: Chebyshev  # x as a function of y
    first: int  # the points that lie on the flank
    last: int


@dataclass(frozen=True)
class PointRack:
    """Placed so that on the datum line it leaves the gear's thickness, and the stock."""

    profile: RackProfile
    gear: InvoluteGear
    stock: float

    @cached_property
    def _halves(self) -> dict[int, Floats]:
        """Each side's points (n, 3) from the land up, x falling away from the tool's middle."""
        points = vectors(np.array(self.profile.x_mm), np.array(self.profile.y_mm), 0.0)
        points = points[np.append(True, norm(np.diff(points, axis=0)) > 1e-9 * self.gear.module)]
        if not points[:, 1].min() < 0 < points[:, 1].max():
            raise ProfileError("measure y from the datum line, and give points on both its sides")
        if points[0, 1] * points[-1, 1] <= 0:
            half = points if abs(points[0, 0]) < abs(points[-1, 0]) else points[::-1]
            half = vectors(-np.abs(half[:, 0]), half[:, 1] * np.sign(half[-1, 1]), 0.0)
            halves = dict.fromkeys(SIDES, half)
        else:
            whole = points[:: 1 if points[0, 0] < points[-1, 0] else -1]
            whole = whole * [1, np.sign(whole[0, 1]), 0]
            tip = int(whole[:, 1].argmin())
            halves = {DRIVE: whole[tip::-1], COAST: whole[tip:] * [-1, 1, 0]}
        return {side: self._without_lands(half) for side, half in halves.items()}

    def _without_lands(self, half: Floats) -> Floats:
        heights, level = half[:, 1], 1e-9 * self.gear.module
        first = np.flatnonzero(heights <= heights.min() + level)[-1]
        half = half[first : np.flatnonzero(heights >= heights.max() - level)[0] + 1]
        if len(half) < 2 or np.diff(half[:, 1]).min() < -1e-3 * self.gear.module:
            raise ProfileError("give the points in their order along one tooth, or half of one")
        return half

    @property
    def surplus_thickness(self) -> float:
        """Of the tool's tooth on its datum line, over the gear's nominal space."""
        width = -sum(np.interp(0.0, half[:, 1], half[:, 0]) for half in self._halves.values())
        module = self.gear.module
        space = math.pi * module - self.gear.thickness
        if abs(width - space) > _LARGEST_MISFIT * module:
            raise ProfileError(
                f"the tool's tooth is {width:.4g} mm thick on the datum line, but the gear's "
                f"space is {space:.4g} mm; give mm, and for half a tooth measure x from its middle"
            )
        return float(width - space) if abs(width - space) > _SLIGHT_MISFIT * module else 0.0

    @property
    def _withdrawal(self) -> float:
        """How far a roughing tool is drawn back to leave its stock."""
        if not self.stock:
            return 0.0
        wanted = sum(self.stock / math.cos(self.gear.normal_angle(side)) for side in SIDES)
        return (self.surplus_thickness + wanted) * self.gear.module / self.gear.thickness_per_shift

    @property
    def dedendum(self) -> float:
        return -float(self._halves[DRIVE][0, 1]) - self._withdrawal

    @cached_property
    def _scatter(self) -> float:
        """The points' standard deviation: from their decimals, or from short fitted cubics."""
        numbers = np.array([self.profile.x_mm, self.profile.y_mm])
        rounded = [n for n in range(2, 8) if np.abs(numbers.round(n) - numbers).max() < 1e-11]
        estimates = [_LEAST_SCATTER * self.gear.module, *(10.0**-n / 12**0.5 for n in rounded[:1])]
        points = self._halves[DRIVE]
        if len(points) >= 40:
            windows = (points[i : i + 6] for i in range(0, len(points) - 6, len(points) // 40))
            estimates.append(float(np.median([_cubic_scatter(window) for window in windows])))
        return max(estimates)

    @cached_property
    def _sides(self) -> dict[int, _Side]:
        sides = {}
        for side, half in self._halves.items():
            points = half + np.array([0.0, self._withdrawal, 0.0])
            flank, first, last = _fit_flank(points, self.gear.module, 4 * self._scatter)
            stock = self.stock / math.cos(self.gear.normal_angle(side))
            move = self.gear.half_thickness(side) + stock - flank(0.0)
            sides[side] = _Side(points + np.array([move, 0.0, 0.0]), flank + move, first, last)
        return sides

    def pressure_angle(self, side: int) -> float:
        """On the datum line."""
        return math.atan(-self._sides[side].flank.deriv()(0.0))

    def bow(self, side: int) -> float:
        """How far the flank departs from the straight one of the gear's pressure angle."""
        half = self._sides[side]
        y = half.points[half.first : half.last + 1, 1]
        slope = math.tan(self.gear.normal_angle(side))
        return float(np.abs(half.flank(y) - half.flank(0.0) + slope * y).max())

    def smooth_height(self, side: int) -> float:
        """Up to which the points follow the flank; infinite if they all do."""
        half = self._sides[side]
        return float(half.points[half.last, 1]) if half.last < len(half.points) - 1 else math.inf

    @property
    def tip_radius(self) -> float:
        """The mean between slopes of 30° and 60°, where the tip cuts the most stressed fillet."""
        curves = [edge(np.linspace(0, 1, 400)) for edge in self.edges(DRIVE, self.gear.module)]
        points = np.concatenate([curve.points for curve in curves])
        normals = np.concatenate([curve.normals for curve in curves])
        arcs = np.append(0.0, np.cumsum(norm(np.diff(points, axis=0))))
        angles = np.maximum.accumulate(np.arctan2(normals[:, 0], normals[:, 1]))
        steep = min(math.pi / 3, math.pi / 2 - self.gear.drive_angle - 0.05)
        low, high = np.interp([steep / 2, steep], angles, arcs)
        return float(high - low) / (steep / 2)

    def edges(self, side: int, height: float) -> list[Edge]:
        """From the land up to y = height; the last is the flank."""
        half = self._sides[side]
        tip = half.points[: half.first + 1].copy()
        start, top = tip[-1, 1], half.points[half.last, 1]
        tip[-1, 0] = half.flank(start)

        def flank(fraction: Floats) -> Curve:
            # Above its last point it runs straight on
            y = start + fraction * (height - start)
            known = np.minimum(y, top)
            slope = half.flank.deriv()(known)
            points = vectors(half.flank(known) + slope * (y - known), y, 0.0)
            return Curve(points, unit(vectors(1.0, -slope, 0.0)))

        edges, angle = [], 0.0
        for edge in (*_tip_edges(tip, self._scatter), flank):
            if (turned := normal_angle(edge, 0.0)) > angle + 1e-7:
                edges.append(arc(edge(np.array(0.0)).points, 0.0, angle, turned))
            edges.append(edge)
            angle = normal_angle(edge, 1.0)
        return edges


def _cubic_scatter(points: Floats) -> float:
    along = unit(points[-1] - points[0])
    x, y = (points - points[0]) @ along, (points - points[0]) @ [along[1], -along[0], 0.0]
    terms = np.vander(x / x[-1], 4)
    return float(np.linalg.norm(terms @ np.linalg.lstsq(terms, y)[0] - y)) / (len(x) - 4) ** 0.5


def _fit_flank(points: Floats, module: float, tolerance: float) -> tuple[Chebyshev, int, int]:
    """The polynomial x(y) about the datum line, and the first and last points that lie on it."""
    x, y = points[:, 0], points[:, 1]

    def fitted(first: int, last: int, highest: int) -> Chebyshev | None:
        span = slice(first, last + 1)
        most = min(highest, last - first - 1, round(2 * (last - first) ** 0.5))
        for degree in range(1, max(most, 1) + 1):
            curve, _ = Chebyshev.fit(y[span], x[span], degree, full=True)
            if np.abs(curve(y[span]) - x[span]).max() <= tolerance:
                return curve
        return None

    above = int(np.clip(np.argmax(y > 0), 1, None))
    low = min(int(np.argmax(y >= _CORE[0] * module)), above - 1)
    high = max(int(np.flatnonzero(y <= _CORE[1] * module)[-1]), above)
    if (core := fitted(low, high, _CORE_DEGREE)) is None:
        # A few points do not show their scatter, if they were rounded in another unit
        tolerance = max(tolerance, _HIDDEN_SCATTER * module)
        core = fitted(low, high, 2)
    if core is None:
        raise ProfileError(
            "its flank is not one smooth curve; give more points, and give ramps and chamfers as "
            "modifications"
        )
    # Lines and parabolas are exact. Other curves need more terms as the range grows
    degree = core.degree() if core.degree() <= 2 else _HIGHEST_DEGREE
    # It grows both ways alike first, so that neither end uses up all the terms
    for down, up in ((1, 1), (1, 0), (0, 1)):
        ranges = [(max(low - down * n, 0), min(high + up * n, len(y) - 1)) for n in range(len(y))]
        misfit = bisect_left(
            ranges, True, 1, key=lambda bounds: fitted(bounds[0], bounds[1], degree) is None
        )
        low, high = ranges[misfit - 1]
    return fitted(low, high, degree) or core, low, high


def _tip_edges(points: Floats, scatter: float) -> list[Edge]:
    """Splines through the points (n, 3), parted at corners and at the ends of straight edges."""
    chords = np.diff(points, axis=0)
    if not len(chords):
        return []
    lengths, headings = norm(chords), np.arctan2(chords[:, 1], -chords[:, 0])
    shorter = np.minimum(lengths[1:], lengths[:-1])
    uneven = np.maximum(lengths[1:], lengths[:-1]) > _LONG_CHORD * shorter
    sharp = np.abs(np.diff(headings)) > _CORNER + 8 * scatter / shorter
    breaks = [0, *(1 + np.flatnonzero(uneven | sharp)), len(chords)]
    return [_spline_edge(points[first : last + 1], scatter) for first, last in pairwise(breaks)]


def _spline_edge(points: Floats, scatter: float) -> Edge:
    if len(points) == 2:
        return line(*points)
    from scipy.interpolate import BSpline, splprep

    count = len(points)
    (fitted, _), *_ = splprep(
        points[:, :2].T, k=min(count - 1, 3), s=count * scatter**2, full_output=True
    )

    knots, coefficients, degree = cast(Any, fitted)
    spline = BSpline(knots, np.transpose(coefficients), degree)

    def edge(fraction: Floats) -> Curve:
        (x, y), (run, rise) = (np.moveaxis(spline(fraction, order), -1, 0) for order in (0, 1))
        return Curve(vectors(x, y, 0.0), unit(vectors(rise, -run, 0.0)))

    return edge
