from dataclasses import replace

import pytest

from qcoe_desktop import InputError
from qcoe_desktop.model.standard import Direction
from tests.support.stated import directions_of

HEAD, ROWS = "name,value,price,size\n", "A,3,20,1.5\nB,4,30,2.5\nC,5,25,4\n"

SURROUNDINGS = {
    "title": ("Sites, 2024\n\n" + HEAD + ROWS, '"Sites" (row 1)'),
    "title close above": ("Sites\n" + HEAD + ROWS, '"Sites" (row 1)'),
    "export details": ("Exported,2024-01-05\nRows,3\n\n" + HEAD + ROWS, "2 rows above"),
    "figures above": ("Budget,100,200,5\n\n" + HEAD + ROWS, '"Budget" (row 1)'),
    "group names": (",Result,Output,\n" + HEAD + ROWS, "rows 1–2"),
    "years under headings": (HEAD + ",2022,2022,2021\n" + ROWS, "rows 1–2"),
    "numbered columns": (HEAD + ",(1),(2),(3)\n" + ROWS, "rows 1–2"),
    "sub-headings": (HEAD + "North,,,\n" + ROWS.replace("C,", "\nSouth\nC,"), '"South" (row 6)'),
    "repeated headings": (HEAD + ROWS.replace("C,", HEAD + "C,"), "(row 4)"),
    "notes": (HEAD + ROWS + "\nSource: a survey, 2023\nRounded, as usual, mostly\n", "2 rows of"),
    "total": (HEAD + ROWS + "Total,12,75,8\n", '"Total" (row 5)'),
    "total without a name": (HEAD + ROWS + ",12,75,8\n", "row 5"),
    "statistics": (HEAD + ROWS + "Mean,4,25,2.7\nMax,5,30,4\n", "2 rows of totals"),
    "weights": (HEAD + "weights,,0.6,0.4\n" + ROWS, '"weights" (row 2)'),
    "second table": (HEAD + ROWS + "\nyear,a,b,c\n2020,1,2,3\n", "set apart below"),
    "offset": ("\n" + "".join(f",{line}\n" for line in (HEAD + ROWS).splitlines()), ""),
    "blank column": ((HEAD + ROWS).replace(",", ",,"), ""),
    "doubled separator": (HEAD + ROWS.replace("0,", "0,,").replace("25,", "25,,"), "too many"),
    "no corner": (HEAD.removeprefix("name") + ROWS, ""),
    "one heading too few": (HEAD.removeprefix("name,") + ROWS, "one heading too few"),
}


@pytest.mark.parametrize("case", SURROUNDINGS)
def test_what_surrounds_a_table_is_passed_over_and_reported(read, case):
    text, note = SURROUNDINGS[case]
    project, notes = read(text)
    assert project.points.tolist() == [[20, 1.5], [30, 2.5], [25, 4]]
    assert replace(project, left_out=()) == read(HEAD + ROWS)[0]
    assert all(each.name and each.reason for each in project.left_out)
    assert note in notes


@pytest.mark.parametrize(
    "name", ["Max", "Total", "Note", "Average Joe", "TotalEnergies", "* new", "NA"]
)
def test_an_alternative_with_an_unlucky_name_is_kept(read, name):
    assert read(f"{HEAD}{ROWS}{name},4,22,2\n")[0].names == ("A", "B", "C", name)


@pytest.mark.parametrize("first", ["A,2000,1950,2010", "A,1,2,3", "NO,2000,2000,2000"])
def test_a_first_row_that_resembles_headings_is_kept(read, first):
    assert len(read(f"{HEAD}{first}\nB,4,30,2.5\nC,5,25,4\n")[0].names) == 3


def test_a_first_row_of_words_is_an_error_and_not_a_heading(read):
    with pytest.raises(InputError, match=r'row 2, column "price": "low".*--header-row'):
        read("car,price,size\nA,low,big\nB,1,2\nC,2,3\n")


@pytest.mark.parametrize(
    ("headings", "names"),
    [
        ("land,2020,2021", ("2020", "2021")),
        (",1,2", ("1", "2")),
        ("name,price,100", ("price", "100")),
    ],
)
def test_headings_may_be_numbers(read, headings, names):
    project, _ = read(f"{headings}\nA,5,6\nB,7,3\n")
    assert project.attribute_names == names
    assert project.names[:2] == ("A", "B")


def test_a_table_without_headings_loses_no_row(read):
    project, notes = read("5,,2\n1,2,3\n4,5,6\n", value="B")
    assert project.attribute_names == ("Column A", "Column C")
    assert project.points.tolist() == [[5, 2], [1, 3], [4, 6]]
    assert "no headings" in notes


def test_the_options_overrule_the_first_and_the_last_row(read):
    text = "land,7,9\nA,5,6\nB,7,3\nTotal,12,9\nE,1,1\n"
    project, _ = read(text, header_row=1, last_row=4, value="7")
    assert (project.names, project.attribute_names) == (("A", "B", "Total"), ("9",))
    assert read("name,1,2\nA,5,6\n", header_row=0, value=2)[0].names == ("name", "A")
    with pytest.raises(InputError, match="there is no row 9"):
        read(text, header_row=9)


def test_details_above_a_table_of_two_columns_are_not_data(read):
    project, _ = read("Year,2024\nRows,2\n\nname,x\nA,1\nB,2\n\nname,y\nA,5\n")
    assert (project.attribute_names, project.names[:-2]) == (("x",), ("A", "B"))


def test_a_table_as_r_writes_it_is_read(read):
    project, _ = read('"x" "value"\n"1" 1.5 2\n"2" 3 4\n')
    assert (project.points.tolist(), project.lower.tolist()) == ([[1.5], [3]], [2, 4])


def test_a_row_of_units_gives_the_units(read):
    project, _ = read(HEAD + ",points,EUR,(square metres)\n" + ROWS)
    assert [(each.name, each.unit) for each in project.attributes] == [
        ("price", "EUR"),
        ("size", "square metres"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        ";cost;gain\n;price;size\nA;1;2\nB;2;3\n",
        "name,price,size\n,min,max\nA,1,2\nB,2,3\n",
        "name,price,size\ndirection,MIN,MAX\nA,1,2\nB,2,3\n",
        "name,price,size\nA,1,2\nB,2,3\n,min,max\n",
        "name,price (less is better),size\nA,1,2\nB,2,3\n",
    ],
)
def test_directions_are_read_from_the_file(read, text):
    project, _ = read(text)
    assert project.attribute_names[1] == "size"
    assert list(directions_of(project).values()) == [Direction.LESS, Direction.MORE]
    assert len(project.on_offer) == 2


def test_cost_and_benefit_may_be_plain_headings(read):
    assert read("name,cost,benefit\nA,1,2\nB,2,3\n")[0].attribute_names == ("cost", "benefit")
    project, _ = read("name,cost,benefit\n,min,max\nA,1,2\nB,2,3\n")
    assert directions_of(project) == {"cost": Direction.LESS, "benefit": Direction.MORE}


@pytest.mark.parametrize("mark", ["", "..", "n/a", "NA", "-", "NaN", "#N/A", "—"])
def test_a_row_that_lacks_an_attribute_is_counted_and_listed(read, mark):
    project, notes = read(f"{HEAD}{ROWS}D,6,{mark},3\nE,{mark},21,3\n")
    assert project.names == ("A", "B", "C", "E")
    assert 'Left out 1 row with no number for "price": "D" (row 5)' in notes
    assert 'Kept 1 row with no value: "E" (row 6)' in notes


def test_many_rows_left_out_are_all_listed_by_number(read):
    _, notes = read(HEAD + ROWS * 20 + "X,1,,1\n" * 30 + "D,1,1,1\nY,1,,1\n")
    assert 'Left out 31 rows with no number for "price": rows 62–91 and 93.' in notes


def test_averages_under_a_ranked_list_are_not_alternatives(read):
    ranked = "rank,name,value,x\n1,A,5,1\n2,B,4,2\n"
    project, notes = read(ranked + "\n,Regions,,\n,North,4.5,1.5\n")
    assert project.names == ("A", "B")
    assert '"North" (row 6)' in notes
    assert read(ranked + "\n,C,4.5,1.5\n")[0].names == ("A", "B", "C")


@pytest.mark.parametrize("headings", [",x,y", "land,2019,2020"])
def test_a_first_row_of_censored_numbers_is_data_and_not_a_heading(read, headings):
    project, _ = read(f"{headings}\nA,<5,<5\nB,6,7\nC,8,9\nD,7,9\n")
    assert (project.names[0], project.cell_text(0, 0)) == ("A", "at most 5")


def test_the_column_numbers_that_pandas_writes_are_headings(read):
    project, _ = read("0,1,2\n0.5,0.25,3.0\n0.7,0.1,4.0\n", value="2")
    assert (project.attribute_names, project.lower.tolist()) == (("0", "1"), [3, 4])
    assert read("0,1,2\n5,2.5,3\n7,1,4\n", value="C")[0].lower.tolist() == [2, 3, 4]


def test_flags_after_numbers_are_dropped_only_in_a_file_from_eurostat(read):
    rows = "\t2020 \t2021 \nPC,AT\t12.5 p\t14 \nPC,BE\t: c\t12 b\nPC,DE\t10.5 \t11.4 ep\n"
    project, notes = read("unit,geo\\TIME_PERIOD" + rows, value="2021")
    assert (project.points.tolist(), project.lower.tolist()) == ([[12.5], [10.5]], [14, 11.4])
    assert "in 4 cells" in notes
    with pytest.raises(InputError, match='"12 b" is not a number'):
        read("name,x,value\nA,9,1\nB,12 b,2\nC,8,3\n")
