"""The nominal stresses of the handbooks, and where their formulas do not apply. MPa and mm."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...case.building import BuiltGear, BuiltPair
from ...case.gears.shaped_gear import ShapedGear, is_moulded
from ...elastic import contact_modulus
from ...formulas import lewis
from ...formulas.iso6336.part2_pitting import flank_factors
from ...formulas.iso6336.part3_tooth_form import (
    CutterProfile,
    RootFactors,
    grinding_notch_factor,
    notch_nearness,
    root_factors,
)
from ..dimensions import face_width
from ..per_gear import NEITHER, PerGear
from .conditions import Conditions, GearConditions
from .document import IsoFactors, Rating
from .strength import gear_rim_factor


def nominal_stresses(conditions: Conditions) -> Rating:
    """By Lewis, Hertz and ISO 6336."""
    gear_pair, edition = conditions.gear_pair, conditions.keys.edition
    if not gear_pair.kind.has_parallel_axes:
        kind = gear_pair.kind.name
        note = f"Lewis, Hertz and ISO 6336 are for parallel axes, not for {kind} gears."
        return Rating(edition, (note,))
    mesh, geometry, line_load = gear_pair.designed, gear_pair.geometry, conditions.line_load
    notes: list[str] = []
    r_1, r_2 = (gear.nominal.radius for gear in gear_pair.gears)
    modulus = contact_modulus(gear_pair.pinion.material, gear_pair.wheel.material)
    working = mesh.radius(0), mesh.radius(1)
    rating = Rating(
        edition,
        (),
        hertz_pressure=lewis.pitch_pressure(
            line_load * r_1 / working[0], working, mesh.pressure_angle(), mesh.helix(0), modulus
        ),
        lewis_stress=_lewis_stresses(gear_pair, line_load, notes),
    )
    ratios = geometry.transverse_contact_ratio, geometry.overlap_ratio
    if 1 <= ratios[0] <= 2.5:
        flank = flank_factors(gear_pair.pinion.nominal, mesh.transverse_angle(0), modulus, *ratios)
        sigma_h0 = math.prod(vars(flank).values()) * math.sqrt(line_load * (1 / r_1 + 1 / r_2) / 2)
        roots = [_root_factors(gear_pair, gear, notes) for gear in conditions.gears]
        sigma_f0 = (_root_stress(conditions, index, root) for index, root in enumerate(roots))
        rating = replace(
            rating,
            contact_stress_nominal=sigma_h0,
            root_stress_nominal=PerGear(*sigma_f0),
            factors=IsoFactors(flank, *roots),
        )
    else:
        notes.append(f"ISO 6336 is for transverse contact ratios of 1 to 2.5, not {ratios[0]:.2f}.")
    return replace(rating, notes=(*dict.fromkeys(notes), *_beyond_scope(conditions)))


def _root_stress(conditions: Conditions, index: int, factors: RootFactors | None) -> float | None:
    """σ_F0 = F_t/(b·m_n)·Y_F·Y_S·Y_β."""
    if not factors:
        return None
    gear_pair = conditions.gear_pair
    load = conditions.tangential_force / (_root_width(gear_pair, index) * gear_pair.module)
    return load * factors.form * factors.stress_correction * factors.helix


def _root_width(gear_pair: BuiltPair, index: int) -> float:
    """A root bears on up to one module more at each end where its face passes its mate's."""
    b, middle = face_width(gear_pair), gear_pair.faces.middles[index]
    spare = gear_pair.gears[index].tooth.blank.half_width - b / 2
    return b + sum(min(spare + side * middle, gear_pair.module) for side in (-1, 1))


def _lewis_stresses(
    gear_pair: BuiltPair, line_load: float, notes: list[str]
) -> PerGear[float | None]:
    pair, credit = gear_pair.case.pair, gear_pair.case.rating.overlap_credit
    angles = {pair.pressure_angle, pair.coast_pressure_angle}
    if angles != {lewis.PRESSURE_ANGLE} or pair.thickness_ratio != 1:
        notes.append("Lewis's form factors are for 20° teeth as thick as their spaces.")
        return NEITHER
    stresses: list[float | None] = []
    for gear in gear_pair.gears:
        nominal = gear.nominal
        if 0 < nominal.teeth / math.cos(nominal.helix) ** 3 < lewis.FEWEST_TEETH:
            notes.append(f"Lewis's form factors start at {lewis.FEWEST_TEETH} teeth.")
            stresses.append(None)
            continue
        if abs(nominal.shift) > 0.05 or abs((gear.keys.addendum or 0) - 1) > 0.05:
            notes.append("Lewis's form factors take no account of shifts or of shortened tips.")
        stresses.append(
            lewis.lewis_stress(line_load, gear_pair.module, nominal.teeth, nominal.helix, credit)
        )
    if pair.helix_angle and credit > 1:
        overlap = gear_pair.geometry.overlap_ratio
        note = f"Lewis's stress is divided by rating.overlap_credit = {credit:g} for the helix"
        if overlap < 1:
            note += f", although the overlap ratio is only {overlap:.2f}"
        notes.append(f"{note}.")
    return PerGear(*stresses)


def _tool(gear_pair: BuiltPair, gear: BuiltGear) -> CutterProfile:
    keys, module = gear.keys, gear_pair.module
    # Stock that no protuberance takes away stays on the root. A rack's points may hold one
    undercut = (
        0.0 if keys.tool.profile else (keys.tool.protuberance - keys.tool.grinding_stock) / module
    )
    tool = CutterProfile(keys.dedendum, keys.tool_tip_radius or 0.0, undercut)
    if not isinstance(gear, ShapedGear):
        return tool
    if is_moulded(gear_pair.case.wheel):
        return replace(tool, moulded=True)
    cutter = gear.rack.gear
    addendum = (gear.shaper.outer_radius - gear.rack.pitch_line_radius) / module
    return replace(tool, teeth=cutter.teeth, shift=cutter.shift, addendum=addendum)


def _root_factors(
    gear_pair: BuiltPair, rated: GearConditions, notes: list[str]
) -> RootFactors | None:
    """With lengths in mm. None where the formulas do not apply; `notes` is told why."""
    gear = rated.cut
    nominal, module, geometry = gear.nominal, gear_pair.module, gear_pair.geometry
    if nominal.drive_angle != nominal.coast_angle:
        notes.append("ISO 6336's root stress is for symmetric teeth.")
        return None
    d_na = math.copysign(gear_pair.active_tip_diameter(gear) / module, nominal.teeth)
    ratios = geometry.transverse_contact_ratio, geometry.overlap_ratio
    tool, edition = _tool(gear_pair, gear), gear_pair.case.rating.edition
    try:
        factors = root_factors(nominal, tool, d_na, *ratios, edition)
        notch = _grinding_notch(gear, tool)
    except (ValueError, ArithmeticError):
        notes.append(f"ISO 6336 finds no critical section on the {gear.name}'s fillet.")
        return None
    notes += _root_doubts(rated, factors.notch_parameter, notch)
    lengths = {name: module * getattr(factors, name) for name in ("chord", "arm", "fillet_radius")}
    return replace(factors, stress_correction=notch * factors.stress_correction, **lengths)


def _notch_depth(gear: BuiltGear) -> float:
    """t_g in modules: the step that grinding leaves if its stock is more than the protuberance."""
    tool = gear.keys.tool
    if tool.profile and not gear.tooth.drive_flank.corners:
        return 0.0
    return max(tool.grinding_stock - tool.protuberance, 0.0) / gear.nominal.module


def _grinding_notch(gear: BuiltGear, hob: CutterProfile) -> float:
    """Y_Sg/Y_S, as far as the notch lies at the critical section."""
    keys, depth = gear.keys.tool, _notch_depth(gear)
    if not (depth and keys.grinding_tip_radius):
        return 1.0
    wheel = CutterProfile(keys.grinding_depth or 0.0, keys.grinding_tip_radius)
    if not (nearness := notch_nearness(gear.nominal, hob, wheel)):
        return 1.0
    return 1 + nearness * (grinding_notch_factor(depth, keys.grinding_tip_radius) - 1)


def _root_doubts(rated: GearConditions, q_s: float, notch: float) -> Iterator[str]:
    gear = rated.cut
    if not 1 <= q_s < 8:
        yield f"The {gear.name}'s notch parameter, {q_s:.1f}, is outside YS's range of 1 to 8."
    if notch > 1:
        yield (
            f"The {gear.name}'s YS is raised by {notch:.2f} for the grinding notch, which is at "
            "or near the critical section."
        )
    elif _notch_depth(gear):
        yield (
            f"The {gear.name}'s grinding notch lies above the critical section, so YS is without "
            "it. The computed root stress includes the notch."
        )
    if gear.keys.tool.profile:
        yield (
            f"ISO 6336 takes the {gear.name}'s rack as a standard one with the same depth and "
            "the mean radius of its tip. Trust the computed root stress instead."
        )
    if (y_b := gear_rim_factor(rated).value) > 1:
        yield (
            f"The {gear.name}'s σF0 is for a held rim. If it is free to bend at this depth, "
            f"ISO 6336 multiplies the root stress by YB = {y_b:.2f}."
        )


def _beyond_scope(conditions: Conditions) -> Iterator[str]:
    gear_pair, case = conditions.gear_pair, conditions.gear_pair.case
    angle = case.pair.coast_pressure_angle if gear_pair.is_mirrored else case.pair.pressure_angle
    if not 15 <= (angle or 0.0) <= 25 or case.pair.helix_angle > 30:
        yield "ISO 6336 is proven for pressure angles of 15° to 25° and helices up to 30°."
    if conditions.is_modified:
        yield (
            "The nominal stresses are for plain involutes under an even load. Crowning, relief and "
            "misalignment do not change them."
        )
