"""A form built from nothing but a plugin's declared fields."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import (
    QApplication,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.engine.constraints.plugin_checks import check_fields
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions import editors
from qcoe_desktop.gui.assumptions.columns import GroupsEditor, NamesEditor, OrderEditor
from qcoe_desktop.gui.assumptions.editors import Editor, Path
from qcoe_desktop.gui.assumptions.inputs import tab_in_order
from qcoe_desktop.gui.widgets.text import plain_label
from qcoe_desktop.model.project import Project, Settings

#: A table shows this many rows at a time, as each is made of real widgets.
PAGE = 8
_WIDEST_LABEL = 200


def blank_settings(declared: Sequence[fields.Field]) -> dict[str, Any]:
    """Settings to start from: nothing picked, and no number made up."""
    lists = (fields.AttributeNames, fields.AttributeGroups, fields.Table)
    found: dict[str, Any] = {}
    for field in declared:
        if isinstance(field, lists) and not field.default:
            found[field.key] = []
        elif field.required and field.default is not None:
            default = field.default
            found[field.key] = list(default) if isinstance(default, tuple) else default
    return found


class Record(QObject):
    """The editors of one object's keys. Keys that no field declares are left as they are."""

    edited = Signal(object, object)

    def __init__(self, declared: Sequence[fields.Field], in_table: bool, parent: QWidget) -> None:
        super().__init__(parent)
        self._settings: Settings = {}
        self.editors = {field.key: _editor_for(field, in_table) for field in declared}
        for key, editor in self.editors.items():
            editor.edited.connect(partial(self._change, key))

    def display(self, settings: object, project: Project) -> None:
        self._settings = settings if isinstance(settings, Mapping) else {}
        for key, editor in self.editors.items():
            editor.display(self._settings.get(key), project)

    def mark(self, path: Path | None) -> None:
        for key, editor in self.editors.items():
            editor.mark(path[1:] if path and path[0] == key else None)

    def _change(self, key: str, value: Any, gesture: object) -> None:
        settings = {**self._settings, key: value}
        if value is None:
            del settings[key]
        self.edited.emit(settings, gesture)


class Form(QWidget):
    """One block for each field, and a `notice` that moves to the block at fault."""

    def __init__(self, declared: Sequence[fields.Field], title: str) -> None:
        super().__init__()
        check_fields(declared)
        self.record = Record(declared, False, self)
        self.notice = theme.Notice(self)
        self._blocks: dict[str | int, QVBoxLayout] = {}
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(theme.SPACING)
        beside = (each for each in self.record.editors.values() if not each.wide)
        labels = [each.field.label for each in beside if not isinstance(each, editors.FlagEditor)]
        widest = max(map(self.fontMetrics().horizontalAdvance, labels), default=0) + 2
        for key, editor in self.record.editors.items():
            self._blocks[key] = block = QVBoxLayout()
            block.setSpacing(4)
            self._layout.addLayout(block)
            line = block if editor.wide else QHBoxLayout()
            repeats_title = len(declared) == 1 and editor.field.label == title
            if not (isinstance(editor, editors.FlagEditor) or repeats_title):
                label = plain_label(editor.field.label, wrap=editor.wide)
                label.setMinimumWidth(
                    max(min(widest, _WIDEST_LABEL), label.minimumSizeHint().width())
                )
                line.addWidget(label)
            line.addWidget(editor, not editor.wide)
            if line is not block:
                line.setSpacing(theme.SPACING)
                block.addLayout(line)
            if editor.field.help:
                block.addWidget(theme.muted(editor.field.help))
        self._home = self._layout
        self._home.addWidget(self.notice)

    def mark(self, path: Path | None) -> None:
        self.record.mark(path)
        home = self._blocks.get(path[0], self._layout) if path else self._layout
        if home is not self._home:
            self._home.removeWidget(self.notice)
            self._home = home
            home.addWidget(self.notice)


class TableEditor(Editor):
    """Rows of editors, a page at a time. A column may be of any kind, another table included."""

    wide = True

    def __init__(self, field: fields.Table, in_table: bool) -> None:
        super().__init__(field, in_table)
        self._columns = field.columns
        self._rows: list[Any] = []
        self._project = Project()
        self._first = 0
        self._fault: Path | None = None
        #: The lines made so far. Those beyond the page's end are hidden.
        self.records: list[Record] = []
        self.removers: list[QPushButton] = []
        self._numbers = [theme.muted(wrap=False) for _ in range(PAGE)]
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(4)
        self._headings = [theme.muted(each.label) for each in field.columns]
        for column, each in enumerate(field.columns):
            self._grid.addWidget(self._headings[column], 0, column + 1)
            stretch = 3 if isinstance(each, fields.Table) else not isinstance(each, fields.Flag)
            self._grid.setColumnStretch(column + 1, stretch)
        self.add = theme.button("Add a row", self._add_row)
        self.add.setAccessibleName(f"Add a row to {field.label}")
        self.control = self.add
        self.earlier = theme.button("Earlier", lambda: self._turn_to(self._first - PAGE), "flat")
        self.later = theme.button("Later", lambda: self._turn_to(self._first + PAGE), "flat")
        self._span = theme.muted(wrap=False)
        foot = QHBoxLayout()
        foot.addWidget(self.add)
        foot.addStretch()
        for widget in (self._span, self.earlier, self.later):
            foot.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._grid)
        layout.addLayout(foot)

    def display(self, value: Any, project: Project) -> None:
        value = self.field.default if value is None else value
        self._rows, self._project = list(value) if isinstance(value, list | tuple) else [], project
        self._turn_to(self._first)

    def mark(self, path: Path | None) -> None:
        fresh, self._fault = path != self._fault, path
        typing = self.isAncestorOf(QApplication.focusWidget() or self.window())
        row = path[0] if path and fresh and not typing else None
        self._turn_to(row if isinstance(row, int) else self._first)

    def _turn_to(self, row: int) -> None:
        """Show the page that holds this row."""
        count = len(self._rows)
        self._first = first = max(min(row, count - 1), 0) // PAGE * PAGE
        page = self._rows[first : first + PAGE]
        while len(self.records) < len(page):
            self._add_line(len(self.records))
        for line, record in enumerate(self.records):
            if line < len(page):
                record.display(page[line], self._project)
                fault = self._fault
                record.mark(fault[1:] if fault and fault[0] == first + line else None)
                self._numbers[line].setText(str(first + line + 1))
                self.removers[line].setAccessibleName(f"Remove row {first + line + 1}")
            for widget in (self._numbers[line], *record.editors.values(), self.removers[line]):
                widget.setVisible(line < len(page))
        for heading in self._headings:
            heading.setVisible(bool(page))
        self._span.setText(f"Rows {first + 1:,} to {first + len(page):,} of {count:,}")
        self.earlier.setEnabled(first > 0)
        self.later.setEnabled(first + PAGE < count)
        for widget in (self._span, self.earlier, self.later):
            widget.setVisible(count > PAGE)

    def _add_line(self, line: int) -> None:
        record = Record(self._columns, True, self)
        record.edited.connect(partial(self._change, line))
        remove = theme.button("Remove", partial(self._remove, line), "flat")
        self.records.append(record)
        self.removers.append(remove)
        tall = any(editor.wide for editor in record.editors.values())
        for column, widget in enumerate((self._numbers[line], *record.editors.values(), remove)):
            self._grid.addWidget(widget, line + 1, column)
            if tall:
                self._grid.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        tab_in_order(self)

    def _change(self, line: int, row: Settings, gesture: object) -> None:
        rows = list(self._rows)
        rows[self._first + line] = row
        self.edited.emit(rows, gesture)

    def _remove(self, line: int) -> None:
        at = self._first + line
        self.add.setFocus()
        self.edited.emit(self._rows[:at] + self._rows[at + 1 :], None)

    def _add_row(self) -> None:
        at = len(self._rows)
        self.edited.emit([*self._rows, blank_settings(self._columns)], None)
        self._turn_to(at)
        if self._columns and at < len(self._rows):
            self.records[at % PAGE].editors[self._columns[0].key].control.setFocus()


_EDITORS: dict[type[fields.Field], Any] = {
    fields.Number: editors.NumberEditor,
    fields.Flag: editors.FlagEditor,
    fields.Text: editors.TextEditor,
    fields.Choice: editors.ChoiceEditor,
    fields.AttributeName: editors.ChoiceEditor,
    fields.AlternativeName: editors.AlternativeEditor,
    fields.AttributeOrder: OrderEditor,
    fields.AttributeNames: NamesEditor,
    fields.AttributeGroups: GroupsEditor,
    fields.Table: TableEditor,
}


def _editor_for(field: fields.Field, in_table: bool) -> Editor:
    made = (make for kind, make in _EDITORS.items() if isinstance(field, kind))
    editor: Editor = next(made, editors.JsonEditor)(field, in_table)
    return editor
