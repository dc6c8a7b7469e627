"""The small things that a project is made of."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

from qcoe_desktop.model.runs import in_runs

Shape: TypeAlias = Literal["quasiconcave", "quasiconvex"]
SHAPES: tuple[Shape, ...] = ("quasiconcave", "quasiconvex")
REFERENCE_ROLES = ("ideal", "worst")
Job: TypeAlias = Literal["choose", "benchmark", "allocate"]
JOBS: tuple[Job, ...] = ("choose", "benchmark", "allocate")

#: A constraint's keys, as plain JSON data. Never changed in place.
Settings: TypeAlias = Mapping[str, Any]


class Bound(Enum):
    """The two columns of stated values."""

    LOWER = "lower"
    UPPER = "upper"


class Direction(Enum):
    """Which way along an attribute is never worse."""

    MORE = "more is better"
    LESS = "less is better"
    FREE = "best level may lie in the middle"


#: An alternative's name, with an attribute's name or a bound.
Cell: TypeAlias = tuple[str, str | Bound]


class Interval(NamedTuple):
    """A cell that is only known to lie from `low` to `high`.

    An end that is None is taken to be that of the column: see `Project.corners`.
    """

    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Attribute:
    """A column. Distances along it are measured in multiples of `scale`.

    Attributes
    ----------
    levels
        For a column of words, each word's number, in ascending order.
    ideal
        The best level, of an attribute that is best in the middle.
    default_direction
        Nobody has stated or confirmed its direction.
    """

    name: str
    scale: float = 1.0
    unit: str = ""
    _: KW_ONLY
    levels: Mapping[str, float] = field(default_factory=dict, hash=False)
    ideal: float | None = None
    default_direction: bool = False

    def word(self, level: float) -> str | None:
        """The word for a level, if it has one."""
        return next((word for word, at in self.levels.items() if at == level), None)


@dataclass(frozen=True)
class Constraint:
    """One assumption. The plugin named by `type` owns the `settings`."""

    type: str
    settings: Settings = field(default_factory=dict)
    enabled: bool = True

    @cached_property
    def _tally(self) -> Mapping[str, tuple[int, int]]:
        """For each `by` in a ranking's unchecked pairs: how many they gave, and how many are on."""
        pairs = self.settings.get("pairs") if self.type == "ranking" else None
        given: Counter[str] = Counter()
        off: Counter[str] = Counter()
        for run in in_runs(pairs if isinstance(pairs, list | tuple) else ()):
            named = [
                pair
                for pair in run
                if isinstance(pair, dict) and "by" in pair and isinstance(pair["by"], str)
            ]
            given.update([pair["by"] for pair in named])
            off.update([pair["by"] for pair in named if pair.get("enabled") is False])
        return {by: (count, (count - off[by]) * self.enabled) for by, count in given.items() if by}
