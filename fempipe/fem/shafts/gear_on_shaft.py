"""A gear on its shaft. N, mm and radians."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...formulas.beam import Beam
from ...geometry.gears.shaft import Shaft
from ...numerics import Floats
from ..elastic.body import State
from ..elastic.mesh_frame import MeshFrame
from ..elastic.rigid import rigid_modes, spun
from ..elastic.seated_shaft import SeatedShaft
from ..elastic.whole_gear import RingCoupling, SupportedGear, WholeGear
from ..refusals import ShaftMissesSeat


@dataclass(frozen=True)
class GearOnShaft(SupportedGear):
    """Its displacements are relative to the middle ring of its seat."""

    coupling: RingCoupling
    frame: MeshFrame
    seated: SeatedShaft

    @property
    def shaft(self) -> SeatedShaft:
        return self.seated

    def structural_compliance(self, moved: int, loaded: int, mesh_angle: float = 0.0) -> Floats:
        return self.gear.structural_compliance(moved, loaded)

    def state(
        self,
        loads: Floats,
        loaded: Sequence[int],
        teeth: Sequence[int],
        mesh_angles: Floats | None = None,
    ) -> State:
        tooth, pitch = self.tooth, self.tooth.mesh.tooth.blank.angular_pitch
        amplitudes = loads @ tooth.inverse_mass
        forces = spun(pitch * np.array(loaded), amplitudes @ self.coupling.transfer).sum(axis=1)
        if mesh_angles is None:
            mesh_angles = self.frame.angle_of(tooth, amplitudes, loaded)
        shaft = self.seated
        motions = (forces @ shaft.compliance + spun(mesh_angles, shaft.offset)) @ shaft.relative.T
        unknowns, size = self.gear.unknowns(amplitudes, loaded, teeth), tooth.joint_size
        axial, wave = (self.coupling.motions @ motions.T)[:, :, None]
        for side in (0, 1):
            phases = np.exp(1j * pitch * (np.array(teeth) + side))[:, None]
            unknowns[side * size : (side + 1) * size] += (axial + wave * phases).real
        unknowns[-motions.shape[1] :] = spun(-pitch * np.array(teeth), motions[:, None]).T
        return State(unknowns)


def put_on_shaft(
    name: str, shaft: Shaft, gear: WholeGear, frame: MeshFrame, torque: float, coast: bool
) -> GearOnShaft:
    """`torque` is the input's, in N·mm. `name` is the gear's."""
    assert gear.rings and gear.tooth.rings
    rings = gear.tooth.rings.z
    places = frame.sign * rings
    if not any(
        ((section.start <= places) & (places <= section.end)).any() for section in shaft.sections
    ):
        remedy = f"they miss the gear's seat, from z = {places.min():g} to {places.max():g}"
        raise ShaftMissesSeat(remedy, name)
    seat = 2 * gear.tooth.mesh.body.seat if frame.sign > 0 else math.inf
    beam = Beam.of(shaft, frame.sign, rings, seat)
    dofs, stiffness = beam.dofs(rings), beam.stiffness.copy()
    stiffness[np.ix_(dofs, dofs)] += gear.rings.stiffness
    other_forces = beam.other_loads(torque, coast)
    unit_forces = np.eye(len(other_forces))[:, dofs]
    deflections = beam.deflections(stiffness, np.column_stack([unit_forces, other_forces]))
    middle = len(rings) // 2
    rigid = np.tile(np.eye(6), (len(rings), 1, 1))
    rigid[:, :3] = rigid_modes(np.outer(rings - rings[middle], [0, 0, 1]))
    relative = np.eye(len(dofs))
    relative[:, 6 * middle : 6 * middle + 6] -= rigid.reshape(-1, 6)
    compliance = deflections[dofs, :-1]
    seated = SeatedShaft(
        tooth=gear.tooth,
        beam=beam,
        rings=rings,
        on_rings=gear.rings.transfer,
        stiffness=stiffness,
        flexibility=deflections[:, :-1],
        other_forces=other_forces,
        other_deflection=deflections[:, -1],
        compliance=(compliance + compliance.T) / 2,
        offset=deflections[dofs, -1],
        relative=relative,
    )
    return GearOnShaft(gear, gear.rings, frame, seated)
