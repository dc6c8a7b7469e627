"""How likely a person with given values is to have said what was said."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from qcoe_desktop.analysis.advice.formulas import Draws
from qcoe_desktop.engine.problem import LinkTable
from qcoe_desktop.model.arrays import Ints

#: Alternatives this close, as a share of the gap, may be called equal.
ALIKE = 0.03
#: An order that the assumptions fix is held with this sharpness, and so all but never broken.
_SHARP = 200.0


class Kind(IntEnum):
    STRICT = 0
    WEAK = 1
    EQUAL = 2
    #: No answer, but an order that follows from the assumptions.
    ASSUMED = 3


@dataclass(frozen=True, eq=False)
class Answers:
    """(A,) each. `links` is the position of each answer's first link in the problem."""

    better: Ints
    worse: Ints
    kinds: Ints
    links: Ints

    def __len__(self) -> int:
        return len(self.better)

    def subset(self, keep: Ints | slice) -> "Answers":
        return Answers(self.better[keep], self.worse[keep], self.kinds[keep], self.links[keep])


def answers_of(links: LinkTable) -> Answers:
    """In the order given. A statement that links two rows both ways is one answer: equal."""
    low, high = np.minimum(links.better, links.worse), np.maximum(links.better, links.worse)
    keys = np.column_stack([links.constraints, links.items, low, high])
    _, first, which = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    which = which.ravel()
    both = np.bincount(which, links.better != links.better[first][which], len(first)) > 0
    kinds = np.where(both, Kind.EQUAL, np.where(links.strict[first], Kind.STRICT, Kind.WEAK))
    answers = Answers(links.better[first], links.worse[first], kinds, first)
    return answers.subset(np.flatnonzero(answers.better != answers.worse))


def picks(leads: Draws, blur: Draws, slip: Draws) -> Draws:
    """The chance of picking the one that truly leads by `leads`, which may be negative."""
    # 0.85 makes this curve all but equal to that of normal noise with the deviation `blur`.
    return np.asarray(0.5 + (0.5 - slip) * np.tanh(leads * (0.85 / blur)))


def log_chances(leads: Draws, kinds: Ints, blur: Draws, slip: Draws) -> Draws:
    """(A, S) the logarithm of the chance of each answer, given (A, S) true leads."""
    if not kinds.any():
        return np.log(picks(leads, blur, slip))
    margins = np.float32(ALIKE) * (kinds == Kind.WEAK)[:, None]
    logs = np.log(picks(leads + margins, blur, slip))
    equal, assumed = kinds == Kind.EQUAL, kinds == Kind.ASSUMED
    near = np.exp(-np.minimum(leads[equal] ** 2 / (2 * (blur**2 + ALIKE**2)), 30))
    logs[equal] = np.log(slip / 2 + (1 - slip) * near)
    logs[assumed] = _SHARP * np.minimum(leads[assumed], 0)
    return logs
