"""How the contour view looks: bands, levels, alternatives, preferences and the highlight."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from qcoe_desktop.analysis.level_sets import polygons
from qcoe_desktop.analysis.slices import lies_on
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Highlight
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.canvas import INK, PAPER, SIGNAL
from qcoe_desktop.gui.views.contour_scene import DASHED, MOST_ARROWS, RADIUS, Scene
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.widgets.text import local_guaranteed, local_number
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: With more alternatives in view than this, only the leaders are named.
_ALL_NAMED, _LEADERS = 16, 3
_OFF = "(off the slice)"


class ContourPainter:
    """One painting of a scene."""

    def __init__(self, painter: QPainter, plot: Plot, scene: Scene) -> None:
        self._painter, self._plot, self._scene = painter, plot, scene
        self._plane = scene.contours.slice
        self._spots = plot.pixels(scene.places)
        self._room = canvas.Room(plot.area.adjusted(2, 2, -2, -2))
        self._shapes = [canvas.path(plot.pixels(band.polygon)) for band in scene.contours.bands]
        self._tags: list[tuple[QRectF, str, canvas.Paint, canvas.Paint | None]] = []

    def draw(self, selected: str | None, arrows: bool) -> None:
        scene, project = self._scene, self._scene.envelope.project
        row = project.row_of.get(selected or "")
        self._bands()
        if arrows:
            self._preferences(row)
        if scene.highlight is not None:
            self._highlight_lines(scene.highlight)
        self._alternatives()
        # Labels claim their room in order of importance, and are written last, over all marks.
        if row is not None:
            value = local_guaranteed(scene.envelope.values[row], 4, costs=project.sign < 0)
            self._mark_row(row, f"{self._name(row)}: {value}")
        elif scene.picked is not None:
            self._mark(
                scene.picked, local_guaranteed(scene.picked_value, 4, costs=project.sign < 0)
            )
        named = {row}
        if scene.highlight is not None:
            marked = scene.picked if row is None else project.points[row]
            self._highlight_marks(scene.highlight, marked)
            named.update(scene.highlight.rows)
        self._labels(named)
        for tag in reversed(self._tags):
            canvas.write(self._painter, *tag)

    def _bands(self) -> None:
        painter, found = self._painter, self._scene.contours
        if found.has_gap:
            covered = canvas.path(self._plot.pixels(self._plane.corners)).boundingRect()
            canvas.hatch(painter, covered & self._plot.area)
        painter.setPen(Qt.PenStyle.NoPen)
        for band, shape in zip(found.bands, self._shapes, strict=True):
            painter.setBrush(canvas.shade_colour(band.shade))
            painter.drawConvexPolygon(shape)
        for band in found.bands:
            # A level met only along a segment has no area to show its colour.
            thin = canvas.pen(canvas.shade_colour(band.shade), 3)
            painter.setPen(thin if len(band.polygon) == 2 else canvas.pen(canvas.faded(PAPER, 0.4)))
            for line in band.lines:
                painter.drawPolyline(canvas.path(self._plot.pixels(line)))

    def _alternatives(self) -> None:
        scene, painter = self._scene, self._painter
        count = int(scene.in_view.sum())
        radius = RADIUS if count <= 150 else 2.4
        self._spans(scene.in_view & scene.unsure, PAPER)
        stated = scene.in_view & ~scene.unsure
        canvas.dots(painter, self._spots[stated & scene.frontier], radius + 2.5, SIGNAL, INK)
        canvas.crosses(painter, self._spots[stated & scene.withdrawn], radius - 0.6, PAPER)
        on, off = (self._spots[stated & ~scene.withdrawn & each] for each in (scene.on, ~scene.on))
        opacity = 0.4 if scene.crowded else 1.0
        if not scene.crowded:  # a rim, for the pale end of the scale
            canvas.dots(painter, off, radius + 0.6, None, canvas.faded(INK, 0.65))
        canvas.dots(painter, off, radius - 0.5, None, canvas.faded(PAPER, opacity))
        canvas.dots(painter, on, radius, canvas.faded(PAPER, opacity if len(on) > 99 else 1), INK)
        if count <= 150:
            self._room.block(self._spots[scene.in_view], radius)
            low, high = (self._plot.pixels(end[scene.in_view & scene.unsure]) for end in scene.ends)
            self._room.block(np.linspace(low, high, 12).reshape(-1, 2), radius)

    def _spans(self, rows: Bools | list[int], colour: str) -> None:
        low, high = (self._plot.pixels(end[rows]) for end in self._scene.ends)
        canvas.spans(self._painter, low, high, colour)

    def _preferences(self, row: int | None) -> None:
        links, spots = self._scene.envelope.problem.links, self._spots
        own = np.flatnonzero((links.better == row) | (links.worse == row))[-MOST_ARROWS:]

        def arrows(chosen: Ints) -> list[QPolygonF]:
            ends = zip(links.better[chosen], links.worse[chosen], strict=True)
            return [line for a, b in ends for line in canvas.arrow(spots[a], spots[b], 6.0)]

        self._painter.setPen(canvas.pen(canvas.faded(PAPER, 0.35 if len(own) else 0.75)))
        for line in arrows(np.arange(len(links))[-MOST_ARROWS:]):
            self._painter.drawPolyline(line)
        canvas.cased(self._painter, arrows(own), PAPER)

    def _highlight_lines(self, highlight: Highlight) -> None:
        painter, plane, plot = self._painter, self._plane, self._plot

        def outline(polygon: Floats) -> list[QPolygonF]:
            lines = polygons.inner_lines(polygon, plane.box)
            return [canvas.path(plot.pixels(line)) for line in lines]

        if highlight.budget is not None:
            prices, amount = highlight.budget
            dear = polygons.clip(plane.corners, plane.lift(plane.corners) @ prices - amount)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(canvas.faded(theme.colours().surface, 0.35))
            painter.drawConvexPolygon(canvas.path(plot.pixels(dear)))
            canvas.cased(painter, outline(dear), PAPER, DASHED)
        canvas.cased(painter, outline(self._scene.reached), SIGNAL)
        if np.isnan(spot := self._spot(highlight.point)).any():
            return
        spokes = [canvas.path(np.array([spot, self._spots[row]])) for row in highlight.rows]
        canvas.cased(painter, spokes, PAPER)
        if highlight.start is not None and not np.isnan(self._spot(highlight.start)).any():
            start = self._spot(highlight.start)
            canvas.cased(painter, canvas.arrow(start, spot, 8.0, 10.0), PAPER)
            canvas.dots(painter, start[None], RADIUS, PAPER, INK)

    def _highlight_marks(self, highlight: Highlight, marked: Floats | None) -> None:
        # Where a point stands for the selected row's unknown cells, it is not to pass for them.
        if marked is None or not (np.isnan(marked) | (marked == highlight.point)).all():
            self._mark(highlight.point, canvas.elided(self._painter, highlight.caption, 260))
        labels = highlight.labels or [self._name(row) for row in highlight.rows]
        for row, label in zip(highlight.rows, labels, strict=False):
            if self._scene.in_view[row]:
                if not self._scene.unsure[row]:
                    on = bool(self._scene.on[row])
                    canvas.ring(self._painter, self._spots[row], 5.0, PAPER, on)
                # Away from the point, so that the label does not hide the line to it.
                away = np.nan_to_num(self._spots[row] - self._spot(highlight.point))
                self._tag(self._spots[row], canvas.elided(self._painter, label, 200), PAPER, away)

    def _mark_row(self, row: int, text: str) -> None:
        if not self._scene.unsure[row]:
            self._mark(self._scene.envelope.project.points[row], text)
        elif self._scene.in_view[row]:
            self._spans([row], SIGNAL)
            self._tag(self._spots[row], text if self._scene.on[row] else f"{text} {_OFF}", INK)

    def _mark(self, point: Floats, text: str) -> None:
        spot, plane = self._spot(point), self._plane
        if not np.isnan(spot).any() and self._plot.area.contains(QPointF(*spot)):
            on = bool(lies_on(point[None], plane.held, plane.columns)[0])
            canvas.ring(self._painter, spot, 6.5, SIGNAL, on)
            self._room.block(spot[None], 7)
            self._tag(spot, text if on or not text else f"{text} {_OFF}", INK)

    def _tag(self, spot: Floats, text: str, ground: str, towards: Floats | None = None) -> None:
        box = self._room.beside(canvas.text_box(self._painter, text, spot, 6), 11, True, towards)
        if text and box is not None:
            self._tags.append((box, text, canvas.ink_on(QColor(ground)), canvas.faded(ground, 0.9)))

    def _labels(self, named: set[int | None]) -> None:
        scene, painter = self._scene, self._painter
        for band in scene.contours.bands:
            if band.label is not None:
                text, ground = local_number(band.level), canvas.shade_colour(band.shade)
                box = canvas.text_box(painter, text, self._plot.pixels(band.label), 3)
                if self._room.take(box):
                    self._tags.append((box, text, canvas.ink_on(ground), ground))
        order = scene.envelope.order
        rows = order[scene.in_view[order]]
        if len(rows) > _ALL_NAMED and scene.frontier.any():
            rows = rows[scene.frontier[rows]]
            rows = rows if len(rows) <= _ALL_NAMED else rows[:0]
        elif len(rows) > _ALL_NAMED:
            ranks = scene.envelope.ranks[rows]
            # A tie is named whole or not at all.
            limit = 0 if scene.crowded else ranks[ranks > 0][_LEADERS:].min(initial=len(order))
            rows = rows[(ranks > 0) & (ranks < limit)]
        for row in rows.tolist():
            if row not in named:
                text = (
                    self._name(row)
                    + " (not on offer)" * (scene.withdrawn & scene.unsure)[row].item()
                )
                free = self._room.beside(canvas.text_box(painter, text, self._spots[row], 1), 6)
                if free is not None:
                    self._tags.append((free, text, canvas.ink_on(self._ground(free)), None))

    def _ground(self, box: QRectF) -> QColor:
        for band, shape in zip(self._scene.contours.bands[::-1], self._shapes[::-1], strict=True):
            if shape.containsPoint(box.center(), Qt.FillRule.OddEvenFill):
                return canvas.shade_colour(band.shade)
        return QColor(theme.colours().shade)

    def _spot(self, point: Floats) -> Floats:
        return self._plot.pixels(point[list(self._plane.columns)])

    def _name(self, row: int) -> str:
        return canvas.elided(self._painter, self._scene.envelope.project.names[row], 150)
