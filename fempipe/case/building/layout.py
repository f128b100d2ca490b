"""The pair's nominal gears and their axes, from the case's keys."""

import math
from dataclasses import dataclass, replace

from .. import Case
from .. import PairType
from ..schema import refusal
from ...errors import CaseError
from ...errors import Notice
from ..gears.shafts import unused_bearings
from ..gears.sizes import doubtful_sizes
from ..gears.thickness import with_thickness
from ..gears.tooling import with_tool_thickness
from ...geometry.involute import operating
from ...geometry.involute.gear import InvoluteGear
from ...geometry.involute.operating import Gears
from ...geometry.involute.operating import NoMeshError
from ...geometry.involute.operating import Operating
from .foreign_keys import refuse_foreign_keys
from ...geometry.pair.rack_gear import datum_radius
from ...geometry.pair.rack_gear import wheel_teeth
from .room import check_room

# Shifts rounded on a drawing may leave the mesh this much too tight, in normal modules
_ROUNDING = 2e-3
_LEAST_SHAFT_ANGLE = 1.0  # degrees
# Backlash that is more than gears are usually given: in normal modules, and for fine teeth in mm
_LOOSE, _LEAST_LOOSE = 0.06, 0.05

_HANDS = {"right": 1, "left": -1}


@dataclass(frozen=True)
class Layout:
    case: Case  # with the keys of the axes filled in
    designed: Operating
    mounted: Operating  # with the errors of centre distance and shaft angle
    notices: tuple[Notice, ...] = ()


def nominal_gears(case: Case) -> Gears:
    """The ideal involute gears. For a face gear, the second is the ring that fits its shaper."""
    pinion, wheel = _with_nominal_shifts(case)
    pinion, wheel = (
        with_thickness(name, keys, with_tool_thickness(name, keys, gear))
        for name, keys, gear in (("pinion", case.pinion, pinion), ("wheel", case.wheel, wheel))
    )
    return pinion, wheel


def _with_nominal_shifts(case: Case) -> Gears:
    pair, module = case.pair, case.pair.normal_module
    if pair.backlash > module:
        raise refusal("pair.backlash", pair.backlash, f"give at most one module, {module:g} mm")
    coast_angle = math.radians(pair.coast_pressure_angle or pair.pressure_angle)
    pinion = InvoluteGear(
        teeth=case.pinion.teeth,
        module=module,
        helix=math.radians(pair.helix_angle) * _HANDS[pair.hand],
        drive_angle=math.radians(pair.pressure_angle),
        coast_angle=coast_angle,
        thickness=math.pi * module / (1 + pair.thickness_ratio),
        thinning=pair.backlash / (2 * math.cos(coast_angle)),
        shift=case.pinion.shift,
    )
    wheel = replace(
        pinion,
        teeth=wheel_teeth(case),
        helix=-pinion.helix,
        thickness=math.pi * module - pinion.thickness,
        shift=case.wheel.shift,
    )
    refuse_foreign_keys(case)
    if pair.type == "crossed":
        return pinion, replace(wheel, helix=_crossed_helix(case, (pinion, wheel)))
    if pair.type == "internal":
        if wheel.teeth <= pinion.teeth:
            raise refusal("wheel.teeth", wheel.teeth, "a ring needs more teeth than its pinion")
        return pinion, replace(wheel, teeth=-wheel.teeth)
    if pair.type == "face":
        teeth = case.wheel.shaper.teeth or max(min(pinion.teeth + 3, wheel.teeth - 1), pinion.teeth)
        if wheel.teeth <= pinion.teeth:
            raise refusal(
                "wheel.teeth", wheel.teeth, "a face gear needs more teeth than its pinion"
            )
        if not pinion.teeth <= teeth < wheel.teeth:
            raise refusal("wheel.shaper.teeth", teeth, "give 2 or 3 more than the pinion has")
        if case.wheel.shaper.shift is not None:
            raise refusal(
                "wheel.shaper.shift", case.wheel.shaper.shift, "it is the pinion's; leave it out"
            )
        if wheel.shift not in (0.0, -pinion.shift):
            raise refusal("wheel.shift", wheel.shift, "the shaper takes the pinion's; leave it out")
        return pinion, replace(wheel, teeth=-teeth, shift=0.0 - pinion.shift)
    return pinion, wheel


def lay_out(case: Case, gears: Gears) -> Layout:
    """Place the axes. Refuses a centre distance or a shaft angle at which the gears jam,
    and shafts that have no room."""
    if case.pair.type == PairType.CROSSED:
        layout = _lay_out_crossed(case, gears)
    elif case.pair.type == PairType.FACE:
        layout = _lay_out_face(case, gears)
    else:
        layout = _lay_out_parallel(case, gears)
    check_room(case, layout.designed)
    notices = [*_check_jam(layout), *_check_backlash(case, layout.designed)]
    for name, keys in (("pinion", case.pinion), ("wheel", case.wheel)):
        notices += [*doubtful_sizes(name, keys), *unused_bearings(name, keys)]
    return replace(layout, notices=tuple(notices))


def _check_jam(layout: Layout) -> list[Notice]:
    case, pinion, play = layout.case, layout.mounted.gears[0], layout.mounted.backlash
    per_depth = math.sin(pinion.drive_angle) + math.sin(pinion.coast_angle)
    if case.pair.type == PairType.FACE:
        play = max(play, 0.0) + per_depth * _face_gear_retreat(case, layout.mounted.gears)
    if play >= -per_depth * _ROUNDING * pinion.module:
        return []
    message = (
        f"The mounting errors take {-play:.3f} mm more backlash than there is, so the coast flanks "
        "would jam. Only one side's flanks are in contact in the analysis."
    )
    return [Notice("no_backlash", message)]


def _face_gear_retreat(case: Case, gears: Gears) -> float:
    """How far the errors move a face gear's pitch point away from the pinion, in mm."""
    errors, angle = case.misalignment, math.radians(case.pair.shaft_angle or 90.0)
    reference = gears[0].radius * case.wheel.teeth / gears[0].teeth
    from_apex = (reference - gears[1].radius * math.cos(angle)) / math.sin(angle)
    opened = math.radians(errors.shaft_angle - errors.intersecting_angle)
    return errors.axial * math.sin(angle) + opened * from_apex


def _check_backlash(case: Case, mesh: Operating) -> list[Notice]:
    """Play that no thinning asked for is the usual sign of a forgotten shift."""
    wheel = mesh.gears[1]
    unasked = replace(mesh, gears=_unthinned(mesh.gears)).backlash
    if min(unasked, mesh.backlash) <= max(_LOOSE * wheel.module, _LEAST_LOOSE):
        return []
    lacking = unasked / (math.cos(wheel.coast_angle) * wheel.thickness_per_shift)
    message = (
        f"The backlash is {mesh.backlash:.3f} mm at a centre distance of "
        f"{abs(mesh.centre_distance) - datum_radius(case, mesh.gears):g} mm. Is a shift of "
        f"{lacking:.4f} missing?"
    )
    return [Notice("large_backlash", message)]


def _lay_out_face(case: Case, gears: Gears) -> Layout:
    angle = 90.0 if case.pair.shaft_angle is None else case.pair.shaft_angle
    if angle < 10:
        raise refusal("pair.shaft_angle", angle, "give 10 to 170 for a face gear")
    pair, wheel = replace(case.pair, shaft_angle=angle), replace(case.wheel, shift=gears[1].shift)
    mesh = Operating(gears, 1.0)
    if mesh.backlash < -_ROUNDING * gears[0].module:
        remedy = (
            f"the pinion is thicker than its shift makes it, by {-mesh.backlash:.3f} mm; raise it"
        )
        raise refusal("pinion.shift", case.pinion.shift, remedy)
    return Layout(replace(case, pair=pair, wheel=wheel), mesh, mesh)


def _unthinned(gears: Gears) -> Gears:
    return gears[0].unthinned(), gears[1].unthinned()


def _canonical(case: Case, gears: Gears) -> Operating:
    try:
        return operating.canonical(_unthinned(gears))
    except NoMeshError:
        remedy = "with the wheel's shift no tight mesh exists; bring their sum nearer to 0"
        raise refusal("pinion.shift", case.pinion.shift, remedy) from None


def _lay_out_parallel(case: Case, gears: Gears) -> Layout:
    """Distances are as the case states them: positive for a ring, and to a rack's datum line."""
    sense, datum = math.copysign(1, gears[1].teeth), datum_radius(case, gears)
    distance = case.pair.centre_distance or sense * _canonical(case, gears).centre_distance - datum
    try:
        closest = sense * operating.canonical(gears).centre_distance - datum
    except NoMeshError:
        closest = sense * sum(gear.base_radius() for gear in gears)
    if case.pair.centre_distance is None and sense * (closest - distance) > 1e-9:
        # Teeth that are given thicker than their shifts make them
        distance = closest
    _check_distance(case, distance, closest, sense)
    error = case.misalignment.centre_distance
    placed = []
    for name, value, apart in (
        ("pair", distance, distance),
        ("misalignment", error, distance + error),
    ):
        try:
            placed.append(operating.on_parallel_axes(gears, sense * apart + datum))
        except NoMeshError:
            remedy = f"the gears cannot mesh; they are tight at {closest:.4f} mm"
            raise refusal(f"{name}.centre_distance", value, remedy) from None
    pair = replace(case.pair, centre_distance=distance)
    return Layout(replace(case, pair=pair), placed[0], placed[1])


def _crossed_helix(case: Case, gears: Gears) -> float:
    hand = _HANDS[case.wheel.hand or case.pair.hand]
    if case.wheel.helix_angle is not None:
        return hand * math.radians(case.wheel.helix_angle)
    angle = case.pair.shaft_angle
    if angle is None:
        raise CaseError("crossed gears need wheel.helix_angle or pair.shaft_angle: add one")
    try:
        # Opposite hands subtract, and the pinion's prevails if it is the steeper
        sense = _HANDS[case.pair.hand] if case.pair.helix_angle > angle else hand
        helix = operating.wheel_helix(_unthinned(gears), sense * math.radians(angle))
    except NoMeshError:
        remedy = "no helix of the wheel gives it; change it, pair.helix_angle or the shifts"
        raise refusal("pair.shaft_angle", angle, remedy) from None
    if case.wheel.hand and helix * hand < -1e-9:
        raise refusal("wheel.hand", case.wheel.hand, "this shaft angle needs the other hand")
    return helix


def _lay_out_crossed(case: Case, gears: Gears) -> Layout:
    tight = _canonical(case, gears).crossing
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
        for trial_gears in (_unthinned(gears), gears)
    )
    _check_distance(case, distance, place(gears, angle, None).centre_distance)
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


def _check_distance(case: Case, distance: float, closest: float, sense: float = 1.0) -> None:
    """`sense` is -1 for a ring gear, whose mesh tightens as the centres part."""
    if sense * (distance - closest) < -_ROUNDING * case.pair.normal_module:
        bound = "least" if sense > 0 else "most"
        remedy = (
            f"interference, the teeth jam; give at {bound} {closest:.4f} mm or lessen the shifts"
        )
        raise refusal("pair.centre_distance", distance, remedy)
