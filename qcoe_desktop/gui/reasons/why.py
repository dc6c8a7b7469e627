"""Why the selected alternative or point has its value, step by step."""

from functools import partial

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from qcoe_desktop.analysis.explanation import Explanation, Step, explain, explain_point
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Highlight, Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import NameBox, labelled
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.tables import Index
from qcoe_desktop.gui.widgets.text import local_guaranteed, local_number
from qcoe_desktop.model.project import Project

_MOST_STEPS = 60


def highlight_of(project: Project, step: Step) -> Highlight:
    """A step's point, joined to the alternatives that it rests on."""
    labels, value = [], partial(local_guaranteed, digits=4, costs=project.sign < 0)
    for ground in step.grounds:
        share = f"{local_number(100 * ground.weight, 3)}% " if len(step.grounds) > 1 else ""
        labels.append(f"{share}{project.names[ground.row]}: {value(ground.value)}")
    name = "" if step.row is None else f"{project.names[step.row]}: "
    rows = tuple(ground.row for ground in step.grounds)
    caption = name + value(step.value)
    return Highlight(point=step.point, caption=caption, rows=rows, labels=tuple(labels))


class _Wrapped(QStyledItemDelegate):
    """Qt measures a line at more than the width that it gets, and then cuts off its end."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        view = self._view
        width = view.viewport().width() - 2 * view.spacing()
        room = QRect(0, 0, width - 16, 0)
        text = view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(width, text.height() + 8)


class WhyPanel(AnswerPanel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Why this value")
        self.subject = NameBox("Alternative to explain")
        self.subject.setPlaceholderText("The point picked on the plot")
        self.subject.textActivated.connect(workspace.select)
        self.controls.addLayout(labelled("Explain", self.subject))
        self.steps = QListWidget()
        self.steps.setWordWrap(True)
        self.steps.setSpacing(2)
        self.steps.setItemDelegate(_Wrapped(self.steps))
        self.steps.setAccessibleName("Steps back to stated facts")
        self.steps.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.steps.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.steps.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.steps.currentRowChanged.connect(self._draw)
        self.steps.itemActivated.connect(self._go_on)
        self.hint = theme.muted()
        self.body.addWidget(self.steps, 1)
        self.body.addWidget(self.hint)
        workspace.selection_changed.connect(self.follower.refresh)

    def plan(self, envelope: Envelope) -> Work:
        if self.workspace.picked is not None:
            return partial(explain_point, envelope, self.workspace.picked)
        return partial(explain, envelope, self.workspace.selected)

    def present(self) -> None:
        found: Explanation = self.follower.shown
        row = found.steps[0].row
        self.subject.offer(self.workspace.project.names, -1 if row is None else row)
        self.steps.clear()
        bare = unquoting(self.workspace.project)
        for step in found.steps[:_MOST_STEPS]:
            self.steps.addItem(bare(f"{step.sentence}\n{step.arithmetic}".rstrip()))
        self.steps.setCurrentRow(0)
        hint = "The first line rests on the others. Select one to see it on the plot."
        if len(found.steps) > _MOST_STEPS:
            hint += f" {len(found.steps) - _MOST_STEPS:,} more: double-click a line to go on."
        self.hint.setText(" ".join([hint] * (len(found.steps) > 1) + list(found.caveats)))

    def _draw(self, line: int) -> None:
        if line >= 0 and self.follower.current:
            self.point_out(highlight_of(self.workspace.project, self.follower.shown.steps[line]))

    def _go_on(self, item: QListWidgetItem) -> None:
        if self.follower.current:
            row = self.follower.shown.steps[self.steps.row(item)].row
            if row is not None:
                self.workspace.select(self.workspace.project.names[row])
