"""The main window: the start page, then the analyst's path from data to results.

Dialogs and readers are imported where they are used, so that the window shows sooner.
"""

from collections.abc import Sequence
from functools import cached_property, partial
from pathlib import Path

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QMainWindow,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.reference_rows import has_values
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.files.project_file import Filing
from qcoe_desktop.gui.files.recovery import Recovery
from qcoe_desktop.gui.group import shows_group
from qcoe_desktop.gui.group.questionnaire import Questionnaires
from qcoe_desktop.gui.help import in_view, manual
from qcoe_desktop.gui.people.switcher import PersonSwitcher
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.shell.help_menu import Help
from qcoe_desktop.gui.shell.menus import Menus, WindowActions
from qcoe_desktop.gui.shell.pages import Pages
from qcoe_desktop.gui.shell.start_page import StartPage
from qcoe_desktop.gui.shell.status_bar import Status
from qcoe_desktop.gui.state.workers import stop_all
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.keys import native
from qcoe_desktop.gui.widgets.typing_focus import UndoPassing, commit_typing
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import listed, quoted
from qcoe_desktop.model.project import Project

_FIRST_SIZE = QSize(1366, 820)
_MANY_CELLS = 500


class MainWindow(QMainWindow):
    def __init__(self, registry: Registry | None = None) -> None:
        super().__init__()
        self.workspace = Workspace(registry=registry, parent=self)
        self.has_project = False
        self._may_close = False
        self.file_notice, self.recovery_notice = theme.Notice(), theme.Notice()
        self.plugin_notice, self.fault_notice = theme.Notice(), theme.Notice()
        self.filing = Filing(self.workspace.document, self.file_notice, self)
        self.questionnaires = Questionnaires(self, self.workspace)
        self._opening = QLabel("Opening…", alignment=Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self.pages = Pages(self.workspace, self._stack)
        self.path = theme.styled(QTabBar(), "path")
        self.status = Status(self.workspace)
        self._bar = self._path_bar()
        self._lay_out()
        self.help = Help(self, self._pages_in_view)
        self._menus = Menus(self, self.workspace, self.filing, self._menu_actions())
        self._connect()
        UndoPassing(self)
        Recovery(self.filing, self.recovery_notice, self)
        self.setWindowIcon(theme.icon())
        self.setAcceptDrops(True)
        self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))
        settings.restore_layout(self)
        self._enter(has_project=False)

    @cached_property
    def start(self) -> StartPage:
        page = StartPage()
        page.new_requested.connect(self.new_project)
        page.import_requested.connect(self.import_table)
        page.open_requested.connect(self.choose_project)
        page.file_requested.connect(self.filing.open)
        self._stack.addWidget(page)
        return page

    def showEvent(self, event: QShowEvent) -> None:
        if not self.has_project:
            self._show_start()
        super().showEvent(event)

    def show_page(self, name: str) -> None:
        self.path.setCurrentIndex(list(self.pages).index(name))
        self._stack.setCurrentWidget(self.pages[name])

    def new_project(self) -> None:
        self.filing.when_safe(lambda: self.filing.adopt(Project()))

    def choose_project(self) -> None:
        kinds = f"QCoE projects (*{storage.SUFFIX});;All files (*)"
        if path := prompts.file_to_open(self, "Open project", kinds):
            self.open_files([path])

    def open_files(self, paths: Sequence[Path]) -> None:
        """Open the first project among these, or else take them as replies or as tables."""
        from qcoe_desktop.questionnaire.replies import holds_replies
        from qcoe_desktop.tables.importing import is_project_file

        projects = [path for path in paths if is_project_file(path)]
        if projects:
            self.filing.open(projects[0])
        elif any(map(holds_replies, paths)):
            self._add_replies(paths)
        else:
            self.import_table(paths)

    def import_table(self, paths: Sequence[Path] = ()) -> None:
        from qcoe_desktop.gui.importing.dialog import ask_import
        from qcoe_desktop.gui.importing.frame import choose_files

        registry = self.workspace.document.registry
        paths = paths or choose_files(self, "Import a table", registry)
        if paths and (project := ask_import(self, registry, paths)) is not None:
            self.filing.when_safe(lambda: self.filing.adopt(project, saved=False, tables=paths))

    def export_report(self) -> None:
        from qcoe_desktop.gui.exporting.dialog import ask_export

        if written := ask_export(self, self.workspace, self.filing.inputs):
            self.status.note(f"Exported {written.name}")

    def close_project(self) -> None:
        def leave() -> None:
            self.filing.adopt(Project())
            self._show_start()

        self.filing.when_safe(leave)

    def manage_plugins(self) -> None:
        from qcoe_desktop.gui.shell.plugin_list import PluginDialog

        dialog = PluginDialog(self, self.workspace.document.registry)
        dialog.exec()
        stop_all(dialog)
        dialog.deleteLater()

    def report_fault(self, text: str) -> None:
        """Say that something failed unexpectedly, and make sure of the recovery copy."""
        self.filing.autosave.write_now()
        remedies = [("Save", self.filing.save)] if self.filing.modified else []
        self.fault_notice.say(text, "error", [*remedies, ("Dismiss", self.fault_notice.clear)])

    def shut_down(self) -> None:
        """Close without a question, leaving no work running and no recovery copy."""
        self._may_close = True
        self.close()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing(self)
        if not self._may_close and (self.filing.modified or self.filing.busy):
            event.ignore()
            # Qt drops a request to close that is made from inside this event.
            self.filing.when_safe(lambda: QTimer.singleShot(0, self, self.shut_down))
            return
        settings.save_layout(self)
        self.hide()
        self.filing.autosave.release()
        stop_all(self)
        event.accept()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.filing.look_for_changes()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _files_in(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The program that they came from is frozen until this event returns.
            QTimer.singleShot(0, self, lambda: self.open_files(paths))

    def _add_replies(self, paths: Sequence[Path]) -> None:
        if self.has_project:
            self.questionnaires.add(paths)
        else:
            text = "These are replies to a questionnaire. Open its project first, then add them."
            self.file_notice.say(text, "warning", [("Dismiss", self.file_notice.clear)])

    def _menu_actions(self) -> WindowActions:
        return WindowActions(
            new_project=self.new_project,
            choose_project=self.choose_project,
            import_table=self.import_table,
            export_report=self.export_report,
            close_project=self.close_project,
            manage_plugins=self.manage_plugins,
            help=self.help,
            questionnaires=self.questionnaires,
            pages={name: partial(self.show_page, name) for name in self.pages},
        )

    def _pages_in_view(self) -> list[Path]:
        name = list(self.pages)[self.path.currentIndex()] if self.has_project else manual.START
        page = self.pages[name] if self.has_project else self.start
        project, registry = self.workspace.project, self.workspace.document.registry
        job = "group" if shows_group(project) else job_of(project, registry)
        return in_view.pages_for(name, page, job)

    def _path_bar(self) -> QFrame:
        self.path.setAccessibleName("Steps")
        self.path.setExpanding(False)
        self.path.setUsesScrollButtons(False)
        for number, name in enumerate(self.pages, 1):
            tab = self.path.addTab(f"{number}  {name.title()}")
            self.path.setTabToolTip(tab, native(f"Ctrl+{number}"))
        bar = theme.styled(QFrame(), "bar")
        row = QHBoxLayout(bar)
        row.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, 0)
        row.addWidget(self.path)
        row.addStretch()
        row.addWidget(PersonSwitcher(self.workspace, bar))
        row.addWidget(theme.button("Export report…", self.export_report, "flat", native("Ctrl+E")))
        return bar

    def _lay_out(self) -> None:
        self._stack.addWidget(self._opening)
        layout = QVBoxLayout(centre := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self._bar)
        for each in (self.fault_notice, self.file_notice, self.recovery_notice, self.plugin_notice):
            layout.addWidget(each)
        layout.addWidget(self.questionnaires.notice)
        layout.addWidget(self._stack, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)

    def _connect(self) -> None:
        self.path.currentChanged.connect(lambda index: self.show_page(list(self.pages)[index]))
        self.workspace.page_requested.connect(self.show_page)
        self.workspace.noted.connect(self.status.note)
        self.workspace.document.replaced.connect(self._make_way)  # before any page hears of it
        self.filing.adopted.connect(self._show_project)
        self.workspace.document.changed.connect(self._name_missing_plugins)
        self.filing.noted.connect(self.status.note)
        self.filing.changed.connect(self._retitle)

    def _show_start(self) -> None:
        self._enter(has_project=False)
        self._stack.setCurrentWidget(self.start)

    def _make_way(self) -> None:
        """Hidden pages put off their work, so a large project stalls the window less."""
        if self.workspace.project.points.size >= _MANY_CELLS and not self.pages.loading:
            self._stack.setCurrentWidget(self._opening)
            self.pages.prepare_again(self.first_page())
            self.pages.when_ready(self._end_opening)

    def _show_project(self) -> None:
        self._enter(has_project=True)
        if self.pages.loading:
            self._stack.setCurrentWidget(self._opening)
            with QSignalBlocker(self.path):
                self.path.setCurrentIndex(list(self.pages).index(self.first_page()))
            self.pages.when_ready(self._end_opening)
        else:
            self._show_first_page()

    def _end_opening(self) -> None:
        if self._stack.currentWidget() is self._opening:  # or the user has moved on
            self._show_first_page()

    def first_page(self) -> str:
        """The page that the project opens on. An empty one opens on Data."""
        project = self.workspace.project
        solvable = (has_values(project) or project.references) and not project.unfinished
        return "results" if solvable and not self.filing.modified else "data"

    def _show_first_page(self) -> None:
        self.show_page(name := self.first_page())
        self.pages[name].setFocus()

    def _enter(self, has_project: bool) -> None:
        self.has_project = has_project
        self._bar.setVisible(has_project)
        self._menus.enable(has_project)
        self._retitle()

    def _retitle(self) -> None:
        if not self.has_project:
            if self.isVisible():
                self.start.list_recent_files()
            self.setWindowModified(False)
            self.setWindowTitle("QCoE Desktop")
            return
        name, path = " ".join(self.filing.name.split()), self.filing.origin.path
        if path is not None and path.stem != name:
            name = f"{name} ({path.name})"
        # Qt puts the modified mark in place of "[*]", and reads a doubled one as text.
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – QCoE Desktop")
        self.setWindowModified(self.filing.modified)

    def _name_missing_plugins(self) -> None:
        installed = self.workspace.document.registry.constraint_types
        missing = [
            each for each in self.workspace.project.constraints if each.type not in installed
        ]
        names = listed(dict.fromkeys(quoted(each.type) for each in missing))
        said = (
            f"This project uses {names}, which no installed plugin provides. "
            "That part is kept as it is when you save."
        )
        if any(each.enabled for each in missing):
            self.plugin_notice.say(
                f"{said} There are no results until you install the plugin or switch it off.",
                "warning",
                [("Show assumptions", lambda: self.show_page("assumptions"))],
            )
        else:
            self.plugin_notice.say(f"{said} It is switched off." if missing else "")


def _files_in(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
