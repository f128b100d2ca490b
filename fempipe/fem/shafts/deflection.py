"""How the shafts open and close a mesh under the mean load of its cycle.

A shaft yields many times more than teeth do, but mostly alike at every position. So this gap tells
the search where along the face to lay its strips. The forces are solved with the shafts' own
coordinates instead. Gaps are along the transverse line of action, in mm.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.polynomial import Legendre

from ...geometry import GearPair
from ...numerics import Floats, Values, midpoints
from ..elastic.mesh_frame import MeshFrame
from ..elastic.seated_shaft import SeatedShaft

SLICES, _DEGREE = 40, 6


@dataclass(frozen=True)
class Shafts:
    """Those of the pinion (0) and the wheel (1) of one mesh, as far as they have one."""

    gear_pair: GearPair
    gears: dict[int, SeatedShaft]
    frames: tuple[MeshFrame, MeshFrame]
    loads: Floats  # on equal slices of the common face, in N along the transverse line of action
    # The mean forces of other meshes on each shaft's rings
    from_other_meshes: dict[int, Floats] = field(default_factory=dict)

    @property
    def edges(self) -> Floats:
        """Of the slices, as the pinion's z."""
        return np.linspace(*self.gear_pair.common_face, SLICES + 1)

    @property
    def z(self) -> Floats:
        return midpoints(self.edges)

    def face_coords(self, gear: int) -> Floats:
        middles = self.gear_pair.faces.middles
        return self.z - middles[0] + middles[gear]

    def transfer(self, gear: int) -> Floats:
        """From the slices, at the pitch point, to one gear's rings."""
        shaft, frame, face_coord = self.gears[gear], self.frames[gear], self.face_coords(gear)
        profile_coord = frame.pitch_line(shaft.tooth, face_coord)
        return shaft.transfer(frame, profile_coord, face_coord, -frame.twist * face_coord)

    def on_rings(self, gear: int) -> Floats:
        """The mean forces of all meshes on one gear's rings."""
        return self.loads @ self.transfer(gear) + self.from_other_meshes.get(gear, 0.0)

    def flexibility(self) -> tuple[Floats, Floats]:
        """The compliance between the slices, and the gaps that the shafts' other loads open."""
        compliance, opened = np.zeros((SLICES, SLICES)), np.zeros(SLICES)
        for gear, shaft in self.gears.items():
            transfer = self.transfer(gear)
            compliance += transfer @ shaft.compliance @ transfer.T
            opened += transfer @ shaft.offset
            if gear in self.from_other_meshes:
                opened += transfer @ shaft.compliance @ self.from_other_meshes[gear]
        return compliance, opened

    @cached_property
    def gap(self) -> Legendre:
        """By the pinion's z: all that the shafts yield under the `loads`."""
        compliance, offset = self.flexibility()
        return Legendre.fit(self.z, compliance @ self.loads + offset, _DEGREE, self.edges[[0, -1]])

    @cached_property
    def mean_gap(self) -> float:
        """Weighted by the load. It only turns the gears, and is no part of their deflection."""
        return float(np.average(self.gap(self.z), weights=self.loads if self.loads.any() else None))

    def uneven_gap(self, face_coord: Values) -> Floats:
        """The `gap` less its mean. It stays level a little beyond the common face."""
        start, end = self.gap.domain
        spare = (end - start) / SLICES
        return self.gap(np.clip(face_coord, start - spare, end + spare)) - self.mean_gap
