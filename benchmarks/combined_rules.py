"""What must hold for every case. Each rule solves a changed case and compares it with the first.

A rule returns what it found wrong, which is nothing if it holds, or None if it does not apply.
"""

import math
import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from combined_cases import GEARS, PARALLEL_AXES, Table

import fempipe
from fempipe.case.building import build
from fempipe.commands.solving import solve_pair
from fempipe.system import GearCache

# Two solutions of nearly the same case choose their own positions and contact cells
NOISE = 0.01
TINY = 1e-5


class Trial:
    """A case, its result, and its condensed gears for the changed cases."""

    def __init__(self, case: Table) -> None:
        self.case, self._cache = case, GearCache(threads=1)
        self.result = self.solve({})
        self.relief_gain: float | None = (
            None  # the share that advised tip relief adds to the factor
        )

    def solve(self, overrides: Mapping[str, Any], case: Table | None = None) -> fempipe.RunResult:
        gear_pair = build(fempipe.load_case(case or self.case, overrides))
        return solve_pair(gear_pair, cache=self._cache)[0]


Rule = Callable[[Trial], list[str] | None]


def least_factor(result: fempipe.RunResult) -> float:
    """The governing factor. Where a gear is not rated, the least of those that there are."""
    return min(finding.factor or math.inf for finding in result.findings.rated)


def figures(result: fempipe.RunResult, formulas: bool = True) -> dict[str, float]:
    found = {
        f"{finding.gear}'s {finding.mode} factor, {finding.basis}": finding.factor or 0.0
        for finding in result.findings.rated
        if formulas or finding.basis == "computed"
    }
    for number, stress in enumerate(result.duty or [result.stress], 1):
        found |= {
            f"flank pressure {number}": stress.finite_pressure,
            f"pinion's root stress {number}": stress.root_stress_max.pinion,
            f"wheel's root stress {number}": stress.root_stress_max.wheel,
            f"stiffness {number}": stress.mesh_stiffness_n_per_um.mean,
        }
    return found


def differences(
    first: fempipe.RunResult, second: fempipe.RunResult, formulas: bool = True
) -> list[str]:
    before, after = figures(first, formulas), figures(second, formulas)
    if before.keys() != after.keys():
        return [f"only one has {', '.join(sorted(before.keys() ^ after.keys()))}"]
    return [
        f"{name}: {before[name]:.4g} and {after[name]:.4g}"
        for name in before
        if abs(after[name] - before[name]) > NOISE * abs(before[name])
    ]


def more_torque(trial: Trial) -> list[str]:
    """A tenth more torque at every point does not improve the governing factor."""
    load = trial.case["load"]
    if duty := load.get("duty"):
        more = {"load.duty": [point | {"torque": 1.1 * point["torque"]} for point in duty]}
    else:
        more = {"load.torque": 1.1 * load["torque"]}
    before, after = least_factor(trial.result), least_factor(trial.solve(more))
    return [f"the factor rose from {before:.4g} to {after:.4g}"] if after > before else []


def more_misalignment(trial: Trial) -> list[str] | None:
    """A further error may undo one that the case has, but not in both of its directions.

    Crossed and face gears are left out: an error moves their point of contact to where the
    curvature may be better or worse.
    """
    if trial.case["pair"]["type"] not in PARALLEL_AXES:
        return None
    given = trial.case["misalignment"].get("mesh", 0.0)
    step = math.copysign(0.003 * trial.case["pair"]["module"], given)
    before = least_factor(trial.result)
    for mesh in (given + step, given - step):
        after = least_factor(trial.solve({"misalignment.mesh": mesh}))
        if after <= before:
            return []
    return [f"the factor rose from {before:.4g} in both directions, once to {after:.4g}"]


def softer_support(trial: Trial) -> list[str] | None:
    """The mesh is not stiffer on a bearing, fewer bolts, a thinner web or a smaller bore."""
    change = next(_support_changes(trial), None)
    if not change:
        return None
    overrides, is_softer = change
    results = trial.result, trial.solve(overrides)
    stiff, soft = (
        r.stress.mesh_stiffness_n_per_um.mean for r in results[:: 1 if is_softer else -1]
    )
    return [f"{overrides}: {stiff:.4g} N/µm became {soft:.4g}"] if soft > stiff else []


def _support_changes(trial: Trial) -> Iterator[tuple[Table, bool]]:
    """Overrides, each with whether it makes the support softer. The rarest supports come first."""
    bodies = {gear: trial.case[gear].get("body", {}) for gear in GEARS}
    for gear, body in bodies.items():
        if "support" in body:
            yield {f"{gear}.body.support": "bore"}, False
    for gear, body in bodies.items():
        if "web_thickness" in body:
            yield {f"{gear}.body.web_thickness": 0.7 * body["web_thickness"]}, True
    for gear in GEARS[::-1]:
        if "shaft" not in trial.case[gear]:
            depth = getattr(trial.result.case, gear).rim_depth
            yield {f"{gear}.rim_depth": 0.7 * depth}, False


def tiny_change(trial: Trial) -> list[str]:
    """Every number of the case changes a little, and every misalignment leaves 0."""
    case = _nudged(trial.case)
    keys = ["centre_distance", "crossing_angle", "intersecting_angle"]
    keys.append("mesh" if case["pair"]["type"] in PARALLEL_AXES else "shaft_angle")
    case["misalignment"] = dict.fromkeys(keys, TINY) | case["misalignment"]
    return differences(trial.result, trial.solve({}, case))


def _nudged(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _nudged(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_nudged(item) for item in value]
    return value * (1 + TINY) if isinstance(value, float) else value


def duty_of_one_point(trial: Trial) -> list[str] | None:
    """It rates as the single torque does."""
    load = trial.case["load"]
    if "duty" in load:
        return None
    sign = -1 if load["flank"] == "coast" else 1
    point = {"torque": sign * load["torque"], "speed": sign * load["speed"], "hours": load["life"]}
    case = trial.case | {"load": {"driver": load["driver"], "duty": [point]}}
    return differences(trial.result, trial.solve({}, case))


def very_stiff_shaft(trial: Trial) -> list[str] | None:
    """It gives the stresses of a fixed bore. The formulas assume a shaft where none is given."""
    pinion = trial.case["pinion"]
    takes_shaft = trial.case["pair"]["type"] in ("parallel", "internal")
    if not takes_shaft or "shaft" in pinion or "support" in pinion.get("body", {}):
        return None
    width, bore = pinion["face_width"], trial.result.geometry.pinion.bore_diameter
    shaft = {
        "sections": [{"start": -width, "end": width, "diameter": bore}],
        "bearings": [{"at": -width}, {"at": width}],
        "material": {"youngs_modulus": 2e9},
    }
    return differences(trial.result, trial.solve({"pinion.shaft": shaft}), formulas=False)


def misalignment_as_an_angle(trial: Trial) -> list[str] | None:
    """Inclined axes open the same gap as a mesh misalignment does."""
    if trial.case["pair"]["type"] not in PARALLEL_AXES or "duty" in trial.case["load"]:
        return None
    errors, pinion = trial.case["misalignment"], trial.result.geometry.pinion
    faces = [(trial.case[g].get("offset", 0.0), trial.case[g]["face_width"] / 2) for g in GEARS]
    width = min(z + half for z, half in faces) - max(z - half for z, half in faces)
    # One error is added and the other takes it away again
    gap = 0.002 * trial.case["pair"]["module"]
    angle = math.degrees(gap / width / math.sin(math.radians(pinion.working_pressure_angle)))
    overrides = {
        "misalignment.mesh": errors.get("mesh", 0.0) + gap,
        "misalignment.intersecting_angle": errors.get("intersecting_angle", 0.0) + angle,
    }
    return differences(trial.result, trial.solve(overrides), formulas=False)


def advised(message: str) -> Table:
    """The `key = value` of a message, as overrides. A short key is in the table named before it."""
    overrides, table = {}, ""
    for name, value in re.findall(r'([\w.]+) = ("[^"]*"|-?\d+(?:\.\d+)?(?:e-?\d+)?)', message):
        table = name.rpartition(".")[0] or table
        overrides[f"{table}.{name.rpartition('.')[2]}"] = tomllib.loads(f"v = {value}")["v"]
    return overrides


def _point(notice: fempipe.Notice) -> str:
    return notice.message.partition(":")[0] if notice.message.startswith("At point") else ""


def _bolder(key: str, first: Any, second: Any, trial: Trial) -> Any:
    """Of two values that warnings advise for a key, the one that changes the case more."""
    gear, table, name = key.split(".")
    tables = trial.case[gear]
    given = tables.get(table, tables.get("modifications", {})).get(name, 0.0)
    if name.endswith("shape"):
        return first if second == given else second

    def change(value: float | str) -> float:
        return abs((float(value[:-3]) / 1e3 if isinstance(value, str) else value) - given)

    return max(first, second, key=change)


def advice_on_flanks(trial: Trial) -> list[str] | None:
    """The advised modifications end their warning, and do not lower the governing factor.

    No factor covers a loaded tip, so unloading it may lower one. The warning says so, and the
    change is recorded.
    """
    codes = ("shaft_misalignment", "edge_contact", "sharp_relief")
    notices = [n for n in trial.result.warnings if n.code in codes and advised(n.message)]
    if not notices:
        return None
    overrides: Table = {}
    for notice in notices:
        for key, value in advised(notice.message).items():
            overrides[key] = _bolder(key, overrides.get(key, value), value, trial)
    mended = trial.solve(overrides)
    followed = {(notice.code, _point(notice)) for notice in notices}
    faults = [f"it stays: {n.message}" for n in mended.warnings if (n.code, _point(n)) in followed]
    before, after = least_factor(trial.result), least_factor(mended)
    if trial.result.safety and trial.result.safety.tip_loaded:
        trial.relief_gain = after / before - 1
    elif after < (1 - NOISE) * before:
        faults.append(f"the factor fell from {before:.4g} to {after:.4g}")
    return faults


RULES: tuple[Rule, ...] = (
    more_torque,
    more_misalignment,
    softer_support,
    tiny_change,
    duty_of_one_point,
    very_stiff_shaft,
    misalignment_as_an_angle,
    advice_on_flanks,
)
