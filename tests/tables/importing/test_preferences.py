"""Each kind of file of preferences, in several wordings."""

import pytest

from qcoe_desktop import InputError, Project
from qcoe_desktop.model import standard
from qcoe_desktop.model.people import people_of
from qcoe_desktop.tables.pairs import pairs_from_text, read_pairs
from qcoe_desktop.tables.unaided import import_text
from tests.support.cases import shared_file

HALLS = import_text("Hall,Seats,Stage\nAsh,4,2\nBeech,3,4\nCherry,2,5\nDamson,1,8\n").project
UNNAMED = import_text("x,y\n1,7\n3,4\n4,3\n6,1\n").project
SIGNS = {"strict": ">", "weak": "≥", "equal": "="}
PREFLIB = (
    "# DATA TYPE: toi\n# ALTERNATIVE NAME 1: Ash\n# ALTERNATIVE NAME 2: Beech\n"
    "# ALTERNATIVE NAME 3: Damson\n2: 3,{1,2}\n1: 2, 1\n"
)


def brief(pairs):
    """Each pair by initials, after the last letter of its person."""
    return " ".join(f"{p.by[-1:]}{p.better[0]}{SIGNS[p.relation]}{p.worse[0]}" for p in pairs)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",Ash,Beech,Damson\nAsh,1,3,1/5\nBeech,1/3,1,1/7\nDamson,5,7,1", "A>B D>A D>B"),
        ("AHP;Ash;Beech;Damson\nAsh;1;1;0,2\nBeech;;1;3\nDamson;;;1", "A=B D>A B>D"),
        ("Ash,Beech,Damson\nAsh,1,3,0.33\nBeech,0.33,1,1\nDamson,3,1,1", "A>B D>A B=D"),
        (",Ash,Beech,Damson,Total\nAsh,-,7,2,9\nBeech,3,-,4,7\nDamson,8,4,-,12", "A>B D>A"),
        ("Wins\n,Ash,Beech,Damson\nDamson,1,1,0\nAsh,0,1,0\nBeech,0,0,0\nSum,1,2,0", "A>B D>A D>B"),
        (",Ash,Beech,Damson\nAsh,0,-2,\nBeech,2,0,1\nDamson,,-1,0", "B>A B>D"),
        (",Ash,Beech,Damson\nAsh,=,>,<\nBeech,,=,=\nDamson,,,=", "A>B D>A B=D"),
        (",Ash,Beech,Damson\nAsh,,Beech,Ash\nBeech,,,Beech\nDamson,,,", "B>A A>D B>D"),
        ("left,right,winner\nAsh,Damson,Damson\nAsh,Beech,Ash\nAsh,Beech,Ash", "D>A A>B A>B"),
        ("Wahl,Eins,Zwei\nBeech,Ash,Beech\nAsh,Ash,Cherry", "B>A A>C"),
        ("Judge,Hall A,Hall B,Choice\nx,Ash,Beech,B\ny,Ash,Cherry,tie\ny,Ash,Beech,", "xB>A yA=C"),
        ("item1,item2,preferred\nAsh,Beech,2\nAsh,Cherry,1", "B>A A>C"),
        ("model_a,model_b,winner\nAsh,Beech,model_b", "B>A"),
        ("left,right,left wins\nAsh,Beech,1\nAsh,Cherry,0", "A>B C>A"),
        ("Choice 1,Choice 2,Loser\nAsh,Beech,Ash", "B>A"),
        ("Ash,Beech,Beech\nAsh,Cherry,Ash", "B>A A>C"),
        ("person,better,worse\n1,Ash,Beech\n2,Beech,Ash\n2,Beech,Ash", "1A>B 2B>A 2B>A"),
        ("Time,Rank them [Ash],Rank them [Beech],Rank them [Damson]\n9:15,2,3,1", "1D>A 1A>B"),
        ("Name,Ash,Beech,Cherry\nx,1st,3rd,2nd\ny,2nd,,1st", "xA>C xC>B yC>A"),
        ("Ash,Beech,Cherry\n1,2,2\n3,2,1", "1A>B 1B=C 2C>B 2B>A"),
        ("id,Q1_1,Q1_2\nid,Order these - Ash,Order these - Beech\n7,2,1", "1B>A"),
        (",Rank the halls,\nRespondent,Ash,Beech\nx,2,1", "xB>A"),
        ("Rate [Ash],Rate [Beech],Rate [Cherry]\n5,2,4", "1A>C 1C>B"),
        ("Rank (3 = best) [Ash],Rank (3 = best) [Beech]\n1,3", "1B>A"),
        ("Email,Second choice,First choice\nx,Ash,Beech\ny,Cherry,Ash", "xB>A yA>C"),
        ("Rank 1,Rank 2,Rank 3\nAsh,Beech,Cherry\nDamson,Ash,", "1A>B 1B>C 2D>A"),
        ("Which? [1st choice],Which? [2nd choice]\nCherry,Ash", "1C>A"),
        ("ID,Email,Rank them\n1,anonymous,Beech;Ash;\n2,anonymous,Ash;Beech;", "1B>A 2A>B"),
        ("voter,hall,rank\nx,Ash,2\nx,Beech,1\ny,Ash,1\ny,Beech,2", "xB>A yA>B"),
        ("Hall,x,y\nAsh,1,3\nBeech,2,1\nCherry,3,2", "xA>B xB>C yB>C yC>A"),
        ("Ash,Beech,\n1,3,Ash\n,,\n1/3,1,Beech", "A>B"),
        ("Time,Ash,Beech\n9:15,2,1\nTotal,2,1", "1B>A"),
        ("ID,Ash rank,Beech rank\n1,2,1", "1B>A"),
        ("Hall,Rank\nAsh,#2\nBeech,#1", "B>A"),
        (PREFLIB, "1D>A 1A=B 2D>A 2A=B 3B>A"),
    ],
)  # fmt: skip
def test_each_kind_gives_its_preferences(text, expected):
    assert brief(pairs_from_text(text, HALLS)[0]) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        (",,\n \n", "it is empty"),
        ("better,worse\nAsh,Zelkova", 'Use one of "Ash", "Beech", "Cherry" and "Damson".$'),
        (",Ash,Beech,Damson\nAsh,0,3,5\nBeech,3,0,2\nDamson,5,2,0", "prefers nothing"),
        (",Ash,Beech\nAsh,1,2025-01-03\nBeech,3,1", 'row 2, column "Beech".*into a date'),
        (",Ash,Beech,Damsen\nAsh,1,3,5\nBeech,1/3,1,2\nDamsen,1/5,1/2,1", 'mean "Damson"'),
        ("left,right,winner\nAsh,Beech,Ash\nAsh,Beech,Cherry", 'row 3: "Cherry" is neither'),
        ("left,right,winner\nAsh,Beech,1\nAsh,Cherry,0", '"0" is neither'),
        ("left,right,winner\nAhs,Beech,Beech\nAsh,Beech,Ash", 'row 2: "Ahs" is not an'),
        ("Ash,Beech,Damsen\n1,2,3", 'Did you mean "Damson"'),
        ("Option 1,Option 2\nAsh,Beech", "no columns headed"),
        ("Ash,Beech,Cherry\n5,2,4\n3,3,5", "could be places.*or ratings"),
        ("Rank [Ash],Rank [Beech],Rank [Damsen]\n1,2,3", 'Did you mean "Damson"'),
        ("Rank a [Ash],Rank a [Beech],Rank b [Ash],Rank b [Beech]\n1,2,2,1", "several questions"),
        ("1st,2nd,3rd\nAsh,Beech,Cherry\nAsh,Beech,Cherry\nAsh,Beech,Ash", "ranked twice"),
        ("Which did you visit?\nAsh;Beech\nAsh;Cherry", None),
        (PREFLIB + "1: 1,4\n", "line 7: no alternative has the number 4"),
        (PREFLIB + "99999999: 1,2\n", "people, and the limit"),
        (PREFLIB.replace("toi", "wmd"), "holds no orders"),
    ],
)
def test_what_cannot_be_known_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        pairs_from_text(text, HALLS)


def test_the_earlier_preflib_format_is_read_and_neither_is_a_table(write, read):
    path = write("2\n1,Ash \n2,Beech\n3,3,2\n2,2,1\n1,1,2\n", "votes.soc")
    assert brief(read_pairs(path, HALLS)[0]) == "1B>A 2B>A 3A>B"
    with pytest.raises(InputError, match=r"PrefLib file.*--pairs"):
        read(PREFLIB)


def test_a_second_survey_brings_new_people():
    project = standard.with_pairs(HALLS, pairs_from_text(PREFLIB, HALLS)[0])
    assert pairs_from_text("1st,2nd\nAsh,Beech", project)[0][0].by == "Respondent 4"


@pytest.mark.parametrize(
    ("text", "project", "expected"),
    [
        ("0,1\n2,3\n1,2", UNNAMED, "1≥2 3≥4 2≥3"),
        ("1,2\n3,4\n2,1", UNNAMED, "1≥2 3≥4 2≥1"),
        ("better,worse\n3,0", HALLS, "D≥A"),
        ("a,b,winner\n1,2,2\n3,1,3", UNNAMED, "2>1 3>1"),
        ("a,b,winner\n0,1,1\n3,0,3", UNNAMED, "2>1 4>1"),
        ("id,rank\n1,2\n2,3\n3,1", UNNAMED, "3>1 1>2"),
    ],
)
def test_rows_are_found_by_number(text, project, expected):
    assert brief(pairs_from_text(text, project)[0]) == expected


@pytest.mark.parametrize("project", [UNNAMED, Project(names=("3", "1", "2", "4", "5"))])
def test_numbers_that_fit_neither_count_are_refused(project):
    with pytest.raises(InputError, match="count from 1"):
        pairs_from_text("0,1\n2,4", project)


def test_strictness_can_be_said_either_way():
    assert brief(pairs_from_text("better,worse\nAsh,Beech", HALLS, strict=True)[0]) == "A>B"
    assert brief(pairs_from_text("1st,2nd\nAsh,Beech", HALLS, strict=False)[0]) == "1A≥B"


def test_a_real_survey_has_a_person_for_each_respondent(read):
    table = shared_file("data/swiss_routes/alternatives.csv").read_bytes()
    project, _ = read(table, pairs=shared_file("data/swiss_routes/answers.csv"))
    assert (len(people_of(project)), len(standard.pairs(project))) == (388, 3492)
