"""Warnings about a module or a modulus that seems to be in another unit."""

from .. import Case
from .. import given_table
from ..overrides import value_at
from ...errors import Notice
from ...geometry.gears.gear import CutGear

_FINEST_MODULE = 0.05  # mm
_MODULI = 1e3, 1.3e6  # MPa, from soft plastics to diamond
_LEAST_PASCALS = 3e8  # Any larger modulus is beyond diamond's, even in psi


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


def suspect_moduli(case: Case, *gears: CutGear) -> list[Notice]:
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
