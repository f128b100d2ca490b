"""From a cycle of teeth that differ to the figures of each tooth."""

import math

import numpy as np

from ...numerics import Flags, Floats, Ints
from ...system import SolvedCycle
from ..per_gear import PerGear
from .passages import flaws_of, tooth_count
from .real_teeth import ByTooth, Teeth

# A tooth counts as solved if the rows hold each such part of a pitch of its passage
_PARTS = 4


def transverse_load_factor(solution: SolvedCycle) -> float | None:
    """The largest root stress over that of perfect teeth. None for flaws at chosen angles."""
    if not solution.real:
        return None if solution.model.real_teeth else 1.0
    rises = (
        max(position.root_stress(gear) for position in solution.distinct.positions)
        / max(position.root_stress(gear) for position in solution.real.perfect)
        for gear in (0, 1)
    )
    return max(1.0, *rises)


def teeth_summary(solution: SolvedCycle) -> PerGear[Teeth] | None:
    """None unless teeth that differ were solved through a cycle."""
    if not solution.real:
        return None
    positions, pairs = solution.positions, solution.model.pairs
    on_flanks = np.zeros((3, len(positions), len(pairs)))
    for row, position in enumerate(positions):
        for contact in position.contacts:
            figures = contact.force, contact.share, contact.flank_pressure
            on_flanks[:, row, pairs.index(contact.pair)] = figures
    numbers = np.subtract.outer([position.pitches for position in positions], pairs)
    return PerGear(*(_teeth(solution, gear, numbers, on_flanks) for gear in (0, 1)))


def _teeth(solution: SolvedCycle, gear: int, numbers: Ints, on_flanks: Floats) -> Teeth:
    """`numbers` (positions, pairs) are those of the tooth pairs, and `on_flanks` their figures."""
    assert solution.real and solution.model.real_teeth
    count, period = tooth_count(solution, gear), solution.model.real_teeth.period
    # Sooner or later, each tooth of a gear without flaws has the place of others in the period
    unlike = math.gcd(count, period) if solution.real.pitches >= period else count
    kinds = np.arange(count) % unlike
    is_solved = _has_whole_passage(solution, numbers, unlike)[kinds]
    is_solved[list(flaws_of(solution, gear).missing)] = False
    roots = np.max([position.roots[gear].principal for position in solution.positions], axis=-1)

    def by_tooth(values: Floats) -> ByTooth:
        largest = np.zeros(unlike)
        np.maximum.at(largest, numbers % unlike, values)
        pairs = zip(largest[kinds].tolist(), is_solved, strict=True)
        return tuple(value if is_known else None for value, is_known in pairs)

    return Teeth(*map(by_tooth, (*on_flanks, roots)))


def _has_whole_passage(solution: SolvedCycle, numbers: Ints, count: int) -> Flags:
    assert solution.real
    pitch = solution.model.gear_pair.angular_pitch
    loaded = [contact.passage for each in solution.real.perfect for contact in each.contacts]
    angles = np.array([position.angle for position in solution.positions])
    parts = np.rint(_PARTS * (angles[:, None] / pitch - numbers))
    wanted = np.unique(np.rint(_PARTS * np.array(loaded) / pitch))
    return np.all([np.isin(np.arange(count), numbers[parts == part] % count) for part in wanted], 0)
