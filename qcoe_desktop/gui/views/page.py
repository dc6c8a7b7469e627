"""The Results page: the recommendation on top, plots on the left and answers on the right."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.banner import RecommendationBanner
from qcoe_desktop.gui.choice.panel import CertaintyPanel
from qcoe_desktop.gui.reasons.conflict import ConflictPanel
from qcoe_desktop.gui.reasons.fit import FitPanel
from qcoe_desktop.gui.reasons.plan import PlanPanel
from qcoe_desktop.gui.reasons.steepness import SteepnessPanel
from qcoe_desktop.gui.reasons.why import WhyPanel
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.against_bounds import LiftsView
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.views.profile import ProfileView
from qcoe_desktop.gui.views.ranking import RankingPanel
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.views.surface import SurfaceView
from qcoe_desktop.gui.views.what_if import WhatIfPanel

#: Each tab's caption and tooltip.
_TABS = {
    "contours": ("Contours", "A map of the guaranteed value over two attributes (level sets)"),
    "profile": (
        "Profile",
        "The guaranteed value along one attribute, for several steepest changes",
    ),
    "surface": ("Surface", "The same map as a landscape that you can turn"),
    "lifts": ("Against bounds", "Each guaranteed value against the bounds that were stated"),
    "steepness": ("Steepest change", "How values and ranks move with the steepest change, L"),
    "conflict": ("Conflict", "The statements that clash, and remedies"),
    "ranking": ("Ranking", "The alternatives by guaranteed value"),
    "why": ("Why", "What holds up the selected value"),
    "certainty": ("How sure", "Best cases, regret, and what is certainly better"),
    "plan": ("Plan", "The best plan within a budget, or the cheapest way to a target"),
    "what_if": ("What if", "The guaranteed values of new points"),
    "fit": ("Noise", "Fit noisy values before enveloping them"),
}
#: These panels draw on the contours, or for a single attribute on the profile.
_DRAWING = ("why", "plan")
_IDLE = ("certainty", "plan")


class Tabs(QTabWidget):
    """Tabs whose contents are made when they are first needed, so the page opens at once."""

    def __init__(self, name: str, makers: dict[str, Callable[[], QWidget]]) -> None:
        super().__init__()
        self.keys, self._makers = list(makers), makers
        self._made: dict[str, QWidget] = {}
        self._layouts: dict[str, QVBoxLayout] = {}
        self.tabBar().setAccessibleName(name)
        for key in makers:
            holder = QWidget()
            self._layouts[key] = QVBoxLayout(holder)
            self._layouts[key].setContentsMargins(0, 8, 0, 0)
            self.setTabToolTip(self.addTab(holder, _TABS[key][0]), _TABS[key][1])
        self.currentChanged.connect(self._fill)

    @property
    def current(self) -> str:
        return self.keys[self.currentIndex()]

    def content(self, key: str) -> QWidget:
        if key not in self._made:
            self._made[key] = self._makers[key]()
            self._layouts[key].addWidget(self._made[key])
            self._made[key].show()  # a layout would do so only a frame later
            self._put_in_tab_order(self._made[key])
        return self._made[key]

    def choose(self, key: str) -> None:
        self.setCurrentIndex(self.keys.index(key))

    def offer(self, key: str, offered: bool) -> None:
        if self.offers(key) != offered:
            self.setTabVisible(self.keys.index(key), offered)

    def offers(self, key: str) -> bool:
        return self.isTabVisible(self.keys.index(key))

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
        if self.isVisible():
            self.content(self.current)


class ResultsPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._before_conflict = "ranking"
        self.slicing = slicing = Slicing(workspace, self)
        self.banner = RecommendationBanner(workspace)
        plots: dict[str, Callable[[], QWidget]] = {
            "contours": lambda: ContourView(workspace, slicing),
            "profile": lambda: ProfileView(workspace, slicing),
            "surface": lambda: SurfaceView(workspace, slicing),
            "lifts": lambda: LiftsView(workspace),
            "steepness": lambda: SteepnessPanel(workspace),
        }
        panels: dict[str, Callable[[], QWidget]] = {
            "conflict": lambda: ConflictPanel(workspace),
            "ranking": lambda: RankingPanel(workspace),
            "why": lambda: WhyPanel(workspace),
            "certainty": lambda: CertaintyPanel(workspace),
            "plan": lambda: PlanPanel(workspace),
            "what_if": lambda: WhatIfPanel(workspace),
            "fit": lambda: FitPanel(workspace),
        }
        self.plots, self.panels = Tabs("Plots", plots), Tabs("Answers", panels)
        splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        splitter.setObjectName("results")
        splitter.setHandleWidth(theme.SPACING)
        for tabs in (self.plots, self.panels):
            splitter.addWidget(card := theme.card())
            inside = QVBoxLayout(card)
            inside.setContentsMargins(10, 2, 10, 6)
            inside.addWidget(tabs)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([890, 440])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(theme.MARGIN, theme.SPACING, theme.MARGIN, theme.SPACING)
        layout.setSpacing(theme.SPACING)
        layout.addWidget(self.banner)
        layout.addWidget(splitter, 1)
        self.panels.choose("ranking")
        self.panels.offer("conflict", False)
        self.panels.currentChanged.connect(self._show_drawing)
        self.banner.panel_requested.connect(self.show_panel)
        workspace.results.changed.connect(self._offer_tabs)
        workspace.document.replaced.connect(self._start_afresh)
        self._offer_tabs()

    def show_panel(self, key: str) -> QWidget:
        """Bring a plot or a panel to the front, such as "profile" or "why"."""
        tabs = self.plots if key in self.plots.keys else self.panels
        if tabs.offers(key):
            tabs.choose(key)
        return tabs.content(key)

    def _show_drawing(self) -> None:
        if self.panels.current in _DRAWING:
            self.plots.choose("contours" if self.plots.offers("contours") else "profile")

    def _start_afresh(self) -> None:
        self.panels.choose("ranking")
        self._show_conflict(False)
        self.plots.offer("contours", True)
        self.plots.choose("contours")

    def _offer_tabs(self) -> None:
        for key in ("contours", "surface"):
            self.plots.offer(key, len(self._workspace.project.attributes) != 1)
        envelope = self._workspace.results.envelope
        if envelope is not None:
            self._show_conflict(not envelope.consistent)

    def _show_conflict(self, conflict: bool) -> None:
        """The Conflict tab takes the place of those that have nothing to say meanwhile."""
        panels, current = self.panels, self.panels.current
        if conflict == panels.offers("conflict"):
            return
        coming, going = (("conflict",), _IDLE) if conflict else (_IDLE, ("conflict",))
        for key in coming:
            panels.offer(key, True)
        if conflict:
            self._before_conflict = current
            panels.choose("conflict")
        elif current == "conflict":
            panels.choose(self._before_conflict)
        for key in going:
            panels.offer(key, False)
