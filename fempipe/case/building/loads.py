"""A pair under each of its loads, as the later stages take it.

They know only drive flanks. So a load on the coast flanks is put on the pair's mirror image.
"""

from dataclasses import replace

from ...errors import CaseError
from ..load_keys import Load, heaviest
from .limits import check_loaded_flanks
from .pair import BuiltPair


def operating_points(gear_pair: BuiltPair) -> list[tuple[BuiltPair, Load]]:
    """For each point of the duty, or for the one load: the pair to solve, and the point.

    That pair's case has the point as its single load, and its drive flanks are the loaded ones.
    """
    points = gear_pair.case.load.points()
    sides = {
        flank: gear_pair
        if (flank == "coast") == gear_pair.is_mirrored
        else _reversed_and_checked(gear_pair)
        for flank in {point.flank for point in points}
    }
    return [(_with_load(sides[point.flank], point), point) for point in points]


def loaded_pair(gear_pair: BuiltPair) -> BuiltPair:
    """The pair to solve for the largest torque."""
    pairs, points = zip(*operating_points(gear_pair), strict=True)
    heaviest_pair: BuiltPair = pairs[heaviest(list(points))]
    return heaviest_pair


def _with_load(gear_pair: BuiltPair, point: Load) -> BuiltPair:
    case = gear_pair.case
    if point == case.load:
        return gear_pair
    # The point counts as given, in place of the duty, and damage stays on its flanks
    kept = ("load.", "pinion.damage", "wheel.damage")
    filled, given = (
        {name: value for name, value in dotted_keys.items() if not name.startswith(kept)}
        for dotted_keys in (case.origin.filled, case.origin.given)
    )
    origin = replace(case.origin, filled=filled, given=given)
    return replace(gear_pair, case=replace(case, load=point, origin=origin))


def _reversed_and_checked(gear_pair: BuiltPair) -> BuiltPair:
    """Teeth whose two flanks differ may run on one side and not on the other."""
    image = gear_pair.reversed()
    nominal = image.pinion.nominal
    if nominal.drive_angle == nominal.coast_angle and not any(
        gear.keys.coast_modifications for gear in image.gears
    ):
        return image
    try:
        coast_notices = check_loaded_flanks(image)
    except CaseError as error:
        raise error.prefixed("on the coast flanks, ") from None
    notices = [
        replace(notice, message=f"On the coast flanks: {notice.message}")
        for notice in coast_notices
        if notice not in image.flank_notices
    ]
    return replace(image, notices=(*image.notices, *notices))
