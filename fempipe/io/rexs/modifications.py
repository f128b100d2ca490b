"""All the modifications of one flank, as the keys of a case.

What the keys cannot say, such as a second tip relief, becomes the case's grid of deviations.
"""

from typing import Any

import numpy as np

from ...errors import CaseError
from ...numerics import Floats, spline_weights
from .model import Component, Model
from .remarks import Remarks
from .shapes import Flank, Shape, ShapeReader
from .topography import table_kind, table_shape

_NOT_MODIFICATIONS = ("material", "point_list")
_SUMMED = ("profile_crowning", "lead_crowning", "profile_slope", "helix_slope", "twist")
_ODD_ALONG_FACE = ("helix_slope", "twist")
_NEGLIGIBLE = 1e-5  # mm
# The grid has the fewest of these lines that follow the shape to this many mm
_LINES = (2, 5, 9, 15, 41, 81)
_FOLLOWED = 1e-4
_SAMPLES = 161
# Around a kink it gets more lines, up to the most that a case takes without smoothing them
_MOST_LINES = 100
_AROUND_KINK = np.array([-0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5])  # steps of the samples
_NOTABLE = 1e-3  # mm that the grid may miss without a remark


def modification_keys(
    model: Model, part: Component, flank: Flank, along: int, remarks: Remarks
) -> dict[str, Any]:
    """`part` is the flank's component. `along` is +1 if the face coordinate runs along z, or -1."""
    modifications = [
        modification
        for modification in model.referenced(part)
        if modification.type not in _NOT_MODIFICATIONS
    ]
    if table_kind(part):
        modifications.append(part)
    shapes = {
        modification: shape
        for modification in modifications
        if (shape := _read_shape(modification, flank, remarks))
    }
    kink_rolls = [roll for shape in shapes.values() for roll in shape.kink_rolls]
    kink_z = [along * face for shape in shapes.values() for face in shape.kink_faces]
    rolls = _samples(flank.low, flank.high, kink_rolls)
    z = _samples(-flank.half_width, flank.half_width, kink_z)
    removed = {
        modification: np.broadcast_to(
            shape.removal(rolls[:, None], along * z[None]), (rolls.size, z.size)
        )
        for modification, shape in shapes.items()
    }
    deepest_first = sorted(shapes, key=lambda modification: -np.ptp(removed[modification]))
    keys, keyed = _as_keys({modification: shapes[modification] for modification in deepest_first})
    for name in set(keys) & set(_SUMMED):
        keys[name] = round(keys[name] * (along if name in _ODD_ALONG_FACE else 1), 9)
    rest = _combined(shapes, removed, remarks) - sum(
        removed[modification] for modification in keyed
    )
    if np.ptp(rest) > _NEGLIGIBLE:
        keys["deviations"] = _deviation_grid(rolls, z, rest - rest.min(), part, remarks)
        names = ", ".join(str(modification) for modification in shapes if modification not in keyed)
        if names:
            remarks.assumed.append(f"A grid of deviations holds {names}.")
    return {name: value for name, value in keys.items() if value}


def _samples(low: float, high: float, kinks: list[float]) -> Floats:
    """Even steps, and finer ones around each kink."""
    even, step = np.linspace(low, high, _SAMPLES, retstep=True)
    if not kinks:
        return even
    # On a raster, so that no two nearly coincide
    raster = step / 32
    near = np.add.outer(kinks, step * _AROUND_KINK).ravel()
    places = np.append(even, near[(near > low) & (near < high)])
    return np.asarray(low + raster * np.unique(np.round((places - low) / raster)))


def _read_shape(part: Component, flank: Flank, remarks: Remarks) -> Shape | None:
    shape, dropped_before = None, len(remarks.dropped)
    try:
        kind = table_kind(part)
        reader = ShapeReader(part, flank, remarks)
        shape = table_shape(part, kind, flank, remarks) if kind else reader.read()
    except CaseError as error:
        remarks.dropped.append(f"{error}.")
    is_settled = (
        part.used or len(remarks.dropped) > dropped_before
    )  # its amount is 0, or it has its remark
    if shape is None and is_settled and not part.type.endswith("_flank"):
        part.account_for(*part.attributes)
    return shape


def _as_keys(shapes: dict[Component, Shape]) -> tuple[dict[str, Any], list[Component]]:
    """The keys, and the modifications that they stand for. A case has one relief of each kind."""
    keys: dict[str, Any] = {}
    keyed = []
    for part, shape in shapes.items():
        alike = [part]
        if "end_relief" in shape.keys:
            opposite_ends = [
                candidate
                for candidate in shapes
                if candidate.type != part.type and shapes[candidate].keys == shape.keys
            ]
            if not opposite_ends:
                continue
            alike.append(opposite_ends[0])
        if shape.keys and set(shape.keys) <= set(_SUMMED):
            keys |= {name: keys.get(name, 0.0) + value for name, value in shape.keys.items()}
            keyed += alike
        elif shape.keys and not set(shape.keys) & set(keys):
            keys |= shape.keys
            keyed += alike
    return keys, keyed


def _combined(
    shapes: dict[Component, Shape], removed: dict[Component, Floats], remarks: Remarks
) -> Floats:
    """Additive modifications add up. Any other counts where it is deeper than their sum."""
    total = np.zeros(np.broadcast_shapes(*(depth.shape for depth in removed.values())))
    for direction in ("profile", "lead", "both"):
        parts = [part for part, shape in shapes.items() if shape.direction == direction]
        alone = [part for part in parts if part.flag("is_additive_modification") is False]
        added = [removed[part] for part in parts if part not in alone]
        plain = sum((removed[part] for part in parts), np.zeros_like(total))
        if direction == "both" or not alone:
            total += plain
            continue
        rivals = [removed[part] for part in alone]
        if added:
            rivals.append(sum(added, np.zeros_like(total)))
        deepest = np.max(rivals, axis=0)
        total += deepest
        if np.ptp(deepest - plain) > _NEGLIGIBLE:
            remarks.doubtful.append(
                f"{alone[0]} is not additive. Where it overlaps another {direction} modification, "
                "the deeper one is taken."
            )
    return total


def _deviation_grid(
    rolls: Floats, z: Floats, removed: Floats, flank: Component, remarks: Remarks
) -> dict[str, Any]:
    rows, columns = _grid_lines(rolls, removed), _grid_lines(z, removed.T)
    missed = max(_misfit(rolls, removed, rows).max(), _misfit(z, removed.T, columns).max())
    if missed > _NOTABLE:
        remarks.dropped.append(
            f"{flank}: its grid of deviations misses details of up to {1e3 * missed:.1f} µm."
        )
    rows = rows[::-1] if rolls[0] < 0 else rows  # a ring's roll lengths fall towards its tip
    return {
        "roll_length_mm": np.abs(rolls[rows]).round(6).tolist(),
        "z_mm": z[columns].round(6).tolist(),
        "removed_um": (1e3 * removed[np.ix_(rows, columns)]).round(4).tolist(),
    }


def _grid_lines(places: Floats, removed: Floats) -> list[int]:
    """The indices along the first axis through which a case's spline follows the samples."""
    has_kinks = len(places) > _SAMPLES
    for count in _LINES[:2] if has_kinks else _LINES:
        even = np.linspace(places[0], places[-1], count)
        chosen: list[int] = np.abs(places[:, None] - even).argmin(axis=0).tolist()
        if (misfit := _misfit(places, removed, chosen)).max() < _FOLLOWED:
            break
    while has_kinks and misfit.max() >= _FOLLOWED and len(chosen) < _MOST_LINES:
        chosen = sorted([*chosen, int(misfit.argmax())])
        misfit = _misfit(places, removed, chosen)
    return chosen


def _misfit(places: Floats, removed: Floats, lines: list[int]) -> Floats:
    """At each place, the largest error of the spline through these lines."""
    followed = spline_weights(places[lines])(places) @ removed[lines]
    return np.asarray(np.abs(followed - removed).max(axis=1))
