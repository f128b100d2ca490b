"""What holds a gear. A support says what the condensed tooth needs, and then makes the `Body`."""

from dataclasses import dataclass, replace

from ..geometry import CutGear
from ..geometry.gears.body import BEARING, BORE
from ..geometry.gears.shaft import Shaft
from .elastic.body import Body
from .elastic.bolted_ring import BoltedRing
from .elastic.cache import GearCache
from .elastic.mesh_frame import MeshFrame
from .elastic.planet import Planet
from .elastic.seat import HELD, Seat
from .elastic.whole_gear import WholeGear
from .meshing import Resolution
from .shafts.gear_on_shaft import put_on_shaft


@dataclass(frozen=True)
class Support:
    """A fixed seat. The other supports change what they must."""

    seat = HELD
    # Some supports are placed against one mesh, or stand for a second one themselves
    takes_coast_load = True
    takes_other_gears = True

    def hold(self, gear: WholeGear, frame: MeshFrame, torque: float) -> Body:
        """`frame` is that of the gear's first mesh, and `torque` the system's, in N·mm."""
        return gear


@dataclass(frozen=True)
class OnBearing(Support):
    """A planet, whose opposite mesh is taken as the image of the solved one."""

    seat = Seat(degrees=(1, 2), has_opposite_mesh=True)
    takes_coast_load = takes_other_gears = False

    def hold(self, gear: WholeGear, frame: MeshFrame, torque: float) -> Body:
        return Planet(gear, frame)


@dataclass(frozen=True)
class OnBolts(Support):
    """A ring. Its mesh of elements knows how many bolts it has."""

    seat = Seat(degrees=(6, 2))
    takes_other_gears = False

    def hold(self, gear: WholeGear, frame: MeshFrame, torque: float) -> Body:
        return BoltedRing(gear, frame)


@dataclass(frozen=True)
class OnShaft(Support):
    shaft: Shaft
    name: str  # of the gear
    is_mirrored: bool = False  # the gear is, so the shaft's other loads are mirrored too

    seat = Seat(has_rings=True)

    def hold(self, gear: WholeGear, frame: MeshFrame, torque: float) -> Body:
        return put_on_shaft(self.name, self.shaft, gear, frame, torque, self.is_mirrored)


def support_of(gear: CutGear, is_mirrored: bool = False) -> Support:
    """The one that the gear's body and shaft describe."""
    if gear.shaft:
        return OnShaft(gear.shaft, gear.name, is_mirrored)
    if gear.body.support == BORE:
        return Support()
    return OnBearing() if gear.body.support == BEARING else OnBolts()


def held_gear(gear: CutGear, resolution: Resolution) -> Body:
    """The whole gear alone. Without a mate there is no mesh for a shaft to misalign."""
    support = support_of(replace(gear, shaft=None))
    condensed = GearCache().condensed(gear, resolution, support.seat)
    return support.hold(condensed.whole(), MeshFrame.of(gear), 0.0)
