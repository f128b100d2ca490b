"""How an elastic half-space yields under pressed parallelograms, with images at its edges.

A force F spread over a cell sinks a point by F·⟨1/r⟩/(π·E′), where ⟨1/r⟩ is the mean inverse
distance from the point to the cell and E′ the plane-strain modulus (Boussinesq; Love 1929).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..geometry import Flank
from ..numerics import Chosen, Floats, Ints, cross, dot, norm, unit, vectors

# Beyond this many of its own sizes, a strip acts as a point, and its cells act as one
_FAR = 3.0
# Under a short load a tip yields more than a long wedge would: its image is this much stronger
_SOFTER_TIP = 1.25
_SHARPEST_WEDGE = math.radians(55)


@dataclass(frozen=True)
class Strips:
    """Parallelograms, each divided into equal cells along `across`. Vectors are (strips, 3), mm."""

    centre: Floats
    along: Floats
    across: Floats
    cells: int = 1

    @property
    def areas(self) -> Floats:
        return norm(cross(self.along, self.across))

    @property
    def points(self) -> Floats:
        """The cells' centres (strips, cells, 3)."""
        offsets = (np.arange(self.cells) + 0.5) / self.cells - 0.5
        return self.centre[:, None] + offsets[:, None] * self.across[:, None]

    def __getitem__(self, which: Chosen) -> "Strips":
        return Strips(self.centre[which], self.along[which], self.across[which], self.cells)


@dataclass(frozen=True)
class Edges:
    """The images of each strip: beyond a flank's tip, its two ends, and the tip's two corners.

    An image at an edge is a reflection in it, and one at a corner is half a turn about it.
    """

    directions: Floats  # (3, strips, 3): unit vectors in the flank, towards each edge
    feet: Floats  # (5, strips, 3): where they reach it, and the corners
    strengths: Floats  # (5, strips)

    def __getitem__(self, which: slice) -> "Edges":
        return Edges(self.directions[:, which], self.feet[:, which], self.strengths[:, which])

    def mirrored(self, vectors: Floats) -> Floats:
        """Vectors (strips, 3), or (5, strips, 3), as each image has them."""
        vectors = np.broadcast_to(vectors, self.feet.shape)
        at_edges = vectors[: len(self.directions)]
        at_edges = at_edges - 2 * dot(at_edges, self.directions)[..., None] * self.directions
        return np.concatenate([at_edges, -vectors[len(self.directions) :]])


def flank_edges(
    flank: Flank,
    place: tuple[Floats, Floats],
    tangents: tuple[Floats, Floats],
    points: Floats,
    into_plane: Callable[[Floats], Floats] = lambda directions: directions,
) -> Edges:
    """Near an edge a flank yields more than a half-space, and images supply most of the rest.

    `place` is the profile and face coordinates on the flank, and `points` (strips, 3) are the same
    places in the strips' frame. `into_plane` takes the flank's unit directions into that frame and
    into the strips' planes.
    """
    profile_coord, face_coord = place
    blank = flank.blank
    upward, lengthwise = tangents
    normal = flank.normal_to(upward, lengthwise)
    to_tip, to_end = unit(cross(lengthwise, normal)), unit(cross(upward, normal))
    rise, advance = dot(to_tip, upward), dot(to_end, lengthwise)
    to_tip, to_end = to_tip * np.sign(rise)[:, None], to_end * np.sign(advance)[:, None]
    up, along = blank.tip - profile_coord, np.c_[[1, -1]] * blank.half_width - face_coord
    corners = up[:, None] * upward + along[..., None] * lengthwise + 1e-12 * to_tip
    distances = np.array(
        [up * np.abs(rise), *(along * np.c_[[1, -1]] * np.abs(advance)), *norm(corners)]
    )
    directions = into_plane(np.array([to_tip, to_end, -to_end, *unit(corners)]))

    angle = flank.angle(profile_coord, face_coord)
    top, end = (blank.direction(profile_coord, face_coord, angle, axis) for axis in (0, 1))
    strengths = _image_strength(np.arccos(-dot(normal, np.array([top, end, -end]))))
    strengths[0] *= _SOFTER_TIP
    strengths = np.concatenate([strengths, strengths[0] * strengths[1:]])
    return Edges(directions[:3], points + distances[..., None] * directions, strengths)


def _image_strength(wedge: Floats) -> Floats:
    """For a wedge of this angle γ, in radians.

    A mirror image alone makes a wedge yield π/γ times as much as a half-space. Under a line force
    on its edge, at ψ to its bisector, it yields  π·(cos²ψ/(γ + sin γ) + sin²ψ/(γ - sin γ))  times
    as much (Flamant's wedge). A short load lies between the two, and is given their geometric mean.
    The finite elements correct whatever is left, so this only decides how fast they converge.
    """
    wedge = np.clip(wedge, _SHARPEST_WEDGE, math.pi)
    along_bisector = np.sin(wedge / 2) ** 2
    line = along_bisector / (wedge + np.sin(wedge)) + (1 - along_bisector) / (wedge - np.sin(wedge))
    return np.sqrt(np.abs((math.pi / wedge - 1) * (math.pi * line - 1)))


def compliance(strips: Strips, bodies: list[tuple[float, Edges]]) -> Floats:
    """The approach (mm) of each cell's centre for a newton on each cell: (cells, cells).

    Each body is its plane-strain modulus (MPa) and its edges.
    """
    count, cells = len(strips.centre), strips.cells
    direct = np.full((1, count), sum(1 / modulus for modulus, _ in bodies))
    of_images = [edges.strengths / modulus for modulus, edges in bodies]
    weights = np.concatenate([direct, *of_images]).ravel()
    images = [edges for _, edges in bodies]
    image_centres = [edges.feet + edges.mirrored(strips.centre - edges.feet) for edges in images]
    centres = [strips.centre[None], *image_centres]
    along, across = (
        np.concatenate([side[None], *(edges.mirrored(side) for edges in images)]).reshape(-1, 3)
        for side in (strips.along, strips.across)
    )
    sources = Strips(np.concatenate(centres).reshape(-1, 3), along, across, cells)
    lumped, target, source = _between_strips(strips, sources)
    weights /= math.pi
    matrix = np.einsum("tis,is->ts", lumped.reshape(count, -1, count), weights.reshape(-1, count))
    if cells > 1:
        matrix = matrix.repeat(cells, axis=1).repeat(cells, axis=0)
    if len(target):
        close = mean_inverse_distance(strips.points[target], sources[source])
        close *= weights[source, None, None]
        blocks = matrix.reshape(count, cells, count, cells)
        for image in np.unique(source // count):
            of_image = source // count == image
            blocks[target[of_image], :, source[of_image] % count] += close[of_image]
    return matrix


def _between_strips(targets: Strips, sources: Strips) -> tuple[Floats, Ints, Ints]:
    """⟨1/r⟩ between whole strips, and the pairs left out of it as too close to lump their cells."""
    origin = targets.centre.mean(axis=0)
    here, there = targets.centre - origin, sources.centre - origin
    # |a - b|² = -2·a·b + a·a + b·b, as one product
    squares = (
        vectors(*here.T, dot(here, here), 1.0) @ vectors(*(-2 * there.T), 1.0, dot(there, there)).T
    )
    length, width, target_width = norm(sources.along), norm(sources.across), norm(targets.across)
    spare = target_width.max() if targets.cells > 1 else 0.0
    near = np.flatnonzero(squares < _FAR**2 * (length**2 + (width + spare) ** 2))
    target, source = np.divmod(near, len(there))
    squares[target, source] = 1.0
    lumped = np.reciprocal(np.sqrt(squares, out=squares), out=squares)
    whole = replace(sources[source], cells=1)
    lumped[target, source] = mean_inverse_distance(targets.centre[target, None], whole)[:, 0, 0]
    if targets.cells == 1:
        return lumped, target[:0], source[:0]
    offset = targets.centre[target] - whole.centre
    foot = np.clip(dot(offset, whole.along) / length[source] ** 2, -0.5, 0.5)
    distance = norm(offset - foot[:, None] * whole.along)
    close = distance < _FAR / 2 * (target_width[target] + width[source])
    lumped[target[close], source[close]] = 0.0
    return lumped, target[close], source[close]


def mean_inverse_distance(points: Floats, strips: Strips) -> Floats:
    """From points (n, k, 3), taken in the plane of strip n, to each of its cells: (n, k, cells).

    In oblique coordinates x, y with cosine c and sine s between the axes, 1/r has the double
    antiderivative  x·asinh((y + c·x) / s|x|) + y·asinh((x + c·y) / s|y|).
    """
    length, width = norm(strips.along)[:, None], norm(strips.across)[:, None]
    first, second = strips.along / length, strips.across / width
    cosine = dot(first, second)[:, None]
    offset = strips.centre[:, None] - points
    on_first, on_second = dot(offset, first[:, None]), dot(offset, second[:, None])
    x = (on_first - cosine * on_second) / (1 - cosine**2)
    y = (on_second - cosine * on_first) / (1 - cosine**2)
    x = x[..., None] + length[..., None] * np.array([-0.5, 0.5])[:, None, None, None]
    y = y[..., None] + width[..., None] * np.linspace(-0.5, 0.5, strips.cells + 1)
    cosine = cosine[..., None]
    sine = np.sqrt(1 - cosine**2)
    corners = x * np.arcsinh((y + cosine * x) / (sine * np.abs(x) + 1e-30))
    corners += y * np.arcsinh((x + cosine * y) / (sine * np.abs(y) + 1e-30))
    return np.diff(corners[1] - corners[0]) * (strips.cells / (length * width))[..., None]
