"""Modifications and measured deviations that REXS gives as tables of amounts."""

import numpy as np

from ...numerics import Floats, spline_weights
from .model import Component
from .remarks import Remarks
from .shapes import Flank, Shape

_MOST_POINTS = 40  # each way; denser tables are averaged down to this
_DIAMETERS = "diameters_of_{}"
_COORDINATES = "coordinates_of_{}"
_NOTABLE = 2e-3  # mm between a spline and straight lines


def table_kind(part: Component) -> str | None:
    """The stem of the attributes of its table, if it holds one. A flank may hold its own."""
    if part.type in ("topographical_modification", "profile_deviation", "helix_deviation"):
        return part.type
    has_own = "topographical_deviation_amounts" in part.attributes
    return "topographical_deviation" if has_own else None


def table_shape(part: Component, kind: str, flank: Flank, remarks: Remarks) -> Shape | None:
    """A single trace holds all across the flank."""
    amounts = part.lengths(f"{kind}_amounts")
    if amounts is not None and not amounts.any():
        return None
    rolls, faces = _rolls(part, kind, flank), part.lengths(_COORDINATES.format(kind))
    rolls = np.zeros(1) if kind == "helix_deviation" else rolls
    faces = np.zeros(1) if kind == "profile_deviation" else faces
    if amounts is None or rolls is None or faces is None:
        remarks.dropped.append(f"{part}: its table lacks its amounts or their places.")
        return None
    is_listed = amounts.ndim == 1
    rolls, faces, amounts = _as_grid(rolls, faces, amounts)
    size = (rolls.size, faces.size)
    if amounts.ndim == 2 and amounts.shape != size:
        amounts = amounts.T
    fits = amounts.shape == size or (1 in size and amounts.size == max(size))
    if not (fits and _is_on(rolls, flank.low, flank.high) and _is_on(faces, *_face_ends(flank))):
        remarks.dropped.append(f"{part}: its table does not fit its places, or the flank.")
        return None
    is_deviation = kind.endswith("deviation")
    if max(size) > _MOST_POINTS:
        remarks.assumed.append(f"{part}: its table is averaged down to {_MOST_POINTS} points.")
    meaning = "excess material" if is_deviation else "removed material"
    is_square = size[0] == size[1] and not is_listed
    rows = ", and each row to lie at one diameter" if is_square else ""
    remarks.doubtful.append(
        f"{part}: a positive amount of its table is taken to be {meaning}{rows}. Check that."
    )
    removed = amounts.reshape(size) * (-1 if is_deviation else 1)
    method = part.word(f"type_of_interpolation_{kind}")

    def removal(roll: Floats, face: Floats, degree: int = 1 if method == "linear" else 3) -> Floats:
        """On a grid: `roll` is a column, and `face` a row."""
        up = _interpolated(rolls, removed, roll.ravel(), degree)
        return _interpolated(faces, up.T, face.ravel(), degree).T

    if method == "linear":
        return Shape("both", removal, {}, tuple(np.sort(rolls)[1:-1]), tuple(np.sort(faces)[1:-1]))
    dense = [np.linspace(axis.min(), axis.max(), 201) for axis in (rolls, faces)]
    apart = np.abs(removal(dense[0], dense[1], 3) - removal(dense[0], dense[1], 1)).max()
    if method != "spline" and apart > _NOTABLE:
        remarks.doubtful.append(
            f"{part}: its points are joined by a spline, which lies up to {1e3 * apart:.0f} µm "
            "from straight lines between them."
        )
    return Shape("both", removal)


def _as_grid(rolls: Floats, faces: Floats, amounts: Floats) -> tuple[Floats, Floats, Floats]:
    """Three lists with an entry for each point of a grid become its two axes and a matrix."""
    if amounts.ndim == 1 and rolls.shape == faces.shape == amounts.shape:
        (up, rows), (along, columns) = (
            np.unique(places, return_inverse=True) for places in (rolls, faces)
        )
        if up.size * along.size == amounts.size == len(set(zip(rows, columns, strict=True))):
            grid = np.zeros((up.size, along.size))
            grid[rows, columns] = amounts
            return up, along, grid
    return rolls, faces, amounts


def _face_ends(flank: Flank) -> tuple[float, float]:
    return -flank.half_width, flank.half_width


def _rolls(part: Component, kind: str, flank: Flank) -> Floats | None:
    part.account_for(f"length_of_{kind}")
    if (diameters := part.lengths(_DIAMETERS.format(kind))) is not None:
        return np.array([flank.roll(diameter) for diameter in diameters.ravel()])
    lengths = part.lengths(f"length_of_{kind}")
    return None if lengths is None else np.copysign(lengths, flank.base_radius)


def _is_on(places: Floats, low: float, high: float) -> bool:
    spare = (high - low) / 4
    distinct = places.ndim == 1 and np.unique(places).size == places.size
    return places.size == 1 or (
        distinct and low - spare < places.min() < places.max() < high + spare
    )


def _interpolated(knots: Floats, values: Floats, places: Floats, degree: int) -> Floats:
    """Along the first axis, by straight lines or a natural cubic spline; straight beyond them."""
    bins = np.array_split(np.argsort(knots), min(knots.size, _MOST_POINTS))
    means = np.array([knots[indices].mean() for indices in bins])
    heights = np.array([values[indices].mean(axis=0) for indices in bins])
    return np.asarray(spline_weights(means, degree)(places) @ heights)
