"""The Assumptions page."""

from collections.abc import Iterator

from PySide6.QtWidgets import QHBoxLayout, QScrollArea, QTabWidget, QVBoxLayout, QWidget

from qcoe_desktop.engine.plugins.registry import PluginInfo
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.backend_picker import BackendPicker, PluginList, all_plugins
from qcoe_desktop.gui.assumptions.cards import Card
from qcoe_desktop.gui.assumptions.inputs import tab_in_order
from qcoe_desktop.gui.assumptions.review import Review, Verdict, review
from qcoe_desktop.gui.assumptions.shape import ShapeCard
from qcoe_desktop.gui.assumptions.standard_cards import STANDARD_CARDS, card_for, fitted_steepness
from qcoe_desktop.gui.assumptions.table_card import TableCard
from qcoe_desktop.gui.choice.contradiction import ContradictionNotice
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.later import Later
from qcoe_desktop.gui.widgets.skeleton import card_in, splitter_in
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.wording import counted


def _scrolling(content: QWidget, name: str) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setAccessibleName(name)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


class AssumptionsPage(QWidget):
    """A card for each constraint and for each type on offer, beside what they lead to."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        #: By type, in the project's order. A card outlives its constraint, and so keeps the focus.
        self.cards: dict[str, list[Card]] = {}
        #: Made ahead, and not yet laid.
        self._spare: dict[str, Card] = {}
        self.notice, self.plugin_notice = theme.Notice(self), theme.Notice(self)
        self.shape, self.table = ShapeCard(workspace), TableCard(workspace)
        self.contradiction = ContradictionNotice(workspace)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(*[theme.MARGIN] * 4)
        splitter = splitter_in(layout, "assumptions")
        self._column, column = QVBoxLayout(), QVBoxLayout(content := QWidget())
        self.area = _scrolling(content, "Assumptions")
        splitter.addWidget(self.area)
        column.setContentsMargins(0, 0, 2, 0)
        column.setSpacing(theme.SPACING)
        column.addWidget(
            theme.muted("Only what is ticked or listed is assumed. Guarantees hold if it is true.")
        )
        for widget in (self.contradiction, self.notice, self.plugin_notice, self.shape, self.table):
            column.addWidget(widget)
        column.addLayout(self._column)
        column.addStretch()

        self.backends, self.plugins = BackendPicker(workspace), PluginList()
        self.side = QTabWidget()
        self.side.setAccessibleName("Effect, backend and plugins")
        card_in(splitter).addWidget(self.side)
        self.side.addTab(Later(lambda: ContourView(workspace)), "Effect")
        self.side.addTab(_scrolling(self.backends, "Backends"), "Backend")
        self.side.addTab(_scrolling(self.plugins, "Plugins"), "Plugins")
        splitter.setSizes([780, 560])

        self.worker, self.listing = Worker(self), Worker(self)
        self.worker.finished.connect(self._judge)
        self.worker.failed.connect(self._fail)
        self.listing.finished.connect(self._list_plugins)
        WhileShown(self, self._find_plugins)
        # Results change after every edit, and again when an automatic value has been fitted.
        WhileShown(self, self._refresh, workspace.results.changed)

    def making(self) -> Iterator[object]:
        """Make a card for each type, one to a step, and then lay them."""
        for name in self._workspace.document.registry.constraint_types:
            if not self.cards.get(name) and name not in self._spare:
                yield self._spare.setdefault(name, self._new_card(name))
        self.lay_cards()
        yield self

    def _new_card(self, name: str) -> Card:
        card = card_for(self._workspace, name)
        card.judge(Verdict())
        return card

    def lay_cards(self) -> None:
        """Show the project's constraints, as yet without what the review finds."""
        project, registry = self._workspace.project, self._workspace.document.registry
        installed = registry.constraint_types
        missing = [each.type for each in project.constraints if each.type not in installed]
        known = [name for name in (*STANDARD_CARDS, *installed) if name in installed]
        places: dict[str, list[int | None]] = {name: [] for name in (*missing, *known)}
        for index, constraint in enumerate(project.constraints):
            places[constraint.type].append(index)
        self.shape.display()
        self.table.display()
        self._deal({name: indices or [None] for name, indices in places.items()})

    def _refresh(self) -> None:
        self.lay_cards()
        project, registry = self._workspace.project, self._workspace.document.registry
        fitted = fitted_steepness(self._workspace)
        self.worker.start(lambda _: review(project, registry, fitted))

    def _deal(self, places: dict[str, list[int | None]]) -> None:
        """Have one card for each of these positions in the project's list, in this order."""
        for name, cards in self.cards.items():
            while len(cards) > len(places.get(name, ())):
                card = cards.pop()
                card.index = None
                card.hide()
                self._column.removeWidget(card)
                card.deleteLater()
        position, grown = 0, False
        for name, indices in places.items():
            cards = self.cards.setdefault(name, [])
            for number, index in enumerate(indices):
                if number == len(cards):
                    spare = self._spare.pop(name) if name in self._spare else None
                    cards.append(spare or self._new_card(name))
                    self._column.insertWidget(position, cards[-1])
                    grown = True
                cards[number].display(index, last=number == len(indices) - 1)
                position += 1
        if grown:
            tab_in_order(self.shape)

    def _judge(self, found: Review) -> None:
        if found.project is not self._workspace.project:  # edited elsewhere, with the page hidden
            return
        self.notice.clear()
        for cards in self.cards.values():
            for card in cards:
                if card.index is not None and card.index in found.verdicts:
                    card.judge(found.verdicts[card.index])
        self.backends.display(found.refusals)

    def _fail(self, error: QcoeError) -> None:
        self.notice.say(str(error), "error")

    def _find_plugins(self) -> None:
        registry = self._workspace.document.registry
        self.listing.start(lambda _: all_plugins(registry))

    def _list_plugins(self, plugins: list[PluginInfo]) -> None:
        self.plugins.fill(plugins)
        if broken := sum(bool(plugin.faults) for plugin in plugins):
            text = f"{counted(broken, 'plugin')} failed to load in full. All else works as usual."
            show = ("Show", lambda: self.side.setCurrentIndex(2))
            self.plugin_notice.say(text, "warning", [show])
