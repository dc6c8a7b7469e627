"""The window's menus and their shortcuts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.files.project_file import Filing
from qcoe_desktop.gui.group.questionnaire import Questionnaires
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.shell.help_menu import Help
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.text import as_caption
from qcoe_desktop.gui.widgets.typing_focus import commit_typing, press_in_focus
from qcoe_desktop.tables.formats import FileFormat, export_project, writable_formats
from qcoe_resources import EXAMPLES

Keys = QKeySequence.StandardKey

_MODES = {
    theme.Mode.SYSTEM: "Follow the &system",
    theme.Mode.LIGHT: "&Light",
    theme.Mode.DARK: "&Dark",
}


@dataclass(frozen=True, kw_only=True)
class WindowActions:
    """What the menus ask of the window."""

    new_project: Callable[[], None]
    choose_project: Callable[[], None]
    import_table: Callable[[], None]
    export_report: Callable[[], None]
    close_project: Callable[[], None]
    manage_plugins: Callable[[], None]
    help: Help
    questionnaires: Questionnaires
    pages: Mapping[str, Callable[[], None]]


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, workspace: Workspace, filing: Filing, actions: WindowActions
    ) -> None:
        super().__init__(window)
        self._window, self._workspace, self._filing = window, workspace, filing
        #: What makes no sense on the start page.
        self._need_project: list[QAction] = []
        bar = window.menuBar()
        self._add_file(bar.addMenu("&File"), actions)
        self._add_edit(bar.addMenu("&Edit"))
        self._add_view(bar.addMenu("&View"), actions)
        self._add_help(bar.addMenu("&Help"), actions.help)
        workspace.results.changed.connect(self._follow_results)
        self._follow_results()

    def enable(self, has_project: bool) -> None:
        for action in self._need_project:
            action.setEnabled(has_project)

    def _follow_results(self) -> None:
        self._cancel.setEnabled(self._workspace.results.state is State.SOLVING)

    def _add(self, menu: QMenu, caption: str, act: Callable[[], object], keys: str = "") -> QAction:
        def run() -> None:
            commit_typing(self._window)
            act()

        action = menu.addAction(caption)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(run)
        return action

    def _add_file(self, menu: QMenu, actions: WindowActions) -> None:
        filing = self._filing
        self._add(menu, "&New", actions.new_project, "Ctrl+N")
        self._add(menu, "&Open…", actions.choose_project, "Ctrl+O")
        self._fill_when_shown(menu.addMenu("Open &recent"), self._list_recent)
        examples = menu.addMenu("Open e&xample")
        for name, path in EXAMPLES.items():
            self._add(examples, name.capitalize(), partial(filing.open, path))
        self._add(menu, "&Import a table…", actions.import_table, "Ctrl+I")
        menu.addSeparator()
        self._need_project += [
            self._add(menu, "&Save", filing.save, "Ctrl+S"),
            self._add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S"),
        ]
        menu.addSeparator()
        self._need_project.append(
            self._add(menu, "&Export report…", actions.export_report, "Ctrl+E")
        )
        formats = menu.addMenu("Export &project as")
        self._fill_when_shown(formats, self._list_formats)
        asking = menu.addMenu("Q&uestionnaire")
        self._add(asking, "&Export…", actions.questionnaires.export)
        self._add(asking, "&Add replies…", actions.questionnaires.choose_replies)
        self._add(asking, "&Paste replies", actions.questionnaires.paste_replies)
        menu.addSeparator()
        self._need_project += [
            formats.menuAction(),
            asking.menuAction(),
            self._add(menu, "&Close project", actions.close_project, "Ctrl+W"),
        ]
        menu.addSeparator()
        self._add(menu, "P&lugins…", actions.manage_plugins)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q")

    def _add_edit(self, menu: QMenu) -> None:
        history = self._workspace.document.history
        undo = history.createUndoAction(self, "&Undo")
        redo = history.createRedoAction(self, "&Redo")
        undo.setShortcut(QKeySequence("Ctrl+Z"))
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addActions([undo, redo])
        menu.addSeparator()
        for caption, keys in (("Cu&t", Keys.Cut), ("&Copy", Keys.Copy), ("&Paste", Keys.Paste)):
            # The keys are only shown. As shortcuts they would be taken from the pages' widgets.
            shown = QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)
            action = menu.addAction(f"{caption}\t{shown}")
            action.triggered.connect(lambda *_, keys=keys: press_in_focus(self._window, keys))
            self._need_project.append(action)

    def _add_view(self, menu: QMenu, actions: WindowActions) -> None:
        results = self._workspace.results
        for number, (name, show) in enumerate(actions.pages.items(), 1):
            self._need_project.append(self._add(menu, f"&{name.title()}", show, f"Ctrl+{number}"))
        menu.addSeparator()
        self._need_project.append(self._add(menu, "&Solve again", results.restart, "F5"))
        self._cancel = self._add(menu, "&Cancel solving", results.cancel, "Shift+F5")
        menu.addSeparator()
        modes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for mode, caption in _MODES.items():
            action = group.addAction(self._add(modes, caption, partial(_use_theme, mode)))
            action.setCheckable(True)
            action.setChecked(mode is settings.theme_mode())

    def _add_help(self, menu: QMenu, helper: Help) -> None:
        explain = self._add(menu, "&Help on this page", helper.explain_view)
        # A Mac's F1 sets the brightness, and its key for help is another.
        keys = [QKeySequence("F1"), *QKeySequence.keyBindings(Keys.HelpContents)]
        explain.setShortcuts(list({each.toString(): each for each in keys}.values()))
        self._add(menu, "&Definitions", helper.show_definitions)
        menu.addSeparator()
        self._add(menu, "Open the &log", helper.open_log)
        self._add(menu, "&About", helper.about)

    @staticmethod
    def _fill_when_shown(menu: QMenu, fill: Callable[[QMenu], None]) -> None:
        def refill() -> None:
            menu.clear()
            fill(menu)
            if menu.isEmpty():
                menu.addAction("None").setEnabled(False)

        menu.aboutToShow.connect(refill)

    def _list_recent(self, menu: QMenu) -> None:
        for path in settings.recent_files():
            self._add(menu, as_caption(str(path)), partial(self._filing.open, path))

    def _list_formats(self, menu: QMenu) -> None:
        for kind in writable_formats(self._workspace.document.registry):
            self._add(menu, f"{as_caption(kind.title)}…", partial(self._export_as, kind))

    def _export_as(self, kind: FileFormat) -> None:
        filing, document = self._filing, self._workspace.document
        suggested = filing.suggested(kind.suffixes[0])
        if path := prompts.file_to_write(self._window, "Export project", kind.title, suggested):
            filing.export(path, partial(export_project, document.project, path, document.registry))


def _use_theme(mode: theme.Mode) -> None:
    settings.set_theme_mode(mode)
    theme.apply(mode)
