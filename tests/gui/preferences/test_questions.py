"""The question form, driven from the keyboard."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from qcoe_desktop import Attribute, Project
from qcoe_desktop.gui.preferences import questions
from qcoe_desktop.gui.preferences.comparison import differences
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction, Pair
from tests.support.window import click, example


@pytest.fixture
def visit(open_window):
    def visit(project=None):
        user = open_window(project or standard.with_pairs(example("offices"), []))
        return user, user.go_to("preferences").questions

    return visit


def press(user, *keys):
    for key in keys:
        user.press(key)
        user.settle()


def test_keys_state_strict_and_equal_pairs_and_undo_brings_the_question_back(visit):
    user, form = visit()
    asked, start = [], user.project
    for key in ("Left", "Right", "="):
        asked.append(form.interview.question)
        press(user, key)
    assert standard.pairs(user.project) == [
        Pair(*asked[0], "strict"),
        Pair(*asked[1][::-1], "strict"),
        Pair(*asked[2], "equal"),
    ]
    for key in ("U", "Backspace", "Ctrl+Z"):
        press(user, key)
        assert form.interview.question == asked.pop()
    assert user.project == start
    assert not form.undo.isEnabled()


def test_an_honest_respondent_is_led_to_their_own_top_three(visit):
    user, form = visit()
    project = user.project
    worths = project.points / project.scales @ [-1.0, 0.7, -0.4]
    worth = dict(zip(project.names, worths, strict=True))
    truth = sorted((project.names[row] for row in project.on_offer), key=worth.get, reverse=True)

    def answer_all():
        while form.interview.question is not None:
            assert f"{len(form.interview.open)} alternatives can still" in form.status.text()
            left, right = form.interview.question
            press(user, "Left" if worth[left] > worth[right] else "Right")

    answer_all()
    assert form.notice.text() == f'The choice is settled: "{truth[0]}" is the best.'
    assert not form.left.isVisible()
    for place in (2, 3):
        user.click(f"Go on to place {place}")
        user.settle()
        answer_all()
    assert form.interview.ranked == tuple((name,) for name in truth[:3])
    stated = standard.pairs(user.project)
    assert len({frozenset((pair.better, pair.worse)) for pair in stated}) == len(stated)
    user.click("See the results")
    assert user.window.pages["results"].isVisible()


def test_a_skipped_pair_is_not_asked_again_until_that_is_wanted(visit):
    user, form = visit(example("offices"))
    asked = []
    while form.interview.question is not None:
        asked.append(frozenset(form.interview.question))
        press(user, "S")
    assert len(set(asked)) == len(asked) == 3
    assert "skipped" in form.notice.text()
    assert user.workspace.document.history.count() == 0
    press(user, "U")
    assert frozenset(form.interview.question) == asked[-1]
    press(user, "S")
    user.click("Ask the skipped ones")
    user.settle()
    assert frozenset(form.interview.question) == asked[0]


def test_taking_back_an_answer_keeps_later_edits(visit):
    user, form = visit()
    click(form.left)
    user.workspace.document.edit("retitle", replace(user.project, title="Later"))
    user.settle()
    click(form.undo)
    assert (standard.pairs(user.project), user.project.title) == ([], "Later")


def test_an_outdated_question_takes_no_answer(visit, monkeypatch, qtbot):
    user, form = visit()
    release, real = threading.Event(), questions.next_step
    slow = lambda *given, **keys: release.wait(30) and real(*given, **keys)  # noqa: E731
    monkeypatch.setattr(questions, "next_step", slow)
    user.press("Left", "Right")
    qtbot.waitUntil(form.progress.isVisible)
    assert not form.comparison.isEnabled()
    user.window.show_page("data")
    release.set()
    assert len(standard.pairs(user.project)) == 1
    user.go_to("preferences")
    press(user, "Left")
    assert len(standard.pairs(user.project)) == 2


def test_arrow_keys_on_the_tabs_never_answer(visit):
    user, _ = visit()
    user.window.path.setFocus()
    press(user, "Left", "Right", "Right", "Left", "Left")
    assert standard.pairs(user.project) == []


def test_an_empty_or_unfinished_project_says_what_is_needed(visit):
    user, form = visit(Project())
    assert "Type, paste or import" in form.notice.text()
    press(user, "Left", "S", "U")
    project = example("offices")
    user.workspace.document.reset(replace(project, unfinished={("Old Mill", "rent"): "dear"}))
    user.settle()
    assert '"dear" is not a number' in form.notice.text()
    click(form.notice.buttons[0])
    assert user.data.isVisible()


def test_many_attributes_scroll_from_the_keyboard_in_a_project_with_no_bounds(visit):
    attributes = tuple(Attribute(f"x{column}") for column in range(30))
    points = np.random.default_rng(0).random((3, 30))
    user, form = visit(Project(attributes, tuple("ABC"), points))
    user.press("Down", "Down", "Up")
    assert form.comparison.rowAt(0) == 1
    press(user, "Left")
    assert len(form.interview.open) == 2


def test_differences_lean_to_the_better_side_and_carry_units():
    project = standard.with_directions(example("offices"), {"commute": Direction.FREE})
    rent, area, commute = differences(project, "Parkside", "Market Hall")
    assert (rent.left, rent.words) == ("3900 € a month", "◂  1700 € a month less")
    assert (area.words, area.lean) == ("140 m² more  ▸", 0.5)
    assert rent.lean == pytest.approx(-1700 / 2900)
    assert (commute.words, commute.directed) == ("◂  2 min more", False)
    close = np.array(project.points)
    close[:2, 0] = 1, 1 + 1e-10
    rent, *_ = differences(replace(project, points=close), *project.names[:2])
    assert rent.left != rent.right
