"""Everything that is solved at given pinion angles."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ..contact.model import ElasticModel, SystemModel
from ..contact.pressure import PairContact
from ..contact.same_cells import solve_on_same_cells
from ..contact.solve import solve_contacts, solve_load_sharing
from ..errors import silent
from ..geometry.tca import contact_line, contact_line_across_face, nearest
from ..numerics import Floats, pick
from ..threads import Mapper
from .loaded import LoadedPosition
from .root_stress import RootStress, largest_root_stresses

# Positions whose fields are in memory at once
BATCH = 24

Roots = tuple[RootStress, RootStress]  # of pinion and wheel


@dataclass(frozen=True)
class Position(LoadedPosition):
    """With the figures that follow from the contact, and that are cheaper for many at once."""

    roots: Roots
    unloaded_transmission_error: float

    @property
    def deflection(self) -> float:
        return self.transmission_error - self.unloaded_transmission_error

    def root_stress(self, gear: int) -> float:
        return float(self.roots[gear].principal.max())


@dataclass(frozen=True)
class PositionSolver:
    system: SystemModel
    mapper: Mapper

    @property
    def model(self) -> ElasticModel:
        return self.system.first

    def positions(self, angles: Floats, done: Callable[[], None] = silent) -> list[Position]:
        """With all their figures."""
        loaded = self.contacts(angles, done)
        return self.completed(loaded, self.root_stresses(loaded))

    def on_same_cells(
        self, solved: LoadedPosition, later: list[int]
    ) -> list[LoadedPosition | None]:
        """So many pitches after a solved position; None where its cells do not suit the load."""
        pitch, further = self.model.gear_pair.angular_pitch, [solved.pitches + n for n in later]
        contacts = solve_on_same_cells(self.system, solved.cells, further)
        return [
            LoadedPosition.of(solved.angle + pitches * pitch, contact, False) if contact else None
            for pitches, contact in zip(later, contacts, strict=True)
        ]

    def contacts(
        self, angles: Floats, done: Callable[[], None] = silent, added: bool = False
    ) -> list[LoadedPosition]:
        """`done` is called as each contact is finished."""
        positions = []
        for start in range(0, len(angles), BATCH):
            batch = angles[start : start + BATCH]
            contacts = solve_contacts(self.system, batch, self.mapper, done)
            for angle, contact in zip(batch, contacts, strict=True):
                positions.append(LoadedPosition.of(angle, contact, added))
        return positions

    def root_stresses(self, positions: list[LoadedPosition], threads: int = 2) -> Iterator[Roots]:
        """They start at once in the mapper's threads, so the caller can go on with the contact."""

        def of_gear(gear: int) -> list[RootStress]:
            stresses = []
            for start in range(0, len(positions), BATCH):
                stresses += largest_root_stresses(
                    self.model, gear, positions[start : start + BATCH]
                )
            return stresses

        def paired() -> Iterator[Roots]:
            yield from zip(*chain.from_iterable(started), strict=True)

        tasks = [(0,), (1,)] if threads > 1 else [(0, 1)]
        started = self.mapper(lambda gears: [of_gear(gear) for gear in gears], tasks)
        return paired()

    def completed(self, positions: list[LoadedPosition], roots: Iterable[Roots]) -> list[Position]:
        """With their `root_stresses`, and their errors without load."""
        unloaded = _unloaded_errors(self.model, positions)
        return [
            Position(**vars(position), roots=stresses, unloaded_transmission_error=error)
            for position, stresses, error in zip(positions, roots, unloaded, strict=True)
        ]

    def loaded_pairs(self, angles: Floats) -> list[set[int]]:
        """By the first estimate alone, as the pitches after which each pair arrives."""
        return [
            {estimate.candidates.pitches - pair for pair in estimate.loaded_pairs}
            for estimate in solve_load_sharing(self.system, angles)
        ]


def _unloaded_errors(model: ElasticModel, positions: list[LoadedPosition]) -> list[float]:
    # Many pitches share their passages
    passages = [contact.passage for position in positions for contact in position.contacts]
    distinct, which = np.unique(np.round(passages, 12), return_inverse=True)
    chunks = np.array_split(distinct, math.ceil(len(distinct) / (8 * BATCH)))
    perfect = iter(np.concatenate([_least_separation(model, chunk) for chunk in chunks])[which])

    def separation(contact: PairContact) -> float:
        sound = float(next(perfect)) + contact.offset
        return sound if contact.spalled_separation is None else contact.spalled_separation

    return [min(map(separation, position.contacts)) for position in positions]


def _least_separation(model: ElasticModel, passages: Floats) -> Floats:
    """Of rigid teeth, on shafts that are bent as under the mean load."""
    gear_pair = model.gear_pair
    if not model.shafts:
        return nearest(gear_pair, passages).separation
    line = contact_line_across_face(gear_pair, passages)
    for _ in range(2):
        best = (line.separation + model.expected_separation(line.face_coord)).argmin(axis=-1)
        beside = (np.clip(best + step, 0, line.face_coord.shape[-1] - 1) for step in (-1, 1))
        start, end = (pick(line.face_coord, index) for index in beside)
        line = contact_line(gear_pair, passages[:, None], np.linspace(start, end, 9, axis=-1))
    return (line.separation + model.expected_separation(line.face_coord)).min(axis=-1)
