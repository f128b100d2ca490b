"""From the nominal stresses to ISO 6336's stresses and their limits, by method B. MPa."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...case.building import BuiltPair
from ...case.building.flaws import single_pitch_deviation
from ...case.building.tooth_errors import measured_single_pitch
from ...formulas.iso6336 import part2_pitting as pitting
from ...formulas.iso6336 import part3_bending as bending
from ...formulas.iso6336.part1_stiffness import LIGHT_LOAD
from ..dimensions import pitch_point_radii, tooth_depth
from ..per_gear import PerGear
from .conditions import Conditions
from .document import Rating, SingleContact
from .factor import ASSUMED, COMPUTED, Factor, computed, given_or
from .load_factors import LoadFactors, load_factors
from .strength import gear_strength

_ESTIMATE = "The ISO 6336 factors are an estimate, not a certified rating."


def with_limits(conditions: Conditions, rating: Rating, solved_face_factor: float | None) -> Rating:
    """`rating` holds the nominal stresses. It is unchanged if neither material has ISO limits.

    σ_H = Z_B·σ_H0·√(K_A·K_γ·K_v·K_Hβ·K_Hα) and σ_F = σ_F0·Y_B·K_A·K_γ·K_v·K_Fβ·K_Fα. Where there
    is no nominal stress, the limits and K_v are still found, for the computed stresses.
    """
    limits = [gear.limits for gear in conditions.gears]
    if not any(limits):
        return rating
    nominal = rating.factors
    forms = (nominal.pinion, nominal.wheel) if nominal else (None, None)
    loads = load_factors(conditions, nominal.flank if nominal else None, solved_face_factor)
    strengths = [gear_strength(conditions, index, forms[index]) for index in (0, 1)]
    flanks = [strength.flank if strength else None for strength in strengths]
    roots = [strength.root if strength else None for strength in strengths]
    rating = replace(
        rating,
        flank_limit_stress=PerGear(*(flank.stress if flank else None for flank in flanks)),
        root_limit_stress=PerGear(*(root.stress if root else None for root in roots)),
        load_factors=loads,
        strength=PerGear(*strengths),
    )
    if sigma_h0 := rating.contact_stress_nominal:
        f_zca = _modification_factor(conditions, loads)
        single = [_single_contact_factor(conditions.gear_pair, index, f_zca) for index in (0, 1)]
        on_flank = loads.overload * _product(loads.flank_face, loads.flank_transverse)
        on_root = loads.overload * _product(loads.root_face, loads.root_transverse)
        sigma_h = PerGear(*(z_b.value * sigma_h0 * math.sqrt(on_flank) for z_b in single))
        sigma_f = PerGear(
            *(
                sigma_f0 * root.rim.value * on_root if sigma_f0 and root else None
                for sigma_f0, root in zip(rating.root_stress_nominal.both, roots, strict=True)
            )
        )
        rating = replace(
            rating,
            single_contact=SingleContact(single[0], single[1], f_zca),
            flank_stress=sigma_h,
            root_stress=sigma_f,
        )
    notes = (
        *rating.notes,
        _ESTIMATE,
        *(note for limit in limits if limit for note in limit.notes),
        *_assumptions(conditions, loads),
        *_doubts(conditions, loads),
    )
    return replace(rating, notes=notes)


def _product(*factors: Factor | None) -> float:
    return math.prod(factor.value for factor in factors if factor)


def _modification_factor(conditions: Conditions, loads: LoadFactors) -> Factor | None:
    """f_ZCa. Only helical gears have one, and only in the 2019 edition."""
    keys, gear_pair = conditions.keys, conditions.gear_pair
    if keys.edition != "2019" or not gear_pair.geometry.overlap_ratio or not loads.flank_face:
        return None
    by_relief = pitting.modification_factor(loads.relief_credit or 0.0)
    return given_or(keys.flank_modification_factor, by_relief)


def _single_contact_factor(gear_pair: BuiltPair, index: int, f_zca: Factor | None) -> Factor:
    """Z_B (0) or Z_D (1), from the radii of curvature at the gear's inner point of single contact.

    With a contact ratio over 2 that is the inner point of double contact.
    """
    geometry, gear = gear_pair.geometry, gear_pair.gears[index]
    nominal, m = gear.nominal, 1.0
    if nominal.teeth > 0:
        at_pitch = pitch_point_radii(gear_pair)
        base_pitch = 2 * math.pi * nominal.base_radius() / nominal.teeth
        rho = nominal.roll_length(gear_pair.active_tip_diameter(gear) / 2)
        rho -= base_pitch * math.floor(geometry.transverse_contact_ratio)
        rho = max(rho, 1e-3 * base_pitch)
        m = math.sqrt(math.prod(at_pitch) / (rho * (sum(at_pitch) - rho)))
    if not f_zca:
        return computed(pitting.single_contact_factor(m, geometry.overlap_ratio))
    return computed(pitting.single_contact_factor(m, geometry.overlap_ratio, f_zca.value), f_zca)


def missing_duty(conditions: Conditions) -> Iterator[str]:
    """Notes on what stands in for a speed or a life that the case does not give."""
    if conditions.speed is None:
        which = "Zv is" if conditions.keys.dynamic_factor else "Kv and Zv are"
        yield f"Give load.speed: without it, {which} the worst of all speeds below resonance."
    if not conditions.gears[0].cycles:
        yield "The limits are for 10¹⁰ cycles, unless both load.speed and load.life are given."


def _assumptions(conditions: Conditions, loads: LoadFactors) -> Iterator[str]:
    inputs = [("rating.application_factor = {:g}", loads.application)]
    inputs.append(("lubrication.viscosity = {:g}", conditions.viscosity))
    for gear in conditions.gears:
        inputs += [
            ("accuracy_grade = {:g}", gear.accuracy_grade),
            ("flank_roughness = {:g} um", gear.flank_roughness),
            ("root_roughness = {:g} um", gear.root_roughness),
        ]
    missing = dict.fromkeys(
        text.format(factor.value) for text, factor in inputs if factor.source == ASSUMED
    )
    materials = [gear.material for gear in conditions.gears]
    if any(
        material.treatment
        and not (material.quality or (material.flank_limit and material.root_limit))
        for material in materials
    ):
        missing["material.quality = MQ"] = None
    if missing:
        yield f"Assumed where the case gives none: {', '.join(missing)}."
    yield from missing_duty(conditions)
    for index, gear in enumerate(conditions.gears):
        deviation = single_pitch_deviation(conditions.gear_pair, index)
        if deviation == measured_single_pitch(conditions.gear_pair, index):
            yield (
                f"The {gear.name}'s largest single pitch deviation, {deviation:.3g} µm, takes the "
                "place of its tolerance. Kv, KHα and KFα follow the worse gear."
            )
    if loads.flank_face and loads.flank_face.source == COMPUTED:
        yield "KHβ is from the solved contact, with helix errors at their tolerances added."
    elif loads.flank_face and loads.flank_face.source == ASSUMED:
        yield (
            "KHβ is assumed, by method C: helix errors at their tolerances, the case's shafts and "
            "misalignment, and no crowning. Give rating.face_load_factor if you know it."
        )
    if (f_zca := _modification_factor(conditions, loads)) and f_zca.source == ASSUMED:
        yield (
            f"ZB and ZD take fZCa = {f_zca.value:.2f} from the profile relief: 1.2 without one, "
            "and 1.07 with one that suits the load. If a contact analysis shows an even pressure, "
            "give rating.flank_modification_factor = 1."
        )


def _doubts(conditions: Conditions, loads: LoadFactors) -> Iterator[str]:
    line_load = conditions.line_load * conditions.external_overload
    if line_load < LIGHT_LOAD:
        yield (
            f"At only {line_load:.3g} N per mm of face, the tolerances are large beside the "
            "deflection, so the load factors are high and uncertain."
        )
    for gear in conditions.gears:
        rim, blank = gear.rim, gear.cut.tooth.blank
        depth = tooth_depth(gear.cut) / conditions.gear_pair.module
        least = bending.thinnest_rim(depth, blank.is_ring)
        if rim and blank.is_cylindrical and rim < least:
            yield f"The {gear.name}'s rim is under {least:.2f} modules, where YB's range ends."
