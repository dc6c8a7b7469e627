"""The pair editor: add, search, annotate, switch, exchange, delete and import pairs."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QLineEdit, QTableView, QVBoxLayout, QWidget

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.preferences import pair_model
from qcoe_desktop.gui.preferences.pair_model import PairDelegate, PairModel, objection
from qcoe_desktop.gui.preferences.pairs import PairList, unstated
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.deferred_refresh import WhileShown
from qcoe_desktop.gui.widgets.name_picker import NamePicker
from qcoe_desktop.gui.widgets.shortcuts import bind
from qcoe_desktop.gui.widgets.tables import Table, copy_rows
from qcoe_desktop.model.standard import RELATION_WORDS, Pair
from qcoe_desktop.model.wording import counted

_COPIED = ("better", "relation", "worse", "note", "by")


class PairEditor(QWidget):
    def __init__(self, workspace: Workspace, source: PairList) -> None:
        super().__init__()
        self._workspace, self._source = workspace, source
        self.better, self.worse = NamePicker("Better"), NamePicker("Worse")
        self.relation = pair_model.relation_box()
        self.add = theme.button("Add", self._add, "primary", "Add this pair (Enter)")
        for picker in (self.better, self.worse):
            picker.returnPressed.connect(partial(self._enter, picker))
        self.notice = theme.Notice(self)
        self.search = QLineEdit(placeholderText="Search names and notes", clearButtonEnabled=True)
        self.search.setAccessibleName("Search pairs")
        self.search.textChanged.connect(self._show_matches)
        self.model = PairModel(workspace, source, self)
        self.model.refused.connect(self._refuse)
        self.table = self._table()
        self.count = theme.muted(wrap=False)
        self.swap = theme.button("Swap", self._swap, tip="Exchange better and worse")
        self.switch = theme.button("On/off", self._switch, tip="Switch the selected pairs (Space)")
        self.delete = theme.button("Delete", self._delete, tip="Delete the selected pairs (Del)")
        self.imports = theme.button("Import…", self._import, tip="From a table of pairs or ranks")
        bind(self.table, self._switch, "Space")
        self.table.delete_requested.connect(self._delete)
        self.table.copy_requested.connect(self._copy)
        top, tools = QHBoxLayout(), QHBoxLayout()
        for widget in (self.better, self.relation, self.worse, self.add):
            top.addWidget(widget, isinstance(widget, NamePicker))
        for tool in (self.search, self.swap, self.switch, self.delete, self.imports):
            tools.addWidget(tool)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.notice)
        layout.addLayout(tools)
        layout.addWidget(self.table)
        layout.addWidget(self.count)
        self.table.selectionModel().selectionChanged.connect(self._enable)
        self.table.selectionModel().currentChanged.connect(self._select)
        workspace.document.replaced.connect(self.search.clear)
        WhileShown(self, self._show_matches, workspace.document.changed)

    def show_only(self, positions: Collection[int]) -> None:
        """Narrow the list to some pairs, until the next search or edit."""
        self.search.clear()
        self._show(set(positions))
        text = "Showing only the pairs of this warning."
        self.notice.say(text, "info", [("Show all", self._show_matches)])
        self.table.setFocus()

    def warn(self, warnings: Mapping[int, str]) -> None:
        """Mark the pairs at these positions."""
        self.model.warnings = warnings
        self.table.viewport().update()  # `dataChanged` would reset a cell that is being typed in

    def _table(self) -> Table:
        table = Table(self.model, "Pairs")
        table.setShowGrid(False)
        table.setTabKeyNavigation(False)
        table.setItemDelegate(PairDelegate(self._workspace, table))
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        header = table.horizontalHeader()
        # A header that knows of the selection asks about every selected cell at each repaint.
        header.setSelectionModel(QItemSelectionModel(self.model, header))
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        widest = max(map(self.fontMetrics().horizontalAdvance, RELATION_WORDS.values()))
        for column, width in ((pair_model.ON, 46), (pair_model.RELATION, widest + 30)):
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            header.resizeSection(column, width)
        return table

    def _show_matches(self) -> None:
        self.notice.clear()
        self._show(None)

    def _show(self, only: Collection[int] | None) -> None:
        for picker in (self.better, self.worse):
            picker.offer(self._workspace.project.names)
        self.model.refresh(self.search.text(), only)
        several = len(self._workspace.document.people) > 1
        self.table.setColumnHidden(pair_model.BY, not several)
        self.search.setPlaceholderText(f"Search names{', people' * several} and notes")
        pairs, shown = self._source.pairs, len(self.model.positions)
        text, off = counted(len(pairs), "pair"), sum(not pair.enabled for pair in pairs)
        text = f"Showing {shown:,} of {text}" if shown < len(pairs) else text
        text += f", {off:,} switched off." if off else "."
        self.count.setText(f"{text} Double-click a cell to edit it." if pairs else "No pairs yet.")
        self._enable()

    def _enable(self) -> None:
        for button in (self.swap, self.switch, self.delete):
            button.setEnabled(self.table.selectionModel().hasSelection())

    def _select(self, index: QModelIndex) -> None:
        if index.isValid():
            column = pair_model.WORSE if index.column() == pair_model.WORSE else pair_model.BETTER
            self._workspace.select(index.siblingAtColumn(column).data())

    def _chosen(self) -> set[int]:
        selection = self.table.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return {at for span in spans for at in self.model.positions[span.top() : span.bottom() + 1]}

    def _refuse(self, reason: str) -> None:
        self.notice.say(reason, "error")

    def _enter(self, picker: NamePicker) -> None:
        if picker is self.better and not self.worse.text():
            self.worse.setFocus()
        else:
            self._add()

    def _add(self) -> None:
        names = (self.better.name(), self.worse.name())
        pair = Pair(*names, self.relation.currentData())
        if reason := objection(pair, self._workspace.project):
            self._refuse(reason)
            return
        new = self._source.owned([pair])
        repeated = not unstated(self._source.pairs, new)
        self._source.add("add pair", new)
        for field in (self.search, self.better, self.worse):
            field.clear()
        self.table.scrollToBottom()
        self.better.setFocus()
        if repeated:
            self.notice.say("That was answered before. Each time counts in the estimate.")

    def _swap(self) -> None:
        pairs = list(self._source.pairs)
        for at in self._chosen():
            pairs[at] = replace(pairs[at], better=pairs[at].worse, worse=pairs[at].better)
        self._source.store("swap pair", pairs)

    def _switch(self) -> None:
        if chosen := self._chosen():
            pairs = self._source.pairs
            self._source.switch(chosen, not all(pairs[at].enabled for at in chosen))

    def _copy(self) -> None:
        chosen = map(self._source.pairs.__getitem__, sorted(self._chosen()))
        rows = [(pair.better, pair.relation, pair.worse, pair.note, pair.by) for pair in chosen]
        columns = range(5 if any(row[-1] for row in rows) else 4)
        copy_rows([row[: len(columns)] for row in (_COPIED, *rows)], columns)

    def _delete(self) -> None:
        if chosen := self._chosen():
            row = self.table.selectionModel().selection().at(0).top()
            kept = (pair for at, pair in enumerate(self._source.pairs) if at not in chosen)
            self._source.store(f"delete {counted(len(chosen), 'pair')}", kept)
            self.table.selectRow(min(row, self.model.rowCount() - 1))

    def _import(self) -> None:
        from qcoe_desktop.gui.importing.pairs import ask_pairs

        found = ask_pairs(self, self._workspace.project)
        if found is None:
            return
        self.search.clear()
        old, new = self._source.pairs, self._source.owned(found)
        self._source.add("import pairs", new)
        text = f"Imported {counted(len(new), 'pair')}."
        fresh = unstated(old, new)
        if len(fresh) == len(new):
            self.notice.say(text, "good")
        else:  # perhaps a second round of answers, perhaps the same file twice
            drop = partial(self._source.store, "leave out repeated pairs", [*old, *fresh])
            text += (
                f" The list already held {len(new) - len(fresh):,} of them, which now count twice."
            )
            self.notice.say(text, "info", [("Leave those out", drop)])
