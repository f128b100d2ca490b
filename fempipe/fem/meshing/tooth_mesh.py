"""One tooth in hexahedra: its section carried along the face."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import AnalysisError
from ...geometry import Tooth
from ...geometry.gears.body import BodyShape
from ...geometry.involute.gear import DRIVE
from ...numerics import Flags, Floats, Ints
from .body_mesh import sweep_body
from .body_section import body_section
from .element import FACES, IN_QUAD, NODES, QUAD, scaled_jacobians
from .resolution import Resolution
from .section import Section, mesh_section, with_midpoints

# What half a turn about a tooth's centre line does to x, y and z
HALF_TURN = np.array([-1.0, 1.0, -1.0])
# Nodes that are nearer than so many modules to each other's images count as symmetric
_SAME_PLACE = 1e-6


@dataclass(frozen=True)
class ToothMesh:
    """Tooth 0 with its share of rim and body, in the gear's frame. Dictionaries are by side."""

    tooth: Tooth
    nodes: Floats  # (n, 3), mm
    cells: Ints  # (m, 20), in VTK's order
    indices: Ints  # (m, 3): each cell's layer, row and column
    layers: Floats  # lengths between the layers of cells
    fillets: dict[int, Ints]  # (rows, layers, 8) faces: first axis up the profile, second along
    flanks: dict[int, Ints]
    tips: dict[int, Ints]  # of a chamfer or rounding; no rows without one
    cuts: dict[int, Ints]  # node i of the driving side meets node i of the next tooth's coast side
    bore: Ints  # the nodes on which the gear is supported
    min_scaled_jacobian: float
    body: BodyShape
    image: Ints | None  # of each node under HALF_TURN, if that takes the mesh into itself
    resolution: Resolution
    section: Section  # whose cells come first, layer by layer; then come the body's
    numbers: Ints  # (the section's nodes, 2·layers + 1): among `nodes`, or -1

    @property
    def bore_faces(self) -> Ints:
        """(n, 8), counter-clockwise seen from outside."""
        faces = self.cells[:, FACES]
        return faces[np.isin(faces, self.bore).all(axis=-1)]

    @property
    def is_stump(self) -> Flags:
        """The cells that are left if the tooth breaks off above its fillets."""
        rows = self.indices[:, 1]
        return rows < rows[self.cells_behind(self.flanks[DRIVE][0])].min()

    def cells_behind(self, faces: Ints) -> Ints:
        """The cell that each face (n, 8) of the surface belongs to."""
        touching = np.zeros((len(self.nodes), len(self.cells)), bool)
        touching[self.cells[:, :8], np.arange(len(self.cells))[:, None]] = True
        return (touching[faces[:, 0]] & touching[faces[:, 2]]).argmax(axis=1)


def mesh_tooth(
    tooth: Tooth,
    resolution: Resolution,
    body: BodyShape | None = None,
    layers_at: tuple[float, ...] = (),
) -> ToothMesh:
    """With a boundary between layers at each of the face coordinates `layers_at`.

    Raises AnalysisError unless every cell's Jacobian is positive throughout.
    """
    body = body or BodyShape((), tooth.blank.rim)
    below = body_section(tooth.blank, body, resolution, layers_at)
    layers = below.layers
    face_coords = with_midpoints(layers)
    section = mesh_section(tooth, face_coords, resolution)
    number = swept_numbers(section.quads, len(face_coords))
    present = number >= 0
    places = tooth.blank.cartesian(section.places[..., 0], face_coords, section.places[..., 1])
    nodes = places.transpose(1, 0, 2)[present.T]

    cells = swept_cells(section.quads, number)
    grid = np.broadcast_arrays(np.arange(len(cells))[:, None], section.rows, section.columns)
    cells, indices = cells.reshape(-1, 20), np.stack(grid, axis=-1).reshape(-1, 3)

    def surface(line: Ints) -> Ints:
        return number[line][present[line]]

    cuts, bore = {side: surface(line) for side, line in section.cuts.items()}, surface(section.bore)
    if body.outline:
        lowest = np.isin(section.quads, section.bore).sum(axis=1) == 3
        under = number[section.bore], section.places[section.bore, :, 1], section.columns[lowest]
        swept = sweep_body(tooth.blank, below, body.seat, *under, len(nodes))
        nodes, cells = np.vstack([nodes, swept.nodes]), np.vstack([cells, swept.cells])
        cuts = {side: np.append(cut, swept.cuts[side]) for side, cut in cuts.items()}
        indices, bore = np.vstack([indices, swept.indices]), swept.seat
    image = number[section.mirror, ::-1].T[present.T]
    symmetric = not body.outline and np.allclose(
        nodes[image], nodes * HALF_TURN, rtol=0, atol=_SAME_PLACE * tooth.blank.module
    )
    quality = scaled_jacobians(nodes, cells)
    if not quality.min() > 0:
        centre = nodes[cells[quality.argmin()]].mean(axis=0)
        raise AnalysisError(
            f"the mesh of the gear with {tooth.blank.teeth} teeth has an inverted cell at radius "
            f"{math.hypot(*centre[:2]):.3f} mm, z = {centre[2]:.3f} mm: try a finer "
            "analysis.resolution, a deeper rim or less undercut"
        )

    form, edge = 2 * resolution.fillet, 2 * (resolution.fillet + resolution.flank)
    lines = section.outlines.items()
    return ToothMesh(
        tooth=tooth,
        nodes=nodes,
        cells=cells,
        indices=indices,
        layers=layers,
        fillets={side: swept_faces(line[: form + 1], number) for side, line in lines},
        flanks={side: swept_faces(line[form : edge + 1], number) for side, line in lines},
        tips={side: swept_faces(line[edge:], number) for side, line in lines},
        cuts=cuts,
        bore=bore,
        body=body,
        image=image if symmetric else None,
        min_scaled_jacobian=float(quality.min()),
        resolution=resolution,
        section=section,
        numbers=number,
    )


def swept_numbers(quads: Ints, levels: int) -> Ints:
    """Node numbers (a section's nodes, levels). Within a layer only corners have one, else -1."""
    present = np.ones((levels, quads.max() + 1), bool)
    present[1::2, quads[:, 4:].ravel()] = False
    return np.where(present, np.cumsum(present).reshape(present.shape) - 1, -1).T


def swept_cells(quads: Ints, numbers: Ints) -> Ints:
    """(layers, quads, 20)."""
    starts = np.arange(0, numbers.shape[1] - 1, 2)
    return numbers[quads[:, IN_QUAD], starts[:, None, None] + (2 * NODES[:, 2]).astype(int)]


def swept_faces(line: Ints, numbers: Ints) -> Ints:
    """(edges, layers, 8) on a line of a section's nodes."""
    up, along = (2 * NODES[QUAD, :2]).astype(int).T
    rows, starts = np.arange(0, len(line) - 1, 2), np.arange(0, numbers.shape[1] - 1, 2)
    return numbers[line[rows[:, None, None] + up], starts[:, None] + along]
