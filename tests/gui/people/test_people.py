"""Adding, renaming and removing people, and switching between their views."""

from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Pair
from qcoe_desktop.gui.people.dialog import NAME, PeopleDialog
from qcoe_desktop.gui.people.switcher import PersonSwitcher
from qcoe_desktop.gui.preferences.pair_model import BY
from qcoe_desktop.model.annotations import Skip
from tests.support.forms import open_tab
from tests.support.window import click, example

ANSWERS = [
    Pair("Parkside", "Market Hall", "strict", by="finance"),
    Pair("Market Hall", "Parkside", "strict", by="staff"),
    Pair("Market Hall", "Parkside", "strict", by="staff"),
]
SKIP = Skip(first="Old Mill", second="Parkside", by="staff")
TWO = replace(qcoe.with_pairs(example("offices"), ANSWERS), skipped=(SKIP,))


def switcher(user):
    return user.window.findChild(PersonSwitcher)


def test_a_switch_recomputes_everything_but_is_no_edit(open_window):
    user = open_window(TWO, page="preferences")
    page = user.window.pages["preferences"]
    editor = open_tab(user, page.tabs, 2)
    assert not editor.table.isColumnHidden(BY)
    for person, positions in (("finance", [0]), ("staff", [1, 2])):
        user.click(person)
        user.settle()
        own = qcoe.solve(qcoe.as_seen_by(TWO, person)).values
        assert user.workspace.results.envelope.values == pytest.approx(own)
        assert (editor.model.positions, page.contradiction.isVisible()) == (positions, False)
    assert (user.workspace.document.history.count(), user.window.filing.modified) == (0, False)


def test_new_answers_belong_to_the_person_in_view_who_stays_through_undo(open_window):
    user = open_window(TWO, page="preferences")
    user.click("finance")
    user.settle()
    user.window.pages["preferences"].questions.setFocus()
    user.press("Left")
    assert (qcoe.pairs(user.project)[:3], qcoe.pairs(user.project)[3].by) == (ANSWERS, "finance")
    user.click("staff")
    user.press("Ctrl+Z")
    assert (user.project, user.project.viewer, user.window.filing.modified) == (TWO, "staff", False)


def test_people_are_renamed_and_removed_with_all_that_is_theirs(open_window):
    user = open_window(TWO)
    document = user.workspace.document
    document.view("staff")
    dialog = PeopleDialog(user.workspace, user.window)
    dialog.list.currentItem().setText(NAME, "finance")
    user.settle()
    assert ("already" in dialog.notice.text(), user.project) == (True, TWO)
    dialog.list.currentItem().setText(NAME, "works council")
    user.settle()
    renamed = user.project
    assert {renamed.viewer, renamed.skipped[0].by, qcoe.pairs(renamed)[2].by} == {"works council"}
    user.will_answer("Remove")
    click(dialog.remove)
    assert "2 answers will go too" in user.asked[-1]
    assert (qcoe.pairs(user.project), user.project.skipped) == (ANSWERS[:1], ())
    assert not switcher(user).isVisible()
    document.history.undo()
    assert user.project == renamed


def test_the_first_person_can_take_over_the_answers_so_far(open_window):
    user = open_window(example("offices"))
    dialog = PeopleDialog(user.workspace, user.window)
    dialog.show()
    dialog.name.setText(" finance ")
    dialog.name.returnPressed.emit()
    assert dialog.loose.text() == "5 answers belong to nobody, so they count for everyone."
    user.click("Give them to finance", dialog)
    assert {pair.by for pair in qcoe.pairs(user.project)} == {"finance"}
    assert not switcher(user).isVisible()


def test_many_people_are_stepped_through_in_a_list(open_window):
    user = open_window(replace(TWO, people=tuple(f"Respondent {at}" for at in range(388))))
    assert not any(button.isVisible() for button in switcher(user).buttons)
    user.click("Previous person")
    assert user.project.viewer == switcher(user).list.currentText() == "staff"


def test_the_list_of_people_leads_to_the_questionnaire(open_window):
    user = open_window(TWO)
    user.will_answer("Export questionnaire…", "Cancel")
    user.click("People…")
    user.settle()
    assert user.asked == ["People", "Export a questionnaire"]
