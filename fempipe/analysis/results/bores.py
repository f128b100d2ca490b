"""How much the mesh stiffness owes to bores that the case does not give. mm, N and MPa."""

import math

from ...case.building import BuiltGear, BuiltPair
from ..rating.conditions import has_given_rim

_SHAFT_SHEAR = 30.0  # MPa: the usual nominal stress for a first size of a gearbox shaft
_LEAST_BORE = 0.15  # of the root diameter


def assumed_bore_note(gear_pair: BuiltPair, stiffness: float) -> str | None:
    """A sentence to stand beside this mean mesh stiffness in N/µm. None if both bores are given."""
    assumed = [gear for gear in gear_pair.gears if not _has_given_seat(gear_pair, gear)]
    if not assumed:
        return None
    names = " and ".join(f"the {gear.name}'s" for gear in assumed)
    keys = " and ".join(f"{gear.name}.{_seat_key(gear)}" for gear in assumed)
    subject = f"{names} bore is" if len(assumed) == 1 else f"{names} bores are"
    note = f"The stiffness depends on where each gear is held, and {subject} assumed."
    bores = {gear.name: bore for gear in assumed if (bore := _shaft_sized_bore(gear_pair, gear))}
    if bores and not isinstance(gear_pair.case.analysis.teeth, int):
        added = sum(
            _added_compliance(gear, bores[gear.name]) for gear in assumed if gear.name in bores
        )
        sizes = " and ".join(f"{bore:.3g} mm in the {name}" for name, bore in bores.items())
        softer = 1 / (1 / stiffness + 1e3 * added)
        note += f" With a bore of {sizes}, it would be about {softer:.3g} N/µm."
    return f"{note} Give {keys}."


def _has_given_seat(gear_pair: BuiltPair, gear: BuiltGear) -> bool:
    return has_given_rim(gear_pair, gear) or gear.shaft is not None


def _is_disc(gear: BuiltGear) -> bool:
    blank = gear.tooth.blank
    return blank.is_cylindrical and not (blank.is_ring or blank.is_rack)


def _seat_key(gear: BuiltGear) -> str:
    return "bore_diameter" if _is_disc(gear) else "rim_depth"


def _shaft_sized_bore(gear_pair: BuiltPair, gear: BuiltGear) -> float | None:
    """The diameter of a solid shaft for the gear's torque, if the assumed bore is larger."""
    if not _is_disc(gear):
        return None
    ratio = gear.keys.teeth / gear_pair.pinion.keys.teeth
    torque = 1e3 * gear_pair.case.load.required_torque() * ratio
    bore = max((16 * torque / (math.pi * _SHAFT_SHEAR)) ** (1 / 3), _LEAST_BORE * 2 * gear.root)
    return bore if bore < 2 * gear.tooth.blank.rim else None


def _added_compliance(gear: BuiltGear, bore: float) -> float:
    """In mm/N along the line of action, of the disc between this bore and the assumed one.

    The disc twists as an annulus in plane stress, and yields near the mesh as a half-plane does
    under a line load (Flamant; both in Timoshenko and Goodier, Theory of Elasticity).
    """
    blank, material = gear.tooth.blank, gear.material
    inner, outer, width = bore / 2, blank.rim, 2 * blank.half_width
    shear_modulus = material.youngs_modulus / (2 * (1 + material.poisson_ratio))
    twist = (inner**-2 - outer**-2) / (4 * math.pi * shear_modulus * width)
    depths = (gear.root - inner) / (gear.root - outer)
    local = 2 * math.log(depths) / (math.pi * material.youngs_modulus * width)
    return twist * gear.nominal.base_radius() ** 2 + local
