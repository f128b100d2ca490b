"""Several teeth, or the whole gear, as copies of one tooth's mesh."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...geometry.involute.gear import COAST, DRIVE, SIDE_NAMES
from ...geometry.motion import spin
from ...numerics import Floats, Ints
from .element import FACES
from .tooth_mesh import ToothMesh


@dataclass(frozen=True)
class AlteredTooth:
    """A `ToothMesh` with some cells replaced, which keeps its joints, its seat and its flanks."""

    nodes: Floats  # (n, 3): all those of the usual tooth, used or not, and then its own
    cells: Ints  # (m, 20)
    node_sets: dict[str, Ints]  # to add to those of the gear


@dataclass(frozen=True)
class GearMesh:
    """In the gear's frame."""

    tooth: ToothMesh
    teeth: range  # tooth k is k angular pitches counter-clockwise of tooth 0
    nodes: Floats  # (n, 3), mm
    cells: Ints  # (m, 20 or 8), in VTK's order
    numbers: Ints  # (teeth, nodes of one tooth): each copy's nodes in this mesh, or -1
    node_sets: dict[str, Ints]  # drive_flanks, coast_flanks, drive_fillets, coast_fillets, rim
    slots: Ints  # (m,): the place of each cell's tooth among `teeth`, rising
    altered: dict[int, Ints]  # by tooth, as a row of `numbers`: the nodes of its `AlteredTooth`

    def faces_among(self, nodes: Ints) -> Ints:
        """Cell and face numbers (n, 2) of the faces with all their corners in a surface's set."""
        return np.argwhere(np.isin(self.cells[:, :8], nodes)[:, FACES[:, :4]].all(axis=-1))


def bolted_teeth(tooth: ToothMesh) -> Ints:
    """The teeth behind which a ring is held: as evenly spread as they can be, about tooth 0.

    Tooth 0 is in the middle of the widest span.
    """
    count, bolts = tooth.tooth.blank.teeth, int(tooth.body.support)
    held = -(-np.arange(bolts) * count // bolts)
    return (held - held[1] // 2 + count // 2) % count - count // 2


def mesh_gear(
    tooth: ToothMesh,
    teeth: range,
    corners_only: bool = False,
    held_cuts: bool = True,
    replaced: Mapping[int, AlteredTooth] | None = None,
) -> GearMesh:
    """The set `rim` is the bore, or its patches at a ring's bolts.

    In a sector with `held_cuts` it has the two cut faces too. Some teeth may be `replaced`.
    """
    blank, replaced = tooth.tooth.blank, replaced or {}
    whole = len(teeth) == blank.teeth
    numbers = np.arange(len(teeth) * len(tooth.nodes)).reshape(len(teeth), -1)
    numbers[1:, tooth.cuts[COAST]] = numbers[:-1, tooth.cuts[DRIVE]]
    if whole:
        numbers[0, tooth.cuts[COAST]] = numbers[-1, tooth.cuts[DRIVE]]
    nodes = spin(blank.angular_pitch * np.array(teeth)[:, None], tooth.nodes).reshape(-1, 3)
    by_tooth, altered = list(numbers[:, tooth.cells]), {}
    for number, other in replaced.items():
        slot, added = (number - teeth.start) % blank.teeth, other.nodes[len(tooth.nodes) :]
        altered[number] = np.append(numbers[slot], len(nodes) + np.arange(len(added)))
        nodes = np.vstack([nodes, spin(blank.angular_pitch * number, added)])
        by_tooth[slot] = altered[number][other.cells]
    cells = np.vstack(by_tooth)[:, : 8 if corners_only else 20]
    kept = np.unique(cells)
    renumber = np.full(len(nodes), -1)
    renumber[kept] = np.arange(len(kept))
    numbers = renumber[numbers]
    altered = {number: renumber[own] for number, own in altered.items()}
    sets = _node_sets(tooth, teeth, numbers, held_cuts and not whole)
    for number, other in replaced.items():
        for name, members in other.node_sets.items():
            sets[name] = np.union1d(sets.get(name, kept[:0]), altered[number][members])
    sets = {name: members[members >= 0] for name, members in sets.items()}
    slots = np.repeat(np.arange(len(teeth)), [len(own) for own in by_tooth])
    return GearMesh(tooth, teeth, nodes[kept], renumber[cells], numbers, sets, slots, altered)


def _node_sets(tooth: ToothMesh, teeth: range, numbers: Ints, held_cuts: bool) -> dict[str, Ints]:
    flanks = {side: np.concatenate([tooth.flanks[side], tooth.tips[side]]) for side in SIDE_NAMES}
    sets = {
        f"{name}_{part}": np.unique(numbers[:, faces[side]])
        for part, faces in (("flanks", flanks), ("fillets", tooth.fillets))
        for side, name in SIDE_NAMES.items()
    }
    cut = [numbers[0, tooth.cuts[COAST]], numbers[-1, tooth.cuts[DRIVE]]] if held_cuts else []
    seat, count = numbers[:, tooth.bore], tooth.tooth.blank.teeth
    if isinstance(tooth.body.support, int):
        seat = seat[np.isin(np.array(teeth) % count, bolted_teeth(tooth) % count)]
    return sets | {"rim": np.unique(np.concatenate([seat.ravel(), *cut]))}
