"""Finding plugins, and keeping a broken one from stopping the program."""

import math
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import pluggy

from qcoe_desktop.engine.backends.definition import Backend, LinearBackend, Workload
from qcoe_desktop.engine.constraints.definition import ConstraintType
from qcoe_desktop.engine.plugins import hookspecs, user_folder
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.errors import InputError, PluginError, QcoeError, quoted, suggestion
from qcoe_desktop.system import cpp_runtime

AUTO = "auto"


@dataclass
class PluginInfo:
    """One plugin, for a list shown to the user. `provides` holds (kind, name, summary).

    `package` is what installed it, and is empty for one that a program passed in. One that is
    `from_wheel` is in the user's folder of plugins, and one that is `off` was not loaded.
    """

    name: str
    origin: str
    provides: list[tuple[str, str, str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    shipped: bool = False
    package: str = field(default="", kw_only=True)
    from_wheel: bool = field(default=False, kw_only=True)
    off: bool = field(default=False, kw_only=True)


@contextmanager
def blaming(plugin: str) -> Iterator[None]:
    """Turn an unexpected failure in a plugin's code into a `PluginError` that names it."""
    try:
        yield
    except (QcoeError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        raise PluginError(
            cpp_runtime.explain(error)
            or f"The plugin {quoted(plugin)} failed ({_reason(error)}). "
            "Your project is unchanged. Switch the plugin off, or tell its author."
        ) from error


def _reason(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


class Registry:
    """The installed plugins, and any `extra` ones (modules or objects with hook implementations).

    `plugins` lists what each provides under the hooks gathered so far.
    """

    def __init__(self, extra: Iterable[object] = (), installed: bool = True) -> None:
        self._manager = pluggy.PluginManager(hookspecs.PROJECT)
        self._manager.add_hookspecs(hookspecs)
        self._gathered: dict[str, dict[str, Any]] = {}
        self._shipped: set[type] = set()
        #: For each constraint type, the declaration of fields that last passed its check.
        self._sound_fields: dict[str, object] = {}
        self._lock = threading.RLock()
        self.plugins: list[PluginInfo] = []
        cpp_runtime.provide()
        if installed:
            self._load_installed()
        for plugin in extra:
            name = getattr(plugin, "__name__", type(plugin).__name__)
            with self._recording(PluginInfo(name, "this program")) as key:
                self._register(plugin, key)
        self.constraint_types: Mapping[str, ConstraintType] = self.gather(
            "qcoe_constraint_types", ConstraintType, "constraint"
        )
        self.backends: Mapping[str, Backend] = self.gather("qcoe_backends", Backend, "backend")

    def gather(self, hook: str, base: type, kind: str) -> Mapping[str, Any]:
        """All answers to a hook, by name. Each must be an instance of `base`."""
        with self._lock:
            if hook not in self._gathered:
                found: dict[str, Any] = {}
                # Called one by one, so that a fault is pinned on the plugin that has it.
                for implementation in getattr(self._manager.hook, hook).get_hookimpls():
                    info = self.plugins[int(implementation.plugin_name)]
                    try:
                        for item in implementation.function():
                            if not isinstance(item, base):
                                raise TypeError(f"{hook} must return {base.__name__} instances")
                            self._admit(item, kind, found, info)
                    except (Exception, SystemExit) as error:
                        info.faults.append(_reason(error))
                self._gathered[hook] = found
            return self._gathered[hook]

    def choose(self, name: str, problem: Problem, workload: Workload | None = None) -> Backend:
        """The backend of this name, or for "auto" the one that expects to be quickest."""
        if name == AUTO:
            return self.quickest(problem, workload or Workload())
        if name not in self.backends:
            cure = suggestion(name, [AUTO, *self.backends])
            raise InputError(f"no installed plugin provides the backend {quoted(name)}", cure=cure)
        with blaming(name):
            refusal = self.backends[name].refusal(problem)
        if refusal:
            raise InputError(
                f"the backend {quoted(name)} cannot take this project: {refusal}",
                cure=f"Use the backend {quoted(AUTO)}.",
            )
        return self.backends[name]

    def linear_backend(self) -> LinearBackend:
        """A backend whose linear solver the engine and the analyses can use directly."""
        for backend in self.backends.values():
            if isinstance(backend, LinearBackend):
                return backend
        raise PluginError("No backend with a linear solver is installed. Reinstall QCoE Desktop.")

    def is_shipped(self, item: object) -> bool:
        """Whether it came with QCoE Desktop. A subclass of one that did, did not."""
        return type(item) in self._shipped

    def quickest(self, problem: Problem, workload: Workload, but: Collection[str] = ()) -> Backend:
        """The backend that expects to be quickest, of those not named in `but`."""
        offers = []
        for name, backend in self.backends.items():
            with suppress(Exception):  # nobody asked for it; by name, it reports its fault
                # One that never offers is spared its refusal, which can take longer than a solve.
                offering = getattr(backend.estimate, "__func__", None) is not Backend.estimate
                if offering and name not in but and not backend.refusal(problem):
                    seconds = backend.estimate(problem, workload)
                    if seconds is not None and not math.isnan(seconds):
                        offers.append((float(seconds), name))
        if not offers:
            raise PluginError("No installed backend can take this project. Reinstall QCoE Desktop.")
        return self.backends[min(offers)[1]]

    def _load_installed(self) -> None:
        off, safe = user_folder.switched_off(), user_folder.is_safe_start()
        for found in user_folder.discover():
            info = PluginInfo(
                found.name, found.origin, shipped=found.shipped, package=found.package
            )
            info.from_wheel = found.home is not None
            info.off = not found.shipped and (safe or found.package in off)
            with self._recording(info) as key:
                if not info.off:
                    self._register(found.load(), key)

    def _register(self, plugin: object, key: str) -> None:
        self._manager.register(plugin, key)
        self._manager.check_pending()  # a misspelt hook would otherwise never be missed

    def _admit(self, item: Any, kind: str, found: dict[str, Any], info: PluginInfo) -> None:
        if item.name in found:
            info.faults.append(f"another plugin already provides the {kind} {quoted(item.name)}")
        else:
            found[item.name] = item
            if info.shipped:
                self._shipped.add(type(item))
            info.provides.append((kind, item.name, getattr(item, "summary", "")))

    @contextmanager
    def _recording(self, info: PluginInfo) -> Iterator[str]:
        """List a plugin, with any fault in loading it. Yields its key in the plugin manager."""
        key = str(len(self.plugins))
        self.plugins.append(info)
        try:
            yield key
        except (Exception, SystemExit) as error:
            info.faults.append(_reason(error))
            if self._manager.has_plugin(key):
                self._manager.unregister(name=key)


@cache
def default_registry() -> Registry:
    """The installed plugins, found once, on first use."""
    return Registry()
