"""The group's answer: what is guaranteed for all, and what is likely."""

from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.groups import committee
from qcoe_desktop import Interval, Pair
from qcoe_desktop.engine.editing.table_edits import with_cells
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.engine.solving import solve
from qcoe_desktop.model.annotations import Skip
from tests.support.generate import REGISTRY, random_project
from tests.support.respondents import table

ROWS = {"A": (10, 0), "B": (0, 10), "C": (5, 4), "D": (1, 1)}


def asked(rows=ROWS, **answers):
    said = (
        Pair(better, worse, "strict", by=person)
        for person, own in answers.items()
        for better, worse in own.split()
    )
    return qcoe.with_pairs(table(rows), said)


def least(project, **options):
    each = [
        solve(qcoe.as_seen_by(project, one), **options)
        for one in qcoe.group(project, **options).people
    ]
    return project.sign * np.min([project.sign * one.values for one in each], axis=0), each


@pytest.mark.parametrize("seed", range(16))
def test_the_guarantee_is_the_least_of_the_members_envelopes(seed):
    project, random = random_project(seed, 12), np.random.default_rng(seed)
    said = [Pair(*random.choice(project.names, 2).tolist(), by=by) for by in ["", *"xyz" * 3]]
    project = qcoe.with_pairs(project, said)
    found, (values, each) = (
        qcoe.group(project, registry=REGISTRY),
        least(project, registry=REGISTRY),
    )
    assert found.people == ("x", "y", "z")
    assert found.values == pytest.approx(values, rel=1e-7, abs=1e-9)
    points = (project.points[1:] + project.points[:-1]) / 2
    worths = np.min([project.sign * one(points) for one in each], axis=0)
    assert project.sign * found.envelope(points) == pytest.approx(worths, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("blank", [False, True])
def test_each_person_has_their_own_automatic_steepest_change(blank):
    project = committee(3, 30, 3, 6, 1)[0]
    if blank:
        project = with_cells(project, {("A3", "x1"): Interval(), ("A9", "x2"): Interval(0.1, 0.3)})
    project = with_reference_rows(project)
    assert qcoe.group(project).values == pytest.approx(least(project)[0], abs=1e-6)


@pytest.mark.parametrize("size", [2, 3])
def test_the_contours_are_those_of_the_least_envelope(size):
    envelope = qcoe.group(with_reference_rows(committee(3, 12, size, 8, 4)[0])).envelope
    found = qcoe.contours(envelope)
    lines = [(band.level, line) for band in found.bands for line in band.lines]
    assert len(lines) >= 3
    for level, line in lines:
        # Just inside the contour the level is guaranteed for all, and just outside it is not.
        middle = line[:2].mean(axis=0)
        inside, outside = envelope(found.slice.lift(np.array([middle + 1e-6, middle - 1e-6])))
        assert inside >= level - 1e-6 and outside < level


def test_the_majority_has_the_likely_best_and_the_compromise_is_fairest():
    likes_x, likes_y = "AC CB AB AC DB DB", "BC CA BA BC DA DA"
    found = qcoe.group(asked(a=likes_x, b=likes_x, c=likes_x, d=likes_x, e=likes_y))
    assert (found.best, found.fairest, found.favourites) == ("A", "C", tuple("AAAAB"))
    assert np.isneginf(found.values).all() and found.erratic == ()
    (split,) = found.disagreements
    assert (split.people[1], split.alternatives, split.attributes) == ("e", ("A", "B"), ("x", "y"))
    assert found.shortfalls("A")[4] > found.shortfalls("C").max() > 0


def test_only_what_every_person_proves_is_agreed():
    assert set(qcoe.group(asked(a="AC CB", b="AC BC")).agreed) == {("A", "C"), ("C", "D")}
    assert set(qcoe.group(asked(a="AC CB BA", b="AC BC")).agreed) == {("C", "D")}


def test_someone_who_has_not_answered_is_guaranteed_for_but_not_guessed_at():
    project = replace(with_reference_rows(asked(a="AC AB")), people=("a", "late"))
    found = qcoe.group(project)
    assert (found.people, found.heard, found.best) == (("a", "late"), ("a",), "A")
    assert found.values == pytest.approx(solve(qcoe.as_seen_by(project, "late")).values)


def test_those_whose_answers_are_often_wrong_are_pointed_out():
    (project, values), random = committee(6, 15, 4, 30, 2), np.random.default_rng(0)
    tossed = (random.choice(project.names, 2, replace=False).tolist() for _ in range(30))
    said = qcoe.pairs(project) + [Pair(*each, "strict", by="coin") for each in tossed]
    *others, coin = qcoe.group(qcoe.with_pairs(project, said)).erratic
    assert coin == "coin"
    for person in others:
        own = dict(zip(project.names, values[int(person[-1]) - 1], strict=True))
        assert np.mean([own[p.better] < own[p.worse] for p in said if p.by == person]) >= 0.2


def test_the_question_goes_to_whoever_can_tip_the_choice():
    rows = {"A": (10, 0), "B": (0, 10), "D": (0, 0)}
    project = asked(rows, a="AB AB AB AB AB", b="BA BA BA BA BA", c="AD")
    person, *pair = qcoe.group(project).question
    assert (person, set(pair)) == ("c", {"A", "B"})
    assert (
        qcoe.group(replace(project, skipped=[Skip(first="B", second="A", by="c")])).question is None
    )


def test_a_project_with_no_people_is_a_group_of_nobody():
    found = qcoe.group(table(ROWS, "A>B", "A>C", lower=[1, 2, 3, 0]))
    assert (found.people, found.values.tolist()) == ((), [3, 2, 3, 0])
