"""A set of comparisons to be answered all at once, with no chance to follow up."""

import numpy as np

from qcoe_desktop.analysis.advice.belief import Belief
from qcoe_desktop.analysis.advice.evidence import picks

_CANDIDATES = 40
#: How much every candidate's value matters, beside its chance of being the best.
_INTEREST = 0.1


def telling_pairs(belief: Belief, count: int) -> list[tuple[int, int]]:
    """Up to `count` pairs of rows, each telling most of what those before it leave open.

    Answers and values are taken to be jointly normal, so that what an answer explains does not
    depend on which way it goes. No pair is one that the assumptions already put in order.
    """
    few = np.argsort(-belief.chances - 0.1 * belief.means[belief.rows], kind="stable")[:_CANDIDATES]
    first, second = (few[each] for each in np.triu_indices(len(few), 1))
    unknown = ~(belief.dominance[first, second] | belief.dominance[second, first])
    first, second, values = first[unknown], second[unknown], belief.values
    chances = picks(values[first] - values[second], belief.traits.blur, belief.traits.slip)
    noise = (chances * (1 - chances)).mean(axis=1)
    aims = values[few] * np.sqrt(belief.chances[few, None] + _INTEREST)
    joint = np.atleast_2d(np.cov(np.vstack([chances, aims])))
    chosen: list[int] = []
    for _ in range(min(count, len(first))):
        doubts = joint.diagonal()[: len(first)] + noise
        gains = (joint[: len(first), len(first) :] ** 2).sum(axis=1) / doubts
        gains[chosen] = -1
        chosen.append(best := int(gains.argmax()))
        joint = joint - np.outer(joint[best], joint[best]) / doubts[best]
    return [(int(belief.rows[first[at]]), int(belief.rows[second[at]])) for at in chosen]
