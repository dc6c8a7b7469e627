import pytest

from qcoe_desktop import InputError
from qcoe_desktop.tables.cells.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "decimal", "expected"),
    [
        ("12.5", None, 12.5), ("12,5", None, 12.5), ("12,5", ".", 12.5), ("12.5", ",", 12.5),
        ("1,234", ".", 1234), ("1,234", ",", 1.234), ("1.234", ",", 1234), ("0,123", None, 0.123),
        ("1,234,567", None, 1234567), ("1.234.567,5", None, 1234567.5), ("1'234.5", None, 1234.5),
        ("1\u202f234,5", None, 1234.5), ("12,34,567", None, 1234567), ("1,234E+3", None, 1234),
        ("−3", None, -3), ("(1,200.5)", None, -1200.5), ("-$5", None, -5), ("$-5", None, -5),
        ("5,50 €", None, 5.5), ("CHF 7", None, 7), ("R$ 7", None, 7), ("7%", None, 0.07),
        ("１２．５", None, 12.5), (" .5 ", None, 0.5), ("5.", None, 5), ("1e-3", ",", 0.001),
        ("Fr. 12’400.–", None, 12400), ("1.200,-", None, 1200), ("Rs. 1,20,000", None, 120000),
    ],
)  # fmt: skip
def test_a_number_is_read_as_people_write_it(text, decimal, expected):
    assert parse_number(text, decimal) == expected


@pytest.mark.parametrize(
    "text",
    ["", "abc", "nan", "inf", "1e999", "1_000", "1,2,3", "1 2", "--5", "5k", "5M", "10²", "1½",
     "A1", "01.02.2024", "3-4", "<5", "1,234", "(-5)", "."],
)  # fmt: skip
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def column(read, cells, other="1", separator=";", **options):
    rows = [f"r{n}{separator}{cell}{separator}{other}{separator}1" for n, cell in enumerate(cells)]
    project, notes = read(
        "\n".join([separator.join(["name", "x", "y", "value"]), *rows]), **options
    )
    return project.points[:, 0].tolist(), notes


def test_one_column_settles_the_decimal_mark_of_another_and_says_so(read):
    values, notes = column(read, ["1.200", "950"], other="2,5")
    assert values == [1200, 950]
    assert '"1.200" as 1200' in notes
    values, notes = column(read, ["1,200", "950"], other="2.5")
    assert values == [1200, 950]
    assert '"1,200" as 1200' in notes


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,200", 1200, 1.2), ("1.200", 1.2, 1200)])
def test_a_true_ambiguity_names_the_option_that_settles_it(read, cell, point, comma):
    with pytest.raises(InputError, match=r'row 2, column "x".*could mean.*--decimal'):
        column(read, [cell, "950"])
    assert column(read, [cell, "950"], decimal="point")[0] == [point, 950]
    assert column(read, [cell, "950"], decimal="comma")[0] == [comma, 950]


def test_three_decimals_between_commas_are_no_ambiguity(read):
    assert column(read, ["1.200", "950"], separator=",")[0] == [1.2, 950]


@pytest.mark.parametrize(
    "cells",
    [["1,5", "2,5", "2.5"], ["5%", "6%", "7"], ["$5", "$6", "€7"], ["900", "800", "2M"],
     ["5 kg", "6 kg", "7 g"], ["1", "2", "about 3"], ["1", "2", "inf"], ["1", "2", "1e200"]],
)  # fmt: skip
def test_the_cell_that_does_not_fit_its_column_is_named(read, cells):
    with pytest.raises(InputError, match=r'table.csv: row 4, column "x"'):
        column(read, cells)


def test_a_unit_in_the_cells_becomes_the_attributes_unit(read):
    project, notes = read("name,mass,price,share,value\nA,5 kg,$3,10%,1\nB,6 kg,4,25%,2")
    assert [each.unit for each in project.attributes] == ["kg", "$", ""]
    assert project.points.tolist() == [[5, 3, 0.1], [6, 4, 0.25]]
    assert "12% is 0.12" in notes
