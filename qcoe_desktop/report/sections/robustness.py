"""What if the steepest change were another, or the stated values were noisy?"""

from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.fits import fitting
from qcoe_desktop.analysis.sensitivity import sweep
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.report import colours
from qcoe_desktop.report.figures import picture
from qcoe_desktop.report.figures.rankings import draw_sweep
from qcoe_desktop.report.model import Block, Column, Heading, Paragraph, Table
from qcoe_desktop.report.results import name_column
from qcoe_desktop.report.section import ReportContext, ReportSection
from qcoe_desktop.report.sections.lengths import has_own_scale

_MOST_SWEPT, _MOST_FITTED = 500, 2_000


class Steepness(ReportSection):
    name = "steepness"
    title = "If the steepest change were different"
    summary = "How the guarantees and their ranks move with L."
    appendix = despite_conflict = True
    jobs = ("choose", "benchmark")

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        if context.job != "choose" and not (context.envelope.lipschitz or context.options.full):
            return
        if not context.affords("Values and ranks under other limits on change", _MOST_SWEPT):
            return
        project, found = context.project, sweep(context.envelope, context.monitor)
        yield Paragraph(" ".join(found.sentences))
        rows = found.leading_rows(len(colours.SERIES) - 2)
        moving = not np.allclose(found.values[:, rows], found.values[0, rows], rtol=1e-9, atol=0)
        if moving and found.fits.any() and has_own_scale(context):
            caption = "The leading guarantees and their ranks, as the steepest change L grows."
            if found.current:
                caption += " The dotted line is the L in force."
            if not found.fits.all():
                caption += " In the shaded part the statements conflict."
            yield picture(lambda figure: draw_sweep(figure, project, found, rows), caption, 0.44)


class Fits(ReportSection):
    name = "fit"
    title = "If the stated values are noisy"
    summary = "The least change to the stated values that makes them fit exactly."
    appendix = despite_conflict = True
    jobs = ("choose", "benchmark")

    def blocks(self, context: ReportContext) -> Iterator[Block]:
        envelope, project, monitor = context.envelope, context.project, context.monitor
        if not len(fitting.measured_rows(project)):
            return
        if not context.affords("The fit to noisy values", _MOST_FITTED):
            return
        try:
            fit = fitting.fit_max_error(envelope, monitor.part(0.0, 0.2))
        except InputError as refusal:
            yield Paragraph(f"There is no fit: {refusal}")
            return
        yield Paragraph(" ".join(fit.sentences))
        if not fit.largest_error:
            return
        if not context.options.full:
            yield Paragraph(
                "The rest of this report uses the values as stated. A full report lists the fitted "
                f"ones, and adds the least-squares fit for up to {fitting.MOST_ROWS} alternatives.",
                "note",
            )
            return
        yield _changes(project, fit, "Fit, least maximum error")
        yield Heading("By least squares")
        try:
            fit = fitting.fit_least_squares(envelope, monitor.part(0.2, 1.0))
        except InputError as refusal:
            yield Paragraph(f"There is no such fit: {refusal}")
            return
        yield Paragraph(fit.headline)
        yield _changes(project, fit, "Fit, least squares")


def _changes(project: Project, fit: fitting.Fit, sheet: str) -> Table:
    moved = np.argsort(-np.abs(fit.changes), kind="stable")[: np.count_nonzero(fit.changes)]
    numbers = {"Stated": fit.stated, "Fitted": fit.fitted, "Change": fit.changes}
    columns = [Column(title, values[moved].tolist()) for title, values in numbers.items()]
    caption = "The values that move. The rest of this report uses them as stated."
    return Table([name_column(project, fit.rows[moved]), *columns], caption, sheet)
