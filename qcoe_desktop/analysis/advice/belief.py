"""What is believed of the true values, as many equally likely draws of them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qcoe_desktop.analysis.advice import sampler
from qcoe_desktop.analysis.advice.bounds import Bounds, bounds_of
from qcoe_desktop.analysis.advice.evidence import Answers, Kind, answers_of, picks
from qcoe_desktop.analysis.advice.formulas import Draws, Formulas, Traits, traits_of
from qcoe_desktop.analysis.advice.heights import Heights, heights_of
from qcoe_desktop.engine.monitor import Monitor
from qcoe_desktop.engine.plugins.registry import Registry
from qcoe_desktop.engine.problem import Problem
from qcoe_desktop.model.arrays import Bools, Floats, Ints

#: An alternative is as good as the best when it falls short by at most this share of the gap.
NEAR = 0.05
DRAWS = 1500
#: Only the latest so many answers are weighed.
MOST_ANSWERS = 3000
#: So many alternatives get a value in every draw. The rest get only a mean, from `_FEW` draws.
SHORTLIST = 300
_FEW = 96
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
        The answers that were weighed, and for each the chance that it is untrue.
    """

    rows: Ints
    values: Draws
    means: Floats
    dominance: Bools
    answers: Answers
    doubts: Floats
    traits: Traits
    _reader: "_Reader"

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


def estimate(
    problem: Problem,
    offered: Ints,
    registry: Registry,
    monitor: Monitor,
    *,
    ideal: int | None = None,
    draws: int = DRAWS,
) -> Belief:
    """Weigh a problem's links as answers. At least one row must be `offered`."""
    heights = heights_of(problem, offered, ideal)
    formulas = Formulas(heights, offered)
    bounds = bounds_of(problem, offered, heights, registry, monitor.part(0, 0.1))
    answers = answers_of(problem.links).subset(slice(-MOST_ANSWERS, None))
    twins = heights.twins()
    asked = replace(answers, better=twins[answers.better], worse=twins[answers.worse])
    asked = _with_assumed(asked.subset(np.flatnonzero(asked.better != asked.worse)), heights)
    # Many answers cost more for each draw, and leave less to be unsure of.
    draws = max(min(draws, 400), min(draws, draws * 150 // max(len(asked), 1)))
    drawn = sampler.sample(formulas, asked, bounds, draws, monitor.part(0.1, 0.95))
    reader = _Reader(heights, formulas, bounds, twins, drawn)
    means, rows = reader.survey(offered)
    values = reader.keep(np.concatenate([rows, answers.better, answers.worse]))
    values, better, worse = np.split(values, [len(rows), len(rows) + len(answers)])
    top, gap = values.max(axis=0), np.maximum(np.ptp(values, axis=0), np.float32(1e-6))
    values, leads = 1 + (values - top) / gap, better - worse
    means[rows] = values.mean(axis=1, dtype=float)
    wrong = np.where((answers.kinds == Kind.WEAK)[:, None], leads < 0, leads <= 0)
    wrong = np.where((answers.kinds == Kind.EQUAL)[:, None], np.abs(leads) > _UNEQUAL, wrong)
    dominance = heights.dominance(rows, rows)
    if bounds is not None:
        dominance |= bounds.floors[rows] >= bounds.ceilings[rows].T
    traits = traits_of(drawn.draws)
    return Belief(rows, values, means, dominance, answers, wrong.mean(axis=1), traits, reader)


def _with_assumed(answers: Answers, heights: Heights) -> Answers:
    """Add the closest dominances among the rows asked about, so that quirks respect them."""
    rows = np.union1d(answers.better, answers.worse)
    upper, lower = (rows[each] for each in np.nonzero(_direct(heights.dominance(rows, rows))))
    distances = (heights.least[upper] - heights.most[lower]).sum(axis=1)
    closest = np.argsort(distances, kind="stable")[:_MOST_ASSUMED]
    return Answers(
        np.append(answers.better, upper[closest]),
        np.append(answers.worse, lower[closest]),
        np.append(answers.kinds, np.full(len(closest), Kind.ASSUMED)),
        np.append(answers.links, np.full(len(closest), -1)),
    )


def _direct(dominance: Bools) -> Bools:
    """Those dominances between different rows that pass through no third."""
    above = dominance & ~np.eye(len(dominance), dtype=bool)
    steps = above.astype(np.float32)
    return np.asarray(above & (steps @ steps == 0))


@dataclass(eq=False)
class _Reader:
    """Extends the draws from the rows asked about to any others."""

    heights: Heights
    formulas: Formulas
    bounds: Bounds | None
    twins: Ints
    drawn: sampler.Sample

    def survey(self, offered: Ints) -> tuple[Floats, Ints]:
        """(J,) rough mean values, and the rows on offer that are worth a closer look."""
        drawn, everyone = self.drawn, np.arange(len(self.twins))
        few = slice(None, None, max(drawn.draws.shape[1] // _FEW, 1))
        means, promise = np.zeros((2, len(everyone)))
        for rows in np.array_split(everyone, 1 + len(everyone) // 4000):
            values = self._plain(self.twins[rows], drawn.draws[:, few], quirks=False)
            asked = np.isin(self.twins[rows], drawn.rows)
            values[asked] = drawn.values[np.searchsorted(drawn.rows, self.twins[rows][asked]), few]
            means[rows] = values.mean(axis=1)
            promise[rows] = means[rows] + 2.5 * values.std(axis=1)
        if len(offered) > SHORTLIST:
            # The worst few stay too, as they set the gap.
            lowest = offered[np.argsort(2 * means[offered] - promise[offered], kind="stable")[:10]]
            highest = offered[np.argsort(-promise[offered], kind="stable")[: SHORTLIST - 10]]
            offered = np.union1d(lowest, highest)
        low, high = means[offered].min(), means[offered].max()
        return (means - low) / max(high - low, 1.0) + max(0.0, 1 - (high - low)) / 2, offered

    def keep(self, rows: Ints) -> Draws:
        """(R, S) values, which are kept for later questions about the same rows."""
        kept = np.union1d(self.twins[rows], self.drawn.rows)
        self.drawn = replace(self.drawn, rows=kept, values=self._in_order(kept, self.drawn.rows))
        return self.at(rows)

    def at(self, rows: Ints) -> Draws:
        """(R, S) values at any rows."""
        rows, drawn = self.twins[rows], self.drawn
        if np.isin(rows, drawn.rows).all():
            return drawn.values[np.searchsorted(drawn.rows, rows)]
        own = np.unique(rows)
        return self._in_order(own, np.intersect1d(own, drawn.rows))[np.searchsorted(own, rows)]

    def _in_order(self, rows: Ints, known: Ints) -> Draws:
        """Values at ascending rows, with quirks cut back wherever they would undo a dominance."""
        drawn = self.drawn
        values, is_known = self._plain(rows, drawn.draws), np.isin(rows, known)
        values[is_known] = drawn.values[np.searchsorted(drawn.rows, rows[is_known])]
        dominance = self.heights.dominance(rows, rows)
        direct, rising = _direct(dominance), np.argsort(dominance.sum(axis=1), kind="stable")
        hair = np.float32(1e-5)  # so that whoever dominates also wins
        for row in rising[::-1][(direct.any(axis=0) & ~is_known)[rising[::-1]]].tolist():
            np.minimum(values[row], values[direct[:, row]].min(axis=0) - hair, out=values[row])
        for row in rising[direct[rising].any(axis=1)].tolist():
            np.maximum(values[row], values[direct[row]].max(axis=0) + hair, out=values[row])
        return values

    def _plain(self, rows: Ints, draws: Draws, quirks: bool = True) -> Draws:
        values, traits = self.formulas.values(draws, self.formulas.terms(rows)), traits_of(draws)
        if quirks:
            random = np.random.default_rng([len(rows), *rows[:2].tolist()])
            values += self.formulas.scatter(rows, traits) * random.standard_normal(
                values.shape, dtype=np.float32
            )
        return self.bounds.held(values, rows, traits) if self.bounds else values
