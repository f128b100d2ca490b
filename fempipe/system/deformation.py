"""How a gear deforms at solved positions, under the loads of all its meshes."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..contact.model import ElasticModel
from ..fem.cracks.tooth import CrackedTooth
from ..numerics import EVERY, Chosen, Floats
from .loaded import GearLoad, LoadedPosition


def displacements(
    model: ElasticModel,
    gear: int,
    positions: Sequence[LoadedPosition],
    teeth: Sequence[int],
    nodes: Chosen = EVERY,
) -> Floats:
    """Of these `nodes` of `teeth` (positions, teeth, nodes, 3) in mm, each in its own frame.

    Inside a cracked tooth, the nodes that its own mesh lacks are NaN.
    """
    body, states = model.bodies[gear], [position.gears[gear] for position in positions]
    # Those with their cracks on the same teeth are found together
    groups: dict[int | None, list[int]] = defaultdict(list)
    for index, state in enumerate(states):
        groups[state.cracks.shift if state.cracks else None].append(index)
    fields = []
    for indices in groups.values():
        group = [states[index] for index in indices]
        forces, loaded, angles = stacked_loads(group)
        if cracks := group[0].cracks:
            openings = [state.opening for state in group if state.opening]
            held = cracks if cracks.body is body else cracks.on(body)
            fields.append(held.displacements(forces, loaded, teeth, openings, nodes, angles))
        else:
            fields.append(body.displacements(forces, loaded, teeth, nodes, angles))
    if len(fields) == 1:
        return fields[0]
    return np.concatenate(fields)[np.argsort(np.concatenate(list(groups.values())))]


def cracked_teeth(
    model: ElasticModel, gear: int, position: LoadedPosition, teeth: Sequence[int] | None = None
) -> dict[int, tuple[CrackedTooth, Floats]]:
    """Of `teeth`, or of those in the mesh: each with its own mesh's displacements (nodes, 3)."""
    state, found = position.gears[gear], {}
    if state.cracks and state.opening:
        forces, loaded, _ = stacked_loads([state])
        for tooth in teeth or model.teeth(gear):
            if cracked := state.cracks.cracked_tooth(tooth):
                moved = state.cracks.cracked_displacements(forces, loaded, tooth, [state.opening])
                found[tooth] = cracked, moved[0]
    return found


def stacked_loads(states: Sequence[GearLoad]) -> tuple[Floats, list[int], Floats]:
    """As a `Body` takes them: the generalised forces, the loaded teeth and the mesh angles."""
    loaded = sorted({load.tooth for state in states for load in state.loads})
    forces = np.zeros((len(states), len(loaded), len(states[0].loads[0].forces)))
    for on_teeth, state in zip(forces, states, strict=True):
        for load in state.loads:
            on_teeth[loaded.index(load.tooth)] += load.forces
    return forces, loaded, np.array([state.force_angle for state in states])
