"""Cases from files, shipped examples and dictionaries, with overrides."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import CaseError
from ..geometry.gears.gear import GEARS
from .decoding import UNKNOWN, code_page_remedy, decode, read_bytes, read_text
from .kinds import KINDS, kind_of
from .model import ALTERNATIVES, Case
from .overrides import holder_of, lower_case, override, value_at
from .pitch_deviations import names_file
from .resolved import Origin, ResolvedCase, given_table, read_origin, with_origin
from .schema import choice, from_table, read_value, refusal, to_table

CaseSource: TypeAlias = Case | Mapping[str, Any] | str | os.PathLike[str]

_FILE_KEYS = [
    f"{gear}.{key}"
    for gear in GEARS
    for key in (
        *("modifications.deviations", "coast_modifications.deviations", "tool.profile"),
        *("errors.pitch", "errors.pitch.file"),
    )
]


def load_case(source: CaseSource, overrides: Mapping[str, Any] | None = None) -> Case:
    """Read and check a case.

    `source` is a path, the name of a shipped example, a dictionary shaped like the file, or a
    Case. `overrides` maps dotted keys to values, as `--set` does. If the source is the case of a
    result, they act on that case as it was given, and its defaults are found again.

    >>> case = fempipe.load_case("spur", {"load.torque": "0.25 kN*m"})
    >>> case.pinion.teeth, case.load.torque
    (21, 250.0)
    """
    values, origin = _read(source)
    if origin:
        filled = with_origin(_checked(values), origin)
        if not overrides:
            return filled
        values = given_table(filled)
    override(values, overrides or {})
    return _checked(values)


def _read(source: CaseSource) -> tuple[dict[str, Any], Origin | None]:
    if isinstance(source, Case):
        return to_table(source), source.origin if isinstance(source, ResolvedCase) else None
    if isinstance(source, Mapping):
        values = lower_case(source)
    else:
        path = _locate(Path(source))
        values = {"name": path.stem} | lower_case(_parse(path))
        for dotted in _FILE_KEYS:
            if isinstance(relative := value_at(values, dotted), str) and names_file(relative):
                holder, name = holder_of(values, dotted)
                holder[name] = str(path.parent / relative.replace("\\", "/"))
    return values, read_origin(values.pop("origin")) if "origin" in values else None


def _checked(values: dict[str, Any]) -> Case:
    for kind in KINDS.values():
        kind.recognise(values)
    if (name := value_at(values, "pair.type")) is not None:
        read_value("pair.type", name, choice(*KINDS))
    case = from_table(Case, values)
    kind_of(case).check_given(case)
    for first, second in ALTERNATIVES:
        if value_at(values, first) is not None and (value := value_at(values, second)) is not None:
            raise refusal(second, value, f"{first} is given too; keep one of the two")
    return case


def example_names() -> list[str]:
    """The names of the shipped examples.

    >>> "helical-stage" in fempipe.example_names()
    True
    """
    return sorted(path.stem for path in _examples().glob("*.toml"))


def example_text(name: str) -> str:
    if name not in example_names():
        raise CaseError(f'no example is called "{name}": choose {", ".join(example_names())}')
    return read_text(_examples() / f"{name}.toml")


def _examples() -> Path:
    package = Path(__file__).parents[1]
    # A wheel holds the examples inside the package, a checkout beside it
    return package / "cases" if (package / "cases").is_dir() else package.parent / "cases"


def _locate(path: Path) -> Path:
    if str(path) in example_names() and not path.is_file():
        return _examples() / f"{path}.toml"
    if not os.path.exists(path):  # noqa: PTH110 (Path.exists raises on an overlong name)
        raise CaseError(
            f'no case file or example is called "{path}": give a path, or one of '
            + ", ".join(example_names())
        )
    return path


def _parse(path: Path) -> dict[str, Any]:
    data = read_bytes(path)
    text = decode(data, str(path))
    lines = text.split("\n")

    def unreadable(line: str) -> CaseError:
        return CaseError(f"{path} has unknown letters in `{line[:80]}`: {code_page_remedy(data)}")

    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = lines[int(place[1]) - 1].strip() if place else ""
        # The second byte of a Japanese or Chinese letter may be a backslash, which breaks the TOML
        suspects = list(filter(_has_unknown_letter, [line] if place else lines))
        if suspects:
            raise unreadable(suspects[0].strip()) from None
        raise CaseError(
            f"{path} is not valid TOML: {error}{f' in `{line[:80]}`' if line else ''}. Write "
            'key = value, with a decimal point, and text and units in quotes: "20 um"'
        ) from None
    if UNKNOWN in repr(values):
        suspects = list(filter(_has_unknown_letter, lines)) or [
            text_line for text_line in lines if UNKNOWN in text_line
        ]
        raise unreadable("".join(suspects[:1]).strip())
    return values


def _has_unknown_letter(line: str) -> bool:
    return UNKNOWN in line.partition("#")[0]
