"""Adding, renaming and removing people. Each change is a step that can be undone."""

from collections import Counter
from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.group.questionnaire import Questionnaires
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.model import people, schema, standard
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted

NAME, ANSWERS = range(2)
_PERSON = Qt.ItemDataRole.UserRole


class PeopleDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._document = workspace, workspace.document
        self._answers: Counter[str] = Counter()
        self.setWindowTitle("People")
        self.name = QLineEdit(placeholderText="A name or a role, such as finance")
        self.name.setAccessibleName("New person")
        self.name.returnPressed.connect(self._add)
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setAccessibleName("People")
        self.list.setHeaderLabels(["Person", "Answers"])
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.list.setEditTriggers(QTreeWidget.EditTrigger.NoEditTriggers)
        self.list.itemDoubleClicked.connect(self._begin_renaming)
        # Queued, since the list is refilled and the cell's editor has to close first.
        self.list.itemChanged.connect(self._rename, Qt.ConnectionType.QueuedConnection)
        self.list.currentItemChanged.connect(self._show_choices)
        self.interview = theme.button("Interview", self._interview, "primary", "Ask this person")
        self.rename = theme.button("Rename", self._begin_renaming, tip="F2")
        self.remove = theme.button("Remove…", self._remove)
        self.notice, self.loose = theme.Notice(self), theme.Notice(self, stacked=True)
        bind(self.list, self.rename.click, "F2")
        bind(self.list, self.remove.click, "Del", "Backspace")
        undo = QKeySequence(QKeySequence.StandardKey.Undo).toString()
        bind(self.list, self._document.history.undo, undo)
        self._lay_out()
        self._document.changed.connect(self._refresh)
        self._refresh(self._document.project.viewer)
        self.resize(560, 360)

    @property
    def person(self) -> str:
        item = self.list.currentItem()
        return str(item.data(NAME, _PERSON)) if item else ""

    def _lay_out(self) -> None:
        top, tools = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.name, 1)
        top.addWidget(theme.button("Add", self._add))
        for button in (self.interview, self.rename, self.remove):
            tools.addWidget(button)
        tools.addStretch()
        if (window := self.parent()) and (questionnaires := window.findChild(Questionnaires)):
            tip = "For people who are not in the room"
            export = theme.button("Export questionnaire…", self.accept, "flat", tip)
            export.clicked.connect(lambda: questionnaires.export())
            tools.addWidget(export)
        tools.addWidget(theme.button("Close", self.accept))
        layout = QVBoxLayout(self)
        layout.addWidget(theme.muted("Each person's answers are kept apart from the others'."))
        layout.addLayout(top)
        for widget in (self.notice, self.list, self.loose):
            layout.addWidget(widget)
        layout.addLayout(tools)

    def _refresh(self, chosen: str = "") -> None:
        project, names = self._document.project, self._document.people
        self._answers = standard.answer_counts(project, off_too=True)
        at = names.index(chosen) if chosen in names else max(self.list.currentIndex().row(), 0)
        with QSignalBlocker(self.list):
            while self.list.topLevelItemCount() > len(names):
                self.list.takeTopLevelItem(len(names))
            for row, name in enumerate(names):
                item = self.list.topLevelItem(row) or QTreeWidgetItem(self.list)
                item.setText(NAME, name)
                item.setSizeHint(NAME, QSize(0, self.fontMetrics().lineSpacing() + 10))
                item.setText(ANSWERS, f"{self._answers[name]:,}")
                item.setData(NAME, _PERSON, name)
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            if current := self.list.topLevelItem(min(at, len(names) - 1)):
                self.list.setCurrentItem(current)
        self.notice.clear()
        self._show_choices()

    def _show_choices(self) -> None:
        for button in (self.interview, self.rename, self.remove):
            button.setEnabled(bool(self.person))
        loose = 0
        if self.person:
            loose = sum(1 for _ in schema.unchecked_pairs(self._document.project.constraints))
            loose -= self._answers.total()
        verbs = (
            "belongs to nobody, so it counts" if loose == 1 else "belong to nobody, so they count"
        )
        self.loose.say(
            f"{counted(loose, 'answer')} {verbs} for everyone." if loose else "",
            buttons=[(f"Give {'it' if loose == 1 else 'them'} to {self.person[:30]}", self._give)],
        )

    def _edit(self, label: str, change: Callable[[Project], Project]) -> bool:
        try:
            self._document.edit(label, change(self._document.project))
        except InputError as error:
            self._refresh()
            self.notice.say(str(error), "error")
            return False
        return True

    def _add(self) -> None:
        if self._edit("add person", lambda project: people.with_person(project, self.name.text())):
            self.name.clear()
            self._refresh(self._document.people[-1])
        self.name.setFocus()

    def _begin_renaming(self) -> None:
        if item := self.list.currentItem():
            self.list.editItem(item, NAME)

    def _rename(self, item: QTreeWidgetItem) -> None:
        old, new = item.data(NAME, _PERSON), item.text(NAME)
        if self._edit("rename person", lambda now: people.with_person_renamed(now, old, new)):
            self._refresh()

    def _remove(self) -> None:
        person = self.person
        if count := self._answers[person]:
            text = (
                f"Remove {quoted(person)}?\n\n{counted(count, 'answer')} will go too. "
                "You can undo this."
            )
            role = prompts.Role.DestructiveRole
            if prompts.ask(self, text, {"Remove": role}, wary=True) != role:
                return
        self._edit("remove person", lambda project: people.without_person(project, person))

    def _give(self) -> None:
        self._edit(
            "give answers to a person",
            lambda now: people.with_loose_answers_given_to(now, self.person),
        )

    def _interview(self) -> None:
        self._document.view(self.person)
        self.accept()
        self._workspace.ask_again([])
