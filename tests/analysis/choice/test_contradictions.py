"""Answers that cannot all be true."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from qcoe_desktop.analysis.preferences.clashes import Clashes, claims_of
from qcoe_desktop.analysis.preferences.contradictions import contradicts, find_contradictions
from qcoe_desktop.analysis.preferences.mixtures import Mixtures, bits_of
from qcoe_desktop.engine.constraints.assembly import build_problem
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import default_registry
from qcoe_desktop.model import standard
from qcoe_desktop.model.project import Project

ROWS = {"A": [9, 1], "B": [1, 9], "C": [6, 6], "D": [5, 3], "E": [0, 11]}
RELATIONS = {">": "strict", "≥": "weak", "=": "equal"}


def answered(answers, rows=ROWS):
    pairs = [{"better": a, "worse": b, "relation": RELATIONS[how]} for a, how, b in answers.split()]
    return Project.from_dict(
        {
            "format": "qcoe",
            "version": 2,
            "attributes": [{"name": "x"}, {"name": "y"}],
            "alternatives": [{"name": name, "at": at} for name, at in rows.items()],
            "constraints": [{"type": "monotone"}, {"type": "ranking", "pairs": pairs}],
        }
    )


@pytest.mark.parametrize(
    ("answers", "kind", "involved"),
    [
        ("C>E A>B B>A", "reversal", {"AB", "BA"}),
        ("A>B A=B", "reversal", {"AB"}),
        ("C>D A>B B>E E>A", "circle", {"AB", "BE", "EA"}),
        ("A>D D>C C>A", "circle", {"AD", "DC", "CA"}),
        ("A>B D>C", "dominance", {"DC"}),
        ("D>A A≥C B>E", "dominance", {"DA", "AC"}),
        ("A>C C>D B>C", "mixture", {"AC", "BC"}),
        ("A>E B>E E≥C", "mixture", {"AE", "BE", "EC"}),
    ],
)
def test_the_few_answers_involved_are_named(answers, kind, involved):
    found = find_contradictions(answered(answers))
    (only,) = found
    assert only.kind == kind
    assert {"".join(each.pair) for each in only.answers} == involved
    assert not find_contradictions(found.set_aside())


@pytest.mark.parametrize("answers", ["A≥B B≥A", "D≥C", "A>B A>B B>E", "A≥C B≥C", "A>C", "C=D"])
def test_answers_that_can_all_be_true_are_left_alone(answers):
    assert not find_contradictions(answered(answers))


def test_an_outvoted_answer_is_the_suspect_and_is_only_switched_off():
    found = find_contradictions(answered("B>A A>B B>A"))
    assert found.found[0].outvoted
    assert '"A" over "B" once' in found.found[0].message.replace("“", '"').replace("”", '"')
    assert [pair.enabled for pair in standard.pairs(found.set_aside())] == [True, False, True]


def test_the_answer_that_repeats_do_not_back_is_the_likeliest_slip():
    (only,) = find_contradictions(answered("A>B A>B E>A B>E B>E A>B B>E"))
    assert only.suspect.pair == ("E", "A")


def test_a_cell_that_is_not_known_makes_no_contradiction_by_its_favourable_corner():
    problem = build_problem(answered("D>C"), default_registry())
    for lowest, clashes in ((2.0, False), (4.0, True)):
        opposite = problem.points.copy()
        opposite[2, 1] = lowest
        assert contradicts(replace(problem, opposite=opposite)) == clashes


def _can_hold(problem, claims):
    """By trying every ranking of the rows, with ties."""
    count, mixtures = len(problem.points), Mixtures(problem, Monitor())
    levels = np.array(list(product(range(count), repeat=count)))
    for a, b, how in claims:
        gaps = levels[:, a] - levels[:, b]
        levels = levels[{"strict": gaps > 0, "weak": gaps >= 0, "equal": gaps == 0}[how]]
    return any(
        not any(mixtures.matches(r, bits_of(np.flatnonzero(at > at[r]))) for r in range(count))
        for at in levels
    )


def test_the_search_agrees_with_trying_every_ranking():
    outcomes = set()
    for seed in range(60):
        rng = np.random.default_rng(seed)
        across = rng.permutation(9)[:5]
        points = np.column_stack([across, 9 - across + rng.integers(-1, 2, 5)])
        answers = " ".join(
            rng.choice([">", ">", "≥", "="]).join(rng.choice(list(ROWS), 2, replace=False))
            for _ in range(4)
        )
        project = answered(answers, dict(zip(ROWS, points.tolist(), strict=True)))
        problem = build_problem(project, default_registry())
        claims = list(claims_of(problem.links))
        clash = Clashes(problem, Monitor()).smallest(claims)
        outcomes.add(len(clash))
        assert not _can_hold(problem, clash) if clash else _can_hold(problem, claims)
        if clash and find_contradictions(project).found[0].kind in ("dominance", "mixture"):
            assert all(_can_hold(problem, set(clash) - {spared}) for spared in clash)
    assert outcomes >= {0, 1, 2, 3}
