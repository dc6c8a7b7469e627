"""The guarantee between and beyond the alternatives, in pictures."""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis import slices
from qcoe_desktop.analysis.contours.bands import contours
from qcoe_desktop.analysis.efficiency.shortfalls import frontier_rows
from qcoe_desktop.analysis.profiles import profiles, variants
from qcoe_desktop.engine.editing.offers import withdrawn
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.people import MOST_MAPPED
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import amount
from qcoe_desktop.report.figures.maps import draw_contours, draw_profiles
from qcoe_desktop.report.figures.sketches import sketch
from qcoe_desktop.report.model import Block, Picture
from qcoe_desktop.report.results import chosen_axes
from qcoe_desktop.report.section import GROUP, ReportContext, ReportSection
from qcoe_desktop.report.sections.choice import in_order, leader
from qcoe_desktop.report.sections.group import group_answer
from qcoe_desktop.report.sections.lengths import WHOLE, has_own_scale

_MOST_DRAWN, _MOST_COMPARED = 20_000, 2_000
_NAMED_OF_MANY = 5


class Maps(ReportSection):
    name = "contours"
    title = "Contours and profiles"
    summary = "How the guarantee changes with the attributes."
    appendix = True

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        options = context.options
        # Two scenarios of many are no more telling than any other two.
        if slices.is_of_scenarios(context.envelope) and not (options.axes or options.full):
            return
        if context.affords(self.title, _MOST_DRAWN):
            axes = chosen_axes(context.project, context.options)
            hold = context.options.hold
            row = context.project.row_of[hold] if hold else leader(context)
            if len(axes) == 2 and (envelope := _mapped(context)):
                yield _contours(context, envelope, (axes[0], axes[1]), row)
            if context.job != GROUP and (len(axes) < 2 or options.axes or has_own_scale(context)):
                yield _profiles(context, axes, row)


def _mapped(context: ReportContext) -> Envelope | None:
    if context.job != GROUP:
        return context.envelope
    found = context.shared(group_answer)
    if len(found.people) > MOST_MAPPED and not context.options.full:
        context.omissions.append(
            f"The group's contours, which such a report has for up to {MOST_MAPPED:,} people."
        )
        return None
    return None if found.conflicted else found.envelope


def _contours(
    context: ReportContext, envelope: Envelope, axes: tuple[int, int], row: int
) -> Picture:
    project, whom = context.project, " for everyone" * (context.job == GROUP)
    plane = slices.Slice(
        axes, slices.cautious_point(envelope, row), slices.spans(project)[list(axes)]
    )
    found = contours(envelope, plane, context.monitor.part(0.0, 0.5))
    caption = f"What is guaranteed{whom} at any combination of the two attributes. "
    if held := slices.slice_sentence(envelope, plane.held, axes, amount):
        caption += (
            f"{held} These are the levels of {_held_name(project, row)}. "
            "Hollow points differ in them, so the colour beneath is not their own guarantee."
        )
    else:
        caption += "The points are the alternatives."
    if np.isnan(project.points[:, axes]).any():
        caption += " A dotted line spans what is unknown."
    if withdrawn(project).any():
        caption += " A cross is not on offer."
    named, ringed = context.shared(in_order).tolist(), []
    if context.job == "benchmark":
        ringed = frontier_rows(envelope).tolist()
        named = sorted(ringed, key=envelope.ranks.__getitem__)
        caption += " A ring is on the frontier."
    named = named if len(named) <= WHOLE else named[:_NAMED_OF_MANY]
    references = [project.row_of[name] for name in project.references.values()]
    named = list(dict.fromkeys([row, *named, *references]))
    return sketch(draw_contours, project, found, named, ringed, caption=caption, aspect=0.52)


def _held_name(project: Project, row: int) -> str:
    unknown = bool(np.isnan(project.points[row]).any())
    return quoted(project.names[row]) + ", with what is unknown at its worst" * unknown


def _profiles(context: ReportContext, axes: tuple[int, ...], row: int) -> Picture:
    envelope, project, monitor = context.envelope, context.project, context.monitor
    compared = [envelope]
    if context.affords("Profiles under other limits on change", _MOST_COMPARED):
        compared = variants(envelope, None, monitor.part(0.5, 0.7))
    panels = {
        column: profiles(
            envelope,
            column,
            slices.cautious_point(envelope, row),
            None,
            compared,
            monitor.part(0.7, 1),
        )
        for column in axes
    }
    caption = "The guarantee as one attribute changes"
    if len(project.attributes) > 1:
        caption += f", with the rest as in {_held_name(project, row)}"
    caption += "."
    if len(compared) > 1:
        caption += " Dashed lines assume another steepest change, L: a larger one promises less."
    if envelope.problem.slopes.is_cone:
        caption += " Where the solid line is missing, nothing is guaranteed."
    return sketch(draw_profiles, project, panels, caption=caption, aspect=0.4)
