"""The dialog that turns a table into a project."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QPlainTextEdit, QVBoxLayout, QWidget

from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.importing.frame import ReadingDialog
from qcoe_desktop.gui.importing.preview import Preview
from qcoe_desktop.gui.importing.settings import ReadingSettings
from qcoe_desktop.gui.importing.wording import CONTROLS, error_text, in_window
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, listed
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.numbers import NOT_A_NUMBER
from qcoe_desktop.tables.drafts import Draft, start_draft
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import Role, Table


def ask_import(
    parent: QWidget | None, registry: Registry, paths: Sequence[PathLike] = (), text: str = ""
) -> Project | None:
    """Import files, or pasted `text`. None if cancelled."""
    dialog = ImportDialog(parent, registry, paths, text)
    return dialog.project if dialog.run() else None


class ImportDialog(ReadingDialog):
    """`project` is what Import would give; None while the table is being read, or is at fault."""

    def __init__(
        self, parent: QWidget | None, registry: Registry, paths: Sequence[PathLike], text: str = ""
    ) -> None:
        super().__init__(parent, "Import a table")
        self.project: Project | None = None
        self._registry, self._paths, self._text = registry, tuple(paths), text
        self._draft = Draft()
        #: Whether the draft's table was read with other settings than those on show.
        self._stale = True
        self._chosen = False
        self.settings = ReadingSettings()
        self.settings.offer((), ())
        self.preview = Preview()
        self.costs = QCheckBox(f"{CONTROLS['--quasiconvex']}: &lower is better")
        self.costs.setToolTip("The quasiconvex shape: the result is the highest possible cost.")
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was assumed or left out")
        self.notes.setFixedHeight(self.fontMetrics().lineSpacing() * 5 + 14)
        self._lay_out()
        self.settings.changed.connect(self._read)
        self.costs.clicked.connect(self._set_shape)
        self.preview.role_chosen.connect(self._set_role)
        self._read()

    def _lay_out(self) -> None:
        titles = QVBoxLayout()
        titles.setSpacing(2)
        names = listed((Path(path).name for path in self._paths), 3)
        titles.addWidget(theme.heading(names or "Pasted table"))
        titles.addWidget(theme.muted("Check each column's role in the list above it."))
        top = QHBoxLayout()
        top.addLayout(titles, 1)
        top.addWidget(self.settings, 0, Qt.AlignmentFlag.AlignBottom)
        self.body.addLayout(top)
        self.body.addWidget(self.preview, 1)
        self.body.addWidget(self.notes)
        self.foot.insertWidget(0, self.costs)
        self.close_layout(1180, 640)
        QWidget.setTabOrder(self.preview, self.notes)
        QWidget.setTabOrder(self.notes, self.costs)
        self.preview.setFocus()

    def _options(self) -> TableOptions:
        return replace(self.settings.options(), quasiconvex=self.costs.isChecked())

    def _read(self) -> None:
        self._stale = True
        self._update(self._draft)

    def _set_role(self, column: int, role: Role) -> None:
        self._chosen = True
        self._update(self._draft.with_role(column, role))

    def _set_shape(self, costs: bool) -> None:
        self._update(self._draft.with_shape(costs))

    def _update(self, draft: Draft) -> None:
        self._draft, self.project = draft, None
        if draft.table is not None:
            self.preview.show_table(draft.table, draft.roles)
        source, options, registry = (self._paths, self._text), self._options(), self._registry
        stale, chosen, first = self._stale, self._chosen, not draft.flags

        def work(_monitor: object) -> Draft:
            fresh = start_draft(*source, options, registry) if stale else draft
            fresh = fresh.with_roles_of(draft) if stale and chosen else fresh
            if first and fresh.table and fresh.table.quasiconvex:
                return fresh.finished(replace(options, quasiconvex=True))
            return fresh.finished(options)

        self.start(work)

    def show_result(self, result: Draft) -> None:
        if not self._draft.flags and result.table and result.table.quasiconvex:
            self.costs.setChecked(True)
        self._draft, self._stale = result, False
        self.settings.offer(result.flags, result.sheets)
        self.preview.show_table(result.table or Table((), ()), result.roles)
        told = result.imported or result.table
        self.notes.setPlainText("\n".join(map(in_window, told.notes if told else ())))
        self.notes.setVisible(bool(told and told.notes))
        if result.imported is None:
            assert result.error is not None
            self._show_fault(result.error)
            return
        self.project = project = result.imported.project
        counts = [counted(len(project.on_offer), "alternative")]
        counts.append(counted(len(project.attributes), "attribute"))
        if pairs := sum(standard.pair_counts(project).values()):
            counts.append(counted(pairs, "preference"))
        self.ready(", ".join(counts))

    def _show_fault(self, error: InputError) -> None:
        remedies: list[tuple[str, Callable[[], object]]] = []
        if error.problem.endswith(NOT_A_NUMBER[0]):
            lenient = replace(self._draft, lenient=True)
            remedies.append(("Take such cells as empty", lambda: self._update(lenient)))
        in_title = not error.file or [Path(error.file)] == list(map(Path, self._paths))
        self.refuse(error_text(error, name_file=not in_title), remedies)
