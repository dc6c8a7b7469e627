"""Every row, at the back: to read, and in a workbook to work on."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.analysis.slices import is_of_scenarios
from qcoe_desktop.report.model import Block, Column, Paragraph, Table
from qcoe_desktop.report.results import (
    in_use,
    name_column,
    results_table,
    stated_columns,
    value_column,
)
from qcoe_desktop.report.rows import attribute_columns, remark_columns
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import in_order
from qcoe_desktop.report.sections.efficiency import Units
from qcoe_desktop.report.sections.group import group_results
from qcoe_desktop.report.sections.lengths import MOST_ATTRIBUTES, WHOLE

_ELSEWHERE = "in the workbook, and in a full report"


class Alternatives(ReportSection):
    name = "alternatives"
    title = "All alternatives"
    summary = "Every row, with its attributes, its bounds and its notes."
    appendix = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        if context.speaks_for_group:
            yield group_results(context)
        else:
            caption = "Its ranks are by guarantee, which is not to say by merit."
            caption += " Its guarantees use nobody's own answers." * bool(unheard(project))
            yield replace(results_table(envelope), caption=caption)
        offered = context.shared(in_order)
        rows = np.append(offered, np.setdiff1d(project.real_rows, offered))
        columns, full = [name_column(project, rows)], context.options.full
        # A benchmark has already listed every unit, with figures that tell more.
        listed = context.job == "benchmark" and Units.name not in context.options.without
        if listed and envelope.consistent and len(rows) > WHOLE and not (full or project.notes):
            yield Paragraph(f"The table itself is {_ELSEWHERE}.", "note")
            return
        if full or len(project.attributes) <= MOST_ATTRIBUTES:
            columns += attribute_columns(project, rows)
        else:
            count = len(project.attributes)
            yield Paragraph(f"The {count:,} columns of the table are {_ELSEWHERE}.", "note")
            if is_of_scenarios(envelope):
                outcomes = project.points[rows]  # a row with an unknown one gets blanks
                found = outcomes.min(axis=1), outcomes.mean(axis=1), outcomes.max(axis=1)
                columns += map(Column, ("Lowest", "Average", "Highest"), np.array(found).tolist())
        columns += in_use(stated_columns(project, rows).values(), project, rows)
        if not project.references and context.job != GROUP:
            columns.append(value_column(envelope, envelope.values[rows]))
        yield Table([*columns, *remark_columns(project, rows)], sheet="Alternatives")
