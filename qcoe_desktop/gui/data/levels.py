"""An attribute's levels as the window shows them, and as they are typed or chosen."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import as_caption, decimal_mark, exact_number, local_number
from qcoe_desktop.model.elements import Attribute, Interval
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.cells.entries import read_entry


def local_level(attribute: Attribute, level: float, digits: int = 6) -> str:
    """A word, or a number with the user's decimal mark. Between two words, it names both."""
    if (word := attribute.word(level)) is not None:
        return word
    below = [word for word, at in attribute.levels.items() if at < level]
    above = [word for word, at in attribute.levels.items() if at > level]
    return f"between {below[-1]} and {above[0]}" if below and above else local_number(level, digits)


def exact_level(attribute: Attribute, level: float, decimal: str | None = None) -> str:
    """A level for editing or copying."""
    return attribute.word(level) or exact_number(level, decimal)


def local_cell(project: Project, row: int, column: int, digits: int = 6) -> str:
    """`Project.cell_text`, with the user's decimal mark."""
    attribute, text = project.attributes[column], project.cell_text(row, column, digits)
    typed = (project.names[row], attribute.name) in project.unfinished
    return text if typed or attribute.levels else text.replace(".", decimal_mark())


def typed_level(attribute: Attribute, text: str) -> float:
    """One level: a number, or one of the attribute's words."""
    level = read_entry(text, attribute.levels, decimal_mark(), attribute.unit)
    if isinstance(level, Interval):
        cure = f"Type one {'word' if attribute.levels else 'number'}."
        raise InputError(f"{quoted(text)} is not a single level", cure=cure)
    return level


def offer_words(field: QLineEdit, words: Sequence[str], chosen: Callable[[], object]) -> None:
    """Let a field complete these words, and list them under an arrow."""
    if not words:
        return
    # The shortest first, or "good" would be completed to "good enough".
    completer = QCompleter(sorted(words, key=len), field)
    completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
    completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
    field.setCompleter(completer)

    def choose(word: str) -> None:
        field.setText(word)
        field.setModified(True)
        chosen()

    menu = QMenu(field)
    for word in words:
        menu.addAction(as_caption(word), partial(choose, word))
    icon = field.style().standardIcon(QStyle.StandardPixmap.SP_TitleBarUnshadeButton)
    arrow = field.addAction(icon, QLineEdit.ActionPosition.TrailingPosition)
    arrow.setText("Choose a word")
    arrow.triggered.connect(lambda: menu.popup(field.mapToGlobal(field.rect().bottomLeft())))


class WordCells(QStyledItemDelegate):
    """Cells that are typed in, and that offer their `words` if they have any."""

    def __init__(self, parent: QWidget, words: Callable[[Index], Sequence[str]]) -> None:
        super().__init__(parent)
        self._words = words

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = super().createEditor(parent, option, index)
        if isinstance(editor, QLineEdit):
            offer_words(editor, self._words(index), partial(self._finish, editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this again whenever results arrive, which would wipe out what is being typed.
        if isinstance(editor, QLineEdit) and not editor.isModified():
            super().setEditorData(editor, index)

    def _finish(self, editor: QWidget) -> None:
        self.commitData.emit(editor)
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
