"""The same phase with other teeth, on the cells of a solved contact.

Laying cells and finding their compliance takes most of the time of a position. Other teeth change
only the gaps, so the cells serve again as long as they suit the new load.
"""

from dataclasses import replace

import numpy as np

from .candidates import Candidates
from .compliance import gear_compliance
from .forces import solve_forces
from .model import SystemModel
from .patch import Contact, Patch
from .solve import LEAST_REACH
from .spans import longer_spans
from .windows import better_window

# Cells suit a tooth pair whose force is within this factor of the one that they were laid for, or
# changes by less than this share of all the force
_FORCE_FACTOR, _SLIGHT_CHANGE = 1.35, 0.02


def solve_on_same_cells(
    system: SystemModel, solved: Contact, pitches: list[int]
) -> list[Contact | None]:
    """For the teeth so many pitches on from the model's; None where the cells do not suit them."""
    model = system.first
    if len(system.meshes) > 1:
        return [None] * len(pitches)
    laid = Patch(model, solved.candidates, solved.bands, solved.cells)
    compliance, contacts = None, list[Contact | None]()
    # A sector may have numbered the pairs for another pitch
    moved = model.facing.start - solved.candidates.pairs.start
    angle = solved.angle - moved * model.gear_pair.angular_pitch
    for further, offsets in zip(
        pitches, model.offsets(angle, np.array(pitches) + moved), strict=True
    ):
        separation = solved.candidates.separation + (offsets - solved.candidates.offsets)[:, None]
        candidates = replace(
            solved.candidates, separation=separation, offsets=offsets, pitches=further
        )
        contact = None
        if _has_same_spalls(laid, candidates):
            compliance = gear_compliance(laid, laid) if compliance is None else compliance
            patch = laid.with_candidates(candidates)
            (contact,) = solve_forces(
                [patch], system.drive, [solved.forces > 0], solved, compliance
            )
        contacts.append(contact if contact and _suits(solved, contact) else None)
    return contacts


def _has_same_spalls(laid: Patch, candidates: Candidates) -> bool:
    model = laid.model
    assert model.real_teeth
    return all(
        span.spalls == model.real_teeth.spalls(model.numbers(span.pair, candidates.pitches))
        for span in laid.bands.spans
    )


def _suits(solved: Contact, contact: Contact) -> bool:
    before, now = (
        np.array([each.forces[part].sum() for part in each.bands.parts])
        for each in (solved, contact)
    )
    is_like = (now < _FORCE_FACTOR * before) & (before < _FORCE_FACTOR * now)
    if not (is_like | (np.abs(now - before) < _SLIGHT_CHANGE * now.sum())).all():
        return False
    window = better_window(contact.bands, contact.cells.window, contact.pressure, contact.line_load)
    return window is None and not longer_spans(contact) and _others_stay_free(solved, contact)


def _others_stay_free(solved: Contact, contact: Contact) -> bool:
    """The pairs without cells must be out of reach, or no nearer than they were."""
    before, now = (
        each.candidates.separation.min(axis=1) - each.transmission_error
        for each in (solved, contact)
    )
    is_free = (now >= before) | (now > -(LEAST_REACH - 1) * now.min())
    has_cells = np.isin(contact.candidates.pairs, [span.pair for span in contact.bands.spans])
    return bool((is_free | has_cells).all())
