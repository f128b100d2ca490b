"""A system of gears as the solver takes it: plain objects in N, mm and radians."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ..contact.flaws import Flaws
from ..contact.placement import Drive, Placement
from ..fem.elastic.mesh_frame import mesh_angle
from ..fem.supports import Support, support_of
from ..geometry import CutGear, GearPair
from ..geometry.involute.gear import DRIVE


@dataclass(frozen=True)
class Member:
    """A gear, what holds it, and how its teeth differ."""

    gear: CutGear
    support: Support
    flaws: Flaws = field(default_factory=Flaws)


@dataclass(frozen=True)
class Mesh:
    """Two members that touch on one side of their teeth.

    For the coast flanks, `gear_pair` is the mirror image, whose drive flanks those are.
    """

    gear_pair: GearPair
    members: tuple[int, int]  # of its pinion and its wheel
    side: int = DRIVE
    directions: tuple[float, float] = (0.0, 0.0)  # about each gear's z, from its first mesh

    def other_flanks(self) -> "Mesh":
        """The same gears in the same mounting, touching on the other side of their teeth."""
        image = self.gear_pair.reversed()
        # A tilt in one plane of action closes the other flanks, less what parts the axes
        angles = self.gear_pair.operating.transverse_angle(0) + image.operating.transverse_angle(0)
        errors = replace(image.errors, mesh=-image.errors.mesh * math.cos(angles))
        return replace(self, gear_pair=replace(image, errors=errors), side=-self.side)


@dataclass(frozen=True)
class Settings:
    resolution: str = "normal"  # or "coarse" or "fine"
    positions: int = 21  # evenly spaced over a pitch, with both ends
    teeth: int | str | None = None  # a number asks for sectors in place of whole gears
    # Of teeth that differ. By default, a turn of each gear with flaws, and the worst states beyond
    pitches: int | None = None


@dataclass(frozen=True)
class System:
    """The first member is the input, and the last is the output. Those between turn freely.

    The first mesh is the one whose stresses are found. It is on the drive flanks, and each further
    mesh has a gear of an earlier one.
    """

    members: tuple[Member, ...]
    meshes: tuple[Mesh, ...]
    torque: float  # on the input, towards its drive flanks
    settings: Settings = field(default_factory=Settings)
    # The teeth have their real thickness, so the other flanks of each mesh can touch too
    both_flanks: bool = False
    # A tooth of the first pinion may stand out by this arc. That is solved beside the cycle
    allowed_pitch_error: float = 0.0

    @classmethod
    def of_pair(
        cls,
        gear_pair: GearPair,
        torque: float,
        settings: Settings | None = None,
        both_flanks: bool = False,
    ) -> "System":
        """A pinion that drives a wheel, each on the support that its body and shaft describe."""
        members = (
            Member(gear, support_of(gear, gear_pair.is_mirrored)) for gear in gear_pair.gears
        )
        mesh = Mesh(gear_pair, (0, 1))
        return cls(tuple(members), (mesh,), torque, settings or Settings(), both_flanks)

    @property
    def gear_pair(self) -> GearPair:
        """That of the first mesh."""
        return self.meshes[0].gear_pair

    def with_flaws(self, *flaws: Flaws) -> "System":
        """Those of each member."""
        members = (
            replace(member, flaws=its) for member, its in zip(self.members, flaws, strict=True)
        )
        return replace(self, members=tuple(members))

    @property
    def drive(self) -> Drive:
        return Drive(tuple(range(len(self.members))), self.torque)

    def meshes_of(self, member: int) -> list[Mesh]:
        return [mesh for mesh in self.meshes if member in mesh.members]

    def placements(self) -> list[Placement]:
        """Each mesh is phased by a gear that an earlier one has placed."""
        # The polar angle of each gear's first mesh on that gear, as a line in the system's angle
        placed: dict[int, np.ndarray] = {}
        placements = []
        for mesh in self.meshes:
            gear_pair, side = mesh.gear_pair, mesh.side
            starts = [mesh_angle(gear_pair, gear, 0.0) for gear in (0, 1)]
            slopes = -1.0, -gear_pair.mounting.ratio
            wanted = {
                gear: side * (placed[member] + [mesh.directions[gear], 0.0])
                for gear, member in enumerate(mesh.members)
                if member in placed
            }
            angle = np.array([0.0, 1.0])
            if placed:
                if not wanted:
                    raise ValueError("each mesh must have a gear of an earlier one")
                angle = (wanted[min(wanted)] - [starts[min(wanted)], 0.0]) / slopes[min(wanted)]
            ideal = [slopes[gear] * angle + [starts[gear], 0.0] for gear in (0, 1)]
            play, shift = 0.0, 0
            if len(wanted) == 2:
                if not math.isclose(wanted[1][1], ideal[1][1]):
                    raise ValueError("the meshes of a loop must give its gears the same speeds")
                pitch, ahead = gear_pair.wheel.tooth.blank.angular_pitch, (wanted[1] - ideal[1])[0]
                shift = round(ahead / pitch)
                play = math.copysign(1, slopes[1]) * (ahead - shift * pitch)
            for gear, member in enumerate(mesh.members):
                placed.setdefault(member, side * ideal[gear] - [mesh.directions[gear], 0.0])
            phase, rate = angle.tolist()
            placements.append(
                Placement(mesh.members, side, mesh.directions, phase, rate, play, shift)
            )
        return placements

    def __post_init__(self) -> None:
        if self.meshes[0].side != DRIVE or self.meshes[0].members[0] != 0:
            raise ValueError("the first mesh must be on the drive flanks of the input")
        if len(self.members) > 2 and any(member.flaws for member in self.members):
            raise ValueError("only the gears of a pair can have flaws")
        for number, member in enumerate(self.members):
            mates = {frozenset(mesh.members) for mesh in self.meshes_of(number)}
            if len(mates) > 1 and not member.support.takes_other_gears:
                raise ValueError(f"a gear {type(member.support).__name__} has only one mate")
