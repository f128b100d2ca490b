"""A cracked tooth in hexahedra, with doubled nodes on the crack.

Only the cells of a cavity round the crack are new. A crack that ends within the face needs thin
layers at its ends. If the intact tooth lacks them, they exist in the cavity alone, and their nodes
on its boundary *hang*: they follow the intact tooth's faces there.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...geometry import Blank, Tooth
from ...geometry.gears.body import BodyShape
from ...geometry.involute.gear import SIDE_NAMES
from ...numerics import Flags, Floats, Ints, midpoints, norm, places_among
from ..meshing import GearMesh, Resolution, ToothMesh, mesh_gear, mesh_tooth
from ..meshing.element import EDGES, NODES, scaled_jacobians, shape
from ..meshing.gear_mesh import AlteredTooth
from ..meshing.section import with_midpoints
from ..meshing.tooth_mesh import swept_cells, swept_faces, swept_numbers
from .crack import Crack, CrackError, check_crack
from .plane import NormalSections
from .section import CrackedSection, cracked_sections, fineness

# Of an edge that starts on the front, the place of its middle node. At 1/4 the strain would be
# singular as a crack's is (Barsoum 1976), but the Jacobian would be zero at the front
_QUARTER = 0.265
# The layers beside an end: their length in the crack's depth and its own length, and in modules
_END_OF_DEPTH, _END_OF_LENGTH, _THINNEST = 0.3, 0.12, 0.01
_INSIDE, _OUTSIDE = (1.0, 3.0, 9.0, 27.0), (1.0, 4.0, 16.0)  # boundaries, in that length
_SAME = 0.02  # of that length: an end moves so far to a boundary that is there
_LEAST_JACOBIAN = 0.02


@dataclass(frozen=True)
class CrackedMesh(AlteredTooth):
    """The intact cells that remain come first, and then those of the cavity, layer by layer."""

    intact: ToothMesh
    crack: Crack
    indices: Ints  # (m, 5): whole-number coordinates of the cells
    layers: Floats  # the face coordinates between the cavity's layers
    # (2, from the mouth to the front, 2·layers + 1): the nodes of the crack's plane on the rim's
    # side and on the tooth's, or -1. The two are the same on the front and beyond the ends
    lips: Ints
    fillet: Ints  # (rows, layers, 8), as the intact tooth's
    # (m, 20): each cell's nodes, with the intact node that stands for each hanging one
    anchors: Ints
    hung: Ints  # the cells that have hanging nodes
    ties: Floats  # (hung, 20, 20): the displacements of their nodes, from those of their anchors
    min_scaled_jacobian: float


def crack_layers(blank: Blank, crack: Crack, resolution: Resolution) -> tuple[float, ...]:
    """The face coordinates at which the layers should have boundaries, for the crack's ends."""
    start, stop = crack.span(blank)
    step, places = end_layer(blank, crack, resolution), []
    usual, ends = resolution.layer * blank.module, crack.inner_ends(blank)
    for end in ends:
        inward = 1 if end == start else -1
        behind, beyond = (stop - start) / len(ends), blank.half_width + inward * end
        inside = [n * step for n in _INSIDE if n * step < 0.8 * min(behind, usual)]
        outside = [-n * step for n in _OUTSIDE if n * step < 0.8 * min(beyond, usual)]
        places += [end + inward * offset for offset in (0.0, *inside, *outside)]
    return tuple(sorted(places))


def mesh_cracked_gear(
    tooth: Tooth,
    resolution: Resolution,
    body: BodyShape | None,
    teeth: range,
    cracks: Mapping[int, Crack],
    corners_only: bool = False,
) -> GearMesh:
    """For other solvers: every tooth has the cracks' layers, so that no node hangs.

    The cracks are given by their teeth; those outside a sector are left out. The node sets
    `crack_faces` and `crack_fronts` are added.
    """
    blank = tooth.blank
    cracks = {
        k: crack for k, crack in cracks.items() if (k - teeth.start) % blank.teeth < len(teeth)
    }
    places = {z for crack in cracks.values() for z in crack_layers(blank, crack, resolution)}
    mesh = mesh_tooth(tooth, resolution, body, tuple(sorted(places)))
    replaced = {number: crack_tooth(mesh, crack) for number, crack in cracks.items()}
    return mesh_gear(mesh, teeth, corners_only, replaced=replaced)


def crack_tooth(mesh: ToothMesh, crack: Crack) -> CrackedMesh:
    """Raises CrackError if the crack does not fit, or unless every Jacobian is positive."""
    check_crack(mesh.tooth, crack)
    layers = _layers(mesh, crack)
    sections = NormalSections.of(mesh.tooth, crack.side, with_midpoints(layers))
    intact = sections.flat(_along_face(mesh, sections.face_coords))
    for section in cracked_sections(mesh, crack, sections, intact):
        cracked = _swept(mesh, crack, sections, section)
        if cracked.min_scaled_jacobian > min(_LEAST_JACOBIAN, mesh.min_scaled_jacobian / 2):
            return cracked
    raise CrackError(
        f"no valid mesh was found for a crack {crack.depth:g} mm deep at "
        f"{math.degrees(crack.angle):g}°: make it shallower, turn it towards the normal, or try a "
        "finer analysis.resolution",
        "depth",
    )


def _swept(
    mesh: ToothMesh, crack: Crack, sections: NormalSections, section: CrackedSection
) -> CrackedMesh:
    blank, layers = mesh.tooth.blank, sections.face_coords[::2]
    parents = mesh.layers.searchsorted(midpoints(layers)) - 1
    numbers, is_new = _numbers(mesh, section, layers, parents)
    profile_coords, angles = np.moveaxis(sections.places(section.points), -1, 0)
    points = blank.cartesian(profile_coords, sections.face_coords, angles)
    nodes = np.vstack([mesh.nodes, points[is_new]])

    first, last = (2 * int(np.abs(layers - end).argmin()) for end in crack.span(blank))
    on_crack = np.zeros(numbers.shape, bool)
    on_crack[section.crack, first : last + 1] = True
    on_crack &= numbers >= 0
    doubled = on_crack.copy()
    doubled[section.crack[-1]] = False
    doubled[:, [level for level in (first, last) if 0 < level < 2 * len(parents)]] = False
    front, upper = numbers[on_crack & ~doubled], numbers.copy()
    upper[doubled] = len(nodes) + np.arange(np.count_nonzero(doubled))
    nodes = np.vstack([nodes, nodes[numbers[doubled]]])
    below, above = (swept_cells(section.quads, own) for own in (numbers, upper))
    cells = np.where(section.above[:, None], above, below).reshape(-1, 20)

    anchors, hung, ties = _ties(mesh, section, cells, layers, parents)
    nodes[cells[hung]] = ties @ nodes[anchors[hung]]
    _move_to_quarter_points(nodes, cells, front, numbers[section.crack[-1]])
    quality = float(scaled_jacobians(nodes, cells).min())

    remaining = np.ones(len(mesh.cells), bool)
    in_layers = np.tile(~section.removed, len(mesh.layers) - 1)
    remaining[: len(in_layers)] = in_layers
    mouth = int(np.flatnonzero(section.fillet == section.crack[0])[0])
    lines = (section.fillet[: mouth + 1], numbers), (section.fillet[mouth:], upper)
    fillet = np.concatenate([swept_faces(*line) for line in lines])
    old_indices, new_indices = _indices(mesh, sections, section, parents)
    return CrackedMesh(
        nodes=nodes,
        cells=np.vstack([mesh.cells[remaining], cells]),
        node_sets={
            f"{SIDE_NAMES[crack.side]}_fillets": np.unique(fillet),
            "crack_faces": np.union1d(numbers[on_crack], upper[on_crack]),
            "crack_fronts": front,
        },
        intact=mesh,
        crack=crack,
        indices=np.vstack([old_indices[remaining], new_indices]),
        layers=layers,
        lips=np.array([numbers[section.crack], upper[section.crack]]),
        fillet=fillet,
        anchors=np.vstack([mesh.cells[remaining], anchors]),
        hung=np.count_nonzero(remaining) + hung,
        ties=ties,
        min_scaled_jacobian=min(quality, mesh.min_scaled_jacobian),
    )


def end_layer(blank: Blank, crack: Crack, resolution: Resolution) -> float:
    """The length of the layers on both sides of an end."""
    by_depth = max(_END_OF_DEPTH * crack.depth, _THINNEST * blank.module)
    return fineness(resolution) * min(by_depth, _END_OF_LENGTH * float(np.ptp(crack.span(blank))))


def _layers(mesh: ToothMesh, crack: Crack) -> Floats:
    """The intact tooth's boundaries, and those of the crack that are not near one of them."""
    blank = mesh.tooth.blank
    wanted = np.array(crack_layers(blank, crack, mesh.resolution))[:, None]
    from_end = np.abs(wanted - crack.span(blank)).min(axis=1)
    near = np.maximum(0.3 * from_end, _SAME * end_layer(blank, crack, mesh.resolution))
    return np.union1d(mesh.layers, wanted[np.abs(wanted - mesh.layers).min(axis=1) > near])


def _along_face(mesh: ToothMesh, face_coords: Floats) -> Floats:
    """The intact section's places at other face coordinates, on a parabola in each layer."""
    layer = mesh.layers[1:-1].searchsorted(face_coords)
    share = (face_coords - mesh.layers[layer]) / np.diff(mesh.layers)[layer]
    weights = (1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)
    known = mesh.section.places[:, 2 * layer + np.arange(3)[:, None]]
    return np.einsum("kl,nklc->nlc", weights, known)


def _numbers(
    mesh: ToothMesh, section: CrackedSection, layers: Floats, parents: Ints
) -> tuple[Ints, Flags]:
    """Of the cavity's nodes (a section's, levels), and which of them the intact tooth lacks."""
    levels = np.full(2 * len(layers) - 1, -1)
    levels[2 * layers.searchsorted(mesh.layers)] = 2 * np.arange(len(mesh.layers))
    undivided = np.flatnonzero(np.bincount(parents)[parents] == 1)
    levels[2 * undivided + 1] = 2 * parents[undivided] + 1
    shared = np.logical_and.outer(section.intact >= 0, levels >= 0)
    numbers = np.where(shared, mesh.numbers[section.intact][:, levels], -1)
    is_new = (swept_numbers(section.quads, len(levels)) >= 0) & ~shared
    numbers[is_new] = len(mesh.nodes) + np.arange(np.count_nonzero(is_new))
    return numbers, is_new


def _ties(
    mesh: ToothMesh, section: CrackedSection, cells: Ints, layers: Floats, parents: Ints
) -> tuple[Ints, Ints, Floats]:
    """`anchors`, `hung` and `ties` of the cavity's cells.

    A divided face has the same polynomials as the whole one, so the two fit without a gap.
    """
    on_boundary = np.where(section.intact[:, None] >= 0, mesh.numbers[section.intact], -1)
    in_parent = swept_cells(section.quads, on_boundary)[parents].reshape(-1, 20)
    anchors = np.where(in_parent >= 0, in_parent, cells)
    hung = np.flatnonzero((anchors != cells).any(axis=1))
    places = np.tile(NODES, (len(parents), 1, 1))
    face_coords = layers[:-1, None] + np.diff(layers)[:, None] * NODES[:, 2]
    places[..., 2] = (face_coords - mesh.layers[parents, None]) / np.diff(mesh.layers)[
        parents, None
    ]
    values = shape(places.reshape(-1, 3))[0].reshape(-1, 20, 20)[hung // len(section.quads)]
    return anchors, hung, np.where(in_parent[hung, :, None] >= 0, values, np.eye(20))


def _move_to_quarter_points(nodes: Floats, cells: Ints, front: Ints, tip: Ints) -> None:
    """In place, along each edge's own parabola. `tip` is the deep part of the front.

    At the ends only the edges along the face take part: the others are long, and would fold.
    """
    edges = np.stack([cells[:, EDGES[0]], cells[:, 8:], cells[:, EDGES[1]]], axis=-1).reshape(-1, 3)
    is_lengthwise = np.tile(NODES[8:, 2] == 0.5, 2 * len(cells))
    edges = np.vstack([edges, edges[:, ::-1]])
    leaves = np.isin(edges[:, 0], front) & ~np.isin(edges[:, 2], front)
    leaving = edges[leaves & (is_lengthwise | np.isin(edges[:, 0], tip))]
    share = _QUARTER
    weights = (1 - share) * (1 - 2 * share), 4 * share * (1 - share), share * (2 * share - 1)
    nodes[leaving[:, 1]] = np.array(weights) @ nodes[leaving]


def _indices(
    mesh: ToothMesh, sections: NormalSections, section: CrackedSection, parents: Ints
) -> tuple[Ints, Ints]:
    """Of the intact tooth's cells and of the cavity's: the intact layer, the cavity's, and the
    cell's rank across the tooth, up the tooth and away from the front."""
    quads, (layer, row, column) = mesh.section.quads, mesh.indices.T
    old = sections.flat(mesh.section.places[:, :1])[quads, 0].mean(axis=1)
    centres = np.resize(old, (len(layer), 2))
    # The body's cells count on from the lowest of the rim
    in_body, lowest = row < 0, mesh.section.levels == mesh.section.levels.min()
    under = old[lowest][places_among(mesh.section.columns[lowest], column[in_body])]
    centres[in_body] = under + np.outer(row[in_body], [0, mesh.tooth.blank.module])
    new = np.tile(section.points[section.quads, 0].mean(axis=1), (len(parents), 1))
    centres = np.vstack([centres, new])
    own = np.repeat(np.arange(len(parents)), len(section.quads))
    layers = np.append(layer, parents[own]), np.append(parents.searchsorted(layer), own)
    coords = *centres.T, norm(centres - section.points[section.crack[-1], 0])
    ranks = [np.unique(coord, return_inverse=True)[1] for coord in coords]
    indices = np.column_stack([*layers, *ranks])
    return indices[: len(layer)], indices[len(layer) :]
