"""Which two contenders to compare next. This affects only how many questions are needed.

A cone is large when its loser is good, and is known to lie below many alternatives close to it.
A knock-out gives few such losers, as its champion soon meets nobody better. So the questions
climb: they start some way below the top of a guessed order, and go up it one neighbour at a
time. Each loser is then below all who come later, and close calls improve the guess quickly.
"""

import math
from collections.abc import Iterator

import numpy as np

from qcoe_desktop.analysis.preferences.mixtures import Mixtures
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Floats, Ints

# The guess is a sum of curves with diminishing returns, of uncertain weight and bend.
_KNEE = 0.2
_DOUBT_OF_WEIGHT, _DOUBT_OF_BEND, _DOUBT_OF_ALL_BENDS = 0.5, 0.3, 0.5
_NOISE = 0.01
_ROUNDS = 12
_MOST_LINKS = 300


def best_pairs(
    mixtures: Mixtures, links: LinkTable, pool: Ints, rows: Ints
) -> Iterator[tuple[int, int]]:
    """Every pair of the contenders `rows` of a pool, the most promising first."""
    guess = _guess(mixtures, links)
    # More attributes need more winners around a loser. The rule comes from simulated interviews.
    climb = min(len(pool) // 3, round(2.2 * (mixtures.size - 1) ** 2))
    start = np.sort(guess[pool])[-max(climb, 2)]
    rising = rows[np.argsort(guess[rows], kind="stable")]
    high = guess[rising] >= start
    order = [*rising[high].tolist(), *rising[~high][::-1].tolist()]
    for gap in range(1, len(order)):
        for first, second in zip(order, order[gap:], strict=False):
            # In the table's order, so that a side gives no hint of the answer expected.
            yield min(first, second), max(first, second)


def _guess(mixtures: Mixtures, links: LinkTable) -> Floats:
    """(J,) likely worths, given the latest answers and the rules on slopes."""
    spread = np.ptp(mixtures.parts, axis=0)
    spread[spread == 0] = 1.0
    straight = (mixtures.parts - mixtures.parts.min(axis=0)) / spread
    curved = np.log1p(straight / _KNEE) / np.log1p(1 / _KNEE)
    bends = curved - straight
    usual = curved.sum(axis=1)
    changes = np.column_stack(
        [_DOUBT_OF_WEIGHT * curved, _DOUBT_OF_BEND * bends, _DOUBT_OF_ALL_BENDS * bends.sum(axis=1)]
    )
    better, worse = links.better[-_MOST_LINKS:], links.worse[-_MOST_LINKS:]
    # A rule is read as an answer about the weights, which are the average slopes.
    rules = -mixtures.rules[:_MOST_LINKS] / spread
    rules /= np.linalg.norm(rules, axis=1, keepdims=True)
    leads = np.append(usual[better] - usual[worse], rules.sum(axis=1))
    padded = np.pad(_DOUBT_OF_WEIGHT * rules, [(0, 0), (0, len(spread) + 1)])
    effects = np.vstack([changes[better] - changes[worse], padded])
    if not len(leads):
        return np.asarray(usual)
    noise = _NOISE * math.sqrt(len(spread))
    return np.asarray(usual + changes @ _likely(leads / noise, effects / noise))


def _likely(leads: Floats, effects: Floats) -> Floats:
    """The mean of a standard normal x, given that leads + effects @ x + noise > 0 in each row.

    By expectation propagation: each row is replaced by a normal factor with the same effect.
    """
    left, sizes, axes = np.linalg.svd(effects, full_matrices=False)
    effects = left * sizes
    precisions, pulls = np.zeros((2, len(leads)))
    mean, covariance = np.zeros(len(sizes)), np.eye(len(sizes))
    for _ in range(_ROUNDS):
        centre, variance = effects @ mean, ((effects @ covariance) * effects).sum(axis=1)
        # The same two without the row's own factor.
        variance = variance / (1 - variance * precisions)
        centre = centre + variance * (centre * precisions - pulls)
        width = np.sqrt(1 + variance)
        margin = np.maximum((leads + centre) / width, -30.0)
        tails = [math.erfc(each) for each in (margin / -math.sqrt(2)).tolist()]
        hazard = np.exp(-(margin**2) / 2) / tails * math.sqrt(2 / math.pi)
        narrowing = hazard * (margin + hazard) / width**2
        precision = narrowing / (1 - variance * narrowing)
        pull = precision * centre + hazard / width * (1 + precision * variance)
        # Half steps, since all rows move at once.
        precisions, pulls = (precisions + precision) / 2, (pulls + pull) / 2
        covariance = np.linalg.inv(np.eye(len(sizes)) + (effects.T * precisions) @ effects)
        mean = covariance @ (effects.T @ pulls)
    return np.asarray(mean @ axes)
