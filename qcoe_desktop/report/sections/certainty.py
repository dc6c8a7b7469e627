"""How firm the guarantees are: their ranges, and what is left of them after a mistake."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.choice.ranges import Ranges
from qcoe_desktop.analysis.choice.recommendation import Recommendation
from qcoe_desktop.analysis.mistakes import despite_mistakes, is_quick
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.elements import JOBS
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.figures.rankings import aspect_for, draw_ranges
from qcoe_desktop.report.model import Block, Bullets, Column, Heading, Paragraph, Table
from qcoe_desktop.report.results import bound_column, name_column, value_column
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import in_order, recommendation, scrutiny
from qcoe_desktop.report.sections.lengths import (
    WHOLE,
    excerpt,
    first_of,
    has_own_scale,
    leading,
)

_PER_LINE, _MOST_STEPS, _MOST_AT_RISK = 8, 4, 5
_DESPITE = ("Even if one answer is wrong", "Even if two are wrong")


class Certainty(ReportSection):
    name = "ranges"
    title = "What is guaranteed"
    summary = "Each alternative's range of values, and the most that it can fall short."
    jobs = ("choose",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project, found = context.envelope, context.project, context.shared(recommendation)
        if not found.order:
            return
        rows, caption = leading(context, context.shared(in_order), Comparisons)
        limit, better = ("floor", "higher") if project.sign > 0 else ("ceiling", "lower")
        yield Paragraph(
            f"A guarantee is a {limit}, not a score: it holds in every case that fits what was "
            f"stated. A {better} {limit} does not make an alternative better, as it may only be "
            f"better known. {found.risk}".strip()
        )
        ranges = _ranges(found)
        if found.ranges is None:
            context.omissions.append("Best cases, regrets and what is necessarily better.")
        elif (
            ranges
            and has_own_scale(context)
            and len(rows) > 1
            and np.isfinite(ranges.best[rows]).any()
        ):
            yield picture(
                lambda figure: draw_ranges(figure, envelope, rows, ranges.best[rows]),
                "The true value lies on the bar.",
                aspect_for(len(rows)),
            )
        yield excerpt(_range_columns(context, ranges, rows), caption)
        if none := int(np.isinf(envelope.values[project.on_offer]).sum()):
            yield Paragraph(
                f"Nothing is guaranteed for {none:,} of the {len(found.order):,}, because no "
                "stated bound reaches that far. It does not mean that they are poor."
            )
        regret = "The maximum regret of a choice is the most by which another can be better."
        if notes := [regret] * (ranges is not None) + list(found.caveats):
            yield Paragraph(" ".join(notes), "note")


def _ranges(found: Recommendation) -> Ranges | None:
    """None under a contradiction, whose ties would show as choices with nothing to regret."""
    return None if found.contradictions else found.ranges


def _range_columns(context: ReportContext, ranges: Ranges | None, rows: Ints) -> list[Column]:
    project = context.project
    columns = [
        name_column(project, rows),
        value_column(context.envelope, context.envelope.values[rows]),
    ]
    if ranges is None:
        return columns
    rivals = [project.names[row] if row >= 0 else None for row in ranges.rivals[rows].tolist()]
    return [
        *columns,
        bound_column(context.envelope, "Best case", ranges.best[rows], project.sign),
        bound_column(context.envelope, "Maximum regret", ranges.regret[rows], 1),
        Column("Against", rivals),
    ]


class Mistakes(ReportSection):
    name = "mistakes"
    title = "If an answer was a mistake"
    summary = "The answers that the choice hangs on, and the guarantees that survive a mistake."
    jobs = JOBS

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        if not len(envelope.problem.links) or not len(project.on_offer):
            return
        if context.job == "choose" and (hanging := context.shared(scrutiny).hanging):
            yield Bullets(hanging)
        most = 2 if context.options.full else sum(is_quick(envelope, count) for count in (1, 2))
        if most < 2:
            wrong = "two mistaken answers" if most else "a mistaken answer"
            context.omissions.append(f"The guarantees that survive {wrong}.")
        if not most:
            return
        found, order = despite_mistakes(envelope, most, context.monitor), context.shared(in_order)
        rows = order if context.options.full else order[:_MOST_AT_RISK]
        columns = [
            bound_column(envelope, title, values[rows], -project.sign, NOTHING)
            for title, values in zip(_DESPITE, found.values[1:], strict=False)
        ]
        caption = "Whichever answers they are, these still hold."
        caption += f" The first {len(rows)} of {len(order):,}." * (len(rows) < len(order))
        own = value_column(envelope, envelope.values[rows])
        yield excerpt([name_column(project, rows), own, *columns], caption)
        if culprits := found.culprits(int(order[0]), 1):
            answer = listed(each.phrase() for each in culprits)
            name = quoted(project.names[order[0]])
            yield Paragraph(f"The guarantee of {name} hangs most on one answer: {answer}.")


class Comparisons(ReportSection):
    name = "comparisons"
    title = "The proofs in detail"
    summary = "The arithmetic of the choice, what is necessarily better, and every range."
    appendix = True
    jobs = ("choose",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found = context.shared(recommendation)
        if steps := [each for each in context.shared(scrutiny).arithmetic if each != found.risk]:
            yield first_of(context, steps, _MOST_STEPS)
        ranges, order = _ranges(found), context.shared(in_order)
        if ranges is None or len(order) < 2:
            return
        yield Heading("What is necessarily better")
        yield _necessarily_better(context, ranges)
        if len(order) > WHOLE:
            columns = _range_columns(context, ranges, order)
            yield Table(columns, "Every range and regret.", "Ranges")


def _necessarily_better(context: ReportContext, ranges: Ranges) -> Table | Paragraph:
    if ranges.edges is None:
        return Paragraph("There are too many such pairs to list.")
    if not ranges.edges:
        return Paragraph("No alternative is certain to be at least as good as another.")
    names = context.project.names
    below: dict[int, list[str]] = {row: [] for row in context.shared(in_order).tolist()}
    for better, worse in ranges.edges:
        below[better].append(quoted(names[worse]))
    lines = [
        (names[row], listed(others[start : start + _PER_LINE]))
        for row, others in below.items()
        for start in range(0, len(others), _PER_LINE)
    ]
    columns = list(map(Column, ("This", "is at least as good as"), zip(*lines, strict=True)))
    caption = "True in every case that fits. What follows by a chain of these is left out."
    if context.envelope.problem.slopes.automatic:
        caption += " It assumes the default steepest change."
    return Table(columns, caption, sheet="Necessarily better")
