"""The base of every plot: themed, worked by mouse or keys, and saved as PNG or SVG."""

from collections.abc import Callable, Mapping

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QColor,
    QFocusEvent,
    QFont,
    QGuiApplication,
    QKeyEvent,
    QMouseEvent,
    QPainter,
)
from PySide6.QtWidgets import QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import pictures
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.legends import Axis, ColourBar, Legend
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.files import PathLike

_KEY = Qt.Key
ARROWS: dict[int, tuple[int, int]] = {
    _KEY.Key_Left: (-1, 0),
    _KEY.Key_Right: (1, 0),
    _KEY.Key_Up: (0, 1),
    _KEY.Key_Down: (0, -1),
}
_ZOOMS: dict[int, float] = {_KEY.Key_Plus: 0.8, _KEY.Key_Equal: 0.8, _KEY.Key_Minus: 1.25}


class _Layer(pg.GraphicsWidget):  # type: ignore[misc]
    def __init__(self, view: pg.ViewBox, font: QFont, draw: Callable[[QPainter], None]) -> None:
        super().__init__(view)
        self._font, self._draw = font, draw
        view.sigResized.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        self.setGeometry(self.parentItem().rect())

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(self._font)
        self._draw(painter)


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """A pyqtgraph plot with a `key` above it, which can be veiled while it is out of date.

    `name` is what a screen reader calls it, and the name first offered for a saved picture.
    Places are (…, 2) in the axes' units, and pixels are (…, 2) from the top left of `area`.
    """

    #: The pixel under the pointer, or None when that leaves the axes.
    hovered = Signal(object)
    clicked = Signal(object)
    #: The user zoomed, panned or reset the view.
    moved = Signal()
    #: The colours changed, so items with pens of their own should take new ones.
    themed = Signal()
    escaped = Signal()

    def __init__(self, name: str) -> None:
        font = QGuiApplication.font()
        font.setPointSizeF(font.pointSizeF() * 0.92)
        axes = {side: Axis(side, font) for side in ("bottom", "left")}
        super().__init__(axisItems=axes, enableMenu=False)
        self.small_font, self._axes = font, axes
        self.view = self.plotItem.getViewBox()
        self.zoomed = False
        self._home: Floats | None = None
        self._veil: tuple[float, str] = (0.0, "")
        self._pressed: QPointF | None = None
        self.key = Legend(font)
        layout = self.plotItem.layout
        layout.removeItem(self.plotItem.titleLabel)
        layout.addItem(self.key, 0, 1)
        layout.setRowMaximumHeight(0, 200)
        layout.setContentsMargins(4, 6, 10, 2)
        self.plotItem.hideButtons()
        # Qt's SVG writer never lifts the view's clip, so all that lies around it is drawn first.
        self.view.setZValue(1000)
        self.view.sigRangeChangedManually.connect(self._note_zoom)
        self.setAccessibleName(name)
        self.setAccessibleDescription("Arrow keys move, plus and minus zoom, and Home resets.")
        self.setMinimumSize(240, 170)
        # The keys' labels may overhang their items, and a partial repaint would leave scraps.
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        pg.setConfigOption("antialias", True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.save_action = self._action("Save picture…", self.ask_save)
        self.copy_action = self._action("Copy picture", self._copy)
        self._action("Reset view", self.reset)
        self._restyle()
        theme.on_change(self._restyle)

    def set_titles(self, across: str, up: str) -> None:
        if (across, up) != (self._axes["bottom"].title, self._axes["left"].title):
            self._axes["bottom"].title, self._axes["left"].title = across, up
            self._restyle_axes()

    def set_words(self, side: str, levels: Mapping[str, float]) -> None:
        """Mark the "bottom" or "left" axis with words, or if there are none with numbers."""
        self._axes[side].setTicks([[(at, word) for word, at in levels.items()]] if levels else None)

    def add_layer(self, draw: Callable[[QPainter], None]) -> None:
        """Have `draw` paint in pixels, over the plot's items and earlier layers. See `redraw`."""
        _Layer(self.view, self.small_font, draw).setZValue(1000)

    def add_colour_bar(self) -> ColourBar:
        bar = ColourBar(self.small_font)
        self.plotItem.layout.addItem(bar, 2, 3)
        return bar

    def redraw(self) -> None:
        self.viewport().update()

    @property
    def area(self) -> QRectF:
        """The room within the axes, in pixels."""
        return QRectF(self.view.rect())

    @property
    def box(self) -> Floats:
        """What is in view: [[left, right], [bottom, top]]."""
        return np.array(self.view.viewRange(), dtype=float)

    def pixels(self, places: Floats) -> Floats:
        box = self.box
        shares = (places - box[:, 0]) / np.ptp(box, axis=1)
        return np.asarray(self._from_top(shares) * self.area.size().toTuple())

    def places(self, pixels: Floats) -> Floats:
        box, shares = self.box, self._from_top(pixels / self.area.size().toTuple())
        return np.asarray(box[:, 0] + shares * np.ptp(box, axis=1))

    def nearest(self, places: Floats, pixel: Floats, favoured: Bools | bool = False) -> int | None:
        """Which of (P, 2) places is under the pointer. Of two that coincide, a `favoured` one."""
        spots = self.pixels(places)
        distances = np.hypot(*(spots - pixel).T)
        # In a crowd, the gaps between the specks must stay in reach.
        near = np.flatnonzero(distances <= (2 if (distances < 25).sum() > 25 else 8))
        return int(near[(distances - favoured)[near].argmin()]) if len(near) else None

    def rule(self, painter: QPainter, side: str) -> None:
        """Draw faint lines across the plot from the numbers of its "left" or "bottom" axis."""
        axis, area = int(side == "left"), self.area
        length = area.height() if axis else area.width()
        _, marks = self._axes[side].tickValues(*self.box[axis].tolist(), length)[0]
        painter.setPen(canvas.pen(canvas.faded(theme.colours().border, 0.7)))
        for at in self.pixels(np.outer(marks, [1.0, 1.0]))[:, axis].round() + 0.5:
            ends = (0, at, area.width(), at) if axis else (at, 0, at, area.height())
            painter.drawLine(QLineF(*ends))

    def fit(self, box: Floats) -> None:
        """Set the home view, and show it unless the user has `zoomed`."""
        self._home = box
        if not self.zoomed:
            across, up = np.ptp(box, axis=1).tolist()
            self.view.setLimits(minXRange=across / 1e5, maxXRange=across * 1e3)
            self.view.setLimits(minYRange=up / 1e5, maxYRange=up * 1e3)
            self.view.setRange(xRange=box[0].tolist(), yRange=box[1].tolist(), padding=0)

    def reset(self) -> None:
        self.zoomed = False
        if self._home is None:
            self.view.enableAutoRange()
        else:
            self.fit(self._home)
        self.moved.emit()

    @property
    def veiled(self) -> bool:
        return self._veil[0] > 0

    def set_veil(self, opacity: float, text: str = "") -> None:
        """Fade the picture, by 0 to 1, and write `text` across it."""
        if (opacity, text) != self._veil:
            self._veil = (opacity, text)
            self.redraw()

    def save(self, path: PathLike) -> None:
        """Write a .png or .svg file; on a `QcoeError` any earlier one is unchanged."""
        pictures.save_picture(self, path)

    def ask_save(self) -> None:
        try:
            if path := pictures.ask_picture_path(self):
                self.save(path)
        except QcoeError as error:
            pictures.report_failure(self, error)

    def nudge(self, across: float, up: float) -> None:
        """What an arrow key does."""
        free = self.view.mouseEnabled()
        shift = 0.1 * np.ptp(self.box, axis=1) * free * (across, up)
        self.view.translateBy(x=shift[0], y=-shift[1] if self.view.yInverted() else shift[1])
        self._note_zoom()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, free = event.key(), self.view.mouseEnabled()
        if key in ARROWS:
            self.nudge(*ARROWS[key])
        elif key in _ZOOMS and any(free):
            self.view.scaleBy([_ZOOMS[key] if each else 1.0 for each in free])
            self._note_zoom()
        elif key == _KEY.Key_Home:
            self.reset()
        elif key == _KEY.Key_Escape:
            self.escaped.emit()
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        # pyqtgraph would take the right button, which opens the menu, for the start of a drag.
        if event.button() is Qt.MouseButton.LeftButton:
            self._pressed = event.position()
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._pressed is not None and (event.position() - self._pressed).manhattanLength() > 4:
            self._pressed = None
        dragging = event.buttons() != Qt.MouseButton.NoButton
        self.hovered.emit(None if dragging else self._pixel_of(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton:
            super().mouseReleaseEvent(event)
            if self._pressed is not None and (pixel := self._pixel_of(event)) is not None:
                self.clicked.emit(pixel)
            self._pressed = None

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self.hovered.emit(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.redraw()  # a graphics view does not repaint itself for the focus

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.redraw()

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        (opacity, text), colours = self._veil, theme.colours()
        whole = self.mapToScene(self.viewport().rect()).boundingRect()
        if opacity:
            painter.fillRect(whole, canvas.faded(colours.surface, opacity))
        if text:
            painter.setFont(self.font())
            box = canvas.text_box(painter, text, np.array(whole.center().toTuple()), 14)
            canvas.write(painter, box, text, colours.surface, colours.muted)
        # The focus is shown on screen only, never in a saved picture.
        by_keys = self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
        if by_keys and self.hasFocus() and isinstance(painter.device(), QWidget):
            painter.setPen(canvas.pen(colours.accent, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(whole.adjusted(1, 1, -1, -1), 4, 4)

    def _from_top(self, shares: Floats) -> Floats:
        return shares if self.view.yInverted() else shares * [1.0, -1.0] + [0.0, 1.0]

    def _pixel_of(self, event: QMouseEvent) -> Floats | None:
        pixel = self.view.mapFromScene(self.mapToScene(event.position().toPoint()))
        return np.array([pixel.x(), pixel.y()]) if self.area.contains(pixel) else None

    def _action(self, caption: str, method: Callable[[], None]) -> QAction:
        action = QAction(caption, self)
        action.triggered.connect(method)
        self.addAction(action)
        return action

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(pictures.image_of(self))

    def _note_zoom(self) -> None:
        self.zoomed = True
        self.moved.emit()

    def _restyle(self) -> None:
        self.setBackground(QColor(theme.colours().surface))
        self._restyle_axes()
        self.themed.emit()

    def _restyle_axes(self) -> None:
        for axis in self._axes.values():
            axis.restyle(theme.colours().muted, theme.colours().outline)
