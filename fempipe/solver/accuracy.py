"""How far the headline figures are from those of an ever finer model.

The positions that decide them are solved again on a model about 1.5 times as coarse, in its mesh
and in its contact cells. Errors fall about as the cube of the cell size, so the finer model's error
is about half the change (Richardson's extrapolation, as Roache 1994 uses it).
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from .model import ElasticModel
from .position import Position, PositionSolver

_SHARE_OF_CHANGE = 0.5
# Errors of the mesh and of the contact cells can cancel, so a small change proves little. This much
# is always added, in quadrature: to both root stresses, the flank pressure and the deflection
_UNSEEN = (0.006, 0.006, 0.009, 0.005)
_DEFLECTION_SAMPLES = 4
# The swing in layers one module long, under a contact far shorter than so many modules; it grows
# as the square of the layer, up to a longest one. Measured on crossed gears
_SWING, _SHORT, _LONGEST_LAYER = 0.06, 1.0, 1.3


@dataclass(frozen=True)
class Errors:
    """Estimated, as fractions of the largest values and of the mean deflection."""

    root_stress: tuple[float, float]  # of pinion and wheel
    flank_pressure: float
    deflection: float


def estimate_errors(
    model: ElasticModel, positions: list[Position], coarser: PositionSolver
) -> Errors:
    """`positions` are those of the `model`."""
    figures = np.array([_figures(position) for position in positions])
    spread = np.linspace(0, len(positions), _DEFLECTION_SAMPLES, endpoint=False).astype(int)
    chosen = np.union1d(figures[:, :3].argmax(axis=0), spread)
    loaded = coarser.contacts(np.array([positions[index].angle for index in chosen]))
    again = [
        replace(positions[index], **vars(own), roots=roots)
        for own, roots, index in zip(loaded, coarser.root_stresses(loaded), chosen, strict=True)
    ]
    fine, coarse = (
        np.append(own[:, :3].max(axis=0), own[:, 3].mean())
        for own in (figures[chosen], np.array([_figures(position) for position in again]))
    )
    errors = np.hypot(_SHARE_OF_CHANGE * (coarse / fine - 1), _UNSEEN)
    for gear in (0, 1):
        worst = positions[figures[:, gear].argmax()]
        errors[gear] = math.hypot(errors[gear], _under_short_contact(model, gear, worst))
    pinion, wheel, pressure, deflection = errors.tolist()
    return Errors((pinion, wheel), pressure, deflection)


def _under_short_contact(model: ElasticModel, gear: int, position: Position) -> float:
    """The root stress under a short contact peaks within about a module.

    Its error then swings with the contact's place in its layer, and two meshes may agree by chance.
    """
    contact = max(position.contacts, key=lambda own: own.share)
    mesh, module = model.bodies[gear].tooth.mesh, model.gear_pair.module
    place = contact.face_coords[gear][contact.line_load.argmax(), 0]
    layer = np.diff(mesh.layers)[np.searchsorted(mesh.layers[1:-1], place)]
    layer /= module * math.cos(model.gear_pair.gears[gear].nominal.helix)
    shortness = math.exp(-((contact.effective_length / module / _SHORT) ** 2))
    return _SWING * shortness * min(float(layer), _LONGEST_LAYER) ** 2


def _figures(position: Position) -> list[float]:
    roots = [position.root_stress(gear) for gear in (0, 1)]
    return [*roots, position.flank_pressure, position.deflection]
