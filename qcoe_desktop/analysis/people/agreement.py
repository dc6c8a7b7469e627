"""What every person's answers prove, each taken by itself."""

from collections.abc import Iterable

import numpy as np

from qcoe_desktop.analysis.advice.belief import Estimator
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Bools, Ints

#: Chains are followed through the alternatives of a person's latest so many links.
_MOST_LINKS = 300


def agreed(estimator: Estimator, answers: Iterable[LinkTable], rows: Ints) -> Bools:
    """[a, b]: for everyone `rows[a]` is no worse than `rows[b]`, by answers and dominance."""
    everyone = np.ones((len(rows), len(rows)), dtype=bool)
    assumed = estimator.dominance(rows)
    for links in answers:
        links = links.subset(np.arange(len(links))[-_MOST_LINKS:])
        known, places = np.unique(
            np.concatenate([rows, links.better, links.worse]), return_inverse=True
        )
        own, better, worse = np.split(places, [len(rows), len(rows) + len(links)])
        reach = estimator.dominance(known)
        reach[better, worse] = True
        for middle in np.union1d(better, worse).tolist():
            reach[reach[:, middle]] |= reach[middle]
        everyone &= reach[np.ix_(own, own)]
        if (everyone == assumed).all():  # which nobody's answers can take away
            break
    return everyone
