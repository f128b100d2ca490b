"""A system through its meshing cycle: the one way into the solver."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..contact.flaws import Flaws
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
from .solved import RealMeshing, SolvedCycle

# The passage of a tooth with the allowed error is searched from about so many positions a pitch
_ALLOWED_STEPS = 6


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
        solution = _solve_positions(
            system, PositionSolver(model, mapper), wanted, is_cycle, progress
        )
        progress("Estimating the error", 0, 1)
        try:
            coarser_solver = PositionSolver(builder.at(coarser), mapper)
            errors = estimate_errors(model.first, solution.distinct.positions, coarser_solver)
        except Exception:  # Whatever stops the coarser model, gmsh included, the solution is good
            errors = None
    return replace(solution, errors=errors)


def cycle_angles(gear_pair: GearPair, count: int) -> Floats:
    """So many positions over one pitch about angle 0, both ends included."""
    return gear_pair.angular_pitch * (np.linspace(-0.5, 0.5, count) if count > 1 else np.zeros(1))


def _solve_positions(
    system: System, solver: PositionSolver, angles: Floats, is_cycle: bool, progress: Progress
) -> SolvedCycle:
    done = iter(range(1, len(angles) + 1))
    progress("Solving contact", 0, len(angles))

    def one_more() -> None:
        progress("Solving contact", next(done), len(angles))

    if not is_cycle:
        return SolvedCycle(system, solver.model, solver.positions(angles, one_more), False, None)
    alike = replace(solver, system=solver.system.with_flaws(None))
    regular = alike.contacts(angles, one_more)
    progress("Finding the peaks between positions", 0, 1)
    perfect, steps = with_cycle_peaks(alike, regular), filled_steps(len(angles) - 1)
    solution = SolvedCycle(system, solver.model, perfect, True, None)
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
