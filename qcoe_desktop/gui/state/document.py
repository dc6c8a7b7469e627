"""The open project and its history. Every edit in the window passes through here."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from qcoe_desktop.engine.constraints.in_force import InForce, in_force
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.gui.widgets.text import as_caption
from qcoe_desktop.model.people import people_of
from qcoe_desktop.model.project import Project

#: Each step may hold a copy of the table.
_MOST_STEPS = 1000


class Document(QObject):
    """Holds the current frozen project. An edit swaps in another, and undo swaps it back.

    Attributes
    ----------
    project
        The project as it is shown, with the `viewer` that was chosen.
    version
        The same, but another object only after an edit, an undo or a reset: what a save is of.
    people
        Its decision makers.
    """

    #: `project` is now another object: after an edit, an undo, a redo, a reset or `view`.
    changed = Signal()
    #: Another project was opened. Sent just before `changed`, so views can drop their state.
    replaced = Signal()

    def __init__(self, project: Project, registry: Registry, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = self.version = project
        self.people = people_of(project)
        self.registry = registry
        self.history = QUndoStack(self, undoLimit=_MOST_STEPS)
        self._read: tuple[Project, InForce] | None = None

    @property
    def in_force(self) -> InForce:
        """What the project's constraints contribute, read once for each version of it."""
        if self._read is None or self._read[0] is not self.project:
            self._read = self.project, in_force(self.project, self.registry)
        return self._read[1]

    @property
    def answerer(self) -> str:
        """Whose a new answer is: the person in view, or the only one. "" is nobody."""
        return self.people[0] if len(self.people) == 1 else self.project.viewer

    def view(self, person: str) -> None:
        """Show one person's answers, or for "" the group. It is no edit, and no step to undo."""
        if (person := self._in_view(person)) != self.project.viewer:
            self.project = replace(self.version, viewer=person)
            self.changed.emit()

    def edit(self, label: str, project: Project, gesture: object = None) -> None:
        """Make one undoable step, labelled as in "Undo rename alternative".

        Consecutive edits with an equal `gesture`, such as the moves of one drag, are one step.
        The reference rows follow within the same step.
        """
        if project == self.project:
            return
        project = table_edits.in_step(self.project, project, self.registry)
        if project != self.project:
            self.history.push(_Swap(self, label, project, gesture))

    def restore(self, label: str, project: Project) -> None:
        """Put another version of the project in place exactly as it is, as one undoable step."""
        self.history.push(_Swap(self, label, project, None))

    def reset(self, project: Project) -> None:
        """Start afresh with another project, and no history."""
        self._hold(project, "")
        self.history.clear()
        self.replaced.emit()
        self.changed.emit()

    def _swap_in(self, project: Project) -> None:
        self._hold(project, self.project.viewer)
        self.changed.emit()

    def _hold(self, project: Project, viewer: str) -> None:
        before, self.people = self.people, people_of(project)
        if viewer in before and viewer not in self.people and len(before) == len(self.people):
            viewer = self.people[before.index(viewer)]  # they were renamed
        viewer = self._in_view(viewer)
        self.version = project
        self.project = project if project.viewer == viewer else replace(project, viewer=viewer)

    def _in_view(self, person: str) -> str:
        return person if person in self.people and len(self.people) > 1 else ""


class _Swap(QUndoCommand):
    def __init__(self, document: Document, label: str, after: Project, gesture: object) -> None:
        super().__init__(as_caption(label))
        self._document, self._before, self._after = document, document.version, after
        self._gesture = gesture

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Swap) or other._gesture != self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document._swap_in(self._after)

    def undo(self) -> None:
        self._document._swap_in(self._before)
