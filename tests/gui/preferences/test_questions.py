"""The question form, driven from the keyboard."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from qcoe_desktop import Attribute, Project
from qcoe_desktop.gui.preferences import interviewer
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Pair
from tests.support.window import click, example


@pytest.fixture
def visit(open_window):
    def visit(project=None, strategy="proof"):
        user = open_window(project or standard.with_pairs(example("offices"), []))
        form = user.window.pages["preferences"].questions
        form.interviewer.strategy = strategy
        user.go_to("preferences")
        return user, form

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
    assert not form.card.undo.isEnabled()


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
    assert form.notice.text().startswith(f"The choice is settled: {truth[0]} is the best")
    assert not form.card.left.isVisible()
    for place in (2, 3):
        user.click(f"Go on to place {place}")
        user.settle()
        answer_all()
    assert user.project.places == 3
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
    assert [{each.first, each.second} for each in user.project.skipped] == asked
    press(user, "U")
    assert frozenset(form.interview.question) == asked[-1]
    press(user, "S")
    user.click("Ask the skipped ones")
    user.settle()
    assert frozenset(form.interview.question) == asked[0]


def test_taking_back_an_answer_keeps_later_edits(visit):
    user, form = visit()
    click(form.card.left)
    user.workspace.document.edit("retitle", replace(user.project, title="Later"))
    user.settle()
    click(form.card.undo)
    assert (standard.pairs(user.project), user.project.title) == ([], "Later")


def test_an_outdated_question_takes_no_answer(visit, monkeypatch, qtbot):
    user, form = visit()
    release, real = threading.Event(), interviewer.next_step
    slow = lambda *given, **keys: release.wait(30) and real(*given, **keys)  # noqa: E731
    monkeypatch.setattr(interviewer, "next_step", slow)
    user.press("Left", "Right")
    qtbot.waitUntil(form.progress.isVisible)
    assert not form.card.isEnabled()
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
    assert form.card.table.rowAt(0) == 1
    press(user, "Left")
    assert len(form.interview.open) == 2


def test_careful_questions_end_in_an_estimate_and_go_on_to_a_proof(visit):
    user, form = visit(strategy=None)
    project = user.project
    worth = dict(zip(project.names, project.points / project.scales @ [-1, 0.7, -0.4], strict=True))
    best = max((project.names[row] for row in project.on_offer), key=worth.get)

    def answer_all():
        while form.interview.question is not None:
            assert form.nearness.isVisible() == (form.strategy.currentData() == "careful")
            left, right = form.interview.question
            press(user, "Left" if worth[left] > worth[right] else "Right")

    answer_all()
    assert form.notice.text().startswith(f"The likely best is {best}")
    assert form.notice.text().endswith("This is an estimate, not a proof.")
    user.click("Go on to a proof")
    user.settle()
    answer_all()
    assert form.notice.text().startswith(f"The choice is settled: {best} is the best")


def test_a_pair_asked_again_is_added_and_the_old_answer_goes_only_when_told(visit):
    user, form = visit(example("offices"))
    stated = standard.pairs(user.project)
    asked = [(pair.better, pair.worse) for pair in stated[:2]]
    user.go_to("data")
    user.workspace.ask_again(asked)
    user.settle()
    press(user, "Left" if form.interview.question == asked[0] else "Right")
    assert not form.reversal.isVisible()
    press(user, "U")
    assert (set(form.interview.question), standard.pairs(user.project)) == (set(asked[0]), stated)
    press(user, "S")
    press(user, "Right" if form.interview.question == asked[1] else "Left")
    new = Pair(*asked[1][::-1], "strict")
    assert (standard.pairs(user.project), user.project.skipped) == ([*stated, new], ())
    assert form.reversal.text().startswith("That reverses an earlier answer")
    assert "settled" not in form.notice.text()
    page = user.window.pages["preferences"]
    assert page.contradiction.found
    assert not page.contradiction.isVisible()
    assert not any("again" in each.text() for each in form.notice.buttons)
    page.tabs.setCurrentWidget(page.editor)
    assert page.contradiction.isVisible()
    page.tabs.setCurrentWidget(form)
    user.click("Set the earlier aside")
    stated[1] = replace(stated[1], enabled=False)
    assert (standard.pairs(user.project), form.reversal.isVisible()) == ([*stated, new], False)


def test_the_chosen_backend_reaches_the_strategy(visit, monkeypatch):
    user, _ = visit()
    seen, real = [], interviewer.next_step
    monkeypatch.setattr(interviewer, "next_step", lambda c, s: seen.append(c.solver) or real(c, s))
    user.workspace.results.use_backend("cbc")
    press(user, "Left")
    assert seen[-1].requested == "cbc"
