"""The axial section of a gear's body, in quadrilaterals that meet the tooth's layers at the rim.

A section whose edges are all radial or axial, as those of a web and a hub are, gets a graded grid.
gmsh fills any other. Places are profile and face coordinates, in mm.
"""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...errors import AnalysisError
from ...geometry import Blank
from ...geometry.gears import polygons
from ...geometry.gears.body import BEARING, BodyShape, joints
from ...numerics import Floats, Ints, midpoints
from .gmsh_session import gmsh_session
from .layers import WINDING, layer_lengths
from .quads import paired, subdivided, with_middles
from .resolution import Resolution

# A cell grows by this share of its distance from a corner, up to this share of its radius
_GROWTH, _OF_RADIUS = 0.6, 0.3
# A corner is sharp if the outline turns by more than this there, in radians
_SHARP = math.radians(25)
_TRIANGLE = 2  # gmsh's number for it
_GMSH = threading.Lock()


@dataclass(frozen=True)
class BodySection:
    layers: Floats  # of the tooth, with a boundary at each end of a joint with the rim
    places: Floats  # (nodes, 2)
    quads: Ints  # (n, 8), counter-clockwise, corners first


@lru_cache(8)
def body_section(
    blank: Blank, shape: BodyShape, resolution: Resolution, layers_at: tuple[float, ...] = ()
) -> BodySection:
    """The layers have a boundary at each of the face coordinates `layers_at`."""
    layers = layer_lengths(blank, resolution)
    if layers_at:
        layers = _layers_through(layers, np.array(layers_at), [], paired=False)
    if not shape.outline:
        return BodySection(layers, np.zeros((0, 2)), np.zeros((0, 8), int))
    polygon = shape.polygon
    spans = joints(polygon, blank.rim, blank.half_width)
    square = bool((np.ptp(polygons.edges(polygon), axis=1).min(axis=1) < 1e-9).all())
    breaks = np.append(spans, layers_at)
    if square:
        breaks = np.append(breaks, [z for z in polygon[:, 1] if _within(spans, z)])
    if square and shape.support == BEARING:
        breaks = np.append(breaks, -breaks)
    layers = _layers_through(layers, breaks, spans, paired=not square)
    mesher = _grid if square else _free_mesh
    places, quads = mesher(polygon, layers, spans, _sizes(blank, polygon, resolution), blank.rim)
    covered = sum(polygons.area(corners) for corners in places[quads])
    if not math.isclose(covered, polygons.area(polygon), rel_tol=1e-4):
        raise AnalysisError("the mesh misses the body's outline: draw it with fewer corners")
    places, middles = with_middles(places, quads)
    return BodySection(layers, places, np.hstack([quads, middles]))


def sharp_corners(blank: Blank, shape: BodyShape) -> tuple[Floats, Floats]:
    """The re-entrant corners (n, 2), where stress has no finite value, and the zone of each."""
    if not shape.outline:
        return np.zeros((0, 2)), np.zeros(0)
    polygon, half_width = shape.polygon, blank.half_width
    turns = polygons.turns(polygon)
    zones = np.minimum(0.4 * polygons.clearances(polygon), blank.module)
    on_rim = (polygon[:, 0] == blank.rim) & (np.abs(polygon[:, 1]) < half_width - 1e-6)
    sharp = (turns < -_SHARP) | on_rim & (turns < math.pi - _SHARP)
    # The edge of a held seat is a corner with the shaft
    sharp |= (polygon[:, 0] == shape.seat) & (shape.support != BEARING)
    # A body that is wider than the face makes a corner with the end of the rim
    ends = np.array([[blank.rim, -half_width], [blank.rim, half_width]])
    ends = ends[polygons.contains(polygon, ends * [1, 1 + 1e-5] - [1e-5, 0])]
    return np.vstack([polygon[sharp], ends]), np.append(zones[sharp], [blank.module] * len(ends))


def _within(spans: list[tuple[float, float]], face_coord: float) -> bool:
    return any(start < face_coord < end for start, end in spans)


def _layers_through(
    layers: Floats, breaks: Floats, spans: list[tuple[float, float]], paired: bool
) -> Floats:
    """Graded as `layers` are. A joint has two layers at least, and an even number if `paired`."""
    ends, numbers = np.unique(np.append(breaks, layers[[0, -1]])), np.arange(len(layers))
    ends = ends[np.append(True, np.diff(ends) > 1e-6)]
    boundaries = [ends[:1]]
    for start, end in pairwise(ends):
        first, last = np.interp([start, end], layers, numbers)
        fewest = 2 if (start, end) in spans else 1
        count = max(round(last - first), fewest)
        if paired and _within(spans, (start + end) / 2):
            count += count % 2
        inner = np.interp(np.linspace(first, last, count + 1)[1:-1], numbers, layers)
        boundaries.append(np.append(inner, end))
    return np.concatenate(boundaries)


Sizes = Callable[[Floats, Floats], Floats]  # by profile coordinate and distance from a corner


def _sizes(blank: Blank, polygon: Floats, resolution: Resolution) -> Sizes:
    # The cells of a large body need not be as small as those of its teeth
    least = max(blank.module, 0.02 * float(np.ptp(polygon, axis=0).max()))
    longest = WINDING * resolution.layer / max(abs(blank.twist), 1e-12)

    def sizes(profile_coord: Floats, distance: Floats) -> Floats:
        size = np.minimum(least + _GROWTH * distance, _OF_RADIUS * np.abs(profile_coord))
        return np.minimum(resolution.rim * size, longest)

    return sizes


def _shares(length: float, size: Callable[[Floats, Floats], Floats]) -> Floats:
    """From 0 to 1 along an edge. `size` takes shares of it and distances from its nearer end."""
    even = np.linspace(0, 1, 201)
    middles = midpoints(even)
    steps = length / len(middles) / size(middles, length * np.minimum(middles, 1 - middles))
    counts = np.append(0.0, np.cumsum(steps))
    return np.interp(np.linspace(0, counts[-1], max(round(counts[-1]), 1) + 1), counts, even)


def _grid(
    polygon: Floats, layers: Floats, spans: list[tuple[float, float]], sizes: Sizes, rim: float
) -> tuple[Floats, Ints]:
    def lines(axis: int) -> Floats:
        ends = np.unique(np.append(polygon[:, axis], np.ravel(spans) if axis else []))
        ends = ends[np.append(True, np.diff(ends) > 1e-6)]
        coords = [ends[:1]]
        for start, end in pairwise(ends):
            coords.append(np.append(between(axis, start, end), end))
        return np.concatenate(coords)

    def between(axis: int, start: float, end: float) -> Floats:
        if axis and _within(spans, (start + end) / 2):
            return layers[(layers > start + 1e-6) & (layers < end - 1e-6)]

        def size(shares: Floats, distance: Floats) -> Floats:
            # Stress changes slowly along a hub
            along = sizes(np.full_like(shares, rim), 2 * distance)
            return along if axis else sizes(start + shares * (end - start), distance)

        return start + (end - start) * _shares(end - start, size)[1:-1]

    places = np.stack(np.meshgrid(lines(0), lines(1), indexing="ij"), axis=-1)
    number = np.arange(places[..., 0].size).reshape(places.shape[:2])
    corners = number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]
    quads, places = np.stack(corners, axis=-1).reshape(-1, 4), places.reshape(-1, 2)
    quads = quads[polygons.contains(polygon, places[quads].mean(axis=1))]
    used, quads = np.unique(quads, return_inverse=True)
    return places[used], quads.reshape(-1, 4)


def _free_mesh(
    polygon: Floats, layers: Floats, spans: list[tuple[float, float]], sizes: Sizes, rim: float
) -> tuple[Floats, Ints]:
    """gmsh makes cells of twice the size, and each is cut in quadrilaterals about its centre.

    That gives quadrilaterals alone on any outline, and two at least across any wall.
    """
    places, cells = _coarse_cells(_boundary(polygon, layers, spans, sizes, rim))

    def halfway(start: int, end: int) -> Floats:
        edge = places[[start, end]]
        middle = edge.mean(axis=0)
        if (np.abs(edge[:, 0] - rim) < 1e-9).all() and _within(spans, middle[1]):
            middle[1] = layers[np.abs(layers - edge[:, 1].min()).argmin() + 1]
        return middle

    return subdivided(places, cells, halfway)[:2]


def _boundary(
    polygon: Floats, layers: Floats, spans: list[tuple[float, float]], sizes: Sizes, rim: float
) -> Floats:
    """The nodes of the large cells round the outline. On a joint they are every second layer."""
    corners = []
    for start, end in polygons.edges(polygon):
        cuts = [z for z in np.ravel(spans) if start[1] + 1e-6 < z < end[1] - 1e-6]
        corners += [start, *(np.array([rim, z]) for z in cuts if start[0] == end[0] == rim)]
    sides, nodes = polygons.edges(np.array(corners)), []
    for index, (start, end) in enumerate(sides):
        if start[0] == end[0] == rim and _within(spans, (start[1] + end[1]) / 2):
            face_coords = layers[(layers > start[1] - 1e-6) & (layers < end[1] - 1e-6)][::2]
            nodes.append(np.column_stack([np.full_like(face_coords, rim), face_coords]))
            continue
        far = np.delete(sides, np.arange(index - 1, index + 2) % len(sides), axis=0)

        def size(
            shares: Floats, distance: Floats, side: Floats = sides[index], far: Floats = far
        ) -> Floats:
            points = side[0] + shares[:, None] * (side[1] - side[0])
            wall = polygons.distances(points, far).min(axis=1, initial=np.inf)
            return 2 * np.minimum(sizes(points[:, 0], distance), 1.5 * wall)

        nodes.append(start + _shares(math.dist(start, end), size)[:-1, None] * (end - start))
    return np.concatenate(nodes)


def _coarse_cells(boundary: Floats) -> tuple[Floats, list[Ints]]:
    """Convex quadrilaterals and triangles, counter-clockwise, with just these boundary nodes."""
    with _GMSH, gmsh_session() as gmsh:
        geo = gmsh.model.geo
        points = [geo.addPoint(*place, 0.0) for place in boundary]
        lines = [geo.addLine(*ends) for ends in pairwise([*points, points[0]])]
        for line in lines:
            geo.mesh.setTransfiniteCurve(line, 2)
        geo.addPlaneSurface([geo.addCurveLoop(lines)])
        geo.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coords, _ = gmsh.model.mesh.getNodes()
        _, nodes = gmsh.model.mesh.getElementsByType(_TRIANGLE)
    order = np.argsort(tags)
    places = np.reshape(coords, (-1, 3))[order, :2]
    triangles = np.searchsorted(tags[order], nodes).reshape(-1, 3)
    counter_clockwise = [
        triangle if polygons.area(places[triangle]) > 0 else triangle[::-1]
        for triangle in triangles
    ]
    return places, paired(places, counter_clockwise, _SHARP)
