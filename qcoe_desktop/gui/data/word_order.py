"""Putting the words of a column in order, and spacing them."""

from collections.abc import Collection, Mapping
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QDropEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.widgets.text import decimal_mark, exact_number
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.numbers import parse_number

_HELP = (
    "Drag the words into order, from the least to the most. The numbers say how far apart they "
    "are: double-click one to change it."
)
_WORD, _NUMBER = range(2)
_FLAGS = (
    Qt.ItemFlag.ItemIsEnabled
    | Qt.ItemFlag.ItemIsSelectable
    | Qt.ItemFlag.ItemIsDragEnabled
    | Qt.ItemFlag.ItemIsEditable
)


class _List(QTreeWidget):
    dropped = Signal()

    def dropEvent(self, event: QDropEvent) -> None:
        super().dropEvent(event)
        self.dropped.emit()


class WordOrder(QWidget):
    """Words from lowest to highest, each with its number. A number stays when its word moves."""

    #: The user has changed `levels`.
    changed = Signal()

    def __init__(self, levels: Mapping[str, float] | None = None) -> None:
        super().__init__()
        self._words: list[str] = []
        self._numbers: list[float] = []
        self.list = _List()
        self.list.setAccessibleName("Words, from lowest to highest")
        self.list.setHeaderLabels(["Word, lowest first", "Counts as"])
        self.list.setRootIsDecorated(False)
        self.list.setDragDropMode(QTreeWidget.DragDropMode.InternalMove)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(_WORD, QHeaderView.ResizeMode.Stretch)
        self.list.dropped.connect(self._dropped, Qt.ConnectionType.QueuedConnection)
        self.list.itemChanged.connect(self._typed)
        self.fault = theme.styled(theme.muted(), "error")
        self.fault.hide()
        buttons = QHBoxLayout()
        for caption, keys, step in (("Move up", "Alt+Up", -1), ("Move down", "Alt+Down", 1)):
            key = QShortcut(QKeySequence(keys), self, lambda step=step: self.move_word(step))
            key.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            tip = key.key().toString(QKeySequence.SequenceFormat.NativeText)
            buttons.addWidget(theme.button(caption, key.activated.emit, tip=tip))
        buttons.addWidget(theme.button("Space evenly", self.space_evenly))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.list, 1)
        column.addLayout(buttons)
        column.addWidget(self.fault)
        self.set_levels(levels or {})

    def levels(self) -> dict[str, float]:
        """Each word's number, in ascending order, as `Attribute.levels` holds them."""
        return dict(zip(self._words, self._numbers, strict=True))

    def set_levels(self, levels: Mapping[str, float]) -> None:
        self._words = sorted(levels, key=levels.__getitem__)
        self._numbers = sorted(map(float, levels.values()))
        self.list.clear()
        for _ in self._words:
            item = QTreeWidgetItem()
            item.setFlags(_FLAGS)
            item.setSizeHint(_WORD, QSize(0, self.fontMetrics().height() + 10))
            self.list.addTopLevelItem(item)
        self._show(0)

    def move_word(self, step: int) -> None:
        """Move the current word up (−1) or down (1)."""
        at = self.list.currentIndex().row()
        if at >= 0 and 0 <= at + step < len(self._words):
            self._words.insert(at + step, self._words.pop(at))
            self._show(at + step)
            self.changed.emit()

    def space_evenly(self) -> None:
        start = self._numbers[0] if self._numbers else 0.0
        self._numbers = [start + place for place in range(len(self._words))]
        self._show(self.list.currentIndex().row())
        self.changed.emit()

    def _items(self) -> list[QTreeWidgetItem]:
        items = map(self.list.topLevelItem, range(self.list.topLevelItemCount()))
        return [item for item in items if item is not None]

    def _dropped(self) -> None:
        self._words = [item.text(_WORD) for item in self._items()]
        self._show(self.list.currentIndex().row())
        self.changed.emit()

    def _typed(self, item: QTreeWidgetItem, column: int) -> None:
        at, numbers = self.list.indexOfTopLevelItem(item), list(self._numbers)
        try:
            if column == _WORD:
                raise InputError("Words are changed in the table", cure="Drag one to move it.")
            numbers[at] = parse_number(item.text(_NUMBER), decimal_mark())
            if any(low >= high for low, high in pairwise(numbers)):
                cure = "To change the order, drag the word."
                raise InputError("The numbers must rise down the list", cure=cure)
        except InputError as error:
            self._show(at, str(error))
            return
        self._numbers = numbers
        self._show(at)
        self.changed.emit()

    def _show(self, current: int, fault: str = "") -> None:
        rows = zip(self._items(), self._words, self._numbers, strict=True)
        with QSignalBlocker(self.list):
            for at, (item, word, number) in enumerate(rows):
                item.setText(_WORD, word)
                item.setText(_NUMBER, exact_number(number))
                if at == current:
                    self.list.setCurrentItem(item, _NUMBER)
        self.fault.setText(fault)
        self.fault.setVisible(bool(fault))


class OrderDialog(QDialog):
    """A `WordOrder` for one attribute. Words that are not `in_use` can be removed."""

    def __init__(
        self,
        parent: QWidget,
        attribute: str,
        levels: Mapping[str, float],
        in_use: Collection[str] | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Words of {attribute}")
        self.order = WordOrder(levels)
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        if in_use is not None and set(levels) - set(in_use):
            remove = theme.button("Remove unused words", lambda: self._keep(in_use))
            remove.clicked.connect(remove.hide)
            buttons.addButton(remove, QDialogButtonBox.ButtonRole.ResetRole)
        column = QVBoxLayout(self)
        column.addWidget(theme.muted(_HELP))
        column.addWidget(self.order, 1)
        column.addWidget(buttons)
        self.resize(26 * self.fontMetrics().height(), 22 * self.fontMetrics().height())

    def _keep(self, words: Collection[str]) -> None:
        self.order.set_levels({w: at for w, at in self.order.levels().items() if w in words})


def ask_order(
    parent: QWidget,
    attribute: str,
    levels: Mapping[str, float],
    in_use: Collection[str] | None = None,
) -> dict[str, float] | None:
    """The levels as the user orders and spaces them, or None if that is cancelled."""
    dialog = OrderDialog(parent, attribute, levels, in_use)
    ordered = dialog.order.levels() if dialog.exec() else None
    dialog.deleteLater()
    return ordered
