"""The column beside a plot that picks its axes and holds the other attributes."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.contours.bands import round_levels
from qcoe_desktop.analysis.slices import axis_title, spans
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import local_level, typed_level
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.widgets.controls import Line, NameBox, mark_field
from qcoe_desktop.gui.widgets.result_state import Follower
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.elements import Attribute
from qcoe_desktop.model.errors import InputError

_ANCHORS = ("The selection", "My own levels")
_STOPS = 200
#: More would take too long to make, and to look through. The rest stay with the alternative.
_MOST_SLIDERS = 30
#: They are made so many at a time, with a pause for the window between.
_AT_ONCE, _PAUSE_MS = 6, 20


class Level(QWidget):
    """One held attribute: a slider, and a field for an exact level."""

    chosen = Signal(str, float)

    def __init__(self) -> None:
        super().__init__()
        self.name, self._level, self._stops = "", np.nan, np.zeros(1)
        self._attribute = Attribute("")
        self._span: list[float] = []
        self._title = Line()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.field = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 8) + 14)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.setVerticalSpacing(2)
        layout.addWidget(self._title, 0, 0, 1, 2)
        layout.addWidget(self.slider, 1, 0)
        layout.addWidget(self.field, 1, 1)
        self.slider.valueChanged.connect(self._slide)
        self.field.editingFinished.connect(self._type)

    def show_level(self, attribute: Attribute, span: Floats, level: float) -> None:
        name, title, words = attribute.name, axis_title(attribute), list(attribute.levels.values())
        if (attribute, span.tolist()) != (self._attribute, self._span):
            self._span = span.tolist()
            self._stops = np.array(words) if words else round_levels(span[0], span[1], _STOPS)
        if (attribute, level) != (self._attribute, self._level):
            self.field.setText(local_level(attribute, level))
            self.field.setCursorPosition(0)
            mark_field(self.field, None)
        self.name, self._attribute, self._level = name, attribute, level
        self._title.setText(title)
        self._title.setToolTip(as_markup(title))
        self.slider.setAccessibleName(f"Level of {name}")
        self.field.setAccessibleName(f"Exact level of {name}")
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(len(self._stops) - 1)
            self.slider.setPageStep(1 if words else 10)
            self.slider.setValue(int(np.abs(self._stops - level).argmin()))

    def _slide(self, stop: int) -> None:
        self.chosen.emit(self.name, self._stops[stop])

    def _type(self) -> None:
        if self.field.isModified():
            try:
                self.chosen.emit(self.name, typed_level(self._attribute, self.field.text()))
            except InputError as error:
                mark_field(self.field, error)
            else:
                mark_field(self.field, None)
                self.field.setModified(False)


class SliceControls(QScrollArea):
    """One picker for each of `captions`. It hides itself when there is nothing to choose."""

    def __init__(
        self,
        workspace: Workspace,
        slicing: Slicing,
        follower: Follower,
        captions: tuple[str, ...],
        extra: QWidget | None = None,
    ) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._workspace, self._slicing, self._extra = workspace, slicing, extra
        self.levels: list[Level] = []
        body, self._choices = QWidget(), QWidget()
        self._column = QVBoxLayout(self._choices)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        self.axes = [self._picker(caption) for caption in captions]
        for picker in self.axes:
            picker.activated.connect(self._choose_axis)
        self.anchor = self._picker("Hold the others at")
        self.anchor.setToolTip(
            "With nothing selected, the slice passes through the best guarantee."
        )
        self.anchor.activated.connect(self._choose_anchor)
        layout = QVBoxLayout(body)
        layout.setContentsMargins(2, 4, 4, 4)
        for part in filter(None, (self._choices, extra)):
            layout.addWidget(part)
        layout.addStretch()
        self.setWidget(body)
        body.setAutoFillBackground(False)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 22) + 8)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()
        follower.status_changed.connect(self._refresh)

    def _picker(self, caption: str) -> NameBox:
        picker = NameBox(caption)
        self._column.addSpacing(4)
        self._column.addWidget(theme.muted(caption, wrap=False))
        self._column.addWidget(picker)
        return picker

    def _refresh(self) -> None:
        envelope, view = self._workspace.results.envelope, self.parentWidget()
        if envelope is None or view is None or not view.isVisible():
            return
        project = envelope.project
        needed = len(project.attributes) > len(self.axes)
        self._choices.setVisible(needed)
        self.setVisible(needed or self._extra is not None)
        if needed:
            self._fill(envelope)

    def _fill(self, envelope: Envelope) -> None:
        project, anchor = envelope.project, self._slicing.anchor
        columns = self._slicing.columns(envelope)[: len(self.axes)]
        for picker, column in zip(self.axes, columns, strict=True):
            picker.offer(project.attribute_names, column)
        held_at = len(_ANCHORS) + project.row_of[anchor] if isinstance(anchor, str) else 1
        self.anchor.offer((*_ANCHORS, *project.names), 0 if anchor is None else held_at)
        others = [column for column in range(len(project.attributes)) if column not in columns]
        del others[_MOST_SLIDERS:]
        while len(self.levels) > len(others):
            self.levels[-1].hide()
            self.levels.pop().deleteLater()
        if len(others) > len(self.levels) + _AT_ONCE:
            del others[len(self.levels) + _AT_ONCE :]
            QTimer.singleShot(_PAUSE_MS, self, self._refresh)
        while len(self.levels) < len(others):
            before = self.levels[-1].field if self.levels else self.anchor
            self.levels.append(level := Level())
            level.chosen.connect(self._choose_level)
            self._column.addWidget(level)
            self.setTabOrder(before, level.slider)
            self.setTabOrder(level.slider, level.field)
        ranges, held = spans(project), self._slicing.held(envelope)
        for level, column in zip(self.levels, others, strict=True):
            level.show_level(project.attributes[column], ranges[column], held[column])

    def _choose_axis(self) -> None:
        axis = [picker is self.sender() for picker in self.axes].index(True)
        self._slicing.put_on_axis(axis, self.axes[axis].currentText())

    def _choose_anchor(self, index: int) -> None:
        name = self.anchor.currentText()
        if index == 1:
            self._slicing.hold(self._own_levels())
        else:  # while a solve is under way, the list may still offer a row that has gone
            self._slicing.hold(name if index and name in self._workspace.project.row_of else None)

    def _choose_level(self, name: str, level: float) -> None:
        self._slicing.hold(self._own_levels() | {name: level})

    def _own_levels(self) -> dict[str, float]:
        envelope, anchor = self._workspace.results.envelope, self._slicing.anchor
        if envelope is None:
            return anchor if isinstance(anchor, dict) else {}
        held = self._slicing.held(envelope).tolist()
        return dict(zip(envelope.project.attribute_names, held, strict=True))
