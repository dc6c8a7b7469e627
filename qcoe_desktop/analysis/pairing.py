"""Which two contenders to compare next. This affects only how many questions are needed."""

from collections.abc import Iterator

from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Floats, Ints


def best_pairs(parts: Floats, links: LinkTable, rows: Ints) -> Iterator[tuple[int, int]]:
    """Every pair of the contenders `rows`, the most promising first."""
    order = sorted(rows.tolist(), key=lambda row: -int((links.better == row).sum()))
    for index, first in enumerate(order):
        for second in order[index + 1 :]:
            yield first, second
