# SHIM: use by_formulas.rate(Conditions.of(gear_pair))
from ...case.building import BuiltPair
from . import by_formulas
from .conditions import Conditions
from .document import Rating


def rate(gear_pair: BuiltPair, face_load_factor: float | None = None) -> Rating:
    return by_formulas.rate(Conditions.of(gear_pair), face_load_factor)
