"""What is still guaranteed if one answer is wrong, or two."""

from functools import partial

import numpy as np

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.analysis.mistakes import Survival, despite_mistakes, is_quick
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.analysis.preferences.answers import Said
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.adviser import Adviser
from qcoe_desktop.gui.choice.listing import Cell, Column, Listing, names_column
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.tables import column_text
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.wording import NOTHING

_HEADINGS = ("None wrong", "1 wrong", "2 wrong")


class MistakesPanel(AnswerPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Despite mistakes")
        self.summary = paragraph()
        self.offer, self.culprits = theme.Notice(stacked=True), theme.Notice(stacked=True)
        self.table = Listing(workspace, "Guaranteed values despite mistakes")
        self.body.addWidget(self.summary)
        self.body.addWidget(self.offer)
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.culprits)
        workspace.selection_changed.connect(self._name_culprits)
        workspace.results.changed.connect(self._withdraw)

    def plan(self, envelope: Envelope) -> Work:
        quick = max(count for count in range(3) if not count or is_quick(envelope, count))
        mistakes = 2 if self.follower.persists else quick
        recommend = Adviser.of(self.workspace).work(envelope)

        def work(monitor: Monitor) -> tuple[Survival, list[int], bool]:
            rows = envelope.order[envelope.ranks[envelope.order] > 0].tolist()
            if job_of(envelope.project, envelope.registry) == "choose":
                rows = [each.row for each in recommend(monitor.part(0, 0.1)).order]
            found = despite_mistakes(envelope, mistakes, monitor.part(0.1, 1))
            return found, rows, envelope.problem.slopes.automatic

        return work

    def present(self) -> None:
        found, rows, by_default = self.follower.shown
        project, values = found.project, found.values
        names, written = [project.names[row] for row in rows], column_text(values, -project.sign)

        def cell(count: int, line: int) -> Cell:
            value, fell = values[count, rows[line]], found.culprits(rows[line], count)
            text = written(value) if np.isfinite(value) else "none"
            tip = f"Without {_phrases(fell)}" if fell else "" if np.isfinite(value) else NOTHING
            fresh = not count or value != values[count - 1, rows[line]]
            return Cell(text, tip, bold=bool(count) and fresh, muted=not fresh)

        columns = [Column(_HEADINGS[count], partial(cell, count)) for count in range(len(values))]
        self.table.list(names, [names_column(names), *columns])
        what = "The least that each is worth" if project.sign > 0 else "The most that each costs"
        wrong = ("", ", and whichever one is wrong", ", and whichever one or two are wrong")
        self.summary.setText(
            f"{what}, if the answers are all right{wrong[len(values) - 1]}. "
            f"These are guarantees{', given the default steepest change' * by_default}, not scores."
        )
        slow = "With so many answers, allowing for two mistakes takes a while."
        self.offer.say(slow * (len(values) < 3), "info", [("Work it out", self._request)])
        self._name_culprits()

    def _name_culprits(self) -> None:
        found: Survival | None = self.follower.shown and self.follower.shown[0]
        if found is None or not self.table.names or len(found.values) < 2:
            self.culprits.clear()
            return
        name = self.workspace.selected
        name = name if name is not None and name in self.table.names else self.table.names[0]
        row, counts = found.project.row_of[name], range(1, len(found.values))
        answers = tuple({each: None for count in counts for each in found.culprits(row, count)})
        if not answers:
            most = "one mistake" if len(counts) == 1 else "two mistakes"
            text = f"The guarantee of {quoted(name)} survives any {most}."
            self.culprits.say(unquoting(self.workspace.project)(text), "good")
            return
        text = f"The guarantee of {quoted(name)} hangs on {_phrases(answers)}."
        self.culprits.say(
            unquoting(self.workspace.project)(text),
            "info",
            [("Ask again", partial(self._ask_again, answers))],
        )

    def _ask_again(self, answers: tuple[Said, ...]) -> None:
        if self.follower.current:
            self.workspace.ask_again(each.pair for each in answers)

    def _request(self) -> None:
        self.follower.persists = True
        self.follower.refresh()

    def _withdraw(self) -> None:
        self.follower.persists = False


def _phrases(answers: tuple[Said, ...]) -> str:
    return listed(each.phrase() for each in answers)
