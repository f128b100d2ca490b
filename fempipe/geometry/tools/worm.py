"""The worm that grinds a face gear (González Pérez 2003, sections 6.5 to 6.7).

Its thread is the envelope of the shaper's flank, with which it meshes from outside the shaper's
axis, so that both touch the face gear at the pitch point. The worm's axis is x; mm and radians.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...numerics import Floats, Values, cross, dot
from ..envelope import Curve, NoEnvelopeError, cutting_parameters
from ..involute.gear import SIDE_NAMES, SIDES
from ..motion import X, Y, Z, inverse, rotation, screw, translation
from .cutting import SMALLEST_TOOL
from .shaper import Shaper

# Of the flank's normal from the line of centres. At a right angle the contact runs off to infinity
_SLANTS = np.radians([*range(-20, 60, 4), *range(60, 90)])
_ROWS = 7  # up the shaper's flank
_RADII = (30, 20, 15, 12, 10, 8, 6, 5.1)  # in modules, that are tried in place of one too large


@dataclass(frozen=True)
class Worm:
    shaper: Shaper
    radius: float  # of its pitch circle
    threads: int

    @property
    def centre_distance(self) -> float:
        """From the shaper's axis (6.5.1)."""
        return self.radius - self.shaper.rack.gear.radius

    @property
    def lead_angle(self) -> float:
        """6.5.3. The worm is left-handed."""
        return math.asin(self.threads * self.shaper.blank.module / (2 * self.radius))

    @property
    def crossing_angle(self) -> float:
        """Between its axis and the shaper's (6.5.2)."""
        return math.pi / 2 - math.copysign(1, self.shaper.rack.helix) * self._tilt

    @property
    def _tilt(self) -> float:
        return self.shaper.rack.helix - self.lead_angle

    def from_shaper(self, turn: Values) -> Floats:
        """From the shaper's bearings to the worm's frame, when the shaper has turned so far."""
        place = translation(y=-self.centre_distance) @ rotation(Y, -self._tilt)
        return rotation(X, turn * self.shaper.rack.gear.teeth / self.threads) @ inverse(place)

    def profile(self, side: int) -> Floats:
        """Places on the shaper's flank, from its rounding down to what cuts the gear's tip."""
        shaper = self.shaper
        lowest = shaper.rack.gear.radius - shaper.blank.tip
        return np.linspace(shaper.flank_start[side], shaper.along_at(side, lowest), _ROWS)

    def thread(self, profile: Curve, phase: Values) -> tuple[Curve, Floats]:
        """What the shaper's profile cuts when its section stands at the angle `phase`.

        Also the shaper's own turn at that moment.
        """
        twist, radius = self.shaper.rack.twist, self.shaper.rack.gear.radius

        def pose(sweep: Floats, travel: Floats) -> Floats:
            turn = travel / radius
            return self.from_shaper(turn) @ rotation(Z, turn) @ screw(twist, sweep)

        def section(_: Floats, parameters: Floats) -> Floats:
            return radius * (twist * parameters[..., 0] - phase) + parameters[..., 1]

        sweep, travel = cutting_parameters(profile, pose, section, (0.0, radius * phase))
        return profile.moved(pose(sweep, travel)), travel / radius

    def singular_lines(self, side: int) -> tuple[Floats, Floats]:
        """Phases and shaper's turns (2, rows) of the singular points on either side of the pitch
        position, or of the ends of the search where there are none."""
        gear = self.shaper.rack.gear
        nudges = np.eye(3)[:, 1:, None, None]
        flank = self.shaper.flank(
            side, self.profile(side)[:, None] + 1e-4 * gear.module * nudges[:, 0]
        )
        phases = side * _SLANTS - np.arctan2(-flank.normals[0, ..., 0], flank.normals[0, ..., 1])
        thread, turns = self.thread(flank, phases + 1e-6 * nudges[:, 1])
        up, forward = thread.points[1:] - thread.points[0]
        # The thread's area element changes sign at a singular point
        areas = -side * dot(cross(up, forward), thread.normals[0])
        start = int(np.abs(_SLANTS + gear.transverse_angle(side) - math.pi / 2).argmin())
        steps = np.arange(len(_SLANTS))

        def end(area: Floats, direction: int) -> float:
            run = steps[start::direction]
            wrong = np.flatnonzero(area[run] <= 0)
            if not len(wrong):
                return float(run[-1])
            if wrong[0] == 0:
                return float(run[0])
            good, bad = run[wrong[0] - 1 : wrong[0] + 1]
            return float(good + direction * area[good] / (area[good] - area[bad]))

        ends = [[end(area, direction) for direction in (-side, side)] for area in areas]
        first, second = (
            np.array(
                [np.interp(row_ends, steps, row) for row_ends, row in zip(ends, rows, strict=True)]
            ).T
            for rows in (phases, turns[0])
        )
        return first, second

    def working_phases(self, side: int, count: int) -> Floats:
        """Those (rows, count) that grind the gear, from one end of its teeth to the other."""
        shaper = self.shaper
        z = np.linspace(-1, 1, count) * shaper.blank.half_width
        return (
            shaper.meshing_turn(shaper.flank(side, self.profile(side)[:, None]), z)
            + shaper.rack.twist * z
        )

    def usable_turn(self) -> float:
        """How far the shaper can turn with no singular point on either flank's line of contact."""
        spans = [self.singular_lines(side)[1] for side in SIDES]
        return max(float(min(high.min() - low.max() for low, high in spans)), 0.0)

    def serves(self) -> bool:
        """Whether the thread is regular wherever it must grind."""
        for side in SIDES:
            working, (limits, _) = self.working_phases(side, 181).T, self.singular_lines(side)
            if not ((limits[0] <= working) & (limits[1] >= working)).all():
                return False
        return self.usable_turn() >= 2 * math.pi / self.shaper.rack.gear.teeth

    def largest_helix(self) -> float:
        """Of the shaper, at which that turn is still a pitch, for this ratio of radii."""
        rack = self.shaper.rack

        def serves(helix: float) -> bool:
            gear = replace(rack.gear, helix=math.copysign(helix, rack.helix))
            grown = gear.radius - rack.gear.radius
            shaper = replace(
                self.shaper,
                rack=replace(rack, gear=gear, helix=gear.helix),
                outer_radius=self.shaper.outer_radius + grown,
            )
            try:
                worm = Worm(shaper, self.radius * gear.radius / rack.gear.radius, self.threads)
                return worm.usable_turn() >= 2 * math.pi / gear.teeth
            except NoEnvelopeError:
                return False

        low, high = 0.0, math.radians(60)
        while high - low > math.radians(0.5):
            middle = (low + high) / 2
            low, high = (middle, high) if serves(middle) else (low, middle)
        return low


@dataclass(frozen=True)
class WormSetting:
    """Millimetres and degrees."""

    centre_distance: float  # from the shaper's axis
    crossing_angle: float
    lead_angle: float
    usable_turn: float  # of the shaper, between the singular lines
    needed_turn: float  # one pitch of the shaper
    largest_helix_angle: float  # at which the usable turn is still enough; searched up to 60°


@dataclass(frozen=True)
class ThreadPoint:
    """A row of the worm's file. Its axis is x."""

    flank: str  # the gear's that it grinds: "drive" or "coast"
    part: str  # "thread", or "limit": a singular line, or the end of the search for one
    row: int  # from the thread's tip down
    x_mm: float
    y_mm: float
    z_mm: float


def describe(worm: Worm) -> tuple[WormSetting, list[ThreadPoint]]:
    rows = []
    for side, label in SIDE_NAMES.items():
        flank = worm.shaper.flank(side, worm.profile(side)[:, None])
        working, (limits, _) = worm.working_phases(side, 181), worm.singular_lines(side)
        for part, phases in (("thread", working), ("limit", limits.T)):
            for row, line in enumerate(worm.thread(flank, phases)[0].points.tolist()):
                rows += [ThreadPoint(label, part, row, *point) for point in line]
    setting = WormSetting(
        centre_distance=worm.centre_distance,
        crossing_angle=math.degrees(worm.crossing_angle),
        lead_angle=math.degrees(worm.lead_angle),
        usable_turn=math.degrees(worm.usable_turn()),
        needed_turn=360 / worm.shaper.rack.gear.teeth,
        largest_helix_angle=math.degrees(worm.largest_helix()),
    )
    return setting, rows


def smaller_serving_radius(worm: Worm) -> float | None:
    """Of a smaller worm whose thread has no singular points where it must grind."""
    module = worm.shaper.blank.module
    for radius in (float(f"{size * module:.3g}") for size in _RADII):
        with suppress(NoEnvelopeError):
            fits = (SMALLEST_TOOL + worm.threads) * module <= radius < worm.radius
            if fits and replace(worm, radius=radius).serves():
                return radius
    return None
