"""The load along the face, and the harmonics of the transmission error: views of a whole cycle."""

import numpy as np

from ..contact.bands import sum_in_slices
from ..contact.flank_pressure import EDGE_ZONE
from ..numerics import Floats, midpoints, norm
from .solved import SolvedCycle

# The face is cut in slices about an edge zone long, so that a sharp end has a finite load
_FEWEST_SLICES, _MOST_SLICES = 12, 60
HARMONICS = 5
_SAMPLES = 1024


def position_weights(solution: SolvedCycle) -> Floats:
    """Each position's share in a mean: by angle over a cycle, and equal for chosen angles."""
    if not solution.is_cycle:
        return np.full(len(solution.positions), 1 / len(solution.positions))
    steps = np.diff([position.angle for position in solution.positions])
    return (np.append(steps, 0.0) + np.append(0.0, steps)) / (2 * steps.sum())


def face_load(solution: SolvedCycle) -> tuple[Floats, Floats]:
    """The middles z (mm) of equal slices of the common face, and the mean load on each (N/mm).

    The load is the normal force of all pairs, for each mm of the pinion's face.
    """
    contacts = [contact for position in solution.positions for contact in position.contacts]
    start, end = np.median([contact.face for contact in contacts], axis=0)
    if not solution.model.gear_pair.kind.has_parallel_axes:
        start = min(contact.face[0] for contact in contacts)
        end = max(contact.face[1] for contact in contacts)
    slices = (end - start) / (EDGE_ZONE * solution.model.gear_pair.module)
    edges = np.linspace(start, end, round(np.clip(slices, _FEWEST_SLICES, _MOST_SLICES)) + 1)
    forces = np.zeros(len(edges) - 1)
    for weight, position in zip(position_weights(solution), solution.positions, strict=True):
        for contact in position.contacts:
            on_strips = contact.line_load * norm(contact.strips.along)
            forces += weight * sum_in_slices(edges, contact.edges, on_strips)
    return midpoints(edges), forces / np.diff(edges)


def harmonics(angles: Floats, values: Floats) -> Floats:
    """Zero-to-peak amplitudes of orders 1 to 5, of samples that span one period, ends included.

    The samples are uneven, so cubics join them first (Hermite's, with the slopes of parabolas).
    """
    period = angles[-1] - angles[0]
    x = np.concatenate([[angles[-2] - period], angles, [angles[1] + period]])
    slopes = np.gradient(np.concatenate([[values[-2]], values, [values[1]]]), x)[1:-1]
    even = angles[0] + period * np.arange(_SAMPLES) / _SAMPLES
    i = np.searchsorted(angles, even, side="right") - 1
    step, rise = np.diff(angles)[i], np.diff(values)[i]
    t = (even - angles[i]) / step
    bulge = (1 - t) * (step * slopes[i] - rise) - t * (step * slopes[i + 1] - rise)
    curve = values[i] + t * rise + t * (1 - t) * bulge
    return 2 * np.abs(np.fft.rfft(curve)[1 : HARMONICS + 1]) / _SAMPLES
