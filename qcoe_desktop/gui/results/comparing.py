"""Two sets of assumptions, side by side."""

from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QComboBox, QFileDialog, QHBoxLayout

from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.other_assumptions import (
    Comparison,
    Side,
    Variant,
    compare,
    variants,
    with_assumptions_of,
)
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.choice.listing import CENTRE, Cell, Column, Listing, names_column
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import labelled, narrow_combo, paragraph
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.tables import column_text
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import NOTHING

_KEEP = "Remember the assumptions as they are, change them under Assumptions, and come back."


class ComparingPanel(AnswerPanel):
    takes_conflicts = True

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Compare assumptions")
        self.follower.without_bounds = self.plan
        #: Where other sets come from, by their labels: a project as it was, or a file.
        self._sources: dict[str, Project | Path] = {}
        self._wanted = ""
        self.other = narrow_combo(QComboBox())
        self.other.setAccessibleName("The other assumptions")
        self.other.textActivated.connect(self._want)
        row = labelled("Compare with", self.other)
        row.addWidget(theme.button("Keep the present set", self._keep, tip=_KEEP))
        row.addWidget(theme.button("From a project…", self._browse))
        self.controls.addLayout(row)
        self.headlines = theme.styled(paragraph(), "heading"), theme.styled(paragraph(), "heading")
        both = QHBoxLayout()
        for label in self.headlines:
            both.addWidget(label, 1)
        self.summary, self.table = paragraph(), Listing(workspace, "Under both sets of assumptions")
        last = QHBoxLayout()
        last.addWidget(self.summary, 1)
        last.addWidget(theme.button("Use the other set", self._use, tip="You can undo this."))
        self.body.addLayout(both)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(last)
        workspace.document.replaced.connect(self._forget)

    def plan(self, subject: Envelope | Project) -> Work:
        project, registry = self.workspace.project, self.workspace.document.registry

        def borrowed(source: Project | Path) -> Project:
            source = storage.load(source) if isinstance(source, Path) else source
            return with_assumptions_of(project, source, registry)

        kept = (Variant(label, partial(borrowed, each)) for label, each in self._sources.items())
        offered = {each.label: each for each in (*kept, *variants(project, registry))}
        self.other.clear()
        self.other.addItems(list(offered))
        self.other.setCurrentText(self._wanted)
        if not offered:
            raise InputError("There is no assumption to vary", cure=_KEEP)
        variant = offered[self.other.currentText()]

        def work(monitor: Monitor) -> Comparison:
            if isinstance(subject, Envelope):
                return compare(subject, variant.make(), monitor)
            return compare(envelope_of(subject, monitor, registry), variant.make(), monitor)

        return work

    def present(self) -> None:
        found: Comparison = self.follower.shown
        sides, names = {"Now": found.now, "Other": found.other}, found.names
        columns = [names_column(names)]
        for label, (title, side) in zip(self.headlines, sides.items(), strict=True):
            label.setText(f"{title}: {side.headline}")
            columns += _columns(title, side, found.now)
        self.table.list(names, columns)
        self.summary.setText(found.summary)

    def _want(self, label: str) -> None:
        self._wanted = label
        self.follower.refresh()

    def _keep(self) -> None:
        label = f"Kept set {len(self._sources) + 1}"
        self._sources[label] = self.workspace.project
        self.workspace.noted.emit("Kept. Change the assumptions, then come back to compare.")
        self._want(label)

    def _browse(self) -> None:
        title, kinds = "Compare with a project's assumptions", "Projects (*.qcoe)"
        if name := QFileDialog.getOpenFileName(self, title, "", kinds)[0]:
            self._sources[label := f"As in {Path(name).name}"] = Path(name)
            self._want(label)

    def _use(self) -> None:
        self.edit("use other assumptions", self.follower.shown.other.envelope.project)

    def _forget(self) -> None:
        self._sources.clear()


def _columns(title: str, side: Side, now: Side) -> list[Column]:
    sign = side.envelope.project.sign
    written = column_text(np.append(side.values, now.values), -sign)

    def value_text(of: Side, row: int) -> str:
        value = of.values[row]
        return written(value) if of.envelope.consistent and np.isfinite(value) else NOTHING

    def place(row: int) -> Cell:
        text = ", ".join(map(str, filter(None, (side.places[row], side.labels[row]))))
        return Cell(text, bold=bool(side.places[row] != now.places[row]))

    def value(row: int) -> Cell:
        text = value_text(side, row)
        return Cell(text, bold=text != value_text(now, row))

    bound = "worth at least" if sign > 0 else "costs at most"
    return [
        Column(f"{title}: place", place, alignment=CENTRE, stretch=True),
        Column(f"{title}: {bound}", value, stretch=True),
    ]
