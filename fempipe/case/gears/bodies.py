"""A gear's body: its rim's depth, and the axial section under the rim. Millimetres.

Places are profile and face coordinates, so a ring's radii are negative, and its body lies "under"
its rim as an external gear's does.
"""

import math
from dataclasses import replace

import numpy as np

from ...errors import CaseError
from ...geometry.flanks.tooth import Blank
from ...geometry.gears import polygons
from ...geometry.gears.body import BEARING, BORE, BodyShape, Points, joints
from ...numerics import Floats
from ..body_keys import RIM_DEPTH, Body
from ..model import AnyGear, Gear
from ..schema import refusal, to_table
from .shafts import bore_on_shaft, checked_shaft
from .sizes import check_body_sizes, gear_size

# In normal modules
_THINNEST, _NEAR = 0.1, 0.02
_WEB_KEYS = ("web_thickness", "web_offset", "hub_diameter", "hub_width", "hub_offset")


def body_of(name: str, body: Body, root: float, blank: Blank) -> BodyShape:
    """Of keys that `with_body` has filled."""
    all_round = body.bolts >= blank.teeth
    support = BORE if all_round else body.support or BORE
    if not body.has_web:
        return BodyShape((), blank.rim, support, all_round)
    polygon = _section(name, body, root, blank.rim, blank.half_width, blank.module)
    corners = tuple((float(p), float(z)) for p, z in polygon)
    return BodyShape(corners, _seat(polygon, blank.rim), support, all_round)


def with_body(name: str, keys: AnyGear, root: float, module: float) -> AnyGear:
    """With the rim's depth as the body or the shaft sets it. Refuses those that cannot exist."""
    if (keys.body == Gear.body and keys.shaft == Gear.shaft) or keys.face_width is None:
        return keys
    _check_support(name, keys, root)
    size = gear_size(root, keys.face_width)
    check_body_sizes(name, keys, module, size)
    keys = checked_shaft(name, keys, module, size)
    body, half_width = keys.body, (keys.face_width or 0.0) / 2
    if not (body.has_web or body.rim_thickness):
        _check_web(name, body, root, root, half_width, module)
        return bore_on_shaft(name, keys, root, module)
    rim = root - _rim_thickness(name, keys, root, module)
    if body.has_web and not body.outline:
        body = replace(body, seat_diameter=_seat_diameter(name, keys, root))
    _check_web(name, body, root, rim, half_width, module)
    seat = rim
    if body.has_web:
        seat = _seat(_section(name, body, root, rim, half_width, module), rim)
    for key, given in (("bore", keys.bore_diameter), ("body.seat", body.seat_diameter)):
        if given and abs(given / 2 - abs(seat)) > _NEAR * module:
            remedy = "remove it" if body.has_web else f"give {name}.body.web_thickness to join them"
            message = f"the body ends at a diameter of {2 * abs(seat):.6g} mm; {remedy}"
            raise refusal(f"{name}.{key}_diameter", given, message)
    bore_on_shaft(name, replace(keys, bore_diameter=2 * abs(seat)), root, module)
    return replace(keys, body=body, rim_depth=(root - rim) / module, bore_diameter=None)


def _check_support(name: str, keys: Gear, root: float) -> None:
    support, key = keys.body.support, f"{name}.body.support"
    if keys.body.bolts and root > 0:
        raise refusal(key, support, f'only a ring gear has bolts; give "{BORE}" or "{BEARING}"')
    if support == BEARING and root < 0:
        remedy = f'a ring gear is no planet; give "{BORE}" or its number of bolts'
        raise refusal(key, support, remedy)
    if not keys.body.is_held and keys.shaft != Gear.shaft:
        raise refusal(key, support, f"[{name}.shaft] carries the gear too; keep one of the two")
    if not keys.body.is_held and not (
        keys.body.rim_thickness or keys.body.outline or keys.rim_depth or keys.bore_diameter
    ):
        raise refusal(key, support, f"a free rim needs its size; add {name}.body.rim_thickness")


def _rim_thickness(name: str, keys: Gear, root: float, module: float) -> float:
    body, key = keys.body, f"{name}.body.rim_thickness"
    by_depth = keys.rim_depth * module if keys.rim_depth else None
    if body.rim_thickness and by_depth and abs(body.rim_thickness - by_depth) > 1e-6 * module:
        raise refusal(key, body.rim_thickness, f"{name}.rim_depth is given too; keep one")
    thickness = body.rim_thickness or by_depth
    if body.outline and not thickness:
        sides = polygons.edges(np.array(body.outline) * [math.copysign(1, root), 1])
        on_face = np.abs(sides[..., 1].mean(axis=1)) - np.ptp(sides[..., 1], axis=1) / 2
        under = sides[on_face < (keys.face_width or 0.0) / 2 - _NEAR * module]
        thickness = root - under[..., 0].max() if len(under) else RIM_DEPTH * module
        if thickness < _THINNEST * module:
            remedy = f"it reaches the roots, at r = {abs(root):.6g} mm; end it under the rim"
            raise refusal(f"{name}.body.outline", to_table(body)["outline"], remedy)
    thickness = thickness or RIM_DEPTH * module
    most = 0.95 * root if root > 0 else 1e4 * module
    if not _THINNEST * module <= thickness <= most:
        raise refusal(key, thickness, f"give {_THINNEST * module:.4g} to {most:.6g} mm")
    return float(thickness)


def _seat_diameter(name: str, keys: Gear, root: float) -> float:
    on_shaft = [s.diameter for s in keys.shaft.sections if s.start <= keys.body.web_offset <= s.end]
    diameter = keys.body.seat_diameter or keys.bore_diameter
    if not diameter and on_shaft and root > 0:
        diameter = min(on_shaft)
    if diameter:
        return diameter
    key, section = ("bore_diameter", name) if root > 0 else ("seat_diameter", f"{name}.body")
    raise CaseError(
        f"{section}.{key} is missing, and the web needs it to end at: "
        f"add `{key} = ...` under [{section}]",
        [f"{section}.{key}"],
    )


def _check_web(
    name: str, body: Body, root: float, rim: float, half_width: float, module: float
) -> None:
    def refuse(key: str, remedy: str) -> CaseError:
        return refusal(f"{name}.body.{key}", getattr(body, key), remedy)

    given, least = to_table(body), _THINNEST * module
    for key in _WEB_KEYS:
        if key not in given:
            continue
        if body.outline:
            raise refuse(key, f"{name}.body.outline is given too; keep one of the two")
        if (needed := "web_thickness" if "web" in key else "hub_diameter") not in given:
            raise refuse(key, f"add {name}.body.{needed}, or remove it")
    if body.seat_diameter and not body.has_web:
        raise refuse("seat_diameter", f"add {name}.body.web_thickness, or remove it")
    if body.outline or not body.has_web:
        return
    web, sign = body.web_thickness or 2 * half_width, math.copysign(0.5, root)
    if not least <= web <= 2 * half_width:
        raise refuse(
            "web_thickness", f"give {least:.4g} mm to the face width, {2 * half_width:g} mm"
        )
    if abs(body.web_offset) + web / 2 > half_width + 1e-9:
        most = half_width - web / 2
        raise refuse(
            "web_offset", f"the web is outside the face; give at most {most:g} mm each way"
        )
    seat, limit = sign * (body.seat_diameter or 0.0), 2 * abs(rim - least)
    if seat > rim - least:
        key = "bore_diameter" if root > 0 else "body.seat_diameter"
        remedy = (
            f"it leaves no room for the web; give {'under' if root > 0 else 'over'} {limit:.6g}"
        )
        raise refusal(f"{name}.{key}", body.seat_diameter, remedy + " mm, or a thinner rim")
    if body.hub_diameter:
        if not seat + least <= sign * body.hub_diameter <= rim - least:
            low, high = sorted((2 * abs(seat + least), limit))
            raise refuse("hub_diameter", f"give {low:.6g} to {high:.6g} mm, clear of bore and rim")
        start, end = _hub_ends(body, half_width)
        if end - start < web - 1e-9:
            raise refuse("hub_width", f"give at least the web's thickness, {web:g} mm")
        if max(start - body.web_offset, body.web_offset - end) > 1e-9 - web / 2:
            raise refuse("hub_offset", f"the hub misses the web, at z = {body.web_offset:g} mm")


def _hub_ends(body: Body, half_width: float) -> tuple[float, float]:
    """It is at mid-face, unless it would miss the web there."""
    half = (body.hub_width or 2 * half_width) / 2
    reach = abs(body.web_offset) + (body.web_thickness or 2 * half_width) / 2
    middle = body.hub_offset
    if middle is None:
        middle = body.web_offset if reach > half + 1e-9 else 0.0
    return middle - half, middle + half


def _section(
    name: str, body: Body, root: float, rim: float, half_width: float, module: float
) -> Floats:
    if body.outline:
        return _checked_outline(name, body.outline, root, rim, half_width, module)
    sign, half = math.copysign(0.5, root), (body.web_thickness or 2 * half_width) / 2
    seat = sign * (body.seat_diameter or 0.0)
    web = body.web_offset - half, body.web_offset + half
    hub, ends = seat, web
    if body.hub_diameter:
        hub, ends = sign * body.hub_diameter, _hub_ends(body, half_width)
    first, second = (
        [(seat, e), (hub, e), (hub, w), (rim, w)] for e, w in zip(ends, web, strict=True)
    )
    return polygons.tidied(np.array(first + second[::-1]))


def _checked_outline(
    name: str, points: Points, root: float, rim: float, half_width: float, module: float
) -> Floats:
    def refuse(remedy: str) -> CaseError:
        return refusal(f"{name}.body.outline", [list(point) for point in points], remedy)

    polygon = np.array(points) * [math.copysign(1, root), 1]
    # A drawing rounds the rim's radius
    polygon[np.abs(polygon[:, 0] - rim) < _NEAR * module, 0] = rim
    # The last corners of a fillet then lie on the rim, between others that do
    on_rim = polygon[:, 0] == rim
    polygon = polygons.tidied(polygon[~(on_rim & np.roll(on_rim, 1) & np.roll(on_rim, -1))])
    if len(polygon) < 3:
        raise refuse("it encloses nothing; list its corners in order, once round")
    if (corner := polygons.crossing(polygon)) is not None:
        place = f"[{abs(corner[0]):g}, {corner[1]:g}]"
        raise refuse(f"it crosses itself near {place}; list its corners in order, once round")
    above = polygon[polygon[:, 0] > rim]
    if len(above) and (above[:, 0] < root).all() and (np.abs(above[:, 1]) <= half_width).all():
        # That part is in the rim, which is there already
        polygon = polygons.tidied(polygons.below(polygon, rim))
    joint = f"give it an edge on the rim, at r = {abs(rim):.6g} mm with z within ±{half_width:g}"
    if len(polygon) < 3 or polygons.crossing(polygon) is not None:
        raise refuse(f"it runs into the rim; {joint}")
    if not joints(polygon, rim, half_width):
        raise refuse(f"it does not join the rim; {joint}")
    sides = polygons.edges(polygon)
    shares = np.linspace(0, 1, 101)[:, None]
    samples = (sides[:, :1] + shares * np.diff(sides, axis=1)).reshape(-1, 2)
    teeth = (samples[:, 0] > rim + 1e-6) & (samples[:, 0] < root + 3 * module)
    if (teeth & (np.abs(samples[:, 1]) < half_width + 1e-6)).any():
        raise refuse(f"it runs into the rim or the teeth; {joint}")
    seat = _seat(polygon, rim)
    if not (np.abs(sides[..., 0] - seat) < 1e-9).all(axis=1).any():
        raise refuse(f"it needs an edge along z to be held by; give two corners r = {abs(seat):g}")
    return polygon


def _seat(polygon: Floats, rim: float) -> float:
    """An external gear's bore. A ring's flange may run outwards, or inwards beside its teeth."""
    reach = -polygon[:, 0] if rim > 0 else np.abs(polygon[:, 0] - rim)
    return float(polygon[reach.argmax(), 0])
