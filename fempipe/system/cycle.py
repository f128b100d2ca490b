"""A system through its meshing cycle: the one way into the solver."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..contact.flaws import Flaws
from ..contact.model import SystemModel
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
from .peak_search import filled_steps, with_cycle_peaks
from .position import Position, PositionSolver
from .real_cycle import RealCycle
from .solved import Errors, RealMeshing, SolvedCycle

# The passage of a tooth with the allowed error is searched from about so many positions a pitch
_ALLOWED_STEPS = 6

Answer = TypeVar("Answer")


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
        intact = builder.at(resolution)
        if (tight := with_tight_flanks(system, intact)) is not system:
            builder = ModelBuilder(tight, unloaded, cache, mapper)
            intact = builder.at(resolution)
        # Cracks are condensed in another thread, while this one goes on
        cracked, coarser_intact = builder.cracking(intact), _if_it_works(builder.at, coarser)
        perfect = None
        if is_cycle:
            perfect = _perfect_cycle(
                PositionSolver(intact.with_flaws(None), mapper), wanted, progress
            )
        solver = PositionSolver(cracked(), mapper)
        coarser_model = builder.cracking(coarser_intact) if coarser_intact else None
        if perfect:
            solution = _with_flaws(system, solver, perfect, progress)
        else:
            positions = solver.positions(wanted, _counter(progress, len(wanted)))
            solution = SolvedCycle(system, solver.model, positions, False, None)
        progress("Estimating the error", 0, 1)

        def errors(model: Callable[[], SystemModel]) -> Errors:
            coarser_solver = PositionSolver(model(), mapper)
            return estimate_errors(solver.model, solution.distinct.positions, coarser_solver)

        return replace(
            solution, errors=_if_it_works(errors, coarser_model) if coarser_model else None
        )


def _if_it_works(step: Callable[..., Answer], *arguments: object) -> Answer | None:
    """For the coarser model: whatever stops it, gmsh included, the solution is good."""
    try:
        return step(*arguments)
    except Exception:
        return None


def cycle_angles(gear_pair: GearPair, count: int) -> Floats:
    """So many positions over one pitch about angle 0, both ends included."""
    return gear_pair.angular_pitch * (np.linspace(-0.5, 0.5, count) if count > 1 else np.zeros(1))


def _counter(progress: Progress, total: int) -> Callable[[], None]:
    """To be called as each contact is solved."""
    done = iter(range(1, total + 1))
    progress("Solving contact", 0, total)
    return lambda: progress("Solving contact", next(done), total)


def _perfect_cycle(solver: PositionSolver, angles: Floats, progress: Progress) -> list[Position]:
    regular = solver.contacts(angles, _counter(progress, len(angles)))
    progress("Finding the peaks between positions", 0, 1)
    return with_cycle_peaks(solver, regular)


def _with_flaws(
    system: System, solver: PositionSolver, perfect: list[Position], progress: Progress
) -> SolvedCycle:
    """Those that the teeth have, and the error that they are allowed."""
    solution = SolvedCycle(system, solver.model, perfect, True, None)
    steps = filled_steps(system.settings.positions - 1)
    if solver.model.real_teeth:
        solution = _with_real_teeth(solution, RealCycle(solver, perfect, steps, progress))
    if system.allowed_pitch_error:
        flaws = Flaws(pitch=(system.allowed_pitch_error,)), Flaws()
        allowed = replace(solver, system=solver.system.with_flaws(flaws))
        cycle, spacing = RealCycle(allowed, perfect, steps, progress), steps // _ALLOWED_STEPS
        positions = cycle.positions(cycle.around([0])[::spacing], spacing)
        allowed_tooth = SolvedCycle(system, allowed.model, positions, False, None)
        solution = replace(solution, allowed_tooth=allowed_tooth)
    return solution


def _with_real_teeth(perfect: SolvedCycle, cycle: RealCycle) -> SolvedCycle:
    teeth, asked = cycle.teeth, perfect.system.settings.pitches
    pitches = asked or max(teeth.count(gear) for gear in (0, 1) if teeth.flaws[gear])
    steps, period = cycle.through(pitches), teeth.period * len(cycle.even)
    worst = cycle.around(cycle.worst_pairs())
    # Those that the pitches do not hold, even a period later
    beyond = worst[worst % period >= steps[-1]] if pitches < teeth.period else worst[:0]
    left_out: list[Position] = []
    if asked and len(beyond):
        left_out = cycle.positions(worst)
    elif len(beyond):
        steps = np.union1d(steps, np.concatenate([beyond - 1, beyond + 1, beyond]) % period)
    positions = cycle.positions(steps)
    real = RealMeshing(pitches, perfect.positions, cycle.signal(), left_out)
    return replace(perfect, positions=positions, real=real)
