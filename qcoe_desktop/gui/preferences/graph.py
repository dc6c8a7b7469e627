"""A layered graph of names, for any "is at least as good as" relation."""

from collections.abc import Collection, Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QSizeF, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QGraphicsScene,
    QGraphicsView,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files.pictures import ask_picture_path, report_failure, save_picture
from qcoe_desktop.gui.preferences.drawing import Drawing, drawings, fill
from qcoe_desktop.gui.preferences.layering import arrange
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.files import PathLike

#: Below this scale names cannot be read, so the graph scrolls instead.
_SMALLEST_FIT = 0.7
_ZOOM_STEP = 1.25


class GraphView(QWidget):
    """Names joined by arrows from better to worse. It lays itself out in the background.

    Names on a circle of arrows share a box, and arrows that others imply are left out. Of a
    large graph it shows the top, or the surroundings of the selected name.
    """

    #: A name was clicked. Call `select` to show it as selected.
    clicked = Signal(str)

    def __init__(self, name: str, empty: str = "There are no arrows to draw.") -> None:
        super().__init__()
        self._empty = empty
        self._names: Sequence[str] = ()
        self._edges = np.empty((0, 2), dtype=np.intp)
        self._drawings: list[Drawing] = []
        self._marked: Collection[str] = ()
        self._selected: str | None = None
        #: What is on screen; None while there is nothing.
        self.drawing: Drawing | None = None
        self.canvas = _Canvas(name, QGraphicsScene(self))
        self.canvas.resized.connect(self._turn_to_fit)
        self.canvas.pressed.connect(self._press)
        self.caption = theme.muted(empty)
        self._save = theme.button("Save picture…", self._ask_to_save, "flat", "Save as PNG or SVG")
        self._save.setAccessibleName(f"Save {name} as a picture")
        self._save.setEnabled(False)
        self.worker = Worker(self)
        self.worker.finished.connect(self._arranged)
        self.worker.failed.connect(self._complain)
        foot = QHBoxLayout()
        foot.addWidget(self.caption, 1)
        foot.addWidget(self._save)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.canvas, 1)
        layout.addLayout(foot)
        theme.on_change(self._draw)

    def show_graph(self, names: Sequence[str], edges: ArrayLike, empty: str = "") -> None:
        """Show `names`, with an arrow for each (better, worse) pair of positions in `edges`.

        `empty` is said from now on while there are none.
        """
        self._empty = empty or self._empty
        self._names, self._edges = tuple(names), np.asarray(edges, dtype=np.intp).reshape(-1, 2)
        self._arrange()

    def select(self, name: str | None) -> None:
        self._selected = name
        boxes = self.drawing.boxes if self.drawing else ()
        if name in self._names and not any(name in box.names for box in boxes):
            self._arrange()
        self._draw()

    def mark(self, names: Collection[str]) -> None:
        """Give these names' boxes the look of a warning."""
        self._marked = names
        self._draw()

    def save(self, path: PathLike) -> None:
        """Write all that is drawn as PNG or SVG, at full size, be it scrolled out of sight."""
        scene = self.canvas.scene()
        whole = _Canvas(self.canvas.accessibleName(), scene)
        whole.resize(scene.sceneRect().size().toSize())
        whole.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        whole.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        whole.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        whole.show()
        try:
            save_picture(whole, path)
        finally:
            whole.hide()
            whole.deleteLater()

    def _arrange(self) -> None:
        names, edges, font = self._names, self._edges, QFont(self.font())
        if not names:
            self.worker.cancel()
            self._arranged(([], self._empty))
            return
        focus = names.index(self._selected) if self._selected in names else None

        def work(_: Monitor) -> tuple[list[Drawing], str]:
            layers = arrange(len(names), edges, focus)
            caption = "Arrows run from better to worse."
            if layers.left_out:
                shown = f"{len(names) - layers.left_out:,} of {len(names):,}"
                caption = f"Showing {shown}. Select another alternative to see those around it."
            return drawings(layers, names, font), caption

        self.worker.start(work)

    def _arranged(self, result: tuple[list[Drawing], str]) -> None:
        self._drawings, caption = result
        theme.styled(self.caption, "muted").setText(caption)
        self._save.setEnabled(bool(self._drawings))
        self._turn_to_fit()

    def _turn_to_fit(self) -> None:
        room = QSizeF(self.canvas.maximumViewportSize())
        best = max(self._drawings, key=lambda each: each.scale_to_fit(room), default=None)
        if best is not self.drawing:
            self.drawing = best
            self._draw()
        if best is not None:
            self.canvas.fit(max(0.99 * best.scale_to_fit(room), _SMALLEST_FIT))
            chosen = (box for box in best.boxes if self._selected in box.names)
            self.canvas.ensureVisible(next(chosen, best.boxes[0]).rect)

    def _draw(self) -> None:
        if self.drawing is None:
            self.canvas.scene().clear()
            self.canvas.scene().setBackgroundBrush(Qt.BrushStyle.NoBrush)
            self.canvas.scene().setSceneRect(0, 0, 1, 1)
        else:
            fill(self.canvas.scene(), self.drawing, self.font(), self._marked, self._selected)

    def _press(self, x: float, y: float) -> None:
        for box in self.drawing.boxes if self.drawing else ():
            if box.rect.contains(x, y):
                line = int((y - box.rect.top()) / box.rect.height() * len(box.lines))
                self.clicked.emit(box.names[min(line, len(box.names) - 1)])

    def _ask_to_save(self) -> None:
        if path := ask_picture_path(self.canvas):
            try:
                self.save(path)
            except QcoeError as error:
                report_failure(self.canvas, error)

    def _complain(self, error: QcoeError) -> None:
        theme.styled(self.caption, "error").setText(str(error))


class _Canvas(QGraphicsView):
    """Scrolls by dragging or with the arrow keys; zooms with Ctrl and the wheel, or + and −."""

    resized = Signal()
    pressed = Signal(float, float)

    def __init__(self, name: str, scene: QGraphicsScene) -> None:
        super().__init__(scene)
        self._fit = self._zoom = 1.0
        self.setAccessibleName(name)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setFrameShape(QGraphicsView.Shape.NoFrame)

    def fit(self, scale: float) -> None:
        self._fit = scale
        self._zoom_by(1.0)

    def _zoom_by(self, factor: float) -> None:
        self._zoom = min(max(self._zoom * factor, 0.2), 4.0)
        self.setTransform(QTransform.fromScale(self._fit * self._zoom, self._fit * self._zoom))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = self.mapToScene(event.position().toPoint())
        self.pressed.emit(point.x(), point.y())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._zoom_by(_ZOOM_STEP ** (event.angleDelta().y() / 120))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() in ("+", "=", "-"):
            self._zoom_by(1 / _ZOOM_STEP if event.text() == "-" else _ZOOM_STEP)
        else:
            super().keyPressEvent(event)
