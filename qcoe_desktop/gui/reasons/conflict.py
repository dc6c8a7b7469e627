"""The statements that clash, each with its remedy one click away."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.conflicts.minimal_set import Conflict, find_conflict
from qcoe_desktop.analysis.conflicts.remedies import Remedy
from qcoe_desktop.analysis.fits.fitting import measured_rows
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import fill, paragraph, scrolled
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import as_markup

_MOST_STATEMENTS = 30


class ConflictPanel(AnswerPanel):
    """Hidden for as long as the statements agree."""

    takes_conflicts = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Conflict")
        self._area = scrolled("Statements that clash")
        self.body.addWidget(self._area)
        workspace.results.changed.connect(self._appear)
        self._appear()

    def plan(self, envelope: Envelope) -> Work:
        return partial(find_conflict, envelope)

    def present(self) -> None:
        conflict: Conflict = self.follower.shown
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 4, 0)
        column.addWidget(headline := theme.Notice())
        bare = unquoting(self.workspace.project)
        headline.say(bare(conflict.headline), "warning")
        for statement in conflict.statements[:_MOST_STATEMENTS]:
            column.addLayout(self._line(bare(statement.sentence), statement.remedy))
        if (more := len(conflict.statements) - _MOST_STATEMENTS) > 0:
            column.addWidget(theme.muted(f"… and {more:,} more, which “qcoe conflicts” lists."))
        if conflict.adjustments:
            column.addSpacing(4)
            column.addWidget(theme.heading("Or keep them all, and change a number"))
        for remedy in conflict.adjustments:
            column.addLayout(self._line(bare(f"{remedy.label}."), remedy))
        envelope = self.workspace.results.envelope
        if envelope and len(envelope.violated_rows) > 1 and len(measured_rows(envelope.project)):
            column.addWidget(theme.muted("If the values are noisy, Noise refits them all at once."))
        column.addSpacing(4)
        if conflict.reasons:
            column.addWidget(theme.heading("How they connect"))
        for reason in conflict.reasons[:_MOST_STATEMENTS]:
            column.addWidget(label := paragraph())
            label.setText(bare(reason))
        column.addWidget(notes := paragraph(muted=True))
        notes.setText(" ".join(conflict.notes))
        column.addStretch()
        fill(self._area, page)

    def _line(self, text: str, remedy: Remedy | None) -> QHBoxLayout:
        line, label = QHBoxLayout(), paragraph()
        line.addWidget(label, 1)
        if remedy is not None:
            tip = as_markup(f"{remedy.label}. {remedy.outlook} You can undo this.")
            button = theme.button(remedy.action, partial(self._apply, remedy), tip=tip)
            button.setAccessibleName(remedy.label)
            button.setAccessibleDescription(remedy.outlook)
            button.setMinimumWidth(self.fontMetrics().horizontalAdvance("Switch off") + 30)
            line.addWidget(button)
            text += " (Other conflicts would remain.)" if remedy.settles is False else ""
        label.setText(text)
        return line

    def _apply(self, remedy: Remedy) -> None:
        self.edit(remedy.label, remedy.apply())

    def _appear(self) -> None:
        envelope = self.workspace.results.envelope
        if envelope is not None and envelope.consistent:
            self.hide()
        elif envelope is not None and self.parentWidget() is not None:
            self.show()
