"""From the keys of a case to the plain objects that the solver takes."""

from ...geometry import CutGear as BuiltGear
from ...geometry import GearPair as BuiltPair
from ...geometry.tca import design as build

__all__ = ["BuiltGear", "BuiltPair", "build"]
