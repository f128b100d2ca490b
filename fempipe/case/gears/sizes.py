"""Lengths and stiffnesses of bodies and shafts that can only be in the wrong unit. N and mm.

The limits lie far from any real design, and a factor of a thousand passes them.
"""

from collections.abc import Iterator

import numpy as np

from ...errors import CaseError, Notice
from ...geometry.gears.shaft import SAME_PLACE
from ..body_keys import Shaft, ShaftBearing
from ..model import Gear
from ..schema import refusal, to_table

IN_MM = "A bare length is in mm"
_IN_N_PER_MM = 'A bare radial_stiffness is in N/mm; for N/µm, write "{:g} N/um"'

_THINNEST = 0.5  # modules: the diameter of a shaft or a seat that carries load
_LARGEST_BODY, _LARGEST_DIAMETER, _LONGEST_SHAFT = 10, 30, 200  # times the gear's size
_LEAST_BORE = 0.002  # of its section's diameter
# N/mm for each mm of the shaft's diameter. Rolling bearings have 2,000 to 30,000
_SOFTEST_BEARING = 50.0
# Diameters: two springs so far from a bearing's middle would give its tilt stiffness
_WIDEST_BEARING = 5.0


def gear_size(root: float, face_width: float) -> float:
    return max(2 * abs(root), face_width)


def check_body_sizes(name: str, keys: Gear, module: float, size: float) -> None:
    body, most, least = keys.body, _LARGEST_BODY * size, _THINNEST * module
    for key in ("rim_thickness", "hub_diameter", "hub_width", "seat_diameter"):
        if (value := getattr(body, key)) and value > most:
            remedy = f"that is over {_LARGEST_BODY} times the gear's size; give under {most:.4g} mm"
            raise refusal(f"{name}.body.{key}", value, remedy)
    seats = {"body.seat_diameter": body.seat_diameter, "bore_diameter": keys.bore_diameter}
    for key, value in seats.items():
        if value and value < least:
            raise refusal(f"{name}.{key}", value, f"give at least {least:g} mm. {IN_MM}")
    if not body.outline:
        return
    corners = np.array(body.outline)
    given = corners.tolist()
    if (reach := np.abs(corners).max()) > most:
        remedy = f"it reaches {reach:g} mm from the gear's centre; keep within {most:.4g} mm"
        raise refusal(f"{name}.body.outline", given, remedy)
    if 2 * corners[:, 0].min() < least or 0 < np.ptp(corners[:, 1]) < 0.1 * module:
        spans = "r = {:g} to {:g} mm and z = {:g} to {:g} mm".format(
            *np.ravel([corners.min(axis=0), corners.max(axis=0)], "F")
        )
        raise refusal(f"{name}.body.outline", given, f"{spans} cannot carry the gear. {IN_MM}")


def check_shaft_sizes(name: str, shaft: Shaft, module: float, size: float) -> None:
    def refuse(key: str, remedy: str) -> CaseError:
        return refusal(f"{name}.shaft.{key}", to_table(shaft)[key], remedy)

    start, end = _ends(shaft)
    if not module <= end - start <= _LONGEST_SHAFT * size:
        raise refuse("sections", f"the shaft is {end - start:g} mm long. {IN_MM}")
    # An idle end may taper to a point
    loaded = [0.0, *(bearing.at for bearing in shaft.bearings), *(load.at for load in shaft.loads)]
    loaded.append(start if shaft.torque_at is None else shaft.torque_at)
    for section in shaft.sections:
        is_loaded = section.start < max(loaded) and section.end > min(loaded)
        if is_loaded and section.diameter < _THINNEST * module:
            raise refuse(
                "sections", f"a diameter of {section.diameter:g} mm carries nothing. {IN_MM}"
            )
        if section.diameter > _LARGEST_DIAMETER * size:
            raise refuse(
                "sections", f"a diameter of {section.diameter:g} mm dwarfs the gear. {IN_MM}"
            )
        if 0 < section.bore < _LEAST_BORE * section.diameter:
            raise refuse("sections", f"a bore of {section.bore:g} mm cannot be drilled. {IN_MM}")
    for load in shaft.loads:
        if load.radius > _LARGEST_DIAMETER * size:
            raise refuse("loads", f"a radius of {load.radius:g} mm dwarfs the gear. {IN_MM}")
    soft = [bearing for bearing in shaft.bearings if _is_soft(shaft, bearing)]
    if soft and len(shaft.bearings) - len(soft) < 2:
        stiffness = soft[0].radial_stiffness
        remedy = f"a radial_stiffness of {stiffness:g} N/mm is far softer than any bearing"
        raise refuse("bearings", f"{remedy}. {_IN_N_PER_MM.format(stiffness)}")


def doubtful_sizes(name: str, keys: Gear) -> Iterator[Notice]:
    """Values that are possible, but far likelier to be in another unit."""
    shaft, body = keys.shaft, keys.body
    half_width = (keys.face_width or 0.0) / 2
    lengths = [
        (f"body.{key}", getattr(body, key), half_width) for key in ("web_offset", "hub_offset")
    ]
    if shaft.sections:
        start, end = _ends(shaft)
        places: dict[str, list[float]] = {
            "sections: the end at z": [start, end],
            "bearings: at": [bearing.at for bearing in shaft.bearings],
            "torque_at": [shaft.torque_at or 0.0],
            "loads: at": [load.at for load in shaft.loads],
        }
        lengths += [
            (f"shaft.{key}", z, end - start)
            for key, along_shaft in places.items()
            for z in along_shaft
        ]
        lengths += [("shaft.loads: radius", load.radius, 1e3) for load in shaft.loads]
    for key, value, most in lengths:
        if value and SAME_PLACE <= abs(value) <= 1e-3 * most:
            message = f"{name}.{key} = {value:g} mm is very small: was it typed in metres?"
            yield Notice("suspect_unit", message)
    if not shaft.sections:
        return
    for bearing in shaft.bearings:
        where = f"{name}.shaft.bearings: the one at {bearing.at:g} mm"
        if _is_soft(shaft, bearing):
            advice = _IN_N_PER_MM.format(bearing.radial_stiffness)
            yield Notice("suspect_unit", f"{where} is so soft that it carries nothing. {advice}.")
        elif bearing.radial_stiffness and (
            1e3 * bearing.tilt_stiffness
            > bearing.radial_stiffness * (_WIDEST_BEARING * _diameter_at(shaft, bearing.at)) ** 2
        ):
            yield Notice(
                "suspect_unit",
                f"{where} clamps the shaft, with a tilt_stiffness of {bearing.tilt_stiffness:g} "
                "N·m/rad: was it typed in N·mm/rad?",
            )


def _ends(shaft: Shaft) -> tuple[float, float]:
    return min(section.start for section in shaft.sections), max(
        section.end for section in shaft.sections
    )


def _diameter_at(shaft: Shaft, z: float) -> float:
    return min(shaft.sections, key=lambda section: max(section.start - z, z - section.end)).diameter


def _is_soft(shaft: Shaft, bearing: ShaftBearing) -> bool:
    least = _SOFTEST_BEARING * _diameter_at(shaft, bearing.at)
    return bearing.radial_stiffness is not None and bearing.radial_stiffness < least
