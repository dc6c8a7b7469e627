"""What a plugin declares to add a tab to the Results page. Nothing here needs Qt."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, Protocol

from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.elements import JOBS, Job
from qcoe_desktop.model.project import Project


@dataclass(frozen=True, eq=False, kw_only=True)
class Highlight:
    """Something to draw over the contours. Points are (N,), in the attributes' own units.

    `rows` are joined to `point` by lines, with `labels` beside them. `start` draws an arrow to
    `point`. `budget` is the line prices · x = amount.
    """

    point: Floats
    caption: str = ""
    rows: tuple[int, ...] = ()
    labels: tuple[str, ...] = ()
    start: Floats | None = None
    level: float | None = None
    budget: tuple[Floats, float] | None = None


class PanelContext(Protocol):
    """A panel's link to the window. Use it on the interface thread only."""

    @property
    def project(self) -> Project:
        """The project as it stands."""

    @property
    def envelope(self) -> Envelope | None:
        """Its envelope. None while it is solved, if it cannot be, and if the statements clash."""

    @property
    def trouble(self) -> str:
        """A sentence on why `envelope` is None; otherwise empty."""

    @property
    def registry(self) -> Registry:
        """The window's plugins, to pass to any function that takes `registry`."""

    @property
    def selected(self) -> str | None:
        """The name of the alternative that is selected in every view."""

    def on_change(self, callback: Callable[[], object]) -> None:
        """Call this when the panel is first seen, and after the project or the envelope changes.

        While the panel is hidden, the call is put off.
        """

    def on_select(self, callback: Callable[[], object]) -> None:
        """As `on_change`, for the selection."""

    def select(self, name: str | None) -> None:
        """Select an alternative in every view."""

    def edit(self, label: str, project: Project) -> None:
        """Put another project in place, as one step to undo, such as "Undo `label`"."""

    def run(self, work: Callable[[Monitor], Any], done: Callable[[Any], object]) -> None:
        """Call `work` on another thread, where it must touch no widget, then `done` on its result.

        A later `run`, or a change of the project or the envelope, cancels it.
        """

    def highlight(self, highlight: Highlight | None) -> None:
        """Draw on the plots while the panel is seen, until the project or the envelope changes."""

    def show_panel(self, name: str) -> object:
        """Bring another panel to the front, if it applies."""


@dataclass(frozen=True, kw_only=True)
class Panel:
    """A tab of the Results page.

    Attributes
    ----------
    name, title, summary
        Its key, the caption of its tab, and the tooltip.
    make
        Given a `PanelContext`, returns a QWidget. It is called when the tab is first opened, and
        is the place to import Qt.
    side, order
        Among the plots on the left or the answers on the right, with the lowest order first.
        Of the headlines, the first that applies stands at the top of the page.
    leads
        The jobs in which its tab is in view. In the others it is listed under "More".
    applies
        Given the project and its envelope, says quickly whether to offer the tab. The envelope
        may be inconsistent, and is None if there is none.
    urgent
        It comes to the front when it begins to apply.
    highlights
        A plot that shows highlights, or an answer that makes them and so brings up such a plot.
    """

    name: str
    title: str
    make: Callable[[PanelContext], Any]
    summary: str = ""
    side: Literal["plot", "answer", "headline"] = "answer"
    order: float = 1000
    leads: Collection[Job] = ()
    applies: Callable[[Project, Envelope | None], bool] = lambda project, envelope: True
    urgent: bool = False
    highlights: bool = False

    def __post_init__(self) -> None:
        if not all(isinstance(text, str) for text in (self.name, self.title, self.summary)):
            raise TypeError("a panel's name, title and summary must be text")
        if self.side not in ("plot", "answer", "headline"):
            raise ValueError('a panel\'s side must be "plot" or "answer", or else "headline"')
        if not set(self.leads) <= set(JOBS):
            raise ValueError(f"a panel's leads must be a list of jobs: {', '.join(JOBS)}")
        if not isinstance(self.order, Real):
            raise TypeError("a panel's order must be a number")
        if not callable(self.make) or not callable(self.applies):
            raise TypeError("a panel's make and applies must be functions")


def panels(registry: Registry) -> list[Panel]:
    """The installed panels, in order."""
    found = registry.gather("qcoe_panels", Panel, "panel")
    return sorted(found.values(), key=lambda panel: panel.order)
