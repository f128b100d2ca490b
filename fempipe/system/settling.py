"""The mean load along the face of gears on shafts, found before the cycle is solved."""

from dataclasses import replace

import numpy as np

from ..contact.bands import sum_in_slices
from ..contact.candidates import contact_candidates
from ..contact.complementarity import Equations, balance
from ..contact.model import ElasticModel, SystemModel
from ..contact.solve import solve_load_sharing
from ..fem.shafts.deflection import SLICES, Shafts
from ..numerics import Floats
from .tooth_pairs import widened_pairs

_POSITIONS = 4
# Teeth are about so many times as stiff as the soft springs that find the candidates
_STIFFER = 2.5


def settle_on_shafts(system: SystemModel) -> SystemModel:
    """With the gaps that the shafts leave in each mesh under the mean loads of perfect teeth.

    Independent slices give a first load, as in ISO 6336-1, Annex E. The model's own first
    estimates then give a better one, once for each mesh.
    """
    real_teeth = [model.real_teeth for model in system.meshes]
    system = system.with_teeth([None] * len(real_teeth))
    pitch = system.first.gear_pair.angular_pitch
    angles = pitch * ((np.arange(_POSITIONS) + 0.5) / _POSITIONS - 0.5)
    loads = np.zeros((len(system.meshes), SLICES))
    if shafts := _shafts(system.first, loads[0]):
        loads[0] = _loads_on_slices(system.first, shafts, angles)
    for _ in system.meshes:
        system = _under(system, loads)
        system = replace(system, meshes=tuple(map(widened_pairs, system.meshes)))
        loads = _mean_loads(system, angles)
    return _under(system, loads).with_teeth(real_teeth)


def _shafts(model: ElasticModel, loads: Floats) -> Shafts | None:
    gears = {gear: body.shaft for gear, body in enumerate(model.bodies) if body.shaft}
    return Shafts(model.gear_pair, gears, model.frames, loads) if gears else None


def _under(system: SystemModel, loads: Floats) -> SystemModel:
    """With its shafts under these loads (meshes, slices)."""
    alone = list(map(_shafts, system.meshes, loads))

    def from_other_meshes(model: ElasticModel, gear: int) -> list[Floats]:
        return [
            shafts.on_rings(twin)
            for other, shafts in zip(system.meshes, alone, strict=True)
            for twin, member in enumerate(other.placement.members)
            if shafts and other is not model and member == model.placement.members[gear]
        ]

    meshes = []
    for model, shafts in zip(system.meshes, alone, strict=True):
        if shafts:
            forces = {gear: from_other_meshes(model, gear) for gear in shafts.gears}
            sums = {gear: np.sum(each, axis=0) for gear, each in forces.items() if each}
            shafts = replace(shafts, from_other_meshes=sums)
        meshes.append(replace(model, shafts=shafts))
    return replace(system, meshes=tuple(meshes))


def _mean_loads(system: SystemModel, angles: Floats) -> Floats:
    """(meshes, slices), in N along the transverse line of action."""
    loads = np.zeros((len(system.meshes), SLICES))
    for first in solve_load_sharing(system, angles):
        for contact in (first, *first.others):
            model = contact.model
            if model.shafts:
                index = [mesh is model for mesh in system.meshes].index(True)
                torques = contact.forces.sum(axis=1) * contact.bands.arms[0]
                forces = torques / model.gear_pair.mounting.base_radii[0] / len(angles)
                for span, part in contact.bands:
                    loads[index] += sum_in_slices(model.shafts.edges, span.edges, forces[part])
    return loads


def _loads_on_slices(model: ElasticModel, shafts: Shafts, angles: Floats) -> Floats:
    batch = contact_candidates(model.gear_pair, model.torque, angles, model.pairs)
    (pinion_radius, wheel_radius), z = model.gear_pair.mounting.base_radii, shafts.z
    separations = [
        np.interp(z, places, separation)
        for candidates in batch
        for places, separation in zip(candidates.face_coord, candidates.separation, strict=True)
    ]
    compliance, opened = shafts.flexibility()
    springs = _STIFFER * batch[0].foundation / wheel_radius * (z[1] - z[0])
    equations = Equations(
        compliance=compliance + np.eye(SLICES) / springs,
        gaps=wheel_radius * np.min(separations, axis=0) + opened,
        levers=np.tile([pinion_radius, wheel_radius], (SLICES, 1)),
        torque=model.torque,
    )
    return balance(equations, np.ones(SLICES, bool)).forces
