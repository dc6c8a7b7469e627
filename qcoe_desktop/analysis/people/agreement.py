"""What every person's answers prove, each taken by itself."""

from collections.abc import Iterable

import numpy as np

from qcoe_desktop.analysis.advice.belief import Estimator
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Bools, Ints

#: Chains are followed through the alternatives of a person's latest so many links.
_MOST_LINKS = 300


def agreed(estimator: Estimator, answers: Iterable[LinkTable], rows: Ints) -> Bools:
    """[a, b]: for everyone `rows[a]` is no worse than `rows[b]`, by answers and dominance.

    Answers that go round in a strict circle prove nothing, and are passed over.
    """
    everyone = np.ones((len(rows), len(rows)), dtype=bool)
    for links in answers:
        links = links.subset(np.arange(len(links))[-_MOST_LINKS:])
        known, places = np.unique(
            np.concatenate([rows, links.better, links.worse]), return_inverse=True
        )
        own, better, worse = np.split(places, [len(rows), len(rows) + len(links)])
        assumed = estimator.dominance(known)
        reach = _closure(assumed, better, worse)
        circling = reach[worse, better]
        clashing = reach[better][:, better[circling & links.strict]].any(axis=1)
        clashing &= reach[better[circling & links.strict]][:, worse].any(axis=0) & circling
        if clashing.any():
            reach = _closure(assumed, better[~clashing], worse[~clashing])
        everyone &= reach[np.ix_(own, own)]
    return everyone


def _closure(assumed: Bools, better: Ints, worse: Ints) -> Bools:
    reach = assumed.copy()
    reach[better, worse] = True
    for middle in np.union1d(better, worse).tolist():
        reach[reach[:, middle]] |= reach[middle]
    return reach
