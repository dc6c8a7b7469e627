"""Offering back the work that a crash left behind, and saying when no copy can be kept."""

from PySide6.QtCore import QDateTime, QLocale, QLockFile, QObject
from PySide6.QtWidgets import QWidget

from qcoe_desktop.gui.files import prompts
from qcoe_desktop.gui.files.autosave import Slot, abandoned
from qcoe_desktop.gui.files.project_file import Filing
from qcoe_desktop.gui.files.prompts import Role
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.theme import Notice
from qcoe_desktop.model import storage
from qcoe_desktop.model.errors import QcoeError, quoted
from qcoe_desktop.model.project import Project


class Recovery(QObject):
    """Offers one abandoned copy at a time. Only "Discard" ever deletes one."""

    def __init__(self, filing: Filing, notice: Notice, window: QWidget) -> None:
        super().__init__(window)
        self._filing, self._notice, self._window = filing, notice, window
        self._passed: set[Slot] = set()
        self._autosave_is_failing = False
        self._worker = Worker(self)
        self._worker.finished.connect(self._take)
        self._worker.failed.connect(self._fail)
        filing.autosave.worker.failed.connect(self._warn_of_autosave)
        filing.autosave.worker.finished.connect(self._withdraw_warning)
        self.offer()

    def offer(self) -> None:
        found = [each for each in abandoned() if each[0] not in self._passed]
        if not found:
            self._notice.clear()
            return
        slot, seconds = found[0]
        time = QDateTime.fromSecsSinceEpoch(int(seconds))
        when = QLocale().toString(time, QLocale.FormatType.ShortFormat)
        more = f" There is more after this ({len(found) - 1})." if len(found) > 1 else ""
        self._passed.add(slot)
        self._notice.say(
            f"QCoE Desktop did not close properly. Unsaved work on {quoted(slot.described()[0])} "
            f"was kept, as of {when}.{more}",
            "warning",
            [
                ("Recover", lambda: self._worker.start(lambda _: (slot, storage.load(slot.copy)))),
                ("Discard…", lambda: self._discard(slot)),
                ("Later", self.offer),
            ],
        )

    def _take(self, read: tuple[Slot, Project]) -> None:
        slot, project = read

        def adopt() -> None:
            if (lock := self._claim(slot)) is not None:
                self._filing.autosave.take_over(slot, lock)
                self._filing.adopt(project, slot.described()[1], saved=False)
                self._filing.look_for_changes()
                self._filing.noted.emit("Recovered. Save to keep it.")
                self.offer()

        self._filing.when_safe(adopt)

    def _discard(self, slot: Slot) -> None:
        question = f"Delete the unsaved work on {quoted(slot.described()[0])} for good?"
        if prompts.ask(self._window, question, {"&Delete": Role.YesRole}) is not Role.YesRole:
            return
        if (lock := self._claim(slot)) is not None:
            slot.empty()
            lock.unlock()
            self.offer()

    def _claim(self, slot: Slot) -> QLockFile | None:
        if (lock := slot.lock()) is None:
            self._fail(QcoeError("Another window has recovered that work."))
        return lock

    def _fail(self, error: QcoeError) -> None:
        self._notice.say(str(error), "error", [("Dismiss", self.offer)])

    def _warn_of_autosave(self, error: QcoeError) -> None:
        if not self._autosave_is_failing and self._filing.modified:
            self._autosave_is_failing = True
            self._notice.say(
                f"No recovery copy can be kept, so save your work often. {error}",
                "warning",
                [("Save now", self._filing.save), ("Dismiss", self.offer)],
            )

    def _withdraw_warning(self) -> None:
        if self._autosave_is_failing:
            self._autosave_is_failing = False
            self.offer()
