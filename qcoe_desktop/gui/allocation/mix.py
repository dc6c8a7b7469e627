"""The best mix's shares, the limits on them, and why it has its guarantee."""

from dataclasses import replace

from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from qcoe_desktop.analysis.allocation.mixing import Mix, best_mix
from qcoe_desktop.analysis.allocation.scenarios import as_scenarios, may_be_scenarios
from qcoe_desktop.analysis.allocation.shares import read_share, share_text
from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.panels import PanelContext
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.charts.rows import RowsTable
from qcoe_desktop.gui.widgets.controls import labelled, paragraph
from qcoe_desktop.gui.widgets.text import local_text
from qcoe_desktop.model.annotations import MixLimits
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.wording import number

_LIMITS = {2: "lowest", 3: "highest"}


class MixPanel(QWidget):
    """Its limits live in the project. They stay in reach when no mix fits them."""

    def __init__(self, context: PanelContext) -> None:
        super().__init__()
        self._context = context
        self.at_most, self.notice = QLineEdit(), theme.Notice()
        self.at_most.setAccessibleName("Highest share of any one")
        self.table = RowsTable(context, "Shares", 72, _LIMITS)
        self.table.setToolTip("Double-click under Lowest or Highest to limit a share.")
        self.reason = paragraph()
        self.scenarios = theme.button(
            "Treat the columns as equally likely scenarios",
            self._make_scenarios,
            tip="Their order then does not matter, and values are sure amounts.",
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(labelled("Highest share of any one", self.at_most))
        column.addWidget(self.notice)
        column.addWidget(self.table, 1)
        column.addWidget(self.reason)
        column.addWidget(self.scenarios)
        self.at_most.editingFinished.connect(self._read_at_most)
        self.table.rows.typed.connect(self._read_limit)
        context.on_change(self._start)

    def _start(self) -> None:
        context = self._context
        envelope, project = context.envelope, context.project
        self.at_most.setText(local_text(_percent(project.mix.at_most)))
        self.scenarios.setVisible(may_be_scenarios(project, context.registry))
        self.notice.say(context.trouble)
        self.reason.clear()
        self._list(None)

        def work(monitor: Monitor) -> Mix | InputError:
            assert envelope is not None
            try:
                return best_mix(envelope, None, monitor)
            except InputError as error:
                return error

        if envelope is not None:
            context.run(work, self._show)

    def _show(self, found: Mix | InputError) -> None:
        if isinstance(found, InputError):
            self._complain(found)
        else:
            self.reason.setText(unquoting(self._context.project)(found.reason))
            self._list(found)

    def _list(self, mix: Mix | None) -> None:
        """The largest share first. With no mix, the rows stay where they are."""
        project, limits = self._context.project, self._context.project.mix
        shares = mix.shares if mix else {}
        # One that is off offer is listed while it has a limit, so that the limit can be removed.
        offered = (project.names[row] for row in project.on_offer)
        names = list(dict.fromkeys([*offered, *limits.lowest]))
        if shares:
            names.sort(key=lambda name: -shares.get(name, 0.0))
        elif set(names) == set(self.table.rows.names):
            names = list(self.table.rows.names)

        def cells(name: str) -> list[str]:
            ends = (_percent(e[name]) if name in e else "" for e in (limits.lowest, limits.highest))
            return [share_text(shares[name]) if name in shares else "", *ends]

        self.table.show_rows(["Alternative", "Share", "Lowest", "Highest"], names, cells)

    def _read_at_most(self) -> None:
        if self.at_most.isModified():
            share = self._read(self.at_most.text().strip() or "100", "highest share")
            if share is not None:
                self._store(replace(self._context.project.mix, at_most=share))

    def _read_limit(self, name: str, column: int, text: str) -> None:
        limits, key = self._context.project.mix, _LIMITS[column]
        ends = {each: share for each, share in getattr(limits, key).items() if each != name}
        if text.strip():
            if (share := self._read(text, f"{key} share of {name}")) is None:
                return
            ends[name] = share
        self._store(replace(limits, **{key: ends}))  # type: ignore[arg-type]

    def _read(self, text: str, place: str) -> float | None:
        """All here is in per cent, whether or not the sign is typed."""
        try:
            return read_share(text.strip().removesuffix("%") + "%", place)
        except InputError as error:
            self._complain(error)
            return None

    def _store(self, limits: MixLimits) -> None:
        if limits == self._context.project.mix:
            self._start()
        else:
            self._context.edit("limit shares", replace(self._context.project, mix=limits))

    def _make_scenarios(self) -> None:
        context = self._context
        try:
            context.edit("treat as scenarios", as_scenarios(context.project, context.registry))
        except InputError as error:
            self._complain(error)

    def _complain(self, error: InputError) -> None:
        text = str(error).removeprefix("mix: ")
        self.notice.say(text[:1].upper() + text[1:], "error")


def _percent(share: float) -> str:
    return f"{number(100 * share, 10)}%"
