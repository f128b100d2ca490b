"""Warnings about the defaults of a rating that do not err on the safe side."""

from collections.abc import Iterator

from ...case.resolved import given_table
from ...errors import Notice
from ...formulas.iso6336.part3_bending import THIN_RING
from ...geometry.gears.body import BEARING
from .conditions import Conditions
from .document import Rating
from .factor import ASSUMED
from .limits import likely_treatment
from .safety_document import ISO, Safety

# K_γ of AGMA 6123 by the number of planets, for an industrial stage with one floating member
_USUAL_MESH_LOAD = {3: 1.05, 4: 1.25, 5: 1.35, 6: 1.38, 7: 1.47}


def assumption_notices(
    conditions: Conditions, rating: Rating, safety: Safety | None = None
) -> Iterator[Notice]:
    """Only of the values with which a gear is rated.

    `safety` is that of a run, which also rates the materials that have no ISO limits.
    """
    keys = conditions.keys
    by_formulas = any(rating.flank_safety.both + rating.root_safety.both)
    criteria = set(safety.criteria() if safety else ())
    if not (by_formulas or criteria):
        return
    assumed = []
    if keys.application_factor is None:
        assumed.append("rating.application_factor = 1")
    if criteria - {ISO} and keys.dynamic_factor is None:
        assumed.append("rating.dynamic_factor = 1")
    if by_formulas or ISO in criteria:
        assumed += [*_assumed_accuracy(conditions, rating), *_assumed_strength(conditions, rating)]
    if assumed:
        yield Notice(
            "assumed_values",
            "The safety factors may be too high, because these values are assumed: "
            f"{', '.join(dict.fromkeys(assumed))}. Give the real ones in the case.",
        )
    if keys.mesh_load_factor is None:
        yield from _load_sharing_notices(conditions)


def _assumed_accuracy(conditions: Conditions, rating: Rating) -> Iterator[str]:
    keys = conditions.keys
    given = [keys.dynamic_factor]
    if rating.contact_stress_nominal:
        given += [keys.face_load_factor, keys.transverse_load_factor]
    for gear in conditions.gears:
        grade = gear.accuracy_grade
        if grade.source == ASSUMED and not all(given):
            yield f"{gear.name}.accuracy_grade = {grade.value:g}"


def _assumed_strength(conditions: Conditions, rating: Rating) -> Iterator[str]:
    strengths = rating.strength.both
    materials = [gear.material for gear in conditions.gears]
    # The limits of a material that the standard does not cover are used as they are given
    if any(
        strength and strength.flank and (material.treatment or material.is_ferrous)
        for strength, material in zip(strengths, materials, strict=True)
    ):
        for gear in conditions.gears:
            if (rz := gear.flank_roughness).source == ASSUMED:
                yield f'{gear.name}.flank_roughness = "{rz.value:g} um"'
        if (viscosity := conditions.viscosity).source == ASSUMED:
            yield f"lubrication.viscosity = {viscosity.value:g}"
    given = given_table(conditions.gear_pair.case)
    for gear, material, strength in zip(conditions.gears, materials, strengths, strict=True):
        table = f"{gear.name}.material" if given[gear.name].get("material") else "material"
        tabled = material.treatment and not (material.flank_limit and material.root_limit)
        if tabled and not material.quality:
            yield f'{table}.quality = "MQ"'
        if strength and "steel" in material.family and not material.treatment:
            yield f'{table}.treatment = "{likely_treatment(material)}"'
        is_ring = gear.cut.tooth.blank.is_ring and not gear.cut.tooth.blank.is_rack
        if is_ring and strength and strength.root and strength.root.rim.source == ASSUMED:
            yield f"{gear.name}.rim_depth = {THIN_RING:g}"


def _load_sharing_notices(conditions: Conditions) -> Iterator[Notice]:
    shared = max(conditions.gears, key=lambda gear: gear.cut.keys.fatigue.meshes)
    planets = [gear.name for gear in conditions.gears if gear.cut.body.support == BEARING]
    if (meshes := shared.cut.keys.fatigue.meshes) > 1:
        cause = f"The {shared.name} has {meshes} meshes, which are rated as if they"
    elif planets:
        cause = f"The {planets[0]} runs on a bearing, and is rated as if all planets"
    else:
        return
    if usual := _USUAL_MESH_LOAD.get(meshes):
        remedy = f" = {usual:g}, as AGMA 6123 does for {meshes} planets, or your own value"
    else:
        remedy = ", the largest load of a mesh over their mean; it is 1 for a single path"
    message = f"{cause} shared the load equally. Give rating.mesh_load_factor{remedy}."
    (mate,) = (gear for gear in conditions.gears if gear is not shared)
    if meshes > 1 and not mate.is_reversed:
        message += f" If the {mate.name} is a planet, also set {mate.name}.fatigue.both_flanks."
    yield Notice("load_sharing", message)
