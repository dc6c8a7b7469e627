import pytest

from qcoe_desktop.model.elements import Interval
from qcoe_desktop.model.errors import InputError
from qcoe_desktop.tables.cells.entries import read_entry
from qcoe_desktop.tables.cells.levels import recognise

GRADES = {"none": 1.0, "poor": 2.0, "very good": 3.0}


@pytest.mark.parametrize(
    ("words", "order", "says_better"),
    [
        ("Good,poor,good,Very good,Fair", "poor,Fair,Good,Very good", True),
        ("VG,MP,G,F", "MP,F,G,VG", True),
        ("High,Low,Medium", "Low,Medium,High", False),
        ("VH,L,M", "L,M,VH", False),
        ("Exc.,V. good,Avg.", "Avg.,V. good,Exc.", True),
        ("VeryHigh,very_low,Med", "very_low,Med,VeryHigh", False),
        ("Good,Low,Below average", "Low,Below average,Good", True),
        ("1 - good,3 - poor", "3 - poor,1 - good", True),
        ("Yes,No", "No,Yes", False),
        ("yes", "no,yes", False),
        ("★★★,★☆☆", "★☆☆,★★★", True),
        ("élevé,faible", "faible,élevé", False),
    ],
)
def test_usual_scales_are_put_in_order(words, order, says_better):
    scale = recognise(words.split(","))
    assert (",".join(scale.levels), scale.says_better) == (order, says_better)


@pytest.mark.parametrize(
    "words", ["red,blue", "L,M", "A,B,E", "F,M", "1 - north,2 - south", "fair,ok,good", "good"]
)
def test_words_with_no_sure_order_are_not(words):
    assert recognise(words.split(",")) is None


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("1e-3", 0.001),
        ("-4", -4),
        ("2600-2900", Interval(2600, 2900)),
        ("2600 to 2900", Interval(2600, 2900)),
        ("-5--2", Interval(-5, -2)),
        ("1e-05 to 2e+06", Interval(1e-5, 2e6)),
        ("5–10%", Interval(0.05, 0.1)),
        ("between €3 and €4", Interval(3, 4)),
        ("≥ 150", Interval(150, None)),
        ("150+", Interval(150, None)),
        ("at most -3", Interval(None, -3)),
        ("3-3", 3),
        ("", Interval()),
        ("unknown", Interval()),
    ],
)
def test_numbers_and_ranges(text, entry):
    assert read_entry(text) == entry


@pytest.mark.parametrize(
    ("text", "entry"),
    [
        ("Very-Good", 3),
        ("None", 1),
        ("2", 2),
        ("poor to very good", Interval(2, 3)),
        ("at least poor", Interval(2, None)),
        ("?", Interval()),
    ],
)
def test_words_and_their_ranges(text, entry):
    assert read_entry(text, GRADES) == entry


@pytest.mark.parametrize(
    ("text", "levels", "reason"),
    [
        ("9-3", {}, "from high to low"),
        ("2024-01-05", {}, "not a number"),
        ("por", GRADES, 'Did you mean "poor"'),
        ("2.5", GRADES, "not one of its levels"),
    ],
)
def test_anything_else_is_refused_with_the_reason(text, levels, reason):
    with pytest.raises(InputError, match=reason):
        read_entry(text, levels)
