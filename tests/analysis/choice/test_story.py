"""The headline, the tables and the report tell one story."""

import html
import re
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.analysis.choice.ranges import envelope_of
from qcoe_desktop.analysis.choice.recommendation import Basis, recommend
from qcoe_desktop.analysis.choice.story.rivals import side_by_side
from qcoe_desktop.analysis.choice.story.scrutiny import scrutinise
from qcoe_desktop.cli import main
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model.elements import Attribute, Interval
from tests.support.respondents import answered, table

ROWS = {"A": (4, 1), "B": (1, 4), "C": (1, 1), "D": (3, 3)}


def told(project):
    return recommend(envelope_of(project))


def interviewed(seed):
    """True answers to some or all of a proof's questions, from a product of powers."""
    random = np.random.default_rng(seed)
    points = np.abs(random.normal(size=(7, 2 + seed % 2))) + 0.1
    points /= np.linalg.norm(points, axis=1, keepdims=True)
    project = with_reference_rows(table(dict(zip("ABCDEFG", points, strict=True))))
    worths = np.log(project.points) @ random.dirichlet(np.full(points.shape[1], 5))
    for _ in range(9 if seed % 3 else seed % 4):
        if question := qcoe.next_question(project):
            project = answered(project, worths, question)
    return project, worths


@pytest.mark.parametrize("seed", range(9))
def test_headline_and_tables_agree_and_what_is_proved_is_true(seed):
    project, worths = interviewed(seed)
    found = told(project)
    first, ranges = found.order[0], found.ranges
    assert (first.name, first.contender) == (found.choice[0], True)
    assert f'"{first.name}"' in found.headline
    running = {each.row for each in found.order if each.contender}
    assert set(ranges.rivals[project.on_offer]) <= {-1, *running}
    against = qcoe.max_regret(project)[:, sorted(running)].max(axis=1, initial=0)
    assert ranges.regret == pytest.approx(against)
    truth = sorted(project.on_offer, key=lambda row: -worths[row])
    assert all(truth[e.place - 1] == e.row for e in found.order if e.footing == "proved")
    assert (first.footing == "proved") == (found.basis is Basis.SETTLED)
    if found.basis is Basis.SETTLED:
        assert "if the answers are right" in found.verdict
        assert (ranges.regret[first.row], ranges.beats[first.row]) == (0, 6)
        assert ranges.best[first.row] == ranges.best[project.on_offer].max()
        assert "by more than" not in found.risk


@pytest.mark.parametrize("seed", [1, 3, 6])
def test_the_commands_and_the_report_repeat_the_account(seed, tmp_path, capsys):
    project, file, page = interviewed(seed)[0], str(tmp_path / "p.qcoe"), tmp_path / "p.html"
    found = told(project)
    qcoe.save(project, file)
    assert main(["ranges", file]) == 0
    out, err = capsys.readouterr()
    assert [line[0] for line in out.splitlines()[1:]] == [each.name for each in found.order]
    assert found.risk in err
    assert main(["report", file, "-o", str(page)]) == 0
    text = html.unescape(re.sub("<[^>]*>", "", page.read_text(encoding="utf-8"))).replace('"', "")
    assert found.headline.replace('"', "") in text
    assert found.verdict in text
    regrets = re.compile(r"by more than (\d+(?:\.\d+)?)")
    assert set(regrets.findall(text)) <= set(regrets.findall(found.risk))


def test_a_circle_is_no_proven_tie():
    found = told(with_reference_rows(table(ROWS, "A>B", "B>D", "D>A")))
    assert found.basis is Basis.CONTRADICTION
    assert {(each.footing, each.contender) for each in found.order} == {("likely", None)}
    assert "tie" not in found.verdict
    assert found.question == found.contradictions.suspects[0].pair


def test_a_choice_is_not_settled_over_a_probable_slip_without_a_word():
    rows = {"A": (9, 9, 5), "B": (1, 1, 5.1), "C": (0, 0, 0), "D": (0.5, 0.5, 5.05)}
    found = told(with_reference_rows(table(rows, "B>A")))
    assert found.basis is Basis.SETTLED
    assert found.headline == 'Choose "B", unless an answer was a slip'
    assert found.provisos[0] == '1 answer was probably a slip: "B" over "A".'
    assert found.question == ("B", "A")


def test_a_slip_that_the_proof_does_not_need_leaves_the_headline_alone():
    rows = {"A": (9, 9, 5), "B": (1, 1, 5.1), "C": (0, 0, 0), "D": (10, 10, 6)}
    found = told(with_reference_rows(table(rows, "B>A")))
    assert (found.headline, found.question) == ('Choose "D"', None)
    assert found.provisos[0].endswith('"B" over "A". The proof stands without it.')


def test_words_unknown_cells_and_default_directions_are_shown_as_such():
    words = Attribute("x", levels={"poor": 1, "good": 3, "best": 4})
    project = replace(table(ROWS), attributes=(words, Attribute("y", default_direction=True)))
    project = with_reference_rows(with_cells(project, {("A", "y"): Interval()}))
    found = told(project)
    assert 'better for "y": a default is in use' in found.provisos[0]
    assert found.provisos[1].startswith('Finding out y for "A" could change the choice')
    x, y = side_by_side(found, [project.row_of[name] for name in "DAB"])
    assert (x.texts, x.versus) == (("good", "best", "poor"), ("same", "better", "worse"))
    assert (y.texts[1], y.spans[1], y.versus[1]) == ("unknown", (0, 1), "unclear")


def test_the_level_named_for_the_runner_up_brings_it_level():
    project = table({"A": (60, 60), "B": (70, 40), "C": (0, 100), "D": (100, 0)})
    found = told(with_reference_rows(project))
    sentences = scrutinise(found).to_overturn
    level = float(re.search(r"y at about (\d+)", sentences[0])[1])
    assert (
        sentences[1] == '"B" would surely be as good as "A" if it caught up in y (40 against 60).'
    )
    for shift, best in ((-7, "A"), (7, "B")):
        moved = with_reference_rows(with_cells(project, {("B", "y"): level + shift}))
        assert qcoe.advise(moved).best == best
