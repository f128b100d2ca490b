"""What the import has to say, sorted by how much it matters."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...geometry.gears.gear import GEARS
from .model import Component


@dataclass(frozen=True)
class OfGear:
    """A sentence about something of one gear: "The pinion's ...". It may hold for both."""

    gear: str
    words: str

    def __str__(self) -> str:
        return f"The {self.gear}'s {self.words}"


Remark = str | OfGear


@dataclass
class Remarks:
    """Sentences for the user."""

    dropped: list[Remark] = field(default_factory=list)  # in the model, and could change a stress
    doubtful: list[Remark] = field(default_factory=list)  # guessed, and could change a stress
    assumed: list[Remark] = field(default_factory=list)  # routine defaults

    def extend(self, other: "Remarks") -> None:
        self.dropped += other.dropped
        self.doubtful += other.doubtful
        self.assumed += other.assumed


def other_file(part: Component) -> str | None:
    """The name of the file that holds its data, if the model only points to it."""
    source, target = part.value("data_source"), part.value("referenced_component_id")
    # Without a target, and beside values of its own, the source is only a label
    if source and (target is not None or len(part.attributes) == 1):
        return str(source)[:120]
    return None


def condensed(remarks: Iterable[Remark]) -> tuple[str, ...]:
    """Each once. What is said of the pinion and of the wheel alike is said of each gear."""
    unique = dict.fromkeys(remarks)

    def sentence(remark: Remark) -> str:
        if isinstance(remark, OfGear) and all(
            OfGear(gear, remark.words) in unique for gear in GEARS
        ):
            return f"Each gear's {remark.words}"
        return str(remark)

    return tuple(dict.fromkeys(map(sentence, unique)))
