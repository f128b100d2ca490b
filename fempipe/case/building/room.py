"""The refusal of a shaft that runs into the other gear, or into the other shaft. Millimetres.

Only parts that the case describes are in the way, so an overhung gear leaves room beside it.
"""

import math
from itertools import product

from ...errors import CaseError
from ...geometry.gears.gear import GEARS
from ...geometry.gears.shaft import SAME_PLACE
from ...geometry.involute.gear import InvoluteGear
from ...geometry.involute.operating import Operating
from ..body_keys import ShaftSection
from ..model import Case, Gear
from ..schema import refusal, to_table

# Sections often stand for gears with their tip diameters, and two of those overlap by their teeth:
# in modules, or as a share of the centre distance
_TEETH, _TEETH_SHARE = 3.0, 0.1


def check_room(case: Case, mesh: Operating) -> None:
    gears, distance = (case.pinion, case.wheel), mesh.centre_distance
    tips = [_tip_radius(keys, gear) for keys, gear in zip(gears, mesh.gears, strict=True)]
    module, names = mesh.gears[0].module, GEARS

    def refuse(gear: int, section: ShaftSection, obstacle: str, most: float) -> CaseError:
        remedy = (
            f"a diameter of {section.diameter:g} mm runs into {obstacle} at a centre distance of "
            f"{abs(distance):.6g} mm; give under {2 * most:.4g} mm from z = {section.start:g} to "
            f"{section.end:g}"
        )
        given = to_table(gears[gear].shaft)["sections"]
        return refusal(f"{names[gear]}.shaft.sections", given, remedy)

    # A ring's shaft is a drum around the pinion, and its radii are negative
    is_ring = distance < 0
    for gear in (0,) if is_ring else (0, 1):
        keys, mate = gears[gear], gears[1 - gear]
        half_width = (mate.face_width or 0.0) / 2
        face = mate.offset - half_width, mate.offset + half_width
        # Teeth may be cut into the shaft itself
        most = max(tips[gear], distance - tips[1 - gear])
        for section in keys.shaft.sections:
            if _overlap(_extent(keys, section), face) and section.diameter / 2 > most + module:
                raise refuse(gear, section, f"the {names[1 - gear]}", most)
    if is_ring:
        return
    for sections in product(*(keys.shaft.sections for keys in gears)):
        radii = [section.diameter / 2 for section in sections]
        is_beside = _overlap(*map(_extent, gears, sections))
        if is_beside and sum(radii) - distance > max(_TEETH * module, _TEETH_SHARE * distance):
            gear = 1 if radii[1] - tips[1] > radii[0] - tips[0] else 0
            obstacle = f"the {names[1 - gear]}'s shaft"
            raise refuse(gear, sections[gear], obstacle, max(distance - radii[1 - gear], 0.0))


def _tip_radius(keys: Gear, gear: InvoluteGear) -> float:
    if keys.tip_diameter:
        return math.copysign(keys.tip_diameter / 2, gear.teeth)
    addendum = 1.0 if keys.addendum is None else keys.addendum
    return gear.radius + (gear.shift + addendum) * gear.module


def _extent(keys: Gear, section: ShaftSection) -> tuple[float, float]:
    return keys.offset + section.start, keys.offset + section.end


def _overlap(first: tuple[float, float], second: tuple[float, float]) -> bool:
    return min(first[1], second[1]) - max(first[0], second[0]) > SAME_PLACE
