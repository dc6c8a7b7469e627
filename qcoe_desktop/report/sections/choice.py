"""The Choose job: its first page, the order, the reasons, and what to ask next."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.advice.wording import NEARLY, percent
from qcoe_desktop.analysis.choice.recommendation import Recommendation, recommend
from qcoe_desktop.analysis.choice.story.order import order_note
from qcoe_desktop.analysis.choice.story.rivals import side_by_side
from qcoe_desktop.analysis.choice.story.scrutiny import Scrutiny, scrutinise
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.analysis.slices import default_row
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import SolveError, listed, quoted
from qcoe_desktop.model.project import Direction
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report import rows
from qcoe_desktop.report.figures.rivals import aspect_for, draw_rivals
from qcoe_desktop.report.figures.sketches import sketch
from qcoe_desktop.report.model import (
    Block,
    Bullets,
    Column,
    FirstPage,
    Heading,
    Paragraph,
    Picture,
)
from qcoe_desktop.report.results import ranked
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.group import group_answer
from qcoe_desktop.report.sections.lengths import WHOLE, excerpt, own_figures
from qcoe_desktop.report.sections.statements import tie_warnings

_FIRST_REASONS = 2
_MARKS = {"better": " (+)", "worse": " (−)"}


def recommendation(context: ReportContext) -> Recommendation:
    return recommend(context.envelope, context.monitor, thorough=context.options.full)


def scrutiny(context: ReportContext) -> Scrutiny:
    return scrutinise(context.shared(recommendation), context.monitor)


def in_order(context: ReportContext) -> Ints:
    """The rows on offer: for a choice in its one order, and otherwise by their guarantees."""
    if context.speaks_for_group:
        return np.array([context.project.row_of[n] for n in context.shared(group_answer).order])
    if context.job == "choose" and context.envelope.consistent:
        try:
            return np.array([each.row for each in context.shared(recommendation).order], np.intp)
        except SolveError:  # the first page says what failed
            pass
    return ranked(context.envelope)


def leader(context: ReportContext) -> int:
    """The row that the report dwells on."""
    order = context.shared(in_order)
    if context.job == "benchmark" or not len(order):
        return default_row(context.envelope)
    return int(order[0])


def first_page(context: ReportContext) -> FirstPage:
    found, project = context.shared(recommendation), context.project
    provisos = [each for each in found.provisos if each != unheard(project)]
    sure = [_order_in_brief(found), *context.shared(scrutiny).hanging[:2]]
    if not found.contradictions and (ties := context.shared(tie_warnings)):
        sure.append(f"The answers force {counted(len(ties), 'tie')} that nobody stated. {ties[0]}")
    doubtful = found.is_suspect or found.doubted or found.contradictions
    return FirstPage(
        headline=found.headline,
        verdict=" ".join([found.verdict, *provisos]),
        level="caution" if doubtful else "finding",
        figures=own_figures(project, found.order[0].row) if found.choice else None,
        picture=_rivals(found) if len(found.order) > 1 else None,
        reasons=found.reasons[:_FIRST_REASONS],
        sure=list(filter(None, sure)),
    )


def _order_in_brief(found: Recommendation) -> str:
    if not found.choice:
        return ""
    proved = [quoted(each.name) for each in found.order if each.footing == "proved"]
    rivals = [quoted(each.name) for each in found.order[len(found.choice) :] if each.contender]
    if len(proved) > len(found.choice):
        tied = len({each.place for each in found.order[: len(proved)]}) < len(proved)
        claim = f"The order of the first {len(proved)} is proved" + ", with ties" * tied
        return f"{claim}: {listed(proved, 5)}."
    return f"Not ruled out: {listed(rivals, 5)}." if rivals else ""


def _rivals(found: Recommendation) -> Picture:
    lines, names = side_by_side(found), [each.name for each in found.order[: len(found.compared)]]
    who = f"{quoted(names[0])} beside its closest rivals" if found.choice else "The likely leaders"
    caption = f"{who}, from the worst level on offer to the best in each attribute."
    if any(low != high for line in lines for low, high in line.spans):
        caption += " A dotted line is a range, or unknown."
    ideals = (each.ideal for each in found.solved.project.attributes)
    pairs = zip(lines, ideals, strict=True)
    if free := [e.name for e, ideal in pairs if e.direction is Direction.FREE and ideal is None]:
        caption += f" For {listed(free, 3)}, neither end is known to be better."
    return sketch(draw_rivals, names, lines, caption=caption, aspect=aspect_for(lines))


class Order(ReportSection):
    name = "ranking"
    title = "The order"
    summary = "The alternatives from the best down: proved where that is, and likely elsewhere."
    jobs = ("choose",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found = context.shared(recommendation)
        if len(found.order) < 2:
            return
        shown = found.order[: len(found.order) if context.options.full else WHOLE]
        proved = [_ordinal(e.place) if e.footing == "proved" else None for e in shown]
        likely = [
            None if e.footing == "proved" else f"{e.label} {_ordinal(e.place)}" for e in shown
        ]
        columns = [Column("Alternative", [each.name for each in shown])]
        if any(proved):
            columns.append(Column("Proved place", proved))
        elif not found.contradictions:
            still = ["yes" if each.contender else "no, proved" for each in shown]
            columns.append(Column("Can still be the best", still))
        if any(likely):
            columns.append(Column("Estimated place", likely))
        chances = [percent(each.chance) for each in shown]
        columns.append(Column("Chance of being best, or nearly", chances))
        caption = f"The first {len(shown)} of {len(found.order):,}." * (shown != found.order)
        yield excerpt(columns, caption)
        proof = "A proof holds if the answers are right. " * (not found.contradictions)
        key = f"{proof}Chances and likely places are estimates, which allow for slips. {NEARLY}"
        yield Paragraph(f"{key} {order_note(shown)}".rstrip(), "note")


def _ordinal(place: int) -> str:
    endings = {1: "st", 2: "nd", 3: "rd"} if place % 100 not in (11, 12, 13) else {}
    return f"{place:,}{endings.get(place % 10, 'th')}"


class Why(ReportSection):
    name = "why"
    title = "Why"
    summary = "The choice beside its rivals, its reasons, and what would overturn it."
    jobs = ("choose",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found, tested = context.shared(recommendation), context.shared(scrutiny)
        if not found.choice:
            return
        if len(found.order) > 1:
            versus = [line.versus for line in side_by_side(found)]
            titles, *columns = rows.side_by_side(context.project, list(found.compared))
            marked = [
                Column(
                    each.title,
                    [
                        f"{text}{_MARKS.get(versus[line][at], '') if line < len(versus) else ''}"
                        for line, text in enumerate(each.values)
                    ],
                )
                for at, each in enumerate(columns)
            ]
            caption = f"Better (+) or worse (−) than {quoted(found.order[0].name)}."
            yield excerpt([titles, *marked], caption)
        if more := found.reasons[_FIRST_REASONS:]:
            yield Bullets(more)
        if tested.to_overturn:
            yield Heading("What would have to change")
            yield Bullets(tested.to_overturn)


class NextQuestion(ReportSection):
    name = "question"
    title = "What to ask next"
    summary = "The comparison that would make the choice surer."
    jobs = ("choose",)

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        found, project = context.shared(recommendation), context.project
        if found.question is None:
            return
        yield Paragraph(found.next_step)
        pair = [project.row_of[name] for name in found.question]
        if "why" in context.options.without or not (found.choice and {*pair} <= {*found.compared}):
            yield excerpt(rows.side_by_side(project, pair), "")
