"""Tooth contact analysis: where rigid flanks come nearest, and the motion that results."""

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
