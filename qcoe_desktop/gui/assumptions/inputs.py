"""Small input widgets. None of them reacts to a wheel that is only scrolling the page."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QValidator
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QLayout,
    QLineEdit,
    QScrollArea,
    QSlider,
    QWidget,
)

from qcoe_desktop.engine.constraints.fields import Number
from qcoe_desktop.gui.widgets.controls import guard_wheel
from qcoe_desktop.gui.widgets.text import decimal_mark, exact_number
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.numbers import parse_number

_TICKS = 300
#: A slider with no upper end spans this many powers of ten, around the value.
_DECADES = 3


def on_typing(line: QLineEdit, action: Callable[[], object]) -> None:
    """Call `action` at each keystroke, for a field whose text goes straight into the project."""

    def typed() -> None:
        line.setModified(False)  # so that Undo is the project's, and not the field's own
        action()

    line.textEdited.connect(typed)


def tab_in_order(changed: QWidget) -> None:
    """Make Tab follow the layouts of the scrolled page around a widget that has just grown.

    Qt puts a widget that is made later at the very end of the window's order.
    """
    area = changed.parentWidget()
    while area is not None and not isinstance(area, QScrollArea):
        area = area.parentWidget()
    if area is not None and (page := area.widget()) is not None:
        for first, second in pairwise([area, *_controls(page.layout())]):
            QWidget.setTabOrder(first, second)


def _controls(layout: QLayout | None) -> Iterator[QWidget]:
    for item in map(layout.itemAt, range(layout.count())) if layout else ():
        widget = item.widget() if item else None
        if widget is None:
            yield from _controls(item.layout() if item else None)
        elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget
        else:
            yield from _controls(widget.layout())


def _within(field: Number, value: float) -> float:
    value = value if field.minimum is None else max(value, field.minimum)
    return float(value if field.maximum is None else min(value, field.maximum))


class NumberBox(QAbstractSpinBox):
    """A spin box that takes any text, so that a slip is shown and not thrown away."""

    #: The user typed or spun.
    edited = Signal()

    def __init__(self, field: Number) -> None:
        super().__init__()
        self._field = field
        self.line = self.lineEdit()
        on_typing(self.line, self.edited.emit)
        self.setMinimumWidth(90)
        guard_wheel(self)

    def value(self) -> float | str | None:
        """The number; the text if it is not one; None if there is no text."""
        text = self.line.text().strip()
        try:
            return parse_number(text, decimal_mark()) if text else None
        except InputError:
            return text

    def display(self, value: object) -> None:
        if value != self.value():  # else "1." would lose its point as it is typed
            numeric = isinstance(value, int | float) and not isinstance(value, bool)
            text = "" if value is None else str(value)
            self.line.setText(exact_number(float(text)) if numeric else text)

    def stepBy(self, steps: int) -> None:
        value = self.value()
        if not isinstance(value, float):
            value = float(self._field.default or 0.0)
        # Steps change the second digit: 98, 99, 100, 110, and the same way back.
        size = abs(value) * (1.001 if steps * value > 0 else 0.999)
        step = 10.0 ** (math.floor(math.log10(size)) - 1) if size else 1.0
        self.display(_within(self._field, float(f"{(round(value / step) + steps) * step:.6g}")))
        self.edited.emit()

    def stepEnabled(self) -> QAbstractSpinBox.StepEnabledFlag:
        flags = QAbstractSpinBox.StepEnabledFlag
        return flags.StepUpEnabled | flags.StepDownEnabled

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        return QValidator.State.Acceptable, text, position


class NumberSlider(QSlider):
    """Even steps between a field's two ends, or steps by ratio if it has only a lower one."""

    def __init__(self, field: Number) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._field = field
        self._lowest_power = -_DECADES / 2
        self.setRange(0, _TICKS)
        self.setSingleStep(3)
        self.setPageStep(30)
        guard_wheel(self)

    @staticmethod
    def suits(field: Number) -> bool:
        if field.minimum is None:
            return False
        return field.minimum >= 0 if field.maximum is None else field.maximum > field.minimum

    def number(self) -> float:
        share, low, high = self.value() / _TICKS, self._field.minimum or 0.0, self._field.maximum
        if high is None:
            value = float(f"{10 ** (self._lowest_power + share * _DECADES):.3g}")
        else:
            value = round(low + share * (high - low), 2 - math.floor(math.log10(high - low)))
        return _within(self._field, value)

    def display(self, value: object) -> None:
        if self.isSliderDown() or not isinstance(value, int | float):
            return
        low, high = self._field.minimum or 0.0, self._field.maximum
        if high is not None:
            share = (value - low) / (high - low)
        elif value <= 0:
            share = 0.0
        else:
            if value != self.number() or self.value() in (0, _TICKS):
                self._lowest_power = math.log10(value) - _DECADES / 2
            share = (math.log10(value) - self._lowest_power) / _DECADES
        self.blockSignals(True)
        self.setValue(round(min(max(share, 0.0), 1.0) * _TICKS))
        self.blockSignals(False)
