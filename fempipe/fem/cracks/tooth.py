"""A cracked tooth, condensed to its joints, to the loads on it and to the crack's opening.

With its faces tied, the tooth is an intact one in another mesh. So only the opening's rows of its
matrix are used, and the intact tooth supplies the rest: what the two meshes differ by then cancels,
and a closed crack without sliding changes nothing at all. N, mm and MPa.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...geometry.involute.gear import SIDES
from ...numerics import EVERY, Chosen, Flags, Floats, Ints, dot, norm, places_among, vectors
from ..elastic.condensation import condense
from ..elastic.elasticity import cell_dofs
from ..elastic.tooth import ElasticTooth, bordered
from ..meshing.element import quad_shape
from .crack import Crack
from .faces import Faces
from .mesh import CrackedMesh, crack_tooth

_NEAR_FRONT = 0.5  # modules: there the stress of any fillet is the crack's own
_FACE = 24  # unknowns of a cell's face


@dataclass(frozen=True)
class CrackedTooth:
    """For the opening δ and the intact tooth's unknowns x, the forces that hold the faces apart
    are  stiffness·δ + coupling·x."""

    intact: ElasticTooth
    mesh: CrackedMesh
    faces: Faces
    stiffness: Floats  # (δ, δ), with the joints held
    coupling: Floats  # (δ, x)
    # Its nodes are the cracked mesh's, and its unknowns have the nodes' jumps after the amplitudes
    superelement: ElasticTooth

    def displacements(self, unknowns: Floats, openings: Floats, nodes: Chosen = EVERY) -> Floats:
        """Of these nodes of the cracked mesh (cases, nodes, 3); 0 at those that no cell has.

        `unknowns` are (x, cases), and `openings` (δ, cases).
        """
        mesh, jumps = self.mesh, self.faces.jumps @ openings
        start = 2 * self.intact.joint_size + len(self.intact.resultants)
        every = np.vstack([unknowns[:start], jumps, unknowns[start:]])
        field = self.superelement.displacements(every[:, None])[:, 0]
        field[:, self.faces.upper] = field[:, self.faces.lower] + jumps.T.reshape(len(field), -1, 3)
        field[:, mesh.cells[mesh.hung]] = mesh.ties @ field[:, mesh.anchors[mesh.hung]]
        return field[:, nodes]

    def added_displacements(self, openings: Floats, nodes: Chosen = EVERY) -> Floats:
        """What openings (δ, cases) add between held joints, at nodes of the intact mesh.

        That mesh does not have the crack, so the result is NaN inside the cavity round it.
        """
        held = np.zeros((self.coupling.shape[1], openings.shape[1]))
        field = self.displacements(held, openings)
        removed = np.setdiff1d(np.arange(len(self.intact.mesh.nodes)), self.mesh.anchors)
        on_fillet, faces, weights = self._fillet
        field[:, removed] = np.nan
        field[:, on_fillet] = np.einsum("na,cnai->cni", weights, field[:, faces])
        return field[:, : len(self.intact.mesh.nodes)][:, nodes]

    @cached_property
    def trusted(self) -> Flags:
        """The recovery points whose stress is a root stress, and not the crack's singular one.

        The cracked fillet is left out in every layer that comes within one depth of the crack.
        """
        points, mesh, crack = self.intact.recovery_points, self.intact.mesh, self.mesh.crack
        blank, side = mesh.tooth.blank, SIDES.index(crack.side)
        start, stop = crack.span(blank)
        first = mesh.layers[mesh.layers <= start - crack.depth].max(initial=-np.inf)
        last = mesh.layers[mesh.layers >= stop + crack.depth].min(initial=np.inf)
        # Points on a boundary have the mean stress of two layers
        face_coords, slack = points.coords[1], 0.01 * np.diff(mesh.layers).min()
        tips = self.mesh.lips[0, -1]
        trusted = np.ones(face_coords.shape, bool)
        trusted[side] = (face_coords[side] < first - slack) | (face_coords[side] > last + slack)
        nearest = np.clip(face_coords, start, stop)
        along = blank.coordinates(self.mesh.nodes[tips])[1]
        front = vectors(*(np.interp(nearest, along, axis) for axis in self.mesh.nodes[tips].T))
        return trusted & (norm(points.points - front) > _NEAR_FRONT * blank.module)

    @cached_property
    def _fillet(self) -> tuple[Ints, Ints, Floats]:
        """The intact fillet's nodes, and for each a face (n, 8) of this mesh and its weights."""
        intact, layers = self.intact.mesh, self.mesh.layers
        nodes = np.setdiff1d(intact.fillets[self.mesh.crack.side], self.mesh.anchors)
        points = intact.nodes[nodes]
        face_coords = intact.tooth.blank.coordinates(points)[1]
        layer = layers[1:-1].searchsorted(face_coords)
        along = (face_coords - layers[layer]) / np.diff(layers)[layer]
        faces = self.mesh.fillet[:, layer]
        up = np.full(faces.shape[:2], 0.5)
        for _ in range(4):
            values, gradients = quad_shape(vectors(up, along).reshape(-1, 2))
            corners = self.mesh.nodes[faces].reshape(-1, 8, 3)
            misses = points - np.einsum("na,nai->ni", values, corners).reshape(*up.shape, 3)
            tangents = np.einsum("na,nai->ni", gradients[..., 0], corners).reshape(misses.shape)
            up = np.clip(up + dot(misses, tangents) / dot(tangents, tangents), 0, 1)
        best = norm(misses).argmin(axis=0), np.arange(len(nodes))
        return nodes, faces[best], values.reshape(faces.shape)[best]


def condense_crack(tooth: ElasticTooth, crack: Crack) -> CrackedTooth:
    """Raises CrackError if the crack cannot be meshed."""
    mesh = crack_tooth(tooth.mesh, crack)
    faces = Faces.of(mesh, tooth.material)
    count, joints, amplitudes = mesh.nodes.size, 2 * tooth.joint_size, len(tooth.resultants)
    own = count + np.arange(len(tooth.kept) - joints + faces.size)
    kept = np.append(tooth.kept[:joints], own)
    swapped = replace(tooth.mesh, nodes=mesh.nodes, cells=mesh.cells, image=None)
    dofs, matrices = bordered(swapped, np.ones(len(mesh.cells), bool), tooth.material, tooth.loads)
    split, joining, with_jumps = _jump_parts(mesh, faces, dofs, matrices, count + amplitudes)
    if tooth.rings:
        tooth.rings.tie(
            replace(swapped, cells=mesh.anchors), dofs, matrices, own[-tooth.rings.size]
        )
    dofs, matrices = np.vstack([dofs, split]), np.concatenate([matrices, joining])
    if not tooth.patterns:
        dofs[np.isin(dofs, cell_dofs(tooth.mesh.bore))] = -1
    loaded = np.concatenate([loaded for loaded, _, _ in tooth.loads])
    behind = replace(swapped, cells=mesh.anchors).cells_behind(loaded)
    indices = mesh.indices[np.concatenate([np.arange(len(mesh.cells)), behind, with_jumps])]
    condensed = condense(dofs, matrices, indices, np.isin(np.arange(own[-1] + 1), kept))

    superelement = replace(tooth, mesh=swapped, condensed=condensed, kept=kept)
    jumps = np.arange(joints + amplitudes, joints + amplitudes + faces.size)
    rows = faces.jumps.T @ superelement.joined_matrix()[jumps]
    stiffness = faces.jumps.T @ rows[:, jumps].T
    return CrackedTooth(tooth, mesh, faces, stiffness, np.delete(rows, jumps, axis=1), superelement)


def _jump_parts(
    mesh: CrackedMesh, faces: Faces, dofs: Ints, matrices: Floats, first: int
) -> tuple[Ints, Floats, Ints]:
    """In place, the cells get the nodes of the lower face and the anchors of hanging nodes.

    Returns further parts, and their cells, for the jumps, which are numbered from `first`. A cell
    and its jumps have more unknowns than fit in one part, so each such cell gives two.
    """
    jump = np.full(len(mesh.nodes), -1)
    jump[faces.upper] = np.arange(len(faces.upper))
    cells = np.flatnonzero((jump[mesh.cells] >= 0).any(axis=1))
    slots = np.argsort(-jump[mesh.cells[cells]], axis=1)[:, : _FACE // 3]
    numbers = np.repeat(np.take_along_axis(jump[mesh.cells[cells]], slots, 1), 3, axis=1)
    jump_dofs = np.where(numbers >= 0, first + 3 * numbers + np.arange(_FACE) % 3, -1)
    rows = np.take_along_axis(matrices[cells], cell_dofs(slots)[..., None], 1)
    between_jumps = np.take_along_axis(rows, cell_dofs(slots)[:, None], 2)

    ties = np.kron(mesh.ties, np.eye(3))
    matrices[mesh.hung] = np.swapaxes(ties, 1, 2) @ matrices[mesh.hung] @ ties
    is_hung = np.isin(cells, mesh.hung)
    rows[is_hung] = rows[is_hung] @ ties[places_among(mesh.hung, cells[is_hung])]
    tied = np.arange(len(mesh.nodes))
    tied[faces.upper] = faces.lower
    dofs[: len(mesh.cells)] = cell_dofs(tied[mesh.anchors])

    parts, blocks = np.full((2, len(cells), 60), -1), np.zeros((2, len(cells), 60, 60))
    parts[..., :_FACE], blocks[0, :, :_FACE, :_FACE] = jump_dofs, between_jumps
    beside = slice(_FACE, _FACE + 30)
    for part, block, half in zip(parts, blocks, (slice(30), slice(30, 60)), strict=True):
        part[:, beside], block[:, :_FACE, beside] = dofs[cells, half], rows[..., half]
        block[:, beside, :_FACE] = np.swapaxes(rows[..., half], 1, 2)
    return parts.reshape(-1, 60), blocks.reshape(-1, 60, 60), np.tile(cells, 2)
