"""The case with every default filled in, which remembers the case as it was given.

Many defaults follow from other keys: the coast angle from the pressure angle, a gear's material
from the common one, the torque from the power. An override must move them too, so it acts on the
case as given.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from .model import Case
from .overrides import holder_of, override, remove, value_at
from .schema import refusal, to_table


@dataclass(frozen=True)
class Origin:
    """The keys in which a resolved case differs from the given one, by their dotted names."""

    filled: dict[str, Any]  # their values in the resolved case
    given: dict[str, Any]  # and in the given one, for those that it had


@dataclass(frozen=True, kw_only=True, eq=False)
class ResolvedCase(Case):
    """A case with every default filled in. It equals any Case that has the same values."""

    origin: Origin = field(compare=False, repr=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Case) and _values(self) == _values(other)

    __hash__ = Case.__hash__

    def with_defaults(self, **tables: Any) -> "ResolvedCase":
        """With more defaults filled in by a later stage. `replace` would count them as given."""
        return resolved(self, replace(self, **tables))


def resolved(source: Case, filled: Case) -> ResolvedCase:
    """`filled`, which is `source` with its defaults, marked with where it came from."""
    before, after = dict(_leaves(given_table(source))), dict(_leaves(to_table(filled)))
    origin = Origin(
        filled={name: value for name, value in after.items() if value != before.get(name)},
        given={name: value for name, value in before.items() if value != after.get(name)},
    )
    return with_origin(filled, origin)


def with_origin(filled: Case, origin: Origin) -> ResolvedCase:
    return ResolvedCase(**_values(filled), origin=origin)


def given_table(case: Case) -> dict[str, Any]:
    """The case as it was given, as nested dictionaries without the keys at their defaults.

    A filled value that has been changed since, in a copy or in a saved file, counts as given.
    """
    values = to_table(case)
    if not isinstance(case, ResolvedCase):
        return values
    filled, given = case.origin.filled, case.origin.given
    current = {name: value_at(values, name) for name in filled | given}
    changed = {name: value for name, value in current.items() if not _same(value, filled.get(name))}
    for name in current:
        remove(values, name)
    for name, value in given.items():
        if name not in changed:
            holder, last = holder_of(values, name)
            holder[last] = value
    override(values, {name: value for name, value in changed.items() if value is not None})
    return values


def read_origin(value: Any) -> Origin:
    """From the table that a result holds."""
    parts = [value_at(value, name) for name in ("filled", "given")]
    if not all(isinstance(part, Mapping) for part in parts):
        raise refusal("origin", value, "fempipe writes this table itself; remove it")
    return Origin(*map(dict, parts))


def _same(first: Any, second: Any) -> bool:
    """A saved case has lists for tuples."""
    if isinstance(first, list | tuple) and isinstance(second, list | tuple):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(_same(first[k], second[k]) for k in first)
    return bool(first == second)


def _values(case: Case) -> dict[str, Any]:
    return {declared.name: getattr(case, declared.name) for declared in fields(Case)}


def _leaves(values: Mapping[str, Any], path: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, f"{path}{name}.")
        else:
            yield path + name, value
