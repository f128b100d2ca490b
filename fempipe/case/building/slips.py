"""Warnings about values that are possible, but far likelier to be slips."""

from ...errors import Notice
from ..gears.gear import BuiltGear
from ..gears.thickness import least_backlash
from ..kinds import kind_of
from ..model import Case
from ..overrides import value_at
from ..resolved import given_table

_FINEST_MODULE = 0.05  # mm
_MODULI = 1e3, 1.3e6  # MPa, from soft plastics to diamond
_LEAST_PASCALS = 3e8  # Any larger modulus is beyond diamond's, even in psi
# Allowances beyond those of any usual fit: in normal modules, and for fine teeth in mm
_USUAL, _LEAST_USUAL = 0.1, 0.15
_THICKNESS_KEYS = ("thickness_allowance", "span", "over_pins")


def suspect_module(case: Case) -> list[Notice]:
    if (module := case.pair.normal_module) >= _FINEST_MODULE:
        return []
    message = f"A module of {module:g} mm is very small"
    for key in ("module", "transverse_module"):
        if size := value_at(given_table(case), f"pair.{key}"):
            message += (
                f": was it typed in metres? Then set pair.{key} = {1e3 * size:g}, and give the "
                "other lengths in mm too"
            )
    return [Notice("suspect_unit", f"{message}.")]


def suspect_moduli(case: Case, *gears: BuiltGear) -> list[Notice]:
    notices = []
    for gear in gears:
        if _MODULI[0] <= (modulus := gear.material.youngs_modulus) <= _MODULI[1]:
            continue
        key = f"{gear.name}.material.youngs_modulus"
        if value_at(given_table(case), key) is None:
            key = "material.youngs_modulus"
        unit = "GPa" if modulus < _MODULI[0] else "psi" if modulus < _LEAST_PASCALS else "Pa"
        message = (
            f"Young's modulus is {modulus:g} MPa: was it typed in {unit}? Then set {key} = "
            f'"{modulus:g} {unit}"; the stresses and the safety factors change with it.'
        )
        notices.append(Notice("suspect_unit", message))
    return list(dict.fromkeys(notices))


def suspect_thickness(case: Case, gear: BuiltGear, centre_distance: float) -> list[Notice]:
    """A thickness far from that of the shift is the sign of a slip in one of the two.

    Large gears are thinned by more, so they may differ by more, unless the shift sets a
    dimension: one that was left out then gives another gear.
    """
    nominal, name, keys = gear.nominal, gear.name, gear.keys
    amount = nominal.allowance * nominal.thickness_per_shift
    if abs(amount) <= (usual := max(_USUAL * nominal.module, _LEAST_USUAL)):
        return []
    given = given_table(case)
    following = [] if "tip_diameter" in given[name] else ["tip diameter"]
    if "centre_distance" not in given["pair"] and kind_of(case).has_centre_distance:
        following.append("centre distance")
    thinning = max(usual, 2 * least_backlash(centre_distance, nominal.module))
    if -thinning <= amount < 0 and (keys.thickness_allowance or not following):
        return []
    key = next(key for key in _THICKNESS_KEYS if getattr(keys, key))
    message = (
        f"By {name}.{key}, the teeth are {abs(amount):.3f} mm "
        f"{'thinner' if amount < 0 else 'thicker'} than {name}.shift makes them: as with a shift "
        f"of {nominal.shift:z.4f}, not {keys.shift:g}. Check both keys."
    )
    if following:
        message += f" The given shift sets the {' and the '.join(following)}."
    return [Notice("suspect_thickness", message)]
