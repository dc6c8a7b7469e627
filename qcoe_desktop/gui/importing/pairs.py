"""The dialog that reads preferences from a table."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QStringListModel
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QListView, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.importing.frame import ReadingDialog, choose_files
from qcoe_desktop.gui.importing.wording import in_window
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import RELATION_WORDS, Pair
from qcoe_desktop.tables.pairs import (
    counted_pairs,
    pairs_from_text,
    read_pairs,
    write_template,
)
from qcoe_desktop.tables.preferences import preflib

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
        self.strict = QCheckBox("“Better” means &strictly better")
        self.strict.setToolTip("Otherwise it means at least as good, which allows a tie.")
        self.strict.hide()
        self.strict.clicked.connect(self._read_again)
        self._source: Callable[..., _Read] | None = None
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
                "Give a table with the columns “better” and “worse”, two alternatives and the "
                "winner, names with a rank, a matrix of comparisons, a survey's export or a "
                "PrefLib file. Its preferences are added to those that you have."
            )
        )
        self.body.addLayout(row)
        self.body.addWidget(view, 1)
        self.foot.addWidget(self.strict)
        self.close_layout(640, 440)
        self.choose_button.setFocus()

    def show_result(self, result: _Read) -> None:
        self.pairs, notes = result
        lines = [
            f"{p.by + ': ' if p.by else ''}{p.better} {RELATION_WORDS[p.relation]} {p.worse}"
            for p in self.pairs[:_SHOWN]
        ]
        if any(pair.relation == "weak" for pair in self.pairs):
            self.strict.show()
        if len(self.pairs) > _SHOWN:
            lines.append(f"… and {len(self.pairs) - _SHOWN:,} more")
        self.sentences.setStringList(lines)
        self.ready(counted_pairs(self.pairs))
        self.notice.say("\n".join(map(in_window, notes[:5])))

    def _read(self, source: Callable[..., _Read]) -> None:
        self._source = source
        self.strict.setChecked(False)
        self.strict.hide()
        self._read_again()

    def _read_again(self) -> None:
        self.pairs = []
        self.sentences.setStringList([])
        if source := self._source:
            strict = self.strict.isChecked() or None
            self.start(lambda _monitor: source(strict=strict))

    def _choose(self) -> None:
        project = self._project
        if paths := choose_files(
            self, self.windowTitle(), None, several=False, also=preflib.SUFFIXES
        ):
            self._read(partial(read_pairs, paths[0], project))

    def _paste(self) -> None:
        project, text = self._project, QGuiApplication.clipboard().text()
        self._read(partial(pairs_from_text, text, project))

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
