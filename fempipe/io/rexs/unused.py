"""Remarks on all that a model holds, the import never looked at, and could change a result.

Each component notes which of its values were read. So an attribute that nobody foresaw gets a
remark too, unless `relevance` knows that it is harmless.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from ...geometry.gears.gear import GEARS
from .cases import Draft
from .model import Component, Model
from .placement import shaft_of
from .relevance import is_harmless_type, is_neutral, matters
from .remarks import other_file
from .stages import data_in_stage, flanks_of
from .strengths import lubricants_of
from .versions import NEWEST, version_of

_MOST_PARTS, _MOST_NAMES = 4, 12  # that a remark lists
_RELATIONS = (
    *("assembly", "ordered_assembly", "reference", "ordered_reference", "side", "contact"),
    *("stage", "stage_gear_data", "flank", "manufacturing_step"),
    *("central_shaft", "planet_shaft", "planet_pin", "planet_carrier_shaft"),
)


def unused(drafts: list[Draft], load_cases: list[Model]) -> list[str]:
    """To be asked when the cases are complete. `load_cases` has the model in each that was read."""
    model = drafts[0].model
    # A value that was read on one flank, or on one of like planets, is used on all
    used = {
        (part.type, name, repr(value))
        for part in model.components.values()
        for (name, _), value in part.used.items()
    }
    has_duty = any("duty" in draft.table.get("load", {}) for draft in drafts)
    ignored: dict[str, _Finding] = defaultdict(_Finding)
    varying, private, sentences = _Finding(), _Finding(), []
    families = (family for draft in drafts for family in _families(draft))
    for family in families:
        stated = {name for part in family for name, _ in part.used if _is_stated(part, name)}
        for part in family:
            if part.type != "material" and (source := other_file(part)):
                sentences.append(f"{part} is in another file, {source}, which is not read.")
            for name, values in _values(part, load_cases).items():
                is_read = [(part.type, name, text) in used for text in values]
                pairs = zip(values.values(), is_read, strict=True)
                if all(read or is_neutral(name, value) for value, read in pairs):
                    continue
                if name.startswith("custom_"):
                    private.add(part, name)
                elif not matters(part.type, name, stated):
                    continue
                elif any(is_read):
                    if has_duty:
                        varying.add(part, name)
                else:
                    ignored[part.type].add(part, name)
    sentences += [
        f"These values of {finding.parts()} are not used: {finding.names()}."
        for finding in ignored.values()
    ]
    if varying.spellings:
        sentences.append(
            "These values differ between the load cases, and a duty has only those of its "
            f"heaviest: {varying.names()}."
        )
    if private.spellings:
        sentences.append(f"Only the model's own program knows these values: {private.names(3)}.")
    return sentences + _unknown_types(model)


class _Finding:
    def __init__(self) -> None:
        self.components: dict[str, Component] = {}
        self.spellings: set[str] = set()

    def add(self, part: Component, name: str) -> None:
        self.components[part.id] = part
        self.spellings.add(part.spelling(name))

    def parts(self) -> str:
        return _of_one_type(list(self.components.values()))

    def names(self, most: int = _MOST_NAMES) -> str:
        return _listed(sorted(name[:100] for name in self.spellings), most)


def _listed(words: list[str], most: int) -> str:
    rest = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def _of_one_type(parts: list[Component]) -> str:
    ids = _listed([part.id for part in parts], _MOST_PARTS)
    return str(parts[0]) if len(parts) == 1 else f"{parts[0].type} {ids}"


def _is_stated(part: Component, name: str) -> bool:
    """Some programs write false for a choice that was not made."""
    return str(part.attributes.get(name, ("false",))[0]).lower() != "false"


def _values(part: Component, load_cases: list[Model]) -> dict[str, dict[str, Any]]:
    """The different values of each attribute, by their text."""
    values: dict[str, dict[str, Any]] = defaultdict(dict)
    for state in dict.fromkeys(model.components[part.id] for model in load_cases):
        for name, (value, _) in state.attributes.items():
            values[name][repr(value)] = value
    return values


def _families(draft: Draft) -> Iterator[list[Component]]:
    """The components on which a case depends: those of its mesh, of each gear and of each shaft."""
    model, stage = draft.model, draft.stage
    yield [
        stage.component,
        *filter(None, [stage.planetary]),
        *(data for gear in stage.gears for data in data_in_stage(model, stage, gear)),
        *lubricants_of(model, stage)[:1],
        *model.of_type("gear_unit", "gear_casing"),
    ]
    for name, gear in zip(GEARS, stage.gears, strict=True):
        yield _of_gear(model, gear)
        if "shaft" in draft.table[name]:
            yield _of_shaft(model, shaft_of(model, gear))


def _of_gear(model: Model, gear: Component) -> list[Component]:
    flanks = list(flanks_of(model, gear).values())
    steps = [
        step for flank in flanks for step in model.links(flank, "manufacturing_step", "workpiece")
    ]
    lists = _of_types((part for flank in flanks for part in model.parts(flank)), "point_list")
    bodies = _of_types([*model.parts(gear), *model.holders(gear)], "gear_body")
    near = [
        gear,
        *flanks,
        *(part for origin in (gear, *flanks, *lists) for part in model.referenced(origin)),
        *model.related(gear, "ordered_reference", "origin", "referenced"),
        *(part for step in steps for part in step.values()),
        *bodies,
        *(part for body in bodies for part in model.referenced(body, "material")),
    ]
    return [part for part in near if part.type not in ("sn_curve", "point_list")]


def _of_shaft(model: Model, shaft: Component) -> list[Component]:
    sides = ("inner_part", "outer_part")
    attached = [part for side in sides for part in model.related(shaft, "side", side, "assembly")]
    return [
        shaft,
        *_of_types(model.parts(shaft), "shaft_section", "external_load"),
        *(part for part in attached if "bearing" in part.type or part.type.endswith("coupling")),
    ]


def _of_types(parts: Iterable[Component], *types: str) -> list[Component]:
    return [part for part in parts if part.type in types]


def _unknown_types(model: Model) -> list[str]:
    """The types of components and relations that the import does not handle."""
    strangers = defaultdict(list)
    for part in model.components.values():
        if not (is_harmless_type(part.type) or part.used or part.type.endswith("_stage")):
            strangers[part.type].append(part)
    sentences = [f"{_of_one_type(parts)}: this type is not used." for parts in strangers.values()]
    if kinds := sorted({link.type[:60] for link in model.relations} - set(_RELATIONS)):
        sentences.append(f"Relations of these types are not used: {_listed(kinds, _MOST_NAMES)}.")
    members = {member for link in model.relations for member in link.roles.values()}
    if absent := sorted(member[:20] for member in members - set(model.components)):
        sentences.append(
            f"Relations name components that the file lacks: {_listed(absent, _MOST_NAMES)}."
        )
    if version_of(model) > NEWEST:
        newest = ".".join(map(str, NEWEST))
        sentences.append(f"Whatever REXS has changed since version {newest} is not known.")
    return sentences
