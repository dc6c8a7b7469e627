"""Seeded random edits, undos and saves keep the document, the file and the results in step."""

import random

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.state.results import State, by_card
from tests.support.cases import assert_agrees
from tests.support.window import example


def edit_at_random(user, chance):
    table, number = user.data.table, lambda: str(chance.randint(1, 60))
    line, column = chance.randrange(table.rowCount()), chance.randrange(table.columnCount() - 2)
    user.data.view.scrollTo(table.index(line, column))
    user.click_cell(line, column)
    kind = chance.choice(["type"] * 4 + ["paste", "paste", "delete", "spoil", "turn", "sort"])
    if kind == "type":
        user.enter(line, column, number())
    elif kind == "paste":
        user.click_cell(line, 0)
        width = len(user.project.attributes)
        lines = ([f"N{number()}", *(number() for _ in range(width))] for _ in range(3))
        user.paste("\n".join("\t".join(each) for each in lines))
    elif kind == "delete" and table.rowCount() > 5:
        user.press("Ctrl+-")
    elif kind == "spoil":
        user.enter(line, column, "what?")
    elif kind == "turn":
        user.data.attribute.direction.setFocus()
        user.press(chance.choice(["Home", "Down"]))
        user.data.view.setFocus()
    elif kind == "sort":
        user.press("Alt+Down")


def check_results(user):
    user.settle()
    project, results = user.project, user.workspace.results
    assert sorted(user.column(0)) == sorted(project.names)
    if project.references:
        assert reference_rows.with_reference_rows(project, rescale=False) == project
    try:
        expected = solve(project, "glop")
    except qcoe.InputError as error:
        worded = by_card(error, user.workspace.document.registry)
        assert (results.state, str(results.error)) == (State.FAILED, str(worded))
        return False
    assert results.envelope.project is project
    assert_agrees(
        results.envelope.values, np.where(np.isinf(expected.values), None, expected.values)
    )
    return True


@pytest.mark.parametrize(("seed", "name"), [(0, "offices"), (1, "portfolio")])
def test_the_document_the_file_and_the_results_stay_in_step(open_window, tmp_path, seed, name):
    chance, path = random.Random(seed), tmp_path / "walk.qcoe"
    user = open_window(example(name))
    user.save(path)
    past, future, saved, solved = [user.project], [], user.project, 0
    for _ in range(45):
        # Mostly back out of a bad cell, so that most states can be solved.
        moves = (
            ["edit"] * 5 + ["undo", "redo", "save"] + ["undo"] * 8 * len(user.project.unfinished)
        )
        move = chance.choice(moves)
        if move == "edit":
            edit_at_random(user, chance)
            if user.project is not past[-1]:
                past, future = [*past, user.project], []
        elif move == "undo":
            user.press("Ctrl+Z")
            future += [past.pop()] if len(past) > 1 else []
        elif move == "redo":
            user.press("Ctrl+Y")
            past += [future.pop()] if future else []
        else:
            user.save()
            saved = user.project
        assert user.project is past[-1]
        assert user.window.isWindowModified() == (user.project is not saved)
        assert qcoe.load(path) == saved
        if chance.random() < 0.5:  # otherwise the next move lands in the middle of a solve
            solved += check_results(user)
    assert solved > 5
    assert len(past) > 5
