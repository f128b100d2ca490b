"""One tooth pair's line of contact at one position: its load, its place and its motion."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...geometry import GearPair
from ...numerics import Flags, Floats, clip, cross, dot, norm, unit
from ..dimensions import pitch_point_radii

if TYPE_CHECKING:
    from ...system import PairContact

_STEP = 1e-3  # of a pitch, for the derivative of the gears' motion
_CLEARANCE = 5e-3  # modules: the curvature is taken at least so far inside the working flank


@dataclass(frozen=True)
class Slip:
    """How the flanks move along one line, for each radian that the pinion turns. mm and N·mm."""

    sliding: Floats  # by strip
    rolling: tuple[Floats, Floats]  # of the pinion's and the wheel's surface, across the line
    work: float  # the sum of force times sliding over all cells
    drag: float  # the moment about the pinion's axis of a friction of μ = 1


@dataclass(frozen=True, eq=False)
class LoadedLine:
    """Arrays are by strip, and some strips carry no load. `gear` is 0 for the pinion."""

    gear_pair: GearPair
    contact: "PairContact"
    weight: float  # the share of the cycle that its position stands for

    @property
    def angle(self) -> float:
        """Of the pinion, at which pair 0 stands as this pair does."""
        return self.contact.passage

    @property
    def line_load(self) -> Floats:
        """In N per mm of the line."""
        return self.contact.line_load

    @property
    def pressure(self) -> Floats:
        """The flank pressure in MPa, which is finite beside a loaded edge too."""
        return self.contact.flank_pressures

    def profile_coord(self, gear: int) -> Floats:
        """Of the centre of each strip's load."""
        return self._load_mean(self.contact.profile_coords[gear])

    def face_coord(self, gear: int) -> Floats:
        return np.asarray(self.contact.face_coords[gear].mean(axis=1))

    @cached_property
    def on_tip(self) -> Flags:
        """The strips whose load comes within a cell of a loaded tip's edge."""
        contact = self.contact
        on_tip = np.zeros(len(contact.pressure), bool)
        for tip, gear, heights in zip(
            contact.tips, self.gear_pair.gears, contact.profile_coords, strict=True
        ):
            if tip.load > 0:
                cell = np.abs(heights[:, 1:2] - heights[:, :1])
                near = heights + cell >= gear.tooth.drive_flank.edge
                on_tip |= (near & (contact.pressure > 0)).any(axis=1)
        return on_tip

    @cached_property
    def curvature(self) -> Floats:
        """1/ρ_1 + 1/ρ_2 across the line, in 1/mm, of the working flanks with their reliefs."""
        strips, mounting = self.contact.strips, self.gear_pair.mounting
        start = mounting.to_wheel(self.angle, strips.centre)
        on_wheel = mounting.to_wheel(self.angle, strips.centre + self._across) - start
        curvature, clearance = np.zeros(len(on_wheel)), _CLEARANCE * self.gear_pair.module
        for gear, across in enumerate((self._across, on_wheel)):
            flank, along = self.gear_pair.gears[gear].tooth.drive_flank, self.face_coord(gear)
            up = clip(
                self.profile_coord(gear), flank.form(along) + clearance, flank.edge - clearance
            )
            curvature += np.einsum("si,sij,sj->s", across, flank.curvature(up, along), across)
        return curvature

    @cached_property
    def slip(self) -> Slip:
        """In the pinion's frame.

        The contact of involutes travels along its own normal. So it moves over each surface as fast
        as that surface moves across the line.
        """
        gear_pair, contact, angle = self.gear_pair, self.contact, self.angle
        mounting, strips, step = gear_pair.mounting, contact.strips, _STEP * gear_pair.angular_pitch
        points, normal = strips.points, self._normal[:, None]
        moved = mounting.to_wheel(angle + step, points) - mounting.to_wheel(angle - step, points)
        relative = mounting.directions_to_pinion(angle, moved / (2 * step))
        tangential = relative - dot(relative, normal)[..., None] * normal
        speed, turning = norm(tangential), cross(np.array([0.0, 0.0, 1.0]), points)
        lever = dot(turning, tangential) / np.maximum(speed, 1e-12)
        if gear_pair.kind.has_parallel_axes:
            # Each is its radius of curvature times its turn; strips along a tip would tell wrong
            first, second = (gear.nominal for gear in gear_pair.gears)
            squares = contact.profile_coords[0] ** 2 - first.base_radius() ** 2
            pinion = np.sqrt(np.maximum(squares, 0.0))
            wheel = (sum(pitch_point_radii(gear_pair)) - pinion) * first.teeth / second.teeth
        else:
            pinion = dot(turning, self._across[:, None])
            wheel = pinion - dot(relative, self._across[:, None])
        work, drag = (
            float(dot(contact.pressure, per_force) @ strips.areas) / strips.cells
            for per_force in (speed, lever)
        )
        rolling = self._load_mean(pinion), self._load_mean(wheel)
        return Slip(self._load_mean(speed), rolling, work, drag)

    @cached_property
    def _normal(self) -> Floats:
        return unit(cross(self.contact.strips.along, self.contact.strips.across))

    @cached_property
    def _across(self) -> Floats:
        """Unit vectors (strips, 3) in the pinion's flank, at right angles to the line."""
        return cross(self._normal, unit(self.contact.strips.along))

    def _load_mean(self, values: Floats) -> Floats:
        """Of values (strips, cells), weighted by the pressure. Evenly on a strip without load."""
        weights = self.contact.pressure + 1e-12
        return dot(values, weights / weights.sum(axis=1, keepdims=True))
