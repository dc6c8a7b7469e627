"""What a questionnaire holds, and how its replies are added."""

import copy
import random
from dataclasses import replace
from email.message import EmailMessage

import pytest

import qcoe_desktop as qcoe
from benchmarks.simulated_replies import packed, page_data, reply_fields, reply_text
from qcoe_desktop.cli import main
from qcoe_desktop.engine.constraints.parts import read_parts
from qcoe_desktop.engine.editing.table_edits import with_cells, with_names
from qcoe_desktop.model import standard, storage
from qcoe_desktop.questionnaire.replies import holds_replies, replies_in
from qcoe_resources import EXAMPLES
from tests.support.cases import ROOT
from tests.support.damage import JUNK, damaged, entries
from tests.support.generate import REGISTRY
from tests.support.respondents import table

PROJECT = qcoe.load(EXAMPLES["offices"])


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "ask.html"
    assert qcoe.write_questionnaire(PROJECT, path, questions=14) == 14
    return path


def collected(project, *texts, **options):
    return qcoe.collect(project, [each for text in texts for each in replies_in(text)], **options)


def answers(project, person="finance"):
    return [(each.better, each.worse) for each in qcoe.pairs(project) if each.by == person]


def test_a_few_questions_come_again_turned_round(page):
    asked = page_data(page)["questions"]
    assert len(set(map(frozenset, asked))) == 12
    assert [pair[::-1] for pair in asked[-2:]] == asked[:2]


def test_it_does_not_depend_on_answers_bounds_or_notes_and_can_hide_names(tmp_path):
    project = qcoe.load(ROOT / "tests" / "fixtures" / "version-2.qcoe")
    bare = replace(qcoe.with_pairs(project, []), lower=[], notes={}, people=(), skipped=())
    for name, each in (("a", project), ("b", bare)):
        qcoe.write_questionnaire(each, tmp_path / name, names=False)
    text = (tmp_path / "a").read_text(encoding="utf-8")
    assert text == (tmp_path / "b").read_text(encoding="utf-8")
    assert not any(name in text for name in project.names)
    cells = [row["cells"] for row in page_data(tmp_path / "a")["rows"]]
    assert cells == [
        ["3,000", "good", "120", "2"],
        ["2,400", "fair", "unknown", "5"],
        ["2,600 to 2,900", "poor", "160", "1"],
    ]


def test_with_nothing_to_ask_it_says_so(tmp_path):
    with pytest.raises(qcoe.InputError, match="nothing to ask"):
        qcoe.write_questionnaire(table({"A": (1, 1), "B": (2, 2)}), tmp_path / "ask.html")


def test_a_reply_outlives_quoting_wrapping_and_a_saved_e_mail(page, tmp_path):
    text = reply_text(page)
    quoted = "Here you are\r\n" + "".join(
        f"> > {line[:25]}\r\n> {line[25:]}\r\n" for line in text.split("\n")
    )
    mail = EmailMessage()
    mail.set_content(f"Grüße\n{text}", cte="quoted-printable")
    mail.add_attachment(
        reply_text(page, "staff", token="b2").encode(), "application", "octet-stream"
    )
    (tmp_path / "mail.eml").write_bytes(mail.as_bytes())
    (tmp_path / "notepad.txt").write_text(quoted, encoding="utf-16")
    found = qcoe.collect(PROJECT, [tmp_path / "notepad.txt", tmp_path / "mail.eml"])
    assert found.added == ("finance", "staff") and len(answers(found.project)) == 14
    assert holds_replies(tmp_path / "mail.eml") and not holds_replies(page)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_reply_is_found_in_an_e_mail_that_has_only_formatted_text(page, tmp_path, encoding):
    mail, path = EmailMessage(), tmp_path / "mail.eml"
    lines = reply_text(page).replace(" ", "&nbsp;").replace("+", "&#43;").split("\n")
    mail.set_content("".join(f'<div dir="ltr">{line}</div>' for line in lines), "html")
    mail.add_attachment(page.read_text(encoding="utf-8"), "html", filename=page.name)
    path.write_text(mail.as_string(), encoding=encoding)
    found = qcoe.collect(PROJECT, [path])
    assert (len(answers(found.project)), found.refusals) == (14, ())


def test_a_changed_reply_replaces_the_earlier_and_the_earlier_does_not_come_back(page):
    first, second = reply_text(page), reply_text(page, picks=[-1] * 14)
    once = collected(PROJECT, first).project
    twice = collected(once, second, first, second).project
    assert answers(twice) == [pair[::-1] for pair in answers(once)]
    removed = replace(standard.with_answerers(once, {"finance": None}), people=())
    assert answers(collected(removed, first).project) == answers(once)


def test_people_with_no_name_are_told_apart_and_a_known_name_is_joined(page):
    texts = [
        reply_text(page, name, token=f"t{at}") for at, name in enumerate(["", " ", "IT", "it"])
    ]
    found = collected(PROJECT, *texts)
    assert found.added == ("Respondent 1", "Respondent 2", "IT") and "join" in found.notes[-1]


def test_a_renamed_alternative_is_known_and_a_changed_one_is_named(page):
    name, text = page_data(page)["rows"][0]["name"], reply_text(page)
    renamed = collected(with_names(PROJECT, REGISTRY, {name: "New"}), text)
    assert len(answers(renamed.project)) == 14 and "New" in sum(answers(renamed.project), ())
    changed = with_cells(PROJECT, {(name, "rent"): 1.0})
    refused = collected(changed, text)
    assert (
        refused.project is changed and refused.partly and f'"{name}" changed' in refused.refusals[0]
    )
    kept = answers(collected(changed, text, partly=True).project)
    assert kept == [pair for pair in answers(collected(PROJECT, text).project) if name not in pair]
    narrower = with_names(PROJECT, REGISTRY, attributes={"rent": None})
    assert "the attributes changed" in collected(narrower, text, partly=True).refusals[0]


def test_answers_to_another_project_are_refused_with_its_title(page):
    (refusal,) = collected(qcoe.load(EXAMPLES["production"]), reply_text(page)).refusals
    assert "another project" in refusal and PROJECT.title in refusal


@pytest.mark.parametrize(
    "changes",
    [
        {"answers": [[0, 99, 1]]},
        {"answers": [[0, 0, 1]]},
        {"answers": [[0, 1, "1"]]},
        {"rows": 5},
        {"person": None},
        {"version": 2},
        {"token": "a b"},
    ],
)
def test_a_reply_that_no_questionnaire_wrote_is_refused(page, changes):
    with pytest.raises(qcoe.InputError, match="questionnaire"):
        replies_in(reply_text(page, **changes))


def test_damage_never_changes_an_answer(page):
    text, chance, refused = reply_text(page), random.Random(0), 0
    for _ in range(300):
        at = chance.randrange(len(text))
        changed = (
            text[:at] + chance.choice(["", "x", "é", "."]) + text[at + chance.choice([0, 1, 70]) :]
        )
        try:
            assert replies_in(changed) == replies_in(text)
        except qcoe.InputError as error:
            refused += bool(error.cure)
    assert refused > 200


def test_of_several_replies_in_one_text_a_damaged_one_holds_up_no_other(page):
    texts = [reply_text(page, name, token=name) for name in ("finance", "staff", "board")]
    found = collected(PROJECT, "\n".join([texts[0], texts[1][:200], texts[2]]))
    (refusal,) = found.refusals
    assert found.added == ("finance", "board") and "reply 2: the answers are cut short" in refusal


def test_whatever_a_reply_holds_under_a_right_check_sum_it_is_added_or_refused(page):
    whole, outcomes = reply_fields(page), set()
    for seed in range(400):
        chance, data = random.Random(seed), copy.deepcopy(whole)
        holder, key = chance.choice([(data, key) for key in data] * 8 + list(entries(data)))
        holder[key] = chance.choice(JUNK)
        try:
            found = collected(PROJECT, packed(data), partly=True)
        except qcoe.InputError as error:
            found = error
        if added := getattr(found, "added", ()):
            assert storage.loads(storage.dumps(found.project)) == found.project, seed
            assert read_parts(found.project, REGISTRY), seed
        outcomes.add((type(found), bool(added)))
    assert len(outcomes) == 3


def test_a_damaged_e_mail_never_changes_an_answer(page, tmp_path):
    mail, outcomes = EmailMessage(), set()
    mail.set_content(f"Grüße\n{reply_text(page)}", cte="quoted-printable")
    mail.add_attachment(b"a picture", "image", "png", filename="logo.png")
    mail.set_boundary("part")
    expected, path = answers(collected(PROJECT, reply_text(page)).project), tmp_path / "mail.eml"
    for seed in range(150):
        path.write_bytes(damaged(mail.as_bytes(), seed))
        found = qcoe.collect(PROJECT, [path])
        assert answers(found.project) == expected if found.added else found.refusals, seed
        outcomes.add(bool(found.added))
    assert outcomes == {True, False}


def test_on_the_command_line_a_bad_reply_holds_up_no_other(tmp_path, capsys):
    path, page = tmp_path / "offices.qcoe", tmp_path / "ask.html"
    qcoe.save(PROJECT, path)
    assert main(["questionnaire", str(path), "-o", str(page), "--questions", "5"]) == 0
    (tmp_path / "good.txt").write_text(reply_text(page))
    (tmp_path / "cut.txt").write_text(reply_text(page, "staff")[:200])
    assert main(["collect", str(path), str(tmp_path / "cut.txt"), str(tmp_path / "good.txt")]) == 2
    assert "cut.txt: the answers are cut short" in capsys.readouterr().err
    assert len(answers(qcoe.load(path))) == 5
