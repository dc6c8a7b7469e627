"""The panels beside the table: one for the attribute at the cursor, one for the project."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QLineEdit, QPlainTextEdit, QWidget

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.editing.assumptions import direction_lock, with_confirmed, with_directions
from qcoe_desktop.engine.editing.offers import with_must_haves
from qcoe_desktop.engine.tolerance import NEGLIGIBLE
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data import must_haves
from qcoe_desktop.gui.data.asking import with_ideals_asked
from qcoe_desktop.gui.data.editor import Editor
from qcoe_desktop.gui.data.levels import exact_level, typed_level
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import guard_wheel, narrow_combo
from qcoe_desktop.gui.widgets.text import as_markup, decimal_mark, local_number
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Attribute, Direction, Project
from qcoe_desktop.tables.cells.numbers import parse_number

_WAYS = {
    Direction.MORE: "More is better",
    Direction.LESS: "Less is better",
    Direction.FREE: "Best in the middle",
}
_SCALE = (
    "A change of this size counts as one step when attributes are compared. The steepest change "
    "under Assumptions is measured per step. The column's range is a good choice."
)
_IDEAL = "The best level. It sets the top of the scale where no value is stated."
_MUST = "A must-have. A row that fails it is not on offer, but its answers still count."
_NOTES_MS = 400


class _Line(QLineEdit):
    """Hands over its text when the user has changed it and moves on."""

    def __init__(self, enter: Callable[[str], object], hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        self._enter = enter
        self.editingFinished.connect(self._finish)

    def present(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)

    def _finish(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._enter(self.text().strip())


class _Notes(QPlainTextEdit):
    """Hands over its text during typing too, since a long note must reach the recovery copy.

    With the text goes a token of the visit to the field, which makes that visit one undo step.
    """

    def __init__(self, enter: Callable[[str, object], object]) -> None:
        super().__init__(tabChangesFocus=True, placeholderText="Shown in the report")
        self._enter, self._visit = enter, object()
        self._timer = QTimer(self, singleShot=True, interval=_NOTES_MS)
        self._timer.timeout.connect(self._hand_over)
        self.textChanged.connect(self._follow_typing)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._hand_over()
        self._visit = object()

    def _follow_typing(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _hand_over(self) -> None:
        if self.document().isModified():
            self.document().setModified(False)
            self._enter(self.toPlainText(), self._visit)


class _Panel(QFrame):
    def __init__(self, title: str, workspace: Workspace) -> None:
        super().__init__()
        theme.styled(self, "card")
        self._workspace = workspace
        self._form = QFormLayout(self)
        self._form.setContentsMargins(12, 10, 12, 12)
        self._form.addRow(theme.heading(title))

    def _add(self, label: str, field: QWidget, tip: str = "") -> None:
        field.setAccessibleName(label)
        field.setToolTip(as_markup(tip) if tip else "")
        self._form.addRow(label, field)


class AttributePanel(_Panel):
    def __init__(self, workspace: Workspace, editor: Editor) -> None:
        super().__init__("Attribute", workspace)
        self._editor = editor
        self.picker = narrow_combo(QComboBox(), 8)
        self.name = _Line(self._rename)
        self.unit = _Line(self._set_unit, "such as € or kg")
        self.direction = QComboBox()
        self.direction.addItems(list(_WAYS.values()))
        guard_wheel(self.direction)
        self.lock = theme.muted()
        self.confirm = theme.button(
            "Confirm this default", self._confirm, tip="Nobody has stated this direction yet"
        )
        self.ideal = _Line(self._set_ideal)
        self.words = theme.button("Order and spacing…", self._order_words)
        self.must = _Line(self._set_must_haves)
        self.scale = _Line(self._set_scale)
        self.by_range = theme.button(
            "Scale all by range", self._scale_by_range, tip="Largest less smallest, in each column"
        )
        self._add("Column", self.picker)
        self._add("Name", self.name)
        self._add("Unit", self.unit)
        self._add("Direction", self.direction, "Which way is never worse (monotonicity).")
        self._form.addRow("", self.lock)
        self._form.addRow("", self.confirm)
        self._add("Ideal level", self.ideal, _IDEAL)
        self._form.addRow("Words", self.words)
        self._add("Must be", self.must, _MUST)
        self._add("Scale", self.scale, _SCALE)
        self._form.addRow("", self.by_range)
        self._listed: tuple[str, ...] = ()
        self.picker.currentIndexChanged.connect(self.refresh)
        self.direction.activated.connect(self._set_direction)

    def refresh(self) -> None:
        project = self._workspace.project
        if project.attribute_names != self._listed:
            self._listed, place = project.attribute_names, self.picker.currentIndex()
            self.picker.blockSignals(True)
            self.picker.clear()
            self.picker.addItems(self._listed)
            self.picker.setCurrentIndex(min(max(place, 0), len(self._listed) - 1))
            self.picker.blockSignals(False)
        if not project.attributes:
            for each in (self.lock, self.confirm, self.ideal, self.words):
                self._form.setRowVisible(each, False)
            return
        attribute = self._attribute
        self.name.present(attribute.name)
        self.unit.present(attribute.unit)
        self.scale.present(local_number(attribute.scale, 10))
        found = self._workspace.document.in_force
        way = found.known_directions.get(attribute.name)
        lock = max(direction_lock(project, found, name) for name in self._alike())
        self.direction.setCurrentIndex(list(_WAYS).index(way) if way else -1)
        self.direction.setEnabled(not lock)
        self.lock.setText(f"{lock}: see Assumptions.")
        self._form.setRowVisible(self.lock, bool(lock))
        free = way is Direction.FREE
        self._form.setRowVisible(self.confirm, attribute.default_direction and not free)
        self.ideal.present(
            "" if attribute.ideal is None else exact_level(attribute, attribute.ideal)
        )
        self._form.setRowVisible(self.ideal, free and not reference_rows.has_values(project))
        self.words.setToolTip(as_markup(" < ".join(attribute.levels)))
        self._form.setRowVisible(self.words, bool(attribute.levels))
        self.must.present(must_haves.as_line(project, attribute))
        self.must.setPlaceholderText(f"such as “{self._example(way)}”")
        ranged = np.allclose(
            project.scales, reference_rows.range_scales(project, found), NEGLIGIBLE, 0
        )
        self.by_range.setEnabled(not (found.unread or ranged))

    @property
    def _attribute(self) -> Attribute:
        return self._workspace.project.attributes[self.picker.currentIndex()]

    def _example(self, way: Direction | None) -> str:
        words, less = list(self._attribute.levels), way is Direction.LESS
        if len(words) == 2:
            return words[not less]
        return f"{'at most' if less else 'at least'} {words[len(words) // 2] if words else 100}"

    def _alike(self) -> set[str]:
        """This attribute and those it exchanges with, which must share a scale and a direction."""
        name = self.picker.currentText()
        sets = self._workspace.document.in_force.exchanged
        return {name}.union(*(alike for alike in sets if name in alike))

    def _changed(self, names: set[str], **changes: Any) -> Project:
        project = self._workspace.project
        attributes = (replace(a, **changes) if a.name in names else a for a in project.attributes)
        return replace(project, attributes=tuple(attributes))

    def _rename(self, text: str) -> None:
        self._editor.rename_attribute(self.picker.currentText(), text)
        self.refresh()

    def _set_unit(self, text: str) -> None:
        self._editor.commit("change unit", self._changed({self.picker.currentText()}, unit=text))

    def _set_scale(self, text: str) -> None:
        try:
            project = self._changed(self._alike(), scale=parse_number(text, decimal_mark()))
        except InputError as error:
            self._editor.refused.emit(f"The scale is unchanged: {error.problem}. {error.cure}")
        else:
            self._editor.keep_scale(self.picker.currentText())
            self._editor.commit("change scale", project)
        self.refresh()

    def _set_direction(self, index: int) -> None:
        changes = dict.fromkeys(self._alike(), list(_WAYS)[index])
        project = with_directions(
            self._workspace.project, self._workspace.document.registry, changes
        )
        if asked := with_ideals_asked(self, project, self._workspace.document.registry, changes):
            self._editor.commit("change direction", asked)
        self.refresh()

    def _confirm(self) -> None:
        confirmed = with_confirmed(self._workspace.project, self._alike())
        self._editor.commit("confirm direction", confirmed)

    def _set_ideal(self, text: str) -> None:
        try:
            level = typed_level(self._attribute, text)
        except InputError as error:
            self._editor.refused.emit(f"The ideal level is unchanged: {error}")
        else:
            self._editor.commit("set the ideal level", self._changed(self._alike(), ideal=level))
        self.refresh()

    def _order_words(self) -> None:
        self._editor.order_words(self._attribute.name)

    def _set_must_haves(self, text: str) -> None:
        attribute, document = self._attribute, self._workspace.document
        try:
            way = document.in_force.known_directions.get(attribute.name)
            wanted = must_haves.from_line(text, attribute, way)
        except InputError as error:
            self._editor.refused.emit(f"The must-have is unchanged: {error}")
        else:
            project = with_must_haves(document.project, attribute.name, wanted)
            self._editor.commit("change must-have", project)
        self.refresh()

    def _scale_by_range(self) -> None:
        project, found = self._workspace.project, self._workspace.document.in_force
        scaled = reference_rows.with_scales(project, reference_rows.range_scales(project, found))
        self._editor.commit("scale by range", scaled)
        if found.steepness and not project.references:
            self._workspace.noted.emit(
                "The steepest change is per scale: check it under Assumptions"
            )


class ProjectPanel(_Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Project", workspace)
        self.title = _Line(partial(self._set, "title"), "What is being decided")
        self.value_name = _Line(partial(self._set, "value_name"), "such as output or score")
        self.notes = _Notes(partial(self._set, "description"))
        self.notes.setMinimumHeight(3 * self.fontMetrics().height())
        self._add("Title", self.title)
        self._add("Value", self.value_name, "What the value measures.")
        self._add("Notes", self.notes)

    def refresh(self) -> None:
        project = self._workspace.project
        self.title.present(project.title)
        self.value_name.present(project.value_name)
        if self.notes.toPlainText() != project.description:
            self.notes.setPlainText(project.description)

    def _set(self, key: str, value: Any, gesture: object = None) -> None:
        label = "notes" if key == "description" else key.replace("_", " ")
        project = replace(self._workspace.project, **{key: value})
        self._workspace.document.edit(f"change {label}", project, gesture)
