"""Seeded random edits, undos and saves keep the document, the file and the results in step."""

import random
from dataclasses import replace
from itertools import cycle

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import Project
from qcoe_desktop.engine import reference_rows
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.state.results import State, by_card
from qcoe_desktop.gui.views.what_if_model import PointsModel
from tests.gui.data.cars import CARS
from tests.support.cases import assert_agrees
from tests.support.window import example

KEYS = {"sort": "Alt+Down", "gap": "Del", "exclude": "Ctrl+Shift+X", "new row": "Ins"}
KINDS = [
    *KEYS,
    *("type", "type", "range", "spoil", "paste", "delete", "turn", "turn", "must", "words"),
    *("notes", "what if"),
]


def answer_with(user, answer, act):
    """Act, with an answer ready in case that opens a dialog."""
    asked = len(user.asked)
    user.will_answer(answer)
    act()
    if len(user.asked) == asked:
        user._answers.pop()


def edit_at_random(user, chance, kind):
    table, panel = user.data.table, user.data.attribute
    line, column = chance.randrange(table.rowCount()), chance.randrange(table.columnCount() - 2)
    attributes = user.project.attributes
    if kind in ("gap", "range", "must", "turn", "words"):
        worded = [at for at, each in enumerate(attributes) if each.levels and kind == "words"]
        column = 1 + chance.choice(worded or range(len(attributes)))

    def level(place=column):
        return chance.choice(table.words(place) or [str(chance.randint(1, 60))])

    def give_ideal(dialog):
        dialog.field.setText(level())
        dialog.accept()

    def shuffle(dialog):
        words = list(dialog.order.levels())
        numbers = chance.sample(range(9), len(words))
        dialog.order.set_levels(dict(zip(words, numbers, strict=True)))
        dialog.accept()

    user.data.view.go_to(line, column)
    user.click_cell(line, column)
    if kind in ("type", "range", "spoil"):
        texts = {"type": level(), "range": f"at least {level()}", "spoil": "what?"}
        user.enter(line, column, texts[kind])
    elif kind == "paste":
        user.data.view.go_to(line, 0)
        places = range(1, len(attributes) + 1)
        lines = ([f"N{chance.randrange(60)}", *map(level, places)] for _ in range(3))
        user.paste("\n".join("\t".join(each) for each in lines))
    elif kind == "delete" and table.rowCount() > 5:
        answer_with(
            user, chance.choice(["Delete", "Exclude instead"]), lambda: user.press("Ctrl+-")
        )
    elif kind == "turn":
        panel.direction.setFocus()
        answer_with(user, give_ideal, lambda: user.press(chance.choice(["Home", "Down", "End"])))
    elif kind == "must":
        user.fill(panel.must, chance.choice([f"at most {level()}", f"over {level()}"]))
    elif kind == "words" and table.words(column):
        answer_with(user, shuffle, lambda: user.click("Order and spacing…"))
    elif kind == "notes":
        user.data.editor.add_notes()
    elif kind == "what if":
        tried = PointsModel(user.workspace.document, user.window)
        tried.setData(tried.cell(0, max(column - 1, 0) % len(attributes)), level())
    elif kind in KEYS:
        user.press(KEYS[kind])
    user.data.view.setFocus()


def check_results(user):
    user.settle()
    project, results = user.project, user.workspace.results
    assert sorted(user.column(0)) == sorted(project.names)
    assert Project.from_dict(project.to_dict()) == project
    if project.references:
        assert reference_rows.with_reference_rows(project, rescale=False) == project
    try:
        expected = solve(project, "glop")
    except qcoe.InputError as error:
        worded = by_card(error, user.workspace.document.registry)
        assert (results.state, str(results.error)) == (State.FAILED, str(worded))
        return False
    assert results.envelope.project is project
    if project.excluded or project.must_haves:
        all_offered = solve(replace(project, excluded=(), must_haves=()), "glop")
        assert all_offered.values.tolist() == expected.values.tolist()
    assert_agrees(
        results.envelope.values, np.where(np.isinf(expected.values), None, expected.values)
    )
    return True


@pytest.mark.parametrize(("seed", "name"), [(0, "offices"), (1, "portfolio"), (2, "cars")])
def test_the_document_the_file_and_the_results_stay_in_step(open_window, tmp_path, seed, name):
    chance, path = random.Random(seed), tmp_path / "walk.qcoe"
    user = open_window(CARS if name == "cars" else example(name))
    kinds = cycle(chance.sample(KINDS, len(KINDS)))
    user.save(path)
    past, future, saved, solved = [user.project], [], user.project, 0
    for _ in range(45):
        # Mostly back out of a bad cell, so that most states can be solved.
        moves = (
            ["edit"] * 5 + ["undo", "redo", "save"] + ["undo"] * 8 * len(user.project.unfinished)
        )
        move = chance.choice(moves)
        if move == "edit":
            edit_at_random(user, chance, next(kinds))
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
