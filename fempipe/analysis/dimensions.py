"""The dimensions of a gear pair that the handbooks' formulas take, in mm."""

import math

from ..geometry import CutGear, GearPair


def face_width(gear_pair: GearPair) -> float:
    """b, that both gears share."""
    return min(gear_pair.faces.width, 2 * gear_pair.wheel.tooth.blank.half_width)


def tooth_depth(gear: CutGear) -> float:
    return gear.tooth.blank.tip - gear.root


def pitch_point_radii(gear_pair: GearPair) -> list[float]:
    """The transverse profiles' radii of curvature at the pitch point. A ring's is < 0."""
    mesh = gear_pair.designed
    return [mesh.radius(i) * math.sin(mesh.transverse_angle(i)) for i in (0, 1)]


def relative_radius(gear_pair: GearPair) -> float:
    """ρ_red at the pitch point. A face gear counts as a rack."""
    rho_1, rho_2 = pitch_point_radii(gear_pair)
    return 1 / (1 / rho_1 + 1 / rho_2) if gear_pair.wheel.tooth.blank.is_cylindrical else rho_1
