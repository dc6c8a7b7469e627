"""Whose view every page shows: one person's, or the group's."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import NameBox
from qcoe_desktop.gui.widgets.text import as_caption, as_markup

GROUP = "Whole group"
#: The most people who get a button each, and the letters that their names may take together.
_MOST_BUTTONS, _MOST_LETTERS = 5, 48


def people_button(workspace: Workspace, parent: QWidget) -> QPushButton:
    def open_dialog() -> None:
        from qcoe_desktop.gui.people.dialog import PeopleDialog  # so that the window shows sooner

        dialog = PeopleDialog(workspace, parent.window())
        dialog.exec()
        dialog.deleteLater()

    return theme.button("People…", open_dialog, "flat", "Add, rename or remove decision makers")


class PersonSwitcher(QWidget):
    """A button for each of a few people, and a list for more. Hidden for one person or none."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = workspace.document
        self.buttons = [
            theme.button("", partial(self._view, at)) for at in range(_MOST_BUTTONS + 1)
        ]
        self.list = NameBox("Whose view is shown")
        self.list.setMinimumContentsLength(18)
        self.list.setMaxVisibleItems(20)
        self.list.activated.connect(self._view)
        self.previous = self._stepper("◂", -1, "Previous person")
        self.next = self._stepper("▸", 1, "Next person")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        for button in self.buttons:
            button.setCheckable(True)
            # A click leaves the keys with the page, so that an interview can go straight on.
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for widget in (*self.buttons, self.previous, self.list, self.next):
            row.addWidget(widget)
        row.addWidget(people_button(workspace, self))
        self._document.changed.connect(self._refresh)
        self._refresh()

    def _stepper(self, sign: str, step: int, name: str) -> QPushButton:
        button = theme.button(
            sign, lambda: self._view(self.list.currentIndex() + step), "flat", name
        )
        button.setAccessibleName(name)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button

    def _view(self, at: int) -> None:
        views = ("", *self._document.people)
        self._document.view(views[at % len(views)])
        self._refresh()

    def _refresh(self) -> None:
        people, viewer = self._document.people, self._document.project.viewer
        self.setVisible(len(people) > 1)
        names, current = (GROUP, *people), people.index(viewer) + 1 if viewer else 0
        few = len(people) <= _MOST_BUTTONS and sum(map(len, people)) <= _MOST_LETTERS
        for at, button in enumerate(self.buttons):
            button.setVisible(few and at < len(names))
            if at < len(names):
                button.setText(as_caption(names[at]))
                button.setChecked(at == current)
                tip = f"Show every page as {names[at]} sees it" if at else "Show the group's view"
                button.setToolTip(as_markup(tip))
        self.list.offer(names, current)
        for widget in (self.previous, self.list, self.next):
            widget.setVisible(not few)
