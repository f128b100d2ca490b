"""Whether the other flanks of a mesh touch too, as they do if its errors take up the backlash."""

from dataclasses import replace

import numpy as np

from ..contact.candidates import contact_candidates
from ..contact.model import ElasticModel, SystemModel
from ..geometry import GearPair
from .layout import Mesh, System

_POSITIONS = 4
# Of the clearance, this share of a module is not trusted, since only a few positions are tried
_DOUBT = 1e-3


def with_tight_flanks(system: System, model: SystemModel) -> System:
    """With a further mesh for the other flanks of each, if those can touch.

    Otherwise they would add only cells without force, and double the loads to be condensed.
    """
    if not system.both_flanks:
        return system
    tight = []
    for mesh, elastic in zip(system.meshes, model.meshes, strict=True):
        supports = [system.members[member].support for member in mesh.members]
        takes_load = all(support.takes_coast_load for support in supports)
        if takes_load and all(body.whole for body in elastic.bodies):
            other = mesh.other_flanks()
            if _least_clearance(system, elastic, other) < _DOUBT * mesh.gear_pair.module:
                tight.append(other)
    return replace(system, meshes=(*system.meshes, *tight)) if tight else system


def _least_clearance(system: System, model: ElasticModel, other: Mesh) -> float:
    """In mm, while the loaded flanks just touch. Their deflection only adds to it."""
    play = replace(system, meshes=(*system.meshes, other)).placements()[-1].play
    pairs = max(-model.facing.start, model.facing.stop) + 1

    def least_separation(gear_pair: GearPair) -> float:
        angles = gear_pair.angular_pitch * np.arange(_POSITIONS) / _POSITIONS
        batch = contact_candidates(gear_pair, model.torque, angles, range(-pairs, pairs))
        return min(float(candidates.separation.min()) for candidates in batch)

    turn = play + least_separation(model.gear_pair) + least_separation(other.gear_pair)
    if model.real_teeth:
        turn -= model.real_teeth.largest_closing
    # Shafts tilt the flanks of both sides
    tilt = 2 * np.ptp(model.shafts.gap(model.shafts.z)) if model.shafts else 0.0
    return float(turn * model.gear_pair.mounting.base_radii[1] - tilt)
