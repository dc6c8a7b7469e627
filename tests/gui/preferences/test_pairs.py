"""The pair editor, the order list and the warnings, which all share one list."""

from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qcoe_desktop import Constraint, load
from qcoe_desktop.gui.preferences.pair_model import NOTE, ON, RELATION, WORSE
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Pair
from tests.support.forms import open_tab, pick, pick_name, type_name
from tests.support.window import LEFT, click, example

STATED = standard.pairs(example("offices"))
ORDER, PAIRS = 1, 2


@pytest.fixture
def visit(open_window):
    def visit(tab, project=None):
        user = open_window(project or example("offices"), page="preferences")
        page = user.window.pages["preferences"]
        return user, page, open_tab(user, page.tabs, tab)

    return visit


def click_cell(editor, row, column, tick=False):
    cell = editor.table.visualRect(editor.model.index(row, column))
    spot = QPoint(cell.left() + 10, cell.center().y()) if tick else cell.center()
    editor.table.setFocus()
    QTest.mouseClick(editor.table.viewport(), LEFT, pos=spot)


def pairs(user):
    return standard.pairs(user.project)


def test_a_pair_is_typed_and_a_bad_one_is_refused_with_its_text_kept(visit):
    user, page, editor = visit(PAIRS)
    editor.better.setFocus()
    type_name(user, "hall", "Tab", "Tab")
    type_name(user, "Ring Raod", "Return")
    assert editor.notice.text().endswith('Did you mean "Ring Road"?')
    assert (pairs(user), editor.worse.text()) == (STATED, "Ring Raod")
    user.press("Ctrl+A")
    type_name(user, "ring", "Return", "Return")
    assert editor.better.text() == editor.worse.text() == ""
    assert pairs(user) == [*STATED, Pair("Market Hall", "Ring Road", "strict")]
    assert (page.tabs.tabText(PAIRS), editor.notice.text()) == ("All pairs (6)", "")


def test_a_name_typed_in_full_wins_over_a_longer_one(visit):
    project = example("offices")
    project = replace(project, names=(*project.names[:6], "Mill", *project.names[7:]))
    user, _, editor = visit(PAIRS, project)
    editor.better.setFocus()
    type_name(user, "Mill", "Return")
    assert editor.better.text() == "Mill"


def test_edits_made_during_a_search_reach_the_right_pair(visit):
    user, _, editor = visit(PAIRS)
    user.fill(editor.search, "mill NORTH")
    assert editor.model.positions == [4]
    click_cell(editor, 0, NOTE)
    user.type("said twice")
    user.press("Return")
    click_cell(editor, 0, ON, tick=True)
    assert pairs(user) == [*STATED[:4], replace(STATED[4], note="said twice", enabled=False)]
    user.fill(editor.search, "twice")
    assert editor.count.text().startswith("Showing 1 of 5 pairs, 1 switched off.")
    click_cell(editor, 0, WORSE)
    assert user.workspace.selected == "North Campus"
    user.press("Space")
    click(editor.swap)
    assert pairs(user)[4] == Pair("North Campus", "Old Mill", "strict", "said twice")
    editor.table.setFocus()
    user.press("Ctrl+C", "Del")
    assert QApplication.clipboard().text().endswith("North Campus\tstrict\tOld Mill\tsaid twice\n")
    assert pairs(user) == STATED[:4]
    user.press(*["Ctrl+Z"] * 5)
    assert pairs(user) == STATED


def test_names_and_relations_are_changed_in_place(visit):
    user, _, editor = visit(PAIRS)
    click_cell(editor, 0, RELATION)
    user.press("F2")
    pick(user.window.focusWidget(), "is as good as")
    for text in ("Old Mill", "Parkside"):
        click_cell(editor, 0, WORSE)
        type_name(user, text, "Return")
        assert pairs(user)[0] == Pair("Parkside", "Old Mill", "equal")
    assert editor.notice.text() == "Choose two different alternatives."


def test_imported_pairs_are_one_step_and_repeats_are_kept_unless_unwanted(visit):
    user, _, editor = visit(PAIRS)
    new = [Pair("Parkside", "Market Hall"), Pair("Old Mill", "Ring Road", "equal")]
    found = [*new, STATED[0], Pair("Ring Road", "Old Mill", "equal")]
    lines = (f"{pair.better}\t{pair.relation}\t{pair.worse}\n" for pair in found)
    QApplication.clipboard().setText("better\trelation\tworse\n" + "".join(lines))

    def paste(dialog):
        click(dialog.paste_button)
        user.click_when_ready("Import", dialog)

    user.will_answer(paste)
    click(editor.imports)
    assert (pairs(user), user.workspace.document.history.count()) == (STATED + found, 1)
    assert editor.notice.text().startswith("Imported 4 pairs. The list already held 1 of them")
    user.click("Leave those out")
    assert pairs(user) == [*STATED, *new, found[-1]]


def test_the_only_match_is_taken_by_enter_and_a_repeat_is_kept(visit):
    user, _, editor = visit(PAIRS)
    editor.better.setFocus()
    for _ in range(2):
        type_name(user, "parks", "Return", "Return")
        type_name(user, "hall", "Escape", "Return")
    assert pairs(user) == [*STATED, *[Pair("Parkside", "Market Hall", "strict")] * 2]
    assert editor.notice.text().startswith("That was answered before")


def test_a_cycle_is_pointed_out_at_once_and_ended_by_one_click(visit):
    user, page, editor = visit(PAIRS)
    assert not page.warnings.isVisible()
    pick_name(editor.better, "Canal Works")
    pick_name(editor.worse, "Parkside")
    click(editor.add)
    user.settle()
    assert "contradict each other" in page.contradiction.text()
    assert not page.warnings.isVisible()
    assert all(pair.enabled for pair in pairs(user))
    assert user.workspace.results.envelope is not None
    tie = {"Parkside", "Harbour Point", "Canal Works"}
    assert tie in [set(box.names) for box in page.graph.drawing.boxes]
    assert sorted(editor.model.warnings) == [0, 1, 5]
    assert "Parkside" in editor.model.index(5, ON).data(Qt.ItemDataRole.ToolTipRole)
    click(page.contradiction.buttons[0])
    user.settle()
    assert sum(not pair.enabled for pair in pairs(user)) == 1
    assert not page.contradiction.isVisible()


def test_a_warning_finds_its_pair_among_several_rankings(visit):
    weak = [replace(pair, relation="weak") for pair in STATED]
    project = standard.with_pairs(example("offices"), weak)
    wrong = Pair("Worst (reference)", "Old Mill")
    off = Constraint("ranking", {"pairs": [STATED[0].to_dict()]}, enabled=False)
    late = Constraint("ranking", {"pairs": [wrong.to_dict(), weak[1].to_dict()]})
    user, page, _ = visit(PAIRS, replace(project, constraints=(off, *project.constraints, late)))
    assert "on every attribute" in page.warnings.text()
    user.click("Switch it off")
    assert [pair.enabled for pair in pairs(user)] == [False, *[True] * 5, False, True]


def test_preferences_that_are_switched_off_as_a_whole_say_so(visit):
    user, _, _ = visit(PAIRS)
    click(user.go_to("assumptions").cards["ranking"][0].switch)
    assert user.go_to("preferences").graph.drawing is None
    user.click("Switch them on")
    assert pairs(user) == STATED


def test_damaged_pairs_are_never_overwritten_and_can_be_mended(visit):
    damaged = standard.with_pairs(example("offices"), [Pair("Parksid", "Old Mill"), *STATED])
    user, page, _ = visit(ORDER, damaged)
    assert not page.tabs.isEnabled()
    user.click("Mend them under Assumptions")
    user.settle()
    (card,) = user.window.pages["assumptions"].cards["ranking"]
    assert card.notice.text().endswith('Did you mean "Parkside"?')
    pick_name(card.form.record.editors["pairs"].records[0].editors["better"].picker, "Parkside")
    assert user.go_to("preferences").tabs.isEnabled()
    assert pairs(user) == [Pair("Parkside", "Old Mill"), *STATED]


def test_an_order_is_made_by_keyboard_and_overrules_earlier_pairs_if_told(visit):
    user, page, ordering = visit(ORDER)
    click(ordering.clear)
    assert ordering.invitation.isVisible()
    for name in ("Parkside", "Old Mill", "Harbour Point", "Ring Road", "Market Hall"):
        ordering.picker.setFocus()
        type_name(user, name, "Return")
    ordering.list.setFocus()
    user.press("Up", "Del", "Up", "Ctrl+Up", "Ctrl+Up", "End", "=", "Ctrl+Return")
    assert ordering.notice.text() == "Added 3 pairs. 1 earlier pair says otherwise."
    assert all(pair.enabled for pair in pairs(user))
    user.click("Set it aside", ordering)
    assert pairs(user) == [
        replace(STATED[0], enabled=False),
        *STATED[1:],
        Pair("Harbour Point", "Parkside", "strict"),
        Pair("Parkside", "Old Mill", "strict"),
        Pair("Old Mill", "Market Hall", "equal"),
    ]
    user.settle()
    assert not page.warnings.isVisible()
    click(ordering.state)
    assert user.workspace.document.history.count() == 2


def test_a_small_table_is_listed_in_an_order_that_overrules_nothing(visit):
    user, _, ordering = visit(ORDER)
    assert len(ordering.order) == len(user.project.on_offer)
    assert not ordering.invitation.isVisible()
    listed = ordering.order
    click(ordering.state)
    assert all(pair.enabled for pair in pairs(user))
    assert ordering.order == listed


def test_a_dropped_name_leaves_its_tie_and_the_draft_follows_a_rename(visit):
    user, _, ordering = visit(ORDER)
    click(ordering.clear)
    click(ordering.add_all)
    a, b, c, *rest = (name for name, _ in ordering.order)
    assert "Ideal (reference)" not in rest
    user.press("Down", "Down", "=")
    # What a drop does. The offscreen platform cannot carry a drag.
    ordering.list.model().moveRow(QModelIndex(), 1, QModelIndex(), 4)
    assert ordering.order[:4] == [(a, False), (c, False), (rest[0], False), (b, False)]
    assert ordering.list.item(3).text().startswith(f"4.  {b}")
    user.go_to("data")
    user.enter(user.project.row_of[a], 0, "Renamed")
    user.go_to("preferences")
    assert ordering.order[0] == ("Renamed", False)


def test_the_order_list_shows_words_and_gaps_and_takes_a_row_that_is_not_on_offer(visit):
    user, _, ordering = visit(ORDER, load(Path(__file__).parents[2] / "fixtures/version-2.qcoe"))
    ordering.picker.setFocus()
    type_name(user, "centre", "Return")
    texts = {name: ordering.list.item(at).text() for at, (name, _) in enumerate(ordering.order)}
    assert "rent: 2,400 €  ·  comfort: fair  ·  area: unknown" in texts["East"]
    assert "rent: 2,600 to 2,900 €" in texts["South"]
    assert "Centre" in texts
