"""Changes to the loaded flanks, written as the keys that a user should set."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...case.building import BuiltGear, BuiltPair
from ...case.model import Modifications
from ...case.schema import to_table
from ...errors import Notice
from ...geometry.flanks.relief import AMOUNTS, LARGEST_AMOUNT

Value = float | str

# A coast table of its own takes the chamfer from the other table, and never these
_NOT_COPIED = ("flanks", "blend", "tip_chamfer", "tip_rounding", "deviations")


@dataclass(frozen=True)
class Advised(Notice):
    """A warning whose remedy suits one torque. `finding` is its message without that remedy."""

    finding: str


@dataclass
class Advice:
    """New values of the modifications of the flanks that carry load, in mm."""

    gear_pair: BuiltPair
    changes: dict[str, dict[str, Value]] = field(default_factory=dict)  # by the gear's name

    def table(self, gear: BuiltGear) -> str:
        """The coast flanks get a table of their own, so that the drive flanks stay as they are."""
        name = "coast_modifications" if self.gear_pair.is_mirrored else "modifications"
        return f"{gear.name}.{name}"

    def drawn(self, gear: BuiltGear) -> Modifications:
        return self.gear_pair.loaded_modifications(gear)

    def set(self, gear: BuiltGear, values: Mapping[str, Value]) -> None:
        """An amount is held to the largest that a case may give."""
        largest = 0.99 * LARGEST_AMOUNT * self.gear_pair.module
        for key, value in values.items():
            held = max(min(float(value), largest), -largest) if key in AMOUNTS else value
            self.changes.setdefault(gear.name, {})[key] = held

    def __str__(self) -> str:
        """Such as `pinion.modifications.tip_relief = "20 um", tip_relief_length = 3`."""
        tables = []
        for gear in self.gear_pair.gears:
            if changes := self.changes.get(gear.name):
                kept = {
                    key: value
                    for key, value in self._inherited(gear).items()
                    if not _is_set(key, changes)
                }
                settings = (_setting(*change) for change in (changes | kept).items())
                tables.append(f"{self.table(gear)}.{', '.join(settings)}")
        return "; and ".join(tables)

    def _inherited(self, gear: BuiltGear) -> dict[str, Value]:
        """What the coast flanks have from the drive flanks' table, and a new table must repeat."""
        if not self.gear_pair.is_mirrored or gear.keys.coast_modifications:
            return {}
        return {
            key: value
            for key, value in to_table(self.drawn(gear)).items()
            if key not in _NOT_COPIED
        }


def _is_set(key: str, changes: Mapping[str, Value]) -> bool:
    """A relief's length replaces its diameter."""
    return key in changes or key.replace("_diameter", "_length") in changes


def _setting(key: str, value: Value) -> str:
    if isinstance(value, str):
        return f'{key} = "{value}"'
    if key in AMOUNTS:
        return f'{key} = "{round(1e3 * value, 1):zg} um"'
    return f"{key} = {value:.6g}"
