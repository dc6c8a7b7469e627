"""The dialog's two rows of controls: how to read the file, and what its table means."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QWidget,
)

from qcoe_desktop.analysis.jobs import QUESTIONS, TITLES
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.wording import CONTROLS
from qcoe_desktop.model.elements import Job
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


def _choices(named: Mapping[str, object], automatic: bool = True) -> QComboBox:
    box = QComboBox()
    if automatic:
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
        self.transpose = _choices({"Down the side": False, "Across the top": True})
        self.header_row = _row_number(0, "0 means that the table has no headings.")
        self.last_row = _row_number(1, "Rows after this one are left out.")
        self.separator = _choices({name.title(): mark for name, mark in SEPARATORS.items()})
        self.decimal = _choices({"Point (12.5)": ".", "Comma (12,5)": ","})
        self.encoding = _choices(_ENCODINGS)
        self.comparisons = _choices({"Are preferences": "use", "Leave them out": "ignore"})
        self._controls: dict[str, QComboBox | QSpinBox] = {
            "--sheet": self.sheet,
            "--transpose": self.transpose,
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
            transpose=self.transpose.currentData(),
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


class MeaningSettings(QWidget):
    """The job, the gaps, scenarios and costs. The job follows the guess until one is chosen."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.job = _choices({title: job for job, title in TITLES.items()}, automatic=False)
        for index, job in enumerate(TITLES):
            self.job.setItemData(index, QUESTIONS[job], Qt.ItemDataRole.ToolTipRole)
        gaps = {"Are unknown": "unknown", "Mean none (0)": "zero", "Leave the row out": "leave"}
        self.missing = _choices(gaps, automatic=False)
        self.scenarios = QCheckBox(f"{CONTROLS['--scenarios']}: equally likely &outcomes")
        self.scenarios.setToolTip("For a table such as the returns of funds, month by month.")
        self.costs = QCheckBox(f"{CONTROLS['--quasiconvex']}: &lower is better")
        self.costs.setToolTip("The quasiconvex shape: the result is the highest possible cost.")
        self._chosen_job: Job | None = None
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for flag, box in (("--job", self.job), ("--missing", self.missing)):
            label = theme.muted(CONTROLS[flag], wrap=False)
            label.setBuddy(box)
            box.setAccessibleName(CONTROLS[flag])
            layout.addWidget(label)
            layout.addWidget(box)
            layout.addSpacing(theme.SPACING)
        layout.addWidget(self.scenarios)
        layout.addSpacing(theme.SPACING)
        layout.addWidget(self.costs)
        self.job.activated.connect(self._choose_job)
        self.missing.activated.connect(self.changed)
        self.scenarios.clicked.connect(self.changed)

    def added_to(self, options: TableOptions) -> TableOptions:
        return replace(
            options,
            job=self._chosen_job,
            missing=self.missing.currentData(),
            scenarios=self.scenarios.isChecked(),
            quasiconvex=self.costs.isChecked(),
        )

    def show_job(self, job: Job | None) -> None:
        if job is not None:
            self.job.setCurrentIndex(self.job.findData(job))
            self.job.setToolTip(QUESTIONS[job])

    def _choose_job(self) -> None:
        self._chosen_job = self.job.currentData()
        self.changed.emit()
