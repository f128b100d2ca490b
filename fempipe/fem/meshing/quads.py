"""From triangles to quadrilaterals, in a plane. Cells run counter-clockwise."""

from collections.abc import Callable, Collection

import numpy as np

from ...geometry.gears import polygons
from ...numerics import Floats, Ints

Edge = frozenset[int]


def paired(
    places: Floats, triangles: list[Ints], least_turn: float, kept: Collection[Edge] = ()
) -> list[Ints]:
    """Neighbours are joined, the squarest first. gmsh's own recombination can cut a corner.

    A quadrilateral turns by more than `least_turn` at each corner. The `kept` edges remain.
    """
    beside = {
        (triangle[k - 2], triangle[k - 1]): (i, triangle[k])
        for i, triangle in enumerate(triangles)
        for k in range(3)
    }
    pairs = []
    for (start, end), (first, left) in beside.items():
        if start < end and (end, start) in beside and frozenset((start, end)) not in kept:
            second, right = beside[end, start]
            quad = np.array([start, right, end, left])
            pairs.append((polygons.turns(places[quad]).min(), {first, second}, quad))
    cells, single = [], set(range(len(triangles)))
    for turn, both, quad in sorted(pairs, key=lambda pair: -pair[0]):
        if turn > least_turn and both <= single:
            cells.append(quad)
            single -= both
    return cells + [triangles[index] for index in sorted(single)]


def subdivided(
    places: Floats, cells: list[Ints], halfway: Callable[[int, int], Floats]
) -> tuple[Floats, Ints, dict[Edge, int]]:
    """Each cell cut into quadrilaterals about its centre, and each edge cut at `halfway`.

    Returns the places with the new ones after them, the quadrilaterals, and each edge's new node.
    """
    points, quads = list(places), []
    middles: dict[Edge, int] = {}
    for cell in cells:
        ring = []
        for start, end in zip(cell, np.roll(cell, -1), strict=True):
            if (ends := frozenset((start, end))) not in middles:
                middles[ends] = len(points)
                points.append(halfway(start, end))
            ring.append(middles[ends])
        quads += [(corner, ring[k], len(points), ring[k - 1]) for k, corner in enumerate(cell)]
        points.append(np.mean([points[node] for node in ring], axis=0))
    return np.array(points), np.array(quads), middles


def with_middles(places: Floats, quads: Ints) -> tuple[Floats, Ints]:
    """The places with the middles of the edges after them, and each cell's four of those."""
    ends = np.sort(np.stack([quads, np.roll(quads, -1, axis=1)], axis=-1).reshape(-1, 2))
    distinct, middles = np.unique(ends, axis=0, return_inverse=True)
    return np.vstack([places, places[distinct].mean(axis=1)]), len(places) + middles.reshape(-1, 4)
