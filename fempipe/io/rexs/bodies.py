"""What lies under a gear's teeth: its bore or rim, its body, and its seat on the shaft."""

from typing import Any

import numpy as np

from ...formulas.iso6336.part3_bending import THIN_RING
from .model import Component, Model
from .placement import mid_face, place_on_shaft, pose_of, shaft_of
from .remarks import OfGear, Remarks
from .stages import carriers_of, is_ring
from .tools import GearInMesh


def body_keys(
    model: Model, gear: GearInMesh, dedendum: float, way: int, is_idler: bool, remarks: Remarks
) -> dict[str, Any]:
    """`way` is +1 if the case's z points forward, or -1. An idling planet floats on its bearing."""
    component, ring = gear.component, is_ring(gear.component)
    near = [*model.holders(component), *model.parts(component), *model.referenced(component)]
    bodies = [part for part in near if part.type == "gear_body"][:1]
    body = _web_keys(model, gear, bodies[0], way, remarks) if bodies else {}
    attribute = "outer_diameter" if ring else "inner_diameter"
    # A gear on a body of its own has that body's bore
    holders = [*bodies, component] if body else [component]
    diameters = (part.length(attribute) for part in holders)
    stated = next(filter(None, diameters), None)
    diameter = stated or _seat_diameter(model, component)
    floats = is_idler and not ring and carriers_of(model, component)
    if floats and diameter:
        body["support"] = "bearing"
    keys: dict[str, Any] = {"body": body} if body else {}
    depth = -gear.height(diameter) - dedendum if diameter else 0.0
    if ring and "web_thickness" in body and stated:
        body["seat_diameter"] = stated
    elif ring and diameter and not body:
        keys["rim_depth"] = round(depth, 5)
    elif not ring and (stated or floats) and diameter and "outline" not in body:
        keys["bore_diameter"] = diameter
    # The limit of a ring serves for a wheel too, whose own is a little lower
    if 0 < depth < THIN_RING and not body:
        remarks.dropped.append(
            OfGear(
                gear.name,
                f"rim is {depth:.2g} modules thick. The case holds it on a rigid "
                "body, so the root stress is too low if the rim can bend: see body.support.",
            )
        )
    remarks.dropped += [
        f"{fit}: the stress of its interference is not added to the {gear.name}'s root."
        for fit in model.related(component, "side", "outer_part", "assembly")
        if fit.type.endswith("interference_fit")
    ]
    return keys


def _web_keys(
    model: Model, gear: GearInMesh, body: Component, way: int, remarks: Remarks
) -> dict[str, Any]:
    """By its contour if it has one, or else by the thicknesses of its rim and web."""
    u, v = (body.lengths(f"body_contour_coordinate_{axis}") for axis in "uv")
    if u is not None and v is not None and u.ndim == 1 and u.shape == v.shape:
        pose, middle = pose_of(model, body), mid_face(model, gear.component)
        start, origin = 0.0, "the gear's mid-face"
        if pose.origin is not None and middle is not None:
            start, origin = float((pose.origin - middle) @ pose.forward), "its origin"
        remarks.doubtful.append(
            f"{body}: its contour is drawn with straight edges, and its u counts from {origin}."
        )
        z = way * (start + pose.sense * u)
        return {"outline": np.column_stack([np.abs(v), z]).round(6).tolist()}
    rim, web = (body.length(f"gear_body_{part}_thickness") for part in ("rim", "web"))
    if not (rim and web):
        remarks.dropped.append(f"{body}: it has no contour, rim or web, so the gear is solid.")
        return {}
    remarks.doubtful.append(f"{body}: its web is taken to lie at mid-face, without a hub.")
    return {"rim_thickness": rim, "web_thickness": web}


def _seat_diameter(model: Model, gear: Component) -> float | None:
    """The free side of the shaft at the gear's middle: its bore, or the outside of a ring's."""
    if (place := place_on_shaft(model, gear)) is None:
        return None
    side = "outer" if is_ring(gear) else "inner"
    for section in model.parts(shaft_of(model, gear)):
        if section.type == "shaft_section" and (length := section.length("length")):
            share = (place - (section.length("u_coordinate_on_shaft") or 0.0)) / length
            begin, end = (section.length(f"{side}_diameter_{at}") for at in ("begin", "end"))
            if 0 <= share <= 1 and begin:
                return begin + share * ((end or begin) - begin)
    return None
