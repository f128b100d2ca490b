"""The root stress of each tooth: the largest on its fillets, where the mesh can be believed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..contact.model import ElasticModel
from ..formulas.strength import invariants
from ..geometry.involute.gear import COAST, DRIVE, SIDES
from ..numerics import Flags, Floats
from .deformation import displacements
from .loaded import LoadedPosition, ToothLoad

# Within so many modules of a contact, the stress is the contact's own and not the root's. A short
# contact stretches the surface around it, and a long one does not: (lengths, distances)
_CONTACT_ZONE = ((1.0, 2.5), (0.6, 0.3))


@dataclass(frozen=True)
class RootStress:
    """The largest on each fillet of one gear: (the model's pairs, sides), in MPa."""

    principal: Floats
    von_mises: Floats
    place: tuple[float, float]  # profile and face coordinate of the largest principal stress of all


def fillet_stresses(model: ElasticModel, gear: int, positions: Sequence[LoadedPosition]) -> Floats:
    """Plane stress (3, positions, pairs, sides, rows, layers, points); 0 where not trusted."""
    body, teeth = model.bodies[gear], model.teeth(gear)
    points = body.tooth.recovery_points
    stress = points.tensors(displacements(model, gear, positions, teeth, points.nodes))
    trusted = np.broadcast_to(points.trusted, stress.shape[1:]).copy()
    # The corner of a held cut face has a stress peak that no real gear has
    for tooth, side in ((body.teeth[0], COAST), (body.teeth[-1], DRIVE)):
        if tooth in teeth and not body.whole:
            trusted[:, teeth.index(tooth), SIDES.index(side), :2] = False
    for mask, position in zip(trusted, positions, strict=True):
        if cracks := position.gears[gear].cracks:
            mask &= [cracks.trusted(tooth) for tooth in teeth]
        for load in position.gears[gear].loads:
            if load.tooth in teeth:
                fillet = teeth.index(load.tooth), SIDES.index(load.side)
                mask[fillet] &= _clear_of_contact(model, gear, load)
    return stress * trusted


def largest_root_stresses(
    model: ElasticModel, gear: int, positions: Sequence[LoadedPosition]
) -> list[RootStress]:
    """For each position."""
    points, stresses = model.bodies[gear].tooth.recovery_points, []
    tensors = fillet_stresses(model, gear, positions)
    for principal, mises in zip(*invariants(tensors), strict=True):
        place = points.place(int(principal.max(axis=0).argmax()))
        stresses.append(RootStress(principal.max((2, 3, 4)), mises.max((2, 3, 4)), place))
    return stresses


def _clear_of_contact(model: ElasticModel, gear: int, load: ToothLoad) -> Flags:
    """The points (rows, layers, points) of the loaded fillet outside the contact's zone."""
    module = model.gear_pair.module
    points = model.bodies[gear].tooth.recovery_points.coords[:, SIDES.index(load.side)]
    squares = sum(
        (coords[..., None] - strips) ** 2
        for coords, strips in zip(points, load.places, strict=True)
    )
    zone = module * np.interp(load.length / module, *_CONTACT_ZONE)
    return np.min(squares, axis=-1) > zone**2
