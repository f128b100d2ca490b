"""The centre distance of gears on parallel axes."""

import math
from dataclasses import replace

from ....geometry.involute import operating
from ....geometry.involute.operating import Gears, NoMeshError
from ...model import Case
from ...schema import refusal
from ..axes import Layout, check_distance, tight_mesh


def lay_out_parallel(case: Case, gears: Gears, datum: float = 0.0) -> Layout:
    """Distances are as the case states them: positive for a ring, and to a rack's datum line."""
    sense = math.copysign(1, gears[1].teeth)
    distance = case.pair.centre_distance or sense * tight_mesh(case, gears).centre_distance - datum
    try:
        closest = sense * operating.canonical(gears).centre_distance - datum
    except NoMeshError:
        closest = sense * sum(gear.base_radius() for gear in gears)
    if case.pair.centre_distance is None and sense * (closest - distance) > 1e-9:
        # Teeth that are given thicker than their shifts make them
        distance = closest
    check_distance(case, distance, closest, sense)
    error = case.misalignment.centre_distance
    placed = []
    for name, value, apart in (
        ("pair", distance, distance),
        ("misalignment", error, distance + error),
    ):
        try:
            placed.append(operating.on_parallel_axes(gears, sense * apart + datum))
        except NoMeshError:
            remedy = f"the gears cannot mesh; they are tight at {closest:.4f} mm"
            raise refusal(f"{name}.centre_distance", value, remedy) from None
    pair = replace(case.pair, centre_distance=distance)
    return Layout(replace(case, pair=pair), placed[0], placed[1])
