"""The meshing cycle: regular positions, and more wherever a peak could hide between them."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ..errors import Progress, silent
from ..fem.elastic.cache import GearCache
from ..fem.meshing.resolution import resolutions_for
from ..geometry import GearPair
from ..geometry.tca import ContactAnalysis, analyse
from ..numerics import Floats
from ..threads import thread_pool
from .accuracy import estimate_errors
from .backlash import with_tight_flanks
from .building import ModelBuilder
from .layout import System
from .loaded import LoadedPosition
from .peaks import (
    CONTACT_FIGURES,
    ROOT_FIGURES,
    TRANSFER_TOLERANCE,
    Solved,
    foreseen_peaks,
    likely_peaks,
    transfer_points,
)
from .position import Position, PositionSolver
from .solved import SolvedCycle

_PEAK_ROUNDS = 6
# Fewer steps to a pitch than this would spoil the means and the fifth harmonic
_FEWEST_STEPS = 12


def solve(
    system: System,
    angles: Sequence[float] | None = None,
    unloaded: ContactAnalysis | None = None,
    cache: GearCache | None = None,
    progress: Progress = silent,
) -> SolvedCycle:
    """The first mesh at the given angles of its pinion (radians), or else through one cycle.

    `unloaded` is that mesh's contact without load, if it is known.

    >>> from fempipe.case.building import build
    >>> from fempipe.system import Settings, System, solve
    >>> gear_pair = build(fempipe.load_case("fzg-c"))
    >>> system = System.of_pair(gear_pair, torque=100e3, settings=Settings("coarse"))
    >>> (position,) = solve(system, angles=[0.0]).positions
    >>> [round(torque, -2) for torque in position.torques]
    [100000.0, 150000.0]
    """
    gear_pair, settings, cache = system.gear_pair, system.settings, cache or GearCache()
    unloaded = unloaded or analyse(gear_pair)
    wanted = (
        cycle_angles(gear_pair, settings.positions) if angles is None else np.array(angles, float)
    )
    is_cycle = angles is None and len(wanted) > 1
    with thread_pool(cache.threads) as mapper:
        progress("Meshing and condensing the gears", 0, 1)
        builder = ModelBuilder(system, unloaded, cache, mapper)
        resolution, coarser = resolutions_for(gear_pair, settings.resolution)
        model = builder.at(resolution)
        if (tight := with_tight_flanks(system, model)) is not system:
            builder = ModelBuilder(tight, unloaded, cache, mapper)
            model = builder.at(resolution)
        solver = PositionSolver(model, mapper)
        solved = iter(range(1, len(wanted) + 1))
        progress("Solving contact", 0, len(wanted))
        regular = solver.contacts(
            wanted, lambda: progress("Solving contact", next(solved), len(wanted))
        )
        if is_cycle:
            progress("Finding the peaks between positions", 0, 1)
            positions = _with_peaks(solver, regular)
        else:
            positions = solver.completed(regular, solver.root_stresses(regular))
        progress("Estimating the error", 0, 1)
        try:
            errors = estimate_errors(
                solver.model, positions, PositionSolver(builder.at(coarser), mapper)
            )
        except Exception:  # Whatever stops the coarser model, gmsh included, the solution is good
            errors = None
    return SolvedCycle(system, solver.model, positions, is_cycle, errors)


def cycle_angles(gear_pair: GearPair, count: int) -> Floats:
    """So many positions over one pitch about angle 0, both ends included."""
    return gear_pair.angular_pitch * (np.linspace(-0.5, 0.5, count) if count > 1 else np.zeros(1))


def _with_peaks(solver: PositionSolver, regular: list[LoadedPosition]) -> list[Position]:
    """The peaks of the contact are sought first, while another thread finds the root stresses."""
    roots = solver.root_stresses(regular, threads=1)
    loaded, corners = _with_contact_peaks(solver, regular)
    added = [position for position in loaded if position.added]
    positions = _in_order(
        solver.completed(regular + added, chain(roots, solver.root_stresses(added)))
    )
    for _ in range(_PEAK_ROUNDS):
        angles = likely_peaks(positions, ROOT_FIGURES, corners)
        added = _further_contacts(solver, positions, angles)
        if not added:
            break
        positions = _in_order(positions + solver.completed(added, solver.root_stresses(added)))
    return positions


def _with_contact_peaks(
    solver: PositionSolver, regular: list[LoadedPosition]
) -> tuple[list[LoadedPosition], list[float]]:
    """Also returns the transfer points."""
    positions, steps = regular, len(regular) - 1

    def add(angles: list[float]) -> bool:
        nonlocal positions
        added = _further_contacts(solver, positions, angles)
        positions = _in_order(positions + added)
        return bool(added)

    filled = steps * math.ceil(_FEWEST_STEPS / steps)
    add(np.linspace(regular[0].angle, regular[-1].angle, filled + 1).tolist())
    corners, entries = transfer_points(solver, positions)
    # A tip carries load where its pair has only just met, and a light load changes hands in a step
    add(corners + entries)
    foreseen = foreseen_peaks(solver.model, positions)
    for _ in range(_PEAK_ROUNDS):
        if not add(foreseen + likely_peaks(positions, CONTACT_FIGURES, corners)):
            break
        foreseen = []
    return positions, corners


def _further_contacts(
    solver: PositionSolver, positions: Sequence[LoadedPosition], angles: list[float]
) -> list[LoadedPosition]:
    """The contact at those of the angles that are not too near to a solved one."""
    taken = [position.angle for position in positions]
    count, least = len(taken), TRANSFER_TOLERANCE / 2 * solver.model.gear_pair.angular_pitch
    for angle in angles:
        if np.abs(np.array(taken) - angle).min() > least:
            taken.append(angle)
    return solver.contacts(np.array(taken[count:]), added=True)


def _in_order(positions: list[Solved]) -> list[Solved]:
    return sorted(positions, key=lambda position: position.angle)
