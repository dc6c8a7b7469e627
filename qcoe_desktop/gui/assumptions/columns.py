"""Editors that pick attributes: a list of them, an order, or groups of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QListWidget,
    QSpinBox,
    QVBoxLayout,
)

from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.editors import Editor
from qcoe_desktop.gui.assumptions.ticks import TickList
from qcoe_desktop.gui.widgets.controls import guard_wheel
from qcoe_desktop.gui.widgets.text import plain_label
from qcoe_desktop.model.limits import ATTRIBUTES
from qcoe_desktop.model.project import Project

_MOST_LISTED = 12


def _names(value: Any) -> list[str]:
    return [str(name) for name in value] if isinstance(value, list | tuple) else []


class _ColumnsEditor(Editor):
    wide = True

    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.ticks = TickList(field.label)
        self.control = self.ticks
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self.ticks)


class NamesEditor(_ColumnsEditor):
    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self._picked: list[str] = []
        self.ticks.toggled.connect(self._toggle)
        # With no default, the plugin can tell a list that is left out from an empty one.
        self.left_out = QCheckBox("Leave the list out", self)
        self.left_out.setVisible(field.default is None and not field.required)
        self.left_out.clicked.connect(self._leave_out)
        self._layout.addWidget(self.left_out)

    def display(self, value: Any, project: Project) -> None:
        self._picked = _names(self.field.default if value is None else value)
        self.ticks.display(project.attribute_names, self._picked)
        self.left_out.setChecked(value is None)

    def _toggle(self, name: str) -> None:
        others = [each for each in self._picked if each != name]
        self.edited.emit(others if name in self._picked else [*others, name], None)

    def _leave_out(self) -> None:
        self.edited.emit(None if self.left_out.isChecked() else [], None)


class DragList(QListWidget):
    """Lines that can be dragged. It only reports the move, and is then shown its new lines."""

    #: The current line is wanted at this position.
    moved = Signal(int)

    def dropEvent(self, event: QDropEvent) -> None:
        y = event.position().y()
        others = (self.item(row) for row in range(self.count()) if row != self.currentRow())
        event.setDropAction(Qt.DropAction.IgnoreAction)  # or Qt would take the line away
        event.accept()
        self.stopAutoScroll()
        self.setState(QListWidget.State.NoState)
        self.moved.emit(sum(self.visualItemRect(item).center().y() < y for item in others))
        self.viewport().update()


class OrderEditor(NamesEditor):
    """An attribute that is ticked joins the end of a list, where it can be dragged or moved."""

    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.order = DragList()
        self.order.setAccessibleName(f"{field.label}, in order")
        self.order.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.order.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.order.setSpacing(2)
        self.order.moved.connect(self._move)
        self.up = theme.button("Move up", lambda: self._move(self.order.currentRow() - 1))
        self.down = theme.button("Move down", lambda: self._move(self.order.currentRow() + 1))
        buttons = QVBoxLayout()
        buttons.addWidget(self.up)
        buttons.addWidget(self.down)
        buttons.addStretch()
        row = QHBoxLayout()
        row.addWidget(self.order, 1, Qt.AlignmentFlag.AlignTop)
        row.addLayout(buttons)
        self._layout.insertLayout(1, row)

    def display(self, value: Any, project: Project) -> None:
        super().display(value, project)
        order, count = self.order, len(self._picked)
        while order.count() > count:
            order.takeItem(count)
        order.addItems([""] * (count - order.count()))
        for row, name in enumerate(self._picked):
            order.item(row).setText(f"{row + 1}.  {name}")
        order.setCurrentRow(max(order.currentRow(), 0))
        order.setFixedHeight((order.sizeHintForRow(0) + 4) * min(count, _MOST_LISTED) + 6)
        order.setVisible(count > 0)
        for button in (self.up, self.down):
            button.setVisible(count > 1)

    def _move(self, to: int) -> None:
        names, start = list(self._picked), self.order.currentRow()
        if start >= 0 and to != start and 0 <= to < len(names):
            names.insert(to, names.pop(start))
            self.order.setCurrentRow(to)
            self.edited.emit(names, None)


class GroupsEditor(_ColumnsEditor):
    """Each attribute that is ticked joins the first group with room, or starts a new one."""

    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self._groups: list[list[str]] = []
        self._known: Mapping[str, int] = {}
        self.ticks.toggled.connect(self._toggle)
        self.width_box = QSpinBox(minimum=1, maximum=ATTRIBUTES)
        self.width_box.setAccessibleName("Attributes in each group")
        self.width_box.valueChanged.connect(self._regroup)
        self.width_box.editingFinished.connect(self._end_gesture)
        guard_wheel(self.width_box)
        self.all = theme.button("Tick all", self._tick_all, "flat")
        self.none = theme.button("Clear", lambda: self.edited.emit([], None), "flat")
        self.summary = plain_label()
        top = QHBoxLayout()
        top.addWidget(plain_label("Attributes in each group", wrap=False))
        top.addWidget(self.width_box)
        top.addStretch()
        top.addWidget(self.all)
        top.addWidget(self.none)
        self._layout.insertLayout(0, top)
        self._layout.addWidget(self.summary)

    def display(self, value: Any, project: Project) -> None:
        value = self.field.default if value is None else value
        groups = [_names(each) for each in value] if isinstance(value, list | tuple) else []
        self._groups, self._known = groups, project.column_of
        self.ticks.display(project.attribute_names, self._picked())
        widest = max(map(len, groups), default=0)
        if len(groups) > 1 or widest > self.width_box.value():
            self.width_box.blockSignals(True)
            self.width_box.setValue(widest)
            self.width_box.blockSignals(False)
        self._describe()

    def _describe(self) -> None:
        width, groups = self.width_box.value(), self._groups
        lines = [
            f"Group {number}:  {',  '.join([*group, *['…'] * min(width - len(group), 3)])}"
            for number, group in enumerate(groups[:_MOST_LISTED], 1)
        ]
        if len(groups) > _MOST_LISTED:
            lines.append(f"and {len(groups) - _MOST_LISTED} more")
        hint = "Tick the first group's attributes, then the next group's in the same order."
        self.summary.setText("\n".join(lines) or hint)
        self.summary.setVisible(width > 1)

    def _picked(self) -> list[str]:
        return [name for group in self._groups for name in group]

    def _joined(self, groups: list[list[str]], names: Sequence[str]) -> list[list[str]]:
        groups = [list(group) for group in groups]
        for name in names:
            short = next((each for each in groups if len(each) < self.width_box.value()), None)
            if short is None:
                groups.append([name])
            else:
                short.append(name)
        return groups

    def _toggle(self, name: str) -> None:
        if name in self._picked():
            left = ([each for each in group if each != name] for group in self._groups)
            self.edited.emit([group for group in left if group], None)
        else:
            self.edited.emit(self._joined(self._groups, [name]), None)

    def _tick_all(self) -> None:
        picked = set(self._picked())
        rest = [name for name in self._known if name not in picked]
        self.edited.emit(self._joined(self._groups, rest), None)

    def _regroup(self) -> None:
        self._go_on(self._joined([], self._picked()))
        self._describe()
