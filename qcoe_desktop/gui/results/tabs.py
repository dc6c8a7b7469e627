"""One side of the Results page."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget, QWidget

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.results.frame import PanelFrame
from qcoe_desktop.gui.widgets.text import as_caption, as_markup
from qcoe_desktop.model.elements import Job


class Tabs(QTabWidget):
    """The tabs that lead in a job, and a menu of the rest. Each is made when first needed."""

    def __init__(self, name: str, frames: Sequence[PanelFrame]) -> None:
        super().__init__()
        self.frames = {frame.panel.name: frame for frame in frames}
        self.keys = list(self.frames)
        #: The tab that an urgent one pushed aside.
        self._interrupted = ""
        #: The latest tab opened from the menu stays in view beside those that lead.
        self._guest = ""
        self._offered: list[str] = []
        self._leading: list[str] = []
        self.tabBar().setAccessibleName(name)
        self.more = theme.styled(QPushButton("More"), "flat")
        self.more.setAccessibleName(f"More {name.lower()}")
        self.more.setMenu(menu := QMenu(self.more, toolTipsVisible=True))
        self.more.setStyleSheet("QPushButton { padding-right: 18px }")
        self.setCornerWidget(self.more)
        self._actions = {
            key: menu.addAction(as_caption(frame.panel.title), partial(self.choose, key))
            for key, frame in self.frames.items()
        }
        for frame in frames:
            at = self.addTab(frame, as_caption(frame.panel.title))
            self.setTabToolTip(at, as_markup(frame.panel.summary))
            self._actions[frame.panel.name].setToolTip(self.tabToolTip(at))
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
        if key not in self._leading:
            self._guest = key
        self.setTabVisible(self.keys.index(key), True)
        self.setCurrentIndex(self.keys.index(key))
        self._show_tabs()

    def offers(self, key: str) -> bool:
        """Whether a panel can be opened, by its tab or from the menu."""
        return key in self._offered

    def offer(self, envelope: Envelope | None, job: Job, afresh: bool = False) -> None:
        """Offer the panels that apply. `afresh` also goes back to the first that leads."""
        panels = {key: each.panel for key, each in self.frames.items() if each.applies(envelope)}
        leading = [key for key, panel in panels.items() if job in panel.leads or panel.urgent]
        urgent = [key for key in leading if panels[key].urgent and (afresh or not self.offers(key))]
        current, self._offered, self._leading = self.current, list(panels), leading
        if afresh:
            self._interrupted = self._guest = ""
        if urgent:
            self._interrupted = "" if afresh else current
            self.choose(urgent[0])
        elif panels and (afresh or current not in panels):
            first = (leading or self._offered)[0]
            self.choose(self._interrupted if self._interrupted in panels else first)
            self._interrupted = ""
        self._show_tabs()

    def _show_tabs(self) -> None:
        """Called once the tab is chosen, or Qt would open a neighbour of one that goes."""
        shown = {*self._leading, self._guest, self.current}.intersection(self._offered)
        for at, key in enumerate(self.keys):
            if self.isTabVisible(at) != (key in shown):
                self.setTabVisible(at, key in shown)
        for key, action in self._actions.items():
            action.setVisible(self.offers(key) and key not in self._leading)
        self.more.setEnabled(len(self._offered) > len(self._leading))

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()
        super().showEvent(event)

    def _put_in_tab_order(self, content: QWidget) -> None:
        """Late widgets join the end of the window's order. Move them to follow the tab bar."""
        stops = (
            each
            for each in _in_focus_order(content)
            if each.focusPolicy() & Qt.FocusPolicy.TabFocus and not each.focusProxy()
        )
        for first, second in pairwise([self.tabBar(), self.more, *stops]):
            self.setTabOrder(first, second)

    def _fill(self) -> None:
        if self.isVisible() and self.keys:
            self.content(self.current)


def _in_focus_order(content: QWidget) -> Iterator[QWidget]:
    """It and its children. The walk stops at the last, as the window may have thousands more."""
    window, widget = content.window(), content
    left = {each for each in (content, *content.findChildren(QWidget)) if each.window() is window}
    while left:
        if widget in left:
            left.remove(widget)
            yield widget
        if (widget := widget.nextInFocusChain() or content) is content:
            return
