"""The card for what is assumed in the table itself, which is changed on the Data page."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QVBoxLayout

from qcoe_desktop.engine.assumptions import table_assumptions
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.cards import INDENT, emboldened
from qcoe_desktop.gui.data.asking import say_missing_ideals
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import plain_label

#: So many letters and lines of an assumption's details are shown. A report has them all.
_LONGEST, _MOST_DETAILS = 600, 6


def _in_brief(details: Sequence[str]) -> str:
    if len(whole := " ".join(details)) <= _LONGEST:
        return whole
    shown = details[:_MOST_DETAILS]
    share = _LONGEST // len(shown)
    # Cut between entries, so that no word is left without its number.
    cut = (e if len(e) <= share else f"{e[:share].rsplit(', ', 1)[0]}, …" for e in shown)
    return " ".join(cut) + " …" * (len(details) > len(shown))


class TableCard(QFrame):
    """Hidden while the table assumes nothing."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        theme.styled(self, "card")
        self._workspace = workspace
        title = emboldened(plain_label("In the table", wrap=False))
        self.text = QLabel(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.text.setMinimumWidth(1)
        self.notice = theme.Notice(self)
        head = QHBoxLayout()
        head.addWidget(title, 1)
        head.addWidget(
            theme.button("Change under Data", lambda: workspace.page_requested.emit("data"), "flat")
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12 + INDENT, 6, 12, 10)
        layout.addLayout(head)
        layout.addWidget(self.text)
        layout.addWidget(self.notice)
        theme.on_change(self.display)

    def display(self) -> None:
        project, found = self._workspace.project, self._workspace.document.in_force
        assumed, muted = table_assumptions(project, found), theme.colours().muted
        self.text.setText(
            "".join(
                f'<p style="margin: 0 0 6px"><b>{each.title}.</b> {html.escape(each.sentence)} '
                f'<span style="color: {muted}">{html.escape(_in_brief(each.details))}</span></p>'
                for each in assumed
            )
        )
        self.text.setVisible(bool(assumed))
        if not (missing := say_missing_ideals(self.notice, self._workspace.document)):
            self.notice.clear()
        self.setVisible(bool(assumed) or missing)
