"""What is kept of the contact at one position. N, mm and radians."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..contact.patch import Contact
from ..contact.pressure import PairContact, pair_contacts
from ..fem.cracks.faces import Intensity
from ..fem.cracks.gear import CrackedGear, Opening
from ..numerics import Floats


@dataclass(frozen=True)
class ToothLoad:
    """The load on one flank of one tooth."""

    tooth: int
    side: int
    forces: Floats  # (functions,), generalised
    places: Floats  # (2, loaded strips): their profile and face coordinates
    length: float  # of an even load with the same force and the same peak


@dataclass(frozen=True)
class GearLoad:
    mesh_angle: float  # the polar angle of the first mesh on the gear
    force_angle: float  # where a mesh with that one's force would be: the supports' loads follow it
    loads: list[ToothLoad]  # of all its meshes
    # If a crack is near the mesh: all of the gear's, and how far they open
    cracks: CrackedGear | None = None
    opening: Opening | None = None


@dataclass(frozen=True)
class LoadedPosition:
    """The contact of the first mesh. Transmission errors are angles of its wheel."""

    angle: float  # of the pinion, as asked for
    model_angle: float  # whole pitches from that, where the model's teeth are in mesh
    pitches: (
        int  # how many. So pair k has the teeth that arrive  pitches - k  pitches after angle 0
    )
    transmission_error: float
    stiffness: float  # N·mm on the pinion per radian of further transmission error
    torques: tuple[float, float]  # between pinion and wheel, on each of them, N·mm
    coast_force: float  # with which their other flanks press together
    contacts: list[PairContact]
    gears: tuple[GearLoad, GearLoad]
    cells: Contact  # with their forces, for the same phase of other teeth
    added: bool  # to catch a peak between the regular positions

    @classmethod
    def of(cls, angle: float, contact: Contact, added: bool) -> "LoadedPosition":
        members = contact.model.placement.members
        coast = [other for other in contact.others if other.model.placement.members == members]
        pinion, wheel = (
            contact.torque(gear) - sum(other.torque(gear) for other in coast) for gear in (0, 1)
        )
        return cls(
            angle=float(angle),
            model_angle=contact.angle,
            pitches=contact.candidates.pitches,
            transmission_error=contact.transmission_error,
            stiffness=contact.stiffness,
            torques=(pinion, wheel),
            coast_force=float(sum(other.forces.sum() for other in coast)),
            contacts=pair_contacts(contact.model, contact),
            gears=(_gear_load(contact, 0), _gear_load(contact, 1)),
            # A copy, without the large arrays that were kept for solving it
            cells=replace(contact, others=()),
            added=added,
        )

    @property
    def intensities(self) -> list[dict[int, Intensity]]:
        """For each gear, by the place of each crack in its `Flaws`; none if all are far away."""
        return [
            dict(enumerate(gear.cracks.intensities(gear.opening)))
            if gear.cracks and gear.opening
            else {}
            for gear in self.gears
        ]

    @property
    def flank_pressure(self) -> float:
        return max(contact.flank_pressure for contact in self.contacts)

    @property
    def tip_load(self) -> float:
        return max(contact.tip_load for contact in self.contacts)


def _gear_load(first: Contact, gear: int) -> GearLoad:
    member = first.model.placement.members[gear]
    loads = [
        load
        for contact in (first, *first.others)
        if member in contact.model.placement.members
        for load in _tooth_loads(contact, contact.model.placement.members.index(member))
    ]
    tooth, of_first = first.model.bodies[gear].tooth, loads[: len(first.loaded_pairs)]
    amplitudes = np.array([[load.forces for load in of_first]]) @ tooth.inverse_mass
    frame, teeth = first.model.frames[gear], [load.tooth for load in of_first]
    return GearLoad(
        mesh_angle=first.mesh_angle(gear),
        force_angle=float(frame.angle_of(tooth, amplitudes, teeth)[0]),
        loads=loads,
        cracks=first.cracks.get(gear),
        opening=first.openings.get(gear),
    )


def _tooth_loads(contact: Contact, gear: int) -> Iterator[ToothLoad]:
    cells, side = contact.cells, contact.model.placement.side
    places = np.array([cells.profile_coords[gear], cells.face_coords[gear]]).mean(axis=-1)
    bands = zip(contact.teeth(gear), contact.bands.parts, contact.loads(gear), strict=True)
    for tooth, part, forces in bands:
        if (line_load := contact.line_load[part]).any():
            length = float(contact.forces[part].sum() / line_load.max())
            yield ToothLoad(tooth, side, forces, places[:, part][:, line_load > 0], length)
