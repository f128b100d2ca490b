"""The kinds of pair. Each has a folder, and a place in the table here."""

from ..model import Case
from .base import Kind
from .crossed import CrossedKind
from .face import FaceKind
from .internal import InternalKind
from .parallel import ParallelKind
from .rack import RackKind

# By the value of `pair.type`
KINDS: dict[str, Kind] = {
    kind.name: kind
    for kind in (ParallelKind(), CrossedKind(), InternalKind(), FaceKind(), RackKind())
}


def kind_of(case: Case) -> Kind:
    return KINDS[case.pair.type]
