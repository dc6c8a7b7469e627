"""The window's four pages. Each is made when first needed, so that the window shows sooner."""

from collections.abc import Callable, Iterator, Mapping
from importlib import import_module
from pkgutil import resolve_name
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget

from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.state.jobs import Job
from qcoe_desktop.gui.state.workspace import Workspace

_CLASSES = {
    "data": "qcoe_desktop.gui.data.page:DataPage",
    "assumptions": "qcoe_desktop.gui.assumptions.page:AssumptionsPage",
    "preferences": "qcoe_desktop.gui.preferences.page:PreferencesPage",
    "results": "qcoe_desktop.gui.results.page:ResultsPage",
}
#: What the first page of a project that is opened at start-up will need.
_FIRST = (
    "qcoe_desktop.gui.results.page",
    "qcoe_desktop.gui.choice.banner",
    "qcoe_desktop.gui.choice.order",
    "qcoe_desktop.gui.views.contour",
)
#: What else the interface thread would have to load at a first click.
_LATER = (
    "numpy.ma",
    "scipy.optimize",
    "scipy.sparse.csgraph",
    "qcoe_desktop.gui.importing.dialog",
    "qcoe_desktop.gui.exporting.dialog",
)
#: Clicks and keys get this long between the making of two pages.
_PAUSE_MS = 50


def load_modules(monitor: Monitor) -> None:
    """Import all that the pages need. It makes no widget, so any thread may."""
    _load((*_FIRST, *_LATER, *(each.partition(":")[0] for each in _CLASSES.values())), monitor)


def _load(names: tuple[str, ...], monitor: Monitor) -> None:
    for name in names:
        monitor.check()
        import_module(name)


class Pages(Mapping[str, Any]):
    def __init__(self, workspace: Workspace, stack: QStackedWidget) -> None:
        self._workspace, self._stack = workspace, stack
        self._made: dict[str, Any] = {}
        self._waiting: list[Callable[[], object]] | None = None
        workspace.asked_again.connect(self._pass_on)

    def __getitem__(self, name: str) -> Any:
        if name not in self._made:
            self._made[name] = resolve_name(_CLASSES[name])(self._workspace)
            self._stack.addWidget(self._made[name])
            settings.restore_splitters(self._made[name])
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_CLASSES)

    def __len__(self) -> int:
        return len(_CLASSES)

    def prepare(self, name: str) -> None:
        """Make a page and its first contents, so that it opens at once."""
        page = self[name]
        if name == "results":
            page.warm_up()
        elif name == "assumptions":
            page.lay_cards()
        page.ensurePolished()

    def prepare_later(self) -> None:
        """Load the rest in the background, and then make the pages one at a time."""
        self._waiting = []
        first = Job(self._stack)
        first.finished.connect(lambda _: self._go_on())
        first.failed.connect(lambda _: self._go_on())  # making the page will name the fault
        first.start(lambda monitor: _load(_FIRST, monitor))

    @property
    def loading(self) -> bool:
        return self._waiting is not None

    def when_ready(self, act: Callable[[], object]) -> None:
        """Act now or, during start-up, once a page can be made without freezing the window."""
        if self._waiting is None:
            act()
        else:
            self._waiting.append(act)

    def _go_on(self) -> None:
        waiting, self._waiting = self._waiting or [], None
        for act in waiting:
            act()
        job = Job(self._stack)
        job.finished.connect(lambda _: self._prepare_next(list(self)))
        job.start(load_modules)

    def _prepare_next(self, names: list[str]) -> None:
        if names:
            self.prepare(names[0])
            QTimer.singleShot(_PAUSE_MS, self._stack, lambda: self._prepare_next(names[1:]))

    def _pass_on(self, pairs: object) -> None:
        """A page that does not exist yet cannot have heard."""
        if "preferences" not in self._made:
            self.prepare("preferences")
            self._workspace.asked_again.emit(pairs)
