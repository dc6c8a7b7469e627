"""The project: everything the analyst has stated, as frozen data.

Change one with `dataclasses.replace`. A project may be work in progress (no rows yet, a cell
that is not a number, a constraint whose plugin is missing), so that it can always be saved. The
engine refuses to solve it until that is mended.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from qcoe_desktop.model import checks, limits, schema, serialising
from qcoe_desktop.model.annotations import LeftOut, MixLimits, MustHave, Skip, WhatIf
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.elements import (
    JOBS,
    SHAPES,
    Attribute,
    Bound,
    Cell,
    Constraint,
    Direction,
    Interval,
    Job,
    Settings,
    Shape,
)
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.wording import number, range_text

__all__ = ["Attribute", "Bound", "Cell", "Constraint", "Direction", "Project", "Settings", "Shape"]


@dataclass(frozen=True, eq=False, repr=False)
class Project:
    """J alternatives on N attributes, with bounds on their values and the assumptions.

    Attributes
    ----------
    points
        (J, N), in the user's units. NaN exactly where the cell is in `unfinished` or `intervals`.
    lower, upper
        (J,) stated bounds; −∞ and +∞ where there is none.
    references
        The names of the reference rows, by role ("ideal", "worst"). They fix the scale of values
        and are not on offer.
    unfinished
        What was typed in each cell that does not hold a number yet.
    plan
        What is to be planned, if anything.
    job
        What the project is for; None if nobody has said.
    intervals
        The cells that are unknown, or a range, by alternative and attribute.
    must_haves, excluded, yardsticks
        What keeps a row off offer: failing a must-have, being excluded by hand, or being there
        only to be compared with, as a sure amount is. Its bounds and answers still count.
    notes
        Columns of text: by heading, then by alternative.
    left_out
        What the import did not bring in.
    people, receipts
        The decision makers, and a token for each returned questionnaire that has been added.
    places, skipped
        How many places the questions are to settle, and the pairs not to ask about.
    what_if, mix
        The points that are being tried, and the limits on a mix's shares.
    viewer
        Of several people, the one whose answers are in force. It is not saved, nor compared.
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
    _: KW_ONLY
    job: Job | None = None
    intervals: Mapping[tuple[str, str], Interval] = field(default_factory=dict)
    must_haves: tuple[MustHave, ...] = ()
    excluded: frozenset[str] = frozenset()
    yardsticks: frozenset[str] = frozenset()
    notes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    left_out: tuple[LeftOut, ...] = ()
    people: tuple[str, ...] = ()
    receipts: tuple[str, ...] = ()
    places: int = 1
    skipped: tuple[Skip, ...] = ()
    what_if: tuple[WhatIf, ...] = ()
    mix: MixLimits = field(default_factory=MixLimits)
    viewer: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for key in ("attributes", "names", "constraints", *schema.LISTS):
            object.__setattr__(self, key, tuple(getattr(self, key)))
        for key in ("excluded", "yardsticks"):
            object.__setattr__(self, key, frozenset(getattr(self, key)))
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
        limits.check_count(len(self.people), limits.PEOPLE, "people")
        _check_names(self.people, "people")
        if self.job is not None:
            checks.choice(self.job, JOBS, "job", "a job")
        self._check_numbers()

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Project:
        """Read the contents of a `.qcoe` file. Plugins check their own keys when it is solved."""
        return cls(**schema.read(data))

    def to_dict(self) -> dict[str, Any]:
        """The contents of this project's `.qcoe` file, as a fresh copy."""
        data = serialising.write(vars(self))
        return data | {"constraints": serialising.copied(data["constraints"])}

    @cached_property
    def attribute_names(self) -> tuple[str, ...]:
        return tuple(attribute.name for attribute in self.attributes)

    @cached_property
    def _everyone(self) -> tuple[str, ...]:
        given = (each._tally for each in self.constraints)
        return tuple(dict.fromkeys(chain(self.people, *given)))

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
    def real_rows(self) -> Ints:
        """The alternatives proper, on offer or not: all but reference rows and yardsticks."""
        real = np.ones(len(self.names), dtype=bool)
        real[[self.row_of[name] for name in (*self.references.values(), *self.yardsticks)]] = False
        return np.flatnonzero(real)

    @property
    def on_offer(self) -> Ints:
        """The real rows that are not excluded, and do not surely fail a must-have."""
        rows = self.real_rows
        if not (self.excluded or self.must_haves):
            return rows
        offered = np.ones(len(self.names), dtype=bool)
        offered[[self.row_of[name] for name in self.excluded]] = False
        for each in self.must_haves:
            offered &= each.may_hold(
                *(end[:, self.column_of[each.attribute]] for end in self.corners)
            )
        return rows[offered[rows]]

    @cached_property
    def corners(self) -> tuple[Floats, Floats]:
        """(J, N) the lowest and the highest that each cell can be.

        An open end of an interval is *assumed* to be its column's: the first or last word of its
        scale, or else the least or most that is stated of any real row. NaN if nothing is.
        """
        if not self.intervals:
            return self.points, self.points
        low, high = self.points.copy(), self.points.copy()
        cells = tuple(np.array([(self.row_of[a], self.column_of[b]) for a, b in self.intervals]).T)
        low[cells], high[cells] = np.array(list(self.intervals.values()), dtype=float).T
        stated = np.vstack([low[self.real_rows], high[self.real_rows]])
        least, most = (ends.reduce(stated, initial=np.nan) for ends in (np.fmin, np.fmax))
        for column, attribute in enumerate(self.attributes):
            if numbers := list(attribute.levels.values()):
                least[column], most[column] = min(numbers), max(numbers)
        low[cells] = np.where(np.isnan(low[cells]), least[cells[1]], low[cells])
        high[cells] = np.where(np.isnan(high[cells]), most[cells[1]], high[cells])
        low.flags.writeable = high.flags.writeable = False
        return low, high

    def level_text(self, column: int, level: float, digits: int = 6) -> str:
        """A level as people see it: its word, or else its number."""
        return self.attributes[column].word(level) or number(level, digits)

    def cell_text(self, row: int, column: int, digits: int = 6) -> str:
        """A cell as people see it: a word, a number, a range, "unknown", or what was typed."""
        cell = self.names[row], self.attribute_names[column]
        if cell in self.unfinished:
            return self.unfinished[cell]
        if cell not in self.intervals:
            return self.level_text(column, self.points[row, column], digits)
        low, high = (
            "" if end is None else self.level_text(column, end, digits)
            for end in self.intervals[cell]
        )
        return range_text(low, high)

    def place_of(self, row: int, column: str | Bound | None = None) -> str:
        """A row or a cell, as a message names it."""
        place = f"alternative {quoted(self.names[row])}"
        if isinstance(column, Bound):
            return f"{place}, {column.value} bound"
        return place if column is None else f"{place}, attribute {quoted(column)}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Project):
            return NotImplemented
        keys = (key.name for key in fields(self) if key.compare)
        pairs = ((getattr(self, key), getattr(other, key)) for key in keys)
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
            place = f"attribute {quoted(attribute.name)}"
            limits.check_count(len(attribute.levels), limits.LEVELS, "words", place)
            place += ", scale"
            if checks.number(attribute.scale, place) < limits.SMALLEST_SCALE:
                cure = "Use a positive number, such as the column's range."
                raise InputError(f"{attribute.scale:g} cannot be a scale", place, cure)
        for row, column in np.argwhere(~(np.abs(self.points) <= limits.LARGEST_NUMBER)).tolist():
            name = self.attribute_names[column]
            if (
                cell := (self.names[row], name)
            ) not in self.unfinished and cell not in self.intervals:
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
