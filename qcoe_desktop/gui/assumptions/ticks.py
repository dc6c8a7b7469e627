"""A list of names to tick."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QListView

from qcoe_desktop.gui.widgets.tables import Index, Role
from qcoe_desktop.gui.widgets.text import as_markup

_MOST_LINES = 5


class _Ticks(QStringListModel):
    """Qt's own model counts the names, which a layout asks for once for each of them."""

    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.names: list[str] = []
        self.ticked: set[str] = set()
        self.size = QSize()

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        name = self.names[index.row()]
        if role == Role.CheckStateRole:
            return Qt.CheckState.Checked if name in self.ticked else Qt.CheckState.Unchecked
        if role == Role.ToolTipRole:
            return as_markup(name)
        if role == Role.SizeHintRole:
            return self.size
        return name if role == Role.DisplayRole else None


class TickList(QListView):
    """Names that flow across the page, each ticked by a click or the space bar."""

    toggled = Signal(str)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._ticks = _Ticks(self)
        self.setModel(self._ticks)
        self.setAccessibleName(name)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.NoSelection)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._toggle)

    @property
    def names(self) -> list[str]:
        return self._ticks.names

    def display(self, known: Sequence[str], ticked: Sequence[str]) -> None:
        """A ticked name that is not known is listed too, so that it can be unticked."""
        model, names = self._ticks, list(dict.fromkeys([*known, *ticked]))
        if names != model.names:
            metrics = self.fontMetrics()
            widest = max(map(metrics.horizontalAdvance, names), default=0)
            model.names, model.size = names, QSize(min(widest, 190) + 44, metrics.height() + 10)
            model.setStringList(names)
            self.setGridSize(model.size)
            self._fit_height()
        if set(ticked) != model.ticked:
            model.ticked = set(ticked)
            model.dataChanged.emit(model.index(0), model.index(len(names) - 1))

    def _toggle(self, index: Index) -> None:
        self.toggled.emit(self.names[index.row()])

    def _fit_height(self) -> None:
        grid = self.gridSize()
        if grid.isValid():
            # Qt keeps room for a scroll bar when it wraps, shown or not.
            room = self.maximumViewportSize().width() - self.verticalScrollBar().sizeHint().width()
            lines = -(-len(self.names) // max((room - 2) // grid.width(), 1))
            self.setFixedHeight(min(max(lines, 1), _MOST_LINES) * grid.height() + 4)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_height()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._toggle(self.currentIndex())
        else:
            super().keyPressEvent(event)
