"""What lies under a gear's teeth, and how it is supported. Millimetres.

Places are profile and face coordinates, so a ring's radii are negative, and its body lies "under"
its rim as an external gear's does.
"""

from dataclasses import dataclass

import numpy as np

from ...numerics import Floats
from . import polygons

BORE, BEARING = "bore", "bearing"

Points = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class BodyShape:
    """The section under the rim. It is empty for a gear that is supported on the rim itself."""

    outline: Points = ()  # counter-clockwise
    seat: float = 0.0  # the profile coordinate of the cylinder on which the gear is supported
    support: int | str = BORE  # or BEARING, or a ring's number of bolts
    # Bolts or splines, one for each tooth or more, hold a ring all round
    is_bolted_all_round: bool = False

    @property
    def polygon(self) -> Floats:
        return np.reshape(self.outline, (-1, 2))

    @property
    def has_web(self) -> bool:
        """Something is meshed under the rim."""
        return bool(self.outline)

    @property
    def has_free_rim(self) -> bool:
        """The model lets the rim bend, so its stresses already hold what ISO's Y_B stands for."""
        return self.has_web or self.support != BORE or self.is_bolted_all_round


def joints(polygon: Floats, rim: float, half_width: float) -> list[tuple[float, float]]:
    """The spans of the face over which the section joins the rim."""
    sides = polygons.edges(polygon)
    spans = np.clip(sides[(sides[..., 0] == rim).all(axis=1), :, 1], -half_width, half_width)
    return sorted((float(start), float(end)) for start, end in spans if end - start > 1e-6)
