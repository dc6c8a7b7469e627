"""From an envelope to its report: which sections, in what order, and what if one fails."""

import logging
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from qcoe_desktop.analysis.allocation.scenarios import has_scenarios
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.errors import Cancelled, InputError, QcoeError, quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.report.checks import checked
from qcoe_desktop.report.figures.sketches import ACTIVITY, Easel, Sketch, drawn_by
from qcoe_desktop.report.model import Block, Bullets, Notice, Paragraph, Picture, Report, Section
from qcoe_desktop.report.names import without_people
from qcoe_desktop.report.paper import PAPERS
from qcoe_desktop.report.results import FEWEST_STEPS, MOST_STEPS
from qcoe_desktop.report.section import ReportContext, ReportOptions, ReportSection
from qcoe_desktop.report.sections import SHIPPED

ALARM = "The statements conflict, so the values in this report guarantee nothing."
FAILED = "This section could not be completed"

_OMISSIONS = "omissions"

_log = logging.getLogger(__name__)


def report_sections(registry: Registry) -> list[ReportSection]:
    """Every section, in order. A plugin's follow the shipped ones, in the body or at the back."""
    added = registry.gather("qcoe_report_sections", ReportSection, "report section")
    return sorted([*SHIPPED, *added.values()], key=lambda section: bool(section.appendix))


def title_of(section: ReportSection) -> str:
    """A section's heading, even if its plugin forgot to give one."""
    return str(getattr(section, "title", section.name))


def check_options(options: ReportOptions, project: Project, registry: Registry) -> None:
    """Refuse a name that means nothing here. It needs no solve, so it can come before one."""
    optional = [each.name for each in report_sections(registry) if not each.essential]
    for names, known, kind in (
        (options.without, optional, "section that can be left out"),
        ((options.paper,), PAPERS, "size of paper"),
        (options.axes, project.attribute_names, "attribute"),
        (() if options.hold is None else (options.hold,), project.names, "alternative"),
    ):
        for name in names:
            if name not in known:
                raise InputError(f"{quoted(name)} names no {kind}", cure=suggestion(name, known))
    if len(options.axes) > 2 or len(set(options.axes)) < len(options.axes):
        raise InputError("the axes must be one attribute, or two that differ", cure="Name them.")
    if options.grid is not None and not FEWEST_STEPS <= options.grid <= MOST_STEPS:
        cure = f"Use from {FEWEST_STEPS} to {MOST_STEPS:,}."
        raise InputError(f"a grid cannot have {counted(options.grid, 'step')}", cure=cure)


def build_report(
    envelope: Envelope, monitor: Monitor | None = None, options: ReportOptions | None = None
) -> Report:
    """Work out everything that a report says."""
    monitor = monitor or Monitor()
    report = sketch_report(envelope, monitor.part(0, 0.8), options or ReportOptions())
    return with_figures(report, monitor.part(0.8, 1))


def sketch_report(envelope: Envelope, monitor: Monitor, options: ReportOptions) -> Report:
    """The report, with its figures still to be drawn."""
    saved = envelope.project
    envelope = as_asked(envelope, options)
    project, context = envelope.project, ReportContext(envelope, options, monitor, saved=saved)
    wanted = [
        section
        for section in report_sections(envelope.registry)
        if (section.essential or section.name not in options.without)
        and (envelope.consistent or section.despite_conflict)
        and context.job in section.jobs
    ]
    sections, bare = [], unquoting(project)
    for done, section in enumerate(wanted):
        title = title_of(section)
        context.monitor = monitor.part(done / len(wanted), (done + 1) / len(wanted))
        context.monitor.report(0.0, f"Writing {quoted(title)}")
        if blocks := _blocks(section, context, bare):
            place = (section.appendix, section.sheet)
            sections.append(Section(section.name, title, blocks, *place, alone=not done))
    if envelope.backend_notes:
        sections.insert(sum(not each.appendix for each in sections), _backends(envelope))
    if context.omissions:
        sections.append(_omissions(context))
    alarm = "" if envelope.consistent else ALARM
    title, subtitle = project.title or "Decision report", _subtitle(context)
    return Report(
        title, subtitle, sections, project.description, alarm, options.full, paper=options.paper
    )


def with_figures(report: Report, monitor: Monitor, easel: Easel | None = None) -> Report:
    """With each sketch drawn, or a notice in the place of one that cannot be."""
    sketches = [e for section in report.sections for e in section.blocks if isinstance(e, Sketch)]
    images = drawn_by(easel, sketches, monitor) if easel and sketches else []
    drawn: dict[int, Block] = {}
    for at, each in enumerate(sketches):
        monitor.report(max(at, len(images)) / len(sketches), ACTIVITY)
        try:
            image = images[at] if at < len(images) else each.drawn()
            drawn[id(each)] = Picture(image, each.aspect, each.caption)
        except Exception as error:
            drawn[id(each)] = _notice_of(error)
    sections = [
        replace(section, blocks=[drawn.get(id(block), block) for block in section.blocks])
        for section in report.sections
    ]
    return replace(report, sections=sections)


def as_asked(envelope: Envelope, options: ReportOptions) -> Envelope:
    """Without the people's names, if that is asked. No later step can then let one slip."""
    if not options.anonymous:
        return envelope
    return replace(envelope, project=without_people(envelope.project))


def _subtitle(context: ReportContext) -> str:
    project = context.project
    kind = "scenario" if has_scenarios(project, context.envelope.registry) else "attribute"
    size = counted(len(project.on_offer), "unit" if context.job == "benchmark" else "alternative")
    size += " on offer" * (len(project.on_offer) < len(project.real_rows))
    return f"{size}, {counted(len(project.attributes), kind)} · {date.today()}"


def _blocks(
    section: ReportSection, context: ReportContext, bare: Callable[[str], str]
) -> list[Block]:
    blocks: list[Block] = []
    try:
        for block in section.blocks(context):
            blocks.append(checked(block, bare))
    except (Exception, SystemExit) as error:
        blocks.append(_notice_of(error))
    return blocks


def _notice_of(error: BaseException) -> Notice:
    """What stands for a part that failed. An error that must end the whole report is raised."""
    if isinstance(error, Cancelled | MemoryError):
        raise error
    _log.debug("A part of the report failed", exc_info=error)
    reason = str(error) if isinstance(error, QcoeError) else f"{type(error).__name__}: {error}"
    return Notice(FAILED, f"{reason.rstrip('.')}. The rest of the report was written without it.")


def shortfalls(report: Report) -> list[str]:
    """What failed or was left out, for whoever asked for the report."""
    failed = [
        f"The section {quoted(section.title)} could not be completed. {block.text}"
        for section in report.sections
        for block in section.blocks
        if isinstance(block, Notice) and block.title == FAILED
    ]
    if any(section.name == _OMISSIONS for section in report.sections):
        failed.append("Some costly parts were left out at this size. A full report has them.")
    return failed


def _backends(envelope: Envelope) -> Section:
    """Written last, when every other section has run."""
    blocks = [
        Notice("A backend failed, and was replaced", note) if is_failure else Paragraph(note)
        for note, is_failure in envelope.log.notes.copy().items()
    ]
    return Section(
        "backends", "Which solvers ran", blocks, appendix=not any(envelope.log.notes.values())
    )


def _omissions(context: ReportContext) -> Section:
    cure = "A full report has them, and takes longer to write."
    blocks = (Bullets(context.omissions), Paragraph(cure, "note"))
    return Section(_OMISSIONS, "Not worked out at this size", blocks, appendix=True)
