"""What the contact asks of a gear, whatever holds it. The defaults are those of a fixed seat."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...numerics import EVERY, Chosen, Floats, Ints
from .rigid import rigid_modes
from .seated_shaft import SeatedShaft
from .tooth import ElasticTooth

# Teeth that are followed round a rim that only a web lets bend
_SPREAD_ON_WEB = 16


@dataclass(frozen=True)
class State:
    """Of some teeth under some cases of load, each tooth in its own frame."""

    unknowns: Floats  # (unknowns, teeth, cases), as `ElasticTooth.displacements` takes them
    motions: Floats | None = None  # (cases, teeth, 6): rigid ones, to add

    def __add__(self, other: "State") -> "State":
        motions = [state.motions for state in (self, other) if state.motions is not None]
        return State(self.unknowns + other.unknowns, np.sum(motions, axis=0) if motions else None)

    def displacements(self, tooth: ElasticTooth, nodes: Chosen = EVERY) -> Floats:
        field = tooth.displacements(self.unknowns, nodes)
        return field + self.rigid_displacements(tooth.mesh.nodes[nodes])

    def rigid_displacements(self, points: Floats) -> Floats:
        """To add to a field (cases, teeth, points, 3)."""
        if self.motions is None:
            return np.zeros((1, 1, 1, 3))
        return np.tensordot(self.motions, rigid_modes(points), (2, 2))


class Body(ABC):
    """A condensed gear on its support. Tooth k is k angular pitches counter-clockwise of tooth 0.

    A mesh angle is the polar angle of the pitch point in the gear's own frame.
    """

    @property
    @abstractmethod
    def tooth(self) -> ElasticTooth: ...

    @property
    @abstractmethod
    def teeth(self) -> range:
        """Those that the model has."""

    @property
    def whole(self) -> bool:
        return True

    @property
    def unsupported(self) -> "Body":
        """The condensed gear that its support was added to."""
        return self

    @abstractmethod
    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        """The compliance that the half-space leaves out, in the smoother load basis; mm/N.

        It takes the generalised forces on one tooth to the approach of another, or of the same.
        """

    @abstractmethod
    def state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        mesh_angles: Floats | None = None,
    ) -> State:
        """What `displacements` expands, for the same arguments."""

    def displacements(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        nodes: Chosen = EVERY,
        mesh_angles: Floats | None = None,
    ) -> Floats:
        """Of these `nodes` of `teeth` (cases, teeth, nodes, 3) in mm, each tooth in its own frame.

        `loads` (cases, loaded, functions) are the generalised forces on the `loaded` teeth, in N.
        They must be the whole load, since a support may add loads that depend on it. Without
        `mesh_angles` (cases,), they are taken as one mesh's, whose place their direction shows.
        """
        return self.state(loads, loaded, teeth, mesh_angles).displacements(self.tooth, nodes)

    def preload(self, mesh_angle: float, moved: int) -> Floats:
        """The approach by the support's own loads, in the smoother basis: mm for 1 N of the mesh's
        force along the transverse line of action."""
        return np.zeros(len(self.tooth.smoothing))

    @property
    def shaft(self) -> SeatedShaft | None:
        """If the seat moves with a shaft. The compliance here is then that on a held seat."""
        return None

    def arrangements(self) -> list["Body"]:
        """The gear with its support in each place that it takes against the mesh in a turn."""
        return [self]

    def opposite(self, mesh_angle: float) -> int | None:
        """If the support stands for a second mesh, tooth k has its image in this tooth less k."""
        return None

    @property
    def bolted_teeth(self) -> Ints:
        """Those whose pitch of the seat is held, while the rest is free."""
        return np.zeros(0, np.intp)

    def stressed_teeth(self, beside: Ints, mesh_angle: float) -> Ints:
        """Enough to follow a rim that bends through a turn, with those `beside` the mesh."""
        return np.append(beside, spread(0, len(self.teeth), _SPREAD_ON_WEB))


def spread(first: int, stop: int, count: int) -> Ints:
    """So many teeth, evenly from the first to just before the stop."""
    return np.linspace(first, stop, count, endpoint=False).round().astype(int)
