"""The open project's file: opening, saving, and never losing anybody's work in doing so."""

import hashlib
import re
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.files.autosave import Autosave, Origin
from qcoe_desktop.gui.files.prompts import Role
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.gui.state.document import Document
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.theme import Notice
from qcoe_desktop.model import files, storage
from qcoe_desktop.model.errors import InputError, QcoeError, in_file, quoted
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project
from qcoe_desktop.tables.overwriting import is_read_from
from qcoe_resources import EXAMPLES

Step: TypeAlias = Callable[[], object]
_KIND = "QCoE project"
_SMALL_BYTES = 200_000


def origin_of(path: Path, content: bytes | None = None) -> Origin:
    """An example has no origin, so saving it asks for a place and leaves the original alone."""
    path = path.resolve()
    if path in (example.resolve() for example in EXAMPLES.values()):
        return Origin()
    content = files.read_bytes(path) if content is None else content
    return Origin(path, hashlib.sha256(content).hexdigest())


def _read(path: Path) -> tuple[Project, Origin]:
    with in_file(path):
        content = files.read_bytes(path)
        project = storage.loads(content)
    people_of(project)  # cached on first use, which should not fall to the interface thread
    return project, origin_of(path, content)


def _has_changed(origin: Origin) -> bool:
    """Whether the file holds something else now. One that is gone holds nothing to lose."""
    try:
        return origin.path is not None and origin_of(origin.path).digest != origin.digest
    except InputError:
        return False


def _write(project: Project, path: Path, known: Origin) -> Origin | None:
    """None, with nothing written, if that would replace changes that this window has not seen."""
    content = storage.content_to_save(project, path)
    if path.resolve() == known.path and _has_changed(known):
        return None
    files.write_bytes(path, content)
    return Origin(path.resolve(), hashlib.sha256(content).hexdigest())


class Filing(QObject):
    """Reads and writes off the interface thread, one request after another.

    What must wait for a save, such as closing, is passed as `then`. It runs only on success.
    """

    #: `name`, `origin` or `modified` may have changed.
    changed = Signal()
    #: Another project is in the window, and every page has heard of it.
    adopted = Signal()
    #: A passing remark for the status bar.
    noted = Signal(str)

    def __init__(self, document: Document, notice: Notice, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._notice, self._window = document, notice, window
        self.origin = Origin()
        self._tables: Sequence[Path] = ()
        self._saved: Project | None = document.version
        self.autosave = Autosave(self)
        self._worker, self._watch = Worker(self), Worker(self)
        self._waiting: deque[Step] = deque()
        self._outcome: tuple[Callable[[Any], object], Callable[[QcoeError], object]]
        self._worker.finished.connect(lambda result: self._end(self._outcome[0], result))
        self._worker.failed.connect(lambda error: self._end(self._outcome[1], error))
        self._watch.finished.connect(self._point_out_change)
        document.changed.connect(self._announce)

    @property
    def modified(self) -> bool:
        # Undo brings back the very object that was saved.
        return self._document.version is not self._saved

    @property
    def busy(self) -> bool:
        return self._worker.running

    @property
    def name(self) -> str:
        path = self.origin.path
        return self._document.project.title.strip() or (path.stem if path else "Untitled project")

    @property
    def inputs(self) -> list[Path]:
        """The project's file and the tables that it was imported from. No export replaces them."""
        return [path for path in (self.origin.path, *self._tables) if path is not None]

    def suggested(self, suffix: str) -> Path:
        """Where a file made from this project might go."""
        if self.origin.path is not None:
            return self.origin.path.with_suffix(suffix)
        stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", self.name)[:60].strip(" .")
        folder = self._tables[0].parent if self._tables else settings.last_folder()
        return folder / f"{stem or 'project'}{suffix}"

    def adopt(
        self,
        project: Project,
        origin: Origin | None = None,
        saved: bool = True,
        tables: Sequence[Path] = (),
    ) -> None:
        """Put another project in the window. The caller has made sure that nothing is lost."""
        self._watch.cancel()
        self._notice.clear()
        self.origin, self._saved = origin or Origin(), project if saved else None
        self._tables = [path.absolute() for path in tables]
        if (path := self.origin.path) is not None:
            settings.note_recent(path)
            if self.autosave.is_open_elsewhere(path):
                self._warn(
                    f"{quoted(path.name)} is also open in another window. Neither will save over "
                    "the other's changes without asking."
                )
        self._document.reset(project)
        self.adopted.emit()

    def when_safe(self, then: Step) -> None:
        """Go on once the work in the window is saved, or the user has let it go."""
        if self._put_off(lambda: self.when_safe(then)):
            return
        if not self.modified:
            then()
            return
        answer = prompts.ask(
            self._window,
            f"Save the changes to {quoted(self.name)}?\n\nIf you do not, they will be lost.",
            {"&Save": Role.AcceptRole, "Do&n't save": Role.DestructiveRole},
        )
        if answer is Role.AcceptRole:
            self.save(lambda: self.when_safe(then))  # there may be edits made during the save
        elif answer is Role.DestructiveRole:
            then()

    def open_first(self, path: Path) -> None:
        """Before the window shows. A small file is read now, so that it shows with its project."""
        read = None
        with suppress(OSError, QcoeError):  # `open` will say what is wrong
            if path.is_file() and path.stat().st_size <= _SMALL_BYTES:
                read = _read(path)
        if read is None:
            self.open(path)
        else:
            self.adopt(*read)

    def open(self, path: Path) -> None:
        def show(read: tuple[Project, Origin]) -> None:
            self.noted.emit("")
            seen = self.origin
            # If the answer was to save, that may have been into the very file just read.
            self.when_safe(lambda: self.adopt(*read) if self.origin is seen else self.open(path))

        def refuse(error: QcoeError) -> None:
            if not path.exists():
                settings.note_recent(path, keep=False)
                self.changed.emit()
            self._fail(error)

        if not self._put_off(lambda: self.open(path)):
            self._begin(f"Opening {path.name}…", lambda: _read(path), show, refuse)

    def save(self, then: Step = lambda: None) -> None:
        if self._put_off(lambda: self.save(then)):
            return
        if self.origin.path is None:
            self.save_as(then)
        else:
            self._save_to(self.origin.path, self.origin, then)

    def save_as(self, then: Step = lambda: None) -> None:
        if self._put_off(lambda: self.save_as(then)):
            return
        suggested = self.suggested(storage.SUFFIX)
        if path := prompts.file_to_write(self._window, "Save project", _KIND, suggested):
            self._save_to(path, self.origin, then)

    def export(self, path: Path, write: Callable[[], list[str]]) -> None:
        """Write the project in another format. `write` returns what that format left out."""

        def done(left_out: list[str]) -> None:
            self.noted.emit(f"Exported {path.name}")
            if left_out:
                self._warn(" ".join([f"Exported {path.name}.", *left_out]))

        if is_read_from(path, self.inputs):
            problem = "the project was read from this file"
            self._fail(InputError(problem, cure="Export under another name.", file=str(path)))
        elif not self._put_off(lambda: self.export(path, write)):
            self._begin(f"Writing {path.name}…", write, done, self._fail)

    def look_for_changes(self) -> None:
        """Say so if somebody else has changed the file."""
        origin = self.origin
        if origin.path is not None and not self.busy:
            self._watch.start(lambda _: _has_changed(origin))

    def _save_to(self, path: Path, known: Origin, then: Step) -> None:
        project = self._document.version

        def done(origin: Origin | None) -> None:
            if origin is None:
                self._settle_clash(path, then)
                return
            self.origin, self._saved = origin, project
            settings.note_recent(path.resolve())
            self._notice.clear()
            self._announce()
            self.noted.emit(f"Saved {path.name}")
            then()

        def refuse(error: QcoeError) -> None:
            self.noted.emit("")
            elsewhere = ("Save elsewhere…", self.save_as)
            self._notice.say(f"{error} Your work is still here.", "error", [elsewhere])

        self._begin(f"Saving {path.name}…", lambda: _write(project, path, known), done, refuse)

    def _settle_clash(self, path: Path, then: Step) -> None:
        self.noted.emit("")
        self._point_out_change(True)
        answer = prompts.ask(
            self._window,
            f"{quoted(path.name)} was changed by someone else, or in another window, since it was "
            "opened here.\n\nSave under another name to keep both versions.",
            {"Save &as…": Role.AcceptRole, "&Replace their version": Role.DestructiveRole},
        )
        if answer is Role.AcceptRole:
            self.save_as(then)
        elif answer is Role.DestructiveRole:
            self._save_to(path, Origin(), then)

    def _point_out_change(self, changed: bool) -> None:
        if changed and (path := self.origin.path) is not None:
            self._notice.say(
                f"{quoted(path.name)} was changed by someone else, or in another window. "
                "What you see here is untouched.",
                "warning",
                [("Load their version", self._reload), ("Save mine as…", self.save_as)],
            )

    def _reload(self) -> None:
        def show(read: tuple[Project, Origin]) -> None:
            self._saved, self.origin = read
            self._notice.clear()
            self._document.restore("load their version", read[0])
            self.noted.emit("Loaded their version. Undo brings yours back.")

        if not self._put_off(self._reload) and (path := self.origin.path) is not None:
            self._begin(f"Opening {path.name}…", lambda: _read(path), show, self._fail)

    def _announce(self) -> None:
        unsaved = self._document.version if self.modified else None
        self.autosave.note(self.name, self.origin, unsaved)
        self.changed.emit()

    def _warn(self, text: str) -> None:
        self._notice.say(text, "warning", [("Dismiss", self._notice.clear)])

    def _fail(self, error: QcoeError) -> None:
        self.noted.emit("")
        self._notice.say(str(error), "error", [("Dismiss", self._notice.clear)])

    def _put_off(self, request: Step) -> bool:
        if self.busy:
            self._waiting.append(request)
        return self.busy

    def _begin(
        self,
        activity: str,
        work: Step,
        done: Callable[[Any], object],
        failed: Callable[[QcoeError], object],
    ) -> None:
        self._watch.cancel()  # it could take this window's own save for somebody else's
        self.noted.emit(activity)
        self._outcome = (done, failed)
        self._worker.start(lambda _: work())

    def _end(self, handle: Callable[[Any], object], outcome: object) -> None:
        handle(outcome)
        while self._waiting and not self.busy:
            self._waiting.popleft()()
