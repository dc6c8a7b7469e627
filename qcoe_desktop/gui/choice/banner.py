"""The recommendation at the top of the results, with what must be said beside it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.choice.recommendation import Basis, Recommendation
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import Adviser
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Follower


class RecommendationBanner(QWidget):
    def __init__(self, workspace: Workspace, show_panel: Callable[[str], object]) -> None:
        super().__init__()
        self._workspace, self._show_panel = workspace, show_panel
        self.setAccessibleName("Recommendation")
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

        adviser = Adviser.of(workspace)
        self.follower = Follower(self, workspace, adviser.work)
        self.follower.takes_conflicts = True
        self.follower.without_bounds = adviser.work
        self.follower.answered.connect(self._refresh)
        self.follower.status_changed.connect(self._refresh)
        self.follower.job.progressed.connect(self._show_progress)
        adviser.improved.connect(self.follower.refresh)
        self._refresh()

    @property
    def advice(self) -> Recommendation | None:
        """What is on show. None while it is outdated or cannot be had."""
        follower = self.follower
        return None if follower.waiting or follower.trouble else follower.shown

    def _refresh(self) -> None:
        advice, trouble, step = self.advice, self.follower.trouble, self._step()
        if advice is None:
            self.headline.setText("No recommendation yet" if trouble else "Working it out…")
            self.verdict.setText(trouble.text if trouble else " ")
        else:
            self.headline.setText(advice.headline)
            self.verdict.setText(advice.verdict)
        self.provisos.setText(" ".join(advice.provisos) if advice else "")
        self.provisos.setVisible(bool(self.provisos.text()))
        self.step.setText(step[0] if step else "")
        self.step.setVisible(step is not None)
        texts = (f"{self.headline.text()}.", self.verdict.text(), self.provisos.text())
        self.setAccessibleDescription(" ".join(texts))

    def _step(self) -> Remedy | None:
        """The most useful thing to do next. A contradiction has its own notice."""
        advice, go = self.advice, self._workspace.page_requested.emit
        if advice is None or advice.basis is Basis.CONTRADICTION:
            return None
        if advice.basis is Basis.CONFLICT:
            return "Resolve the conflict", partial(self._show_panel, "conflict")
        if advice.is_suspect:
            return "Check the assumptions", partial(go, "assumptions")
        if advice.doubted:
            pairs = [each.pair for each in advice.doubted]
            return "Ask again", partial(self._workspace.ask_again, pairs)
        if advice.default_directions:
            return "Check the directions", partial(go, "assumptions")
        if advice.question is None:
            return None
        done = advice.advice is not None and advice.advice.question is None
        return "Go to the questions" if done else "Answer a question", partial(go, "preferences")

    def _take_step(self) -> None:
        if self.follower.current and (step := self._step()):
            step[1]()

    def _show_progress(self, fraction: float, activity: str) -> None:
        if self.advice is None and activity:
            self.verdict.setText(f"{activity}: {fraction:.0%}")
