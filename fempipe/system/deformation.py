"""How a gear deforms at solved positions, under the loads of all its meshes."""

from collections.abc import Sequence

import numpy as np

from ..contact.model import ElasticModel
from ..numerics import EVERY, Chosen, Floats
from .loaded import LoadedPosition


def displacements(
    model: ElasticModel,
    gear: int,
    positions: Sequence[LoadedPosition],
    teeth: Sequence[int],
    nodes: Chosen = EVERY,
) -> Floats:
    """Of these `nodes` of `teeth` (positions, teeth, nodes, 3) in mm, each in its own frame."""
    body, states = model.bodies[gear], [position.gears[gear] for position in positions]
    loaded = sorted({load.tooth for state in states for load in state.loads})
    forces = np.zeros((len(states), len(loaded), body.tooth.functions))
    for on_teeth, state in zip(forces, states, strict=True):
        for load in state.loads:
            on_teeth[loaded.index(load.tooth)] += load.forces
    angles = np.array([state.mesh_angle for state in states])
    return body.displacements(forces, loaded, teeth, nodes, angles)
