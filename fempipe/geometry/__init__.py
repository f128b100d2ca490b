"""The tooth surfaces that the tools leave, their mounting and their unloaded contact.

Each part imports only those before it: involute, motion, envelope, flanks, mounting, tools, gears,
pair, tca. All take plain numbers, in millimetres and radians.
"""

from .flanks.tooth import Blank, Flank, Tooth
from .gears.gear import GEARS, CutGear, removed
from .involute.gear import InvoluteGear
from .mounting import Mounting, MountingErrors
from .pair.dimensions import GearGeometry, Geometry
from .pair.gear_pair import GearPair
from .pair.kind import PairKind
from .tools.rack import Rack

__all__ = [
    "GEARS",
    "Blank",
    "CutGear",
    "Flank",
    "GearGeometry",
    "GearPair",
    "Geometry",
    "InvoluteGear",
    "Mounting",
    "MountingErrors",
    "PairKind",
    "Rack",
    "Tooth",
    "removed",
]
