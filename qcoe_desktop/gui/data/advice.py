"""The line beneath the table that says what stands between it and a result."""

import numpy as np

from qcoe_desktop.engine import edits, reference_rows
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data import cells
from qcoe_desktop.gui.data.view import TableView
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model.errors import quoted
from qcoe_desktop.model.project import Cell
from qcoe_desktop.model.wording import counted


class Advice(theme.Notice):
    def __init__(self, workspace: Workspace, view: TableView) -> None:
        super().__init__()
        self._workspace, self._view = workspace, view

    def refresh(self) -> None:
        project, found = self._workspace.project, self._workspace.document.in_force
        driving, checked = project.driving_bound, project.checked_bound
        wanted = f"“{cells.heading(driving)}”"
        if faulty := cells.faulty_cells(project):
            name, column = self._in_question(faulty)
            reason = cells.fault(project, project.row_of[name], column)
            self.say(
                f"{counted(len(faulty), 'cell')} to put right. "
                f"{quoted(name)}, {cells.heading(column)}: {reason}",
                "warning",
                [("Go to next", self._go_to_next)],
            )
        elif found.unread or not (project.names and project.attributes):
            self.clear()
        elif edits.lacks_reference_rows(project, found):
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
                "enough only when two alternatives differ and every attribute has a direction.",
                "warning",
            )

    def _in_question(self, faulty: list[Cell]) -> Cell:
        """The cell at the cursor if it is at fault, or else the first that is."""
        view, project = self._view, self._workspace.project
        name, column = view.current_name, view.table.columns[view.currentIndex().column()]
        if name is None or isinstance(column, cells.Fixed):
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

    def _add_reference_rows(self) -> None:
        document = self._workspace.document
        project = edits.with_first_reference_rows(document.project, document.registry)
        document.edit("add reference rows", project)

    def _move_values(self) -> None:
        project = edits.with_bounds_exchanged(self._workspace.project)
        self._workspace.document.edit("move values", project)
