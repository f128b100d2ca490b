"""A shaft with a gear on it: elastic coordinates of the system. N, mm and radians.

Each ring of the seat's nodes is tied to the beam, and its six motions are coordinates q. Their
stiffness is  K = K_beam + K_gear,  so the gear's own stiffness counts once. A contact force f acts
on them as  Aᵀ·f,  where A is its transfer to held rings. All is in the gear's `MeshFrame`.
"""

from dataclasses import dataclass

import numpy as np

from ...formulas.beam import Beam
from ...numerics import Floats, cross
from .mesh_frame import MeshFrame
from .rigid import spun
from .tooth import ElasticTooth


@dataclass(frozen=True)
class SeatedShaft:
    tooth: ElasticTooth
    beam: Beam
    rings: Floats  # their z
    on_rings: Floats  # (functions, q): the forces on held rings, for unit amplitudes on tooth 0
    stiffness: Floats  # of beam and gear together
    flexibility: Floats  # (beam's unknowns, q)
    other_forces: Floats  # (beam's unknowns,), and the deflection that they cause
    other_deflection: Floats
    compliance: Floats  # K⁻¹: the rings' rows of `flexibility`
    offset: Floats  # and of `other_deflection`
    relative: Floats  # from the rings' motions to those less the middle ring's rigid motion

    def transfer(
        self, frame: MeshFrame, profile_coord: Floats, face_coord: Floats, turn: Floats
    ) -> Floats:
        """(places, q): the forces on held rings, for 1 N along the transverse line of action of a
        mesh, at places on teeth that are turned so far from that mesh.

        A shaft moves far more than teeth bend. So the resultant is the exact one of the plane of
        action, and the finite elements only share it between the rings.
        """
        tooth, middle, force = self.tooth, len(self.rings) // 2, frame.placed(frame.force)
        values = tooth.smooth_values(frame.side, profile_coord, face_coord) @ tooth.smoothing
        turn = frame.direction + frame.side * turn
        forces = spun(turn, np.linalg.norm(force) * values @ self.on_rings @ self.relative)
        arms = frame.placed(frame.points(profile_coord, face_coord)) - [0, 0, self.rings[middle]]
        forces[:, 6 * middle : 6 * middle + 3] += force
        forces[:, 6 * middle + 3 : 6 * middle + 6] += cross(arms, force)
        return forces
