import pytest

from qcoe_desktop import Attribute, InputError, Project
from qcoe_desktop.tables.options import TableOptions
from qcoe_desktop.tables.points import points_from_text, read_points

PROJECT = Project(attributes=(Attribute("Floor area"), Attribute("rent")))


@pytest.mark.parametrize(
    "content",
    [
        "Floor area,rent\n1.5,20\n3,40\n",
        "label;RENT (EUR);extra;floor_area\np;20;9;1,5\nq;40;9;3\n",
        "1.5 20\n3 40\n",
        {"Points": [["rent", "floor area"], [20, 1.5], [40, 3]]},
    ],
)
def test_columns_are_matched_to_attributes_by_name(write, content):
    assert read_points(write(content), PROJECT).tolist() == [[1.5, 20], [3, 40]]


def test_taking_columns_by_position_is_reported(write):
    said = []
    read_points(write("1,2\n3,4\n"), PROJECT, say=said.append)
    assert 'Points: Took the columns as "Floor area" and "rent".' in said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Floor area,price\n1,2\n", 'there is no column "rent"'),
        ("Floor area,rent,rent\n1,2,3\n", 'more than one column could be "rent"'),
        ("Floor area,rent\n1,2\n3,\n", 'row 3, column "rent"'),
        ("Floor area,rent\n1,2\nNaN,NaN\n", 'row 3, column "Floor area"'),
        ("Floor area,rent\n1,2\nx,y\n", "row 3"),
        ("name,Floor area,rent\np,1,2\nq,,\nr,3,4\n", "row 3: this is not a point"),
        ("1,2,3\n", "a point needs 2 numbers, and these rows have 3"),
        ("Floor area;rent\n1,200;2\n", "could mean 1200 or 1.2. Say which"),
    ],
)
def test_no_point_is_dropped_or_guessed(write, text, message):
    with pytest.raises(InputError, match=message):
        read_points(write(text), PROJECT)


@pytest.mark.parametrize(
    ("text", "decimal", "point"),
    [
        ("1.5, 20", ",", [1.5, 20]),
        ("1,5 20,5", ",", [1.5, 20.5]),
        ("1,5 20", ",", [1.5, 20]),
        ("1,5; 20", ".", [1.5, 20]),
        ("1,200\t3", ",", [1.2, 3]),
        ("1,200\t3", ".", [1200, 3]),
        ("1,2", ".", [1, 2]),
        ("1 200", ".", [1, 200]),
        ("2000 2010", ".", [2000, 2010]),
        ("1,5", ",", [1.5]),
    ],
)
def test_a_typed_point_is_read(text, decimal, point):
    project = Project(attributes=PROJECT.attributes[: len(point)])
    assert points_from_text(text, project, decimal).tolist() == [point]


def test_points_that_resemble_years_are_not_taken_for_headings():
    assert len(points_from_text("2000 1950\n500 600", PROJECT)) == 2


def test_a_point_named_like_a_total_gets_its_answer(write):
    text = "case,Floor area,rent\nlow,1,2\nhigh,3,6\nmean,2,4\n"
    assert read_points(write(text), PROJECT).tolist() == [[1, 2], [3, 6], [2, 4]]
    assert len(points_from_text(text, PROJECT)) == 3


def test_headings_that_are_numbers_are_not_a_point(write):
    project = Project(attributes=(Attribute("10"), Attribute("20")))
    assert read_points(write("20,10\n5,6\n"), project).tolist() == [[6, 5]]


@pytest.mark.parametrize(
    ("text", "decimal", "area"),
    [
        ("Floor area;rent\n1.200;2\n", "comma", 1200),
        ("Floor area;rent\n1,200;2\n", "comma", 1.2),
        ("Floor area;rent\n1,200;2\n", "point", 1200),
        ("Floor area;rent\n1.5;2\n", "comma", 1.5),
        ("Floor area,rent\n1.200,2\n", "comma", 1.2),
    ],
)
def test_the_decimal_mark_of_the_main_table_settles_doubt_and_no_more(write, text, decimal, area):
    assert read_points(write(text), PROJECT, TableOptions(decimal=decimal))[0, 0] == area
