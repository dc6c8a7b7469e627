"""Ranking several alternatives at once, by dragging them into order."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLocale, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from qcoe_desktop.analysis.choice.comparison import Wording, outcome_summary, scenario_sets
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences.pair_model import no_such_name
from qcoe_desktop.gui.preferences.pairs import (
    PairList,
    against_order,
    best_first,
    chain_of,
    unstated,
)
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.keys import native
from qcoe_desktop.gui.widgets.name_picker import NamePicker
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.model.wording import counted

#: Nobody puts more than this in order by hand, so "Add all" is not offered beyond it.
_MOST_AT_ONCE = 100
#: Up to this many are listed to begin with.
_FEW = 20
_MOST_ATTRIBUTES = 12
_NAME, _TIED = Qt.ItemDataRole.UserRole, Qt.ItemDataRole.UserRole + 1


class OrderEditor(QWidget):
    """The order is a draft until it is stated, which is one undoable step."""

    def __init__(self, workspace: Workspace, source: PairList) -> None:
        super().__init__()
        self._workspace, self._source = workspace, source
        self._names, self._viewer = workspace.project.names, workspace.project.viewer
        #: What was listed unasked. It follows the project until the user changes it.
        self._opening: list[tuple[str, bool]] = []
        self.picker = NamePicker("Add an alternative")
        self.picker.picked.connect(self._add_picked)
        self.picker.returnPressed.connect(self._add_picked)
        self.add_all = theme.button("Add all", self._add_all)
        self.clear = theme.button("Clear", self._clear)
        self.list = QListWidget()
        self.list.setAlternatingRowColors(True)
        self.list.setAccessibleName("The order, best first")
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.invitation = theme.muted("Add the alternatives to compare, from the box above.")
        self.invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        QVBoxLayout(self.list.viewport()).addWidget(self.invitation)
        self.list.model().rowsMoved.connect(self._dropped)
        self.list.currentRowChanged.connect(self._enable)
        self.up = theme.button("Up", partial(self._move, -1), tip=native("Ctrl+Up"))
        self.down = theme.button("Down", partial(self._move, 1), tip=native("Ctrl+Down"))
        self.tie = theme.button("Tie with above", self._tie, tip="Key: =")
        self.tie.setCheckable(True)
        self.remove = theme.button("Remove", self._remove, tip="Del")
        self.state = theme.button("State this order", self._state, "primary", native("Ctrl+Enter"))
        self.notice = theme.Notice(self)
        bind(self.list, self.up.click, "Ctrl+Up", "Alt+Up", repeat=True)
        bind(self.list, self.down.click, "Ctrl+Down", "Alt+Down", repeat=True)
        bind(self.list, self.tie.click, "=")
        bind(self.list, self.remove.click, "Del", "Backspace")
        bind(self, self.state.click, "Ctrl+Return", "Ctrl+Enter")
        top, foot = QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.picker, 1)
        top.addWidget(self.add_all)
        top.addWidget(self.clear)
        for button in (self.up, self.down, self.tie, self.remove):
            foot.addWidget(button)
        foot.addStretch()
        foot.addWidget(self.state)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(
            theme.muted(native("Drag them into order, best first, or use Ctrl+Up and Ctrl+Down."))
        )
        layout.addWidget(self.list)
        layout.addWidget(self.notice)
        layout.addLayout(foot)
        workspace.document.replaced.connect(self._forget)
        WhileShown(self, self._refresh, workspace.document.changed)

    @property
    def order(self) -> list[tuple[str, bool]]:
        """The names from the best down, each with whether it ties with the one above."""
        items = map(self.list.item, range(self.list.count()))
        return [(item.data(_NAME), item.data(_TIED)) for item in items]

    def _forget(self) -> None:
        self.list.clear()
        self._opening = []

    def _refresh(self) -> None:
        project = self._workspace.project
        offered = [project.names[row] for row in project.on_offer.tolist()]
        self.picker.offer(project.names)
        if self._viewer != project.viewer:  # one person's draft must not become another's
            self._viewer = project.viewer
            self._forget()
        renamed = {}
        if len(self._names) == len(project.names) and self.list.count():
            moves = zip(self._names, project.names, strict=True)
            renamed = {old: new for old, new in moves if old not in project.row_of}
        self._names = project.names
        order = {renamed.get(name, name): tied for name, tied in self.order}
        if self.order == self._opening:
            names = best_first(offered, self._heard()) if len(offered) <= _FEW else []
            order = dict.fromkeys(names, False)
            self._opening = list(order.items())
        self._fill([each for each in order.items() if each[0] in project.row_of])

    def _heard(self) -> list[Pair]:
        voices = self._source.voices
        return [pair for pair in self._source.pairs if pair.by in voices]

    def _about(self, names: list[str]) -> list[str]:
        """Each one's levels in a line, with scenarios summed up as a question shows them."""
        project, assumed = self._workspace.project, self._workspace.document.in_force
        wording = Wording(project, (QLocale().decimalPoint(), QLocale().groupSeparator()))
        sets, headings = scenario_sets(project, assumed), project.attribute_names
        lines = []
        for row in map(project.row_of.__getitem__, names):
            known = [each for each in sets if not np.isnan(project.points[row, each]).any()]
            parts = [
                f"{label}: {wording.quantity(each[0], value, 3)}"
                for each in known
                for label, value in outcome_summary(
                    project.points[row, each], assumed.directions[headings[each[0]]]
                ).items()
            ]
            rest = sorted(set(range(len(headings))).difference(*known))[:_MOST_ATTRIBUTES]
            parts += (f"{headings[column]}: {wording.cell(row, column, 6)}" for column in rest)
            lines.append("  ·  ".join(parts))
        return lines

    def _fill(self, order: list[tuple[str, bool]], current: int | None = None) -> None:
        current = self.list.currentRow() if current is None else current
        while self.list.count() > len(order):
            self.list.takeItem(self.list.count() - 1)
        lines, place = self._about([name for name, _ in order]), 0
        for row, ((name, tied), about) in enumerate(zip(order, lines, strict=True)):
            item, tied = self.list.item(row) or QListWidgetItem(self.list), tied and row > 0
            place = place if tied else row + 1
            item.setData(_NAME, name)
            item.setData(_TIED, tied)
            item.setText(f"{'= ' * tied}{place}.  {name}\n      {about}")
            item.setToolTip(as_markup(f"{name}\n{about}"))
            item.setSizeHint(QSize(0, 2 * self.fontMetrics().lineSpacing() + 12))
        self.list.setCurrentRow(min(current, len(order) - 1))
        self.notice.clear()
        self._enable()

    def _enable(self) -> None:
        row, count = self.list.currentRow(), self.list.count()
        self.up.setEnabled(row > 0)
        self.down.setEnabled(0 <= row < count - 1)
        self.tie.setEnabled(row > 0)
        self.tie.setChecked(row > 0 and bool(self.list.item(row).data(_TIED)))
        self.remove.setEnabled(row >= 0)
        self.clear.setEnabled(count > 0)
        self.state.setEnabled(count > 1)
        self.invitation.setVisible(not count)
        offered = len(self._workspace.project.on_offer)
        self.add_all.setVisible(offered <= _MOST_AT_ONCE)
        self.add_all.setEnabled(count < offered)

    def _add(self, names: list[str]) -> None:
        order = self.order
        present = {name for name, _ in order}
        self._fill(order + [(name, False) for name in names if name not in present], len(order))

    def _add_picked(self) -> None:
        name, project = self.picker.text(), self._workspace.project
        if name in project.row_of:
            self._add([name])
            self.picker.clear()
        elif name:
            self.notice.say(no_such_name(name, project), "error")

    def _add_all(self) -> None:
        project = self._workspace.project
        self._add(best_first([project.names[row] for row in project.on_offer], self._heard()))
        self.list.setFocus()

    def _clear(self) -> None:
        self._fill([])

    def _remove(self) -> None:
        self._fill(_without(self.order, self.list.currentRow()))

    def _move(self, step: int) -> None:
        self._place(self.order, self.list.currentRow(), self.list.currentRow() + step)

    def _dropped(self, _: object, start: int, end: int, parent: object, before: int) -> None:
        order, now = self.order, before - (before > start)
        order.insert(start, order.pop(now))
        self._place(order, start, now)

    def _place(self, order: list[tuple[str, bool]], was: int, now: int) -> None:
        """A name that moves leaves its tie, and breaks one that it lands in."""
        rest = _without(order, was)
        below = [(name, tied and at > 0) for at, (name, tied) in enumerate(rest[now:])]
        self._fill([*rest[:now], (order[was][0], False), *below], now)

    def _tie(self) -> None:
        order, row = self.order, self.list.currentRow()
        order[row] = (order[row][0], not order[row][1])
        self._fill(order)

    def _state(self) -> None:
        source, order = self._source, self.order
        if fresh := unstated(source.pairs, source.owned(chain_of(order))):
            source.add("state an order", fresh)
        text = f"Added {counted(len(fresh), 'pair')}." if fresh else "The list holds this order."
        pairs, voices = source.pairs, source.voices
        if against := [at for at in against_order(pairs, order) if pairs[at].by in voices]:
            text += f" {counted(len(against), 'earlier pair says', 'earlier pairs say')} otherwise."
            caption = "Set them aside" if len(against) > 1 else "Set it aside"
            self.notice.say(text, "warning", [(caption, partial(source.switch, against, False))])
        else:
            self.notice.say(text, "good")


def _without(order: list[tuple[str, bool]], row: int) -> list[tuple[str, bool]]:
    """The next name stays tied upwards only if this one was, or it would join a stranger."""
    rest = order[:row] + order[row + 1 :]
    if row < len(rest):
        rest[row] = (rest[row][0], rest[row][1] and order[row][1])
    return rest
