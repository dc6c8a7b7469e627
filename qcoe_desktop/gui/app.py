"""Starting the window."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.files.project_file import origin_of
from qcoe_desktop.gui.results.frame import outside_panel_in
from qcoe_desktop.gui.shell import runtime, settings
from qcoe_desktop.gui.shell.application import Application, application
from qcoe_desktop.gui.shell.window import MainWindow
from qcoe_desktop.gui.state.workers import Worker, stop_all
from qcoe_desktop.model import storage
from qcoe_desktop.model.files import PathLike
from qcoe_desktop.model.project import Project
from qcoe_desktop.system import log
from qcoe_desktop.version import __version__
from qcoe_resources import EXAMPLES


def run(
    project: Project | None = None,
    path: PathLike | None = None,
    example: str | None = None,
    tables: Sequence[PathLike] = (),
) -> int:
    """Show the window until it is closed, and return the exit status.

    `path` is the project's file, which is read if `project` is not given. A project with no
    file, such as one made from `tables`, counts as unsaved work. `example` names one to open.
    """
    if example is not None:
        project, path = storage.load(EXAMPLES[example]), EXAMPLES[example]
    with log.keeping(), main_window() as window:
        window.pages.hold()
        if project is not None:
            origin = None if path is None else origin_of(Path(path))
            window.filing.adopt(project, origin, path is not None, list(map(Path, tables)))
        elif path is not None and Path(path).suffix.lower() == storage.SUFFIX:
            window.filing.open_first(Path(path))
        elif path is not None:
            # Once the window is there, as a table needs a dialog.
            QTimer.singleShot(0, window, partial(window.open_files, [Path(path)]))
        registry = window.workspace.document.registry
        window.show()
        window.pages.prepare_later(window.first_page)
        window.pages.when_ready(lambda: Worker(window).start(partial(prepare_backends, registry)))
        return QApplication.exec()


def prepare_backends(registry: Registry, monitor: Monitor) -> None:
    """One that fails here will fail again, and be named, if it is ever asked to solve."""
    from qcoe_desktop import installed  # which loads the reports

    installed.prepare_backends(registry, monitor)


@contextmanager
def main_window() -> Iterator[MainWindow]:
    """The window, not yet shown, in an application that is set up for it."""
    running = application()
    running.setApplicationName("QCoE Desktop")
    running.setApplicationVersion(__version__)
    QApplication.setWindowIcon(theme.icon())
    theme.apply(settings.theme_mode())
    window = MainWindow()
    if isinstance(running, Application):
        running.files_opened.connect(window.open_files)
    reporting = runtime.reporting_faults(window.report_fault, partial(outside_panel_in, window))
    with runtime.interface_first(), reporting:
        try:
            yield window
        finally:
            stop_all(window, seconds=1.0)
            # A window that is still open was interrupted, and its work stays to be recovered.
            if window.isVisible():
                window.filing.autosave.write_now()
                window.filing.autosave.worker.wait(30)
