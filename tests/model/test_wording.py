"""A printed bound stays true."""

import math

import numpy as np
import pytest

from qcoe_desktop.model import wording


@pytest.mark.parametrize(
    ("value", "low", "high"),
    [
        (37.118, "37.11", "37.12"),
        (-37.118, "-37.12", "-37.11"),
        (59.99999999999, "60", "60"),
        (60.00000000001, "60", "60"),
        (59.99999, "59.99", "60"),
        (0.3, "0.3", "0.3"),
        (9999.5, "9,999", "10,000"),
        (1234567.8, "1,234,567", "1,234,568"),
        (1e12 + 0.75, "1,000,000,000,000", "1,000,000,000,001"),
        (1.23456e-9, "1.234e-09", "1.235e-09"),
        (1.23456e20, "1.234e+20", "1.235e+20"),
        (-0.0, "0", "0"),
    ],
)
def test_a_floor_rounds_down_and_a_ceiling_up(value, low, high):
    assert (wording.floor(value), wording.ceiling(value)) == (low, high)
    assert wording.guarantee(value, costs=False) == wording.best_case(value, costs=True) == low
    assert wording.guarantee(value, costs=True) == wording.best_case(value, costs=False) == high


def test_bounds_enclose_values_of_every_size():
    random = np.random.default_rng(0)
    for value in random.normal(size=500) * 10.0 ** random.integers(-30, 30, 500):
        low, high = (float(way(value).replace(",", "")) for way in (wording.floor, wording.ceiling))
        assert low <= value <= high
        assert high - low <= 1.001e-3 * abs(value)


def test_residue_beside_the_usual_size_is_zero():
    assert wording.floor(-1e-15, size=100) == "0"
    assert wording.floor(-1e-15) == "-1e-15"


def test_no_bound_is_put_in_words():
    assert wording.guarantee(-math.inf, costs=False) == "nothing guaranteed"
    assert wording.best_case(math.inf, costs=False) == "no limit"
