"""The keys of a gear's tool: protuberance and grinding stock, or a rack given as points."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..geometry.tools.point_rack import RackProfile
from .columns import read_columns
from .schema import key, quantity
from .units import ANGLE, LENGTH, NUMBER

_MOST_POINTS = 10_000
_COLUMNS = {"x_mm": ("x_mm", 1.0), "y_mm": ("y_mm", 1.0), "x": ("x_mm", 1.0), "y": ("y_mm", 1.0)}


def rack_profile(value: Any) -> RackProfile:
    """The reader of the key: a file's path, an array (n, 2), or a mapping of its two columns."""
    if isinstance(value, RackProfile):
        return value
    if isinstance(value, str | Path):
        rows = read_columns(
            Path(value), _COLUMNS, lambda roles: len(roles) == 2, "x_mm and y_mm", ("x_mm", "y_mm")
        )
        value = [(row["x_mm"], row["y_mm"]) for row in rows.values()]
    try:
        if isinstance(value, Mapping):
            value = np.transpose([value["x_mm"], value["y_mm"]])
        x, y = np.array(value, float).T
        if x.ndim != 1 or not (np.abs([x, y]) < 1e6).all():
            raise ValueError
    except (TypeError, ValueError, KeyError, OverflowError):
        raise ValueError(
            "give the path of a CSV file in quotes, or rows of x and y in mm"
        ) from None
    if not 2 <= len(x) <= _MOST_POINTS:
        raise ValueError(f"give 2 to {_MOST_POINTS} points")
    return RackProfile(tuple(x.tolist()), tuple(y.tolist()))


@dataclass(frozen=True, kw_only=True)
class ToolKeys:
    addendum: float | None = key(quantity(NUMBER, 0, 5, above=True), None)  # h_aP0, in modules
    protuberance: float = key(quantity(LENGTH, 0, 1e3), 0.0)
    protuberance_angle: float | None = key(quantity(ANGLE, 1, 59), None)
    grinding_stock: float = key(quantity(LENGTH, 0, 1e3), 0.0)
    grinding_depth: float | None = key(quantity(NUMBER, -2, 5), None)  # in modules
    grinding_tip_radius: float | None = key(quantity(NUMBER, 0.02, 2), None)  # in modules
    profile: RackProfile | None = key(rack_profile, None)

    @property
    def is_plain(self) -> bool:
        """Whether one rack of flanks, tip arcs and a land makes the whole tooth."""
        return not (self.protuberance or self.grinding_stock or self.profile)
