"""What can go wrong, what is only worth a warning, and how a caller hears of both."""

from collections.abc import Callable, Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any, Self, TypeAlias


class FempipeError(Exception):
    """Base of every error that fempipe raises on purpose."""

    def prefixed(self, words: str) -> Self:
        """The same error, with these words before its message."""
        error = copy(self)
        error.args = (f"{words}{self}",)
        return error


class CaseError(FempipeError):
    """The input is wrong, or describes gears that cannot be made or cannot run.

    The message is for people, and these attributes are for code that mends a case.

    Attributes:
        keys: The dotted keys at fault, the likeliest first. Empty if the error names none.
        most: The largest value that the first of them may have, if that is known.
    """

    def __init__(self, message: str, keys: Iterable[str] = (), most: float | None = None) -> None:
        super().__init__(message)
        self.keys, self.most = tuple(keys), most


class TooLargeError(CaseError):
    """The model needs more memory than this machine has."""


class AnalysisError(FempipeError):
    """The input is sound, but no trustworthy answer was reached or written."""


class WriteError(AnalysisError):
    """The answer was reached and is in `result`, but not all of its files could be written."""

    def __init__(self, message: str, result: Any = None) -> None:
        super().__init__(message)
        self.result = result


@dataclass(frozen=True)
class Notice:
    """A warning: a stable code for programs and a sentence for people."""

    code: str
    message: str


Progress: TypeAlias = Callable[[str, int, int], None]  # a stage, the steps done, and all its steps
Warn: TypeAlias = Callable[[Notice], None]


def silent(*_: object) -> None:
    """For a caller who wants to hear nothing."""
