"""Building the elastic model: mesh one tooth of each gear, condense, join and support them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..contact.candidates import facing_pairs
from ..contact.model import ElasticModel, SystemModel, even_load, mesh_frame
from ..contact.placement import Placement
from ..contact.real_teeth import RealTeeth
from ..errors import AnalysisError
from ..fem.cracks.gear import CrackedGear, join_cracks
from ..fem.elastic.body import Body
from ..fem.elastic.cache import CondensedGear, GearCache
from ..fem.meshing import Resolution
from ..fem.meshing.body_section import body_section
from ..geometry.involute.gear import DRIVE, SIDES
from ..geometry.tca import ContactAnalysis, analyse
from ..threads import Mapper
from .layout import Mesh, System
from .settling import settle_on_shafts
from .tooth_pairs import is_whole, pairs_in_reach, solved_pairs, teeth_of, widened_pairs


@dataclass(frozen=True)
class _Reach:
    """What one mesh needs at any resolution."""

    mesh: Mesh
    placement: Placement
    torque: float
    facing: range
    pairs: range  # those in reach and one more each side, as far as a sector has them
    sectors: dict[int, range]  # by gear: the pairs of its sector, unless it is whole
    real_teeth: RealTeeth | None


class ModelBuilder:
    """Finds the teeth that the load can reach, and then builds models at any resolution."""

    def __init__(
        self, system: System, unloaded: ContactAnalysis, cache: GearCache, mapper: Mapper
    ) -> None:
        """`unloaded` is the contact of the first mesh."""
        self.system, self.cache, self.mapper = system, cache, mapper
        analyses = [unloaded, *(analyse(mesh.gear_pair) for mesh in system.meshes[1:])]
        self.reaches = list(map(self._reach, system.meshes, system.placements(), analyses))
        if len(self.reaches) > 1 and any(reach.sectors for reach in self.reaches):
            raise ValueError("a system of several meshes needs whole gears")

    def _reach(self, mesh: Mesh, placement: Placement, unloaded: ContactAnalysis) -> _Reach:
        gear_pair, teeth = mesh.gear_pair, self.system.settings.teeth
        torque = self.system.torque / abs(placement.rate)
        facing = facing_pairs(gear_pair, unloaded.pair.angle)
        pinion, wheel = (self.system.members[member].flaws for member in mesh.members)
        real_teeth, steps = None, 0.0
        if pinion or wheel or (self.system.settings.pitches or 1) > 1:
            if pinion.missing or wheel.missing:
                # The teeth beside the gap then touch far outside the line of action
                facing = range(facing.start - 1, facing.stop + 1)
            real_teeth = RealTeeth(gear_pair, facing, mesh.side, (pinion, wheel))
            steps = real_teeth.largest_step
        reached = pairs_in_reach(gear_pair, torque, facing, steps)
        sectors = {
            gear: solved_pairs(cut, reached, teeth)
            for gear, cut in enumerate(gear_pair.gears)
            if not is_whole(cut, teeth)
        }
        limits = [range(reached.start - 1, reached.stop + 1), *sectors.values()]
        pairs = range(max(limit.start for limit in limits), min(limit.stop for limit in limits))
        return _Reach(mesh, placement, torque, facing, pairs, sectors, real_teeth)

    def at(self, resolution: Resolution) -> SystemModel:
        """Without its cracks. The gears are condensed side by side."""
        members = self.system.members
        for member in members:
            # gmsh must start in the main thread, and the section is kept
            body_section(member.gear.plain_tooth.blank, member.gear.body, resolution)
        bodies = self.mapper(lambda place: self._body(place, resolution), range(len(members)))
        return self._model(list(bodies), resolution)

    def cracking(self, system: SystemModel) -> Callable[[], SystemModel]:
        """Other threads condense the cracks of an intact model. The call waits for them."""
        members, mounting = self.system.members, self.system.gear_pair.mounting
        places = [place for place, member in enumerate(members) if member.flaws.cracks]

        def join(place: int) -> CrackedGear:
            cracks = members[place].flaws.cracks
            on_body = [(mounting.tooth(place, -tooth), crack) for tooth, crack in cracks]
            kept = self._condensed(place, system.first.resolution).cracks
            return join_cracks(system.first.bodies[place], on_body, kept)

        def cracked() -> SystemModel:
            cracks, near = dict(zip(places, joined, strict=True)), system.first.pairs
            teeth = [model.real_teeth for model in system.meshes]
            return system.with_teeth(
                [each and replace(each, cracks=cracks, near=near) for each in teeth]
            )

        joined = self.mapper(join, places)
        return cracked

    def _model(self, bodies: list[Body], resolution: Resolution) -> SystemModel:
        models = [
            ElasticModel(
                gear_pair=reach.mesh.gear_pair,
                bodies=(bodies[reach.mesh.members[0]], bodies[reach.mesh.members[1]]),
                facing=reach.facing,
                pairs=reach.pairs,
                torque=reach.torque,
                resolution=resolution,
                placement=reach.placement,
                real_teeth=reach.real_teeth,
            )
            for reach in self.reaches
        ]
        for model, gear in product(models, (0, 1)):
            _check_compliance(model, gear)
        system = SystemModel(tuple(models), self.system.drive)
        if any(body.shaft for body in bodies):
            return settle_on_shafts(system)
        if any(member.gear.body.has_free_rim for member in self.system.members):
            return replace(system, meshes=tuple(map(widened_pairs, models)))
        return system

    def _condensed(self, place: int, resolution: Resolution) -> CondensedGear:
        member, meshes = self.system.members[place], self.system.meshes_of(place)
        sides = SIDES if any(mesh.side != DRIVE for mesh in meshes) else (DRIVE,)
        return self.cache.condensed(member.gear, resolution, member.support.seat, sides, place)

    def _body(self, place: int, resolution: Resolution) -> Body:
        member, condensed = self.system.members[place], self._condensed(place, resolution)
        first = next(reach for reach in self.reaches if place in reach.mesh.members)
        gear_pair, gear = first.mesh.gear_pair, first.mesh.members.index(place)
        if gear in first.sectors:
            return condensed.sector(
                teeth_of(gear_pair, gear, first.sectors[gear]),
                teeth_of(gear_pair, gear, first.pairs),
            )
        return member.support.hold(
            condensed.whole(), mesh_frame(gear_pair, gear), self.system.torque
        )


def _check_compliance(model: ElasticModel, gear: int) -> None:
    """A free rim must give way to a load that a few teeth share, with all its other loads."""
    body, cut, teeth = model.bodies[gear], model.gear_pair.gears[gear], (-1, 0, 1)
    if not cut.body.has_free_rim:
        return
    even = even_load(model, gear)
    blocks = [body.structural_compliance(moved, loaded) for moved, loaded in product(teeth, teeth)]
    approach = (np.mean(blocks, axis=0) + body.tooth.half_space / len(teeth)) @ even
    approach += np.mean([body.preload(0.0, moved) for moved in teeth], axis=0)
    if not (compliance := even @ approach) > 0:
        raise AnalysisError(
            f"the {cut.name}'s compliance is {1e6 * compliance:.3g} µm/kN, but it must be "
            f"positive: the model of {cut.name}.body does not hold for this gear"
        )
