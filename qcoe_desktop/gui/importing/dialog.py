"""The dialog that turns a table into a project."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QHBoxLayout,
    QInputDialog,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.word_order import ask_order
from qcoe_desktop.gui.importing.frame import ReadingDialog
from qcoe_desktop.gui.importing.preview import Preview
from qcoe_desktop.gui.importing.questions import (
    direction_question,
    doubt_question,
    names_its_output,
    units_question,
    with_answer,
)
from qcoe_desktop.gui.importing.settings import MeaningSettings, ReadingSettings
from qcoe_desktop.gui.importing.wording import CONTROLS, UNIT_ROLES, error_text, in_window
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.text import as_caption, as_markup
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted
from qcoe_desktop.tables.cells.numbers import NOT_A_NUMBER
from qcoe_desktop.tables.drafts import Draft, start_draft
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.table import ATTRIBUTE_ROLES, BOUND_ROLES, Role

_MOST_LISTED = 25
#: More would not fit. The lists above the columns give the rest.
_MOST_ANSWERS = 4


def ask_import(
    parent: QWidget | None, registry: Registry, paths: Sequence[PathLike] = (), text: str = ""
) -> Project | None:
    """Import files, or pasted `text`. None if cancelled."""
    dialog = ImportDialog(parent, registry, paths, text)
    return dialog.project if dialog.run() else None


class ImportDialog(ReadingDialog):
    """`project` is what Import would give.

    It is None while the table is being read, is at fault, or is likely to be misread until the
    `question` is answered.
    """

    def __init__(
        self, parent: QWidget | None, registry: Registry, paths: Sequence[PathLike], text: str = ""
    ) -> None:
        super().__init__(parent, "Import a table")
        self.project: Project | None = None
        self._registry, self._paths, self._text = registry, tuple(paths), text
        self._draft = Draft()
        #: The fields of `TableOptions` that answers have set, and that no control shows.
        self._answers: dict[str, Any] = {}
        #: Whether the draft's table was read with other settings than those on show.
        self._stale = True
        self.settings = ReadingSettings()
        self.settings.offer((), ())
        self.question = theme.Notice(self)
        self.preview = Preview()
        self.meaning = MeaningSettings()
        self.left_out = QPushButton(autoDefault=False)
        self.left_out.setMenu(QMenu(self.left_out))
        self.leave_row = QAction(CONTROLS["--drop-rows"], self.preview)
        self.preview.addAction(self.leave_row)
        self.preview.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("What was assumed or left out")
        self.notes.setFixedHeight(self.fontMetrics().lineSpacing() * 5 + 14)
        self._lay_out()
        self.settings.changed.connect(self._read_afresh)
        self.meaning.changed.connect(self._read)
        self.meaning.costs.clicked.connect(self._set_shape)
        self.preview.role_chosen.connect(self._set_role)
        self.preview.order_wanted.connect(self._ask_order)
        self.preview.ideal_wanted.connect(self._ask_ideal)
        self.leave_row.triggered.connect(self._leave_row_out)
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
        below = QHBoxLayout()
        below.addWidget(self.meaning)
        below.addStretch()
        self.body.addLayout(top)
        self.body.addWidget(self.question)
        self.body.addWidget(self.preview, 1)
        self.body.addLayout(below)
        self.body.addWidget(self.notes)
        self.foot.insertWidget(0, self.left_out)
        self.left_out.hide()
        self.close_layout(1240, 660)
        meaning = self.meaning
        order = (meaning.job, meaning.missing, meaning.scenarios, meaning.costs, self.notes)
        for first, second in zip((self.preview, *order), (*order, self.left_out), strict=True):
            QWidget.setTabOrder(first, second)
        self.preview.setFocus()

    def _options(self) -> TableOptions:
        return replace(self.meaning.added_to(self.settings.options()), **self._answers)

    def _read(self) -> None:
        self._stale = True
        self._update(self._draft)

    def _read_afresh(self) -> None:
        """The answers were about rows and columns that may no longer be there."""
        self._answers = {}
        self._read()

    def _answer(self, answer: Mapping[str, object]) -> None:
        answer = dict(answer)
        if "transpose" in answer:
            box = self.settings.transpose
            box.setCurrentIndex(box.findData(answer.pop("transpose")))
        if "scenarios" in answer:
            self.meaning.scenarios.setChecked(bool(answer.pop("scenarios")))
        self._answers = with_answer(self._answers, answer)
        self._read()

    def _leave_row_out(self) -> None:
        if self._draft.table and (index := self.preview.currentIndex()).isValid():
            self._answer({"drop_rows": (self._draft.table.rows[index.row()],)})

    def _set_role(self, column: int, role: Role) -> None:
        self._update(self._draft.with_roles({column: role}))

    def _confirm_directions(self) -> None:
        roles = self._draft.roles
        self._update(self._draft.with_roles({at: roles.of[at] for at in roles.unsettled}))

    def _keep_column(self, name: str) -> None:
        self._update(self._draft.with_kept(name))

    def _set_shape(self, costs: bool) -> None:
        # Costs turn every scenario round, and every input into work done.
        self._stale |= self.meaning.scenarios.isChecked() or bool(self.preview.captions)
        self._update(self._draft.with_shape(costs))

    def _ask_order(self, column: int) -> None:
        draft = self._draft
        words = draft.levels.get(column) or draft.unordered[column]
        if levels := ask_order(self, draft.names[column], words):
            self._update(draft.with_levels(column, levels))

    def _ask_ideal(self, column: int) -> None:
        draft, name = self._draft, self._draft.names[column]
        question = as_markup(f"Which level of {quoted(name)} is best?")
        earlier = draft.choices.ideals.get(name, "")
        level, given = QInputDialog.getText(self, "Best in the middle", question, text=earlier)
        if given and level.strip():
            self._update(draft.with_ideal(column, level.strip()))

    def _update(self, draft: Draft) -> None:
        self._draft, self.project = draft, None
        if draft.table is not None:
            self.preview.show_draft(draft)
        source, options, registry = (self._paths, self._text), self._options(), self._registry
        stale, first = self._stale, not draft.flags

        def work(_monitor: object) -> Draft:
            fresh = draft
            if stale:
                fresh = replace(start_draft(*source, options, registry), choices=draft.choices)
            if first and fresh.table and fresh.table.quasiconvex:
                return fresh.finished(replace(options, quasiconvex=True))
            return fresh.finished(options)

        self.start(work)

    def show_result(self, result: Draft) -> None:
        if not self._draft.flags and result.table and result.table.quasiconvex:
            self.meaning.costs.setChecked(True)
        self._draft, self._stale = result, False
        self.settings.offer(result.flags, result.sheets)
        options = self._options()
        job = options.job or ("benchmark" if names_its_output(result) else None)
        self.preview.captions = UNIT_ROLES[options.quasiconvex] if job == "benchmark" else {}
        self.preview.show_draft(result)
        told = result.imported or result.table
        waits = self._ask(result)
        notes = told.notes if told and not waits else ()  # they may be about a misreading
        self.notes.setPlainText("\n".join(map(in_window, notes)))
        self.notes.setVisible(bool(notes))
        self._show_left_out(result)
        if waits:
            self.notice.clear()
            self.summary.setText("Answer the question above first")
        elif result.imported is None:
            assert result.error is not None
            self._show_fault(result.error)
        else:
            self._show_project(result.imported.project)

    def _ask(self, draft: Draft) -> bool:
        """Put the most pressing question. True if the import must wait for its answer."""
        if doubts := sorted(draft.roles.doubts, key=lambda doubt: not doubt.stops):
            doubt = doubts[0]
            buttons: list[Remedy] = [
                (a.label, partial(self._answer, a.options)) for a in doubt.answers
            ]
            if doubt.kind == "column":
                buttons[0] = (buttons[0][0], partial(self._keep_column, doubt.subject))
            self.question.say(doubt_question(doubt), "warning", buttons[:_MOST_ANSWERS])
            return doubt.stops
        confirm = ("These are right", self._confirm_directions)
        costs, waits = self.meaning.costs.isChecked(), self._lacks_output(draft)
        text = units_question(draft, costs) if self.preview.captions else direction_question(draft)
        self.question.say(text if draft.table else "", "warning", [] if waits else [confirm])
        return waits

    def _lacks_output(self, draft: Draft) -> bool:
        return bool(self.preview.captions and draft.table and not draft.roles.having(*BOUND_ROLES))

    def _show_project(self, project: Project) -> None:
        self.project = project
        self.meaning.show_job(project.job)
        counts = [counted(len(project.real_rows), "alternative")]
        kind = "scenario" if self.meaning.scenarios.isChecked() else "attribute"
        counts.append(counted(len(project.attributes), kind))
        if pairs := sum(standard.pair_counts(project).values()):
            counts.append(counted(pairs, "preference"))
        self.ready(", ".join(counts))

    def _show_left_out(self, draft: Draft) -> None:
        """List it, with a way to bring back each row that was only taken for workings."""
        menu, table = self.left_out.menu(), draft.table
        menu.clear()
        found = draft.roles.left_out(table) if table else []
        found = list(draft.imported.project.left_out) if draft.imported else found
        spare = {each: row for row, each in table.spare_rows.items()} if table else {}
        for each in found[:_MOST_LISTED]:
            text = as_caption(f"{each.kind} {quoted(each.name)}: {each.reason}"[:150])
            if (row := spare.get(each)) is None:
                menu.addAction(text[:1].upper() + text[1:]).setEnabled(False)
            else:
                menu.addAction(f"Bring back {text}", partial(self._answer, {"keep_rows": (row,)}))
        if len(found) > _MOST_LISTED:
            menu.addAction(f"… and {len(found) - _MOST_LISTED:,} more").setEnabled(False)
        kinds = [each.kind for each in found]
        counts = (counted(kinds.count(kind), kind) for kind in ("row", "column") if kind in kinds)
        self.left_out.setText(f"{CONTROLS['--keep-rows']}: {listed(counts)}")
        self.left_out.setVisible(bool(found))

    def _show_fault(self, error: InputError) -> None:
        draft, remedies = self._draft, list[Remedy]()
        attributes = draft.roles.having(*ATTRIBUTE_ROLES)
        for column in [at for at in draft.unordered if at in attributes][:1]:
            text = f"The words of {quoted(draft.names[column])} have no order yet."
            self.refuse(text, [("Put them in order…", partial(self._ask_order, column))])
            return
        for column in draft.roles.having(Role.FREE) if "--ideal" in error.cure else ():
            if draft.names[column] not in draft.choices.ideals:
                text = f"Which level of {quoted(draft.names[column])} is best?"
                self.refuse(text, [("Say which…", partial(self._ask_ideal, column))])
                return
        if error.problem.endswith(NOT_A_NUMBER[0]):
            lenient = replace(draft, choices=replace(draft.choices, lenient=True))
            remedies.append(("Take such cells as empty", lambda: self._update(lenient)))
        in_title = not error.file or [Path(error.file)] == list(map(Path, self._paths))
        self.refuse(error_text(error, name_file=not in_title), remedies)
