"""What the ratings need: materials, finish, lubricant and load factors."""

from typing import Any

from ..case.units import STRESS, Dimension
from ..handbook.friction import RZ_PER_RA
from .model import Component, Model, first_number
from .remarks import Remarks
from .stages import Stage

# The attribute's name says which scale it is on
_HARDNESS = Dimension({"HB": 1.0, "HV": 1.0, "HRC": 1.0})
_SCALES = {"brinell": "HB", "vickers": "HV", "rockwell": "HRC"}
_VISCOSITY = Dimension({"mm²/s": 1.0})

_STRESSES = {
    "youngs_modulus": "elastic_modulus",
    "tensile_strength": "tensile_strength",
    "yield_strength": "yield_strength",
    "flank_limit": "endurance_limit_flank",
    "root_limit": "endurance_limit_root",
}
# ISO 6336-5's groups, by their names in REXS
_GROUPS = {
    "normalized_wrought_low_carbon_steel": {"treatment": "normalised"},
    "through_hardened_wrought_steel": {"treatment": "through-hardened"},
    "case_hardened_wrought_steel": {"treatment": "case-hardened"},
    "flame_or_induction_hardened_steel": {"treatment": "induction-hardened"},
    "nitrided_steel": {"treatment": "nitrided"},
    "nitrided_through_hardened_steel": {"treatment": "through-hardened-nitrided"},
    "normalized_cast_steel": {"kind": "cast-steel"},
    "through_hardened_cast_steel": {"kind": "cast-steel"},
    "grey_cast_iron": {"kind": "grey-iron"},
    "nodular_cast_iron_ferritic_structure": {"kind": "nodular-iron"},
    "nodular_cast_iron_perlitic_or_bainitic_structure": {"kind": "nodular-iron"},
}
_EDITIONS = ("_iso_6336_2019", "_iso_6336_2006")
_FACTORS_OF_DUTY = ("application_factor", "mesh_load_factor")
# The model's program found these for the model's own load
_FACTORS_OF_LOAD = {
    "dynamic_factor": "dynamic_factor",
    "face_load_factor": "face_load_factor_flank",
}


def material_keys(model: Model, gear: Component, name: str, remarks: Remarks) -> dict[str, Any]:
    """A gear's own limits come before its material's."""
    materials = model.referenced(gear, "material")
    holders = [gear, *materials]
    keys: dict[str, Any] = {
        key: stress
        for key, theirs in _STRESSES.items()
        if (stress := first_number(holders, theirs, dimension=STRESS))
    }
    if "youngs_modulus" not in keys:
        remarks.assumed.append(f"The {name}'s material is steel.")
    if strength := first_number(holders, "basic_strength_root", dimension=STRESS):
        keys.setdefault("root_limit", strength / 2)  # σFE is twice σFlim
    if (ratio := first_number(materials, "poisson_ratio")) is not None:
        keys["poisson_ratio"] = ratio
    for scale, unit in _SCALES.items():
        if hardness := first_number(materials, f"surface_hardness_{scale}", dimension=_HARDNESS):
            keys.setdefault("hardness", hardness if unit == "HB" else f"{hardness:g} {unit}")
    for material in materials[:1]:
        words = (material.word(f"heat_treated_material_type{year}") for year in _EDITIONS)
        group = next((word for word in words if "_" in word), "")
        keys |= _GROUPS.get(group, {})
        if group and group not in _GROUPS:
            remarks.dropped.append(f"{material}: the ratings have no group for {group[:60]}.")
    remarks.dropped += [
        f"{curve}: the {name} is rated by the standard's life curves."
        for curve in model.referenced(gear, "sn_curve")
    ]
    return keys


def finish_keys(gear: Component) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if grade := gear.number("tolerance_class_according_to_iso_1328_2013"):
        keys["accuracy_grade"] = round(grade)
    for place in ("flank", "root"):
        mean = gear.length(f"arithmetic_average_roughness_{place}") or 0.0
        if height := gear.length(f"averaged_peak_to_valley_height_{place}") or RZ_PER_RA * mean:
            keys[f"{place}_roughness"] = round(height, 9)
    return keys


def lubrication_keys(model: Model, stage: Stage) -> dict[str, Any]:
    """The mesh's own lubricant, or else the casing's."""
    holders = [stage.component, *filter(None, [stage.planetary]), *model.of_type("gear_casing")]
    oils = [oil for holder in holders for oil in model.referenced(holder, "lubricant")]
    viscosity = first_number(oils, "viscosity_at_40_degree_celsius", dimension=_VISCOSITY)
    return {"viscosity": viscosity} if viscosity else {}


def rating_keys(stage: Component, *, with_own_load: bool) -> dict[str, Any]:
    """A factor of 1 is also what programs write when they have found none, so it is left out."""
    names = {key: key for key in _FACTORS_OF_DUTY} | (_FACTORS_OF_LOAD if with_own_load else {})
    return {
        key: factor
        for key, theirs in names.items()
        if (factor := stage.number(*(theirs + year for year in _EDITIONS)) or 0) > 1
    }
