"""Several people, with none in view: the group's first page, its order, and who differs."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from qcoe_desktop.analysis.advice.wording import NEARLY
from qcoe_desktop.analysis.people.camps import camps_of
from qcoe_desktop.analysis.people.grouping import RULE, Group, group
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.report import rows
from qcoe_desktop.report.figures.camps import aspect_for, draw_camps
from qcoe_desktop.report.figures.sketches import sketch
from qcoe_desktop.report.model import (
    RESULTS_SHEET,
    Block,
    Bullets,
    Column,
    FirstPage,
    Heading,
    Paragraph,
    Picture,
    Table,
)
from qcoe_desktop.report.results import bound_column
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections.lengths import WHOLE, excerpt, own_figures

_COMPARED = 4


def group_answer(context: ReportContext) -> Group:
    envelope = context.envelope
    return group(
        context.project,
        monitor=context.monitor,
        registry=envelope.registry,
        solver=envelope.solver(),
    )


def first_page(context: ReportContext) -> FirstPage:
    found, project = context.shared(group_answer), context.project
    words = group_words(found)
    defaults = any(each.default_direction for each in project.attributes)
    doubt = " Some directions are only defaults, which nobody has confirmed." * defaults
    return FirstPage(
        headline=words.headline,
        verdict=f"{words.verdict} That is an estimate, not a proof. {words.fairest}".strip()
        + doubt,
        level="caution" if words.cautions else "finding",
        figures=own_figures(project, project.row_of[found.best]),
        picture=_camps(found),
        sure=[f"Proved, if the answers are right: {' '.join(words.proved[:2])}"],
        assumed=["Everyone who has answered counts the same."],
    )


def _camps(found: Group) -> Picture:
    camps = camps_of(found)
    caption = (
        "Who likes what, and what they care about, as estimated. A value runs from 0 for that "
        "person's worst alternative to 1 for their best."
    )
    return sketch(draw_camps, camps, caption=caption, aspect=aspect_for(camps))


class Together(ReportSection):
    name = GROUP
    title = "The group"
    summary = "The order for all the people together, what they agree on, and who differs."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        project = context.project
        if not unheard(project) or not len(project.on_offer):
            return
        found = context.shared(group_answer)
        words = group_words(found)
        if context.job != GROUP:  # the first page is another job's
            yield Paragraph(" ".join([f"{words.headline}.", words.verdict, *words.cautions]))
            yield _camps(found)
        first = found.order[: len(found.order) if context.options.full else WHOLE]
        caption = f"The first {len(first)} of {len(found.order):,}." * (first != found.order)
        yield excerpt(_standings(context, first), caption)
        yield Paragraph(f"{RULE} {NEARLY}", "note")
        if context.job == GROUP:
            names = dict.fromkeys([found.best, found.fairest, *found.order[:_COMPARED]])
            compared = [project.row_of[name] for name in names][:_COMPARED]
            yield excerpt(rows.side_by_side(project, compared), "The leaders, side by side.")
        for title, sentences in (
            ("Proved, if the answers are right", words.proved),
            ("Likely differences", words.differences),
        ):
            if sentences:
                yield Heading(title)
                yield Bullets(sentences)
        if words.next_step:
            yield Paragraph(words.next_step)


def group_results(context: ReportContext) -> Table:
    """In place of one person's table of results: all that is on offer, in the group's order."""
    project, names = context.project, context.shared(group_answer).order
    places = np.array([project.row_of[name] for name in names], dtype=np.intp)
    columns = [
        Column("Likely place", list(range(1, len(names) + 1))),
        *_standings(context, names),
        *rows.attribute_columns(project, places),
        *rows.remark_columns(project, places),
    ]
    return Table(columns, sheet=RESULTS_SHEET, keys=2, workbook_only=True)


def _standings(context: ReportContext, names: Sequence[str]) -> list[Column]:
    project, found = context.project, context.shared(group_answer)
    places = [project.row_of[name] for name in names]
    best = found.means[:, project.on_offer].max(axis=1, keepdims=True)
    furthest = (100 * (best - found.means[:, places]).max(axis=0)).tolist()
    favourites = Counter(found.favourites)
    columns = [
        Column("Alternative", names),
        Column("Likely mean value", found.means[:, places].mean(axis=0).tolist(), places=2),
        Column("Likely most behind own best (%)", [round(f) for f in furthest], places=0),
        Column("Likely favourite of", [favourites.get(name) for name in names]),
    ]
    if found.envelope and not (found.conflicted or found.contradicted):
        title = f"Guaranteed for all (at {'least' if project.sign > 0 else 'most'})"
        sure = bound_column(context.envelope, title, found.values[places], -project.sign, NOTHING)
        columns.append(sure)
    return columns
