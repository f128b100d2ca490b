"""The load along the face, as a mean of the cycle."""

import numpy as np

from ..contact.bands import sum_in_slices
from ..contact.flank_pressure import EDGE_ZONE
from ..numerics import Floats, midpoints, norm
from .solved import SolvedCycle

# The face is cut in slices about an edge zone long, so that a sharp end has a finite load
_FEWEST_SLICES, _MOST_SLICES = 12, 60


def face_load(solution: SolvedCycle) -> tuple[Floats, Floats]:
    """The middles z (mm) of equal slices of the common face, and the mean load on each (N/mm).

    The load is the normal force of all pairs, for each mm of the pinion's face.
    """
    solution = solution.distinct
    contacts = [contact for position in solution.positions for contact in position.contacts]
    start, end = np.median([contact.face for contact in contacts], axis=0)
    if not solution.model.gear_pair.kind.has_parallel_axes:
        start = min(contact.face[0] for contact in contacts)
        end = max(contact.face[1] for contact in contacts)
    slices = (end - start) / (EDGE_ZONE * solution.model.gear_pair.module)
    edges = np.linspace(start, end, round(np.clip(slices, _FEWEST_SLICES, _MOST_SLICES)) + 1)
    forces = np.zeros(len(edges) - 1)
    for weight, position in zip(solution.weights, solution.positions, strict=True):
        for contact in position.contacts:
            on_strips = contact.line_load * norm(contact.strips.along)
            forces += weight * sum_in_slices(edges, contact.edges, on_strips)
    return midpoints(edges), forces / np.diff(edges)
