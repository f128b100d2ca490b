"""The model that is exported: one gear, or the pair just touching, in one numbering."""

from dataclasses import dataclass, field

import numpy as np

from ...elastic import Elastic
from ...fem.meshing.element import FACES, scaled_jacobians, volumes
from ...geometry import Tooth
from ...geometry.gears.body import BodyShape
from ...numerics import Floats, Ints
from .tooth_load import ToothLoad


@dataclass(frozen=True)
class Part:
    name: str  # "pinion" or "wheel"
    material: Elastic
    tooth: Tooth
    teeth: range
    pose: Floats  # (4, 4), from the gear's frame to the model's
    cells: range
    body: BodyShape
    numbers: tuple[int, ...] = ()  # the case's, of its `teeth`
    has_equal_teeth: bool = True


@dataclass(frozen=True)
class Loading:
    """How the pair is driven. The pinion's rim turns about z."""

    torque: float | None  # N·mm
    closing_angle: float  # that brings the flanks under about the full load, radians
    penalty: float  # MPa/mm
    contacts: list[tuple[str, str]]  # face sets: the pinion's, the wheel's
    reach: float  # mm: flanks farther apart than this will not touch


@dataclass(frozen=True)
class CrackContact:
    """The two sides of one crack, which must not pass through each other."""

    name: str
    faces: tuple[Ints, Ints]  # (n, 2) each: on the side of the rim, and of the tooth
    penalty: float  # MPa/mm


@dataclass(frozen=True)
class Assembly:
    """Numbers count from 0; lengths are in mm."""

    title: str  # printable ASCII
    element: str
    nodes: Floats
    cells: Ints  # (m, 8 or 20), in VTK's order
    parts: list[Part]
    node_sets: dict[str, Ints]
    face_sets: dict[str, Ints]  # (n, 2): a cell and one of its FACES; of each surface's node set
    contact_faces: dict[str, Ints]  # the driving flanks, tooth by tooth
    loading: Loading | None  # of a pair
    tooth_load: ToothLoad | None = None  # of one gear
    cracks: list[CrackContact] = field(default_factory=list)

    def face_nodes(self, faces: Ints) -> Ints:
        """(n, 4 or 8), counter-clockwise seen from outside."""
        size = 4 if self.cells.shape[1] == 8 else 8
        return self.cells[faces[:, :1], FACES[faces[:, 1], :size]]

    @property
    def held(self) -> Ints:
        return self.node_sets[f"{self.parts[-1].name}_rim"]

    @property
    def min_scaled_jacobian(self) -> float:
        return min(float(scaled_jacobians(self.nodes, cells).min()) for cells, _ in self._batches)

    @property
    def volume(self) -> float:
        return float(sum(n * volumes(self.nodes, cells).sum() for cells, n in self._batches))

    @property
    def _batches(self) -> list[tuple[Ints, int]]:
        """Cells, about a tooth at a time, and how many copies of them the model has."""
        batches = []
        for part in self.parts:
            teeth = np.array_split(self.cells[part.cells.start : part.cells.stop], len(part.teeth))
            batches += [(teeth[0], len(teeth))] if part.has_equal_teeth else [(t, 1) for t in teeth]
        return batches
