"""Loaded contact and stress through the meshing cycle."""

from .contact.pressure import PairContact
from .cycle import SolvedCycle, solve
from .elastic.cache import GearCache
from .position import Position

__all__ = ["GearCache", "PairContact", "Position", "SolvedCycle", "solve"]
