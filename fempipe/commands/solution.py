"""A solved model: its result, and its contact, fillet stress and fields as arrays."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ..analysis.results import RunResult
from ..arguments import argument, plain
from ..case.schema import choice, count, read_value, refusal
from ..geometry.motion import move, turn
from ..numerics import Flags, Floats, Ints
from .mesh import Field

if TYPE_CHECKING:
    from ..fem.meshing import ToothMesh
    from ..system import Position, SolvedCycle

_MIRRORED_CELL = [0, 3, 2, 1, 4, 7, 6, 5, 11, 10, 9, 8, 15, 14, 13, 12, 16, 19, 18, 17]


@dataclass(frozen=True, repr=False, eq=False)
class Contact:
    """The loaded contact cells at one position, on the pinion's flanks and in the fixed frame.

    Attributes:
        points: (n, 3) centres, in mm.
        corners: (n, 4, 3), in mm.
        pressure: (n,) in MPa. Beside a loaded sharp edge it depends on the resolution.
        area: (n,) in mm².
        normal: (n, 3) unit vectors out of the pinion. The wheel bears pressure · area · normal.
        pair: (n,) the tooth pair. Pair k is k angular pitches ahead of pair 0.
    """

    points: Floats
    corners: Floats
    pressure: Floats
    area: Floats
    normal: Floats
    pair: Ints

    def __repr__(self) -> str:
        return f"<Contact {len(self.points)} cells on the pairs {np.unique(self.pair).tolist()}>"


@dataclass(frozen=True, repr=False, eq=False)
class FilletStress:
    """The stress on the fillets of the teeth near the mesh, at every position.

    It is 0 at points so near to the contact that the stress there is not the root's, and
    about a crack. At each position, the teeth have the numbers that they have in the first pitch.

    Attributes:
        points: (n, 3) in mm, in the gear's own frame.
        stress: (positions, n) largest principal stress in MPa, by the rows of `result.cycle`.
        von_mises: (positions, n) in MPa.
        tooth: (n,) the tooth. Tooth k is k angular pitches counter-clockwise of tooth 0.
        drive_side: (n,) True below the driving flank, and False below the coast flank.
    """

    points: Floats
    stress: Floats
    von_mises: Floats
    tooth: Ints
    drive_side: Flags

    def __repr__(self) -> str:
        return f"<FilletStress {len(self.points)} points at {len(self.stress)} positions>"


class Solution:
    """What `Model.solve` returns. A `row` is an index into `result.cycle`.

    With a duty, the arrays are those of the largest torque.

    >>> case = fempipe.load_case("fzg-c", {"analysis.resolution": "coarse"})
    >>> contact = fempipe.Model(case).solve({"load.torque": 100}, at=[0]).contact(0)
    >>> round(float(contact.pressure @ contact.area), -1)  # the normal force, N
    2960.0
    """

    def __init__(self, result: RunResult, solved: "SolvedCycle") -> None:
        self.result, self._solved = result, solved
        # The coast flanks are solved as the mirror image, which these arrays undo
        self._mirror = np.array([-1 if solved.model.gear_pair.is_mirrored else 1, 1, 1])

    def __repr__(self) -> str:
        return f"<Solution of {self.result!r}>"

    def _repr_html_(self) -> str:
        return self.result._repr_html_()

    def contact(self, row: int) -> Contact:
        """The contact cells that carry load."""
        from ..analysis.results.fields import contact_field

        position, gear_pair = self._position(row), self._solved.model.gear_pair
        cells, areas, normals = contact_field(self._solved, position), [], []
        for contact in position.contacts:
            strips = np.nonzero(contact.pressure > 0)[0]
            areas.append(contact.strips.areas[strips] / contact.strips.cells)
            normals.append(
                turn(gear_pair.mounting.pose(0, contact.passage), contact.normals[strips])
            )
        return Contact(
            points=cells.corners.mean(axis=1) * self._mirror,
            corners=cells.corners[:, :: int(self._mirror[0])] * self._mirror,
            pressure=cells.pressure,
            area=np.concatenate(areas),
            normal=np.concatenate(normals) * self._mirror,
            pair=cells.pairs,
        )

    def fillet_stress(self, gear: str = "pinion") -> FilletStress:
        """From the strain of the surface itself: the stresses that `result` reports."""
        from ..formulas.strength import invariants
        from ..geometry.involute.gear import DRIVE, SIDES
        from ..system.position import BATCH
        from ..system.root_stress import fillet_stresses

        index, model, positions = (
            gear_index(gear),
            self._solved.model,
            self._solved.distinct.positions,
        )
        states = {id(position.contacts): state for state, position in enumerate(positions)}
        rows = [states[id(position.contacts)] for position in self._solved.positions]
        batches = []
        for start in range(0, len(positions), BATCH):
            batch = positions[start : start + BATCH]
            tensors = fillet_stresses(model, index, batch)
            batches.append(np.reshape(invariants(tensors), (2, len(batch), -1)))
        tooth, teeth = model.bodies[index].tooth, np.array(model.teeth(index))
        local = tooth.recovery_points.points
        points = move(tooth.mesh.tooth.blank.index(teeth)[:, None], local.reshape(-1, 3))
        principal, von_mises = np.concatenate(batches, axis=1)[:, rows]
        on_drive_side = np.equal(SIDES, DRIVE) != model.gear_pair.is_mirrored
        return FilletStress(
            points=points.reshape(-1, 3) * self._mirror,
            stress=principal,
            von_mises=von_mises,
            tooth=np.repeat(teeth * self._mirror[0], points.shape[1]),
            drive_side=np.tile(np.repeat(on_drive_side, points.shape[1] // 2), len(teeth)),
        )

    def field(self, row: int, gear: str = "pinion", teeth: int | None = None) -> Field:
        """Displacement and stress of all the solved teeth, or of so many about tooth 0."""
        from ..analysis.results.fields import gear_field

        index, position = gear_index(gear), self._position(row)
        body = self._solved.model.bodies[index]
        shown = read_teeth(teeth, body.tooth.mesh) if body.whole or teeth else body.teeth
        if not body.whole:
            shown = range(max(shown.start, body.teeth.start), min(shown.stop, body.teeth.stop))
        solved = gear_field(self._solved, position, index, shown)
        field = Field(
            solved.points,
            solved.mesh.cells,
            solved.mesh.node_sets,
            displacement=solved.displacement,
            stress=solved.stress,
        )
        return _mirrored(field) if self._solved.model.gear_pair.is_mirrored else field

    def _position(self, row: int) -> "Position":
        positions, row = self._solved.positions, plain(row)
        if not isinstance(row, int) or not -len(positions) <= row < len(positions):
            raise refusal("row", row, f"give a row of the cycle, from 0 to {len(positions) - 1}")
        return positions[row]


def _mirrored(field: Field) -> Field:
    """In the plane x = 0. The cells are numbered the other way round, to keep their volumes."""
    mirror, sides = np.array([-1, 1, 1]), {"drive": "coast", "coast": "drive"}
    return Field(
        field.points * mirror,
        field.cells[:, _MIRRORED_CELL],
        {
            sides.get(name[:5], name[:5]) + name[5:]: nodes
            for name, nodes in field.node_sets.items()
        },
        displacement=field.displacement * mirror,
        stress=field.stress * np.outer(mirror, mirror),
    )


def gear_index(gear: str) -> int:
    """0 for the pinion and 1 for the wheel."""
    return int(read_value(argument("gear"), gear, choice("pinion", "wheel")) == "wheel")


def read_teeth(wanted: int | str | None, tooth: "ToothMesh") -> range:
    """So many teeth about tooth 0, or all of them."""
    from ..case.building.capacity import MOST_ELEMENTS

    total = tooth.tooth.blank.stated_teeth
    given = read_value("teeth", "all" if wanted is None else wanted, count(1, 10_000, "all"))
    teeth = total if given == "all" else min(given, total)
    if teeth * len(tooth.cells) > MOST_ELEMENTS:
        raise refusal("teeth", teeth, f"ask for at most {MOST_ELEMENTS // len(tooth.cells)}")
    return range(-(teeth // 2), teeth - teeth // 2)
