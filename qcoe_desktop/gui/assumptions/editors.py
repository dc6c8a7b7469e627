"""An editor for each kind of single setting.

Editors hold no state of their own. Whatever is typed goes into the project at once, valid or
not, so it is saved and undone like any other edit. The review then says what is wrong with it.
"""

import json
from collections.abc import Mapping
from typing import Any, TypeAlias

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QWidget

from qcoe_desktop.engine.constraints import fields
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.inputs import (
    NumberBox,
    NumberSlider,
    on_typing,
)
from qcoe_desktop.gui.widgets.controls import narrow_combo
from qcoe_desktop.gui.widgets.name_picker import NamePicker
from qcoe_desktop.gui.widgets.text import as_caption, as_markup
from qcoe_desktop.model import checks
from qcoe_desktop.model.project import Project

#: Keys and row numbers that lead to a setting.
Path: TypeAlias = tuple[str | int, ...]


class Editor(QWidget):
    """Shows one field's stored value, and reports the user's changes to it.

    `in_table` says that a column heading stands for its label, and that room is short.
    """

    #: The new value (None leaves the key out), and the gesture for `Document.edit`.
    edited = Signal(object, object)
    #: Whether it needs the form's whole width, with its label above.
    wide = False

    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__()
        self.field, self.in_table = field, in_table
        self._gesture = object()
        #: What takes the focus, and is marked when at fault.
        self.control: QWidget = self
        self.setToolTip(as_markup(field.help) if field.help else "")

    def display(self, value: Any, project: Project) -> None:
        """Show a stored value, which may be None or of the wrong type."""
        raise NotImplementedError

    def mark(self, path: Path | None) -> None:
        """Point out the fault at `path` within this value, or with None that there is none."""
        theme.styled(self.control, "" if path is None else "error")

    def _hold(self, control: QWidget) -> QHBoxLayout:
        self.control = control
        control.setAccessibleName(self.field.label)
        control.setAccessibleDescription(self.field.help)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(control)
        return layout

    def _go_on(self, value: Any) -> None:
        """Report a change that is part of one run of typing, spinning or dragging."""
        self.edited.emit(value, self._gesture)

    def _end_gesture(self) -> None:
        self._gesture = object()


class NumberEditor(Editor):
    def __init__(self, field: fields.Number, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.box = NumberBox(field)
        self.box.display(field.default)
        self.box.line.setPlaceholderText(self.box.line.text())
        self.box.edited.connect(self._typed)
        self.box.editingFinished.connect(self._end_gesture)
        layout = self._hold(self.box)
        self.slider = None
        if not in_table:
            self.box.setFixedWidth(140)
            if NumberSlider.suits(field):
                self.slider = NumberSlider(field)
                self.slider.setAccessibleName(f"{field.label}, slider")
                self.slider.valueChanged.connect(self._slid)
                self.slider.sliderPressed.connect(self._end_gesture)
                self.slider.sliderReleased.connect(self._released)
                layout.addWidget(self.slider, 1)
            else:
                layout.addStretch()

    def display(self, value: Any, project: Project) -> None:
        self.box.display(value)
        if self.slider is not None:
            self.slider.display(self.field.default if value is None else value)

    def _typed(self) -> None:
        self._go_on(self.box.value())

    def _slid(self) -> None:
        assert self.slider is not None
        self._go_on(self.slider.number())

    def _released(self) -> None:
        assert self.slider is not None
        self._end_gesture()
        self.slider.display(self.box.value())  # makes room if it was dragged to an end


class FlagEditor(Editor):
    def __init__(self, field: fields.Flag, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.box = QCheckBox("" if in_table else as_caption(field.label))
        self.box.clicked.connect(self._clicked)
        self._hold(self.box)

    def display(self, value: Any, project: Project) -> None:
        self.box.setChecked((self.field.default if value is None else value) is True)

    def _clicked(self) -> None:
        self.edited.emit(self.box.isChecked(), None)


class TextEditor(Editor):
    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.line = QLineEdit()
        on_typing(self.line, self._typed)
        self.line.editingFinished.connect(self._end_gesture)
        self._hold(self.line)

    def display(self, value: Any, project: Project) -> None:
        value = self.field.default if value is None else value
        if value != self._value():
            self.line.setText("" if value is None else str(value))

    def _value(self) -> Any:
        return self.line.text()

    def _typed(self) -> None:
        self._go_on(self._value())


class JsonEditor(TextEditor):
    """For a kind of field that a plugin made up itself: the value as the file holds it."""

    def display(self, value: Any, project: Project) -> None:
        if value != self._value():
            self.line.setText("" if value is None else json.dumps(value, ensure_ascii=False))

    def _value(self) -> Any:
        try:
            return checks.plain(json.loads(self.line.text()), self.field.label)
        except (ValueError, RecursionError):
            return self.line.text() or None


class ChoiceEditor(Editor):
    """For a choice or an attribute."""

    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self._offered: Mapping[str | None, str] = {}
        self.combo = narrow_combo(QComboBox(), 10 if in_table else 24)
        self.combo.setPlaceholderText("Choose…")
        self.combo.activated.connect(self._picked)
        layout = self._hold(self.combo)
        if not in_table:
            layout.addStretch()

    def display(self, value: Any, project: Project) -> None:
        field, offered = self.field, dict[str | None, str]()
        if not field.required and field.default is None:
            offered[None] = "(none)"
        if isinstance(field, fields.Choice):
            offered |= field.choices.items()
        else:
            offered |= ((name, name) for name in project.attribute_names)
        value = field.default if value is None else str(value)
        if value is not None:
            offered.setdefault(value, f"{value} (unknown)")
        if list(offered.items()) != list(self._offered.items()):
            self._offered = offered
            self.combo.clear()
            self.combo.addItems(list(offered.values()))
        self.combo.setCurrentIndex(list(offered).index(value) if value in offered else -1)

    def _picked(self, index: int) -> None:
        self.edited.emit(list(self._offered)[index], None)


class AlternativeEditor(Editor):
    def __init__(self, field: fields.Field, in_table: bool) -> None:
        super().__init__(field, in_table)
        self.picker = NamePicker(field.label)
        on_typing(self.picker, self._picked)
        self.picker.picked.connect(self._picked)
        self.picker.editingFinished.connect(self._end_gesture)
        self._hold(self.picker)

    def display(self, value: Any, project: Project) -> None:
        self.picker.offer(project.names)
        text = "" if value is None else str(value)
        if text != self.picker.text():
            self.picker.setText(text)

    def _picked(self) -> None:
        self._go_on(self.picker.text() or None)
