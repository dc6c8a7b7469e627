"""Each alternative's range as a bar, beside its maximum regret."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QLinearGradient, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from qcoe_desktop.analysis.choice.recommendation import Recommendation
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.listing import CENTRE, DRAWN, LEFT, Cell, Column
from qcoe_desktop.gui.choice.order import name_cell
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import local_text
from qcoe_desktop.model.wording import NO_LIMIT, amount, ceiling, floor

NAME, RANGE, REGRET = range(3)


def range_columns(found: Recommendation) -> list[Column]:
    """For the lines of `found.order`."""
    ranges, order = found.ranges, found.order
    assert ranges is not None
    ends = np.sort(np.column_stack([ranges.guaranteed, ranges.best]), axis=1)
    offered = ends[ranges.project.on_offer]
    known = offered[np.isfinite(offered)]
    least, span = (float(known.min()), float(np.ptp(known)) or 1.0) if len(known) else (0.0, 1.0)
    # Enough digits to show the differences, where these are small beside the values.
    digits = min(3 + int(np.ceil(np.log10(max(abs(least), span) / span))), 12)

    def values(line: int) -> Cell:
        each, (low, high) = order[line], ends[order[line].row].tolist()
        drawn = (low - least) / span, (high - least) / span, each.contender is not False
        text, tip = _between(low, high, digits, span), _between(low, high, 8, span)
        return Cell(text, tip, muted=each.contender is False, drawn=drawn)

    def regret(line: int) -> Cell:
        each, rival = order[line], ranges.rivals[order[line].row]
        most = ranges.regret[each.row]
        text = local_text(ceiling(most, 3)) if np.isfinite(most) else NO_LIMIT
        against = f", against {ranges.project.names[rival]}" if rival >= 0 else ""
        return Cell(text, text + against, muted=each.contender is False)

    tips = (
        "From the guaranteed value (ψ) to the best case (φ).",
        "The most that a contender can be better (the maximum regret).",
    )
    return [
        Column("Alternative", lambda line: name_cell(order[line]), alignment=LEFT, stretch=True),
        Column("Possible values", values, tips[0], CENTRE, stretch=True),
        Column("Regret", regret, tips[1]),
    ]


def _between(low: float, high: float, digits: int, size: float) -> str:
    if amount(low, 9, size=size) == amount(high, 9, size=size):
        return local_text(amount(low, digits, size=size))
    least = local_text(floor(low, digits, size=size)) if np.isfinite(low) else ""
    most = local_text(ceiling(high, digits, size=size)) if np.isfinite(high) else ""
    if least and most:
        return f"{least} to {most}"
    return f"at least {least}" if least else f"at most {most}" if most else "any"


class RangeBars(QStyledItemDelegate):
    """A bar under the text. It fades out at an end that has no limit."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        low, high, running = index.data(DRAWN)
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
