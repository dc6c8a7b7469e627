"""Getting the compiled kernel into this process: from the user's cache, or else from a compiler.

numba runs only in a child process, since it holds the interpreter's lock while it compiles and
cannot be stopped. The child hands back plain object code. Loading that takes llvmlite alone, so
a later start does not even import numba, and no folder has to be writable.
"""

import ctypes
import gc
import hashlib
import logging
import os
import platform
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from qcoe_desktop.plugin import Monitor, SolveError, Source, solving
from qcoe_desktop.plugin.solving import preload, stream, write_bytes
from qcoe_plugins.backends.kernel.blocks import ENTRIES

ACTIVITY = "Compiling the fast solver, on first use"
#: Roughly how many seconds it takes to compile the code, and to load it once it is checked.
COMPILING, LOADING = 7.0, 0.01
FOLDER_VARIABLE = "QCOE_CACHE_FOLDER"
_LIBRARY = "binding/libllvmlite.*"
_POLL = 0.05
_KEPT_FILES = 8


def _target_machine() -> Any:
    """This processor, as LLVM compiles for it."""
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    # As numba chooses for the code that it loads itself.
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    name, features = _processor()
    return target.create_target_machine(name, features, 2, relocation, "jitdefault", jit=True)


def _processor() -> tuple[str, str]:
    preload("llvmlite", _LIBRARY)
    from llvmlite import binding as llvm

    try:
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot list the features on every system
        return llvm.get_host_cpu_name(), ""


def sources() -> list[Path]:
    """Every file whose code ends up in the machine code."""
    here = Path(__file__).parent
    shared = [here / name for name in ("blocks.py", "memory.py", "machine_code.py")]
    return [*sorted(here.glob("native/*.py")), *shared]


@cache
def _edition() -> str:
    # The engine's numbers are compiled in too.
    numbers = {name: each for name, each in vars(solving).items() if isinstance(each, float)}
    digest = hashlib.sha256(repr((sys.platform, platform.machine(), numbers, [*Source])).encode())
    for path in sources():
        digest.update(path.read_bytes())
    return digest.hexdigest()[:24]


def _seal(code: bytes) -> bytes:
    """Damaged code would crash the process, and so would code for another processor."""
    import llvmlite

    maker = repr((_edition(), _processor(), llvmlite.__version__))
    return hashlib.sha256(maker.encode() + code).digest()


def _cache_folder() -> Path:
    import platformdirs

    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen) if chosen else platformdirs.user_cache_path("QCoE", False)


def _is_private(path: Path) -> bool:
    """Whether only this user can write to it. Whoever can, can have any code run."""
    if sys.platform == "win32":
        # Access lists are not read: what lies in the user's profile is private by default.
        own = (Path.home(), Path(os.environ.get("LOCALAPPDATA") or Path.home()))
        return any(path.resolve().is_relative_to(each.resolve()) for each in own)
    status = path.stat()
    return status.st_uid == os.geteuid() and not status.st_mode & 0o022


@cache
def _is_installed() -> bool:
    return all(find_spec(name) for name in ("numba", "llvmlite"))


def _try_executable_memory() -> str:
    """Why no code can be loaded, as a clause; empty if it can."""
    preload("llvmlite", _LIBRARY)
    try:
        from llvmlite import binding as llvm
    except (ImportError, OSError):
        return "llvmlite does not load"
    try:
        llvm.check_jit_execution()
    except OSError:
        return "this computer forbids programs to run code that they compile"
    return ""


class MachineCode:
    """The compiled functions of `ENTRIES`, made ready once. Safe from any thread."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._functions: dict[str, Callable[..., int]] = {}
        self._failed = False
        #: Why the code can never run here, as a clause, as far as is known.
        self.hindrance = "" if _is_installed() else "it needs numba, which is not installed"

    @cached_property
    def file(self) -> Path:
        return _cache_folder() / f"kernel-{_edition()}.bin"

    @property
    def is_loaded(self) -> bool:
        return bool(self._functions)

    def delay(self) -> float | None:
        """Rough seconds until the code can run; None if it cannot, or compiling it has failed."""
        if self._functions:
            return 0.0
        if self._failed or self.hindrance:
            return None
        if not self._cached():
            return COMPILING
        return LOADING if self._may_run() else None

    def functions(self, monitor: Monitor) -> dict[str, Callable[..., int]]:
        """By name. Each takes its blocks' addresses and a budget, and releases the GIL."""
        while not self._functions:
            if not self._lock.acquire(timeout=_POLL):
                monitor.report(0.0, ACTIVITY)
                continue
            try:
                if not self._may_run():
                    raise SolveError(
                        f'The backend "kernel" cannot run here: {self.hindrance}. '
                        'Use the backend "glop".'
                    )
                if not self._functions:
                    self._load(self._cached() or self._compile(monitor))
            finally:
                self._lock.release()
        return self._functions

    def _may_run(self) -> bool:
        """Where executable memory is forbidden, loading the code would crash the process."""
        if not self.hindrance:
            self.hindrance = _try_executable_memory()
        return not self.hindrance

    def _cached(self) -> bytes:
        with suppress(OSError, ImportError):
            if _is_private(self.file.parent) and _is_private(self.file):
                content = self.file.read_bytes()
                return content[32:] if content[:32] == _seal(content[32:]) else b""
        return b""

    def _compile(self, monitor: Monitor) -> bytes:
        try:
            code = _run_compiler(monitor)
        except (OSError, SolveError) as error:
            self._failed = True
            raise SolveError(
                f'The backend "kernel" could not be compiled. {str(error).rstrip(".")}. '
                'Use the backend "glop", or reinstall numba.'
            ) from error
        with suppress(OSError):  # with no cache, the next start compiles again
            self._keep(code)
        return code

    def _keep(self, code: bytes) -> None:
        folder = self.file.parent
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not _is_private(folder):
            logging.getLogger(__name__).warning(
                f"The compiled solver is not kept in {folder}, as others may be able to write "
                f"there. Make that folder private, or set {FOLDER_VARIABLE} to one that is."
            )
            return
        write_bytes(self.file, _seal(code) + code)
        self.file.chmod(0o600)
        for old in sorted(folder.glob("kernel-*.bin"), key=os.path.getmtime)[:-_KEPT_FILES]:
            old.unlink()

    def _load(self, code: bytes) -> None:
        from llvmlite import binding as llvm

        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _target_machine())
        engine.add_object_file(llvm.ObjectFileRef.from_data(code))
        engine.finalize_object()
        functions: dict[str, Callable[..., int]] = {}
        for name, blocks in ENTRIES.items():
            arguments = [ctypes.c_void_p] * len(blocks)
            signature = ctypes.CFUNCTYPE(ctypes.c_int64, *arguments, ctypes.c_int64)
            functions[name] = signature(engine.get_function_address(name))
        # Never freed: a thread may still be running the code while the interpreter shuts down.
        engine.detach()
        self._functions = functions


def _run_compiler(monitor: Monitor) -> bytes:
    with stream(_compile_here, _edition()) as items:
        while (code := next(items)) is None:
            monitor.report(0.0, ACTIVITY)
    return code


def _compile_here(edition: str) -> Iterator[bytes]:
    """The child's work."""
    if edition != _edition():  # its blocks might not be laid out as the parent's are
        raise SolveError("QCoE Desktop was updated while it was running, and must be restarted.")
    # The user's settings for numba are meant for other code. Nor need it optimise: LLVM will.
    for name in [name for name in os.environ if name.startswith("NUMBA_")]:
        del os.environ[name]
    os.environ.update(NUMBA_OPT="0", NUMBA_DISABLE_ERROR_MESSAGE_HIGHLIGHTING="1")
    gc.disable()
    from qcoe_plugins.backends.kernel.native import compiler, evaluation, sorting

    yield compiler.object_code([sorting.rank, evaluation.evaluate], _target_machine())
