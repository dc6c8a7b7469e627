"""The envelope over a slice as a landscape that turns. It needs no OpenGL."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen

from qcoe_desktop.analysis.contours.bands import round_levels
from qcoe_desktop.analysis.contours.surfaces import Surface, surface
from qcoe_desktop.analysis.slices import (
    MARGIN,
    Slice,
    axis_title,
    lies_on,
    slice_sentence,
    value_title,
)
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.data.levels import local_level
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.legends import Entry, hatch_glyph
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.slice_controls import SliceControls
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.views.view import PlotView
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import local_guaranteed, local_number
from qcoe_desktop.model.arrays import Floats
from qcoe_desktop.model.wording import NOTHING

#: Degrees. Faces are ordered for an eye above the floor.
_TILT, _TILTS = 26.0, (4.0, 88.0)
#: The cube's height, as a share of its side.
_TALL = 0.7
_FLOOR = np.array([[0.0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])


class TurningPlot(Plot):
    """A plot with no axes of its own, in which dragging and the arrow keys move the eye."""

    def __init__(self) -> None:
        super().__init__("Surface")
        self.turn, self.tilt = 0.0, _TILT
        self._grip = QPointF()
        self.setAccessibleDescription("Arrow keys turn the surface, and Home resets it.")
        self.view.setMouseEnabled(False, False)
        self.plotItem.hideAxis("left")
        self.plotItem.hideAxis("bottom")

    def nudge(self, across: float, up: float) -> None:
        self.turn = (self.turn + 10 * across) % 360
        self.tilt = float(np.clip(self.tilt - 5 * up, *_TILTS))
        self.zoomed = True
        self.redraw()
        self.moved.emit()

    def reset(self) -> None:
        self.turn, self.tilt = 0.0, _TILT
        self.redraw()
        super().reset()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            shift, self._grip = event.position() - self._grip, event.position()
            self.nudge(shift.x() / 25, -shift.y() / 15)


@dataclass(frozen=True)
class Landscape:
    envelope: Envelope
    surface: Surface


class SurfaceView(PlotView):
    hint = "Drag, or use the arrow keys, to turn it."

    def __init__(self, workspace: Workspace, slicing: Slicing) -> None:
        super().__init__(workspace, TurningPlot())
        self.slicing = slicing
        self.controls = SliceControls(workspace, slicing, self.follower, ("Across", "Deep"))
        self.grid.addWidget(self.controls, 0, 1)
        self.plot.add_layer(self._draw)
        slicing.changed.connect(self.follower.refresh)
        workspace.document.replaced.connect(self.plot.reset)

    def plan(self, envelope: Envelope) -> Work:
        # Past the table a sloped envelope plunges, which would flatten the rest of the land.
        share = MARGIN if envelope.lipschitz is None else 0.0
        plane, last = self.slicing.plane(envelope, share), self.follower.shown
        if last is not None and last.envelope is envelope and last.surface.slice.same_as(plane):
            return lambda monitor: last
        return lambda monitor: Landscape(envelope, surface(envelope, plane, monitor))

    def present(self) -> None:
        project, shape = self.follower.shown.envelope.project, self.follower.shown.surface
        notes = [
            slice_sentence(
                self.follower.shown.envelope, shape.slice.held, shape.slice.columns, local_number
            ),
            "Lower costs are drawn higher." if project.sign < 0 else "",
            "Some small steps are left out, which only understates." if shape.thinned else "",
        ]
        entries: list[Entry] = [(hatch_glyph, NOTHING)] if self._may_gap() else []
        self.plot.key.show_entries([*entries, *((None, note) for note in notes)])

    def _may_gap(self) -> bool:
        return self.follower.shown.envelope.lipschitz is None

    def _draw(self, painter: QPainter) -> None:
        if self.follower.shown is not None:
            drawing = _Drawing(painter, self.plot, self.follower.shown)
            drawing.frame(self._may_gap())
            drawing.faces()
            drawing.pin(self.workspace.selected)


class _Drawing:
    """One painting of a landscape, in parallel projection."""

    def __init__(self, painter: QPainter, plot: TurningPlot, landscape: Landscape) -> None:
        self._painter, self._area = painter, plot.area
        self._envelope, self._surface = landscape.envelope, landscape.surface
        self._plane: Slice = landscape.surface.slice
        self._room = canvas.Room(plot.area)
        # At first the eye is over the worst corner, so that the land rises away from it.
        across, deep = np.where(self._envelope.problem.slopes.signs < 0, -1, 1)[
            list(self._plane.columns)
        ]
        turn = np.arctan2(0.6 * across, 0.8 * deep) + np.radians(plot.turn)
        tilt = np.radians(plot.tilt)
        self._right = np.array([np.cos(turn), -np.sin(turn), 0.0])
        self._away = np.array([np.sin(turn), np.cos(turn), 0.0])
        self._eye = -np.cos(tilt) * self._away + [0, 0, np.sin(tilt) / _TALL]
        up = np.sin(tilt) * self._away + [0, 0, _TALL * np.cos(tilt)]
        tall = (self._area.height() - 50) / (2**0.5 * np.sin(tilt) + _TALL * np.cos(tilt))
        wide = min((self._area.width() - 170) / 2**0.5, 1.3 * tall)
        self._matrix = np.column_stack([wide * self._right, -tall * up])

    def _pixels(self, vertices: Floats) -> Floats:
        centre = [self._area.center().x() + 20, self._area.center().y() - 15]
        return np.asarray((vertices - 0.5) @ self._matrix + centre)

    def _line(self, *vertices: Floats) -> None:
        self._painter.drawPolyline(canvas.path(self._pixels(np.array(vertices))))

    def frame(self, hatched: bool) -> None:
        """The floor, the two far walls, and the three scales."""
        painter, colours, project = self._painter, theme.colours(), self._envelope.project
        painter.setPen(canvas.pen(colours.outline))
        painter.setBrush(QColor(colours.shade))
        painter.drawConvexPolygon(canvas.path(self._pixels(_FLOOR)))
        for reach in np.arange(0.05, 2, 0.05) if hatched else ():
            low, high = max(reach - 1, 0), min(reach, 1)
            self._line(np.array([low, high, 0]), np.array([high, low, 0]))
        far = int((_FLOOR @ self._away).argmax())
        back = _FLOOR[[(far + 1) % 4, far, far - 1]]
        painter.setPen(canvas.pen(colours.border))
        for corner in back:
            self._line(corner, corner + [0, 0, 1])  # noqa: RUF005
        worths = round_levels(*self._surface.worths, 7)
        rises = np.outer([self._surface.height(worth) for worth in worths], [0, 0, 1])
        for rise in rises:
            self._line(*(back + rise))
        for axis, column in enumerate(self._plane.columns):
            edge = _FLOOR[far - 2] * (np.arange(3) != axis)
            (low, high), along = self._plane.box[axis], np.eye(3)[axis]
            attribute = project.attributes[column]
            words = [at for at in attribute.levels.values() if low <= at <= high]
            levels = np.array(words) if words else round_levels(low, high, 6)
            places = edge + np.outer((levels - low) / (high - low), along)
            ends = self._pixels(np.array([edge, edge + along]))
            texts = [local_level(attribute, level) for level in levels.tolist()]
            self._scale(ends, self._pixels(places), texts, axis_title(attribute))
        foot = back[0]
        ends = self._pixels(np.array([foot, foot + np.eye(3)[2]]))
        texts = list(map(local_number, (project.sign * worths).tolist()))
        self._scale(ends, self._pixels(foot + rises), texts, value_title(project))

    def _scale(self, ends: Floats, spots: Floats, texts: list[str], title: str) -> None:
        """Levels along an edge on its outer side, and beyond them its title."""
        painter, colours = self._painter, theme.colours()
        run, middle = ends[1] - ends[0], ends.mean(axis=0)
        length = float(np.hypot(*run))
        if length < 60:  # seen end on
            return
        out = np.array([-run[1], run[0]]) / length
        out *= np.copysign(1, out @ (middle - self._pixels(np.array([0.5, 0.5, 0.5]))))
        depth = 0.0
        for spot, text in zip(spots, texts, strict=True):
            box = canvas.text_box(painter, text, spot, 2)
            size = float(np.abs(out) @ box.size().toTuple())
            box.translate(*(out * (4 + size / 2)).tolist())
            depth = max(depth, size)
            if self._room.take(box):
                canvas.write(painter, box, text, colours.muted)
        painter.save()
        painter.translate(*(middle + out * (depth + 14)).tolist())
        painter.rotate((np.degrees(np.arctan2(run[1], run[0])) + 90.1) % 180 - 90.1)
        text = canvas.elided(painter, title, max(length, 240))
        canvas.write(painter, canvas.text_box(painter, text, np.zeros(2)), text, colours.text)
        painter.restore()

    def faces(self) -> None:
        painter, shape = self._painter, self._surface
        if not shape.faces:
            return
        lamp = -0.55 * self._right - 0.3 * self._away + [0, 0, 0.78]
        lit = shape.normals @ lamp / np.linalg.norm(shape.normals, axis=1)
        lights = (0.74 + 0.3 * lit).clip(0.55, 1.0).tolist()
        vertices = np.vstack(shape.faces)
        starts = np.cumsum([0, *map(len, shape.faces)]).tolist()
        corners = canvas.path(self._pixels(vertices))
        # As on the map, colours are not spent on what lies below every alternative.
        worths = self._envelope.solution.worths
        base = float(np.clip(shape.height(worths[np.isfinite(worths)].min()), 0.0, 0.7))
        shades = ((np.maximum.reduceat(vertices[:, 2], starts[:-1]) - base) / (1 - base)).tolist()
        for face in np.flatnonzero(shape.normals @ self._eye > 0).tolist():
            colour = canvas.shade_colour(shades[face], lights[face])
            painter.setPen(QPen(colour, 0))  # a hairline hides the seams
            painter.setBrush(colour)
            painter.drawConvexPolygon(corners.mid(starts[face], starts[face + 1] - starts[face]))

    def pin(self, name: str | None) -> None:
        """Mark the selected alternative, if it is known to lie at one place on this slice."""
        painter, project, plane = self._painter, self._envelope.project, self._plane
        row = project.row_of.get(name or "")
        if row is None or not lies_on(project.points[[row]], plane.held, plane.columns)[0]:
            return
        place = (project.points[row, plane.columns] - plane.box[:, 0]) / np.ptp(plane.box, axis=1)
        if np.isnan(place).any():
            return
        height = max(self._surface.height(self._envelope.solution.worths[row]), 0.0)
        point = np.append(place, height)
        value = local_guaranteed(self._envelope.values[row], 4, costs=project.sign < 0)
        text = f"{canvas.elided(painter, project.names[row], 150)}: {value}"
        hidden = self._surface.hides(point, self._eye)
        text += " (on the far side)" if hidden else ""
        room = canvas.Room(self._area)
        canvas.selection_mark(painter, room, self._pixels(point), text, filled=not hidden)
