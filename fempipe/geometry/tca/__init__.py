"""Tooth contact analysis: where rigid flanks come nearest, and the motion that results."""

from importlib import import_module  # SHIM
from typing import Any  # SHIM

from .gaps import ContactLine, Gaps, contact_line, contact_line_across_face, gaps
from .nearest import ContactPoint, nearest
from .unloaded import ContactAnalysis, MidCycle, analyse

__all__ = [
    "ContactAnalysis",
    "ContactLine",
    "ContactPoint",
    "Gaps",
    "MidCycle",
    "analyse",
    "contact_line",
    "contact_line_across_face",
    "gaps",
    "nearest",
]


def __getattr__(name: str) -> Any:  # SHIM
    if name != "design":
        raise AttributeError(name)
    return import_module("fempipe.case.building").build
