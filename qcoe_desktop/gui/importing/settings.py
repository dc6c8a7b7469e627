"""The row of controls that say how to read a file."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QSpinBox, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.wording import CONTROLS
from qcoe_desktop.tables.files.grid import LINES
from qcoe_desktop.tables.options import SEPARATORS, TableOptions

_AUTOMATIC = "Automatic"
_ENCODINGS = {
    "Unicode (UTF-8)": "utf-8",
    "Unicode (UTF-16)": "utf-16",
    "Western": "cp1252",
    "Western (Mac)": "mac_roman",
    "Central European": "cp1250",
    "Baltic": "cp1257",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Thai": "cp874",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "big5",
    "Japanese": "cp932",
    "Korean": "cp949",
}


def _choices(named: Mapping[str, str]) -> QComboBox:
    box = QComboBox()
    box.addItem(_AUTOMATIC)
    for caption, value in named.items():
        box.addItem(caption, value)
    return box


def _row_number(lowest: int, tip: str) -> QSpinBox:
    box = QSpinBox()
    box.setRange(lowest - 1, LINES)
    box.setValue(box.minimum())
    box.setSpecialValueText(_AUTOMATIC)
    box.setToolTip(tip)
    return box


class ReadingSettings(QWidget):
    """Only the controls that apply to the file are shown."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.sheet = _choices({})
        self.sheet.setMaximumWidth(220)
        self.header_row = _row_number(0, "0 means that the table has no headings.")
        self.last_row = _row_number(1, "Rows after this one are left out.")
        self.separator = _choices({name.title(): mark for name, mark in SEPARATORS.items()})
        self.decimal = _choices({"Point (12.5)": ".", "Comma (12,5)": ","})
        self.encoding = _choices(_ENCODINGS)
        self.comparisons = _choices({"Are preferences": "use", "Leave them out": "ignore"})
        self._controls: dict[str, QComboBox | QSpinBox] = {
            "--sheet": self.sheet,
            "--header-row": self.header_row,
            "--last-row": self.last_row,
            "--separator": self.separator,
            "--decimal": self.decimal,
            "--encoding": self.encoding,
            "--comparisons": self.comparisons,
        }
        self._labels: dict[str, QLabel] = {}
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(2)
        for column, (flag, control) in enumerate(self._controls.items()):
            self._labels[flag] = label = theme.muted(CONTROLS[flag], wrap=False)
            label.setBuddy(control)
            control.setAccessibleName(CONTROLS[flag])
            layout.addWidget(label, 0, column)
            layout.addWidget(control, 1, column)
            if isinstance(control, QComboBox):
                control.activated.connect(self.changed)
            else:
                control.valueChanged.connect(self.changed)
        layout.setColumnStretch(len(self._controls), 1)

    def options(self) -> TableOptions:
        first, last = self.header_row.value(), self.last_row.value()
        return TableOptions(
            sheet=self.sheet.currentData(),
            header_row=None if first < 0 else first,
            last_row=last or None,
            separator=self.separator.currentData(),
            decimal=self.decimal.currentData(),
            encoding=self.encoding.currentData(),
            comparisons=self.comparisons.currentData(),
        )

    def offer(self, flags: Sequence[str], sheets: Sequence[str]) -> None:
        if [self.sheet.itemData(n) for n in range(1, self.sheet.count())] != list(sheets):
            self.sheet.clear()
            self.sheet.addItem(_AUTOMATIC)
            for name in sheets:
                self.sheet.addItem(name, name)
        for flag, control in self._controls.items():
            control.setVisible(flag in flags)
            self._labels[flag].setVisible(flag in flags)
