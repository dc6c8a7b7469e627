"""How much of a long list the body of a report shows."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.readable import readable_cell
from qcoe_desktop.report.cells import one_line
from qcoe_desktop.report.model import Bullets, Column, Facts, Table
from qcoe_desktop.report.rows import attribute_columns
from qcoe_desktop.report.section import ReportContext, ReportSection

#: A table of up to WHOLE rows is shown whole. A longer one is cut to LEADING.
WHOLE, LEADING = 20, 10
#: More attributes than this are too many to print for every row.
MOST_ATTRIBUTES = 12
#: So many fit across a page, and so many in a few lines of one.
_MOST_ACROSS, _MOST_IN_A_LIST = 6, 16
_LETTERS = 70


def leading(context: ReportContext, rows: Ints, rest: type[ReportSection]) -> tuple[Ints, str]:
    """The rows to show, and a caption that points to the section with the rest."""
    if len(rows) <= WHOLE:
        return rows, ""
    caption = f"The first {LEADING} of {len(rows):,} alternatives."
    if rest.name not in context.options.without:
        caption += f" The rest are under “{rest.title}”."
    return rows[:LEADING], caption


def excerpt(columns: Sequence[Column], caption: str, keys: int = 1) -> Table:
    """A table for the body, where a very long name is cut short. It is whole at the back."""
    short = [
        replace(each, values=[one_line(v, _LETTERS) if type(v) is str else v for v in each.values])
        for each in columns
    ]
    return Table(short, caption, keys=keys)


def own_figures(project: Project, row: int) -> Table | Facts:
    """One row's levels, in a line or a few."""
    name = project.names[row]
    if len(project.attributes) <= _MOST_ACROSS:
        columns = attribute_columns(project, np.array([row]))
        return excerpt([Column("Its figures", [name]), *columns], "")
    levels = [
        f"{each.name}: {readable_cell(project, row, column)} {each.unit}".rstrip()
        for column, each in enumerate(project.attributes)
    ]
    if (more := len(levels) - _MOST_IN_A_LIST) > 0:
        levels[_MOST_IN_A_LIST:] = [f"and {more:,} more"]
    return Facts([(name, " · ".join(levels))])


def has_own_scale(context: ReportContext) -> bool:
    """Whether to chart the values. Between reference rows they would only pass for scores."""
    return context.options.full or not context.project.references


def first_of(context: ReportContext, sentences: Sequence[str], most: int) -> Bullets:
    """Up to `most` sentences and a count of the rest, or in a full report all of them."""
    if context.options.full or len(sentences) <= most + 1:
        return Bullets(sentences)
    more = f"… and {len(sentences) - most:,} more, which a full report lists."
    return Bullets([*sentences[:most], more])
