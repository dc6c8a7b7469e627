"""What the tables share: a plain view, aligned numbers and copying."""

import csv
import io
import math
from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPaintEvent
from PySide6.QtWidgets import QTableView

from qcoe_desktop.gui.widgets import keys
from qcoe_desktop.gui.widgets.text import decimal_mark, local_text
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.wording import amount, as_inert_text, rounded

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Table(QTableView):
    copy_requested = Signal()
    paste_requested = Signal()
    delete_requested = Signal()

    def __init__(self, model: QAbstractTableModel, name: str) -> None:
        super().__init__()
        self.setModel(model)
        self.setAccessibleName(name)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 11)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)

    def act_as_list(self) -> None:
        """Select one whole row at a time, and let Tab move on to the next control."""
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)

    def paintEvent(self, event: QPaintEvent) -> None:
        # Entered from Python, a repaint waits for a busy worker once, and not for each cell.
        super().paintEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy_requested.emit()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste_requested.emit()
        elif keys.is_delete(event):
            self.delete_requested.emit()
        else:
            super().keyPressEvent(event)


def column_text(values: Floats, side: int = 0) -> Callable[[float], str]:
    """A way to write these values with their decimal marks in line, and their differences seen.

    They are rounded down if `side` is −1, and up if it is 1.
    """
    known = values[np.isfinite(values)]
    largest = float(np.abs(known).max(initial=0.0))
    if not 1e-3 <= largest < 1e15:
        return lambda value: local_text(amount(value, side=side))
    spread = max(float(np.ptp(known)), largest * 1e-6) if np.ptp(known) else largest
    decimals = max(0, 3 - math.floor(math.log10(spread)))
    while decimals and np.allclose(known, known.round(decimals - 1), rtol=1e-9, atol=1e-9 * spread):
        decimals -= 1

    def written(value: float) -> str:
        if 1e-9 * spread < abs(value) < 10.0 ** (1 - decimals) and value != round(value, decimals):
            return local_text(amount(value, 2, side=side))  # the small end of a skewed column
        return f"{rounded(value, decimals, side, spread):.{decimals}f}".replace(".", decimal_mark())

    return written


def copy_rows(rows: Sequence[Sequence[str]], texts: Collection[int] = ()) -> None:
    """Put a block on the clipboard. Its header and the columns `texts` never run as formulas."""
    block = io.StringIO()
    csv.writer(block, dialect="excel-tab", lineterminator="\n").writerows(
        [as_inert_text(cell) if not line or at in texts else cell for at, cell in enumerate(row)]
        for line, row in enumerate(rows)
    )
    QGuiApplication.clipboard().setText(block.getvalue())
