"""The model that is exported: one gear, or the pair just touching, in one numbering."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...case.building import BuiltPair, loaded_pair
from ...case.building.capacity import check_capacity, exports_whole
from ...case.building.system import naming_keys
from ...case.schema import refusal
from ...contact.candidates import contact_candidates, facing_pairs
from ...contact.placement import passage
from ...elastic import Elastic
from ...errors import Notice
from ...fem.meshing import GearMesh, Resolution, mesh_gear, mesh_tooth
from ...fem.meshing.element import FACES, scaled_jacobians, volumes
from ...geometry import Tooth
from ...geometry.gears.body import BodyShape
from ...geometry.involute.gear import COAST, DRIVE
from ...geometry.motion import move, translation
from ...geometry.tca import analyse, nearest
from ...numerics import Floats, Ints, cross, norm, unit
from ...system.tooth_pairs import pairs_in_reach, sector_pairs, teeth_of
from .tooth_load import ToothLoad, tooth_load

# Other solvers find the contact on the mesh itself, so their flanks need far smaller cells
_RESOLUTIONS = {
    8: {
        "coarse": Resolution(7, 8, 3, 0.9, 0, 1.0),
        "normal": Resolution(9, 12, 3, 0.55, 0, 0.8),
        "fine": Resolution(14, 20, 4, 0.4, 0, 0.5),
    },
    20: {
        "coarse": Resolution(5, 5, 2, 2.0, 0, 2.0),
        "normal": Resolution(7, 8, 3, 1.3, 0, 1.5),
        "fine": Resolution(10, 14, 3, 0.85, 0, 1.0),
    },
}

# Contact stiffness, in Young's modulus over the module
_PENALTIES = {"coarse": 15.0, "normal": 40.0, "fine": 100.0}

ELEMENTS = {"hex8": 8, "hex20": 20, "hex20r": 20}


@dataclass(frozen=True)
class Part:
    name: str  # "pinion" or "wheel"
    material: Elastic
    tooth: Tooth
    teeth: range
    pose: Floats  # (4, 4), from the gear's frame to the model's
    cells: range
    body: BodyShape


@dataclass(frozen=True)
class Loading:
    """How the pair is driven. The pinion's rim turns about z."""

    torque: float | None  # N·mm
    closing_angle: float  # that brings the flanks under about the full load, radians
    penalty: float  # MPa/mm
    contacts: list[tuple[str, str]]  # face sets: the pinion's, the wheel's
    reach: float  # mm: flanks farther apart than this will not touch


@dataclass(frozen=True)
class Assembly:
    """Numbers count from 0; lengths are in mm."""

    title: str  # printable ASCII
    element: str
    nodes: Floats
    cells: Ints  # (m, 8 or 20), in VTK's order
    parts: list[Part]
    node_sets: dict[str, Ints]
    face_sets: dict[str, Ints]  # (n, 2): a cell and one of its FACES; one for each node set
    contact_faces: dict[str, Ints]  # the driving flanks, tooth by tooth
    loading: Loading | None  # of a pair
    tooth_load: ToothLoad | None = None  # of one gear

    def face_nodes(self, faces: Ints) -> Ints:
        """(n, 4 or 8), counter-clockwise seen from outside."""
        size = 4 if self.cells.shape[1] == 8 else 8
        return self.cells[faces[:, :1], FACES[faces[:, 1], :size]]

    @property
    def held(self) -> Ints:
        return self.node_sets[f"{self.parts[-1].name}_rim"]

    @property
    def min_scaled_jacobian(self) -> float:
        return min(
            float(scaled_jacobians(self.nodes, cells).min()) for cells in self._one_tooth_each
        )

    @property
    def volume(self) -> float:
        sizes = (volumes(self.nodes, cells).sum() for cells in self._one_tooth_each)
        return float(
            sum(size * len(part.teeth) for size, part in zip(sizes, self.parts, strict=True))
        )

    @property
    def _one_tooth_each(self) -> list[Ints]:
        return [self.cells[part.cells[: len(part.cells) // len(part.teeth)]] for part in self.parts]


class Assembler:
    """Meshes once, and then places the gears at any pinion angle."""

    def __init__(self, gear_pair: BuiltPair, element: str, gear: str | None, whole: bool) -> None:
        self.gear_pair, self.element = gear_pair, element
        self.gears = [i for i, cut in enumerate(gear_pair.gears) if gear in (None, cut.name)]
        resolution = _RESOLUTIONS[ELEMENTS[element]][gear_pair.case.analysis.resolution]
        check_capacity(gear_pair, self.gears, resolution, whole)
        self.torque = (
            None if gear_pair.case.load.torque is None else 1e3 * gear_pair.case.load.torque
        )
        # Without a load, a light one decides which teeth are in reach
        self._load = self.torque or gear_pair.module**3 * gear_pair.pinion.nominal.teeth
        self.facing = facing_pairs(gear_pair, analyse(gear_pair).pair.angle)
        with naming_keys(gear_pair):
            reached = pairs_in_reach(gear_pair, self._load, self.facing)
        self.meshes: dict[int, GearMesh] = {}
        for index in self.gears:
            cut = gear_pair.gears[index]
            if whole or exports_whole(gear_pair, index):
                count = cut.tooth.blank.rack_teeth
                teeth = range(-count // 2, count // 2) if count else range(cut.tooth.blank.teeth)
            else:
                pairs = sector_pairs(cut, reached, gear_pair.case.analysis.teeth)
                teeth = teeth_of(gear_pair, index, pairs)
            tooth = mesh_tooth(cut.tooth, resolution, cut.body)
            self.meshes[index] = mesh_gear(tooth, teeth, corners_only=ELEMENTS[element] == 8)

    def at(self, degrees: float) -> Assembly:
        """A single gear stays in its own frame. A pair is moved by whole pitches to its teeth."""
        gear_pair = self.gear_pair
        angle = float(gear_pair.into_cycle(math.radians(degrees)))
        name = gear_pair.case.name.encode("ascii", "replace").decode()
        title = "".join(c if c.isalnum() or c in " .-_()" else " " for c in name)[:40].strip()
        if len(self.gears) == 1:
            datum = gear_pair.gears[self.gears[0]].tooth.blank.datum
            alone = self._join(f"fempipe: {title}", [translation(y=-datum)], [])
            return replace(alone, tooth_load=self._tooth_load())
        pairs = [
            pair
            for pair in self.facing
            if all(self._slot(gear, pair) < len(mesh.teeth) for gear, mesh in self.meshes.items())
        ]
        separation = nearest(gear_pair, passage(gear_pair, angle, np.array(pairs))).separation.min()
        if not math.isfinite(separation):
            remedy = f"none of them touch at {degrees:g}°; model more"
            raise refusal("analysis.teeth", len(self.meshes[0].teeth), remedy)
        (soft,) = contact_candidates(
            gear_pair, self._load, np.array([angle]), range(pairs[0], pairs[-1] + 1)
        )
        # Teeth are about twice as stiff as the soft estimate
        closing = 0.6 * (soft.soft_error - separation) / abs(gear_pair.mounting.ratio)
        in_reach = soft.pairs_within(separation + 4 * (soft.soft_error - separation))
        pairs = [pair for pair in in_reach if pair in pairs]
        poses = [gear_pair.mounting.pose(gear, angle, separation) for gear in (0, 1)]
        joined = self._join(f"fempipe: {title} at {degrees:g} deg", poses, pairs)
        modulus = min(gear.material.youngs_modulus for gear in gear_pair.gears)
        penalty = _PENALTIES[gear_pair.case.analysis.resolution] * modulus / gear_pair.module
        names = list(joined.contact_faces)
        contacts = list(zip(names[: len(pairs)], names[len(pairs) :], strict=True))
        reach = max(0.25 * gear_pair.module, 10 * closing * gear_pair.mounting.base_radii[0])
        return replace(joined, loading=Loading(self.torque, closing, penalty, contacts, reach))

    def _tooth_load(self) -> ToothLoad:
        """Of the largest torque, on the flank that carries it; or the light load."""
        loaded, (mesh,) = loaded_pair(self.gear_pair), self.meshes.values()
        torque, side = loaded.case.load.torque, COAST if loaded.is_mirrored else DRIVE
        return tooth_load(self.gear_pair, mesh, side, 1e3 * torque if torque else self._load)

    def notices(self) -> list[Notice]:
        if self.element != "hex8" or len(self.gears) == 1:
            return []
        sag = 0.0
        for mesh in self.meshes.values():
            faces = mesh.tooth.nodes[mesh.tooth.flanks[DRIVE]]
            chords = unit(faces[..., 1, :] - faces[..., 0, :])
            sag += float(np.median(norm(cross(faces[..., 4, :] - faces[..., 0, :], chords))))
        message = (
            f"The flat faces of 8-node cells open the flanks by up to {1e3 * sag:.2g} µm, which a "
            'solver will add to the deflection. The element "hex20" follows the flanks.'
        )
        return [Notice("faceted_flanks", message)]

    def _slot(self, gear: int, pair: int) -> int:
        """A pair's place among one gear's teeth, counted round the gear."""
        count = self.gear_pair.gears[gear].tooth.blank.teeth
        return (self.gear_pair.mounting.tooth(gear, pair) - self.meshes[gear].teeth.start) % count

    def _join(self, title: str, poses: list[Floats], pairs: list[int]) -> Assembly:
        nodes: list[Floats] = []
        cells: list[Ints] = []
        parts, node_sets, face_sets, contact_faces = [], {}, {}, {}
        for (index, mesh), pose in zip(self.meshes.items(), poses, strict=True):
            cut = self.gear_pair.gears[index]
            first_node, first = sum(map(len, nodes)), sum(map(len, cells))
            nodes.append(move(pose, mesh.nodes))
            cells.append(mesh.cells + first_node)
            span = range(first, first + len(mesh.cells))
            parts.append(
                Part(cut.name, cut.material, cut.tooth, mesh.teeth, pose, span, mesh.tooth.body)
            )
            for name, members in mesh.node_sets.items():
                node_sets[f"{cut.name}_{name}"] = members + first_node
                face_sets[f"{cut.name}_{name}"] = mesh.faces_among(members) + np.array([first, 0])
            flanks = face_sets[f"{cut.name}_drive_flanks"]
            slots = (flanks[:, 0] - first) // len(mesh.tooth.cells)
            for number, pair in enumerate(pairs, 1):
                on_tooth = slots == self._slot(index, pair)
                contact_faces[f"{cut.name}_contact_{number}"] = flanks[on_tooth]
        return Assembly(
            title,
            self.element,
            np.concatenate(nodes),
            np.concatenate(cells),
            parts,
            node_sets,
            face_sets,
            contact_faces,
            None,
        )
