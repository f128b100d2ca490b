"""What the flaws of two gears add to the gaps of their mesh. Separations are radians of the wheel.

A pitch error turns one tooth, and an eccentricity shifts them all. Both are so small that they add
one number to the separation of a tooth pair: the motion along the normal of its contact.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..fem.cracks.gear import CrackedGear
from ..geometry import GearPair
from ..geometry.tca import nearest
from ..numerics import Floats, Ints
from .bands import lay_points
from .flaws import Flaws, Spall

MISSING = 1.0  # the separation of a pair that lacks a tooth, as of flanks that do not face
_STEPS = 32  # to a pitch, at which the normals are kept


@dataclass(frozen=True)
class RealTeeth:
    """`numbers` are those of the pinion's and the wheel's teeth, as `Flaws` counts them."""

    gear_pair: GearPair
    facing: range
    side: int  # of the real teeth, on which the mesh is
    flaws: tuple[Flaws, Flaws]
    # By gear, at angle 0, once they are condensed; and the first mesh's pairs that feel them
    cracks: dict[int, CrackedGear] = field(default_factory=dict)
    near: range = range(0)

    def count(self, gear: int) -> int:
        """After so many pitches, a gear's teeth come again."""
        return self.gear_pair.gears[gear].tooth.blank.stated_teeth

    @property
    def period(self) -> int:
        """The pitches after which the same flaws meet again: at most the hunting cycle."""
        return math.lcm(*(self.count(gear) for gear in (0, 1) if self.flaws[gear]))

    @property
    def largest_step(self) -> float:
        """The most by which pitch errors and missing teeth part two neighbours' separations."""
        return float(sum(np.abs(each - np.roll(each, 1)).max() for each in self._by_tooth))

    @property
    def largest_closing(self) -> float:
        """The most backlash that the flaws can take up."""
        steps = (np.abs(each - np.roll(each, 1)) for each in self._by_tooth)
        by_pitch = sum(2 * step.max(where=step < MISSING / 2, initial=0.0) for step in steps)
        eccentricity = sum(flaws.eccentricity for flaws in self.flaws)
        return float(by_pitch + 2 * eccentricity / self.gear_pair.mounting.base_radii[1])

    def offsets(self, numbers: tuple[Ints, Ints], passages: Floats) -> Floats:
        """The separation that the flaws add to tooth pairs at these passages. Arrays broadcast."""
        offsets = np.zeros(np.broadcast(*numbers, passages).shape)
        for gear, flaws in enumerate(self.flaws):
            teeth = numbers[gear] % self.count(gear)
            offsets += self._by_tooth[gear][teeth]
            if flaws.eccentricity:
                offsets -= self._closed_by_eccentricity(gear, teeth, passages)
        return offsets

    def damage(self, numbers: Ints) -> Ints:
        """For teeth that meet, a number for their cracks and spalls; 0 if they have none."""
        marks = []
        for gear, flaws in enumerate(self.flaws):
            teeth = numbers % self.count(gear)
            is_damaged = np.isin(teeth, [tooth for tooth, _ in (*flaws.cracks, *flaws.spalls)])
            marks.append(np.where(is_damaged, teeth + 1, 0))
        return marks[0] * (self.count(1) + 1) + marks[1]

    def cracks_at(self, pitches: int) -> dict[int, CrackedGear]:
        """By gear, so many pitches later, if one of them is then on a tooth of the `near` pairs."""
        found, pairs = {}, self.near
        for gear, cracked in self.cracks.items():
            count = self.count(gear)
            for tooth, _ in self.flaws[gear].cracks:
                pair = (pitches - tooth - pairs.start) % count + pairs.start
                if pair in pairs:
                    found[gear] = cracked.shifted(self.gear_pair.mounting.tooth(gear, tooth + pair))
        return found

    def spalls(self, numbers: tuple[int, int]) -> tuple[tuple[int, Spall], ...]:
        """Those on the touching flanks of one tooth pair, each with its gear."""
        return tuple(
            (gear, spall)
            for gear, flaws in enumerate(self.flaws)
            for tooth, spall in flaws.spalls
            if tooth == numbers[gear] % self.count(gear) and self.side > 0
        )

    @cached_property
    def _by_tooth(self) -> list[Floats]:
        """For each gear, the separation that each tooth's pitch error or absence adds."""
        separations = []
        for gear, (cut, flaws) in enumerate(zip(self.gear_pair.gears, self.flaws, strict=True)):
            blank, arcs = cut.tooth.blank, np.zeros(self.count(gear))
            arcs[: len(flaws.pitch)] = flaws.pitch
            reference_radius = blank.teeth * blank.module / (2 * math.cos(cut.nominal.helix))
            to_wheel = 1.0 if gear else abs(self.gear_pair.mounting.ratio)
            separation = -self.side * to_wheel * arcs / reference_radius
            separation[list(flaws.missing)] = MISSING
            separations.append(separation)
        return separations

    def _closed_by_eccentricity(self, gear: int, teeth: Ints, passages: Floats) -> Floats:
        flaws, blank = self.flaws[gear], self.gear_pair.gears[gear].tooth.blank
        # The polar angle of the shift in each tooth's own frame. Later teeth are behind
        behind = self.side * self.gear_pair.mounting.tooth(gear, -1)
        polar = behind * (flaws.eccentricity_angle - blank.angular_pitch * teeth)
        known, normals = self._normals
        x, y = (np.interp(passages, known, normals[gear][:, axis]) for axis in (0, 1))
        return flaws.eccentricity * (y * np.cos(polar) - x * np.sin(polar))

    @cached_property
    def _normals(self) -> tuple[Floats, tuple[Floats, Floats]]:
        """Passages, and each gear's outward normal at the first touch, over the wheel's lever."""
        gear_pair, mounting = self.gear_pair, self.gear_pair.mounting
        steps = np.arange((self.facing.start - 1) * _STEPS, self.facing.stop * _STEPS + 1)
        touch = nearest(gear_pair, gear_pair.angular_pitch * steps / _STEPS)
        faces = np.isfinite(touch.separation)
        bands = lay_points(gear_pair, touch.angle[faces], touch.face_coord[faces])
        passages, normals = bands.angle[::2], bands.normal[::2] / bands.arms[1][::2, None]
        origin = mounting.to_wheel(passages, np.zeros_like(normals))
        return passages, (normals, origin - mounting.to_wheel(passages, normals))
