"""Choosing one of many names."""

from collections.abc import Sequence
from itertools import islice

from PySide6.QtCore import QEvent, QStringListModel, Qt, Signal
from PySide6.QtGui import QIcon, QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from qcoe_resources import FOLDER

_TAKE = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class NamePicker(QLineEdit):
    """Type any part of a name and press Enter, or open the whole list with Down or a click.

    An editable combo box would do, but that it acts twice on Enter, once with the wrong name.
    """

    #: A name was taken from the list. Enter with the list closed sends `returnPressed`.
    picked = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self._names: Sequence[str] = ()
        self._loaded: Sequence[str] = ()
        self._model = QStringListModel(self)
        self.popup = QListView(uniformItemSizes=True)
        self.popup.setAccessibleName(name)
        self._completer = completer = QCompleter(self._model, self)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setMaxVisibleItems(12)
        completer.setWidget(self)
        completer.setPopup(self.popup)
        completer.activated.connect(self._take)
        self.setAccessibleName(name)
        self.setPlaceholderText(name)
        arrow = QIcon(str(FOLDER / "icons" / "down.svg"))
        opener = self.addAction(arrow, QLineEdit.ActionPosition.TrailingPosition)
        opener.setText("Show all")
        opener.triggered.connect(self._open_all)
        self.textEdited.connect(self._open)

    def offer(self, names: Sequence[str]) -> None:
        """The names to choose from. They are listed only when needed, as there may be 100,000."""
        self._names = names

    def name(self) -> str:
        """The only name that holds what was typed, or else the text as it is."""
        text = self.text()
        if not (part := text.strip().casefold()) or text in self._names:
            return text
        matches = list(islice((name for name in self._names if part in name.casefold()), 2))
        return matches[0] if len(matches) == 1 else text

    def event(self, event: QEvent) -> bool:
        tab = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Tab
        if tab and event.type() == QEvent.Type.KeyPress and self.popup.isVisible():
            self.popup.hide()
            self._take(self.popup.currentIndex().data() or self.text())
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        listing = self.popup.isVisible()
        if listing and event.key() in (*_TAKE, Qt.Key.Key_Escape):
            event.ignore()  # leaves it to the list
        elif not listing and event.key() == Qt.Key.Key_Down:
            self._open_all()
        else:
            if event.key() in _TAKE and self.name() != self.text():
                self.setText(self.name())
            super().keyPressEvent(event)

    def _open_all(self) -> None:
        self.setFocus()
        self._open("")

    def _open(self, part: str) -> None:
        if self._loaded is not self._names:
            self._loaded = self._names
            self._model.setStringList(list(self._names))
        self._completer.setCompletionPrefix(part)
        self._completer.complete()
        # A name typed in full wins over longer ones that contain it.
        row, text, folded = 0, self.text(), part.lower()
        if text in self._names:
            earlier = self._names[: self._names.index(text)]
            row = sum(folded in name.lower() for name in earlier)
        self.popup.setCurrentIndex(self.popup.model().index(row, 0))

    def _take(self, name: str) -> None:
        self.setText(name)
        self.picked.emit()
