"""A table with its headings found, waiting for each column to be given a role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Literal

import numpy as np

from qcoe_desktop.model.annotations import LeftOut
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.standard import Relation
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.numbers import Numbers, read_columns
from qcoe_desktop.tables.cells.words import Cell, letter, text_of

_MOST_NAMED, _MOST_RUNS = 25, 200


class Role(Enum):
    """What a column is used for."""

    NAME = "Name"
    MORE = "More is better"
    LESS = "Less is better"
    FREE = "Best in the middle"
    LOWER = "Value, at least"
    UPPER = "Value, at most"
    EXACT = "Value, exactly"
    RANK = "Rank (1 is best)"
    NOTE = "Notes"
    IGNORE = "Ignore"


ATTRIBUTE_ROLES = (Role.MORE, Role.LESS, Role.FREE)
BOUND_ROLES = (Role.LOWER, Role.UPPER, Role.EXACT)


@dataclass(frozen=True)
class Column:
    """One column.

    Attributes
    ----------
    name
        Unique within its table.
    position
        From 0, in the sheet; it gives the column's number and letter.
    cells
        One for each row: a float, or text, which is "" for an empty cell.
    headings
        Every text above the column, by any of which it can be asked for. Empty if it has none.
    role
        What the file itself says that the column is for.
    reason
        Why it is no attribute, if its `role` is to be ignored.
    side
        "input" or "output", where a row above the headings or an instruction file says so.
    """

    name: str
    position: int
    cells: Sequence[Cell]
    headings: tuple[str, ...] = ()
    unit: str = ""
    role: Role | None = None
    reason: str = field(default="", kw_only=True)
    side: str = field(default="", kw_only=True)


@dataclass(frozen=True)
class Comparisons:
    """Pairs stated in a file: (better, relation, worse), by position among the table's rows.

    With a `doubt`, the reason why they may not be preferences, they are used only on request.
    They are `backwards` if the file has the worse one first.
    """

    name: str
    pairs: Sequence[tuple[int, Relation, int]]
    doubt: str = ""
    backwards: bool = field(default=False, kw_only=True)


@dataclass(frozen=True, kw_only=True)
class Answer:
    """One way to settle a doubt: its words, and the fields of `TableOptions` that it sets.

    A tuple is added to what its field holds already.
    """

    label: str
    options: Mapping[str, object]


@dataclass(frozen=True, kw_only=True)
class Doubt:
    """A likely misreading. It is no longer raised once the options hold one of its answers.

    Attributes
    ----------
    subject
        The row or column that it is about, or "" for the whole table.
    cause, cure
        For a message: the evidence, as a clause, and a sentence that names the flags.
    question, answers
        For a form. The first answer is how the table has been read meanwhile.
    stops
        Whether a result would be unsafe without an answer. Otherwise a note is enough.
    """

    kind: Literal["orientation", "direction", "value", "row", "column"]
    subject: str = ""
    cause: str
    cure: str
    question: str
    answers: tuple[Answer, ...]
    stops: bool = True

    def error(self) -> InputError:
        return InputError(self.cause, cure=self.cure)

    @property
    def note(self) -> str:
        return f"Check: {self.cause}. {self.cure}"


@dataclass(frozen=True)
class Table:
    """Columns of equal length. A file format gives no more than the first six attributes.

    Attributes
    ----------
    rows
        Each row's number in the file, for messages.
    notes
        A sentence for everything that reading assumed or left out.
    passed_over
        The numbers of the rows among and below the data that were left out.
    decimal, usual_decimal
        The decimal mark that the user insists on, and the one that only settles doubt.
    left_out
        Each row of the file that is not among `rows`, headings apart, with the reason.
    spare_rows
        Those of them that `--keep-rows` can bring back, by their numbers.
    doubts
        Likely misreadings of the layout. `Roles.doubts` has these and those about columns.
    weights
        Each row of weights that was left out, with a number or NaN for every column.
    transposed
        Whether the file's columns became the rows. Then `rows` count its columns.
    """

    columns: Sequence[Column]
    rows: Sequence[int]
    notes: tuple[str, ...] = ()
    title: str = ""
    comparisons: Sequence[Comparisons] = ()
    quasiconvex: bool = False
    passed_over: Sequence[int] = ()
    decimal: str | None = None
    usual_decimal: str | None = None
    separator: str | None = None
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    left_out: Sequence[LeftOut] = field(default=(), kw_only=True)
    spare_rows: Mapping[int, LeftOut] = field(default_factory=dict, kw_only=True)
    doubts: Sequence[Doubt] = field(default=(), kw_only=True)
    weights: Sequence[Sequence[float]] = field(default=(), kw_only=True)
    transposed: bool = field(default=False, kw_only=True)

    @cached_property
    def numbers(self) -> list[Numbers]:
        """Each column, read as numbers."""
        cells = [each.cells for each in self.columns]
        return read_columns(cells, self.decimal, self.separator, self.usual_decimal)

    def fault(self, row: int, column: int, problem: str, cure: str) -> InputError:
        """An error about a cell. The `problem` follows the cell's text."""
        place = f"row {self.rows[row]}, column {quoted(self.columns[column].name)}"
        if self.transposed:
            place = f"column {letter(self.rows[row] - 1)}, row {quoted(self.columns[column].name)}"
        elif self.columns[0].role is Role.NAME:
            place = place.replace(",", f" ({quoted(text_of(self.columns[0].cells[row]))}),", 1)
        if len(self.sheets) > 1:
            place = f"sheet {quoted(self.sheet)}, {place}"
        text = text_of(self.columns[column].cells[row])
        return InputError(f"{quoted(text) if text else 'the empty cell'} {problem}", place, cure)

    def checked_numbers(self, column: int) -> Numbers:
        """A column's numbers, or an `InputError` for its first cell that cannot be read."""
        numbers = self.numbers[column]
        if numbers.faults:
            row = min(numbers.faults)
            problem, cure = numbers.faults[row]
            if not any(np.isfinite(each.values[0]) for each in self.numbers) and row == 0:
                cure += " If this row holds the headings, set --header-row."
            elif column == 0 and numbers.texts:
                cure += " If the column holds names, choose it with --name."
            if len(numbers.faults) > 1:
                cure += f" The column has {counted(len(numbers.faults), 'such cell')}."
            raise self.fault(row, column, problem, cure)
        return numbers


def rows_listed(rows: Sequence[tuple[int, str]]) -> str:
    """Rows by number and label; many, by their numbers alone."""
    if len(rows) <= _MOST_NAMED:
        labels = (f"{quoted(label)} (row {row})" if label else f"row {row}" for row, label in rows)
        return listed(labels, _MOST_NAMED)
    runs: list[list[int]] = []
    for row, _ in rows:
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return "rows " + listed((f"{a}–{b}" if a < b else str(a) for a, b in runs), _MOST_RUNS)


def distinct(names: Sequence[str]) -> list[str]:
    """Names with " (2)", " (3)" and so on after those that repeat an earlier one."""
    taken, last = set(names), dict[str, int]()
    result = []
    for name in names:
        new = name
        if name in last:
            while new in taken:
                last[name] += 1
                new = f"{name} ({last[name]})"
            taken.add(new)
        last.setdefault(name, 1)
        result.append(new)
    return result
