"""Keeping a plan to the words of each attribute that has them, exactly, by branch and bound."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.level_sets.programmes import Blend, Region
from qcoe_desktop.engine.tolerance import REACH
from qcoe_desktop.model.arrays import Floats


def best_in_words(
    region: Region,
    words: Mapping[int, Floats],
    solve: Callable[[Region], Blend | None],
    loss: Callable[[Blend], float],
    tie: float,
) -> Blend | None:
    """The blend of least `loss` whose worded levels are words; None if there is none.

    `words` has the ascending levels of each such column, in the region's units, and `solve` the
    best blend of a region in which any level may be had. That bounds every part of the region, so
    one that lands between two words is split there. Losses within `tie` count as equal.
    """
    best, least = None, np.inf
    first = solve(region)
    waiting = [] if first is None else [(loss(first), region, first)]
    while waiting:
        bound, part, blend = waiting.pop()
        if bound >= least - tie:
            continue
        if (halves := _halves(part, words, blend.point)) is None:
            best, least = blend, bound
            continue
        solved = [(loss(each), half, each) for half in halves if (each := solve(half)) is not None]
        waiting += sorted(solved, key=lambda node: -node[0])
    return best


def _halves(
    region: Region, words: Mapping[int, Floats], point: Floats
) -> tuple[Region, Region] | None:
    """The region without the gap that the point lies deepest in. None if it lies in no gap."""
    gaps = []
    for column, levels in words.items():
        if 0 < (above := int(np.searchsorted(levels, point[column]))) < len(levels):
            below, over = levels[above - 1 : above + 1]
            depth = min(point[column] - below, over - point[column]) / (over - below)
            gaps.append((depth, column, below, over))
    if not gaps or max(gaps)[0] <= REACH:
        return None
    _, column, below, over = max(gaps)
    high, low = region.high.copy(), region.low.copy()
    high[column], low[column] = below, over
    return replace(region, high=high), replace(region, low=low)
