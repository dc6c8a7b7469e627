"""A row as its readers know it: words, ranges and unknowns as such, its notes, and its standing."""

import numpy as np

from qcoe_desktop.analysis.slices import axis_title
from qcoe_desktop.engine.editing.offers import why_not_on_offer
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.readable import readable_cell
from qcoe_desktop.report.model import Column, Value


def attribute_columns(project: Project, rows: Ints) -> list[Column]:
    """A cell is a number only where a number was stated."""
    columns = []
    for column, attribute in enumerate(project.attributes):
        levels = project.points[rows, column]
        values: list[Value] = levels.tolist()
        for at in np.flatnonzero(np.isnan(levels) | bool(attribute.levels)).tolist():
            values[at] = readable_cell(project, rows[at], column)
        columns.append(Column(axis_title(attribute), values))
    return columns


def side_by_side(project: Project, rows: list[int]) -> list[Column]:
    """A line for each attribute, and a column for each of a few rows."""
    columns = range(len(project.attributes))
    titles = [axis_title(each) for each in project.attributes]
    noted = {
        heading: notes
        for heading, notes in project.notes.items()
        if any(notes.get(project.names[row]) for row in rows)
    }
    return [
        Column("Attribute", [*titles, *noted]),
        *(
            Column(
                project.names[row],
                [readable_cell(project, row, column) for column in columns]
                + [notes.get(project.names[row], "") for notes in noted.values()],
            )
            for row in rows
        ),
    ]


def remark_columns(project: Project, rows: Ints) -> list[Column]:
    """Why a row is not on offer, if any is not, and the notes."""
    reasons, listed = why_not_offered(project), rows.tolist()
    columns = [Column("Not on offer", [reasons.get(row) for row in listed])] if reasons else []
    return columns + [
        Column(heading, [notes.get(project.names[row]) for row in listed])
        for heading, notes in project.notes.items()
    ]


def why_not_offered(project: Project) -> dict[int, str]:
    """The reason for each real row that is not on offer."""
    rows = np.setdiff1d(project.real_rows, project.on_offer).tolist()
    return {row: why_not_on_offer(project, row) for row in rows}
