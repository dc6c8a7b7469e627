"""What a section of a report is, and what it is given to work from."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, TypeVar

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.analysis.preferences.unheard import unheard
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.elements import JOBS
from qcoe_desktop.model.project import Project
from qcoe_desktop.report.model import Block

Answer = TypeVar("Answer")
#: Stands in for the job "choose" when several people have answered and none is in view.
GROUP = "group"


def job_reported(project: Project, registry: Registry) -> str:
    """The project's job, or `GROUP`."""
    job = job_of(project, registry)
    # Rows with values look like a benchmark for as long as nobody's answers are in force.
    choosing = job == "choose" or (job == "benchmark" and project.job is None)
    return GROUP if choosing and len(project.on_offer) and unheard(project) else job


@dataclass(frozen=True)
class ReportOptions:
    """What goes into a report.

    Attributes
    ----------
    full
        Compute the costly sections at any size, and cut no table short.
    without
        The names of sections to leave out.
    axes
        The one or two attributes along which contours, profiles and a grid run.
    hold
        The alternative at whose levels the other attributes are held.
    grid
        For CSV: write the values at this many steps along each axis, in place of the results.
    paper
        "a4" or "letter".
    anonymous
        Call the people "Person 1", "Person 2" and so on.
    """

    full: bool = False
    without: Collection[str] = ()
    axes: tuple[str, ...] = ()
    hold: str | None = None
    grid: int | None = None
    _: KW_ONLY
    paper: str = "a4"
    anonymous: bool = False


@dataclass
class ReportContext:
    """One report in the making. `monitor` is that of the section being written."""

    envelope: Envelope
    options: ReportOptions
    monitor: Monitor
    #: Sentences for the list of what the report leaves out.
    omissions: list[str] = field(default_factory=list)
    _answers: dict[object, Any] = field(default_factory=dict)
    #: The project as it is saved, where the one reported on has lost its people's names.
    saved: Project | None = field(default=None, kw_only=True)

    @property
    def project(self) -> Project:
        return self.envelope.project

    @cached_property
    def job(self) -> str:
        return job_reported(self.project, self.envelope.registry)

    @property
    def speaks_for_group(self) -> bool:
        """Whether the group's answer takes the place of one person's."""
        return self.job == GROUP and self.envelope.consistent

    def affords(self, what: str, most: int) -> bool:
        """Whether to do costly work, which by default is done for up to `most` alternatives.

        If not, the report says that `what` (a noun phrase) was left out, and how to get it.
        Where groups of several attributes exchange, solves are far slower, and `most` is a tenth.
        """
        if any(groups.shape[1] > 1 for groups in self.envelope.problem.symmetries):
            most //= 10
        if self.options.full or len(self.project.on_offer) <= most:
            return True
        self.omissions.append(f"{what}, which such a report has for up to {most:,} alternatives.")
        return False

    def shared(self, work: Callable[["ReportContext"], Answer]) -> Answer:
        """The answer of `work`, computed once however many sections ask."""
        if work not in self._answers:
            self._answers[work] = work(self)
        answer: Answer = self._answers[work]
        return answer


class ReportSection(ABC):
    """One part of a report. Instances hold no state, and are called from any thread."""

    #: What `--without` calls it.
    name: ClassVar[str]
    #: Its heading.
    title: ClassVar[str]
    #: What it tells, in one sentence.
    summary: ClassVar[str] = ""
    #: It is detail, which goes at the back.
    appendix: ClassVar[bool] = False
    #: It is written even when the statements conflict, so that the values guarantee nothing.
    despite_conflict: ClassVar[bool] = False
    #: No report is without it.
    essential: ClassVar[bool] = False
    #: The jobs whose reports have it.
    jobs: ClassVar[Collection[str]] = (*JOBS, GROUP)
    #: The sheet of a workbook that takes its text.
    sheet: ClassVar[str] = "Summary"

    @abstractmethod
    def blocks(self, context: ReportContext) -> Iterable[Block]:
        """The section's contents. With none, the section does not appear."""
