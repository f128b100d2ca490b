"""Making the drafts of a gearbox run, with one tip for each gear in all its meshes."""

from collections.abc import Callable, Mapping
from fnmatch import fnmatchcase
from itertools import accumulate
from typing import Any, TypeVar

from ...case import load_case, to_table
from ...case.building import BuiltPair, build
from ...errors import CaseError
from ...geometry.gears.gear import GEARS
from ...io.rexs.cases import Draft
from ...io.rexs.remarks import OfGear
from .tips import Addenda, clear_addenda, set_addenda

Outcome = TypeVar("Outcome")

# In modules
_USUAL_SHORTENING = 0.099
_SHARPEST = 0.05  # tip radius of a tool
# A case runs without these keys and tables, so a value that it refuses is dropped and named
_DISPENSABLE_OF_GEAR = (
    *("material.*", "modifications.*", "coast_modifications.*", "tool.*"),
    *("shaper", "shaft", "body", "tool_tip_radius", "bore_diameter", "rim_depth"),
    *("thickness_allowance", "accuracy_grade", "flank_roughness", "root_roughness"),
)
_DISPENSABLE = (
    *(f"{gear}.{key}" for gear in GEARS for key in _DISPENSABLE_OF_GEAR),
    *("rating.*", "lubrication.*", "load.life"),
)
_INDISPENSABLE = (".youngs_modulus", ".poisson_ratio")


def check_keys(draft: Draft, overrides: Mapping[str, Any] | None) -> None:
    """Raises CaseError if the draft makes no case."""
    _conceding(draft, overrides, lambda _: load_case(draft.table))


def finish(drafts: list[Draft], overrides: Mapping[str, Any] | None) -> list[BuiltPair | CaseError]:
    """Complete each table. Gives its gears, or the reason why it will not run."""
    full = [_free_addenda(draft, overrides) for draft in drafts]
    shortest: dict[str, float] = {}
    for draft, free in zip(drafts, full, strict=True):
        for name, addendum in _clear_addenda(draft, free, overrides).items():
            key = draft.gear_keys[name]
            shortest[key] = min(addendum, shortest.get(key, addendum))
    outcomes = []
    for draft, free in zip(drafts, full, strict=True):
        addenda = {name: shortest[draft.gear_keys[name]] for name in free}
        is_usual = all(free[name] - addenda[name] < _USUAL_SHORTENING for name in free)
        sentences = draft.remarks.assumed if is_usual else draft.remarks.doubtful
        sentences += set_addenda(draft.table, free, addenda)
        plain = _generated(draft, overrides)
        draft.modify(plain.geometry if isinstance(plain, BuiltPair) else None)
        check_keys(draft, overrides)
        _override(draft, overrides)
        outcomes.append(_generated(draft, overrides))
    return outcomes


def _override(draft: Draft, overrides: Mapping[str, Any] | None) -> None:
    if overrides:
        draft.table = to_table(load_case(draft.table, overrides))


def _free_addenda(draft: Draft, overrides: Mapping[str, Any] | None) -> Addenda:
    """Of the gears whose tips neither the model nor the user fixes. Applies the overrides."""
    before = {name: draft.table[name].get("addendum") for name in GEARS}
    _override(draft, overrides)
    return {
        name: addendum or 1.0
        for name, addendum in before.items()
        if "tip_diameter" not in draft.table[name] and draft.table[name].get("addendum") == addendum
    }


def _clear_addenda(draft: Draft, full: Addenda, overrides: Mapping[str, Any] | None) -> Addenda:
    try:
        return _conceding(draft, overrides, lambda errors: clear_addenda(draft.table, full, errors))
    except CaseError:
        return full


def _generated(draft: Draft, overrides: Mapping[str, Any] | None) -> BuiltPair | CaseError:
    try:
        return _conceding(draft, overrides, lambda _: build(load_case(draft.table)))
    except CaseError as error:
        return error


def _conceding(
    draft: Draft, overrides: Mapping[str, Any] | None, attempt: Callable[[list[CaseError]], Outcome]
) -> Outcome:
    """Repeat the attempt without each dispensable key that it refuses. It may list its refusals."""
    while True:
        errors: list[CaseError] = []
        try:
            return attempt(errors)
        except CaseError as error:
            # The last refusal is the one that shorter tips did not mend
            refusals = (*errors[::-1], error)
            if not any(_drop_refused(draft, refusal, overrides or {}) for refusal in refusals):
                raise


def _drop_refused(draft: Draft, error: CaseError, overrides: Mapping[str, Any]) -> bool:
    """Give up the first dispensable key that the refusal blames. The user's own keys are kept."""
    for dotted in filter(None, map(_dispensable, error.keys)):
        *path, key = dotted.split(".")
        holder = draft.table
        for name in path:
            holder = holder.get(name, {})
        if key not in holder or any(override.lower().startswith(dotted) for override in overrides):
            continue
        if key == "tool_tip_radius" and (radius := _nearest_radius(holder[key], error.most)):
            draft.remarks.doubtful.append(
                OfGear(
                    path[0],
                    f"tool cannot have a tip radius of {holder[key]:g} modules; it is "
                    f"taken as {radius:g}. The root stress depends on it.",
                )
            )
            holder[key] = radius
            return True
        # A relief goes with its extent and shape
        stem = key.partition("_relief")[0] + "_relief"
        for name in [name for name in holder if name == key or name.startswith(stem)]:
            del holder[name]
        draft.remarks.dropped.append(
            f"{dotted} has its default, because the case refuses the model's. {error}."
        )
        return True
    return False


def _dispensable(dotted: str) -> str | None:
    """What must go to be rid of this key: itself, or the table that holds it. None if it stays."""
    holders = accumulate(dotted.split("."), lambda table, name: f"{table}.{name}")
    dispensable = next(
        (
            holder
            for holder in holders
            if any(fnmatchcase(holder, pattern) for pattern in _DISPENSABLE)
        ),
        None,
    )
    return None if dispensable is None or dispensable.endswith(_INDISPENSABLE) else dispensable


def _nearest_radius(refused: float, most: float | None) -> float | None:
    """A slightly rounded tip for a sharp one, and a fully round tip for one that does not fit."""
    if refused < _SHARPEST:
        return _SHARPEST
    return most if most and _SHARPEST <= most < refused else None
