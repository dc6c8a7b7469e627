"""The table as text for the clipboard, and a whole table from there."""

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import replace

from qcoe_desktop.gui.data import cells
from qcoe_desktop.gui.data.cells import Column, Fixed, Note
from qcoe_desktop.gui.data.levels import local_cell
from qcoe_desktop.gui.widgets.text import exact_number
from qcoe_desktop.model import wording
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Bound, Project
from qcoe_desktop.model.wording import as_inert_text
from qcoe_desktop.tables.cells.entries import numeric_ends
from qcoe_desktop.tables.cells.numbers import is_missing


def as_text(
    project: Project,
    values: Floats | None,
    rows: Sequence[int],
    columns: Sequence[Column],
    headed: bool,
    decimal: str,
) -> str:
    """Cells as a spreadsheet takes them: with tabs between, every digit, and no formula."""

    def texts(column: Column) -> list[str]:
        if column is Fixed.NAME:
            return [as_inert_text(project.names[row]) for row in rows]
        if isinstance(column, Note):
            notes = project.notes[column.heading]
            return [as_inert_text(notes.get(project.names[row], "")) for row in rows]
        if isinstance(column, str) and project.attributes[project.column_of[column]].levels:
            return [words(row, column) for row in rows]
        levels = values if isinstance(column, Fixed) else cells.numbers(project, column)
        if levels is None:
            return [""] * len(rows)
        return [
            exact_number(level, decimal) if math.isfinite(level) else words(row, column)
            for row, level in zip(rows, levels[rows].tolist(), strict=True)
        ]

    def words(row: int, column: Fixed | Bound | str) -> str:
        if isinstance(column, Fixed):
            return wording.NOTHING
        if isinstance(column, str):
            return as_inert_text(local_cell(project, row, project.column_of[column], 15))
        return as_inert_text(project.unfinished.get((project.names[row], column), ""))

    writer = csv.writer(stream := io.StringIO(), delimiter="\t", lineterminator="\n")
    if headed:
        writer.writerow(as_inert_text(cells.heading(each)) for each in columns)
    writer.writerows(zip(*map(texts, columns), strict=True))
    return stream.getvalue()


def has_header(block: list[list[str]], decimal: str) -> bool:
    """Whether the first line is all words, several of them, above a line with a number."""
    if len(block) < 2:
        return False
    above, below = ([cells.entry(text, decimal) for text in line] for line in block[:2])
    words = [each for each in above if isinstance(each, str) and not is_missing(each)]
    numbers = [
        sum(not isinstance(each, str) or bool(numeric_ends(each)) for each in line)
        for line in (above, below)
    ]
    return len(words) > 1 and numbers[0] == 0 and numbers[1] > 0


def in_place_of(blank: Project, table: Project) -> Project:
    """A table that was read afresh, with what had been said about the project it replaces."""
    texts = {
        key: getattr(blank, key) or getattr(table, key) for key in ("description", "value_name")
    }
    return replace(table, title=blank.title, **texts)
