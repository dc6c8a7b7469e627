"""The group's headline, and its order with what is proved for everyone."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.people.grouping import RULE, Group
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.listing import Cell, Column, Listing, names_column
from qcoe_desktop.gui.group.finding import GroupFinder, GroupView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Follower
from qcoe_desktop.gui.widgets.text import as_caption, as_markup, local_guaranteed, local_text

_LONGEST_CAPTION = 28


class GroupBanner(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.setAccessibleName("The group's choice")
        self.headline, self.verdict = theme.styled(paragraph(), "heading"), paragraph()
        self.cautions = theme.styled(paragraph(), "warning")
        self.step = theme.button("", self._ask, "primary")
        words, row = QVBoxLayout(), QHBoxLayout(self)
        words.setSpacing(2)
        for label in (self.headline, self.verdict, self.cautions):
            words.addWidget(label)
        row.setContentsMargins(0, 0, 0, 0)
        row.addLayout(words, 1)
        row.addWidget(self.step)
        work = GroupFinder.of(workspace).work
        self.follower = Follower(self, workspace, work)
        self.follower.without_bounds = work
        self.follower.answered.connect(self._refresh)
        self.follower.status_changed.connect(self._refresh)
        self.follower.worker.progressed.connect(self._show_progress)
        self._refresh()

    @property
    def found(self) -> Group | None:
        """What is on show. None while it is outdated or cannot be had."""
        follower = self.follower
        return None if follower.waiting or follower.trouble else follower.shown

    def _refresh(self) -> None:
        found, trouble = self.found, self.follower.trouble
        texts = ("No answer yet", trouble.text, "") if trouble else ("Working it out…", " ", "")
        if found is not None:
            words, bare = group_words(found), unquoting(found.project)
            texts = (
                bare(words.headline),
                bare(f"{words.verdict} {words.fairest}".strip()),
                bare(" ".join(words.cautions)),
            )
            self.step.setToolTip(as_markup(bare(words.next_step)))
        for label, text in zip((self.headline, self.verdict, self.cautions), texts, strict=True):
            label.setText(text)
            label.setVisible(bool(text))
        self.setAccessibleDescription(" ".join(texts))
        person = found.question[0] if found and found.question else ""
        short = 0 < len(person) <= _LONGEST_CAPTION
        self.step.setText(as_caption(f"Put a question to {person}" if short else "Put a question"))
        self.step.setVisible(bool(found and found.question))

    def _ask(self) -> None:
        if self.follower.current and (question := self.follower.shown.question):
            self._workspace.document.view(question[0])
            self._workspace.ask_again([question[1:]])

    def _show_progress(self, fraction: float, activity: str) -> None:
        if self.found is None and activity:
            self.verdict.setText(f"{activity}: {fraction:.0%}")


class GroupPanel(GroupView):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Group")
        self.table = Listing(workspace, "The alternatives in the group's likely order")
        self.table.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideNone)
        self.proved = paragraph()
        title = theme.styled(paragraph(), "good")
        title.setText("Proved, if the answers are right")
        self.body.addWidget(self.table, 1)
        self.body.addWidget(title)
        self.body.addWidget(self.proved)

    def present(self) -> None:
        found = self.found
        project, order = found.project, found.order

        def column(heading: str, text: Callable[[str, int], str], tip: str) -> Column:
            return Column(heading, lambda at: Cell(text(order[at], project.row_of[order[at]])), tip)

        def sure(_: str, row: int) -> str:
            return local_guaranteed(found.values[row], 3, costs=project.sign < 0).replace(
                "nothing guaranteed", "nothing"
            )

        columns = [
            names_column(order),
            column(
                "Likely\nmean", lambda _, row: local_text(f"{found.means[:, row].mean():.2f}"), RULE
            ),
            column(
                "Likely most\nbehind",
                lambda name, _: f"{found.shortfalls(name).max():.0%}",
                "How far it is short of their own best, for whoever likes it least",
            ),
        ]
        if found.envelope and not (found.conflicted or found.contradicted):
            columns.append(
                column("Guaranteed\nfor all", sure, "The least of everyone's own guarantees")
            )
        self.table.list(order, columns)
        self.proved.setText("\n".join(map(unquoting(project), group_words(found).proved)))
