"""What to ask someone who may err, and when to stop.

The question is the one whose answer says most about who takes the places wanted. A doubtful
answer on which much hangs is asked again by that same rule. Once the places are sure enough, each
holder still has to meet its closest rivals, since no formula should name a winner unseen.
"""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from qcoe_desktop.analysis.advice.belief import NEAR, Belief
from qcoe_desktop.analysis.advice.evidence import Kind, picks
from qcoe_desktop.model.arrays import Floats, Ints

#: The chance that is asked of the first place, and of each later one.
SURE, FAIRLY_SURE = 0.91, 0.8
#: After so many answers less and less is asked of a place, and after twice as many, nothing.
#: Each further place allows `_MORE` answers more.
PATIENCE, _MORE = 25, 8
#: A second rival has to be met only if it has this chance of the place.
_CLOSE = 0.1
_CANDIDATES = 12
#: No pair is asked more often than this, nor again once it has been called equal.
_MOST_REPEATS = 5
#: An answer that tells less than this, in nats, is not worth asking for.
_LEAST_GAIN = 0.002


@dataclass(frozen=True)
class Standing:
    """Where the questions stand, in rows of the problem.

    Attributes
    ----------
    chances
        For each place wanted, the chance that its holder is worth about what that place is.
    sure
        Whether those are high enough. If not, and there is no question, asking has been given up.
    """

    question: tuple[int, int] | None
    chances: tuple[float, ...]
    sure: bool
    progress: float


def standing(belief: Belief, top: int, may_ask: Callable[[int, int], bool]) -> Standing:
    values, order = belief.values, belief.order
    top = min(top, len(order))
    worths = np.take_along_axis(values, belief.ranks[:top], axis=0)
    chances = (np.abs(values[order[:top]] - worths) <= NEAR).mean(axis=1)
    wanted = np.where(np.arange(top) == 0, SURE, FAIRLY_SURE)
    asked = len(belief.answers)
    patience = float(np.clip(2 - asked / (PATIENCE + _MORE * (top - 1)), 0, 1))
    short = chances < wanted * patience
    pairs = [
        *(_telling(belief, np.flatnonzero(short)) if short.any() else ()),
        *_unmet(belief, top),
    ]
    rows = ((int(belief.rows[a]), int(belief.rows[b])) for a, b in pairs)
    question = next((pair for pair in rows if may_ask(*pair) and not worn_out(belief, pair)), None)
    progress = 1.0
    if question is not None:
        question = sides(question, asked)
        # The chance rises about evenly with the answers, from a start that is already some way up.
        reached = float(np.minimum(chances / wanted, 1).mean())
        progress = 0.95 * max(reached**2 * asked / (asked + 1.5), 1 - patience)
    return Standing(question, tuple(chances.tolist()), bool((chances >= wanted).all()), progress)


def _telling(belief: Belief, places: Ints) -> list[tuple[int, int]]:
    """Pairs of positions, by how much their answer says about who takes these places."""
    values, holders = belief.values, belief.ranks[places[:5]]
    worths = np.take_along_axis(values, holders, axis=0)
    near = sum((np.abs(values - worth) <= NEAR).mean(axis=1) for worth in worths)
    promise = near + 0.01 * belief.means[belief.rows]
    few = np.argsort(-promise, kind="stable")[: _CANDIDATES + len(holders) - 1]
    first, second = (few[each] for each in np.triu_indices(len(few), 1))
    unknown = ~(belief.dominance[first, second] | belief.dominance[second, first])
    first, second = first[unknown], second[unknown]
    chances = picks(values[first] - values[second], belief.traits.blur, belief.traits.slip)
    overall, gains = chances.mean(axis=1), np.zeros(len(first))
    for holder in holders:
        cases = (holder == np.unique(holder)[:, None]).astype(np.float32)
        counts = cases.sum(axis=1)
        # One imagined draw in each case keeps a rare holder from seeming to tell all.
        given = (chances @ cases.T + overall[:, None]) / (counts + 1)
        gains += _entropy(overall) - _entropy(given) @ counts / len(holder)
    # An answer given straight after the same question is mostly memory.
    latest = np.append(belief.answers.better[-1:], belief.answers.worse[-1:])
    gains[np.isin(belief.rows[first], latest) & np.isin(belief.rows[second], latest)] /= 2
    best = np.argsort(-gains, kind="stable")
    best = best[gains[best] > _LEAST_GAIN]
    return list(zip(first[best].tolist(), second[best].tolist(), strict=True))


def worn_out(belief: Belief, pair: tuple[int, int]) -> bool:
    answers = belief.answers
    kinds = answers.kinds[np.isin(answers.better, pair) & np.isin(answers.worse, pair)]
    return len(kinds) >= _MOST_REPEATS or bool((kinds == Kind.EQUAL).any())


def _entropy(chances: Floats) -> Floats:
    return np.asarray(-chances * np.log(chances) - (1 - chances) * np.log1p(-chances))


def _unmet(belief: Belief, top: int) -> Iterator[tuple[int, int]]:
    """Each holder with those of its closest rivals that it has not yet been seen to match."""
    answers, order, rows = belief.answers, belief.order, belief.rows
    for place, holder in enumerate(order[:top].tolist()):
        below = order[place + 1 :]
        below = below[~belief.dominance[holder, below]]
        threats = (
            (belief.ranks[: place + 1, :, None] == below[:_CANDIDATES]).any(axis=0).mean(axis=0)
        )
        close = np.argsort(-threats, kind="stable")[:2]
        for rival in dict.fromkeys([*below[:1], *below[close[threats[close] >= _CLOSE]]]):
            won, lost = (
                (answers.better == rows[one]) & (answers.worse == rows[other])
                for one, other in ((holder, rival), (rival, holder))
            )
            # A holder that has only ever lost to a rival meets it a second time.
            if not won.any() and lost.sum() < 2 and not answers.kinds[lost].any():
                yield holder, int(rival)


def sides(pair: tuple[int, int], asked: int) -> tuple[int, int]:
    """Left and right by the toss of a coin, so that a side gives no hint of what is expected."""
    low, high = sorted(pair)
    return (
        (low, high) if zlib.crc32(f"{low} {high} {asked}".encode()).bit_count() % 2 else (high, low)
    )
