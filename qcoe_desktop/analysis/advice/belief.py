"""What is believed of the true values, as many equally likely draws of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qcoe_desktop.analysis.advice import sampler
from qcoe_desktop.analysis.advice.bounds import bounds_of
from qcoe_desktop.analysis.advice.evidence import Answers, Kind, answers_of, picks
from qcoe_desktop.analysis.advice.formulas import Draws, Formulas, Traits, traits_of
from qcoe_desktop.analysis.advice.heights import Heights, heights_of
from qcoe_desktop.analysis.advice.reading import Reader, direct
from qcoe_desktop.engine.backends.solver import Solver
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.problem import LinkTable, Problem
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: An alternative is as good as the best when it falls short by at most this share of the gap.
NEAR = 0.05
DRAWS = 1500
#: Only the latest so many answers are weighed.
MOST_ANSWERS = 3000
#: So many alternatives get a value in every draw. The rest get only a mean.
SHORTLIST = 300
#: The most orders between alternatives asked about that are held while the draws are moved.
_MOST_ASSUMED = 150
#: An answer of "equal" is wrong when the two are further apart than this share of the gap.
_UNEQUAL = 0.15


@dataclass(frozen=True, eq=False)
class Belief:
    """Values are shares of the gap: in each draw the worst on offer has 0 and the best 1.

    Attributes
    ----------
    rows, values
        (R,) and (R, S): the alternatives on offer, or on a large table those with any prospect.
    means
        (J,) every row's mean value.
    dominance
        (R, R) [a, b]: the assumptions or the bounds put `rows[a]` no lower than `rows[b]`.
    answers, doubts
        The answers that were weighed, and for each the chance that it is untrue. A weak one
        is untrue only if the other alternative is clearly better.
    """

    rows: Ints
    values: Draws
    means: Floats
    dominance: Bools
    answers: Answers
    doubts: Floats
    traits: Traits
    _reader: Reader
    _top: Draws
    _gap: Draws

    @cached_property
    def chances(self) -> Floats:
        """(R,) the chance that each of `rows` is the best, or `NEAR` it."""
        return np.asarray((self.values >= self.values.max(axis=0) - NEAR).mean(axis=1))

    @cached_property
    def ranks(self) -> Ints:
        """(P, S) the position in `rows` of whoever takes each place. Equals take turns."""
        turns = np.random.default_rng(0).random(self.values.shape)
        return np.argsort(1e-9 * turns - self.values, axis=0)

    @cached_property
    def order(self) -> Ints:
        """Positions in `rows`: first the one with the best chance, then the rest by mean value."""
        means = self.means[self.rows]
        by_mean = np.lexsort((-self.dominance.sum(axis=1), -means))
        first = by_mean[self.chances[by_mean].argmax()]
        return np.append(first, by_mean[by_mean != first])

    @property
    def importance(self) -> Floats:
        """(N,) each attribute's mean share of the weight."""
        reader = self._reader
        weights = reader.formulas.weights(reader.drawn.draws).mean(axis=(0, 2))
        return np.asarray(weights @ reader.heights.makeup)

    def shares(self, rows: Ints) -> Draws:
        """(R, S) `values`, at any rows."""
        return np.asarray(1 + (self._reader.at(rows) - self._top) / self._gap)

    def prefers(self, first: int, second: int) -> float:
        """The chance that, asked now, the person would pick the `first` row over the `second`."""
        a, b = self._reader.at(np.array([first, second]))
        modelled = float(picks(a - b, self.traits.blur, self.traits.slip).mean())
        answers = self.answers.subset(np.flatnonzero(self.answers.kinds == Kind.STRICT))
        won, lost = (
            int(((answers.better == one) & (answers.worse == other)).sum())
            for one, other in ((first, second), (second, first))
        )
        # People repeat themselves, even against the assumptions, which no draw can do.
        return (4 * modelled + won) / (4 + won + lost)


class Estimator:
    """What is thought possible of one table before any answer. At least one row is `offered`."""

    def __init__(
        self, problem: Problem, offered: Ints, ideal: int | None, solver: Solver, monitor: Monitor
    ) -> None:
        self.offered = offered
        self.heights = heights_of(problem, offered, ideal)
        self.formulas = Formulas(self.heights, offered)
        self.bounds = bounds_of(problem, offered, self.heights, solver, monitor)
        self.twins = self.heights.twins()
        self.terms = self.formulas.terms(np.arange(len(self.twins)))

    def dominance(self, rows: Ints) -> Bools:
        """[a, b]: the assumptions or the bounds put `rows[a]` no lower than `rows[b]`."""
        above = self.heights.dominance(rows, rows)
        if self.bounds is not None:
            above |= self.bounds.floors[rows] >= self.bounds.ceilings[rows].T
        return above

    def weigh(
        self, links: LinkTable, monitor: Monitor, draws: int = DRAWS, shortlist: int = SHORTLIST
    ) -> Belief:
        """What to believe of someone who gave these answers."""
        answers = answers_of(links).subset(slice(-MOST_ANSWERS, None))
        asked = replace(answers, better=self.twins[answers.better], worse=self.twins[answers.worse])
        asked = asked.subset(np.flatnonzero(asked.better != asked.worse))
        asked = _with_assumed(asked, self.heights)
        # Many answers cost more for each draw, and leave less to be unsure of.
        fewest = 400 if len(asked) <= 1000 else 200
        draws = min(draws, max(fewest, draws * 150 // max(len(asked), 1)))
        reader = Reader(
            self.heights,
            self.formulas,
            self.bounds,
            self.twins,
            self.terms,
            sampler.sample(self.formulas, asked, self.bounds, draws, monitor),
        )
        means, rows = reader.survey(self.offered, shortlist)
        values = reader.keep(np.concatenate([rows, answers.better, answers.worse]))
        values, better, worse = np.split(values, [len(rows), len(rows) + len(answers)])
        top, gap = values.max(axis=0), np.maximum(np.ptp(values, axis=0), np.float32(1e-6))
        values, leads = 1 + (values - top) / gap, better - worse
        means[rows] = values.mean(axis=1, dtype=float)
        kinds = answers.kinds[:, None]
        wrong = np.where(kinds == Kind.WEAK, leads < -NEAR, leads <= 0)
        doubts = np.where(kinds == Kind.EQUAL, np.abs(leads) > _UNEQUAL, wrong).mean(axis=1)
        traits, dominance = traits_of(reader.drawn.draws), self.dominance(rows)
        return Belief(rows, values, means, dominance, answers, doubts, traits, reader, top, gap)


def _with_assumed(answers: Answers, heights: Heights) -> Answers:
    """Add the closest dominances among the rows asked about, so that quirks respect them."""
    rows = np.union1d(answers.better, answers.worse)
    upper, lower = (rows[each] for each in np.nonzero(direct(heights.dominance(rows, rows))))
    distances = (heights.least[upper] - heights.most[lower]).sum(axis=1)
    closest = np.argsort(distances, kind="stable")[:_MOST_ASSUMED]
    return Answers(
        np.append(answers.better, upper[closest]),
        np.append(answers.worse, lower[closest]),
        np.append(answers.kinds, np.full(len(closest), Kind.ASSUMED)),
        np.append(answers.links, np.full(len(closest), -1)),
    )
