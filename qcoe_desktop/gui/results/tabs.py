"""One side of the Results page."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui.results.frame import PanelFrame
from qcoe_desktop.gui.widgets.text import as_caption, as_markup


class Tabs(QTabWidget):
    """Tabs whose contents are made when they are first needed, so the page opens at once."""

    def __init__(self, name: str, frames: Sequence[PanelFrame]) -> None:
        super().__init__()
        self.frames = {frame.panel.name: frame for frame in frames}
        self.keys = list(self.frames)
        #: The tab that an urgent one pushed aside.
        self._interrupted = ""
        self.tabBar().setAccessibleName(name)
        for frame in frames:
            at = self.addTab(frame, as_caption(frame.panel.title))
            self.setTabToolTip(at, as_markup(frame.panel.summary))
        self.currentChanged.connect(self._fill)

    @property
    def current(self) -> str:
        return self.keys[self.currentIndex()] if self.keys else ""

    def content(self, key: str) -> QWidget:
        frame = self.frames[key]
        if frame.content is None:
            self._put_in_tab_order(frame.fill())
        return frame.content or frame

    def choose(self, key: str) -> None:
        self.setCurrentIndex(self.keys.index(key))

    def offers(self, key: str) -> bool:
        return self.isTabVisible(self.keys.index(key))

    def offer(self, envelope: Envelope | None, afresh: bool = False) -> None:
        """Offer the panels that apply. `afresh` also goes back to the first of them."""
        wanted = [key for key, frame in self.frames.items() if frame.applies(envelope)]
        coming, current = [key for key in wanted if not self.offers(key)], self.current
        for key in coming:
            self.setTabVisible(self.keys.index(key), True)
        if afresh:
            self._interrupted = ""
        if urgent := [key for key in coming if self.frames[key].panel.urgent]:
            self._interrupted = "" if afresh else current
            self.choose(urgent[0])
        elif wanted and (afresh or current not in wanted):
            self.choose(self._interrupted if self._interrupted in wanted else wanted[0])
            self._interrupted = ""
        # Last, or Qt would open a neighbour of the tab that goes.
        for at, key in enumerate(self.keys):
            if key not in wanted and self.offers(key):
                self.setTabVisible(at, False)

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()
        super().showEvent(event)

    def _put_in_tab_order(self, content: QWidget) -> None:
        """Late widgets join the end of the window's order. Move them to follow the tab bar."""
        chain: list[QWidget] = [self.tabBar()]
        widget = self.nextInFocusChain()
        while widget is not None and widget is not self:
            takes_tab = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
            if takes_tab and content.isAncestorOf(widget):
                chain.append(widget)
            widget = widget.nextInFocusChain()
        for first, second in pairwise(chain):
            self.setTabOrder(first, second)

    def _fill(self) -> None:
        if self.isVisible() and self.keys:
            self.content(self.current)
