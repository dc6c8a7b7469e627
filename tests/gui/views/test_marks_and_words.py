"""Words, unknown cells and rows off offer in the plots and in What if."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from qcoe_desktop import Project
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.views.profile import ProfileView
from qcoe_desktop.gui.views.surface import SurfaceView
from qcoe_desktop.gui.views.what_if import WhatIfPanel
from qcoe_desktop.model.annotations import WhatIf
from tests.gui.data.cars import CARS

FEWER = replace(CARS, excluded={"Sports hatch"})


def legend(view):
    return " ".join(text for _, text in view.plot.key.entries)


def test_a_range_is_a_span_and_an_excluded_row_a_cross(show, monkeypatch):
    view, drawn = show(ContourView, FEWER), {"dots": [], "crosses": [], "spans": []}
    for name, spots in drawn.items():
        monkeypatch.setattr(canvas, name, lambda _, at, *more, spots=spots: spots.extend(at))
    view.plot.key.hide()
    view.grab()
    places = {
        name: view.plot.places(np.array(spots)).round(1).tolist() for name, spots in drawn.items()
    }
    assert (places["spans"], places["crosses"]) == ([[23000, 5.9]], [[31200, 7.8]])
    assert not {5.9, 7.8} & {fuel for price, fuel in places["dots"] if price < 46500}
    assert "somewhere in this span not on offer" in legend(view)


def test_a_worded_axis_shows_words_and_a_click_lands_on_one(show, settled, mouse):
    view = show(ContourView, CARS)
    view.slicing.put_on_axis(1, "Comfort")
    settled(view)
    assert [word for _, word in view.plot.getAxis("left")._tickLevels[0]][:2] == ["poor", "fair"]
    mouse.click(view.plot, (40000, 2.3))
    assert view.workspace.picked[4] == 2
    (tow,) = (level for level in view.controls.levels if level.name == "Tow bar")
    tow.slider.setValue(1)
    settled(view)
    assert (tow.slider.maximum(), tow.field.text()) == (1, "yes")


@pytest.mark.parametrize("kind", [ContourView, ProfileView, SurfaceView])
def test_a_slice_is_held_at_the_worse_end_of_what_is_unknown(show, settled, kind):
    view = show(kind, FEWER)
    for name, held in (("Compact hybrid", "Boot at 290 l"), ("Small crossover", "Boot at 420 l")):
        view.workspace.select(name)
        settled(view)
        view.grab()
        assert held in legend(view)


def test_what_if_takes_words_and_no_quarter_of_a_yes_and_is_saved(show, settled, qtbot):
    panel = show(WhatIfPanel, CARS, sliced=False)
    workspace, model = panel.workspace, panel.model
    workspace.select("Compact hybrid")
    qtbot.mouseClick(panel.add_button, Qt.MouseButton.LeftButton)
    assert [model.text(0, at, False) for at in (2, 4, 8)] == ["", "good", "incomplete"]
    for column, text in ((2, "500"), (5, "0.25")):
        model.setData(model.cell(0, column), text)
    settled(panel)
    assert model.text(0, 8, False) == "incomplete"
    assert "not one of its levels" in model.cell(0, 5).data(Qt.ItemDataRole.ToolTipRole)
    model.setData(model.cell(0, 5), "Yes")
    settled(panel)
    point = [26900, 4.1, 500, 103, 3, 1, 5, 5]
    assert model.values[0] == workspace.results.envelope(point)[0]
    at = dict(zip(CARS.attribute_names, point, strict=True))
    saved = Project.from_dict(workspace.project.to_dict())
    assert saved == replace(CARS, what_if=[WhatIf(name="Like Compact hybrid", at=at)])
    panel.resize(420, 500)
    QApplication.processEvents()
    assert panel.table.viewport().rect().contains(panel.table.visualRect(model.cell(0, 8)))
    qtbot.keyClick(panel.table, Qt.Key.Key_Return)
    assert panel.table.currentIndex().row() == 1
    while workspace.document.history.canUndo():
        workspace.document.history.undo()
    assert (workspace.project, model.columnCount()) == (CARS, 1)


def test_the_frontier_is_marked_in_a_benchmark_alone(show, settled):
    view = show(ContourView, "production")
    project = view.workspace.project
    for job in ("benchmark", "choose"):
        view.workspace.document.edit("change job", replace(project, job=job))
        scene = settled(view)
        defining = np.isclose(scene.envelope.values, project.lower) & (job == "benchmark")
        assert scene.frontier.tolist() == defining.tolist()
        assert ("on the frontier" in legend(view)) == (job == "benchmark")
