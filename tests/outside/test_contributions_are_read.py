"""Editors, remedies, importing and reports heed outside plugins as they do the shipped ones."""

from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Constraint, InputError
from qcoe_desktop.analysis.conflicts.minimal_set import find_conflict
from qcoe_desktop.engine.constraints.in_force import in_force, links_in_force
from qcoe_desktop.engine.editing import table_edits
from qcoe_desktop.engine.editing.assumptions import with_directions, with_steepness
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.project import Bound, Direction
from qcoe_desktop.model.standard import Pair, with_pairs
from qcoe_desktop.report.building import build_report
from qcoe_desktop.tables.importing import TableOptions, import_project
from tests.support.outside import AUTOMATIC, GOALS, REGISTRY, offices, too_steep
from tests.support.reports import NO_FIGURES, table_in

MORE, LESS, FREE = Direction
PACE = Constraint("pace", {"per_half": 0.5})
UNREADABLE = [
    Constraint("absent"),
    Constraint("crashing"),
    Constraint("goals", {"up": 5}),
    Constraint("goals", {"up": ["rent"]}),  # the opposite of an earlier one
]


def with_rent(project, rent):
    edited = table_edits.with_cells(project, {("Old Mill", "rent"): rent})
    return table_edits.in_step(project, edited, REGISTRY)


def ideal(project):
    return project.points[project.row_of[project.references["ideal"]]].tolist()


def ways(project):
    return list(in_force(project, REGISTRY).directions.values())


def raising(project):
    conflict = find_conflict(solve(project, "glop", registry=REGISTRY))
    return [each for each in conflict.adjustments if "steepest" in each.label]


def test_a_cell_edit_moves_the_reference_rows_along_outside_directions():
    edited = with_rent(offices(GOALS, AUTOMATIC), 1000.0)
    assert (ideal(edited), edited.constraints) == ([1000, 540, 12], (GOALS, AUTOMATIC))
    assert ideal(with_rent(edited, "soon")) == [2700, 540, 12]


def test_attributes_that_an_outside_plugin_exchanges_share_their_extremes():
    assert ideal(with_rent(offices(GOALS, Constraint("twins")), 1000.0)) == [12, 540, 12]


@pytest.mark.parametrize("unreadable", UNREADABLE)
def test_nothing_follows_an_edit_while_a_constraint_cannot_be_read(unreadable):
    project = offices(GOALS, unreadable)
    assert in_force(project, REGISTRY).unread == (1,)
    assert with_rent(project, 1.0) == table_edits.with_cells(project, {("Old Mill", "rent"): 1.0})
    off = offices(GOALS, replace(unreadable, enabled=False))
    assert ideal(with_rent(off, 1.0)) == [1, 540, 12]


def test_reference_rows_give_way_to_a_value_even_then():
    project = offices(Constraint("absent"), AUTOMATIC)
    stated = table_edits.with_cells(project, {("Old Mill", Bound.LOWER): 7.0})
    after = table_edits.in_step(project, stated, REGISTRY)
    assert (after.references, after.constraints) == ({}, (Constraint("absent"),))


def test_reference_rows_respect_an_outside_steepness():
    project = offices(GOALS, PACE)
    bare = table_edits.with_names(project, REGISTRY, dict.fromkeys(project.references.values()))
    bare = replace(bare, attributes=tuple(replace(each, scale=1.0) for each in bare.attributes))
    added = table_edits.with_first_reference_rows(bare, REGISTRY)
    assert (added.constraints, added.scales.tolist()) == ((GOALS, PACE), [1, 1, 1])
    assert ideal(added) == ideal(project)


def test_setting_one_direction_keeps_those_that_an_outside_plugin_gives():
    project = offices(Constraint("goals", {"down": ["rent"]}))
    changed = with_directions(project, REGISTRY, {"floor area": MORE})
    assert ways(changed) == [LESS, MORE, FREE]
    with pytest.raises(InputError, match='Set by "Goals"'):
        with_directions(changed, REGISTRY, {"rent": FREE})


def test_directions_that_a_missing_plugin_may_give_are_not_overwritten():
    with pytest.raises(InputError, match="mended"):
        with_directions(offices(Constraint("absent")), REGISTRY, {"rent": LESS})


def test_the_steepness_in_force_is_the_lowest_that_was_chosen():
    low = Constraint("lipschitz", {"constant": 0.1, "automatic": True})
    project = too_steep(low, Constraint("pace", {"per_half": 2}), Constraint("gentle"))
    assert in_force(project, REGISTRY).steepness.index == 3
    assert solve(project, "glop", registry=REGISTRY).lipschitz == 1


def test_links_name_their_constraint_and_item_and_pass_over_a_fault():
    project = too_steep(Constraint("crashing"), Constraint("seniority"))
    assert list(links_in_force(project, REGISTRY)) == [
        ("A", "B", False, 2, 0),
        ("B", "C", False, 2, 1),
        ("C", "B", False, 2, 2),
    ]


def test_a_report_lists_outside_links_after_the_pairs():
    project = with_pairs(too_steep(Constraint("seniority")), [Pair("C", "A", note="finance")])
    report = build_report(solve(project, "glop", registry=REGISTRY), None, NO_FIGURES)
    assert list(zip(*table_in(report, "preferences").values(), strict=True)) == [
        ("C", "at least as good as", "A", "finance"),
        ("A", "at least as good as", "B", 'From "Seniority".'),
        ("B", "as good as", "C", 'From "Seniority".'),
    ]


def test_an_outside_steepness_is_raised_in_its_own_settings():
    (remedy,) = raising(too_steep(PACE))
    assert remedy.label == "Raise the steepest change to 3"
    assert remedy.apply() == too_steep(Constraint("pace", {"per_half": 1.5}))
    assert solve(remedy.apply(), "glop", registry=REGISTRY).consistent


def test_every_steepness_that_is_too_low_gives_way_and_the_remedy_says_how():
    (remedy,) = raising(too_steep(Constraint("gentle"), Constraint("pace", {"per_half": 1})))
    assert remedy.label == 'Raise the steepest change to 3, switching off "Gentle"'
    after = solve(remedy.apply(), "glop", registry=REGISTRY)
    assert (after.consistent, after.lipschitz) == (True, 3)


def test_a_fixed_steepness_is_not_switched_off_with_what_else_it_states():
    project = too_steep(Constraint("gentle_rise"))
    assert raising(project) == []
    with pytest.raises(InputError, match='"Gentle rise" sets the steepest change'):
        with_steepness(project, REGISTRY, 3.0)


@pytest.mark.parametrize("constant", [0.25, 5.0])
@pytest.mark.parametrize("stated", [PACE, Constraint("gentle")])
def test_a_steepness_given_on_import_is_the_one_in_force(tmp_path, stated, constant):
    qcoe.save(too_steep(stated), path := tmp_path / "steep.qcoe")
    imported = import_project(path, TableOptions(lipschitz=constant), registry=REGISTRY)
    assert solve(imported.project, "glop", registry=REGISTRY).lipschitz == constant
    assert ("switching off" in imported.notes[-1]) == (not imported.project.constraints[1].enabled)
