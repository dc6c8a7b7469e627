"""Points at which to evaluate an envelope: a table whose columns are the attributes."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError, in_file, listed, quoted
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Attribute, Project
from qcoe_desktop.tables.cells.words import folded, text_of
from qcoe_desktop.tables.files.grid import LINES
from qcoe_desktop.tables.layout.column_lookup import headed
from qcoe_desktop.tables.layout.finding import find_table
from qcoe_desktop.tables.layout.per_cent import bare
from qcoe_desktop.tables.options import POINT_FLAGS, TableOptions, with_only_flags, without_flags
from qcoe_desktop.tables.projects.columns import read_entries
from qcoe_desktop.tables.projects.wording import number_notes
from qcoe_desktop.tables.reading import find_files, grid_from_text, second_options, table_in
from qcoe_desktop.tables.table import Table

_log = logging.getLogger("qcoe_desktop.tables")


def read_points(
    path: PathLike,
    project: Project,
    options: TableOptions = TableOptions(),  # noqa: B008 (frozen)
    say: Callable[[str], None] = _log.warning,
) -> Floats:
    """(P, N) points from a file, in its order. `say` is told what was assumed or passed over.

    Of the `options`, which may be the main table's, `decimal` and `encoding` settle any doubt.
    """
    with in_file(path), with_only_flags(POINT_FLAGS):
        table = _table_of_points(path, project, options.encoding)
        # Between commas, "1.500" is a decimal whatever the main table's habit.
        if (table.separator, options.decimal) != (",", ","):
            table = replace(table, usual_decimal=options.decimal)
        _refuse_gaps([row for row in table.passed_over if row < table.rows[-1]])
        points, notes = _points(table, project)
    for note in notes:
        say(f"Points: {note}")
    return points


def _table_of_points(path: PathLike, project: Project, encoding: str | None) -> Table:
    files, kind = source = find_files([path])
    options = second_options(files[0], encoding)
    if kind is not None:
        return table_in(source, options)
    # Read to the end, since a last point may well be called "mean" or "total".
    options = replace(options, last_row=LINES, transpose=False)
    table = table_in(source, options)
    first = {text_of(column.cells[0]) for column in table.columns if not column.headings}
    if first and first >= set(project.attribute_names):  # headings that are numbers
        return table_in(source, replace(options, header_row=table.rows[0]))
    return table


def points_from_text(text: str, project: Project, decimal: str | None = None) -> Floats:
    """(P, N) points from typed or pasted text. `decimal` settles numbers such as "1,234"."""
    # With a decimal comma, "1,5" is one number; but it cannot be where a point needs two.
    grid = grid_from_text(
        text, TableOptions(decimal=decimal if len(project.attributes) == 1 else None)
    )
    table = replace(
        find_table(grid, TableOptions(last_row=LINES, transpose=False)), usual_decimal=decimal
    )
    _refuse_gaps(table.passed_over)
    return _points(table, project)[0]


def _refuse_gaps(rows: Sequence[int]) -> None:
    """Answers go by position, so a row that was passed over would shift all those after it."""
    if rows:
        cure = "Give it a number for every attribute, or remove it."
        raise InputError("this is not a point", f"row {rows[0]}", cure)


def _points(table: Table, project: Project) -> tuple[Floats, list[str]]:
    columns = _columns(table, project)
    shares = {c for c, each in zip(columns, project.attributes, strict=True) if each.unit == "%"}
    if shares:  # there, 5% is 5
        own = [bare(each) if c in shares else each for c, each in enumerate(table.columns)]
        table = replace(table, columns=own)
    points = np.column_stack(
        [_levels(table, c, each) for c, each in zip(columns, project.attributes, strict=True)]
    )
    for row, column in np.argwhere(np.isnan(points))[:1].tolist():
        cure = "A point needs one level of every attribute."
        raise table.fault(row, columns[column], "is not a number", cure)
    notes = [
        *(without_flags(note, POINT_FLAGS) for note in table.notes),
        *number_notes(table, columns),
    ]
    if not table.columns[columns[0]].headings:
        notes.append(f"Took the columns as {listed(map(quoted, project.attribute_names))}.")
    return points, notes


def _levels(table: Table, column: int, attribute: Attribute) -> Floats:
    """An attribute of words takes those, or the numbers that they stand for."""
    worded = table.numbers[column].texts or "none" in map(folded, attribute.levels)
    return read_entries(table, column, attribute.levels if worded else None).values


def _columns(table: Table, project: Project) -> list[int]:
    names = project.attribute_names
    if not names:
        raise InputError("the project has no attributes", cure="Add one first.")
    wanted = f"Give a column for each attribute: {listed(map(quoted, names), 20)}."
    if not any(column.headings for column in table.columns):
        words = {folded(word) for each in project.attributes for word in each.levels}
        numeric = [
            index
            for index, numbers in enumerate(table.numbers)
            if numbers.count or folded(table.columns[index].cells[0]) in words
        ]
        if len(numeric) != len(names):
            problem = f"a point needs {len(names)} numbers, and these rows have {len(numeric)}"
            raise InputError(problem, cure=wanted)
        return numeric
    columns: list[int] = []
    for name in names:
        found = headed(table, name)
        if len(found) != 1 or found[0] in columns:
            problem = "more than one column could be" if len(found) > 1 else "there is no column"
            raise InputError(f"{problem} {quoted(name)}", "the headings", wanted)
        columns += found
    return columns
