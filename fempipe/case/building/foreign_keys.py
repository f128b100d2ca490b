"""The refusal of a key that only other kinds of pair can take."""

from ..kinds import KINDS, kind_of
from ..model import Case
from ..overrides import value_at
from ..schema import all_keys, refusal, to_table

_ALL_KEYS = tuple(all_keys(Case, ""))


def refuse_foreign_keys(case: Case) -> None:
    given, kind = to_table(case), kind_of(case)
    if "load.force" not in kind.keys and any(point.force for point in case.load.duty or ()):
        remedy = f"a force is for {_kinds_with('load.force')}; give the torque of the pinion"
        raise refusal("load.duty", given["load"]["duty"], remedy)
    foreign = {name for other in KINDS.values() for name in other.keys} - kind.keys
    for name in _ALL_KEYS:
        if name in foreign and (value := value_at(given, name)):
            raise refusal(name, value, f"this is for {_kinds_with(name)}; remove it")


def _kinds_with(name: str) -> str:
    takers = [f'"{kind.name}"' for kind in KINDS.values() if name in kind.keys]
    return "pair.type = " + " or ".join(takers)
