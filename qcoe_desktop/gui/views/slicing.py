"""Which attributes are on the axes and where the others are held. The plots share one choice."""

import numpy as np
from PySide6.QtCore import QObject, Signal

from qcoe_desktop.analysis.slices import (
    MARGIN,
    Slice,
    cautious_point,
    default_columns,
    default_row,
    is_of_scenarios,
    nearest_words,
    scenario_columns,
    spans,
)
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.model.project import Project


class Slicing(QObject):
    """Kept by name, so that it outlasts edits.

    Attributes
    ----------
    anchor
        An alternative's name, or levels by attribute. None follows whatever is pointed out or
        selected, and otherwise the best guarantee.
    """

    changed = Signal()
    #: Other attributes are on the axes, so any zoom has lost its meaning. Sent before `changed`.
    turned = Signal()

    def __init__(self, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self._workspace = workspace
        self._project = workspace.project
        self._axes: tuple[str, ...] = ()
        self._chosen = False
        self.anchor: str | dict[str, float] | None = None
        workspace.selection_changed.connect(self.changed)
        workspace.highlight_changed.connect(self.changed)
        workspace.document.changed.connect(self._follow_edit)
        workspace.document.replaced.connect(self._forget)

    @classmethod
    def shared(cls, workspace: Workspace) -> "Slicing":
        """The one that the plots of the Results page have in common."""
        return workspace.findChild(cls) or cls(workspace, workspace)

    def columns(self, envelope: Envelope) -> tuple[int, ...]:
        """The attributes across and up; only the first if there is no other.

        Until the user picks some, scenarios are the worst and the best of the alternative held.
        """
        project, moved = envelope.project, isinstance(self.anchor, dict)
        at_row = not moved and self._workspace.picked is None
        if is_of_scenarios(envelope) and not self._chosen and (at_row or not self._axes):
            ends = scenario_columns(envelope, self.held(envelope))
            self._axes = tuple(project.attribute_names[column] for column in ends)
        wanted = [project.column_of[name] for name in self._axes if name in project.column_of]
        columns = tuple(dict.fromkeys([*wanted, *default_columns(project)]))[:2]
        self._axes = tuple(project.attribute_names[column] for column in columns)
        return columns

    def held(self, envelope: Envelope) -> Floats:
        """(N,) a point that the slice passes through."""
        project, workspace, anchor = envelope.project, self._workspace, self.anchor
        name = anchor if isinstance(anchor, str) else None
        if anchor is None:
            if workspace.highlight is not None and not np.isnan(workspace.highlight.point).any():
                return workspace.highlight.point
            if workspace.picked is not None:
                return workspace.picked
            name = workspace.selected
        point = cautious_point(
            envelope, default_row(envelope) if name is None else project.row_of[name]
        )
        if isinstance(anchor, dict):
            own = np.array(list(map(anchor.get, project.attribute_names, point.tolist())))
            return nearest_words(project, own)
        return np.array(point)

    def home(self, project: Project, share: float = MARGIN) -> Floats:
        """(N, 2) spans that show the table, and any point that is pointed out beyond it."""
        usual, highlight = spans(project), self._workspace.highlight
        marks = [self._workspace.picked]
        if highlight is not None:
            marks += [highlight.point, highlight.start]
        points = np.array([mark for mark in marks if mark is not None]).reshape(-1, len(usual))
        points = np.where(np.isnan(points), usual.mean(axis=1), points)
        beyond = ((points < usual[:, 0]) | (points > usual[:, 1])).any(axis=0)
        return np.where(
            np.reshape(beyond, (-1, 1)), spans(project, points, share), spans(project, None, share)
        )

    def plane(self, envelope: Envelope, share: float = MARGIN) -> Slice:
        """The slice over the `home` spans."""
        if len(columns := self.columns(envelope)) < 2:
            cure = "With one, the Profile on the Results page shows the guaranteed value."
            raise InputError("This plot needs two attributes", cure=cure)
        box = self.home(envelope.project, share)[list(columns)]
        return Slice((columns[0], columns[1]), self.held(envelope), box)

    def put_on_axis(self, axis: int, name: str) -> None:
        """Put an attribute across (0) or up (1). If it is on the other axis, the two swap."""
        axes = [self._axes[axis] if each == name else each for each in self._axes]
        axes[axis] = name
        self._axes, self._chosen = tuple(axes), True
        self.turned.emit()
        self.changed.emit()

    def hold(self, anchor: str | dict[str, float] | None) -> None:
        self.anchor = anchor
        self.changed.emit()

    def _forget(self) -> None:
        self._project, self._axes, self.anchor = self._workspace.project, (), None
        self._chosen = False

    def _follow_edit(self) -> None:
        before, now = self._project, self._workspace.project
        self._project = now
        renamed = renames(before.attribute_names, now.attribute_names)
        self._axes = tuple(renamed.get(name, name) for name in self._axes)
        if isinstance(self.anchor, dict):
            self.anchor = {renamed.get(name, name): level for name, level in self.anchor.items()}
        elif self.anchor is not None and self.anchor not in now.row_of:
            self.anchor = renames(before.names, now.names).get(self.anchor)
        if not now.column_of.keys() >= set(self._axes):
            self.turned.emit()


def renames(before: tuple[str, ...], now: tuple[str, ...]) -> dict[str, str]:
    """The names that gave way to others in the same place."""
    kept = set(now)
    pairs = zip(before, now, strict=True) if len(before) == len(now) else ()
    return {old: new for old, new in pairs if old not in kept}
