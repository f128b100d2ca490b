"""Static condensation by nested dissection, in dense blocks.

A sparse factorisation followed by a thousand right-hand sides is ten times slower than carrying
the kept unknowns through the elimination, as is done here.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...numerics import EVERY, Chosen, Flags, Floats, Ints, places_among
from .cholesky import inverse_factor, lower_product

# Parts are assembled directly once their matrices hold no more entries than this
_LEAF_ENTRIES = 100_000
_MIRRORED_ROWS = 128  # at a time, so that the transposed rows stay in the cache


@dataclass(frozen=True)
class Elimination:
    """Of the inner unknowns of  [[L·Lᵀ, B], [Bᵀ, D]].  It leaves  D - couplingᵀ·coupling."""

    inverse_factor: Floats  # L⁻¹
    coupling: Floats  # L⁻¹·B

    @classmethod
    def of(cls, lower: Floats, sides: Floats) -> "Elimination":
        """From the lower triangle of L·Lᵀ, and from B."""
        factor = inverse_factor(lower)
        return cls(factor, lower_product(factor, sides))

    def inner(self, outer: Floats) -> Floats:
        """The values of the inner unknowns, from those of the others."""
        values = self.inverse_factor.T @ (self.coupling @ outer)
        return np.negative(values, out=values)


@dataclass(frozen=True)
class _Step:
    inner: Ints
    outer: Ints
    elimination: Elimination


@dataclass(frozen=True)
class Condensed:
    kept: Ints  # in no particular order
    schur: Floats  # the Schur complement on them
    size: int
    steps: list[_Step]

    def matrix(self, unknowns: Ints) -> Floats:
        """The Schur complement on these of the kept unknowns, in their order."""
        rows = places_among(self.kept, unknowns)
        return self.schur[rows].take(rows, axis=1)

    def expand(self, unknowns: Ints, known: Floats, sought: Chosen = EVERY) -> Floats:
        """The `sought` unknowns (..., n), from the `known` values of the kept ones.

        Held ones are zero.
        """
        needed, steps = np.zeros(self.size, bool), []
        needed[sought] = True
        for step in self.steps:
            if needed[step.inner].any():
                needed[step.outer] = True
                steps.append(step)
        values = np.zeros((self.size, known.shape[1]))
        values[unknowns] = known
        for step in reversed(steps):
            values[step.inner] = step.elimination.inner(values[step.outer])
        return values[sought]

    def solve(self, forces: Floats) -> Floats:
        """For `forces` (size, n), with the kept unknowns held at zero.

        Their rows have the forces that reach them, and the others have the unknowns' values.
        """
        reduced, values = forces.copy(), np.zeros_like(forces)
        for step in self.steps:
            reduced[step.inner] = step.elimination.inverse_factor @ reduced[step.inner]
            reduced[step.outer] -= step.elimination.coupling.T @ reduced[step.inner]
        for step in reversed(self.steps):
            own = step.elimination.inverse_factor.T @ reduced[step.inner]
            values[step.inner] = own + step.elimination.inner(values[step.outer])
        values[self.kept] = reduced[self.kept]
        return values


@dataclass(frozen=True)
class _Node:
    parts: Ints
    halves: list["_Node"]
    outer: Ints  # its unknowns that are kept or shared with other nodes
    inner: Ints  # those that it eliminates

    def bottom_up(self) -> list["_Node"]:
        return [*(node for half in self.halves for node in half.bottom_up()), self]


@dataclass(frozen=True)
class _Front:
    node: _Node
    inner: Ints  # by rank, as is `outer`
    outer: Ints
    places: list[Ints]  # among those two: of each half's outer unknowns, or else of the parts'
    kind: int  # fronts of one kind have the same matrix


def condense(dofs: Ints, matrices: Floats, indices: Ints, keep: Flags) -> Condensed:
    """Eliminate every unknown that is not to be kept.

    Part i has the symmetric matrix matrices[i] on the unknowns dofs[i], where -1 stands for one
    that is held at zero. indices (parts, k) are whole-number coordinates to cut the parts by.
    """
    size = len(keep)
    root = _tree(np.arange(len(dofs)), dofs, indices, count_uses(dofs, size) + keep)
    fronts = _fronts(root, dofs, size, copies=matrices.strides[0] == 0)
    wanted = Counter(front.kind for front in fronts)
    done: dict[int, tuple[Elimination, Floats]] = {}
    steps: list[_Step] = []
    updates: list[Floats] = []
    for front in fronts:
        below = [updates.pop() for _ in front.node.halves][::-1]
        if front.kind not in done:
            done[front.kind] = _eliminate(front, below, matrices)
        wanted[front.kind] -= 1
        elimination, update = done[front.kind] if wanted[front.kind] else done.pop(front.kind)
        steps.append(_Step(front.inner, front.outer, elimination))
        updates.append(update)
    _mirror_lower(update)
    return Condensed(fronts[-1].outer, np.negative(update, out=update), size, steps)


def _mirror_lower(matrix: Floats) -> None:
    """Copy the lower triangle into the upper one."""
    for start in range(0, len(matrix), _MIRRORED_ROWS):
        rows = slice(start, start + _MIRRORED_ROWS)
        matrix[:start, rows] = matrix[rows, :start].T
        matrix[rows, rows] = np.tril(matrix[rows, rows]) + np.tril(matrix[rows, rows], -1).T


def _fronts(root: _Node, dofs: Ints, size: int, copies: bool) -> list[_Front]:
    """Bottom up. If the parts are `copies` of one matrix, fronts that are built alike are equal."""
    rank = _ranks(root, dofs, size)
    fronts: list[_Front] = []
    waiting: list[_Front] = []
    kinds: dict[object, int] = {}
    for node in root.bottom_up():
        inner, outer = (
            unknowns[np.argsort(rank[unknowns])] for unknowns in (node.inner, node.outer)
        )
        place = np.full(size + 1, len(inner) + len(outer))
        place[np.concatenate([inner, outer])] = np.arange(len(inner) + len(outer))
        halves = [waiting.pop() for _ in node.halves][::-1]
        places = [place[half.outer] for half in halves] or [place[dofs[node.parts]]]
        kind = len(fronts)
        if copies:
            built = (
                len(inner),
                len(outer),
                *(half.kind for half in halves),
                *map(np.ndarray.tobytes, places),
            )
            kind = kinds.setdefault(built, len(kinds))
        fronts.append(_Front(node, inner, outer, places, kind))
        waiting.append(fronts[-1])
    return fronts


def _eliminate(front: _Front, below: list[Floats], matrices: Floats) -> tuple[Elimination, Floats]:
    """Also returns the lower triangle of minus its Schur complement.

    `below` holds that triangle for each half.
    """
    count, total = len(front.inner), len(front.inner) + len(front.outer)
    if below:
        blocks = list(zip(front.places, below, strict=True))
    else:
        leaf = _add_parts(front.places[0], matrices[front.node.parts], total)
        blocks = [(np.arange(total), np.negative(leaf, out=leaf))]
    pieces = [piece for places, block in blocks for piece in _pieces(places, block, count)]
    panel = np.zeros((total, count))
    for rows, columns, piece in pieces:
        if columns.start < count:
            panel[rows, columns] -= piece
    elimination = Elimination.of(panel[:count], panel[count:].T)
    update = elimination.coupling.T @ elimination.coupling
    for rows, columns, piece in pieces:
        if columns.start >= count:
            update[_shifted_back(rows, count), _shifted_back(columns, count)] += piece
    return elimination, update


def _tree(parts: Ints, dofs: Ints, indices: Ints, uses: Ints) -> _Node:
    halves = [
        _tree(half, dofs, indices, uses) for half in _dissect(parts, dofs, indices, len(uses))
    ]
    here = count_uses(dofs[parts], len(uses))
    front = np.union1d(*(half.outer for half in halves)) if halves else np.flatnonzero(here)
    complete = here[front] == uses[front]
    return _Node(parts, halves, front[~complete], front[complete])


def _ranks(root: _Node, dofs: Ints, size: int) -> Ints:
    """Unknowns in order of elimination, and within that by leaf.

    A node's unknowns then fall in a few unbroken runs among its parent's, and add up as slices.
    """
    nodes = root.bottom_up()
    step, first, last = np.full((3, size + 1), len(nodes))
    for number, node in enumerate(nodes):
        step[node.inner] = number
        if not node.halves:
            leaf_dofs = dofs[node.parts]
            first[leaf_dofs], last[leaf_dofs] = np.minimum(first[leaf_dofs], number), number
    return np.argsort(np.lexsort((last, first, step)))


def _pieces(places: Ints, block: Floats, split: int) -> Iterator[tuple[slice, slice, Floats]]:
    """A block's lower triangle in rectangles with unbroken places, none across `split`."""
    breaks = np.flatnonzero((np.diff(places) != 1) | (places[1:] == split)) + 1
    runs = [
        (slice(start, end), slice(int(places[start]), int(places[start]) + end - start))
        for start, end in pairwise([0, *breaks.tolist(), len(places)])
    ]
    for number, (rows, target_rows) in enumerate(runs):
        for columns, target_columns in runs[: number + 1]:
            yield target_rows, target_columns, block[rows, columns]


def _shifted_back(span: slice, offset: int) -> slice:
    return slice(span.start - offset, span.stop - offset)


def count_uses(dofs: Ints, size: int) -> Ints:
    return np.bincount(dofs.ravel() + 1, minlength=size + 1)[1:]


def _dissect(parts: Ints, dofs: Ints, indices: Ints, size: int) -> list[Ints]:
    """Two halves that share few unknowns for their sizes; none if the parts are few."""
    if len(parts) == 1 or len(parts) * dofs.shape[1] ** 2 <= _LEAF_ENTRIES:
        return []
    part_dofs = dofs[parts]
    best, halves = np.inf, []
    for coordinate in indices[parts].T:
        coordinate = coordinate - coordinate.min()
        count = coordinate.max() + 1
        if count == 1:
            continue
        # An unknown is shared by the cuts between its first and its last coordinate
        first, last = np.full(size + 1, count), np.full(size + 1, count)
        order = np.argsort(coordinate)
        last[part_dofs[order]] = coordinate[order, None]
        first[part_dofs[order[::-1]]] = coordinate[order[::-1], None]
        opened = np.bincount(first[:-1], minlength=count) - np.bincount(last[:-1], minlength=count)
        below = np.cumsum(np.bincount(coordinate))[:-1]
        cost = np.cumsum(opened)[: count - 1] / (below * (len(parts) - below))
        if cost.min() < best:
            best, lower = cost.min(), coordinate <= cost.argmin()
            halves = [parts[lower], parts[~lower]]
    return halves


def _add_parts(places: Ints, matrices: Floats, size: int) -> Floats:
    """Held unknowns land in an extra row and column, which are dropped."""
    entries = places[:, :, None] * (size + 1) + places[:, None, :]
    total = np.asarray(np.bincount(entries.ravel(), matrices.ravel(), (size + 1) ** 2), float)
    return total.reshape(size + 1, size + 1)[:size, :size]
