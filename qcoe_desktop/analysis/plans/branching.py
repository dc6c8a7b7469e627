"""Keeping a plan to the words of each attribute that has them, exactly, by branch and bound."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from qcoe_desktop.analysis.level_sets.programmes import Blend, Blender, Region
from qcoe_desktop.engine.tolerance import REACH
from qcoe_desktop.model.arrays import Floats

#: A search stops after so many parts of its region, each of which takes a few programmes.
MOST_PARTS = 500


class NarrowingBlender(Blender):
    """Searches one part of its region after another, and keeps the points that have helped."""

    def narrow(self, part: Region) -> None:
        self._region = part
        self._limits[self._point] = self._scaled(np.array([part.low, part.high])).T


def best_in_words(
    region: Region,
    words: Mapping[int, Floats],
    solve: Callable[[Region, float, float], Blend | None],
    loss: Callable[[Blend], float],
    tie: float,
    known: Blend | None = None,
) -> tuple[Blend | None, bool]:
    """The blend of least `loss` whose worded levels are words, and whether the search was whole.

    None if there is no such blend. A search that was cut short gives the best that it met.

    `words` has the ascending levels of each such column, in the region's units. `solve` gives
    the best blend of a region in which any level may be had; it is told a loss that cannot be
    beaten there, and one that must be. A blend that lands between two words splits its region.
    Losses within `tie` count as equal. A `known` blend in words is the one to beat.
    """
    best, least = known, np.inf if known is None else loss(known)
    waiting, searched = [(-np.inf, region)], 0
    while waiting:
        bound, part = waiting.pop()
        if bound >= least - tie:
            continue
        if (searched := searched + 1) > MOST_PARTS:
            return best, False
        blend = solve(part, bound, least)
        if blend is None or loss(blend) >= least - tie:
            continue
        if halves := _halves(part, words, blend.point):
            waiting += [(loss(blend), half) for half in halves]
        else:
            best, least = blend, loss(blend)
    return best, True


def _halves(region: Region, words: Mapping[int, Floats], point: Floats) -> list[Region]:
    """The region on each side of the gap that the point lies deepest in, the nearer last."""
    gaps = []
    for column, levels in words.items():
        if 0 < (above := int(np.searchsorted(levels, point[column]))) < len(levels):
            below, over = levels[above - 1 : above + 1]
            depth = min(point[column] - below, over - point[column]) / (over - below)
            gaps.append((depth, column, below, over))
    if not gaps or max(gaps)[0] <= REACH:
        return []
    _, column, below, over = max(gaps)
    high, low = region.high.copy(), region.low.copy()
    high[column], low[column] = below, over
    halves = [replace(region, high=high), replace(region, low=low)]
    return halves if point[column] > (below + over) / 2 else halves[::-1]
