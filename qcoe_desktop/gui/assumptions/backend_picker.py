"""The backend picker."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QLabel, QRadioButton, QVBoxLayout, QWidget

from qcoe_desktop.engine.plugins.registry import AUTO
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.assumptions.cards import INDENT
from qcoe_desktop.gui.shell.plugin_list import PluginList as PluginList
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import as_caption, plain_label
from qcoe_desktop.installed import all_plugins as all_plugins


def _indented(label: QLabel) -> QLabel:
    label.setContentsMargins(INDENT, 0, 0, 0)
    return label


class BackendPicker(QWidget):
    """A backend that refuses the project says why, and can be chosen once it no longer does."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._results = workspace.results
        self.buttons: dict[str, QRadioButton] = {}
        self.refusals: dict[str, QLabel] = {}
        self.notice = theme.Notice(self, stacked=True)
        layout = QVBoxLayout(self)
        layout.setSpacing(3)
        layout.addWidget(theme.muted("All give the same values. They differ in speed."))
        layout.addWidget(self.notice)
        backends = workspace.document.registry.backends
        summaries = {AUTO: "Whichever expects to be quickest on this project."}
        for name, summary in (summaries | {key: b.summary for key, b in backends.items()}).items():
            self.buttons[name] = QRadioButton("Automatic" if name == AUTO else as_caption(name))
            self.buttons[name].setAccessibleDescription(summary)
            self.buttons[name].clicked.connect(partial(self._choose, name))
            self.refusals[name] = _indented(theme.styled(plain_label(), "warning"))
            layout.addSpacing(theme.SPACING)
            layout.addWidget(self.buttons[name])
            layout.addWidget(_indented(theme.muted(summary)))
            layout.addWidget(self.refusals[name])
        layout.addStretch()
        self.display({})

    def display(self, refusals: Mapping[str, str]) -> None:
        chosen, envelope = self._results.backend, self._results.envelope
        for name, button in self.buttons.items():
            button.setChecked(name == chosen)
            button.setEnabled(name == chosen or name not in refusals)
            self.refusals[name].setText(refusals.get(name, ""))
            self.refusals[name].setVisible(name in refusals)
        ran = f" (now {envelope.backend})" if envelope is not None and chosen == AUTO else ""
        self.buttons[AUTO].setText(as_caption(f"Automatic{ran}"))
        text = f"There are no results with {chosen}." if chosen in refusals else ""
        self.notice.say(text, "error", [("Use Automatic", self.buttons[AUTO].click)])

    def _choose(self, name: str, _: bool = False) -> None:
        self._results.use_backend(name)
