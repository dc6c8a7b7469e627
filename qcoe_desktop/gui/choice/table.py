"""Each alternative's range as a bar, beside its maximum regret."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QLinearGradient, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from qcoe_desktop.analysis.choice.ranges import Ranges
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.tables import RIGHT, ROOT, Index, Role
from qcoe_desktop.gui.widgets.text import as_markup, local_number
from qcoe_desktop.model.arrays import Ints

NAME, RANGE, REGRET = range(3)
HEADINGS = ("Alternative", "Possible values", "Regret")
_TIPS = (
    "Those in bold can still be the best.",
    "From the guaranteed value (ψ) to the best case (φ).",
    "The most that another alternative on offer can be better (the maximum regret).",
)
_ALIGNMENTS = (Qt.AlignmentFlag.AlignVCenter, Qt.AlignmentFlag.AlignCenter, RIGHT)
#: The two ends of a bar, as shares of its cell. An end with no limit is infinite.
_ENDS = Role.UserRole


class RangesModel(QAbstractTableModel):
    """The rows on offer, from the least maximum regret up."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.ranges: Ranges | None = None
        self.rows: Ints = np.empty(0, dtype=np.intp)
        self._contenders: Collection[str] = ()

    def show_ranges(self, ranges: Ranges, contenders: Collection[str]) -> None:
        self.beginResetModel()
        self.ranges, self.rows, self._contenders = ranges, ranges.order, set(contenders)
        self._ends = np.sort(np.column_stack([ranges.guaranteed, ranges.best]), axis=1)
        known = self._ends[self.rows][np.isfinite(self._ends[self.rows])]
        self._low, self._span = 0.0, 1.0
        if len(known):
            self._low, self._span = float(known.min()), float(np.ptp(known)) or 1.0
        # Enough digits to show the differences, where these are small beside the values.
        size = max(abs(self._low), self._span) / self._span
        self._digits = min(3 + int(np.ceil(np.log10(size))), 12)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(HEADINGS)

    def headerData(
        self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole
    ) -> object:
        answers: dict[int, tuple[object, ...]] = {
            Role.DisplayRole: HEADINGS,
            Role.ToolTipRole: _TIPS,
            Role.TextAlignmentRole: _ALIGNMENTS,
        }
        known = side is Qt.Orientation.Horizontal and role in answers
        return answers[role][section] if known else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        ranges, column = self.ranges, index.column()
        if ranges is None or not index.isValid():
            return None
        row, names = int(self.rows[index.row()]), ranges.project.names
        running = names[row] in self._contenders
        if role == Role.DisplayRole:
            return self.text(row, column)
        if role == Role.TextAlignmentRole:
            return _ALIGNMENTS[column]
        if role in (Role.ToolTipRole, Role.AccessibleDescriptionRole):
            tip = self.text(row, column, 8)
            if column == NAME:
                tip += "\nCan still be the best." if running else "\nNo better than another."
            elif column == REGRET and ranges.rivals[row] >= 0:
                tip += f", against {names[ranges.rivals[row]]}"
            return as_markup(tip) if role == Role.ToolTipRole else tip
        if role == Role.ForegroundRole and not running:
            return QColor(theme.colours().muted)
        if role == Role.FontRole and running and column == NAME:
            font = QFont()
            font.setBold(True)
            return font
        if role == _ENDS:
            return (*((self._ends[row] - self._low) / self._span).tolist(), running)
        return None

    def text(self, row: int, column: int, digits: int | None = None) -> str:
        ranges = self.ranges
        assert ranges is not None
        if column == NAME:
            return ranges.project.names[row]
        if column == REGRET:
            regret = ranges.regret[row]
            return local_number(regret, digits or 3) if np.isfinite(regret) else "no limit"
        low, high = (
            local_number(end, digits or self._digits) if np.isfinite(end) else ""
            for end in self._ends[row].tolist()
        )
        if low and high:
            return low if low == high else f"{low} to {high}"
        return f"at least {low}" if low else f"at most {high}" if high else "any"


class RangeBars(QStyledItemDelegate):
    """A bar under the text. It fades out at an end that has no limit."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        low, high, running = index.data(_ENDS)
        colours = theme.colours()
        ink = colours.series[0] if running else colours.disabled
        track = QRectF(option.rect).adjusted(6, option.rect.height() - 7, -6, -3)
        painter.fillRect(track, canvas.faded(colours.border, 0.5))
        # The finite ends keep to the middle, which leaves room for those with no limit to fade.
        left, right = (
            track.left() + track.width() * min(max(0.06 + 0.88 * end, 0.0), 1.0)
            for end in (low, high)
        )
        shades = QLinearGradient(QPointF(left, 0), QPointF(right + 1, 0))
        for place, end in ((0.0, low), (1.0, high)):
            shades.setColorAt(place, canvas.faded(ink, 1.0 if np.isfinite(end) else 0.1))
        painter.fillRect(QRectF(left - 1, track.top(), right - left + 2, track.height()), shades)
