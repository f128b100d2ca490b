"""A material's endurance limits σ_Hlim and σ_Flim, and its group in ISO 6336. MPa."""

from dataclasses import dataclass

from ...case import Material
from ...case.building import BuiltGear
from ...case.schema import refusal
from ...formulas.iso6336.part5_materials import CAST_STEELS, STEELS, Group
from .factor import ASSUMED, COMPUTED, GIVEN, Factor

# No steel reaches any of these without a hardened surface
_HARDENED = {"hardness": 470.0, "flank_limit": 1150.0, "root_limit": 380.0}
# Nodular iron is mainly pearlitic from the grade EN-GJS-600-3 on
_PEARLITIC_STRENGTH, _PEARLITIC_HARDNESS = 600.0, 230.0


@dataclass(frozen=True)
class Limits:
    """A group is None for a material that the standard does not cover, such as a plastic."""

    flank: Factor | None
    root: Factor | None
    flank_group: Group | None
    root_group: Group | None
    notes: tuple[str, ...]


def limits_of(gear: BuiltGear) -> Limits | None:
    """Those that the material gives, or else those of its treatment. None if it has neither."""
    material, notes = gear.keys.material, []
    flank, root = (
        Factor(value, GIVEN) if value else None
        for value in (material.flank_limit, material.root_limit)
    )
    if material.treatment is None:
        return _without_treatment(gear.name, material, flank, root) if flank or root else None
    if not material.takes_treatment:
        remedy = f"it is for steel, not {material.family}; give flank_limit and root_limit"
        raise refusal(f"{gear.name}.material.treatment", material.treatment, remedy)
    steels = STEELS | CAST_STEELS if material.family == "cast-steel" else STEELS
    steel, quality = steels[material.treatment], material.quality or "MQ"
    hardness = steel.hardness(material.hardness) if material.hardness else steel.softest
    tabled = steel.limits(quality, hardness)
    guessed = not material.hardness and tabled != steel.limits(quality, max(steel.hardest))
    if not (flank and root):
        shown = f"{steel.softest:g} {steel.scale}"
        if guessed:
            notes.append(f"The {gear.name}'s hardness is not given, and is taken as {shown}.")
        elif hardness < steel.softest:
            notes.append(
                f"The {gear.name}'s hardness, {hardness:.0f} {steel.scale}, is under the {shown} "
                f"of {material.treatment} steel, so its limits are lowered in proportion."
            )
        elif hardness > 1.001 * max(steel.hardest):
            notes.append(
                f"The {gear.name}'s hardness earns no credit over {max(steel.hardest):g} "
                f"{steel.scale}, where ISO 6336-5 ends for {material.treatment} steel."
            )
    source = ASSUMED if guessed else COMPUTED
    return Limits(
        flank or Factor(tabled[0], source),
        root or Factor(tabled[1], source),
        steel.flank_group,
        steel.root_group,
        tuple(notes),
    )


def likely_treatment(steel: Material) -> str:
    """Of a steel that gives its limits, but no treatment."""
    hardened = any((getattr(steel, key) or 0) >= least for key, least in _HARDENED.items())
    return "case-hardened" if hardened else "through-hardened"


def _is_pearlitic(material: Material) -> bool:
    """Whether it is a nodular iron of the stronger grades. One that does not say is ferritic."""
    if material.family != "nodular-iron":
        return False
    if material.tensile_strength:
        return material.tensile_strength >= _PEARLITIC_STRENGTH
    return (material.hardness or 0.0) >= _PEARLITIC_HARDNESS


def _without_treatment(
    name: str, material: Material, flank: Factor | None, root: Factor | None
) -> Limits:
    group: Group | None = None
    if "steel" in material.family:
        treatment = likely_treatment(material)
        group = STEELS[treatment].flank_group
        note = f"The {name} is taken as {treatment}: give material.treatment."
    elif _is_pearlitic(material):
        group = Group.V
        note = f"The {name} is taken as pearlitic, with the factors of through-hardened steel."
    elif "iron" in material.family:
        group, note = Group.GG, f"The {name} takes the factors of grey cast iron."
    else:
        note = (
            f"ISO 6336 does not cover the {name}'s material. Its limits are used as given, so they "
            "must be those for the wanted life and temperature."
        )
    return Limits(flank, root, group, group, (note,))
