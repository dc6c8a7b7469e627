"""How sure the choice is: ranges, regrets, and what is necessarily better."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QStackedWidget

from qcoe_desktop.analysis.choice.ranges import MOST_IN_GRAPH, Ranges
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import ChoicePanel
from qcoe_desktop.gui.choice.listing import Listing
from qcoe_desktop.gui.choice.table import RANGE, RangeBars, range_columns
from qcoe_desktop.gui.preferences.graph import GraphView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import fill, paragraph, scrolled
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted

#: Each view's caption, and its key.
_VIEWS = {
    "Ranges": "A range is not a score. Regret: the most that it can fall short.",
    "Surely better": "An arrow holds whichever fitting values are the true ones.",
    "What this assumes": "",
}


class CertaintyPanel(ChoicePanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "How sure")
        self.offer = theme.Notice(stacked=True)
        self.summary, self.notes = paragraph(), paragraph()
        self.key = paragraph(muted=True)
        self.table = table = Listing(workspace, "Ranges and regrets")
        table.setItemDelegateForColumn(RANGE, RangeBars(table))
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 15)
        too_many = f"The graph is drawn for up to {MOST_IN_GRAPH} alternatives."
        self.graph = GraphView("What is necessarily better", too_many)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setMargin(4)
        fill(notes := scrolled("What the ranges assume"), self.notes)
        self.view, self._views = QComboBox(), QStackedWidget()
        self.view.setAccessibleName("Ways to see how sure")
        self.view.addItems(list(_VIEWS))
        for page in (table, self.graph, notes):
            self._views.addWidget(page)
        self.body.addWidget(self.offer)
        self.body.addWidget(self.summary)
        self.body.addWidget(self.view)
        self.body.addWidget(self._views, 100)
        self.body.addWidget(self.key)
        self.body.addStretch()
        self.view.currentIndexChanged.connect(self._show_view)
        workspace.results.changed.connect(self._withdraw)
        self.graph.clicked.connect(self._choose)
        workspace.selection_changed.connect(self._show_selection)

    def plan(self, subject: Envelope | Project) -> Work:
        return self.adviser.work(subject, thorough=self.follower.persists)

    def present(self) -> None:
        found, ranges = self.found, self.found.ranges
        for widget in (self.summary, self.view, self._views):
            widget.setVisible(ranges is not None)
        self._show_view()
        if ranges is None:
            rows = counted(len(found.order), "alternative")
            text = f"Ranges and regrets take a few solves for each of the {rows}."
            self.offer.say(text, "info", [("Find them", self._request)])
            return
        self.offer.clear()
        self.summary.setText(unquoting(self.workspace.project)(found.risk))
        self.notes.setText("\n\n".join(ranges.notes))
        self.table.list([each.name for each in found.order], range_columns(found))
        self._draw(ranges)
        self._show_selection()
        if self.follower.persists:
            self.adviser.improved.emit()

    def _show_view(self) -> None:
        self._views.setCurrentIndex(self.view.currentIndex())
        self.key.setText(_VIEWS[self.view.currentText()])
        self.key.setVisible(bool(self.key.text()) and not self._views.isHidden())

    def _request(self) -> None:
        """Find the ranges of a large project, even if the user looks elsewhere meanwhile."""
        self.follower.persists = True
        self.follower.refresh()

    def _withdraw(self) -> None:
        self.follower.persists = False

    def _draw(self, ranges: Ranges) -> None:
        offered = ranges.project.on_offer
        names = [] if ranges.edges is None else [ranges.project.names[row] for row in offered]
        self.graph.show_graph(names, np.searchsorted(offered, ranges.edges or ()))

    def _show_selection(self) -> None:
        self.graph.select(self.workspace.selected)

    def _choose(self, name: str) -> None:
        if name in self.workspace.project.row_of:
            self.workspace.select(name)
