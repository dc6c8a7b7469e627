"""Putting off a widget's refresh until it can be seen."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, SignalInstance
from PySide6.QtWidgets import QWidget


class WhileShown(QObject):
    """Calls `refresh` after any of the signals: at once, or else when the widget is next shown."""

    def __init__(
        self, widget: QWidget, refresh: Callable[[], None], *signals: SignalInstance
    ) -> None:
        super().__init__(widget)
        self._widget, self._refresh, self._due = widget, refresh, True
        for signal in signals:
            signal.connect(self._changed)
        widget.installEventFilter(self)

    def put_off(self) -> None:
        """Refresh when next shown, as for work that hiding has cut short."""
        self._due = True

    def catch_up(self) -> None:
        """Make a refresh that is due, if the widget can be seen."""
        if self._due:
            self._changed()

    def _changed(self) -> None:
        self._due = not self._widget.isVisible()
        if not self._due:
            self._refresh()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._due:
            self._due = False
            self._refresh()
        return False
