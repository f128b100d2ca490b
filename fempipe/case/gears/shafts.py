"""The defaults of a gear's shaft, and the refusal of one that cannot exist. Millimetres."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ...elastic import Elastic
from ...errors import CaseError, Notice
from ...geometry.gears.shaft import SAME_PLACE, Bearing, OtherLoad, Section, Shaft
from ..body_keys import RIM_DEPTH, ShaftLoad, ShaftSection
from ..body_keys import Shaft as ShaftKeys
from ..material_keys import STEEL
from ..model import AnyGear, Gear
from ..schema import refusal, to_table
from .sizes import IN_MM, check_shaft_sizes

# A pinion that is cut into its shaft has the usual rim, but no more than this share of its wall
_DEEPEST = 0.7


def checked_shaft(name: str, keys: AnyGear, module: float, size: float) -> AnyGear:
    """The torque enters at the -z end unless the case says where. `size` is `gear_size`."""
    if (shaft := keys.shaft) == Gear.shaft:
        return keys

    def refuse(key: str, remedy: str) -> CaseError:
        return refusal(f"{name}.shaft.{key}", to_table(shaft).get(key, []), remedy)

    if not (sections := sorted(shaft.sections, key=lambda section: section.start)):
        raise refuse(
            "sections", "give at least one, such as [{ start = -80, end = 80, diameter = 40 }]"
        )
    for section in sections:
        if section.end < section.start + SAME_PLACE:
            raise refuse(
                "sections", f"the one that starts at {section.start:g} must end beyond that"
            )
        if section.bore > 0.999 * section.diameter:
            remedy = (
                f"the bore {section.bore:g} leaves no wall; give under the diameter, "
                f"{section.diameter:g}"
            )
            raise refuse("sections", remedy)
    for first, second in pairwise(sections):
        if abs(second.start - first.end) > SAME_PLACE:
            fault = "overlap" if second.start < first.end else "leave a gap"
            remedy = (
                f"one ends at {first.end:g}, so start the next there and not at {second.start:g}"
            )
            raise refuse("sections", f"they {fault}: {remedy}")
        if max(first.bore, second.bore) > min(first.diameter, second.diameter):
            remedy = f"at {first.end:g} one lies within the other's bore; make their walls meet"
            raise refuse("sections", remedy)
    check_shaft_sizes(name, shaft, module, size)
    start, end, half_width = sections[0].start, sections[-1].end, (keys.face_width or 0.0) / 2
    if not keys.body.outline and (start > half_width / 2 or end < -half_width / 2):
        raise refuse("sections", f"they miss the gear, whose face is from z = ±{half_width:g} mm")
    places = sorted(bearing.at for bearing in shaft.bearings)
    if len(places) < 2 or places[-1] - places[0] < max(1e-3 * (end - start), module):
        remedy = "a shaft needs two at different places, such as [{ at = -70 }, { at = 70 }]"
        raise refuse("bearings", f"{remedy}. {IN_MM}")
    torque_at = start if shaft.torque_at is None else shaft.torque_at
    on_shaft = {
        "bearings": places,
        "torque_at": [torque_at],
        "loads": [load.at for load in shaft.loads],
    }
    for key, given_places in on_shaft.items():
        for place in given_places:
            if not start - SAME_PLACE <= place <= end + SAME_PLACE:
                raise refuse(key, f"{place:g} is off the shaft; give {start:g} to {end:g} mm")
    bearings = keys.bearings
    if bearings == Gear.bearings:
        bearings = replace(bearings, first=places[0], second=places[-1])
    return replace(keys, shaft=replace(shaft, torque_at=torque_at), bearings=bearings)


def shaft_of(keys: ShaftKeys) -> Shaft | None:
    """Of keys that `checked_shaft` has filled. It is of steel, unless they say otherwise."""
    if not keys.sections:
        return None
    given, steel = keys.material, STEEL.elastic
    ratio = steel.poisson_ratio if given.poisson_ratio is None else given.poisson_ratio
    return Shaft(
        sections=tuple(Section(**vars(section)) for section in keys.sections),
        bearings=tuple(
            Bearing(bearing.at, bearing.radial_stiffness, 1e3 * bearing.tilt_stiffness)
            for bearing in keys.bearings
        ),
        torque_at=keys.torque_at or 0.0,
        material=Elastic(given.youngs_modulus or steel.youngs_modulus, ratio),
        loads=tuple(map(_other_load, keys.loads)),
    )


def _other_load(keys: ShaftLoad) -> OtherLoad:
    return OtherLoad(
        at=keys.at,
        angle=math.radians(keys.angle),
        radius=keys.radius,
        tangential=keys.tangential,
        radial=keys.radial,
        axial=keys.axial,
        at_torque=1e3 * keys.at_torque if keys.at_torque else None,
    )


def unused_bearings(name: str, keys: Gear) -> Iterator[Notice]:
    places = [bearing.at for bearing in keys.shaft.bearings]
    if places and not {keys.bearings.first, keys.bearings.second} <= {None, *places}:
        message = f"{name}.bearings is not used: {name}.shaft.bearings take its place."
        yield Notice("unused_key", message)


def bore_on_shaft(name: str, keys: AnyGear, root: float, module: float) -> AnyGear:
    """Without a bore of its own, an external gear reaches down to its shaft."""
    if root < 0 or not (under := _under_face(keys)):
        return keys
    hollow = max(section.bore for section in under)
    bore = keys.bore_diameter
    if not bore and keys.rim_depth:
        bore = 2 * (root - keys.rim_depth * module)
    if hollow >= (bore or 2 * root - 0.4 * module):
        remedy = (
            f"the bore {hollow:g} under the gear reaches into it; give under {bore or 2 * root:.6g}"
        )
        raise refusal(f"{name}.shaft.sections", to_table(keys.shaft)["sections"], remedy)
    if bore:
        return keys
    usual = 2 * (root - min(RIM_DEPTH * module, _DEEPEST * (root - hollow / 2)))
    bore = min(usual, max(section.diameter for section in under))
    return replace(keys, bore_diameter=max(bore, 0.11 * root))


def _under_face(keys: Gear) -> list[ShaftSection]:
    reach = (keys.face_width or 0.0) / 2 - SAME_PLACE
    return [
        section for section in keys.shaft.sections if section.start < reach and section.end > -reach
    ]
