"""How the strips share the load: the contact solver, at all positions at once."""

import math
from dataclasses import dataclass

import numpy as np

from ...contact.complementarity import Equations, balance, try_touching
from ...numerics import Floats
from .plane_contact import PlaneContacts
from .strips import StripGrid

_PASSES = 10
_SETTLED = 5e-3  # of the largest line load. Each pass is a step of Newton's, so far less is left
_LEAST_LOAD = 0.02  # of the largest line load, that a strip's width is taken for


@dataclass(frozen=True)
class Sharing:
    """Arrays are (positions, strips)."""

    transmission_error: Floats  # (positions,), radians of the wheel
    forces: Floats  # N
    clearances: Floats  # mm
    shift: Floats  # of the contact from the unmodified line, in steps of the sections


def share_load(
    grid: StripGrid, plane: PlaneContacts, lead_gaps: Floats, torque: float, foundation: float
) -> Sharing:
    """`lead_gaps` (radians of the wheel) are what each strip has beyond its section's gap.

    A strip sinks by  e(w) + s·ln(a₀/a)  more than the kept compliance says, where e is the
    effective gap, s = 2w/(π·E*), and a is Hertz's half-width for its line load w. That is made
    linear about the last loads in each pass, while the touching strips are sought too.
    """
    gaps, shifts = grid.from_sections(plane.effective_gap), grid.from_sections(plane.shift)
    gaps = gaps + lead_gaps * grid.arms[1] + torque * grid.opening
    softness, each_strip = 2 / (math.pi * plane.modulus), tuple(np.indices(lead_gaps.shape))
    load = _on_springs(grid, gaps[0], torque, foundation)
    touching, diagonal = load > 0, np.arange(load.shape[1])
    levers = np.stack(grid.arms, axis=-1)
    for turn in range(_PASSES):
        about = np.maximum(load, _LEAST_LOAD * load.max())
        level = np.minimum(plane.loads.searchsorted(about) - 1, len(plane.loads) - 2)
        below, above = (level, *each_strip), (level + 1, *each_strip)
        past, step = about - plane.loads[level], np.diff(plane.loads)[level]
        slope = (gaps[above] - gaps[below]) / step
        gap = gaps[below] + slope * past
        narrowing = grid.half_width**2 * grid.curvature / (2 * softness * about)
        extra = slope + softness / 2 * (np.log(narrowing) - 1)
        # Hertz's log is exact for a long strip only, and must not make a short one unstable
        tangent = np.maximum(extra, -0.2 * softness)
        gap += (softness / 2 - slope + extra - tangent) * about
        if turn < 2:
            shift = shifts[below] + (shifts[above] - shifts[below]) * np.minimum(past / step, 1.0)
            moved = shift * grid.steps[0] / 2
            base = grid.compliance + grid.gradient * (moved[:, :, None] + moved[:, None, :])
        matrix = base.copy()
        matrix[:, diagonal, diagonal] += tangent / grid.length
        equations = Equations(matrix, gap, levers, torque)
        trial = try_touching(equations, touching)
        error, forces, clearances = trial.turns[:, 1], trial.forces, trial.clearances
        wrong = trial.wrong
        touching = touching ^ wrong
        before, load = load, np.maximum(forces, 0.0) / grid.length
        slight = np.abs(np.where(wrong, forces / grid.length + foundation * clearances, 0.0))
        if turn and max(np.abs(load - before).max() / 4, slight.max()) < _SETTLED * load.max():
            return Sharing(error, np.maximum(forces, 0.0), np.maximum(clearances, 0.0), shift)
    for index in np.flatnonzero(wrong.any(axis=1)).tolist():
        equilibrium = balance(equations[index], touching[index])
        error[index], forces[index] = equilibrium.turns[1], equilibrium.forces
        clearances[index] = equilibrium.clearances
    return Sharing(error, forces, clearances, shift)


def _on_springs(grid: StripGrid, gaps: Floats, torque: float, foundation: float) -> Floats:
    """The line loads if the strips were independent springs: a first guess."""
    weights, touching = foundation * grid.length * grid.arms[0], grid.usable
    for _ in range(4):
        springs = weights * touching
        error = (torque + np.vecdot(springs, gaps)) / np.vecdot(springs, grid.arms[1])
        approach = error[:, None] * grid.arms[1] - gaps
        touching = approach > 0
    return foundation * approach * touching
