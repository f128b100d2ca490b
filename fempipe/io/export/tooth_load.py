"""The load of a gear that is exported without its mate."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import Notice
from ...fem.meshing import GearMesh
from ...fem.meshing.element import gauss, grid, quad_shape
from ...geometry import GearPair
from ...geometry.involute.gear import DRIVE
from ...geometry.motion import spin
from ...numerics import Floats, Ints, cross, norm, unit

# Of a flank's face, the nodes on its upper edge: two corners and the middle
_UPPER_EDGE = [1, 2, 5]


@dataclass(frozen=True)
class ToothLoad:
    """A force normal to one tooth's flank, spread evenly along the flank's tip edge."""

    torque: float  # of the pinion, N·mm
    force: float  # N
    nodes: Ints
    forces: Floats  # (nodes, 3), N

    @property
    def description(self) -> str:
        """Short enough for a comment line of any deck."""
        return (
            f"{self.force:.6g} N on one tooth's tip, from {self.torque / 1e3:.6g} Nm at the pinion"
        )

    @property
    def notice(self) -> Notice:
        message = (
            f"The deck puts the whole force of a pinion torque of {self.torque / 1e3:.4g} N·m, "
            f"{self.force:.4g} N, on the tip of one tooth. That bends it more than the mate does: "
            "export the pair for the stresses in service."
        )
        return Notice("tip_load", message)


def tooth_load(
    gear_pair: GearPair, mesh: GearMesh, side: int, torque: float, number: int = 0
) -> ToothLoad:
    """The pair's whole normal force, T / (r_b·cos β_b) of the pinion, as consistent nodal forces.

    The base circle is that of the loaded side. The force acts on the tooth of this `number`, or on
    the middle tooth of a sector that lacks it.
    """
    pinion = gear_pair.pinion.nominal if side == DRIVE else gear_pair.pinion.nominal.mirrored()
    force = torque / (pinion.base_radius() * math.cos(pinion.base_helix))
    if (slot := (number - mesh.teeth.start) % mesh.tooth.tooth.blank.teeth) >= len(mesh.teeth):
        slot = len(mesh.teeth) // 2
    tooth, faces = mesh.tooth, mesh.tooth.flanks[side][-1]
    places, weights = gauss(3)
    values, gradients = quad_shape(grid(np.ones(1), places))
    points = spin(tooth.tooth.blank.angular_pitch * mesh.teeth[slot], tooth.nodes)
    tangents = np.swapaxes(gradients, 1, 2) @ points[faces][:, None]
    normals = unit(cross(tangents[..., 0, :], tangents[..., 1, :]))
    cell_centres = points[tooth.cells[tooth.cells_behind(faces)]].mean(axis=1)
    inwards = cell_centres - points[faces].mean(axis=1)
    normals *= np.sign(np.einsum("fpi,fi->f", normals, inwards))[:, None, None]
    lengths = norm(tangents[..., 1, :]) * weights
    if mesh.cells.shape[1] == 8:
        edge, shares = _UPPER_EDGE[:2], np.column_stack([1 - places, places])
    else:
        edge, shares = _UPPER_EDGE, values[:, _UPPER_EDGE]
    on_edges = np.einsum("fp,pn,fpi->fni", force * lengths / lengths.sum(), shares, normals)
    nodes, where = np.unique(mesh.numbers[slot, faces[:, edge]].ravel(), return_inverse=True)
    forces = np.zeros((len(nodes), 3))
    np.add.at(forces, where, on_edges.reshape(-1, 3))
    return ToothLoad(torque, force, nodes, forces)
