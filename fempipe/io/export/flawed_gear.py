"""The mesh of a gear whose teeth differ, for other programs. Millimetres and radians."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...case.building import BuiltPair, loaded_pair
from ...case.building.flaws import flaws_of, mesh_tooth_of
from ...contact.flaws import Flaws
from ...fem.cracks.crack import Crack
from ...fem.cracks.mesh import CrackedMesh, crack_layers, crack_tooth
from ...fem.meshing import GearMesh, Resolution, ToothMesh, mesh_gear, mesh_tooth
from ...geometry.involute.gear import COAST, DRIVE
from ...geometry.motion import spin
from ...numerics import Floats, Ints


@dataclass(frozen=True)
class FlawedGear:
    """It has its cracks, pitch errors and missing teeth, but no spalls.

    A case's tooth 0 is the mesh's tooth 0. After some `pitches`, a later tooth has its place.
    """

    gear_pair: BuiltPair
    index: int
    resolution: Resolution

    @cached_property
    def flaws(self) -> Flaws:
        return flaws_of(self.gear_pair)[self.index]

    @cached_property
    def tooth(self) -> ToothMesh:
        """With the layers that the ends of the cracks need, so that no node hangs."""
        cut, cracks = self.gear_pair.gears[self.index], (crack for _, crack in self.flaws.cracks)
        places = {z for c in cracks for z in crack_layers(cut.tooth.blank, c, self.resolution)}
        return mesh_tooth(cut.tooth, self.resolution, cut.body, tuple(sorted(places)))

    @cached_property
    def _cracked(self) -> dict[int, CrackedMesh]:
        """By the case's numbers of the teeth."""
        distinct: set[Crack] = {crack for _, crack in self.flaws.cracks}
        meshes = {crack: crack_tooth(self.tooth, crack) for crack in distinct}
        return {number: meshes[crack] for number, crack in self.flaws.cracks}

    @cached_property
    def _loaded_side(self) -> int:
        """Errors and the order of the teeth go by the loaded flanks."""
        is_mirrored = loaded_pair(self.gear_pair).is_mirrored
        return DRIVE if is_mirrored == self.gear_pair.is_mirrored else COAST

    @property
    def _behind(self) -> int:
        """The mesh's number of the case's tooth 1."""
        return self._loaded_side * self.gear_pair.mounting.tooth(self.index, -1)

    def numbers(self, teeth: range, pitches: int = 0) -> list[int]:
        """The case's numbers of these teeth of the mesh."""
        count = self.tooth.tooth.blank.stated_teeth
        return [(pitches + self._behind * tooth) % count for tooth in teeth]

    def place(self, number: int) -> int:
        """The mesh's tooth for one of the case's, the short way round from tooth 0."""
        return mesh_tooth_of(self.gear_pair, self.index, self._loaded_side * number)

    def centre(self, pitches: int = 0) -> Floats:
        """(3,): where its eccentricity moves the whole mesh."""
        behind = self.flaws.eccentricity_angle - pitches * self.tooth.tooth.blank.angular_pitch
        return spin(self._behind * behind, np.array([0.0, self.flaws.eccentricity, 0.0]))

    def mesh(self, teeth: range, corners_only: bool, pitches: int = 0) -> GearMesh:
        """About the centre of the teeth."""
        numbers = self.numbers(teeth, pitches)
        cracked = {
            tooth: self._cracked[number]
            for tooth, number in zip(teeth, numbers, strict=True)
            if number in self._cracked
        }
        mesh = mesh_gear(self.tooth, teeth, corners_only, replaced=cracked)
        if self.flaws.pitch:
            mesh = self._turned(mesh, np.array(self.flaws.pitch)[numbers])
        missing = [slot for slot, number in enumerate(numbers) if number in self.flaws.missing]
        return _broken_off(mesh, missing) if missing else mesh

    def crack_faces(self, mesh: GearMesh, pitches: int = 0) -> list[tuple[Ints, Ints]]:
        """For each crack in the mesh, its faces (n, 2) on the side of the rim and of the tooth."""
        numbers = dict(zip(mesh.teeth, self.numbers(mesh.teeth, pitches), strict=True))
        sides = []
        for tooth, nodes in mesh.altered.items():
            lips = (nodes[lip[lip >= 0]] for lip in self._cracked[numbers[tooth]].lips)
            lower, upper = (np.intersect1d(lip, mesh.node_sets["crack_faces"]) for lip in lips)
            sides.append((mesh.faces_among(lower), mesh.faces_among(upper)))
        return sides

    def _turned(self, mesh: GearMesh, arcs: Floats) -> GearMesh:
        """Each tooth turns by its arc. The turn grows through the fillets, from 0 at the root."""
        tooth, blank = self.tooth, self.tooth.tooth.blank
        helix = self.gear_pair.gears[self.index].nominal.helix
        turns = np.zeros(len(mesh.nodes))
        turns[mesh.cells] = arcs[mesh.slots, None] * 2 * math.cos(helix) / blank.module
        root = blank.coordinates(tooth.nodes[tooth.cuts[DRIVE]])[0]
        root = root[root < blank.tip].max()
        flanks = np.concatenate(list(tooth.flanks.values()))
        form = max(blank.coordinates(tooth.nodes[flanks])[0].min(), root + 0.1 * blank.module)
        shares = np.interp(blank.coordinates(mesh.nodes)[0], [root, form], [0.0, 1.0])
        angles = self._loaded_side * shares * turns / blank.teeth
        return replace(mesh, nodes=spin(angles, mesh.nodes))


def _broken_off(mesh: GearMesh, slots: list[int]) -> GearMesh:
    """Without the cells between the flanks of these teeth."""
    is_kept = np.ones(len(mesh.cells), bool)
    for slot in slots:
        is_kept[mesh.slots == slot] = mesh.tooth.is_stump
    used = np.unique(mesh.cells[is_kept])
    # One more, so that -1 stays -1
    renumber = np.full(len(mesh.nodes) + 1, -1)
    renumber[used] = np.arange(len(used))
    sets = {name: renumber[np.intersect1d(nodes, used)] for name, nodes in mesh.node_sets.items()}
    return replace(
        mesh,
        nodes=mesh.nodes[used],
        cells=renumber[mesh.cells[is_kept]],
        numbers=renumber[mesh.numbers],
        node_sets=sets,
        slots=mesh.slots[is_kept],
        altered={number: renumber[nodes] for number, nodes in mesh.altered.items()},
    )
