"""The gears, their shafts and their contact in equilibrium, through the meshing cycle."""

from ..contact.pressure import PairContact
from ..fem.elastic.cache import GearCache
from .cycle import solve
from .layout import Member, Mesh, Settings, System
from .position import Position
from .solved import SolvedCycle

__all__ = [
    "GearCache",
    "Member",
    "Mesh",
    "PairContact",
    "Position",
    "Settings",
    "SolvedCycle",
    "System",
    "solve",
]
