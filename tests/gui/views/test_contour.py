import re
import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt

import qcoe_desktop as qcoe
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.state import results
from qcoe_desktop.gui.state.workspace import Highlight
from qcoe_desktop.gui.views import canvas
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.widgets import result_state
from qcoe_desktop.model import standard
from qcoe_resources import EXAMPLES

KEY = Qt.Key


def colour_at(view, mouse, place):
    return view.plot.viewport().grab().toImage().pixelColor(mouse.spot(view.plot, place))


def key_texts(view):
    return [text for _, text in view.plot.key.entries]


def steeper(workspace, constant=9.0):
    workspace.document.edit("edit", standard.with_lipschitz(workspace.project, constant))


@pytest.fixture
def held_solver(monkeypatch):
    """Solves wait until this event is set."""
    gate, solve = threading.Event(), results.solve
    gate.set()
    monkeypatch.setattr(results, "solve", lambda *a, **k: gate.wait(30) and solve(*a, **k))
    yield gate
    gate.set()


def test_each_place_has_the_colour_of_the_level_that_it_reaches(show, mouse):
    view = show(ContourView, "production")
    for place in ([2.5, 1.0], [4.2, 8.8], [9.5, 3.4], [9.5, 10.1]):
        value = view.workspace.results.envelope(place)[0]
        band = [each for each in view.follower.shown.contours.bands if each.level <= value][-1]
        assert colour_at(view, mouse, place) == canvas.shade_colour(band.shade)


def test_where_nothing_is_guaranteed_is_grey_named_and_read_out(show, mouse, qtbot):
    view = show(ContourView, standard.with_lipschitz(qcoe.load(EXAMPLES["production"]), None))
    assert "nothing guaranteed" in key_texts(view)
    assert colour_at(view, mouse, [0.1, 1]).saturation() < 40
    mouse.hover(view.plot, [0.1, 1])
    qtbot.waitUntil(lambda: view.readout.text().endswith("nothing guaranteed"))


def test_the_read_out_is_exact_for_the_levels_that_it_names(show, mouse, qtbot):
    view = show(ContourView, "greenhouse")
    mouse.hover(view.plot, [26.3, 71])
    qtbot.waitUntil(lambda: "crop at least" in view.readout.text())
    *point, value = map(float, re.findall(r"\d+\.?\d*", view.readout.text()))
    assert point == pytest.approx([26.3, 71], abs=0.2)
    assert value == pytest.approx(view.workspace.results.envelope(point)[0], rel=1e-5)


def test_a_click_selects_an_alternative_or_picks_a_point_and_escape_clears(
    show, mouse, settled, qtbot
):
    view = show(ContourView, "production")
    workspace = view.workspace
    mouse.click(view.plot, workspace.project.points[1])
    assert workspace.selected == "Plant 2"
    settled(view)
    assert colour_at(view, mouse, workspace.project.points[1]).name() == canvas.SIGNAL
    mouse.click(view.plot, [2, 3])
    assert workspace.selected is None
    assert workspace.picked == pytest.approx([2, 3], abs=0.05)
    qtbot.keyClick(view.plot, KEY.Key_Escape)
    assert workspace.picked is None


def test_projections_are_named_as_such_and_a_click_moves_the_slice_to_one(show, mouse, settled):
    view = show(ContourView, "offices")
    assert {"off the slice (projected)", "Holding commute at 24 min."} <= set(key_texts(view))
    mouse.hover(view.plot, [3400, 520])
    assert re.match("North Campus: at least .*off this slice", view.readout.text())
    mouse.click(view.plot, [3400, 520])
    settled(view)
    assert "Holding commute at 48 min." in key_texts(view)


def test_axes_sliders_and_zoom_outlast_an_edit_and_a_rename(show, settled, qtbot):
    view = show(ContourView, "offices")
    workspace, controls = view.workspace, view.controls
    qtbot.keyClick(controls.axes[1], KEY.Key_Down)
    assert settled(view).contours.slice.columns == (0, 2)
    qtbot.keyClick(controls.levels[0].slider, KEY.Key_PageUp)
    level = settled(view).contours.slice.held[1]
    assert level > 400
    assert controls.anchor.currentText() == "My own levels"
    qtbot.keyClick(view.plot, KEY.Key_Plus)
    box = settled(view).contours.slice.box
    assert np.ptp(box[0]) < 2900
    rent, area, commute = workspace.project.attributes
    renamed = (rent, replace(area, name="size"), commute)
    workspace.document.edit("rename", replace(workspace.project, attributes=renamed))
    steeper(workspace, 200)
    plane = settled(view).contours.slice
    assert (plane.columns, plane.held[1], plane.box.tolist()) == ((0, 2), level, box.tolist())
    qtbot.keyClick(view.plot, KEY.Key_Home)
    assert np.ptp(settled(view).contours.slice.box[0]) > 2900


def test_the_others_are_held_at_a_typed_level_or_a_chosen_alternative(show, settled, qtbot):
    view = show(ContourView, "offices")
    field = view.controls.levels[0].field
    for text, marked in (("31.5", ""), ("soon", "error")):
        field.selectAll()
        qtbot.keyClicks(field, f"{text}\r")
        assert settled(view).contours.slice.held[2] == 31.5
        assert (field.property("role") or "") == marked
    qtbot.keyClicks(view.controls.anchor, "Old")
    view.workspace.select("Parkside")
    assert settled(view).contours.slice.held[2] == 41
    assert field.text() == "41"


def test_choosing_the_other_axis_swaps_them(show, settled, qtbot):
    view = show(ContourView, "offices")
    qtbot.keyClick(view.controls.axes[0], KEY.Key_Down)
    assert settled(view).contours.slice.columns == (1, 0)


def test_a_drag_moves_the_map_and_selects_nothing(show, mouse, settled):
    view = show(ContourView, "production")
    left = view.plot.box[0, 0]
    mouse.drag(view.plot, QPoint(400, 200), QPoint(300, 200))
    assert settled(view).contours.slice.box[0, 0] > left + 1
    assert view.workspace.picked is None
    assert view.reset_button.isVisible()


def test_an_outdated_picture_is_kept_but_marked_and_gives_no_numbers(
    held_solver, show, mouse, settled, qtbot
):
    view = show(ContourView, "production")
    before, colour = view.follower.shown, colour_at(view, mouse, [4.2, 8.8])
    mouse.hover(view.plot, view.workspace.project.points[1])
    assert "Plant 2" in view.readout.text()
    held_solver.clear()
    steeper(view.workspace)
    assert "Plant 2" not in view.readout.text()
    assert not view.plot.veiled  # a quick solve must not make it flicker
    qtbot.waitUntil(lambda: view.plot.veiled)
    assert view.follower.shown is before
    assert colour_at(view, mouse, [4.2, 8.8]).lightness() > colour.lightness() + 50
    assert not view.save_button.isEnabled()
    held_solver.set()
    assert settled(view).envelope.lipschitz == 9
    assert not view.plot.veiled


def test_a_cancelled_solve_is_said_and_can_be_run_again(held_solver, show, settled, qtbot):
    view = show(ContourView, "production")
    held_solver.clear()
    steeper(view.workspace)
    view.workspace.results.cancel()
    held_solver.set()
    assert "cancelled" in view.notice.text()
    qtbot.mouseClick(view.notice.buttons[0], Qt.MouseButton.LeftButton)
    assert settled(view).envelope.lipschitz == 9
    assert not view.notice.isVisible()


def test_a_failed_solve_is_said_in_place_with_its_cure(show, settled, qtbot):
    view = show(ContourView, "production")
    workspace = view.workspace
    workspace.document.edit("edit", standard.with_lipschitz(workspace.project, -1))
    settled(view)
    assert view.plot.veiled
    assert workspace.results.error.cure
    assert workspace.results.error.cure in view.notice.text()
    with qtbot.waitSignal(workspace.page_requested) as asked:
        qtbot.mouseClick(view.notice.buttons[0], Qt.MouseButton.LeftButton)
    assert asked.args == ["assumptions"]
    workspace.document.reset(qcoe.Project())
    settled(view)
    assert [button.text() for button in view.notice.buttons] == ["Go to Data"]


def test_a_hidden_view_puts_off_its_work(show, solved, settled):
    view = show(ContourView, "production")
    view.hide()
    steeper(view.workspace)
    solved(view.workspace)
    assert not view.follower.worker.running
    assert not view.follower.current
    view.show()
    assert settled(view).envelope.lipschitz == 9


def test_the_picture_keeps_coming_while_a_slider_keeps_moving(show, qtbot, monkeypatch):
    monkeypatch.setattr(result_state, "GRACE_MS", 60_000)
    view = show(ContourView, "offices")
    view.follower._patience.setInterval(60_000)
    first, slider = view.follower.shown, view.controls.levels[0].slider

    def moved_on():
        slider.setValue(10 + (slider.value() + 1) % 50)
        return view.follower.shown is not first

    qtbot.waitUntil(moved_on)


def test_a_highlight_is_drawn_with_its_level_and_budget_even_beyond_the_table(show, mouse, settled):
    view = show(ContourView, "production")
    point, budget = np.array([12.0, 4.0]), (np.array([1.0, 1.0]), 16.0)
    plain = colour_at(view, mouse, [9.5, 8.6])
    marks = Highlight(
        point=point, caption="Plan", rows=(1,), labels=("60%",), level=2.6, budget=budget
    )
    view.workspace.show(marks)
    scene = settled(view)
    assert colour_at(view, mouse, point).name() == canvas.SIGNAL
    assert colour_at(view, mouse, [9.5, 8.6]).lightness() > plain.lightness()
    assert {"budget", "guarantees 2.6"} <= set(key_texts(view))
    assert scene.envelope(scene.reached).min() == pytest.approx(2.6)


def test_preference_arrows_are_optional(show, qtbot):
    view = show(ContourView, "offices")
    inner = view.plot.viewport().rect().adjusted(80, 80, -120, -60)
    before = view.plot.viewport().grab(inner).toImage()
    qtbot.keyClick(view.arrows, KEY.Key_Space)
    assert "is preferred to" in key_texts(view)
    assert view.plot.viewport().grab(inner).toImage() != before


def test_another_project_starts_afresh(show, settled, qtbot):
    view = show(ContourView, "offices")
    qtbot.keyClick(view.controls.axes[1], KEY.Key_Down)
    qtbot.keyClick(view.plot, KEY.Key_Plus)
    view.workspace.document.reset(qcoe.load(EXAMPLES["greenhouse"]))
    assert view.follower.shown is None
    scene = settled(view)
    assert scene.in_view.all()
    assert not view.controls.isVisible()


def test_with_one_attribute_the_bare_view_says_why_it_is_empty(show):
    project = qcoe.Project((qcoe.Attribute("x"),), ("a",), np.ones((1, 1)), np.ones(1))
    assert "needs two attributes" in show(ContourView, project, sliced=False).notice.text()


def test_the_plot_follows_the_theme(show):
    view = show(ContourView, "production")
    theme.apply(theme.Mode.DARK)
    assert view.plot.viewport().grab().toImage().pixelColor(3, 3).name() == theme.colours().surface


def test_many_sliders_come_a_few_at_a_time_until_all_are_there(show, qtbot):
    names = [f"x{column}" for column in range(22)]
    project = qcoe.Project(
        attributes=tuple(map(qcoe.Attribute, names)),
        names=("low", "high"),
        points=[[0] * 22, [1] * 22],
        lower=[0, 1],
        constraints=(qcoe.Constraint("monotone"),),
    )
    controls = show(ContourView, project).controls
    qtbot.waitUntil(lambda: [each.name for each in controls.levels] == names[2:])
