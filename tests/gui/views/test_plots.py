"""The profile, the surface and the chart against the bounds, and saving any plot."""

import threading
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QLineEdit

import qcoe_desktop as qcoe
from qcoe_desktop.gui.files import pictures
from qcoe_desktop.gui.views import profile
from qcoe_desktop.gui.views.against_bounds import AgainstBoundsView
from qcoe_desktop.gui.views.contour import ContourView
from qcoe_desktop.gui.views.profile import ProfileView
from qcoe_desktop.gui.views.surface import SurfaceView
from qcoe_desktop.model import standard
from qcoe_desktop.model.errors import InputError, SaveError
from qcoe_resources import EXAMPLES
from tests.support.cases import reference_case

KINDS = [ContourView, ProfileView, SurfaceView, AgainstBoundsView]


def stepped():
    return standard.with_lipschitz(qcoe.load(EXAMPLES["production"]), None)


def picture(view):
    return view.plot.viewport().grab().toImage()


def test_typed_steepest_changes_are_drawn_and_bad_ones_refused(show, mouse, settled, qtbot):
    view = show(ProfileView, "production")
    qtbot.keyClicks(view.compare, "1.5, 10; none\r")
    lines = settled(view).lines
    assert [line.label for line in lines] == ["L = 1.5", "L = 5.2 (in force)", "L = 10", "No limit"]
    on_line = [9.0, np.interp(9.0, lines[1].xs, lines[1].values)]
    assert picture(view).pixelColor(mouse.spot(view.plot, on_line)).blue() > 150
    assert picture(view).pixelColor(mouse.spot(view.plot, on_line)).red() < 100
    assert view.workspace.document.history.count() == 0
    qtbot.keyClicks(view.compare, " -1\r")
    assert "negative" in view.complaint.text()
    assert settled(view).lines is lines


def test_the_profile_in_force_does_not_wait_for_slow_comparisons(show, settled, qtbot, monkeypatch):
    view, gate, variants = show(ProfileView, "greenhouse"), threading.Event(), profile.variants
    monkeypatch.setattr(profile, "variants", lambda *a: gate.wait(30) and variants(*a))
    view.workspace.document.edit("edit", standard.with_lipschitz(view.workspace.project, 20))
    qtbot.waitUntil(lambda: view.follower.current)
    assert [line.label for line in view.follower.shown.lines] == ["L = 20 (in force)"]
    gate.set()
    qtbot.waitUntil(lambda: len(view.follower.shown.lines) == 4)


def test_a_click_on_the_profile_picks_a_point_of_its_line(show, mouse, settled):
    view = show(ProfileView, "production")
    mouse.click(view.plot, [3.5, 6])
    assert view.workspace.picked == pytest.approx([3.5, 9.57], abs=0.05)
    settled(view)
    mouse.click(view.plot, [7.4, 7.57])
    assert view.workspace.selected == "Plant 8"


def test_the_surface_turns_with_keys_and_mouse_and_comes_back(show, mouse, qtbot):
    view = show(SurfaceView, stepped())
    pictures_seen = [picture(view)]
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Down):
        qtbot.keyClick(view.plot, key)
        pictures_seen.append(picture(view))
    mouse.drag(view.plot, QPoint(300, 200), QPoint(420, 150))
    pictures_seen.append(picture(view))
    assert all(pictures_seen.count(each) == 1 for each in pictures_seen)
    qtbot.keyClick(view.plot, Qt.Key.Key_Home)
    assert picture(view) == pictures_seen[0]


def test_the_chart_names_rows_in_rank_order_and_a_click_selects_one(show, mouse):
    view = show(AgainstBoundsView, "portfolio", sliced=False)
    envelope = view.workspace.results.envelope
    names = [envelope.project.names[row] for row in envelope.order]
    assert [text for _, text in view.plot.getAxis("left")._tickLevels[0]] == names
    mouse.hover(view.plot, [0, 3])
    assert view.readout.text().startswith(f"{names[2]}: sure return at least")
    mouse.click(view.plot, [0, 3])
    assert view.workspace.selected == names[2]


@pytest.mark.parametrize("kind", KINDS)
def test_every_plot_saves_as_png_and_svg(kind, show, tmp_path):
    view = show(kind, stepped(), sliced=kind is not AgainstBoundsView)
    view.plot.save(tmp_path / "plot.png")
    view.plot.save(tmp_path / "plot.SVG")
    image = QImage(str(tmp_path / "plot.png"))
    assert image.size() == view.plot.viewport().size() * 2
    spots = [(x, y) for x in range(0, image.width(), 5) for y in range(0, image.height(), 5)]
    assert sum(image.pixelColor(*spot).saturation() > 100 for spot in spots) > 20
    drawing = ElementTree.parse(tmp_path / "plot.SVG").getroot()
    assert "Guaranteed output (at least)" in "".join(drawing.itertext())
    assert not drawing.findall(".//{*}image")
    # The legend lies outside the axes, so their clip, which is the last, would hide it.
    word = next(words for glyph, words in view.plot.key.entries if glyph)
    groups = [group for group in drawing.iter() if group.get("clip-path")]
    clips = [group.get("clip-path") for group in groups if word in list(group.itertext())]
    assert word in list(drawing.itertext())
    assert groups[-1].get("clip-path") not in clips[:1]


def test_a_failed_save_says_why_and_leaves_nothing_behind(show, tmp_path, monkeypatch, qtbot):
    view = show(AgainstBoundsView, "offices", sliced=False)
    folder = tmp_path / "out"
    with pytest.raises(SaveError):
        view.plot.save(folder / "plot.png")
    folder.mkdir()
    with pytest.raises(InputError, match=r"\.png or \.svg"):
        view.plot.save(folder / "plot.jpg")
    told = []
    monkeypatch.setattr(pictures, "ask_picture_path", lambda view: str(folder / "a" / "b.png"))
    monkeypatch.setattr(pictures.QMessageBox, "warning", lambda *said: told.append(said[2]))
    qtbot.mouseClick(view.save_button, Qt.MouseButton.LeftButton)
    assert "Create the folder first" in told[0]
    assert not list(folder.iterdir())


def test_the_save_dialog_adds_the_ending(show, tmp_path, qtbot):
    view = show(AgainstBoundsView, "offices", sliced=False)

    def answer():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit).setText(str(tmp_path / "chart"))
        dialog.accept()

    QTimer.singleShot(0, answer)
    qtbot.mouseClick(view.save_button, Qt.MouseButton.LeftButton)
    assert (tmp_path / "chart.png").exists()


@pytest.mark.parametrize("kind", KINDS)
def test_awkward_projects_are_drawn_without_fault(kind, show, settled):
    view = show(kind, stepped(), sliced=kind is not AgainstBoundsView)
    cases = ["one-row", "quasiconvex-step", "step-non-monotone", "permutation-step", "wide-units"]
    for name in cases:
        project = reference_case(name)[0]
        view.workspace.document.reset(project)
        view.workspace.select(project.names[-1])
        settled(view)
        assert view.follower.current
        assert np.isfinite(view.plot.box).all()
        assert not picture(view).allGray()


def test_a_plot_repaints_whole_and_when_it_gains_or_loses_the_focus(show, qtbot, monkeypatch):
    view, painted = show(ContourView, "production"), []
    view.activateWindow()
    qtbot.waitUntil(view.isActiveWindow)
    view.save_button.setFocus()
    qtbot.wait(20)
    monkeypatch.setattr(view.plot, "drawForeground", lambda painter, area: painted.append(area))
    # A corner alone would leave scraps of any label that overhangs its item.
    for act in (view.plot.setFocus, view.save_button.setFocus, view.plot.key.update):
        painted.clear()
        act()
        qtbot.waitUntil(lambda: bool(painted), timeout=2000)
        assert painted[-1].height() >= view.plot.viewport().height()


def test_a_long_note_on_the_held_levels_wraps_and_is_saved_whole(show, qtbot, tmp_path):
    view = show(ContourView, "portfolio")
    view.resize(520, 480)
    qtbot.wait(20)
    note = "Holding " + "a long name at 5.8, " * 3 + "and so on."
    view.plot.key.show_entries([(None, note)])
    view.plot.save(tmp_path / "plot.svg")
    drawn = " ".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    assert note in " ".join(drawn.split())
    assert view.plot.key.maximumHeight() > 1.5 * view.fontMetrics().height()


def test_the_keyboard_s_focus_shows_on_screen_and_not_in_a_saved_picture(show, qtbot):
    view = show(ContourView, "production")
    view.activateWindow()
    qtbot.waitUntil(view.isActiveWindow)
    view.arrows.setFocus()
    before, saved = picture(view), pictures.image_of(view.plot)
    qtbot.keyClick(view.arrows, Qt.Key.Key_Backtab)
    assert view.plot.hasFocus()
    assert picture(view) != before
    assert pictures.image_of(view.plot) == saved


def test_a_read_out_that_is_too_long_keeps_its_value(show, mouse, qtbot):
    view = show(ContourView, "production")

    def in_sight():
        return view.readout.fontMetrics().elidedText(view.readout.text(), view.readout.cut, 260)

    mouse.hover(view.plot, [7.4, 9.57])
    assert in_sight().startswith("Plant 8: output at least 7.57")
    mouse.hover(view.plot, [9.5, 10.1])
    qtbot.waitUntil(lambda: in_sight().endswith("output at least 7.57"))
