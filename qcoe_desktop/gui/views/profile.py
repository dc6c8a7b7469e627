"""The guaranteed value along one attribute, for several steepest changes at once."""

import re
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from qcoe_desktop.analysis.profiles import Profile, profiles, variants
from qcoe_desktop.analysis.slices import (
    axis_title,
    lies_on,
    nearest_words,
    slice_sentence,
    value_title,
    values_at,
)
from qcoe_desktop.engine.editing.offers import withdrawn
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.legends import Entry, hatch_glyph
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.slice_controls import SliceControls
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.views.view import PlotView, padded, rounded
from qcoe_desktop.gui.widgets.controls import mark_field
from qcoe_desktop.gui.widgets.result_state import Follower, Work
from qcoe_desktop.gui.widgets.text import decimal_mark, local_guaranteed, local_number
from qcoe_desktop.model.arrays import Bools, Floats, Ints
from qcoe_desktop.model.errors import InputError, quoted
from qcoe_desktop.model.wording import NOTHING
from qcoe_desktop.tables.cells.numbers import parse_number

_MOST_COMPARED = 5
_PENDING = "Working out the other lines…"
_TIP = (
    "Other steepest changes (Lipschitz constants) to draw, such as 2; 5; none. "
    "This does not change the project."
)
_STYLES = (Qt.PenStyle.DashLine, Qt.PenStyle.DashDotLine, Qt.PenStyle.DashDotDotLine)


@dataclass(frozen=True, eq=False)
class Section:
    """One picture. `rows` lie on its line, and `mark` is a point pointed out, with its value."""

    envelope: Envelope
    note: str
    column: int
    held: Floats
    home: Floats
    span: Floats
    lines: list[Profile]
    rows: Ints
    mark: tuple[Floats, float] | None

    @property
    def own(self) -> Profile:
        return next(line for line in self.lines if line.current)

    @property
    def places(self) -> Floats:
        """(R, 2) where the rows are drawn: for one that is `unsure`, its span's middle."""
        return np.asarray(np.mean(self.ends, axis=0))

    @property
    def ends(self) -> list[Floats]:
        values = self.envelope.values[self.rows]
        corners = self.envelope.project.corners
        return [np.column_stack([end[self.rows, self.column], values]) for end in corners]

    @property
    def unsure(self) -> Bools:
        return np.asarray(np.isnan(self.envelope.project.points[self.rows, self.column]))

    @property
    def withdrawn(self) -> Bools:
        return withdrawn(self.envelope.project)[self.rows]

    @property
    def gaps(self) -> list[tuple[float, float]]:
        """The stretches where nothing is guaranteed."""
        (left, right), xs = self.span.tolist(), self.own.xs
        stretches = [(left, xs[0]), (xs[-1], right)] if len(xs) else [(left, right)]
        return [(start, end) for start, end in stretches if start < end]


def read_constants(text: str) -> tuple[float, ...] | None:
    """A typed list of steepest changes; None if it is blank."""
    mark = decimal_mark()
    words = re.split(r"[;\s]+" if mark == "," else r"[;,\s]+", text)
    found = []
    for word in filter(None, (word.strip(",") for word in words)):
        found.append(np.inf if word.casefold() in ("none", "∞") else parse_number(word, mark))
        if found[-1] < 0:
            raise InputError(f"{quoted(word)} is negative", cure="Use numbers from 0 up.")
    if len(found) > _MOST_COMPARED:
        raise InputError("That is too many lines", cure=f"Give at most {_MOST_COMPARED} numbers.")
    return tuple(found) or None


class ProfileView(PlotView):
    hint = "Point to read a value, click to select, scroll to zoom."

    def __init__(self, workspace: Workspace, slicing: Slicing) -> None:
        super().__init__(workspace, Plot("Profile"))
        self.slicing = slicing
        self._constants: tuple[float, ...] | None = None
        self.compare = QLineEdit(placeholderText="such as 2; 5; none")
        self.compare.setToolTip(_TIP)
        self.compare.setAccessibleName("Other steepest changes")
        self.compare.editingFinished.connect(self._read_constants)
        self.complaint = theme.styled(theme.muted(), "error")
        extra = QWidget()
        column = QVBoxLayout(extra)
        column.setContentsMargins(0, 4, 0, 0)
        column.setSpacing(3)
        for part in (theme.muted("Other steepest changes, L"), self.compare, self.complaint):
            column.addWidget(part)
        self.complaint.hide()
        self.controls = SliceControls(workspace, slicing, self.follower, ("Along",), extra)
        self.grid.addWidget(self.controls, 0, 1)
        # The other steepest changes each need a solve. That is not repeated as the slice moves,
        # and on a large table the project's own line does not wait for it.
        self._others = Follower(self, workspace, self._plan_others)
        self._others.status_changed.connect(self.follower.refresh)
        self.plot.add_layer(self._draw_lines)
        self.plot.add_layer(self._draw_marks)
        slicing.turned.connect(self._start_afresh)
        slicing.changed.connect(self.follower.refresh)
        self.plot.moved.connect(self.follower.refresh)
        workspace.document.replaced.connect(self._forget_constants)

    def plan(self, envelope: Envelope) -> Work | None:
        project = envelope.project
        column, held = self.slicing.columns(envelope)[0], self.slicing.held(envelope)
        home = self.slicing.home(project)[column]
        span = self.plot.box[0] if self.plot.zoomed else home
        highlight = self.workspace.highlight
        point = self.workspace.picked if highlight is None else highlight.point
        others, compared, note = self._others, [envelope], _PENDING
        # It hears of a new envelope only after this view has.
        if others.current and any(each is envelope for each in others.shown):
            compared, note = others.shown, ""
        elif others.trouble is not None:
            note = others.trouble.brief
        elif not others.waiting:
            return None

        def work(monitor: Monitor) -> Section:
            lines = profiles(envelope, column, held, span, compared, monitor)
            on = lies_on(project.points, held, [column]) & np.isfinite(envelope.values)
            mark = None
            whole = point is not None and not np.isnan(point).any()
            if point is not None and whole and lies_on(point[None], held, [column])[0]:
                mark = (point, float(values_at(envelope, point, monitor)[0]))
            rows = np.flatnonzero(on)
            return Section(envelope, note, column, held, home, span, lines, rows, mark)

        return work

    def _plan_others(self, envelope: Envelope) -> Work:
        constants = self._constants
        return lambda monitor: variants(envelope, constants, monitor)

    def present(self) -> None:
        section: Section = self.follower.shown
        project, colours = section.envelope.project, theme.colours()
        self.plot.set_titles(axis_title(project.attributes[section.column]), value_title(project))
        self.plot.set_words("bottom", project.attributes[section.column].levels)
        entries: list[Entry] = [
            (
                canvas.line_glyph(_stroke(line, section.lines)),
                line.label.replace(".", decimal_mark()),
            )
            for line in section.lines
        ]
        if len(section.rows):
            entries.append((canvas.dot_glyph(3.8, colours.surface, colours.text), "alternative"))
        if section.unsure.any():
            entries.append((canvas.span_glyph(colours.text), "somewhere in this span"))
        if section.withdrawn.any():
            entries.append((canvas.cross_glyph(colours.text), "not on offer"))
        if section.gaps:
            entries.append((hatch_glyph, NOTHING))
        held = slice_sentence(section.envelope, section.held, [section.column], local_number)
        self.plot.key.show_entries([*entries, (None, held), (None, section.note)])
        values = np.concatenate([line.values for line in section.lines])
        if len(section.own.values):
            # A much steeper line would plunge far enough to flatten the one that matters.
            own, known = section.own.values, section.envelope.values
            room = np.ptp(np.append(own, known[np.isfinite(known)])) / 8
            worths = np.maximum(project.sign * values, (project.sign * own).min() - room)
            values = project.sign * worths
        self.plot.fit(np.array([section.home, padded(values)]))

    def hover(self, pixel: Floats) -> None:
        section: Section = self.follower.shown
        row = self._row_at(pixel)
        if row is None:
            self.probe(section.envelope, self._point_at(pixel), (section.column,))
        else:
            self.say_row(section.envelope, row)

    def click(self, pixel: Floats) -> None:
        row = self._row_at(pixel)
        self.choose(self._point_at(pixel) if row is None else row)

    def _row_at(self, pixel: Floats) -> int | None:
        section: Section = self.follower.shown
        index = self.plot.nearest(section.places, pixel)
        return None if index is None else int(section.rows[index])

    def _point_at(self, pixel: Floats) -> Floats:
        section: Section = self.follower.shown
        point = section.held.copy()
        point[section.column] = rounded(self.plot.places(pixel), np.ptp(self.plot.box, axis=1))[0]
        return nearest_words(section.envelope.project, point)

    def _read_constants(self) -> None:
        fault = None
        try:
            constants = read_constants(self.compare.text())
        except InputError as error:
            fault, constants = error, self._constants
        mark_field(self.compare, fault, _TIP)
        self.complaint.setText(str(fault or ""))
        self.complaint.setVisible(fault is not None)
        if constants != self._constants:
            self._constants = constants
            self._others.refresh()

    def _forget_constants(self) -> None:
        self.compare.clear()
        self._read_constants()

    def _draw_lines(self, painter: QPainter) -> None:
        if self.follower.shown is None:
            return
        area = self.plot.area
        for stretch in self.follower.shown.gaps:
            left, right = self.plot.pixels(np.column_stack([stretch, [0, 0]]))[:, 0].tolist()
            canvas.hatch(painter, QRectF(left, 0, right - left, area.height()) & area)
        self.plot.rule(painter, "left")
        lines = self.follower.shown.lines
        for line in sorted(lines, key=lambda each: each.current):
            painter.setPen(_stroke(line, lines))
            spots = self.plot.pixels(np.column_stack([line.xs, line.values]))
            painter.drawPolyline(canvas.path(spots))

    def _draw_marks(self, painter: QPainter) -> None:
        section: Section | None = self.follower.shown
        if section is None:
            return
        project, colours, area = section.envelope.project, theme.colours(), self.plot.area
        spots, room = self.plot.pixels(section.places), canvas.Room(area)
        unsure, off, costs = section.unsure, section.withdrawn, project.sign < 0
        low, high = (self.plot.pixels(end[unsure]) for end in section.ends)
        canvas.spans(painter, low, high, colours.text)
        canvas.crosses(painter, spots[off & ~unsure], 3.2, colours.text)
        canvas.dots(painter, spots[~off & ~unsure], 3.8, colours.surface, colours.text)
        marks = []
        if section.mark is not None:
            point, value = section.mark
            level = value if np.isfinite(value) else self.plot.box[1].mean()
            spot = self.plot.pixels(np.array([point[section.column], level]))
            marks.append((spot, local_guaranteed(value, 4, costs=costs)))
        row = project.row_of.get(self.workspace.selected or "", -1)
        for spot in spots[(section.rows == row) & ~unsure]:
            name = canvas.elided(painter, self.workspace.selected or "", 150)
            marks = [mark for mark in marks if np.abs(mark[0] - spot).max() > 1]
            figure = local_guaranteed(section.envelope.values[row], 4, costs=costs)
            marks.append((spot, f"{name}: {figure}"))
        for spot, text in marks:
            if area.contains(QPointF(*spot)):
                canvas.selection_mark(painter, room, spot, text)


def _stroke(line: Profile, lines: list[Profile]) -> QPen:
    """Bold for the project's own line. The others differ in dashes as well as in colour."""
    colours = theme.colours()
    if line.current:
        return canvas.pen(colours.series[0], 2.6)
    if not line.consistent:
        return canvas.pen(colours.disabled, 1.5, Qt.PenStyle.DotLine)
    index = [each for each in lines if not each.current].index(line)
    return canvas.pen(colours.series[1 + index], 1.6, _STYLES[index % len(_STYLES)])
