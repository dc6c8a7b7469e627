"""What a project says about its rows besides their numbers, and what it remembers of the work.

None of this changes a guaranteed value. Each record can be read from its file, written to it, and
carried through renames and deletions.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

from qcoe_desktop.model import checks
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import InputError

#: `follow(kind, name)` is the new name of an "attribute" or "alternative", or None if it is gone.
Follow: TypeAlias = Callable[[Any, str], str | None]

RELATIONS = {"<=": "at most", "<": "under", ">=": "at least", ">": "over", "=": "exactly"}
_TESTS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt}


@dataclass(frozen=True, kw_only=True)
class MustHave:
    """A row is on offer only if its `attribute` stands in this `relation` to the `level`."""

    attribute: str
    relation: str
    level: float

    def may_hold(self, low: Floats, high: Floats) -> Bools:
        """Whether some level from `low` to `high` meets it. True of a cell with no number yet."""
        if self.relation == "=":
            return ~((low > self.level) | (high < self.level))
        best = low if "<" in self.relation else high
        met: Bools = _TESTS[self.relation](best, self.level) | (best != best)
        return met

    def surely_holds(self, low: Floats, high: Floats) -> Bools:
        return self.may_hold(low, low) & self.may_hold(high, high)

    @classmethod
    def from_dict(cls, source: object, place: str, attributes: Collection[str]) -> MustHave:
        data = checks.record(source, place, ("attribute", "relation", "level"))
        return cls(
            attribute=checks.choice(data["attribute"], attributes, place, "an attribute"),
            relation=checks.choice(data["relation"], RELATIONS, place, "a relation"),
            level=checks.number(data["level"], f"{place}.level"),
        )


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """A row or a column of the imported table that is not in the project, and why."""

    kind: Literal["row", "column"]
    name: str
    reason: str = ""

    @classmethod
    def from_dict(cls, source: object, place: str) -> LeftOut:
        data = checks.record(source, place, ("kind", "name"), ("reason",))
        checks.choice(data["kind"], ("row", "column"), f"{place}.kind")
        texts: dict[str, Any] = {key: checks.text(data[key], f"{place}.{key}") for key in data}
        return cls(**texts)


@dataclass(frozen=True, kw_only=True)
class Skip:
    """Two alternatives that a person, or for "" anyone, is not to be asked about."""

    first: str
    second: str
    by: str = ""

    @classmethod
    def from_dict(cls, source: object, place: str, alternatives: Collection[str]) -> Skip:
        data = checks.record(source, place, ("first", "second"), ("by",))
        first, second = (
            checks.choice(data[key], alternatives, place, "an alternative")
            for key in ("first", "second")
        )
        return cls(first=first, second=second, by=checks.text(data.get("by", ""), f"{place}.by"))

    def followed(self, follow: Follow) -> Skip | None:
        first, second = follow("alternative", self.first), follow("alternative", self.second)
        return replace(self, first=first, second=second) if first and second else None


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    """A point that is only tried. `at` holds a level, or the text typed, by attribute name."""

    name: str = ""
    at: Mapping[str, float | str] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, source: object, place: str, attributes: Collection[str]) -> WhatIf:
        data = checks.record(source, place, ("at",), ("name",))
        at: dict[str, float | str] = {
            name: checks.text(cell, place) if isinstance(cell, str) else checks.number(cell, place)
            for name, cell in checks.record(data["at"], f"{place}.at", (), attributes).items()
        }
        return cls(name=checks.text(data.get("name", ""), f"{place}.name"), at=at)

    def followed(self, follow: Follow) -> WhatIf:
        return replace(self, at=followed_keys(self.at, "attribute", follow))


@dataclass(frozen=True, kw_only=True)
class MixLimits:
    """Limits on the shares of a mix, from 0 to 1: `at_most` for all, and others by name."""

    at_most: float = 1.0
    lowest: Mapping[str, float] = field(default_factory=dict)
    highest: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, source: object, alternatives: Collection[str]) -> MixLimits:
        data = checks.record(source, "mix", (), ("at_most", "lowest", "highest"))
        lowest, highest = (
            {
                name: _share(share, f"mix.{key}.{name}")
                for name, share in checks.record(
                    data.get(key, {}), f"mix.{key}", (), alternatives
                ).items()
            }
            for key in ("lowest", "highest")
        )
        at_most = _share(data.get("at_most", 1.0), "mix.at_most")
        return cls(at_most=at_most, lowest=lowest, highest=highest)

    def followed(self, follow: Follow) -> MixLimits:
        lowest, highest = (
            followed_keys(e, "alternative", follow) for e in (self.lowest, self.highest)
        )
        return replace(self, lowest=lowest, highest=highest)


def followed_keys(entries: Mapping[str, Any], kind: str, follow: Follow) -> dict[str, Any]:
    return {new: entry for name, entry in entries.items() if (new := follow(kind, name))}


def _share(value: object, place: str) -> float:
    if not 0 <= (share := checks.number(value, place)) <= 1:
        raise InputError(f"{share:g} is not a share", place, "Use a number from 0 to 1.")
    return share
