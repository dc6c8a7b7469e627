"""Rows joined by arrows, each from `better[i]` to `worse[i]`."""

import numpy as np

from qcoe_desktop.model.arrays import Ints

#: Chains up to twice this long are seen to hold no cycle without SciPy, which is slow to import.
_TRIMMINGS = 10


def followers(better: Ints, worse: Ints) -> dict[int, list[int]]:
    """For each row, the rows that links put directly below it."""
    found: dict[int, list[int]] = {}
    for above, below in zip(better.tolist(), worse.tolist(), strict=True):
        found.setdefault(above, []).append(below)
    return found


def components(count: int, first: Ints, second: Ints) -> Ints:
    """(count,) labels, equal for rows that the pairs (first[i], second[i]) join either way."""
    joined = followers(np.append(first, second), np.append(second, first))
    labels = list(range(count))
    while joined:
        root, stack = joined.popitem()
        while stack:
            row = stack.pop()
            labels[row] = root
            stack += joined.pop(row, ())
    return np.array(labels, dtype=np.intp)


def strong_components(count: int, better: Ints, worse: Ints) -> Ints:
    """(count,) labels from 0 up, equal for rows that arrows lead from each to the other."""
    for _ in range(_TRIMMINGS):
        leads, follows = np.zeros((2, count), dtype=bool)
        leads[better] = follows[worse] = True
        inner = follows[better] & leads[worse]
        better, worse = better[inner], worse[inner]
        if not len(better):
            return np.arange(count)
    from scipy.sparse import coo_array, csgraph

    graph = coo_array((np.ones(len(better)), (better, worse)), shape=(count, count))
    labels: Ints = csgraph.connected_components(graph, connection="strong")[1]
    return labels
