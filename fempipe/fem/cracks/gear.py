"""A gear with cracks, as a correction to the intact one. N, mm and MPa.

The loads p on the intact gear would part a crack's faces with the forces  t = G·p.  The gear
resists the opening δ with the stiffness S. So  δ = S⁻¹·t  while the faces do not touch, and the
cracks add the compliance  Gᵀ·S⁻¹·G.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeVar

import numpy as np

from ...numerics import EVERY, Chosen, Flags, Floats
from ..elastic.body import Body, State
from ..elastic.free_gear import FreeGear
from ..elastic.rigid import spun
from .crack import Crack, CrackError
from .faces import Intensity
from .joints import Joints, solve_joints
from .placed import PlacedCracks, PlacedOnFreeSeat
from .tooth import CrackedTooth, condense_crack

# Two states of closure agree if the flanks' approach differs by less than this share of a usual
# tooth's, which is about so many times its line load over Young's modulus
_AGREEMENT, _USUAL_APPROACH = 1e-3, 7.0
_PLACES_KEPT = 8

Placed = TypeVar("Placed", bound=PlacedCracks)


@dataclass(frozen=True)
class Opening:
    """Of all the cracks of a gear, under the loads of one position."""

    values: Floats  # δ, mm
    closed: Flags
    forces: Floats  # t
    loads: Floats
    loaded: Sequence[int]
    mesh_angle: float


@dataclass(frozen=True)
class CrackedGear:
    """Its methods take teeth, loads and mesh angles as those of `Body` do."""

    body: Body
    joints: tuple[Joints, ...]
    first_teeth: tuple[int, ...]
    placed: Callable[[int], PlacedCracks]  # so many teeth on from those, against the support
    shift: int = 0

    @property
    def teeth(self) -> list[int]:
        """The cracked ones, in the order of the cracks."""
        return [tooth + self.shift for tooth in self.first_teeth]

    @property
    def all_open(self) -> Flags:
        return np.zeros(sum(len(joints.cracked.faces.lower) for joints in self.joints), bool)

    def shifted(self, teeth: int) -> "CrackedGear":
        """With every crack so many teeth further on."""
        return replace(self, shift=self.shift + teeth)

    def on(self, body: Body) -> "CrackedGear":
        """On the same condensed gear, held otherwise, such as one of its `arrangements`."""
        return replace(_held(body, self.joints, self.first_teeth), shift=self.shift)

    def cracked_tooth(self, tooth: int) -> CrackedTooth | None:
        index = self._crack_on(tooth)
        return None if index is None else self.joints[index].cracked

    def added_compliance(
        self, moved: int, loaded: int, closed: Flags, mesh_angle: float = 0.0
    ) -> Floats:
        """To the body's `structural_compliance`, in this state of closure."""
        parts = [
            weight * placed.compliance(moved - origin, loaded - origin, closed)
            for placed, origin, weight in self._places(mesh_angle)
        ]
        return np.sum(parts, axis=0)

    def added_preload(self, moved: int, closed: Flags, mesh_angle: float = 0.0) -> Floats:
        """To the body's `preload`."""
        return np.zeros(len(self.body.tooth.smoothing))

    def opening(
        self,
        loads: Floats,
        loaded: Sequence[int],
        mesh_angle: float = 0.0,
        guess: Flags | None = None,
    ) -> Opening:
        """For the `loads` (loaded, functions) of one position. The faces touch where they must."""
        present = [tooth for tooth in self.teeth if self.body.whole or tooth in self.body.teeth]
        forces = [np.zeros(joints.cracked.faces.size) for joints in self.joints]
        if present:
            state = self.body.state(loads[None], loaded, present, np.array([mesh_angle]))
            for tooth, unknowns in zip(present, state.unknowns[..., 0].T, strict=True):
                index = self.teeth.index(tooth)
                forces[index] = -self.joints[index].cracked.coupling @ unknowns
        parting, closure = np.concatenate(forces), self._nearest(mesh_angle)[0].closure
        closed = closure.state(parting, self.all_open if guess is None else guess)
        return Opening(closure.opening(parting, closed), closed, parting, loads, loaded, mesh_angle)

    def in_state(self, opening: Opening, closed: Flags) -> Opening:
        """Under the same loads, whether or not the faces then pull or pass through each other."""
        values = self._nearest(opening.mesh_angle)[0].closure.opening(opening.forces, closed)
        return replace(opening, values=values, closed=closed)

    def agrees(self, opening: Opening, closed: Flags) -> bool:
        """Whether a contact that was solved in the state `closed` has the right deflections."""
        if np.array_equal(closed, opening.closed):
            return True
        tooth, (placed, origin) = self.body.tooth, self._nearest(opening.mesh_angle)
        change = opening.values - self.in_state(opening, closed).values
        work = 0.0
        for number, load in zip(opening.loaded, opening.loads, strict=True):
            works = change @ placed.parting(number - origin)[:, : tooth.functions]
            work += np.abs(load) @ np.abs(tooth.inverse_mass @ works)
        force = np.abs(opening.loads).sum()
        usual = _USUAL_APPROACH * force / np.ptp(tooth.mesh.layers) / tooth.material.youngs_modulus
        return bool(work <= _AGREEMENT * usual * force)

    def intensities(self, opening: Opening) -> list[Intensity]:
        """For each crack."""
        pairs = zip(self.joints, self._by_crack(opening.values), strict=True)
        return [joints.cracked.faces.intensity(values) for joints, values in pairs]

    def trusted(self, tooth: int) -> Flags:
        """Of the tooth's recovery points: those that no crack's singular stress reaches."""
        if cracked := self.cracked_tooth(tooth):
            return cracked.trusted
        return np.ones(self.body.tooth.recovery_points.points.shape[:-1], bool)

    def displacements(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        openings: Sequence[Opening],
        nodes: Chosen = EVERY,
        mesh_angles: Floats | None = None,
    ) -> Floats:
        """With one opening for each case. On a cracked tooth, the nodes of the intact mesh that
        lie inside the cavity are NaN; those of its surface never are."""
        values = self._by_crack(np.column_stack([opening.values for opening in openings]))
        state = self._state(loads, loaded, teeth, openings, mesh_angles)
        field = state.displacements(self.body.tooth, nodes)
        for slot, tooth in enumerate(teeth):
            if (index := self._crack_on(tooth)) is not None:
                field[:, slot] += self.joints[index].cracked.added_displacements(
                    values[index], nodes
                )
        return field

    def cracked_displacements(
        self,
        loads: Floats,
        loaded: Sequence[int],
        tooth: int,
        openings: Sequence[Opening],
        mesh_angles: Floats | None = None,
    ) -> Floats:
        """(cases, nodes, 3) of a cracked tooth, on the mesh of its `cracked_tooth`."""
        index = self._crack_on(tooth)
        assert index is not None
        values = self._by_crack(np.column_stack([opening.values for opening in openings]))[index]
        state = self._state(loads, loaded, [tooth], openings, mesh_angles)
        cracked = self.joints[index].cracked
        field = cracked.displacements(state.unknowns[:, 0], values)
        return field + state.rigid_displacements(cracked.mesh.nodes)[:, 0]

    def _state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        openings: Sequence[Opening],
        mesh_angles: Floats | None,
    ) -> State:
        """The intact body's, with what the openings add."""
        body, size = self.body, 2 * self.body.tooth.joint_size
        if mesh_angles is None:
            mesh_angles = np.array([opening.mesh_angle for opening in openings])
        state = body.state(loads, loaded, teeth, mesh_angles)
        values = self._by_crack(np.column_stack([opening.values for opening in openings]))
        for joints, cracked, own in zip(self.joints, self.teeth, values, strict=True):
            modes = joints.modes.T @ own
            for slot, tooth in enumerate(teeth):
                state.unknowns[:size, slot] += joints.motions(tooth, cracked) @ modes
        return state

    def _places(self, mesh_angle: float) -> Sequence[tuple[PlacedCracks, int, float]]:
        """Each with the tooth that it counts as 0, and its weight."""
        # Without cut faces, a gear is the same from every tooth
        origin = self.shift if self.body.whole else 0
        return [(self.placed(self.shift - origin), origin, 1.0)]

    def _nearest(self, mesh_angle: float) -> tuple[PlacedCracks, int]:
        return max(self._places(mesh_angle), key=lambda place: place[2])[:2]

    def _crack_on(self, tooth: int) -> int | None:
        apart = np.subtract(self.teeth, tooth)
        found = np.flatnonzero((apart % len(self.body.teeth) if self.body.whole else apart) == 0)
        return int(found[0]) if len(found) else None

    def _by_crack(self, values: Floats) -> list[Floats]:
        return np.split(values, np.cumsum([j.cracked.faces.size for j in self.joints])[:-1])


@dataclass(frozen=True)
class _OnFreeSeat(CrackedGear):
    """Its support has loads and places of its own, and reacts to the openings."""

    body: FreeGear
    placed: Callable[[int], PlacedOnFreeSeat]

    def added_preload(self, moved: int, closed: Flags, mesh_angle: float = 0.0) -> Floats:
        approach = np.zeros(len(self.body.tooth.smoothing))
        others = self.body.other_loads(mesh_angle)
        if others is None:
            return approach
        count = len(others)
        for placed, origin, weight in self._places(mesh_angle):
            parts = [placed.parting((k - origin) % count) @ others[k] for k in range(count)]
            approach += weight * placed.approach(moved - origin, np.sum(parts, axis=0), closed)
        return approach

    def _state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        openings: Sequence[Opening],
        mesh_angles: Floats | None,
    ) -> State:
        body, state = self.body, super()._state(loads, loaded, teeth, openings, mesh_angles)
        amplitudes = np.zeros((len(openings), len(body.teeth), len(body.tooth.resultants)))
        motions, pitch = np.zeros((len(openings), 6)), body.tooth.mesh.tooth.blank.angular_pitch
        for case, opening in enumerate(openings):
            for placed, origin, weight in self._places(opening.mesh_angle):
                reactions, motion = (weight * part @ opening.values for part in placed.reactions)
                held = (body.held_teeth + origin) % len(body.teeth)
                amplitudes[case, held, body.seat] += reactions
                motions[case] += spun(origin * pitch, motion)
        return state + body.state_under(amplitudes, motions, teeth)

    def _places(self, mesh_angle: float) -> Sequence[tuple[PlacedOnFreeSeat, int, float]]:
        # Without bolts, a gear is the same from every tooth
        shifts = self.body.shifts(mesh_angle) or [(self.shift, 1.0)]
        return [(self.placed(self.shift - origin), origin, weight) for origin, weight in shifts]


def join_cracks(
    body: Body, cracks: Sequence[tuple[int, Crack]], kept: dict[Hashable, Any] | None = None
) -> CrackedGear:
    """Each crack comes after its tooth. Equal cracks are condensed once.

    `kept` holds the last ones of the same condensed tooth, for the next call. Raises CrackError if
    a crack cannot be meshed, or if a tooth has two.
    """
    teeth = tuple(tooth for tooth, _ in cracks)
    if len({tooth % body.tooth.mesh.tooth.blank.teeth for tooth in teeth}) < len(teeth):
        raise CrackError("a tooth has two cracks, but it can have only one", "tooth")
    kept, distinct = {} if kept is None else kept, dict.fromkeys(crack for _, crack in cracks)
    for crack in kept.keys() - distinct.keys():
        del kept[crack]
    for crack in distinct:
        if crack not in kept or kept[crack].gear is not body.unsupported:
            kept[crack] = solve_joints(body.unsupported, condense_crack(body.tooth, crack))
    return _held(body, tuple(kept[crack] for _, crack in cracks), teeth)


def _held(body: Body, joints: tuple[Joints, ...], teeth: tuple[int, ...]) -> CrackedGear:
    def placing(kind: type[Placed]) -> Callable[[int], Placed]:
        @lru_cache(_PLACES_KEPT)
        def placed(shift: int) -> Placed:
            return kind(body, joints, [tooth + shift for tooth in teeth])

        return placed

    if isinstance(body, FreeGear):
        return _OnFreeSeat(body, joints, teeth, placing(PlacedOnFreeSeat))
    return CrackedGear(body, joints, teeth, placing(PlacedCracks))
