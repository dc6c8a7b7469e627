"""Why the choice is what it is, what it hangs on, and the arithmetic beneath."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.choice.recommendation import Recommendation
from qcoe_desktop.analysis.choice.story.scrutiny import Scrutiny, scrutinise
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import ChoicePanel
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import fill, paragraph, scrolled
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.model.project import Project

_MOST_ASKED = 5


class GroundsPanel(ChoicePanel):
    def __init__(self, workspace: Workspace, show_panel: Callable[[str], object]) -> None:
        super().__init__(workspace, "Why")
        self._show_panel = show_panel
        self._area = scrolled("The reasons for the choice")
        self.body.addWidget(self._area)

    def plan(self, subject: Envelope | Project) -> Work:
        recommend = super().plan(subject)

        def work(monitor: Monitor) -> tuple[Recommendation, Scrutiny]:
            found = recommend(monitor.part(0, 0.5))
            return found, scrutinise(found, monitor.part(0.5, 1))

        return work

    def present(self) -> None:
        found, scrutiny = self.follower.shown
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 4, 0)
        section = partial(_section, column, unquoting(self.workspace.project))
        section("", found.reasons or [found.verdict])
        section("What it hangs on", scrutiny.hanging)
        if scrutiny.hanging:
            column.addLayout(self._offers([each.pair for each in scrutiny.hangs_on[:_MOST_ASKED]]))
        section("For the runner-up to win", scrutiny.to_overturn)
        section("Bear in mind", found.caveats)
        section("The arithmetic", scrutiny.arithmetic, muted=True)
        column.addStretch()
        fill(self._area, page)

    def _offers(self, pairs: list[tuple[str, str]]) -> QHBoxLayout:
        row = QHBoxLayout()
        if pairs:
            caption = "Ask it again" if len(pairs) == 1 else f"Ask {len(pairs)} of these again"
            tip = "An answer that is given twice survives one mistake."
            row.addWidget(theme.button(caption, lambda: self._ask_again(pairs), tip=tip))
        if self.workspace.results.envelope is not None:
            more = partial(self._show_panel, "mistakes")
            row.addWidget(theme.button("Guarantees despite mistakes", more, "flat"))
        row.addStretch()
        return row

    def _ask_again(self, pairs: list[tuple[str, str]]) -> None:
        if self.follower.current:
            self.workspace.ask_again(pairs)


def _section(
    column: QVBoxLayout,
    bare: Callable[[str], str],
    title: str,
    lines: Sequence[str],
    muted: bool = False,
) -> None:
    if title and lines:
        column.addSpacing(6)
        column.addWidget(theme.heading(title))
    for line in lines:
        column.addWidget(label := paragraph(muted))
        label.setText(bare(line))
