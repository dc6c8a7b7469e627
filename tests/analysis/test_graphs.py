import numpy as np
import pytest

from qcoe_desktop.analysis.advice.reading import direct
from qcoe_desktop.analysis.graphs import strong_components


def reach(count, better, worse):
    found = np.eye(count, dtype=bool)
    found[better, worse] = True
    for middle in range(count):
        found |= np.outer(found[:, middle], found[middle])
    return found


@pytest.mark.parametrize("arrows", [0, 5, 20, 40, 80])
def test_rows_share_a_label_exactly_when_each_leads_to_the_other(arrows):
    better, worse = np.random.default_rng(arrows).integers(30, size=(2, arrows))
    labels, leads = strong_components(30, better, worse), reach(30, better, worse)
    assert np.array_equal(labels[:, None] == labels, leads & leads.T)


def test_a_long_chain_is_no_cycle_until_it_is_closed():
    rows = np.arange(50)
    assert len(set(strong_components(50, rows[:-1], rows[1:]))) == 50
    assert len(set(strong_components(50, rows, np.roll(rows, -1)))) == 1


@pytest.mark.parametrize("count", [0, 1, 8, 61])
def test_a_direct_dominance_passes_through_no_third_row(count):
    points = np.random.default_rng(count).random((count, 3))
    dominance = (points[:, None] >= points).all(axis=2)
    above = (dominance & ~np.eye(count, dtype=bool)).astype(int)
    assert np.array_equal(direct(dominance), (above > 0) & (above @ above == 0))
