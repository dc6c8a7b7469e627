"""The window's four pages. Each is made when first needed, so that the window shows sooner."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from importlib import import_module
from pkgutil import resolve_name, walk_packages
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QStackedWidget

from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.shell import runtime, settings
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.widgets.later import Later

_GUI = "qcoe_desktop.gui"
_CLASSES = {
    "data": f"{_GUI}.data.page:DataPage",
    "assumptions": f"{_GUI}.assumptions.page:AssumptionsPage",
    "preferences": f"{_GUI}.preferences.page:PreferencesPage",
    "results": f"{_GUI}.results.page:ResultsPage",
}
#: The package of each job's own panels.
_PANELS = {"choose": "choice", "benchmark": "efficiency", "allocate": "allocation"}
#: What the interface thread would otherwise load at a first click, beside the window's own code.
_LIBRARIES = ("numpy.ma", "scipy.optimize", "scipy.sparse.csgraph")
#: Clicks and keys get this long between two steps of making what is not yet seen.
_PAUSE_MS = 50


def load_modules(monitor: Monitor) -> None:
    """Import all that the pages need. It makes no widget, so any thread may."""
    _load([_GUI], monitor)
    for name in _LIBRARIES:
        monitor.check()
        import_module(name)
    runtime.keep_for_good()


def _load(packages: Iterable[str], monitor: Monitor) -> None:
    for package in packages:
        for module in walk_packages(import_module(package).__path__, f"{package}."):
            monitor.check()
            import_module(module.name)


class Pages(Mapping[str, Any]):
    def __init__(self, workspace: Workspace, stack: QStackedWidget) -> None:
        self._workspace, self._stack = workspace, stack
        self._made: dict[str, Any] = {}
        self._waiting: list[Callable[[], object]] | None = None
        workspace.asked_again.connect(self._pass_on)

    def __getitem__(self, name: str) -> Any:
        if self._stack.indexOf(page := self._make(name)) < 0:
            self._stack.addWidget(page)
            settings.restore_splitters(page)
        return page

    def _make(self, name: str) -> Any:
        if name not in self._made:
            self._made[name] = resolve_name(_CLASSES[name])(self._workspace)
        return self._made[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_CLASSES)

    def __len__(self) -> int:
        return len(_CLASSES)

    def making(self, names: Iterable[str], seen_only: bool = False) -> Iterator[object]:
        """Make pages and their first contents, in short steps, so that they open at once."""
        for name in names:
            yield self._make(name)
            yield (page := self[name])  # which styles all of it anew
            if name == "results":
                yield from page.making(seen_only)
            elif name == "assumptions":
                yield from page.making()
            yield from (each.content() for each in page.findChildren(Later))
            yield page.ensurePolished()

    def hold(self) -> None:
        """Start-up begins. It ends some time after `prepare_later`."""
        self._waiting = []

    def prepare_later(self, first: Callable[[], str]) -> None:
        """Load and make the page that is wanted `first`, and then the rest."""
        runtime.make_qt_classes(self._stack, lambda: self._prepare(first()))

    def _prepare(self, first: str) -> None:
        packages = [f"{_GUI}.{first}"]
        if first == "results":
            job = job_of(self._workspace.project, self._workspace.document.registry)
            packages.append(f"{_GUI}.{_PANELS[job]}")
        loading = Worker(self._stack)
        loading.finished.connect(lambda _: self._step(self.making([first], True), 2, self._go_on))
        loading.failed.connect(lambda _: self._go_on())  # making the page will name the fault
        loading.start(partial(_load, packages))

    def prepare_again(self, first: str) -> None:
        """As at start-up, for a project that is too large to be taken in and shown in one step."""
        self.hold()
        steps = partial(self._step, self.making([first], True), 1, self._release)
        QTimer.singleShot(1, self._stack, steps)

    @property
    def loading(self) -> bool:
        return self._waiting is not None

    def when_ready(self, act: Callable[[], object]) -> None:
        """Act now or, while opening, once a page can be made without freezing the window."""
        if self._waiting is None:
            act()
        else:
            self._waiting.append(act)

    def _release(self) -> None:
        waiting, self._waiting = self._waiting or [], None
        for act in waiting:
            act()

    def _go_on(self) -> None:
        self._release()
        worker = Worker(self._stack)
        worker.finished.connect(lambda _: self._step(self.making(self), _PAUSE_MS, lambda: None))
        worker.start(load_modules)

    def _step(self, steps: Iterator[object], pause: int, then: Callable[[], object]) -> None:
        following = then  # also after a fault, which must not leave the window "Opening…"
        try:
            if next(steps, steps) is not steps:
                following = partial(self._step, steps, pause, then)
        finally:
            QTimer.singleShot(pause, self._stack, following)

    def _pass_on(self, pairs: object) -> None:
        """A page that does not exist yet cannot have heard."""
        if "preferences" not in self._made:
            self["preferences"].ensurePolished()
            self._workspace.asked_again.emit(pairs)
