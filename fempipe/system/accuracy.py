"""How far the headline figures are from those of an ever finer model.

The positions that decide them are solved again on a coarser model, whose cells are r times as
large. Errors fall about as the cube of the size, so the finer model's error is the change divided
by r³ - 1 (Richardson's extrapolation, with r from the numbers of cells as in Roache 1994).
"""

import math
from dataclasses import replace

import numpy as np

from ..contact.model import ElasticModel
from ..formulas.strength import invariants
from ..numerics import Floats
from .position import Position, PositionSolver
from .revolution import follow_rim
from .solved import Errors, Estimate

_ORDER = 3
# The least errors that are stated, over that of a stress
_LEAST_OF_TIP_LOAD, _LEAST_OF_DEFLECTION = 3.0, 0.5
_DEFLECTION_SAMPLES = 4
# The swing in layers one module long, under a contact far shorter than so many modules; it grows
# as the square of the layer, up to a longest one. Measured on crossed gears
_SWING, _SHORT, _LONGEST_LAYER = 0.06, 1.0, 1.3


def estimate_errors(
    model: ElasticModel, positions: list[Position], coarser: PositionSolver
) -> Errors:
    """`positions` are those of the `model`."""
    peaks = np.array([_peaks(position) for position in positions])
    spread = np.linspace(0, len(positions), _DEFLECTION_SAMPLES, endpoint=False).astype(int)
    free = [gear for gear in (0, 1) if model.gear_pair.gears[gear].body.has_free_rim]
    on_rims = {gear: _largest_stress_round_rim(model, gear, positions) for gear in free}
    indices = sorted({*peaks.argmax(axis=0), *spread, *(index for _, index in on_rims.values())})
    chosen = [positions[index] for index in indices]
    loaded = coarser.contacts(np.array([position.angle for position in chosen]))
    coarse_positions = [
        replace(position, **vars(contact), roots=roots)
        for contact, roots, position in zip(
            loaded, coarser.root_stresses(loaded), chosen, strict=True
        )
    ]
    fine, coarse = _figures(chosen), _figures(coarse_positions)
    *roots, pressure, tip, deflection = np.abs(coarse - fine) / np.where(fine, fine, 1.0)
    meshes, contact = size_ratios(model, coarser.model)
    # A change may come from any part of the model, so the least refined one is taken as its source
    ratio, unseen = min(*meshes, contact), model.resolution.least_error

    def root_stress(gear: int) -> Estimate:
        swing = _swing_under_short_contact(model, gear, positions[peaks[:, gear].argmax()])
        change = roots[gear]
        if gear in on_rims:
            highest, index = on_rims[gear]
            twin = coarse_positions[indices.index(index)]
            change = abs(_largest_stress_round_rim(coarser.model, gear, [twin])[0] / highest - 1)
        return Estimate(_extrapolated(change, meshes[gear]), max(unseen, swing))

    tip_load = Estimate(_extrapolated(tip, ratio), _LEAST_OF_TIP_LOAD * unseen)
    return Errors(
        root_stress=(root_stress(0), root_stress(1)),
        flank_pressure=Estimate(_extrapolated(pressure, ratio), unseen),
        tip_load=tip_load if any(position.tip_load for position in chosen) else None,
        deflection=Estimate(_extrapolated(deflection, min(meshes)), _LEAST_OF_DEFLECTION * unseen),
    )


def size_ratios(model: ElasticModel, coarser: ElasticModel) -> tuple[list[float], float]:
    """How many times as large the coarser model's are: each gear's elements, and contact cells."""
    meshes = [
        (len(fine.tooth.mesh.cells) / len(coarse.tooth.mesh.cells)) ** (1 / 3)
        for fine, coarse in zip(model.bodies, coarser.bodies, strict=True)
    ]
    many, few = (level.resolution.strips * level.resolution.cells for level in (model, coarser))
    return meshes, math.sqrt(many / few)


def _largest_stress_round_rim(
    model: ElasticModel, gear: int, positions: list[Position]
) -> tuple[float, int]:
    """The largest root stress of a rim that bends, which may be far from the mesh; its position."""
    followed = follow_rim(model, gear, positions)
    principal = invariants(followed.tensors)[0].reshape(len(followed.positions), -1).max(axis=1)
    angles = [position.angle for position in positions]
    return float(principal.max()), angles.index(followed.positions[principal.argmax()].angle)


def _extrapolated(change: float, ratio: float) -> float:
    return float(change / (ratio**_ORDER - 1))


def _swing_under_short_contact(model: ElasticModel, gear: int, position: Position) -> float:
    """The root stress under a short contact peaks within about a module.

    Its error then swings with the contact's place in its layer, and two meshes may agree by chance.
    """
    contact = max(position.contacts, key=lambda pair_contact: pair_contact.share)
    mesh, module = model.bodies[gear].tooth.mesh, model.gear_pair.module
    place = contact.face_coords[gear][contact.line_load.argmax(), 0]
    layer = np.diff(mesh.layers)[np.searchsorted(mesh.layers[1:-1], place)]
    layer /= module * math.cos(model.gear_pair.gears[gear].nominal.helix)
    shortness = math.exp(-((contact.effective_length / module / _SHORT) ** 2))
    return _SWING * shortness * min(float(layer), _LONGEST_LAYER) ** 2


def _peaks(position: Position) -> list[float]:
    roots = [position.root_stress(gear) for gear in (0, 1)]
    return [*roots, position.flank_pressure, position.tip_load]


def _figures(positions: list[Position]) -> Floats:
    """The largest of each of the `_peaks`, and the mean deflection."""
    largest = np.max([_peaks(position) for position in positions], axis=0)
    return np.append(largest, np.mean([position.deflection for position in positions]))
