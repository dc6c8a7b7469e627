"""The plans that the project asks for."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis import slices
from qcoe_desktop.analysis.contours.bands import contours
from qcoe_desktop.analysis.plans import Plan, plans
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.wording import amount, counted
from qcoe_desktop.report.figures.maps import draw_plans
from qcoe_desktop.report.figures.sketches import sketch
from qcoe_desktop.report.model import Block, Column, Heading, Paragraph, Picture, Table
from qcoe_desktop.report.section import ReportContext, ReportSection

GOALS = {"budget": "Within the budget", "target": "To reach the target"}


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
            (titles, numbers), (_, texts) = plan.table(project), plan.texts(project, amount)
            rows = [
                (slices.axis_title(each), *(words[1:] if each.levels else figures))
                for each, (_, figures), words in zip(
                    project.attributes, numbers, texts, strict=False
                )
            ]
            if rows:
                columns = zip(titles, zip(*rows, strict=True), strict=True)
                yield Table([Column(*each, mixed=True) for each in columns])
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
    plane = slices.Slice((0, 1), box[:, 0], box)
    drawn = contours(context.envelope, plane, context.monitor.part(0.6, 1.0))
    name = project.plan.start if project.plan else None
    start = None if name is None else project.row_of[name]
    caption = f"The {counted(len(points), 'plan').removeprefix('1 ')} on the contours"
    caption += "." if name is None else f", starting from {quoted(name)}."
    return sketch(draw_plans, project, drawn, points, start, caption=caption, aspect=0.56)
