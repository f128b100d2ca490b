"""Cracks on given teeth of a gear whose support stands in one place. N and mm."""

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache

import numpy as np

from ...numerics import Flags, Floats
from ..elastic.body import Body
from ..elastic.free_gear import FreeGear
from ..elastic.rigid import spun
from .closure import Closure
from .joints import Joints

_TEETH_KEPT = 32  # with their states of closure


class PlacedCracks:
    """The openings δ of all the cracks follow each other."""

    def __init__(self, body: Body, joints: Sequence[Joints], teeth: Sequence[int]) -> None:
        self.body, self.joints, self.teeth = body, joints, teeth
        self.parting, self.reduced = cache(self._parting), cache(self._reduced)
        self._scaled = lru_cache(_TEETH_KEPT)(self._scaled_in_state)

    @cached_property
    def closure(self) -> Closure:
        counts = [len(joints.cracked.faces.lower) for joints in self.joints]
        is_normal = np.concatenate([np.arange(3 * count) >= 2 * count for count in counts])
        stiffness = self._stiffness()
        return Closure((stiffness + stiffness.T) / 2, is_normal)

    def _stiffness(self) -> Floats:
        """S, against the openings."""
        cracks = list(zip(self.joints, self.teeth, strict=True))
        blocks = [
            [one.modes @ (one.forces @ other.motions(k, j)) @ other.modes.T for other, j in cracks]
            for one, k in cracks
        ]
        for index, joints in enumerate(self.joints):
            blocks[index][index] += joints.cracked.stiffness
        return np.block(blocks)

    def compliance(self, moved: int, loaded: int, closed: Flags) -> Floats:
        """What the cracks add, in the smoother basis."""
        state = closed.tobytes()
        return self._scaled(moved, state).T @ self._scaled(loaded, state)

    def approach(self, moved: int, forces: Floats, closed: Flags) -> Floats:
        """Likewise, for any forces that part the faces."""
        sliding, normal = self.closure.reduced(forces)
        scaled = np.append(sliding, self.closure.scaled(normal, closed))
        return self._scaled(moved, closed.tobytes()).T @ scaled

    def _parting(self, loaded: int) -> Floats:
        """(δ, amplitudes): the forces that part the faces, for unit amplitudes on a tooth.

        By reciprocity they are also the works of those amplitudes in unit openings.
        """
        pairs = zip(self.joints, self.teeth, strict=True)
        return np.vstack([joints.parting(tooth, loaded) for joints, tooth in pairs])

    def _reduced(self, loaded: int) -> tuple[Floats, Floats]:
        tooth = self.body.tooth
        return self.closure.reduced(self.parting(loaded)[:, : tooth.functions] @ tooth.smoothing.T)

    def _scaled_in_state(self, loaded: int, state: bytes) -> Floats:
        sliding, normal = self.reduced(loaded)
        return np.vstack([sliding, self.closure.scaled(normal, np.frombuffer(state, bool))])


class PlacedOnFreeSeat(PlacedCracks):
    """The support reacts to the openings too."""

    body: FreeGear

    @cached_property
    def reactions(self) -> tuple[Floats, Floats]:
        """To unit openings, as `FreeGear.reactions` gives them."""
        return self.body.reactions(self._on_seat)

    @cached_property
    def _on_seat(self) -> Floats:
        """(held teeth, patterns, δ): the works of the seat's patterns in unit openings."""
        unheld = super()._parting
        return np.array([unheld(k)[:, self.body.seat].T for k in self.body.held_teeth])

    def _stiffness(self) -> Floats:
        held = np.tensordot(self._on_seat, self.reactions[0], ([0, 1], [0, 1]))
        return super()._stiffness() - held

    def _parting(self, loaded: int) -> Floats:
        body, (amplitudes, motion), tooth = self.body, self.reactions, self.body.tooth
        works = body.gear.works[(body.held_teeth - loaded) % len(body.teeth), : amplitudes.shape[1]]
        resultants = spun(loaded * tooth.mesh.tooth.blank.angular_pitch, tooth.resultants)
        held = np.tensordot(amplitudes, works, ([0, 1], [0, 1])) + (resultants @ motion).T
        return super()._parting(loaded) + held
