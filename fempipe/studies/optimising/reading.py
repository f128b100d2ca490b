"""From the arguments of `optimise` to a problem, or to a refusal before any work."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...analysis.results.optimum import FIGURES, FreeKey
from ...arguments import argument, plain
from ...case import Case
from ...case.building import build, operating_points
from ...case.building.flaws import flawed_keys_of
from ...case.overrides import plain_key
from ...case.schema import Reader, all_keys, count, quantity, read_value, reader_of, refusal
from ...case.units import LENGTH, NUMBER, STRESS, Dimension
from ...errors import CaseError
from ..plan import read_tolerance, tolerance_key
from .points import moved
from .problem import Problem
from .usual import expected_deflection, step_of, usual_keys

_USUAL_AIMS = ("transmission_error", "flank_pressure")
_UNLOADED_TIP = 0.02  # of the largest force over the face width
_MOST_KEYS, _MOST_TOLERANCES = 24, 4
_MICRONS = Dimension({"um": 1.0} | {unit: 1e3 * size for unit, size in LENGTH.factors.items()})
_LIMITS = {
    "transmission_error": quantity(_MICRONS, 0, 1e6, above=True),
    "flank_pressure": quantity(STRESS, 0, 1e6, above=True),
    "root_stress": quantity(STRESS, 0, 1e6, above=True),
    "tip_load": quantity(Dimension({"N/mm": 1.0, "kN/m": 1.0}), 0, 1e9),
    "face_load_factor": quantity(NUMBER, 1, 1e3),
    "loss": quantity(NUMBER, 0, 1e3, above=True),
}
_UNIT = re.compile(r"[\s\d.+−-]*(?:e[-+]?\d+)?\s*(.*)", re.IGNORECASE | re.DOTALL)


def read_problem(
    case: Case,
    free: Mapping[str, Any],
    minimise: Iterable[str] | str,
    limits: Mapping[str, Any],
    tolerances: Mapping[str, Any],
    seed: int | str,
) -> Problem:
    named = [minimise] if isinstance(minimise, str) else minimise
    aims = tuple(
        dict.fromkeys(
            _figure("minimise", name) for names in named for name in str(names).split(",")
        )
    )
    given = {_figure("limits", name): value for name, value in limits.items()}
    most = {
        name: read_value(f"{argument('limits')} {name}", value, _LIMITS[name])
        for name, value in given.items()
    }
    widths = _tolerances(tolerances)
    _refuse_flaws([*flawed_keys_of(case), *map(plain_key, free)])
    if case.analysis.positions < 2:
        remedy = "a design is judged over a whole cycle; give at least 2, or leave it out"
        raise refusal("analysis.positions", case.analysis.positions, remedy)
    gear_pair = build(case)
    torques = tuple(point.signed_torque for point in gear_pair.case.load.points())
    force = 1e3 * max(map(abs, torques)) / gear_pair.mounting.base_radii[0]
    line_load = force / float(np.ptp(gear_pair.common_face))
    deflection = expected_deflection(gear_pair, 1e3 * max(map(abs, torques)))
    if len(free) > _MOST_KEYS:
        raise CaseError(f"{argument('free')} has {len(free)} keys: give at most {_MOST_KEYS}")
    keys = tuple(
        _free_key(plain_key(key), bounds, gear_pair.module) for key, bounds in free.items()
    )
    fixed: dict[str, Any] = {}
    if not keys:
        keys, fixed = usual_keys(gear_pair, torques, deflection, widths)
    if not aims and any(free_key.key.endswith(("tip_relief", "root_relief")) for free_key in keys):
        most.setdefault("tip_load", float(f"{_UNLOADED_TIP * line_load:.2g}"))
    problem = Problem(
        case=case,
        free=keys,
        fixed=fixed,
        aims=aims or _USUAL_AIMS,
        limits=most,
        tolerances=widths,
        torques=torques,
        line_load=line_load,
        deflection=deflection,
        seed=int(read_value(argument("seed"), seed, count(0, 2**32))),
    )
    for offsets in dict.fromkeys(point.offsets for point in problem.points):
        operating_points(build(moved(case, offsets)))
    _try_bounds(problem)
    return problem


def _refuse_flaws(keys: list[str]) -> None:
    """Each design would take a revolution of the full solver, and would suit only this one gear."""
    for key in keys:
        if key.split(".")[1:2] in (["errors"], ["damage"]):
            raise CaseError(
                f"{key}: optimise designs for perfect teeth; leave the key out, and then run the "
                "best design with it",
                [key],
            )


def _figure(flag: str, given: str) -> str:
    if (name := re.sub(r"[\s-]+", "_", str(given).strip().lower())) not in FIGURES:
        raise refusal(argument(flag), given, "choose among " + ", ".join(FIGURES))
    return name


def _tolerances(given: Mapping[str, Any]) -> dict[str, float]:
    if len(given) > _MOST_TOLERANCES:
        raise CaseError(
            f"{argument('tolerances')} has {len(given)} keys, and each doubles the work: give at "
            f"most {_MOST_TOLERANCES}, or add the errors of alignment up in misalignment.mesh"
        )
    return {
        tolerance_key(key): read_tolerance(tolerance_key(key), amount)
        for key, amount in given.items()
    }


def _free_key(key: str, bounds: Any, module: float) -> FreeKey:
    """`bounds` are "LOW:HIGH" or a pair. A bound without a unit takes the other's."""
    read, name = reader_of(Case, key), f"{argument('free')} {key}"
    if key not in all_keys(Case, ""):
        raise refusal(name, bounds, "a key in a list cannot be free; use sweep")
    if not hasattr(read, "unit") or key.startswith("analysis."):
        raise refusal(name, bounds, "only a number that describes the gears can be free")
    ends = bounds.split(":") if isinstance(bounds, str) else plain(bounds)
    if not isinstance(ends, Iterable) or len(ends := list(ends)) != 2:
        raise refusal(name, bounds, "give the lowest and the highest value, such as 0:40um")
    units = [
        match[1] if isinstance(end, str) and (match := _UNIT.match(end)) else None for end in ends
    ]
    if "" in units and (unit := units[0] or units[1]):
        ends = [
            end if written_unit else f"{end} {unit}"
            for end, written_unit in zip(ends, units, strict=True)
        ]
    low, high = (_bound(name, end, read) for end in ends)
    if not low < high:
        raise refusal(name, bounds, "give the lower bound first, and a higher one after it")
    whole = isinstance(high, int)
    return FreeKey(key, low, high, 1 if whole else step_of(key, low, high, module))


def _bound(name: str, value: Any, read: Reader) -> float:
    number = read_value(name, value, read)
    if isinstance(number, str):
        raise refusal(name, value, "give a number")
    return number if isinstance(number, int) else float(f"{number:.12g}")


def _try_bounds(problem: Problem) -> None:
    """Some of a key's range may give no gears. If most of it gives none, it is a mistake."""
    low, high = problem.bounds
    for index in range(len(problem.free)):
        refusals = []
        for share in (1.0, 0.5, 0.0):
            values = np.array(problem.start)
            values[index] = low[index] + share * (high[index] - low[index])
            try:
                build(problem.design_case(problem.rounded(values)))
            except CaseError as error:
                refusals.append(error)
            if len(refusals) == 2:
                raise refusals[0]
            if share < 1 and not refusals:
                break
