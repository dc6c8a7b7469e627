"""All mixtures of a point's images under a symmetry, as a few linear constraints.

Finding the images one at a time stalls: the best plan is often an average of very many.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from qcoe_desktop.model.arrays import Floats, Ints


def sorting_network(size: int, folds: Sequence[Ints]) -> tuple[Any, Any, Ints]:
    """Constraints that tie a point to the mixtures of the images of its folded form.

    The first `size` variables are the point. Each comparison of a sorting network adds two, its
    lesser and greater output, and is relaxed: the sum is kept, and the lesser is at most each
    input. Gives the sparse rows that are 0, those that are at most 0, and the (N,) variables that
    hold the folded form.
    """
    from scipy import sparse  # slow to import

    wires, width, gates = list(range(size)), size, []
    for columns in (each.tolist() for each in folds):
        for a, b in _comparisons(len(columns)):
            gates.append((wires[columns[a]], wires[columns[b]], width, width + 1))
            wires[columns[a]], wires[columns[b]], width = width, width + 1, width + 2
    ends = np.array(gates, dtype=np.intp).reshape(-1, 4)

    def rows(variables: Ints, signs: list[float]) -> Any:
        starts = np.arange(0, variables.size + 1, len(signs))
        entries = np.tile(signs, len(variables)), variables.ravel(), starts
        return sparse.csr_array(entries, shape=(len(variables), width))

    kept = rows(ends, [-1.0, -1.0, 1.0, 1.0])
    return kept, rows(ends[:, [0, 2, 1, 2]].reshape(-1, 2), [-1.0, 1.0]), np.array(wires)


def _comparisons(count: int) -> Iterator[tuple[int, int]]:
    """Batcher's odd-even merge sort, of about n·log²n / 4 comparisons."""
    run = 1
    while run < count:
        step = run
        while step:
            for start in range(step % run, count - step, 2 * step):
                for low in range(start, min(start + step, count - step)):
                    if low // (2 * run) == (low + step) // (2 * run):
                        yield low, low + step
            step //= 2
        run *= 2


def transport_rows(symmetries: Sequence[Ints]) -> Floats:
    """Rows that are 0, over a point's weight and an M × M table of shares for each symmetry.

    Each group is sent out in full and each place is filled in full, to the amount of the weight.
    """
    width = 1 + sum(len(groups) ** 2 for groups in symmetries)
    blocks, start = [np.zeros((0, width))], 1
    for count in map(len, symmetries):
        block, unit, ones = np.zeros((2 * count, width)), np.eye(count), np.ones(count)
        block[:, 0] = -1.0
        block[:, start : start + count**2] = np.vstack([np.kron(unit, ones), np.kron(ones, unit)])
        blocks.append(block)
        start += count**2
    return np.vstack(blocks)


def transported(point: Floats, symmetries: Sequence[Ints]) -> Floats:
    """(N, width) what each variable of `transport_rows` adds to a mixture."""
    blocks = [point[:, None].copy()]
    for groups in symmetries:
        block = np.zeros((len(point), len(groups) ** 2))
        block[groups.ravel()] = np.kron(np.eye(len(groups)), point[groups].T)
        blocks[0][groups] = 0.0
        blocks.append(block)
    return np.hstack(blocks)
