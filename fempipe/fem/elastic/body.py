"""What the contact asks of a gear, whatever holds it. The defaults are those of a fixed seat."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from ...numerics import EVERY, Chosen, Floats, Ints
from .seated_shaft import SeatedShaft
from .tooth import ElasticTooth

# Teeth that are followed round a rim that only a web lets bend
_SPREAD_ON_WEB = 16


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

    @abstractmethod
    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        """The compliance that the half-space leaves out, in the smoother load basis; mm/N.

        It takes the generalised forces on one tooth to the approach of another, or of the same.
        """

    @abstractmethod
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
