"""A constraint's card filled in with no window, for its author's tests."""

import os

from PySide6.QtWidgets import QApplication

from qcoe_desktop.engine.constraints.definition import ConstraintType
from qcoe_desktop.engine.constraints.plugin_checks import made_by
from qcoe_desktop.engine.plugins.registry import Registry, blaming
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.cards import Card
from qcoe_desktop.gui.assumptions.review import review
from qcoe_desktop.gui.state.workers import stop_all
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model import checks
from qcoe_desktop.model.errors import SaveError
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project, Settings

_WIDTH = 760


def rehearse(
    kind: ConstraintType,
    project: Project,
    registry: Registry,
    entries: Settings,
    picture: PathLike | None,
) -> tuple[Settings, str, tuple[str, ...], str]:
    """The settings that the card stores, its sentence, its details and its notice."""
    if QApplication.instance() is None:
        QApplication(["qcoe", "-platform", "offscreen"])
        theme.apply(theme.Mode.LIGHT)
    workspace, index = Workspace(project, registry), len(project.constraints)
    try:
        with blaming(kind.name), made_by(kind.name):
            card = Card(workspace, kind.name, kind)
        card.switch.click()
        card.display(index, last=True)
        editors = card.form.record.editors
        for key, value in entries.items():
            editors[checks.choice(key, editors, "entries", "a field's key")].edited.emit(
                value, None
            )
            card.display(index, last=True)
        verdict = review(workspace.project, registry).verdicts[index]
        card.judge(verdict)
        card.setFixedWidth(_WIDTH)
        card.grab()  # lays it out, so that its lists know their heights
        card.resize(_WIDTH, max(card.heightForWidth(_WIDTH), card.minimumSizeHint().height()))
        if picture is not None and not card.grab().save(os.fspath(picture)):
            raise SaveError(f"{picture} could not be written. Name a .png in a folder that exists.")
        stored = workspace.project.constraints[index].settings
        return stored, verdict.sentence, verdict.details, card.notice.text()
    finally:
        stop_all(workspace)
