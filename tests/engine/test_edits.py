"""Edits carry through to constraints, and reference rows keep in step with them."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Constraint, InputError, Project
from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.constraints.in_force import in_force
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model import standard
from qcoe_desktop.model.plan import PlanRequest
from qcoe_desktop.model.project import Bound
from qcoe_desktop.model.standard import Direction
from qcoe_resources import EXAMPLES
from tests.support.generate import REGISTRY, random_project
from tests.support.stated import exchanged_in

OFFICES, PORTFOLIO = (qcoe.load(EXAMPLES[name]) for name in ("offices", "portfolio"))


def stepped(before, after):
    return table_edits.in_step(before, after, REGISTRY)


def with_cell(project, name, column, entry):
    return stepped(project, table_edits.with_cells(project, {(name, column): entry}))


def reference(project, role):
    row = project.row_of[project.references[role]]
    return [*project.points[row], project.lower[row], project.upper[row]]


@pytest.mark.parametrize("seed", range(12))
def test_exchanging_every_name_changes_no_value(seed):
    project = random_project(seed)
    moves = (
        dict(zip(names, (*names[1:], names[0]), strict=True))
        for names in (project.names, project.attribute_names)
    )
    renamed = table_edits.with_names(project, REGISTRY, *moves)
    values = [solve(each, "glop", registry=REGISTRY).values for each in (project, renamed)]
    np.testing.assert_array_equal(*values)
    assert renamed.names[-1] == project.names[0]


def test_deleting_takes_the_pairs_groups_plan_and_typed_text_along():
    plan = PlanRequest(prices={"boom": 1.0, "slump": 2.0}, start="Portfolio C")
    project = table_edits.with_cells(replace(PORTFOLIO, plan=plan), {("Portfolio A", "boom"): "?"})
    left = table_edits.with_names(project, REGISTRY, {"Portfolio C": None}, {"boom": None})
    assert [pair.better for pair in standard.pairs(left)] == ["Portfolio E", "Portfolio H"]
    assert exchanged_in(left) == [("steady", "inflation", "slump")]
    assert (left.plan, left.unfinished) == (PlanRequest(prices={"slump": 2.0}), {})
    assert left.points[2].tolist() == [3.6, 2.9, 5.4]


@pytest.mark.parametrize(("name", "words"), [("Old Mill", "Another"), (" ", "needs a name")])
def test_a_name_must_be_there_and_be_its_own(name, words):
    with pytest.raises(InputError, match=words):
        table_edits.with_names(OFFICES, REGISTRY, {"Parkside": name})


def test_a_constraint_with_no_plugin_survives_a_rename():
    foreign = Constraint("absent", {"rows": ["Parkside"]})
    project = replace(OFFICES, constraints=(foreign,))
    assert table_edits.with_names(project, REGISTRY, {"Parkside": "P"}).constraints == (foreign,)


def test_reference_rows_appear_once_there_is_something_to_compare():
    project = table_edits.with_new_alternatives(
        table_edits.with_new_attributes(Project(), ["x"]), ["a", "b"]
    )
    project = with_cell(project, "a", "x", 2.0)
    assert not project.references
    project = with_cell(project, "b", "x", 10.0)
    assert (reference(project, "ideal"), reference(project, "worst")) == ([10, 100, 100], [2, 0, 0])
    assert project.scales.tolist() == [8]
    assert qcoe.solve(project, "glop").values.tolist() == pytest.approx([0, 100, 100, 0])


def test_reference_rows_follow_cells_directions_and_shape():
    project = with_cell(OFFICES, "Old Mill", "rent", 1000.0)
    assert reference(project, "ideal") == [1000, 540, 12, 100, 100]
    assert project.scales.tolist() == [4600, 280, 36]
    project = stepped(project, standard.with_directions(project, {"commute": Direction.MORE}))
    project = stepped(project, replace(project, shape="quasiconvex"))
    assert reference(project, "ideal") == [1000, 540, 48, 0, 0]


def test_attributes_that_exchange_share_their_extremes_and_scale():
    groups = Constraint("permutation", {"groups": [["rent"], ["commute"]]})
    project = stepped(OFFICES, standard.with_constraint(OFFICES, "permutation", groups))
    assert reference(project, "ideal")[:3] == [12, 540, 12]
    assert project.scales.tolist() == [5588, 280, 5588]
    assert stepped(project, standard.with_constraint(project, "permutation", None)) == OFFICES


def test_a_scale_that_the_user_set_stays():
    project = stepped(OFFICES, reference_rows.with_scales(OFFICES, np.array([500.0, 280, 36])))
    assert with_cell(project, "Old Mill", "rent", 1000.0).scales[0] == 500


def test_no_edit_changes_what_a_chosen_steepest_change_means():
    ranged = reference_rows.with_scales(
        PORTFOLIO, reference_rows.range_scales(PORTFOLIO, in_force(PORTFOLIO))
    )
    assert with_cell(ranged, "Portfolio A", "boom", 99.0).attributes == ranged.attributes
    cleared = stepped(PORTFOLIO, replace(PORTFOLIO, lower=np.empty(0)))
    assert cleared.references
    assert (
        stepped(
            cleared,
            table_edits.with_cells(
                cleared,
                {
                    (name, Bound.LOWER): value
                    for name, value in zip(PORTFOLIO.names, PORTFOLIO.lower, strict=True)
                },
            ),
        )
        == PORTFOLIO
    )


def test_reference_rows_and_the_automatic_steepest_change_give_way_to_a_value():
    project = with_cell(OFFICES, "Old Mill", Bound.LOWER, 7.0)
    assert (project.references, project.names) == ({}, OFFICES.names[:8])
    assert [each.type for each in project.constraints] == ["monotone", "ranking"]
    assert with_cell(project, "Old Mill", Bound.LOWER, "") == OFFICES


def test_there_is_no_ideal_while_an_attribute_has_no_direction():
    free = stepped(OFFICES, standard.with_directions(OFFICES, {"rent": Direction.FREE}))
    assert not free.references
    assert stepped(free, standard.with_directions(free, {"rent": Direction.LESS})) == OFFICES


def test_reference_rows_that_were_not_taken_are_not_forced():
    bare = table_edits.with_names(OFFICES, REGISTRY, dict.fromkeys(OFFICES.references.values()))
    assert table_edits.lacks_reference_rows(bare, in_force(bare))
    assert not with_cell(bare, "Old Mill", "rent", 1000.0).references


def test_a_table_with_damaged_settings_can_still_be_edited():
    damaged = replace(OFFICES, constraints=(Constraint("monotone", {"less_is_better": 5}),))
    assert with_cell(damaged, "Old Mill", "rent", 1.0).points[1, 0] == 1
