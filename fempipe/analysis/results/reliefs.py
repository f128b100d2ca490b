"""The reliefs and the crowning that a solved pair needs. Lengths in mm, on the profile as roll."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...case.building import BuiltGear, BuiltPair
from ...system import PairContact, SolvedCycle
from ..dimensions import relative_radius
from ..history import MeshHistory
from .document import StressSummary

TIP, ROOT = "tip_relief", "root_relief"

_LONGEST_RELIEF = 0.45  # of the profile, so that two do not meet
# Relief makes the teeth deflect more, so they need this many times what they lack now
_SPARE = 1.15
# The stiffness of a tooth pair per face width is at least this share of the contact modulus
_SOFTEST_PAIR = 0.1
# The other pairs take over a tip's load, as if they carried at least this share already
_LEAST_CARRIED = 0.5


def profile_ends(gear: BuiltGear) -> dict[str, float]:
    """The roll lengths at which the root relief and the tip relief are deepest."""
    flank, roll_length = gear.tooth.drive_flank, gear.nominal.roll_length
    return {ROOT: roll_length(float(flank.form(0.0))), TIP: roll_length(flank.edge)}


def _whole_micrometres(amount: float) -> float:
    return math.ceil(1e3 * amount) / 1e3


@dataclass(frozen=True)
class Needs:
    """Estimates from one solution, which the warnings turn into advice."""

    gear_pair: BuiltPair
    solution: SolvedCycle
    mesh: MeshHistory
    has_errors: bool = False  # some positions of the solution are of teeth with errors

    @cached_property
    def contacts(self) -> list[PairContact]:
        return [line.contact for line in self.mesh.lines]

    @cached_property
    def deflection(self) -> float:
        """Of the teeth alone. A body that yields moves them all together."""
        lag = max(position.deflection for position in self.solution.positions)
        return min(
            lag * self.gear_pair.mounting.base_radii[1], self._under(self.mesh.peak_line_load)
        )

    def _under(self, line_load: float) -> float:
        return line_load / (_SOFTEST_PAIR * self.solution.model.modulus)

    def at_tip(self, gear: int) -> float:
        """The gap that one gear's tip lacks, to pass without load."""
        tips = (
            (contact.tips[gear], position)
            for position in self.solution.positions
            for contact in position.contacts
        )
        tip, position = max(tips, key=lambda found: found[0].load)
        lag = max(each.transmission_error for each in self.solution.positions)
        if self.has_errors:
            # They shift the whole mesh, so the lag of other positions says nothing of this one
            rest = [each for each in position.contacts if each.tips[gear] is not tip]
            carried = max(sum(contact.share for contact in rest), _LEAST_CARRIED)
            lag = position.transmission_error + position.deflection * (1 / carried - 1)
        overlap = (lag - tip.separation) * self.gear_pair.mounting.base_radii[1]
        # The tip's load bends its own pair, and would bend the pair that takes it over
        of_teeth = self._under(min(self.mesh.peak_line_load, 2 * tip.load))
        return _whole_micrometres(_SPARE * min(overlap, of_teeth))

    def relief_length(self, gear: BuiltGear, key: str, amount: float) -> float:
        """Of the parabolic relief that raises the pressure least.

        The square of Hertz's pressure is in proportion to the curvature and to the line load.
        A short relief adds more curvature, and a long one takes more off the path of contact.
        """
        nominal, ends = gear.nominal, profile_ends(gear)
        lengths = (ends[TIP] - ends[ROOT]) * np.linspace(0.05, _LONGEST_RELIEF, 41)
        # A roll length is r_b/ρ times as long as its arc of the profile
        stretch = nominal.base_radius() / (ends[TIP] if key == TIP else sum(ends.values()) / 2)
        curvature = 1 + 2 * amount * (stretch / lengths) ** 2 * relative_radius(self.gear_pair)
        # The mean share of the load that the parabola takes away, from independent slices
        depth = amount / self.deflection
        unloaded = depth / 3 if depth < 1 else 1 - 2 / (3 * math.sqrt(depth))
        base_pitch = 2 * math.pi * nominal.base_radius() / nominal.teeth
        path = base_pitch * self.gear_pair.geometry.transverse_contact_ratio
        left = np.maximum(1 - 2 * unloaded * lengths / path, 1e-3)
        return float(lengths[(curvature / left).argmin()])

    def root_relief(self, least_load: float) -> tuple[float, float]:
        """The amount to add to the pinion's, and its length, to unload the wheel's tip."""
        pinion, lacking = self.gear_pair.pinion, self.at_tip(1)
        highest = max(
            float(contact.profile_coords[0][contact.pressure > 0].min())
            for contact in self.contacts
            if contact.tips[1].load > least_load
        )
        ends, meeting = profile_ends(pinion), pinion.nominal.roll_length(highest)
        below = meeting - ends[ROOT]
        above = min(self.relief_length(pinion, ROOT, lacking), 0.9 * (ends[TIP] - meeting))
        return _whole_micrometres(lacking * (1 + below / above) ** 2), below + above

    def crowning(self, stress: StressSummary, end: int) -> float:
        """The amount to add to the pinion's, to unload the first (0) or last (-1) slice."""
        assert stress.face_load and stress.face_load_factor
        z, loads = stress.face_load.z, stress.face_load.line_load
        half_width = self.gear_pair.pinion.tooth.blank.half_width
        # The crowning is stated at the pinion's own ends, which may lie beyond the loaded one
        reach = max(abs(z[end]) / half_width, 0.5)
        if self.gear_pair.kind.has_parallel_axes:
            excess = 1 - float(np.mean(loads)) / loads[end]
            return _whole_micrometres(self.deflection * excess / reach**2)
        # A short contact moves inwards by its own length only if the gap opens that steeply
        length = len(z) * (z[1] - z[0]) / stress.face_load_factor
        return _whole_micrometres(self.deflection / length * half_width / (2 * reach))
