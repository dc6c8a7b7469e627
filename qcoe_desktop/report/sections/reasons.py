"""Why a value holds, why statements clash, and what to do."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis import slices
from qcoe_desktop.analysis.conflicts.minimal_set import Conflict, find_conflict
from qcoe_desktop.analysis.contours.bands import contours
from qcoe_desktop.analysis.explanation import explain
from qcoe_desktop.analysis.plans import Plan, plans
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.figures.maps import draw_plans
from qcoe_desktop.report.model import Block, Column, Heading, Paragraph, Picture, Table
from qcoe_desktop.report.results import lifts, name_column, value_column
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import leader
from qcoe_desktop.report.sections.lengths import first_of

_MOST_SEARCHED = 2_000
_MOST_STEPS, _MOST_STATEMENTS = 5, 15
GOALS = {"budget": "Within the budget", "target": "To reach the target"}


class Conflicts(ReportSection):
    name = "conflict"
    title = "What conflicts, and the ways out"
    summary = "The fewest statements that clash, and the remedies."
    essential = despite_conflict = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project = context.envelope, context.project
        if envelope.consistent:
            return
        if context.affords("The fewest statements that clash, with remedies", _MOST_SEARCHED):
            conflict = find_conflict(envelope, context.monitor)
            assert conflict is not None
            yield from _conflict(context, conflict)
        rows, which = envelope.violated_rows, project.checked_bound
        yield Heading(f"Where the {which.value} bound is broken")
        columns = [
            name_column(project, rows),
            value_column(envelope, envelope.values[rows]),
            Column(f"Stated {which.value} bound", project.bounds(which)[rows].tolist()),
        ]
        yield Table(columns, sheet="Broken bounds")


def _conflict(context: ReportContext, conflict: Conflict) -> Iterator[Block]:
    yield Paragraph(conflict.headline)
    yield first_of(context, [each.sentence for each in conflict.statements], _MOST_STATEMENTS)
    yield Paragraph(" ".join(conflict.notes), "note")
    if conflict.reasons:
        yield Heading("How they join up")
        yield first_of(context, conflict.reasons, _MOST_STATEMENTS)
    if remedies := sorted(conflict.remedies, key=lambda remedy: not remedy.settles):
        yield Heading("Any one of these ends it")
        yield first_of(context, [f"{r.label}. {r.outlook}" for r in remedies], _MOST_STATEMENTS)


class Why(ReportSection):
    name = "why"
    title = "Why this value?"
    summary = "The stated facts behind the recommended alternative, and the most lifted one."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, names, offered = context.envelope, context.project.names, context.project.on_offer
        explained = [names[leader(context)]]
        if ((gained := lifts(envelope)[offered]) > 0).any():
            explained.append(names[offered[np.nanargmax(gained)]])
        for name in dict.fromkeys(explained):
            first, *rest = explain(envelope, name, context.monitor).steps
            yield Paragraph(first.text)
            if rest:
                yield first_of(context, [step.text for step in rest], _MOST_STEPS)


class Plans(ReportSection):
    name = "plan"
    title = "What to do"
    summary = "The best plan within the project's budget, and the cheapest that meets its target."

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        project = context.project
        found = plans(context.envelope, None, context.monitor.part(0.0, 0.6))
        for plan in found:
            yield Heading(GOALS[plan.goal])
            yield Paragraph(plan.headline)
            (first, *titles), rows = plan.table(project)
            if rows:
                numbers = zip(titles, zip(*(row for _, row in rows), strict=True), strict=True)
                names = Column(first, list(map(slices.axis_title, project.attributes)))
                yield Table([names, *(Column(*each, mixed=True) for each in numbers)])
        if found:
            notes = dict.fromkeys(note for plan in found for note in plan.notes)
            yield Paragraph(" ".join(notes), "note")
        # With more attributes, each plan would need a slice of its own.
        if len(project.attributes) == 2 and any(plan.point is not None for plan in found):
            yield _plan_map(context, found)


def _plan_map(context: ReportContext, found: tuple[Plan, ...]) -> Picture:
    project = context.project
    points = {GOALS[plan.goal]: plan.point for plan in found if plan.point is not None}
    box = slices.spans(project, np.array(list(points.values())))
    plane = slices.Slice((0, 1), project.points[0], box)
    drawn = contours(context.envelope, plane, context.monitor.part(0.6, 1.0))
    name = project.plan.start if project.plan else None
    start = None if name is None else project.row_of[name]
    caption = f"The {counted(len(points), 'plan').removeprefix('1 ')} on the contours"
    caption += "." if name is None else f", starting from {quoted(name)}."
    return picture(lambda figure: draw_plans(figure, project, drawn, points, start), caption, 0.56)
