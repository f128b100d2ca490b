"""A stepped, hollow shaft as a Timoshenko beam with torsion. N, mm and radians.

Each node has three shifts and three turns. The elements' matrices are exact for loads at nodes
(Przemieniecki 1968), so their lengths do not matter.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..elastic import Elastic
from ..geometry.gears.shaft import SAME_PLACE, Shaft
from ..numerics import Floats, Ints, midpoints

_DRAWN_PLACES = 41
_RIGID = 1e30  # N/mm


def shear_coefficient(hollowness: float, ratio: float) -> float:
    """Of a tube whose bore is this share of its diameter (Cowper 1966)."""
    wall = (1 + hollowness**2) ** 2
    return 6 * (1 + ratio) * wall / ((7 + 6 * ratio) * wall + (20 + 12 * ratio) * hollowness**2)


def element_stiffness(length: float, diameter: float, bore: float, material: Elastic) -> Floats:
    """(12, 12), along z."""
    modulus, ratio = material.youngs_modulus, material.poisson_ratio
    shear = modulus / (2 * (1 + ratio))
    area, inertia = math.pi * (diameter**2 - bore**2) / 4, math.pi * (diameter**4 - bore**4) / 64
    shear_rigidity = shear_coefficient(bore / diameter, ratio) * shear * area
    phi = 12 * modulus * inertia / (shear_rigidity * length**2)
    # The two ways to strain it in bending: a shear force, and an even moment
    sway, arc = np.array([1, length / 2, -1, length / 2]), np.array([0, 1, 0, -1])
    bending = 12 / (length**2 * (1 + phi)) * np.outer(sway, sway) + np.outer(arc, arc)
    matrix = np.zeros((12, 12))
    for dofs, sign in (([0, 4, 6, 10], 1), ([1, 3, 7, 9], -1)):
        signs = np.array([1, sign, 1, sign])
        matrix[np.ix_(dofs, dofs)] = modulus * inertia / length * bending * np.outer(signs, signs)
    for dofs, rigidity in (([2, 8], modulus * area), ([5, 11], 2 * shear * inertia)):
        matrix[np.ix_(dofs, dofs)] = rigidity / length * np.array([[1, -1], [-1, 1]])
    return matrix


@dataclass(frozen=True)
class Beam:
    """With y towards the mesh and the gear's own z, so the shaft's places are times `sign`."""

    shaft: Shaft
    sign: float
    z: Floats  # of the nodes, rising
    stiffness: Floats  # without the bearings

    @classmethod
    def of(cls, shaft: Shaft, sign: float, rings: Floats, seat_diameter: float) -> "Beam":
        """With nodes at the gear's `rings`. Among them, it is no wider than the seat."""
        ends = [end for section in shaft.sections for end in (section.start, section.end)]
        given = [
            *ends,
            *(bearing.at for bearing in shaft.bearings),
            *(load.at for load in shaft.loads),
        ]
        given.append(shaft.torque_at)
        z = list(rings)
        for place in sign * np.append(given, np.linspace(min(ends), max(ends), _DRAWN_PLACES)):
            if np.abs(np.array(z) - place).min() > 2 * SAME_PLACE:
                z.append(place)
        places, material = np.sort(z), shaft.material
        stiffness = np.zeros((6 * len(z), 6 * len(z)))
        for index, (middle, length) in enumerate(
            zip(midpoints(places), np.diff(places), strict=True)
        ):
            section = min(
                shaft.sections, key=lambda s: max(s.start - sign * middle, sign * middle - s.end)
            )
            within = rings[0] < middle < rings[-1]
            diameter = min(section.diameter, seat_diameter) if within else section.diameter
            if min(ends) < sign * middle < max(ends) and diameter > section.bore:
                element = slice(6 * index, 6 * index + 12)
                stiffness[element, element] += element_stiffness(
                    length, diameter, section.bore, material
                )
        return cls(shaft, sign, places, stiffness)

    def dofs(self, z: Floats | float) -> Ints:
        """The six of the node at each place, in a row."""
        nodes = np.abs(self.z - np.reshape(z, (-1, 1))).argmin(axis=1)
        return (6 * nodes[:, None] + np.arange(6)).ravel()

    def deflections(self, stiffness: Floats, forces: Floats) -> Floats:
        """Under `forces` (dofs, n) on the bearings, with the gear's stiffness in `stiffness`.

        The shaft cannot turn where the torque enters, nor move along its axis at the first bearing.
        """
        matrix, shaft = stiffness.copy(), self.shaft
        held = [self.dofs(self.sign * shaft.torque_at)[5]]
        held.append(self.dofs(self.sign * shaft.bearings[0].at)[2])
        for bearing in shaft.bearings:
            dofs = self.dofs(self.sign * bearing.at)
            matrix[dofs[3:5], dofs[3:5]] += bearing.tilt_stiffness
            if bearing.radial_stiffness is None:
                held += list(dofs[:2])
            else:
                matrix[dofs[:2], dofs[:2]] += bearing.radial_stiffness
        free, deflections = np.setdiff1d(np.arange(len(matrix)), held), np.zeros_like(forces)
        scale = 1 / np.sqrt(matrix.diagonal()[free, None])
        deflections[free] = scale * np.linalg.solve(
            scale * matrix[np.ix_(free, free)] * scale.T, scale * forces[free]
        )
        return deflections

    def bearing_loads(self, reactions: Floats) -> Floats:
        """Radial, in the order of the bearings, from the nodal forces that they exert."""
        places = self.sign * np.array([bearing.at for bearing in self.shaft.bearings])
        loads = np.hypot(*reactions[self.dofs(places)].reshape(-1, 6).T[:2])
        # Bearings at one place share their load as their stiffnesses do
        springs = np.array([bearing.radial_stiffness or _RIGID for bearing in self.shaft.bearings])
        nodes = self.dofs(places)[::6]
        return loads * springs / ((nodes == nodes[:, None]) @ springs)

    def other_loads(self, torque: float, coast: bool) -> Floats:
        """The nodal forces of the shaft's other loads, at a torque of the pinion in N·mm.

        The coast flanks are solved as the mirror image of the pair. Forces that follow the torque
        then turn round, apart from their radial parts.
        """
        forces = np.zeros(len(self.stiffness))
        for load in self.shaft.loads:
            size = torque / load.at_torque if load.at_torque else 1.0
            sense = -1 if coast and load.at_torque else 1
            angle = load.angle
            outward = np.array([-math.sin(angle), math.cos(angle), 0.0])
            along = load.tangential * np.cross([0, 0, 1], outward) + [0, 0, load.axial]
            axes = np.array([self.sign * (-1 if coast else 1), 1, self.sign])
            force = size * (sense * along - load.radial * outward) * axes
            moment = np.cross(load.radius * outward * axes, force)
            forces[self.dofs(self.sign * load.at)] += np.append(force, moment)
        return forces
