"""One tooth with its share of rim and body, condensed to its joints and to the loads on it.

A tooth's load is the vector of generalised forces  Φᵀf,  where f are the forces on its contact
cells and Φ the values of the load basis functions there. If both flanks can carry load, the coast
flank's functions follow the drive flank's. N, mm and MPa.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from ...elastic import Elastic
from ...geometry.involute.gear import COAST, DRIVE
from ...numerics import EVERY, Chosen, Flags, Floats, Ints, places_among
from ..meshing import ToothMesh
from ..meshing.tooth_mesh import HALF_TURN
from .condensation import Condensed, condense
from .elasticity import cell_dofs, stiffness
from .fillet_stress import RecoveryPoints
from .load_basis import LoadBasis
from .rigid import rigid_modes
from .seat import HELD, Seat, SeatPatterns, SeatRings
from .symmetry import CondensedHalves, Image, condense_halves, first_half

_ROOM = 36  # for amplitudes, beside a face's unknowns in a matrix as large as a cell's

# Faces (n, 8), the amplitudes (n, k) that load each, and their nodal forces (n, 24, k)
Loads = tuple[Ints, Ints, Floats]


@dataclass(frozen=True)
class ElasticTooth:
    """A superelement (Guyan 1965), whose unknowns are, in this order: the displacements of the
    joint on the coast side, those of the joint on the driving side, and the amplitudes of the load
    basis functions. A free seat adds the amplitudes of its patterns, and a planet then those of
    its coast flank. A seat on a shaft adds the motions of its rings instead.
    """

    mesh: ToothMesh
    material: Elastic
    bases: dict[int, LoadBasis]  # by side, of the flanks that can carry load
    condensed: Condensed | CondensedHalves
    kept: Ints  # the numbers of those unknowns in `condensed`
    joint_size: int
    inverse_mass: Floats  # (functions, functions): from generalised forces to amplitudes, 1/mm²
    smoothing: Floats  # (smooth functions, functions): from works to the smoother basis, 1/mm²
    half_space: Floats  # (smooth functions, smooth functions): the local compliance, mm/N
    resultants: Floats  # (amplitudes, 6): the force and the moment of each
    loads: list[Loads]
    patterns: SeatPatterns | None
    rings: SeatRings | None

    @property
    def basis(self) -> LoadBasis:
        """That of the drive flank."""
        return self.bases[DRIVE]

    @property
    def functions(self) -> int:
        """How many the load bases have together."""
        return len(self.inverse_mass)

    def values(self, side: int, profile_coord: Floats, face_coord: Floats) -> Floats:
        """Φ (..., functions) at places on one flank."""
        return self._among_all(side, self.bases[side].at(profile_coord, face_coord))

    def smooth_values(self, side: int, profile_coord: Floats, face_coord: Floats) -> Floats:
        """The same in the smoother basis."""
        return self._among_all(side, self.bases[side].smooth_at(profile_coord, face_coord))

    def _among_all(self, side: int, values: Floats) -> Floats:
        if len(self.bases) == 1:
            return values
        parts = [values if other == side else np.zeros_like(values) for other in self.bases]
        return np.concatenate(parts, axis=-1)

    @cached_property
    def recovery_points(self) -> RecoveryPoints:
        return RecoveryPoints.of(self.mesh, self.material, tuple(self.bases))

    def smoothed(self, compliance: Floats) -> Floats:
        """A compliance between amplitudes (..., functions, functions), in the smoother basis."""
        return self.smoothing @ compliance @ self.smoothing.T

    def joined_matrix(self) -> Floats:
        """The superelement's matrix, with the driving side's joint in the next tooth's frame.

        In those frames every tooth of the gear has this same matrix.
        """
        size = self.joint_size
        matrix = self.condensed.matrix(self.kept)
        for view in (matrix, matrix.T):
            view[size : 2 * size] = self._turned(view[size : 2 * size], -1)
        return matrix

    def displacements(self, unknowns: Floats, nodes: Chosen = EVERY) -> Floats:
        """Of these nodes (cases, teeth, nodes, 3), each tooth in its own frame.

        `unknowns` (unknowns, teeth, cases) are as `joined_matrix` takes them.
        """
        size, (count, teeth, cases) = self.joint_size, unknowns.shape
        in_tooth_frame = unknowns.reshape(count, -1).copy()
        in_tooth_frame[size : 2 * size] = self._turned(in_tooth_frame[size : 2 * size], 1)
        numbers = np.arange(len(self.mesh.nodes))[nodes]
        field = self.condensed.expand(self.kept, in_tooth_frame, cell_dofs(numbers))
        field = field.reshape(-1, 3, teeth * cases)
        if self.rings:
            on_seat = np.isin(numbers, self.mesh.bore)
            seat = self.rings.displacements(in_tooth_frame[-self.rings.size :])
            field[on_seat] = seat[places_among(self.mesh.bore, numbers[on_seat])]
        return field.reshape(-1, 3, teeth, cases).transpose(3, 2, 0, 1)

    def flipped(self, joint: Floats) -> Floats:
        """A joint's displacements (3·nodes, n) after half a turn about its own centre line.

        That takes a gear of symmetric teeth into itself.
        """
        turn = self.mesh.tooth.blank.index(-1)[:3, :3] * HALF_TURN
        return (turn @ joint.reshape(-1, 3, joint.shape[1])[self._opposite]).reshape(joint.shape)

    @cached_property
    def _opposite(self) -> Ints:
        """The node of a joint that takes each one's place when it is flipped."""
        assert self.mesh.image is not None
        coast, drive = self.kept[: 2 * self.joint_size : 3].reshape(2, -1) // 3
        return places_among(coast, self.mesh.image[drive])

    def _turned(self, joint: Floats, pitches: int) -> Floats:
        """Displacements (3·nodes, n), turned about the gear's axis."""
        turn = self.mesh.tooth.blank.index(pitches)[:3, :3]
        return (turn @ joint.reshape(-1, 3, joint.shape[1])).reshape(joint.shape)


def condense_tooth(
    mesh: ToothMesh, material: Elastic, seat: Seat = HELD, sides: tuple[int, ...] = (DRIVE,)
) -> ElasticTooth:
    """Assemble one tooth and eliminate all its nodes but those of its joints.

    `sides` are the flanks that can carry load: the drive flank, and perhaps the coast flank.
    """
    bases = {side: LoadBasis.of(mesh, side) for side in sides}
    loads: list[Loads] = []
    patterns, amplitudes = None, 0

    def load_flank(basis: LoadBasis) -> Floats:
        """Returns the inverse of its mass matrix."""
        nonlocal amplitudes
        functions, forces, mass = basis.nodal_forces(mesh)
        loads.append((mesh.flanks[basis.flank.side].reshape(-1, 8), amplitudes + functions, forces))
        amplitudes += basis.size
        return np.linalg.inv(mass).astype(float)

    inverse_mass = block_diag(*map(load_flank, bases.values()))
    if seat.degrees:
        patterns = SeatPatterns.of(mesh, seat.degrees)
        numbers = np.tile(amplitudes + np.arange(patterns.size), (len(patterns.faces), 1))
        for start in range(0, patterns.size, _ROOM):
            part = slice(start, start + _ROOM)
            loads.append((patterns.faces, numbers[:, part], patterns.forces[..., part]))
        amplitudes += patterns.size
    if seat.has_opposite_mesh:
        load_flank(replace(bases[DRIVE], flank=mesh.tooth.coast_flank))
    rings = SeatRings.of(mesh) if seat.has_rings else None
    held = mesh.bore[:0] if patterns else mesh.bore
    joints = [
        cell_dofs(mesh.cuts[side][~np.isin(mesh.cuts[side], held)]) for side in (COAST, DRIVE)
    ]
    others = mesh.nodes.size + np.arange(amplitudes + (rings.size if rings else 0))
    wanted = np.concatenate([*joints, others])
    condensed = _condensed(mesh, material, loads, rings, held, wanted)
    fit = block_diag(*(basis.smoothing() for basis in bases.values()))
    modulus = material.plane_strain_modulus
    half_space = block_diag(*(basis.half_space(modulus) for basis in bases.values()))
    return ElasticTooth(
        mesh=mesh,
        material=material,
        bases=bases,
        condensed=condensed,
        kept=wanted,
        joint_size=len(joints[0]),
        inverse_mass=inverse_mass,
        smoothing=fit @ inverse_mass,
        half_space=fit @ half_space @ fit.T,
        resultants=_resultants(mesh, loads, amplitudes),
        loads=loads,
        patterns=patterns,
        rings=rings,
    )


def _condensed(
    mesh: ToothMesh,
    material: Elastic,
    loads: list[Loads],
    rings: SeatRings | None,
    held: Ints,
    wanted: Ints,
) -> Condensed | CondensedHalves:
    """To the `wanted` unknowns, with the `held` nodes fixed.

    The amplitudes border the stiffness matrix K with their nodal forces F:  [[K, -F], [-Fᵀ, 0]].
    Condensing that matrix leaves  -Fᵀ·K⁻¹·F,  minus the compliance, in their corner.
    """
    images, size = None if rings else mesh.image, wanted[-1] + 1
    assembled = np.ones(len(mesh.cells), bool) if images is None else first_half(mesh.cells, images)
    dofs, matrices = bordered(mesh, assembled, material, loads)
    if rings:
        rings.tie(mesh, dofs, matrices, size - rings.size)
    dofs[np.isin(dofs, cell_dofs(held))] = -1
    # A loaded face is eliminated together with the cell behind it
    faces = np.concatenate([faces for faces, _, _ in loads])
    cells = np.append(np.flatnonzero(assembled), mesh.cells_behind(faces))
    if images is None:
        return condense(dofs, matrices, mesh.indices[cells], np.isin(np.arange(size), wanted))
    # The faces of the other half load this one as their images
    image, beyond = Image.of(images, size - mesh.nodes.size), ~assembled[cells]
    dofs[beyond], matrices[beyond] = image.of_parts(dofs[beyond], matrices[beyond])
    cells[beyond] = mesh.cells_behind(images[faces[beyond[-len(faces) :]]])
    keep = np.isin(np.arange(len(image.dofs)), wanted)
    return condense_halves(dofs, matrices, mesh.indices[cells], keep, image)


def bordered(
    mesh: ToothMesh, assembled: Flags, material: Elastic, loads: list[Loads]
) -> tuple[Ints, Floats]:
    """The unknowns and the matrices of the `assembled` cells, and then of the loaded faces."""
    cells = mesh.cells[assembled]
    start = len(cells)
    dofs = np.full((start + sum(len(faces) for faces, _, _ in loads), 60), -1)
    matrices = np.zeros((len(dofs), 60, 60))
    dofs[:start], matrices[:start] = cell_dofs(cells), stiffness(mesh.nodes, cells, material)
    for faces, numbers, forces in loads:
        part, border = slice(start, start + len(faces)), slice(24, 24 + numbers.shape[1])
        dofs[part, :24], dofs[part, border] = cell_dofs(faces), mesh.nodes.size + numbers
        matrices[part, :24, border] = -forces
        matrices[part, border, :24] = -forces.transpose(0, 2, 1)
        start = part.stop
    return dofs, matrices


def _resultants(mesh: ToothMesh, loads: list[Loads], amplitudes: int) -> Floats:
    resultants = np.zeros((amplitudes, 6))
    for faces, numbers, forces in loads:
        modes = rigid_modes(mesh.nodes[faces]).reshape(-1, 24, 6)
        np.add.at(resultants, numbers, forces.transpose(0, 2, 1) @ modes)
    return resultants
