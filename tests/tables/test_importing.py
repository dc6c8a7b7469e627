import logging

import numpy as np
import pytest

import qcoe_desktop as qcoe
from qcoe_desktop import InputError
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction, Pair
from qcoe_desktop.tables.importing import TableOptions, import_project, read_table
from qcoe_desktop.tables.unaided import import_text
from tests.support.stated import directions_of

FIRMS = (
    'id,Site,"Sales, net (EUR)",Labour_Hours,Floor area (FA),town\n'
    "1,A,10,5,100,X\n2,B,20,9,300,X\n3,C,12,7,150,X\n"
)
CARS = "car,price,power\nA,10,100\nB,20,300\nC,16,150\n"


@pytest.mark.parametrize(
    "wanted",
    [
        "Labour_Hours,Floor area (FA)",
        " labour hours , FLOOR AREA",
        "4,5",
        "D,E",
        "labour,FA",
        [4, "E"],
    ],
)
def test_columns_are_found_loosely(read, wanted):
    project, _ = read(FIRMS, value="sales", attributes=wanted)
    assert project.attribute_names == ("Labour_Hours", "Floor area (FA)")
    assert project.lower.tolist() == [10, 20, 12]


def test_a_heading_may_hold_commas_and_attributes_keep_the_order_asked_for(read):
    project, _ = read(FIRMS, value="D", attributes="FA,Sales, net (EUR)")
    assert project.attribute_names == ("Floor area (FA)", "Sales, net (EUR)")


def test_a_heading_outranks_a_letter_and_a_number(read):
    project, _ = read("x,A,1\n7,8,9\n5,6,4\n", value="A", attributes="1", header_row=1)
    assert (project.lower.tolist(), project.points.tolist()) == ([8, 6], [[9], [4]])


def test_every_guess_and_every_ignored_column_is_reported(read):
    project, notes = read(FIRMS.replace("Labour_Hours", "Output"))
    assert project.names == ("A", "B", "C")
    assert 'Value, at least: "Output" (a guess; choose with --value)' in notes
    assert 'Ignored 1 column: "id" (row numbers)' in notes
    assert 'Kept as notes: "town"' in notes


def test_a_heading_that_sounds_like_a_cost_is_queried_but_not_turned_round(read):
    project, notes = read(CARS)
    assert directions_of(project)["price"] is Direction.MORE
    assert 'Check the direction of "price"' in notes
    assert "Check the direction" not in read(CARS, less_is_better="price")[1]


def test_a_column_asked_for_as_an_attribute_is_never_the_value(read):
    project, _ = read(CARS.replace("power", "score"), attributes="price,score")
    assert project.references


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"value": "sails, net (eur)"}, "--value: there is no column.*Did you mean"),
        ({"value": "9"}, "there is no column"),
        ({"value": "D", "attributes": "D,E"}, "named in --attributes too"),
        ({"attributes": "D", "less_is_better": "E"}, "not one of the attributes"),
        ({"attributes": "town"}, 'row 2, column "town": "X" is not a number'),
        ({"value": "C", "lower": "D"}, "are each the lower bound"),
        ({"upper": "C"}, "no lower bound to start from"),
        ({"value": "C", "ignore": "D,E,A"}, "no column of numbers is left"),
        ({"non_monotone": "D"}, "no ideal row"),
        ({"value": "C", "lipschitz": "fit"}, "no upper bound to fit to.*--upper"),
        ({"lipschitz": -1}, "cannot be a steepest change"),
        ({"lipschitz": float("nan")}, "cannot be a steepest change"),
        ({"sheet": "2"}, "does not apply to a text file"),
        ({"decimal": "dot"}, "--decimal"),
    ],
)
def test_options_that_cannot_be_met_are_refused(read, options, message):
    with pytest.raises(InputError, match=message):
        read(FIRMS, **options)


def test_a_loose_name_that_fits_two_columns_is_refused(read):
    with pytest.raises(InputError, match=r'could be "cost a" \(B\) or "cost b" \(C\)'):
        read("name,cost a,cost b\nA,1,2\nB,2,3\n", value="cost")


def test_repeated_and_missing_names_are_made_distinct(read):
    project, notes = read("name,x,x,value\nA,1,1,1\nA,2,1,1\n,3,1,1\nA (2),4,1,1\n")
    assert project.names == ("A", "A (3)", "Row 4", "A (2)")
    assert project.attribute_names == ("x", "x (2)")
    assert '"A (3)" (row 3)' in notes
    assert 'with no name: "Row 4"' in notes


def test_whole_identifiers_lose_a_needless_point(read):
    assert read("id,x,value\n1.0,1,1\n2.0,2,2\n")[0].names == ("1", "2")
    assert read("name,x,value\n1.0,1,1\n1.5,2,2\n", name="name")[0].names == ("1.0", "1.5")


def test_the_options_of_the_contract_give_the_project_that_they_describe(read):
    project, _ = read(FIRMS, value="C", less_is_better="D", lipschitz=4, quasiconvex=True)
    assert project.shape == "quasiconvex"
    assert project.upper.tolist() == [10, 20, 12]
    assert np.isinf(project.lower).all()
    assert project.scales.tolist() == [4, 200]
    assert project.to_dict()["constraints"] == [
        {"type": "monotone", "less_is_better": ["Labour_Hours"]},
        {"type": "lipschitz", "constant": 4},
    ]
    project, _ = read(FIRMS, value="C", non_monotone="E", scale="none")
    assert project.scales.tolist() == [1, 1]
    assert directions_of(project)["Floor area (FA)"] is Direction.FREE


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, [0, 0, 25]), ({"quasiconvex": True}, [100, 100, 75]), ({"scale": "none"}, [0, 95, 25])],
)
def test_a_table_with_no_values_gets_reference_rows(read, options, expected):
    project, notes = read(CARS, less_is_better="price", **options)
    assert qcoe.solve(project).values[:3] == pytest.approx(expected, abs=1e-6)
    assert "reference rows" in notes


def test_ranks_become_preferences_and_never_bounds(read):
    text = "car,price,power,Rank\nA,10,100,3\nB,20,300,1\nC,16,150,1\nD,12,120,\n"
    project, _ = read(text)
    assert standard.pairs(project) == [Pair("B", "C", "equal"), Pair("C", "A", "strict")]
    assert project.attribute_names == ("price", "power")
    assert np.isinf(project.lower[project.on_offer]).all()
    with pytest.raises(InputError, match=r"these are ranks.*--rank"):
        read(text, value="rank")


def test_fit_finds_the_steepest_step_between_exact_values(read):
    text = "x,y\n0,0\n1,1\n2,7\n4,8\n"
    project, notes = read(text, value="y", upper="y", lipschitz="fit", scale="none")
    assert project.constraints[-1].settings["constant"] == pytest.approx(6)
    assert qcoe.solve(project).consistent
    assert "Steepest change: 6," in notes
    with pytest.raises(InputError, match="no steepest change, however large"):
        read("x,y\n0,5\n1,1\n", value="y", upper="y", lipschitz="fit")


@pytest.mark.parametrize("name", ["saved.qcoe", "saved.json", "saved.txt"])
def test_a_project_takes_a_steepest_change_and_more_pairs_and_nothing_else(read, write, name):
    project = standard.with_pairs(read(CARS, value="power", lipschitz=1)[0], [Pair("A", "B")])
    path = write("", name)
    qcoe.save(project, path)
    assert import_project(path).project == project
    options = TableOptions(lipschitz=9, pairs=write("better,worse\nC,A\n", "pairs.csv"))
    changed = import_project(path, options).project
    assert changed == standard.with_lipschitz(
        standard.with_pairs(project, [Pair("A", "B"), Pair("C", "A")]), 9
    )
    with pytest.raises(InputError, match="only a table takes --value and --scale"):
        import_project(path, TableOptions(value="price", scale="none"))


def test_python_callers_hear_of_rows_left_out(write, caplog):
    with caplog.at_level(logging.WARNING):
        project = read_table(write(CARS + "100% D,,5\n"), value="power", attributes=["price"])
    assert project.names == ("A", "B", "C")
    assert '"100% D" (row 5)' in caplog.text


def test_the_locale_settles_only_what_pasted_text_leaves_in_doubt():
    doubtful, plain = "name\tx\tvalue\nA\t1,200\t1\n", "name\tx\tvalue\nA\t1.5\t1\n"
    assert import_text(doubtful, ",").project.points[0, 0] == 1.2
    assert import_text(doubtful, ".").project.points[0, 0] == 1200
    assert import_text(plain, ",").project.points[0, 0] == 1.5
    assert "--" not in " ".join(import_text(CARS + "Total,46,550\n").notes)


def test_deap_instructions_name_the_columns_of_their_data(write):
    data = write("10\t1 2\r\n20 3\t4\r\n", "EG.DTA")
    instructions = write("eg.dta  DATA\r\neg.out  OUT\r\n2 FIRMS\r\n1\r\n1\r\n2\r\n0\r\n", "eg.ins")
    for path in (data, instructions):
        project = import_project(path).project
        assert (project.lower.tolist(), project.points.tolist()) == ([10, 20], [[1, 2], [3, 4]])


@pytest.mark.parametrize("headings", ["(I)staff,(O)cases", "staff {I},cases {O}"])
def test_the_one_column_marked_as_an_output_is_the_value(read, headings):
    text = f"DMU,{headings}\nA,2,30\nB,3,40\n"
    assert read(text)[0].lower.tolist() == [30, 40]
    assert read(text, value="staff")[0].lower.tolist() == [2, 3]


def test_a_year_that_became_an_attribute_unasked_is_queried(read):
    text = "name,year,x,value\nA,2020,2,30\nB,2021,3,40\n"
    assert 'Check "year"' in read(text)[1]
    assert "Check" not in read(text, attributes="year,x")[1]
