"""The guaranteed values: the leaders in the body, and every row at the back."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.wording import number
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.figures.rankings import draw_ranking
from qcoe_desktop.report.model import Block, Paragraph
from qcoe_desktop.report.results import lifts, ranked, ranking_columns, results_table
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import leader
from qcoe_desktop.report.sections.lengths import excerpt, leading


class Ranking(ReportSection):
    name = "ranking"
    title = "Guaranteed values"
    summary = "The alternatives in order of their guarantee, against their stated bounds."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        rows = ranked(envelope)
        # Among rows that share a rank, the one recommended is listed first.
        listed = rows[np.lexsort((rows != leader(context), envelope.ranks[rows]))]
        shown, caption = leading(context, listed, Alternatives)
        limit, better = ("floor", "higher") if project.sign > 0 else ("ceiling", "lower")
        yield Paragraph(
            f"A guarantee is a {limit} that holds in every case that fits what was stated. A "
            f"{better} {limit} does not make an alternative better: it may only be better known."
        )
        yield excerpt(ranking_columns(envelope, shown), caption, keys=2)
        if remarks := _remarks(context):
            yield Paragraph(" ".join(remarks))
        if len(shown) < len(rows):
            caption = f"The guarantees of all {len(rows):,} alternatives, in order."
            yield picture(lambda figure: draw_ranking(figure, envelope, rows), caption, 0.38)


def _remarks(context: ReportContext) -> list[str]:
    envelope, project = context.envelope, context.project
    rows = project.on_offer
    gained, remarks = lifts(envelope)[rows], []
    stated, lifted = int(np.isfinite(gained).sum()), int((gained > 0).sum())
    if (first := int((envelope.ranks == 1).sum())) > 1 and np.isfinite(envelope.values[rows]).any():
        remarks.append(f"{first:,} alternatives share the best guarantee.")
    if lifted:
        most = int(np.nanargmax(gained))
        name = quoted(project.names[rows[most]])
        verb = "lifts" if project.sign > 0 else "lowers"
        remarks.append(
            f"What is known of the others {verb} {lifted:,} of the {stated:,} stated bounds: "
            f"{'above all ' * (lifted > 1)}that of {name}, by {number(gained[most], 4)}."
        )
    if none := int(np.isinf(envelope.values[rows]).sum()):
        remarks.append(
            f"Nothing is guaranteed for {none:,} of the {len(rows):,}, because no stated bound "
            "reaches that far. It does not mean that they are poor."
        )
    return remarks


class Alternatives(ReportSection):
    name = "alternatives"
    title = "All alternatives"
    summary = "Every row, with its bounds and its attributes."
    appendix = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        yield results_table(context.envelope)
