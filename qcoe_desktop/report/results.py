"""The tables of guaranteed values: of the alternatives, and on a grid."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from qcoe_desktop.analysis import slices
from qcoe_desktop.engine.algorithms.steepness import allowance
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.solution import Source
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.project import Bound, Project
from qcoe_desktop.model.wording import NO_LIMIT, NOTHING
from qcoe_desktop.report.cells import decimals
from qcoe_desktop.report.model import RESULTS_SHEET, Column, Table, Value
from qcoe_desktop.report.rows import attribute_columns, remark_columns
from qcoe_desktop.report.section import ReportOptions

#: Steps along each axis of a grid. The most fills a sheet of Excel.
FEWEST_STEPS, MOST_STEPS = 2, 1_000

_GROUNDS = {
    Source.NOTHING: None,
    Source.BOUND: "its own bound",
    Source.LINK: "a preference",
    Source.MIXTURE: "other rows",
}


def ranked(envelope: Envelope) -> Ints:
    """The rows on offer, from the best guarantee to the worst."""
    return envelope.order[envelope.ranks[envelope.order] > 0]


def lifts(envelope: Envelope) -> Floats:
    """(J,) how far each guarantee improves on its own stated bound; NaN where there is none."""
    floors = envelope.problem.floors
    gained = envelope.solution.worths - np.where(np.isfinite(floors), floors, np.nan)
    return np.where(gained <= allowance(envelope.problem) / 10, 0.0, gained)


def value_column(envelope: Envelope, values: Floats) -> Column:
    """Guaranteed values, which are not called so when the statements conflict."""
    title = slices.value_title(envelope.project)
    if not envelope.consistent:
        title = title.replace("Guaranteed", "Implied", 1)
    return bound_column(envelope, title, values, -envelope.project.sign, NOTHING)


def bound_column(
    envelope: Envelope, title: str, values: Floats, side: int, infinite: str = NO_LIMIT
) -> Column:
    """Floors or ceilings on the scale of values. All such columns of a report share decimals."""
    project, known = envelope.project, envelope.values[np.isfinite(envelope.values)]
    places = decimals(Column("", known.tolist()))
    if project.references and len(known) and (spread := np.ptp(known)) > 0:
        places = max(2 - math.floor(math.log10(0.999 * spread)), 0)  # 38.7, on a scale to 100
    elif places is not None and len(known) and (size := np.median(np.abs(known))) > 0:
        places = max(places, 2 - math.floor(math.log10(size)))  # room for those that are not round
    return Column(title, values.tolist(), infinite, side=side, places=places)


def name_column(project: Project, rows: Ints) -> Column:
    return Column("Alternative", [project.names[row] for row in rows.tolist()])


def stated_columns(project: Project, rows: Ints) -> dict[Bound, Column]:
    return {
        which: _stated(f"Stated at {side}", project.bounds(which)[rows])
        for which, side in ((Bound.LOWER, "least"), (Bound.UPPER, "most"))
    }


def in_use(columns: Iterable[Column], project: Project, rows: Ints) -> list[Column]:
    """Without the columns that are blank for every real row."""
    real = np.isin(rows, project.real_rows).tolist()
    return [each for each in columns if set(compress(each.values, real)) - {None}]


def results_table(envelope: Envelope, grounds: bool = False) -> Table:
    """Every row with its guarantee and its attributes, ranked. Those not on offer come last.

    With `grounds`, a column tells a program where each guarantee comes from.
    """
    project = envelope.project
    rows = np.append(ranked(envelope), envelope.order[envelope.ranks[envelope.order] == 0])
    stated = stated_columns(project, rows)
    optional = [
        stated[project.driving_bound],
        _stated("Lifted by" if project.sign > 0 else "Lowered by", lifts(envelope)[rows]),
        stated[project.checked_bound],
    ]
    if grounds:
        sources = envelope.trace.sources[rows].tolist()
        optional.append(Column("Rests on", [_GROUNDS[each] for each in sources]))
    columns = [
        Column("Rank", [rank or None for rank in envelope.ranks[rows].tolist()]),
        name_column(project, rows),
        value_column(envelope, envelope.values[rows]),
        *in_use(optional, project, rows),
        *attribute_columns(project, rows),
        *remark_columns(project, rows),
    ]
    return Table(columns, sheet=RESULTS_SHEET, keys=2, workbook_only=True)


def chosen_axes(project: Project, options: ReportOptions) -> tuple[int, ...]:
    """The positions of the attributes that vary in a picture or a grid."""
    return tuple(project.column_of[name] for name in options.axes) or slices.default_columns(
        project
    )


def grid_table(envelope: Envelope, options: ReportOptions, steps: int, monitor: Monitor) -> Table:
    """One row for each point of an even grid over the table's range, with every attribute."""
    project = envelope.project
    axes = chosen_axes(project, options)
    low, high = project.corners[0].min(axis=0), project.corners[1].max(axis=0)
    levels = [
        np.array(list(project.attributes[at].levels.values()))
        if project.attributes[at].levels
        else np.unique(np.linspace(low[at], high[at], steps))
        for at in axes
    ]
    places = np.stack(np.meshgrid(*levels, indexing="ij"), axis=-1).reshape(-1, len(axes))
    held = project.row_of[options.hold] if options.hold else slices.default_row(envelope)
    points = np.tile(slices.cautious_point(envelope, held), (len(places), 1))
    points[:, axes] = places
    # Bare names, so that the file can be read back as points.
    columns = list(map(Column, project.attribute_names, points.T.tolist()))
    return Table([*columns, value_column(envelope, slices.values_at(envelope, points, monitor))])


def with_alarm(table: Table, envelope: Envelope) -> Table:
    """A table that will travel alone, with a column of warning if the statements conflict."""
    if envelope.consistent:
        return table
    warning = Column("Warning", ["the statements conflict, so nothing is guaranteed"] * len(table))
    return replace(table, columns=[*table.columns, warning])


def _stated(title: str, numbers: Floats) -> Column:
    values: Sequence[Value] = np.where(np.isfinite(numbers), numbers, np.array(None)).tolist()
    return Column(title, values)
