"""From the keys of a case to the plain objects that the solver takes."""

from ..gears.gear import BuiltGear
from .loads import loaded_pair, operating_points
from .pair import BuiltPair
from .targets import build

__all__ = ["BuiltGear", "BuiltPair", "build", "loaded_pair", "operating_points"]
