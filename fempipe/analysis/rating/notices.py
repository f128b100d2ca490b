"""Warnings about the materials and the speed."""

from collections.abc import Iterator

from ...errors import Notice
from ...formulas.iso6336.part1_load import RESONANCE_END, resonance_start
from .conditions import Conditions
from .document import Rating

_SOFTEST_STEEL = 80.0  # Brinell. Every Rockwell C hardness is under it


def rating_notices(conditions: Conditions, rating: Rating) -> Iterator[Notice]:
    materials = [gear.material for gear in conditions.gears]
    for hardness in dict.fromkeys(
        material.hardness for material in materials if "steel" in material.family
    ):
        if hardness and hardness < _SOFTEST_STEEL:
            yield Notice(
                "suspect_unit",
                f"material.hardness = {hardness:g} is taken as Brinell, and no steel is that soft. "
                f'For Rockwell C, write "{hardness:g} HRC".',
            )
    if (loads := rating.load_factors) and loads.dynamics.in_resonance:
        start = resonance_start(conditions.line_load * conditions.external_overload)
        speed = loads.dynamics.resonance_speed
        yield Notice(
            "resonance",
            f"The mesh runs near its main resonance, which ISO 6336 puts at {speed:.0f} rpm of the "
            f"pinion. Dynamic loads are uncertain there, so stay below {start * speed - 1:.0f} rpm "
            f"or above {RESONANCE_END * speed + 1:.0f} rpm, or change the number of teeth.",
        )
