"""The few questions that the window must have answered before it goes on."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from qcoe_desktop.gui.shell import settings

Role = QMessageBox.ButtonRole


def ask(parent: QWidget, text: str, choices: Mapping[str, Role], wary: bool = False) -> Role:
    """The role of the button that was chosen. Cancel is added, and is the default if `wary`."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, "QCoE Desktop", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(caption, role) for caption, role in choices.items()]
    box.setEscapeButton(cancel := box.addButton("Cancel", Role.RejectRole))
    box.setDefaultButton(cancel if wary else buttons[0])
    box.exec()
    box.deleteLater()
    return box.buttonRole(box.clickedButton())


def file_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(settings.last_folder()), kinds)
    return Path(name) if name else None


def file_to_write(parent: QWidget, title: str, kind: str, suggested: Path) -> Path | None:
    """A name with no suffix gets that of `suggested`, before the user is asked about replacing."""
    dialog = QFileDialog(parent, title, str(suggested.parent), f"{kind} (*{suggested.suffix})")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggested.suffix)
    dialog.selectFile(suggested.name)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
