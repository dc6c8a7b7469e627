"""The first page: ways to begin, recent files and the examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.widgets.text import as_caption, as_markup, plain_label
from qcoe_desktop.model import storage
from qcoe_resources import EXAMPLES

_WIDTH = 940


class Tile(QPushButton):
    """A large button with a title and a line of explanation."""

    def __init__(self, title: str, detail: str, action: Callable[[], object]) -> None:
        super().__init__()
        theme.styled(self, "tile")
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(16, 12, 16, 12)
        self._layout.setSpacing(3)
        self._layout.addWidget(theme.heading(title))
        self._layout.addWidget(theme.muted(detail))
        self._layout.addStretch()
        self.clicked.connect(lambda: action())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def sizeHint(self) -> QSize:
        return self._layout.sizeHint()


class StartPage(QScrollArea):
    new_requested = Signal()
    import_requested = Signal()
    open_requested = Signal()
    file_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        column = QWidget()
        column.setMaximumWidth(_WIDTH)
        layout = QVBoxLayout(column)
        layout.setSpacing(theme.SPACING)
        layout.addStretch(2)
        layout.addLayout(_masthead())
        layout.addSpacing(16)
        ways = QHBoxLayout()
        for title, detail, signal in (
            ("New project", "Type a table in, or paste one.", self.new_requested),
            ("Import a table", "From Excel, CSV and other files.", self.import_requested),
            ("Open a project", "Or drop a file anywhere on this window.", self.open_requested),
        ):
            ways.addWidget(Tile(title, detail, signal.emit), 1)
        layout.addLayout(ways)
        layout.addSpacing(16)
        self._recent = QVBoxLayout()
        self._recent.setSpacing(0)
        lower = QGridLayout()
        lower.addWidget(plain_label("Examples, with generated data"), 0, 0, 1, 2)
        lower.addWidget(plain_label("Recent projects"), 0, 2)
        for index, path in enumerate(EXAMPLES.values()):
            example = storage.load(path)
            detail = example.description.removeprefix("Generated example. ")
            tile = Tile(example.title, detail, partial(self.file_requested.emit, path))
            lower.addWidget(tile, 1 + index // 2, index % 2)
        lower.addLayout(self._recent, 1, 2, -1, 1, Qt.AlignmentFlag.AlignTop)
        for index in range(3):
            lower.setColumnStretch(index, 1)
        layout.addLayout(lower)
        layout.addStretch(3)
        centred = QHBoxLayout(page := QWidget())
        centred.addStretch()
        centred.addWidget(column, 1000)
        centred.addStretch()
        self.setWidget(page)
        self._listed: list[Path] | None = None
        self.list_recent_files()

    def list_recent_files(self) -> None:
        if (paths := settings.recent_files()) == self._listed:
            return
        self._listed = paths
        while (item := self._recent.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
        for path in paths:
            name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, 260)
            opener = partial(self.file_requested.emit, path)
            link = theme.button(as_caption(name), opener, "flat", as_markup(str(path)))
            self._recent.addWidget(link, 0, Qt.AlignmentFlag.AlignLeft)
        if not paths:
            self._recent.addWidget(theme.muted("Projects that you save will be listed here."))


def _masthead() -> QHBoxLayout:
    logo = QLabel()
    logo.setPixmap(theme.icon().pixmap(QSize(60, 60), logo.devicePixelRatio()))
    words = QVBoxLayout()
    words.setSpacing(2)
    words.addWidget(theme.styled(plain_label("QCoE Desktop"), "title"))
    words.addWidget(
        theme.muted(
            "Bring a table of alternatives: choose one, benchmark them all, or allocate among "
            "them. There are no weights to invent."
        )
    )
    row = QHBoxLayout()
    row.setSpacing(16)
    row.addWidget(logo)
    row.addLayout(words, 1)
    row.setAlignment(words, Qt.AlignmentFlag.AlignVCenter)
    return row
