"""Seeded random answers, people, replies and jobs, with undos and saves, on the other pages.

tests/gui/test_sequences.py does the same for the table.
"""

import random
from collections import Counter
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from benchmarks.simulated_replies import reply_text
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.gui.people.dialog import NAME, PeopleDialog
from qcoe_desktop.gui.preferences import reading_time
from qcoe_desktop.gui.state.results import State
from qcoe_desktop.model import storage
from qcoe_desktop.questionnaire.replies import replies_in
from tests.jobs.test_mixes import table
from tests.support.cases import STORED


class Moves:
    """Each public method is one thing that a user does."""

    def __init__(self, user, chance, page):
        self._user, self._chance, self._page = user, chance, page
        self._document, self._editor = user.workspace.document, user.data.editor

    def answer(self):
        form, before = self._questions(), self._others_answers()
        form.interviewer.answer(self._chance.choice([1, -1, 0]))
        assert self._others_answers() == before

    def skip(self):
        self._questions().interviewer.skip()

    def take_back(self):
        interviewer, before = self._questions().interviewer, self._user.project
        if interviewer.question:
            interviewer.answer(1)
            interviewer.undo()
        assert self._user.project == before

    def ask_skipped(self):
        self._questions().interviewer.ask_skipped()

    def settle_places(self):
        self._questions().top.setValue(3 - min(self._user.project.places, 2))

    def set_a_slip_aside(self):
        project = self._user.project
        pair = qcoe.Pair(*project.names[:2], "strict", by=self._document.answerer)
        both = [pair, replace(pair, better=pair.worse, worse=pair.better)]
        self._document.edit("add pairs", qcoe.with_pairs(project, [*qcoe.pairs(project), *both]))
        yield
        if (notice := self._user.go_to("preferences").contradiction).found:
            notice.buttons[0].click()

    def add_person(self):
        dialog = self._people()
        dialog.name.setText(self._role())
        dialog.name.returnPressed.emit()

    def rename_person(self):
        if item := self._people().list.currentItem():
            item.setText(NAME, self._role())

    def remove_person(self):
        dialog = self._people()
        if any(pair.by == dialog.person != "" for pair in qcoe.pairs(self._user.project)):
            self._user.will_answer("Remove")
        dialog.remove.click()

    def give_loose_answers(self):
        if (notice := self._people().loose).text():
            notice.buttons[0].click()

    def add_replies(self):
        picks = [self._chance.choice([1, -1, 0]) for _ in range(3)]
        text = reply_text(self._page, self._role(), picks, f"t{self._chance.randrange(3)}")
        self._user.window.questionnaires.add(replies_in(text), partly=True)

    def change_job(self):
        self._choose_job(self._chance.randrange(3))

    def limit_shares(self):
        self._document.view(next(iter(self._document.people), ""))
        self._choose_job(2)
        yield
        panel = self._user.go_to("results").show_panel("mix")
        name = self._user.project.names[self._user.project.real_rows[0]]
        panel.table.rows.typed.emit(
            name, self._chance.choice([2, 3]), f"{self._chance.randrange(60)}"
        )

    def switch_importance(self):
        self._user.go_to("assumptions").cards["importance"][0].switch.click()

    def rename_alternative(self):
        self._user.go_to("data")
        table = self._user.data.table
        table.setData(table.index(self._chance.randrange(3), 0), f"N{self._chance.randrange(99)}")

    def rename_attribute(self):
        self._editor.rename_attribute(self._attribute(), f"x{self._chance.randrange(99)}")

    def keep_as_notes(self):
        if len(self._user.project.attributes) > 2:
            self._editor.turn_into_notes(self._attribute())

    def rename_notes(self):
        for heading in list(self._user.project.notes)[:1]:
            self._editor.rename_notes(heading, f"{heading}!")

    def _attribute(self):
        return self._chance.choice(self._user.project.attribute_names)

    def _role(self):
        return self._chance.choice(["finance", "staff", "sales", "legal", "works council"])

    def _others_answers(self):
        return [
            each for each in qcoe.pairs(self._user.project) if each.by != self._document.answerer
        ]

    def _questions(self):
        if len(self._document.people) > 1:
            self._document.view(self._chance.choice(self._document.people))
        return self._user.go_to("preferences").questions

    def _choose_job(self, at):
        self._user.go_to("results").headlines.job.activated.emit(at)

    def _people(self):
        dialog = self._user.window.findChild(PeopleDialog)
        dialog = dialog or PeopleDialog(self._user.workspace, self._user.window)
        if count := len(self._document.people):
            dialog.list.setCurrentItem(dialog.list.topLevelItem(self._chance.randrange(count)))
        return dialog


KINDS = [name for name in vars(Moves) if not name.startswith("_")]


def check_results(user):
    project, results = user.project, user.workspace.results
    assert storage.loads(storage.dumps(project)) == project
    assert project.viewer in ("", *user.workspace.document.people)
    try:
        own = qcoe.as_seen_by(project, project.viewer) if project.viewer else project
        expected = solve(own, "glop").values
    except qcoe.InputError:
        assert results.state is State.FAILED
        return False
    assert results.envelope.project is project
    assert results.envelope.values == pytest.approx(expected, abs=1e-5)
    return True


def walk(user, seed, folder, kinds=KINDS):
    """Do each kind once. Return how often each made a step, and how many states were solved."""
    chance, document, made = random.Random(seed), user.workspace.document, Counter()
    qcoe.write_questionnaire(user.project, page := folder / "ask.html", questions=3)
    moves, history = Moves(user, chance, page), document.history
    user.save(path := folder / "walk.qcoe")
    files = {history.index(): storage.dumps(document.version)}

    def note(kind):
        user.settle()
        now = storage.dumps(document.version)
        if kind in ("undo", "redo", "view", "save"):
            assert now == files[history.index()], kind
        made[kind] += files.get(history.index()) != now
        files[history.index()] = now
        made["solved"] += check_results(user)
        assert user.window.isWindowModified() or path.read_bytes() == now

    for kind in chance.sample(kinds, len(kinds)):
        for _ in range(1 if kind == "take_back" else 4):  # a name may be taken, or nothing to ask
            for _ in getattr(moves, kind)() or ():
                note("a first step")
            note(kind)
            if made[kind]:
                break
        aside = chance.choice(["undo", "view", "save", "none"])
        if aside == "undo":
            for move, act in [("undo", history.undo), ("redo", history.redo)][
                : chance.randint(1, 2)
            ]:
                act()
                note(move)
        elif aside == "view":
            document.view(chance.choice(["", *document.people]))
            note("view")
        elif aside == "save":
            user.save()
            assert qcoe.load(path, check=False) == user.project
    while history.index() > min(files):
        history.undo()
        assert storage.dumps(document.version) == files[history.index()]
    return made


@pytest.fixture(autouse=True)
def no_reading_time(monkeypatch):
    monkeypatch.setattr(reading_time, "reading_ms", lambda: 0)


def test_every_step_of_a_committee_undoes_exactly_and_the_results_follow(open_window, tmp_path):
    made = walk(open_window(qcoe.load(STORED["version-2"])), 5, tmp_path)
    assert made["solved"] > 20
    assert {kind for kind in KINDS if not made[kind]} <= {"take_back", "ask_skipped"}


def test_every_step_of_an_allocation_does_too(open_window, tmp_path):
    """Here an answer or a skip also adds the row of the sure amount that was offered."""
    user = open_window(table([[4, -2], [-1, 2], [0, 0]]))
    kinds = ["answer", "skip", "take_back", "answer", "limit_shares", "rename_alternative"]
    user.workspace.document.edit("treat as scenarios", qcoe.as_scenarios(user.project))
    made = walk(user, 1, tmp_path, kinds)
    assert made["solved"] > 5 and made["answer"] and made["skip"] and made["limit_shares"]
