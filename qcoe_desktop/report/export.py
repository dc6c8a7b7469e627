"""Writing a report to a file, whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model import files
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.qt_libraries import require_qt
from qcoe_desktop.report.building import (
    as_asked,
    build_report,
    check_options,
    shortfalls,
    sketch_report,
    with_figures,
)
from qcoe_desktop.report.figures.sketches import Easel
from qcoe_desktop.report.model import Report, Table
from qcoe_desktop.report.names import people_still_named
from qcoe_desktop.report.results import grid_table, results_table, with_alarm
from qcoe_desktop.report.section import ReportContext, ReportOptions
from qcoe_desktop.report.sections.group import group_results
from qcoe_desktop.report.writers.pdf import Painter, ready_painter, to_pdf
from qcoe_desktop.tables.overwriting import is_read_from

HTML, PDF, DOCX, XLSX, CSV = SUFFIXES = (".html", ".pdf", ".docx", ".xlsx", ".csv")


def suffix_of(path: files.PathLike) -> str:
    """Which of `SUFFIXES` a file's name asks for."""
    ending = Path(path).suffix.lower()
    suffix = HTML if ending == ".htm" else ending
    if suffix not in SUFFIXES:
        problem = f"no report ends in {quoted(ending)}" if ending else "the name has no ending"
        cure = f"End it in {listed(SUFFIXES, joint='or')}."
        raise InputError(problem, cure=cure, file=str(path))
    return suffix


def check_request(
    path: files.PathLike,
    options: ReportOptions,
    project: Project,
    registry: Registry,
    inputs: Iterable[files.PathLike] = (),
) -> None:
    """Refuse what is bound to fail, or would replace one of `inputs`, before any work is done."""
    suffix, file = suffix_of(path), os.fspath(path)
    if is_read_from(path, inputs):
        problem = "the report would replace the file that it is made from"
        raise InputError(problem, cure="Give the report another name.", file=file)
    if not os.path.isdir(Path(path).parent):  # noqa: PTH112  (it never raises)
        raise InputError("there is no such folder", "", "Create it, or choose another.", file)
    if options.grid is not None and suffix != CSV:
        raise InputError("a grid is written as CSV", "", "End the name in .csv.", file)
    check_options(options, project, registry)
    if suffix == PDF:
        require_qt(windowed=False)


def prepare(
    envelope: Envelope, suffix: str, monitor: Monitor, options: ReportOptions
) -> Report | Table:
    """The contents of a file of this kind: one table for CSV, and the report for the others."""
    if suffix != CSV:
        return build_report(envelope, monitor, options)
    envelope = as_asked(envelope, options)
    if options.grid is not None:
        return with_alarm(grid_table(envelope, options, options.grid, monitor), envelope)
    context = ReportContext(envelope, options, monitor)
    if context.speaks_for_group:
        return group_results(context)
    return with_alarm(results_table(envelope, grounds=True), envelope)


def write_prepared(
    contents: Report | Table, path: files.PathLike, monitor: Monitor, painter: Painter | None = None
) -> None:
    """Write what `prepare` gave for this kind of file."""
    suffix = suffix_of(path)
    if isinstance(contents, Table):
        from qcoe_desktop.report.writers.flat import to_csv

        content = to_csv(contents, monitor)
    elif suffix == PDF:
        content = to_pdf(contents, monitor, painter)
    elif suffix == DOCX:
        from qcoe_desktop.report.writers.word import to_docx

        content = to_docx(contents, monitor)
    elif suffix == XLSX:
        from qcoe_desktop.report.writers.workbook import to_xlsx

        content = to_xlsx(contents, monitor)
    else:
        from qcoe_desktop.report.writers.web import to_html

        content = to_html(contents, monitor)
    with files.replacing(path) as scratch:
        scratch.write_bytes(content)
        monitor.check()


def write_report(
    envelope: Envelope,
    path: files.PathLike,
    monitor: Monitor | None = None,
    options: ReportOptions | None = None,
) -> list[str]:
    """Write a report of the kind that the path's ending names. Any thread may call it.

    Returns a sentence for each part that failed or was left out. The report says so too.
    """
    return write_report_with(None, envelope, path, monitor or Monitor(), options or ReportOptions())


def write_report_with(
    easel: Easel | None,
    envelope: Envelope,
    path: files.PathLike,
    monitor: Monitor,
    options: ReportOptions,
) -> list[str]:
    """As `write_report`, with any child that is ready to draw the figures."""
    check_request(path, options, envelope.project, envelope.registry)
    suffix, first = suffix_of(path), monitor.part(0, 0.6)
    contents = (
        prepare(envelope, CSV, first, options)
        if suffix == CSV
        else sketch_report(envelope, first, options)
    )
    with ready_painter() if suffix == PDF else nullcontext() as painter:
        if isinstance(contents, Report):
            contents = with_figures(contents, monitor.part(0.6, 0.8), easel)
        write_prepared(contents, path, monitor.part(0.8, 1), painter)
    return remarks(contents, envelope.project, options)


def remarks(contents: Report | Table, project: Project, options: ReportOptions) -> list[str]:
    """What whoever asked for the file should know before sending it."""
    found = shortfalls(contents) if isinstance(contents, Report) else []
    if options.anonymous and (names := people_still_named(project)):
        found.append(f"A person's name is still part of {listed(map(quoted, names))}.")
    return found
