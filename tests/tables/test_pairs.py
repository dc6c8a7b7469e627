import pytest

from qcoe_desktop import InputError, Project
from qcoe_desktop.model import limits
from qcoe_desktop.model.standard import Pair
from qcoe_desktop.tables.importing import TableOptions, import_project
from qcoe_desktop.tables.pairs import read_pairs, write_template

PROJECT = Project(names=("Audi A3", "BMW 118", "A+", "A-", "7", "=1+1"))
EXPECTED = [Pair("Audi A3", "BMW 118"), Pair("7", "A-")]


@pytest.mark.parametrize(
    "content",
    [
        "better,worse\nAudi A3,BMW 118\n7,A-\n",
        "Interview 2\n\nWorse ;BETTER;at\nbmw118;audi a3;9h\n\na-;7.0;9h\nNo more were asked.\n",
        "Audi A3,BMW 118\n7,A-\n",
        'better worse\n"Audi A3" "BMW 118"\n7 A-\n',
        {"Cover": [["x"]], "Pairs": [["better", "worse"], ["Audi A3", "BMW 118"], [7, "A-"]]},
    ],
)
def test_pairs_are_read_in_any_usual_layout(write, content):
    assert read_pairs(write(content), PROJECT)[0] == EXPECTED


def test_relations_and_notes_are_read(write):
    text = "better,relation,worse,note\nA+,>,A-,sure\n7,Equal,A-,\n"
    assert read_pairs(write(text), PROJECT)[0] == [
        Pair("A+", "A-", "strict", "sure"),
        Pair("7", "A-", "equal"),
    ]


def test_a_table_of_ranks_gives_a_chain_with_ties(write):
    pairs, _ = read_pairs(write("rank,car\n2,A+\n1,Audi A3\n2,A-\n"), PROJECT)
    assert pairs == [Pair("Audi A3", "A+", "strict"), Pair("A+", "A-", "equal")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("better,worse\nAudi A4,7\n", 'row 2: "Audi A4" is not an alternative. Did you mean'),
        ("better,worse\nA,7\n", '"A" is not an alternative'),
        ("better,worse\n7,\n", "row 2: a name is missing"),
        ("better,worse\n7,7\n", "compared with itself"),
        ("better,worse,relation\n7,A+,<\n", '"<" is not a relation'),
        ("better,worse\nA+,A-,7\n", "row 2: it has 3 cells"),
        ("left,right\n7,A+\n", 'no columns headed "better" and "worse"'),
        ("better,worse\n", "no preferences"),
        ("name,rank\nA+,1\nA+,2\n", "ranked twice"),
    ],
)
def test_bad_pairs_are_refused_with_their_place(write, text, message):
    with pytest.raises(InputError, match=f"table.csv: .*{message}"):
        read_pairs(write(text), PROJECT)


def test_a_pair_that_names_a_row_left_out_says_why_it_is_gone(read, write):
    with pytest.raises(InputError, match='Left out 1 row with no number for "x": "C"'):
        read("name,x,y\nA,1,2\nB,2,1\nC,,1\n", pairs=write("better,worse\nC,A\n", "pairs.csv"))


def test_the_template_is_inert_and_reads_back_once_filled_in(tmp_path):
    path = tmp_path / "pairs.csv"
    write_template(path, PROJECT)
    text = path.read_text(encoding="utf-8")
    assert ",'=1+1" in text
    path.write_text(text.replace(",,,,,Audi", "'=1+1,7,strict,,,Audi"), encoding="utf-8")
    assert read_pairs(path, PROJECT)[0] == [Pair("=1+1", "7", "strict")]


def test_an_identifier_is_found_though_a_spreadsheet_dropped_its_zeros(write):
    project = import_project(write("id,x,value\n007,1,1\n070,2,2\n")).project
    assert read_pairs(write("better,worse\n7,70\n"), project)[0] == [Pair("007", "070")]


def test_a_guessed_encoding_points_to_its_flag_only_where_there_are_flags(write):
    path = write("better,worse,note\nA+,A-,café\n".encode("cp1252"))
    assert "--encoding" in read_pairs(path, PROJECT, options=TableOptions())[1][0]
    assert "--encoding" not in read_pairs(path, PROJECT)[1][0]


def test_too_many_pairs_are_refused_before_any_name_is_looked_up(write, monkeypatch):
    monkeypatch.setattr(limits, "PAIRS", 2)
    with pytest.raises(InputError, match="3 pairs, and the limit is 2"):
        read_pairs(write("better,worse\n" + "no,such\n" * 3), PROJECT)
