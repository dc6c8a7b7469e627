"""Every row, at the back: to read, and in a workbook to work on."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.report.model import Block, Paragraph, Table
from qcoe_desktop.report.results import (
    in_use,
    name_column,
    results_table,
    stated_columns,
    value_column,
)
from qcoe_desktop.report.rows import attribute_columns, remark_columns
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import in_order
from qcoe_desktop.report.sections.lengths import MOST_ATTRIBUTES


class Alternatives(ReportSection):
    name = "alternatives"
    title = "All alternatives"
    summary = "Every row, with its attributes, its bounds and its notes."
    appendix = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        yield results_table(envelope)
        offered = context.shared(in_order)
        rows = np.append(offered, np.setdiff1d(project.real_rows, offered))
        columns = [name_column(project, rows)]
        if context.options.full or len(project.attributes) <= MOST_ATTRIBUTES:
            columns += attribute_columns(project, rows)
        else:
            yield Paragraph(
                f"The {len(project.attributes):,} columns of the table are in the workbook, and "
                "in a full report.",
                "note",
            )
        columns += in_use(stated_columns(project, rows).values(), project, rows)
        if not project.references:
            columns.append(value_column(envelope, envelope.values[rows]))
        yield Table([*columns, *remark_columns(project, rows)], sheet="Alternatives")
