"""What all pages of one window share."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QObject, Signal

from qcoe_desktop.engine.plugins.panels import Highlight as Highlight
from qcoe_desktop.engine.plugins.registry import Registry, default_registry
from qcoe_desktop.gui.state.document import Document
from qcoe_desktop.gui.state.results import Results
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project


class Workspace(QObject):
    """The document, its results, and what is selected or pointed out in every view."""

    selection_changed = Signal()
    highlight_changed = Signal()
    #: Asks the window to show "data", "assumptions", "preferences" or "results".
    page_requested = Signal(str)
    #: A passing remark for the status bar.
    noted = Signal(str)
    #: Carries a list of pairs of names for the question form: see `ask_again`.
    asked_again = Signal(object)

    def __init__(
        self,
        project: Project | None = None,
        registry: Registry | None = None,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.document = Document(project or Project(), registry or default_registry(), self)
        #: The name of the selected alternative, or else a point picked on a plot.
        self.selected: str | None = None
        self.picked: Floats | None = None
        self.highlight: Highlight | None = None
        self.results = Results(self.document, self)
        self.document.replaced.connect(self._clear)
        self.document.changed.connect(self._drop_what_is_gone)

    @property
    def project(self) -> Project:
        return self.document.project

    def select(self, name: str | None) -> None:
        if name != self.selected or self.picked is not None:
            self.selected, self.picked = name, None
            self.selection_changed.emit()

    def pick(self, point: Floats) -> None:
        self.selected, self.picked = None, point
        self.selection_changed.emit()

    def show(self, highlight: Highlight | None) -> None:
        if highlight is not self.highlight:
            self.highlight = highlight
            self.highlight_changed.emit()

    def ask_again(self, pairs: Iterable[Sequence[str]]) -> None:
        """Bring up the question form, with these pairs of names as its next questions."""
        self.asked_again.emit([(pair[0], pair[1]) for pair in pairs])
        self.page_requested.emit("preferences")

    def _clear(self) -> None:
        self.select(None)

    def _drop_what_is_gone(self) -> None:
        self.show(None)
        project = self.project
        if (self.selected is not None and self.selected not in project.row_of) or (
            self.picked is not None and len(self.picked) != len(project.attributes)
        ):
            self.select(None)
