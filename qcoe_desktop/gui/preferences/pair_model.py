"""The list of pairs as a table that can be searched and edited."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.pairs import PairList
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.name_picker import NamePicker
from qcoe_desktop.gui.widgets.tables import ROOT, Index, Role
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.errors import quoted, suggestion
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.standard import RELATION_WORDS, Pair

ON, BETTER, RELATION, WORSE, NOTE, BY = range(6)
_KEYS = ("enabled", "better", "relation", "worse", "note", "by")
_HEADINGS = ("On", "Better", "Relation", "Worse", "Note", "By")
_EVERYONE = "(everyone)"


def no_such_name(name: str, project: Project) -> str:
    real = (project.names[row] for row in project.real_rows.tolist())
    return f"No alternative is called {quoted(name)}. {suggestion(name, real)}"


def objection(pair: Pair, project: Project) -> str:
    """Why a typed pair cannot be stated; empty if it can."""
    for name in (pair.better, pair.worse):
        if not name:
            return "Choose two alternatives."
        if name not in project.row_of:
            return no_such_name(name, project)
    return "Choose two different alternatives." if pair.better == pair.worse else ""


def _searched(pair: Pair) -> str:
    return f"{pair.better} {pair.worse} {pair.note} {pair.by}".casefold()


def relation_box() -> QComboBox:
    box = QComboBox()
    box.setAccessibleName("Relation")
    for relation, words in RELATION_WORDS.items():
        box.addItem(words, relation)
    box.setCurrentIndex(box.findData("strict"))
    return box


class PairModel(QAbstractTableModel):
    """Shows the pairs at `positions` of the list."""

    #: An edit was not made, for this reason.
    refused = Signal(str)

    def __init__(self, workspace: Workspace, source: PairList, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace, self._source = workspace, source
        self._pairs: Sequence[Pair] = ()
        #: The pairs to mark, by position in the whole list, each with its warning.
        self.warnings: Mapping[int, str] = {}
        self.positions: list[int] = []

    def refresh(self, search: str, only: Collection[int] | None = None) -> None:
        """Show the pairs that hold every word of `search`, of all in view or of `only` these."""
        pairs, viewer = self._source.pairs, self._workspace.project.viewer
        positions = [
            at
            for at, pair in enumerate(pairs)
            if (not viewer or pair.by in ("", viewer)) and (only is None or at in only)
        ]
        for word in search.casefold().split():
            positions = [at for at in positions if word in _searched(pairs[at])]
        if positions == self.positions:  # keeps the selection, and the place in the list
            self._pairs = pairs
            if positions:
                self.dataChanged.emit(self.index(0, 0), self.index(len(positions) - 1, BY))
        else:
            self.beginResetModel()
            self._pairs, self.positions = pairs, positions
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.positions)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(_KEYS)

    def headerData(self, section: int, way: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _HEADINGS[section] if role == Role.DisplayRole and way is _ACROSS else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _SWITCH if index.column() == ON else _TEXT

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        at, column = self.positions[index.row()], index.column()
        pair = self._pairs[at]
        value = getattr(pair, _KEYS[column])
        if role == _DISPLAY:
            sign = "!" if at in self.warnings else ""
            words = {ON: sign, RELATION: RELATION_WORDS[pair.relation], BY: pair.by or _EVERYONE}
            return words.get(column, value)
        if role == _CHECK and column == ON:
            return Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
        if role == _FOREGROUND and not pair.enabled:
            return QColor(theme.colours().disabled)
        if role == _BACKGROUND and at in self.warnings:
            return QColor(theme.colours().warning_tint)
        if role == _TIP and (tip := self.warnings.get(at) or self.data(index)):
            return as_markup(tip)
        return value if role == _EDIT else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        at, pairs = self.positions[index.row()], list(self._pairs)
        if index.column() == ON:
            self._source.switch([at], Qt.CheckState(value) is Qt.CheckState.Checked)
            return True
        pairs[at] = replace(pairs[at], **{_KEYS[index.column()]: value})
        if index.column() in (BETTER, WORSE) and (
            reason := objection(pairs[at], self._workspace.project)
        ):
            self.refused.emit(reason)
            return False
        people = self._workspace.document.people
        if index.column() == BY and value and value not in people:
            cure = suggestion(value, people)
            self.refused.emit(f"Nobody in this project is called {quoted(value)}. {cure}")
            return False
        self._source.store("edit pair", pairs)
        return True


# Looking up a member of a Qt enum is slow, and a repaint asks for thousands.
_ACROSS = Qt.Orientation.Horizontal
_DISPLAY, _EDIT, _TIP, _CHECK = (
    Role.DisplayRole,
    Role.EditRole,
    Role.ToolTipRole,
    Role.CheckStateRole,
)
_FOREGROUND, _BACKGROUND = Role.ForegroundRole, Role.BackgroundRole
_USABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_SWITCH, _TEXT = _USABLE | Qt.ItemFlag.ItemIsUserCheckable, _USABLE | Qt.ItemFlag.ItemIsEditable


class PairDelegate(QStyledItemDelegate):
    """Names and relations are picked from lists."""

    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor: QWidget
        if index.column() == NOTE:
            return super().createEditor(parent, option, index)
        if index.column() == RELATION:
            editor = box = relation_box()
            box.activated.connect(self._finish)
        else:
            editor = picker = NamePicker(_HEADINGS[index.column()])
            document = self._workspace.document
            picker.offer(document.people if index.column() == BY else document.project.names)
            picker.picked.connect(self._finish)
        editor.setParent(parent)
        return editor

    def _finish(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findData(index.data(_EDIT)))
        else:
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentData())
        else:
            super().setModelData(editor, model, index)
