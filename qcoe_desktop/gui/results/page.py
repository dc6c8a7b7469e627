"""The Results page: the headline on top, plots on the left and answers on the right."""

from collections.abc import Iterator

from PySide6.QtWidgets import QVBoxLayout, QWidget

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.plugins.panels import panels
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.contradiction import ContradictionNotice
from qcoe_desktop.gui.results.frame import PanelFrame
from qcoe_desktop.gui.results.headlines import Headlines
from qcoe_desktop.gui.results.tabs import Tabs
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.skeleton import card_in, splitter_in
from qcoe_desktop.model.elements import Job
from qcoe_desktop.model.errors import quoted, suggestion

#: Making one of these plots and showing it would be too long a stall for one click.
_SLOW = ("contours", "profile", "surface")


class ResultsPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._job: Job | None = None
        installed = panels(workspace.document.registry)
        frames = [PanelFrame(panel, workspace, self.show_panel) for panel in installed]
        self.contradiction = ContradictionNotice(workspace)
        self.headlines = Headlines(workspace, [f for f in frames if f.panel.side == "headline"])
        self.plots = Tabs("Plots", [each for each in frames if each.panel.side == "plot"])
        self.panels = Tabs("Answers", [each for each in frames if each.panel.side == "answer"])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(theme.MARGIN, theme.SPACING, theme.MARGIN, theme.SPACING)
        layout.setSpacing(theme.SPACING)
        layout.addWidget(self.contradiction)
        layout.addWidget(self.headlines)
        splitter = splitter_in(layout, "results")
        splitter.setHandleWidth(theme.SPACING)
        for tabs in (self.plots, self.panels):
            inside = card_in(splitter)
            inside.setContentsMargins(10, 2, 10, 6)
            inside.addWidget(tabs)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([890, 440])
        self._start_afresh()
        self._offer_tabs()
        self.panels.currentChanged.connect(self._show_highlights)
        WhileShown(self, self._offer_tabs, workspace.results.changed)
        workspace.document.replaced.connect(self._start_afresh)

    @property
    def banner(self) -> QWidget:
        """The headline that is on show."""
        return self.headlines.content()

    def show_panel(self, name: str) -> QWidget:
        """Bring a plot or a panel to the front, such as "profile" or "why"."""
        self._offer_tabs()
        tabs = self.plots if name in self.plots.keys else self.panels
        if name not in tabs.keys:
            cure = suggestion(name, self.plots.keys + self.panels.keys)
            raise LookupError(f"there is no panel {quoted(name)}. {cure}")
        if tabs.offers(name):
            tabs.choose(name)
        return tabs.content(name)

    def making(self, seen_only: bool) -> Iterator[QWidget]:
        """Make the panels that are seen first, and then those that take longest to make."""
        self._offer_tabs()
        yield self.headlines.content()
        yield from (tabs.content(tabs.current) for tabs in (self.plots, self.panels) if tabs.keys)
        if not seen_only:
            yield from (self.plots.content(name) for name in _SLOW if name in self.plots.keys)

    def _show_highlights(self) -> None:
        if self.panels.frames[self.panels.current].panel.highlights:
            for name, frame in self.plots.frames.items():
                if frame.panel.highlights and self.plots.offers(name):
                    self.plots.choose(name)
                    break

    def _start_afresh(self) -> None:
        self._job = None
        self._offer(None)

    def _offer_tabs(self) -> None:
        results = self._workspace.results
        if results.state is not State.SOLVING:  # or tabs would come and go with every edit
            self._offer(results.envelope)

    def _offer(self, envelope: Envelope | None) -> None:
        """Another job opens on its own answer and picture."""
        job = job_of(self._workspace.project, self._workspace.document.registry)
        afresh, self._job = job != self._job, job
        self.headlines.offer(envelope, job)
        for tabs in (self.panels, self.plots):
            tabs.offer(envelope, job, afresh)
