"""Advice on the geometry that has been tried: the values that mend a warning or a refusal."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import tee

from ..analysis.results import CheckResult
from ..case import Case, CaseSource, given_table, kind_of, load_case, to_table
from ..case.building import BuiltPair, build, operating_points
from ..case.building.generating import generate_as_given
from ..case.overrides import remove, value_at
from ..errors import CaseError, Notice
from ..geometry.flanks.relief import AMOUNTS
from ..geometry.gears.gear import GEARS
from ..geometry.tca import analyse
from .remedies import FOR_WARNINGS, Changes, Editor, Remedy, for_refusal
from .solving import check_pair

_CROWNINGS = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32)  # µm per mm of module
# A slip in one of these ends in a refusal of the tooth's main dimensions
_DETAILS = (
    "pair.backlash",
    "misalignment.centre_distance",
    *(
        f"{gear}.{key}"
        for gear in GEARS
        for key in (
            *("thickness_allowance", "span", "over_pins", "tip_diameter"),
            *("tool.grinding_depth", "tool.grinding_stock", "tool.protuberance"),
            *("profile_crowning.vertex", "profile_crowning.coefficient"),
            *("lead_crowning.vertex", "lead_crowning.coefficient"),
            *(
                f"{flanks}modifications.{amount}"
                for flanks in ("", "coast_")
                for amount in (*AMOUNTS, "tip_chamfer", "tip_rounding", "deviations")
            ),
        )
    ),
)
_MAIN_DIMENSIONS = (".addendum", ".dedendum", ".shift", ".tool_tip_radius")
_NEAR_REFUSAL = {"thin_tip", "low_contact_ratio", "small_clearance"}


@dataclass(frozen=True)
class _Trial:
    """The case with some changes: its gears and the codes of their warnings, or its refusal."""

    changes: Changes
    gear_pair: BuiltPair | None = None
    codes: frozenset[str] = frozenset()
    error: CaseError | None = None

    def has(self, fault: str | CaseError) -> bool:
        if isinstance(fault, str):
            return fault in self.codes
        return self.error is not None and self.error.keys == fault.keys


def advised(case: CaseSource) -> BuiltPair:
    """The gears of a case, for a command that shows their warnings or their refusal."""
    return with_advice(designed(load_case(case)))


def designed(case: Case) -> BuiltPair:
    """`design`, whose refusals name their likely cause or a change that works."""
    try:
        gear_pair = build(case)
        operating_points(gear_pair)
    except CaseError as error:
        is_explained = kind_of(case).names_remedy(error)
        if is_explained or not any(key.endswith(_MAIN_DIMENSIONS) for key in error.keys):
            raise
        raise _explained_refusal(load_case(given_table(case)), error) from None
    return gear_pair


def with_advice(gear_pair: BuiltPair) -> BuiltPair:
    """With a change that works after each warning about the geometry, and what it costs."""
    notices = _notices(gear_pair)
    if not any(notice.code in FOR_WARNINGS for notice in notices):
        return gear_pair
    # Other dimensions might choose another shaper, so the advice keeps this one
    is_chosen = any(notice.code == "shaper_chosen" for notice in notices)
    shaper = to_table(gear_pair.case.wheel.shaper) if is_chosen else {}
    kept = tuple((f"wheel.shaper.{key}", value) for key, value in shaper.items())
    advice = _advice_by_code(_as_given(gear_pair), kept)
    return replace(
        gear_pair,
        notices=tuple(
            Notice(notice.code, notice.message + advice.get(notice.code, "")) for notice in notices
        ),
    )


def edge_notice(gear_pair: BuiltPair) -> Notice:
    """For flanks that touch on an edge without load, with the least crowning that prevents it."""
    case, path = _as_given(gear_pair), "pinion.modifications."

    def crowned(key: str, steps: int) -> Changes:
        more = 1e-3 * _CROWNINGS[steps] * gear_pair.module
        given = getattr(case.pinion.modifications, key)
        return {path + key: float(f"{given + more:.3g}")} if more else {}

    def is_clear(lead: int, profile: int) -> bool:
        changes = crowned("lead_crowning", lead) | crowned("profile_crowning", profile)
        try:
            return not analyse(build(load_case(case, changes))).edge_contact
        except CaseError:
            return False

    message = "Without load the driving flanks touch on an edge for some or all of the cycle."
    both = _first_that_works(len(_CROWNINGS), lambda steps: is_clear(steps, steps))
    if both == len(_CROWNINGS):
        return Notice("edge_contact", f"{message} Crowning the pinion does not prevent that.")
    profile = _first_that_works(both, lambda steps: is_clear(both, steps))
    lead = _first_that_works(both, lambda steps: is_clear(steps, profile))
    changes = crowned("lead_crowning", lead) | crowned("profile_crowning", profile)
    return Notice(
        "edge_contact",
        f"{message} What works: {_listed(changes)}. Crowning also shortens the contact, which can "
        "lower the safety factors, so compare both designs under load.",
    )


def _first_that_works(count: int, works: Callable[[int], bool]) -> int:
    """The first of so many steps that works, if all after it work too; `count` if none does."""
    return bisect_left(range(count), True, key=works)


def _as_given(gear_pair: BuiltPair) -> Case:
    """But with the coefficients that were found for crownings, whose search is slow."""
    given, filled = given_table(gear_pair.case), to_table(gear_pair.case)
    tables = [f"{gear}.{kind}_crowning" for gear in GEARS for kind in ("profile", "lead")]
    coefficients = {
        f"{table}.coefficient": value_at(filled, f"{table}.coefficient") or 0.0
        for table in tables
        if value_at(given, f"{table}.depth") or value_at(given, f"{table}.transmission_error")
    }
    return load_case(given, coefficients)


def _notices(gear_pair: BuiltPair) -> list[Notice]:
    """With those of the coast flanks, if they are loaded."""
    return list(
        dict.fromkeys(notice for pair, _ in operating_points(gear_pair) for notice in pair.notices)
    )


def _tried(case: Case, changes: Changes) -> _Trial:
    try:
        gear_pair = generate_as_given(load_case(case, changes))
        return _Trial(changes, gear_pair, frozenset(notice.code for notice in _notices(gear_pair)))
    except CaseError as error:
        return _Trial(changes, error=error)


def _mending_trials(
    case: Case, start: Changes, fault: str | CaseError, remedies: Iterable[Remedy]
) -> Iterator[_Trial]:
    """Of each remedy, the least size that ends the fault. That may have another fault."""
    return filter(None, (_least_size(case, start, fault, remedy) for remedy in remedies))


def _least_size(
    case: Case, start: Changes, fault: str | CaseError, remedy: Remedy
) -> _Trial | None:
    tried = cache(lambda size: _tried(case, start | remedy[size]))
    size = _first_that_works(len(remedy), lambda size: not tried(size).has(fault))
    return tried(size) if size < len(remedy) else None


def _followed_up(case: Case, trial: _Trial, known: frozenset[str]) -> Iterator[_Trial]:
    """With a second change, for a fault that the first has brought."""
    try:
        edit = Editor(load_case(case, trial.changes))
        if trial.error:
            yield from _mending_trials(
                case, trial.changes, trial.error, for_refusal(edit, trial.error)
            )
        if new_codes := (trial.codes - known) & set(FOR_WARNINGS):
            assert trial.gear_pair
            code = min(new_codes)
            remedies = FOR_WARNINGS[code](edit, trial.gear_pair)
            yield from _mending_trials(case, trial.changes, code, remedies)
    except CaseError:
        return


@lru_cache(16)
def _advice_by_code(case: Case, kept: tuple[tuple[str, float], ...]) -> dict[str, str]:
    """By the code of the warning. Each piece of it includes the `kept` keys and values."""
    now = _tried(case, dict(kept))
    if (before := _checked(now)) is None:
        return {}
    return {code: _best_advice(case, now, before, code) for code in now.codes & set(FOR_WARNINGS)}


def _best_advice(case: Case, now: _Trial, before: CheckResult, code: str) -> str:
    """The first change that costs nothing; or else one without new warnings that costs least."""
    options: list[tuple[int, float, str]] = []

    def trials() -> Iterator[_Trial]:
        assert now.gear_pair
        remedies = FOR_WARNINGS[code](Editor(case), now.gear_pair)
        first, again = tee(_mending_trials(case, now.changes, code, remedies))
        yield from first
        for trial in again:
            if all(new for new, *_ in options):
                yield from _followed_up(case, trial, now.codes)

    for trial in trials():
        if trial.has(code) or (after := _checked(trial)) is None:
            continue
        new, (loss, cost) = sorted(trial.codes - now.codes), _cost(before, after)
        words = f" What works: {_listed(trial.changes)}.{cost}"
        words += f" It brings the warning {' and '.join(new)}." if new else ""
        if not new and not loss:
            return words
        options.append((len(new), loss, words))
    return min(options)[2] if options else " No small change of this pair's dimensions avoids that."


def _checked(trial: _Trial) -> CheckResult | None:
    try:
        return check_pair(trial.gear_pair) if trial.gear_pair else None
    except CaseError:
        return None


def _cost(before: CheckResult, after: CheckResult) -> tuple[float, str]:
    """The share that is lost, and a sentence on it. Without a rating, of the contact ratio."""
    old, new = (
        min((finding.margin for finding in result.findings.rated), default=0.0)
        for result in (before, after)
    )
    words, caution = "the governing safety factor of the formulas", ""
    if not (old and new):
        old, new = (result.geometry.transverse_contact_ratio for result in (before, after))
        words, caution = "the contact ratio", " It may cost safety, so solve both designs."
    if (loss := 1 - new / old) < 1e-9:
        return 0.0, caution
    share = f"{100 * loss:.1f} %" if loss >= 1e-3 else "under 0.1 %"
    return loss, f" That lowers {words} by {share}.{caution}"


def _explained_refusal(case: Case, error: CaseError) -> CaseError:
    for key in (detail for detail in _DETAILS if detail not in error.keys):
        values = to_table(case)
        if value := value_at(values, key):
            remove(values, key)
            without = _tried(load_case(values), {})
            if without.gear_pair and not without.codes & _NEAR_REFUSAL:
                shown = f"{key} = {value:g}" if isinstance(value, float) else key
                return error.prefixed(
                    f"{shown}: check it and its unit, because the case is accepted without it. "
                    "With it, "
                )
    accepted = _accepted_trial(case, error)
    if accepted is None:
        return error
    return type(error)(f"{error}. What works: {_listed(accepted.changes)}", error.keys, error.most)


def _accepted_trial(case: Case, error: CaseError) -> _Trial | None:
    try:
        first = list(_mending_trials(case, {}, error, for_refusal(Editor(case), error)))
    except CaseError:
        return None
    if accepted := [trial for trial in first if trial.gear_pair]:
        return min(accepted, key=lambda trial: len(trial.codes))
    second = (follow_up for trial in first for follow_up in _followed_up(case, trial, frozenset()))
    return next((trial for trial in second if trial.gear_pair), None)


def _listed(changes: Changes) -> str:
    *others, last = (f"{key} = {value:z.10g}" for key, value in changes.items())
    return f"{', '.join(others)} and {last}" if others else last
