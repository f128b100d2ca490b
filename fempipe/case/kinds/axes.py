"""What the kinds share in placing the two axes."""

from dataclasses import dataclass

from ...errors import Notice
from ...geometry.involute.operating import Gears, NoMeshError, Operating, canonical
from ..model import Case
from ..schema import refusal

# Shifts rounded on a drawing may leave the mesh this much too tight, in normal modules
ROUNDING = 2e-3

HANDS = {"right": 1, "left": -1}


@dataclass(frozen=True)
class Layout:
    case: Case  # with the keys of the axes filled in
    designed: Operating
    mounted: Operating  # with the errors of centre distance and shaft angle
    notices: tuple[Notice, ...] = ()


def without_thinning(gears: Gears) -> Gears:
    return gears[0].unthinned(), gears[1].unthinned()


def tight_mesh(case: Case, gears: Gears) -> Operating:
    try:
        return canonical(without_thinning(gears))
    except NoMeshError:
        remedy = "with the wheel's shift no tight mesh exists; bring their sum nearer to 0"
        raise refusal("pinion.shift", case.pinion.shift, remedy) from None


def check_distance(case: Case, distance: float, closest: float, sense: float = 1.0) -> None:
    """`sense` is -1 for a ring gear, whose mesh tightens as the centres part."""
    if sense * (distance - closest) < -ROUNDING * case.pair.normal_module:
        bound = "least" if sense > 0 else "most"
        remedy = (
            f"interference, the teeth jam; give at {bound} {closest:.4f} mm or lessen the shifts"
        )
        raise refusal("pair.centre_distance", distance, remedy)
