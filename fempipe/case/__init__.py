"""The case: what the user asks for, read from TOML and checked key by key.

The keys come first. `gears` makes one gear of them, `kinds` knows each kind of pair, and `building`
makes the plain objects that the solver takes.
"""

from .files import CaseSource, example_names, example_text, load_case
from .kinds import KINDS, kind_of
from .material_keys import Material
from .model import Case, Gear, LeadCrowning, ProfileCrowning
from .resolved import ResolvedCase, given_table
from .schema import to_table

__all__ = [
    "KINDS",
    "Case",
    "CaseSource",
    "Gear",
    "LeadCrowning",
    "Material",
    "ProfileCrowning",
    "ResolvedCase",
    "example_names",
    "example_text",
    "given_table",
    "kind_of",
    "load_case",
    "to_table",
]
