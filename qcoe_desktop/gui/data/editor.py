"""What the analyst can do to the table. Each command is one undoable step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing import notes, offers, table_edits
from qcoe_desktop.engine.editing.levels import words_in_use
from qcoe_desktop.gui.data import asking, cells, clipboard, entering
from qcoe_desktop.gui.data.cells import Column, Fixed, Note
from qcoe_desktop.gui.data.pasting import Target, named_columns, pasted
from qcoe_desktop.gui.data.view import TableView
from qcoe_desktop.gui.data.word_order import ask_order
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import decimal_mark
from qcoe_desktop.model.arrays import Ints
from qcoe_desktop.model.errors import InputError, QcoeError
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.files.delimited import cells_from_text
from qcoe_desktop.tables.imported import Imported
from qcoe_desktop.tables.unaided import import_text

#: An edit that touches more cells than this is worked out in the background.
_MANY_CELLS = 2000


class _WholeTable(NamedTuple):
    text: str
    read: Imported | None


class Editor(QObject):
    #: Why a command was not carried out.
    refused = Signal(str)
    #: A whole table was pasted: its text, and what was assumed in reading it.
    guessed = Signal(str, list)
    #: A whole table was pasted that is not to be read without the user's help.
    unreadable = Signal(str)

    def __init__(self, workspace: Workspace, view: TableView) -> None:
        super().__init__(view)
        self._workspace, self._view, self._table = workspace, view, view.table
        self._registry = workspace.document.registry
        #: New attributes, whose scales follow their ranges until every cell is filled.
        self._filling: set[str] = set()
        self.worker, self.copying = Worker(self), Worker(self)
        self.worker.finished.connect(lambda outcome: self._land(*outcome))
        self.worker.failed.connect(lambda error: self.refused.emit(str(error)))
        self.copying.finished.connect(lambda text: QGuiApplication.clipboard().setText(text))
        self._table.typed.connect(self._enter)
        view.row_wanted.connect(self.add_alternative)
        view.ran_out.connect(lambda: workspace.noted.emit("Type on to add an alternative"))
        workspace.document.replaced.connect(self._forget)

    def commit(self, label: str, project: Project) -> None:
        self._filling &= project.column_of.keys()
        if self._filling and not (found := in_force(project, self._registry)).unread:
            filling = [name in self._filling for name in project.attribute_names]
            scales = np.where(filling, reference_rows.range_scales(project, found), project.scales)
            project = reference_rows.with_scales(project, scales)
            if len(project.real_rows) > 1:
                unknown = (cell for cell, ends in project.intervals.items() if ends == (None, None))
                self._filling &= {column for _, column in (*project.unfinished, *unknown)}
        self._workspace.document.edit(label, project)

    def keep_scale(self, attribute: str) -> None:
        self._filling.discard(attribute)

    def adopt(self, table: Project) -> None:
        """Put a table that was read afresh in the place of the present one."""
        self._filling.clear()
        self._workspace.document.restore(
            "paste table", clipboard.in_place_of(self._table.project, table)
        )
        self._focus(0, 0)

    def start_table(self) -> None:
        project = table_edits.with_new_attributes(
            self._workspace.project, self._fresh_attributes(2)
        )
        self.commit("start table", table_edits.with_new_alternatives(project, self._fresh_rows(3)))
        self._focus(0, 0)

    def add_alternative(self) -> None:
        names = self._fresh_rows(1)
        self._table.arrange(wanted="")
        self.commit(
            "add alternative", table_edits.with_new_alternatives(self._workspace.project, names)
        )
        self._focus(self._table.line_of(names[0]), 0)

    def add_attribute(self) -> None:
        names = self._fresh_attributes(1)
        self.commit(
            "add attribute", table_edits.with_new_attributes(self._workspace.project, names)
        )
        self._focus(0, self._table.columns.index(names[0]))

    def rename_attribute(self, old: str, new: str) -> None:
        with self._refusing():
            project = table_edits.with_names(
                self._workspace.project, self._registry, None, {old: new}
            )
            if old in self._filling:
                self._filling.add(new)
            self.commit("rename attribute", project)

    def add_notes(self) -> None:
        project = self._workspace.project
        taken = {*project.notes, *project.column_of}
        heading = table_edits.fresh_names("Notes", taken, 1, 2)[0] if "Notes" in taken else "Notes"
        self.commit("add notes", notes.with_notes(project, heading, {}))
        self._focus(0, self._table.columns.index(Note(heading)))

    def rename_notes(self, old: str, new: str) -> None:
        with self._refusing():
            self.commit("rename notes", notes.with_headings(self._workspace.project, {old: new}))

    def turn_into_notes(self, attribute: str) -> None:
        project = self._workspace.project
        rows = cells.own_rows(project).tolist()
        texts = {project.names[row]: self._table.exact_text(row, attribute) for row in rows}
        bare = table_edits.with_names(project, self._registry, None, {attribute: None})
        self.commit("keep as notes", notes.with_notes(bare, attribute, texts))

    def order_words(self, attribute: str) -> None:
        project = self._workspace.project
        with self._refusing():
            levels = entering.levels_to_order(project, attribute)
            used = [*words_in_use(project, attribute), *entering.new_words(project, attribute)]
            if (chosen := ask_order(self._view, attribute, levels, used)) is not None:
                worded = entering.with_words(project, attribute, chosen, decimal_mark())
                self.commit("order words", worded)

    def delete_alternatives(self) -> None:
        project, registry = self._workspace.project, self._registry
        rows = self._table.rows[self._view.extent()[0]]
        # Reference rows are only ever in the way where values are stated as well.
        gone = self._own(rows) if not reference_rows.has_values(project) else self._names(rows)
        answers = offers.answers_about(project, gone)
        exclude = asking.rather_exclude(self._view, gone, answers) if answers else False
        if exclude:
            self._exclude(gone, True)
        elif gone and exclude is not None:
            label = f"delete {counted(len(gone), 'alternative')}"
            self._work(
                label, len(project.names), table_edits.with_names, registry, dict.fromkeys(gone)
            )

    def toggle_excluded(self) -> None:
        """Exclude the selected rows, or put them back if all are excluded."""
        self._exclude(self.selected_names(), not self.selection_is_excluded())

    def selection_is_excluded(self) -> bool:
        names = self.selected_names()
        return bool(names) and self._workspace.project.excluded.issuperset(names)

    def delete_attributes(self) -> None:
        """Delete the selected attributes and columns of notes."""
        columns = self.selected_columns()
        names = dict.fromkeys(each for each in columns if isinstance(each, str))
        headings = dict.fromkeys(each.heading for each in columns if isinstance(each, Note))

        def without(project: Project) -> Project:
            project = notes.with_headings(project, headings)
            return table_edits.with_names(project, self._registry, None, names)

        if columns:
            what = counted(len(columns), "column" if headings else "attribute")
            self._work(f"delete {what}", 0, without)

    def selected_names(self) -> list[str]:
        return self._own(self._table.rows[self._view.extent()[0]])

    def selected_columns(self) -> list[str | Note]:
        columns = (self._table.columns[each] for each in self._view.extent()[1])
        return [each for each in columns if isinstance(each, str | Note)]

    def fill(self, text: str, label: str) -> None:
        """Enter one text in every selected cell."""
        table = self._table
        texts: dict[Column, dict[str, str]] = {}
        for lines, places in self._view.blocks():
            same = dict.fromkeys(self._own(table.rows[lines.start : lines.stop]), text)
            for column in table.columns[places.start : places.stop]:
                texts.setdefault(column, {}).update(same)
        self._work(label, sum(map(len, texts.values())), entering.with_texts, texts, decimal_mark())

    def clear(self) -> None:
        self.fill("", "clear cells")

    def copy(self) -> None:
        """Whole columns are copied with their headings."""
        table, (lines, places) = self._table, self._view.extent()
        rows, columns = table.rows[lines], [table.columns[each] for each in places]
        headed = len(lines) == len(table.rows) > 1
        listed = (table.own(rows) if headed else rows).tolist()
        write = partial(
            clipboard.as_text, table.project, table.values, listed, columns, headed, decimal_mark()
        )
        self.copying.cancel()
        if len(rows) * len(columns) > _MANY_CELLS:
            self.copying.start(lambda _: write())
        elif columns:
            QGuiApplication.clipboard().setText(write())

    def cut(self) -> None:
        self.copy()
        self.clear()

    def paste(self) -> None:
        text, decimal, registry = QGuiApplication.clipboard().text(), decimal_mark(), self._registry
        if not text.strip():
            self.refused.emit("There is no text on the clipboard. Copy some cells first.")
            return
        table, (lines, places) = self._table, self._view.extent()
        top, left = (lines[0], places[0]) if len(lines) else (len(table.rows), 0)
        names = self._own(table.rows[top:])
        target = Target(names, table.columns[left:], min(len(lines), len(names)), len(places) or 1)
        blank = cells.is_blank(table.project)

        def laid(project: Project) -> Project | _WholeTable:
            block = cells_from_text(text)
            if project.attributes:
                headed = not left and clipboard.has_header(block, decimal)
                if not headed or (project.names and named_columns(project, block[0])):
                    return pasted(project, registry, block, target, decimal)
                if not blank:  # another table altogether, which the user should see first
                    return _WholeTable(text, None)
            try:
                return _WholeTable(text, import_text(text, decimal))
            except InputError:  # the import dialog will show why, and the options that settle it
                return _WholeTable(text, None)

        self._work("paste", max(len(text) // 4, target.height * target.width), laid)

    def _enter(self, row: int, column: Column, text: str) -> None:
        project = self._workspace.project
        name = project.names[row]
        with self._refusing():
            if not isinstance(column, Fixed):
                unsure = (name, column) in project.intervals
                if not unsure or text != self._table.exact_text(row, column):
                    texts: dict[Column, dict[str, str]] = {column: {name: text.strip()}}
                    self.commit("edit cell", entering.with_texts(project, texts, decimal_mark()))
            elif text != name:
                renamed = table_edits.with_names(project, self._registry, {name: text.strip()})
                self.commit("rename alternative", renamed)
                self._workspace.select(text.strip())

    def _exclude(self, names: list[str], excluded: bool) -> None:
        label = f"{'exclude' if excluded else 'put back'} {counted(len(names), 'alternative')}"
        self.commit(label, offers.with_excluded(self._workspace.project, names, excluded))

    def _work(self, label: str, size: int, change: Callable[..., object], *more: object) -> None:
        base = self._workspace.project
        if self.worker.running:
            self.refused.emit("The last change is still being made. Try again in a moment.")
        elif size > _MANY_CELLS:
            self._workspace.noted.emit("Working…")
            self.worker.start(lambda _: (label, base, change(base, *more)))
        else:
            with self._refusing():
                self._land(label, base, change(base, *more))

    def _land(self, label: str, base: Project, outcome: object) -> None:
        self._workspace.noted.emit("")
        if base is not self._workspace.project:
            self.refused.emit(f"The project was edited before “{label}” was done. Do it again.")
        elif isinstance(outcome, Project):
            self.commit(label, outcome)
        elif isinstance(outcome, _WholeTable) and outcome.read is not None:
            self.adopt(outcome.read.project)
            self.guessed.emit(outcome.text, list(outcome.read.notes))
        elif isinstance(outcome, _WholeTable):
            self.unreadable.emit(outcome.text)

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except QcoeError as error:
            self.refused.emit(str(error))

    def _names(self, rows: Ints) -> list[str]:
        return [self._table.project.names[row] for row in rows.tolist()]

    def _own(self, rows: Ints) -> list[str]:
        return self._names(self._table.own(rows))

    def _fresh_rows(self, count: int) -> list[str]:
        project = self._workspace.project
        return table_edits.fresh_names(
            "Alternative", project.row_of, count, len(project.real_rows) + 1
        )

    def _fresh_attributes(self, count: int) -> list[str]:
        project = self._workspace.project
        names = table_edits.fresh_names(
            "Attribute", project.column_of, count, len(project.attributes) + 1
        )
        self._filling.update(names)
        return names

    def _focus(self, line: int, column: int) -> None:
        self._view.go_to(line, column)
        self._view.setFocus()

    def _forget(self) -> None:
        self.worker.cancel()
        self._filling.clear()
