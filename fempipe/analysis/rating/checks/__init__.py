"""The ways in which a gear may fail. To rate another, write its `Check` and add it to this list."""

from .check import Check
from .pitting import Pitting
from .root_fatigue import RootFatigue
from .root_static import RootStatic

CHECKS: list[Check] = [
    Pitting(),
    RootFatigue(),
    RootStatic(),
]


def check_of(mode: str) -> Check:
    """The check of a verdict's mode."""
    return next(check for check in CHECKS if check.mode == mode)
