"""A ranked chart of each guaranteed value against the bounds that were stated."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from qcoe_desktop.analysis.slices import value_title
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.legends import Entry
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.view import PlotView, padded
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import local_number
from qcoe_desktop.model.arrays import Floats, Ints
from qcoe_desktop.model.wording import NOTHING

_NAME_WIDTH = 170
#: A short list keeps its rows together instead of spreading them over the whole height.
_FEWEST_ROWS = 8


class AgainstBoundsView(PlotView):
    """One line for each alternative on offer, the best guarantee on top."""

    hint = "Click a line to select it, scroll to zoom, drag to move."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, Plot("Values and bounds"))
        self._rows: Ints = np.empty(0, dtype=np.intp)
        self.plot.view.invertY(True)
        self.plot.view.setMouseEnabled(False, True)
        self.plot.add_layer(self._draw)
        self.plot.moved.connect(self._name_rows)
        self.plot.view.sigResized.connect(self._name_rows, Qt.ConnectionType.QueuedConnection)

    def plan(self, envelope: Envelope) -> Work:
        return lambda monitor: envelope

    def present(self) -> None:
        envelope: Envelope = self.follower.shown
        project, colours = envelope.project, theme.colours()
        self._rows = rows = envelope.order[envelope.ranks[envelope.order] > 0]
        values, stated, checked = self._columns(rows)
        entries: list[Entry] = [(canvas.dot_glyph(4, colours.series[0], None), "guaranteed")]
        if np.isfinite(stated).any():
            ring = canvas.dot_glyph(4, None, colours.muted)
            entries.append((ring, f"stated {project.driving_bound.value} bound"))
            gain = canvas.line_glyph(canvas.pen(canvas.faded(colours.series[0], 0.45), 3))
            entries.append((gain, "gained from the other information"))
        if np.isfinite(checked).any():
            entries.append((_stop_glyph, f"stated {project.checked_bound.value} bound"))
        self.plot.key.show_entries(entries)
        self.plot.set_titles(value_title(project), "")
        span = padded(np.concatenate([values, stated, checked]))
        count = max(len(rows), _FEWEST_ROWS)
        margin = max(0.7, count / 60)
        self.plot.fit(np.array([span, [1 - margin, count + margin]]))
        limits = {"yMin": 1 - margin, "yMax": count + margin, "minYRange": 4}
        self.plot.view.setLimits(**limits, minXRange=None, maxXRange=None)
        self.plot.view.setXRange(*span.tolist(), padding=0)  # zooming moves only the rows
        self._name_rows()

    def hover(self, pixel: Floats) -> None:
        envelope: Envelope = self.follower.shown
        row = self._row_at(pixel)
        if row is None:
            self.say("")
            return
        which = envelope.project.driving_bound
        bound = envelope.project.bounds(which)[row]
        stated = f"stated {local_number(bound)}" if np.isfinite(bound) else "none stated"
        self.say_row(envelope, row, f"{which.value} bound: {stated}")

    def click(self, pixel: Floats) -> None:
        if (row := self._row_at(pixel)) is not None:
            self.choose(row)

    def _columns(self, rows: Ints) -> tuple[Floats, Floats, Floats]:
        envelope: Envelope = self.follower.shown
        project = envelope.project
        stated, checked = map(project.bounds, (project.driving_bound, project.checked_bound))
        return envelope.values[rows], stated[rows], checked[rows]

    def _row_at(self, pixel: Floats) -> int | None:
        index = round(self.plot.places(pixel)[1]) - 1
        return int(self._rows[index]) if 0 <= index < len(self._rows) else None

    def _in_view(self) -> tuple[Ints, float]:
        """The positions in view, from 1, and the pixels that each gets."""
        top, bottom = self.plot.box[1].tolist()
        positions = np.arange(max(int(top), 1), min(int(bottom) + 1, len(self._rows)) + 1)
        return positions, self.plot.area.height() / (bottom - top)

    def _name_rows(self) -> None:
        """Name as many rows as there is room for."""
        envelope: Envelope | None = self.follower.shown
        if envelope is None:
            return
        (positions, pitch), metrics = self._in_view(), QFontMetrics(self.plot.small_font)
        stride = int(np.ceil(metrics.height() / max(pitch, 1e-9)))
        if stride > 1:
            stride = int(np.ceil(1.4 * metrics.height() / max(pitch, 1e-9)))
        ticks = []
        for position in positions[(positions - 1) % stride == 0].tolist():
            row = self._rows[position - 1]
            name = " ".join(envelope.project.names[row].split())
            name = metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, _NAME_WIDTH)
            ticks.append((position, name if stride == 1 else f"{name} (#{envelope.ranks[row]})"))
        axis = self.plot.getAxis("left")
        axis.setTicks([ticks])
        axis.setWidth(14 + max((metrics.horizontalAdvance(text) for _, text in ticks), default=0))

    def _draw(self, painter: QPainter) -> None:
        envelope: Envelope | None = self.follower.shown
        if envelope is None:
            return
        plot, colours, (positions, pitch) = self.plot, theme.colours(), self._in_view()
        selected = envelope.project.row_of.get(self.workspace.selected or "")
        chosen = np.flatnonzero(self._rows == selected) + 1
        for y in plot.pixels(np.column_stack([chosen, chosen]))[:, 1].tolist():
            band = QRectF(0, y - max(pitch, 6) / 2, plot.area.width(), max(pitch, 6))
            painter.fillRect(band, QColor(colours.accent_tint))
        plot.rule(painter, "bottom")
        values, stated, checked = (
            plot.pixels(np.column_stack([column, positions]))
            for column in self._columns(self._rows[positions - 1])
        )
        has_value, has_stated, has_checked = (
            np.isfinite(spots[:, 0]) for spots in (values, stated, checked)
        )
        radius, crowded = float(np.clip(pitch * 0.4, 1.5, 4.5)), len(positions) > canvas.CROWD
        if pitch > 12:
            painter.setPen(canvas.pen(colours.outline, 1, Qt.PenStyle.DotLine))
            painter.drawLines([QLineF(0, y, x, y) for x, y in values[has_value].tolist()])
        links = np.hstack([stated, values])[has_stated]
        # With several rows to a pixel, one line stands for them.
        links = links[:: 1 + len(links) // canvas.CROWD]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, not crowded)
        painter.setPen(canvas.pen(canvas.faded(colours.series[0], 0.45), min(3, max(pitch / 3, 1))))
        painter.drawLines([QLineF(*link) for link in links.tolist()])
        canvas.dots(painter, stated[has_stated], radius, None, colours.muted)
        canvas.dots(painter, values[has_value], radius, colours.series[0], None)
        if crowded:
            canvas.dots(painter, checked[has_checked], 1, colours.series[1], None)
        else:
            for x, y in checked[has_checked].tolist():
                _stop_glyph(painter, QPointF(x, y), radius + 1)
        room = canvas.Room(plot.area)
        for y in np.unique(values[~has_value, 1].round()):
            box = canvas.text_box(painter, NOTHING, np.array([0.0, y]), 1)
            box.moveLeft(8)
            if room.take(box):
                canvas.write(painter, box, NOTHING, colours.muted)


def _stop_glyph(painter: QPainter, at: QPointF, reach: float = 5.0) -> None:
    painter.setPen(canvas.pen(theme.colours().series[1], 2))
    painter.drawLine(at - QPointF(0, reach), at + QPointF(0, reach))
