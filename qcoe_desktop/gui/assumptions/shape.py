"""The card for the one assumption that is always made: the shape."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QFrame, QHBoxLayout, QRadioButton, QVBoxLayout

from qcoe_desktop.engine.assumptions import SHAPE_SENTENCES
from qcoe_desktop.engine.editing.table_edits import with_bounds_exchanged
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.cards import INDENT, emboldened
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import plain_label
from qcoe_desktop.model.elements import SHAPES, Shape

_CAPTIONS = ("Values are worth: higher is better", "Values are costs: lower is better")


class ShapeCard(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        theme.styled(self, "card")
        self._workspace = workspace
        title = emboldened(plain_label("Balance", wrap=False))
        title.setToolTip("Quasiconcavity, or for costs quasiconvexity")
        self.sentence, self.notice = plain_label(), theme.Notice(self)
        self.buttons = dict(zip(SHAPES, map(QRadioButton, _CAPTIONS), strict=True))
        head, row = QHBoxLayout(), QHBoxLayout()
        head.addWidget(title, 1)
        head.addWidget(theme.muted("Always assumed", wrap=False))
        row.setSpacing(2 * theme.SPACING)
        for shape, button in self.buttons.items():
            button.setToolTip(shape.capitalize())
            button.clicked.connect(partial(self._choose, shape))
            row.addWidget(button)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12 + INDENT, 10, 19, 10)
        layout.addLayout(head)
        layout.addWidget(self.sentence)
        layout.addLayout(row)
        layout.addWidget(self.notice)

    def display(self) -> None:
        project = self._workspace.project
        self.buttons[project.shape].setChecked(True)
        self.sentence.setText(SHAPE_SENTENCES[project.shape])
        needed, other = project.driving_bound, project.checked_bound
        if np.isfinite(project.bounds(needed)).any() or np.isinf(project.bounds(other)).all():
            self.notice.clear()
            return
        text = (
            f"Guarantees start from {needed.value} bounds, and there are only {other.value} ones."
        )
        self.notice.say(text, "warning", [(f"Read them as {needed.value} bounds", self._exchange)])

    def _choose(self, shape: Shape, _: bool = False) -> None:
        project = self._workspace.project
        self._workspace.document.edit("change the shape", replace(project, shape=shape))

    def _exchange(self) -> None:
        moved = with_bounds_exchanged(self._workspace.project)
        self._workspace.document.edit("move the bounds", moved)
