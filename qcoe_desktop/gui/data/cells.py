"""What the editor's columns are called, what their cells hold, and what is wrong with one."""

from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

import numpy as np

from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Bound, Cell, Project
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.numbers import parse_number


class Fixed(Enum):
    """The first column, and the last, which shows results and cannot be edited."""

    NAME = "Alternative"
    VALUE = "Guaranteed"


@dataclass(frozen=True)
class Note:
    """A column of notes."""

    heading: str


#: An attribute is known by its name.
Column: TypeAlias = Fixed | Bound | Note | str

_BOUNDS = {Bound.LOWER: "At least", Bound.UPPER: "At most"}


def columns_of(project: Project) -> list[Column]:
    bounds = (project.driving_bound, project.checked_bound)
    return [Fixed.NAME, *project.attribute_names, *map(Note, project.notes), *bounds, Fixed.VALUE]


def own_rows(project: Project) -> Ints:
    """The rows that the user edits: all but the reference rows."""
    references = [project.row_of[name] for name in project.references.values()]
    return np.delete(np.arange(len(project.names)), references)


def heading(column: Column) -> str:
    if isinstance(column, Bound):
        return _BOUNDS[column]
    if isinstance(column, Note):
        return column.heading
    return column.value if isinstance(column, Fixed) else column


def numbers(project: Project, column: Bound | str) -> Floats:
    """(J,) a column's numbers; not finite where a cell has none."""
    if isinstance(column, Bound):
        return project.bounds(column)
    return project.points[:, project.column_of[column]]


def entry(text: str, decimal: str) -> float | str:
    """What was typed, as a number if it is one."""
    try:
        return parse_number(text, decimal) if text.strip() else ""
    except InputError:
        return text.strip()


def fault(project: Project, row: int, column: Column) -> str:
    """Why a cell stands in the way of a solve, or "" if it does not."""
    if isinstance(column, Fixed | Note):
        return ""
    text = project.unfinished.get((project.names[row], column))
    if text is None:
        crossed = isinstance(column, Bound) and project.lower[row] > project.upper[row]
        return "“At least” is above “At most”. Correct one of them." if crossed else ""
    if not text:
        return "The cell is empty. Type a level, or ? if it is unknown."
    try:
        if isinstance(column, Bound):
            parse_number(text, decimal_mark())
        else:
            attribute = project.attributes[project.column_of[column]]
            read_entry(text, attribute.levels, decimal_mark(), attribute.unit)
    except InputError as error:
        return str(error)
    return f"{quoted(text)} could not be read where it was typed. Enter it again."


def faulty_cells(project: Project) -> list[Cell]:
    crossed = np.flatnonzero(project.lower > project.upper).tolist()
    return [*project.unfinished, *((project.names[row], project.driving_bound) for row in crossed)]


def is_blank(project: Project) -> bool:
    """Whether nothing has been entered in any cell yet."""
    stated = np.concatenate([project.points.ravel(), project.lower, project.upper])
    texts = (*project.unfinished.values(), *project.notes.values(), *project.intervals)
    return not any(texts) and not np.isfinite(stated).any()
