"""Shortening the tips of a case that fempipe writes itself, until they run clear."""

from collections.abc import Iterator, Mapping
from typing import Any

from ...case import load_case
from ...case.building import BuiltPair, build
from ...case.building.layout import lay_out, nominal_gears
from ...case.kinds import KINDS
from ...case.model import Pair
from ...errors import CaseError
from ...geometry.gears.gear import GEARS
from ...io.rexs.remarks import OfGear

Table = dict[str, Any]
Addenda = dict[str, float]  # in modules, of the "pinion" and the "wheel"

_SLIGHT = 1e-3  # modules of lost clearance
_SHORTEST = 0.6  # addendum that is tried
_STEP, _RING_STEP = 0.05, 0.1
_TIP_KEYS = (".addendum", ".tip_diameter")  # blamed by the refusals that shorter tips may mend


def generate_draft(table: Table) -> tuple[BuiltPair, list[str]]:
    """Shortens, in the table, the tips that are not given and would foul. Says what it changed."""
    given = {"addendum", "tip_diameter"}
    full = {name: 1.0 for name in GEARS if not given & set(table[name])}
    changes = set_addenda(table, full, clear_addenda(table, full))
    return build(load_case(table)), list(map(str, changes))


def clear_addenda(table: Table, full: Addenda, errors: list[CaseError] | None = None) -> Addenda:
    """The longest addenda, up to the full ones, with which the tips run clear.

    If none do, the first refusal is raised. `errors` collects all of them.
    """
    errors = [] if errors is None else errors

    def grazes(addenda: Addenda) -> bool | None:
        """None if the pair is refused."""
        try:
            gear_pair = build(load_case(_with_addenda(table, addenda)))
        except CaseError as error:
            errors.append(error)
            return None
        return any(notice.code == "fillet_interference" for notice in gear_pair.notices)

    longest, grazing = _keeping_clearance(table, full), None
    for addenda in _shortened(longest, _has_ring(table)):
        if (verdict := grazes(addenda)) is False:
            # Often one tip alone was at fault
            restored = (addenda | {name: longest[name]} for name in longest)
            trials = (trial for trial in restored if trial not in (addenda, longest))
            return next((trial for trial in trials if grazes(trial) is False), addenda)
        if verdict is None and not any(key.endswith(_TIP_KEYS) for key in errors[-1].keys):
            break
        if verdict and grazing is None:
            grazing = addenda
    if grazing is None:
        raise errors[0]
    return grazing


def set_addenda(table: Table, full: Addenda, addenda: Addenda) -> list[OfGear]:
    """Write those that are shorter than the full ones into the table, and say so."""
    short = {name: addendum for name, addendum in addenda.items() if addendum < full[name]}
    table |= _with_addenda(table, short)
    return [
        OfGear(
            name,
            f"tips are shortened by {full[name] - addendum:.3f} modules, to an addendum "
            f"of {addendum:g}, so that they run clear.",
        )
        for name, addendum in short.items()
    ]


def _has_ring(table: Table) -> bool:
    return KINDS[table["pair"].get("type") or Pair.type].wheel_sense < 0


def _with_addenda(table: Table, addenda: Mapping[str, float]) -> Table:
    return table | {
        name: table[name] | {"addendum": addendum} for name, addendum in addenda.items()
    }


def _keeping_clearance(table: Table, full: Addenda) -> Addenda:
    """Shifted external gears move apart by less than their shifts, and lose that much."""
    if _has_ring(table):
        return full
    case = load_case(table)
    gears = nominal_gears(case)
    pitch_lines = sum(gear.radius + gear.shift * gear.module for gear in gears)
    lost = (pitch_lines - lay_out(case, gears).designed.centre_distance) / gears[0].module
    return (
        {name: round(addendum - lost, 4) for name, addendum in full.items()}
        if lost > _SLIGHT
        else full
    )


def _shortened(longest: Addenda, internal: bool) -> Iterator[Addenda]:
    """Ever shorter addenda. In a ring it is nearly always the ring's tips that foul."""
    yield longest
    rounds = [(["wheel"], _RING_STEP)] if internal and "wheel" in longest else []
    if not rounds or len(longest) > 1:
        rounds.append((list(longest), _STEP))
    for names, step in rounds:
        for count in range(1, 100):
            shorter = {name: round(longest[name] - count * step, 4) for name in names}
            if min(shorter.values(), default=0) < _SHORTEST:
                break
            yield longest | shorter
