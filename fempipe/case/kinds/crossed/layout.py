"""The helix of the wheel, the shaft angle and the centre distance of crossed gears."""

import math
from dataclasses import replace

from ....errors import CaseError
from ....geometry.involute import operating
from ....geometry.involute.operating import Gears, NoMeshError, Operating
from ...model import Case
from ...schema import refusal
from ..axes import HANDS, Layout, check_distance, tight_mesh, without_thinning

_LEAST_SHAFT_ANGLE = 1.0  # degrees


def crossed_helix(case: Case, gears: Gears) -> float:
    hand = HANDS[case.wheel.hand or case.pair.hand]
    if case.wheel.helix_angle is not None:
        return hand * math.radians(case.wheel.helix_angle)
    angle = case.pair.shaft_angle
    if angle is None:
        raise CaseError("crossed gears need wheel.helix_angle or pair.shaft_angle: add one")
    try:
        # Opposite hands subtract, and the pinion's prevails if it is the steeper
        sense = HANDS[case.pair.hand] if case.pair.helix_angle > angle else hand
        helix = operating.wheel_helix(without_thinning(gears), sense * math.radians(angle))
    except NoMeshError:
        remedy = "no helix of the wheel gives it; change it, pair.helix_angle or the shifts"
        raise refusal("pair.shaft_angle", angle, remedy) from None
    if case.wheel.hand and helix * hand < -1e-9:
        raise refusal("wheel.hand", case.wheel.hand, "this shaft angle needs the other hand")
    return helix


def lay_out_crossed(case: Case, gears: Gears) -> Layout:
    tight = tight_mesh(case, gears).crossing
    angle = math.degrees(abs(tight)) if case.pair.shaft_angle is None else case.pair.shaft_angle
    if min(angle, math.degrees(abs(tight))) < _LEAST_SHAFT_ANGLE:
        remedy = f'the axes cross at under {_LEAST_SHAFT_ANGLE:g}°; use "parallel" and misalignment'
        raise refusal("pair.type", "crossed", remedy)
    errors = case.misalignment

    def place(trial_gears: Gears, degrees: float, distance: float | None) -> Operating:
        try:
            return operating.on_crossed_axes(
                trial_gears, math.copysign(math.radians(degrees), tight), distance
            )
        except NoMeshError:
            remedy = f"these helices mesh at about {math.degrees(abs(tight)):.4f}°; leave it out"
            raise refusal("pair.shaft_angle", degrees, remedy) from None

    distance = case.pair.centre_distance or max(
        place(trial_gears, angle, None).centre_distance
        for trial_gears in (without_thinning(gears), gears)
    )
    check_distance(case, distance, place(gears, angle, None).centre_distance)
    helix = gears[1].helix
    hand = case.wheel.hand or case.pair.hand
    if helix:
        hand = "right" if helix > 0 else "left"
    degrees = math.degrees(abs(helix)) if case.wheel.helix_angle is None else case.wheel.helix_angle
    filled = replace(
        case,
        pair=replace(case.pair, centre_distance=distance, shaft_angle=angle),
        wheel=replace(case.wheel, helix_angle=degrees, hand=hand),
    )
    mounted = place(gears, angle + errors.shaft_angle, distance + errors.centre_distance)
    return Layout(filled, place(gears, angle, distance), mounted)
