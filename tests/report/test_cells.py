import math

import pytest

from qcoe_desktop.report import Column
from qcoe_desktop.report.cells import one_line, texts


@pytest.mark.parametrize(
    ("values", "printed"),
    [
        ([1.0, 20.0, 3000.0], ["1", "20", "3,000"]),
        ([1.5, 2.25], ["1.50", "2.25"]),
        ([1 / 3, 2 / 3], ["0.3333", "0.6667"]),
        ([1e6 + 1 / 300, 1e6 + 2 / 300], ["1,000,000.0033", "1,000,000.0067"]),
        ([1 / 300, 5e6 / 3, 7e6 / 3], ["0.0033", "1,666,667", "2,333,333"]),
        ([-1e-16, 50.0, 25.0], ["0", "50", "25"]),
        ([1e-20, 3e-20], ["1e-20", "3e-20"]),
        ([None, math.inf, 2.0], ["", "no limit", "2"]),
    ],
)
def test_a_column_lines_up_without_hiding_a_difference(values, printed):
    assert texts(Column("x", values)) == printed


def test_numbers_in_mixed_units_each_keep_their_own_digits():
    assert texts(Column("x", [17537.0, 2.33], mixed=True)) == ["17,537", "2.33"]


def test_a_long_name_keeps_the_end_that_tells_it_apart():
    first, second = (one_line("Regional distribution centre " * 3 + end, 30) for end in "12")
    assert first != second
    assert len(first) <= 30


def test_a_name_cannot_break_a_line_or_reverse_what_follows():
    assert one_line("a\nb\u202ec\x00") == "a b c "
