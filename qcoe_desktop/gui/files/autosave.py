"""A copy of each window's unsaved work, in a per-user folder, to recover after a crash.

A window owns one slot there: a lock, a note of the project's file, and the copy itself. The lock
of a process that has died is stale, and that is how abandoned work is told from work in hand.
"""

from __future__ import annotations

import json
import os
import secrets
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs
from PySide6.QtCore import QLockFile, QObject, QTimer

from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.model import files, storage
from qcoe_desktop.model.project import Project

FOLDER_VARIABLE = "QCOE_AUTOSAVE_FOLDER"
_DELAY_MS = 800


def folder() -> Path:
    chosen = os.environ.get(FOLDER_VARIABLE)
    return Path(chosen) if chosen else platformdirs.user_data_path("QCoE", False) / "autosave"


@dataclass(frozen=True)
class Origin:
    """The file that a project came from, if any, and a digest of what it held then."""

    path: Path | None = None
    digest: str = ""


@dataclass(frozen=True)
class Slot:
    """One window's files, which differ in their suffix."""

    stem: Path

    @property
    def copy(self) -> Path:
        return self.stem.with_suffix(storage.SUFFIX)

    @property
    def _note(self) -> Path:
        return self.stem.with_suffix(".json")

    def lock(self) -> QLockFile | None:
        """Hold the slot, until the lock is dropped. None if a running window has it."""
        lock = QLockFile(str(self.stem.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # age alone never makes it stale
        # Qt never finds a lock stale that is empty, as after a power cut, or that names another
        # host, as after a change of network. The system refuses to remove one that is really held.
        held = lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))
        return lock if held else None

    def described(self) -> tuple[str, Origin]:
        """The project's name and origin. The copy is worth having even if these are lost."""
        try:
            note = json.loads(self._note.read_bytes())
            path = Path(note["path"]) if note["path"] else None
            return str(note["name"]), Origin(path, str(note["digest"]))
        except (OSError, ValueError, KeyError, TypeError):
            return "a project", Origin()

    def write(self, name: str, origin: Origin, unsaved: Project | None) -> None:
        # The old copy goes first, so that no kill can leave it beside another project's note.
        if unsaved is None or self.described()[1].path != origin.path:
            with suppress(OSError):
                self.copy.unlink()
        note = {"name": name, "path": str(origin.path or ""), "digest": origin.digest}
        files.write_bytes(self._note, json.dumps(note).encode())
        if unsaved is not None:
            storage.save(unsaved, self.copy)

    def empty(self) -> None:
        for path in (self.copy, self._note, *self.stem.parent.glob(f".{self.stem.name}.*.tmp")):
            with suppress(OSError):
                path.unlink()


def _slots() -> list[Slot]:
    return [Slot(stem) for stem in {path.with_suffix("") for path in folder().glob("window-*")}]


def abandoned() -> list[tuple[Slot, float]]:
    """The slots with work that no running window holds, each with its time, the latest first."""
    found = []
    for slot in _slots():
        if (lock := slot.lock()) is not None:
            try:
                found.append((slot, slot.copy.stat().st_mtime))
            except FileNotFoundError:
                slot.empty()
            lock.unlock()
    return sorted(found, key=lambda each: -each[1])


class Autosave(QObject):
    """Keeps this window's slot up to date. `worker.failed` tells when it cannot."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._slot = Slot(folder() / f"window-{secrets.token_hex(6)}")
        self._lock: QLockFile | None = None
        self._state: tuple[str, Origin, Project | None] = ("", Origin(), None)
        self.worker = Worker(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write_now)

    def note(self, name: str, origin: Origin, unsaved: Project | None) -> None:
        """Say how things stand. A stream of edits does not put the next copy off."""
        moved, self._state = origin != self._state[1], (name, origin, unsaved)
        if moved or unsaved is None:
            self.write_now()
        elif not self._timer.isActive():
            self._timer.start()

    def write_now(self) -> None:
        self._timer.stop()
        slot, state = self._slot, self._state
        if self._lock is None:
            with suppress(OSError):  # the write will fail too, and say why
                slot.stem.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            self._lock = slot.lock()
        self.worker.start(lambda _: slot.write(*state))

    def is_open_elsewhere(self, path: Path) -> bool:
        """Whether another running window has this file open."""
        others = (slot for slot in _slots() if slot != self._slot)
        return any(slot.described()[1].path == path and slot.lock() is None for slot in others)

    def take_over(self, slot: Slot, lock: QLockFile) -> None:
        """Carry on in an abandoned slot, so its work is never without a copy."""
        self.release()
        self._slot, self._lock = slot, lock

    def release(self) -> None:
        """Drop the copy: the work was saved, or the user let it go."""
        self._timer.stop()
        self.worker.cancel()
        self.worker.wait(30)
        self._slot.empty()
        if self._lock is not None:
            self._lock.unlock()
        self._lock = None
