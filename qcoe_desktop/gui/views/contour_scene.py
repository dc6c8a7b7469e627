"""What the contour view shows, and its legend."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from qcoe_desktop.analysis.contours.bands import Contours
from qcoe_desktop.analysis.slices import is_of_scenarios, slice_sentence
from qcoe_desktop.engine.editing.offers import withdrawn
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state.workspace import Highlight
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.canvas import INK, PAPER, SIGNAL
from qcoe_desktop.gui.views.legends import Entry, hatch_glyph
from qcoe_desktop.gui.widgets.text import local_guaranteed, local_number
from qcoe_desktop.model.arrays import Bools, Floats
from qcoe_desktop.model.wording import NOTHING

RADIUS = 3.8
DASHED = Qt.PenStyle.DashLine
MOST_ARROWS = 200


@dataclass(frozen=True, eq=False)
class Scene:
    """All that one picture shows, worked out from one envelope.

    Attributes
    ----------
    home
        The box to show unless the user has zoomed.
    on
        (J,) which rows lie on the slice.
    reached
        The polygon in which the highlight's level is guaranteed.
    frontier
        (J,) in a benchmark, which rows define the frontier.
    """

    envelope: Envelope
    contours: Contours
    home: Floats
    on: Bools
    highlight: Highlight | None
    reached: Floats
    picked: Floats | None
    picked_value: float
    frontier: Bools

    @cached_property
    def places(self) -> Floats:
        """(J, 2) where the alternatives are drawn: for one that is `unsure`, its span's middle."""
        low, high = self.ends
        return np.where(low == high, low, (low + high) / 2)

    @cached_property
    def ends(self) -> tuple[Floats, Floats]:
        """(J, 2) the least and the most that each row can be along the axes."""
        low, high = self.envelope.project.corners
        return low[:, self.contours.slice.columns], high[:, self.contours.slice.columns]

    @cached_property
    def unsure(self) -> Bools:
        """(J,) the rows with an unknown cell or a range along an axis."""
        points = self.envelope.project.points[:, self.contours.slice.columns]
        return np.asarray(np.isnan(points).any(axis=1))

    @cached_property
    def withdrawn(self) -> Bools:
        return withdrawn(self.envelope.project)

    @cached_property
    def in_view(self) -> Bools:
        """Of scenarios, only the rows on the slice: two outcomes say nothing of the others."""
        box, (low, high) = self.contours.slice.box, self.ends
        inside = ((high >= box[:, 0]) & (low <= box[:, 1])).all(axis=1)
        return np.asarray(inside & self.on if is_of_scenarios(self.envelope) else inside)

    @property
    def crowded(self) -> bool:
        return int(self.in_view.sum()) > canvas.CROWD


def legend_of(scene: Scene, arrows: bool, brief: bool) -> list[Entry]:
    project, plane, colours = scene.envelope.project, scene.contours.slice, theme.colours()
    entries: list[Entry] = []
    if not brief:
        entries.append((_point_glyph(True), "alternative" if scene.on.all() else "on this slice"))
    if not scene.on.all() and not is_of_scenarios(scene.envelope):
        entries.append((_point_glyph(False), "off the slice (projected)"))
    if scene.frontier.any():
        entries.append((canvas.dot_glyph(RADIUS + 1.5, SIGNAL, INK), "on the frontier"))
    if scene.unsure.any():
        entries.append((canvas.span_glyph(PAPER), "somewhere in this span"))
    if scene.withdrawn.any():
        entries.append((canvas.cross_glyph(PAPER), "not on offer"))
    if scene.contours.has_gap:
        entries.append((hatch_glyph, NOTHING))
    if arrows and (count := len(scene.envelope.problem.links)):
        some = f" (the last {MOST_ARROWS}, and the selection's)" if count > MOST_ARROWS else ""
        entries.append((_arrow_glyph, f"is preferred to{some}"))
    if held := slice_sentence(scene.envelope, plane.held, plane.columns, local_number):
        entries.append((None, held))
    if scene.highlight is not None:
        if scene.highlight.budget is not None:
            entries.append((canvas.line_glyph(canvas.pen(colours.text, 1.5, DASHED)), "budget"))
        if scene.highlight.level is not None:
            level = local_guaranteed(scene.highlight.level, 4, costs=project.sign < 0)
            entries.append((canvas.line_glyph(canvas.pen(SIGNAL, 2)), f"guarantees {level}"))
    return entries


def _point_glyph(on: bool) -> canvas.Glyph:
    def draw(painter: QPainter, at: QPointF) -> None:
        ground = canvas.shade_colour(0.4)
        canvas.write(painter, QRectF(at.x() - 8, at.y() - 7, 16, 14), "", ground, ground)
        canvas.dot_glyph(RADIUS, PAPER if on else None, INK if on else PAPER)(painter, at)

    return draw


def _arrow_glyph(painter: QPainter, at: QPointF) -> None:
    painter.setPen(canvas.pen(theme.colours().text))
    for line in canvas.arrow(np.array([at.x() - 8, at.y()]), np.array([at.x() + 8, at.y()]), 0, 6):
        painter.drawPolyline(line)
