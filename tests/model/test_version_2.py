"""The keys that version 2 adds to the file, and what they mean for a project."""

import json
from dataclasses import replace

import pytest

import qcoe_desktop as qcoe
from qcoe_desktop.engine.constraints.in_force import links_in_force
from qcoe_desktop.engine.editing.table_edits import with_cells, with_names
from qcoe_desktop.model import storage
from qcoe_desktop.model.annotations import MustHave, Skip
from qcoe_desktop.model.elements import Interval
from tests.support.cases import STORED
from tests.support.generate import REGISTRY

FILE = STORED["version-2"]


@pytest.fixture
def project():
    return qcoe.load(FILE)


def offered(project):
    return [project.names[row] for row in project.on_offer]


def test_it_opens_whole_and_is_saved_as_it_was(project):
    assert storage.dumps(project).decode() == FILE.read_text(encoding="utf-8")


def test_a_version_1_file_is_valid_as_version_2_and_is_saved_as_version_1():
    data = json.loads(FILE.with_name("version-1.qcoe").read_text(encoding="utf-8"))
    project = qcoe.Project.from_dict(data | {"version": 2})
    assert project == qcoe.Project.from_dict(data)
    assert project.to_dict()["version"] == 1
    owned = qcoe.with_pairs(project, [replace(each, by="finance") for each in qcoe.pairs(project)])
    assert owned.to_dict()["version"] == 2


def test_what_is_on_offer(project):
    assert offered(project) == ["North", "East", "South"]
    for level, names in [(2600, ["East"]), (2601, ["East", "South"])]:
        under = MustHave(attribute="rent", relation="<", level=level)
        assert offered(replace(project, must_haves=[under])) == names


def test_an_open_end_is_that_of_the_column(project):
    low, high = project.corners
    assert (low[1, 2], high[1, 2], low[3, 2], high[3, 2]) == (80, 160, 150, 160)
    texts = [project.cell_text(*cell) for cell in [(0, 1), (1, 2), (2, 0), (3, 2)]]
    assert texts == ["good", "unknown", "2600 to 2900", "at least 150"]


def test_a_cell_can_become_an_interval_and_a_number_again(project):
    unknown = with_cells(project, {("North", "rent"): Interval()})
    assert storage.loads(storage.dumps(unknown)) == unknown != project
    assert with_cells(unknown, {("North", "rent"): 3000.0}) == project


def test_renames_and_deletions_carry_through(project):
    rows, columns = (
        {n: f"{n}!" for n in each} for each in (project.names, project.attribute_names)
    )
    renamed = with_names(project, REGISTRY, rows, columns)
    assert storage.dumps(storage.loads(storage.dumps(renamed))).replace(b"!", b"") == storage.dumps(
        project
    )
    bare = with_names(project, REGISTRY, dict.fromkeys(["North", "Centre"]), {"rent": None})
    assert storage.loads(storage.dumps(bare)) == bare
    assert (bare.must_haves, bare.skipped, bare.excluded) == ((), (), frozenset())


def test_one_persons_answers_never_meet_anothers(project):
    def links(project):
        return [each[:2] for each in links_in_force(project, REGISTRY)]

    assert links(project) == [("South", "Centre")]
    own = [("South", "Centre"), ("East", "North")]
    assert links(qcoe.as_seen_by(project, "finance")) == own
    assert links(replace(project, viewer="finance")) == own
    assert links(qcoe.as_seen_by(project, "board")) == own[:1]
    with pytest.raises(qcoe.InputError, match="finance"):
        qcoe.as_seen_by(project, "finanse")


def test_advice_heeds_the_skips_of_a_projects_only_person(project):
    own = qcoe.as_seen_by(project, "board")
    first, second = qcoe.advise(own).question
    skipping = replace(own, skipped=[Skip(first=first, second=second, by="board")])
    assert set(qcoe.advise(skipping).question or ()) != {first, second}


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('"job": "choose"', '"job": "chose"', "job.*choose"),
        ('"places": 2', '"places": 0', "places"),
        ('"low": 2600.0', '"low": 3600.0', "South.*rent.*Exchange"),
        ('"fair": 2.0', '"fair": 3.0', "comfort.*same number"),
        ('"at_most": 0.5', '"at_most": 50', "mix.at_most.*0 to 1"),
        ('"relation": "<="', '"relation": "=<"', r"must_haves\[0\]"),
        ('"first": "North"', '"first": "Nord"', r"skipped\[0\].*North"),
        ('"first": "North"', '"first": "\uff2eorth"', 'only looks like "North"'),
        ('"board"]', '"staff"]', r"people\[2\].*duplicate"),
    ],
)
def test_a_mistake_is_named(old, new, said):
    with pytest.raises(qcoe.InputError, match=said):
        storage.loads(FILE.read_bytes().replace(old.encode(), new.encode()))
