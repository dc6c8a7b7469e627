"""The list of plugins, where outside ones are installed, switched off and removed."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.engine.plugins import user_folder
from qcoe_desktop.engine.plugins.registry import PluginInfo, Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.files.prompts import Role
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.installed import all_plugins
from qcoe_desktop.model.errors import listed

_RESTART = "Restart QCoE Desktop for that to take effect."


class PluginList(QWidget):
    """Plugins are loaded as the program starts, so every change waits for the next start."""

    def __init__(self) -> None:
        super().__init__()
        self.notices: list[theme.Notice] = []
        self.notice = theme.Notice(self, stacked=True)
        self._plugins: list[PluginInfo] = []
        self._rows = QWidget()
        self._worker = Worker(self)
        self._worker.finished.connect(lambda then: then())
        self._worker.failed.connect(lambda error: self.notice.say(str(error), "error"))
        top = QHBoxLayout()
        top.addWidget(theme.button("Install a plugin…", self._choose_wheels))
        top.addStretch()
        self._layout = QVBoxLayout(self)
        self._layout.addLayout(top)
        self._layout.addWidget(self.notice)
        self._layout.addWidget(self._rows)
        self._layout.addStretch()
        if user_folder.is_safe_start():
            self.notice.say("QCoE Desktop was started without outside plugins.")

    def fill(self, plugins: list[PluginInfo]) -> None:
        self._plugins, self.notices = plugins, []
        earlier, self._rows = self._rows, QWidget()
        rows = QVBoxLayout(self._rows)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.setSpacing(3)
        self._layout.replaceWidget(earlier, self._rows)
        earlier.hide()
        earlier.deleteLater()
        homes, off = {each.name for each in user_folder.homes()}, user_folder.switched_off()
        waiting = sorted(homes - {each.package for each in plugins})
        new = [PluginInfo(name, "a wheel", package=name, off=True) for name in waiting]
        for plugin in new + sorted(plugins, key=lambda each: (not each.faults, each.shipped)):
            if not plugin.from_wheel or plugin.package in homes:
                self._add(rows, plugin, plugin.package in homes, plugin.package in off)

    def _add(self, rows: QVBoxLayout, plugin: PluginInfo, removable: bool, off: bool) -> None:
        rows.addSpacing(theme.SPACING)
        rows.addLayout(top := QHBoxLayout())
        top.addWidget(theme.heading(plugin.name), 1)
        actions: dict[str, Callable[[], None]] = {}
        if plugin.package and not plugin.shipped:
            actions["Switch on" if off else "Switch off"] = partial(self._switch, plugin, off)
            actions |= {"Remove…": partial(self._remove, plugin.package)} if removable else {}
        for caption, act in actions.items():
            top.addWidget(button := theme.button(caption, act))
            button.setAccessibleDescription(plugin.name)
        provides = listed(f"the {kind} {name}" for kind, name, _ in plugin.provides)
        state = "It is not loaded" if plugin.off else f"It provides {provides or 'nothing'}"
        rows.addWidget(theme.muted(f"From {plugin.origin}. {state}."))
        for fault in plugin.faults:
            self.notices.append(theme.Notice(self._rows))
            self.notices[-1].say(f"{fault}. Reinstall it, or tell its author.", "error")
            rows.addWidget(self.notices[-1])

    def _choose_wheels(self) -> None:
        from qcoe_desktop.engine.plugins import user_wheels

        def confirm(wheels: list[user_wheels.Wheel]) -> None:
            titles = listed(wheel.title for wheel in wheels)
            question = f"Install {titles}?\n\n{user_wheels.WARNING}"
            if prompts.ask(self, question, {"&Install": Role.YesRole}, wary=True) is Role.YesRole:
                self._change(partial(user_wheels.install, wheels), f"Installed {titles}.")

        folder, kinds = str(settings.last_folder()), "Python wheels (*.whl)"
        if paths := QFileDialog.getOpenFileNames(self, "Install a plugin", folder, kinds)[0]:
            self._worker.start(lambda _: partial(confirm, user_wheels.examine(paths)))

    def _remove(self, package: str) -> None:
        from qcoe_desktop.engine.plugins import user_wheels

        question = f"Remove {package}?\n\nProjects that use it keep their settings for it."
        if prompts.ask(self, question, {"&Remove": Role.YesRole}, wary=True) is Role.YesRole:
            self._change(partial(user_wheels.remove, package), f"Removed {package}.")

    def _switch(self, plugin: PluginInfo, on: bool) -> None:
        done = f"Switched {plugin.package} {'on' if on else 'off'}."
        self._change(partial(user_folder.switch, plugin.package, on), done)

    def _change(self, work: Callable[[], None], done: str) -> None:
        def show() -> None:
            self.notice.say(f"{done} {_RESTART}", "good")
            self.fill(self._plugins)

        def run(_: object) -> Callable[[], None]:
            work()
            return show

        self._worker.start(run)


class PluginDialog(QDialog):
    """The list, for when no project is open too."""

    def __init__(self, parent: QWidget, registry: Registry) -> None:
        super().__init__(parent)
        self.setWindowTitle("Plugins")
        self.plugins = PluginList()
        area = QScrollArea(widgetResizable=True)
        area.setWidget(self.plugins)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(area)
        layout.addWidget(close)
        self.resize(620, 520)
        listing = Worker(self)
        listing.finished.connect(self.plugins.fill)
        listing.start(lambda _: all_plugins(registry))
