"""The small things that a project is made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, Literal, TypeAlias

Shape: TypeAlias = Literal["quasiconcave", "quasiconvex"]
SHAPES: tuple[Shape, ...] = ("quasiconcave", "quasiconvex")
REFERENCE_ROLES = ("ideal", "worst")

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


@dataclass(frozen=True)
class Attribute:
    """A column. Distances along it are measured in multiples of `scale`."""

    name: str
    scale: float = 1.0
    unit: str = ""


@dataclass(frozen=True)
class Constraint:
    """One assumption. The plugin named by `type` owns the `settings`."""

    type: str
    settings: Settings = field(default_factory=dict)
    enabled: bool = True
