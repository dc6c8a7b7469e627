"""What the analyst wants planned: prices, limits, a budget and a target."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from qcoe_desktop.model import checks

_BY_ATTRIBUTE = ("prices", "lowest", "highest")
_NUMBERS = ("budget", "target")


@dataclass(frozen=True)
class PlanRequest:
    """Planning inputs in the user's units. They do not affect the envelope.

    Attributes
    ----------
    prices, lowest, highest
        By attribute name: the price of one unit, and the limits on its level. Any may be absent.
    budget
        The most to spend on the best plan.
    start, target
        The alternative to change, and the value that the cheapest change must guarantee.
    """

    prices: Mapping[str, float] = field(default_factory=dict)
    lowest: Mapping[str, float] = field(default_factory=dict)
    highest: Mapping[str, float] = field(default_factory=dict)
    budget: float | None = None
    start: str | None = None
    target: float | None = None

    @classmethod
    def from_dict(
        cls, source: object, attributes: Collection[str], alternatives: Collection[str]
    ) -> PlanRequest:
        data = checks.record(source, "plan", (), (*_BY_ATTRIBUTE, *_NUMBERS, "start"))
        read: dict[str, Any] = {}
        for key, value in data.items():
            place = f"plan.{key}"
            if key in _BY_ATTRIBUTE:
                entries = checks.record(value, place, (), attributes).items()
                read[key] = {name: checks.number(item, f"{place}.{name}") for name, item in entries}
            elif value is not None and key in _NUMBERS:
                read[key] = checks.number(value, place)
            elif value is not None:
                read[key] = checks.choice(value, alternatives, place, "an alternative")
        return cls(**read)

    def to_dict(self) -> dict[str, Any]:
        data = {key: dict(getattr(self, key)) for key in _BY_ATTRIBUTE}
        data |= {key: getattr(self, key) for key in (*_NUMBERS, "start")}
        return {key: value for key, value in data.items() if value not in (None, {})}

    def followed(self, follow: Callable[[Any, str], str | None]) -> PlanRequest:
        """After renames and deletions: `follow(kind, name)` is the new name, or None if gone."""
        moved: dict[str, Any] = {
            key: {
                new: value
                for name, value in getattr(self, key).items()
                if (new := follow("attribute", name)) is not None
            }
            for key in _BY_ATTRIBUTE
        }
        return replace(self, start=self.start and follow("alternative", self.start), **moved)
