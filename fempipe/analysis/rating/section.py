"""A section of a result in which each check has an entry."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self


@dataclass(frozen=True)
class CheckSection:
    """An entry is the field of its name. Without such a field, it stands under `others`.

    So a new check needs no change to the result documents, and may get a field of its own later.
    """

    def entry(self, key: str) -> Any:
        """None if there is none."""
        return getattr(self, key) if self._has_field(key) else self._others.get(key)

    def with_entry(self, key: str, value: Any) -> Self:
        if self._has_field(key):
            return replace(self, **{key: value})
        entries = self._others | {key: value}
        others = {name: entry for name, entry in entries.items() if entry is not None}
        return self.with_entry("others", others or None)

    @property
    def _others(self) -> dict[str, Any]:
        return vars(self)["others"] or {}

    def _has_field(self, key: str) -> bool:
        return any(field.name == key for field in fields(self))
