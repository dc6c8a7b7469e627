"""The dialog that reads preferences from a table."""

from collections.abc import Callable

from PySide6.QtCore import QStringListModel
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QListView, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.importing.frame import ReadingDialog, choose_files
from qcoe_desktop.gui.importing.wording import in_window
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.pairs import RELATION_WORDS, pairs_from_text, read_pairs, write_template

_SHOWN = 1_000
_Read = tuple[list[Pair], list[str]]


def ask_pairs(parent: QWidget | None, project: Project) -> list[Pair] | None:
    """Preferences among the project's alternatives, to add to its own. None if cancelled."""
    dialog = PairsDialog(parent, project)
    return dialog.pairs if dialog.run() else None


class PairsDialog(ReadingDialog):
    def __init__(self, parent: QWidget | None, project: Project) -> None:
        super().__init__(parent, "Import preferences")
        self.pairs: list[Pair] = []
        self._project = project
        self.sentences = QStringListModel(self)
        self.choose_button = theme.button("Choose a &file…", self._choose)
        self.paste_button = theme.button("&Paste", self._paste)
        self.template_button = theme.button(
            "Save a &template…", self._save_template, "flat", "A table to fill in, in Excel."
        )
        view = QListView(uniformItemSizes=True)
        view.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        view.setAccessibleName("The preferences that were read")
        view.setModel(self.sentences)
        row = QHBoxLayout()
        row.addWidget(self.choose_button)
        row.addWidget(self.paste_button)
        row.addStretch()
        row.addWidget(self.template_button)
        self.body.addWidget(
            theme.muted(
                "Give a table with the columns “better” and “worse”, or a column of names "
                "and one headed “rank”. Its preferences are added to those that you have."
            )
        )
        self.body.addLayout(row)
        self.body.addWidget(view, 1)
        self.close_layout(600, 440)
        self.choose_button.setFocus()

    def show_result(self, result: _Read) -> None:
        self.pairs, notes = result
        lines = [f"{p.better} {RELATION_WORDS[p.relation]} {p.worse}" for p in self.pairs[:_SHOWN]]
        if len(self.pairs) > _SHOWN:
            lines.append(f"… and {len(self.pairs) - _SHOWN:,} more")
        self.sentences.setStringList(lines)
        self.ready(counted(len(self.pairs), "preference"))
        self.notice.say("\n".join(map(in_window, notes[:5])))

    def _read(self, read: Callable[[], _Read]) -> None:
        self.pairs = []
        self.sentences.setStringList([])
        self.start(lambda _monitor: read())

    def _choose(self) -> None:
        project = self._project
        if paths := choose_files(self, self.windowTitle(), None, several=False):
            self._read(lambda: read_pairs(paths[0], project))

    def _paste(self) -> None:
        project, text = self._project, QGuiApplication.clipboard().text()
        self._read(lambda: pairs_from_text(text, project))

    def _save_template(self) -> None:
        suggested = settings.last_folder() / "pairs.csv"
        path = prompts.file_to_write(self, "Save a template", "CSV", suggested)
        if not path:
            return
        try:
            write_template(path, self._project)
        except QcoeError as error:
            self.notice.say(str(error), "error")
        else:
            self.notice.say(f"Saved {path}. Fill in a row for each preference.", "good")
