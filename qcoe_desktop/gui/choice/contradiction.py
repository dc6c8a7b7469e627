"""The notice that some answers cannot all be true, with its remedies one click away."""

from PySide6.QtCore import QEvent, QObject

from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.analysis.preferences.contradictions import Contradictions, find_contradictions
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.theme.notice import Remedy
from qcoe_desktop.gui.widgets.text import as_markup
from qcoe_desktop.model.wording import counted


class ContradictionNotice(theme.Notice):
    """Follows the project for as long as its parent can be seen. Hidden if the answers agree."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.found: Contradictions | None = None
        self._due, self._at, self._hushed = True, 0, False
        self.worker = Worker(self)
        self.worker.finished.connect(self._show)
        # A project at fault has its message elsewhere.
        self.worker.failed.connect(self._forget)
        workspace.document.replaced.connect(self._forget)
        workspace.document.changed.connect(self._outdate)

    def hush(self, hushed: bool) -> None:
        """Keep quiet while another notice deals with the same answers."""
        if hushed != self._hushed:
            self._hushed = hushed
            if self.found is not None and self.found.project is self._workspace.project:
                self._show(self.found)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ParentChange and (parent := self.parentWidget()):
            parent.installEventFilter(self)
            self._outdate()
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show and self._due:
            self._start()
        return False

    def _outdate(self) -> None:
        self.worker.cancel()
        self._due = True
        if (parent := self.parentWidget()) and parent.isVisible():
            self._start()
        else:
            self._forget()

    def _start(self) -> None:
        project, registry = self._workspace.project, self._workspace.document.registry
        self._due = False
        self.worker.start(lambda m: find_contradictions(project, monitor=m, registry=registry))

    def _forget(self) -> None:
        self.found = None
        self.clear()

    def _show(self, found: Contradictions, at: int = 0) -> None:
        self.found, self._at = found, at
        if not found or self._hushed:
            self.clear()
            return
        each, several = found.found[at], len(found) > 1
        aside = "the outvoted answer" if each.outvoted else "the likeliest slip"
        remedies: list[Remedy] = [
            (f"Set {'it' if len(each.answers) == 1 else aside} aside", self._set_aside),
            ("Ask again", self._ask_again),
        ]
        if several:
            remedies[0] = ("Set it aside", self._set_aside)
            remedies.append((f"Set all {len(found)} aside", lambda: self._set_aside(every=True)))
            remedies.append(("Next", lambda: self._show(found, (at + 1) % len(found))))
        count = f" ({at + 1} of {len(found)})" * several
        calm = all(one.outvoted for one in found)
        text = unquoting(found.project)(f"{found.headline}{count}. {each.message}")
        self.say(text, "info" if calm else "warning", remedies)
        tip = f"Switches off {each.suspect.phrase()}. It stays in the list, and you can undo this."
        self.buttons[0].setToolTip(as_markup(tip))
        self.setToolTip(as_markup(found.effect))

    def _set_aside(self, every: bool = False) -> None:
        found = self.found
        if found and found.project is self._workspace.project:
            answers = found.suspects if every else found.suspects[self._at : self._at + 1]
            label = f"set {counted(len(answers), 'answer')} aside"
            self._workspace.document.edit(label, found.set_aside(*answers))

    def _ask_again(self) -> None:
        found = self.found
        if found and found.project is self._workspace.project:
            each = found.found[self._at]
            answers = [each.suspect] if each.kind == "reversal" else each.answers
            likeliest_first = sorted(answers, key=lambda answer: answer != each.suspect)
            self._workspace.ask_again(answer.pair for answer in likeliest_first)
