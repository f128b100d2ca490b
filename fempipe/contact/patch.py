"""The cells of one mesh at one position, and their forces once they are solved."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..fem.cracks.gear import CrackedGear, Opening
from ..numerics import Floats, norm
from .bands import Bands
from .candidates import Candidates
from .model import ElasticModel
from .windows import Cells


def strip_offsets(candidates: Candidates, bands: Bands) -> Floats:
    """The separation that the flaws of its teeth add to each strip."""
    offsets = [candidates.offset(span.pair) for span in bands.spans]
    return np.repeat(offsets, [span.strips for span in bands.spans])


def strip_separations(model: ElasticModel, candidates: Candidates, bands: Bands) -> Floats:
    """The least in each strip: with the teeth's flaws, and what the shafts are expected to add."""
    added = strip_offsets(candidates, bands) + model.expected_separation(bands.line.face_coord)
    return bands.line.separation + added


@dataclass(frozen=True)
class Patch:
    """`gear` is 0 for the mesh's pinion and 1 for its wheel."""

    model: ElasticModel
    candidates: Candidates
    bands: Bands
    cells: Cells

    @property
    def angle(self) -> float:
        return self.candidates.angle

    @property
    def size(self) -> int:
        return self.cells.separation.size

    @cached_property
    def blocks(self) -> list[slice]:
        """Each band's cells, among all of them in one row."""
        count = self.cells.strips.cells
        return [slice(part.start * count, part.stop * count) for part in self.bands.parts]

    def with_candidates(self, candidates: Candidates) -> "Patch":
        """The same cells between other teeth. What the cells alone decide is not found again."""
        patch = Patch(self.model, candidates, self.bands, self.cells)
        vars(patch)["functions"] = self.functions
        return patch

    def by_cell(self, by_strip: Floats) -> Floats:
        return np.repeat(by_strip, self.cells.strips.cells, axis=0)

    @cached_property
    def separation(self) -> Floats:
        """(strips,): the least in each, in radians."""
        return strip_separations(self.model, self.candidates, self.bands)

    def tooth(self, gear: int, pair: int) -> int:
        """The tooth of a gear's body that is in this tooth pair."""
        return self.model.body_tooth(gear, pair, self.candidates.renumbered)

    def teeth(self, gear: int) -> list[int]:
        """That of each band."""
        return [self.tooth(gear, span.pair) for span in self.bands.spans]

    def turn(self, gear: int, pair: int) -> float:
        """How far a pair's tooth is counter-clockwise of the pitch point, in the mesh's frame."""
        gear_pair = self.model.gear_pair
        pitch = gear_pair.gears[gear].tooth.blank.angular_pitch
        polar = pitch * gear_pair.mounting.tooth(gear, pair)
        return polar - self.model.pitch_point(gear, self.angle)

    def mesh_angle(self, gear: int) -> float:
        """The polar angle of the pitch point on a gear's body."""
        pitch = self.model.gear_pair.gears[gear].tooth.blank.angular_pitch
        return pitch * self.tooth(gear, 0) - self.model.placement.side * self.turn(gear, 0)

    @cached_property
    def cracks(self) -> dict[int, CrackedGear]:
        """By gear, where they stand now. Those far from the mesh do not change it."""
        real_teeth = self.model.real_teeth
        return real_teeth.cracks_at(self.candidates.pitches) if real_teeth else {}

    @cached_property
    def functions(self) -> list[Floats]:
        """Φ (cells, functions) on each gear, in the smoother basis."""
        cells, side = self.cells, self.model.placement.side
        return [
            body.tooth.smooth_values(side, profile_coord.ravel(), face_coord.ravel())
            for body, profile_coord, face_coord in zip(
                self.model.bodies, cells.profile_coords, cells.face_coords, strict=True
            )
        ]

    @cached_property
    def on_shafts(self) -> dict[int, Floats]:
        """(strips, q) for each gear on a shaft: the forces on its rings for 1 N of a strip."""
        cells, bands, levers = self.cells, self.bands, {}
        middle, counts = cells.strips.cells // 2, [span.strips for span in bands.spans]
        transverse_share = bands.arms[0] / self.model.gear_pair.mounting.base_radii[0]
        for gear, body in enumerate(self.model.bodies):
            if body.shaft:
                turns = np.repeat([self.turn(gear, span.pair) for span in bands.spans], counts)
                places = cells.profile_coords[gear][:, middle], cells.face_coords[gear][:, middle]
                transfer = body.shaft.transfer(self.model.frames[gear], *places, turns)
                levers[gear] = transverse_share[:, None] * transfer
        return levers


@dataclass(frozen=True)
class Contact(Patch):
    """The solved contact of all tooth pairs of one mesh."""

    forces: Floats  # (strips, cells), N
    clearances: Floats  # likewise, mm
    transmission_error: float  # of the wheel against the pinion, radians
    stiffness: float  # of the gears: the input's torque for a radian of the output
    others: tuple["Contact", ...] = ()  # on the first mesh: those of the other loaded meshes
    openings: dict[int, Opening] = field(default_factory=dict)  # likewise: of the `cracks`

    @cached_property
    def pressure(self) -> Floats:
        """(strips, cells), MPa."""
        return self.forces * (self.cells.strips.cells / self.cells.strips.areas)[:, None]

    @cached_property
    def line_load(self) -> Floats:
        """(strips,), N per mm of the contact line."""
        return self.forces.sum(axis=1) / norm(self.bands.along)

    def torque(self, gear: int) -> float:
        """Of its forces on one gear, N·mm."""
        return float(self.forces.sum(axis=1) @ self.bands.arms[gear])

    @property
    def loaded_pairs(self) -> set[int]:
        return {span.pair for span, part in self.bands if self.forces[part].any()}

    def loads(self, gear: int) -> Floats:
        """(bands, functions): the generalised forces on one gear's tooth in each band, N."""
        tooth, side, loads = self.model.bodies[gear].tooth, self.model.placement.side, []
        for part in self.bands.parts:
            forces, loaded = self.forces[part], self.forces[part] > 0
            profile_coord = self.cells.profile_coords[gear][part][loaded]
            face_coord = self.cells.face_coords[gear][part][loaded]
            loads.append(forces[loaded] @ tooth.values(side, profile_coord, face_coord))
        return np.array(loads)

    def line_load_on(self, bands: Bands) -> Floats:
        """Interpolated on other strips of the same pairs."""
        parts = {span.pair: part for span, part in self.bands}
        known = self.bands.line.face_coord
        return np.concatenate(
            [
                np.interp(
                    bands.line.face_coord[part],
                    known[parts[span.pair]],
                    self.line_load[parts[span.pair]],
                )
                for span, part in bands
            ]
        )
