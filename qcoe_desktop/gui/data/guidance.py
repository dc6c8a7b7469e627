"""The line beneath the table that says what stands between it and a result."""

from functools import partial

import numpy as np

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.assumptions import default_directions
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.editing.assumptions import with_confirmed
from qcoe_desktop.engine.editing.offers import why_not_on_offer
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data import cells
from qcoe_desktop.gui.data.asking import say_missing_ideals
from qcoe_desktop.gui.data.editor import Editor
from qcoe_desktop.gui.data.entering import new_words
from qcoe_desktop.gui.data.view import TableView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Cell
from qcoe_desktop.model.wording import counted


class Guidance(theme.Notice):
    def __init__(self, workspace: Workspace, view: TableView, editor: Editor) -> None:
        super().__init__()
        self._workspace, self._view, self._editor = workspace, view, editor

    def refresh(self) -> None:
        document = self._workspace.document
        project, found = document.project, document.in_force
        if faulty := cells.faulty_cells(project):
            self._point_to(faulty)
        elif found.unread or not (project.names and project.attributes):
            self.clear()
        elif not (self._say_offer() or say_missing_ideals(self, document) or self._say_defaults()):
            self._say_values()

    def _point_to(self, faulty: list[Cell]) -> None:
        project, editor = self._workspace.project, self._editor
        name, column = self._in_question(faulty)
        reason = cells.fault(project, project.row_of[name], column)
        reason = f"{quoted(name)}, {cells.heading(column)}: {reason}"
        remedies: list[Remedy] = [("Go to next", self._go_to_next)]
        if isinstance(column, str) and project.unfinished[name, column]:
            if words := new_words(project, column):
                remedies.insert(0, ("Put in order…", partial(editor.order_words, column)))
            if words and not project.attributes[project.column_of[column]].levels:
                reason = f"{column} holds words in no known order: {listed(map(quoted, words), 3)}."
                remedies.insert(1, ("Keep as notes", partial(editor.turn_into_notes, column)))
        elif all(project.unfinished.get((name, each)) == "" for each in project.attribute_names):
            reason = f"Nothing is known of {quoted(name)}. Fill in a cell, or delete the row."
        self.say(f"{counted(len(faulty), 'cell')} to put right. {reason}", "warning", remedies)

    def _say_offer(self) -> bool:
        """Why the row at the cursor is not on offer, or that none is."""
        project, table, name = self._workspace.project, self._view.table, self._view.current_name
        if name is not None and table.withdrawn[row := project.row_of[name]]:
            back = [("Put it back", self._editor.toggle_excluded)] * (name in project.excluded)
            reason = why_not_on_offer(project, row)
            self.say(f"{quoted(name)} is not on offer: {reason}. Its answers count.", "info", back)
        elif len(project.real_rows) and not len(project.on_offer):
            self.say("Nothing is on offer. Relax a must-have, or put a row back.", "warning")
        else:
            return False
        return True

    def _say_defaults(self) -> bool:
        project, found = self._workspace.project, self._workspace.document.in_force
        names = default_directions(project, found)
        if not names or not np.isfinite(project.bounds(project.driving_bound)).any():
            return False
        self.say(
            f"The direction marked “?” is only a default for {listed(names, 5)}. Click in a column "
            "to change it.",
            "warning",
            [("They are right" if names[1:] else "It is right", partial(self._confirm, names))],
        )
        return True

    def _say_values(self) -> None:
        project, found = self._workspace.project, self._workspace.document.in_force
        driving, checked = project.driving_bound, project.checked_bound
        wanted = f"“{cells.heading(driving)}”"
        if table_edits.lacks_reference_rows(project, found):
            self.say(
                "No value is stated, so there is nothing to start from. Reference rows put values "
                "on a scale from 0 to 100, and then preferences alone are enough.",
                "warning",
                [("Add reference rows", self._add_reference_rows)],
            )
        elif project.references and not reference_rows.has_values(project):
            self.say(
                "No value is stated, so the two reference rows at the end set a scale from 0 to "
                f"100. They follow the table, and go when you enter a value under {wanted}."
            )
        elif np.isfinite(project.bounds(driving)).any():
            self.clear()
        elif np.isfinite(project.bounds(checked)).any():
            self.say(
                f"Guarantees are built from {wanted}, which is empty. "
                f"“{cells.heading(checked)}” is only checked against them.",
                "warning",
                [(f"Move the values to {wanted}", self._move_values)],
            )
        else:
            self.say(
                f"Enter a value under {wanted} for one alternative or more. Preferences alone are "
                "enough only when two alternatives differ.",
                "warning",
            )

    def _in_question(self, faulty: list[Cell]) -> Cell:
        """The cell at the cursor if it is at fault, or else the first that is."""
        view, project = self._view, self._workspace.project
        name, column = view.current_name, view.table.columns[view.currentIndex().column()]
        if name is None or isinstance(column, cells.Fixed | cells.Note):
            return faulty[0]
        return (name, column) if cells.fault(project, project.row_of[name], column) else faulty[0]

    def _go_to_next(self) -> None:
        view, table = self._view, self._view.table
        table.arrange(wanted="")
        project, lines = table.project, np.argsort(table.rows).tolist()
        places = {column: place for place, column in enumerate(table.columns)}
        here = (view.currentIndex().row(), view.currentIndex().column())
        spots = [(lines[project.row_of[n]], places[c]) for n, c in cells.faulty_cells(project)]
        view.go_to(*min(spots, key=lambda spot: (spot <= here, spot)))
        view.setFocus()

    def _confirm(self, names: list[str]) -> None:
        document = self._workspace.document
        document.edit("confirm directions", with_confirmed(document.project, names))

    def _add_reference_rows(self) -> None:
        document = self._workspace.document
        project = table_edits.with_first_reference_rows(document.project, document.registry)
        document.edit("add reference rows", project)

    def _move_values(self) -> None:
        project = table_edits.with_bounds_exchanged(self._workspace.project)
        self._workspace.document.edit("move values", project)
