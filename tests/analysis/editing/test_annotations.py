"""Words, offers and notes through edits, and what is said to be assumed of them."""

from dataclasses import replace
from pathlib import Path

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.assumptions import table_assumptions
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing import notes, offers, table_edits
from qcoe_desktop.engine.editing.assumptions import with_attribute, with_directions
from qcoe_desktop.engine.editing.levels import with_levels, words_in_use
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model.annotations import MustHave, WhatIf
from qcoe_desktop.model.elements import Direction, Interval
from qcoe_desktop.model.plan import PlanRequest
from tests.support.generate import REGISTRY

SITES = qcoe.load(Path(__file__).parents[2] / "fixtures" / "version-2.qcoe")


def assumed(project):
    listed = table_assumptions(project, in_force(project))
    return {each.title: " ".join([each.sentence, *each.details]) for each in listed}


def test_whatever_held_a_word_keeps_it_when_the_words_move():
    project = replace(
        table_edits.with_cells(SITES, {("West", "comfort"): Interval(2, 3)}),
        must_haves=[MustHave(attribute="comfort", relation=">=", level=2)],
        what_if=[WhatIf(at={"comfort": 3.0, "rent": 3.0})],
        plan=PlanRequest(lowest={"comfort": 2.0, "rent": 2.0}),
    )
    project = with_attribute(project, "comfort", ideal=2.0)
    moved = with_levels(project, "comfort", {"fair": 9, "poor": 2, "good": 0})
    words = [moved.cell_text(row, 1) for row in range(4)]
    assert words == ["good", "fair", "poor", "good to fair"]
    assert list(moved.attributes[1].levels) == ["good", "poor", "fair"]
    assert (moved.must_haves[0].level, moved.attributes[1].ideal) == (9, 9)
    assert moved.what_if[0].at == {"comfort": 0, "rent": 3}
    assert moved.plan.lowest == {"comfort": 9, "rent": 2}
    assert with_levels(moved, "comfort", project.attributes[1].levels) == project


def test_a_word_that_nothing_holds_is_not_in_use():
    project = with_levels(SITES, "comfort", {**SITES.attributes[1].levels, "godo": 4})
    assert words_in_use(project, "comfort") == ["poor", "fair", "good"]


def test_a_blank_is_unknown_unless_its_whole_row_or_column_is_empty():
    grown = table_edits.with_new_attributes(
        table_edits.with_new_alternatives(SITES, ["A", "B"]), ["new"]
    )
    project = table_edits.with_blanks_unknown(table_edits.with_cells(grown, {("A", "rent"): 1.0}))
    assert [cell for cell in project.intervals if cell not in SITES.intervals] == [
        ("A", name) for name in ("comfort", "area", "floor")
    ]
    assert all(row == "B" or column == "new" for row, column in project.unfinished)


def test_each_row_off_offer_has_its_reason():
    reasons = [offers.why_not_on_offer(SITES, row) for row in range(6)]
    assert reasons[:3] == ["", "", ""]
    assert reasons[3:5] == ["rent must be at most 4000 €", "it is excluded by hand"]
    assert offers.with_excluded(SITES, SITES.names).excluded == set(SITES.names[:5])
    assert offers.answers_about(SITES, ["North", "East"]) == 3


def test_a_column_of_notes_keeps_its_place_and_a_name_of_its_own():
    assert list(notes.with_headings(SITES, {"Remarks": "Seen"}).notes) == ["Seen", "Agent"]
    for taken in ("Agent", "rent"):
        with pytest.raises(qcoe.InputError, match="Another column"):
            notes.with_headings(SITES, {"Remarks": taken})


def test_what_the_table_assumes_is_listed():
    said = assumed(
        with_reference_rows(table_edits.with_cells(SITES, {("East", "rent"): Interval()}))
    )
    assert "more is better for area" in said["Default directions"]
    assert "poor = 0, fair = 2, good = 3" in said["Spacing of words"]
    assert "West, area: taken to be 150 to 160." in said["Unknown cells"]
    assert "South" not in said["Unknown cells"]
    assert "3 for floor" in said["Ideal level"]
    assert "Ruled out: West. Kept, but not sure to pass: East." in said["Must-haves"]
    assert "Centre" in said["Excluded by hand"]
    stated = with_directions(SITES, REGISTRY, {"area": Direction.MORE})
    assert "Default directions" not in assumed(stated)
