"""The project: everything the analyst has stated, as frozen data.

Change one with `dataclasses.replace`. A project may be work in progress (no rows yet, a cell
that is not a number, a constraint whose plugin is missing), so that it can always be saved. The
engine refuses to solve it until that is mended.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np

from qcoe_desktop.model import checks, limits, schema
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.elements import (
    SHAPES,
    Attribute,
    Bound,
    Cell,
    Constraint,
    Direction,
    Settings,
    Shape,
)
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.migrations import FORMAT, VERSION
from qcoe_desktop.model.plan import PlanRequest

__all__ = ["Attribute", "Bound", "Cell", "Constraint", "Direction", "Project", "Settings", "Shape"]


@dataclass(frozen=True, eq=False, repr=False)
class Project:
    """J alternatives on N attributes, with bounds on their values and the assumptions.

    Attributes
    ----------
    points
        (J, N), in the user's units. NaN exactly where the cell is in `unfinished`.
    lower, upper
        (J,) stated bounds; −∞ and +∞ where there is none.
    references
        The names of the reference rows, by role ("ideal", "worst"). They fix the scale of values
        and are not on offer.
    unfinished
        What was typed in each cell that does not hold a number yet.
    plan
        What is to be planned, if anything.
    """

    attributes: tuple[Attribute, ...] = ()
    names: tuple[str, ...] = ()
    points: Floats = field(default_factory=lambda: np.empty((0, 0)))
    lower: Floats = field(default_factory=lambda: np.empty(0))
    upper: Floats = field(default_factory=lambda: np.empty(0))
    constraints: tuple[Constraint, ...] = ()
    shape: Shape = "quasiconcave"
    title: str = ""
    description: str = ""
    value_name: str = ""
    references: Mapping[str, str] = field(default_factory=dict)
    unfinished: Mapping[Cell, str] = field(default_factory=dict)
    plan: PlanRequest | None = None

    def __post_init__(self) -> None:
        for key in ("attributes", "names", "constraints"):
            object.__setattr__(self, key, tuple(getattr(self, key)))
        rows, columns = len(self.names), len(self.attributes)
        limits.check_count(rows, limits.ALTERNATIVES, "alternatives")
        limits.check_count(columns, limits.ATTRIBUTES, "attributes")
        limits.check_count(rows * columns, limits.CELLS, "cells")
        self._freeze("points", (rows, columns), np.nan)
        self._freeze("lower", (rows,), -np.inf)
        self._freeze("upper", (rows,), np.inf)
        checks.choice(self.shape, SHAPES, "shape", "a shape")
        _check_names(self.attribute_names, "attributes")
        _check_names(self.names, "alternatives")
        self._check_numbers()

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Project:
        """Read the contents of a `.qcoe` file. Plugins check their own keys when it is solved."""
        return cls(**schema.read(data))

    def to_dict(self) -> dict[str, Any]:
        """The contents of this project's `.qcoe` file, as a fresh copy."""
        data: dict[str, Any] = {"format": FORMAT, "version": VERSION}
        data |= {key: getattr(self, key) for key in schema.TEXTS if getattr(self, key)}
        data["shape"] = self.shape
        data["attributes"] = [
            {"name": each.name, "scale": float(each.scale)}
            | ({"unit": each.unit} if each.unit else {})
            for each in self.attributes
        ]
        rows: list[dict[str, Any]] = [
            {"name": name, "at": at}
            for name, at in zip(self.names, self.points.tolist(), strict=True)
        ]
        for row, column in np.argwhere(np.isnan(self.points)).tolist():
            rows[row]["at"][column] = None
        for which in Bound:
            for entry, bound in zip(rows, self.bounds(which).tolist(), strict=True):
                if math.isfinite(bound):
                    entry[which.value] = bound
        for role, name in self.references.items():
            rows[self.row_of[name]]["reference"] = role
        data["alternatives"] = rows
        data["constraints"] = [
            {"type": each.type}
            | ({} if each.enabled else {"enabled": False})
            | copy.deepcopy(dict(each.settings))
            for each in self.constraints
        ]
        if self.plan is not None:
            data["plan"] = self.plan.to_dict()
        if self.unfinished:
            data["unfinished"] = [
                {"alternative": name}
                | ({"bound": column.value} if isinstance(column, Bound) else {"attribute": column})
                | {"text": text}
                for (name, column), text in self.unfinished.items()
            ]
        return data

    @cached_property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(attribute.name for attribute in self.attributes)

    @cached_property
    def row_of(self) -> Mapping[str, int]:
        """Each alternative's position, by name."""
        return dict(zip(self.names, range(len(self.names)), strict=True))

    @cached_property
    def column_of(self) -> Mapping[str, int]:
        """Each attribute's position, by name."""
        return {name: column for column, name in enumerate(self.attribute_names)}

    @property
    def scales(self) -> Floats:
        return np.array([attribute.scale for attribute in self.attributes], dtype=float)

    @property
    def sign(self) -> int:
        """+1 where a higher value is better, −1 for costs. Worth is `sign` times value."""
        return 1 if self.shape == "quasiconcave" else -1

    @property
    def driving_bound(self) -> Bound:
        """The bound that the envelope is built from. The other one is only checked."""
        return Bound.LOWER if self.sign > 0 else Bound.UPPER

    @property
    def checked_bound(self) -> Bound:
        return Bound.UPPER if self.sign > 0 else Bound.LOWER

    def bounds(self, which: Bound) -> Floats:
        return self.lower if which is Bound.LOWER else self.upper

    @property
    def on_offer(self) -> Ints:
        """The rows that can be chosen: all but the reference rows."""
        offered = np.ones(len(self.names), dtype=bool)
        offered[[self.row_of[name] for name in self.references.values()]] = False
        return np.flatnonzero(offered)

    def place_of(self, row: int, column: str | Bound | None = None) -> str:
        """A row or a cell, as a message names it."""
        place = f"alternative {quoted(self.names[row])}"
        if isinstance(column, Bound):
            return f"{place}, {column.value} bound"
        return place if column is None else f"{place}, attribute {quoted(column)}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Project):
            return NotImplemented
        pairs = ((getattr(self, key.name), getattr(other, key.name)) for key in fields(self))
        return all(
            a is b or (np.array_equal(a, b, equal_nan=True) if type(a) is np.ndarray else a == b)
            for a, b in pairs
        )

    def __repr__(self) -> str:
        size = f"{len(self.names)} alternatives, {len(self.attributes)} attributes"
        return f"<Project {self.title!r}: {size}>"

    def _freeze(self, key: str, shape: tuple[int, ...], absent: float) -> None:
        array = np.asarray(getattr(self, key), dtype=float)
        if array.size == 0:
            array = np.full(shape, absent)
        elif array.shape != shape:
            raise InputError(f"the shape is {array.shape}", key, f"Give an array of {shape}.")
        elif array.flags.writeable or array.base is not None:
            array = np.array(array, order="C")
        array.flags.writeable = False
        object.__setattr__(self, key, array)

    def _check_numbers(self) -> None:
        for attribute in self.attributes:
            place = f"attribute {quoted(attribute.name)}, scale"
            if checks.number(attribute.scale, place) < limits.SMALLEST_SCALE:
                cure = "Use a positive number, such as the column's range."
                raise InputError(f"{attribute.scale:g} cannot be a scale", place, cure)
        for row, column in np.argwhere(~(np.abs(self.points) <= limits.LARGEST_NUMBER)).tolist():
            name = self.attribute_names[column]
            if (self.names[row], name) not in self.unfinished:
                checks.number(self.points[row, column], self.place_of(row, name))
        for which, absent in ((Bound.LOWER, -np.inf), (Bound.UPPER, np.inf)):
            bounds = self.bounds(which)
            for row in np.flatnonzero(
                ~(np.abs(bounds) <= limits.LARGEST_NUMBER) & (bounds != absent)
            ).tolist():
                checks.number(bounds[row], self.place_of(row, which))


def _check_names(names: Sequence[str], kind: str) -> None:
    if len(set(names)) == len(names) and all(map(str.strip, names)):
        return
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        checks.name(name, f"{kind}[{index}]")
        if first.setdefault(name, index) != index:
            raise InputError(
                f"duplicate name {quoted(name)}, already used by {kind}[{first[name]}]",
                f"{kind}[{index}]",
                "Rename one of them.",
            )
