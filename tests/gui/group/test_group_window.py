"""The group's view of Results, and replies dropped on the window."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

import qcoe_desktop as qcoe
from benchmarks.simulated_replies import page_data, reply_text
from docs.pictures.group import committee
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.model.annotations import Skip
from qcoe_resources import EXAMPLES
from tests.support.window import button_in, click

WAIT = 60_000


def shown(qtbot, widget):
    qtbot.waitUntil(lambda: widget.follower.current, timeout=WAIT)
    return widget


def test_the_group_leads_until_one_person_is_in_view(open_window, qtbot):
    window = open_window(project := committee()).window
    window.show_page("results")
    page, found = window.pages["results"], qcoe.group(project)
    qtbot.waitUntil(lambda: page.panels.current == "group", timeout=WAIT)
    assert found.best in shown(qtbot, page.banner).headline.text()
    assert shown(qtbot, page.show_panel("group")).table.names == found.order
    assert shown(qtbot, page.show_panel("camps")).values.cells.rowCount() == 4
    assert not page.panels.offers("order") and not page.plots.offers("contours")
    scene = shown(qtbot, page.show_panel("group_contours")).follower.shown
    assert np.allclose(scene.envelope.values, found.values)
    person, *pair = found.question
    with qtbot.waitSignal(window.workspace.asked_again) as asked:
        click(button_in(page.banner, f"Put a question to {person}"))
    assert (window.workspace.project.viewer, asked.args) == (person, [[tuple(pair)]])
    window.show_page("results")
    qtbot.waitUntil(
        lambda: page.panels.offers("order") and not page.panels.offers("group"), timeout=WAIT
    )


def test_each_person_who_differs_gets_one_sentence():
    found = qcoe.group(committee())
    named = [line.partition(" leans to ")[0] for line in group_words(found).differences]
    splits = [each.people for each in found.disagreements[:3]]
    assert len(splits) > 1
    assert sorted(named) == sorted({person for each in splits for person in each})


@pytest.fixture
def sent(open_window, qtbot, tmp_path):
    """A window whose project has gone out as a questionnaire, and two replies to it."""
    window = open_window(qcoe.load(EXAMPLES["offices"])).window
    with qtbot.waitSignal(window.questionnaires.writing.finished, timeout=WAIT):
        window.questionnaires.write(page := tmp_path / "ask.html", 8, True)
    assert "with 8 questions" in window.questionnaires.notice.text()
    for name in ("finance", "staff"):
        (tmp_path / f"{name}.txt").write_text(reply_text(page, name, token=name))
    return window, page, sorted(tmp_path.glob("*.txt"))


def added(qtbot, window, act):
    with qtbot.waitSignal(window.questionnaires.reading.finished, timeout=WAIT):
        act()
    return window.questionnaires.notice


def test_dropped_replies_are_added_once_each_as_one_step(sent, qtbot):
    window, _, replies = sent
    document, before = window.workspace.document, window.workspace.project
    added(qtbot, window, lambda: window.open_files(replies))
    assert document.people == ("finance", "staff")
    QApplication.clipboard().setText(replies[0].read_text())
    assert "added before" in added(qtbot, window, window.questionnaires.paste_replies).text()
    assert document.history.count() == 1
    document.history.undo()
    assert document.project == before


def test_after_a_change_what_still_fits_is_added_only_on_request(sent, qtbot):
    window, page, replies = sent
    document, name = window.workspace.document, page_data(page)["rows"][0]["name"]
    document.edit("edit", with_cells(document.project, {(name, "rent"): 5000.5}))
    notice = added(qtbot, window, lambda: window.open_files(replies[:1]))
    assert f'"{name}" changed' in notice.text() and document.people == ()
    added(qtbot, window, lambda: click(button_in(notice, "Add what still fits")))
    own = [each for each in qcoe.pairs(document.project) if each.by == "finance"]
    assert own and not any(name in (each.better, each.worse) for each in own)


def test_the_group_is_kept_through_remarks_and_found_again_after_other_edits(open_window, qtbot):
    window = open_window(committee(), page="results").window
    document, page = window.workspace.document, window.pages["results"]
    qtbot.waitUntil(lambda: page.panels.current == "group", timeout=WAIT)
    first = shown(qtbot, page.banner).found
    document.edit("title", replace(document.project, title="Another"))
    kept = shown(qtbot, page.banner).found
    assert kept.means is first.means and kept.project.title == "Another"
    person, *pair = first.question
    skip = Skip(first=pair[0], second=pair[1], by=person)
    document.edit("skip", replace(document.project, skipped=(skip,)))
    assert shown(qtbot, page.banner).found.question != first.question
    document.edit("exclude", replace(document.project, excluded={first.best}))
    assert first.best not in shown(qtbot, page.banner).found.order
