"""A headline, a sentence in support, what must be said beside them, and the next step."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.choice.story.verdicts import unconfirmed
from qcoe_desktop.analysis.jobs import job_answer, job_of
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.assumptions import default_directions
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Follower, Work


class Telling(NamedTuple):
    headline: str
    verdict: str
    provisos: tuple[str, ...] = ()
    step: Remedy | None = None


class Banner(QWidget):
    """Subclasses `tell` the answer of the work that `plan` gives. An outdated one is taken down."""

    #: The headline when there is no answer.
    nothing = "No answer yet"

    def __init__(self, workspace: Workspace, plan: Callable[[Envelope], Work]) -> None:
        super().__init__()
        self.workspace = workspace
        self.setAccessibleName("Headline")
        self.headline, self.verdict = theme.styled(paragraph(), "heading"), paragraph()
        self.provisos = theme.styled(paragraph(), "warning")
        self.step = theme.button("", self._take_step, "primary")
        words = QVBoxLayout()
        words.setSpacing(2)
        for label in (self.headline, self.verdict, self.provisos):
            words.addWidget(label)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(words, 1)
        row.addWidget(self.step)
        self.follower = Follower(self, workspace, plan)
        self.follower.answered.connect(self._refresh)
        self.follower.status_changed.connect(self._refresh)
        self.follower.worker.progressed.connect(self._show_progress)
        self._refresh()

    def tell(self) -> Telling:
        """The words for `follower.shown`, which is not None."""
        raise NotImplementedError

    def _telling(self) -> Telling:
        follower = self.follower
        if trouble := follower.trouble:
            return Telling(self.nothing, trouble.text[:1].upper() + trouble.text[1:])
        if follower.waiting or follower.shown is None:
            return Telling("Working it out…", " ")
        return self.tell()

    def _refresh(self) -> None:
        told, bare = self._telling(), unquoting(self.workspace.project)
        headline, verdict, *provisos = map(bare, (told.headline, told.verdict, *told.provisos))
        step = told.step
        self.headline.setText(headline)
        self.verdict.setText(verdict)
        self.provisos.setText(" ".join(provisos))
        self.provisos.setVisible(bool(provisos))
        self.step.setText(step[0] if step else "")
        self.step.setVisible(step is not None)
        self.setAccessibleDescription(" ".join([f"{headline}.", verdict, *provisos]))

    def _take_step(self) -> None:
        if self.follower.current and (step := self._telling().step):
            step[1]()

    def _show_progress(self, fraction: float, activity: str) -> None:
        if self.follower.waiting and activity:
            self.verdict.setText(f"{activity}: {fraction:.0%}")


class JobBanner(Banner):
    """The answer of a project that benchmarks or allocates."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, self._plan)

    def tell(self) -> Telling:
        telling: Telling = self.follower.shown
        return telling

    def _plan(self, envelope: Envelope) -> Work:
        defaults = default_directions(envelope.project, self.workspace.document.in_force)
        go = self.workspace.page_requested.emit
        step: Remedy | None = None
        if defaults:
            step = "Check the directions", partial(go, "assumptions")
        elif job_of(envelope.project, envelope.registry) == "allocate":
            step = "Answer a question", partial(go, "preferences")

        def work(monitor: Monitor) -> Telling | None:
            if (found := job_answer(envelope, monitor)) is None:
                return None
            flat = (each.message for each in envelope.flat_slopes)
            provisos = (*flat, *unconfirmed(envelope.project, ()), *found.notes)
            return Telling(found.headline, found.sentence, provisos, step)

        return work
