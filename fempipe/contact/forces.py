"""The system's equations on given contact cells, and their forces."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..errors import AnalysisError
from ..fem.cracks.gear import Opening
from ..numerics import Flags, Floats
from .complementarity import Equations, balance, tangent_stiffness
from .compliance import Closures, crack_compliance, gear_compliance, opened_gaps, shaft_compliance
from .patch import Contact, Patch, strip_offsets
from .placement import Drive

_CLOSURES = 12  # that are tried for the faces of cracks


def solve_forces(
    patches: Sequence[Patch],
    drive: Drive,
    guess: Sequence[Flags],
    earlier: Contact | None = None,
    intact: Floats | None = None,
) -> list[Contact]:
    """`guess` (strips, cells) marks each patch's cells that are likely to touch.

    `earlier` is an estimate of the same position. Its meshes that have no patch keep their forces.
    `intact` is the compliance of the gears without cracks, if it is known.
    Where the teeth have cracks, the contact of their faces is solved in turns with the teeth's.
    """
    solved = [patch.model for patch in patches]
    beside = earlier.others if earlier else ()
    known = [other for other in beside if not any(other.model is model for model in solved)]
    cracks, touching = patches[0].cracks, np.concatenate(guess, axis=None)
    openings = earlier.openings if earlier else {}
    closures = {
        gear: openings[gear].closed if gear in openings else cracked.all_open
        for gear, cracked in cracks.items()
    }
    if intact is None:
        intact = _joined(gear_compliance, patches)
    for _ in range(_CLOSURES):
        of_gears = intact
        if cracks:
            of_gears = intact + _joined(partial(crack_compliance, closures=closures), patches)
        gaps = np.concatenate([_gaps(patch, known, closures) for patch in patches])
        first, *others = _solve(patches, drive, of_gears, gaps, touching)
        openings = {
            gear: _opening([first, *others, *known], gear, closures[gear]) for gear in cracks
        }
        if all(cracks[gear].agrees(openings[gear], closures[gear]) for gear in cracks):
            return [replace(first, openings=openings) if cracks else first, *others]
        closures = {gear: opening.closed for gear, opening in openings.items()}
        touching = np.concatenate([each.forces for each in (first, *others)], axis=None) > 0
    raise AnalysisError("the faces of a crack did not settle: try another analysis.resolution")


def _solve(
    patches: Sequence[Patch], drive: Drive, of_gears: Floats, gaps: Floats, guess: Flags
) -> list[Contact]:
    """From the gears' compliance C and the gaps g₀."""
    levers = np.vstack([_levers(patch, drive) for patch in patches])
    # Turns are counted from where the first pinion has taken up its shafts' mean gap
    wind_up = np.where(np.equal(drive.members, 0), patches[0].model.wind_up, 0.0)
    equations = without_shafts = Equations(of_gears, gaps - levers @ wind_up, levers, drive.torque)
    if any(patch.on_shafts for patch in patches):
        equations = replace(equations, compliance=of_gears + _joined(shaft_compliance, patches))
    ends = np.cumsum([patch.size for patch in patches])[:-1]
    nearest = np.concatenate([gaps == gaps.min() for gaps in np.split(equations.gaps, ends)])
    solved = balance(equations, guess | nearest)
    stiffness = solved.stiffness
    if equations is not without_shafts:
        # A shaft's flexibility would hide the stiffness of the gears
        stiffness = tangent_stiffness(without_shafts, solved.forces > 0)
    turns = dict(zip(drive.members, solved.turns + wind_up, strict=True))
    return [
        Contact(
            patch.model,
            patch.candidates,
            patch.bands,
            patch.cells,
            forces.reshape(patch.cells.separation.shape),
            clearances.reshape(patch.cells.separation.shape),
            _transmission_error(patch, turns),
            float(stiffness),
        )
        for patch, forces, clearances in zip(
            patches, np.split(solved.forces, ends), np.split(solved.clearances, ends), strict=True
        )
    ]


def _gaps(patch: Patch, known: Sequence[Contact], closures: Closures) -> Floats:
    """g₀ (cells,) in mm, with what other loads open."""
    offsets = strip_offsets(patch.candidates, patch.bands) + patch.model.placement.play
    separation = patch.cells.separation.ravel() + patch.by_cell(offsets)
    gaps = patch.by_cell(patch.bands.arms[1]) * separation + opened_gaps(patch, closures)
    for other in known:
        coupling = gear_compliance(patch, other) + shaft_compliance(patch, other)
        gaps += (coupling + crack_compliance(patch, other, closures)) @ other.forces.ravel()
    return gaps


def _levers(patch: Patch, drive: Drive) -> Floats:
    """A (cells, turns). A gear's turn is positive towards its drive flanks."""
    placement, levers = patch.model.placement, np.zeros((patch.size, len(drive.members)))
    for member, arms in zip(placement.members, patch.bands.arms, strict=True):
        levers[:, drive.members.index(member)] = placement.side * patch.by_cell(arms)
    return levers


def _transmission_error(patch: Patch, turns: dict[int, float]) -> float:
    model, placement = patch.model, patch.model.placement
    pinion, wheel = (placement.side * turns[member] for member in placement.members)
    ratio = abs(model.gear_pair.mounting.ratio)
    return float(wheel + ratio * (pinion - model.wind_up) - placement.play)


def _opening(contacts: list[Contact], gear: int, guess: Flags) -> Opening:
    """Of one gear's cracks, under the forces on both sides of its teeth."""
    teeth = [tooth for contact in contacts for tooth in contact.teeth(gear)]
    loads = np.vstack([contact.loads(gear) for contact in contacts])
    return contacts[0].cracks[gear].opening(loads, teeth, contacts[0].mesh_angle(gear), guess)


def _joined(compliance: Callable[[Patch, Patch], Floats], patches: Sequence[Patch]) -> Floats:
    """Between all their cells."""
    blocks = [[compliance(moved, loaded) for loaded in patches] for moved in patches]
    # np.block would copy a single one
    return np.block(blocks) if len(blocks) > 1 else blocks[0][0]
