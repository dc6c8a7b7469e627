"""The Preferences page."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.contradiction import ContradictionNotice
from qcoe_desktop.gui.people.switcher import people_button
from qcoe_desktop.gui.preferences.graph import GraphView
from qcoe_desktop.gui.preferences.ordering import OrderEditor
from qcoe_desktop.gui.preferences.pair_editor import PairEditor
from qcoe_desktop.gui.preferences.pairs import PairList, graph_in_force
from qcoe_desktop.gui.preferences.questions import QuestionForm
from qcoe_desktop.gui.preferences.warning_bar import WarningBar, marks_of
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.later import Later
from qcoe_desktop.gui.widgets.skeleton import card_in, splitter_in
from qcoe_desktop.model.arrays import Ints

_EMPTY = "Preferences will be drawn here."
_CHOOSE = "Choose a person at the top to see their preferences."


class PreferencesPage(QWidget):
    """Three ways to state pairs, beside their graph and their effect on the contours."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._source = workspace, PairList(workspace)
        self.questions = QuestionForm(workspace, self._source)
        self.ordering = OrderEditor(workspace, self._source)
        self.editor = PairEditor(workspace, self._source)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Ways to state preferences")
        self.graph = GraphView("Graph of preferences", _EMPTY)
        self.contours = Later(lambda: ContourView(workspace))
        self.warnings = WarningBar(workspace, self._source, self)
        self.contradiction = ContradictionNotice(workspace)
        self.people = people_button(workspace, self)
        self._lay_out()

        self._graphing = Worker(self)
        self._graphing.finished.connect(self._draw)
        self.graph.clicked.connect(workspace.select)
        self.warnings.changed.connect(self._mark)
        self.contradiction.worker.finished.connect(self._mark)
        self.warnings.pairs_requested.connect(self._list)
        self.questions.reversal_changed.connect(self._hush)
        self.tabs.currentChanged.connect(self._hush)
        workspace.asked_again.connect(self._ask_again)
        WhileShown(self, self._refresh, workspace.document.changed)
        WhileShown(self, self._select, workspace.selection_changed)

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(*[theme.MARGIN] * 4)
        layout.addWidget(self.contradiction)
        layout.addWidget(self.warnings)
        splitter = splitter_in(layout, "preferences")
        card_in(splitter).addWidget(self.tabs)
        self.tabs.addTab(self.questions, "Answer questions")
        self.tabs.addTab(self.ordering, "Put in order")
        self.tabs.addTab(self.editor, "All pairs")
        self.tabs.setCornerWidget(self.people)
        splitter.addWidget(side := QSplitter(Qt.Orientation.Vertical))
        side.setObjectName("preference pictures")
        card_in(side).addWidget(self.graph)
        card_in(side).addWidget(self.contours)
        side.setSizes([280, 320])
        splitter.setSizes([780, 560])

    def _refresh(self) -> None:
        viewer = self._workspace.project.viewer
        given = self._source.given_by
        count = len(given("")) + len(given(viewer)) if viewer else len(self._source.pairs)
        self.people.setVisible(len(self._workspace.document.people) < 2)  # else in the top bar
        self.tabs.setEnabled(self._source.readable)
        self.tabs.setTabText(2, f"All pairs ({count:,})")
        project, registry = self._workspace.project, self._workspace.document.registry
        self._graphing.start(lambda _: graph_in_force(project, registry))
        self.editor.warn({})
        self.warnings.refresh()

    def _ask_again(self, questions: Sequence[tuple[str, str]]) -> None:
        self.tabs.setCurrentWidget(self.questions)
        self.questions.ask_again(questions)

    def _hush(self) -> None:
        self.contradiction.hush(self.questions.reversal.isVisibleTo(self))

    def _draw(self, graph: tuple[list[str], Ints]) -> None:
        document = self._workspace.document
        group = len(document.people) > 1 and not document.project.viewer
        self.graph.show_graph(*graph, _CHOOSE if group else _EMPTY)

    def _select(self) -> None:
        self.graph.select(self._workspace.selected)

    def _mark(self) -> None:
        clashes = self.contradiction.found
        current = clashes is not None and clashes.project is self._workspace.project
        found = [] if self.warnings.worker.running else self.warnings.findings
        found = [*found, *marks_of(clashes if current else None)]
        self.graph.mark({name for each in found for name in each.names})
        self.editor.warn({at: each.message for each in found for at in each.positions})

    def _list(self, positions: Collection[int]) -> None:
        self.tabs.setCurrentWidget(self.editor)
        self.editor.show_only(positions)
