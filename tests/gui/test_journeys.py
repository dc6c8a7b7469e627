"""Whole jobs, from the start page on, with real clicks and keys. See also test_recovery.py."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QFileDialog, QLabel, QWidget

import qcoe_desktop as qcoe
from qcoe_desktop.gui import theme
from qcoe_desktop.gui.shell import settings
from qcoe_desktop.model import standard
from tests.support.window import FLATS, button_in, click, example


def contours_on(user):
    """The picture of the contours on the Preferences page."""
    view = user.window.pages["preferences"].contours.content()
    user.qtbot.waitUntil(lambda: view.follower.current, timeout=60_000)
    return [(band.level, band.polygon.tolist()) for band in view.follower.shown.contours.bands]


def test_journey_from_a_pasted_table_to_a_report(open_window, tmp_path, monkeypatch):
    user = open_window()
    button_in(user.window, "New project").setFocus()
    user.press("Return")
    user.paste(FLATS)
    form = user.go_to("preferences").questions
    form.setFocus()
    user.fill(form.top, "7")
    drawn = [contours_on(user)]
    # The answers come from somebody who cares mostly about space.
    worth = dict(zip(user.project.names, user.project.points @ [3, 1], strict=True))
    for _ in range(5):
        user.settle()
        left, right = form.interview.question
        user.press("Left" if worth[left] > worth[right] else "Right")
        user.settle()
        drawn.append(contours_on(user))
    pairs = standard.pairs(user.project)
    assert [worth[pair.better] > worth[pair.worse] for pair in pairs] == [True] * 5
    assert drawn[5] != drawn[0]

    user.press(*["Ctrl+Z"] * 5)
    user.settle()
    assert contours_on(user) == drawn[0]
    user.press(*["Ctrl+Y"] * 4)
    user.save(path := tmp_path / "flats.qcoe")
    user.press("Ctrl+Q")
    assert not user.window.isVisible()

    user = open_window()
    user.click("flats.qcoe")
    user.settle()
    user.go_to("preferences")
    assert (standard.pairs(user.project), contours_on(user)) == (pairs[:4], drawn[4])
    assert user.project == qcoe.load(path)

    report = tmp_path / "flats.html"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_, **__: (str(report), ""))

    def export(dialog):
        click(dialog.choices.kinds.button(1))
        user.click_when_ready("Save…", dialog)
        user.qtbot.waitUntil(lambda: dialog.saved is not None, timeout=120_000)
        if dialog.isVisible():
            click(dialog.close_button)

    user.will_answer(export)
    user.press("Ctrl+E")
    assert "Duplex" in report.read_text(encoding="utf-8")


def test_journey_switching_permutation_invariance_off_and_on(open_window):
    user = open_window()
    user.click(example("portfolio").title)
    user.settle()
    invariant = user.workspace.results.envelope
    switch = user.go_to("assumptions").cards["permutation"][0].switch
    click(switch)
    user.settle()
    plain = user.workspace.results.envelope
    assert (plain.values <= invariant.values + 1e-9).all()
    assert (plain.values < invariant.values - 0.1).any()
    point = user.project.points[0]
    assert plain([point[::-1]]) < plain([point]) - 0.1
    assert invariant([point[::-1]]) == pytest.approx(invariant([point]))
    click(switch)
    user.settle()
    assert user.workspace.results.envelope.values == pytest.approx(invariant.values)


@pytest.mark.parametrize("page", ["data", "assumptions", "preferences", "results"])
def test_a_page_fits_a_small_screen_and_names_all_that_takes_the_focus(open_window, page):
    user = open_window(example("offices"), page=page)
    least = user.window.minimumSizeHint()
    assert (least.width() <= 1366, least.height() <= 700) == (True, True)
    labelled = {label.buddy() for label in user.window.findChildren(QLabel)}
    unnamed = [
        each
        for each in user.window.findChildren(QWidget)
        if each.isVisible()
        and each.focusPolicy() & Qt.FocusPolicy.TabFocus
        and each.focusProxy() is None
        and not (each.accessibleName() or each in labelled)
        and not (isinstance(each, QAbstractButton) and each.text())
        and not each.parentWidget().accessibleName()
    ]
    assert unnamed == []


def test_the_theme_is_chosen_from_the_menu_and_remembered(open_window):
    user = open_window()
    user.choose("View", "Theme", "Dark")
    assert (theme.colours().dark, settings.theme_mode()) == (True, theme.Mode.DARK)
    corner = user.window.grab().toImage().pixelColor(2, user.window.height() // 2)
    assert corner.name() == theme.colours().window
