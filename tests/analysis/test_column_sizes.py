import numpy as np
import pytest

from qcoe_desktop.analysis.column_sizes import usual_spreads


@pytest.mark.parametrize(
    ("column", "spread"),
    [
        ([0, 1, 2, 3, 1000], 15),
        ([5, 5, 5, 5, 6, 7, 1005], 20),
        ([0, 0, 1, 3, 4, 1000], 20),
        ([1, 2, 3], 2),
        ([7, 7], 1),
        ([7], 1),
    ],
)
def test_a_far_entry_does_not_set_the_usual_spread(column, spread):
    assert usual_spreads(np.array([column], dtype=float).T, ()).tolist() == [spread]
