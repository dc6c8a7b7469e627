"""What a backend returns for the value problem."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from qcoe_desktop.model.arrays import Floats, Ints


class Source(IntEnum):
    """What holds a value up."""

    NOTHING = 0
    BOUND = 1
    LINK = 2
    MIXTURE = 3


@dataclass(frozen=True, eq=False)
class Trace:
    """Why each of the J alternatives has its worth. Following it never leads in a circle.

    Attributes
    ----------
    sources
        (J,) `Source` codes.
    links
        (J,) for a `LINK`, its position in the problem's links; else −1.
    slopes
        (J, N) an allowed slope ξ with worth + ξ·(θ − x) ≥ worth(θ) for every θ worth more. Where
        a step lies between, it is a direction that does so once it is multiplied up.
    partners, weights
        (J, W) for a `MIXTURE`, the alternatives mixed and their dual weights. Unused places have
        weight 0, and an alternative can repeat, once for each of its images.
    predictions
        (J,) for a `MIXTURE`, its worth less the cost of the shortfall. The alternative's worth is
        the lesser of this and the lowest worth in the mixture.
    """

    sources: Ints
    links: Ints
    slopes: Floats
    partners: Ints
    weights: Floats
    predictions: Floats

    @classmethod
    def blank(cls, rows: int, attributes: int, width: int) -> "Trace":
        """A trace in which nothing is guaranteed yet, to be filled in."""
        return cls(
            np.zeros(rows, dtype=np.intp),
            np.full(rows, -1, dtype=np.intp),
            np.zeros((rows, attributes)),
            np.zeros((rows, width), dtype=np.intp),
            np.zeros((rows, width)),
            np.full(rows, -np.inf),
        )


@dataclass(frozen=True, eq=False)
class Solution:
    """The envelope at the alternatives. Any backend can interpolate any backend's solution.

    Attributes
    ----------
    worths
        (J,); −∞ where nothing is guaranteed.
    support
        Rows of finite worth, in descending order of it, from which the whole envelope follows.
        A row whose worth came from a mixture adds nothing to any level set, and may be left out.
    trace
        None from a backend that has no dual weights; the engine then finds them when asked.
    """

    worths: Floats
    support: Ints
    trace: Trace | None = None
