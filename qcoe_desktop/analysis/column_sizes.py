"""The sizes of a table's columns, by which the analyses' own programmes measure lengths.

Attributes that exchange share one size, so that dividing by it keeps the symmetry.
"""

from collections.abc import Sequence

import numpy as np

from qcoe_desktop.model.arrays import Floats, Ints

#: A skewed column is magnified by no more than this, or its largest entries would lose digits.
_MOST_MAGNIFIED = 1e4


def full_spreads(points: Floats, symmetries: Sequence[Ints]) -> Floats:
    """(N,) the range of each column of (J, N) points."""
    spreads: Floats = np.ptp(points, axis=0)
    for groups in symmetries:
        spreads[groups] = np.ptp(points[:, groups], axis=(0, 1))
    return spreads


def usual_spreads(points: Floats, symmetries: Sequence[Ints]) -> Floats:
    """(N,) positive lengths: the range, or less where a few far-off entries make up most of it."""
    full = full_spreads(points, symmetries)
    gaps = np.sort(np.abs(points - np.median(points, axis=0)).T)
    # The median of each column's gaps that are not zero.
    ends, columns = (gaps == 0).sum(axis=1) + len(points) - 1, np.arange(len(gaps))
    middles = np.minimum([ends // 2, (ends + 1) // 2], len(points) - 1)
    usual = np.where(gaps[:, -1] > 0, gaps[columns, middles].mean(axis=0), np.inf)
    for groups in symmetries:
        usual[groups] = usual[groups].max(axis=0)
    spreads = np.clip(10 * usual, full / _MOST_MAGNIFIED, full)
    return np.where(spreads > 0, spreads, full.max() or 1.0)
