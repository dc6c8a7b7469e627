"""Planning: prices and limits in, the best or the cheapest plan out."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.analysis.plans import Plan, plans
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.reasons.prices import PriceTable, typed_number
from qcoe_desktop.gui.state.workspace import Highlight, Workspace
from qcoe_desktop.gui.widgets.answer_panel import AnswerPanel
from qcoe_desktop.gui.widgets.controls import (
    NameBox,
    fill,
    labelled,
    mark_field,
    paragraph,
    scrolled,
)
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import exact_number, local_guaranteed
from qcoe_desktop.model.errors import InputError, listed
from qcoe_desktop.model.plan import PlanRequest

_GOALS = {"budget": "Best guarantee for a budget of", "target": "Cheapest way to guarantee"}
_SCRATCH = "Nothing: pay for every level in full"


class PlanPanel(AnswerPanel):
    """Its inputs live in the project. It makes up none of them."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Plan")
        self._filled: object = None
        self.goal = QComboBox()
        self.goal.setAccessibleName("Goal")
        self.goal.addItems(list(_GOALS.values()))
        self.amount = QLineEdit()
        self.start = NameBox("Alternative to start from")
        self.table = PriceTable(workspace.document.registry)
        self.complaint = theme.Notice()
        row = QHBoxLayout()
        row.addWidget(self.goal)
        row.addWidget(self.amount, 1)
        self.controls.addLayout(row)
        self.controls.addLayout(labelled("Start from", self.start))
        self.controls.addWidget(self.table)
        self.controls.addWidget(self.complaint)

        self.headline, self.reason, self.notes = paragraph(), paragraph(), paragraph(muted=True)
        page, area = QWidget(), scrolled("The plan")
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 4, 0)
        for label in (theme.styled(self.headline, "heading"), self.reason, self.notes):
            column.addWidget(label)
        column.addStretch()
        fill(area, page)
        self.body.addWidget(area)
        self.setTabOrder(self.table, area)

        self._open()
        self.goal.currentIndexChanged.connect(self._switch)
        self.amount.editingFinished.connect(self._read_amount)
        self.start.activated.connect(self._read_start)
        self.table.edited.connect(self._store)
        self.table.refused.connect(self._complain)
        workspace.document.replaced.connect(self._open)
        WhileShown(self, self._fill, workspace.document.changed)
        self.follower.status_changed.connect(self._mark_outdated)

    @property
    def request(self) -> PlanRequest:
        return self.workspace.project.plan or PlanRequest()

    @property
    def _key(self) -> str:
        return list(_GOALS)[self.goal.currentIndex()]

    def plan(self, envelope: Envelope) -> Work:
        self._fill()
        missing = [f"a {self._key}"] * (getattr(self.request, self._key) is None)
        missing += ["the price of one unit of each attribute"] * (not self.request.prices)
        if missing:
            raise InputError(f"Type {listed(missing)} above")
        request = self.request
        request = (
            replace(request, target=None)
            if self._key == "budget"
            else replace(request, budget=None)
        )
        return lambda monitor: plans(envelope, request, monitor)[0]

    def present(self) -> None:
        found: Plan = self.follower.shown
        bare = unquoting(self.workspace.project)
        self.headline.setText(bare(found.headline))
        self.reason.setText(bare(found.reasons.steps[0].text) if found.reasons else "")
        self.reason.setVisible(found.reasons is not None)
        self.notes.setText(" ".join(found.notes))
        self.table.show_plan(found)
        highlight, budget = None, self.request.budget
        if found.point is not None:
            # From a starting alternative the affordable changes form a diamond, not a line.
            straight = found.goal == "budget" and found.start is None
            costs = self.workspace.project.sign < 0
            highlight = Highlight(
                point=found.point,
                caption=f"Plan: {local_guaranteed(found.value, 4, costs=costs)}",
                start=found.start,
                level=found.value,
                budget=(found.prices, budget) if straight and budget is not None else None,
            )
        self.point_out(highlight)

    def _open(self) -> None:
        stored = self.workspace.project.plan
        only_target = stored is not None and stored.budget is None and stored.target is not None
        self.goal.setCurrentIndex(int(only_target))
        self._fill()

    def _fill(self) -> None:
        """Bring the controls in step with the project, leaving alone what is being typed."""
        project = self.workspace.project
        request = self.request
        if not self.isVisible() or self._filled == (self._key, request, id(project)):
            return
        self._filled = (self._key, request, id(project))
        amount = getattr(request, self._key)
        self.amount.setText("" if amount is None else exact_number(amount))
        self.amount.setAccessibleName(self._key.title())
        self.amount.setPlaceholderText("budget" if self._key == "budget" else "target value")
        self.start.offer(
            (_SCRATCH, *project.names), project.row_of.get(request.start or "", -1) + 1
        )
        self.table.show_request(project, request)
        mark_field(self.amount, None)
        self.complaint.clear()

    def _switch(self) -> None:
        self._fill()
        self.follower.refresh()

    def _read_amount(self) -> None:
        try:
            amount = typed_number(self.amount.text())
        except InputError as error:
            mark_field(self.amount, error)
            self._complain(error)
        else:
            self._store(replace(self.request, **{self._key: amount}))  # type: ignore[arg-type]

    def _read_start(self, index: int) -> None:
        start = self.workspace.project.names[index - 1] if index else None
        self._store(replace(self.request, start=start))

    def _store(self, request: PlanRequest) -> None:
        self._filled = None
        if request != self.request:
            self.workspace.document.edit(
                "change plan", replace(self.workspace.project, plan=request)
            )
        self._fill()

    def _complain(self, error: InputError) -> None:
        self.complaint.say(f"{error} Until then, the earlier entry is used.", "error")

    def _mark_outdated(self) -> None:
        follower = self.follower
        if follower.trouble is not None or (follower.waiting and not follower.current):
            self.table.show_plan(None)
