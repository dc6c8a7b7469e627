"""Generated files, each with the layout of a real one, and what is right for each."""

from pathlib import Path

import pytest

from qcoe_desktop import InputError
from qcoe_desktop.model import standard
from qcoe_desktop.model.standard import Direction, Pair
from qcoe_desktop.tables.importing import TableOptions, import_project
from tests.support.stated import directions_of


def imported(number, **options):
    path = max((Path(__file__).parent / "layouts").glob(f"{number:02}-*"))
    return import_project(path, TableOptions(**options)).project


@pytest.mark.parametrize(
    ("number", "options", "count", "name", "point", "less", "left_out"),
    [
        (1, {}, 4, "Aster", [52, 880, 7.5], [1], ["Type"]),
        (2, {}, 4, "Aster", [52, 88, 7.5], [], ["weights", "type"]),
        (3, {}, 3, "Coast", [3, 6, 1], [0, 2], []),
        (4, {}, 3, "East", [10, 200, 31], [0, 2], []),
        (5, {}, 3, "Lease", [3, 4, 2], [], ["Weight"]),
        (7, {}, 3, "B1", [30, 12, 40], [], ["Divisor"]),
        (8, {}, 3, "Shop 1", [7, 6, 8], [], ["Step two", "Shop", "Shop1", "Shop2", "Shop3"]),
        (9, {}, 4, "Arc", [3, 2, 4], [], ["Totals", "Design Rankings"]),
        (10, {}, 3, "Loft", [30, 48], [1], []),
        (11, {"scenarios": True}, 3, "Fund Oak", [0.012, 0.008, 0.011, -0.003], [], []),
        (11, {"transpose": False}, 4, "2021-01-31", [0.012, 0.031, -0.004], [], []),
        (12, {}, 3, "Ward A", [5, 10, 40, 31], [0, 1], []),
        (12, {"value": "O1"}, 3, "Ward A", [5, 10, 31], [2], []),
        (14, {}, 3, "Swift", [3, 6, 8], [0], ["weightage"]),
        (15, {}, 4, "0", [0, 0, 1], [], []),
        (16, {"less_is_better": "Price"}, 5, "V1", [20, 300], [0],
         ["Column F", "Price (2)", "Range (2)"]),
        (25, {}, 3, "Kite", [3, 4, 2], [], ["Scale:", "Weight:"]),
        (26, {}, 3, "Hatch", [30, 40, 90], [], ["weight", "rating"]),
        (27, {}, 6, "Firm 1 period 1", [3, 5], [], []),
    ],
)  # fmt: skip
def test_each_layout_is_read_rightly(number, options, count, name, point, less, left_out):
    project = imported(number, **options)
    assert (len(project.on_offer), project.names[0]) == (count, name)
    assert project.points[0].tolist() == point
    ways = directions_of(project).values()
    assert [k for k, way in enumerate(ways) if way is Direction.LESS] == less
    assert [each.name for each in project.left_out] == left_out


def test_pairs_named_at_most_as_good_prefer_the_second():
    assert standard.pairs(imported(6)) == [Pair("Damson", "Beech")]


def test_dates_down_the_side_stop_the_reading():
    with pytest.raises(InputError, match=r"the rows are dates.*--transpose.*--no-transpose"):
        imported(11)


def test_parted_headings_go_to_their_columns():
    assert imported(26).attribute_names == ("seats", "boot", "thrift")


def test_a_panel_runs_through_the_firms_of_each_period():
    project = imported(27)
    assert (project.names[4], project.lower[4]) == ("Firm 2 period 2", 15)
