"""Filled contours of a slice, with the alternatives and whatever a panel points out."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QCheckBox

from qcoe_desktop.analysis.contours.bands import contours
from qcoe_desktop.analysis.efficiency.shortfalls import frontier_rows
from qcoe_desktop.analysis.jobs import job_of
from qcoe_desktop.analysis.level_sets.sections import level_sets
from qcoe_desktop.analysis.slices import axis_title, lies_on, nearest_words, value_title, values_at
from qcoe_desktop.engine.envelope import Envelope
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.gui.state.workspace import Workspace
from qcoe_desktop.gui.views.contour_painting import ContourPainter
from qcoe_desktop.gui.views.contour_scene import Scene, legend_of
from qcoe_desktop.gui.views.plot import Plot
from qcoe_desktop.gui.views.slice_controls import SliceControls
from qcoe_desktop.gui.views.slicing import Slicing
from qcoe_desktop.gui.views.view import PlotView, rounded, row_words
from qcoe_desktop.gui.widgets.result_state import Work
from qcoe_desktop.gui.widgets.text import local_number
from qcoe_desktop.model.arrays import Floats

_OFF = "off this slice: the colour beneath is not its value"


class ContourView(PlotView):
    """With a `slicing` it has controls for it. Without, it is bare enough for a corner."""

    def __init__(self, workspace: Workspace, slicing: Slicing | None = None) -> None:
        super().__init__(workspace, Plot("Contours"))
        self.slicing = slicing or Slicing(workspace, self)
        self.arrows = QCheckBox("Preferences", self)
        self.arrows.hide()
        self.arrows.setToolTip("Draw an arrow from each preferred alternative to the other one.")
        self._bar = self.plot.add_colour_bar()
        self.bare = slicing is None
        if self.bare:
            self.save_button.hide()
        else:
            self.hint = "Point to read a value, click to select, scroll to zoom."
            self.controls = SliceControls(workspace, self.slicing, self.follower, ("Across", "Up"))
            self.grid.addWidget(self.controls, 0, 1)
            self.footer.insertWidget(1, self.arrows)
            self.setTabOrder(self.plot, self.arrows)
        self.plot.add_layer(self._draw)
        self.arrows.toggled.connect(self._present)
        workspace.document.replaced.connect(self.arrows.hide)
        self.slicing.turned.connect(self._start_afresh)
        self.slicing.changed.connect(self.follower.refresh)
        self.plot.moved.connect(self.follower.refresh)

    def plan(self, envelope: Envelope) -> Work:
        return partial(self.drawing(envelope), envelope)

    def drawing(self, framed: Envelope) -> Callable[[Envelope, Monitor], Scene]:
        """The work that draws any envelope of the same table, on the slice chosen for `framed`."""
        project, last = framed.project, self.follower.shown
        highlight, picked = self.workspace.highlight, self.workspace.picked
        whole = self.slicing.plane(framed)
        plane = replace(whole, box=self.plot.box) if self.plot.zoomed else whole

        def work(envelope: Envelope, monitor: Monitor) -> Scene:
            if (
                last is not None
                and last.envelope is envelope
                and last.contours.slice.same_as(plane)
            ):
                found = replace(last.contours, slice=plane)
            else:
                found = contours(envelope, plane, monitor)
            reached = np.empty((0, 2))
            if highlight is not None and highlight.level is not None:
                worths = np.array([project.sign * highlight.level])
                [reached] = level_sets(envelope, plane, worths, monitor)
            value = np.nan if picked is None else values_at(envelope, picked, monitor)[0]
            on = lies_on(project.points, plane.held, plane.columns)
            frontier = np.zeros(len(on), dtype=bool)
            if job_of(project, envelope.registry) == "benchmark":
                frontier[frontier_rows(envelope)] = True
            return Scene(
                envelope, found, whole.box, on, highlight, reached, picked, value, frontier
            )

        return work

    def present(self) -> None:
        scene: Scene = self.follower.shown
        project, bands = scene.envelope.project, scene.contours.bands
        across, up = (project.attributes[column] for column in scene.contours.slice.columns)
        self.plot.set_titles(axis_title(across), axis_title(up))
        self.plot.set_words("bottom", across.levels)
        self.plot.set_words("left", up.levels)
        self.plot.fit(scene.home)
        self.arrows.setVisible(not self.bare and len(scene.envelope.problem.links) > 0)
        self.plot.key.show_entries(legend_of(scene, self.arrows.isChecked(), self.bare))
        # Higher numbers go on top, and each level stands on the side where its band begins.
        shades = [band.shade for band in bands][:: project.sign]
        ticks = [
            ((index / len(bands) - 0.5) * project.sign + 0.5, local_number(band.level))
            for index, band in enumerate(bands)
            if np.isfinite(band.level)
        ]
        if np.isinf(bands[0].level):
            ticks.append((0.0, "less") if project.sign > 0 else (1.0, "more"))
        self._bar.show_scale(value_title(project), shades, ticks)

    def hover(self, pixel: Floats) -> None:
        scene: Scene = self.follower.shown
        project, columns = scene.envelope.project, scene.contours.slice.columns
        row = self._row_at(pixel)
        if row is None:
            self.probe(scene.envelope, self._point_at(pixel), columns)
        else:
            where = row_words(project, row, columns)
            self.say_row(scene.envelope, row, where if scene.on[row] else _OFF)

    def click(self, pixel: Floats) -> None:
        row = self._row_at(pixel)
        self.choose(self._point_at(pixel) if row is None else row)

    def _row_at(self, pixel: Floats) -> int | None:
        scene: Scene = self.follower.shown
        rows = np.flatnonzero(scene.in_view)
        found = self.plot.nearest(scene.places[rows], pixel, scene.on[rows])
        return None if found is None else int(rows[found])

    def _point_at(self, pixel: Floats) -> Floats:
        place = rounded(self.plot.places(pixel), np.ptp(self.plot.box, axis=1))
        scene: Scene = self.follower.shown
        return nearest_words(scene.envelope.project, scene.contours.slice.lift(place[None])[0])

    def _draw(self, painter: QPainter) -> None:
        if self.follower.shown is not None:
            drawing = ContourPainter(painter, self.plot, self.follower.shown)
            drawing.draw(self.workspace.selected, self.arrows.isChecked())
