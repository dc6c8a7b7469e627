import numpy as np
import pytest

from qcoe_desktop.engine.lp.general import Unbounded, minimise, nearest_combination


def test_an_optimum_comes_with_its_prices():
    at_most, equal = ([[1.0, 0.0]], np.array([1.0])), ([[1.0, 1.0]], np.array([3.0]))
    found = minimise(np.array([1.0, 2.0]), at_most=at_most, equal=equal)
    assert (*found.point, found.value) == pytest.approx((1, 2, 5))
    assert (*found.at_most_prices, *found.equal_prices) == pytest.approx((-1, 2))


def test_infeasible_is_told_from_unbounded():
    assert minimise(np.ones(1), at_most=([[1.0]], -np.ones(1))) is None
    with pytest.raises(Unbounded, match="Give a limit"):
        minimise(-np.ones(1), at_most=([[-1.0]], np.ones(1)), cure="Give a limit.")


def test_the_nearest_combination_is_never_negative():
    amounts, miss = nearest_combination(np.eye(2), np.array([2.0, -3.0]), 10)
    assert (*amounts, miss) == pytest.approx((2, 0, 3))
