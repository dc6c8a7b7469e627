"""At each limit on people, words, scenarios and questions a project works, and past it is refused.

`python -m benchmarks.limits` tries the same sizes with every command and the window.
"""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

import qcoe_desktop as qcoe
from benchmarks.simulated_replies import reply_text
from qcoe_desktop.analysis.people import grouping
from qcoe_desktop.analysis.people.wording import group_words
from qcoe_desktop.engine.editing.levels import with_levels
from qcoe_desktop.engine.reference_rows import with_reference_rows
from qcoe_desktop.model import limits, people, standard, storage
from qcoe_desktop.questionnaire.replies import replies_in
from qcoe_desktop.tables.pairs import pairs_from_text
from qcoe_desktop.tables.unaided import import_text
from tests.support.cases import ROOT
from tests.support.respondents import table

SMALL = table({"A": (10, 0), "B": (0, 10), "C": (5, 4)})


def reopened(project):
    return storage.loads(storage.dumps(project))


def crowd(*camps):
    """So many people for each (count, answers), where "AB" is A over B."""
    own = [answers for count, answers in camps for _ in range(count)]
    said = (
        qcoe.Pair(better, worse, "strict", by=f"P{at}")
        for at, answers in enumerate(own)
        for better, worse in answers.split()
    )
    return qcoe.with_pairs(SMALL, said)


def test_the_manual_states_the_limits_that_are_enforced():
    lines = (ROOT / "docs" / "reference" / "limits.md").read_text(encoding="utf-8").splitlines()
    for start, limit in {
        "| Attributes, and so scenarios": limits.ATTRIBUTES,
        "| Words in a column": limits.LEVELS,
        "| People": limits.PEOPLE,
        "| Alternatives; pairs": limits.PAIRS,
        "| Questions in a questionnaire": limits.QUESTIONS,
        "| A large group": grouping.MOST_HEARD,
    }.items():
        assert f" {limit:,} " in next(line for line in lines if line.startswith(start))


def test_people():
    def survey(count):
        return "person,better,worse\n" + "".join(f"P{at},A,B\n" for at in range(count))

    full = qcoe.with_pairs(SMALL, pairs_from_text(survey(limits.PEOPLE), SMALL)[0])
    assert len(people.people_of(reopened(full))) == limits.PEOPLE
    with pytest.raises(qcoe.InputError, match="10,001 people"):
        pairs_from_text(survey(limits.PEOPLE + 1), SMALL)
    with pytest.raises(qcoe.InputError, match="at most 10,000 people"):
        people.with_person(full, "one more")


def test_a_file_whose_pairs_name_too_many_people_opens_and_can_be_thinned():
    over = reopened(crowd((limits.PEOPLE + 2, "AB")))
    fewer = people.without_person(people.with_person_renamed(over, "P1", "first"), "P0")
    names = people.people_of(reopened(fewer))
    assert (names[0], len(names)) == ("first", limits.PEOPLE + 1)


def test_words():
    words = [f"grade {chr(97 + at // 26)}{chr(97 + at % 26)}" for at in range(limits.LEVELS + 1)]
    levels = dict(zip(words, map(float, range(len(words))), strict=True))
    full = with_levels(SMALL, SMALL.attribute_names[0], dict(list(levels.items())[:-1]))
    assert reopened(full) == full
    data = json.loads(storage.dumps(full))
    data["attributes"][0]["levels"] = levels
    for past in (
        lambda: qcoe.Project.from_dict(data),
        lambda: with_levels(SMALL, SMALL.attribute_names[0], levels),
        lambda: qcoe.Project(attributes=[qcoe.Attribute("grade", levels=levels)]),
    ):
        with pytest.raises(qcoe.InputError, match="101 words, and the limit is 100"):
            past()


def test_scenarios():
    """Half of each crop gives 1 in every season."""

    def crops(count):
        lines = [["crop", *(f"season {at}" for at in range(count))]]
        lines += [
            [name, *(str(2 * ((at + k) % 2)) for at in range(count))] for k, name in enumerate("AB")
        ]
        return import_text("\n".join(map(",".join, lines))).project

    mix = qcoe.best_mix(qcoe.solve(qcoe.as_scenarios(crops(limits.ATTRIBUTES))))
    assert (mix.value, mix.shares) == (pytest.approx(1), pytest.approx({"A": 0.5, "B": 0.5}))
    with pytest.raises(qcoe.InputError, match="1,001 attributes"):
        crops(limits.ATTRIBUTES + 1)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    qcoe.write_questionnaire(
        SMALL, path := tmp_path_factory.mktemp("page") / "ask.html", questions=2
    )
    return path


def test_questions(page):
    with pytest.raises(qcoe.InputError, match="Use 1 to 200"):
        qcoe.write_questionnaire(SMALL, page, questions=limits.QUESTIONS + 1)
    full = replies_in(reply_text(page, answers=[[0, 1, 1]] * limits.QUESTIONS))
    assert len(qcoe.pairs(qcoe.collect(SMALL, full).project)) == limits.QUESTIONS
    with pytest.raises(qcoe.InputError, match="not as a questionnaire writes them"):
        replies_in(reply_text(page, answers=[[0, 1, 1]] * (limits.QUESTIONS + 1)))


def test_a_reply_from_one_person_too_many_holds_up_no_other(page):
    nearly = replace(SMALL, people=[f"P{at}" for at in range(limits.PEOPLE - 1)])
    texts = (reply_text(page, name, token=name) for name in ("last", "late", "P7"))
    found = qcoe.collect(nearly, replies_in("\n".join(texts)))
    (refusal,) = found.refusals
    assert found.added == ("last", "P7") and "at most 10,000 people" in refusal


def test_replies_never_make_a_project_that_cannot_be_opened(page, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "PAIRS", 5)
    texts = [reply_text(page, name, token=name) for name in "abc"]
    texts.append(reply_text(page, "a", [-1, -1], token="a"))  # which takes no more room
    found = qcoe.collect(SMALL, replies_in("\n".join(texts)))
    (refusal,) = found.refusals
    assert found.added == ("a", "b") and "at most 5 answers" in refusal
    qcoe.save(found.project, tmp_path / "full.qcoe")
    assert [each.by for each in qcoe.pairs(qcoe.load(tmp_path / "full.qcoe"))] == list("bbaa")


def test_a_file_too_large_to_open_never_replaces_one_that_opens(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", len(storage.dumps(SMALL)))
    qcoe.save(SMALL, path := tmp_path / "small.qcoe")
    with pytest.raises(qcoe.SaveError, match="can be opened"):
        qcoe.save(crowd((1, "AB")), path)
    assert qcoe.load(path) == SMALL


@pytest.fixture
def sample_of_eight(monkeypatch):
    monkeypatch.setattr(grouping, "MOST_HEARD", 8)


def test_a_large_group_is_estimated_from_a_sample_but_proved_for_everyone(sample_of_eight):
    alike = qcoe.group(with_reference_rows(crowd((40, "AB AC"))))
    assert (len(alike.heard), len(alike.unsampled), alike.best) == (8, 32, "A")
    assert ("A", "B") in alike.agreed
    words = group_words(alike)
    assert "random sample of 8 of the 40 people" in words.verdict and not words.cautions
    odd = int(alike.unsampled[-1][1:])

    def with_one(answers):
        return with_reference_rows(crowd((odd, "AB AC"), (1, answers), (39 - odd, "AB AC")))

    dissent = qcoe.group(project := with_one("BA BC"))
    own = [qcoe.solve(qcoe.as_seen_by(project, f"P{at}")).values for at in (odd - 1, odd)]
    assert (dissent.heard, dissent.agreed) == (alike.heard, ())
    assert dissent.values == pytest.approx(np.minimum(*own))
    assert qcoe.group(with_one("AB BA")).contradicted == (f"P{odd}",)


def test_the_chance_allows_for_an_unlucky_sample(sample_of_eight):
    """Five of eight is a clear majority of eight people, but says little of eighty."""
    for_a, for_b = "AB AC AB AC CB CB", "BA BC BA BC CA CA"
    heard = qcoe.group(crowd((80, for_a))).heard
    camps = [(1, for_b if f"P{at}" in heard[:3] else for_a) for at in range(80)]
    whole, sampled = qcoe.group(crowd((3, for_b), (5, for_a))), qcoe.group(crowd(*camps))
    assert whole.best == sampled.best == "A"
    assert whole.chance > 0.95 and 0.6 < sampled.chance < 0.9


@pytest.mark.parametrize("rankings", [(), (True,), (False,), (True, False)])
def test_pairs_that_are_added_give_the_project_that_stating_them_all_gives(rankings):
    old = [qcoe.Pair("A", "B", by="x"), qcoe.Pair("B", "C", enabled=False, by="y")]
    new = [qcoe.Pair("C", "B", by="z"), qcoe.Pair("A", "C", by="x"), qcoe.Pair("A", "B")]
    stated = {"pairs": [each.to_dict() for each in old]}
    project = replace(
        SMALL, constraints=[qcoe.Constraint("ranking", stated, on) for on in rankings]
    )
    grown = standard.with_more_pairs(project, new)
    whole = qcoe.with_pairs(project, [*qcoe.pairs(project), *new])
    assert grown == whole and people.people_of(grown) == people.people_of(whole)
    for off_too in (False, True):
        counted = Counter(e.by for e in qcoe.pairs(whole) if e.by and (e.enabled or off_too))
        assert standard.answer_counts(grown, off_too) == counted


def test_a_fault_is_found_in_the_last_of_thousands_of_pairs():
    good = [{"better": "A", "worse": "B"}] * 2500
    for bad, read in (({"better": "A", "worse": "Z"}, qcoe.solve), ({"better": "A"}, qcoe.pairs)):
        ranking = qcoe.Constraint("ranking", {"pairs": [*good, bad]})
        with pytest.raises(qcoe.InputError, match=r"pairs\[2500\]"):
            read(replace(SMALL, constraints=(ranking,)))
