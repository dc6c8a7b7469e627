"""The chart of how values and ranks move with the steepest change."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QComboBox

from qcoe_desktop.analysis.phrases import unquoting
from qcoe_desktop.analysis.sensitivity import Sweep, sweep
from qcoe_desktop.analysis.slices import value_title
from qcoe_desktop.engine.editing.assumptions import with_steepness
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.legends import Entry, hatch_glyph
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.view import PlotView, padded, promise
from qcoe_desktop.gui.widgets.controls import paragraph
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import local_number
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.errors import QcoeError
from qcoe_desktop.model.project import Project

_NAMED, _DRAWN = 5, 40
#: Larger tables are solved for fewer steepest changes.
_LARGE = 2_000
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine)


class SteepnessPanel(PlotView):
    hint = "Point to read a value, click to select."

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, Plot("Values against the steepest change"))
        self.follower.takes_conflicts = True
        #: The rows drawn, and their (R, S, 2) places.
        self.rows: list[int] = []
        self.places: Floats = np.empty((0, 0, 2))
        self.measure = QComboBox()
        self.measure.setAccessibleName("What to chart")
        self.measure.addItems(["Values", "Ranks"])
        self.measure.currentIndexChanged.connect(self._switch)
        self.use_button = theme.button("", self._use_smallest, tip="You can undo this.")
        self.use_button.hide()
        self.footer.insertWidget(0, self.measure)
        self.footer.insertWidget(2, self.use_button)
        self.footer.setSpacing(theme.SPACING)
        self.summary = paragraph()
        self.summary.setContentsMargins(6, 2, 0, 4)
        self.grid.addWidget(self.summary, 2, 0, 1, 2)
        self.grid.setRowStretch(0, 1)
        self.setTabOrder(self.plot, self.measure)
        self.setTabOrder(self.measure, self.use_button)
        self.plot.add_layer(self._draw)
        self.follower.status_changed.connect(self._mark_outdated)
        self.follower.worker.progressed.connect(self._show_progress)
        workspace.selection_changed.connect(self._present)

    def plan(self, envelope: Envelope) -> Work:
        count = 22 if len(envelope.values) <= _LARGE else 8
        return lambda monitor: (envelope.project, sweep(envelope, monitor, count))

    def present(self) -> None:
        project, found = self._shown
        by_rank = self.measure.currentIndex() == 1
        self.rows = found.leading_rows(_DRAWN)
        selected = project.row_of.get(self.workspace.selected or "")
        if selected is not None and found.ranks[0, selected] and selected not in self.rows[:_NAMED]:
            others = [row for row in self.rows if row != selected]
            self.rows = [*others[:_NAMED], selected, *others[_NAMED:]]
        heights = (found.ranks if by_rank else found.values)[:, self.rows].T.astype(float)
        across = np.log10(found.constants)
        self.places = np.stack(np.broadcast_arrays(across, heights), axis=-1)

        title = "Rank of the guarantee" if by_rank else value_title(project)
        self.plot.set_titles("Steepest change, L (assumes less →)", title)
        self.plot.getAxis("bottom").setTicks([_log_ticks(across[0], across[-1])])
        self.plot.view.invertY(by_rank)
        self.plot.getAxis("left").setTickSpacing(*_whole_ticks(heights) if by_rank else ())
        entries: list[Entry] = [
            (canvas.line_glyph(self._stroke(index)), project.names[row])
            for index, row in enumerate(self.rows)
            if self._is_named(index)
        ]
        if not found.fits.all():
            entries.append((hatch_glyph, "breaks a stated bound"))
        self.plot.key.show_entries(entries)
        named = heights[[self._is_named(index) for index in range(len(self.rows))]]
        span = padded(heights if by_rank else _framed(heights, named))
        self.plot.fit(np.array([[across[0], across[-1]], span]))
        self.summary.setText(unquoting(self.workspace.project)(" ".join(found.sentences)))
        self.use_button.setText(f"Use the smallest that fits, {local_number(found.smallest or 0)}")
        self._mark_outdated()

    def hover(self, pixel: Floats) -> None:
        project, found = self._shown
        spot = self._spot_at(pixel)
        if spot is None:
            self.say("")
            return
        row, at = spot
        text = (
            f"{project.names[row]} at L = {local_number(found.constants[at])}: "
            f"{promise(project, found.values[at, row])}, rank {found.ranks[at, row]:,}"
        )
        self.say(text if found.fits[at] else f"{text}, but a stated bound is broken", True)

    def click(self, pixel: Floats) -> None:
        if (spot := self._spot_at(pixel)) is not None:
            self.choose(spot[0])

    @property
    def _shown(self) -> tuple[Project, Sweep]:
        shown: tuple[Project, Sweep] = self.follower.shown
        return shown

    def _spot_at(self, pixel: Floats) -> tuple[int, int] | None:
        """The row whose line is under the pointer, and the nearest steepest change tried."""
        if not self.rows:
            return None
        spots = self.plot.pixels(self.places)
        misses = [abs(np.interp(pixel[0], *line.T) - pixel[1]) for line in spots]
        at = int(np.abs(spots[0, :, 0] - pixel[0]).argmin())
        return (self.rows[int(np.argmin(misses))], at) if min(misses) <= 8 else None

    def _is_selected(self, index: int) -> bool:
        return self._shown[0].names[self.rows[index]] == self.workspace.selected

    def _is_named(self, index: int) -> bool:
        return index < _NAMED or self._is_selected(index)

    def _stroke(self, index: int) -> QPen:
        colours = theme.colours()
        if self._is_selected(index):
            return canvas.pen(colours.text, 3.0)
        if index >= _NAMED:
            return canvas.pen(canvas.faded(colours.muted, 0.3))
        return canvas.pen(colours.series[index], 2.0, _DASHES[index % len(_DASHES)])

    def _draw(self, painter: QPainter) -> None:
        if self.follower.shown is None:
            return
        found, area, colours = self._shown[1], self.plot.area, theme.colours()

        def pixel_of(constant: float) -> float:
            return float(self.plot.pixels(np.array([np.log10(constant), 0.0]))[0])

        self.plot.rule(painter, "left")
        if not found.fits.all():
            edge = pixel_of(found.smallest) if found.smallest else area.width()
            canvas.hatch(painter, QRectF(0, 0, edge, area.height()) & area)
        # Grey lines go beneath. Dashes go over the first, solid line, so that a tie shows both.
        for index in sorted(range(len(self.rows)), key=self._is_named):
            painter.setPen(self._stroke(index))
            painter.drawPolyline(canvas.path(self.plot.pixels(self.places[index])))
        if found.current:
            at = pixel_of(found.current)
            painter.setPen(canvas.pen(colours.text, 1.0, Qt.PenStyle.DotLine))
            painter.drawLine(QLineF(at, 0, at, area.height()))
            text = f"in force: {local_number(found.current)}"
            box = canvas.text_box(painter, text, np.zeros(2))
            box.moveBottomLeft(QPointF(at + 3, area.height() - 3))
            canvas.write(painter, box, text, colours.text, colours.surface)

    def _switch(self) -> None:
        self.plot.zoomed = False
        self._present()

    def _mark_outdated(self) -> None:
        follower = self.follower
        usable = follower.shown is not None and follower.trouble is None
        self.summary.setVisible(usable)
        self.summary.setEnabled(not follower.waiting)
        found = self._shown[1] if usable and follower.current else None
        differs = found and found.smallest and not np.isclose(found.smallest, found.current or 0)
        self.use_button.setVisible(bool(differs))

    def _show_progress(self, fraction: float, _activity: str) -> None:
        if self.follower.waiting:
            opacity = 1.0 if self.follower.shown is None else 0.7
            self.plot.set_veil(opacity, f"Trying other steepest changes… {fraction:.0%}")

    def _use_smallest(self) -> None:
        document, smallest = self.workspace.document, self._shown[1].smallest or 0.0
        try:
            project, also = with_steepness(document.project, document.registry, smallest)
        except QcoeError as error:
            self.summary.setText(str(error))
            return
        document.edit("use the smallest steepest change", project)
        self.workspace.noted.emit(f"The steepest change is now {local_number(smallest)}{also}")


def _log_ticks(low: float, high: float) -> list[tuple[float, str]]:
    leads = (1, 2, 5) if high - low < 5 else (1,)
    marks = (lead * 10.0**power for power in range(int(low) - 1, int(high) + 2) for lead in leads)
    return [(float(np.log10(mark)), local_number(mark)) for mark in marks]


def _whole_ticks(ranks: Floats) -> tuple[float, float]:
    step = float(np.ceil(ranks.max(initial=1) / 10))
    return step, step


def _framed(heights: Floats, named: Floats) -> Floats:
    """The values to keep in view. A line that plunges as L grows would flatten the leaders."""
    start = np.append(named, heights[:, 0])
    return heights.clip(start.min(), start.max()) if len(start) else heights
