"""Sending a questionnaire out, and adding what comes back.

The window has these commands from the start, so what does the work is imported when it is used.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.text import as_markup, plain_label
from qcoe_desktop.model import limits
from qcoe_desktop.model.errors import InputError, QcoeError, listed
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted

if TYPE_CHECKING:
    from qcoe_desktop.questionnaire.collecting import Collected
    from qcoe_desktop.questionnaire.replies import Reply

#: So many replies get a sentence each. The tooltip has them all.
_MOST_SAID = 3


class QuestionnaireDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        from qcoe_desktop.questionnaire.page import QUESTIONS

        super().__init__(parent)
        self.setWindowTitle("Export a questionnaire")
        self.questions = QSpinBox(minimum=1, maximum=limits.QUESTIONS, value=QUESTIONS)
        self.hide_names = QCheckBox("Hide the alternatives' names")
        kinds = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(kinds.Save | kinds.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(
            plain_label(
                "One file that opens in any browser, with no network. It shows the table's rows, "
                "and holds no answers, bounds or notes. Drop the replies on this window."
            )
        )
        form.addRow("Questions, at most", self.questions)
        form.addRow(self.hide_names)
        form.addRow(buttons)
        self.setMinimumWidth(420)


class Questionnaires(QObject):
    """The window's commands. They speak through `notice`."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._document = window, workspace.document
        self.notice = theme.Notice()
        self.writing, self.reading = Worker(self), Worker(self)
        self.writing.finished.connect(partial(self._say, level="good"))
        self.reading.finished.connect(self._put_in)
        #: Replies that are being read. More that are dropped meanwhile join them.
        self._waiting: list[Reply | Path] = []
        for worker in (self.writing, self.reading):
            worker.failed.connect(self._fail)
        self._document.replaced.connect(self._forget)

    def export(self) -> None:
        dialog, path = QuestionnaireDialog(self._window), None
        if dialog.exec():
            suggested = settings.last_folder() / "questionnaire.html"
            path = prompts.file_to_write(self._window, dialog.windowTitle(), "Web page", suggested)
        if path is not None:
            self.write(path, dialog.questions.value(), not dialog.hide_names.isChecked())
        dialog.deleteLater()

    def write(self, path: Path, questions: int, names: bool) -> None:
        from qcoe_desktop.questionnaire.page import write_questionnaire

        write = partial(
            write_questionnaire, self._document.project, path, registry=self._document.registry
        )
        self.writing.start(
            lambda monitor: (
                f"Saved {path.name}, with "
                f"{counted(write(questions=questions, names=names, monitor=monitor), 'question')}. "
                "Send it to each person, and drop their replies on this window."
            )
        )

    def choose_replies(self) -> None:
        kinds = "Replies and e-mails (*.txt *.eml);;All files (*)"
        folder = str(settings.last_folder())
        if names := QFileDialog.getOpenFileNames(self._window, "Add replies", folder, kinds)[0]:
            self.add([Path(name) for name in names])

    def paste_replies(self) -> None:
        from qcoe_desktop.questionnaire.replies import replies_in

        try:
            self.add(replies_in(QApplication.clipboard().text()))
        except InputError as error:
            self._say(f"The clipboard was not used: {error}", "error")

    def add(self, replies: Sequence[Reply | Path], partly: bool = False) -> None:
        """Add replies, as one step to undo."""
        from qcoe_desktop.questionnaire.collecting import collect

        project = self._document.project
        if not project.names:
            self._say("These are replies to a questionnaire. Open their project first.", "warning")
            return
        self._waiting = given = list(dict.fromkeys([*self._waiting, *replies]))
        self.reading.start(lambda _: (project, partly, collect(project, given, partly=partly)))

    def _put_in(self, result: tuple[Project, bool, Collected]) -> None:
        (project, partly, found), given, self._waiting = result, self._waiting, []
        if project is not self._document.project:  # it was edited meanwhile
            self.add(given, partly)
            return
        self._document.edit("add replies", found.project)
        said = [*found.refusals, *found.notes]
        if len(said) > _MOST_SAID:
            added = (
                f"Added the answers of {listed(found.added, 4)}."
                if found.added
                else "Nothing was added."
            )
            more = len(found.refusals) - (_MOST_SAID - 1)
            said = [added, *found.refusals[: _MOST_SAID - 1]] + [
                f"{more:,} more were not added."
            ] * (more > 0)
        remedies: list[Remedy] = [
            ("Add what still fits", partial(self.add, given, True))
        ] * found.partly
        self._say("\n".join(said), "warning" if found.refusals else "good", remedies)
        self.notice.setToolTip(as_markup("\n".join([*found.refusals, *found.notes][:40])))

    def _say(self, text: str, level: theme.Level, remedies: Sequence[Remedy] = ()) -> None:
        self.notice.setToolTip("")
        self.notice.say(text, level, [*remedies, ("Dismiss", self.notice.clear)])

    def _fail(self, error: QcoeError) -> None:
        self._waiting = []
        self._say(f"That did not work: {error}", "error")

    def _forget(self) -> None:
        self.reading.cancel()
        self._waiting = []
        self.notice.clear()
