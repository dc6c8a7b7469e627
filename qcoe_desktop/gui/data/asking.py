"""What has to be asked before an edit of the table can be made."""

from collections.abc import Collection, Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing.assumptions import with_attribute
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import local_level, offer_words, typed_level
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.state.document import Document
from qcoe_desktop.gui.widgets.text import plain_label
from qcoe_desktop.model.errors import InputError, listed, quoted
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import counted


class _IdealDialog(QDialog):
    def __init__(self, parent: QWidget, project: Project, column: int, span: Sequence[float]):
        super().__init__(parent)
        self._attribute = attribute = project.attributes[column]
        self.level = 0.0
        self.setWindowTitle("Ideal level")
        low, high = (local_level(attribute, end) for end in span)
        self.field, self.fault = QLineEdit(), theme.Notice()
        self.field.setAccessibleName("Ideal level")
        offer_words(self.field, list(attribute.levels), self.accept)
        choices = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choices.Ok | choices.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(f"Which level of {attribute.name} is best?"))
        layout.addWidget(self.field)
        reach = f"The table runs from {low} to {high} {attribute.unit}".rstrip()
        layout.addWidget(theme.muted(f"{reach}. The ideal level sets the top of the scale."))
        layout.addWidget(self.fault)
        layout.addWidget(buttons)
        self.setMinimumWidth(22 * self.fontMetrics().height())

    def accept(self) -> None:
        try:
            self.level = typed_level(self._attribute, self.field.text())
        except InputError as error:
            self.fault.say(str(error), "error")
        else:
            super().accept()


def with_ideals_asked(
    parent: QWidget, project: Project, registry: Registry, among: Collection[str]
) -> Project | None:
    """Ask for the ideal levels, `among` these, that the reference rows need. None if cancelled."""
    found = in_force(project, registry)
    if found.unread or reference_rows.has_values(project):
        return project
    low, high = reference_rows.extremes(project, found)
    for name in reference_rows.missing_ideals(project, found):
        if name not in among:
            continue
        column = project.column_of[name]
        dialog = _IdealDialog(parent, project, column, (low[column], high[column]))
        accepted = dialog.exec()
        dialog.deleteLater()
        if not accepted:
            return None
        project = with_attribute(project, name, ideal=dialog.level)
    return project


def say_missing_ideals(notice: theme.Notice, document: Document) -> bool:
    """Say so, with the remedy, if there is no scale for want of an ideal level."""
    project, found = document.project, document.in_force
    needless = found.unread or reference_rows.has_values(project)
    missing = [] if needless else reference_rows.missing_ideals(project, found)

    def ask() -> None:
        if asked := with_ideals_asked(notice, document.project, document.registry, missing):
            document.edit("set the ideal level", asked)

    if missing:
        text = f"Best in the middle, with no ideal level: {listed(missing)}. The scale needs one."
        notice.say(text, "warning", [("Give the ideal level…", ask)])
    return bool(missing)


def rather_exclude(parent: QWidget, names: Sequence[str], answers: int) -> bool | None:
    """Whether to exclude rows and keep their answers, or to delete both. None for neither."""
    text = (
        f"Deleting {listed(map(quoted, names), 3)} also deletes {counted(answers, 'answer')}.\n\n"
        "An excluded row is not on offer, but its answers still say what you value."
    )
    role = prompts.Role
    choices = {"Exclude instead": role.AcceptRole, "Delete": role.DestructiveRole}
    return {role.AcceptRole: True, role.DestructiveRole: False}.get(
        prompts.ask(parent, text, choices)
    )
