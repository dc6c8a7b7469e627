"""The recommendation at the top of the results, with its reasons one click away."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout

from qcoe_desktop.analysis.choice.recommendation import Basis, Recommendation
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import Adviser
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Follower


class RecommendationBanner(QFrame):
    def __init__(self, workspace: Workspace, show_panel: Callable[[str], object]) -> None:
        super().__init__()
        self._workspace = workspace
        self._show_panel = show_panel
        self.setAccessibleName("Recommendation")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.headline, self.verdict = theme.styled(paragraph(), "heading"), paragraph()
        self.reasons, self.caveats = paragraph(), paragraph(muted=True)
        self.why = theme.button("Show reasons", self._toggle, "flat")
        self.why.setCheckable(True)
        self.how_sure = theme.button("How sure?", self._show_certainty, "flat")
        self.step = theme.button("", self._take_step, "primary")
        words = QVBoxLayout()
        words.setSpacing(2)
        words.addWidget(self.headline)
        words.addWidget(self.verdict)
        top = QHBoxLayout()
        top.addLayout(words, 1)
        for button in (self.why, self.how_sure, self.step):
            top.addWidget(button)
        more = QHBoxLayout()
        more.setSpacing(2 * theme.MARGIN)
        for label, share in ((self.reasons, 5), (self.caveats, 3)):
            label.setAlignment(Qt.AlignmentFlag.AlignTop)
            more.addWidget(label, share)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addLayout(more)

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
        advice, trouble = self.advice, self.follower.trouble
        if advice is None:
            self.headline.setText("No recommendation yet" if trouble else "Working it out…")
            self.verdict.setText(trouble.text if trouble else " ")
        else:
            self.headline.setText(advice.headline)
            self.verdict.setText(advice.verdict)
            later = (*advice.caveats, advice.next_step)
            self.reasons.setText("\n".join(f"• {reason}" for reason in advice.reasons))
            self.caveats.setText("\n".join(filter(None, later)))
            conflict = advice.basis is Basis.CONFLICT
            step = "Check the assumptions" if advice.is_suspect else "Answer a question"
            self.step.setText("Resolve the conflict" if conflict else step)
            self.why.setText(f"{'Hide' if self.why.isChecked() else 'Show'} reasons")
        explained = advice is not None and bool(advice.reasons or advice.caveats)
        self.why.setVisible(explained)
        self.how_sure.setVisible(advice is not None and advice.basis is not Basis.CONFLICT)
        self.step.setVisible(advice is not None and (advice.is_suspect or bool(advice.next_step)))
        for label in (self.reasons, self.caveats):
            label.setVisible(explained and self.why.isChecked() and bool(label.text()))
        self.setAccessibleDescription(f"{self.headline.text()}. {self.verdict.text()}")

    def _show_progress(self, fraction: float, activity: str) -> None:
        if self.advice is None and activity:
            self.verdict.setText(f"{activity}: {fraction:.0%}")

    def _toggle(self) -> None:
        self._refresh()
        advice = self.advice
        if self.why.isChecked() and self.follower.current and advice and advice.choice:
            self._workspace.select(advice.choice[0])

    def _show_certainty(self) -> None:
        self._show_panel("certainty")

    def _take_step(self) -> None:
        if self.advice is not None and self.advice.basis is Basis.CONFLICT:
            self._show_panel("conflict")
        else:
            suspect = self.advice is not None and self.advice.is_suspect
            self._workspace.page_requested.emit("assumptions" if suspect else "preferences")
