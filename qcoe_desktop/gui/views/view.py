"""What the plots of the Results page share: a frame, a read-out and the outdated look."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from qcoe_desktop.analysis.slices import values_at
from qcoe_desktop.engine.editing.offers import why_not_on_offer
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import local_cell, local_level
from qcoe_desktop.gui.state.workers import Worker
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.widgets.controls import Line
from qcoe_desktop.gui.widgets.result_state import Follower, Work
from qcoe_desktop.gui.widgets.text import local_guaranteed
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.project import Project
from qcoe_desktop.model.wording import NOTHING


def promise(project: Project, value: float, digits: int = 6) -> str:
    """A guaranteed value as a phrase: "output at least 3.2"."""
    if not np.isfinite(value):
        return NOTHING
    side = "at least" if project.sign > 0 else "at most"
    figure = local_guaranteed(value, digits, costs=project.sign < 0)
    return f"{project.value_name} {side} {figure}".lstrip()


def point_words(project: Project, point: Floats, columns: tuple[int, ...]) -> str:
    """The levels of some attributes: "rent 3900 €, area 400 m²"."""
    shown = ((project.attributes[column], point[column]) for column in columns)
    return "  ·  ".join(f"{a.name} {local_level(a, at, 12)} {a.unit}".rstrip() for a, at in shown)


def row_words(project: Project, row: int, columns: tuple[int, ...]) -> str:
    """The same of an alternative, whose cells may be ranges or unknown."""
    shown = ((project.attributes[at], local_cell(project, row, at, 12)) for at in columns)
    return "  ·  ".join(
        f"{each.name} {text} {'' if text == 'unknown' else each.unit}".rstrip()
        for each, text in shown
    )


def rounded(places: Floats, sizes: Floats) -> Floats:
    """Places to about a thousandth of the view, so that a read-out's levels are exactly its own."""
    decimals = np.ceil(-np.log10(sizes / 500)).astype(int).tolist()
    return np.array(list(map(round, places.tolist(), decimals)))


def padded(values: Floats) -> Floats:
    """A range that shows the finite ones among these values, with a margin."""
    known = values[np.isfinite(values)]
    low, high = (known.min(), known.max()) if len(known) else (0.0, 0.0)
    size = max(abs(low), abs(high))
    margin = 0.05 * (high - low) if high - low > 1e-9 * size else 0.1 * size or 1.0
    return np.array([low - margin, high + margin])


class PlotView(QWidget):
    """A plot that follows the results. Subclasses `plan` the work and `present` its answer."""

    #: What the read-out says while the pointer is elsewhere.
    hint = ""
    #: It sits in a corner of another page, which offers its own remedies.
    bare = False

    def __init__(self, workspace: Workspace, plot: Plot) -> None:
        super().__init__()
        self.workspace, self.plot = workspace, plot
        self.notice = theme.Notice(stacked=True)
        self.notice.setMaximumWidth(520)
        self.readout = Line()
        self.readout.setAccessibleName("Read-out")
        self.reset_button = theme.button("Reset view", plot.reset, "flat", "Home")
        self.save_button = theme.button("Save picture…", plot.ask_save, "flat", "As PNG or SVG")
        self.footer = QHBoxLayout()
        self.footer.setContentsMargins(6, 0, 0, 0)
        self.footer.addWidget(self.readout, 1)
        self.footer.addWidget(self.reset_button)
        self.footer.addWidget(self.save_button)
        over = QVBoxLayout()
        over.addStretch(2)
        middle = QHBoxLayout()
        middle.addStretch(1)
        middle.addWidget(self.notice, 100)
        middle.addStretch(1)
        over.addLayout(middle)
        over.addStretch(3)
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setVerticalSpacing(0)
        self.grid.setColumnStretch(0, 1)
        self.grid.addWidget(plot, 0, 0)
        self.grid.addLayout(over, 0, 0)
        self.grid.addLayout(self.footer, 1, 0, 1, 2)
        self.notice.raise_()
        self._probe = Worker(self)
        self._probe.finished.connect(self._probed)
        self._next_probe: Work | None = None
        self._pointer: Floats | None = None
        self.follower = Follower(self, workspace, self.plan)
        self.follower.answered.connect(self._present)
        self.follower.status_changed.connect(self._show_status)
        workspace.selection_changed.connect(plot.redraw)
        workspace.document.replaced.connect(self._start_afresh)
        plot.themed.connect(self._present)
        plot.hovered.connect(self._hover)
        plot.clicked.connect(self._click)
        plot.moved.connect(self._show_status)
        plot.escaped.connect(self._deselect)
        self._show_status()

    def plan(self, envelope: Envelope) -> Work | None:
        """The background work whose answer becomes `follower.shown`; None to wait."""
        raise NotImplementedError

    def present(self) -> None:
        """Set the plot's titles and keys from `follower.shown`."""
        raise NotImplementedError

    def hover(self, pixel: Floats) -> None:
        """Say what lies at a pixel of an up-to-date picture."""

    def click(self, pixel: Floats) -> None:
        """Select what lies at a pixel of an up-to-date picture."""

    def say(self, text: str, clickable: bool = False) -> None:
        """Put text in the read-out, or with none the hint."""
        self._probe.cancel()
        self._next_probe = None
        self._read(text)
        shape = Qt.CursorShape.PointingHandCursor if clickable else Qt.CursorShape.ArrowCursor
        self.plot.viewport().setCursor(shape)

    def say_row(self, envelope: Envelope, row: int, aside: str = "") -> None:
        """Read out an alternative, which a click would select."""
        text = f"{envelope.project.names[row]}: {promise(envelope.project, envelope.values[row])}"
        if row in envelope.project.real_rows and (why := why_not_on_offer(envelope.project, row)):
            aside = f"not on offer: {why}"
        self.say(f"{text}  ({aside})" if aside else text, clickable=True)

    def choose(self, chosen: int | Floats) -> None:
        """Select a row, or else a point, in every view."""
        if isinstance(chosen, int):
            self.workspace.select(self.workspace.project.names[chosen])
        else:
            self.workspace.pick(chosen)

    def probe(self, envelope: Envelope, point: Floats, columns: tuple[int, ...]) -> None:
        """Read out the exact value at a point, once it is known."""
        self.plot.viewport().setCursor(Qt.CursorShape.CrossCursor)
        project = envelope.project
        words = point_words(project, point, columns)
        self._next_probe = lambda monitor: (
            f"{words}  →  {promise(project, values_at(envelope, point, monitor)[0])}"
        )
        if not self._probe.running:
            self._probed(None)

    def _probed(self, text: str | None) -> None:
        if text is not None:
            self._read(text, Qt.TextElideMode.ElideLeft)
        if self._next_probe is not None:
            self._probe.start(self._next_probe)
            self._next_probe = None

    def _read(self, text: str, cut: Qt.TextElideMode = Qt.TextElideMode.ElideRight) -> None:
        # Cut away from the value. A cut in the middle would join its words to another number.
        self.readout.cut = cut
        usable = not self.plot.veiled
        self.readout.setText(text or (self.hint if usable else ""))
        theme.styled(self.readout, "" if text else "muted")

    def _present(self) -> None:
        if self.follower.shown is not None:
            self.present()
        self.plot.redraw()

    def _hover(self, pixel: Floats | None) -> None:
        self._pointer = pixel
        if pixel is not None and self.follower.current:
            self.hover(pixel)
        else:
            self.say("")

    def _click(self, pixel: Floats) -> None:
        if self.follower.current:
            self.click(pixel)

    def _deselect(self) -> None:
        self.workspace.select(None)

    def _start_afresh(self) -> None:
        self.plot.zoomed = False

    def _show_status(self) -> None:
        follower, trouble = self.follower, self.follower.trouble
        if trouble is not None:
            self.notice.say(trouble.text, trouble.level, () if self.bare else trouble.remedies)
            self.plot.set_veil(1.0 if follower.shown is None else 0.93)
        else:
            self.notice.clear()
            usual = 0.7 if follower.waiting else 0.0
            text = "Updating…" if follower.waiting else ""
            self.plot.set_veil(1.0 if follower.shown is None else usual, text)
        self._hover(self._pointer)
        self.reset_button.setVisible(self.plot.zoomed)
        self.save_button.setEnabled(not self.plot.veiled)
        for action in (self.plot.save_action, self.plot.copy_action):
            action.setEnabled(follower.current)
