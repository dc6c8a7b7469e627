"""What to choose, how sure that is, and what to ask next."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.choice.ranges import Ranges
from qcoe_desktop.analysis.choice.recommendation import Basis, Recommendation, recommend
from qcoe_desktop.analysis.slices import axis_title, default_row
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import SolveError, listed, quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.figures.rankings import aspect_for, draw_ranges
from qcoe_desktop.report.model import Block, Bullets, Column, Heading, Notice, Paragraph, Table
from qcoe_desktop.report.results import name_column, value_column
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.lengths import WHOLE, excerpt, leading
from qcoe_desktop.report.sections.statements import Preferences, tie_warnings

_MOST_NAMED, _PER_LINE = 12, 8


def recommendation(context: ReportContext) -> Recommendation:
    return recommend(context.envelope, context.monitor, thorough=context.options.full)


def leader(context: ReportContext) -> int:
    """The row that the report dwells on: the one recommended, or else the best guarantee."""
    try:
        return context.project.row_of[context.shared(recommendation).choice[0]]
    except (IndexError, SolveError):  # there is no choice yet, or the finding says what failed
        return default_row(context.envelope)


class Finding(ReportSection):
    name = "finding"
    title = "The finding"
    summary = "What to choose, and how sure that is."
    essential = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found = context.shared(recommendation)
        if found.basis is Basis.CONFLICT:
            yield Notice(found.headline, " ".join([found.verdict, *found.reasons]), "error")
            yield Paragraph(
                "Do not decide from this report. The ranges, the contours and any plan are left "
                "out until the conflict is resolved."
            )
            return
        yield Notice(found.headline, found.verdict, "warning" if found.is_suspect else "finding")
        if found.reasons:
            yield Bullets(found.reasons)
        caveats = list(found.caveats)
        if ties := context.shared(tie_warnings):
            caveats.append(
                f"The preferences force {counted(len(ties), 'tie')} that nobody stated. {ties[0]}"
            )
            if len(ties) > 1 and Preferences.name not in context.options.without:
                caveats[-1] += f" There is more under “{Preferences.title}”."
        if caveats or found.next_step:
            yield Heading("Bear in mind")
            yield Bullets([*caveats, *filter(None, [found.next_step])])


class Certainty(ReportSection):
    name = "ranges"
    title = "How sure is it?"
    summary = "Each alternative's range of values, and its maximum regret."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, ranges = context.envelope, context.shared(recommendation).ranges
        if ranges is None:
            context.omissions.append(
                "Ranges, regrets and what is necessarily better, which take several solves for "
                "each alternative."
            )
            return
        if len(ranges.order) < 2:
            return
        rows, caption = leading(context, ranges.order, Comparisons)
        yield Paragraph(
            "The maximum regret of a choice is the most by which another alternative could turn "
            f"out better. {ranges.summary}"
        )
        if np.isfinite(ranges.best[rows]).any():
            yield picture(
                lambda figure: draw_ranges(figure, envelope, rows, ranges.best[rows]),
                "The true value lies on the bar. The least maximum regret is at the top.",
                aspect_for(len(rows)),
            )
        if np.isfinite([ranges.best[rows], ranges.regret[rows]]).any():
            yield excerpt(_range_columns(context, ranges, rows), caption)
        yield Paragraph(" ".join(ranges.notes), "note")


class Comparisons(ReportSection):
    name = "comparisons"
    title = "Comparisons in full"
    summary = "What is necessarily at least as good as what, and every range and regret."
    appendix = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        names, ranges = context.project.names, context.shared(recommendation).ranges
        if ranges is None or len(ranges.order) < 2:
            return
        yield Heading("What is necessarily better")
        below: dict[int, list[str]] = {row: [] for row in ranges.order.tolist()}
        for better, worse in ranges.edges or ():
            below[better].append(quoted(names[worse]))
        lines = [
            (names[row], listed(others[start : start + _PER_LINE]))
            for row, others in below.items()
            for start in range(0, len(others), _PER_LINE)
        ]
        if lines:
            columns = list(
                map(Column, ("This", "is at least as good as"), zip(*lines, strict=True))
            )
            caption = "True in every case that fits. What follows by a chain of these is left out."
            if context.envelope.problem.slopes.automatic:
                caption += " It rests on the default steepest change."
            yield Table(columns, caption, sheet="Necessarily better")
        elif ranges.edges is None:
            yield Paragraph("There are too many to list. The table below counts them.")
        else:
            yield Paragraph("No alternative is certain to be at least as good as another.")
        if len(ranges.order) > WHOLE:
            yield Heading("Every range and regret")
            yield Table(_range_columns(context, ranges, ranges.order), sheet="Ranges")


def _range_columns(context: ReportContext, ranges: Ranges, rows: Ints) -> list[Column]:
    project, asked = context.project, context.shared(recommendation).interview
    running = set(asked.contenders if asked else ())
    names = name_column(project, rows)
    rivals = [project.names[row] if row >= 0 else None for row in ranges.rivals[rows].tolist()]
    return [
        names,
        Column("Contender", ["yes" if name in running else "no" for name in names.values]),
        value_column(context.envelope, ranges.guaranteed[rows]),
        Column("Best case", ranges.best[rows].tolist()),
        Column("Maximum regret", ranges.regret[rows].tolist()),
        Column("Against", rivals),
        Column("Others it surely matches", ranges.beats[rows].tolist()),
    ]


class NextQuestion(ReportSection):
    name = "question"
    title = "What to ask next"
    summary = "The contenders, and the comparison that would narrow them down."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        project, asked = context.project, context.shared(recommendation).interview
        if asked is None or asked.question is None:
            return
        most = len(asked.open) if context.options.full else _MOST_NAMED
        left, right = map(quoted, asked.question)
        yield Paragraph(
            f"{asked.status} They are {listed(map(quoted, asked.open), most)}. "
            f"Ask the decision maker: which is better, {left} or {right}?"
        )
        levels = project.points[[project.row_of[name] for name in asked.question]]
        # Each row has its own unit, so no one number of decimals suits a column.
        columns = [
            Column(name, point, mixed=True)
            for name, point in zip(asked.question, levels.tolist(), strict=True)
        ]
        yield Table([Column("Attribute", list(map(axis_title, project.attributes))), *columns])
