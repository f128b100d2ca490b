"""What the ratings need: materials, finish, lubricant and load factors."""

from typing import Any

from ...case.units import STRESS, Dimension
from ...formulas.friction import RZ_PER_RA
from .model import Component, Model, first_number
from .remarks import OfGear, Remarks, other_file
from .stages import Stage

# The attribute's name says which scale it is on
_HARDNESS = Dimension({"HB": 1.0, "HV": 1.0, "HRC": 1.0})
_SCALES = {"brinell": "HB", "vickers": "HV", "rockwell": "HRC"}
_VISCOSITY = Dimension({"mm²/s": 1.0})
_CELSIUS = Dimension({"C": 1.0, "°C": 1.0})


def _limit_names(stem: str) -> tuple[str, ...]:
    return f"{stem}_iso_6336_2016", f"{stem}_iso_6336_2003"


# A material's keys, each with its dimension and its attributes
_PROPERTIES = {
    "youngs_modulus": (STRESS, ("elastic_modulus",)),
    "tensile_strength": (STRESS, ("tensile_strength",)),
    "yield_strength": (STRESS, ("yield_strength", "offset_yield_point")),
    "flank_limit": (STRESS, _limit_names("allowable_stress_number_contact")),
    "root_limit": (STRESS, _limit_names("nominal_stress_number_tooth_root")),
    "density": (Dimension({"kg/m³": 1.0, "kg/dm³": 1e3}), ("density",)),
    "thermal_conductivity": (Dimension({"W/(m·K)": 1.0}), ("thermal_conductivity",)),
    "specific_heat": (Dimension({"J/(kg·K)": 1.0}), ("thermal_capacity",)),
}
_PEARLITIC = ("nodular_cast_iron_perlitic_or_bainitic_structure", "black_malleable_cast_iron")
# ISO 6336-5's groups, by their names in REXS
_GROUPS = {
    "normalized_wrought_low_carbon_steel": {"treatment": "normalised"},
    "through_hardened_wrought_steel": {"treatment": "through-hardened"},
    "case_hardened_wrought_steel": {"treatment": "case-hardened"},
    "flame_or_induction_hardened_steel": {"treatment": "induction-hardened"},
    "nitrided_steel": {"treatment": "nitrided"},
    "nitrided_through_hardened_steel": {"treatment": "through-hardened-nitrided"},
    "nitrocaburized_wrought_steel": {"treatment": "nitrocarburised"},  # so spelt in REXS
    "normalized_cast_steel": {"kind": "cast-steel", "treatment": "normalised"},
    "through_hardened_cast_steel": {"kind": "cast-steel", "treatment": "through-hardened"},
    "grey_cast_iron": {"kind": "grey-iron"},
    "nodular_cast_iron_ferritic_structure": {"kind": "nodular-iron"},
    **{name: {"kind": "nodular-iron"} for name in _PEARLITIC},
}
_EDITIONS = ("_iso_6336_2019", "_iso_6336_2006")
_SOURCES = (*_EDITIONS, "_din_3990_1987", "")  # of a load factor, the preferred one first
_FACTORS_OF_DUTY = ("application_factor", "mesh_load_factor")
# The model's program found these for the model's own load
_FACTORS_OF_LOAD = {
    "dynamic_factor": "dynamic_factor",
    "face_load_factor": "face_load_factor_contact_stress",
    "transverse_load_factor": "transverse_load_factor_contact_stress",
}


def material_keys(model: Model, gear: Component, name: str, remarks: Remarks) -> dict[str, Any]:
    """Up to version 1.2 the limits are the gear's. They come before its material's."""
    materials = model.referenced(gear, "material")
    holders = [gear, *materials]
    keys: dict[str, Any] = {
        key: value
        for key, (dimension, names) in _PROPERTIES.items()
        if (value := _first_given(holders, names, dimension))
    }
    if strength := _first_given(
        holders, _limit_names("allowable_stress_number_tooth_root"), STRESS
    ):
        keys.setdefault("root_limit", strength / 2)  # σFE is twice σFlim
    if ratio := first_number(materials, "poisson_ratio"):
        keys["poisson_ratio"] = ratio
    for scale, unit in _SCALES.items():
        if hardness := first_number(materials, f"surface_hardness_{scale}", dimension=_HARDNESS):
            keys.setdefault("hardness", hardness if unit == "HB" else f"{hardness:g} {unit}")
    if materials:
        keys |= _group_keys(materials[0], remarks)
    _name_guesses(materials, keys, name, remarks)
    for curve in model.referenced(gear, "sn_curve"):
        remarks.dropped.append(f"{curve}: the {name} is rated by the standard's life curves.")
    return keys


def _first_given(
    holders: list[Component], names: tuple[str, ...], dimension: Dimension
) -> float | None:
    """Programs write 0 for a value that they do not have, so a 0 hides no other value."""
    values = [part.number(name, dimension=dimension) for part in holders for name in names]
    return next(filter(None, values), None)


def _group_keys(material: Component, remarks: Remarks) -> dict[str, str]:
    words = [material.word(f"heat_treated_material_type{year}") for year in _EDITIONS]
    group = next((word for word in words if "_" in word), "")
    if group and group not in _GROUPS:
        remarks.dropped.append(
            f"{material}: the ratings have no group for {group[:60]}. Give material.treatment."
        )
    if group in _PEARLITIC:
        remarks.doubtful.append(
            f"{material} is {group}. The case has nodular iron, which the rating takes as "
            "pearlitic only if its tensile strength or hardness is that of a pearlitic grade."
        )
    return _GROUPS.get(group, {})


def _name_guesses(
    materials: list[Component], keys: dict[str, Any], name: str, remarks: Remarks
) -> None:
    if source := next(filter(None, map(other_file, materials)), None):
        rest = "" if "youngs_modulus" in keys else " The case has steel in its place."
        remarks.dropped.append(
            OfGear(
                name,
                f"material is in another file, {source}, which is not read.{rest} "
                "Give its values under material.",
            )
        )
    elif "youngs_modulus" not in keys and "iron" in keys.get("kind", ""):
        remarks.doubtful.append(
            OfGear(
                name,
                "cast iron has no modulus, and gets that of steel. Give material.youngs_modulus.",
            )
        )
    elif "youngs_modulus" not in keys:
        remarks.assumed.append(OfGear(name, "material is steel."))
    if "treatment" in keys and not ("flank_limit" in keys and "root_limit" in keys):
        # REXS has one name for two rows of the standard, and these are the stronger ones
        reading = {
            "through-hardened": ", as an alloy steel",
            "induction-hardened": ", with hardened roots",
        }.get(keys["treatment"], "")
        remarks.doubtful.append(
            OfGear(
                name, f"missing fatigue limits are those of ISO 6336-5 for the quality MQ{reading}."
            )
        )


def finish_keys(gear: Component) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if grade := gear.number("global_tolerance_class_iso_1328_2013"):
        keys["accuracy_grade"] = round(grade)
    for place in ("flank", "root"):
        mean = gear.length(f"arithmetic_mean_roughness_{place}_iso_4287_1997") or 0.0
        height = gear.length(f"mean_peak_to_valley_roughness_{place}_iso_4287_1997")
        if height or mean:
            keys[f"{place}_roughness"] = round(height or RZ_PER_RA * mean, 9)
    return keys


def oil_holders(model: Model, stage: Stage) -> list[Component]:
    """The mesh's own lubricant comes before the casing's."""
    near = [model.components[part.id] for part in (stage.component, stage.planetary) if part]
    return [*near, *model.of_type("gear_casing")]


def lubricants_of(model: Model, stage: Stage) -> list[Component]:
    holders = oil_holders(model, stage)
    return [oil for holder in holders for oil in model.referenced(holder, "lubricant")]


def lubrication_keys(model: Model, stage: Stage) -> dict[str, Any]:
    oils = lubricants_of(model, stage)
    keys = {
        "viscosity": _first_given(oils, ("viscosity_at_40_degree_celsius",), _VISCOSITY),
        "temperature": _first_given(
            oil_holders(model, stage), ("temperature_lubricant",), _CELSIUS
        ),
    }
    return {key: value for key, value in keys.items() if value}


def rating_keys(stage: Component, remarks: Remarks, *, with_own_load: bool) -> dict[str, Any]:
    """A factor of 1 is also what programs write when they have found none, so it is left out."""
    keys = {}
    for key, stem in ({key: key for key in _FACTORS_OF_DUTY} | _FACTORS_OF_LOAD).items():
        stated = [factor for source in _SOURCES if (factor := stage.number(stem + source))]
        factor = next((factor for factor in stated if factor > 1), None)
        words = key.replace("_", " ")
        if factor and (with_own_load or key in _FACTORS_OF_DUTY):
            keys[key] = factor
        elif factor:
            remarks.dropped.append(
                f"The model's {words} of {factor:g} holds for its own load, so the rating finds "
                f"another. To keep it, give rating.{key}."
            )
        elif stated and key in _FACTORS_OF_LOAD:
            remarks.assumed.append(
                f"The model's {words} of {stated[0]:g} counts as not given, so the rating finds it."
            )
    return keys
