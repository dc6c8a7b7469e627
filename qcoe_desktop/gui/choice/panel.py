"""How sure the choice is: ranges, regrets, and what is necessarily better."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTabWidget

from qcoe_desktop.analysis.choice.ranges import MOST_IN_GRAPH, Ranges
from qcoe_desktop.analysis.choice.recommendation import Recommendation
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import Adviser
from qcoe_desktop.gui.choice.table import HEADINGS, NAME, RANGE, REGRET, RangeBars, RangesModel
from qcoe_desktop.gui.preferences.graph import GraphView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import fill, paragraph, scrolled
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.tables import Table, copy_rows
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted

_KEYS = (
    "Bold: can still be the best. Regret: the most it can fall short.",
    "An arrow holds whichever fitting values are the true ones.",
    "",
)


class CertaintyPanel(AnswerPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "How sure")
        self._adviser = Adviser.of(workspace)
        self.follower.without_bounds = self.plan
        self.offer = theme.Notice(stacked=True)
        self.summary, self.notes = paragraph(), paragraph()
        self.key = paragraph(muted=True)
        self.model = RangesModel(self)
        self.table = table = Table(self.model, "Ranges and regrets")
        table.act_as_list()
        table.setItemDelegateForColumn(RANGE, RangeBars(table))
        table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 15)
        for column in (NAME, RANGE):
            table.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        table.setColumnWidth(REGRET, table.fontMetrics().horizontalAdvance("1.23e-05") + 16)
        too_many = f"The graph is drawn for up to {MOST_IN_GRAPH} alternatives."
        self.graph = GraphView("What is necessarily better", too_many)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.notes.setMargin(4)
        fill(notes := scrolled("What the ranges assume"), self.notes)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Ways to see how sure")
        for page, caption, tip in (
            (table, "Ranges", "Every value that fits, and the most that a choice can lose"),
            (
                self.graph,
                "Surely better",
                "Necessarily at least as good, whichever values are true",
            ),
            (notes, "What this assumes", "What the ranges rest on, and why any has no limit"),
        ):
            self.tabs.setTabToolTip(self.tabs.addTab(page, caption), tip)
        self.body.addWidget(self.offer)
        self.body.addWidget(self.summary)
        self.body.addWidget(self.tabs, 100)
        self.body.addWidget(self.key)
        self.body.addStretch()
        self.tabs.currentChanged.connect(self._show_key)
        table.selectionModel().selectionChanged.connect(self._choose_row)
        table.copy_requested.connect(self._copy)
        workspace.results.changed.connect(self._withdraw)
        self.graph.clicked.connect(self._choose)
        workspace.selection_changed.connect(self._show_selection)

    def plan(self, subject: Envelope | Project) -> Work:
        return self._adviser.work(subject, thorough=self.follower.persists)

    def present(self) -> None:
        advice: Recommendation = self.follower.shown
        ranges = advice.ranges
        self.summary.setVisible(ranges is not None)
        self.tabs.setVisible(ranges is not None)
        self._show_key()
        if ranges is None:
            rows = counted(len(self.workspace.project.on_offer), "alternative")
            text = f"Ranges and regrets take a few solves for each of the {rows}."
            self.offer.say(text, "info", [("Find them", self._request)])
            return
        assert advice.interview is not None
        self.offer.clear()
        self.summary.setText(ranges.summary)
        self.notes.setText("\n\n".join(ranges.notes))
        self.model.show_ranges(ranges, advice.interview.contenders)
        self._draw(ranges)
        self._show_selection()
        if self.follower.persists:
            self._adviser.improved.emit()

    def _show_key(self) -> None:
        self.key.setText(_KEYS[self.tabs.currentIndex()])
        self.key.setVisible(bool(self.key.text()) and not self.tabs.isHidden())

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
        ranges, table, name = self.model.ranges, self.table, self.workspace.selected
        if ranges is None:
            return
        self.graph.select(name)
        with QSignalBlocker(table.selectionModel()):
            table.clearSelection()
            for place in np.flatnonzero(self.model.rows == ranges.project.row_of.get(name or "")):
                table.setCurrentIndex(self.model.index(int(place), NAME))
                table.scrollTo(table.currentIndex())
        table.viewport().update()

    def _choose_row(self) -> None:
        for index in self.table.selectionModel().selectedRows():
            self._choose(index.data())

    def _choose(self, name: str) -> None:
        if name in self.workspace.project.row_of:
            self.workspace.select(name)

    def _copy(self) -> None:
        if self.follower.current:
            columns = range(len(HEADINGS))
            rows = ([self.model.text(row, at, 15) for at in columns] for row in self.model.rows)
            copy_rows([HEADINGS, *rows], (NAME,))
