"""Where between the solved positions of a cycle a stress may be higher than at any of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np

from ..contact.bands import lay_points
from ..contact.flank_pressure import edge_distances, edge_share
from ..contact.hertz_pressure import hertz_pressures
from ..contact.model import ElasticModel
from ..contact.pressure import PairContact
from ..numerics import Floats, Ints, pick
from .loaded import LoadedPosition
from .position import Position, PositionSolver

# Transfer points are found to this share of a pitch; no two positions are nearer than half of it
TRANSFER_TOLERANCE = 1e-3

Solved = TypeVar("Solved", bound=LoadedPosition)

# The figures whose peaks are sought, each with the share of it that may be missed
ROOT_FIGURES: tuple[tuple[Callable[[Position], float], float], ...] = (
    (lambda position: position.root_stress(0), 3e-3),
    (lambda position: position.root_stress(1), 3e-3),
)
CONTACT_FIGURES: tuple[tuple[Callable[[LoadedPosition], float], float], ...] = (
    (lambda position: position.flank_pressure, 3e-3),
    # The mesh leaves twice this error in a tip load
    (lambda position: position.tip_load, 2.5e-2),
    (lambda position: max(contact.rounding_pressure for contact in position.contacts), 1e-2),
    (lambda position: max(contact.interior_peak for contact in position.contacts), 3e-3),
)
# Where teeth differ, one gear's tip may bear far less than the other's, and still needs a relief
TIP_FIGURES: tuple[tuple[Callable[[LoadedPosition], float], float], ...] = (
    (lambda position: max(contact.tips[0].load for contact in position.contacts), 2.5e-2),
    (lambda position: max(contact.tips[1].load for contact in position.contacts), 2.5e-2),
)
# Besides the highest, so many local peaks within this share of it are followed
_RIVALS, _RIVALRY = 1, 0.05
# Steps to a pitch at which the flanks' shapes are scanned: finer than the blend of a relief
_SCAN = 128
_FALL = 0.01  # pitches, to which the brink of a fall is found


@dataclass(frozen=True)
class Bracket(Generic[Solved]):
    """Two neighbouring positions, at only one of which a tooth pair carries load."""

    number: int  # the pitches after which the pair arrives
    free: Solved
    busy: Solved


def transfer_brackets(positions: Sequence[Solved]) -> list[Bracket[Solved]]:
    def loaded(position: LoadedPosition) -> set[int]:
        return {position.pitches - contact.pair for contact in position.contacts}

    return [
        Bracket(number, free, busy)
        for neighbours in pairwise(positions)
        for free, busy in (neighbours, neighbours[::-1])
        for number in loaded(busy) - loaded(free)
    ]


def transfer_points(
    solver: PositionSolver, brackets: Sequence[Bracket]
) -> tuple[list[float], list[float]]:
    """The angles at which a pair is just free, so that the others carry most; and just loaded."""
    pitch = solver.model.gear_pair.angular_pitch
    if not brackets:
        return [], []
    pairs = [bracket.number for bracket in brackets]
    free, busy = np.array([(bracket.free.angle, bracket.busy.angle) for bracket in brackets]).T
    while np.abs(busy - free).max() > TRANSFER_TOLERANCE * pitch:
        angles = np.linspace(free, busy, 5, axis=-1)
        loaded_pairs = iter(solver.loaded_pairs(angles[:, 1:-1].ravel()))
        carries = np.array(
            [[pair in next(loaded_pairs) for _ in range(3)] + [True] for pair in pairs]
        )
        free, busy = (pick(angles, carries.argmax(axis=1) + step) for step in (0, 1))
    loaded_side = free + 10 * TRANSFER_TOLERANCE * pitch * np.sign(busy - free)
    return list(free), list(loaded_side)


def foreseen_peaks(model: ElasticModel, contacts: list[PairContact]) -> list[float]:
    """Passages of peaks that are too narrow for any solved position to show.

    The start of a relief passes through the contact in a few hundredths of a pitch, and so does a
    tip edge. The line load changes slowly, so it is interpolated along one pair's passage, and
    Hertz's pressure and the tip load are scanned with the curvature of the real flanks.
    """
    gear_pair, pitch = model.gear_pair, model.gear_pair.angular_pitch
    passages, face_coords, line_loads = np.array(
        sorted(
            (
                contact.passage,
                contact.face_coords[0][contact.flank_strip, 0],
                contact.line_load[contact.flank_strip],
            )
            for contact in contacts
        )
    ).T
    scanned = np.union1d(passages, np.arange(passages[0], passages[-1], pitch / _SCAN))
    bands = lay_points(gear_pair, scanned, np.interp(scanned, passages, face_coords))
    load = np.interp(bands.angle, passages, line_loads) * np.isfinite(bands.line.separation)
    pressure, half_width = hertz_pressures(model, bands, load)
    solved, peak_angles = np.isin(scanned, passages), []
    tip_loads = load * edge_share(edge_distances(bands, half_width))
    for values in (pressure[::2], *tip_loads[:, ::2]):
        seen = np.interp(scanned, scanned[solved], values[solved])
        for index in _local_peaks(values, 2 * _RIVALRY)[: 2 + _RIVALS]:
            if values[index] > 1.01 * seen[index]:
                peak_angles.append(float(scanned[index]))
    return peak_angles


def likely_peaks(
    positions: list[Solved],
    figures: Sequence[tuple[Callable[[Solved], float], float]],
    corners: list[float],
    pitch: float,
) -> list[float]:
    """Angles at which one of the figures may exceed its largest value so far.

    `corners` are the transfer points, where a figure may fall steeply from its very peak.
    """
    angles = np.array([position.angle for position in positions])
    period, count = angles[-1] - angles[0], len(angles) - 1
    wrapped = np.concatenate([angles[:-1] - period, angles, angles[1:] + period])
    peak_angles = []
    for figure, tolerance in figures:
        values = np.array([figure(position) for position in positions])
        repeated = np.concatenate([values[:-1], values, values[1:]])
        peaks = _local_peaks(repeated[count - 1 : 2 * count + 1], _RIVALRY) - 1
        for peak in peaks[(peaks >= 0) & (peaks < count)][: 1 + _RIVALS]:
            at_corner = any(
                abs(angles[peak] - corner) <= TRANSFER_TOLERANCE * pitch for corner in corners
            )
            gain = (1 + tolerance) * values.max() - values[peak]
            for direction in (-1, 1):
                around = count + peak + direction * np.arange(-1, 3)
                angle = _place_of_higher_value(wrapped[around], repeated[around], gain, at_corner)
                if angle is not None:
                    peak_angles.append((angle - angles[0]) % period + angles[0])
    return peak_angles


def before_falls(
    positions: list[Solved],
    figures: Sequence[tuple[Callable[[Solved], float], float]],
    pitch: float,
) -> list[float]:
    """Angles halfway from each figure's highest value to a neighbour that has under half of it.

    A tip's load rises until its line of contact leaves a corner, and then it falls to nothing.
    """
    angles = []
    for figure, _ in figures:
        values = [figure(position) for position in positions]
        peak = int(np.argmax(values))
        for beside in (index for index in (peak - 1, peak + 1) if 0 <= index < len(values)):
            step = positions[beside].angle - positions[peak].angle
            if values[beside] < values[peak] / 2 and abs(step) > _FALL * pitch:
                angles.append(positions[peak].angle + step / 2)
    return angles


def _local_peaks(values: Floats, rivalry: float) -> Ints:
    """The indices of the local maxima within this share of the highest, that one first."""
    padded = np.pad(values, 1)
    is_maximum = (values > padded[:-2]) & (values >= padded[2:])
    peaks = is_maximum & (values > (1 - rivalry) * values.max())
    return np.flatnonzero(peaks)[np.argsort(-values[peaks], kind="stable")]


def _place_of_higher_value(x: Floats, y: Floats, gain: float, at_corner: bool) -> float | None:
    """Where a curve may rise by `gain` above sample 1 of four, between it and sample 2.

    A concave curve stays under the chords on either side, produced until they meet. If the far
    chord passes below sample 1 there is a cliff between, unless sample 1 is known to be its brink.
    """
    steps = np.maximum(np.abs(np.diff(x)), 1e-12 * abs(x[2] - x[1]))
    rise = (y[1] - y[0]) * steps[1] / steps[0]
    excess = y[2] - (y[3] - y[2]) * steps[1] / steps[2] - y[1]
    if excess > 0:
        share = excess / (excess + rise + y[1] - y[2] + 1e-300)
        return x[1] + np.clip(share, 0.2, 0.8) * (x[2] - x[1]) if share * rise > gain else None
    cliff = excess < -5 * gain and rise > gain and not at_corner
    return (x[1] + x[2]) / 2 if cliff else None
