"""Putting an export together: one gear, or the pair just touching."""

import itertools
import math
from dataclasses import replace

import numpy as np

from ...case.building import BuiltPair, loaded_pair
from ...case.building.capacity import check_capacity, exports_whole
from ...case.building.flaws import flaws_of
from ...case.building.system import naming_keys
from ...case.schema import refusal
from ...contact.candidates import contact_candidates, facing_pairs
from ...contact.placement import passage
from ...contact.real_teeth import MISSING, RealTeeth
from ...errors import Notice
from ...fem.meshing import GearMesh, Resolution
from ...geometry.involute.gear import COAST, DRIVE
from ...geometry.motion import move, translation
from ...geometry.tca import analyse, nearest
from ...numerics import Floats, Ints, cross, norm, unit
from ...system.tooth_pairs import pairs_in_reach, sector_pairs, teeth_of
from .assembly import Assembly, CrackContact, Loading, Part
from .flawed_gear import FlawedGear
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
_CRACK_PENALTY = 200.0  # the same between the faces of a crack

ELEMENTS = {"hex8": 8, "hex20": 20, "hex20r": 20}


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
        self.real_teeth, step = None, 0.0
        if any(flaws := flaws_of(gear_pair)) and len(self.gears) == 2:
            if flaws[0].missing or flaws[1].missing:
                self.facing = range(self.facing.start - 1, self.facing.stop + 1)
            self.real_teeth = RealTeeth(gear_pair, self.facing, DRIVE, flaws)
            step = self.real_teeth.largest_step
        with naming_keys(gear_pair):
            reached = pairs_in_reach(gear_pair, self._load, self.facing, step)
        self.flawed = {index: FlawedGear(gear_pair, index, resolution) for index in self.gears}
        self._pitches = 0  # by which the teeth of `meshes` have moved on
        self.meshes: dict[int, GearMesh] = {}
        for index in self.gears:
            cut = gear_pair.gears[index]
            if whole or exports_whole(gear_pair, index):
                count = cut.tooth.blank.rack_teeth
                teeth = range(-count // 2, count // 2) if count else range(cut.tooth.blank.teeth)
            else:
                pairs = sector_pairs(cut, reached, gear_pair.case.analysis.teeth)
                teeth = teeth_of(gear_pair, index, pairs)
                if gear and len(teeth) < cut.tooth.blank.teeth:
                    middle = self._loaded_tooth()
                    teeth = range(teeth.start + middle, teeth.stop + middle)
            self.meshes[index] = self.flawed[index].mesh(teeth, ELEMENTS[element] == 8)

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
        self._move_on(round((math.radians(degrees) - angle) / gear_pair.angular_pitch))
        pairs = [
            pair
            for pair in self.facing
            if all(self._slot(gear, pair) < len(mesh.teeth) for gear, mesh in self.meshes.items())
        ]
        passages = passage(gear_pair, angle, np.array(pairs))
        ideal, offsets = nearest(gear_pair, passages).separation, np.zeros(len(pairs))
        if self.real_teeth:
            numbers = self._pitches - np.array(pairs)
            offsets = self.real_teeth.offsets((numbers, numbers), passages)
        if not (separation := (ideal + offsets).min()) < MISSING / 2:
            remedy = f"none of them touch at {degrees:g}°; model more"
            raise refusal("analysis.teeth", len(self.meshes[0].teeth), remedy)
        (soft,) = contact_candidates(
            gear_pair, self._load, np.array([angle]), range(pairs[0], pairs[-1] + 1)
        )
        # Teeth are about twice as stiff as the soft estimate
        approach = soft.soft_error - ideal.min()
        closing = 0.6 * approach / abs(gear_pair.mounting.ratio)
        pairs = [
            pair
            for pair, offset in zip(pairs, offsets, strict=True)
            if pair in soft.pairs_within(separation + 4 * approach - offset)
        ]
        poses = [gear_pair.mounting.pose(gear, angle, separation) for gear in (0, 1)]
        joined = self._join(f"fempipe: {title} at {degrees:g} deg", poses, pairs)
        modulus = min(gear.material.youngs_modulus for gear in gear_pair.gears)
        penalty = _PENALTIES[gear_pair.case.analysis.resolution] * modulus / gear_pair.module
        names = list(joined.contact_faces)
        contacts = list(zip(names[: len(pairs)], names[len(pairs) :], strict=True))
        reach = max(0.25 * gear_pair.module, 10 * closing * gear_pair.mounting.base_radii[0])
        return replace(joined, loading=Loading(self.torque, closing, penalty, contacts, reach))

    def _move_on(self, pitches: int) -> None:
        """Later teeth take the places of those in the meshes."""
        for index, mesh in self.meshes.items():
            if self.flawed[index].flaws and pitches != self._pitches:
                corners_only = ELEMENTS[self.element] == 8
                self.meshes[index] = self.flawed[index].mesh(mesh.teeth, corners_only, pitches)
        self._pitches = pitches

    def _loaded_tooth(self) -> int:
        """Of a gear without its mate: the first cracked one, or else the first that is there."""
        (flawed,) = self.flawed.values()
        present = (number for number in itertools.count() if number not in flawed.flaws.missing)
        return flawed.place(flawed.flaws.cracks[0][0] if flawed.flaws.cracks else next(present))

    def _tooth_load(self) -> ToothLoad:
        """Of the largest torque, on the flank that carries it; or the light load."""
        loaded, (mesh,) = loaded_pair(self.gear_pair), self.meshes.values()
        torque, side = loaded.case.load.torque, COAST if loaded.is_mirrored else DRIVE
        torque = 1e3 * torque if torque else self._load
        return tooth_load(self.gear_pair, mesh, side, torque, self._loaded_tooth())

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
        cracks = []
        for (index, mesh), of_axis in zip(self.meshes.items(), poses, strict=True):
            cut, flawed = self.gear_pair.gears[index], self.flawed[index]
            pose = of_axis @ translation(*flawed.centre(self._pitches))
            first_node, first = sum(map(len, nodes)), sum(map(len, cells))
            nodes.append(move(pose, mesh.nodes))
            cells.append(mesh.cells + first_node)
            span = range(first, first + len(mesh.cells))
            part = Part(cut.name, cut.material, cut.tooth, mesh.teeth, pose, span, mesh.tooth.body)
            numbers = tuple(flawed.numbers(mesh.teeth, self._pitches))
            parts.append(replace(part, numbers=numbers, has_equal_teeth=not flawed.flaws))
            renumber = np.array([first, 0])
            for name, members in mesh.node_sets.items():
                node_sets[f"{cut.name}_{name}"] = members + first_node
                if len(faces := mesh.faces_among(members)):
                    face_sets[f"{cut.name}_{name}"] = faces + renumber
            penalty = _CRACK_PENALTY * cut.material.youngs_modulus / self.gear_pair.module
            for number, (lower, upper) in enumerate(flawed.crack_faces(mesh, self._pitches), 1):
                sides = lower + renumber, upper + renumber
                cracks.append(CrackContact(f"{cut.name}_crack_{number}", sides, penalty))
            flanks = face_sets[f"{cut.name}_drive_flanks"]
            slots = mesh.slots[flanks[:, 0] - first]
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
            cracks=cracks,
        )
