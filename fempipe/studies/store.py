"""The finished work of a study, each in a file named for all that its numbers depend on."""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Generic, TypeVar

from ..analysis.results import RunResult
from ..analysis.results.document import FORMAT
from ..analysis.results.encoding import to_json
from ..case import Case
from ..errors import CaseError
from ..io.storage.files import replace_file
from ..io.storage.reading import read_document


@dataclass(frozen=True)
class Outcome:
    """How one design ended."""

    status: str  # "ok", "refused" or "failed"
    reason: str | None = None
    result: RunResult | None = None
    lasting: bool = True  # not if another machine, or another try, might end otherwise
    format: int = FORMAT


@cache
def code_fingerprint() -> str:
    """Of the source itself, which can change within one version."""
    paths = sorted(Path(__file__).parents[1].rglob("*.py"), key=Path.as_posix)
    return digest([path.read_text(encoding="utf-8") for path in paths])


def design_name(case: Case) -> str:
    """The same only for the same case and the same source code."""
    return digest([code_fingerprint(), to_json(case)])


def digest(texts: list[str]) -> str:
    return hashlib.sha256(json.dumps(texts).encode()).hexdigest()[:32]


Document = TypeVar("Document")


@dataclass(frozen=True)
class Store(Generic[Document]):
    """A folder with one JSON file for each finished design or step."""

    folder: Path
    kind: type[Document]

    def find(self, name: str) -> Document | None:
        """A file that is missing or damaged is work still to do."""
        try:
            document: Document = read_document(self.folder / f"{name}.json", self.kind)
        except CaseError:
            return None
        return document

    def keep(self, name: str, document: Document) -> None:
        replace_file(self.folder / f"{name}.json", to_json(document))
